"""The commands that make the site: `build` and `serve`."""

import contextlib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from jcm_report import api
from jcm_report.cli.options import DEFAULT_CONTENT, ContentFolder, Jobs, PrinterChoice, StrictFlag, examples
from jcm_report.cli.output import (
    PRINTER_NOTE,
    needing_action,
    print_findings,
    print_line,
    progress_line,
    stop_if_failed,
)
from jcm_report.render.terminal.text import with_noun

if TYPE_CHECKING:
    from jcm_report.publish.site import Built

_DEFAULT_PORT = 8000
_HIGHEST_PORT = 65535

commands = typer.Typer()


@commands.command(epilog=examples("build", "build content -o public --strict", "build --no-pdf"))
def build(
    content: ContentFolder = DEFAULT_CONTENT,
    output: Annotated[Path, Option("--output", "-o", metavar="SITE", help="The folder to write.")] = Path("site"),
    no_pdf: Annotated[bool, Option("--no-pdf", help="Leave out the PDFs, which take most of the time.")] = False,
    strict: StrictFlag = False,
    jobs: Jobs = None,
    no_cache: Annotated[bool, Option("--no-cache", help="Neither use nor keep earlier work.")] = False,
    printer: PrinterChoice = None,
) -> None:
    """Write the site."""
    with progress_line() as progress:
        built = api.build(
            content,
            output,
            pdf=not no_pdf,
            strict=strict,
            jobs=jobs,
            cache=not no_cache,
            progress=progress,
            printer=printer,
        )
    print_findings(needing_action(built.findings), content)
    if built.site is None:
        stop_if_failed(built.findings, strict=strict, consequence=f"Nothing was written to {output}.")
    print_line(f"Wrote {_size_of(built)}.")
    print_line(f"Open {output / 'index.html'}")


@commands.command(epilog=examples("serve", "serve content --port 8080 --pdf"))
def serve(
    content: ContentFolder = DEFAULT_CONTENT,
    port: Annotated[int, Option(min=0, max=_HIGHEST_PORT, help="0 takes any free one.")] = _DEFAULT_PORT,
    pdf: Annotated[bool, Option("--pdf", help="Make the PDFs too.")] = False,
) -> None:
    """Preview the site, and rebuild it on every change."""
    said_once: set[str] = set()

    def announce(address: str, built: "Built") -> None:
        findings = [finding for finding in needing_action(built.findings) if finding.code not in said_once]
        said_once.update(finding.code for finding in findings if finding.code == PRINTER_NOTE)
        print_findings(findings, content)
        outcome = f"Built {_size_of(built)}" if built.site else "The last good site stays"
        print_line(f"{outcome}. Open {address} (Ctrl+C stops the preview)")

    with contextlib.suppress(KeyboardInterrupt):
        findings = api.serve(content, port=port, pdf=pdf, announce=announce)
        print_findings(findings, content)
        stop_if_failed(findings)


def _size_of(built: "Built") -> str:
    pages = with_noun(built.pages, "page")
    pdfs = with_noun(built.pdfs, "PDF")
    projects = with_noun(built.projects, "project")
    periods = with_noun(built.periods, "period")
    return f"{pages} and {pdfs} for {projects} with {periods}"
