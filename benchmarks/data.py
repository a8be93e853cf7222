"""Invented content folders of any size."""

from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np

FIRST_YEAR = 2015
LOGGED_METERS = 100
LOGGED_YEARS = 28  # of one meter by the minute
QUARTER_HOURS_IN_YEAR = 365 * 24 * 4

_COMPRESSOR_HEADER = "id,motor_power,stages,SP_PJ,P_d_PJ,T_s_PJ,inverter,oil_free,semiconductor_process,checks_per_year"
_CALIBRATION_HEADER = "id,parameter,meter,date,valid_until,permissible_error,error"
_PROJECT_YAML = """\
title: Invented plant {seed}
methodology: TH_AM002
version: 2
factories: [{{id: F1, supply: grid, EF_grid: {{value: 0.4857, source: Invented}}}}]
plan:
  EC_PJ:
    estimate:"""
_YEARLY_ESTIMATE_MWH = 960


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def _write_lines(path: Path, head: str, lines: list[str]) -> None:
    write(path, "\n".join([head, *lines]) + "\n")


def _compressor_ids(units: int) -> list[str]:
    return [f"C{number}" for number in range(1, units + 1)]


def project(folder: Path, *, periods: int, units: int, seed: int = 0) -> Path:
    """Compressors with monthly readings, estimates and calibrations. Gives the first period's folder."""
    random = np.random.default_rng(seed)
    ids = _compressor_ids(units)
    estimates = [f"      {id}: {_YEARLY_ESTIMATE_MWH}" for id in ids]
    _write_lines(folder / "project.yaml", _PROJECT_YAML.format(seed=seed), estimates)
    _write_lines(folder / "compressors.csv", _COMPRESSOR_HEADER, [_compressor_line(id, random) for id in ids])
    calibrations = [f"{id},EC_PJ,M-{id},2014-12-01,2045-11-30,1,0.2" for id in ids]
    _write_lines(folder / "calibrations.csv", _CALIBRATION_HEADER, calibrations)
    for year in range(FIRST_YEAR, FIRST_YEAR + periods):
        _write_period(folder / f"periods/{year}", year, ids, random)
    return folder / f"periods/{FIRST_YEAR}"


def _compressor_line(id: str, random: np.random.Generator) -> str:
    specific_power = random.uniform(low=5.1, high=5.4)
    discharge_pressure = random.uniform(low=0.65, high=0.75)
    return f"{id},160,2,{specific_power:.2f},{discharge_pressure:.2f},303,no,yes,yes,2"


def _write_period(folder: Path, year: int, ids: list[str], random: np.random.Generator) -> None:
    write(folder / "period.yaml", f"start: {year}-01-01\nend: {year}-12-31\n")
    readings = []
    for id in ids:
        for month in range(1, 13):
            megawatt_hours = random.uniform(low=70, high=90)
            readings.append(f"{year}-{month:02},{id},{megawatt_hours:.3f}")
    _write_lines(folder / "readings/power.csv", "month,id,EC_PJ [MWh]", readings)


def programme(folder: Path, *, projects: int, periods: int = 10, units: int = 3) -> Path:
    for number in range(projects):
        project(folder / f"projects/plant-{number}", periods=periods, units=units, seed=number)
    return folder


def logged_year(folder: Path) -> Path:
    """A period whose meters log every 15 minutes, with a row for each reading, in order of time."""
    period = project(folder, periods=1, units=LOGGED_METERS)
    with (period / "period.yaml").open("a", encoding="utf-8") as settings:
        settings.write("readings: [{file: power.csv, stamp: start}]\n")
    random = np.random.default_rng(seed=0)
    ids = _compressor_ids(LOGGED_METERS)
    with (period / "readings/power.csv").open("w", encoding="utf-8") as file:
        file.write("time,id,EC_PJ [kWh]\n")
        for quarter_hour in range(QUARTER_HOURS_IN_YEAR):
            time = datetime(FIRST_YEAR, 1, 1) + quarter_hour * timedelta(minutes=15)
            stamp = f"{time:%Y-%m-%d %H:%M}"
            kilowatt_hours = random.uniform(low=15, high=40, size=LOGGED_METERS).tolist()
            file.writelines(f"{stamp},{id},{value:.3f}\n" for id, value in zip(ids, kilowatt_hours, strict=True))
    return period


def logged_decades(folder: Path) -> Path:
    """One period in which one meter logs every minute, so that no two stamps are alike."""
    period = project(folder, periods=1, units=1)
    first = date(FIRST_YEAR, 1, 1)
    last = date(FIRST_YEAR + LOGGED_YEARS - 1, 12, 31)
    write(period / "period.yaml", f"start: {first}\nend: {last}\nreadings: [{{file: power.csv, stamp: start}}]\n")
    random = np.random.default_rng(seed=0)
    clocks = [f"{hour:02}:{minute:02}" for hour in range(24) for minute in range(60)]
    with (period / "readings/power.csv").open("w", encoding="utf-8") as file:
        file.write("time,id,EC_PJ [kWh]\n")
        for days in range((last - first).days + 1):
            day = str(first + timedelta(days))
            kilowatt_hours = random.uniform(low=1, high=2.6, size=len(clocks)).tolist()
            file.writelines(
                f"{day} {clock},C1,{value:.3f}\n" for clock, value in zip(clocks, kilowatt_hours, strict=True)
            )
    return period


def add_calibration(project: Path, number: int) -> None:
    """Of the first meter, after the last period."""
    day = date(FIRST_YEAR + 11, 1, 1) + timedelta(days=number)
    with (project / "calibrations.csv").open("a", encoding="utf-8") as file:
        file.write(f"C1,EC_PJ,M-C1,{day},2046-11-30,1,0.2\n")
