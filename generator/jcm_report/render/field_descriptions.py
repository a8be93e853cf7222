"""Puts the docstrings of a model's fields into its JSON Schema.

pydantic can do this itself, but it then reads the source of every model at each start of the product.
"""

import ast
import inspect
from itertools import pairwise

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core.core_schema import ModelSchema


def _docstrings(model: type[BaseModel]) -> dict[str, str]:
    """By field, for those that the class itself declares."""
    (definition,) = ast.parse(inspect.getsource(model)).body
    assert isinstance(definition, ast.ClassDef)
    found = {}
    for statement, following in pairwise(definition.body):
        match statement, following:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                found[name] = inspect.cleandoc(text)
    return found


class DescribedSchema(GenerateJsonSchema):
    def model_schema(self, schema: ModelSchema) -> JsonSchemaValue:
        described = super().model_schema(schema)
        model = schema["cls"]
        for base in reversed(model.__mro__):
            if issubclass(base, BaseModel) and base is not BaseModel:
                for name, text in _docstrings(base).items():
                    described["properties"][model.model_fields[name].alias or name]["description"] = text
        return described
