import csv
import io
import json
import re

import jsonschema
import pytest
import yaml
from PIL import Image

import jcm_report
from support import (
    CALIBRATIONS,
    COLUMNS,
    COMPRESSORS,
    LOOMS,
    MEASURED,
    POWER_HOUSE,
    READINGS,
    ROOT,
    VERIFICATION,
    compressors,
    errors_of,
    monthly,
    project_yaml,
    read_tree,
    run,
    text_of,
    write,
)


def picture():
    output = io.BytesIO()
    Image.new("RGB", (4, 4)).save(output, "PNG")
    return output.getvalue()


def test_checklist_shows_value_limit_and_result(project, build):
    write(project, {"compressors.csv": compressors("90,2,5,0.7,293,no,,yes,2")})
    text = text_of(build() / "projects/plant/eligibility.html")
    assert "Motor power C1 90 kW 55, 75, 110, 132, 145, 160 or 200 kW Not met" in text
    assert "Oil-free C1 not given yes Unknown" in text
    assert "Compression stages C2 2 ≥ 2 Met" in text


def test_plan_runs_the_calculation_on_the_estimates(project, build):
    write(project, {"project.yaml": project_yaml(more="plan: {EC_PJ: {estimate: {C1: 1000, C2: 500 MWh}}}")})
    assert "A year of 365 days 865.00 750.00 115.00" in text_of(build() / "projects/plant/plan.html")


def test_project_with_no_period_gets_checklist_and_plan(content, build):
    write(content / "projects/plant", {name: text for name, text in COMPRESSORS.items() if "periods" not in name})
    assert "no estimate for EC_PJ (C1)" in text_of(build() / "projects/plant/plan.html")


def test_data_quality(project, build):
    # 480 MWh × 0.2 × EF falls from 0.7 to 0.7 / 1.05; C1 adds 880 × 0.13.
    files = {
        "calibrations.csv": CALIBRATIONS + "F1,EG_PJ,G,2020-01-01,2020-12-31,5,0\n",
        "project.yaml": project_yaml(MEASURED),
    }
    write(project, files | POWER_HOUSE | {READINGS: COMPRESSORS[READINGS].replace("2024-05,C1,80\n", "")})
    text = text_of(build() / "projects/plant/p1/index.html")
    assert f"5% up 480 MWh {(96 + 114.4) * (0.7 - 0.7 / 1.05):.3f}" in text
    assert "C1, EC_PJ 100 100 100 100 0 100" in text
    assert "May 2024 32.00 26.67 5.33" in text
    assert "not JCM rules" in text


def test_cost_of_a_deduction_among_many_units(project, build):
    ids = [f"K{number}" for number in range(60)]
    table = COLUMNS + "".join(f"\n{id},75,2,5,0.7,293,no,yes,yes,2" for id in ids)
    lapsed = CALIBRATIONS + "K7,EC_PJ,M,2020-01-01,2020-12-31,2,0\n"
    write(project, {"compressors.csv": table, READINGS: monthly(dict.fromkeys(ids, 40)), "calibrations.csv": lapsed})
    assert "2% down 9.6 MWh 0.960" in text_of(build() / "projects/plant/p1/index.html")


def test_provisional_figure_is_marked_wherever_it_shows(project, build):
    write(
        project,
        {"compressors.csv": compressors("160,2,5,0.7,293,no,,yes,2"), "periods/p1/verification.yaml": VERIFICATION},
    )
    site = build()
    pages = [
        "index.html",
        "projects/plant/index.html",
        *(f"projects/plant/p1/{name}.html" for name in ("index", "trace", "verification")),
    ]
    assert all(re.search(r"110 (tCO₂ )?Provisional", text_of(site / page)) for page in pages)


def test_overview_counts_as_verified_only_what_the_entity_verified(project, build):
    write(project, {"periods/p1/verification.yaml": VERIFICATION.replace("110", "100")})
    assert "2024 0 100 10 110 110" in text_of(build() / "index.html")


def test_users_text_stays_text(project, content, build):
    markup = "=<script>alert(1)</script>\"'<img src=x onerror=alert(1)>"
    in_yaml = json.dumps(markup)
    in_csv = '"' + markup.replace('"', '""') + '"'
    settings = f"participants: [{in_yaml}]\nreference: {in_yaml}\neligibility: {{1: {{statement: {in_yaml}}}}}"
    notes = f"{markup}\n\n[x](javascript:alert(1)) ![x](https://example.org/a.png) EG*EF and EC*EF are *products*"
    files = {
        "project.yaml": project_yaml(more=settings).replace("Invented\n", f"{in_yaml}\n"),
        "compressors.csv": COMPRESSORS["compressors.csv"].replace("C1", in_csv),
        READINGS: COMPRESSORS[READINGS].replace("C1", in_csv),
        "periods/p1/notes.md": notes,
        "periods/p1/verification.yaml": f"entity: {in_yaml}\nstatement: {in_yaml}",
        "evidence/page.html": markup,
    }
    write(project, files)
    write(content, {"site.yaml": f"title: {in_yaml}\nfooter: {in_yaml}", "index.md": notes})

    site = build()

    for page in site.rglob("*.html"):
        assert not re.search(r'<script>|<img src=x|="javascript:|src="http', page.read_text()), page
        assert "&amp;lt;" not in page.read_text(), f"{page} escapes it twice"
    assert "EG*EF and EC*EF are <em>products</em>" in (site / "projects/plant/p1/index.html").read_text()
    (row,) = csv.DictReader(io.StringIO((site / "projects.csv").read_text("utf-8-sig")))
    assert row["title"] == f"'{markup}"


