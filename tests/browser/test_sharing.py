"""The encrypted page, and the preview."""

import queue
import threading
import urllib.error
import urllib.request
import zipfile

import pytest
from playwright.sync_api import expect

import jcm_report
from sealing import without_printing
from support import COMPRESSORS, READINGS, VERIFICATION, monthly, read_tree, write

KEY_LENGTH = 43  # 256 bits in base64


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    content = write(tmp_path_factory.mktemp("content"), {"site.yaml": "base_url: https://example.org/"})
    project = write(content / "projects/plant", COMPRESSORS | {"periods/p1/verification.yaml": VERIFICATION})
    jcm_report.seal(project / "periods/p1")
    return jcm_report.share(project / "periods/p1")


def test_page_gives_nothing_away_and_the_key_is_stored_nowhere(shared, tmp_path):
    content = shared.page.parents[1]
    _, key = shared.link.split("#key=")
    assert not any(word in shared.page.read_text() for word in ("Invented", "TH_AM002", "110.4"))
    site = jcm_report.build(content, tmp_path / "site", pdf=False, jobs=1).site
    assert shared.web_link == f"https://example.org/shared/{shared.page.name}#key={key}"
    assert (site / "shared" / shared.page.name).read_bytes() == shared.page.read_bytes()
    assert len(key) == KEY_LENGTH
    assert not any(key.encode() in data for data in (read_tree(content) | read_tree(site)).values())
    period = content / "projects/plant/periods/p1"
    assert key not in jcm_report.share(period, tmp_path / "again.html").link
    assert jcm_report.share(period, shared.page).findings[0].code == "exists"


@pytest.mark.parametrize("served", [False, True])
def test_navigation_and_downloads(shared, visit, host, served):
    link = shared.link.replace(f"{shared.page.parent.as_uri()}/", host(shared.page.parent)) if served else shared.link
    page = visit(link)
    frame = page.frame_locator("iframe[data-ready]")
    frame.locator(".claim a").click()
    expect(frame.locator("tr#claimable")).to_be_in_viewport()
    expect(visit(page.url).frame_locator("iframe").locator("tr#claimable")).to_be_in_viewport()
    for tab, heading in (
        ("Eligibility", "Eligibility checklist"),
        ("Report", "Monitoring report"),
        ("Verification", "Verification report"),
    ):
        frame.locator(".tabs").get_by_role("link", name=tab).click()
        expect(frame.locator("h1")).to_have_text(heading)
    page.go_back()
    expect(frame.locator("h1")).to_have_text("Monitoring report")
    expect(frame.get_by_role("link", name="Source files")).to_have_count(0)
    archive = zipfile.ZipFile(shared.page.parents[1] / "projects/plant/archive/p1-r1.zip")
    for label, name in (("Report PDF", "report.pdf"), ("Workbook", "workbook.xlsx")):
        with page.expect_download() as download:
            frame.get_by_role("link", name=label).click()
        assert download.value.suggested_filename == name
        assert download.value.path().read_bytes() == archive.read(f"data/{name}")


@pytest.mark.parametrize(
    ("ending", "message"), [("", "has no key"), (f"#key={'A' * KEY_LENGTH}", "is wrong"), ("#key=%%", "is wrong")]
)
def test_wrong_or_missing_key(shared, visit, ending, message):
    expect(visit(shared.page.as_uri() + ending).locator("#message p:visible")).to_contain_text(message)


@pytest.mark.parametrize(("most_bytes", "links"), [(10_000, 1), (10, 0)])
def test_readings_past_their_limit_are_left_out(project, visit, tmp_path, monkeypatch, most_bytes, links):
    monkeypatch.setattr("jcm_report.render.readings_csv._MOST_UNCOMPRESSED", 0)
    monkeypatch.setattr("jcm_report.parsing.limits.SHARED_READINGS_BYTES", most_bytes)
    with without_printing():
        shared = jcm_report.share(project / "periods/p1", tmp_path / "page.html")
    assert ("readings-not-shared" in [finding.code for finding in shared.findings]) == (links == 0)
    frame = visit(shared.link).frame_locator("iframe[data-ready]")
    expect(frame.get_by_role("link", name="Workbook")).to_have_count(1)
    expect(frame.get_by_text("Readings CSV")).to_have_count(links)


def test_draft_can_be_shared(project, visit, tmp_path):
    page = visit(jcm_report.share(project / "periods/p1", tmp_path / "draft.html").link)
    expect(page.frame_locator("iframe").locator(".dates .badge")).to_have_text("Draft")


def test_preview_reloads_and_keeps_the_last_good_site(project, content, visit):
    stop = threading.Event()
    addresses = queue.Queue()
    options = {"port": 0, "stop": stop, "announce": lambda address, built: addresses.put(address)}
    server = threading.Thread(target=jcm_report.serve, args=[content], kwargs=options)
    server.start()
    try:
        address = addresses.get(timeout=600)
        page = visit(f"{address}projects/plant/p1/")
        write(project, {READINGS: monthly({"C1": "8O"}, months=[1])})
        expect(page.get_by_role("alert")).to_contain_text("power.csv:2: error")
        expect(page.locator(".big")).to_have_text("110")
        write(project, {READINGS: monthly({"C1": 80, "C2": 50})})
        expect(page.locator(".big")).to_have_text("122")
        expect(page.locator("#preview-errors")).to_be_hidden()
        page.close()
        with pytest.raises(urllib.error.HTTPError, match="403"):
            urllib.request.urlopen(urllib.request.Request(address, headers={"Host": "example.org"}))
    finally:
        stop.set()
        server.join()
