"""A description while it is being worked out, with the table that it describes."""

import unicodedata
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import yaml

from jcm_report.authoring.add.cells import Kind, kind_of_column
from jcm_report.authoring.add.outline import Outline
from jcm_report.authoring.add.questions import Asker, Question, Request, setting_choices, shell_word, unanswered
from jcm_report.findings import Findings, Place, Refusal
from jcm_report.inputs.readings.stamped.columns import column_name, columns_named, find_column
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.points import KnownPoints
from jcm_report.inputs.readings.stamped.row_times import Times
from jcm_report.inputs.readings.stamped.shaping import shaped
from jcm_report.inputs.readings.stamped.time_columns import described_time_columns
from jcm_report.inputs.readings.stamped.times import read_times
from jcm_report.inputs.spans import TimeSpan
from jcm_report.parsing.schema import validate
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.unsettled import OpenSetting
from jcm_report.parsing.yaml_file import read_yaml

Keys = dict[str, Any]  # of a description, as YAML holds them: texts, and lists and blocks of texts

_FIRST_ROWS_SHOWN = 4
_LAST_ROWS_SHOWN = 2
_COLUMNS_SHOWN = 8
_WIDEST_CELL = 26  # characters
_FREE_ANSWERS = {
    "date": "What is the date of the readings, as year-month-day?",
    "interval": "How long is it? Answer like 15 min, 1 h, 1 day or 1 month.",
}


@dataclass(frozen=True, kw_only=True)
class Circumstances:
    """What all the files of one `add` have in common."""

    points: KnownPoints
    period: TimeSpan
    request: Request
    asker: Asker | None


def as_export(keys: Keys) -> Export:
    findings = Findings()
    document = read_yaml(yaml.safe_dump(keys, sort_keys=False).encode(), "", findings)
    export = validate(Export, document, findings)
    for finding in findings:
        if finding.severity == "error":
            raise Refusal(finding.code, Place(keys["file"]), finding.message)
    assert export is not None, "there was no error"
    return export


def _width(text: str) -> int:
    """On a terminal, where a Thai mark takes no room and a Japanese character takes two."""
    spacing = [character for character in text if unicodedata.category(character) != "Mn"]
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in spacing)


def aligned(rows: list[list[str]]) -> list[str]:
    cut = [[" ".join(text.split())[:_WIDEST_CELL] for text in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cut, strict=True)]
    padded = ([text + " " * (width - _width(text)) for text, width in zip(row, widths, strict=True)] for row in cut)
    return ["  ".join(row).rstrip() for row in padded]


@dataclass(kw_only=True)
class Draft:
    circumstances: Circumstances
    outline: Outline
    as_written: Table
    keys: Keys
    column_keys: Keys = field(default_factory=dict)  # for each column of readings, such as its `multiplier`
    answers: Keys = field(default_factory=dict)  # from a known layout or an earlier file, should the question arise
    is_rate: bool = False  # the figures that were chosen are power, or the like

    @property
    def points(self) -> KnownPoints:
        return self.circumstances.points

    @property
    def request(self) -> Request:
        return self.circumstances.request

    def set(self, **keys: Any) -> None:
        """Whatever was worked out from the earlier keys is worked out again."""
        self.keys.update(keys)
        stale = ["export"]
        if keys.keys() - {"kind", "stamp", "columns", "id_column", "meter_column", "sum_over", "resets"}:
            stale.append("times")
        if keys.keys() & {"where", "across", "fill_down", "date", "date_order", "decimal"}:
            stale += ["table", "kinds"]
        for name in stale:
            self.__dict__.pop(name, None)

    @cached_property
    def export(self) -> Export:
        return as_export(self.keys)

    @cached_property
    def table(self) -> Table:
        return shaped(replace(self.as_written, settings=self.export), self.export)

    @cached_property
    def kinds(self) -> list[Kind]:
        return [kind_of_column(column) for column in self.table.columns]

    def columns_of(self, *kinds: Kind) -> list[int]:
        return [at for at, kind in enumerate(self.kinds) if kind in kinds]

    @property
    def time_positions(self) -> list[int]:
        columns = described_time_columns(self.table, self.export)
        return columns.positions if columns else []

    @cached_property
    def times(self) -> Times:
        columns = described_time_columns(self.table, self.export)
        assert columns is not None, "the time columns are settled first"
        return read_times(self.table, columns, self.export)

    def name(self, at: int) -> str:
        return column_name(self.table, at)

    def position(self, name: str) -> int:
        return find_column(self.table, name, self.table.header_place)

    def positions(self, name: str) -> list[int]:
        """A letter or a number alone will do for a position."""
        found = columns_named(self.table, name) or columns_named(self.table, f"column {name}")
        return found or [self.position(name)]

    def shown_rows(self, first_columns: list[int]) -> list[str]:
        table = self.table
        others = [at for at, kind in enumerate(self.kinds) if kind is not Kind.BLANK]
        columns = sorted(list(dict.fromkeys(first_columns + others))[:_COLUMNS_SHOWN])
        rows = [["line", *(self.name(at) for at in columns)]]
        if any(table.headers[at] not in ("", self.name(at)) for at in columns):  # a heading stands twice
            rows.append(["", *(table.headers[at] for at in columns)])
        every_row = range(len(table))
        for row in sorted({*every_row[:_FIRST_ROWS_SHOWN], *every_row[-_LAST_ROWS_SHOWN:]}):
            if row == len(table) - _LAST_ROWS_SHOWN > _FIRST_ROWS_SHOWN:
                rows.append(["…"] + [""] * len(columns))
            rows.append([str(table.place(row).line), *(table.columns[at].text(row) for at in columns)])
        return aligned(rows)

    def ask(self, question: Question, *, about: list[int] | None = None) -> list[str]:
        """`about` are the columns that must be among those shown."""
        if self.circumstances.asker is None:
            raise unanswered(question, Place(self.keys["file"]))
        shown = replace(question, file=self.keys["file"], rows=self.shown_rows(about or []))
        return answer_to(shown, self.circumstances.asker)

    def settle(self, key: str, text: str, meanings: dict[str, str], *, about: list[int] | None = None) -> None:
        """Give a key the value that is known for it, or else ask."""
        if key in self.answers:
            self.set(**{key: self.answers.pop(key)})
            return
        flag = f"--set {shell_word(f'{key}=…')}"
        (value,) = self.ask(Question(text=text, choices=setting_choices(key, meanings), flag=flag), about=about)
        self.set(**{key: value})

    def settle_open(self, setting: OpenSetting) -> None:
        """What the reader of tables has found open. A single choice, for midnight, fits stamps at the end."""
        if len(setting.choices) == 1 and self.keys.get("stamp") != "start":
            self.set(**{setting.key: next(iter(setting.choices))})
            return
        if setting.key == "date":  # the table cannot be shaped, and so shown, until it is given
            self.set(date=None)
        self.settle(setting.key, f"{setting.cause} {_FREE_ANSWERS.get(setting.key, 'Which is it?')}", setting.choices)


def answer_to(question: Question, asker: Asker) -> list[str]:
    answer = list(asker(question))
    values = [choice.value for choice in question.choices]
    is_offered = not values or all(value in values for value in answer)
    if not answer or not is_offered or (len(answer) > 1 and not question.several):
        raise unanswered(question, Place(question.file))
    return answer
