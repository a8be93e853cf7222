"""The command line: a thin layer over the API."""

import gc
import os
import sys

from jcm_report.cli.quick_start import quick_start
from jcm_report.system.stack import with_stack_room

# For the collector's three generations. Steps are many and long-lived, so collecting often frees little.
_COLLECTOR_THRESHOLDS = (200_000, 20, 50)
_INTERRUPTED = 130  # as a command ends on Ctrl+C


def main() -> None:
    _restart_unless_utf8()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that nothing here uses
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # it would search every installed package for them
    gc.set_threshold(*_COLLECTOR_THRESHOLDS)
    try:
        with_stack_room(_start)
    except KeyboardInterrupt:  # before the command has begun
        sys.exit(_INTERRUPTED)
    finally:
        gc.freeze()  # spares a last collection on the way out


def _start() -> None:
    with quick_start(sys.argv[1:]):
        from jcm_report.cli.running import run_command

        run_command()


def _restart_unless_utf8() -> None:
    """File names must mean the same in every locale."""
    if sys.getfilesystemencoding() != "utf-8":
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
