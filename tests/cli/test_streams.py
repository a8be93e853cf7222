import json
import os
import subprocess

import pytest

from jcm_report.cli.output import print_json, print_line
from support import COMMAND, run

HOSTILE = "a\x1b]0;title\x07\x9b2J\u202eb\u2066\r\x7fก😀"


@pytest.mark.parametrize(
    ("arguments", "said"),
    [("--version >/dev/full", "No space left"), ("--help >/dev/full", "No space left"), ("--version >&-", "closed")],
)
def test_standard_output_that_cannot_be_written(arguments, said):
    done = subprocess.run(["sh", "-c", f'"$@" {arguments}', "sh", *COMMAND], capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1
    assert line.startswith("error: Standard output cannot be written.")
    assert said in line


def test_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "--version"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


def test_lines_lose_their_control_characters(capsys):
    print_line(HOSTILE)
    assert capsys.readouterr().out == "a]0;title2Jbก😀\n"


@pytest.mark.parametrize("platform", ["linux", "win32"])
def test_json_keeps_them_escaped(capsys, monkeypatch, platform):
    monkeypatch.setattr("sys.platform", platform)
    print_json({"text": HOSTILE})
    printed = capsys.readouterr().out
    assert json.loads(printed) == {"text": HOSTILE}
    assert printed.replace("\n", "").isprintable()
    assert printed.isascii() == (platform == "win32")


def test_usage_errors_lose_them_too():
    said = run("verify", "a.zip", HOSTILE).stderr
    assert "title" in said
    assert said.replace("\n", "").isprintable()
