"""JSON Schemas, which give editors completion for the YAML files and describe results.json."""

import json
from typing import Any

from pydantic import BaseModel

from jcm_report.inputs.equipment import columns_of
from jcm_report.inputs.meters import CALIBRATION_COLUMNS, CHECK_COLUMNS
from jcm_report.inputs.settings import PeriodSettings, ProjectSettings, SiteSettings
from jcm_report.inputs.shared_tables import OWNER_COLUMN
from jcm_report.inputs.verification import VerificationSettings
from jcm_report.methodology.loaded import Methodology
from jcm_report.methodology.model import Definition, Input
from jcm_report.product import FORMAT
from jcm_report.render.field_descriptions import DescribedSchema

Schema = dict[str, Any]
Properties = dict[str, Schema]

_DIALECT = "https://json-schema.org/draft/2020-12/schema"
_TEXT: Schema = {"type": "string"}
_WHOLE: Schema = {"type": "integer"}
_SCALAR: Schema = {"type": ["string", "number", "boolean", "null"]}
_STATUS: Schema = {"enum": ["met", "not met", "unknown"]}
_KEY_WITH_UNIT = r"[\[(]"  # such as `motor_power [kW]`


def schema_files(methodologies: list[Methodology]) -> dict[str, bytes]:
    schemas = {
        "site": _from_model(SiteSettings),
        "project": _project(methodologies),
        "period": _from_model(PeriodSettings),
        "verification": _from_model(VerificationSettings),
        "methodology": _methodology(),
        "results": _results(),
    }
    return {
        f"{name}.schema.json": json.dumps(schema, ensure_ascii=False, indent=1).encode()
        for name, schema in schemas.items()
    }


def _from_model(model: type[BaseModel]) -> Schema:
    return {"$schema": _DIALECT, **model.model_json_schema(schema_generator=DescribedSchema)}


def _object(*, required: Properties | None = None, optional: Properties | None = None) -> Schema:
    required = required or {}
    optional = optional or {}
    return {"type": "object", "properties": required | optional, "required": list(required)}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _or_null(kind: str, description: str) -> Schema:
    return {"type": [kind, "null"], "description": description}


def _project(methodologies: list[Methodology]) -> Schema:
    """The settings, and every table that may stand in project.yaml under any of these methodologies."""
    schema = _from_model(ProjectSettings)
    for table, columns in _columns_by_table(methodologies).items():
        row = _object(optional=columns)
        row["patternProperties"] = {_KEY_WITH_UNIT: _SCALAR}
        row["additionalProperties"] = False
        schema["properties"][table] = _list(row)
    codes = {methodology.definition.code for methodology in methodologies}
    named = {"enum": sorted(codes | {methodology.name for methodology in methodologies})}
    schema["properties"]["methodology"] = {"anyOf": [named, _list(named)]}
    for key in ("plan", "eligibility"):  # each may also hold a block for each methodology
        block = schema["properties"][key]
        schema["properties"][key] = block | {"properties": dict.fromkeys(sorted(codes), block)}
    return schema


def _columns_by_table(methodologies: list[Methodology]) -> dict[str, Properties]:
    tables: dict[str, Properties] = {
        "calibrations": dict.fromkeys(CALIBRATION_COLUMNS, _SCALAR),
        "periodical_checks": dict.fromkeys(CHECK_COLUMNS, _SCALAR),
    }
    for methodology in methodologies:
        for name, table in methodology.tables.items():
            columns = tables.setdefault(name, {OWNER_COLUMN: _SCALAR})
            for column in columns_of(methodology, name):
                columns[column] = _input(table.inputs[column]) if column in table.inputs else _SCALAR
    return tables


def _input(spec: Input) -> Schema:
    """A bare value, or one with its unit and source."""
    description = f"{spec.about} ({spec.unit})" if spec.shown_unit else spec.about
    bare = {"enum": [*spec.choices, None]} if spec.type == "choice" else _SCALAR
    with_source = _object(required={"value": _SCALAR}, optional={"unit": _TEXT, "source": _TEXT})
    with_source["additionalProperties"] = False
    return {"description": description, "anyOf": [bare, with_source]}


