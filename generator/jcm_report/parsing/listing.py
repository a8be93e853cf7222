"""A directory's entries, under names that are the same on every system."""

import re

from jcm_report.parsing.file_names import caseless, composed, groups_of_twins

# The names that the product itself asks for. They are known in lower case, however the disk has them.
_FIXED_NAME = re.compile(
    r"periods|archive|evidence|project\.yaml|translations\.yaml|description(\.[a-z]+)?\.md"
    r"|periods/[^/]+/(evidence|readings|period\.yaml|verification\.yaml|notes(\.[a-z]+)?\.md)"
)


def joined(directory: str, name: str) -> str:
    return f"{directory}/{name}" if directory else name


class Listing:
    """What one directory holds."""

    def __init__(self, on_disk: dict[str, str]) -> None:
        self.on_disk = on_disk  # by the name that each entry is known by
        self._by_caseless = {caseless(name): name for name in sorted(on_disk, reverse=True)}
        self.twins = {name: group for group in groups_of_twins(on_disk) for name in group}

    def find(self, written: str) -> str | None:
        """The entry that is meant, in whichever letter case and Unicode form it is written."""
        for name in (written, composed(written)):
            if name in self.on_disk:
                return name
        return self._by_caseless.get(caseless(written))


def _plain_name(entry: str, directory: str | None) -> str:
    if directory is not None and _FIXED_NAME.fullmatch(joined(directory, entry.lower())):
        return entry.lower()
    return composed(entry)


def plain_path(path: str) -> str:
    """What a project's file is known as, however a disk spells it."""
    plain = ""
    for entry in path.split("/"):
        plain = joined(plain, _plain_name(entry, plain))
    return plain


def listing_of(entries: list[str], *, directory: str | None = None) -> Listing:
    """An entry is known by the same name on every system, unless that would be another entry's.

    `directory` says where they lie in a project's folder, if they do.
    """
    on_disk = {entry: entry for entry in entries}
    for entry in sorted(entries):
        name = _plain_name(entry, directory)
        if name not in on_disk:
            on_disk[name] = on_disk.pop(entry)
    return Listing(on_disk)
