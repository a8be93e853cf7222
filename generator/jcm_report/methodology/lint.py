"""Finds the mistakes in a methodology file that need no project to show: names, units, kinds and cycles."""

import re
from typing import Literal as Choice

from jcm_report.findings import Findings, Place
from jcm_report.methodology.expression import (
    COMPARISONS,
    Literal,
    Lookup,
    Name,
    Node,
    Operation,
    is_aggregate,
    tables_in,
    walk,
)
from jcm_report.methodology.model import DAYS, RESULTS, Definition, Input, Key, Monitored, Quantity, Rule, resolve
from jcm_report.parsing import limits
from jcm_report.parsing.text import fold_key, quote, suggest
from jcm_report.parsing.units import find_conversion, times_hour

Kind = Choice["a number", "yes or no", "text"]
COMMON_COLUMNS = ("id", "name", "source", "from", "until")
_PROJECT_KEYS = "format title reference methodology version participants plan readings files publish structure "
_PROJECT_KEYS += "eligibility answers example location meter_tolerance calibrations periodical_checks"


class _Linter:
    def __init__(self, definition: Definition, findings: Findings) -> None:
        self.definition, self.findings = definition, findings
        self.varies: dict[Key, bool] = {}
        self.path: list[Key] = []

    def error(self, place: Place, message: str) -> None:
        self.findings.error("bad-methodology", place, message)

    def quantities(self) -> list[tuple[str | None, str, Quantity]]:
        outer: dict[str, Quantity] = {**self.definition.constants, **self.definition.totals}
        inner = [(t, n, q) for t, spec in self.definition.tables.items() for n, q in spec.quantities.items()]
        return [*inner, *((None, name, quantity) for name, quantity in outer.items())]

    def structure(self) -> None:
        definition, earlier, monitored = self.definition, list[str](), set[str]()
        for table, spec in definition.tables.items():
            place = definition.at_item("tables", table)
            if not re.fullmatch(r"[a-z][a-z0-9_]*", table) or table in _PROJECT_KEYS.split():
                self.error(place, f"A table cannot be called {quote(table)}. Choose another lower-case name.")
            if spec.parent and (spec.parent not in earlier or not definition.tables[spec.parent].ids):
                cause = "The parent must be a table with ids that stands above this one"
                self.error(spec.at("parent"), f"{cause}. {suggest(spec.parent, earlier)}")
            if spec.monitored and not spec.ids:
                self.error(spec.at("ids"), "A table with monitored parameters needs ids. Remove this line.")
            taken = {*COMMON_COLUMNS, DAYS, *(definition.tables[name].row for name in earlier)}
            for group in ("inputs", "monitored", "rules"):
                for name in getattr(spec, group):
                    if fold_key(name) in taken or (group == "monitored" and name in monitored):
                        self.error(spec.at_item(group, name), f"The name {name} is taken. Choose another.")
                    taken.add(fold_key(name))
            monitored.update(spec.monitored)
            earlier.append(table)
        for name in RESULTS:
            if name not in definition.totals or definition.totals[name].unit != "tCO2":
                self.error(definition.at_item("totals", name), f"`totals` needs {name}, with `unit: tCO2`.")
        if not definition.examples:
            self.error(definition.at(), "Add a worked case under `examples`. It tests the file, and seeds `new`.")

    def quantity(self, table: str | None, name: str, quantity: Quantity) -> None:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,59}", name):
            self.error(quantity.at(), f"{quote(name)} is not a name. Use letters, digits and _.")
        if quantity.unit is None and _kind_of(quantity) == "a number":
            self.error(quantity.at(), f'{name} has no unit. Add one, or `unit: "-"` for a plain number.')
        if isinstance(quantity, Input) and quantity.type == "choice" and not quantity.choices:
            self.error(quantity.at("type"), f"{name} is a choice, so it needs `choices`.")
        if isinstance(quantity, Monitored):
            if quantity.unit_per and "/" not in (self.input(table, quantity, "unit_per") or "/"):
                self.error(quantity.at("unit_per"), f"{quantity.unit_per} is not stated per any unit.")
            rated = self.input(table, quantity, "capacity") if quantity.capacity else None
            if rated and not find_conversion(times_hour(rated), quantity.unit or ""):
                self.error(quantity.at("capacity"), f"{rated} × hours does not give {quantity.unit}.")
        self.follow((table, name), quantity)

    def input(self, table: str | None, owner: Monitored, key: str) -> str | None:
        """The unit of the input that a key names."""
        inputs, name = self.definition.tables[table or ""].inputs, getattr(owner, key)
        if name not in inputs:
            self.error(owner.at(key), f"{quote(name)} is no input of this table. {suggest(name, inputs)}")
            return None
        return inputs[name].unit

    def follow(self, key: Key, quantity: Quantity) -> bool:
        """Check a quantity's formula, and say whether it varies between the parts of a period."""
        field = "formula" if isinstance(quantity, Rule) else "otherwise"
        if key in self.path or len(self.path) > limits.RULE_DEPTH:
            chain = (
                " → ".join(name for _, name in (*self.path[self.path.index(key) :], key)) if key in self.path else ""
            )
            cause = f"{key[1]} depends on itself: {chain}" if chain else "Too many rules build on one another"
            self.error(quantity.at(field), f"{cause}. Break the chain.")
            return True
        if key not in self.varies:
            self.path.append(key)
            if formula := getattr(quantity, field, None):
                self.varies[key] = self.formula(formula, key[0], quantity.at(field), _kind_of(quantity))
            else:
                self.varies[key] = isinstance(quantity, Monitored) and not quantity.whole_period
            self.path.pop()
        return self.varies[key]

    def formula(self, node: Node, table: str | None, place: Place, wanted: Kind) -> bool:
        """Check one formula, and say whether it varies."""
        visit = _Visit(self, table, place)
        visit.expect(node, wanted)
        return visit.varies

    def tests(self) -> None:
        tables = self.definition.tables
        for table, spec in tables.items():
            for check in spec.checks.values():
                for key, node in (("test", check.test), ("when", check.when)):
                    if node:
                        self.formula(node, table, check.at(key), "yes or no")
        for condition in (each for item in self.definition.criteria.values() for each in item.conditions):
            if condition.table not in tables:
                self.error(condition.at("table"), f"There is no such table. {suggest(condition.table, tables)}")
            elif self.formula(condition.test, condition.table, condition.at("test"), "yes or no"):
                self.error(condition.at("test"), "A condition may use only values that are fixed in advance.")
        planned = self.definition.periodical_checks
        if planned and (planned.table not in tables or planned.per_year not in tables[planned.table].inputs):
            self.error(planned.at(), "`periodical_checks` must name a table and one of its inputs.")

    def results(self) -> None:
        totals = self.definition.totals
        for name in ("RE", "PE"):
            if not self.varies[None, name] and not _is_zero(totals[name].formula, self.definition):
                cause = f"{name} is added up over the parts of a period, but would be the same in each"
                self.error(totals[name].at("formula"), f"{cause}. Base it on a reading or on `{DAYS}`.")
        nodes = list(walk(totals["ER"].formula))
        used = {node.name for node in nodes if isinstance(node, Name)}
        tabled = tables_in(totals["ER"].formula) or any(isinstance(node, Lookup) for node in nodes)
        if tabled or not used <= {"RE", "PE", *self.definition.constants}:
            self.error(totals["ER"].at("formula"), "ER may use only RE, PE and constants.")


