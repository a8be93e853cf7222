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


def _manifest(digests: Mapping[str, str]) -> bytes:
    return "".join(f"{digests[name]}  {name}\n" for name in sorted(digests)).encode()


def _digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: sha256(data) for name, data in files.items()}


def _packs_like_a_bomb(data: bytes) -> bool:
    """Whether, deflated, this would come near the limit on how far an archive may expand."""
    return len(data) > limits.MIB and len(data) > limits.ARCHIVE_RATIO / 2 * len(zlib.compress(data))


class BagPacker:
    """A zipped bag that grows. It can be read at any time, and is valid once it has its tag files."""

    def __init__(self) -> None:
        self._output = io.BytesIO()
        self._payload_digests: dict[str, str] = {}
        self._payload_bytes = 0

    @property
    def zipped(self) -> bytes:
        return self._output.getvalue()

    def add(self, files: Mapping[str, bytes]) -> None:
        """Under these very names, and in no manifest."""
        with zipfile.ZipFile(self._output, "a") as archive:
            for name, data in sorted(files.items()):
                member = zipfile.ZipInfo(name)
                member.create_system = _UNIX
                member.external_attr = _ORDINARY_FILE
                method = zipfile.ZIP_STORED if _packs_like_a_bomb(data) else zipfile.ZIP_DEFLATED
                archive.writestr(member, data, compress_type=method)

    def add_payload(self, payload: Mapping[str, bytes]) -> None:
        files = {PAYLOAD + name: data for name, data in payload.items()}
        self.add(files)
        self._payload_digests |= _digests(files)
        self._payload_bytes += sum(len(data) for data in files.values())

    def _bag_info(self, info: Mapping[str, str]) -> bytes:
        """Section 2.2.2."""
        fields = {**info, "Payload-Oxum": f"{self._payload_bytes}.{len(self._payload_digests)}"}
        return "".join(f"{key}: {' '.join(value.split())}\n" for key, value in fields.items()).encode()

    def add_tag_files(self, *, info: Mapping[str, str], readme: str) -> bytes:
        """After all the payload. Gives the tag manifest."""
        tag_files = {
            DECLARATION: _DECLARED,
            "bag-info.txt": self._bag_info(info),
            "README.txt": readme.encode(),
            MANIFEST: _manifest(self._payload_digests),
        }
        tag_manifest = _manifest(_digests(tag_files))
        self.add(tag_files | {TAG_MANIFEST: tag_manifest})
        return tag_manifest
