"""A shared link as mail and chat programs pass it on, and its page on hosts that restrict it."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

import jcm_report
from jcm_report.publish.shared_page import encrypted_text_of
from sealing import without_printing
from support import COMPRESSORS, ROOT, write


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    content = write(tmp_path_factory.mktemp("content"), {"site.yaml": "languages: [en, th, ja]"})
    project = write(content / "projects/plant", COMPRESSORS)
    with without_printing():
        return jcm_report.share(project / "periods/p1")


@pytest.fixture(scope="module")
def under_policy(shared):
    """Gives the link on a host that sends this Content-Security-Policy."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.send_header("Content-Security-Policy", parse_qs(urlsplit(self.path).query)["policy"][0])
            self.end_headers()
            self.wfile.write(shared.page.read_bytes())

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield lambda policy: f"http://127.0.0.1:{server.server_port}/?policy={policy}#{urlsplit(shared.link).fragment}"
        server.shutdown()


def heading(page):
    return page.frame_locator("iframe[data-ready]").locator("h1")


def test_what_is_joined_to_a_link_is_dropped(shared, visit):
    page = visit("about:blank")
    for ending in (".", "),", "%3E%22", "。」）をご覧ください", "-%"):
        page.goto("about:blank")
        page.goto(shared.link + ending)
        expect(heading(page)).to_have_text("Monitoring report")
    page.goto(f"{shared.link}&page=trace.html).")
    expect(heading(page)).to_have_text("Calculation trace")
    page.goto(f"{shared.link}&page=trace.html&at=claimable%29.See")
    expect(page.frame_locator("iframe").locator("tr#claimable.target")).to_be_in_viewport()


def test_a_downloaded_page_takes_the_pasted_link(shared, visit):
    page = visit(shared.page.as_uri())
    page.locator("#no-key").get_by_label("วางลิงก์ที่นี่").fill(
        f"<https://example.org/a.html#{urlsplit(shared.link).fragment}>"
    )
    expect(heading(page)).to_have_text("Monitoring report")


def test_a_page_of_the_first_release_is_renewed_on_the_site(shared, content, build, visit):
    first = (ROOT / "tests/fixtures/format-1-shared-page.html").read_text()
    first = first.replace("ENCRYPTED", encrypted_text_of(shared.page.read_bytes()))
    own = first.replace('"use strict";', '"use strict"; // Our own')
    write(content, {"site.yaml": "title: Invented", "shared/first.html": first, "shared/own.html": own})
    site = build()
    page = visit(f"{(site / 'shared/first.html').as_uri()}#{urlsplit(shared.link).fragment}.")
    expect(heading(page)).to_have_text("Monitoring report")
    assert (site / "shared/own.html").read_text() == own


@pytest.mark.parametrize(
    "policy",
    ["script-src 'self'", "sandbox", "sandbox allow-scripts", "style-src 'self'", "require-trusted-types-for 'script'"],
)
def test_a_blocked_page_says_so_in_each_language(browser, under_policy, policy):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(under_policy(policy))
        expect(page.locator("#blocked [lang=en]")).to_be_visible()
        for words in ("Download this page", "ดาวน์โหลดหน้านี้", "ダウンロード"):
            assert words in page.locator("main").inner_text()


def test_a_policy_that_allows_the_script_gets_no_message(under_policy, visit):
    page = visit(under_policy("frame-ancestors 'none'"))
    expect(heading(page)).to_have_text("Monitoring report")
    expect(page.locator("#blocked")).to_be_hidden()
