"""The error for a readings file that is not understood: it shows the columns, and points to `add`."""

from jcm_report.findings import Refusal
from jcm_report.inputs.readings.stamped.points import KnownPoints
from jcm_report.parsing.tables.table import Table
from jcm_report.parsing.text import quote, some

_HEADERS_NAMED = 30


def not_understood(table: Table, points: KnownPoints, cause: str) -> Refusal:
    if not points.parameters():
        return Refusal(
            "columns-not-understood", table.header_place, "The methodology monitors nothing. Remove this file."
        )
    parameter = points.parameters()[0]
    plain = f"month,id,{parameter} [{points.usual_unit(parameter)}]"
    period = table.file.rpartition("/readings/")[0]
    command = f'jcm-report add "{period}" "{table.file}"'
    cure = f"Head a table of your own like {plain}. For an export, run this in the project's folder: {command}"
    columns = some((quote(header) for header in table.headers if header), _HEADERS_NAMED)
    return Refusal("columns-not-understood", table.header_place, f"{cause} Its columns are {columns}. {cure}")
