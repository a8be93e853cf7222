"""Works out the description of one export."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from jcm_report.authoring.add.behaviour import settle_coverage, settle_kind
from jcm_report.authoring.add.choosing import ColumnChooser, figure_columns
from jcm_report.authoring.add.draft import Circumstances, Draft, Keys, answer_to, as_export
from jcm_report.authoring.add.figures import Figures
from jcm_report.authoring.add.known_layouts import KnownLayout, recognise
from jcm_report.authoring.add.labelling import Labeller
from jcm_report.authoring.add.outline import Outline, outlines_in
from jcm_report.authoring.add.precedents import Inheritance, Precedent, inheritance, likeness_of
from jcm_report.authoring.add.questions import Question, Request, setting_choices, unanswered
from jcm_report.authoring.add.rows import known_id, settle_rows
from jcm_report.authoring.add.timing import settle_times
from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.readings.stamped.columns import column_name
from jcm_report.inputs.readings.stamped.description import ColumnSettings, Export
from jcm_report.inputs.readings.stamped.shaping import FROM_NAME, FROM_TITLE
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables.table import FileSettings, read_table
from jcm_report.parsing.text import fold, fold_key, quote, suggest
from jcm_report.parsing.unsettled import SettingRefusal
from jcm_report.parsing.yaml_file import read_yaml

_WORD_IN_NAME = re.compile(r"[\s_.()\[\]]+")
_FIGURES = re.compile(r"\d+")
_TIME_KEYS = ("time", "month", "start", "end", "first_slot")
_KEYS_OF_A_LAYOUT = ("stamp", "kind", "date_order", "decimal", "last_day", "interval", "zone")
_KEYS_OF_A_METER = ("where", "id_column", "meter_column", "sum_over", "rollover", "resets", "longest", "no_reading")
# As they are written: where the table is, its rows, its times, and then its figures.
_ORDER = ["file", *(key for key in Export.known_keys() if key not in ("file", "columns")), "columns"]


@dataclass(frozen=True)
class Described:
    keys: Keys
    source: str | None  # in words: the known layout or the earlier file that it follows


def _value(text: str, file: str) -> object:
    """A list or a block is written as in YAML. Anything else is text."""
    if not text.startswith(("[", "{")):
        return text
    return plain_copy(read_yaml(f"value: {text}".encode(), file, Findings())["value"])


def plain_copy(value: object) -> object:
    """Without the line numbers that values from a YAML file carry."""
    if isinstance(value, dict):
        return {key: plain_copy(item) for key, item in value.items()}
    return [plain_copy(item) for item in value] if isinstance(value, list) else value


def _given_keys(request: Request, file: str, *, of_columns: bool) -> Keys:
    """Those of the flags that are keys of the description, or else those that are keys of its columns."""
    column_keys = ColumnSettings.known_keys()
    known = [*Export.known_keys(), *column_keys]
    keys: Keys = {}
    for written, text in request.settings.items():
        key = fold_key(written)
        if key == "timezone":
            raise Refusal("unknown-key", Place(file), "`timezone` is the project's. Add it to project.yaml.")
        if key not in known:
            raise Refusal("unknown-key", Place(file), f"{quote(written)} is no key to --set. {suggest(key, known)}")
        if (key in column_keys) == of_columns:
            keys[key] = _value(text, file)
    flags = {"id": request.id, "unit": request.unit} if of_columns else {"where": plain_copy(dict(request.where))}
    return keys | {key: value for key, value in flags.items() if value}


def _choose_outline(
    outlines: list[Outline], file: str, circumstances: Circumstances, precedents: Sequence[Precedent]
) -> Outline:
    if not outlines:
        cause = "No table of times and figures is found in this file"
        raise Refusal("columns-not-understood", Place(file), f"{cause}. Check that it is the meter's export.")
    if len(outlines) == 1:
        return outlines[0]
    earlier_sheets = {fold(each.keys.get("sheet") or "") for each in precedents}
    as_before = [outline for outline in outlines if fold(outline.sheet) in earlier_sheets]
    if len(as_before) == 1 and any(likeness_of(as_before[0]) in each.likenesses for each in precedents):
        is_a_series = sum(likeness_of(outline).layout == likeness_of(as_before[0]).layout for outline in outlines) > 1
        if not is_a_series:
            return as_before[0]
    choices = setting_choices("sheet", {outline.sheet: outline.sheet for outline in outlines})
    text = "Several sheets hold figures. Which is to be read? Add the file again for each of the others."
    question = Question(text=text, choices=choices, file=file)
    if circumstances.asker is None:
        raise unanswered(question, Place(file))
    (name,) = answer_to(question, circumstances.asker)
    return next(outline for outline in outlines if outline.sheet == name)


def _placement(outline: Outline, given: Keys) -> Keys:
    keys: Keys = {}
    if outline.sheet:
        keys["sheet"] = outline.sheet
    if outline.last_table:
        keys["table"] = str(outline.last_table)
    if not given.keys() & {"first_row", "heading_rows"}:
        keys["first_row"] = str(outline.first_row)
        keys["heading_rows"] = str(len(outline.heading))
    return keys | given


def _ids_in(text: str, draft: Draft) -> set[str]:
    words = [word for part in _WORD_IN_NAME.split(text) for word in (part, *part.split("-"))]
    return {fold(word) for word in words if word and known_id(draft.points, word)}


def _ids_named(draft: Draft) -> set[str]:
    """By the flags, or else by the file's name."""
    if "id" in draft.column_keys:
        return {fold(draft.column_keys["id"])}
    return _ids_in(draft.keys["file"].split("/")[-1], draft)


