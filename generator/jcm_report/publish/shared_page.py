"""The page around a shared report's encrypted text."""

import re

from jcm_report.parsing.folder import sha256
from jcm_report.render.theme import Theme

SHARED = "shared"  # in the content folder and in the site

_MESSAGES = ("blocked", "no-key", "wrong-key", "no-crypto")
_ENCRYPTED_TEXT = re.compile(rb'id="sealed">(?P<text>[A-Za-z0-9+/=]+)</script>')
_SCRIPT = re.compile(rb"<script>(?P<text>// Decrypts a shared page.*?)</script>", re.DOTALL)
_FIRST_SCRIPT_DIGEST = "858db3704b24be6b92e392e3075cf34cb2db8dea121087fd90e640ad20a8cd07"  # of release 1.0.0's share.js


def shared_page(theme: Theme, encrypted_text: str) -> bytes:
    """Its messages are in each of the site's languages, since nothing tells which the reader knows."""
    themes = theme.in_each_language()
    messages = {}
    for name in _MESSAGES:
        messages[name] = [each.render("parts/share_message.html", message=name) for each in themes]
    return theme.render("share.html", sealed=encrypted_text, script=theme.text("share.js"), messages=messages).encode()


def encrypted_text_of(page: bytes) -> str | None:
    found = _ENCRYPTED_TEXT.search(page)
    return found["text"].decode() if found else None


def as_published(theme: Theme, page: bytes) -> bytes:
    """Release 1.0.0's script fails on a link with a full stop after it, so its text gets today's page around it."""
    script = _SCRIPT.search(page)
    if script is None or sha256(script["text"].replace(b"\r\n", b"\n").strip()) != _FIRST_SCRIPT_DIGEST:
        return page
    encrypted_text = encrypted_text_of(page)
    return shared_page(theme, encrypted_text) if encrypted_text else page
