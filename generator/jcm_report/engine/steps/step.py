"""A step is one value with its origin. A calculated step's formula is a tree whose leaves are other steps."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.origins import Origin
from jcm_report.findings import NOWHERE, Finding, Place
from jcm_report.inputs.equipment import Row
from jcm_report.methodology.expression import Node, Operation, Value
from jcm_report.methodology.model import LookupTable

Span = tuple[int, int]  # moments; the end is not included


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


@dataclass(eq=False, slots=True)
class Step(Node):
    name: str
    kind: StepKind
    symbol: str
    unit: str = ""
    row: Row | None = None
    value: Value | None = None  # None where it cannot be had
    formula: Node | None = None
    about: str = ""
    section: str | None = None
    place: Place = NOWHERE
    source: str | None = None
    span: Span | None = None  # where it covers less than the period
    tag: str = ""  # tells apart steps of one name and row
    origin: Origin | None = None
    because: tuple["Step", ...] = ()  # the inputs that chose its formula
    problem: Finding | None = None  # why it has no value; reported only if a result needs it
    id: str = ""
    number: int = 0
    uses: tuple["Step", ...] = ()

    @property
    def amount(self) -> Decimal:
        assert isinstance(self.value, Decimal)
        return self.value

    @property
    def placeholders(self) -> dict[str, str]:
        """What fills this kind's text under `steps:` in words.yaml."""
        return self.origin.placeholders() if self.origin else {}


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Operation):
        return node.operands
    if isinstance(node, Aggregate):
        return node.items
    return (node.key,) if isinstance(node, TableLookup) else ()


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


def subscript(symbol: str, extra: str, instead_of: str = "") -> str:
    """`EC_{PJ,p}` with one more subscript."""
    base, _, indices = symbol.partition("_")
    kept = [index for index in indices.strip("{}").split(",") if index and index != instead_of]
    return f"{base}_{{{','.join([*kept, extra])}}}"
