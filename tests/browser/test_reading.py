"""The site in real Chromium."""

import shutil
from urllib.parse import unquote, urldefrag
from urllib.request import urlopen

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from support import COLUMNS, READINGS, monthly, write

PROJECT = "projects/lamphun-compressors"
AN_HOUR_LATER = 3600
KINDS = [
    "index.html",
    "search.html?q=gap",
    "methodologies/TH_AM002-02.0.html",
    "methodologies/TH_AM004-01.0.html",
    f"{PROJECT}/index.html",
    f"{PROJECT}/plan.html",
    f"{PROJECT}/2024/index.html",
    f"{PROJECT}/2024/trace.html",
    f"{PROJECT}/2024/verification.html",
    f"{PROJECT}/2024/sources.html",
    f"{PROJECT}/2024/r1/index.html",
    "projects/chonburi-candidate/eligibility.html",
    "projects/samut-sakhon-looms/FY2024/trace.html",
    "projects/ayutthaya-cleanrooms/2025/index.html",
    "projects/korat-utilities/2025/index.html",
]
WCAG = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    "resultTypes": ["violations"],
    "preload": False,  # axe may not fetch styles from disk
}


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
@pytest.mark.parametrize("name", KINDS)
def test_accessible_with_no_sideways_scroll(examples, visit, name, width, scheme):
    page = visit(f"{examples.as_uri()}/{name}", viewport={"width": width, "height": 800}, color_scheme=scheme)
    violations = Axe().run(page, options=WCAG).response["violations"]
    assert [(each["id"], len(each["nodes"]), each["nodes"][0]["html"][:200]) for each in violations] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def crawl(page, top):
    """Every page that links lead to, without JavaScript. Gives their number."""
    pending = [f"{top}index.html"]
    ids = {}
    wanted = set()
    for address in pending:
        page.goto(address)
        found = page.eval_on_selector_all("[id]", "all => all.map(each => each.id)")
        ids[address] = set(found)
        assert len(found) == len(ids[address]), address
        for link in page.eval_on_selector_all("[href], [src]", "all => all.map(each => each.href || each.src)"):
            if link.startswith(("https://example.org/", "data:")):
                continue
            assert link.startswith(top), (address, link)
            target, anchor = urldefrag(link)
            wanted.add((target, unquote(anchor)))
            if target.endswith(".html") and target not in pending:
                pending.append(target)
    for target in {target for target, _ in wanted}:
        urlopen(target).close()
    assert [(target, anchor) for target, anchor in wanted if anchor and anchor not in ids[target]] == []
    return len(pending)


@pytest.mark.parametrize("served", [False, True])
def test_every_link_and_anchor_with_javascript_off(examples, visit, host, served):
    top = host(examples) if served else f"{examples.as_uri()}/"
    page = visit(f"{top}index.html", java_script_enabled=False)
    all_but_search = len(list(examples.rglob("*.html"))) - 1
    assert crawl(page, top) == all_but_search


def test_archive_opens_offline(examples, visit, tmp_path):
    shutil.unpack_archive(examples / PROJECT / "2024/r2/2024-r2.zip", tmp_path)
    top = f"{(tmp_path / 'data').as_uri()}/"
    assert crawl(visit(f"{top}index.html"), top) == 7


def test_clicks_lead_from_the_headline_to_a_line_and_back_up(examples, visit):
    page = visit(f"{examples.as_uri()}/{PROJECT}/2025/index.html", java_script_enabled=False)
    page.locator(".claim a").click()
    page.wait_for_url("**/trace.html#claimable")
    operands = page.locator("tr:target .math").last.locator("a:not([href='#eligible'])")
    while operands.count():
        anchor = operands.first.get_attribute("href")
        operands.first.click()
        expect(page.locator("tr:target")).to_have_id(anchor.removeprefix("#"))
    reading = page.locator("tr:target").get_attribute("id")
    shown = page.locator("tr:target data").inner_text()
    page.locator("tr:target a[href^='sources']").click()
    expect(page.locator(":target")).to_have_text(f"22025-01,C1,{shown}")
    page.go_back()
    page.locator("tr:target .used a").first.click()
    expect(page.locator(f"tr:target a[href='#{reading}']")).to_be_visible()


def test_keyboard(examples, visit):
    page = visit(f"{examples.as_uri()}/{PROJECT}/2024/trace.html")
    page.keyboard.press("Tab")
    expect(page.locator(".skip")).to_be_focused()
    row = page.locator("[id='compressors.C1.PE']")
    row.locator(".number a").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    expect(page.get_by_role("tooltip")).to_have_text("8. Emission factor of the electricity used (F1): 0.4857 tCO₂/MWh")
    page.keyboard.press("Escape")
    expect(page.locator("#tip")).to_be_hidden()
    page.keyboard.press("Enter")
    expect(page.locator("tr:target")).to_have_id("factories.F1.EF_elec")
    page.locator("#every-digit").press("Space")
    expect(row.locator(".every-digit")).to_be_visible()


def test_portfolio_sorts_and_filters(examples, visit):
    page = visit(f"{examples.as_uri()}/index.html")
    page.get_by_role("button", name="Claimable").press("Enter")
    tonnes = [int(text.replace(",", "")) for text in page.locator("#portfolio td:nth-child(7)").all_inner_texts()]
    assert tonnes == sorted(tonnes)
    assert len(set(tonnes)) == 6
    page.get_by_label("Filter the projects").fill("สมุทร")
    expect(page.locator("#portfolio tr:visible")).to_contain_text(["Air jet looms"])


@pytest.mark.parametrize(("query", "target"), [("増設", "C3"), ("lamphun no reading", "no reading")])
def test_search_from_disk(examples, visit, query, target):
    page = visit(f"{examples.as_uri()}/{PROJECT}/2023/index.html")
    page.get_by_label("Search the site").fill(query)
    page.keyboard.press("Enter")
    page.locator("#results a").first.click()
    expect(page.locator(":target")).to_contain_text(target)


def test_copy_link_gives_the_permanent_one_and_a_revision_offers_its_zip(examples, visit, host):
    page = visit(f"{host(examples)}{PROJECT}/2024/r1/trace.html#ER", permissions=["clipboard-read", "clipboard-write"])
    page.clock.install(time=0)
    page.clock.pause_at(AN_HOUR_LATER)  # or the button's label would change back while a busy machine looks away
    page.get_by_role("button", name="Copy link").click()
    expect(page.locator(".copy")).to_have_text("Link copied")
    assert page.evaluate("navigator.clipboard.readText()") == f"https://example.org/jcm/{PROJECT}/2024/r1/trace.html#ER"
    expect(page.get_by_role("link", name="Archive")).to_have_attribute("href", "2024-r1.zip")


def test_trace_of_200_units_folds_and_filters(project, build, visit):
    ids = [f"K{number:03}" for number in range(200)]
    table = COLUMNS + "".join(f"\n{id},75,2,5,0.7,293,no,yes,yes,2" for id in ids)
    write(project, {"compressors.csv": table, READINGS: monthly(dict.fromkeys(ids, 40))})
    page = visit(f"{build().as_uri()}/projects/plant/p1/trace.html#compressors.K150.RE")
    expect(page.locator("[id='compressors.K150.RE']")).to_be_in_viewport()
    assert page.locator("details.group[open]").count() == 2
    page.get_by_label("Find equipment").fill("k077")
    expect(page.locator("details.group:visible")).to_have_count(1)
    page.locator("#RE a[href='#compressors.K001.RE']").click()
    expect(page.locator("[id='compressors.K001.RE']")).to_be_in_viewport()
