"""The formula language. Text is parsed with `ast` against an allow-list, and never run."""

import ast
import keyword
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from jcm_report.parsing import limits
from jcm_report.parsing.numbers import parse_number
from jcm_report.parsing.text import quote, suggest

Value = Decimal | str | bool


class Node:
    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Literal(Node):
    value: Value


@dataclass(frozen=True, slots=True)
class Name(Node):
    name: str
    table: str | None = None  # `compressors.RE`, inside sum() and its kin


@dataclass(frozen=True, slots=True)
class Operation(Node):
    """An operator or a function, with its operands.

    Operators: + - * / ** neg, the comparisons, `in` (a value, then its choices), and, or, not, and `if`
    (test, then, otherwise).
    """

    operator: str
    operands: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Lookup(Node):
    """`table[key]`, or with `test`, `key in table`."""

    table: str
    key: Node
    test: bool = False


AGGREGATES = ("sum", "min", "max", "mean", "count", "all", "any")
FUNCTIONS = (*AGGREGATES, "abs", "given")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_OPERATORS: dict[type[ast.AST], str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**", ast.USub: "neg"},
    **dict(zip((ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq), COMPARISONS, strict=True)),
    **{ast.And: "and", ast.Or: "or", ast.Not: "not"},
}
_OURS = ("if", "else", "and", "or", "not", "in")
_ESCAPE = "__word"  # lets a column be called `class` or `yield`


class FormulaError(ValueError):
    pass


def operation(operator: str, *operands: Node) -> Operation:
    return Operation(operator, operands)


def walk(node: Node) -> Iterator[Node]:
    yield node
    if isinstance(node, Operation):
        for operand in node.operands:
            yield from walk(operand)
    elif isinstance(node, Lookup):
        yield from walk(node.key)


def is_aggregate(node: Node) -> bool:
    """Whether this runs over the rows of a table, as `min(a, b)` does not."""
    return isinstance(node, Operation) and node.operator in AGGREGATES and len(node.operands) == 1


def tables_in(node: Node) -> set[str]:
    return {each.table for each in walk(node) if isinstance(each, Name) and each.table}


def _escape(found: re.Match[str]) -> str:
    word = found[0]
    return word + _ESCAPE if keyword.iskeyword(word) and word not in _OURS else word


class _Translator:
    def __init__(self, source: str) -> None:
        self.source = source

    def node(self, tree: ast.expr, depth: int = 0) -> Node:
        if depth > limits.FORMULA_DEPTH:
            raise FormulaError(f"nests more than {limits.FORMULA_DEPTH} operations. Split it into several rules")

        def each(*trees: ast.expr) -> tuple[Node, ...]:
            return tuple(self.node(inner, depth + 1) for inner in trees)

        match tree:
            case ast.Constant(str(text)):
                return Literal(text)
            case ast.Constant(int() | float()):
                return Literal(self.number(tree))
            case ast.Name(name):
                return Name(name.removesuffix(_ESCAPE))
            case ast.Attribute(ast.Name(table), name):
                return Name(name.removesuffix(_ESCAPE), table)
            case ast.Subscript(ast.Name(table), key):
                return Lookup(table, each(key)[0])
            case ast.BinOp(_, ast.BitXor(), _):
                raise FormulaError("holds ^. Write a power as **")
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                return Operation(_OPERATORS[type(operator)], each(left, right))
            case ast.UnaryOp(operator, operand) if type(operator) in _OPERATORS:
                return Operation(_OPERATORS[type(operator)], each(operand))
            case ast.BoolOp(operator, operands):
                return Operation(_OPERATORS[type(operator)], each(*operands))
            case ast.IfExp(test, then, otherwise):
                return Operation("if", each(test, then, otherwise))
            case ast.Compare(left, [ast.In()], [ast.Name(table)]):
                return Lookup(table, each(left)[0], test=True)
            case ast.Compare(left, [ast.In()], [ast.List(choices)]) if choices:
                return Operation("in", each(left, *choices))
            case ast.Compare(left, operators, rest) if all(type(op) in _OPERATORS for op in operators):
                sides = each(left, *rest)
                tests = [Operation(_OPERATORS[type(op)], sides[at : at + 2]) for at, op in enumerate(operators)]
                return tests[0] if len(tests) == 1 else operation("and", *tests)
            case ast.Call(ast.Name(function), arguments, []):
                return _call(function, each(*arguments))
        shown = quote((ast.get_source_segment(self.source, tree) or "").replace(_ESCAPE, ""))
        raise FormulaError(f"holds {shown}. That is not part of the formula language")

    def number(self, tree: ast.expr) -> Decimal:
        text = ast.get_source_segment(self.source, tree) or ""
        try:
            return parse_number(text, ".")
        except ValueError as problem:
            raise FormulaError(f"holds {quote(text)}. That {problem}") from None


def _call(function: str, arguments: tuple[Node, ...]) -> Node:
    if function not in FUNCTIONS:
        raise FormulaError(f"calls the unknown function {function}. {suggest(function, FUNCTIONS).rstrip('.')}")
    if not arguments or (len(arguments) > 1 and function in ("abs", "given", "count")):
        raise FormulaError(f"gives {function}() the wrong number of values")
    if function == "given" and not isinstance(arguments[0], Name):
        raise FormulaError("must give given() the name of an input")
    return Operation(function, arguments)


@lru_cache(maxsize=2048)
def parse_formula(text: str) -> Node:
    if len(text) > limits.FORMULA_CHARACTERS:
        raise FormulaError(f"has more than {limits.FORMULA_CHARACTERS:,} characters. Split it into several rules")
    source = re.sub(r"""'[^']*'|"[^"]*"|\b[A-Za-z]+\b""", _escape, " ".join(text.split()))
    if "#" in re.sub(r"""'[^']*'|"[^"]*\"""", "", source):
        raise FormulaError("holds #, which would hide the rest of it")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(source, mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise FormulaError(
            "is not a formula. Check its brackets, write * for × and == for =, and leave out a leading ="
        ) from None
    return _Translator(source).node(tree.body)
