"""Where each language's copy of a site lies, and how its links reach the files that exist only once.

Every copy is rendered as if it lay at the site's top. One that goes into a folder, such as th/, is then relinked.
"""

import posixpath
import re
from functools import cache, lru_cache
from typing import NamedTuple
from urllib.parse import quote

TRANSLATED_PDFS = ("report.pdf", "eligibility.pdf", "verification.pdf")
SEARCH_INDEX = "assets/search-index.js"
LANGUAGE_LINK = "jcm-language:"  # with a language's code, a link to the same page in that language

_NEVER_TRANSLATED = re.compile(r"assets/|shared/|projects/[^/]+/(files|[^/]+/r\d+)/")
# Users' text is escaped, so this can match nothing but markup. It stops before a fragment or a query.
_ADDRESS = re.compile(r'(?P<opening><(?:a|link|script|img|image)\s(?:[^<>]*?\s)?(?:href|src)=")(?P<address>[^"#?]+)')
_ABSOLUTE = re.compile(r"/|[A-Za-z][A-Za-z0-9+.-]*:")


class LanguageChoice(NamedTuple):
    """One item of the switch."""

    code: str
    name: str  # in the language itself

    @property
    def link(self) -> str:
        return LANGUAGE_LINK + self.code


@lru_cache
def language_choice(code: str) -> LanguageChoice:
    from babel import Locale, UnknownLocaleError

    try:
        name = Locale.parse(code, sep="-").display_name
    except (UnknownLocaleError, ValueError):
        name = None
    return LanguageChoice(code, name or code)


def has_copies(path: str) -> bool:
    """Whether each language has its own file at this path. Evidence, revisions and results exist once."""
    if path == SEARCH_INDEX:
        return True
    if _NEVER_TRANSLATED.match(path):
        return False
    return path.endswith(".html") or posixpath.basename(path) in TRANSLATED_PDFS


class Copy(NamedTuple):
    """One language's copy of a site. Paths are from the site's top, as the first language has them."""

    language: str
    languages: list[str]  # all of the site's

    def _folder_of(self, language: str) -> str:
        return "" if language == self.languages[0] else f"{language}/"

    def path_of(self, path: str) -> str:
        return self._folder_of(self.language) + path if has_copies(path) else path

    def relinked(self, path: str, page: bytes) -> bytes:
        top = "../" * self.path_of(path).count("/")

        @cache
        def aimed(address: str) -> str:
            if address.startswith(LANGUAGE_LINK):
                return top + self._folder_of(address.removeprefix(LANGUAGE_LINK)) + quote(path)
            if _ABSOLUTE.match(address) or not self._folder_of(self.language):
                return address
            target = posixpath.normpath(posixpath.join(quote(posixpath.dirname(path)), address))
            return address if has_copies(target) else top + target

        return _ADDRESS.sub(lambda link: link["opening"] + aimed(link["address"]), page.decode()).encode()