def _has_rival(name: str, column: Keys, draft: Draft) -> bool:
    """Whether this may be a file with a column for each meter: its heading names one, or another has its wording."""
    if _ids_in(name, draft):
        return True
    own = {fold(part) for key in ("plus", "minus") for part in _as_list(column.get(key))} | {fold(name)}
    others = [header for header in draft.as_written.headers if fold(header) not in own]
    return any(_FIGURES.sub("", header) == _FIGURES.sub("", name) for header in others)


def _as_list(value: str | list[str] | None) -> list[str]:
    return [value] if isinstance(value, str) else value or []


def _inherit_columns(draft: Draft, earlier: Inheritance) -> None:
    """Another meter's file has the same columns, but need not have the same unit or multiplier."""
    columns = earlier.keys["columns"]
    if earlier.is_same_meter and not draft.column_keys.keys() - {"id"}:
        draft.set(columns=columns)
        draft.is_rate = earlier.keys.get("kind") == "power"
        return
    (name, column), *others = columns.items()
    if others or not column or column.keys() & {"multiplier", "meter"} or "where" in earlier.keys:
        return
    if not earlier.shows_columns or (not earlier.is_same_meter and _has_rival(name, column, draft)):
        return
    draft.circumstances = replace(draft.circumstances, request=replace(draft.request, columns=[name]))
    draft.column_keys = {key: column[key] for key in ("plus", "minus") if key in column} | draft.column_keys


def _inherit(draft: Draft, earlier: Inheritance) -> None:
    keys = earlier.keys
    is_about_other_figures = draft.request.columns or draft.keys.keys() & {"where", "columns"}
    draft.answers |= {key: keys[key] for key in _KEYS_OF_A_LAYOUT if key in keys}
    draft.answers.setdefault("kind", "amount")
    if draft.answers.get("interval") == "varies":
        del draft.answers["interval"]
    inherited = ["zone"]
    has_typed_date = keys.get("date") not in (None, FROM_TITLE, FROM_NAME)
    if not draft.keys.keys() & {*_TIME_KEYS} and not has_typed_date:
        inherited += [*_TIME_KEYS, "fill_down", "date"]
        if "first_slot" in keys:
            inherited.append("interval")
    if is_about_other_figures:
        del draft.answers["kind"]
    else:
        if earlier.is_same_meter:
            inherited += _KEYS_OF_A_METER
        _inherit_columns(draft, earlier)
    if "resets" in inherited and "resets" in keys:
        inherited.append("kind")
    draft.set(**{key: keys[key] for key in inherited if key in keys and key not in draft.keys})


def _follow(draft: Draft, layout: KnownLayout) -> None:
    draft.answers |= layout.answers
    if draft.request.columns or "columns" in draft.keys:
        return
    draft.circumstances = replace(draft.circumstances, request=replace(draft.request, columns=layout.columns))
    if layout.where and "where" not in draft.keys:
        draft.set(where=dict(layout.where))
    if layout.unit and draft.export.where == {name: [text] for name, text in layout.where.items()}:
        draft.column_keys.setdefault("unit", layout.unit)


