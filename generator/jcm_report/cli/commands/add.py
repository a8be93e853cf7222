"""The `add` command."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from jcm_report import api
from jcm_report.authoring.add.questions import Question
from jcm_report.cli.options import PeriodFolder, examples, project_of
from jcm_report.cli.output import FAILURE, print_findings, print_line, print_lines
from jcm_report.findings import fails
from jcm_report.parsing.text import fold

commands = typer.Typer()


@commands.command(
    epilog=examples(
        "add my-plant/periods/2025 Downloads/logger.csv",
        'add my-plant/periods/2025 log.xlsx --id C1 --column "Energy 1" --unit kWh --set kind=register',
    ),
)
def add(
    period: PeriodFolder,
    files: Annotated[list[Path], Argument(help="The exports, as they came.")],
    id: Annotated[str | None, Option("--id", metavar="ID", help="Whose readings they are.")] = None,
    columns: Annotated[
        list[str] | None, Option("--column", metavar="NAME", help="A heading or a letter. Several are added.")
    ] = None,
    unit: Annotated[str | None, Option("--unit", metavar="UNIT", help="Such as kWh, or kW for power.")] = None,
    where: Annotated[
        list[str] | None, Option("--where", metavar="COLUMN=TEXT", help="Read only the rows with this text.")
    ] = None,
    settings: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help="Any key of a description, such as stamp=end.")
    ] = None,
) -> None:
    """Copy a meter's export into a period, and describe it. What the file does not settle is asked."""
    has_terminal = sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()
    added = api.add(
        period,
        *files,
        id=id,
        columns=columns or [],
        unit=unit,
        where=_by_name(where or [], flag="--where"),
        settings={key: values[-1] for key, values in _by_name(settings or [], flag="--set").items()},
        ask=_Dialogue().ask if has_terminal else None,
    )
    for file in added.files:
        print_lines(["", file.path.name, *file.summary, ""])
        print_line(f"Added as {os.path.normpath(period / 'readings' / file.path.name)}")
        if file.description:
            print_line(f"and described in {os.path.normpath(period / 'period.yaml')}:")
            print_lines(f"  {line}" for line in file.description)
    print_findings(added.findings, project_of(period))
    if not added.files:
        print("Nothing was changed.", file=sys.stderr)
        raise typer.Exit(FAILURE)
    if fails(added.findings):
        print_line("The period cannot be calculated until corrections.csv mends those lines.")


def _by_name(pairs: list[str], *, flag: str) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals or not name.strip() or not value.strip():
            raise typer.BadParameter(f"Write {pair!r} as a name, an equals sign and a value.", param_hint=flag)
        values.setdefault(name.strip(), []).append(value.strip())
    return values


class _Dialogue:
    """Asks in the terminal. Rows that have just been shown are not shown again."""

    def __init__(self) -> None:
        self._shown: list[str] = []

    def ask(self, question: Question) -> list[str]:
        rows = [question.file.split("/")[-1], *(f"  {row}" for row in question.rows)]
        if rows != self._shown:
            print_lines(["", *rows])
            self._shown = rows
        print_lines(["", question.text])
        if not question.choices:
            return [typer.prompt("Answer").strip()]
        print_lines(f"  {number}. {choice.meaning}" for number, choice in enumerate(question.choices, start=1))
        by_number = {str(number): choice.value for number, choice in enumerate(question.choices, start=1)}
        by_name = {fold(choice.value): choice.value for choice in question.choices}
        while True:
            typed = typer.prompt("Numbers, with spaces between" if question.several else "Number")
            if typed.strip() not in by_number and fold(typed) in by_name:
                return [by_name[fold(typed)]]
            numbers = list(dict.fromkeys(typed.replace(",", " ").split()))
            if numbers and all(number in by_number for number in numbers) and (question.several or len(numbers) == 1):
                return [by_number[number] for number in numbers]
            print_line(f"Type a number from 1 to {len(by_number)}, or press Ctrl+C to stop.")
