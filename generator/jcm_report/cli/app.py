"""Puts the commands together, in the order in which --help lists them."""

from typing import Annotated

import typer
from typer import Option

from jcm_report.cli.commands import add, archives, calculating, deploy, new, reference, share, site
from jcm_report.cli.options import examples
from jcm_report.cli.output import print_line
from jcm_report.product import VERSION

app = typer.Typer(
    help="Turns folders of YAML and CSV into monitoring reports for Joint Crediting Mechanism projects.",
    epilog=examples("new TH_AM002 content/projects/my-plant", "serve", "build", "build --help"),
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.add_typer(new.commands)
app.add_typer(add.commands)
app.add_typer(calculating.commands)
app.add_typer(site.commands)
app.add_typer(deploy.commands)
app.add_typer(archives.commands)
app.add_typer(share.commands)
app.add_typer(reference.commands)


def _print_version(wanted: bool) -> None:
    if wanted:
        print_line(f"jcm-report {VERSION}")
        raise typer.Exit


VersionFlag = Annotated[bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")]


@app.callback()
def _options(version: VersionFlag = False) -> None:
    """Holds the options that come before a command."""
