"""Updates a site file by file, where its folder cannot be swapped: on Windows, while anything in it is open."""

import filecmp
import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

from jcm_report.system.files import move


class SiteUpdate:
    """A file that is right already is not touched, so it may be open. On a failure, every move is undone."""

    def __init__(self, *, stage: Path, site: Path, aside: Path, survives: Callable[[Path], bool]) -> None:
        """`aside` is an empty folder for the old files. `survives` picks the entries at the site's top that stay."""
        self._stage = stage
        self._site = site
        self._aside = aside
        self._survives = survives
        self._leaving: list[Path] = []
        self._coming: list[Path] = []  # within the stage
        self._emptied: list[Path] = []  # the deepest first

    def run(self) -> None:
        self._compare(Path())
        with ExitStack() as undoing:
            for number, old in enumerate(self._leaving):
                _move_undoably(old, self._aside / str(number), undoing)
            for new in self._coming:
                _move_undoably(new, self._site / new.relative_to(self._stage), undoing)
            undoing.pop_all()
        for folder in self._emptied:
            with suppress(OSError):  # a terminal is in it
                folder.rmdir()

    def _compare(self, directory: Path) -> None:
        """Names are compared exactly, since a web host tells Plant from plant."""
        unmatched = {entry.name: entry for entry in (self._stage / directory).iterdir()}
        for old in sorted((self._site / directory).iterdir()):
            new = unmatched.get(old.name)
            if old.parent == self._site and self._survives(old):
                unmatched.pop(old.name, None)
            elif new and _is_folder(old) and new.is_dir():
                del unmatched[old.name]
                self._compare(directory / old.name)
            elif new and _is_same_file(old, new):
                del unmatched[old.name]
            elif os.path.lexists(self._stage / directory / old.name):
                self._leaving.append(old)
            else:
                self._drop(old)
        self._coming += sorted(unmatched.values())

    def _drop(self, old: Path) -> None:
        """A folder that nothing takes the place of is only emptied, which a terminal in it does not prevent."""
        if not _is_folder(old):
            self._leaving.append(old)
            return
        for entry in sorted(old.iterdir()):
            self._drop(entry)
        self._emptied.append(old)


def _is_folder(path: Path) -> bool:
    """And no link or junction, whose target is not ours."""
    return path.is_dir() and path.resolve().parent == path.parent.resolve() and not path.is_symlink()


def _is_same_file(old: Path, new: Path) -> bool:
    if old.is_symlink() or not (old.is_file() and new.is_file()):
        return False
    return old.stat().st_size == new.stat().st_size and filecmp.cmp(old, new, shallow=False)


def _move_undoably(source: Path, target: Path, undoing: ExitStack) -> None:
    move(source, target)
    undoing.callback(move, target, source)
