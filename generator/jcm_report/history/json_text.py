"""How the product writes JSON. It needs no calculation, so that the command line can start without one."""

import json
from collections.abc import Iterable
from typing import Any

from jcm_report.findings import Finding
from jcm_report.product import FORMAT

Json = dict[str, Any]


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
