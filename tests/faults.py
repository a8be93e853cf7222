"""Makes the n-th use of the disk fail, for files below one folder."""

import errno
import io
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

READING = ("stat", "listdir", "scandir")
WRITING = ("mkdir", "rename", "replace", "link")


class FailingFile:
    """A real file, whose reads and writes count as uses."""

    def __init__(self, file, path, disk):
        self._file = file
        self._path = path
        self._disk = disk

    def __getattr__(self, name):
        return getattr(self._file, name)

    def __enter__(self):
        return self

    def __exit__(self, *problem):
        self._file.close()

    def read(self, *size):
        self._disk.use("read", self._path, errno.EIO, named=False)
        return self._file.read(*size)

    def readinto(self, buffer):
        self._disk.use("read", self._path, errno.EIO, named=False)
        return self._file.readinto(buffer)

    def write(self, data):
        self._disk.use("write", self._path, errno.ENOSPC, named=False)
        return self._file.write(data)


class Disk:
    """`uses` lists each (action, path). The one at `failing_at` fails, and is then kept as `failed`."""

    def __init__(self, top, failing_at=None):
        self.top = top
        self.failing_at = failing_at
        self.uses = []
        self.failed = None

    def use(self, action, path, code, named=True):
        if isinstance(path, int) or not os.fsdecode(path).startswith(f"{self.top}/"):
            return
        self.uses.append((action, Path(os.fsdecode(path))))
        if len(self.uses) - 1 == self.failing_at:
            self.failed = self.uses[-1]
            raise OSError(code, os.strerror(code), *([os.fspath(path)] if named else []))

    def _counting(self, action, code):
        real = getattr(os, action)

        def counted(path, *others, **options):
            self.use(action, path, code)
            return real(path, *others, **options)

        return counted

    @contextmanager
    def installed(self):
        real_open = io.open

        def counted_open(path, mode="r", *others, **options):
            self.use("open" if "r" in mode else "create", path, errno.EIO if "r" in mode else errno.ENOSPC)
            file = real_open(path, mode, *others, **options)
            return FailingFile(file, path, self) if str(path).startswith(f"{self.top}/") else file

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(io, "open", counted_open)
            for action in READING:
                patch.setattr(os, action, self._counting(action, errno.EIO))
            for action in WRITING:
                patch.setattr(os, action, self._counting(action, errno.ENOSPC))
            yield self
