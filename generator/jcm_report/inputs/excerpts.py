"""The lines of input files, to show a reader where a figure came from."""

import io
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain

from jcm_report.findings import Findings
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables.columns import Cell, cell_text
from jcm_report.parsing.tables.delimited import as_utf8
from jcm_report.parsing.tables.table import sheets_of
from jcm_report.parsing.text import clean

_SHOWN_WHOLE = 400  # lines: a file no longer than this is never cut
_OPENING_LINES = 5  # are shown of a file that is cut
_LONGEST_LINE = 600  # characters


@dataclass(frozen=True, kw_only=True)
class Excerpt:
    file: str
    sheet: str | None
    lines: dict[int, str]  # by number
    length: int  # the number of the file's last line


def _as_line(cells: list[Cell]) -> bytes:
    text = " | ".join(cell_text(cell) for cell in cells)
    return text.rstrip(" |").encode()


def _numbered_lines(folder: Folder, file: str, sheet: str | None, encoding: str | None) -> Iterator[tuple[int, bytes]]:
    """As `enumerate` gives them. They stay UTF-8, since few lines of a large file are wanted."""
    data = folder.read(file)
    unheard = Findings()  # they were told when the file was first read
    sheets = sheets_of(data, file, encoding, unheard) if file in folder.tables else None
    if sheets is None:
        return enumerate(io.BytesIO(as_utf8(data, file, encoding, unheard)), start=1)
    rows = chain.from_iterable(worksheet.rows() for worksheet in sheets if worksheet.name == sheet)
    return ((number, _as_line(cells)) for number, cells in rows)


def _as_shown(line: bytes) -> str:
    text = line.decode()[:_LONGEST_LINE]
    return clean(f"|{text}").removeprefix("|")  # the bar keeps `clean` from stripping the indentation


def _excerpt(
    folder: Folder, file: str, *, sheet: str | None, encoding: str | None, cited: Collection[int] | None
) -> Excerpt:
    kept = {}
    length = 0
    for number, line in _numbered_lines(folder, file, sheet, encoding):
        length = number
        if cited is None or number <= _SHOWN_WHOLE or number in cited:
            kept[number] = line
    if cited is not None and length > _SHOWN_WHOLE:
        kept = {number: line for number, line in kept.items() if number <= _OPENING_LINES or number in cited}
    lines = {number: _as_shown(line) for number, line in kept.items()}
    return Excerpt(file=file, sheet=sheet, lines=lines, length=length)


def excerpts(folder: Folder, file: str, cited: Collection[int] | None = None) -> list[Excerpt]:
    """One for each sheet that was read. Of a long file with `cited` lines, only those and the first few."""
    if file not in folder.tables:
        return [_excerpt(folder, file, sheet=None, encoding=None, cited=cited)]
    return [
        _excerpt(folder, file, sheet=sheet, encoding=encoding, cited=cited)
        for sheet, encoding in folder.tables[file].items()
    ]
