"""Results and findings as plain text."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path

from jcm_report.archive.revision import Difference, StepChange
from jcm_report.engine.steps.digits import tonnes
from jcm_report.findings import SEVERITIES, Finding
from jcm_report.history.results import Json
from jcm_report.parsing.numbers import brief
from jcm_report.parsing.text import fold, quote, suggest


def harmless(text: str) -> str:
    """Without the characters by which a file could take over a terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "", text)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def finding_line(finding: Finding, base: Path) -> str:
    """`base` is the folder that the finding's file, or its project, lies in."""
    if finding.project and not (base / "project.yaml").exists():
        base = base / "projects" / finding.project
    path = os.path.normpath(base / finding.file) if finding.file else None
    where = f"{path}{f':{finding.line}' if finding.line else ''}: " if path else ""
    if finding.answer:
        return f"{where}answered warning [{finding.code}]: {finding.message}\n  Answer: {finding.answer}"
    return f"{where}{finding.severity}{'' if finding.severity == 'error' else f' [{finding.code}]'}: {finding.message}"


def finding_lines(findings: Iterable[Finding], base: Path) -> list[str]:
    """Notes first and errors last, where the eye is. What several periods share stands once."""
    ordered = sorted(findings, key=lambda each: (-SEVERITIES.index(each.severity), each.is_open))
    lines = {finding_line(each, base): "answered warning" if each.answer else each.severity for each in ordered}
    counts = Counter(lines.values())
    tally = ", ".join(
        count(counts[kind], kind) for kind in ("error", "warning", "answered warning", "note") if counts[kind]
    )
    return [*lines, f"{tally}."] if lines else []


def summary_lines(results: Json) -> Iterator[str]:
    yield "{project}, period {period}: {start} to {end} ({state})".format_map(results)
    criteria = ", ".join(f"{each['number']} {each['status']}" for each in results["eligibility"]["criteria"])
    yield f"{results['methodology']} version {results['version']}. Criteria: {criteria or 'none'}."
    yield ""
    if results["ER"] is None:
        yield "No emissions can be calculated: the methodology has no reference value for some equipment."
    else:
        yield f"{'tCO2':<8}{'Reference':>14}{'Project':>14}{'Reductions':>14}{'Whole tonnes':>14}"
        for row in (*results["years"], *([results] if len(results["years"]) > 1 else [])):
            figures = "".join(f"{tonnes(Decimal(row[name])):>14}" for name in ("RE", "PE", "ER"))
            yield f"{row.get('year', 'Period'):<8}{figures}" + (f"{row['whole_tonnes']:>14,}" if "year" in row else "")
    yield ""
    yield f"Claimable: {results['claimable']:,} tCO2{' (provisional: a criterion is unknown)' * results['provisional']}"


def _number(text: str | None) -> str:
    return brief(Decimal(text), 10) if text and re.fullmatch(r"-?[0-9]{1,99}(\.[0-9]+)?", text) else text or "none"


def _step_line(step: Json) -> str:
    about = ", ".join(filter(None, (step.get("row"), step.get("dates"))))
    lines = "-".join(dict.fromkeys(str(step[key]) for key in ("line", "last_line") if key in step))
    origin = f"{step['file']}:{lines}" if "file" in step else step.get("formula") or step["kind"]
    value = f"{_number(step['value'])} {step['unit']}".strip()
    return f"{step['number']:>4}  {step['symbol']}{f' ({about})' if about else ''} = {value}    {origin}"


def explanation_lines(results: Json, symbol: str) -> Iterator[str]:
    """The working behind a symbol, a row's symbol (C1.RE) or a step's id. Raises LookupError with a suggestion."""
    steps = {step["id"]: step for step in results["steps"]}
    wanted = fold(symbol).removesuffix("_p")
    chosen = [step for id, step in steps.items() if fold(id) == wanted]
    chosen = chosen or [s for s in steps.values() if wanted in (fold(s["symbol"]), fold(f"{s['row']}.{s['symbol']}"))]
    if not chosen:
        names = dict.fromkeys(step["symbol"] for step in steps.values())
        raise LookupError(f"This period has no value called {quote(symbol)}. {suggest(symbol, names)}")
    inner = {
        used
        for step in chosen
        for used in step["uses"]
        if steps[used]["row"] == step["row"] and step["kind"] != "total"
    }
    for step in (step for step in chosen if step["id"] not in inner):
        about = ", ".join(filter(None, (step.get("about"), step.get("row"), step.get("dates"))))
        yield f"Step {step['number']}, {step['id']}: {about}" + (
            f" (section {step['section']})" if "section" in step else ""
        )
        if "formula" in step:
            indent = " " * len(step["symbol"])
            yield from (f"  {step['symbol']} = {step['formula']}", f"  {indent} = {step['filled']}")
            yield from (f"  {indent} = {_number(step['value'])} {step['unit']}", "  where")
        yield from (_step_line(steps[id]) for id in (step["uses"] if "formula" in step else [step["id"]]))
        yield ""


def _change_line(change: StepChange) -> str:
    where = f"  ({change.file}:{change.line})" if change.file else ""
    return f"  {change.id}: {_number(change.before)} -> {_number(change.after)} {change.unit}".rstrip() + where


def difference_lines(difference: Difference) -> Iterator[str]:
    if not (difference.files or difference.inputs or difference.steps):
        yield "Nothing has changed."
        return
    sections = {
        "Files": [f"  {name}: {how}" for name, how in difference.files.items()],
        "Inputs that changed": list(map(_change_line, difference.inputs)),
        "Steps that followed": list(map(_change_line, difference.steps)),
    }
    for title, lines in sections.items():
        yield from (f"{title}:", *(lines or ["  none"]))
    yield "Effect, tCO2:"
    for name, (before, after) in difference.figures.items():
        effect = difference.effect(name)
        change = "" if effect is None else f" ({'+' * (effect > 0)}{brief(effect) if effect else 'no change'})"
        yield f"  {name}: {_number(before)} -> {_number(after)}{change}"
