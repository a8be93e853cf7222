"""What the user has said beforehand, and what `add` asks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from jcm_report.findings import Place, Refusal


@dataclass(frozen=True, kw_only=True)
class Request:
    """The flags of `add`."""

    id: str | None = None
    columns: Sequence[str] = ()
    unit: str | None = None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)

    @property
    def is_blank(self) -> bool:
        return not (self.id or self.columns or self.unit or self.where or self.settings)


@dataclass(frozen=True, kw_only=True)
class Choice:
    value: str
    meaning: str
    flag: str  # that gives this answer on the command line


@dataclass(frozen=True, kw_only=True)
class Question:
    """The answer is a list of texts: the values of the choices taken, or else what was typed."""

    text: str
    choices: Sequence[Choice] = ()
    flag: str = ""  # for an answer that is no choice
    several: bool = False  # more than one choice may be taken
    file: str = ""
    rows: Sequence[str] = ()  # lines that show some of the file


Asker = Callable[[Question], Sequence[str]]
_MOST_CHOICES_NAMED = 20


def shell_word(text: str) -> str:
    """As a shell on any system takes it."""
    is_bare = all(character.isalnum() or character in "=_-./:" for character in text)
    return text if is_bare else '"{}"'.format(text.replace('"', '\\"'))


def setting_choices(key: str, meanings: Mapping[str, str]) -> list[Choice]:
    return [
        Choice(value=value, meaning=meaning, flag=f"--set {shell_word(f'{key}={value}')}")
        for value, meaning in meanings.items()
    ]


def unanswered(question: Question, place: Place) -> Refusal:
    if not question.choices:
        return Refusal("answer-needed", place, f"{question.text} Run again with {question.flag}.")
    named = question.choices[:_MOST_CHOICES_NAMED]
    width = max(len(choice.flag) for choice in named)
    lines = [f"  {choice.flag.ljust(width)}  {choice.meaning}".rstrip() for choice in named]
    if len(named) < len(question.choices):
        lines.append("  …")
    how_many = "one or more" if question.several else "one"
    return Refusal("answer-needed", place, "\n".join([f"{question.text} Run again with {how_many} of:", *lines]))
