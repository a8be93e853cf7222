"""The lines of input files, to show a reader where a figure came from."""

import io
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from jcm_report.findings import Findings
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables.columns import cell_text
from jcm_report.parsing.tables.delimited import as_utf8
from jcm_report.parsing.tables.table import sheets_of
from jcm_report.parsing.text import clean

_OPENING = 400  # a file no longer than this is shown whole
_WIDTH = 600


@dataclass(frozen=True)
class Excerpt:
    file: str
    sheet: str | None
    lines: dict[int, str]
    length: int


def _numbered(folder: Folder, file: str, sheet: str | None, encoding: str | None) -> Iterator[tuple[int, bytes]]:
    data, unheard = folder.read(file), Findings()
    sheets = sheets_of(data, file, encoding, unheard) if file in folder.tables else None
    if sheets is None:
        return enumerate(io.BytesIO(as_utf8(data, file, encoding, unheard)), 1)
    rows = (row for each in sheets if each.name == sheet for row in each.rows())
    return ((line, " | ".join(map(cell_text, cells)).rstrip(" |").encode()) for line, cells in rows)


def _excerpt(
    file: str, sheet: str | None, lines: Iterable[tuple[int, bytes]], cited: Collection[int] | None
) -> Excerpt:
    kept, length = {}, 0
    for length, line in lines:
        if cited is None or length <= _OPENING or length in cited:
            kept[length] = line
    if cited is not None and length > _OPENING:
        kept = {number: line for number, line in kept.items() if number <= 5 or number in cited}
    texts = {number: clean(f"|{line.decode()[:_WIDTH]}")[1:] for number, line in kept.items()}
    return Excerpt(file, sheet, texts, length)


def excerpts(folder: Folder, file: str, cited: Collection[int] | None = None) -> list[Excerpt]:
    """One for each sheet that was read. Of a long file with `cited` lines, only those and the first few."""
    sheets = folder.tables.get(file, {None: None})
    return [
        _excerpt(file, sheet, _numbered(folder, file, sheet, encoding), cited) for sheet, encoding in sheets.items()
    ]