@pytest.mark.parametrize("reference", ["../../../../../secret.png", "{path}", "file://{path}", "link.png"])
def test_markdown_reads_nothing_outside_the_project(project, build, tmp_path, reference):
    write(tmp_path, {"secret.png": picture()})
    (project / "periods/p1/link.png").symlink_to(tmp_path / "secret.png")
    target = reference.format(path=tmp_path / "secret.png")
    write(project, {"periods/p1/notes.md": f"![a]({target}) [b]({target})"})
    site = build()
    assert picture() not in read_tree(site).values()
    page = (site / "projects/plant/p1/index.html").read_text()
    assert "data:image" not in page
    assert "link-dropped" in page


def test_images_and_files_of_the_project_are_used(project, build):
    write(
        project,
        {"evidence/a b.png": picture(), "periods/p1/notes.md": "![Meter](../../evidence/a%20b.png) [it](<a b.png>)"},
    )
    page = (build() / "projects/plant/p1/index.html").read_text()
    assert 'src="data:image/png;base64,' in page
    assert 'href="../files/evidence/a%20b.png"' in page


@pytest.mark.parametrize("name", ["evidence/link.txt", "periods/p1/readings/link.csv", "description.md"])
def test_link_out_of_the_project_is_an_error(project, content, tmp_path, name):
    (project / name).parent.mkdir(exist_ok=True)
    (project / name).symlink_to(write(tmp_path, {"secret": "confidential"}) / "secret")
    error = errors_of(jcm_report.check(content))[0]
    assert (error.code, error.file) == ("outside-folder", name)


def test_signed_report_is_published_untouched(project, build):
    signed = b"%PDF-1.7 signed by the entity"
    verification = f"{VERIFICATION}signed_report: signed.pdf"
    write(project, {"periods/p1/signed.pdf": signed, "periods/p1/verification.yaml": verification})
    folder = build() / "projects/plant/p1"
    (link,) = re.findall(r'href="([^"]*signed.pdf)"', (folder / "verification.html").read_text())
    assert (folder / link).read_bytes() == signed


def test_theme_settings_and_single_files(project, content, build):
    home = '{% extends "default/home.html" %}{% block content %}Welcome{{ super() }}{% endblock %}'
    files = {
        "site.yaml": "theme: look\nlogo: logo.png\ncolour: '#AA3300'\nfooter: Our footer",
        "logo.png": picture(),
        "look/templates/home.html": home,
        "look/words.yaml": "states: {draft: ฉบับร่าง}\ndates: {day: '{day}/{buddhist_year}'}",
        "look/findings.yaml": "calibration-missing: {message: '{id} ไม่มีการสอบเทียบ'}",
    }
    write(content, files)

    site = build()

    report = (site / "projects/plant/p1/index.html").read_text()
    for text in ("ฉบับร่าง", "31/2567", "C1 ไม่มีการสอบเทียบ", "#aa3300", "Our footer", "assets/logo.png"):
        assert text in report
    assert "Welcome" in text_of(site / "index.html")
    assert (site / "assets/logo.png").read_bytes() == picture()


@pytest.mark.parametrize("broken", ["\n{% if %}", "\n{{ nothing.here }}"])
def test_broken_template_is_reported_by_line(project, content, tmp_path, broken):
    write(content, {"site.yaml": "theme: look", "look/templates/trace.html": broken})
    error = errors_of(jcm_report.build(content, tmp_path / "site", pdf=False).findings)[0]
    assert (error.code, error.file.removeprefix("../../"), error.line) == ("bad-theme", "look/templates/trace.html", 2)


class LoaderWithoutDates(yaml.SafeLoader):
    """Leaves dates as text, which is how an editor's schema check sees them."""


LoaderWithoutDates.add_constructor("tag:yaml.org,2002:timestamp", LoaderWithoutDates.construct_scalar)


def as_an_editor_reads(file):
    as_json = json.dumps(yaml.load(file.read_bytes(), LoaderWithoutDates))
    return json.loads(as_json.replace('"true":', '"on":'))  # PyYAML takes the key `on` for a boolean


def test_schemas_describe_the_files(examples, tmp_path):
    assert run("schemas", "-o", tmp_path).returncode == 0
    kinds = {kind: (ROOT / "content").rglob(f"{kind}.yaml") for kind in ("site", "project", "period", "verification")}
    kinds["methodology"] = [
        file for pattern in ("bundled", "starters") for file in ROOT.glob(f"generator/**/{pattern}/*.yaml")
    ]
    kinds["results"] = examples.rglob("results.json")
    for kind, files in kinds.items():
        validator = jsonschema.Draft202012Validator(json.loads((tmp_path / f"{kind}.schema.json").read_text()))
        for file in files:
            validator.validate(as_an_editor_reads(file))
        assert not validator.is_valid({"titel": "x"})


def test_calendar_year_has_no_unit(project, build):
    loom_types = "id,replaces_air_jet_looms,energy_saving_features,previous_model_year\nL1,yes,yes,2013\n"
    write(project, LOOMS | {"loom_types.csv": loom_types})

    folder = build() / "projects/plant"

    for page in ("plan.html", "p1/index.html", "p1/trace.html"):
        assert "2013" in text_of(folder / page)
        assert "2013 year" not in text_of(folder / page)
