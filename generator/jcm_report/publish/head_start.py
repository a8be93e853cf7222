"""Shares the periods and archives of a few projects among all workers, ahead of the pass over the projects.

It only fills the cache, and gives the printers an early start.
Whatever goes wrong here is met again in that pass, and told there.
"""

from contextlib import suppress
from typing import NamedTuple

from jcm_report.archive.directory import RevisionName
from jcm_report.audit.revisions import audit_ahead, unaudited
from jcm_report.content.folder import Content
from jcm_report.findings import Refusal
from jcm_report.publish.project_site import BuildOptions, ProjectSite
from jcm_report.render.pdf import Printout
from jcm_report.system.cache import Cache


class Chore(NamedTuple):
    project: str
    work: str | RevisionName  # a period to render, or an archive to audit


def _chores_of(content: Content, project: str, options: BuildOptions) -> list[Chore]:
    site = ProjectSite(content, project, options)
    periods = [Chore(project, name) for name in site.periods_to_render()]
    names = unaudited(site.reports.archives.directory, Cache(options.common_directory))
    audits = [Chore(project, name) for name in names]
    # The first period compiles the templates. The other workers audit meanwhile, and then find them compiled.
    return [*periods[:1], *audits, *periods[1:]]


def find_chores(content: Content, options: BuildOptions) -> list[Chore]:
    chores = []
    for project in content.projects:
        with suppress(Refusal):
            chores += _chores_of(content, project, options)
    return chores


def read_ahead(content: Content) -> None:
    """Reads what a lone project's periods have in common. Forked workers inherit it, and the pass finds it too."""
    if len(content.projects) != 1:
        return
    with suppress(Refusal):
        reports = content.reports(next(iter(content.projects)))
        reports.plan_for(None)
        reports.archives.records()


def do_chore(options: BuildOptions, content: Content, chore: Chore) -> list[Printout]:
    """Gives what it has for the printers."""
    with suppress(Refusal):
        site = ProjectSite(content, chore.project, options)
        if isinstance(chore.work, RevisionName):
            audit_ahead(site.reports.archives.directory, chore.work, Cache(options.common_directory))
        else:
            return list(site.period(chore.work).output.printouts.values())
    return []
