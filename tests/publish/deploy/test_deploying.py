"""Deploys to bare repositories in the test's own folder. Git is allowed no other kind of remote."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from typer.testing import CliRunner

import jcm_report
from jcm_report.cli.app import app
from jcm_report.publish.deploy.deploying import DeployRequest, deploy_site
from jcm_report.publish.site import Built
from sealing import seal
from support import COMPRESSORS, READINGS, errors_of, project_yaml, read_tree, write

REVISION = "projects/plant/p1/r1/"
SHARED_PAGE = '<script id="sealed">AAAA</script>'
SITE = {
    ".jcm-report": "",
    "index.html": "Home",
    "projects/plant/index.html": "Plant",
    f"{REVISION}index.html": "Report",
    f"{REVISION}p1-r1.zip": "Zip",
    f"th/{REVISION}index.html": "Thai",
    "projects/plant/files/r1/notes.txt": "No revision",
    "shared/a.html": SHARED_PAGE,
}


def git(folder, *arguments):
    return subprocess.check_output(["git", "-C", folder, *arguments], stderr=subprocess.PIPE).decode().strip()


@pytest.fixture(autouse=True)
def own_git_settings(tmp_path, monkeypatch):
    settings = (
        "[user]\nname = Invented\nemail = plant@example.org\nuseConfigOnly = true\n[init]\ndefaultBranch = main\n"
    )
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(write(tmp_path, {"gitconfig": settings}) / "gitconfig"))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_ALLOW_PROTOCOL", "file")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))


@pytest.fixture
def host(tmp_path):
    git(tmp_path, "init", "--bare", "host.git")
    return tmp_path / "host.git"


def working_copy(folder, host):
    write(folder, {"content/site.yaml": "title: Invented"})
    git(folder, "init")
    git(folder, "remote", "add", "origin", host)
    return folder


@pytest.fixture
def work(tmp_path, host):
    return working_copy(tmp_path / "work", host)


def deploy(work, files=SITE, *, meanwhile=lambda: None, content="content", **options):
    """With a made-up site in place of a build, which would take a hundred times as long."""

    def build(site):
        meanwhile()
        return Built(site=write(site, {".gitattributes": ""} | files))

    usual = {"remote": "origin", "branch": "gh-pages", "alter_revisions": False, "withdraw_shared": False}
    return deploy_site(DeployRequest(content=work / content, **usual | options), build)


def refusal(deployed):
    assert (deployed.commit, deployed.pushed) == (None, False)
    (error,) = errors_of(deployed.findings)
    return f"{error.code}: {error.message}"


def commit_on_host(host, files, branch="gh-pages"):
    clone = host.with_name("clone")
    git(host.parent, "clone", host, clone)
    git(clone, "switch", *([branch] if git(host, "branch", "--list", branch) else ["--orphan", branch]))
    git(write(clone, files), "add", ".")
    git(clone, "commit", "-m", "By hand")
    git(clone, "push", "origin", branch)
    shutil.rmtree(clone)


def test_a_real_site_arrives_byte_for_byte_and_the_repository_is_untouched(work, host, tmp_path):
    raw = {
        READINGS: COMPRESSORS[READINGS].replace("\n", "\r\n"),
        "evidence/ใบรับรอง 1.txt": "$Id$ one\ntwo\n",
        "evidence/校正証明書.txt": "one\r\ntwo\n",
    }
    project = write(work / "content/projects/plant", COMPRESSORS | raw)
    seal(project / "periods/p1")
    write(work, {".gitattributes": "* text=auto ident\n*.zip filter=spoil\n", "site/mine.txt": "Mine"})
    git(work, "add", ".gitattributes")
    git(work, "commit", "-m", "First")
    git(work, "add", "site")
    write(tmp_path, {"ignored": "*.zip\n*.csv\n"})
    git(work, "config", "--global", "core.excludesFile", tmp_path / "ignored")
    git(work, "config", "--global", "core.autocrlf", "true")
    git(work, "config", "filter.spoil.clean", "echo spoilt")

    def state():
        logs = (".git/objects/", ".git/refs/remotes/", ".git/logs/refs/remotes/")
        return {name: data for name, data in read_tree(work).items() if not name.startswith(logs)}

    before = state()
    command = ["deploy", str(work / "content"), "--no-pdf", "-j", "1"]
    done = CliRunner().invoke(app, command)
    assert done.exit_code == 0
    assert f"Pushed the site to the branch gh-pages of {host}." in done.stdout
    assert "http" not in done.stdout
    assert state() == before

    git(tmp_path, "clone", "--branch", "gh-pages", host, "clone")
    cloned = {name: data for name, data in read_tree(tmp_path / "clone").items() if not name.startswith(".git/")}
    assert cloned == read_tree(jcm_report.build(work / "content", tmp_path / "site", pdf=False, jobs=1).site)
    for name, text in raw.items():
        assert cloned[f"{REVISION}files/{name}"] == text.encode()
    assert jcm_report.verify(tmp_path / "clone" / REVISION / "p1-r1.zip").ok
    assert set(git(host, "ls-tree", "-r", "--format=%(objectmode)", "gh-pages").split()) == {"100644"}
    assert "Nothing has changed" in CliRunner().invoke(app, command).stdout

    write(project, {"project.yaml": project_yaml(more="publish: none\n")})
    done = CliRunner().invoke(app, command)
    assert (done.exit_code, f"{REVISION} would be removed" in done.stderr) == (1, True)
    assert git(host, "rev-list", "--count", "gh-pages") == "1"


@pytest.mark.parametrize(("files", "strict"), [({READINGS: "month,id,EC_PJ [MWh]\n2024-01,C1,8O"}, False), ({}, True)])
def test_a_failed_build_pushes_nothing(work, host, files, strict):
    write(work / "content/projects/plant", COMPRESSORS | files)
    deployed = jcm_report.deploy(work / "content", pdf=False, jobs=1, strict=strict)
    assert deployed.commit is None
    assert git(host, "for-each-ref") == ""


def test_history_cname_and_own_attributes_stay(work, host):
    first = deploy(work).commit
    commit_on_host(host, {"CNAME": "reports.example.org\n", ".gitattributes": "*.pdf -diff\n", ".well-known/a": "A"})
    deployed = deploy(work, SITE | {"index.html": "New", 'odd "name"\n.txt': "A", "A/x": "", "a/x": ""})
    assert deployed.address == "https://reports.example.org/"
    assert git(host, "rev-parse", "gh-pages", "gh-pages~2").split() == [deployed.commit, first]
    assert git(host, "show", "gh-pages:.well-known/a", 'gh-pages:odd "name"\n.txt') == "AA"
    assert git(host, "show", "gh-pages:.gitattributes").splitlines()[::2] == ["*.pdf -diff", "* -text"]


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({f"{REVISION}index.html": None, f"{REVISION}p1-r1.zip": None}, f" {REVISION} would be removed"),
        ({f"{REVISION}p1-r1.zip": None}, f" {REVISION} would be altered"),
        ({f"{REVISION}index.html": "Other"}, f" {REVISION} would be altered"),
        ({f"th/{REVISION}index.html": None}, f"th/{REVISION} would be removed"),
    ],
)
def test_a_colleague_who_never_fetched_cannot_lose_a_revision(work, host, tmp_path, files, said):
    published = deploy(work).commit
    colleague = working_copy(tmp_path / "colleague", host)
    assert said in refusal(deploy(colleague, SITE | files, withdraw_shared=True))
    assert git(host, "rev-parse", "gh-pages") == published
    (withdrawn,) = deploy(colleague, SITE | files, alter_revisions=True).withdrawn
    assert withdrawn.endswith(REVISION)


@pytest.mark.parametrize("page", [None, SHARED_PAGE.replace("AAAA", "BBBB")])
def test_a_shared_link_ends_only_on_request(work, page):
    deploy(work)
    files = SITE | {"shared/a.html": page}
    assert refusal(deploy(work, files, alter_revisions=True)).startswith("shared-page-published")
    assert deploy(work, files, withdraw_shared=True).withdrawn == ["shared/a.html"]


def test_all_else_may_change(work):
    deploy(work)
    files = {
        "projects/plant/files/r1/notes.txt": None,
        "shared/a.html": f"<p>{SHARED_PAGE}",
        "projects/plant/p1/r2/a": "",
    }
    deployed = deploy(work, SITE | files)
    assert (deployed.pushed, deployed.withdrawn) == (True, [])


def test_one_projects_folder_does_not_replace_the_others(work):
    write(work / "content/projects/plant", COMPRESSORS)
    assert deploy(work, content="content/projects/plant").pushed
    deploy(work, SITE | {"projects/mill/index.html": "Mill"})
    assert "projects/mill/" in refusal(deploy(work, content="content/projects/plant", alter_revisions=True))


def test_other_branches_are_not_written_over(work, host):
    assert "a branch that you work on" in refusal(deploy(work, branch="main"))
    git(work, "add", ".")
    git(work, "commit", "-m", "First")
    assert "a branch that you work on" in refusal(deploy(work, branch="main"))
    git(work, "push", "origin", "main")
    assert "did not write (content)" in refusal(deploy(work, branch="main", alter_revisions=True))
    commit_on_host(host, {"CNAME": "reports.example.org"})
    assert deploy(work).pushed


def test_a_branch_that_moves_during_the_build_is_not_forced(work, host):
    deploy(work)
    deployed = deploy(work, SITE | {"index.html": "New"}, meanwhile=lambda: commit_on_host(host, {"theirs": "A"}))
    assert refusal(deployed).startswith("push-failed")
    assert git(host, "show", "gh-pages:theirs") == "A"


def test_the_hosts_reason_for_a_rejection_is_told(work, host):
    write(host, {"hooks/pre-receive": "#!/bin/sh\necho This branch is protected\nexit 1\n"})
    (host / "hooks/pre-receive").chmod(0o755)
    assert "This branch is protected" in refusal(deploy(work))


def test_it_is_judged_where_it_is_pushed(work, host, tmp_path):
    deploy(work)
    git(tmp_path, "init", "--bare", "empty.git")
    git(work, "remote", "set-url", "origin", tmp_path / "empty.git")
    git(work, "remote", "set-url", "--push", "origin", host)
    assert refusal(deploy(work, SITE | {f"{REVISION}index.html": "Other"})).startswith("revision-published")


def test_a_token_is_never_told(work, host):
    url = "https://me:TOKEN@example.invalid/reports.git"
    git(work, "remote", "set-url", "origin", url)
    for said in (refusal(deploy(work)), refusal(deploy(work, remote=url))):  # git stops at the protocol
        assert "https://example.invalid/reports.git" in said
        assert "TOKEN" not in said


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"remote": "upstream"}, "it has origin"),
        ({"remote": "--all"}, "starts with a dash"),
        *(({"branch": name}, "no name for a branch") for name in ("--force", "a b", "a:main", "", "HEAD")),
    ],
)
def test_bad_names(work, options, said):
    assert said in refusal(deploy(work, **options))


def test_what_git_lacks(work, host, monkeypatch):
    Path(os.environ["GIT_CONFIG_GLOBAL"]).write_text("[user]\nuseConfigOnly = true\n")
    assert refusal(deploy(work)).startswith("no-identity")
    shutil.rmtree(host)
    assert "cannot be read" in refusal(deploy(work))
    shutil.rmtree(work / ".git")
    assert refusal(deploy(work)).startswith("no-repository")
    monkeypatch.setenv("PATH", "")
    assert refusal(deploy(work)).startswith("no-git")


@pytest.mark.parametrize(
    ("withdrawn", "named"),
    [
        ("shared/a.html", "shared/a.html"),
        ("projects/plant/sources.html", "projects/plant/ "),
        (f"{REVISION}p1-r1.zip", REVISION),
    ],
)
def test_an_older_clone_does_not_bring_back_what_was_withdrawn(work, host, tmp_path, withdrawn, named):
    whole = SITE | {"projects/plant/sources.html": "Raw"}
    deploy(work, whole)
    deploy(work, whole | {withdrawn: None}, alter_revisions=True, withdraw_shared=True)
    colleague = working_copy(tmp_path / "colleague", host)

    said = refusal(deploy(colleague, whole))

    assert said.startswith("withdrawn-before")
    assert named in said
    assert deploy(colleague, whole, republish=True).pushed
    assert deploy(work, whole | {"index.html": "Later"}).pushed


def test_a_draft_period_that_goes_is_listed(work):
    deploy(work, SITE | {"projects/plant/p2/index.html": "Draft"})
    assert deploy(work).withdrawn == ["projects/plant/p2/"]
