"""No slip of scale in a bundled example raises the claim by much in silence."""

import copy
import json
from decimal import Decimal

import pytest

from jcm_report.methodology.library import Library, bundled_library
from support import ROOT, Outcome, write

FACTORS = [Decimal(10), Decimal(1000), Decimal("0.1"), Decimal("0.001")]
NOTABLE_RISE = Decimal("1.2")
STARTERS = {path.name: path.read_bytes() for path in (ROOT / "generator/jcm_report/authoring/new/starters").iterdir()}
ENTRIES = [*bundled_library().entries(), *Library(dict(sorted(STARTERS.items())), bundled_library()).entries()]
DEFINITIONS = {entry.methodology.name: entry.methodology.definition for entry in ENTRIES}
# No example has these supplies, so each takes the place of the factory in one of them.
SUPPLIES = {
    "measured": (
        {"supply": "captive", "captive_method": "measured", "fuel": "diesel", "NCV_fuel": "43", "EF_fuel": "0.074"},
        {"FC_PJ": {"F1": "2400"}, "EG_PJ": {"F1": "9600"}},
    ),
    "unnamed fuel": ({"supply": "captive", "captive_method": "efficiency", "eta_elec": "40", "EF_fuel": "0.056"}, {}),
    "both": (
        {"supply": "both", "EF_grid": "0.5", "captive_method": "default", "fuel": "diesel", "EF_default": "0.8"}
        | {"captive_capacity": "5", "captive_renewable": "no"},
        {},
    ),
}


def project_of(definition, example):
    head = {"title": "Invented", "methodology": definition.code, "version": definition.version}
    return {
        "settings": head | json.loads(json.dumps(example.tables)),
        "readings": copy.deepcopy(example.readings),
        "tables tried": list(definition.tables),
        "days": (example.start, example.end),
    }


def all_projects():
    for name, definition in DEFINITIONS.items():
        for title, example in definition.examples.items():
            yield pytest.param(definition, project_of(definition, example), id=f"{name} {title}")
    definition = DEFINITIONS["TH_AM006-01.0"]
    for title, (factory, readings) in SUPPLIES.items():
        project = project_of(definition, definition.examples["two-units"])
        project["settings"]["factories"] = [{"id": "F1", "semiconductor_plant": "yes"} | factory]
        project["readings"] |= readings
        project["tables tried"] = ["factories"]  # the others are as in the example
        yield pytest.param(definition, project, id=title)
    project = project_of(definition, definition.examples["two-units"])
    project["settings"]["cleanrooms"][0] |= {"AFR_PJ": "80", "AFR_outdoor": "8"}
    for unit in project["settings"]["units"]:
        del unit["AFR_PJ"]
    yield pytest.param(definition, project, id="airflow of the room alone")


def calculate(project, definition, folder):
    start, end = project["days"]
    units = {name: each.unit for table in definition.tables.values() for name, each in table.monitored.items()}
    files = {"project.yaml": json.dumps(project["settings"]), "periods/p1/period.yaml": f"start: {start}\nend: {end}"}
    for name, amounts in project["readings"].items():
        lines = [f"{start},{end},{id},{amount}\n" for id, amount in amounts.items()]
        files[f"periods/p1/readings/{name}.csv"] = f"start,end,id,{name} [{units[name]}]\n{''.join(lines)}"
    return Outcome(write(folder, files) / "periods/p1")


def numbers_in(project, definition):
    """Each number, as the mapping that holds it and its key."""
    for name in project["tables tried"]:
        table = definition.tables[name]
        for row in project["settings"][name]:
            yield from ((row, key) for key, spec in table.inputs.items() if spec.is_number and row.get(key))
        for parameter in table.monitored:
            amounts = project["readings"].get(parameter, {})
            yield from ((amounts, id) for id in amounts)


def alarms(outcome):
    return {(finding.code, finding.facts.get("id")) for finding in outcome.findings if finding.severity != "note"}


@pytest.mark.parametrize(("definition", "project"), list(all_projects()))
def test_a_slip_that_raises_the_claim_is_noticed(definition, project, tmp_path):
    write(tmp_path / "methodologies", STARTERS)
    folder = tmp_path / "projects/plant"
    right = calculate(project, definition, folder)
    assert not [code for code, _ in alarms(right) if code.startswith(("unusual", "above"))]
    silent = []
    noticed = 0
    for holder, key in numbers_in(project, definition):
        written = holder[key]
        for factor in FACTORS:
            holder[key] = f"{Decimal(written) * factor:f}"
            slipped = calculate(project, definition, folder)
            if alarms(slipped) - alarms(right):
                noticed += 1
            elif slipped["ER"] > NOTABLE_RISE * right["ER"]:
                silent.append(f"{key}: {holder[key]} for {written}")
        holder[key] = written
    assert silent == []
    assert noticed
