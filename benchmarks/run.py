"""Measures each pair side by side and prints a Markdown table. Arguments choose pairs by name; RUNS caps the runs."""

import os
import platform
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import psutil

import work
from measure import Jobs, Medians, side_by_side

_BYTES_IN_GIBIBYTE = 2**30


@dataclass(frozen=True, kw_only=True)
class Ratios:
    """Ours, as a multiple of the other's. Each is None where there is no target for it."""

    time: float | None = None
    memory: float | None = None

    def __str__(self) -> str:
        parts = []
        if self.time:
            parts.append(f"{1 / self.time:.3g}× faster" if self.time < 1 else f"{self.time:.3g}× the time")
        if self.memory:
            parts.append(f"{self.memory:.3g}× the memory")
        return ", ".join(parts)

    def is_within(self, target: "Ratios") -> bool:
        return (self.time or 0) <= (target.time or 0) and (self.memory or 0) <= (target.memory or 0)


@dataclass(frozen=True, kw_only=True)
class Pair:
    prepare: Callable[[Path], Jobs]
    title: str
    against: str
    target: Ratios
    runs: int = 3

    @property
    def name(self) -> str:
        return self.prepare.__name__


PAIRS = [
    Pair(
        prepare=work.calc,
        title="`calc` of one ordinary period",
        against="LibreOffice recalculating its workbook",
        target=Ratios(time=1 / 2),
        runs=7,
    ),
    Pair(
        prepare=work.readings,
        title="`calc` of 3.5 million readings",
        against="`pandas.read_csv` with dates parsed",
        target=Ratios(time=2, memory=1.5),
        runs=7,
    ),
    Pair(
        prepare=work.decades,
        title="`calc` of 14.7 million readings of one meter",
        against="Our 3.5 million",
        target=Ratios(memory=3),
    ),
    Pair(
        prepare=work.html,
        title="Cold `build --no-pdf`, 30 × 10 periods",
        against="MkDocs Material, the same tables",
        target=Ratios(time=1 / 3),
        runs=9,
    ),
    Pair(
        prepare=work.pdf,
        title="Cold `build`, 30 periods",
        against="One WeasyPrint process, the same documents",
        target=Ratios(time=1 / 2),
    ),
    Pair(
        prepare=work.rebuild,
        title="`build` after one reading changes",
        against="Our cold build of those 30 periods",
        target=Ratios(time=1 / 20),
    ),
    Pair(
        prepare=work.sealed,
        title="Cold `build`, ten sealed years",
        against="The same, unsealed",
        target=Ratios(time=1 / 4),
    ),
    Pair(
        prepare=work.calibration,
        title="Their `build` after a new calibration row",
        against="The same, unsealed",
        target=Ratios(time=1 / 8),
    ),
    Pair(
        prepare=work.seal,
        title="`seal`",
        against="Our cold build of that one period",
        target=Ratios(time=1),
        runs=15,
    ),
    Pair(
        prepare=work.version,
        title="`--version`",
        against="`calc` of one period",
        target=Ratios(time=1 / 4),
        runs=7,
    ),
    Pair(
        prepare=work.usage,
        title="`--help`",
        against="`calc` of one period",
        target=Ratios(time=1 / 4),
        runs=7,
    ),
    Pair(
        prepare=work.programme,
        title="`build --no-pdf`, 300 × 10 periods",
        against="Our 30 × 10",
        target=Ratios(time=11, memory=2),
    ),
    Pair(
        prepare=work.units,
        title="`build --no-pdf`, 2,000 units",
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
        return side_by_side(pair.prepare(Path(scratch)), runs=min(pair.runs, int(os.environ.get("RUNS", pair.runs))))


def table_row(pair: Pair, medians: Medians) -> str:
    ours = medians.ours
    other = medians.other
    memory = ours.megabytes / other.megabytes if pair.target.memory else None
    time = ours.seconds / other.seconds if pair.target.time else None
    result = Ratios(time=time, memory=memory)
    met = "yes" if result.is_within(pair.target) else "no"
    return f"| {pair.title} | {ours} | {pair.against} | {other} | {result} | {pair.target} | {met} |"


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
