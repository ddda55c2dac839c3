"""Limits on the input, each far above real use. docs/input.md lists them for users."""

FILE_BYTES = 2_000_000
NESTING = 60
EXPONENT = 1_000
ROOT_ORDER = 200
DIGITS = 1_000
FIELDS = 200
SYMBOLS = 2_000
TERMS_OF_A_POWER = 2_000_000
DEFAULT_TIMEOUT = 600.0
