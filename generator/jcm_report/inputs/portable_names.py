"""Names that would not survive a copy to Windows or macOS."""

from collections.abc import Iterable

from jcm_report.findings import Findings, Place
from jcm_report.parsing.file_names import windows_objection
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.text import quote


def _with_directories(files: Iterable[str]) -> list[str]:
    names = set()
    for name in files:
        while name and name not in names:
            names.add(name)
            name = name.rpartition("/")[0]
    return sorted(names)


def _warn_of_twin(folder: Folder, name: str, findings: Findings) -> None:
    for other in folder.twins_of(name):
        if other != name:
            first, second = sorted([name, other])
            findings.tell("names-alike", Place(second), other=quote(first.rpartition("/")[2]))


def check_published_name(folder: Folder, name: str, findings: Findings) -> None:
    """Of a project, a period or a methodology file, which the site and archives keep as it is."""
    _warn_of_twin(folder, name, findings)
    if windows_objection(name.rpartition("/")[2]):
        findings.tell("name-not-portable", Place(name))


def check_file_names(folder: Folder, files: Iterable[str], findings: Findings) -> None:
    """Of a project's files, for which the site and archives find other names where they must."""
    for name in _with_directories(files):
        directory, _, last = name.rpartition("/")
        if directory == "periods":
            check_published_name(folder, name, findings)
            continue
        _warn_of_twin(folder, name, findings)
        if windows_objection(last):
            findings.tell("name-altered", Place(name))
