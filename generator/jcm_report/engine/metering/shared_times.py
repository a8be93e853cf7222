"""When a unit is metered by a shared meter, and when by its own. It may be one after the other, but never both."""

from itertools import combinations

from jcm_report.engine.metering.coverage import apart_from, joined, overlap, overlaps, times_read
from jcm_report.engine.metering.readings import MeterReadings
from jcm_report.engine.steps.step import Span
from jcm_report.findings import Findings
from jcm_report.inputs.equipment import Equipment
from jcm_report.inputs.rows import Point, Row, SharedMeter
from jcm_report.parsing.dates import show_span


class SharedTimes:
    def __init__(self, equipment: Equipment, span: Span, readings: dict[Point, list[MeterReadings]]) -> None:
        self._equipment = equipment
        self._span = span
        self._readings = readings
        self._read: dict[Point, list[Span]] = {}
        # For each shared meter and each unit that one feeds: the time that it should have readings for.
        self.in_use: dict[Point, list[Span]] = {}
        for meter in equipment.shared_meters:
            self.in_use[Point(meter, meter.parameter)] = self._of_meter(meter)
        for point in self._fed_points():
            self.in_use[point] = self._of_unit(point)

    def _fed_points(self) -> list[Point]:
        points = (Point(unit, meter.parameter) for meter in self._equipment.shared_meters for unit in meter.feeds)
        return list(dict.fromkeys(points))

    def _times_read(self, point: Point) -> list[Span]:
        if point not in self._read:
            meters = self._readings.get(point, [])
            self._read[point] = joined([span for each in meters for span in times_read(each.series, self._span)])
        return self._read[point]

    def _sources(self, point: Point) -> list[Point]:
        """The unit itself, and each shared meter that feeds it."""
        return [point, *(Point(meter, point.parameter) for meter in self._equipment.meters_feeding(point))]

    def _of_meter(self, meter: SharedMeter) -> list[Span]:
        """While it has readings, and while a unit is in service before or after any other readings of that unit."""
        point = Point(meter, meter.parameter)
        read = self._times_read(point)
        on_duty = overlaps([self._span], [meter.service])
        times = []
        for unit in meter.feeds:
            others = [self._times_read(each) for each in self._sources(Point(unit, meter.parameter)) if each != point]
            otherwise = [(spans[0][0], spans[-1][1]) for spans in others if spans]
            if otherwise and not read:
                continue  # its gaps are those of the meters that it has
            for served in overlaps(on_duty, [unit.service]):
                times += apart_from(served, otherwise)
        served_any = joined([unit.service for unit in meter.feeds])
        return joined([*times, *overlaps(read, served_any)])

    def _of_unit(self, point: Point) -> list[Span]:
        served = overlap(self._span, point.row.service)
        if served is None:
            return []
        _, *meters = self._sources(point)
        shared = [span for meter in meters for span in self.in_use[meter]]
        return joined([*apart_from(served, shared), *self._times_read(point)])

    def is_metered(self, point: Point, span: Span) -> bool:
        return any(overlap(span, used) for used in self.in_use[point])

    def check_metered_once(self, findings: Findings) -> None:
        for point in self._fed_points():
            sources = [source for source in self._sources(point) if self._readings.get(source)]
            for one, other in combinations(sources, 2):
                twice = overlaps(overlaps(self._times_read(one), [point.row.service]), self._times_read(other))
                if twice:
                    self._refuse(point.row, one, other, twice[0], findings)

    def _refuse(self, unit: Row, one: Point, other: Point, twice: Span, findings: Findings) -> None:
        start, _ = twice
        readings = self._readings[one][0]
        first = "has readings of its own" if one.row is unit else f"is fed by {one.row.id}"
        cause = f"For {show_span(*twice)}, {unit.id} {first}, and is also fed by {other.row.id}, which has readings too"
        cure = f"Remove one of them, or take {unit.id} out of `feeds`."
        message = f"{cause}. Its {one.parameter} would count twice. {cure}"
        findings.error("metered-twice", readings.series.place(readings.index_at(start)), message)
