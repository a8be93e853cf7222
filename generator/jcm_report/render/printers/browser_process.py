"""Runs a browser once, with no window, no network and a profile of its own, and takes the PDF that it writes."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_LEAST_SECONDS = 45.0  # that a browser gets for a PDF; its first start beside a virus scanner is slow
_SECONDS_PER_MEGABYTE = 180.0  # of the page, on top of those; a megabyte of trace fills a hundred sheets
_HANDOVER_SECONDS = 10.0  # a program that ends at once may have started another to do the work
_CLOSING_SECONDS = 3.0  # some browsers stay when their work is done
_RELEASE_SECONDS = 5.0  # that it gets to let go of its files
_POLL_SECONDS = 0.02
_END_OF_PDF = b"%%EOF"
_LONGEST_REMARK = 200  # characters of the browser's own last words

_FLAGS = (
    "--headless",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
    "--disable-gpu",
    "--font-render-hinting=none",
    "--lang=en-US",  # some languages bring a least size of type
    "--force-device-scale-factor=1",
    # No name or address can be reached, by the page or by the browser itself.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-breakpad",
    # Nothing of the user's is loaded, and nothing is asked.
    "--disable-extensions",
    "--disable-component-extensions-with-background-pages",
    "--disable-default-apps",
    "--no-first-run",
    "--no-default-browser-check",
    "--password-store=basic",
    "--use-mock-keychain",
    # On Windows it would otherwise start itself anew, out of our reach.
    "--do-not-de-elevate",
    "--edge-skip-compat-layer-relaunch",
)


class BrowserFailure(Exception):
    """Its text says what the browser did, and follows the browser's name in a sentence."""


def print_page(browser: Path, page: bytes) -> bytes:
    with _temporary_folder() as folder:
        (folder / "page.html").write_bytes(page)
        process = _start(browser, folder)
        try:
            _wait_for_pdf(process, folder, seconds=_LEAST_SECONDS + _SECONDS_PER_MEGABYTE * len(page) / 1e6)
            with suppress(subprocess.TimeoutExpired):
                process.wait(_CLOSING_SECONDS)
        finally:
            _stop(process)
        return (folder / "page.pdf").read_bytes()


@contextmanager
def _temporary_folder() -> Iterator[Path]:
    """On Windows, a browser's last processes hold its files for a moment after it has ended."""
    folder = Path(tempfile.mkdtemp(prefix="jcm-")).resolve()
    try:
        yield folder
    finally:
        deadline = time.monotonic() + _RELEASE_SECONDS
        shutil.rmtree(folder, ignore_errors=True)
        while folder.exists() and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
            shutil.rmtree(folder, ignore_errors=True)


def _start(browser: Path, folder: Path) -> subprocess.Popen[bytes]:
    command = [str(browser), *_FLAGS, f"--user-data-dir={folder / 'profile'}", f"--print-to-pdf={folder / 'page.pdf'}"]
    if sys.platform == "linux" and os.geteuid() == 0:
        command.append("--no-sandbox")  # as root it does not start with one
    command.append((folder / "page.html").as_uri())
    with (folder / "log.txt").open("wb") as log:
        try:
            return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)
        except OSError as problem:
            raise BrowserFailure(f"could not be started ({problem.strerror})") from None


def _wait_for_pdf(process: subprocess.Popen[bytes], folder: Path, *, seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while process.poll() is None:
        if _is_whole(folder / "page.pdf"):
            return
        if time.monotonic() > deadline:
            raise BrowserFailure(f"wrote no PDF in {seconds:.0f} seconds, and was stopped")
        time.sleep(_POLL_SECONDS)

    deadline = time.monotonic() + _HANDOVER_SECONDS
    while not _is_whole(folder / "page.pdf"):
        if process.returncode:
            raise BrowserFailure(f"ended with exit code {process.returncode}{_last_words(folder)}")
        if time.monotonic() > deadline:
            raise BrowserFailure(f"ended without writing a PDF{_last_words(folder)}")
        time.sleep(_POLL_SECONDS)


def _is_whole(pdf: Path) -> bool:
    try:
        return pdf.read_bytes().rstrip().endswith(_END_OF_PDF)
    except OSError:
        return False


def _last_words(folder: Path) -> str:
    lines = (folder / "log.txt").read_text(encoding="utf-8", errors="replace").strip().splitlines()
    return f" ({lines[-1][-_LONGEST_REMARK:]})" if lines else ""


def _stop(process: subprocess.Popen[bytes]) -> None:
    """With the processes that it started, which would keep the profile from being removed."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    elif process.poll() is None:
        with suppress(OSError):
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
    process.kill()
    process.wait()
