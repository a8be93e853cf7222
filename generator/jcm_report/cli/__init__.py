"""The command line: a thin layer over the API."""

import gc
import io
import os
import sys


def main() -> None:
    if sys.getfilesystemencoding() != "utf-8":  # file names must mean the same in every locale
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that nothing here uses
    gc.set_threshold(200_000, 20, 50)  # steps are many and long-lived, so collecting often frees little
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Windows would otherwise refuse Thai text
            stream.reconfigure(encoding="utf-8", errors="replace")

    from jcm_report.cli.commands import app

    try:
        app(prog_name="jcm-report")
    finally:
        gc.freeze()  # spares a last collection on the way out
