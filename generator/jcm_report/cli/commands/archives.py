"""The commands that write and read archives: `seal`, `verify` and `diff`."""

from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from jcm_report import api
from jcm_report.cli.options import JsonFlag, PeriodFolder, PrinterChoice, examples, project_of
from jcm_report.cli.output import (
    FAILURE,
    needing_action,
    print_findings,
    print_json,
    print_line,
    print_lines,
    print_unended,
    stop_if_failed,
)
from jcm_report.cli.verify_report import verified_lines
from jcm_report.history.json_text import findings_only
from jcm_report.render.terminal.difference import difference_lines

commands = typer.Typer()


@commands.command(
    epilog=examples(
        "seal content/projects/my-plant/periods/2025",
        'seal PERIOD --reason "Verification added" --key ~/.ssh/id_ed25519',
    )
)
def seal(
    period: PeriodFolder,
    reason: Annotated[str | None, Option(metavar="TEXT", help="Why there is a new revision.")] = None,
    key: Annotated[Path | None, Option(help="An OpenSSH private key to sign with.")] = None,
    printer: PrinterChoice = None,
) -> None:
    """Archive a period for good, as its next revision."""
    project = project_of(period)
    sealed = api.seal(period, reason=reason, key=key, printer=printer)
    # That the period has changed is no news to someone who is sealing it again.
    findings = [finding for finding in needing_action(sealed.findings) if finding.code != "changed-since-seal"]
    print_findings(findings, project)
    stop_if_failed(findings, consequence="Nothing was sealed.")
    print_unended([period])

    archive = project / "archive"
    if sealed.archive:
        archive /= sealed.archive.name
    if sealed.written:
        print_line(f"Sealed revision {sealed.revision}: {archive}")
        print_line(f"Digest of this revision: {sealed.digest}")
    elif any(finding.code == "shared-files-changed" for finding in sealed.findings):
        print_line(f"Only files that periods share have changed since {archive}, so nothing was written.")
        print_line('To seal them as a new revision all the same, say why with --reason "…".')
    else:
        print_line(f"Nothing has changed since {archive}, so nothing was written.")


@commands.command(epilog=examples("verify 2025-r1.zip", "verify 2025-r1.zip --signers allowed_signers"))
def verify(
    archive: Annotated[Path, Argument(help="The zip file, or the folder that it was unpacked to.", readable=False)],
    signers: Annotated[Path | None, Option(metavar="FILE", help="An OpenSSH allowed-signers file.")] = None,
    signed_on: Annotated[
        datetime | None,
        Option(formats=["%Y-%m-%d"], metavar="DAY", help="For a retired key: check the signature as of this day."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Check an archive, and calculate it again."""
    verified = api.verify(archive, signers=signers, signed_on=signed_on.date() if signed_on else None)
    if as_json:
        print_json(asdict(verified) | findings_only(verified.findings))
    else:
        print_findings(verified.findings, Path())
        stop_if_failed(verified.findings)
        print_lines(verified_lines(verified))
    if not verified.ok:
        raise typer.Exit(FAILURE)


@commands.command(
    epilog=examples("diff archive/2025-r1.zip archive/2025-r2.zip", "diff archive/2025-r2.zip periods/2025"),
)
def diff(
    before: Annotated[Path, Argument(metavar="A", help="An archive, or a period's folder.", readable=False)],
    after: Annotated[Path, Argument(metavar="B", help="The same, for the later state.", readable=False)],
) -> None:
    """Show what changed, and its effect in tonnes."""
    compared = api.diff(before, after)
    print_findings(compared.findings, Path())
    stop_if_failed(compared.findings)
    if compared.difference:
        print_lines(difference_lines(compared.difference))
