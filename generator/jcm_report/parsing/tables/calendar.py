"""A table's date columns, under one order of day and month for the whole file."""

import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from jcm_report.findings import Refusal
from jcm_report.parsing.dates import Meanings, Order, meanings, settle_order
from jcm_report.parsing.tables.columns import cell_text
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import quote


def column_meanings(table: Table, column: int) -> list[Meanings]:
    """What each of the column's distinct cells could mean."""
    cells = table.columns[column].distinct()[1]
    # Excel holds the month 2025.10 as the number 2025.1. A 2025.02 beside it shows that months have two digits.
    padded = any(isinstance(cell, Decimal) and re.fullmatch(r"\d{4}\.0\d", cell_text(cell)) for cell in cells)
    return [meanings(f"{cell:.2f}" if padded and isinstance(cell, Decimal) else cell_text(cell)) for cell in cells]


def choose_order(table: Table, columns: dict[int, list[Meanings]], orders: Sequence[Order]) -> Order:
    """The user's setting, or else the one order left. `orders` comes from `settle_order`."""
    if table.settings.date_order or len(orders) == 1:
        return table.settings.date_order or orders[0]
    at, code, found = next(
        (at, code, found)
        for at, written in columns.items()
        for code, found in enumerate(written)
        if found.get(orders[0]) != found.get(orders[1])
    )
    row = int(np.argmax(table.columns[at].distinct()[0] == code))
    readings = " or ".join(f"{found[order].day:%Y-%m-%d} ({order})" for order in orders if order in found)
    cause = f"{quote(table.columns[at].text(row))} could be {readings}, and the file does not settle which."
    cure = table.cure(" or ".join(f"`date_order: {order}`" for order in orders))
    raise Refusal("ambiguous", table.place(row), f"{cause} {cure}")


def settle_dates(table: Table, columns: Sequence[int]) -> Order:
    written = {at: column_meanings(table, at) for at in columns}
    return choose_order(table, written, settle_order(each for column in written.values() for each in column))
