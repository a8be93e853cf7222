"""The commands and their options."""

import contextlib
import os
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from jcm_report import api
from jcm_report.cli.output import built_line, progress_line, say, tell, verified_lines, without_notes
from jcm_report.findings import Findings, fails
from jcm_report.history.results import dump, findings_only
from jcm_report.product import VERSION
from jcm_report.render import terminal

if TYPE_CHECKING:
    from jcm_report.publish.site import Built

Content = Annotated[Path, Argument(help="The content folder, or one project's folder.")]
Period = Annotated[Path, Argument(help="The period's folder.")]
Strict = Annotated[bool, Option("--strict", help="Fail on any warning that has no answer.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Jobs = Annotated[int | None, Option("--jobs", "-j", min=1, help="Worker processes.", show_default="all cores")]


def _examples(*commands: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  jcm-report {command}" for command in commands)


def _project_of(period: Path) -> Path:
    return Path(os.path.normpath(period / "../.."))


app = typer.Typer(
    help="Turns folders of YAML and CSV into monitoring reports for Joint Crediting Mechanism projects.",
    epilog=_examples("new TH_AM002 content/projects/my-plant", "serve", "build", "build --help"),
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _version(wanted: bool) -> None:
    if wanted:
        say(f"jcm-report {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")] = False,
) -> None:
    """Holds the options that come before a command."""


@app.command(epilog=_examples("new TH_AM002 content/projects/my-plant", "new --period content/projects/my-plant"))
def new(
    methodology: Annotated[
        str, Argument(help="A code such as TH_AM002 or TH_AM002-01.0; with --period, the project's folder.")
    ],
    folder: Annotated[Path | None, Argument(help="The folder to make; with --period, a name for the period.")] = None,
    period: Annotated[bool, Option("--period", help="Add the project's next period.")] = False,
) -> None:
    """Start a project, or add its next period."""
    if period:
        if folder and (folder / "project.yaml").exists():  # the command that made the project, with --period added
            methodology, folder = str(folder), None
        created = api.new_period(methodology, name=folder.name if folder else None)
        tell(created.findings, Path(methodology))
        say(f"Wrote {created.folder}. Check the dates in period.yaml, and fill in the readings.")
        return
    if folder is None:
        raise typer.BadParameter("Name the folder to make, such as content/projects/my-plant.", param_hint="FOLDER")
    tell(api.new(methodology, folder).findings, _project_of(folder))
    content = _project_of(folder) if folder.absolute().parent.name == "projects" else folder
    say(f"Wrote {folder} with sample values. Start with its project.yaml.", f"See it with: jcm-report serve {content}")


@app.command(epilog=_examples("check", "check content --strict --json"))
def check(content: Content = Path("content"), strict: Strict = False, as_json: Json = False, jobs: Jobs = None) -> None:
    """List every error, warning and note. Nothing is written."""
    findings = api.check(content, jobs=jobs)
    say(
        *(
            [dump(findings_only(findings)).rstrip()]
            if as_json
            else terminal.finding_lines(findings, content) or ["Nothing to report."]
        )
    )
    raise typer.Exit(fails(findings, strict))


@app.command(
    epilog=_examples(
        "calc content/projects/my-plant/periods/2025", "calc PERIOD --explain C1.SP_PJ_sc", "calc PERIOD --json"
    )
)
def calc(
    period: Period,
    as_json: Json = False,
    explain: Annotated[str | None, Option(metavar="SYMBOL", help="Show the working behind one value.")] = None,
) -> None:
    """Calculate one period."""
    calculated = api.calc(period)
    if as_json:
        print(dump(calculated.results), end="")
        raise typer.Exit(fails(calculated.findings))
    tell(without_notes(calculated.findings) if explain else calculated.findings, _project_of(period))
    try:
        say(
            *(
                terminal.explanation_lines(calculated.results, explain)
                if explain
                else terminal.summary_lines(calculated.results)
            )
        )
    except LookupError as problem:
        raise typer.BadParameter(str(problem), param_hint="--explain") from None


@app.command(epilog=_examples("build", "build content -o public --strict", "build --no-pdf"))
def build(
    content: Content = Path("content"),
    output: Annotated[Path, Option("--output", "-o", metavar="SITE", help="The folder to write.")] = Path("site"),
    no_pdf: Annotated[bool, Option("--no-pdf", help="Leave out the PDFs, which take most of the time.")] = False,
    strict: Strict = False,
    jobs: Jobs = None,
    no_cache: Annotated[bool, Option("--no-cache", help="Neither use nor keep earlier work.")] = False,
) -> None:
    """Write the site."""
    with progress_line() as progress:
        built = api.build(
            content, output, pdf=not no_pdf, strict=strict, jobs=jobs, cache=not no_cache, progress=progress
        )
    tell(without_notes(built.findings), content, strict, f"Nothing was written to {output}.")
    say(f"Wrote {built_line(built)}.", f"Open {output / 'index.html'}")


@app.command(epilog=_examples("serve", "serve content --port 8080 --pdf"))
def serve(
    content: Content = Path("content"),
    port: Annotated[int, Option(min=0, max=65535, help="0 takes any free one.")] = 8000,
    pdf: Annotated[bool, Option("--pdf", help="Make the PDFs too.")] = False,
) -> None:
    """Preview the site, and rebuild it on every change."""

    def announce(address: str, built: "Built") -> None:
        say(*terminal.finding_lines(without_notes(built.findings), content), aside=True)
        outcome = f"Built {built_line(built)}" if built.site else "The last good site stays"
        say(f"{outcome}. Open {address} (Ctrl+C stops the preview)")

    with contextlib.suppress(KeyboardInterrupt):
        tell(api.serve(content, port=port, pdf=pdf, announce=announce), content)


@app.command(
    epilog=_examples(
        "seal content/projects/my-plant/periods/2025",
        'seal PERIOD --reason "Verification added" --key ~/.ssh/id_ed25519',
    )
)
def seal(
    period: Period,
    reason: Annotated[str | None, Option(metavar="TEXT", help="Why there is a new revision.")] = None,
    key: Annotated[Path | None, Option(help="An OpenSSH private key to sign with.")] = None,
) -> None:
    """Archive a period for good, as its next revision."""
    sealed = api.seal(period, reason=reason, key=key)
    findings = [finding for finding in without_notes(sealed.findings) if finding.code != "changed-since-seal"]
    tell(findings, _project_of(period), outcome="Nothing was sealed.")
    archive = _project_of(period) / "archive" / (sealed.archive.name if sealed.archive else "")
    if sealed.written:
        say(f"Sealed revision {sealed.revision}: {archive}", f"Digest of this revision: {sealed.digest}")
    else:
        say(f"Nothing has changed since {archive}, so nothing was written.")


@app.command(epilog=_examples("verify 2025-r1.zip", "verify 2025-r1.zip --signers allowed_signers"))
def verify(
    archive: Annotated[Path, Argument(help="The zip file, or the folder that it was unpacked to.")],
    signers: Annotated[Path | None, Option(metavar="FILE", help="An OpenSSH allowed-signers file.")] = None,
    as_json: Json = False,
) -> None:
    """Check an archive, and calculate it again."""
    verified = api.verify(archive, signers=signers)
    if as_json:
        print(dump(asdict(verified) | findings_only(verified.findings)), end="")
    else:
        tell(verified.findings, Path())
        say(*verified_lines(verified))
    raise typer.Exit(not verified.ok)


@app.command(epilog=_examples("diff archive/2025-r1.zip archive/2025-r2.zip", "diff archive/2025-r2.zip periods/2025"))
def diff(
    before: Annotated[Path, Argument(metavar="A", help="An archive, or a period's folder.")],
    after: Annotated[Path, Argument(metavar="B", help="The same, for the later state.")],
) -> None:
    """Show what changed, and its effect in tonnes."""
    compared = api.diff(before, after)
    tell(compared.findings, Path())
    say(*(terminal.difference_lines(compared.difference) if compared.difference else ()))


@app.command(epilog=_examples("share content/projects/my-plant/periods/2025", "share PERIOD -o for-the-committee.html"))
def share(
    period: Period,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="By default a new file in content/shared/.")
    ] = None,
) -> None:
    """Write one encrypted page, and print its link."""
    shared = api.share(period, output)
    tell(without_notes(shared.findings), _project_of(period), outcome="Nothing was written.")
    what = f"revision {shared.revision}" if shared.revision else "the folder as it is, which is not sealed"
    say(f"Wrote {shared.page}, holding {what}.", "Its link, on this computer:", f"  {shared.link}")
    if shared.web_link:
        say("Once the site is built and published:", f"  {shared.web_link}")
    else:
        say("On a web host, the link is the page's address there with the same ending from # on.")
    say("The key is only in this link, so keep it. Anyone who has the link and the page can read all of it.")


@app.command(epilog=_examples("methodologies"))
def methodologies(content: Content = Path("content")) -> None:
    """List the bundled methodologies and your own."""
    from jcm_report.content.folder import known_methodologies

    findings = Findings()
    for each in known_methodologies(content, findings):
        own = " (your own)" if each.own else ""
        say(f"{each.definition.code:<12} {each.definition.version}  {each.definition.title}{own}")
    tell(findings, content)


@app.command(epilog=_examples("schemas", "schemas content -o .schemas"))
def schemas(
    content: Content = Path("content"),
    output: Annotated[Path, Option("--output", "-o", help="The folder to write.")] = Path("schemas"),
) -> None:
    """Write JSON Schemas for the YAML files and for results.json."""
    from jcm_report.content.folder import known_methodologies
    from jcm_report.render.schemas import schema_files
    from jcm_report.system.files import write_all, writing

    findings = Findings()
    files = schema_files(known_methodologies(content, findings))
    with findings.catching(), writing(output):
        write_all(output, files)
    tell(findings, content)
    say(f"Wrote {', '.join(files)} to {output}.")