def _settle_columns(draft: Draft) -> None:
    names = list(draft.request.columns)
    if draft.export.across and not any(fold(name) == "value" for name in names):
        names = []  # the figures under the times are the readings
    candidates = [at for name in names for at in draft.positions(name)] or figure_columns(draft)
    figures = Figures(draft, candidates)
    chooser = ColumnChooser(draft, figures)
    meters = chooser.named(names) if names else chooser.found(candidates)
    labelled = {draft.name(meter.added[0]): Labeller(draft, figures, meter).labelled() for meter in meters}
    if len({column.is_rate for column in labelled.values()}) > 1:
        cause = "Some of these columns hold power, and some hold energy"
        raise Refusal("bad-unit", draft.table.header_place, f"{cause}. Add the file once for each kind, with --column.")
    draft.set(columns={name: column.keys for name, column in labelled.items()})
    draft.is_rate = any(column.is_rate for column in labelled.values())


def _settle(draft: Draft) -> None:
    """Each step passes over what is settled, so that all can run again once the reader's question is answered."""
    settle_times(draft)
    if not draft.times.is_read.any():
        cause = f"No row has a date or a time under {quote(draft.name(draft.time_positions[-1]))}"
        raise Refusal("bad-value", draft.table.header_place, f"{cause}. Name the right column with --set time=COLUMN.")
    settle_rows(draft)
    if "columns" not in draft.keys:
        _settle_columns(draft)
    columns = [draft.position(name) for name in draft.export.columns]
    figures = Figures(draft, columns)
    if figures.decimal_mark == "," and "decimal" not in draft.keys:
        draft.keys["decimal"] = ","  # next month's figures may not show it
    settle_kind(draft, figures, columns, is_rate=draft.is_rate)
    settle_coverage(draft, figures)


def _tidy(draft: Draft, given: Keys) -> Keys:
    """In their order, and without those that say what is taken anyway."""
    keys = {key: draft.keys[key] for key in _ORDER if draft.keys.get(key) is not None}
    keys["file"] = given.get("file") or keys["file"].split("/")[-1]
    if keys.get("heading_rows") == "1" and "first_row" in keys:
        del keys["heading_rows"]
        if keys["first_row"] == "2" and not draft.export.across and all(draft.as_written.headers):
            del keys["first_row"]
    for key, value in keys.items():
        if isinstance(value, list) and len(value) == 1:
            keys[key] = value[0]
    if "where" in keys:
        keys["where"] = {name: texts[0] if len(texts) == 1 else texts for name, texts in draft.export.where.items()}
    return keys


def _start_draft(folder: Folder, file: str, circumstances: Circumstances, precedents: Sequence[Precedent]) -> Draft:
    given = _given_keys(circumstances.request, file, of_columns=False) | {"file": file}
    settings = as_export({key: value for key, value in given.items() if key in FileSettings.known_keys()})
    outlines = outlines_in(folder.read(file), file, encoding=settings.encoding, sheet=settings.sheet)
    outline = _choose_outline(outlines, file, circumstances, precedents)
    keys = _placement(outline, given)
    settings = as_export({key: value for key, value in keys.items() if key in FileSettings.known_keys()})
    unheard = Findings()  # they are told when the description is tried
    table = read_table(folder, file, settings, known=lambda header: False, findings=unheard, is_series=True)
    if not len(table):
        _refuse_empty(file, unheard)
    if outline.across and "across" not in keys:
        keys["across"] = [column_name(table, outline.across[0]), column_name(table, outline.across[-1])]
    column_keys = _given_keys(circumstances.request, file, of_columns=True)
    return Draft(circumstances=circumstances, outline=outline, as_written=table, keys=keys, column_keys=column_keys)


def _refuse_empty(file: str, findings: Findings) -> None:
    for finding in findings:
        if finding.severity == "error":
            raise Refusal(finding.code, finding.place, finding.message)
    raise Refusal("columns-not-understood", Place(file), "No rows stand below this file's heading. Export it again.")


def describe(folder: Folder, file: str, circumstances: Circumstances, precedents: Sequence[Precedent]) -> Described:
    """`precedents` come latest first."""
    draft = _start_draft(folder, file, circumstances, precedents)
    source = None
    if earlier := inheritance(draft.outline, precedents, ids_named=_ids_named(draft)):
        source = f"It is laid out like {earlier.file}."
        _inherit(draft, earlier)
    if layout := recognise(draft.outline):
        source = source or f"It looks like {layout.name}. That layout follows public descriptions."
        _follow(draft, layout)
    asked = set()
    while True:
        try:
            _settle(draft)
        except SettingRefusal as refusal:
            if refusal.setting.key in asked:
                raise
            asked.add(refusal.setting.key)
            draft.settle_open(refusal.setting)
        else:
            return Described(_tidy(draft, _given_keys(circumstances.request, file, of_columns=False)), source)
