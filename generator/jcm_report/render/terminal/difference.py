"""What `diff` prints."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from jcm_report.parsing.numbers import brief
from jcm_report.render.terminal.text import names_a_year, shown_value

if TYPE_CHECKING:
    from jcm_report.archive.revision import Difference, StepChange


def difference_lines(difference: Difference) -> Iterator[str]:
    if not (difference.files or difference.inputs or difference.steps):
        yield "Nothing has changed."
        return
    yield from _section("Files", [f"{file}: {how}" for file, how in difference.files.items()])
    yield from _section("Inputs that changed", [_change_line(change) for change in difference.inputs])
    yield from _section("Steps that followed", [_change_line(change) for change in difference.steps])
    yield "Effect, tCO2:"
    for name, (before, after) in difference.figures.items():
        yield f"  {name}: {shown_value(before)} -> {shown_value(after)}{_in_brackets(difference.effect(name))}"


def _section(title: str, lines: list[str]) -> Iterator[str]:
    yield f"{title}:"
    for line in lines or ["none"]:
        yield f"  {line}"


def is_change_of_year(change: StepChange) -> bool:
    """A calendar year is written with neither a comma nor its unit."""
    return names_a_year(change.before, change.unit) or names_a_year(change.after, change.unit)


def _change_line(change: StepChange) -> str:
    if is_change_of_year(change):
        line = f"{change.id}: {change.before or 'none'} -> {change.after or 'none'}"
    else:
        line = f"{change.id}: {shown_value(change.before)} -> {shown_value(change.after)} {change.unit}".rstrip()
    if change.file:
        line += f"  ({change.file}:{change.line})"
    return line


def _in_brackets(effect: Decimal | None) -> str:
    if effect is None:
        return ""
    if effect == 0:
        return " (no change)"
    sign = "+" if effect > 0 else ""
    return f" ({sign}{brief(effect)})"
