"""Sizes beyond which a file is refused. Each lies well above real use; docs/limits.md lists them."""

MIB = 2**20

FILE_BYTES = 512 * MIB
YAML_BYTES = 8 * MIB
YAML_DEPTH = 30
YAML_VALUES = 300_000  # with every alias written out
MARKDOWN_BYTES = MIB
IMAGE_BYTES = 20 * MIB
WORKBOOK_BYTES = 256 * MIB  # unpacked
WORKBOOK_CELLS = 20_000_000
TABLE_COLUMNS = 5_000
TABLE_CELLS = 100_000_000
LINE_BYTES = MIB
EQUIPMENT_ROWS = 50_000
PREAMBLE_LINES = 200
NUMBER_DIGITS = 40
NUMBER_EXPONENT = 30
FORMULA_CHARACTERS = 2_000
FORMULA_DEPTH = 40
FORMULA_PARTS = 20_000  # names, numbers and operations; the middle of `a < b < c` counts twice
CHAIN_DEPTH = 5_000  # operations and rules that each wait for the next, through all the formulas
INCLUDED_FILES = 40
PERIOD_YEARS = 30
ARCHIVE_BYTES = 4096 * MIB  # unpacked
SEALED_FILES = 20_000  # of a project's own, in one archive
ARCHIVE_FILES = 500_000  # in one that is read; the first edition sealed any number
ARCHIVE_RATIO = 200  # unpacked to packed, once past ARCHIVE_FREE_BYTES
ARCHIVE_FREE_BYTES = 64 * MIB
