"""Files that would be left out in silence, and sample values that were left in."""

import re

from jcm_report.findings import Findings, Place, from_project
from jcm_report.inputs.headings import SLIP_LIKENESS
from jcm_report.methodology.library import DIRECTORY
from jcm_report.methodology.loaded import Methodology
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.text import fold_key, nearest, quote, some

SITE_FILE = "site.yaml"
_SLIPS_FOR_SITE_FILE = ("site.yml", "site.yaml.txt", "site.yml.txt", "site.yaml.yaml")
_OF_A_PERIOD = ("corrections", "verification", "notes", "period", "readings")
_SAMPLE = re.compile(
    rb"Sample value, replace it|A sample (?:statement|criterion)\.|sample-meter-\d+"
    rb"|Sample Company(?= \()|(?<=code: )SAMPLE_\w*"
)


def _stem(file: str) -> str:
    name = file.split("/")[-1]
    return fold_key(name.split(".")[0])


def warn_of_strays(
    folder: Folder, directory: str, *, tables: list[str], files_read: list[str], findings: Findings
) -> None:
    """`directory` is a period's, or "" for the project's own."""
    of_a_project = ("calibrations", "periodical_checks", "description", *tables)
    belong_here = _OF_A_PERIOD if directory else of_a_project
    belong_elsewhere = of_a_project if directory else _OF_A_PERIOD
    stems_read = {_stem(file) for file in files_read}
    for name in folder.names(directory):
        file = f"{directory}/{name}".lstrip("/")
        if file in files_read:
            continue
        is_directory = folder.is_directory(file)
        if _stem(name) in belong_elsewhere:
            findings.tell("file-misplaced", Place(file), beside="project.yaml" if directory else "period.yaml")
        elif fold_key(name) == fold_key(SITE_FILE):
            findings.tell("file-misplaced", Place(file), beside="projects/")
        elif not is_directory:
            meant = nearest(_stem(name), belong_here, SLIP_LIKENESS)
            if meant and meant not in stems_read and not findings.has_error_in(file.rpartition(".")[0]):
                findings.tell("file-misnamed", Place(file), meant=meant)


def warn_of_stray_site_file(content: Folder, findings: Findings) -> None:
    """For a content folder that has no site.yaml."""
    for name in content.names():
        if name.lower() in _SLIPS_FOR_SITE_FILE:
            findings.tell("file-misnamed", Place(name), meant=SITE_FILE)
    if content.exists(f"projects/{SITE_FILE}"):
        findings.tell("file-misplaced", Place(f"projects/{SITE_FILE}"), beside="projects/")


def warn_of_samples(folder: Folder, files: list[str], findings: Findings) -> None:
    for file in files:
        _warn_of_sample(file, folder.read(file), findings)


def warn_of_samples_in(methodology: Methodology, findings: Findings) -> None:
    """Of a project's methodology, in the files that are the participants' own."""
    in_content = Findings()
    for name in methodology.own:
        _warn_of_sample(f"{DIRECTORY}/{name}", methodology.files[name], in_content)
    findings.extend(from_project(finding) for finding in in_content)


def _warn_of_sample(file: str, data: bytes, findings: Findings) -> None:
    if found := _SAMPLE.search(data):
        line = data[: found.start()].count(b"\n") + 1
        texts = dict.fromkeys(text.decode("ascii") for text in _SAMPLE.findall(data))
        findings.tell("sample-left", Place(file, line), texts=some(map(quote, texts)))
