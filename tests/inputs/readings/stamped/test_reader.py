"""A table is read into stamped values with no project at all."""

from datetime import date

from jcm_report.findings import Findings
from jcm_report.inputs.readings.stamped.description import Export
from jcm_report.inputs.readings.stamped.detection import find_layout
from jcm_report.inputs.readings.stamped.headers import Headers
from jcm_report.inputs.readings.stamped.reader import StampedTable
from jcm_report.parsing.dates import day_of
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.tables.table import read_table


class TwoPumps:
    """As much of `KnownPoints` as a sound file needs."""

    def parameters(self):
        return ["flow"]

    def known_id(self, parameter, text):
        return text.upper() if text.upper() in ("P1", "P2") else None

    def require_id(self, parameter, text, place):
        return self.known_id(parameter, text)


def test_values_are_labelled_by_plain_text(tmp_path):
    (tmp_path / "pumps.csv").write_text("month,id,flow [m3]\n2024-01,p1,5.5\n2024-01,P2,7\n2024-02,P1,6\n")
    points = TwoPumps()
    export = Export.model_construct(file="pumps.csv")
    headers = Headers(points, export)
    findings = Findings()
    table = read_table(Folder(tmp_path), "pumps.csv", settings=export, known=headers.is_known, findings=findings)
    layout = find_layout(table, headers, findings)
    (column,) = layout.values

    first, second = StampedTable(table, layout, export=export, points=points).values_in(column)

    assert list(findings) == []
    assert [first.id, second.id] == ["P1", "P2"]
    assert first.parameter == "flow"
    assert first.unit == "m3"
    assert first.line.tolist() == [2, 4]
    assert first.scale == 1
    assert first.value.tolist() == [55, 60]
    assert [day_of(end) for end in first.end.tolist()] == [date(2024, 2, 1), date(2024, 3, 1)]
