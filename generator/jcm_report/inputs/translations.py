"""The users' own texts in other languages: translations.yaml, and Markdown files such as notes.th.md.

They are no inputs. No figure or digest rests on them, and no archive holds them.
"""

import posixpath
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from jcm_report.findings import Findings, Place, Refusal, placeholders_in
from jcm_report.inputs.attachments import Attachments
from jcm_report.inputs.glyphs import check_glyphs
from jcm_report.inputs.prose import Prose, read_prose
from jcm_report.inputs.settings import BUNDLED_LANGUAGES, ENGLISH
from jcm_report.parsing import limits
from jcm_report.parsing.folder import Folder
from jcm_report.parsing.schema import match_keys
from jcm_report.parsing.yaml_file import Map, Seq, read_yaml

TRANSLATIONS_FILE = "translations.yaml"
_MOST_TIMES_AS_LONG = 5  # as the English, since it is shown as often
_EXAMPLE = "Write each as `- en: The text`, with a line such as `th: …` below it."


def on_one_line(text: str) -> str:
    """The form in which texts are compared."""
    return " ".join(text.split())


@dataclass(frozen=True)
class OwnTexts:
    """In one language."""

    texts: dict[str, str] = field(default_factory=dict)  # by the English, on one line
    prose: dict[str, Prose] = field(default_factory=dict)  # by the English file


class OwnTranslations:
    """Those of a content folder or of one project."""

    def __init__(self, languages: list[str]) -> None:
        self.languages = [language for language in languages if language != ENGLISH]
        self.by_language = defaultdict[str, OwnTexts](OwnTexts)
        self.places: dict[str, Place] = {}  # of each entry, by its English on one line
        self.linked_files: set[str] = set()

    def read_texts(self, folder: Folder, findings: Findings) -> None:
        if not (self.languages and folder.exists(TRANSLATIONS_FILE)):
            return
        with findings.catching():
            document = read_yaml(folder.read(TRANSLATIONS_FILE, limits.YAML_BYTES), TRANSLATIONS_FILE, findings)
            match_keys(document, ["texts"], findings)
            entries = document.get("texts")
            if entries is None:
                return
            if not isinstance(entries, Seq):
                raise Refusal("bad-value", document.at("texts"), f"texts must be a list. {_EXAMPLE}")
            for entry, place in zip(entries, entries.places, strict=True):
                with findings.catching():
                    self._read_entry(entry, place, findings)

    def _read_entry(self, entry: object, place: Place, findings: Findings) -> None:
        if not isinstance(entry, Map):
            raise Refusal("bad-value", place, f"This item names no language. {_EXAMPLE}")
        match_keys(entry, [ENGLISH, *BUNDLED_LANGUAGES, *self.languages], findings)
        for language, text in entry.items():
            if not isinstance(text, str | None):
                raise Refusal("bad-value", entry.at(language), f"{language} must be text. Put it in quotes.")
        if not entry.get(ENGLISH):
            raise Refusal("missing-key", place, f"`en` is needed here, to say which text is meant. {_EXAMPLE}")
        self.places.setdefault(on_one_line(entry[ENGLISH]), entry.at(ENGLISH))
        for language in self.languages:
            if entry.get(language):
                self._add(entry, language, findings)

    def _add(self, entry: Map, language: str, findings: Findings) -> None:
        english = on_one_line(entry[ENGLISH])
        translation = entry[language].strip()
        place = entry.at(language)
        if len(translation) > max(limits.LONG_TEXT, _MOST_TIMES_AS_LONG * len(english)):
            bounds = f"{limits.LONG_TEXT:,} characters, or {_MOST_TIMES_AS_LONG} times as many as its English"
            raise Refusal("too-large", place, f"A translation may have {bounds}. Shorten it.")
        if placeholders_in(translation) != placeholders_in(english):
            raise Refusal("bad-value", place, "The words in braces differ from the English. Copy each exactly.")
        if self.by_language[language].texts.setdefault(english, translation) != translation:
            raise Refusal("repeated", place, "This text has another translation above. Keep one of the two.")
        check_glyphs([(place, translation)], findings)

    def read_prose(self, folder: Folder, file: str, findings: Findings, *, of_site: bool = False) -> None:
        """The translations that lie beside an English Markdown file. A site's own cannot link to files."""
        directory, name = posixpath.split(file)
        for language in self.languages:
            translated_name = f"{name.removesuffix('.md')}.{language}.md"
            if not folder.exists(posixpath.join(directory, translated_name)):
                continue
            if of_site:
                attachments = Attachments(folder, directory, findings, closed=("projects/",))
            else:
                attachments = Attachments(folder, directory, findings)
            prose = read_prose(translated_name, attachments, findings, links=not of_site)
            if prose and folder.exists(file):
                self.by_language[language].prose[file] = prose
                self.linked_files |= attachments.files
            elif prose:
                message = f"This translates {name}, which is not there. English is the record, so write that too."
                findings.error("missing-file", Place(prose.file), message)


def read_site_translations(content: Folder, languages: list[str], findings: Findings) -> OwnTranslations:
    translations = OwnTranslations(languages)
    translations.read_texts(content, findings)
    translations.read_prose(content, "index.md", findings, of_site=True)
    return translations


def read_project_translations(
    project: Folder, periods: Iterable[str], languages: list[str], findings: Findings
) -> OwnTranslations:
    translations = OwnTranslations(languages)
    translations.read_texts(project, findings)
    translations.read_prose(project, "description.md", findings)
    for period in periods:
        translations.read_prose(project, f"periods/{period}/notes.md", findings)
        translations.read_prose(project, f"periods/{period}/verification.md", findings)
    return translations
