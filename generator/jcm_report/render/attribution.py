"""Who says what in Tables 1 and 2: the participants' statements, kept apart from the methodology's demands."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step, TableLookup
from jcm_report.findings import fill
from jcm_report.inputs.rows import Row
from jcm_report.methodology.model import Definition, Input, Monitored, Quantity
from jcm_report.render.sheets import Line, MonitoredLine, provenance_of
from jcm_report.render.texts import AS_WRITTEN, Texts
from jcm_report.render.typeset import Words

_MOST_ROWS_NAMED = 6


class Procedure(NamedTuple):
    """The columns of Table 1 that say how a parameter is monitored."""

    option: str
    source: str
    method: str
    frequency: str
    comments: str


@dataclass(frozen=True)
class Attribution:
    """Its texts are plain, since the pages and the workbook share them."""

    words: Words
    definition: Definition
    texts: Texts = AS_WRITTEN

    def _say(self, key: str, **facts: object) -> str:
        return fill(self.words["attribution"][key], facts)

    def per_period(self, unit: str) -> str:
        return self._say("per_period", unit=unit) if unit else ""

    def monitored_units(self, line: Line) -> str:
        return ", ".join(self.per_period(unit) for unit in line.units)

    # Table 1

    def stated(self, monitored: MonitoredLine) -> Procedure:
        not_stated = self._say("not_stated")
        if monitored.option_is_stated:
            option = fill(self.words["option"], {"letter": monitored.option})
        else:
            option = self._say("option_assumed", letter=monitored.option)
        return Procedure(
            option=option,
            source=self.texts.text(monitored.source) or not_stated,
            method=self.texts.text(monitored.method) or not_stated,
            frequency=self.texts.text(monitored.frequency) or not_stated,
            comments=self.texts.text(monitored.comments),
        )

    def asked(self, monitored: MonitoredLine) -> Procedure | None:
        """None where the file says nothing of how to monitor. An option alone is then only what is assumed."""
        quantity = monitored.line.quantity
        assert isinstance(quantity, Monitored)
        if not (quantity.source or quantity.method or quantity.frequency or quantity.remark):
            return None
        names_option = "option" in quantity.model_fields_set
        return Procedure(
            option=fill(self.words["option"], {"letter": quantity.option}) if names_option else "",
            source=self.texts.text(quantity.source or ""),
            method=self.texts.text(quantity.method or ""),
            frequency=self.texts.text(quantity.frequency or ""),
            comments=self.texts.text(quantity.remark or ""),
        )

    @property
    def asked_heading(self) -> str:
        """A pattern's texts come from no approved document."""
        return self._say("expected_heading" if self.definition.pattern else "asked_heading")

    # Table 2

    def origins(self, line: Line) -> list[str]:
        """Where the values come from. What holds for only some of the equipment names it."""
        rows_by_origin: dict[str, dict[Row, None]] = defaultdict(dict)  # each a set that keeps its order
        for row, steps in line.steps.items():
            for step in steps:
                rows_by_origin[self._origin(line, step)][row] = None
        if len(rows_by_origin) == 1:
            return list(rows_by_origin)
        return [self._for_rows(origin, rows) for origin, rows in rows_by_origin.items()]

    def _origin(self, line: Line, step: Step) -> str:
        provenance = provenance_of(step)
        if provenance == "given":
            if source := line.stated_source(step):
                return self._say("stated", source=self.texts.text(source))
            is_choice = isinstance(line.quantity, Input) and not line.quantity.is_number
            return self._say("declared" if is_choice and not line.quantity.source else "no_source")
        if step.kind is StepKind.OTHERWISE and isinstance(line.quantity, Input) and line.quantity.preference:
            return self._say("last_preference")
        if isinstance(step.formula, TableLookup):
            return self._say("looked_up", table=self.texts.text(step.formula.table.about))
        return str(self.words["origins"][provenance])

    def _for_rows(self, origin: str, rows: Collection[Row]) -> str:
        ids = ", ".join([row.id for row in rows][:_MOST_ROWS_NAMED])
        if len(rows) > _MOST_ROWS_NAMED:
            return self._say("for_many_rows", origin=origin, ids=ids, count=len(rows) - _MOST_ROWS_NAMED)
        return self._say("for_rows", origin=origin, ids=ids)

    def demands(self, line: Line) -> list[str]:
        """What the methodology says of a parameter, and of the tables that it is looked up in."""
        texts = self.of_quantity(line.quantity)
        for lookup in line.lookups:
            texts.extend(self.of_default(lookup))
        return texts

    def of_quantity(self, quantity: Quantity) -> list[str]:
        texts = []
        if quantity.source:
            source = self.texts.text(quantity.source)
            texts.append(self._say("expected" if self.definition.pattern else "asked", source=source))
        if isinstance(quantity, Input) and quantity.preference:
            sources = map(self.texts.text, quantity.preference)
            ranked = [f"({rank}) {source}" for rank, source in enumerate(sources, start=1)]
            texts.append(self._say("preference", sources="; ".join(ranked)))
        if quantity.remark:
            texts.append(self.texts.text(quantity.remark))
        return texts

    def of_default(self, quantity: Quantity) -> list[str]:
        """For a constant, or a table of default values."""
        texts = []
        if quantity.source:
            texts.append(self._say("default_source", source=self.texts.text(quantity.source)))
        if quantity.remark:
            texts.append(self.texts.text(quantity.remark))
        return texts
