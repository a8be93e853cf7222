"""The refusal of a file that one setting would cure, so that `add` can ask for that setting."""

from typing import NamedTuple, Self

from jcm_report.findings import Refusal


class OpenSetting(NamedTuple):
    key: str  # of a description
    cause: str  # a sentence on what the file leaves open
    choices: dict[str, str]  # each value with its meaning; none where any text may be right


class SettingRefusal(Refusal):
    setting: OpenSetting

    def wanting(self, setting: OpenSetting) -> Self:
        self.setting = setting
        return self
