"""The remote's branch that a host serves."""

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.parsing.text import quote, some
from jcm_report.publish.deploy.addresses import without_secrets
from jcm_report.publish.deploy.git import GitFailure, Repository, Tree
from jcm_report.publish.site_folder import MARKER

CNAME = "CNAME"


def survives_deploys(path: str) -> bool:
    """As with a build: the dot-files at the top, and CNAME."""
    return path.startswith(".") or path == CNAME


def _check_remote(repository: Repository, remote: str) -> None:
    known = repository.run("remote").splitlines()
    if remote in known and not remote.startswith("-"):
        return
    shown = quote(without_secrets(remote))
    if remote.startswith("-"):
        message = f"The remote {shown} starts with a dash, so git would take it for an option. Name another."
    elif known:
        message = f"The repository has no remote {shown}. Name one with --remote: it has {some(known)}."
    else:
        message = f"The repository has no remote {shown}, and no other. Add one: git remote add origin ADDRESS"
    raise Refusal("bad-remote", NOWHERE, message)


def _check_name(repository: Repository, name: str) -> None:
    is_plain = name.isprintable() and name != "HEAD" and not name.startswith(("-", "refs/"))
    if not is_plain or repository.ask("check-ref-format", f"refs/heads/{name}") is None:
        cure = "Give --branch a plain name such as gh-pages, with no space and no dash in front."
        raise Refusal("bad-branch", NOWHERE, f"{quote(without_secrets(name))} is no name for a branch. {cure}")


class PagesBranch:
    """As the remote has it at this moment, whatever the repository remembers of it."""

    def __init__(self, repository: Repository, *, remote: str, name: str) -> None:
        _check_remote(repository, remote)
        _check_name(repository, name)
        self._repository = repository
        self._remote = remote
        self._ref = f"refs/heads/{name}"
        self.name = name
        self.url = repository.run("remote", "get-url", "--push", remote)
        self.tip = self._fetch()
        self.tree: Tree = repository.tree_of(self.tip) if self.tip else {}
        self._check_is_ours()

    def __str__(self) -> str:
        return f"the branch {self.name} of {without_secrets(self.url)}"

    @property
    def urls(self) -> list[str]:
        """Where a push goes, and how that is written in the settings before any `insteadOf` rewrites it."""
        for_pushing = self._repository.ask("config", f"remote.{self._remote}.pushurl")
        written = for_pushing or self._repository.ask("config", f"remote.{self._remote}.url")
        return [self.url, written or self.url]

    def _fetch(self) -> str | None:
        """The branch's latest commit, or None if there is no such branch yet."""
        git = self._repository
        fetches_where_it_pushes = git.run("remote", "get-url", self._remote) == self.url
        source = self._remote if fetches_where_it_pushes else self.url
        try:
            for line in git.run("ls-remote", "--", source, self._ref).splitlines():
                commit, _, ref = line.partition("\t")
                if ref == self._ref:
                    git.run("fetch", "--quiet", "--no-tags", "--no-recurse-submodules", "--refmap=", "--", source, ref)
                    return commit
        except GitFailure as failure:
            cure = "Check the address, the network and that you are signed in."
            message = f"The remote {self._remote}, {without_secrets(self.url)}, cannot be read. {cure} {failure}"
            raise Refusal("bad-remote", NOWHERE, message) from None
        return None

    def _check_is_ours(self) -> None:
        if MARKER in self.tree:
            return
        cure = "Name a new branch with --branch, such as gh-pages."
        foreign = sorted({path.partition("/")[0] for path in self.tree if not survives_deploys(path)})
        if foreign:
            cause = f"There are files that jcm-report did not write ({some(foreign)}) on {self}"
            otherwise = f"If they may go, commit an empty file named {MARKER} to that branch."
            raise Refusal("bad-branch", NOWHERE, f"{cause}, and deploy would delete them. {cure} {otherwise}")
        if self._is_for_other_work():
            cause = f"{self.name} is a branch that you work on in this repository, and it holds no site"
            raise Refusal("bad-branch", NOWHERE, f"{cause}. {cure}")

    def _is_for_other_work(self) -> bool:
        """Such as main, before it was ever pushed."""
        git = self._repository
        if git.ask("rev-parse", "--verify", "--quiet", self._ref) is None:
            return git.ask("symbolic-ref", "--quiet", "HEAD") == self._ref
        local = git.tree_of(self._ref)
        return MARKER not in local and not all(survives_deploys(path) for path in local)

    def push(self, commit: str) -> None:
        """Never by force, so the remote refuses it if the branch has moved since it was fetched."""
        options = ["--quiet", "--no-follow-tags", "--recurse-submodules=no"]
        try:
            self._repository.run("push", *options, "--", self._remote, f"{commit}:{self._ref}")
        except GitFailure as failure:
            cure = "If someone else has just deployed, run deploy again. Otherwise check that you may write to it."
            raise Refusal("push-failed", NOWHERE, f"The push to {self} failed. {cure} {failure}") from None
