"""The site folder, equal bytes, the cache, confidentiality, and builds that fail or are killed."""

import io
import os
import shutil
import signal
import subprocess
import sys
import zipfile

import pytest

import jcm_report
from jcm_report.publish import project_site, site_folder
from support import (
    COMPRESSORS,
    FULL,
    KILL,
    PERIOD,
    READINGS,
    VERIFICATION,
    YEAR,
    compressors,
    errors_of,
    monthly,
    project_yaml,
    read_tree,
    run,
    sabotaged,
    write,
)

SECOND = {
    "periods/p2/period.yaml": YEAR.replace("2024", "2025"),
    "periods/p2/readings/a.csv": monthly({"C1": 80, "C2": 40}, year=2025),
}
OWN = "code: EX_OWN\nversion: 1\ninclude: [TH_AM002-02.0]\nsummary: First\n"


def test_contract_paths(examples):
    project = "projects/lamphun-compressors"
    names = ["index.html", "methodologies/TH_AM002-02.0.html", "methodologies/TH_AM006-01.0.html"]
    names += [
        f"{project}/{name}" for name in ("index.html", "eligibility.html", "eligibility.pdf", "plan.html", "plan.pdf")
    ]
    period = "index.html report.pdf trace.html trace.pdf results.json workbook.xlsx verification.html verification.pdf"
    names += [f"{project}/2024/{folder}{name}" for name in period.split() for folder in ("", "r2/")]
    assert [name for name in names if not (examples / name).is_file()] == []


def test_equal_bytes_whatever_the_folder_clock_zone_locale_and_workers(project, content, tmp_path):
    write(project, {"periods/p1/verification.yaml": VERIFICATION, "periods/p1/readings/ว่าง.csv": "month,C1 [MWh]\n"})
    write(
        content / "projects/โรงงาน",
        COMPRESSORS | {"description.md": "見本", "project.yaml": project_yaml(more="location: 工場")},
    )
    elsewhere = shutil.copytree(content, tmp_path / "another place" / "c", copy_function=shutil.copyfile)
    first = run("build", content, "-o", tmp_path / "a", "-j1", "--no-cache", TZ="UTC", PYTHONHASHSEED="1")
    odd = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "SOURCE_DATE_EPOCH": "1700000000"}
    second = run(
        "build", "c", "-o", "b", "-j3", "--no-cache", cwd=elsewhere.parent, TZ="Asia/Tokyo", PYTHONHASHSEED="2", **odd
    )
    assert (first.returncode, second.returncode) == (0, 0)
    one, other = read_tree(tmp_path / "a"), read_tree(elsewhere.parent / "b")
    assert [name for name in {*one, *other} if one.get(name) != other.get(name)] == []
    assert not any(path.encode() in data for data in every_byte(tmp_path / "a") for path in (str(tmp_path), sys.prefix))


def every_byte(site):
    """Each file, with all that zips, workbooks and PDFs hold."""

    def within(data):
        yield data
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                yield from (
                    inner for name in archive.namelist() for inner in (name.encode(), *within(archive.read(name)))
                )
        elif data.startswith(b"%PDF"):
            yield subprocess.run(["pdftotext", "-", "-"], input=data, capture_output=True, check=True).stdout

    return [inner for name, data in read_tree(site).items() for inner in (name.encode(), *within(data))]


def test_publish_keeps_confidential_data_out_of_every_byte(project, content, build):
    secrets = [
        "77.777",
        "MACHINE-X",
        "Secret name",
        "Secret note",
        "Secret proof",
        "Secret request",
        "Secret story",
        "0.5123",
    ]
    files = {name: COMPRESSORS[name].replace("C1", "MACHINE-X").replace(",80", ",77.777") for name in (READINGS,)}
    files["compressors.csv"] = compressors("160,2,5,0.7,293,no,yes,yes,2,Secret name", more=",name").replace(
        "C1", "MACHINE-X"
    )
    files |= {"periods/p1/notes.md": "Secret note", "evidence/a.txt": "Secret proof", "description.md": "Secret story"}
    files["periods/p1/verification.yaml"] = (
        VERIFICATION + "requests: [{id: A, type: CL, request: Secret request, status: open}]"
    )
    settings = project_yaml("supply: grid, EF_grid: 0.5123").replace("Invented", "Known title")
    assert jcm_report.seal(write(project, files | {"project.yaml": settings}) / "periods/p1").written
    secrets += [jcm_report.calc(project / "periods/p1").results[name][:7] for name in ("RE", "PE", "ER")]
    secrets += ["111.34"]  # ER as pages show it

    def found(level, words):
        write(project, {"project.yaml": f"{settings}publish: {level}\n"})
        data = every_byte(build())
        return [word for word in words if any(word.encode() in each for each in data)]

    assert found("full", secrets) == secrets
    assert found("summary", [*secrets, "Known title", "Positive opinion", ">111<"]) == [
        "Known title",
        "Positive opinion",
        ">111<",
    ]
    assert found("none", [*secrets, "Known title", "projects/plant", "Positive opinion"]) == []


EDITS = {
    "reading": {f"projects/plant/{READINGS}": monthly({"C1": 81, "C2": 40})},
    "new file": {"projects/plant/periods/p2/notes.md": "Note"},
    "equipment": {"projects/plant/compressors.csv": compressors("145,2,5,0.7,293,no,yes,yes,2")},
    "neighbour": {f"projects/plant/{PERIOD}": YEAR.replace("12-31", "11-30")},
    "request": {
        "projects/plant/periods/p1/verification.yaml": VERIFICATION
        + "requests: {id: A, type: FAR, request: x, status: open}"
    },
    "template": {"look/templates/sources.html": "Changed"},
    "settings": {"site.yaml": "theme: look\ntitle: Changed"},
    "methodology": {"methodologies/own.yaml": OWN + "totals: {RE: {about: Changed}}"},
    "publish": {"projects/plant/project.yaml": project_yaml(more="publish: summary", methodology="EX_OWN", version=1)},
    "deleted period": None,
}


