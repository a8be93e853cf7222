"""What is published, and would be gone or different after a deploy; and what was withdrawn, and would be back."""

import re
from dataclasses import dataclass

from jcm_report.findings import NOWHERE, Findings
from jcm_report.parsing.text import some
from jcm_report.publish.deploy.git import Repository, Tree
from jcm_report.publish.shared_page import SHARED, encrypted_text_of

_REVISION = re.compile(r"(?:[^/]+/)?projects/[^/]+/(?!files/)[^/]+/r\d+/")  # at the top, or in a language's folder
_PROJECT = re.compile(r"projects/[^/]+/")
_PERIOD = re.compile(r"projects/[^/]+/(?!files/)[^/]+/")
_PROJECT_PAGE = re.compile(r"projects/[^/]+/(?:index|sources)\.html")  # only `publish: full` gives the second
_SHARED_PAGE = re.compile(rf"{SHARED}/[^/]+\.html")


@dataclass(frozen=True, kw_only=True)
class Losses:
    """Each by its path in the site."""

    removed_projects: list[str]
    removed_periods: list[str]  # that have no revision, of projects that stay
    removed_revisions: list[str]
    altered_revisions: list[str]
    shared_pages: list[str]  # whose links would no longer open

    @property
    def paths(self) -> list[str]:
        removed = [*self.removed_projects, *self.removed_periods, *self.removed_revisions]
        return [*removed, *self.altered_revisions, *self.shared_pages]


def _folders(pattern: re.Pattern[str], paths: list[str] | Tree) -> set[str]:
    return {found[0] for found in map(pattern.match, paths) if found}


def losses_between(repository: Repository, *, published: Tree, new: Tree) -> Losses:
    def differs(path: str) -> bool:
        return path not in new or new[path].object_id != published[path].object_id

    def needs_another_key(page: str) -> bool:
        return encrypted_text_of(repository.read(published, page)) != encrypted_text_of(repository.read(new, page))

    differing = [path for path in published if differs(path)]
    touched_revisions = _folders(_REVISION, differing)
    new_revisions = _folders(_REVISION, new)
    shared_pages = [path for path in differing if _SHARED_PAGE.fullmatch(path)]
    projects = _folders(_PROJECT, new)
    removed_periods = _folders(_PERIOD, published) - _folders(_PERIOD, [*new, *touched_revisions])
    return Losses(
        removed_projects=sorted(_folders(_PROJECT, published) - projects),
        removed_periods=sorted(period for period in removed_periods if period.startswith(tuple(projects))),
        removed_revisions=sorted(touched_revisions - new_revisions),
        altered_revisions=sorted(touched_revisions & new_revisions),
        shared_pages=[page for page in shared_pages if page not in new or needs_another_key(page)],
    )


def refuse_lost_revisions(losses: Losses, findings: Findings) -> None:
    if losses.removed_revisions:
        cause = f"The published revision {some(losses.removed_revisions)} would be removed, and links to it would die"
        cure = (
            "Its project may have been renamed or deleted, or no longer have publish: full. "
            "Or its zip is missing from archive/: pull your colleagues' work, or take it from the site."
        )
        findings.error("revision-published", NOWHERE, f"{cause}. {cure} To remove it, add --alter-revisions.")
    for folder in losses.altered_revisions:
        cause = f"The published revision {folder} would be altered"
        cure = (
            "If two people have each sealed a revision of that number, put your colleague's zip "
            "and revisions.txt into archive/ in place of yours, and seal again."
        )
        findings.error("revision-published", NOWHERE, f"{cause}. {cure} To replace it, add --alter-revisions.")


def refuse_lost_shared_pages(losses: Losses, findings: Findings) -> None:
    for page in losses.shared_pages:
        cause = f"The published page {page} would be removed or replaced, and the link that was sent would die"
        cure = f"Pull your colleagues' work, or copy the page from the branch into the content's {SHARED}/."
        findings.error("shared-page-published", NOWHERE, f"{cause}. {cure} To end that link, add --withdraw-shared.")


def refuse_returns(removed_before: set[str], *, published: Tree, new: Tree, findings: Findings) -> None:
    """What one deploy took off the site, a colleague's older copy of the content must not put back."""
    back = [path for path in new if path in removed_before and path not in published]
    projects = _folders(_PROJECT, [path for path in back if _PROJECT_PAGE.fullmatch(path)])
    revisions = [folder for folder in _folders(_REVISION, back) if not any(project in folder for project in projects)]
    returning = sorted([*projects, *revisions, *filter(_SHARED_PAGE.fullmatch, back)])
    if returning:
        cause = f"An earlier deploy took {some(returning)} wholly or partly off the site, and this would undo that"
        cure = "Pull your colleagues' work: that may have been meant. To publish it again, add --republish."
        findings.error("withdrawn-before", NOWHERE, f"{cause}. {cure}")


def refuse_lost_projects(losses: Losses, findings: Findings) -> None:
    """For a site that is built from one project's folder."""
    if losses.removed_projects:
        cause = f"This is one project's folder, and its site would take the place of {some(losses.removed_projects)}"
        findings.error("other-projects-published", NOWHERE, f"{cause}. Name the content folder that holds them all.")
