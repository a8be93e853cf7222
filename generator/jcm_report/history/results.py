"""results.json, which `calc --json` prints too."""

from jcm_report.history.calculated import figures_json, identity_json, steps_json
from jcm_report.history.json_text import Json
from jcm_report.history.report import Report
from jcm_report.product import FORMAT


def _record_json(report: Report) -> Json | None:
    record = report.record
    if record is None:
        return None
    return {"revision": record.number, "state": record.state, "claimable": record.tonnes.total_claimable}


def results_of(report: Report) -> Json:
    return {
        "format": FORMAT,
        **identity_json(report.result),
        "state": report.state,
        "revision": report.revision_number,
        "record": _record_json(report),
        "inputs_digest": report.inputs_digest,
        **figures_json(report.result),
        "findings": [finding.as_json() for finding in report.findings],
        **steps_json(report.result),
    }
