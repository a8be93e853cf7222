"""Small invented projects whose results can be worked out by hand."""

import os
import re
import shutil
import subprocess
import sys
from decimal import Decimal
from html import unescape
from pathlib import Path

import jcm_report

ROOT = Path(__file__).resolve().parents[1]
COMMAND = [sys.executable, "-m", "jcm_report"]
READINGS = "periods/p1/readings/power.csv"
PERIOD = "periods/p1/period.yaml"
YEAR = "start: 2024-01-01\nend: 2024-12-31\n"
GRID = "supply: grid, EF_grid: {value: 0.5, source: Invented}"
MEASURED = "supply: captive, captive_method: measured, fuel: diesel, NCV_fuel: 40, EF_fuel: 0.07"
COLUMNS = "id,motor_power,stages,SP_PJ,P_d_PJ,T_s_PJ,inverter,oil_free,semiconductor_process,checks_per_year"
CALIBRATIONS = "id,parameter,meter,date,valid_until,permissible_error [%],error [%]\n"


def project_yaml(factory=GRID, more="", methodology="TH_AM002", version="02.0"):
    head = f"format: 1\ntitle: Invented\nmethodology: {methodology}\nversion: {version}\n"
    return f"{head}factories:\n  - {{id: F1, {factory}}}\n{more}"


def monthly(amounts, header="month,id,EC_PJ [MWh]", year=2024, months=range(1, 13)):
    rows = [f"{year}-{month:02},{id},{amount}\n" for id, amount in amounts.items() for month in months]
    return f"{header}\n{''.join(rows)}"


def compressors(c1="160,2,5,0.7,293,no,yes,yes,2", c2="75,2,5,0.7,293,no,yes,yes,2", more=""):
    return f"{COLUMNS}{more}\nC1,{c1}\nC2,{c2}\n"


# Both run at the specific conditions, so C1 saves 13% (5.65 / 5) and C2 20% (6 / 5).
# PE = (960 + 480) × 0.5 = 720. ER = (960 × 0.13 + 480 × 0.2) × 0.5 = 110.4.
COMPRESSORS = {
    "project.yaml": project_yaml(),
    "compressors.csv": compressors(),
    PERIOD: YEAR,
    READINGS: monthly({"C1": 80, "C2": 40}),
}
ER = Decimal("110.4")

# SEC = 400 / 4000 = 0.1, SAC = 2.3, RR = 20. PE = 0.1 × 2.3 × 6,000,000 × 0.0005 = 690. ER = 172.5.
LOOMS = {
    "project.yaml": project_yaml(methodology="TH_AM004", version="1"),
    "loom_types.csv": "id,replaces_air_jet_looms,energy_saving_features\nL1,yes,yes\n",
    "fabrics.csv": "id,weft_density,width\npoplin,28,160\n",
    "air_tests.csv": "fabric,weft_density,width,SAC_PJ,SAC_RE\npoplin,28,160,2.3,2.9\npoplin,28,162,2.5,3.1\n",
    "compressors.csv": "id\nA1\n",
    "curve_points.csv": "compressor,air_flow,shaft_power\nA1,2000,240\nA1,4000,400\n",
    PERIOD: YEAR,
    READINGS: monthly({"L1": 500_000}, "month,id,AP_PJ [m]"),
}

# The ratio of motive powers is 1200 × 100 / (600 × 80) = 2.5, so ER = 0.75 × MWh and PE = 0.5 × MWh.
CLEANROOM = {
    "project.yaml": project_yaml(f"{GRID}, semiconductor_plant: yes", methodology="TH_AM006", version="1"),
    "cleanrooms.csv": "id,V_cr,class,P_d_PJ\nR1,4500,6,600\n",
    "units.csv": "id,AFR_PJ,velocity,cooling_coil,filter,supply_fan,design_class,cooling_only\n"
    "U1,80,0.8,yes,HEPA,yes,6,yes\n",
    PERIOD: YEAR,
    READINGS: monthly({"U1": 40}),
}


