"""A long text that is shown with every step or every row would fill the memory, however small its file is."""

from collections import Counter
from collections.abc import Iterable, Iterator

from jcm_report.engine.steps.evaluator import Evaluator
from jcm_report.engine.steps.step import Step, leaves
from jcm_report.findings import Findings, Place
from jcm_report.inputs.project import PROJECT_FILE
from jcm_report.methodology.model import Definition, Input, Rule
from jcm_report.parsing import limits
from jcm_report.parsing.text import quote


def _long(texts: Iterable[object]) -> list[str]:
    return [text for text in texts if isinstance(text, str) and len(text) > limits.LONG_TEXT]


def _texts_of_step(step: Step) -> list[object]:
    texts: list[object] = [step.about, step.symbol, step.unit, step.section, step.source, step.value]
    if step.row:
        texts.extend((step.row.id, step.row.name))
    return texts


def _texts_for_each_row(definition: Definition, table_name: str) -> Iterator[str | None]:
    table = definition.tables[table_name]
    yield from (table.title, table.row, table.index)
    for code, check in table.checks.items():
        yield from (code, check.message)
    for quantity in table.quantities.values():
        if isinstance(quantity, Input):
            yield from (quantity.about, quantity.otherwise_note)
        if isinstance(quantity, Input | Rule):
            for usual in quantity.usual:
                yield from (usual.if_low, usual.if_high)
    for criterion in definition.criteria.values():
        yield from (condition.about for condition in criterion.conditions if condition.table == table_name)


def check_texts_of_rows(evaluator: Evaluator, findings: Findings) -> bool:
    """The methodology's texts that may be shown for each row. Says whether they are within the limit."""
    times_shown: Counter[str] = Counter()
    for table, rows in evaluator.rows.items():
        for text in _long(_texts_for_each_row(evaluator.definition, table)):
            times_shown[text] += len(rows)
    return _check(times_shown, findings)


def check_texts_of_steps(steps: list[Step], findings: Findings) -> None:
    """A step's texts are shown with it, and wherever it stands in a formula."""
    with_long_texts = {step: texts for step in steps if (texts := _long(_texts_of_step(step)))}
    if not with_long_texts:
        return
    times_shown: Counter[str] = Counter()
    for step in steps:
        times_shown.update(with_long_texts.get(step, ()))
        if step.formula:
            for used in leaves(step.formula):
                times_shown.update(with_long_texts.get(used, ()))
    _check(times_shown, findings)


def _check(times_shown: Counter[str], findings: Findings) -> bool:
    characters = {text: len(text) * times for text, times in times_shown.items()}
    if sum(characters.values()) <= limits.REPEATED_CHARACTERS:
        return True
    worst = max(characters, key=lambda text: characters[text])
    cause = f"The text {quote(worst)} has {len(worst):,} characters, and would be shown {times_shown[worst]:,} times"
    limit = f"Texts of over {limits.LONG_TEXT:,} characters may come to {limits.REPEATED_CHARACTERS:,} in all"
    errors_before = findings.errors
    findings.error(
        "too-much-to-show", Place(PROJECT_FILE), f"{cause}. {limit}. Shorten it, and put the rest in a note."
    )
    return findings.errors == errors_before  # an earlier edition has no such error
