"""The working of the claim, as a tree that a reader unfolds downward.

Steps form a graph, and written out in full it can be vast. So the tree has a bounded number of lines. Wherever it
stops, it leads to the step's row in the trace, whose operands are links.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

from markupsafe import Markup

from jcm_report.engine.combined import CombinedCalculation
from jcm_report.engine.steps.step import Step
from jcm_report.render.formulas import FormulaTypesetter
from jcm_report.render.views.trace import StepRow, TraceView

_MOST_OPERANDS = 24  # under one step: two years of monthly readings
_MOST_LINES = 800
_MOST_LINES_WITH_REPEATS = 400  # a step that is unfolded elsewhere is unfolded again while the tree is this small


@dataclass(slots=True)
class Fold:
    """One line of the tree. It has no operands where the step has none, or where the tree stops."""

    step: Step
    operands: list["Fold"] = field(default_factory=list)

    @property
    def left_out(self) -> int:
        return len(self.step.uses) - len(self.operands)


def unfold(claim: Step) -> Fold:
    """Level by level. Each step is unfolded once before any is unfolded again."""
    root = Fold(claim)
    lines = 1
    seen = {claim}
    fresh = deque([root])
    repeated = deque[Fold]()
    while fresh or repeated:
        room = _MOST_LINES if fresh else _MOST_LINES_WITH_REPEATS
        fold = (fresh or repeated).popleft()
        operands = fold.step.uses[:_MOST_OPERANDS]
        if lines + len(operands) > room:
            continue
        lines += len(operands)
        fold.operands = [Fold(step) for step in operands]
        for operand in fold.operands:
            queue = repeated if operand.step in seen else fresh
            queue.append(operand)
            seen.add(operand.step)
    return root


class UnfoldingView:
    """A step is worded once, however often it stands in the tree."""

    def __init__(self, trace_view: TraceView) -> None:
        self._trace_view = trace_view
        self._rows: dict[Step, StepRow] = {}
        self._last_lines: dict[Step, Markup] = {}
        claim = trace_view.whole.claim
        self.root = unfold(claim) if claim else None

    def row(self, step: Step, math: FormulaTypesetter) -> StepRow:
        if step not in self._rows:
            row = self._trace_view.row(step, owner=None, math=math)
            if code := self._methodology_claiming(step):
                row.title += f" ({code})"
            self._rows[step] = row
        return self._rows[step]

    def written(self, fold: Fold, write: Callable[[Fold], Markup]) -> Markup:
        """A last line is the same wherever its step stands."""
        if fold.operands:
            return write(fold)
        if fold.step not in self._last_lines:
            self._last_lines[fold.step] = write(fold)
        return self._last_lines[fold.step]

    def _methodology_claiming(self, step: Step) -> str | None:
        """Where several methodologies each have a claim, their titles are otherwise the same."""
        whole = self._trace_view.whole
        if isinstance(whole, CombinedCalculation):
            for component in whole.components:
                if component.claim is step:
                    return component.evaluator.methodology.definition.code
        return None