def _methodology() -> Schema:
    """A file may build on others, so no key is required and any may be null."""
    schema = _from_model(Definition)
    for block in (schema, *schema["$defs"].values()):
        block.pop("required", None)
        properties = block.get("properties", {})
        for key, entry in properties.items():
            values = entry.get("additionalProperties")
            if isinstance(values, dict):
                entry["additionalProperties"] = {"anyOf": [values, {"type": "null"}]}
            properties[key] = {"anyOf": [entry, {"type": "null"}], "description": entry.get("description", "")}
    return schema


def _results() -> Schema:
    always = {"format": {"const": FORMAT}, "findings": _list(_finding())}
    calculated = _calculated_properties()
    return {
        "$schema": _DIALECT,
        "title": "results.json",
        "description": "With an error, there are only format and findings.",
        **_object(required=always, optional=calculated | _later_properties(calculated)),
        "dependentRequired": {"ER": list(calculated)},
    }


def _calculated_properties() -> Properties:
    year = _object(required={"year": _WHOLE, **_emissions(), "whole_tonnes": _WHOLE})
    criterion = _object(required={"number": _WHOLE, "status": _STATUS}, optional={"methodology": _TEXT})
    return {
        "project": _TEXT,
        "period": _TEXT,
        "methodology": _TEXT,
        "version": _TEXT,
        "start": _TEXT,
        "end": _TEXT,
        "inputs_digest": _TEXT,
        "state": {"enum": ["draft", "sealed", "verified", "issued"]},
        "revision": _or_null("integer", "The sealed revision that the period stands as"),
        **_emissions(),
        "claimable": _WHOLE,
        "provisional": {"type": "boolean"},
        "years": _list(year),
        "eligibility": _object(required={"status": _STATUS, "criteria": _list(criterion)}),
        "steps": _list(_step()),
    }


def _later_properties(calculated: Properties) -> Properties:
    """The results.json of an archive of the first edition lacks these."""
    own = ("methodology", "version", "RE", "PE", "ER", "claimable", "provisional", "years", "eligibility")
    return {"record": _record(), "methodologies": _list(_object(required={key: calculated[key] for key in own}))}


def _record() -> Schema:
    fields = {"revision": _WHOLE, "state": {"enum": ["sealed", "verified", "issued"]}, "claimable": _WHOLE}
    description = "The latest revision that is issued, or else the latest"
    return _object(required=fields) | _or_null("object", description)


def _emissions() -> Properties:
    return {name: _or_null("string", "In tCO2, unrounded") for name in ("RE", "PE", "ER")}


def _place() -> Properties:
    return {
        "file": _or_null("string", "Relative to the project folder"),
        "line": {"type": ["integer", "null"]},
    }


def _finding() -> Schema:
    return _object(
        required={
            "code": _TEXT,
            "severity": {"enum": ["error", "warning", "note"]},
            "message": _TEXT,
            **_place(),
        },
        optional={
            "id": _TEXT,
            "parameter": _TEXT,
            "answer": _TEXT,
            "project": _TEXT,
            "period": _TEXT,
        },
    )


def _step() -> Schema:
    return _object(
        required={
            "id": _TEXT,
            "kind": _TEXT,
            "symbol": _TEXT,
            "value": _TEXT,
            "unit": _TEXT,
            "number": _WHOLE,
            "row": _or_null("string", "The id of its equipment"),
            "uses": _list(_TEXT),
        },
        optional={
            "formula": _TEXT,
            "filled": _TEXT,
            "table": _TEXT,
            "about": _TEXT,
            "section": _TEXT,
            "dates": _TEXT,
            "change": _TEXT,
            "source": _TEXT,
            "sheet": _TEXT,
            "meter": _TEXT,
            "reason": _TEXT,
            "last_line": _WHOLE,
            "readings": _WHOLE,
            **_place(),
        },
    )
