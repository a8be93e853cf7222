"""Invented content folders of any size."""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

FIRST_YEAR = 2015
METERS, QUARTER_HOURS = 100, 35_040
_COLUMNS = "id,motor_power,stages,SP_PJ,P_d_PJ,T_s_PJ,inverter,oil_free,semiconductor_process,checks_per_year"


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def project(folder: Path, periods: int, units: int, seed: int = 0) -> Path:
    """Compressors with monthly readings, estimates and calibrations."""
    random, ids = np.random.default_rng(seed), [f"C{number}" for number in range(1, units + 1)]
    factory = "{id: F1, supply: grid, EF_grid: {value: 0.4857, source: Invented}}"
    estimates = "".join(f"      {id}: 960\n" for id in ids)
    settings = f"title: Invented plant {seed}\nmethodology: TH_AM002\nversion: 2\nfactories: [{factory}]\n"
    write(folder / "project.yaml", f"{settings}plan:\n  EC_PJ:\n    estimate:\n{estimates}")
    rows = (
        f"{id},160,2,{random.uniform(5.1, 5.4):.2f},{random.uniform(0.65, 0.75):.2f},303,no,yes,yes,2\n" for id in ids
    )
    write(folder / "compressors.csv", f"{_COLUMNS}\n{''.join(rows)}")
    calibrations = "".join(f"{id},EC_PJ,M-{id},2014-12-01,2030-11-30,1,0.2\n" for id in ids)
    write(folder / "calibrations.csv", f"id,parameter,meter,date,valid_until,permissible_error,error\n{calibrations}")
    for year in range(FIRST_YEAR, FIRST_YEAR + periods):
        write(folder / f"periods/{year}/period.yaml", f"start: {year}-01-01\nend: {year}-12-31\n")
        readings = (f"{year}-{month:02},{id},{random.uniform(70, 90):.3f}\n" for id in ids for month in range(1, 13))
        write(folder / f"periods/{year}/readings/power.csv", f"month,id,EC_PJ [MWh]\n{''.join(readings)}")
    return folder / f"periods/{FIRST_YEAR}"


def programme(folder: Path, projects: int, periods: int = 10, units: int = 3) -> Path:
    for number in range(projects):
        project(folder / f"projects/plant-{number}", periods, units, number)
    return folder


def logged_year(folder: Path) -> Path:
    """100 meters at 15 minutes, a row for each reading, in order of time."""
    period, random = project(folder, 1, METERS), np.random.default_rng(0)
    with (period / "period.yaml").open("a", encoding="utf-8") as settings:
        settings.write("readings: [{file: power.csv, stamp: start}]\n")
    with (period / "readings/power.csv").open("w", encoding="utf-8") as file:
        file.write("time,id,EC_PJ [kWh]\n")
        for step in range(QUARTER_HOURS):
            time = f"{datetime(FIRST_YEAR, 1, 1) + timedelta(minutes=15 * step):%Y-%m-%d %H:%M}"
            values = random.uniform(15, 40, METERS).tolist()
            file.write("".join(f"{time},C{number},{value:.3f}\n" for number, value in enumerate(values, 1)))
    return period