@pytest.mark.parametrize("edit", EDITS)
def test_cached_build_equals_a_cold_one(project, content, build, edit):
    write(project, SECOND | {"project.yaml": project_yaml(methodology="EX_OWN", version=1)})
    write(content, {"site.yaml": "theme: look", "look/assets/custom.css": "", "methodologies/own.yaml": OWN})
    pdf = edit == "reading"
    before, times = read_tree(build(pdf=pdf)), (project / READINGS).stat()
    write(content, EDITS[edit]) if EDITS[edit] else shutil.rmtree(project / "periods/p2")
    os.utime(project / READINGS, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert read_tree(build(pdf=pdf)) == read_tree(build("cold", cache=False, pdf=pdf)) != before


def test_only_what_changed_is_rendered_again(project, build, monkeypatch):
    write(project, SECOND)
    build()
    rendered = []
    real = project_site.period_pages

    def noting(theme, links, report, plan, **options):
        rendered.append(report.result.period.name)
        return real(theme, links, report, plan, **options)

    monkeypatch.setattr(project_site, "period_pages", noting)
    write(project, {READINGS: monthly({"C1": 81, "C2": 40})})
    build()
    assert rendered == ["p1"]


def test_damaged_cache_is_only_rebuilt(project, build, tmp_path, monkeypatch):
    monkeypatch.setenv("JCM_REPORT_CACHE", str(tmp_path / "cache"))
    good = read_tree(build())
    entries = sorted(path for path in (tmp_path / "cache").glob("*/*") if path.suffix != ".txt")
    for entry in entries:
        entry.write_bytes(entry.read_bytes().replace(b"110.40", b"999.40").replace(b"Monitoring", b"Damaged..."))
    assert read_tree(build()) == good
    for entry, data in zip(entries, [other.read_bytes() for other in reversed(entries)], strict=True):
        entry.write_bytes(data)
    assert read_tree(build()) == good


def test_cache_never_lands_in_the_site(project, build, tmp_path, monkeypatch):
    monkeypatch.setenv("JCM_REPORT_CACHE", str(tmp_path / "site" / ".cache"))
    assert read_tree(build()) == read_tree(build("other", cache=False))


def test_check_writes_nothing(project, content, tmp_path, monkeypatch):
    monkeypatch.setenv("JCM_REPORT_CACHE", str(tmp_path / "cache"))
    before = read_tree(tmp_path)
    assert {finding.code for finding in jcm_report.check(content)} == {"calibration-missing"}
    assert read_tree(tmp_path) == before


@pytest.mark.parametrize("target", [".", "content", "content/projects/out", "theirs", "theirs/thesis.txt"])
def test_folder_that_is_not_ours_is_never_cleared(project, content, tmp_path, target):
    before = read_tree(write(tmp_path, {"theirs/thesis.txt": "Years of work", ".jcm-report": ""}))
    assert [each.code for each in jcm_report.build(content, tmp_path / target, pdf=False).findings] == ["bad-output"]
    assert read_tree(tmp_path) == before


@pytest.mark.parametrize("in_one_step", [True, False])
def test_dot_files_and_cname_survive(project, build, tmp_path, monkeypatch, in_one_step):
    if not in_one_step:
        monkeypatch.setattr(site_folder, "_exchange", lambda *folders: False)
    kept = {"CNAME": b"example.org", ".git/HEAD": b"ref", ".nojekyll": b"mine"}
    write(tmp_path / "site", kept)
    write(build(), {"stale.html": ""})
    files = read_tree(build())
    assert kept.items() <= files.items() and "stale.html" not in files
    assert sorted(path.name for path in tmp_path.iterdir()) == ["content", "site"]


def test_failed_build_leaves_the_old_site_and_lists_every_project(project, content, build):
    site = build()
    before = read_tree(site)
    assert jcm_report.build(content, site, pdf=False, strict=True).site is None
    for name in ("plant", "other"):
        write(content / "projects" / name, COMPRESSORS | {READINGS: monthly({"C1": "x"}, months=[1])})
    built = jcm_report.build(content, site, pdf=False)
    assert {(each.project, each.line) for each in errors_of(built.findings)} == {("plant", 2), ("other", 2)}
    assert read_tree(site) == before


@pytest.mark.parametrize("moment", ["project_site.add_project", "site.overview", "site_folder._exchange"])
def test_killed_build_leaves_the_old_site(project, content, build, tmp_path, moment):
    before = read_tree(site := build())
    write(project, {READINGS: monthly({"C1": 81, "C2": 40})})
    assert (
        sabotaged(f"jcm_report.publish.{moment}", KILL, "build", content, "-o", site, "--no-pdf").returncode
        == -signal.SIGKILL
    )
    assert read_tree(site) == before
    assert read_tree(build()) != before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["content", "site"]


@pytest.mark.parametrize(("action", "said"), [(KILL, "worker process died"), (FULL, "No space left")])
def test_worker_that_dies_or_meets_a_full_disk_gives_an_error(project, content, build, action, said):
    write(content / "projects/other", COMPRESSORS)
    before = read_tree(site := build())
    done = sabotaged(
        "jcm_report.publish.project_site.write_all", action, "build", content, "-o", site, "--no-pdf", "-j2"
    )
    assert (done.returncode, said in done.stderr, "Traceback" in done.stderr) == (1, True, False)
    assert read_tree(site) == before
