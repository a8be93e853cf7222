"""Types YAML text by pydantic models, and turns each mistake into a finding on its line."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)
from pydantic.json_schema import SkipJsonSchema

from jcm_report.findings import NOWHERE, Findings, Place
from jcm_report.parsing.dates import Order, meanings, settle_order
from jcm_report.parsing.numbers import parse_number, split_quantity
from jcm_report.parsing.text import fold_key, nearest, parse_yes_no, quote, suggest
from jcm_report.parsing.yaml_file import Map, Seq, scalars
from jcm_report.product import FORMAT

_SHAPES = {
    "string_type": "must be text. If the text holds a colon or brackets, put it in quotes",
    "list_type": "must be a list, each item on a line that opens with a dash",
    "dict_type": "must be a block of `key: value` lines",
    "model_type": "must be a block of `key: value` lines",
    "too_short": "has too few items",
    "too_long": "has too many items",
}


@dataclass
class _Context:
    findings: Findings
    document: Map

    def date_orders(self) -> list[Order]:
        return settle_order(meanings(text) for text in scalars(self.document) if text[:1].isdigit())


def match_keys(data: Map, known: Iterable[str], findings: Findings) -> None:
    """Respell keys as they are known. A slip is an error, then taken as meant, so that it causes no others."""
    names = {fold_key(name): name for name in known}
    for key in list(data):
        name, place = names.get(fold_key(key)), data.at(key)
        if name == key:
            continue
        value = data.pop(key)
        if name is None:
            findings.error("unknown-key", place, f"{quote(key)} is not a key here. {suggest(key, names.values())}")
            name = nearest(key, names.values())
        elif name in data:
            findings.error("repeated", place, f"{name} stands twice. Keep one of the two.")
        if name and name not in data:
            data.put(name, value, place)


@cache
def _keys(model: type[BaseModel]) -> dict[str, list[str]]:
    """Each key of a model, with its choices if it has any."""
    keys = {}
    for name, field in model.model_fields.items():
        kinds = [kind for kind in (field.annotation, *get_args(field.annotation)) if get_origin(kind) is Literal]
        keys[field.alias or name] = [choice for kind in kinds for choice in get_args(kind)]
    del keys["origin"]
    return keys


class Model(BaseModel):
    """A block of YAML that knows the line of each of its keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, use_attribute_docstrings=True)
    origin: SkipJsonSchema[Any] = Field(default=None, repr=False)

    @classmethod
    def known_keys(cls) -> list[str]:
        return list(_keys(cls))

    def at(self, key: str = "") -> Place:
        return self.origin.at(key) if isinstance(self.origin, Map) else NOWHERE

    def at_item(self, key: str, item: str) -> Place:
        inner = self.origin.get(key) if isinstance(self.origin, Map) else None
        return inner.at(item) if isinstance(inner, Map) else self.at(key)

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, data: Any, info: ValidationInfo) -> Any:
        if not isinstance(data, Map) or not isinstance(info.context, _Context):
            return data
        match_keys(data, _keys(cls), info.context.findings)
        values = {key: value for key, value in data.items() if value is not None}
        for key, value in values.items():
            if isinstance(value, str):
                values[key] = next((c for c in _keys(cls)[key] if fold_key(c) == fold_key(value)), value)
        return values | {"origin": data}


def from_text(parse: Callable[[str], Any]) -> BeforeValidator:
    def validate(value: Any) -> Any:
        if not isinstance(value, str):
            raise ValueError("must be a single value, not a list or a block")
        return parse(value)

    return BeforeValidator(validate)


def _number(text: str) -> Decimal:
    number, unit = split_quantity(text)
    return parse_number(text if unit else number)


def _whole(text: str) -> int:
    if (value := _number(text)) != value.to_integral_value():
        raise ValueError("is not a whole number")
    return int(value)


def _percent(text: str) -> Decimal:
    if not 0 <= (value := _number(text.rstrip(" %％"))) < 100:
        raise ValueError("must lie between 0 % and 100 %")
    return value


def _format(text: str) -> int:
    if (number := _whole(text)) != FORMAT:
        raise ValueError(f"is not one that this release reads. Write {FORMAT}, or upgrade jcm-report")
    return number


def _day(value: Any, info: ValidationInfo) -> date:
    found = meanings(value) if isinstance(value, str) else {}
    if len(set(found.values())) > 1 and isinstance(info.context, _Context):
        orders = info.context.date_orders()
        found = {order: stamp for order, stamp in found.items() if order in orders}
    stamps = set(found.values())
    if len(stamps) > 1:
        raise ValueError("could be day first or month first. Write it as year-month-day")
    if not stamps or (stamp := stamps.pop()).monthly or stamp.seconds:
        raise ValueError("is not a day in the calendar. Write it like 2024-12-31")
    return stamp.day


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _json(*types: str) -> WithJsonSchema:
    return WithJsonSchema({"type": list(types)})


Text = Annotated[str, _json("string", "number", "boolean")]
Number = Annotated[Decimal, from_text(_number), _json("number", "string")]
Whole = Annotated[int, from_text(_whole), _json("integer", "string")]
Percent = Annotated[Decimal, from_text(_percent), _json("number", "string")]
Format = Annotated[int, from_text(_format), WithJsonSchema({"const": FORMAT})]
YesNo = Annotated[bool, from_text(parse_yes_no), _json("boolean", "string")]
Day = Annotated[date, BeforeValidator(_day), _json("string")]
Texts = Annotated[list[str], BeforeValidator(_listed), _json("array", "string", "number")]
LISTED = BeforeValidator(_listed)

M = TypeVar("M", bound=Model)


def _trail(document: Map, path: Iterable[int | str]) -> list[tuple[Any, Any, Place]]:
    """The container, key and place of each step down a pydantic error's path, as far as it exists."""
    trail: list[tuple[Any, Any, Place]] = []
    node: Any = document
    for key in path:
        if isinstance(node, Map) and key in node:
            trail.append((node, key, node.at(str(key))))
        elif isinstance(node, Seq) and isinstance(key, int) and key < len(node):
            trail.append((node, key, node.places[key]))
        elif key == 0:  # a single item, written without its list
            continue
        else:
            break
        node = node[key]
    return trail


def _report(error: Mapping[str, Any], place: Place, findings: Findings) -> None:
    key = next((str(part) for part in reversed(error["loc"]) if isinstance(part, str)), "This")
    if error["type"] == "missing":
        findings.error("missing-key", place, f"`{key}` is needed here. Add a line `{key}: …`.")
        return
    if error["type"] == "literal_error":
        cause = f"is not a choice here. Use {error['ctx']['expected']}"
    else:
        cause = _SHAPES.get(error["type"]) or error["msg"].removeprefix("Value error, ")
    shown = f" is {quote(error['input'])}, which" if isinstance(error["input"], str) else ""
    findings.error("bad-value", place, f"{key}{shown} {cause}{'' if cause.endswith('?') else '.'}")


def validate(model: type[M], document: Map, findings: Findings) -> M | None:
    """The model, less whatever was at fault, so that the caller can go on to find other errors."""
    for attempt in range(6):
        try:
            return model.model_validate(document, context=_Context(findings, document))
        except ValidationError as failure:
            trails = [(error, _trail(document, error["loc"])) for error in failure.errors()]
        for error, trail in trails if attempt == 0 else ():
            _report(error, trail[-1][2] if trail else document.place, findings)
        if not all(trail for _, trail in trails):
            break
        for _, trail in trails:
            container, key = next((node, key) for node, key, _ in reversed(trail) if isinstance(node, Map))
            container.pop(key, None)
    return None
