"""The command line: a thin layer over the API."""

import gc
import io
import os
import sys

# For the collector's three generations. Steps are many and long-lived, so collecting often frees little.
_COLLECTOR_THRESHOLDS = (200_000, 20, 50)


def main() -> None:
    _restart_unless_utf8()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that nothing here uses
    gc.set_threshold(*_COLLECTOR_THRESHOLDS)
    _print_in_utf8()

    from jcm_report.cli.app import app

    try:
        app(prog_name="jcm-report")
    finally:
        gc.freeze()  # spares a last collection on the way out


def _restart_unless_utf8() -> None:
    """File names must mean the same in every locale."""
    if sys.getfilesystemencoding() != "utf-8":
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])


def _print_in_utf8() -> None:
    """A pipe on Windows would otherwise refuse Thai text."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
