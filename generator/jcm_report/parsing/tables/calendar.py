"""A table's date columns, under one order of day and month for the whole file."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain

import numpy as np

from jcm_report.findings import Refusal
from jcm_report.parsing.date_order import settle_order
from jcm_report.parsing.dates import Meanings, Order, meanings
from jcm_report.parsing.tables.columns import cell_text
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import quote
from jcm_report.parsing.unsettled import OpenSetting, SettingRefusal

_ORDER_IN_WORDS = {"dmy": "The day comes first", "mdy": "The month comes first", "ymd": "The year comes first"}
_MONTH_AS_NUMBER = re.compile(r"\d{4}\.0\d")  # 2025.02


def column_meanings(table: Table, column: int) -> list[Meanings]:
    """What each of the column's distinct cells could mean."""
    cells = table.columns[column].distinct().cells
    # Excel holds the month 2025.10 as the number 2025.1. A 2025.02 beside it shows that months have two digits.
    numbers = [cell for cell in cells if isinstance(cell, Decimal)]
    two_digit_months = any(_MONTH_AS_NUMBER.fullmatch(cell_text(number)) for number in numbers)
    found = []
    for cell in cells:
        if two_digit_months and isinstance(cell, Decimal):
            found.append(meanings(f"{cell:.2f}"))
        else:
            found.append(meanings(cell_text(cell)))
    return found


def _unsettled(table: Table, columns: dict[int, list[Meanings]], orders: Sequence[Order]) -> Iterator[Refusal]:
    """A refusal for each distinct cell on which the first two orders differ."""
    cure = table.cure(" or ".join(f"`date_order: {order}`" for order in orders))
    if "/readings/" not in table.file:  # which people type themselves
        cure += " Or write its dates like 2025-01-31."
    for at, written in columns.items():
        column = table.columns[at]
        for code, found in enumerate(written):
            if found.get(orders[0]) == found.get(orders[1]):
                continue
            row = int(np.argmax(column.distinct().codes == code))
            days = " or ".join(f"{found[order].day:%Y-%m-%d} ({order})" for order in orders if order in found)
            cause = f"{quote(column.text(row))} could be {days}, and the file does not settle which."
            choices: dict[str, str] = {order: _ORDER_IN_WORDS[order] for order in orders}
            refusal = SettingRefusal("ambiguous", table.place(row), f"{cause} {cure}")
            yield refusal.wanting(OpenSetting("date_order", cause, choices))


def choose_order(table: Table, columns: dict[int, list[Meanings]], orders: Sequence[Order]) -> Order:
    """The user's setting, or else the one order left. `orders` comes from `settle_order`."""
    if table.settings.date_order:
        return table.settings.date_order
    if len(orders) == 1:
        return orders[0]
    raise next(_unsettled(table, columns, orders))


def settle_dates(table: Table, columns: Sequence[int]) -> Order:
    written = {at: column_meanings(table, at) for at in columns}
    orders = settle_order(chain.from_iterable(written.values()))
    return choose_order(table, written, orders)
