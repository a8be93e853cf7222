"""The `share` command."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from jcm_report import api
from jcm_report.cli.options import PeriodFolder, PrinterChoice, examples, project_of
from jcm_report.cli.output import needing_action, print_findings, print_line, stop_if_failed

commands = typer.Typer()


@commands.command(
    epilog=examples("share content/projects/my-plant/periods/2025", "share PERIOD -o for-the-committee.html"),
)
def share(
    period: PeriodFolder,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="By default a new file in content/shared/.")
    ] = None,
    printer: PrinterChoice = None,
) -> None:
    """Write one encrypted page, and print its link."""
    shared = api.share(period, output, printer=printer)
    print_findings(needing_action(shared.findings), project_of(period))
    stop_if_failed(shared.findings, consequence="Nothing was written.")

    contents = f"revision {shared.revision}" if shared.revision else "the folder as it is, which is not sealed"
    print_line(f"Wrote {shared.page}, holding {contents}.")
    print_line("Its link, on this computer:")
    print_line(f"  {shared.link}")
    if shared.web_link:
        print_line("Its link to send, which works after the next `jcm-report deploy`:")
        print_line(f"  {shared.web_link}")
    else:
        print_line("On a web host, the link is the page's address there with the same ending from # on.")
        if output is None:
            print_line("`jcm-report deploy` puts it on the site.")
            print_line("With base_url in a site.yaml beside the folder projects/, that link is printed too.")
    print_line("The key is only in this link, so keep it. Anyone who has the link and the page can read all of it.")
