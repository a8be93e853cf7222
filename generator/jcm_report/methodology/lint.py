"""Finds the mistakes in a methodology file that need no project to show: in its tables, quantities and results."""

import re

from jcm_report.editions import edition_in_force
from jcm_report.findings import Findings, Place
from jcm_report.methodology.expression import Lookup, Name, Node, tables_in, walk
from jcm_report.methodology.formula_check import FormulaChecker, Reach, formula_of, kind_of
from jcm_report.methodology.loaded import QuantityKey, all_quantities, resolve
from jcm_report.methodology.model import (
    DAYS,
    RESULTS,
    Condition,
    Definition,
    Input,
    Monitored,
    Quantity,
    Rule,
    TableDefinition,
    is_for_checks,
)
from jcm_report.methodology.zeros import Zeros
from jcm_report.parsing.text import fold_key, quote, suggest
from jcm_report.parsing.units import find_conversion, times_hour

COMMON_COLUMNS = ("id", "name", "source", "from", "until")
# A table's rows stand under its name in project.yaml, so it cannot be called as these keys of that file are.
# It may take the name of any other, and then comes first.
_PROJECT_KEYS = (
    "format",
    "title",
    "reference",
    "methodology",
    "version",
    "participants",
    "plan",
    "readings",
    "files",
    "publish",
    "structure",
    "eligibility",
    "answers",
    "example",
    "location",
    "meter_tolerance",
    "calibrations",
    "periodical_checks",
)
_HOURS_IN_DAY = 24
_TABLE_NAME = re.compile(r"[a-z][a-z0-9_]*")  # air_compressors
_QUANTITY_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,59}")  # EC_PJ


