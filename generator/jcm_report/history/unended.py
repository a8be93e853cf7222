"""Periods that are still running. This alone looks at the clock, so it is told in the terminal and nowhere else."""

from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path

from jcm_report.inputs.project import peek_at_period
from jcm_report.parsing.folder import Folder, absolute


def period_folders(content: Path) -> list[Path]:
    """Of a content folder, or of one project's."""
    return sorted([*content.glob("periods/*/"), *content.glob("projects/*/periods/*/")])


def unended_notices(periods: Iterable[Path], today: date) -> Iterator[str]:
    for path in periods:
        period = absolute(path)
        settings = peek_at_period(Folder(period.parent.parent), period.name)
        if settings and settings.end >= today:
            yield f"{path}: this period does not end until {settings.end}, so its readings cannot be complete yet."
