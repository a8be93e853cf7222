"""Files that would be left out in silence, and sample values that were left in."""

import re

from jcm_report.findings import Findings, Place
from jcm_report.methodology.model import Methodology
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.text import fold_key, nearest

_OF_A_PERIOD = ("corrections", "verification", "notes", "period", "readings")
_SAMPLE = re.compile(rb"Sample value, replace it|A sample statement\.|sample-meter-\d|Sample Company \(")


def warn_of_strays(
    folder: Folder, directory: str, methodology: Methodology, read: list[str], findings: Findings
) -> None:
    """`directory` is a period's, or "" for the project's own."""
    of_a_project = ("calibrations", "periodical_checks", "description", *methodology.tables)
    here, elsewhere = (_OF_A_PERIOD, of_a_project) if directory else (of_a_project, _OF_A_PERIOD)
    stems = {fold_key(file.rpartition("/")[2].partition(".")[0]) for file in read}
    for name in folder.names(directory):
        file, stem = f"{directory}/{name}".lstrip("/"), fold_key(name.partition(".")[0])
        if file in read or (folder.is_directory(file) and stem not in elsewhere):
            continue
        if stem in elsewhere:
            findings.tell("file-misplaced", Place(file), beside="project.yaml" if directory else "period.yaml")
        elif (meant := nearest(stem, here, 0.8)) and meant not in stems:
            findings.tell("file-misnamed", Place(file), meant=meant)


def warn_of_samples(folder: Folder, files: list[str], findings: Findings) -> None:
    for file in files:
        if found := _SAMPLE.search(data := folder.read(file)):
            findings.tell("sample-left", Place(file, data.count(b"\n", 0, found.start()) + 1))
