import re
from collections import Counter

import jcm_report
from sealing import R1, forging, replace_in, seal, totals
from support import TWO_METHODOLOGIES, VERIFICATION, text_of, write

PAGES = ["p1/index.html", "p1/trace.html", "p1/verification.html", "plan.html", "eligibility.html"]
VERIFIED = {"periods/p1/verification.yaml": VERIFICATION.replace("110", "470")}


def anchors_of(page):
    return Counter(re.findall(r' id="([^"]+)"', page.read_text()))


def test_the_report_opens_with_the_total_then_gives_each_methodology_its_tables(project, build):
    write(project, TWO_METHODOLOGIES)
    text = text_of(build() / "projects/plant/p1/index.html")
    assert "TH_AM002 Met 830.40 720.00 110.40 110 TH_AM006 Met 600.00 240.00 360.00 360" in text
    assert text.index("All methodologies 1,430.40 960.00 470.40 470") < text.index("Table 1")
    assert text.count("Table 3") == 2


def test_every_anchor_stands_once_and_every_link_finds_its_own(project, build):
    write(project, TWO_METHODOLOGIES | VERIFIED)
    folder = build() / "projects/plant"
    for page in (folder / name for name in PAGES):
        assert max(anchors_of(page).values()) == 1
        links = set(re.findall(r' href="([^"#:]*)#([^"]+)"', page.read_text()))
        anchors = {target: anchors_of(page.parent / target if target else page) for target, _ in links}
        assert [(target, anchor) for target, anchor in links if anchor not in anchors[target]] == [], page


def test_one_archive_holds_both_and_a_forged_part_is_found(project, build):
    write(project, TWO_METHODOLOGIES | VERIFIED)
    seal(project / "periods/p1")
    assert jcm_report.verify(project / R1).ok
    assert totals(build()) == (0, 470, 470)

    with forging(project / R1) as bag:
        replace_in(bag / "data/index.html", ">360.00<", ">361.00<")
    assert not jcm_report.verify(project / R1).ok
