"""A step is one value with its origin. A calculated step's formula is a tree whose leaves are other steps."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Final

from jcm_report.engine.steps.arithmetic import DECIDED_BY, apply
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import Origin
from jcm_report.findings import NOWHERE, Finding, Place
from jcm_report.inputs.rows import Row
from jcm_report.methodology.expression import Literal, Node, Operation, Value
from jcm_report.methodology.model import LookupTable, lookup_key
from jcm_report.parsing.numbers import ARITHMETIC

Span = tuple[int, int]  # a start and an end, as moments; the end is not included


@dataclass(frozen=True, slots=True)
class Aggregate(Node):
    """sum(), min() or their kin, with one item for each row that they run over. With no index, each is written out."""

    operator: str
    index: str
    items: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class TableLookup(Node):
    """A look-up, or with `test`, whether the table has the key."""

    name: str
    table: LookupTable
    key: Node
    test: bool = False


@dataclass(eq=False, repr=False, slots=True, kw_only=True)
class Step(Node):
    """A step that is given a formula works out its value as it is made.

    Formulas hold their steps by identity, so a step cannot be exchanged for an altered copy. The little that only
    later steps reveal is therefore set in place, by `relabel`, `recalculate` and `enter_trace` and nowhere else.
    """

    name: Final[str]
    kind: StepKind
    symbol: str
    unit: Final[str] = ""
    row: Final[Row | None] = None
    value: Value | None = None  # None where it cannot be had
    formula: Node | None = None
    about: Final[str] = ""
    section: Final[str | None] = None  # of the methodology's document
    place: Final[Place] = NOWHERE
    source: Final[str | None] = None  # the document that the participants cite
    change: Final[date | None] = None  # of the change that set or blanked the input
    span: Span | None = None  # where it covers less than the period
    tag: str = ""  # tells apart steps of one name and row
    origin: Final[Origin | None] = None
    because: Final[tuple["Step", ...]] = ()  # the inputs that chose its formula, or for which there is none
    problem: Finding | None = None  # why it has no value; reported only if a result needs it
    uses: tuple["Step", ...] = field(init=False, default=())
    id: str = field(init=False, default="")
    number: int = field(init=False, default=0)  # 0 for a step that is not in the trace

    def __repr__(self) -> str:
        """Without its formula, which would spell out every step below it, once for each use."""
        return f"<Step {self.id or self.name} = {self.value}>"

    def __post_init__(self) -> None:
        if self.formula is None:
            self.uses = self.because
        else:
            self._work_out(self.formula)

    @property
    def amount(self) -> Decimal:
        """The value of a step that is known to be a number."""
        assert isinstance(self.value, Decimal)
        return self.value

    @property
    def placeholders(self) -> dict[str, str]:
        """What fills this kind's text under `steps:` in words.yaml."""
        return self.origin.placeholders() if self.origin else {}

    @property
    def label(self) -> str:
        """How a message names it: "EC_PJ of C1"."""
        return f"{self.name} of {self.row.id}" if self.row else self.name

    def relabel(self, *, span: Span | None, tag: str, symbol: str | None = None, kind: StepKind | None = None) -> None:
        """Say which time it stands for.

        That depends on whether the following subperiods repeat it, and on whether it is all that a year's total has.
        """
        self.span = span
        self.tag = tag
        self.symbol = symbol or self.symbol
        self.kind = kind or self.kind

    def recalculate(self, *, formula: Node | None = None, kind: StepKind | None = None) -> None:
        """Follow a meter correction that has changed direction. Only the finished formulas tell which way it goes."""
        self.formula = formula or self.formula
        self.kind = kind or self.kind
        assert self.formula is not None
        self._work_out(self.formula)

    def enter_trace(self, *, id: str, number: int) -> None:
        """Take a place in the trace, which is ordered once all steps exist. It holds no step without a value."""
        self.id = id
        self.number = number
        self.uses = tuple(used for used in self.uses if used.value is not None)

    def _work_out(self, formula: Node) -> None:
        self.uses = tuple(dict.fromkeys((*leaves(formula), *self.because)))
        try:
            self.value = evaluate(formula)
            self.problem = None
        except ArithmeticError:
            self.value = None
            self.problem = _no_finite_value(self)


def _no_finite_value(step: Step) -> Finding:
    zeros = ", ".join(used.name for used in step.uses if used.value == 0)
    cause = f"it divides by zero, takes a root of a negative number or grows too large (1E+{ARITHMETIC.Emax + 1})"
    cure = f"Check {zeros}, which is 0." if zeros else f"Check {names_used(step)}."
    place = step.row.place if step.row else step.place
    return problem_at(place, "no-value", f"{step.label} cannot be calculated: {cause}. {cure}")


def problem_at(place: Place, code: str, message: str) -> Finding:
    """An error for a step to carry as its `problem`."""
    return Finding(code=code, severity="error", message=message, file=place.file, line=place.line)


def names_used(step: Step) -> str:
    """For a message: each name once."""
    return ", ".join(dict.fromkeys(used.name for used in step.uses))


def with_uses(steps: Iterable[Step]) -> Iterator[Step]:
    """Each step, then those that it uses directly. This reaches the input behind a change of unit."""
    for step in steps:
        yield step
        yield from step.uses


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Operation):
        return node.operands
    if isinstance(node, Aggregate):
        return node.items
    if isinstance(node, TableLookup):
        return (node.key,)
    return ()


def leaves(node: Node) -> Iterator[Step]:
    if isinstance(node, Step):
        yield node
    else:
        for child in children(node):
            yield from leaves(child)


def in_order(roots: Iterable[Step], within: set[Step] | None = None) -> list[Step]:
    """These steps and all that they use, each after what it uses."""
    found: dict[Step, None] = {}

    def visit(step: Step) -> None:
        if step not in found and (within is None or step in within):
            for used in step.uses:
                visit(used)
            found[step] = None

    for root in roots:
        visit(root)
    return list(found)


ValueOf = Callable[[Step], Value | None]
_OWN_VALUE: ValueOf = attrgetter("value")


def evaluate(node: Node, value_of: ValueOf = _OWN_VALUE) -> Value | None:
    """An unknown operand makes the result unknown, unless logic decides it anyway.

    Raises ArithmeticError where the formula has no finite value.
    """
    if isinstance(node, Step):
        return value_of(node)
    if isinstance(node, Operation):
        return _evaluate_operation(node.operator, node.operands, value_of)
    if isinstance(node, Aggregate):
        return _evaluate_operation(node.operator, node.items, value_of)
    if isinstance(node, TableLookup):
        return _evaluate_lookup(node, value_of)
    assert isinstance(node, Literal)
    return node.value


def _evaluate_operation(operator: str, operands: Sequence[Node], value_of: ValueOf) -> Value | None:
    if operator == "if":
        test, then, otherwise = operands
        holds = evaluate(test, value_of)
        if holds is None:
            return None
        return evaluate(then if holds else otherwise, value_of)

    deciding = DECIDED_BY.get(operator)
    values = []
    for operand in operands:
        value = evaluate(operand, value_of)
        if value is None:
            continue
        if value is deciding:
            return value
        values.append(value)
    if len(values) < len(operands):
        return None
    return apply(operator, values)


def _evaluate_lookup(lookup: TableLookup, value_of: ValueOf) -> Value | None:
    key = evaluate(lookup.key, value_of)
    if key is None:
        return None
    if lookup.test:
        return lookup_key(key) in lookup.table.by_key
    return lookup.table.by_key.get(lookup_key(key))
