"""A helper is quiet when it fails, and leaves nothing behind however it ends."""

import os
import signal
import subprocess
import sys
import tempfile
import time

import psutil
import pytest

from jcm_report.system.helper import helper_for


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path


def helping(work, load=lambda: True, warm_up=lambda: None):
    return helper_for(work, load=load, warm_up=warm_up, workers=2)


def outcomes_of(helper, tasks):
    assert helper.is_ready
    for task in tasks:
        helper.hand_over(task)
    return list(helper.outcomes())


def test_outcomes_come_in_the_order_of_the_tasks():
    with helping(lambda seconds: time.sleep(seconds) or f"{seconds} s") as helper:
        assert outcomes_of(helper, [0.2, 0.01, 0.1]) == ["0.2 s", "0.01 s", "0.1 s"]


def test_waiting_for_an_idle_worker_leaves_the_last_task_running(tmp_path):
    def work(name):
        if name == "slow":
            wait_until((tmp_path / "go on").exists)
        (tmp_path / name).touch()
        return name

    with helping(work) as helper:
        assert helper.is_ready
        for name in ("slow", "a", "b"):
            helper.hand_over(name)

        helper.wait_for_an_idle_worker()

        assert [(tmp_path / name).exists() for name in ("slow", "a", "b")] == [False, True, True]
        (tmp_path / "go on").touch()
        assert list(helper.outcomes()) == ["slow", "a", "b"]


def test_a_failure_ends_the_outcomes_in_silence(capfd):
    with helping(lambda number: 12 // number, warm_up=lambda: 1 / 0) as helper:
        assert outcomes_of(helper, [3, 0, 4]) == [4]
    assert capfd.readouterr() == ("", "")


def test_a_worker_may_die():
    with helping(lambda _: os.kill(os.getpid(), signal.SIGKILL)) as helper:
        assert outcomes_of(helper, ["fatal"]) == []


@pytest.mark.parametrize("load", [lambda: False, lambda: 1 / 0])
def test_what_cannot_be_loaded_is_not_ready(load):
    with helping(str, load=load) as helper:
        assert not helper.is_ready


def wait_until(holds):
    deadline = time.monotonic() + 30
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_unfinished_work_is_dropped_with_its_files(temporary):
    before = psutil.Process().children(recursive=True)
    with helping(lambda _: tempfile.mkstemp() and time.sleep(600)) as helper:
        helper.hand_over("long")
        wait_until(lambda: any(path.is_file() for path in temporary.rglob("*")))
    assert list(temporary.iterdir()) == []
    assert psutil.Process().children(recursive=True) == before


KILLED = """
import tempfile, time
from jcm_report.system.helper import helper_for

def work(task):
    tempfile.mkstemp()
    time.sleep(600)

with helper_for(work, load=lambda: True, warm_up=lambda: None, workers=2) as helper:
    helper.hand_over("long")
    time.sleep(600)
"""


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_it_ends_with_a_parent_that_is_killed(tmp_path):
    with subprocess.Popen([sys.executable, "-c", KILLED], env=os.environ | {"TMPDIR": str(tmp_path)}) as parent:
        try:
            wait_until(lambda: any(path.is_file() for path in tmp_path.rglob("*")))
            family = psutil.Process(parent.pid).children(recursive=True)
        finally:
            parent.kill()
    assert len(family) == 3
    wait_until(lambda: not any(map(is_alive, family)))
    assert list(tmp_path.iterdir()) == []
