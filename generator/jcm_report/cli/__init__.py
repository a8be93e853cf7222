"""The command line: a thin layer over the API."""

import gc
import os
import sys
from contextlib import suppress
from pathlib import Path

from jcm_report.cli.output import FAILURE, print_findings
from jcm_report.cli.streams import StreamFailed, guard_streams
from jcm_report.findings import Findings
from jcm_report.system.failures import reporting_failures
from jcm_report.system.stack import with_stack_room

# For the collector's three generations. Steps are many and long-lived, so collecting often frees little.
_COLLECTOR_THRESHOLDS = (200_000, 20, 50)


def main() -> None:
    _restart_unless_utf8()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that nothing here uses
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # it would search every installed package for them
    gc.set_threshold(*_COLLECTOR_THRESHOLDS)
    guard_streams()
    try:
        with_stack_room(_run)
    except StreamFailed as failure:
        if failure.message:
            with suppress(StreamFailed):
                print(f"error: {failure.message}", file=sys.stderr)
        sys.exit(FAILURE)
    finally:
        gc.freeze()  # spares a last collection on the way out


def _run() -> None:
    """A command ends the process itself, unless the disk or the memory fails it outside the API."""
    findings = Findings()
    with reporting_failures(findings):
        from jcm_report.cli.app import app

        app(prog_name="jcm-report")
    print_findings(findings, Path())
    sys.exit(FAILURE)


def _restart_unless_utf8() -> None:
    """File names must mean the same in every locale."""
    if sys.getfilesystemencoding() != "utf-8":
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
