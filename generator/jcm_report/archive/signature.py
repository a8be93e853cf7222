"""Signs and checks a tag manifest with OpenSSH. Checksums alone say nothing of who made an archive."""

import subprocess
import tempfile
from pathlib import Path
from typing import Literal

from jcm_report.archive.bag import SIGNATURE, TAG_MANIFEST, Bag
from jcm_report.findings import NOWHERE, Refusal
from jcm_report.parsing import limits

NAMESPACE = "jcm-report"
SignatureStatus = Literal["valid", "invalid", "unsigned", "not checked"]


def _keygen(arguments: list[str | Path], message: bytes) -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(["ssh-keygen", "-Y", *arguments], input=message, capture_output=True, check=False)
    except OSError:
        cause = "Signatures need ssh-keygen, which was not found. Install OpenSSH (on Debian: openssh-client)."
        raise Refusal("bad-signature", NOWHERE, cause) from None


def sign(manifest: bytes, key: Path) -> bytes:
    run = _keygen(["sign", "-n", NAMESPACE, "-f", key.absolute()], manifest)
    if run.returncode or not run.stdout:
        said = " ".join(run.stderr.decode(errors="replace").split())
        raise Refusal("bad-signature", NOWHERE, f"{key} cannot sign: {said} Name a private key from ssh-keygen.")
    return run.stdout


def check_signature(bag: Bag, signers: Path | None) -> tuple[SignatureStatus, str | None]:
    """The outcome, and who signed."""
    if signers is not None and not signers.is_file():
        raise Refusal("missing-file", NOWHERE, f"There is no file of allowed signers at {signers}. Check the path.")
    if SIGNATURE not in bag.members:
        return "unsigned", None
    if signers is None:
        return "not checked", None
    try:
        signature, manifest = bag.read(SIGNATURE, limits.MIB), bag.read(TAG_MANIFEST, limits.MIB)
    except Refusal:
        return "invalid", None
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "signature").write_bytes(signature)
        files: list[str | Path] = ["-f", signers.absolute(), "-s", Path(scratch, "signature")]
        for signer in _keygen(["find-principals", *files], b"").stdout.decode(errors="replace").splitlines():
            if _keygen(["verify", *files, "-n", NAMESPACE, "-I", signer], manifest).returncode == 0:
                return "valid", signer
    return "invalid", None