class _Linter:
    def __init__(self, definition: Definition, findings: Findings) -> None:
        self.definition = definition
        self.formulas = FormulaChecker(definition, findings)
        self.error = self.formulas.error

    def check_structure(self) -> None:
        definition = self.definition
        above: dict[str, TableDefinition] = {}
        for name, table in definition.tables.items():
            self._check_table(name, table, above)
            self._check_names_are_free(table, above)
            above[name] = table
        for name in RESULTS:
            if name not in definition.totals or definition.totals[name].unit != "tCO2":
                self.error(definition.at_item("totals", name), f"`totals` needs {name}, with `unit: tCO2`.")
        if not definition.examples:
            self.error(definition.at(), "Add a worked case under `examples`. It tests the file, and seeds `new`.")

    def _check_table(self, name: str, table: TableDefinition, above: dict[str, TableDefinition]) -> None:
        if not _TABLE_NAME.fullmatch(name) or name in _PROJECT_KEYS:
            place = self.definition.at_item("tables", name)
            self.error(place, f"A table cannot be called {quote(name)}. Choose another lower-case name.")
        if table.parent and (table.parent not in above or not above[table.parent].ids):
            cause = "The parent must be a table with ids that stands above this one"
            self.error(table.at("parent"), f"{cause}. {suggest(table.parent, above)}")
        if table.fixed_in_advance and (table.dated or table.monitored):
            cause = "A table that is fixed in advance can be neither dated nor monitored"
            self.error(table.at("fixed_in_advance"), f"{cause}. Remove this line.")
        if table.monitored and not table.ids:
            self.error(table.at("ids"), "A table with monitored parameters needs ids. Remove this line.")

    def _check_names_are_free(self, table: TableDefinition, above: dict[str, TableDefinition]) -> None:
        """A name stands for one column of its table, and that of a monitored parameter for one in the whole file."""
        taken = {*COMMON_COLUMNS, DAYS}
        monitored_above: set[str] = set()
        for other in above.values():
            taken.add(other.row)
            monitored_above.update(other.monitored)
        names_by_group = {"inputs": list(table.inputs), "monitored": list(table.monitored), "rules": list(table.rules)}
        for group, names in names_by_group.items():
            for name in names:
                monitored_twice = group == "monitored" and name in monitored_above
                if fold_key(name) in taken or monitored_twice:
                    self.error(table.at_item(group, name), f"The name {name} is taken. Choose another.")
                taken.add(fold_key(name))

    def check_quantities(self) -> None:
        for key, quantity in all_quantities(self.definition).items():
            self._check_quantity(key, quantity)
        for name, lookup in self.definition.lookups.items():
            self._check_has_unit(name, lookup)

    def _check_quantity(self, key: QuantityKey, quantity: Quantity) -> None:
        if not _QUANTITY_NAME.fullmatch(key.name):
            self.error(quantity.at(), f"{quote(key.name)} is not a name. Use letters, digits and _.")
        self._check_has_unit(key.name, quantity)
        if isinstance(quantity, Input) and quantity.type == "choice" and not quantity.choices:
            self.error(quantity.at("type"), f"{key.name} is a choice, so it needs `choices`.")
        if isinstance(quantity, Monitored) and key.table is not None:
            self._check_monitored(quantity, self.definition.tables[key.table])
        self.formulas.check_quantity(key, quantity)
        if isinstance(quantity, Input | Rule):
            self._check_usual(key, quantity)
        formula = formula_of(quantity)
        if formula and not is_for_checks(quantity):
            self._check_needs_nothing_for_checks(formula, key.table, quantity.at())

    def _check_usual(self, key: QuantityKey, quantity: Input | Rule) -> None:
        units = [quantity.unit, *quantity.other_units] if isinstance(quantity, Input) else [quantity.unit]
        if quantity.usual and kind_of(quantity) != "a number":
            self.error(quantity.at("usual"), f"{key.name} is not a number, so it has no usual range. Remove this.")
        for usual in quantity.usual:
            is_reversed = usual.low is not None and not usual.holds(usual.low)
            if is_reversed or not usual.bounds:
                self.error(quantity.at("usual"), "A usual range needs `low`, `high` or both, with `low` the lower.")
            if usual.unit and usual.unit not in units:
                self.error(usual.at("unit"), f"{key.name} is not kept in {usual.unit}. Give the range in {units[0]}.")
            if usual.when:
                self.formulas.check_formula(usual.when, table=key.table, place=usual.at("when"), wanted="yes or no")

    def _check_needs_nothing_for_checks(self, formula: Node, table: str | None, place: Place) -> None:
        """The methodology's page would otherwise lack an equation that a result rests on."""
        for node in walk(formula):
            if not isinstance(node, Name) or (node.table and node.table not in self.definition.tables):
                continue
            found = resolve(self.definition, node.table or table, node.name)
            if found and is_for_checks(found.quantity):
                self.error(place, f"This rests on {node.name}, which is only for checks. Remove its `for_checks`.")

    def _check_has_unit(self, name: str, quantity: Quantity) -> None:
        if quantity.unit is None and kind_of(quantity) == "a number":
            self.error(quantity.at(), f'{name} has no unit. Add one, or `unit: "-"` for a plain number.')

    def _check_monitored(self, monitored: Monitored, table: TableDefinition) -> None:
        if monitored.most_hours_a_day is not None and not (monitored.capacity and monitored.most_hours_a_day > 0):
            self.error(monitored.at("most_hours_a_day"), "`most_hours_a_day` must be above 0, and needs `capacity`.")
        if monitored.dark_hours and not all(0 <= hour <= _HOURS_IN_DAY for hour in monitored.dark_hours):
            self.error(monitored.at("dark_hours"), "`dark_hours` are two hours of the clock, as in [20, 5].")
        if monitored.unit_per:
            place = monitored.at("unit_per")
            unit = self._unit_of_input(monitored.unit_per, table, place)
            if unit and "/" not in unit:
                self.error(place, f"{monitored.unit_per} is not stated per any unit.")
        if monitored.made_from and monitored.made_from not in table.monitored:
            cause = f"{quote(monitored.made_from)} is not monitored in this table"
            self.error(monitored.at("made_from"), f"{cause}. {suggest(monitored.made_from, table.monitored)}")
        if monitored.capacity:
            place = monitored.at("capacity")
            unit = self._unit_of_input(monitored.capacity, table, place)
            if unit and not find_conversion(times_hour(unit), monitored.unit or ""):
                self.error(place, f"{unit} × hours does not give {monitored.unit}.")

    def _unit_of_input(self, name: str, table: TableDefinition, place: Place) -> str | None:
        if name not in table.inputs:
            self.error(place, f"{quote(name)} is no input of this table. {suggest(name, table.inputs)}")
            return None
        self._check_is_number(name, table.inputs[name], place)
        return table.inputs[name].unit

    def _check_is_number(self, name: str, named: Input, place: Place) -> None:
        if not named.is_number and edition_in_force().checks_what_keys_name:
            self.error(place, f"{name} gives {kind_of(named)} where a number is needed. Name another input.")

    def check_tests(self) -> None:
        """The tables' checks, and the conditions of eligibility."""
        for name, table in self.definition.tables.items():
            for check in table.checks.values():
                self.formulas.check_formula(check.test, table=name, place=check.at("test"), wanted="yes or no")
                if check.when:
                    self.formulas.check_formula(check.when, table=name, place=check.at("when"), wanted="yes or no")
        for criterion in self.definition.criteria.values():
            for condition in criterion.conditions:
                self._check_condition(condition)

    def _check_condition(self, condition: Condition) -> None:
        tables = self.definition.tables
        if condition.table not in tables:
            self.error(condition.at("table"), f"There is no such table. {suggest(condition.table, tables)}")
            return
        place = condition.at("test")
        self._check_needs_nothing_for_checks(condition.test, condition.table, place)
        reach = self.formulas.check_formula(condition.test, table=condition.table, place=place, wanted="yes or no")
        if reach.varies:
            cure = "Test a reading under the table's `checks`."
            self.error(place, f"A condition may use only values that are fixed in advance. {cure}")
        elif reach.needs_readings:  # the first release allowed those of a whole period
            self.formulas.findings.tell("condition-on-readings", place)

    def check_periodical_checks(self) -> None:
        planned = self.definition.periodical_checks
        if planned is None:
            return
        table = self.definition.tables.get(planned.table)
        if table is None or planned.per_year not in table.inputs:
            self.error(planned.at(), "`periodical_checks` must name a table and one of its inputs.")
        else:
            self._check_is_number(planned.per_year, table.inputs[planned.per_year], planned.at("per_year"))

    def check_emissions(self) -> None:
        for name in ("RE", "PE"):
            total = self.definition.totals[name]
            varies = self.formulas.reach[QuantityKey(table=None, name=name)].varies
            if not varies and not Zeros(self.definition).is_zero(total.formula, table=None):
                cause = f"{name} is added up over the parts of a period, but would be the same in each"
                self.error(total.at("formula"), f"{cause}. Base it on a reading or on `{DAYS}`.")

    def check_reductions(self) -> None:
        reductions = self.definition.totals["ER"]
        nodes = list(walk(reductions.formula))
        used = {node.name for node in nodes if isinstance(node, Name)}
        allowed = {"RE", "PE", *self.definition.constants}
        uses_lookup = any(isinstance(node, Lookup) for node in nodes)
        if uses_lookup or tables_in(reductions.formula) or not used <= allowed:
            self.error(reductions.at("formula"), "ER may use only RE, PE and constants.")


def _parents_stand_above(definition: Definition) -> bool:
    """If not, a table may be its own ancestor, and names cannot be looked up."""
    above = set()
    for name, table in definition.tables.items():
        if table.parent is not None and table.parent not in above:
            return False
        above.add(name)
    return True


def lint(definition: Definition, findings: Findings) -> dict[QuantityKey, Reach]:
    """Report the mistakes, and return what each quantity rests on."""
    errors_before = findings.errors
    linter = _Linter(definition, findings)
    linter.check_structure()
    if _parents_stand_above(definition):
        linter.check_quantities()
        linter.check_tests()
        linter.check_periodical_checks()
    if findings.errors == errors_before:
        linter.check_emissions()
        linter.check_reductions()
    return linter.formulas.reach
