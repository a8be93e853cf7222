"""A preview on this computer alone. It rebuilds on change, and keeps the last good site while there are errors."""

import json
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import watchfiles

from jcm_report.findings import NOWHERE, Findings, Refusal
from jcm_report.inputs.site import Site
from jcm_report.publish.site import Built, build_site
from jcm_report.render.terminal.findings import finding_line
from jcm_report.render.theme import Theme
from jcm_report.system.scratch import temporary_folder

_STATUS_PATH = "/__preview__"
_LOOPBACK = "127.0.0.1"
_OWN_HOSTS = (_LOOPBACK, "localhost")
_WATCH_TIMEOUT_MS = 200


@dataclass
class _PreviewStatus:
    """What an open page asks for, again and again. It reloads when `builds` has grown."""

    builds: int = 0
    errors: list[str] = field(default_factory=list)


class _PreviewHandler(SimpleHTTPRequestHandler):
    def __init__(self, *arguments: Any, status: _PreviewStatus, theme: Theme, directory: str) -> None:
        self.status = status
        self.theme = theme
        super().__init__(*arguments, directory=directory)  # comes last, since it handles the request

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not worth a line."""

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def parse_request(self) -> bool:
        if not super().parse_request():
            return False
        # A web page elsewhere could point a name of its own at this computer, and then read the preview.
        host, _, _port = self.headers.get("Host", "").partition(":")
        has_null_byte = "%00" in self.path
        if host not in _OWN_HOSTS or has_null_byte:
            self.send_error(HTTPStatus.FORBIDDEN)
            return False
        return True

    def do_GET(self) -> None:
        path = urlsplit(self.path).path
        if path == _STATUS_PATH:
            self._send(HTTPStatus.OK, "application/json", json.dumps(asdict(self.status)).encode())
            return
        file = Path(self.translate_path(self.path))
        if path.endswith("/"):
            file /= "index.html"
        if file.suffix == ".html":
            self._send_page(file)
        else:
            super().do_GET()

    def _send_page(self, file: Path) -> None:
        """With the script that reloads it. That takes the number of builds first, so that the page is never older."""
        reloader = self.theme.render(
            "preview.html", builds=self.status.builds, status=_STATUS_PATH, script=self.theme.text("preview.js")
        )
        try:
            page = file.read_bytes()
            code = HTTPStatus.OK
        except OSError:
            page = self.theme.render("nothing.html").encode()
            code = HTTPStatus.NOT_FOUND
        before, closing_tag, after = page.rpartition(b"</body>")
        self._send(code, "text/html", before + reloader.encode() + closing_tag + after)

    def _send(self, code: HTTPStatus, media_type: str, body: bytes) -> None:
        self.send_response(code)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


class _PreviewServer(ThreadingHTTPServer):
    def handle_error(self, request: Any, client_address: Any) -> None:
        """A browser that goes away in mid-answer is no error."""
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)


def serve_content(
    content: Path,
    port: int,
    pdf: bool,
    announce: Callable[[str, Built], None],
    stop: threading.Event | None = None,
) -> None:
    """Runs until it is interrupted, or `stop` is set. `announce` hears of each build, with the address."""
    if not content.is_dir():
        raise Refusal("missing-file", NOWHERE, f"There is no folder {content}. Name the folder that holds projects/.")
    status = _PreviewStatus()
    with temporary_folder() as scratch:
        site = scratch / "site"
        with _serving(site, port, status) as address:
            for _ in _times_to_build(content, stop):
                built = build_site(content, site, pdf=pdf, strict=False, jobs=1, cached=True, progress=None)
                errors = [finding for finding in built.findings if finding.severity == "error"]
                status.errors = [finding_line(error, content) for error in errors]
                if built.site:
                    status.builds += 1
                announce(address, built)


@contextmanager
def _serving(site: Path, port: int, status: _PreviewStatus) -> Iterator[str]:
    """Serve the site from another thread, and give its address."""
    handler = partial(_PreviewHandler, status=status, theme=Theme(Site(), Findings()), directory=str(site))
    try:
        server = _PreviewServer((_LOOPBACK, port), handler)
    except OSError as problem:
        message = f"Port {port} cannot be used: {problem.strerror}. Choose another with --port."
        raise Refusal("cannot-serve", NOWHERE, message) from None
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://{_LOOPBACK}:{server.server_port}/"
        finally:
            server.shutdown()


def _times_to_build(content: Path, stop: threading.Event | None) -> Iterator[None]:
    """Yields once at the start, and then after each change.

    The first build waits for the watcher's first time-out, so that no change during it is missed.
    """
    is_first = True
    for changes in watchfiles.watch(content, stop_event=stop, yield_on_timeout=True, rust_timeout=_WATCH_TIMEOUT_MS):
        if changes or is_first:
            yield
        is_first = False
