"""The `new` command."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from jcm_report import api
from jcm_report.cli.options import content_of, examples
from jcm_report.cli.output import print_findings, print_line, stop_if_failed

commands = typer.Typer()


@commands.command(
    epilog=examples(
        "new TH_AM002 content/projects/my-plant",
        "new solar content/projects/my-roof",
        "new --period content/projects/my-plant",
    ),
)
def new(
    methodology: Annotated[
        str,
        Argument(
            help="A code such as TH_AM002 or TH_AM002-01.0, or solar or chiller; with --period, the project's folder."
        ),
    ],
    folder: Annotated[Path | None, Argument(help="The folder to make; with --period, a name for the period.")] = None,
    period: Annotated[bool, Option("--period", help="Add the project's next period.")] = False,
) -> None:
    """Start a project, or add its next period."""
    if not period:
        _start_project(methodology, folder)
    elif folder is None:
        _add_period(project=Path(methodology), name=None)
    elif (folder / "project.yaml").exists():  # the command that made the project, with --period added
        _add_period(project=folder, name=None)
    else:
        _add_period(project=Path(methodology), name=folder.name)


def _start_project(methodology: str, folder: Path | None) -> None:
    if folder is None:
        raise typer.BadParameter("Name the folder to make, such as content/projects/my-plant.", param_hint="FOLDER")
    created = api.new(methodology, folder)
    print_findings(created.findings, content_of(folder))
    stop_if_failed(created.findings)

    folder = created.folder or folder
    lies_in_content = folder.absolute().parent.name == "projects"
    to_serve = content_of(folder) if lies_in_content else folder
    print_line(f"Wrote {folder} with sample values. Start with its project.yaml.")
    if created.methodology_file:
        print_line(
            f"Its methodology is in {created.methodology_file}. Its values must come from your approved document."
        )
    print_line(f"See it with: jcm-report serve {to_serve}")


def _add_period(project: Path, name: str | None) -> None:
    created = api.new_period(project, name=name)
    print_findings(created.findings, project)
    stop_if_failed(created.findings)
    print_line(f"Wrote {created.folder}. Check the dates in period.yaml.")
    print_line(f"Fill in its readings, or add exports: jcm-report add {created.folder} FILE")
