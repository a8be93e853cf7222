"""What a printer is given."""

from dataclasses import dataclass
from functools import cached_property

from jcm_report.parsing.folder import sha256

PRINT_STYLES = ("assets/common.css", "print.css", "assets/custom.css")  # a theme's files, in their order


@dataclass(frozen=True)
class Printout:
    """All that a PDF is made from."""

    html: str
    css: str
    attachments: tuple[tuple[str, bytes], ...] = ()  # each file's name and content

    @cached_property
    def digest(self) -> str:
        parts = [self.html.encode(), self.css.encode()]
        for name, data in self.attachments:
            parts.append(name.encode() + data)
        digests = "".join(sha256(part) for part in parts)
        return sha256(digests.encode())
