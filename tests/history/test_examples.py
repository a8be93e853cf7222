"""The examples tell a history that could have happened."""

import re
import zipfile

import pytest
import yaml

from support import ROOT

VERIFIED = sorted((ROOT / "content/projects").glob("*/periods/*/verification.yaml"))


@pytest.mark.parametrize("file", VERIFIED, ids=lambda file: file.parent.name)
def test_no_archive_holds_a_calibration_or_check_from_after_its_verification(file):
    verified_on = str(yaml.safe_load(file.read_text())["date"])
    archives = list((file.parents[2] / "archive").glob(f"{file.parent.name}-r*.zip"))
    assert archives
    for archive in archives:
        with zipfile.ZipFile(archive) as zipped:
            tables = zipped.read("data/files/calibrations.csv") + zipped.read("data/files/periodical_checks.csv")
        first_date_of_each_row = re.findall(r"(?m)^.*?(\d{4}-\d\d-\d\d)", tables.decode())
        assert max(first_date_of_each_row) <= verified_on
