"""Makes a bag and zips it. The same files always give the same bytes."""

import io
import stat
import zipfile
import zlib
from collections.abc import Mapping

from jcm_report.archive.bag import DECLARATION, MANIFEST, TAG_MANIFEST
from jcm_report.archive.names import PAYLOAD
from jcm_report.parsing import limits
from jcm_report.parsing.folder import sha256

_DECLARED = b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"  # RFC 8493, section 2.1.1
_UNIX = 3  # as the system that made a zip member
_ORDINARY_FILE = (stat.S_IFREG | 0o644) << 16


def _manifest(files: Mapping[str, bytes]) -> bytes:
    return "".join(f"{sha256(files[name])}  {name}\n" for name in sorted(files)).encode()


def _bag_info(info: Mapping[str, str], payload: Mapping[str, bytes]) -> bytes:
    """Section 2.2.2."""
    size = sum(len(data) for data in payload.values())
    fields = {**info, "Payload-Oxum": f"{size}.{len(payload)}"}
    return "".join(f"{key}: {' '.join(value.split())}\n" for key, value in fields.items()).encode()


def make_bag(payload: Mapping[str, bytes], *, info: Mapping[str, str], readme: str) -> dict[str, bytes]:
    data_files = {PAYLOAD + name: data for name, data in payload.items()}
    tag_files = {
        DECLARATION: _DECLARED,
        "bag-info.txt": _bag_info(info, payload),
        "README.txt": readme.encode(),
        MANIFEST: _manifest(data_files),
    }
    return tag_files | {TAG_MANIFEST: _manifest(tag_files)} | data_files


def _packs_like_a_bomb(data: bytes) -> bool:
    """Whether, deflated, this would come near the limit on how far an archive may expand."""
    return len(data) > limits.MIB and len(data) > limits.ARCHIVE_RATIO / 2 * len(zlib.compress(data))


def zip_bag(files: Mapping[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in sorted(files.items()):
            member = zipfile.ZipInfo(name)
            member.create_system = _UNIX
            member.external_attr = _ORDINARY_FILE
            method = zipfile.ZIP_STORED if _packs_like_a_bomb(data) else zipfile.ZIP_DEFLATED
            archive.writestr(member, data, compress_type=method)
    return output.getvalue()
