import functools
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
LOCAL_ADDRESSES = ("file:", "data:", "blob:", "http://127.0.0.1")
# Playwright waits only as long as it must. This limit ends a test that hangs, and no busy machine reaches it.
PATIENCE_MS = 600_000

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET, timeout=PATIENCE_MS)


@pytest.fixture
def visit(browser):
    """Opens a page. The test fails on any console error, failed request or request that leaves this computer."""
    contexts = []
    faults = []

    def note_console_error(message):
        if message.type == "error":
            faults.append(message.text)

    def note_outside_request(request):
        if not request.url.startswith(LOCAL_ADDRESSES):
            faults.append(request.url)

    def open_page(address, **options):
        context = browser.new_context(**options)
        context.set_default_timeout(PATIENCE_MS)
        contexts.append(context)
        page = context.new_page()
        page.on("console", note_console_error)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", note_outside_request)
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture
def host(tmp_path):
    """Serves a folder under a prefix, and gives its address."""
    (tmp_path / "www/some").mkdir(parents=True)
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=tmp_path / "www")) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()

        def serve(folder):
            (tmp_path / "www/some/prefix").symlink_to(folder)
            return f"http://127.0.0.1:{server.server_port}/some/prefix/"

        yield serve
        server.shutdown()
