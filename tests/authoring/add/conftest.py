import pytest

import jcm_report
from inputs.samples import ONE_DAY
from support import COMPRESSORS, PERIOD, READINGS, Outcome, errors_of, read_tree, write


class Plant:
    """A project of two compressors with no readings, and a folder of downloads beside it."""

    def __init__(self, folder):
        self.downloads = folder / "downloads"
        self.project = write(folder / "plant", COMPRESSORS | {READINGS: None, PERIOD: ONE_DAY})
        self.period = self.project / "periods/p1"

    def download(self, text, name="meter.csv"):
        return write(self.downloads, {name: text}) / name

    def add(self, text, name="meter.csv", **flags):
        added = jcm_report.add(self.period, self.download(text, name), **flags)
        assert added.files, added.findings
        assert added.files[0].path.read_bytes() == (self.downloads / name).read_bytes()
        return added

    def refusal(self, text, name="meter.csv", **flags):
        """The message of an `add` that must change nothing."""
        before = read_tree(self.project)
        added = jcm_report.add(self.period, self.download(text, name), **flags)
        assert added.files == []
        assert read_tree(self.project) == before
        return " ".join(error.message for error in errors_of(added.findings))

    def kwh(self, id="C1"):
        return Outcome(self.period)[f"compressors.{id}.EC_PJ"] * 1000


@pytest.fixture
def plant(tmp_path):
    return Plant(tmp_path)
