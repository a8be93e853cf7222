"""Works out whose each row is, where one file holds several units, meters or quantities."""

import re
from collections import Counter

import numpy as np

from jcm_report.authoring.add.cells import Kind, sample_of
from jcm_report.authoring.add.draft import Draft
from jcm_report.authoring.add.questions import Choice, Question, shell_word
from jcm_report.inputs.readings.stamped.points import KnownPoints
from jcm_report.parsing.tables.columns import Ints, cell_text
from jcm_report.parsing.text import fold, fold_key, quote, some

_NAMES_A_THING = re.compile(
    r"(?i)^(?:(?:\w+[ _])?(?:id|no\.?|number|name|code|serial|s/n)|meter|sensor|entity|tag|device|channel|component"
    r"|point|machine|equipment|unit|parameter|เครื่อง|มิเตอร์|หน่วย|หมายเลข.*|รหัส.*|.*番号|設備|機器|名称|単位)$"
)
_MOST_LABELS = 200  # different ones in a column that labels rows
_MOST_NUMBERED_LABELS = 12  # in a column of whole numbers that has no telling heading, such as shifts 1 to 3
_MANY_ROWS = 0.2  # of all: a column that tells this many rows of one time apart is no remark
_ALL_AS_ONE = "all as one meter"
_EACH_A_METER = "each as a meter"


def known_id(points: KnownPoints, text: str) -> str | None:
    ids = (points.known_id(parameter, text) for parameter in points.parameters())
    return next((id for id in ids if id), None)


def labels_in(draft: Draft, at: int) -> list[str]:
    """A column's different texts, on the rows that have a time."""
    cells = draft.table.columns[at].take(draft.times.is_read).distinct().cells
    return list({fold(text): text for text in map(cell_text, cells) if text}.values())


def _count_different(*keys: Ints) -> int:
    combined = np.zeros(len(keys[0]), dtype=np.int64)
    for key in keys:
        different, codes = np.unique(key, return_inverse=True)
        combined = np.unique(combined * len(different) + codes, return_inverse=True)[1]
    return int(combined.max(initial=-1)) + 1


def _codes(draft: Draft, at: int) -> Ints:
    return draft.table.columns[at].distinct().codes[draft.times.is_read]


def grouping_columns(draft: Draft) -> list[int]:
    """Those that are settled to tell rows of one time apart."""
    return [draft.position(draft.keys[key]) for key in ("id_column", "meter_column", "sum_over") if key in draft.keys]


def _numbers_things(draft: Draft, at: int) -> bool:
    """For a column of numbers: whether they are labels, and no readings."""
    texts = sample_of(draft.table.columns[at])
    if not all(text.isdigit() for text in texts) or len(set(texts)) > max(1, len(texts) // 2):
        return False
    if _NAMES_A_THING.search(draft.table.headers[at]):
        return True
    counts = Counter(texts)
    times = draft.times.start[draft.times.is_read]
    if not 1 < len(counts) <= _MOST_NUMBERED_LABELS or len(draft.columns_of(Kind.NUMBER)) < 2:
        return False
    return _count_different(times) < _count_different(times, _codes(draft, at)) == len(times)


def label_columns(draft: Draft) -> list[int]:
    numbers = [at for at in draft.columns_of(Kind.NUMBER) if _numbers_things(draft, at)]
    named = {at for name in draft.request.columns for at in draft.positions(name)}
    return sorted({*draft.columns_of(Kind.TEXT), *numbers} - {*draft.time_positions} - named)


def _pick(draft: Draft, at: int, texts: list[str]) -> None:
    draft.set(where=draft.keys.get("where", {}) | {draft.name(at): texts})


def _ask_which_rows(draft: Draft, at: int, labels: list[str]) -> None:
    name = draft.name(at)
    choices = [
        Choice(value=f"={label}", meaning=f"Only {quote(label)}", flag=f"--where {shell_word(f'{name}={label}')}")
        for label in labels
    ]
    if "sum_over" not in draft.keys:
        meaning = "All, added up as one meter, such as its tariffs or shifts"
        choices.append(Choice(value=_ALL_AS_ONE, meaning=meaning, flag=f"--set {shell_word(f'sum_over={name}')}"))
    if "meter_column" not in draft.keys:
        meaning = "All, each a meter of its own that feeds the same unit"
        choices.append(Choice(value=_EACH_A_METER, meaning=meaning, flag=f"--set {shell_word(f'meter_column={name}')}"))
    text = f"The rows differ in {quote(name)}, which has {some(labels)}. Which of them are to be read?"
    (answer,) = draft.ask(Question(text=text, choices=choices), about=[at])
    if answer == _ALL_AS_ONE:
        draft.set(sum_over=name)
    elif answer == _EACH_A_METER:
        draft.set(meter_column=name)
    else:
        _pick(draft, at, [answer.removeprefix("=")])


def _settle_id_column(draft: Draft, at: int) -> bool:
    """Whether this column holds the project's ids."""
    labels = labels_in(draft, at)
    ids = {label: known_id(draft.points, label) for label in labels[:_MOST_LABELS]}
    known = [label for label, id in ids.items() if id]
    if not known:
        return False
    if draft.table.columns[at].blank()[draft.times.is_read].mean() > 1 / 2:
        draft.set(fill_down=[*draft.export.fill_down, draft.name(at)])
    wanted = draft.column_keys.get("id")
    own = [label for label in known if wanted and ids[label] == known_id(draft.points, wanted)]
    if own and len(labels) > 1:
        _pick(draft, at, own)
    elif not wanted and len(known) == len(ids):
        draft.set(id_column=draft.name(at))
    elif not own:
        _ask_which_rows(draft, at, labels)
        return _settle_id_column(draft, at) if not wanted and len(labels_in(draft, at)) == 1 else True
    return True


def _tells_rows_apart(draft: Draft, at: int) -> bool:
    """Rows of one time, or else things whose readings need not fall on the same times."""
    if not 1 < len(labels_in(draft, at)) <= _MOST_LABELS:
        return False
    times = draft.times.start[draft.times.is_read]
    groups = [_codes(draft, other) for other in grouping_columns(draft)] or [np.zeros_like(times)]
    codes = _codes(draft, at)
    if _NAMES_A_THING.search(draft.table.headers[at]) and len(labels_in(draft, at)) < len(times):
        return _count_different(*groups, codes) > _count_different(*groups)
    told_apart = _count_different(times, *groups, codes) - _count_different(times, *groups)
    return told_apart >= _MANY_ROWS * len(times)


def settle_rows(draft: Draft) -> None:
    picked = [draft.position(name) for name in draft.export.where]
    if "id_column" not in draft.keys and "columns" not in draft.keys:
        for at in label_columns(draft):
            is_users_word = at in picked and "id" in draft.column_keys
            if at not in grouping_columns(draft) and not is_users_word and _settle_id_column(draft, at):
                break
    for at in label_columns(draft):
        is_settled = at in grouping_columns(draft) or draft.name(at) in draft.export.where or at in picked
        if is_settled or not _tells_rows_apart(draft, at):
            continue
        if fold_key(draft.table.headers[at]) == "meter" and "id_column" in draft.keys:
            draft.set(meter_column=draft.name(at))  # as in a plain file
        else:
            _ask_which_rows(draft, at, labels_in(draft, at))
