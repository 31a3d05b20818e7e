"""Limits far above real use, so that a wrong or damaged file is refused at once."""

MAX_FILE_BYTES = 64 * 2**30
MAX_WORKBOOK_BYTES = 2**30  # unpacked, because a sheet is read whole
MAX_COMPRESSION_RATIO = 200  # applies beyond FREE_UNPACKED_BYTES
FREE_UNPACKED_BYTES = 64 * 2**20
MAX_LINE_CHARACTERS = 2**20
MAX_COLUMNS = 5000
MAX_IGNORED_COLUMNS = 40  # of a table of counts, that are searched for what tells its rows apart
MAX_TITLE_ROWS = 50

# The row limits of an xls and an xlsx sheet. Spreadsheets drop what lies beyond.
SHEET_ROWS = (2**16, 2**20)