def several_yaml(factory=GRID, more="", names="TH_AM002-02.0, TH_AM006", cleanroom=True):
    factory += ", semiconductor_plant: yes" if cleanroom else ""
    return f"format: 1\ntitle: Invented\nmethodology: [{names}]\nfactories:\n  - {{id: F1, {factory}}}\n{more}"


# ER = 110.4 + 0.75 × 480 = 470.4
TWO_METHODOLOGIES = COMPRESSORS | CLEANROOM
TWO_METHODOLOGIES |= {"project.yaml": several_yaml(), READINGS: monthly({"C1": 80, "C2": 40, "U1": 40})}

# All of it counts at C1's rate: ER = 1440 × 0.13 × 0.5 = 93.6
PANEL = {
    "project.yaml": project_yaml(more="shared_meters: [{id: PANEL, feeds: [C1, C2]}]\n"),
    READINGS: monthly({"PANEL": 120}),
}

# EF = 2400 × 40 × 0.07 / 9600 = 0.7
POWER_HOUSE = {"periods/p1/readings/house.csv": monthly({"F1": "200,800"}, "month,id,FC_PJ [t],EG_PJ [MWh]")}

VERIFICATION = "entity: Invented Assurance\nopinion: positive\nverified: {2024: 110}\n"


def changed(*changes, base=COMPRESSORS, factory=None):
    """project.yaml with these changes, each written from its date on: "2024-04-01, id: F1, set: {…}"."""
    settings = base["project.yaml"].replace(GRID, factory or GRID)
    items = "".join(f"  - {{date: {change}, reason: Invented}}\n" for change in changes)
    return {"project.yaml": f"{settings}changes:\n{items}"}


def write(folder, files):
    """A value of None removes the file."""
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if content is None:
            path.unlink(missing_ok=True)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def read_tree(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def run(*arguments, cwd=None, **environment):
    command, env = [*COMMAND, *map(str, arguments)], os.environ | environment
    done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, env=env)
    assert "Traceback" not in done.stderr
    return done


def text_of(page):
    return " ".join(unescape(re.sub("<[^>]*>", " ", page.read_text())).split())


def copy_examples_in_english(content):
    """The other languages would treble the time that a build takes."""
    shutil.copytree(ROOT / "content", content, dirs_exist_ok=True)
    settings = content / "site.yaml"
    settings.write_text(re.sub(r"(?m)^languages:.*\n", "", settings.read_text()))
    return content


def errors_of(findings):
    return [finding for finding in findings if finding.severity == "error"]


class Outcome:
    def __init__(self, period):
        calculated = jcm_report.calc(period)
        self.findings, self.results = calculated.findings, calculated.results
        self.errors = errors_of(self.findings)
        self.codes = {finding.code for finding in self.findings}

    def __getitem__(self, name):
        """A figure or a step's value, to nine decimals."""
        assert not self.errors
        steps = {step["id"]: step["value"] for step in self.results["steps"]}
        return round(Decimal(self.results.get(name, steps.get(name))), 9)

    def finding(self, code):
        (found,) = [finding for finding in self.findings if finding.code == code]
        return found

    def refused(self, file, line, *words):
        assert "ER" not in self.results
        fitting = [each for each in self.errors if each.file == file and line in (each.line, ...)]
        assert any(all(word in each.message for word in words) for each in fitting), self.errors
        return True


def sabotaged(target, action, *arguments):
    """Runs a command in which `module.function` is replaced by `action`."""
    module, _, function = target.rpartition(".")
    script = f"""
import os, errno, importlib
module = importlib.import_module({module!r})
def instead(*given, **named):
    {action}
setattr(module, {function!r}, instead)
from jcm_report.cli import main
main()"""
    return subprocess.run([sys.executable, "-c", script, *map(str, arguments)], capture_output=True, text=True)


KILL = "os.kill(os.getpid(), 9)"
FULL = "raise OSError(errno.ENOSPC, 'No space left on device')"
