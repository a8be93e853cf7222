"""Runs the command that was typed, and ends well whatever fails around it."""

import sys
from contextlib import suppress
from pathlib import Path

from jcm_report.cli.output import FAILURE, print_findings
from jcm_report.cli.streams import StreamFailed, guard_streams
from jcm_report.findings import Findings
from jcm_report.system.failures import reporting_failures


def run_command() -> None:
    guard_streams()
    try:
        _run()
    except StreamFailed as failure:
        if failure.message:
            with suppress(StreamFailed):
                print(f"error: {failure.message}", file=sys.stderr)
        sys.exit(FAILURE)


def _run() -> None:
    """A command ends the process itself, unless the disk or the memory fails it outside the API."""
    findings = Findings()
    with reporting_failures(findings):
        from jcm_report.cli.app import app

        app(prog_name="jcm-report")
    print_findings(findings, Path())
    sys.exit(FAILURE)
