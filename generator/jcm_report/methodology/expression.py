"""The formula language. Text is parsed with `ast` against an allow-list, and never run."""

import ast
import keyword
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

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


PEAK = "peak"  # the greatest sum over rows that were in service together, up to the period's end
AGGREGATES = ("sum", "min", "max", "mean", "count", "all", "any", PEAK)
FUNCTIONS = (*AGGREGATES, "abs", "given")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_TAKE_ONE_VALUE = ("abs", "given", "count", PEAK)
_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "**",
    ast.USub: "neg",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.And: "and",
    ast.Or: "or",
    ast.Not: "not",
}
_KEYWORDS = ("if", "else", "and", "or", "not", "in")  # those of Python's that the language shares
_ESCAPE = "__word"  # is put after Python's other keywords, so that a column may be called `class` or `yield`
_QUOTED = re.compile("'[^']*'|\"[^\"]*\"")  # 'grid', "natural gas"
_QUOTED_OR_WORD = re.compile(rf"{_QUOTED.pattern}|\b[A-Za-z]+\b")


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


def depth_of(node: Node) -> int:
    """How many operations nest in it."""
    if isinstance(node, Operation):
        return 1 + max(map(depth_of, node.operands))
    if isinstance(node, Lookup):
        return 1 + depth_of(node.key)
    return 0


def is_aggregate(node: Node) -> bool:
    """Whether this runs over the rows of a table, as `min(a, b)` does not."""
    return isinstance(node, Operation) and node.operator in AGGREGATES and len(node.operands) == 1


def tables_in(node: Node) -> set[str]:
    return {each.table for each in walk(node) if isinstance(each, Name) and each.table}


def _escape(found: re.Match[str]) -> str:
    word = found[0]
    if keyword.iskeyword(word) and word not in _KEYWORDS:
        return word + _ESCAPE
    return word


def _size_of(node: Node, known: dict[int, int]) -> int:
    """Its parts when it is written out. `known` has those of the nodes met before, by their identity."""
    if id(node) not in known:
        size = 1
        if isinstance(node, Operation):
            size += sum(_size_of(operand, known) for operand in node.operands)
        elif isinstance(node, Lookup):
            size += _size_of(node.key, known)
        known[id(node)] = size
    return known[id(node)]


class _FormulaTranslator:
    """Turns Python's syntax tree into nodes, and refuses all that the language lacks."""

    def __init__(self, source: str) -> None:
        self.source = source

    def node(self, tree: ast.expr, depth: int = 0) -> Node:
        if depth > limits.FORMULA_DEPTH:
            raise FormulaError(f"nests more than {limits.FORMULA_DEPTH} operations. Split it into several rules")

        def child(inner: ast.expr) -> Node:
            return self.node(inner, depth + 1)

        def children(trees: list[ast.expr]) -> tuple[Node, ...]:
            return tuple(map(child, trees))

        match tree:
            case ast.Constant(str(text)):
                return Literal(text)
            case ast.Constant(int() | float()):
                return Literal(self._number(tree))
            case ast.Name(name):
                return Name(name.removesuffix(_ESCAPE))
            case ast.Attribute(ast.Name(table), name):
                return Name(name.removesuffix(_ESCAPE), table)
            case ast.Subscript(ast.Name(table), key):
                return Lookup(table, child(key))
            case ast.BinOp(op=ast.BitXor()):
                raise FormulaError("holds ^. Write a power as **")
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                return operation(_OPERATORS[type(operator)], child(left), child(right))
            case ast.UnaryOp(operator, operand) if type(operator) in _OPERATORS:
                return operation(_OPERATORS[type(operator)], child(operand))
            case ast.BoolOp(operator, operands):
                return Operation(_OPERATORS[type(operator)], children(operands))
            case ast.IfExp(test, then, otherwise):
                return operation("if", child(test), child(then), child(otherwise))
            case ast.Compare(left, [ast.In()], [ast.Name(table)]):
                return Lookup(table, child(left), test=True)
            case ast.Compare(left, [ast.In()], [ast.List(choices)]) if choices:
                return Operation("in", children([left, *choices]))
            case ast.Compare(left, operators, rest) if all(type(each) in _OPERATORS for each in operators):
                return _comparison(operators, sides=children([left, *rest]))
            case ast.Call(ast.Name(function), arguments, keywords=[]):
                return _call(function, children(arguments))
        shown = quote(self._written(tree).replace(_ESCAPE, ""))
        raise FormulaError(f"holds {shown}. That is not part of the formula language")

    def _written(self, tree: ast.expr) -> str:
        return ast.get_source_segment(self.source, tree) or ""

    def _number(self, tree: ast.expr) -> Decimal:
        """From the digits as written, since Python's float would round them."""
        text = self._written(tree)
        try:
            return parse_number(text, mark=".")
        except ValueError as problem:
            raise FormulaError(f"holds {quote(text)}. That {problem}") from None


def _comparison(operators: list[ast.cmpop], sides: tuple[Node, ...]) -> Node:
    """`a < b < c` becomes `a < b and b < c`."""
    tests = []
    for operator, (left, right) in zip(operators, pairwise(sides), strict=True):
        tests.append(operation(_OPERATORS[type(operator)], left, right))
    if len(tests) == 1:
        return tests[0]
    return Operation("and", tuple(tests))


def _call(function: str, arguments: tuple[Node, ...]) -> Node:
    if function not in FUNCTIONS:
        suggestion = suggest(function, FUNCTIONS).rstrip(".")
        raise FormulaError(f"calls the unknown function {function}. {suggestion}")
    if not arguments or (len(arguments) > 1 and function in _TAKE_ONE_VALUE):
        raise FormulaError(f"gives {function}() the wrong number of values")
    if function == "given" and not isinstance(arguments[0], Name):
        raise FormulaError("must give given() the name of an input")
    return Operation(function, arguments)


@lru_cache(maxsize=2048)
def parse_formula(text: str) -> Node:
    if len(text) > limits.FORMULA_CHARACTERS:
        raise FormulaError(f"has more than {limits.FORMULA_CHARACTERS:,} characters. Split it into several rules")
    one_line = " ".join(text.split())
    source = _QUOTED_OR_WORD.sub(_escape, one_line)
    if "#" in _QUOTED.sub("", source):
        raise FormulaError("holds #, which would hide the rest of it")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(source, mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise FormulaError(
            "is not a formula. Check its brackets, write * for × and == for =, and leave out a leading ="
        ) from None
    formula = _FormulaTranslator(source).node(tree.body)
    if _size_of(formula, known={}) > limits.FORMULA_PARTS:
        cause = f"comes to more than {limits.FORMULA_PARTS:,} names, numbers and operations"
        raise FormulaError(f"{cause}, since the b of each `a < b < c` counts twice. Give b a rule of its own")
    return formula