def _is_zero(node: Node, definition: Definition) -> bool:
    if isinstance(node, Name) and node.name in definition.constants:
        return not definition.constants[node.name].value
    return isinstance(node, Literal) and not node.value


def _kind_of(quantity: Quantity) -> Kind:
    if not isinstance(quantity, Input) or quantity.is_number:
        return "a number"
    return "yes or no" if quantity.type == "yes/no" else "text"


class _Visit:
    """One pass through one formula. A kind of None means that a mistake has been reported."""

    def __init__(self, linter: _Linter, table: str | None, place: Place) -> None:
        self.linter, self.definition, self.table, self.place = linter, linter.definition, table, place
        self.varies = False
        self.over: str | None = None

    def fail(self, message: str) -> None:
        self.linter.error(self.place, message)

    def expect(self, node: Node, wanted: Kind | None) -> None:
        if (kind := self.kind(node)) and wanted and kind != wanted:
            subject = node.name if isinstance(node, Name) else "Part of this formula"
            self.fail(f"{subject} gives {kind} where {wanted} is needed. Correct the formula.")

    def kind(self, node: Node) -> Kind | None:
        match node:
            case Literal(value):
                return "text" if isinstance(value, str) else "a number"
            case Name():
                return self.name(node)
            case Lookup(table, key, test):
                if table not in self.definition.lookups:
                    self.fail(f"{table} is not under `lookups`. {suggest(table, self.definition.lookups)}")
                self.kind(key)
                return "yes or no" if test else "a number"
            case Operation() if is_aggregate(node):
                return self.aggregate(node)
            case Operation():
                return self.operation(node)
        return None

    def name(self, node: Name) -> Kind | None:
        if node.table and node.table != self.over:
            self.fail(f"{node.table}.{node.name} has a value for each row. Put it inside sum(), min() or mean().")
            return None
        if node.name == DAYS:
            self.varies = True
            return "a number"
        table = node.table or self.table
        if (found := resolve(self.definition, table, node.name)) is None:
            names = [n for _, n, _ in self.linter.quantities() if resolve(self.definition, table, n)]
            self.fail(f"{node.name} is not defined here. {suggest(node.name, names)}")
            return None
        self.varies |= self.linter.follow((found[0], node.name), found[1])
        return _kind_of(found[1])

    def aggregate(self, node: Operation) -> Kind | None:
        tables = sorted(tables_in(node))
        if len(tables) != 1 or self.over:
            self.fail(f"{node.operator}() of one value must run over one table, as in {node.operator}(table.name).")
            return None
        if tables[0] not in self.definition.tables:
            self.fail(f"There is no table {tables[0]}. {suggest(tables[0], self.definition.tables)}")
            return None
        self.over = tables[0]
        self.varies |= self.definition.tables[self.over].dated
        kind: Kind = "yes or no" if node.operator in ("all", "any") else "a number"
        self.expect(node.operands[0], None if node.operator == "count" else kind)
        self.over = None
        return kind

    def operation(self, node: Operation) -> Kind | None:
        operator, (first, *rest) = node.operator, node.operands
        if operator == "given":
            self.kind(first)
            return "yes or no"
        if operator == "if":
            self.expect(first, "yes or no")
            self.expect(rest[1], kind := self.kind(rest[0]))
            return kind
        if operator in ("==", "!=", "in"):
            kind = self.kind(first)
            for other in rest:
                self.expect(other, kind)
                self.choice(first, other)
            return "yes or no"
        logical = operator in ("and", "or", "not", "all", "any")
        for operand in node.operands:
            self.expect(operand, "yes or no" if logical else "a number")
        return "yes or no" if logical or operator in COMPARISONS else "a number"

    def choice(self, subject: Node, other: Node) -> None:
        """A misspelt choice would never be equal, and nothing else would show it."""
        if isinstance(subject, Name) and isinstance(other, Literal) and isinstance(other.value, str):
            found = resolve(self.definition, subject.table or self.table, subject.name)
            spec = found[1] if found else None
            if isinstance(spec, Input) and spec.type == "choice" and other.value not in spec.choices:
                self.fail(f"{subject.name} is never {quote(other.value)}. {suggest(other.value, spec.choices)}")


def lint(definition: Definition, findings: Findings) -> frozenset[Key]:
    """Report the mistakes, and return what varies between the parts of a period."""
    linter, before = _Linter(definition, findings), findings.errors
    linter.structure()
    if all(spec.parent in (None, *list(definition.tables)[:at]) for at, spec in enumerate(definition.tables.values())):
        for table, name, quantity in linter.quantities():
            linter.quantity(table, name, quantity)
        for name, lookup in definition.lookups.items():
            if lookup.unit is None:
                linter.error(lookup.at(), f'{name} has no unit. Add one, or `unit: "-"` for a plain number.')
        linter.tests()
    if findings.errors == before:
        linter.results()
    return frozenset(key for key, varies in linter.varies.items() if varies)
