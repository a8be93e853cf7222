"""One project's periods and archives are shared among the workers, which must change nothing but the time."""

import multiprocessing

import jcm_report
from sealing import R1, seal, without_printing, year_of
from support import errors_of, read_tree, run, write


def three_years(project):
    seal(project / "periods/p1")
    return write(project, year_of(2025, "p2") | year_of(2026, "p3"))


def test_the_site_is_the_same(project, build):
    three_years(project)
    heard = []

    shared_out = build("shared", jobs=2, progress=lambda what, done, total: heard.append((what, done, total)))

    assert ("periods", 3, 3) in heard
    assert read_tree(shared_out) == read_tree(build("alone", cache=False))


def test_errors_are_told_as_by_one_worker(project, content, tmp_path):
    write(three_years(project), {"periods/p2/readings/power.csv": "month,id,EC_PJ [MWh]\n2025-01,C1,many\n", R1: "cut"})

    built = jcm_report.build(content, tmp_path / "site", pdf=False, jobs=2)

    assert {finding.code for finding in errors_of(built.findings)} == {"bad-value", "bad-archive"}
    assert built.findings == jcm_report.build(content, tmp_path / "site", pdf=False, jobs=1, cache=False).findings


def sealed_revision(period):
    return jcm_report.seal(period).revision


def test_seal_works_in_a_process_that_may_have_no_children(project, monkeypatch):
    with without_printing():
        monkeypatch.setattr("jcm_report.publish.printing.cores_to_fork", lambda: 2)
        process = multiprocessing.get_context("fork").Process(target=sealed_revision, args=[project / "periods/p1"])
        process.daemon = True
        process.start()
        process.join()
    assert (project / R1).is_file()


def test_workers_that_print_leave_nothing_in_the_temporary_folder(project, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    assert run("seal", project / "periods/p1", TMPDIR=str(scratch)).returncode == 0
    assert [path for path in scratch.rglob("*") if path.is_file()] == []
