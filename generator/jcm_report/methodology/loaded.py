"""A methodology as it is used: its definition with its files, and how a name in a formula is resolved."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from jcm_report.methodology.model import Definition, Monitored, Quantity, TableDefinition


class QuantityKey(NamedTuple):
    table: str | None  # None for constants and totals
    name: str


class OwnedQuantity(NamedTuple):
    table: str | None  # None for constants and totals
    quantity: Quantity


class MonitoredParameter(NamedTuple):
    table: str
    quantity: Monitored


@dataclass(frozen=True, eq=False, kw_only=True)
class Methodology:
    """A definition that has passed its checks."""

    definition: Definition
    varying: frozenset[QuantityKey]  # what differs between the parts of a period
    depth: int  # of its longest chain of operations and rules
    files: dict[str, bytes]  # by name: its own file and those that it includes
    own: tuple[str, ...]  # those of them that are the user's, not bundled

    @property
    def name(self) -> str:
        return f"{self.definition.code}-{self.definition.version}"

    @property
    def tables(self) -> dict[str, TableDefinition]:
        return self.definition.tables

    @cached_property
    def monitored(self) -> dict[str, MonitoredParameter]:
        """Each monitored parameter with its table, those of the equipment first."""

        def depth(table: str) -> int:
            return len(list(lineage(self.definition, table)))

        parameters = {}
        for table in sorted(self.tables, key=depth, reverse=True):
            for name, quantity in self.tables[table].monitored.items():
                parameters[name] = MonitoredParameter(table, quantity)
        return parameters

    @cached_property
    def unit_table(self) -> str | None:
        """The table whose rows each have their own RE and PE, and so a portion of the result."""
        for parameter in self.monitored.values():
            rules = self.tables[parameter.table].rules
            if "RE" in rules and "PE" in rules:
                return parameter.table
        return None


def lineage(definition: Definition, table: str | None) -> Iterator[str]:
    """A table, then its parent, and so on."""
    while table is not None:
        yield table
        table = definition.tables[table].parent


def all_quantities(definition: Definition) -> dict[QuantityKey, Quantity]:
    """Those of each table, then the constants and the totals."""
    quantities = {}
    for table_name, table in definition.tables.items():
        for name, quantity in table.quantities.items():
            quantities[QuantityKey(table_name, name)] = quantity
    outside_tables: dict[str, Quantity] = {**definition.constants, **definition.totals}
    for name, quantity in outside_tables.items():
        quantities[QuantityKey(table=None, name=name)] = quantity
    return quantities


def resolve(definition: Definition, table: str | None, name: str) -> OwnedQuantity | None:
    """What a plain name means in a table: its own, else an ancestor's, else a constant or a total."""
    for owner in lineage(definition, table):
        quantities = definition.tables[owner].quantities
        if name in quantities:
            return OwnedQuantity(owner, quantities[name])
    outside_tables: Quantity | None = definition.constants.get(name) or definition.totals.get(name)
    if outside_tables is None:
        return None
    return OwnedQuantity(table=None, quantity=outside_tables)
