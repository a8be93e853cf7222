"""Knows a private key by sight, so that none is ever archived or published."""

import codecs
import re

# OpenSSH, PEM and PGP; the SSH.com form; PuTTY. Key material must follow, so that prose about keys is no key.
_KEY = re.compile(
    rb"-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY( BLOCK)?-----.{0,400}?[A-Za-z0-9+/]{40}"
    rb"|---- BEGIN SSH2 ENCRYPTED PRIVATE KEY ----"
    rb"|PuTTY-User-Key-File-\d: ",
    re.DOTALL,
)
_HINTS = (b"PRIVATE KEY", b"PuTTY-User-Key")  # much quicker to look for
_KEY_STORES = (".p12", ".pfx")  # binary, and made to hold a key


def holds_private_key(name: str, data: bytes) -> bool:
    if name.lower().endswith(_KEY_STORES):
        return True
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.replace(b"\0", b"")
    return any(hint in data for hint in _HINTS) and _KEY.search(data) is not None
