"""`check` notes an entry of translations.yaml that fits no text, and no other."""

import jcm_report
from sealing import CHANGED, seal
from support import COMPRESSORS, compressors, project_yaml, write


def entries(*texts):
    return "texts:\n" + "".join(f"  - {{en: '{text}', th: ไทย}}\n" for text in texts)


def unused(content):
    findings = jcm_report.check(content, jobs=1)
    assert [finding for finding in findings if finding.severity == "error"] == []
    return [(each.project, each.line, each.facts["text"]) for each in findings if each.code == "translation-unused"]


def test_only_entries_that_fit_nothing_are_noted(project, content):
    row = "160,2,5,0.7,293,no,yes,yes,2"
    files = {
        "project.yaml": project_yaml(more="location: >\n  By the\n  river\n"),
        "compressors.csv": compressors(f'{row},"North, old"', f"{row},South", more=",name").encode("utf-16"),
        "translations.yaml": entries("By the river", "North, old", "By the sea"),
    }
    write(project, files)
    site_texts = entries("Our reports", "South", "Multi-stage oil-free air compressors", "Our report")
    write(content, {"site.yaml": "title: Our reports\nlanguages: [en, th]", "translations.yaml": site_texts})
    write(content / "projects/mill", COMPRESSORS)
    assert unused(content) == [("plant", 4, '"By the sea"'), (None, 5, '"Our report"')]
    assert unused(content / "projects/mill") == []


def test_the_reason_for_a_revision_is_a_text(project, content):
    write(content, {"site.yaml": "languages: [en, th]"})
    seal(project / "periods/p1")
    write(project, CHANGED | {"translations.yaml": entries("March corrected")})
    seal(project / "periods/p1", reason="March corrected")
    assert unused(content) == []
