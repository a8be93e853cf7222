"""All that reading a table may ask about the project that it belongs to."""

from typing import Protocol

from jcm_report.findings import Place


class KnownPoints(Protocol):
    """The parameters that are monitored, and the ids that each is monitored for."""

    def parameters(self) -> list[str]:
        """The first is the one that a file holds unless it says otherwise."""

    def ids(self, parameter: str) -> list[str]: ...

    def plural(self, parameter: str) -> str:
        """What a message calls the things that have this parameter, such as "compressors"."""

    def usual_unit(self, parameter: str) -> str | None:
        """The unit to show in a sample header."""

    def unit(self, parameter: str, id: str) -> str:
        """The unit that the readings of a known id are calculated in."""

    def known_id(self, parameter: str, text: str) -> str | None:
        """The id that this text names, in its own spelling."""

    def require_id(self, parameter: str, text: str, place: Place) -> str:
        """As `known_id`, but raises a refusal that suggests the nearest id."""

    def require_parameter(self, text: str, place: Place) -> str:
        """The parameter that this text names, in its own spelling, or else a refusal that suggests the nearest."""
