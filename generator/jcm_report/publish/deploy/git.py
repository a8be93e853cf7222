"""Runs git in the repository that holds a folder. Nothing here touches its working tree, index or branches."""

import contextlib
import os
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from jcm_report.findings import NOWHERE, Refusal
from jcm_report.publish.deploy.addresses import without_secrets

_PLAIN_FILE = "100644"
_SCRATCH_REF = "refs/jcm-report/deploy"  # fast-import needs a name to work under. It is never written.
_MOST_LINES_QUOTED = 8  # of what git says


class TreeEntry(NamedTuple):
    mode: str
    object_id: str


Tree = dict[str, TreeEntry]  # every file of a commit, by its path


class Identity(NamedTuple):
    """Each as a commit states it: name, address and time."""

    author: str
    committer: str


class GitFailure(Exception):
    """Its text is what git said, fit to be shown."""

    def __init__(self, output: bytes) -> None:
        lines = [line.strip() for line in output.decode(errors="replace").splitlines()]
        telling = [line for line in lines if line and not line.startswith("hint:")]
        quoted = "".join(f"\n  {line}" for line in telling[-_MOST_LINES_QUOTED:])
        super().__init__(f"Git says:{without_secrets(quoted)}" if quoted else "Git gives no reason.")


def _text_of(output: bytes) -> str:
    """Git speaks UTF-8 on every system. Bytes that are not come back as they were."""
    return output.decode(errors="surrogateescape")


def _bytes_of(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def _quoted_path(path: str) -> str:
    """Every byte in octal, so that no name can be taken for anything else."""
    return '"' + "".join(f"\\{byte:03o}" for byte in _bytes_of(path)) + '"'


def _data(content: bytes) -> bytes:
    return b"data %d\n%s\n" % (len(content), content)


class NewFile(NamedTuple):
    path: str
    content: bytes


class Repository:
    def __init__(self, folder: Path) -> None:
        program = shutil.which("git")
        if program is None:
            cure = "Install it and open a new terminal, or run jcm-report build and copy site/ to the host."
            raise Refusal("no-git", NOWHERE, f"deploy needs git, which is not on the PATH. {cure}")
        self._command = [program, "-C", os.fspath(folder)]
        try:
            self.run("rev-parse", "--git-dir")
        except GitFailure as failure:
            cure = "Run git init in the folder that holds it, then git remote add origin ADDRESS."
            message = f"{folder} lies in no git repository that can be used. {cure} {failure}"
            raise Refusal("no-repository", NOWHERE, message) from None

    def _output(self, *arguments: str) -> bytes:
        done = subprocess.run([*self._command, *arguments], stdin=subprocess.DEVNULL, capture_output=True)
        if done.returncode:
            raise GitFailure(done.stderr)
        return done.stdout

    def run(self, *arguments: str) -> str:
        return _text_of(self._output(*arguments)).strip()

    def ask(self, *arguments: str) -> str | None:
        """For a command whose failure is an answer: None."""
        try:
            return self.run(*arguments)
        except GitFailure:
            return None

    def identity(self) -> Identity:
        author = self.ask("var", "GIT_AUTHOR_IDENT")
        committer = self.ask("var", "GIT_COMMITTER_IDENT")
        if not (author and committer):
            cure = 'Run git config --global user.name "Your Name", and the same for user.email.'
            raise Refusal("no-identity", NOWHERE, f"Git does not know whose name to put on the commit. {cure}")
        return Identity(author=author, committer=committer)

    def tree_of(self, commit: str) -> Tree:
        tree = {}
        listing = _text_of(self._output("ls-tree", "-r", "-z", "--full-tree", commit))
        for line in filter(None, listing.split("\0")):
            facts, _, path = line.partition("\t")
            mode, _, object_id = facts.split(" ")
            tree[path] = TreeEntry(mode=mode, object_id=object_id)
        return tree

    def ever_removed(self, commit: str) -> set[str]:
        """The paths that this commit, or any before it, removed."""
        options = ["--format=", "--name-only", "--no-renames", "--no-relative", "--diff-filter=D", "-z"]
        return set(_text_of(self._output("log", "--no-show-signature", *options, commit, "--")).split("\0"))

    def read(self, tree: Tree, path: str) -> bytes:
        """Nothing, where there is no such file."""
        return self._output("cat-file", "blob", tree[path].object_id) if path in tree else b""

    def commit(
        self,
        files: Iterable[NewFile],
        *,
        kept: Mapping[str, TreeEntry],
        parent: str | None,
        identity: Identity,
        message: str,
    ) -> str:
        """A commit of just these files, on no branch. fast-import knows no filter, attribute or ignore list."""
        head = f"commit {_SCRATCH_REF}\nmark :1\nauthor {identity.author}\ncommitter {identity.committer}\n"

        def stream() -> Iterable[bytes]:
            yield _bytes_of(head) + _data(message.encode())
            if parent:
                yield f"from {parent}\ndeleteall\n".encode()
            for path, entry in kept.items():
                yield f"M {entry.mode} {entry.object_id} {_quoted_path(path)}\n".encode()
            for file in files:
                yield f"M {_PLAIN_FILE} inline {_quoted_path(file.path)}\n".encode()
                yield _data(file.content)
            yield f"\nget-mark :1\nreset {_SCRATCH_REF}\n\ndone\n".encode()

        return self._fast_import(stream())

    def _fast_import(self, stream: Iterable[bytes]) -> str:
        # On Windows and macOS, git would otherwise merge names that differ only in letter case.
        command = [*self._command, "-c", "core.ignorecase=false", "fast-import", "--quiet", "--done"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as git:
            assert git.stdin
            for piece in stream:
                with contextlib.suppress(OSError):  # git has stopped, and says why below
                    git.stdin.write(piece)
            output, complaints = git.communicate()
        if git.returncode:
            raise GitFailure(complaints)
        return _text_of(output).strip()
