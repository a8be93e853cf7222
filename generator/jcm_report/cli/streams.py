"""Standard output and standard error: in UTF-8, harmless to a terminal, and with an orderly end if they fail."""

import errno
import io
import os
import sys
from typing import TextIO

from jcm_report.parsing.disk import cause_and_cure
from jcm_report.render.terminal.text import harmless


class StreamFailed(BaseException):
    """It is no `Exception`, so that nothing takes it for the failure of a file."""

    def __init__(self, stream: "_GuardedStream", problem: OSError) -> None:
        super().__init__()
        self.label = stream.label
        self.problem = problem

    @property
    def message(self) -> str | None:
        """None where the reader has only had enough, as `head` does."""
        closed_pipe = errno.EINVAL if sys.platform == "win32" else errno.EPIPE
        if self.problem.errno in (closed_pipe, errno.EPIPE):
            return None
        return f"{self.label} cannot be written. {cause_and_cure(self.problem)} What the command did to files stands."


class _GuardedStream(io.TextIOWrapper):
    """Everything passes through here, the help and the usage errors too."""

    def __init__(self, stream: TextIO, label: str) -> None:
        # A pipe on Windows would otherwise refuse Thai text.
        super().__init__(stream.buffer, encoding="utf-8", errors="replace")
        self.label = label
        self._wrapped = stream  # which would close the buffer if it were collected

    def write(self, text: str) -> int:
        if not isinstance(text, str):  # which is how the command line's library tells a stream of text
            return super().write(text)
        self.write_unchanged(harmless(text))
        return len(text)

    def write_unchanged(self, text: str) -> None:
        try:
            super().write(text)
            super().flush()
        except OSError as problem:
            self._discard_the_rest()
            raise StreamFailed(self, problem) from None

    def _discard_the_rest(self) -> None:
        """Python would try once more on its way out."""
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())


def guard_streams() -> None:
    """Python gives None for a stream that is closed. Results must not be lost in silence, but findings may be."""
    if sys.stdout is None:
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")  # each write fails
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout = _GuardedStream(sys.stdout, "Standard output")
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr = _GuardedStream(sys.stderr, "Standard error")


def rewrite_line(text: str) -> None:
    """On standard error, in place of the line that the cursor is in."""
    if isinstance(sys.stderr, _GuardedStream):
        sys.stderr.write_unchanged(f"\r{harmless(text)}")
