"""Fills the template of a new project.yaml."""

import json
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from textwrap import wrap

from jcm_report.authoring.new.samples import SAMPLE_DECIMALS, SAMPLE_TEXT, as_typed
from jcm_report.engine.plan import YEAR_DAYS
from jcm_report.engine.steps.step import Span
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Point, Row
from jcm_report.methodology.model import Input, TableDefinition
from jcm_report.parsing.dates import DAY
from jcm_report.parsing.numbers import fixed, plain
from jcm_report.render.theme import Theme

_NEEDS_NO_QUOTES = re.compile(r"-?\w[\w .-]*")
_COMMENT_WIDTH = 100  # characters


@dataclass(frozen=True, kw_only=True)
class _YamlInput:
    name: str
    value: str | None  # as YAML; None where the sample leaves it out
    explanation: str


@dataclass(frozen=True, kw_only=True)
class _YamlRow:
    opening: str  # its first key, with the value
    inputs: list[_YamlInput]


@dataclass(frozen=True, kw_only=True)
class _YamlTable:
    name: str
    title: str
    rows: list[_YamlRow]


@dataclass(frozen=True, kw_only=True)
class _CsvTableNote:
    """A CSV file has no place for comments, so project.yaml explains its columns."""

    name: str
    noun: str
    explanations: dict[str, str]  # by column


def project_yaml(
    theme: Theme, equipment: Equipment, *, yaml_table: str, amounts: Mapping[Point, Decimal], span: Span
) -> bytes:
    """`yaml_table` is written out in the file. `amounts` are those of `span`, and give the plan its estimates."""
    definition = equipment.methodology.definition
    text = theme.render(
        "new/project.yaml.txt",
        definition=definition,
        yaml_table=_yaml_table(equipment, yaml_table),
        csv_tables=[_csv_table_note(name, table) for name, table in definition.tables.items() if name != yaml_table],
        estimates=_yearly_estimates(equipment, amounts, span),
        criteria={number: wrap(criterion.about, _COMMENT_WIDTH) for number, criterion in definition.criteria.items()},
    )
    return f"{text}\n".encode()


def _yaml_table(equipment: Equipment, name: str) -> _YamlTable:
    table = equipment.methodology.tables[name]
    rows: list[_YamlRow] = []
    for row in equipment.rows[name]:
        inputs = [_yaml_input(row, input_name, spec) for input_name, spec in table.inputs.items()]
        if rows:  # only the first row mentions what it leaves out
            inputs = [given for given in inputs if given.value is not None]
        opening = f"id: {_quoted(row.id)}" if table.ids else f"name: {_quoted(SAMPLE_TEXT)}"
        rows.append(_YamlRow(opening=opening, inputs=inputs))
    return _YamlTable(name=name, title=table.title, rows=rows)


def _yaml_input(row: Row, name: str, spec: Input) -> _YamlInput:
    if name not in row.inputs:
        value = None
    elif spec.needs_source:
        value = f'{{value: {as_typed(row.inputs[name])}, source: "{SAMPLE_TEXT}"}}'
    else:
        value = _quoted(as_typed(row.inputs[name]))
    return _YamlInput(name=name, value=value, explanation=_explanation(spec))


def _csv_table_note(name: str, table: TableDefinition) -> _CsvTableNote:
    explanations = {column: _explanation(spec) for column, spec in table.inputs.items()}
    return _CsvTableNote(name=name, noun=table.noun, explanations=explanations)


def _explanation(spec: Input) -> str:
    """On one line, with the unit or the values that are allowed."""
    if spec.shown_unit:
        hint = spec.shown_unit
    elif spec.type == "yes/no":
        hint = "yes or no"
    else:
        hint = ", ".join(spec.choices)
    text = f"{spec.about} ({hint})" if hint else spec.about
    return " ".join(text.split())


def _yearly_estimates(equipment: Equipment, amounts: Mapping[Point, Decimal], span: Span) -> dict[str, str]:
    """For each parameter, a YAML mapping from ids to amounts."""
    start, end = span
    entries: dict[str, list[str]] = defaultdict(list)
    for (row, parameter), amount in amounts.items():
        yearly = fixed(amount * YEAR_DAYS * DAY / (end - start), SAMPLE_DECIMALS)
        entries[parameter].append(f"{_quoted(row.id)}: {plain(yearly)} {equipment.unit(row, parameter)}")
    return {parameter: "{" + ", ".join(pairs) + "}" for parameter, pairs in entries.items()}


def _quoted(text: str) -> str:
    """For YAML, in quotes only where it needs them."""
    return text if _NEEDS_NO_QUOTES.fullmatch(text) else json.dumps(text, ensure_ascii=False)
