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
from measure import Job, Jobs, Medians, side_by_side

OURS = [sys.executable, "-m", "jcm_report"]
_BYTES_IN_GIBIBYTE = 2**30


def site_of(content: Path) -> Path:
    return content.with_suffix(".site")


def cold_build(content: Path, *flags: str) -> Job:
    def forget_earlier_work() -> None:
        shutil.rmtree(os.environ["JCM_REPORT_CACHE"], ignore_errors=True)
        shutil.rmtree(site_of(content), ignore_errors=True)

    return Job([*OURS, "build", content, "-o", site_of(content), *flags], before=forget_earlier_work)


def run_untimed(job: Job) -> None:
    subprocess.run(job.words, check=True, capture_output=True)


def calc(folder: Path) -> Jobs:
    content = data.programme(folder / "content", projects=1, periods=1)
    run_untimed(cold_build(content, "--no-pdf"))
    workbook = next(site_of(content).rglob("workbook.xlsx"))
    period = next(content.glob("projects/*/periods/*"))
    jobs = Jobs(ours=Job([*OURS, "calc", period]), other=Job(rivals.libreoffice(workbook, folder)))
    for job in jobs:  # LibreOffice sets up its profile on a first run
        run_untimed(job)
    return jobs


def readings(folder: Path) -> Jobs:
    period = data.logged_year(folder)
    script = f"import pandas; pandas.read_csv({str(period / 'readings/power.csv')!r}, parse_dates=['time'])"
    return Jobs(ours=Job([*OURS, "calc", period]), other=Job([sys.executable, "-c", script]))


def html(folder: Path) -> Jobs:
    content = data.programme(folder / "content", projects=30)
    build = cold_build(content, "--no-pdf")
    run_untimed(build)  # for the tables that MkDocs gets
    return Jobs(ours=build, other=Job(rivals.mkdocs(site_of(content), folder)))


def pdf(folder: Path) -> Jobs:
    content = data.programme(folder / "content", projects=3)
    return Jobs(ours=cold_build(content), other=Job(rivals.weasyprint(content, folder / "rival")))


def rebuild(folder: Path) -> Jobs:
    content = data.programme(folder / "content", projects=3)
    file = next(content.glob("projects/*/periods/*/readings/power.csv"))
    cold = cold_build(content)
    run_untimed(cold)  # fills the cache
    new_decimals = itertools.count(start=100)

    def change_first_reading() -> None:
        text = file.read_text(encoding="utf-8")
        data.write(file, re.sub(r"\.\d+\n", f".{next(new_decimals)}\n", text, count=1))

    return Jobs(ours=Job(cold.command, before=change_first_reading), other=cold)


def programme(folder: Path) -> Jobs:
    large = data.programme(folder / "large", projects=300)
    small = data.programme(folder / "small", projects=30)
    return Jobs(ours=cold_build(large, "--no-pdf"), other=cold_build(small, "--no-pdf"))


def units(folder: Path) -> Jobs:
    large = data.programme(folder / "large", projects=1, periods=1, units=2000)
    small = data.programme(folder / "small", projects=1, periods=1, units=200)
    return Jobs(ours=cold_build(large, "--no-pdf"), other=cold_build(small, "--no-pdf"))


@dataclass(frozen=True, kw_only=True)
class Ratios:
    """Ours, as a multiple of the other's."""

    time: float
    memory: float | None = None  # None where there is no target for it

    def __str__(self) -> str:
        text = f"{1 / self.time:.3g}× faster" if self.time < 1 else f"{self.time:.3g}× the time"
        if self.memory:
            text += f", {self.memory:.3g}× the memory"
        return text

    def is_within(self, target: "Ratios") -> bool:
        if self.memory and target.memory and self.memory > target.memory:
            return False
        return self.time <= target.time


@dataclass(frozen=True, kw_only=True)
class Pair:
    prepare: Callable[[Path], Jobs]
    work: str
    against: str
    target: Ratios
    runs: int = 3

    @property
    def name(self) -> str:
        return self.prepare.__name__


PAIRS = [
    Pair(
        prepare=calc,
        work="`calc` of one ordinary period",
        against="LibreOffice recalculating its workbook",
        target=Ratios(time=1 / 2),
        runs=7,
    ),
    Pair(
        prepare=readings,
        work="`calc` of 3.5 million readings",
        against="`pandas.read_csv` with dates parsed",
        target=Ratios(time=2, memory=2),
        runs=7,
    ),
    Pair(
        prepare=html,
        work="Cold `build --no-pdf`, 30 × 10 periods",
        against="MkDocs Material, the same tables",
        target=Ratios(time=1 / 3),
    ),
    Pair(
        prepare=pdf,
        work="Cold `build`, 30 periods",
        against="One WeasyPrint process, the same documents",
        target=Ratios(time=1 / 2),
    ),
    Pair(
        prepare=rebuild,
        work="`build` after one reading changes",
        against="Our cold build of those 30 periods",
        target=Ratios(time=1 / 20),
    ),
    Pair(
        prepare=programme,
        work="`build --no-pdf`, 300 × 10 periods",
        against="Our 30 × 10",
        target=Ratios(time=11, memory=2),
    ),
    Pair(
        prepare=units,
        work="`build --no-pdf`, 2,000 units",
        against="Our 200 units",
        target=Ratios(time=11),
    ),
]


def choose_pairs(names: list[str]) -> list[Pair]:
    """All of them, unless some are named."""
    known = [pair.name for pair in PAIRS]
    unknown = [name for name in names if name not in known]
    if unknown:
        sys.exit(f"No pair is called {', '.join(unknown)}. Choose from: {' '.join(known)}")
    return [pair for pair in PAIRS if pair.name in names or not names]


def measure(pair: Pair) -> Medians:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["JCM_REPORT_CACHE"] = str(Path(scratch, "cache"))
        return side_by_side(pair.prepare(Path(scratch)), runs=pair.runs)


def table_row(pair: Pair, medians: Medians) -> str:
    ours = medians.ours
    other = medians.other
    memory = ours.megabytes / other.megabytes if pair.target.memory else None
    result = Ratios(time=ours.seconds / other.seconds, memory=memory)
    met = "yes" if result.is_within(pair.target) else "no"
    return f"| {pair.work} | {ours} | {pair.against} | {other} | {result} | {pair.target} | {met} |"


def main(names: list[str]) -> None:
    pairs = choose_pairs(names)
    gibibytes = psutil.virtual_memory().total / _BYTES_IN_GIBIBYTE
    print(f"{os.cpu_count()} cores, {gibibytes:.0f} GiB, Python {platform.python_version()}\n")
    print("| Work | Ours | Against | Theirs | Result | Target | Met |")
    print("|---|---|---|---|---|---|---|")
    for pair in pairs:
        print(table_row(pair, measure(pair)), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
