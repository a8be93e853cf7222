"""Measures each pair side by side and prints a Markdown table. Arguments choose pairs by name."""

import itertools
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import psutil

import data
import rivals
from measure import Job, side_by_side

OURS = [sys.executable, "-m", "jcm_report"]


def cold_build(content: Path, *flags: str) -> Job:
    def forget() -> None:
        for folder in (Path(os.environ["JCM_REPORT_CACHE"]), content.with_suffix(".site")):
            shutil.rmtree(folder, ignore_errors=True)

    return Job([*OURS, "build", content, "-o", content.with_suffix(".site"), *flags], forget)


def once(job: Job) -> Job:
    subprocess.run([str(word) for word in job.command], check=True, capture_output=True)
    return job


def calc(folder: Path) -> tuple[Job, Job]:
    content = data.programme(folder / "content", 1, 1)
    once(cold_build(content, "--no-pdf"))
    workbook = next(content.with_suffix(".site").rglob("workbook.xlsx"))
    period = next(content.glob("projects/*/periods/*"))
    return once(Job([*OURS, "calc", period])), once(Job(rivals.libreoffice(workbook, folder)))


def readings(folder: Path) -> tuple[Job, Job]:
    period = data.logged_year(folder)
    script = f"import pandas; pandas.read_csv({str(period / 'readings/power.csv')!r}, parse_dates=['time'])"
    return Job([*OURS, "calc", period]), Job([sys.executable, "-c", script])


def html(folder: Path) -> tuple[Job, Job]:
    content = data.programme(folder / "content", 30)
    return once(cold_build(content, "--no-pdf")), Job(rivals.mkdocs(content.with_suffix(".site"), folder))


def pdf(folder: Path) -> tuple[Job, Job]:
    content = data.programme(folder / "content", 3)
    return cold_build(content), Job(rivals.weasyprint(content, folder / "rival"))


def rebuild(folder: Path) -> tuple[Job, Job]:
    content, edits = data.programme(folder / "content", 3), itertools.count(100)
    file, cold = next(content.glob("projects/*/periods/*/readings/power.csv")), once(cold_build(content))

    def edit() -> None:
        data.write(file, re.sub(r"\.\d+\n", f".{next(edits)}\n", file.read_text(encoding="utf-8"), count=1))

    return Job(cold.command, edit), cold


def programme(folder: Path) -> tuple[Job, Job]:
    large, small = data.programme(folder / "large", 300), data.programme(folder / "small", 30)
    return cold_build(large, "--no-pdf"), cold_build(small, "--no-pdf")


def units(folder: Path) -> tuple[Job, Job]:
    large, small = data.programme(folder / "large", 1, 1, 2000), data.programme(folder / "small", 1, 1, 200)
    return cold_build(large, "--no-pdf"), cold_build(small, "--no-pdf")


@dataclass(frozen=True)
class Pair:
    prepare: Callable[[Path], tuple[Job, Job]]
    work: str
    against: str
    time: float  # the most that ours may take, as a multiple of the other's
    memory: float | None = None
    runs: int = 3


PAIRS = [
    Pair(calc, "`calc` of one ordinary period", "LibreOffice recalculating its workbook", 1 / 2, runs=7),
    Pair(readings, "`calc` of 3.5 million readings", "`pandas.read_csv` with dates parsed", 2, 2, runs=7),
    Pair(html, "Cold `build --no-pdf`, 30 × 10 periods", "MkDocs Material, the same tables", 1 / 3),
    Pair(pdf, "Cold `build`, 30 periods", "One WeasyPrint process, the same documents", 1 / 2),
    Pair(rebuild, "`build` after one reading changes", "Our cold build of those 30 periods", 1 / 20),
    Pair(programme, "`build --no-pdf`, 300 × 10 periods", "Our 30 × 10", 11, 2),
    Pair(units, "`build --no-pdf`, 2,000 units", "Our 200 units", 11),
]


def in_words(time: float, memory: float | None) -> str:
    speed = f"{1 / time:.3g}× faster" if time < 1 else f"{time:.3g}× the time"
    return speed + (f", {memory:.3g}× the memory" if memory else "")


def main(names: list[str]) -> None:
    if unknown := set(names) - {pair.prepare.__name__ for pair in PAIRS}:
        sys.exit(f"No pair is called {', '.join(unknown)}. Choose from: {' '.join(p.prepare.__name__ for p in PAIRS)}")
    print(
        f"{os.cpu_count()} cores, {psutil.virtual_memory().total / 2**30:.0f} GiB, Python {platform.python_version()}\n"
    )
    print("| Work | Ours | Against | Theirs | Result | Target | Met |\n|---|---|---|---|---|---|---|")
    for pair in (pair for pair in PAIRS if not names or pair.prepare.__name__ in names):
        with tempfile.TemporaryDirectory() as scratch:
            os.environ["JCM_REPORT_CACHE"] = str(Path(scratch, "cache"))
            ours, other = side_by_side(*pair.prepare(Path(scratch)), pair.runs)
        time, memory = ours.seconds / other.seconds, ours.megabytes / other.megabytes
        met = time <= pair.time and memory <= (pair.memory or memory)
        result, target = in_words(time, memory if pair.memory else None), in_words(pair.time, pair.memory)
        print(
            f"| {pair.work} | {ours} | {pair.against} | {other} | {result} | {target} | {'yes' if met else 'no'} |",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1:])
