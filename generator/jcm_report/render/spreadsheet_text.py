"""Keeps a user's text from acting as a formula in a CSV file."""

_FORMULA_OPENINGS = tuple("=+-@\t\r＝＋－＠")


def as_text(value: object) -> object:
    """A spreadsheet would run a cell that opens like a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_OPENINGS) else value
