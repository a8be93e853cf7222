"""Chooses the columns that hold the readings."""

from dataclasses import dataclass

from jcm_report.authoring.add import headings
from jcm_report.authoring.add.cells import Kind
from jcm_report.authoring.add.draft import Draft
from jcm_report.authoring.add.figures import Figures
from jcm_report.authoring.add.questions import Choice, Question, shell_word
from jcm_report.authoring.add.rows import grouping_columns, known_id, label_columns
from jcm_report.findings import Refusal
from jcm_report.inputs.readings.stamped.columns import position_name
from jcm_report.inputs.readings.stamped.shaping import ACROSS_VALUE
from jcm_report.parsing.tables.summaries import is_total
from jcm_report.parsing.text import quote, some


@dataclass(frozen=True)
class MeterColumns:
    """The columns that give one meter's readings."""

    added: list[int]
    previous: int | None = None  # a register's previous reading, which is taken from the one column


def figure_columns(draft: Draft) -> list[int]:
    """Those that might hold readings."""
    if draft.export.across:
        return [draft.table.headers.index(ACROSS_VALUE)]
    labels = {*draft.time_positions, *label_columns(draft), *grouping_columns(draft)}
    return [at for at in draft.columns_of(Kind.NUMBER) if at not in labels]


class ColumnChooser:
    def __init__(self, draft: Draft, figures: Figures) -> None:
        self._draft = draft
        self._figures = figures

    def _parts(self, at: int) -> list[str]:
        return self._draft.table.parts_of(at)

    def _id(self, at: int) -> str | None:
        return headings.id_in(self._parts(at), self._draft.points)

    def _unit(self, at: int) -> str:
        return headings.unit_in(self._parts(at)) or next(iter(self._figures.numbers[at].units), "")

    def _fits(self, at: int) -> bool:
        """Whether its unit is one that readings can have."""
        points = self._draft.points
        wanted = {points.unit(name, id) for name in points.parameters() for id in points.ids(name)[:1]}
        return any(headings.measures(self._unit(at), unit) for unit in wanted)

    def _is_no_reading(self, at: int) -> bool:
        header = self._draft.table.headers[at]
        is_factor = headings.names_multiplier(header) or headings.names_ratio(header)
        if self._unit(at):
            return not self._fits(at)
        return self._figures.counts_rows(at) or (is_factor and self._figures.is_constant(at))

    def _without_twins(self, columns: list[int]) -> list[int]:
        """A column that stands twice, under the same heading and with the same figures, is read once."""
        kept: list[int] = []
        for at in columns:
            namesakes = [other for other in kept if self._parts(other) == self._parts(at) and self._parts(at)]
            if not any(self._figures.are_equal(at, other) for other in namesakes):
                kept.append(at)
        return kept

    def _tariffs(self, columns: list[int]) -> list[int] | None:
        """The columns under one heading, less their total, if all are tariffs or shifts."""
        parts = [at for at in columns if not any(is_total(part) for part in self._parts(at))]
        are_tariffs = all(any(map(headings.is_tariff, self._parts(at))) for at in parts)
        have_one_unit = len({self._unit(at) for at in parts}) == 1
        have_one_heading = len({self._parts(at)[0] for at in parts if self._parts(at)}) == 1
        are_different = len({tuple(self._parts(at)) for at in parts}) == len(parts)
        return parts if are_tariffs and have_one_unit and have_one_heading and are_different else None

    def _ask(self, columns: list[int], text: str) -> list[int]:
        draft = self._draft
        choices = []
        for at in columns:
            name = draft.name(at)
            header = draft.table.headers[at]
            meaning = f"{header} ({position_name(at)})" if header and header != name else name
            choices.append(Choice(value=name, meaning=meaning, flag=f"--column {shell_word(name)}"))
        question = Question(text=f"{text} Several are added.", choices=choices, several=True)
        return [draft.position(name) for name in draft.ask(question, about=columns)]

    def _as_one_meter(self, columns: list[int]) -> MeterColumns:
        """For columns that the user has named."""
        if len(columns) == 2 and (pair := self._figures.register_pair(columns)):
            return MeterColumns([pair.current], previous=pair.previous)
        for at in columns:
            others = [other for other in columns if other != at]
            if len(others) > 1 and self._figures.is_total(at, others):
                cause = f"{quote(self._draft.name(at))} is the total of the other columns, so all would count twice"
                raise Refusal("repeated", self._draft.table.header_place, f"{cause}. Name it alone, or leave it out.")
        return MeterColumns(columns)

    def _by_evidence(self, columns: list[int]) -> MeterColumns | None:
        likely = [at for at in columns if not self._is_no_reading(at)]
        if pair := self._figures.register_pair(likely):
            others = [at for at in likely if at not in pair]
            if all(self._figures.is_difference(at, pair) for at in others):
                return MeterColumns([pair.current], previous=pair.previous)
        if len(likely) == 1:
            return MeterColumns(likely)
        tariffs = self._tariffs(likely) if likely else None
        return MeterColumns(tariffs) if tariffs else None

    def _grouped_by_heading(self, columns: list[int]) -> list[list[int]]:
        """By the id and the parameter that their headings name."""
        groups: dict[tuple[str | None, str | None], list[int]] = {}
        for at in columns:
            groups.setdefault((self._id(at), headings.parameter_in(self._parts(at), self._draft.points)), []).append(at)
        return list(groups.values())

    def _under(self, name: str) -> list[int]:
        """The columns that the user means by one name."""
        columns = self._without_twins(self._draft.positions(name))
        wanted = self._draft.column_keys.get("id")
        if len(columns) > 1 and wanted:
            columns = [at for at in columns if self._id(at) == known_id(self._draft.points, wanted)] or columns
        if len(columns) == 1:
            return columns
        if meter := self._by_evidence(columns):
            return meter.added if meter.previous is None else [meter.previous, *meter.added]
        return self._ask(columns, f"{quote(name)} stands over several columns. Which hold the readings?")

    def _of_named(self, columns: list[int]) -> list[MeterColumns]:
        if "id" in self._draft.column_keys:
            return [self._as_one_meter(columns)]
        return [self._as_one_meter(group) for group in self._grouped_by_heading(columns)]

    def _worth_offering(self, columns: list[int]) -> list[int]:
        """Less voltages, row numbers and the like, so long as a choice is left."""
        likely = [at for at in columns if not self._is_no_reading(at)]
        return likely if len(likely) > 1 else columns

    def named(self, names: list[str]) -> list[MeterColumns]:
        return self._of_named(list(dict.fromkeys(at for name in names for at in self._under(name))))

    def found(self, columns: list[int]) -> list[MeterColumns]:
        draft = self._draft
        columns = self._without_twins(columns)
        if not columns:
            cure = "Check that this is the meter's export, or name the column with --column."
            raise Refusal("columns-not-understood", draft.table.header_place, f"No column holds figures. {cure}")
        wanted = known_id(draft.points, draft.column_keys.get("id", ""))
        headed = [at for at in columns if self._id(at) or headings.parameter_in(self._parts(at), draft.points)]
        own = [at for at in headed if not wanted or self._id(at) in (None, wanted)]
        unnamed = [at for at in columns if at not in headed and self._fits(at)]
        is_clear = bool(own) or not headed
        if own and not wanted and any(not is_total(draft.table.headers[at]) for at in unnamed):
            is_clear = False  # it may be a unit whose id is misspelt
        groups = self._grouped_by_heading(own) if own else [columns]
        meters = [self._by_evidence(group) for group in groups]
        if is_clear and all(meters):
            return [meter for meter in meters if meter]
        whose = f" of {wanted}" if wanted else ""
        offered = self._worth_offering(columns)
        names = some(map(quote, map(draft.name, offered)))
        return self._of_named(self._ask(offered, f"There are figures under {names}. Which are the readings{whose}?"))
