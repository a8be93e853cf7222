"""Runs Windows' programs under Wine, in folders of its drive C:."""

import json
import os
import shutil
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

DRIVE = Path(os.environ["WINEPREFIX"], "drive_c")
PYTHON = r"C:\cp312\python.exe"
PRODUCT = r"C:\cp312\Scripts\jcm-report.exe"
LONGEST_RUN = 1200  # seconds


def on_windows(path):
    return "C:\\" + str(path.relative_to(DRIVE)).replace("/", "\\")


def run(*command, cwd, **environment):
    done = subprocess.run(
        ["wine", *command],
        cwd=cwd,
        env=os.environ | {"JCM_REPORT_CACHE": on_windows(cwd / "cache")} | environment,
        input="",
        capture_output=True,
        encoding="utf-8",
        timeout=LONGEST_RUN,
    )
    assert PRODUCT not in command or "Traceback" not in done.stderr, done.stderr
    return done


def succeed(*arguments, cwd, **environment):
    done = run(PRODUCT, *arguments, cwd=cwd, **environment)
    assert done.returncode == 0, done.stderr
    return done


@contextmanager
def running(*command, cwd):
    """A program that has printed "ready", and that ends with its input."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(["wine", *command], cwd=cwd, text=True, **pipes) as process:
        assert any("ready" in line for line in process.stdout), process.stderr.read()
        try:
            yield
        finally:
            process.stdin.close()
            process.wait(LONGEST_RUN)


def terminal_in(folder):
    return running(PYTHON, "-c", "import sys; print('ready', flush=True); sys.stdin.read()", cwd=folder)


def holding_open(file):
    """As Excel and most PDF readers do: others may read it, but not move it."""
    script = "import sys; file = open(sys.argv[1]); print('ready', flush=True); sys.stdin.read()"
    return running(PYTHON, "-c", script, on_windows(file), cwd=DRIVE)


def _on_linux(argument):
    argument = argument.replace("file:///C:", DRIVE.as_uri())
    return argument.replace("C:\\", f"{DRIVE}/").replace("\\", "/")


def _print_on_request(folder, stop):
    while not stop.wait(0.1):
        for request in folder.glob("*.request"):
            arguments = [_on_linux(argument) for argument in json.loads(request.read_text())]
            as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
            subprocess.run(["chromium", *as_root, *arguments], capture_output=True)
            request.unlink()


@contextmanager
def bridged_browser(folder):
    """Gives what to set JCM_REPORT_BROWSER to. No browser for Windows is among the packages that this can install."""
    folder.mkdir()
    shutil.copy(Path(__file__).with_name("bridge.py"), folder)
    (folder / "browser.cmd").write_text(f'@{PYTHON} "{on_windows(folder)}\\bridge.py" %*\r\n')
    stop = threading.Event()
    thread = threading.Thread(target=_print_on_request, args=(folder, stop))
    thread.start()
    try:
        yield on_windows(folder / "browser.cmd")
    finally:
        stop.set()
        thread.join()
