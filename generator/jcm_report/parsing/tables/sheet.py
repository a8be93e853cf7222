"""A sheet of a workbook or a web page, whatever its file's format."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from jcm_report.parsing.tables.columns import CellRow


class MergedCells(NamedTuple):
    """Cells of one line that show as one. Columns count from 0, and both ends are included."""

    line: int
    first: int
    last: int


@dataclass(frozen=True, kw_only=True)
class Appearance:
    """What someone who opens a sheet sees, beyond its cells."""

    hidden_lines: list[int] = field(default_factory=list)
    merged: list[MergedCells] = field(default_factory=list)


@dataclass(kw_only=True)
class Sheet:
    name: str
    visible: bool
    rows: Callable[[], Iterator[CellRow]]  # each call starts at the top
    appearance: Callable[[], Appearance]
    table_ends: list[int] = field(default_factory=list)  # of a web page: how many rows lie above each table's end
