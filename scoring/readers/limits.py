"""How much the readers take. The largest real log has about 1,400 QSOs in 80 KiB."""

MIB = 1024 * 1024

FILE_BYTES = 16 * MIB  # One log file or workbook. An ADIF record can take 600 bytes.
RECORDS = 50_000  # In one file.
LOGBOOK_RECORDS = 100_000  # In one ADIF file, over several days.
LINES = 1_000_000  # In one file. Some ADIF exports give each field a line.
LINE_LENGTH = 10_000  # Not for ADIF, which may be all one line.
FIELDS = 2_000_000  # In one ADIF file.
HEADER_KEYS = 500  # Further unknown keys are dropped.
LOGS_IN_FILE = 200

ZIP_BYTES = 256 * MIB
ZIP_FILES = 50_000
ZIP_UNPACKED_BYTES = 512 * MIB
ZIP_DEPTH = 2  # A manager's zip may hold the zips that entrants sent.

MAIL_PARTS = 200  # In a saved mail. Its zips may unpack to as much as one file.

WORKBOOK_FILES = 1_000
WORKBOOK_UNPACKED_BYTES = 16 * MIB
WORKBOOK_CELL_TAGS = 1_000_000  # In an .xlsx file. A cell takes two or three.
WORKBOOK_FORMATTING = 100_000  # Its other tags, such as styles.
SHEET_ROWS = 60_000  # That are filled, on all sheets together.
SHEET_ROWS_SEEN = 200_000  # In a workbook, with the empty ones.
SHEET_GAP = 2_000  # So many empty rows end an .xlsx sheet.
SHEET_OTHER_CELLS = 100_000  # That are filled, outside the rows of QSOs.
SHEET_COLUMNS = 40  # Those further right are ignored.

UPLOAD_LINES = 20_000  # In all the files that a web server reads at once, by `weight.weigh`.

REPEATED_FINDINGS = 10  # With one code in one log; the rest are counted.
