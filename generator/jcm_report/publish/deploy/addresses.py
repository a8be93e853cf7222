"""Where a pushed site can be read, and how a remote's URL may be shown."""

import re

# From after :// to the last @, since a password may hold an @ or a slash that nobody has escaped.
_CREDENTIALS = re.compile(r"(?<=://)[^/\s]\S*@")
_QUERY = re.compile(r"(?P<address>://[^\s?]*)\?[^\s']*")
_GITHUB = re.compile(
    r"""
    (?: (?:https?|git|ssh|git\+ssh):// (?:www\.|ssh\.)? github\.com (?::\d+)? /
      | (?:[^@/:]+@)? (?:ssh\.)? github\.com : /? )
    (?P<owner>[\w-]+) / (?P<repository>[\w.-]+?) (?:\.git)? /*
    """,
    re.VERBOSE | re.IGNORECASE,
)
_DOMAIN = re.compile(r"(?:https?://)?(?P<domain>[\w-]+(?:\.[\w-]+)+)/?")


def without_secrets(text: str) -> str:
    """A URL may carry a token as its user, as its password or in its query."""
    return _QUERY.sub(r"\g<address>", _CREDENTIALS.sub("", text))


def github_pages_address(remote_url: str) -> str | None:
    found = _GITHUB.fullmatch(without_secrets(remote_url))
    if found is None:
        return None
    domain = f"{found['owner'].lower()}.github.io"
    if found["repository"].lower() == domain:
        return f"https://{domain}/"
    return f"https://{domain}/{found['repository']}/"


def cname_address(cname: bytes) -> str | None:
    first_line, _, _ = cname.decode("utf-8-sig", errors="replace").strip().partition("\n")
    found = _DOMAIN.fullmatch(first_line.strip())
    return f"https://{found['domain']}/" if found else None


def site_address(*, base_url: str | None, cname: bytes, remote_urls: list[str]) -> str | None:
    candidates = [base_url, cname_address(cname), *map(github_pages_address, remote_urls)]
    return next(filter(None, candidates), None)
