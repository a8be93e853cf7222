"""A methodology's page."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from jcm_report.findings import fill
from jcm_report.methodology.expression import Node
from jcm_report.methodology.model import (
    RESULTS,
    Constant,
    Definition,
    Input,
    Monitored,
    Quantity,
    Rule,
    TableDefinition,
    UsualRange,
)
from jcm_report.render.attribution import Attribution
from jcm_report.render.typeset import subscripted, value_text
from jcm_report.render.wording import Wording


class ListedEquation(NamedTuple):
    name: str
    quantity: Quantity
    formula: Node


class EquationGroup(NamedTuple):
    title: str
    table: str | None  # None for the results
    equations: list[ListedEquation]


class ListedParameter(NamedTuple):
    name: str
    quantity: Quantity
    remark: str  # its value, or where that comes from


class ParameterGroup(NamedTuple):
    title: str
    parameters: list[ListedParameter]


class ListedRange(NamedTuple):
    quantity: Quantity
    usual: UsualRange
    unit: str
    formula: Node | None  # of a value that is not among the equations


class UsualGroup(NamedTuple):
    title: str
    table: str | None  # None for the results
    ranges: list[ListedRange]


def _ranges_of(quantities: Mapping[str, Input | Rule]) -> list[ListedRange]:
    ranges = []
    for quantity in quantities.values():
        formula = quantity.formula if isinstance(quantity, Rule) and quantity.for_checks else None
        for usual in quantity.usual:
            unit = usual.unit or quantity.shown_unit
            ranges.append(ListedRange(quantity=quantity, usual=usual, unit=unit, formula=formula))
    return ranges


def _listed_rules(rules: Mapping[str, Rule]) -> list[ListedEquation]:
    return [ListedEquation(name, rule, rule.formula) for name, rule in rules.items() if not rule.for_checks]


def _equations_of(table: TableDefinition) -> list[ListedEquation]:
    fallbacks = [
        ListedEquation(name, given, given.otherwise) for name, given in table.inputs.items() if given.otherwise
    ]
    return fallbacks + _listed_rules(table.rules)


@dataclass(frozen=True)
class MethodologyView:
    wording: Wording
    definition: Definition

    @property
    def equation_groups(self) -> list[EquationGroup]:
        totals = _listed_rules(self.definition.totals)
        groups = [EquationGroup(self.wording.gettext("Results"), table=None, equations=totals)]
        for name, table in self.definition.tables.items():
            if equations := _equations_of(table):
                title = self.wording.gettext("For each %(noun)s", noun=self.wording.texts.text(table.noun))
                groups.append(EquationGroup(title, table=name, equations=equations))
        return groups

    @property
    def usual_groups(self) -> list[UsualGroup]:
        groups = []
        for name, table in self.definition.tables.items():
            groups.append(UsualGroup(table.title, table=name, ranges=_ranges_of({**table.inputs, **table.rules})))
        of_totals = _ranges_of(self.definition.totals)
        groups.append(UsualGroup(self.wording.gettext("Results"), table=None, ranges=of_totals))
        return [group for group in groups if group.ranges]

    def equation_title(self, quantity: Quantity) -> str:
        about = self.wording.texts.text(quantity.about)
        if isinstance(quantity, Input):
            return self.wording.gettext("%(quantity)s, where it is not given", quantity=about)
        return about

    @property
    def attribution(self) -> Attribution:
        return Attribution(self.wording.words, self.definition, self.wording.texts)

    def unit_of(self, name: str, quantity: Quantity) -> str:
        """Readings and emissions are amounts for a period."""
        if isinstance(quantity, Monitored) or name in RESULTS:
            return self.attribution.per_period(quantity.shown_unit)
        return quantity.shown_unit

    def notes_on(self, quantity: Quantity) -> list[str]:
        if isinstance(quantity, Constant):
            return self.attribution.of_default(quantity)
        notes = self.attribution.of_quantity(quantity)
        if isinstance(quantity, Monitored) and quantity.method:
            notes.append(self.wording.texts.text(quantity.method))
        return notes

    def unit_and_section(self, name: str, quantity: Quantity) -> str:
        notes = [subscripted(self.unit_of(name, quantity))]
        if quantity.section:
            notes.append(fill(self.wording.words["section"], {"section": quantity.section}))
        return " · ".join(filter(None, notes))

    @property
    def parameter_groups(self) -> list[ParameterGroup]:
        groups = [ParameterGroup(table.title, self._parameters_of(table)) for table in self.definition.tables.values()]
        constants = [
            ListedParameter(name, constant, value_text(constant.value, self.wording.words))
            for name, constant in self.definition.constants.items()
        ]
        groups.append(ParameterGroup(self.wording.gettext("Constants"), constants))
        return [group for group in groups if group.parameters]

    def _parameters_of(self, table: TableDefinition) -> list[ListedParameter]:
        remark = self.wording.pgettext("a parameter's value", "Monitored")
        monitored = [ListedParameter(name, quantity, remark) for name, quantity in table.monitored.items()]
        inputs = [ListedParameter(name, given, self._remark_on(given)) for name, given in table.inputs.items()]
        return monitored + inputs

    def _remark_on(self, given: Input) -> str:
        pgettext = self.wording.pgettext
        if given.default is not None:
            default = value_text(given.default, self.wording.words)
            return pgettext("a parameter's value", "Given, or else %(default)s", default=default)
        if given.choices:
            return ", ".join(given.choices)
        if given.type == "yes/no":
            return pgettext("a parameter's value", "Yes or no")
        return pgettext("a parameter's value", "Given")
