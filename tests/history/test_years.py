"""Random years of appending, editing, sealing and deleting, against a plain ledger of what was issued."""

import calendar
import json
import random
import shutil

import pytest

import jcm_report
from sealing import without_printing
from support import CALIBRATIONS, GRID, compressors, errors_of, project_yaml, write

MOVES = 22
FIRST_MONTH = 2020 * 12


def month_text(month):
    return f"{month // 12}-{month % 12 + 1:02}"


class Life:
    """`folders` and `issued` give each period's months, counted from the year 0."""

    def __init__(self, home, seed):
        self.random = random.Random(seed)
        self.home = home
        self.project = home / "content/projects/plant"
        self.folders = {}
        self.issued = {}
        self.issued_tonnes = {}
        self.made = 0
        self.moves = 0
        calibrations = "".join(f"{id},EC_PJ,M{id},2019-12-01,2040-01-01,1,0.1\n" for id in ("C1", "C2"))
        files = {"project.yaml": project_yaml(), "compressors.csv": compressors()}
        write(self.project, files | {"calibrations.csv": CALIBRATIONS + calibrations})

    def path(self, name):
        return self.project / "periods" / name

    def write_period(self, name, months):
        _, last_day = calendar.monthrange(months[-1] // 12, months[-1] % 12 + 1)
        lines = [f"{month_text(m)},{id},{self.random.uniform(35, 50):.3f}\n" for id in ("C1", "C2") for m in months]
        settings = f"start: {month_text(months[0])}-01\nend: {month_text(months[-1])}-{last_day}\n"
        write(self.path(name), {"period.yaml": settings, "readings/a.csv": "month,id,EC_PJ [MWh]\n" + "".join(lines)})
        self.folders[name] = months

    def is_taken(self, name, months):
        others = [taken for other, taken in (*self.folders.items(), *self.issued.items()) if other != name]
        return any(set(months) & set(taken) for taken in others)

    def try_period(self, months):
        """A period on months that are taken must be refused, and is then given up."""
        self.made += 1
        name = f"p{self.made}"
        self.write_period(name, months)
        codes = {error.code for error in errors_of(jcm_report.calc(self.path(name)).findings)}
        assert codes == ({"periods-overlap"} if self.is_taken(name, months) else set())
        if codes:
            with without_printing():
                assert not jcm_report.seal(self.path(name)).written
            self.delete(name)

    def append(self):
        start = max((months[-1] + 1 for months in (*self.folders.values(), *self.issued.values())), default=FIRST_MONTH)
        self.try_period(range(start, start + self.random.choice([3, 6, 12])))

    def claim_old_months(self):
        start = self.random.choice([month for months in self.issued.values() for month in months] or [FIRST_MONTH])
        self.try_period(range(start, start + 3))

    def add_calibration(self):
        row = f"C1,EC_PJ,MC1,{2021 + self.moves}-06-01,2060-01-01,1,{self.random.choice([0.2, 0.3, 9])}\n"
        with (self.project / "calibrations.csv").open("a") as file:
            file.write(row)

    def edit_factor(self):
        write(self.project, {"project.yaml": project_yaml(GRID.replace("0.5", f"0.{self.random.randint(40, 60)}"))})

    def edit_readings(self, name):
        self.write_period(name, self.folders[name])

    def shorten(self, name):
        self.write_period(name, self.folders[name][:2])

    def reseal(self, name):
        with without_printing():
            assert errors_of(jcm_report.seal(self.path(name), reason="Invented").findings) == []

    def issue(self, name):
        if name in self.issued:
            return
        results = jcm_report.calc(self.path(name)).results
        tie = self.random.choice([f"inputs_digest: {results['inputs_digest']}\n", ""])
        tonnes = self.random.choice([f", tonnes: {results['claimable']}", ""])
        verification = f"entity: Invented\nopinion: positive\n{tie}issued: {{date: 2060-01-01{tonnes}}}\n"
        write(self.path(name), {"verification.yaml": verification})
        self.reseal(name)
        self.issued[name] = self.folders[name]
        self.issued_tonnes[name] = results["claimable"]

    def delete(self, name):
        shutil.rmtree(self.path(name))
        del self.folders[name]

    def move(self):
        on_project = [self.append, self.append, self.claim_old_months, self.add_calibration, self.edit_factor]
        on_period = [self.issue, self.issue, self.issue, self.reseal, self.edit_readings, self.shorten, self.delete]
        chosen = self.random.choice(on_project + on_period if self.folders else [self.append])
        self.moves += 1
        if chosen in on_period:
            chosen(self.random.choice(sorted(self.folders)))
        else:
            chosen()

    def check_site(self):
        built = jcm_report.build(self.home / "content", self.home / "site", pdf=False, jobs=1)
        assert errors_of(built.findings) == []
        (project,) = json.loads((built.site / "projects.json").read_text())["projects"]
        drafts = [name for name in self.folders if name not in self.issued]
        drafted = [json.loads((built.site / "projects/plant" / name / "results.json").read_text()) for name in drafts]
        issued = sum(self.issued_tonnes.values())
        assert (project["issued"], project["verified"]) == (issued, issued)
        assert project["claimable"] == issued + sum(results["claimable"] for results in drafted)
        counted = [month for months in (*self.issued.values(), *map(self.folders.get, drafts)) for month in months]
        assert len(counted) == len(set(counted))


@pytest.mark.parametrize("seed", range(4))
def test_issued_tonnes_never_move_and_no_day_is_claimed_twice(tmp_path, seed):
    life = Life(tmp_path, seed)
    for _ in range(MOVES):
        life.move()
        life.check_site()
    assert life.issued
