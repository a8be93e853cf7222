"""Writes a new project, or a project's next period, from the methodology file."""

import csv
import io
import json
import re
import textwrap
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from jcm_report.content.folder import methodologies_of
from jcm_report.engine.examples import example_equipment
from jcm_report.engine.metering.coverage import months, overlap
from jcm_report.engine.plan import YEAR_DAYS, monitored_points
from jcm_report.engine.steps.step import Span
from jcm_report.findings import NOWHERE, Findings, Refusal
from jcm_report.history.reports import open_project
from jcm_report.inputs.equipment import Equipment, Row, columns_of
from jcm_report.inputs.period import span_of
from jcm_report.inputs.project import content_of
from jcm_report.inputs.site import Site
from jcm_report.inputs.table_rows import FilledCell
from jcm_report.inputs.values import read_amount
from jcm_report.methodology.library import library_of
from jcm_report.methodology.model import Example, Input, Methodology
from jcm_report.parsing.dates import DAY, day_of, next_month
from jcm_report.parsing.folder import absolute
from jcm_report.parsing.numbers import fixed, plain
from jcm_report.render.overview import as_text
from jcm_report.render.theme import Theme
from jcm_report.system.files import write_all, writing

SAMPLE = "Sample value, replace it"


def _csv(rows: Iterable[Sequence[object]]) -> bytes:
    """With a byte-order mark, by which Excel knows it for UTF-8."""
    table = io.StringIO()
    csv.writer(table).writerows([_guarded(cell) for cell in row] for row in rows)
    return table.getvalue().encode("utf-8-sig")


def _guarded(cell: object) -> object:
    """Excel must neither run an id nor turn 007 into 7. The reader takes this guard off again."""
    risky = isinstance(cell, str) and (
        as_text(cell) != cell or (cell.startswith("0") and cell.isdigit() and cell != "0")
    )
    return '="' + str(cell).replace('"', '""') + '"' if risky else cell


def _sample(row: Row, column: str) -> object:
    if given := row.inputs.get(column):
        if isinstance(given.value, bool):
            return "yes" if given.value else "no"
        return plain(given.converted) if isinstance(given.value, Decimal) else given.value
    parent = row.parent.id if row.parent else ""
    return (
        {"id": row.id, "source": SAMPLE}.get(column, "")
        if column in ("id", "source", "name", "from", "until")
        else parent
    )


def _quoted(value: object) -> str:
    """For YAML, in quotes only where it needs them."""
    return str(value) if re.fullmatch(r"-?\w[\w .-]*", str(value)) else json.dumps(value, ensure_ascii=False)


def _header(name: str, spec: Input | None) -> str:
    return f"{name} [{spec.unit}]" if spec and spec.shown_unit else name


def _table(equipment: Equipment, table: str) -> bytes:
    inputs, columns = (equipment.methodology.tables[table].inputs, list(columns_of(equipment.methodology, table)))
    rows = [
        ["" if c in inputs and c not in row.inputs else _sample(row, c) for c in columns]
        for row in equipment.rows[table]
    ]
    return _csv([[_header(column, inputs.get(column)) for column in columns], *rows])


def _explained(spec: Input) -> str:
    kind = spec.shown_unit or ("yes or no" if spec.type == "yes/no" else ", ".join(spec.choices))
    return " ".join((f"{spec.about} ({kind})" if kind else spec.about).split())


def _readings(equipment: Equipment, span: Span, amounts: dict[tuple[Row, str], Decimal | None]) -> dict[str, bytes]:
    """A file for each parameter and unit. An amount is spread over the days; None leaves the cells blank."""
    whole_months = day_of(span[0]).day == day_of(span[1]).day == 1
    tables: dict[tuple[str, str], list[list[object]]] = {}
    for (row, name), amount in amounts.items():
        for start, end in (month for month in months(span) if overlap(month, row.service)):
            dates = [f"{day_of(start):%Y-%m}"] if whole_months else [str(day_of(start)), str(day_of(end - 1))]
            before, after = (
                fixed((amount or Decimal(0)) * (at - span[0]) / (span[1] - span[0]), 3) for at in (start, end)
            )
            value = "" if amount is None else after - before
            tables.setdefault((name, equipment.unit(row, name)), []).append([*dates, row.id, value])
    files: dict[str, bytes] = {}
    for (name, unit), rows in tables.items():
        file = f"readings/{name}.csv" if f"readings/{name}.csv" not in files else f"readings/{name}-{len(files)}.csv"
        files[file] = _csv([[*(["month"] if whole_months else ["start", "end"]), "id", f"{name} [{unit}]"], *rows])
    return files


def _period_name(first: date, last: date) -> str:
    return str(first.year) if (first, last) == (date(first.year, 1, 1), date(first.year, 12, 31)) else f"{first:%Y-%m}"


