"""The steps of a deploy: read the branch, build, commit, compare, push."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from jcm_report.content.folder import load_content
from jcm_report.findings import NOWHERE, Finding, Findings, Refusal
from jcm_report.inputs.project import PROJECT_FILE
from jcm_report.parsing.disk import verbatim
from jcm_report.product import VERSION
from jcm_report.publish.deploy.addresses import site_address
from jcm_report.publish.deploy.branch import CNAME, PagesBranch, survives_deploys
from jcm_report.publish.deploy.git import GitFailure, NewFile, Repository
from jcm_report.publish.deploy.losses import (
    losses_between,
    refuse_lost_projects,
    refuse_lost_revisions,
    refuse_lost_shared_pages,
    refuse_returns,
)
from jcm_report.publish.hosting import ATTRIBUTES_FILE, files_of, with_our_attributes
from jcm_report.publish.site import Built
from jcm_report.system.failures import reporting_failures
from jcm_report.system.scratch import temporary_folder

Build = Callable[[Path], Built]  # writes the site to that folder


@dataclass(frozen=True, kw_only=True)
class DeployRequest:
    content: Path
    remote: str
    branch: str
    alter_revisions: bool
    withdraw_shared: bool
    republish: bool = False


@dataclass(frozen=True, kw_only=True)
class Deployed:
    """`commit` is the branch's latest, or None where the deploy failed."""

    findings: list[Finding] = field(default_factory=list)
    commit: str | None = None
    pushed: bool = False  # False too where the branch held this very site
    destination: str | None = None  # the branch and its remote, in words
    address: str | None = None  # None where nothing tells it
    withdrawn: list[str] = field(default_factory=list)  # published paths that were removed or altered


class _Deployment:
    """Whatever can be found wrong without a build is refused as this is made."""

    def __init__(self, request: DeployRequest, findings: Findings) -> None:
        self.request = request
        self.findings = findings
        self.base_url = load_content(request.content, Findings()).theme.site.settings.base_url
        self.repository = Repository(request.content)
        self.branch = PagesBranch(self.repository, remote=request.remote, name=request.branch)
        self.identity = self.repository.identity()

    def _new_files(self, site: Path) -> Iterator[NewFile]:
        for file in files_of(site):
            if file.name == ATTRIBUTES_FILE:
                yield NewFile(file.name, with_our_attributes(self.repository.read(self.branch.tree, file.name)))
            else:
                yield NewFile(file.name, (site / file.name).read_bytes())

    def commit(self, site: Path) -> str:
        return self.repository.commit(
            self._new_files(site),
            kept={path: entry for path, entry in self.branch.tree.items() if survives_deploys(path)},
            parent=self.branch.tip,
            identity=self.identity,
            message=f"Publish the site with jcm-report {VERSION}\n",
        )

    def publish(self, commit: str) -> Deployed:
        published = self.branch.tree
        new = self.repository.tree_of(commit)
        losses = losses_between(self.repository, published=published, new=new)
        if (self.request.content / PROJECT_FILE).exists():
            refuse_lost_projects(losses, self.findings)
        if self.findings.errors:
            return Deployed()
        if not self.request.alter_revisions:
            refuse_lost_revisions(losses, self.findings)
        if not self.request.withdraw_shared:
            refuse_lost_shared_pages(losses, self.findings)
        if self.branch.tip and not self.request.republish:
            removed = self.repository.ever_removed(self.branch.tip)
            refuse_returns(removed, published=published, new=new, findings=self.findings)
        if self.findings.errors:
            return Deployed()

        cname = self.repository.read(new, CNAME)
        address = site_address(base_url=self.base_url, cname=cname, remote_urls=self.branch.urls)
        deployed = Deployed(commit=self.branch.tip, destination=str(self.branch), address=address)
        if new == published:
            return deployed
        self.branch.push(commit)
        return replace(deployed, commit=commit, pushed=True, withdrawn=losses.paths)


def _deploy(request: DeployRequest, build: Build, findings: Findings) -> Deployed:
    deployment = _Deployment(request, findings)
    with temporary_folder() as scratch:
        built = build(scratch / "site")
        findings.extend(built.findings)
        if built.site is None:
            return Deployed()
        commit = deployment.commit(verbatim(built.site))
    return deployment.publish(commit)


def deploy_site(request: DeployRequest, build: Build) -> Deployed:
    findings = Findings()
    deployed = Deployed()
    with reporting_failures(findings):
        try:
            deployed = _deploy(request, build, findings)
        except GitFailure as failure:
            cure = "Check the free space and the permissions there."
            raise Refusal("git-failed", NOWHERE, f"Git failed in the repository. {cure} {failure}") from None
    return replace(deployed, findings=list(findings))
