"""The commands that say what may be written: `methodologies` and `schemas`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from jcm_report.cli.options import DEFAULT_CONTENT, ContentFolder, examples
from jcm_report.cli.output import print_findings, print_line, stop_if_failed
from jcm_report.findings import Findings

_CODE_WIDTH = 12  # characters

commands = typer.Typer()


@commands.command(epilog=examples("methodologies"))
def methodologies(content: ContentFolder = DEFAULT_CONTENT) -> None:
    """List the bundled methodologies and your own."""
    from jcm_report.content.folder import known_methodologies

    findings = Findings()
    for methodology in known_methodologies(content, findings):
        definition = methodology.definition
        own = " (your own)" if methodology.own else ""
        print_line(f"{definition.code.ljust(_CODE_WIDTH)} {definition.version}  {definition.title}{own}")
    print_findings(findings, content)
    stop_if_failed(findings)


@commands.command(epilog=examples("schemas", "schemas content -o .schemas"))
def schemas(
    content: ContentFolder = DEFAULT_CONTENT,
    output: Annotated[Path, Option("--output", "-o", help="The folder to write.")] = Path("schemas"),
) -> None:
    """Write JSON Schemas for the YAML files and for results.json."""
    from jcm_report.content.folder import known_methodologies
    from jcm_report.render.schemas import schema_files
    from jcm_report.system.failures import writing
    from jcm_report.system.files import write_all

    findings = Findings()
    files = schema_files(known_methodologies(content, findings))
    with findings.catching(), writing(output):
        write_all(output, files)
    print_findings(findings, content)
    stop_if_failed(findings)
    print_line(f"Wrote {', '.join(files)} to {output}.")
