"""Signs and checks a tag manifest with OpenSSH. Checksums alone say nothing of who made an archive."""

import shutil
import subprocess
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

from jcm_report.archive.bag import SIGNATURE, TAG_MANIFEST, Bag
from jcm_report.findings import NOWHERE, Findings, Refusal
from jcm_report.parsing import limits
from jcm_report.parsing.disk import DiskFailure
from jcm_report.parsing.encoding import decode
from jcm_report.parsing.folder import Folder
from jcm_report.system.failures import writing_temporary_files
from jcm_report.system.files import write_all
from jcm_report.system.scratch import temporary_folder

NAMESPACE = "jcm-report"
SignatureStatus = Literal["valid", "invalid", "unsigned", "not checked"]

# ssh-keygen runs in a folder that holds these two, and names the first in its reasons.
_SIGNERS_FILE = "signers"
_SIGNATURE_FILE = "signature"
_NO_REASON = ("No principal matched.", "Could not verify signature.")


@dataclass(frozen=True, kw_only=True)
class SignatureCheck:
    status: SignatureStatus
    signer: str | None = None
    reason: str | None = None  # why it is invalid


def has_keygen() -> bool:
    return shutil.which("ssh-keygen") is not None


def _keygen(*arguments: str, message: bytes, folder: Path | None = None) -> subprocess.CompletedProcess[bytes]:
    try:
        command = ["ssh-keygen", "-Y", *arguments]
        return subprocess.run(command, input=message, cwd=folder, capture_output=True, check=False)
    except FileNotFoundError:
        cause = "Signatures need ssh-keygen, which was not found. Install OpenSSH (on Debian: openssh-client)."
        raise Refusal("bad-signature", NOWHERE, cause) from None


def _reasons(run: subprocess.CompletedProcess[bytes]) -> list[str]:
    lines = (line.strip() for line in run.stderr.decode(errors="replace").splitlines())
    return [line for line in lines if line and line not in _NO_REASON]


def sign(manifest: bytes, key: Path) -> bytes:
    run = _keygen("sign", "-n", NAMESPACE, "-f", str(key.absolute()), message=manifest)
    if run.returncode or not run.stdout:
        said = " ".join(_reasons(run))
        raise Refusal("bad-signature", NOWHERE, f"{key} cannot sign: {said} Name a private key from ssh-keygen.")
    return run.stdout


class _SignatureTrial:
    """Asks ssh-keygen about one bag's signature, and keeps each reason that it gives."""

    def __init__(self, bag: Bag, scratch: Path) -> None:
        self.manifest = bag.read(TAG_MANIFEST, most=limits.MIB)
        self.scratch = scratch
        self.reasons: dict[str, None] = {}
        write_all(scratch, {_SIGNATURE_FILE: bag.read(SIGNATURE, most=limits.MIB)})

    def _ask(self, verb: str, *options: str) -> subprocess.CompletedProcess[bytes]:
        run = _keygen(verb, "-s", _SIGNATURE_FILE, *options, message=self.manifest, folder=self.scratch)
        self.reasons.update(dict.fromkeys(_reasons(run)))
        return run

    def fits(self) -> bool:
        """Whether the key that the signature names did sign this manifest, whoever holds that key."""
        return self._ask("check-novalidate", "-n", NAMESPACE).returncode == 0

    def signer_among(self, signers: list[str], signed_on: date | None) -> str | None:
        """Each line is tried by itself, since ssh-keygen looks no further than the first that has the key."""
        options = ["-f", _SIGNERS_FILE]
        if signed_on:
            options.append(f"-Overify-time={signed_on:%Y%m%d}")
        for lines_above, line in enumerate(signers):
            if not line.strip() or line.lstrip().startswith("#"):
                continue
            in_its_place = "\n" * lines_above + line + "\n"  # so that a reason gives the true line number
            write_all(self.scratch, {_SIGNERS_FILE: in_its_place.encode()})
            names = self._ask("find-principals", *options).stdout.decode(errors="replace")
            for name in names.splitlines():
                if self._ask("verify", *options, "-n", NAMESPACE, "-I", name).returncode == 0:
                    return name
        return None

    def refused(self, cause: str) -> SignatureCheck:
        said = "; ".join(self.reasons)
        return SignatureCheck(status="invalid", reason=f"{cause} (ssh-keygen: {said})" if said else cause)


def read_signers(path: Path) -> list[str]:
    """The lines of an allowed-signers file, in any encoding: PowerShell's > writes UTF-16."""
    if not path.is_file():
        raise Refusal("missing-file", NOWHERE, f"There is no file of allowed signers at {path}. Check the path.")
    real = path.resolve()
    data = Folder(real.parent).read(real.name, limits.YAML_BYTES)
    return decode(data, str(path), None, Findings()).splitlines()


def check_signature(bag: Bag, signers: list[str] | None, signed_on: date | None = None) -> SignatureCheck:
    """With no `signers`, a signature that fits is "not checked": nothing shows whose key it is."""
    if not bag.is_signed:
        return SignatureCheck(status="unsigned")
    if signers is None and not has_keygen():
        return SignatureCheck(status="not checked")
    with temporary_folder() as scratch, writing_temporary_files():
        try:
            trial = _SignatureTrial(bag, scratch)
        except DiskFailure:
            raise
        except Refusal:
            return SignatureCheck(status="invalid", reason="the signature or the tag manifest cannot be read")
        if not trial.fits():
            return trial.refused("the signature does not fit the tag manifest")
        if signers is None:
            return SignatureCheck(status="not checked")
        if signer := trial.signer_among(signers, signed_on):
            return SignatureCheck(status="valid", signer=signer)
        return trial.refused("no allowed signer made this signature")
