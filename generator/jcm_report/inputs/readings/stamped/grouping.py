"""Parts a table's rows by the id and the meter that they name."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from jcm_report.parsing.arrays import by_blocks, constant
from jcm_report.parsing.tables.columns import Ints, Mask, cell_text
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import fold


class MeterRows(NamedTuple):
    """The id and the meter are as first written, and blank where no column gives them."""

    id: str
    meter: str
    rows: Ints  # in the file's order


class LabelColumns(NamedTuple):
    id: int | None
    meter: int | None


class _Labels(NamedTuple):
    cell_codes: Ints  # for each row
    label_of_cell: Ints  # for each distinct cell, an index into the texts
    texts: list[str]


def _labels(table: Table, at: int | None) -> _Labels:
    """Cells that differ only in letter case are one label."""
    if at is None:
        return _Labels(constant(0, len(table), np.int8), label_of_cell=np.zeros(1, dtype=np.int64), texts=[""])
    cell_codes, cells = table.columns[at].distinct()
    texts: list[str] = []
    code_by_label: dict[str, int] = {}
    codes = []
    for cell in cells:
        text = cell_text(cell)
        label = fold(text)
        if label not in code_by_label:
            code_by_label[label] = len(texts)
            texts.append(text)
        codes.append(code_by_label[label])
    return _Labels(cell_codes, label_of_cell=np.array(codes, dtype=np.int64), texts=texts)


def rows_by_meter(table: Table, good: Mask, columns: LabelColumns) -> list[MeterRows]:
    """Only the `good` rows. One sort parts them all, however many meters there are."""
    if not len(table):
        return []
    ids = _labels(table, columns.id)
    meters = _labels(table, columns.meter)
    stray_key = len(ids.texts) * len(meters.texts)  # beyond the key of any pair
    key_type = np.min_scalar_type(stray_key)  # small integers sort fastest

    def keys_of(id_cells: Ints, meter_cells: Ints, good: Mask) -> Ints:
        pairs = ids.label_of_cell[id_cells] * len(meters.texts) + meters.label_of_cell[meter_cells]
        return np.where(good, pairs, stray_key).astype(key_type)

    groups = []
    for key, rows in _rows_by_key(by_blocks(keys_of, ids.cell_codes, meters.cell_codes, good)):
        if key != stray_key:
            id_code, meter_code = divmod(key, len(meters.texts))
            groups.append(MeterRows(id=ids.texts[id_code], meter=meters.texts[meter_code], rows=rows))
    return groups


def _rows_by_key(keys: Ints) -> Iterator[tuple[int, Ints]]:
    if (keys[1:] >= keys[:-1]).all():
        order = np.arange(len(keys), dtype=np.int32)
    else:
        order = np.argsort(keys, kind="stable").astype(np.int32)
        keys = np.sort(keys, kind="stable")
    firsts = np.append(0, np.flatnonzero(keys[1:] != keys[:-1]) + 1)
    return zip(keys[firsts].tolist(), np.split(order, firsts[1:]), strict=True)