def _period(
    theme: Theme, equipment: Equipment, first: date, last: date, amounts: dict[tuple[Row, str], Decimal | None]
) -> dict[str, bytes]:
    row, parameter = next(iter(amounts), (None, ""))
    point = {"id": row.id if row else "", "parameter": parameter, "unit": row and equipment.unit(row, parameter)}
    settings = theme.render("new/period.yaml.txt", start=first, end=last, **point)
    return {"period.yaml": f"{settings}\n".encode(), **_readings(equipment, span_of(first, last), amounts)}


def _write(folder: Path, files: dict[str, bytes]) -> Path:
    with writing(folder):
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise Refusal("exists", NOWHERE, f"{folder} exists already, and is never written over. Name a new folder.")
        write_all(folder, files)
    return folder


def _choose(name: str, folder: Path, findings: Findings) -> Methodology | None:
    """The latest version, unless the name carries one, as TH_AM002-01.0 does."""
    library = library_of(content_of(absolute(folder)))
    known = sorted(methodologies_of(library), key=lambda each: each.name, reverse=True)
    if found := next(
        (each for each in known if name.upper() in (each.name.upper(), each.definition.code.upper())), None
    ):
        return found
    findings.extend([*library.findings, *library.find(name, None, NOWHERE, NOWHERE).findings])
    return None


def _example_amounts(equipment: Equipment, example: Example) -> dict[tuple[Row, str], Decimal]:
    points = [
        (equipment.point(id, name, example.at("readings")), text)
        for name, ids in example.readings.items()
        for id, text in ids.items()
    ]
    return {
        point: read_amount(
            FilledCell(point[1], text, example.at("readings")), equipment.unit(*point), point[1]
        ).converted
        for point, text in points
    }


def new_project(name: str, folder: Path, findings: Findings) -> Path | None:
    if (methodology := _choose(name, folder, findings)) is None:
        return None
    example, theme = next(iter(methodology.definition.examples.values())), Theme(Site(), findings)
    equipment = example_equipment(methodology, example, findings)
    amounts, span = _example_amounts(equipment, example), span_of(example.start, example.end)
    if findings.errors:
        return None
    estimates: dict[str, list[str]] = {}
    for (row, parameter), amount in amounts.items():
        yearly = fixed(amount * YEAR_DAYS * DAY / (span[1] - span[0]), 3)
        estimates.setdefault(parameter, []).append(
            f"{_quoted(row.id)}: {plain(yearly)} {equipment.unit(row, parameter)}"
        )
    listed = next(iter(methodology.tables))  # the first table is short, and reads better with a comment on each key
    text = theme.render(
        "new/project.yaml.txt",
        definition=methodology.definition,
        equipment=equipment,
        listed=listed,
        estimates=estimates,
        sample=_sample,
        sample_text=SAMPLE,
        explained=_explained,
        quoted=_quoted,
        wrap=textwrap.wrap,
    )
    files = {f"{table}.csv": _table(equipment, table) for table in methodology.tables if table != listed}
    metered = [point for point in amounts if methodology.monitored[point[1]][1].option == "C"]
    calibrations = [
        [row.id, parameter, f"sample-meter-{at}", example.start, example.end, 1, 0, ""]
        for at, (row, parameter) in enumerate(metered, 1)
    ]
    headers = ["id", "parameter", "meter", "date", "valid_until", "permissible_error [%]", "error [%]", "certificate"]
    files |= {"project.yaml": f"{text}\n".encode(), "calibrations.csv": _csv([headers, *calibrations])}
    directory = f"periods/{_period_name(example.start, example.end)}"
    period = _period(theme, equipment, example.start, example.end, dict(amounts))
    return _write(folder, files | {f"{directory}/{file}": data for file, data in period.items()})


def new_period(folder: Path, name: str | None, findings: Findings) -> Path | None:
    """It starts where the last one ends, and lasts a year unless that was a month, a quarter or a half.

    A first one is this calendar year.
    """
    reports = open_project(folder)
    plan, found = reports.plan
    findings.extend(finding for finding in found if finding.severity == "error")
    if plan is None:
        return None
    project, first, length = plan.project, date(date.today().year, 1, 1), 12
    if unread := [each for each, settings in project.periods.items() if settings is None]:
        findings.extend(finding for finding in reports.report(unread[0])[1] if finding.severity == "error")
        return None
    if latest := max(filter(None, project.periods.values()), key=lambda each: each.end, default=None):
        first, length = latest.end + timedelta(1), max(1, round((latest.end - latest.start).days / 30.4))
        length = length if length in (1, 3, 6) else 12
    last = min(next_month(first, length) + timedelta(first.day - 1), next_month(first, length + 1)) - timedelta(1)
    points = monitored_points(project, span_of(first, last))
    files = _period(Theme(Site(), findings), project.equipment, first, last, dict.fromkeys(points))
    return _write(folder / "periods" / (name or _period_name(first, last)), files)
