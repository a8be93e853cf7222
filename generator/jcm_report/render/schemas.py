"""JSON Schemas, which give editors completion for the YAML files and describe results.json."""

import json
from typing import Any

from pydantic import BaseModel

from jcm_report.inputs.equipment import columns_of
from jcm_report.inputs.meters import CALIBRATION_COLUMNS, CHECK_COLUMNS
from jcm_report.inputs.settings import PeriodSettings, ProjectSettings, SiteSettings
from jcm_report.inputs.verification import VerificationSettings
from jcm_report.methodology.model import Definition, Input, Methodology
from jcm_report.product import FORMAT

Schema = dict[str, Any]
_TEXT: Schema = {"type": "string"}
_WHOLE: Schema = {"type": "integer"}
_SCALAR: Schema = {"type": ["string", "number", "boolean", "null"]}
_STATUS: Schema = {"enum": ["met", "not met", "unknown"]}


def _object(required: Schema, optional: Schema | None = None) -> Schema:
    return {"type": "object", "properties": required | (optional or {}), "required": list(required)}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _or_null(kind: str, description: str) -> Schema:
    return {"type": [kind, "null"], "description": description}


def _input(spec: Input) -> Schema:
    sourced = _object({"value": _SCALAR}, {"unit": _TEXT, "source": _TEXT}) | {"additionalProperties": False}
    described = {"description": f"{spec.about} ({spec.unit})" if spec.shown_unit else spec.about}
    return described | {"anyOf": [{"enum": [*spec.choices, None]} if spec.type == "choice" else _SCALAR, sourced]}


def _of(model: type[BaseModel]) -> Schema:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **model.model_json_schema()}


def _project(methodologies: list[Methodology]) -> Schema:
    schema = _of(ProjectSettings)
    tables: dict[str, Schema] = {"calibrations": dict.fromkeys(CALIBRATION_COLUMNS, _SCALAR)}
    tables["periodical_checks"] = dict.fromkeys(CHECK_COLUMNS, _SCALAR)
    for methodology in methodologies:
        for name, table in methodology.tables.items():
            for column in columns_of(methodology, name):
                tables.setdefault(name, {})[column] = (
                    _input(table.inputs[column]) if column in table.inputs else _SCALAR
                )
    with_unit = {"patternProperties": {r"[\[(]": _SCALAR}, "additionalProperties": False}
    schema["properties"] |= {name: _list(_object({}, columns) | with_unit) for name, columns in tables.items()}
    schema["properties"]["methodology"] = {"enum": sorted({each.definition.code for each in methodologies})}
    return schema


def _methodology() -> Schema:
    """A file may build on others, so no key is required and any may be null."""
    schema = _of(Definition)
    for block in (schema, *schema["$defs"].values()):
        block.pop("required", None)
        for entry in block.get("properties", {}).values():
            if isinstance(entry.get("additionalProperties"), dict):
                entry["additionalProperties"] = {"anyOf": [entry["additionalProperties"], {"type": "null"}]}
    return schema


def _results() -> Schema:
    figures = {name: _or_null("string", "In tCO2, unrounded") for name in ("RE", "PE", "ER")}
    place = {"file": _or_null("string", "Relative to the project folder"), "line": {"type": ["integer", "null"]}}
    finding = _object(
        {"code": _TEXT, "severity": {"enum": ["error", "warning", "note"]}, "message": _TEXT, **place},
        dict.fromkeys(("id", "parameter", "answer", "project", "period"), _TEXT),
    )
    step = _object(
        dict.fromkeys(("id", "kind", "symbol", "value", "unit"), _TEXT)
        | {"number": _WHOLE, "row": _or_null("string", "The id of its equipment"), "uses": _list(_TEXT)},
        dict.fromkeys(
            ("formula", "filled", "table", "about", "section", "dates", "source", "sheet", "meter", "reason"), _TEXT
        )
        | {"last_line": _WHOLE, "readings": _WHOLE, **place},
    )
    whole = {
        **dict.fromkeys(("project", "period", "methodology", "version", "start", "end", "inputs_digest"), _TEXT),
        "state": {"enum": ["draft", "sealed", "verified", "issued"]},
        "revision": _or_null("integer", "The sealed revision that these inputs are"),
        **figures,
        "claimable": _WHOLE,
        "provisional": {"type": "boolean"},
        "years": _list(_object({"year": _WHOLE, **figures, "whole_tonnes": _WHOLE})),
        "eligibility": _object({"status": _STATUS, "criteria": _list(_object({"number": _WHOLE, "status": _STATUS}))}),
        "steps": _list(step),
    }
    schema = _object({"format": {"const": FORMAT}, "findings": _list(finding)}, whole)
    about = {"title": "results.json", "description": "With an error, there are only format and findings."}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **about,
        **schema,
        "dependentRequired": {"ER": list(whole)},
    }


def schema_files(methodologies: list[Methodology]) -> dict[str, bytes]:
    schemas = {"site": _of(SiteSettings), "project": _project(methodologies), "period": _of(PeriodSettings)}
    schemas |= {"verification": _of(VerificationSettings), "methodology": _methodology(), "results": _results()}
    return {
        f"{name}.schema.json": json.dumps(schema, ensure_ascii=False, indent=1).encode()
        for name, schema in schemas.items()
    }
