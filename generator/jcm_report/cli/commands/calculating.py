"""The commands that calculate and write nothing: `check` and `calc`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from jcm_report import api
from jcm_report.cli.options import (
    DEFAULT_CONTENT,
    ContentFolder,
    Jobs,
    JsonFlag,
    PeriodFolder,
    StrictFlag,
    examples,
    project_of,
)
from jcm_report.cli.output import (
    needing_action,
    print_findings,
    print_json,
    print_line,
    print_lines,
    print_unended,
    stop_if_failed,
)
from jcm_report.history.json_text import findings_only
from jcm_report.render.terminal.findings import finding_lines

commands = typer.Typer()


@commands.command(epilog=examples("check", "check content --strict --json"))
def check(
    content: ContentFolder = DEFAULT_CONTENT,
    strict: StrictFlag = False,
    as_json: JsonFlag = False,
    jobs: Jobs = None,
) -> None:
    """List every error, warning and note. Nothing is written."""
    from jcm_report.history.unended import period_folders

    findings = api.check(content, jobs=jobs)
    if as_json:
        print_json(findings_only(findings))
    elif findings:
        print_lines(finding_lines(findings, content))
    else:
        print_line("Nothing to report.")
    print_unended(period_folders(content))
    stop_if_failed(findings, strict=strict)


@commands.command(
    epilog=examples(
        "calc content/projects/my-plant/periods/2025",
        "calc PERIOD --explain C1.SP_PJ_sc",
        "calc PERIOD --json",
    )
)
def calc(
    period: PeriodFolder,
    as_json: JsonFlag = False,
    explain: Annotated[str | None, Option(metavar="SYMBOL", help="Show the working behind one value.")] = None,
) -> None:
    """Calculate one period."""
    from jcm_report.render.terminal.results import summary_lines

    calculated = api.calc(period)
    if as_json:
        print_json(calculated.results)
        stop_if_failed(calculated.findings)
    elif explain:
        _print_explanation(calculated, period, symbol=explain)
    else:
        print_findings(calculated.findings, project_of(period))
        stop_if_failed(calculated.findings)
        print_lines(summary_lines(calculated.results))


def _print_explanation(calculated: api.Calculated, period: Path, symbol: str) -> None:
    from jcm_report.render.terminal.results import explanation_lines

    print_findings(needing_action(calculated.findings), project_of(period))
    stop_if_failed(calculated.findings)
    try:
        lines = list(explanation_lines(calculated.results, symbol))
    except LookupError as problem:
        raise typer.BadParameter(str(problem), param_hint="--explain") from None
    print_lines(lines)
