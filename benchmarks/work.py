"""Each function sets up a pair of commands in an empty folder: ours, and the one that it is held against."""

import itertools
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

import data
import rivals
from measure import Job, Jobs

OURS = [sys.executable, "-m", "jcm_report"]
_REPEATS_OF_A_SHORT_BUILD = 7


def site_of(content: Path) -> Path:
    return content.with_suffix(".site")


def forget_earlier_work(content: Path) -> None:
    shutil.rmtree(os.environ["JCM_REPORT_CACHE"], ignore_errors=True)
    shutil.rmtree(site_of(content), ignore_errors=True)


def cold_build(content: Path, *flags: str) -> Job:
    return Job([*OURS, "build", content, "-o", site_of(content), *flags], before=partial(forget_earlier_work, content))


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


def decades(folder: Path) -> Jobs:
    large = data.logged_decades(folder / "large")
    small = data.logged_year(folder / "small")
    return Jobs(ours=Job([*OURS, "calc", large]), other=Job([*OURS, "calc", small]))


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

    return Jobs(ours=Job(cold.command, before=change_first_reading, repeats=_REPEATS_OF_A_SHORT_BUILD), other=cold)


def _ten_sealed_years(folder: Path) -> Path:
    content = data.programme(folder, projects=1)
    for period in sorted(content.glob("projects/*/periods/*")):
        run_untimed(Job([*OURS, "seal", period]))
    return content


def sealed(folder: Path) -> Jobs:
    unsealed = data.programme(folder / "unsealed", projects=1)
    ours = cold_build(_ten_sealed_years(folder / "sealed"))
    return Jobs(ours=replace(ours, repeats=_REPEATS_OF_A_SHORT_BUILD), other=cold_build(unsealed))


def _after_a_calibration(content: Path) -> Job:
    build = Job([*OURS, "build", content, "-o", site_of(content)])
    numbers = itertools.count()
    run_untimed(build)
    return Job(build.command, before=lambda: data.add_calibration(content / "projects/plant-0", next(numbers)))


def calibration(folder: Path) -> Jobs:
    unsealed = data.programme(folder / "unsealed", projects=1)
    ours = _after_a_calibration(_ten_sealed_years(folder / "sealed"))
    return Jobs(ours=replace(ours, repeats=_REPEATS_OF_A_SHORT_BUILD), other=_after_a_calibration(unsealed))


def seal(folder: Path) -> Jobs:
    content = data.programme(folder / "content", projects=1, periods=1)
    period = next(content.glob("projects/*/periods/*"))

    def unseal() -> None:
        forget_earlier_work(content)
        shutil.rmtree(period.parents[1] / "archive", ignore_errors=True)

    return Jobs(ours=Job([*OURS, "seal", period], before=unseal), other=Job(cold_build(content).command, before=unseal))


def _against_calc(folder: Path, flag: str) -> Jobs:
    period = data.project(folder, periods=1, units=3)
    return Jobs(ours=Job([*OURS, flag]), other=Job([*OURS, "calc", period]))


def version(folder: Path) -> Jobs:
    return _against_calc(folder, "--version")


def usage(folder: Path) -> Jobs:
    return _against_calc(folder, "--help")


def programme(folder: Path) -> Jobs:
    large = data.programme(folder / "large", projects=300)
    small = data.programme(folder / "small", projects=30)
    return Jobs(ours=cold_build(large, "--no-pdf"), other=cold_build(small, "--no-pdf"))


def units(folder: Path) -> Jobs:
    large = data.programme(folder / "large", projects=1, periods=1, units=2000)
    small = data.programme(folder / "small", projects=1, periods=1, units=200)
    return Jobs(ours=cold_build(large, "--no-pdf"), other=cold_build(small, "--no-pdf"))
