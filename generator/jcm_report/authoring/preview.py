"""A preview on this computer alone. It rebuilds on change, and keeps the last good site while there are errors."""

import json
import sys
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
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

_STATUS = "/__preview__"
_HOSTS = ("127.0.0.1", "localhost")


@dataclass
class _State:
    builds: int = 0
    errors: list[str] = field(default_factory=list)


class _Handler(SimpleHTTPRequestHandler):
    def __init__(self, state: _State, theme: Theme, *arguments: Any, directory: str) -> None:
        self.state, self.theme = state, theme
        super().__init__(*arguments, directory=directory)

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not worth a line."""

    def _send(self, status: HTTPStatus, kind: str, body: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def parse_request(self) -> bool:
        if not super().parse_request():
            return False
        # A web page elsewhere could point a name of its own at this computer, and then read the preview.
        if (self.headers.get("Host") or "").partition(":")[0] not in _HOSTS or "%00" in self.path:
            self.send_error(HTTPStatus.FORBIDDEN)
            return False
        return True

    def do_GET(self) -> None:
        address, builds = urlsplit(self.path).path, self.state.builds
        if address == _STATUS:
            return self._send(HTTPStatus.OK, "application/json", json.dumps(vars(self.state)).encode())
        file = Path(self.translate_path(self.path)) / ("index.html" if address.endswith("/") else "")
        if file.suffix != ".html":
            return super().do_GET()
        watcher = self.theme.render("preview.html", builds=builds, status=_STATUS, script=self.theme.text("preview.js"))
        try:
            status, page = HTTPStatus.OK, file.read_bytes()
        except OSError:
            status, page = HTTPStatus.NOT_FOUND, self.theme.render("nothing.html").encode()
        head, end, tail = page.rpartition(b"</body>")
        return self._send(status, "text/html", head + watcher.encode() + end + tail)


class _Server(ThreadingHTTPServer):
    def handle_error(self, request: Any, client_address: Any) -> None:
        """A browser that goes away in mid-answer is no error."""
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)


def serve_content(
    content: Path, port: int, pdf: bool, announce: Callable[[str, Built], None], stop: threading.Event | None = None
) -> None:
    """Runs until it is interrupted, or `stop` is set. `announce` hears of each build, with the address."""
    if not content.is_dir():
        raise Refusal("missing-file", NOWHERE, f"There is no folder {content}. Name the folder that holds projects/.")
    state = _State()
    with tempfile.TemporaryDirectory() as scratch:
        site = Path(scratch, "site")
        try:
            server = _Server(
                (_HOSTS[0], port), partial(_Handler, state, Theme(Site(), Findings()), directory=str(site))
            )
        except OSError as problem:
            raise Refusal(
                "cannot-serve", NOWHERE, f"Port {port} cannot be used: {problem.strerror}. Choose another with --port."
            ) from None

        def rebuild() -> None:
            built = build_site(content, site, pdf=pdf, strict=False, jobs=1, cached=True, progress=None)
            state.errors = [finding_line(each, content) for each in built.findings if each.severity == "error"]
            state.builds += built.site is not None
            announce(f"http://{_HOSTS[0]}:{server.server_port}/", built)

        with server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                # The first time-out starts the first build, so that no change during it is missed.
                watch = watchfiles.watch(content, stop_event=stop, yield_on_timeout=True, rust_timeout=200)
                for count, changes in enumerate(watch):
                    if changes or not count:
                        rebuild()
            finally:
                server.shutdown()
