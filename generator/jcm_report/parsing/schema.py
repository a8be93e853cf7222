"""Types YAML text by pydantic models, and turns each mistake into a finding on its line."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, TypeVar, get_args, get_origin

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
from jcm_report.parsing.date_order import settle_order
from jcm_report.parsing.dates import Order, meanings, years_allowed
from jcm_report.parsing.numbers import parse_number, split_quantity
from jcm_report.parsing.text import fold_key, nearest, parse_yes_no, quote, suggest
from jcm_report.parsing.yaml_file import Map, Seq, scalars
from jcm_report.product import FORMAT

_MOST_ATTEMPTS = 6  # at validating a document, each without what the last one found at fault
_SHAPES = {  # by pydantic's type of error
    "string_type": "must be text. If the text holds a colon or brackets, put it in quotes",
    "list_type": "must be a list, each item on a line that opens with a dash",
    "dict_type": "must be a block of `key: value` lines",
    "model_type": "must be a block of `key: value` lines",
    "too_short": "has too few items",
    "too_long": "has too many items",
}


@dataclass
class _DocumentContext:
    """What validators know of the document around their value."""

    findings: Findings
    document: Map

    def date_orders(self) -> list[Order]:
        return settle_order(meanings(text) for text in scalars(self.document) if text[:1].isdigit())


def match_keys(data: Map, known: Iterable[str], findings: Findings) -> None:
    """Respell keys as they are known. A slip is an error, then taken as meant, so that it causes no others."""
    names = {fold_key(name): name for name in known}
    for key in list(data):
        name = names.get(fold_key(key))
        if name == key:
            continue
        place = data.at(key)
        value = data.pop(key)
        if name is None:
            findings.error("unknown-key", place, f"{quote(key)} is not a key here. {suggest(key, names.values())}")
            name = nearest(key, names.values())
        elif name in data:
            findings.error("repeated", place, f"{name} stands twice. Keep one of the two.")
        if name and name not in data:
            data.put(name, value, place)


@cache
def _choices_by_key(model: type[BaseModel]) -> dict[str, list[str]]:
    """Each key of a model, with its choices if it has any."""
    keys = {}
    for name, field in model.model_fields.items():
        choices: list[str] = []
        for kind in (field.annotation, *get_args(field.annotation)):  # a Literal, or a union with one
            if get_origin(kind) is Literal:
                choices.extend(get_args(kind))
        keys[field.alias or name] = choices
    del keys["origin"]
    return keys


def _as_choice(text: str, choices: list[str]) -> str:
    """The text as the choice that it means is spelt, if it means one."""
    for choice in choices:
        if fold_key(choice) == fold_key(text):
            return choice
    return text


class Model(BaseModel):
    """A block of YAML that knows the line of each of its keys. A field's docstring describes it in the JSON Schema."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    origin: SkipJsonSchema[Any] = Field(default=None, repr=False)

    @classmethod
    def known_keys(cls) -> list[str]:
        return list(_choices_by_key(cls))

    def at(self, key: str = "") -> Place:
        return self.origin.at(key) if isinstance(self.origin, Map) else NOWHERE

    def at_item(self, key: str, item: str) -> Place:
        inner = self.origin.get(key) if isinstance(self.origin, Map) else None
        return inner.at(item) if isinstance(inner, Map) else self.at(key)

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, data: Any, info: ValidationInfo) -> Any:
        if not isinstance(data, Map) or not isinstance(info.context, _DocumentContext):
            return data
        choices = _choices_by_key(cls)
        match_keys(data, choices, info.context.findings)
        values = {}
        for key, value in data.items():
            if isinstance(value, str):
                values[key] = _as_choice(value, choices[key])
            elif value is not None:
                values[key] = value
        return values | {"origin": data}


def from_text(parse: Callable[[str], Any]) -> BeforeValidator:
    def validate(value: Any) -> Any:
        if not isinstance(value, str):
            raise ValueError("must be a single value, not a list or a block")
        return parse(value)

    return BeforeValidator(validate)


