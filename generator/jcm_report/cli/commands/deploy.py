"""The `deploy` command."""

from typing import Annotated

import typer
from typer import Option

from jcm_report import api
from jcm_report.cli.options import DEFAULT_CONTENT, ContentFolder, Jobs, PrinterChoice, StrictFlag, examples
from jcm_report.cli.output import needing_action, print_findings, print_line, progress_line, stop_if_failed

commands = typer.Typer()


@commands.command(epilog=examples("deploy", "deploy content --remote origin --branch gh-pages --strict"))
def deploy(
    content: ContentFolder = DEFAULT_CONTENT,
    remote: Annotated[str, Option(metavar="NAME", help="A remote of the content's git repository.")] = "origin",
    branch: Annotated[str, Option(metavar="NAME", help="The branch that the host serves.")] = "gh-pages",
    no_pdf: Annotated[bool, Option("--no-pdf", help="Leave out the PDFs, but for those of revisions.")] = False,
    strict: StrictFlag = False,
    jobs: Jobs = None,
    no_cache: Annotated[bool, Option("--no-cache", help="Neither use nor keep earlier work.")] = False,
    printer: PrinterChoice = None,
    alter_revisions: Annotated[
        bool, Option("--alter-revisions", help="Go on even if a published revision is removed or altered.")
    ] = False,
    withdraw_shared: Annotated[
        bool, Option("--withdraw-shared", help="Go on even if a published shared link stops working.")
    ] = False,
    republish: Annotated[bool, Option("--republish", help="Go on even if what was withdrawn comes back.")] = False,
) -> None:
    """Build the site, and push it to a Pages branch."""
    with progress_line() as progress:
        deployed = api.deploy(
            content,
            remote=remote,
            branch=branch,
            alter_revisions=alter_revisions,
            withdraw_shared=withdraw_shared,
            republish=republish,
            pdf=not no_pdf,
            strict=strict,
            jobs=jobs,
            cache=not no_cache,
            progress=progress,
            printer=printer,
        )
    print_findings(needing_action(deployed.findings), content)
    if deployed.commit is None:
        stop_if_failed(deployed.findings, strict=strict, consequence="Nothing was published.")

    for path in deployed.withdrawn:
        print_line(f"No longer as it was published: {path}")
    if deployed.pushed:
        print_line(f"Pushed the site to {deployed.destination}.")
    else:
        print_line(f"Nothing has changed, so nothing was pushed to {deployed.destination}.")
    if deployed.address:
        print_line(f"Its address, once the host serves that branch: {deployed.address}")
    else:
        print_line(f"Its address depends on what serves that branch. State it as base_url in {content / 'site.yaml'}.")
