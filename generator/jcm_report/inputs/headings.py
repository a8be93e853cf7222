"""A column's header as a name and a unit, in tables of equipment and of readings alike."""

from collections.abc import Mapping

from jcm_report.findings import Findings
from jcm_report.parsing.tables.headers import NameAndUnit, split_header
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold_key, quote, some
from jcm_report.parsing.units import is_unit

CLOSING_BRACKETS = (")", "]", "）", "］", "】")
SLIP_LIKENESS = 0.8  # from 0 to 1: a name this like a known one is taken for a slip of the hand
_IGNORED_COLUMNS_NAMED = 12


def split_at_last_space(header: str) -> NameAndUnit:
    """As in `motor_power kW`."""
    name, _, unit = header.rpartition(" ")
    return NameAndUnit(name, unit)


def known_heading(header: str, names: Mapping[str, str]) -> NameAndUnit | None:
    """The known column that a header names, and its unit. `names` is keyed by `fold_key`."""
    for name, unit in (NameAndUnit(header, unit=""), split_header(header), split_at_last_space(header)):
        if fold_key(name) not in names:
            continue
        if not unit or header.endswith(CLOSING_BRACKETS) or is_unit(unit):
            return NameAndUnit(names[fold_key(name)], unit)
    return None


def is_in_use(table: Table, at: int) -> bool:
    """Whether a column has a header or any cell."""
    return bool(table.headers[at]) or not table.columns[at].blank().all()


def column_label(table: Table, at: int) -> str:
    """A column's header, or its number where it has none."""
    return table.headers[at] or f"({at + 1})"


def slip_message(written: str, meant: str) -> str:
    cure = f"Did you mean {quote(meant)}? If the column is your own, give it a less similar name."
    return f"{quote(written)} is not a known column. {cure}"


def tell_ignored(table: Table, labels: list[str], findings: Findings) -> None:
    if labels:
        findings.tell("columns-ignored", table.header_place, columns=some(labels, _IGNORED_COLUMNS_NAMED))
