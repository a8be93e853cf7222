"""Deals out the rows of a table that several of a project's methodologies have, such as factories or compressors."""

import re
from collections.abc import Callable
from dataclasses import replace

from jcm_report.findings import Findings, Refusal
from jcm_report.inputs.equipment import Equipment, columns_of
from jcm_report.inputs.table_rows import ColumnKind, Columns, TableRow
from jcm_report.methodology.loaded import Methodology
from jcm_report.parsing.text import fold, fold_key, quote, suggest

OWNER_COLUMN = "methodology"


class SharedTables:
    """Each table is read once, with the columns of all the methodologies that have it."""

    def __init__(self, methodologies: list[Methodology], read_rows: Callable[[str, Columns], list[TableRow]]) -> None:
        self._methodologies = methodologies
        self._read_rows = read_rows
        self._rows: dict[str, list[TableRow]] = {}
        self._named_parents: dict[tuple[Methodology, str], set[str]] = {}

    def _having(self, table: str) -> list[Methodology]:
        return [methodology for methodology in self._methodologies if table in methodology.tables]

    def _all_rows(self, table: str) -> list[TableRow]:
        if table not in self._rows:
            columns: dict[str, ColumnKind] = {}
            for methodology in self._having(table):
                columns |= columns_of(methodology, table)
            if len(self._having(table)) > 1:
                columns[OWNER_COLUMN] = "text"
            self._rows[table] = self._read_rows(table, columns)
        return self._rows[table]

    def _parents_named(self, methodology: Methodology, table: str) -> set[str]:
        """The ids that this methodology's rows give as their parent. "" stands for a row that gives none."""
        if (methodology, table) not in self._named_parents:
            column = methodology.tables[table].row
            named: set[str] = set()
            for child, definition in methodology.tables.items():
                if definition.parent == table:
                    with Findings().catching():  # told when that table's turn comes
                        named.update(fold(row.text(column)) for row in self._own_rows(methodology, child))
            self._named_parents[methodology, table] = named
        return self._named_parents[methodology, table]

    def _stated_owners(self, row: TableRow, candidates: list[Methodology]) -> list[Methodology]:
        by_code = {fold_key(methodology.definition.code): methodology for methodology in candidates}
        owners = []
        for code in re.findall(r"[\w.-]+", row.text(OWNER_COLUMN)):
            if fold_key(code) not in by_code:
                suggestion = suggest(code, (methodology.definition.code for methodology in candidates))
                message = f"No methodology {quote(code)} of this project has this table. {suggestion}"
                raise Refusal("unknown-methodology", row.at(OWNER_COLUMN), message)
            owners.append(by_code[fold_key(code)])
        return owners

    def _fills_a_column_of_its_own(self, methodology: Methodology, table: str, row: TableRow) -> bool:
        others = [other.tables[table].inputs for other in self._having(table) if other is not methodology]
        filled = [name for name in methodology.tables[table].inputs if name in row.cells]
        return any(all(name not in inputs for inputs in others) for name in filled)

    def _shows_as_its_own(self, methodology: Methodology, table: str, row: TableRow) -> bool:
        """A factory is a methodology's only if it has equipment there, whatever else is said of the factory."""
        if not self._parents_named(methodology, table).isdisjoint(("", fold(row.text("id")))):
            return True
        is_top_table = methodology.tables[table].parent is None
        return not is_top_table and self._fills_a_column_of_its_own(methodology, table, row)

    def _owners(self, table: str, row: TableRow) -> list[Methodology]:
        """Those that the row names, or else those that it shows itself to be for, or else all."""
        candidates = self._having(table)
        if stated := self._stated_owners(row, candidates):
            return stated
        return [each for each in candidates if self._shows_as_its_own(each, table, row)] or candidates

    def _own_rows(self, methodology: Methodology, table: str) -> list[TableRow]:
        rows = self._all_rows(table)
        if len(self._having(table)) == 1:
            return rows
        return [row for row in rows if methodology in self._owners(table, row)]

    def rows_for(self, methodology: Methodology, table: str, columns: Columns) -> list[TableRow]:
        rows = self._all_rows(table)
        if len(self._having(table)) == 1:
            return rows
        own = self._own_rows(methodology, table)
        code = methodology.definition.code
        if not own:
            cure = f"Add one, or write {code} in a column called {OWNER_COLUMN} of those that are."
            raise Refusal("missing-input", rows[0].place, f"No row of {table} is for {code}. {cure}")
        return [replace(row, cells={name: row.cells[name] for name in row.cells if name in columns}) for row in own]


def refuse_ambiguous_ids(one: Equipment, other: Equipment, findings: Findings) -> None:
    """The id says whose a reading is. Only what the two have in common, as a factory's fuel, may count for both."""
    for parameter in one.methodology.monitored:
        if not other.monitors(parameter):
            continue
        table = one.table_of(parameter)
        if table in other.rows and one.definition_of(parameter).whole_period:
            continue
        for row in one.rows[table]:
            if other.has_point(row.id, parameter):
                codes = f"{one.methodology.definition.code} and {other.methodology.definition.code}"
                cause = f"{parameter} of {quote(row.id)} is monitored under both {codes}, so it would count twice"
                cure = f"Give each unit an id of its own, or name the row's methodology in a column `{OWNER_COLUMN}`."
                findings.error("repeated", row.place, f"{cause}. {cure}")