def _number(text: str) -> Decimal:
    number, unit = split_quantity(text)
    if unit:  # none is allowed, so the whole text must be a number
        return parse_number(text)
    return parse_number(number)


def _whole(text: str) -> int:
    value = _number(text)
    if value != value.to_integral_value():
        raise ValueError("is not a whole number")
    return int(value)


def _percent(text: str) -> Decimal:
    value = _number(text.rstrip(" %％"))
    if not 0 <= value < 100:
        raise ValueError("must lie between 0 % and 100 %")
    return value


def _format(text: str) -> int:
    number = _whole(text)
    if number != FORMAT:
        raise ValueError(f"is not one that this release reads. Write {FORMAT}, or upgrade jcm-report")
    return number


def _day(value: Any, info: ValidationInfo) -> date:
    found = meanings(value) if isinstance(value, str) else {}
    if len(set(found.values())) > 1 and isinstance(info.context, _DocumentContext):
        orders = info.context.date_orders()
        found = {order: stamp for order, stamp in found.items() if order in orders}
    stamps = set(found.values())
    if len(stamps) > 1:
        raise ValueError("could be day first or month first. Write it as year-month-day")
    stamp = stamps.pop() if stamps else None
    if stamp is None or stamp.monthly or stamp.seconds:
        raise ValueError(f"is not a day in the calendar{years_allowed(str(value))}. Write it like 2024-12-31")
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
LISTED = BeforeValidator(_listed)  # lets a single item be written without its list
Texts = Annotated[list[str], LISTED, _json("array", "string", "number")]

ModelT = TypeVar("ModelT", bound=Model)
_PydanticError = Mapping[str, Any]


class _Waypoint(NamedTuple):
    """One step on the way from the top of a document to a value."""

    container: Map | Seq
    key: int | str
    place: Place


def _trail(document: Map, error: _PydanticError) -> list[_Waypoint]:
    """The way to the value at fault, as far as it exists."""
    trail = []
    node: Any = document
    for key in error["loc"]:
        if isinstance(node, Map) and key in node:
            trail.append(_Waypoint(node, key, node.at(key)))
        elif isinstance(node, Seq) and isinstance(key, int) and key < len(node):
            trail.append(_Waypoint(node, key, node.places[key]))
        elif key == 0:  # a single item, written without its list
            continue
        else:
            break
        node = node[key]
    return trail


def _cause(error: _PydanticError) -> str:
    if error["type"] == "literal_error":
        return f"is not a choice here. Use {error['ctx']['expected']}"
    if error["type"] in _SHAPES:
        return _SHAPES[error["type"]]
    return str(error["msg"]).removeprefix("Value error, ")


def _report(error: _PydanticError, document: Map, findings: Findings) -> None:
    trail = _trail(document, error)
    place = trail[-1].place if trail else document.place
    keys = [part for part in error["loc"] if isinstance(part, str)]
    key = keys[-1] if keys else "This"
    if error["type"] == "missing":
        findings.error("missing-key", place, f"`{key}` is needed here. Add a line `{key}: …`.")
        return
    subject = key
    if isinstance(error["input"], str):
        subject = f"{key} is {quote(error['input'])}, which"
    message = f"{subject} {_cause(error)}"
    if not message.endswith("?"):
        message += "."
    findings.error("bad-value", place, message)


def _remove_innermost_key(trail: list[_Waypoint]) -> None:
    for waypoint in reversed(trail):
        if isinstance(waypoint.container, Map):
            waypoint.container.pop(str(waypoint.key), None)
            return


def validate(model: type[ModelT], document: Map, findings: Findings) -> ModelT | None:
    """The model, less whatever was at fault, so that the caller can go on to find other errors."""
    for attempt in range(_MOST_ATTEMPTS):
        try:
            return model.model_validate(document, context=_DocumentContext(findings, document))
        except ValidationError as failure:
            errors = failure.errors()
        if attempt == 0:  # later errors come of what was removed
            for error in errors:
                _report(error, document, findings)
        trails = [_trail(document, error) for error in errors]
        if not all(trails):  # the document itself is at fault
            break
        for trail in trails:
            _remove_innermost_key(trail)
    return None
