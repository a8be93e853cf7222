"""results.json, which `calc --json` prints too."""

import json
from collections.abc import Iterable
from typing import Any

from jcm_report.findings import Finding
from jcm_report.history.calculated import Json, figures_json, identity_json, steps_json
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


def findings_only(findings: Iterable[Finding]) -> Json:
    return {"format": FORMAT, "findings": [finding.as_json() for finding in findings]}


def dump(document: Json) -> str:
    """One key to a line, and one item of each list, so that it reads and compares well."""
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def block(value: Any) -> str:
        if not isinstance(value, list) or not value:
            return encode(value)
        items = ",\n  ".join(encode(item) for item in value)
        return f"[\n  {items}\n ]"

    lines = ",\n".join(f" {encode(key)}: {block(value)}" for key, value in document.items())
    return f"{{\n{lines}\n}}\n"
