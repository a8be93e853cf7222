"""Brings a table into the one shape that is read: a row for each time, and only the rows that count."""

import re
from dataclasses import replace

import numpy as np

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.readings.stamped.columns import find_column
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.headers import Headers
from jcm_report.parsing.dates import DAY, meanings
from jcm_report.parsing.dates_in_text import dates_in
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables.columns import Body, Cell, Column, cell_text, column_of
from jcm_report.parsing.tables.table import Table, read_table, split_header
from jcm_report.parsing.text import fold, fold_key, quote, some, suggest
from jcm_report.parsing.unsettled import OpenSetting, SettingRefusal

# The headers of the columns that are made here.
ACROSS_HEADING = "heading"
ACROSS_VALUE = "value"
FILE_DATE = "the file's date"

FROM_TITLE = "title"
FROM_NAME = "file name"
_WHEN_IT_WAS_MADE = re.compile(r"(?i)print|export|download|generat|creat|พิมพ์|出力|印刷|作成")


def _filled_down(column: Column) -> Column:
    codes, cells = column.distinct()
    own_rows = np.where(column.blank(), 0, np.arange(len(codes)))
    return Column(codes[np.maximum.accumulate(own_rows)], cells)


def _picked(table: Table, name: str, wanted: list[str], export: Export) -> Table:
    place = export.at_item("where", name)
    column = table.columns[find_column(table, name, place)]
    texts = [text for text in map(cell_text, column.distinct().cells) if text]
    for text in wanted:
        if fold(text) not in map(fold, texts):
            cause = f"No row of {table.file} has {quote(text)} under {quote(name)}."
            raise Refusal("bad-value", place, f"{cause} {suggest(text, texts)}")
    folded = {fold(text) for text in wanted}
    return table.take(column.where(lambda text: fold(text) in folded))


def _end_to_end(columns: list[Column]) -> Column:
    """Row by row: each row's cell of every column in turn."""
    cells: list[Cell] = []
    codes = []
    for column in columns:
        codes.append(column.distinct().codes + len(cells))
        cells += column.distinct().cells
    return column_of(np.stack(codes, axis=1).ravel(), cells)


def _turned(table: Table, export: Export) -> Table:
    """Each cell under a time becomes a row."""
    first, last = sorted(find_column(table, name, export.at("across")) for name in export.across or ())
    timed = range(first, last + 1)
    kept = [at for at in range(len(table.headers)) if at not in timed]
    rows = np.repeat(np.arange(len(table)), len(timed))
    columns = [Column(table.columns[at].distinct().codes[rows], table.columns[at].distinct().cells) for at in kept]
    headings = [split_header("".join(table.parts_of(at)[-1:])).name for at in timed]
    columns.append(column_of(np.tile(np.arange(len(timed)), len(table)), headings))
    columns.append(_end_to_end([table.columns[at] for at in timed]))
    return replace(
        table,
        headers=[*(table.headers[at] for at in kept), ACROSS_HEADING, ACROSS_VALUE],
        header_parts=[],
        body=Body(columns, lines=table.body.lines[rows], widths=table.body.widths[rows]),
    )


def dates_of_file(table: Table, source: str, *, monthly: bool) -> list[str]:
    """The different days, or months, in the titles or the name. The day on which a report was printed is none."""
    texts = [table.file.split("/")[-1]]
    if source == FROM_TITLE:
        labelled = zip(["", *table.titles], table.titles, strict=False)
        texts = []
        for label, text in labelled:
            is_its_label = not dates_in(label).dates and _WHEN_IT_WAS_MADE.search(label) and ":" in label
            if not is_its_label and not _WHEN_IT_WAS_MADE.search(text):
                texts.append(text)
    by_meaning = {}
    for text in texts:
        for written in dates_in(text).dates:
            stamps = frozenset(meanings(written).values())
            if all(stamp.monthly == monthly for stamp in stamps):
                by_meaning[stamps] = written
    return list(by_meaning.values())


def _date_of_file(table: Table, export: Export) -> str:
    source = fold_key(export.date or "").replace("_", " ")
    if source not in (FROM_TITLE, FROM_NAME):
        is_year = export.month and (export.date or "").isdigit()
        if not is_year and not meanings(export.date or ""):
            cure = f"Write `{FROM_TITLE}`, `{FROM_NAME}`, or a date such as 2025-01-31."
            raise Refusal("bad-value", export.at("date"), f"date is {quote(export.date)}, which is no date. {cure}")
        return export.date or ""
    found = dates_of_file(table, source, monthly=export.first_slot is not None and export.interval == DAY)
    if len(found) == 1:
        return found[0]
    cause = f"The {source} holds several dates: {some(found)}." if found else f"The {source} holds no date."
    refusal = SettingRefusal("ambiguous", table.header_place, f"{cause} {table.cure('its `date`')}")
    raise refusal.wanting(OpenSetting("date", cause, choices={}))


def shaped(table: Table, export: Export) -> Table:
    for name in export.fill_down:
        at = find_column(table, name, export.at("fill_down"))
        table = table.with_column(at, _filled_down(table.columns[at]))
    for name, wanted in export.where.items():
        table = _picked(table, name, wanted, export)
    if export.across:
        table = _turned(table, export)
    if export.date:
        every_row = np.zeros(len(table), dtype=np.int32)
        table = table.with_added_column(FILE_DATE, Column(every_row, [_date_of_file(table, export)]))
    return table


def open_table(folder: Folder, file: str, headers: Headers, findings: Findings) -> Table:
    """A readings file in its shape. An empty one gives a table with no headers."""
    table = read_table(folder, file, settings=headers.export, known=headers.is_known, findings=findings, is_series=True)
    return shaped(table, headers.export) if table.headers else table
