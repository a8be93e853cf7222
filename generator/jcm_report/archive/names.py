"""The names under which users' files are archived and published."""

import re

from jcm_report.parsing.folder import sha256

# A browser would run a web page or an SVG file in the site's name, so only these keep their ending.
_INERT = "csv tsv txt md yaml yml json xlsx xls ods pdf png jpg jpeg gif webp tif tiff docx doc pptx zip eml msg"


def stored_name(file: str) -> str:
    """The name under which a user's file is published and archived."""
    name = re.sub(r'[%\\:*?"<>|]|[ .](?=/|$)', "_", file)
    if name != file:
        stem, dot, suffix = name.rpartition(".")
        name = f"{stem}{dot}{sha256(file.encode())[:8]}.{suffix}"
    return f"files/{name}" if name.rpartition(".")[2].lower() in _INERT.split() else f"files/{name}.download"
