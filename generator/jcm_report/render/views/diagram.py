"""The diagram of the monitoring points: each site with its supply, and the meters and units that hang from it."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from jcm_report.engine.metering.points import MonitoringPoint
from jcm_report.inputs.rows import Point, Row, SharedMeter
from jcm_report.render.sheets import MonitoringTables
from jcm_report.render.typeset import step_text
from jcm_report.render.wording import Wording

_MOST_DRAWN_APART = 8  # more units than this, metered alike at one site, are drawn as one stack


@dataclass(frozen=True)
class PointMark:
    """A line of Table 1, where it is measured."""

    number: int
    symbol: str
    meters: tuple[str, ...] = ()  # their names, where those are known


@dataclass(frozen=True, kw_only=True)
class Branch:
    """A line from a site, through monitoring points, to what they measure."""

    marks: list[PointMark]
    title: str  # of its rows' table
    noun: str
    rows: list[Row]
    shared_meter: Row | None = None  # without one, each row has its own meters


class SiteChoice(NamedTuple):
    about: str
    values: list[str]  # more than one where a change falls in the period


@dataclass(frozen=True, kw_only=True)
class SiteDiagram:
    """A row that has no parent, such as a factory, and all that is monitored there."""

    row: Row
    noun: str
    choices: list[SiteChoice]  # such as where its electricity comes from
    marks: list[PointMark]  # of what is measured for the site as a whole
    branches: list[Branch]

    @property
    def fits_one_page(self) -> bool:
        return len(self.branches) <= _MOST_DRAWN_APART


@dataclass(frozen=True, kw_only=True)
class DiagramView:
    wording: Wording
    sheets: MonitoringTables
    points: list[MonitoringPoint] = field(default_factory=list)  # a plan has none

    @cached_property
    def sites(self) -> list[SiteDiagram]:
        marks_by_site = defaultdict[Row, dict[Row, list[PointMark]]](dict)
        for row, marks in self._marks_by_row().items():
            unit = row.feeds[0] if isinstance(row, SharedMeter) else row
            *_, site = unit.lineage()
            marks_by_site[site][row] = marks
        return [self._site(site, marks_by_row) for site, marks_by_row in marks_by_site.items()]

    def _marks_by_row(self) -> dict[Row, list[PointMark]]:
        """A shared meter stands as a row of its own."""
        evaluator = self.sheets.calculation.evaluator
        marks = defaultdict[Row, list[PointMark]](list)
        for number, monitored in enumerate(self.sheets.monitored, start=1):
            line = monitored.line
            points = [Point(row, line.name) for row in evaluator.rows[line.table] if (row, line.name) in evaluator.made]
            for row in dict.fromkeys(row for point in points for row in self._metered_at(point)):
                marks[row].append(PointMark(number, line.symbol, self._meter_names.get(Point(row, line.name), ())))
        return marks

    def _metered_at(self, point: Point) -> list[Row]:
        """The unit itself, or the shared meters that feed it, or both where one gave way to the other."""
        start, end = self.sheets.calculation.evaluator.span
        feeding = self.sheets.project.equipment.meters_feeding(point)
        rows: list[Row] = [meter for meter in feeding if meter.serves(start, end)]
        if not rows or point in self._read_points:
            rows.append(point.row)
        return rows

    @cached_property
    def _read_points(self) -> set[Point]:
        return {Point(point.row, point.parameter) for point in self.points if point.meters}

    @cached_property
    def _meter_names(self) -> dict[Point, tuple[str, ...]]:
        """Those that were read in the period. On a plan, the one that was calibrated last."""
        names: dict[Point, tuple[str, ...]] = {}
        for point in self.points:
            names[Point(point.row, point.parameter)] = tuple(meter.name for meter in point.meters if meter.name)
        if not self.points:
            for calibration in sorted(self.sheets.project.calibrations, key=lambda each: each.day):
                if calibration.meter:
                    names[Point(calibration.row, calibration.parameter)] = (calibration.meter,)
        return names

    def _site(self, site: Row, marks_by_row: dict[Row, list[PointMark]]) -> SiteDiagram:
        alike = defaultdict[tuple[int, ...], list[Row]](list)
        branches = []
        for row, marks in marks_by_row.items():
            if isinstance(row, SharedMeter):
                units = [unit for unit in row.feeds if unit.serves(*self.sheets.calculation.evaluator.span)]
                branches.append(self._branch(marks, units or row.feeds, shared_meter=row))
            elif row is not site:
                alike[tuple(mark.number for mark in marks)].append(row)
        for rows in alike.values():
            if len(rows) > _MOST_DRAWN_APART:
                unnamed = [PointMark(mark.number, mark.symbol) for mark in marks_by_row[rows[0]]]
                branches.append(self._branch(unnamed, rows))
            else:
                branches += [self._branch(marks_by_row[row], [row]) for row in rows]
        return SiteDiagram(
            row=site,
            noun=self.sheets.project.methodology.tables[site.table].noun,
            choices=self._choices(site),
            marks=marks_by_row.get(site, []),
            branches=branches,
        )

    def _branch(self, marks: list[PointMark], rows: list[Row], shared_meter: Row | None = None) -> Branch:
        table = self.sheets.project.methodology.tables[rows[0].table]
        return Branch(marks=marks, title=table.title, noun=table.noun, rows=rows, shared_meter=shared_meter)

    def _choices(self, site: Row) -> list[SiteChoice]:
        """The inputs of type `choice` that the calculation reads."""
        choices = []
        for name, quantity in self.sheets.project.methodology.tables[site.table].inputs.items():
            steps = self.sheets.calculation.steps_of(site, name)
            if quantity.type == "choice" and steps:
                choices.append(SiteChoice(quantity.about, [step_text(step, self.wording.words) for step in steps]))
        return choices
