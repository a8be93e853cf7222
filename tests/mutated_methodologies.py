"""Methodology files with random edits that keep their shape, each with a project that uses it."""

import copy
import random
import re
from dataclasses import dataclass
from functools import cache

import yaml

from jcm_report.methodology.library import BUNDLED, Library, bundled_library
from support import (
    CALIBRATIONS,
    CLEANROOM,
    COMPRESSORS,
    GRID,
    LOOMS,
    MEASURED,
    PERIOD,
    POWER_HOUSE,
    READINGS,
    ROOT,
    monthly,
    write,
)

GROUPS = ("inputs", "monitored", "rules")
KEYS_THAT_NAME_AN_INPUT = {"monitored": ("capacity", "unit_per", "made_from"), "checks": ("on",)}
FORMULA_KEYS = ("formula", "otherwise", "test", "when")
SWITCHES = {
    "inputs": [
        ("type", "yes/no"),
        ("type", "text"),
        ("type", "whole number"),
        ("optional", "yes"),
        ("default", "0"),
        ("needs_source", "yes"),
        ("pressure", "gauge"),
        ("plausible", ["0", "0"]),
        ("usual", ["0", "0"]),
        ("unit", "-"),
        ("unit", "year"),
    ],
    "monitored": [
        ("whole_period", "yes"),
        ("gapless", "yes"),
        ("certified", "yes"),
        ("option", "A"),
        ("most_hours_a_day", "8"),
        ("dark_hours", ["24", "0"]),
    ],
    "rules": [
        ("for_checks", "yes"),
        ("working", "yes"),
        ("plausible", ["0", "1E+20"]),
        ("usual", ["0", "0"]),
        ("symbol", "x_{"),
    ],
    "tables": [("dated", "yes"), ("ids", "no"), ("fixed_in_advance", "yes"), ("index", "k")],
}
# A stands for the formula as it was; B and C for any names, T for a table's name with one of its own, L for a look-up.
NUMBERS = [
    "B",
    "0",
    "1",
    "days",
    "(A) * 0",
    "-(A)",
    "(A) + B",
    "(A) * B",
    "(A) / B",
    "B / (A)",
    "(A) ** 2",
    "(A) ** 0.5",
    "-(A) ** 2",
    "2 ** -B * (A)",
    "(A) * 1E+29",
    "(A) * 1E-29",
    "abs(A)",
    "min(A, B)",
    "max(A, 0)",
    "mean(A, B)",
    "sum(A, B)",
    "(A) if B else 0",
    "(A) if given(B) else C",
    "0 if B > C else (A)",
    "(A) if 0 < B <= 1E+9 else 1",
    "(A) if B in [1, 2, C] else 0",
    "(A) if B == C else 2",
    "L[B] * (A)",
    "L[B] if B in L else (A)",
    "sum(T)",
    "(A) + sum(T)",
    "(A) * count(T)",
    "(A) + mean(T)",
    "(A) - min(T)",
    "(A) + peak(T)",
    "(A) if any(T) else 0",
    "(A) if all(given(T)) else 0",
]
TESTS = [
    "B",
    "not B",
    "1 < 2",
    "given(B)",
    "B > 0",
    "B == C",
    "B != 'grid'",
    "B in L",
    "B in [1, C]",
    "(A) or B > C",
    "not (A)",
    "(A) == (A)",
    "0 < B < C",
    "1 / (B - B) > 0",
    "all(T > 0)",
    "any(given(T))",
    "count(T) > 1",
    "(A) if B > 1 else given(C)",
]
SOLAR = {
    "project.yaml": "methodology: EX_SOLAR\narrays:\n"
    "  - {id: A1, rated_power: 1000, certified: yes}\n"
    "  - {id: A2, rated_power: 500, certified: yes}\n",
    READINGS: monthly({"A1": 110, "A2": 50}, "month,id,EG [MWh]"),
}
ACROSS_A_YEAR_END = "start: 2024-01-01\nend: 2025-01-31\n"


@dataclass(frozen=True, kw_only=True)
class Original:
    document: dict
    project: dict
    point: str  # a row's id and its monitored parameter
    change: str  # a value of a row


def _laid_over(base, over):
    if not (isinstance(base, dict) and isinstance(over, dict)):
        return over
    return base | {key: _laid_over(base.get(key), value) for key, value in over.items()}


def _bundled(name):
    document = yaml.load((BUNDLED / f"{name}.yaml").read_text(), yaml.BaseLoader)
    for included in document.pop("include", []):
        document = _laid_over(_bundled(included), document)
    return document


@cache
def originals():
    manual = (ROOT / "docs/own-methodologies.md").read_text()
    tutorial = yaml.load(re.search(r"(?s)solar\.yaml\n(.*?)```", manual)[1], yaml.BaseLoader)
    tutorial["lookups"] = {"K": {"about": "Share", "key": "Power", "unit": "-", "values": {"500": "1", "1000": "2"}}}
    captive = COMPRESSORS | POWER_HOUSE | {"project.yaml": COMPRESSORS["project.yaml"].replace(GRID, MEASURED)}
    solar = Original(document=tutorial, project=SOLAR, point="A1,EG", change="id: A1, set: {rated_power: 900}")
    compressors = {"document": _bundled("TH_AM002-02.0"), "point": "C1,EC_PJ", "change": "id: C1, set: {SP_PJ: 5.1}"}
    return [
        solar,
        solar,
        solar,
        Original(project=COMPRESSORS, **compressors),
        Original(project=captive, **compressors),
        Original(document=_bundled("TH_AM004-01.0"), project=LOOMS, point="L1,AP_PJ", change="id: F1"),
        Original(
            document=_bundled("TH_AM006-01.0"), project=CLEANROOM, point="U1,EC_PJ", change="id: U1, set: {AFR_PJ: 70}"
        ),
    ]


def _blocks(value, path=()):
    """Each block of keys, with the keys that lead to it."""
    if isinstance(value, dict):
        yield path, value
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if key not in ("examples", "terms", "interpretations"):
                yield from _blocks(inner, (*path, key))


class Mutant:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.original = self.random.choice(originals())
        self.document = copy.deepcopy(self.original.document) | {"code": "EX_OWN", "version": "01.0"}
        name, example = next(iter(self.document["examples"].items()))
        self.document["examples"] = {name: example | {"expect": {}}}
        self.edits = []
        kinds = [self._rewrite_formula] * 4 + [self._add_formula, self._name_an_input, self._switch]
        for _ in range(self.random.choice([1, 1, 2, 3])):
            self.random.choice(kinds)()
        if self.random.random() < 0.2:
            self._drop_key()

    def _set(self, path, block, key, value):
        block[key] = value
        self.edits.append(f"{'.'.join(map(str, path))}.{key}: {value}")

    def _names_of(self, table):
        return [name for group in GROUPS for name in table.get(group, {})]

    def _any_name(self, path):
        """Mostly one that is in reach."""
        tables = self.document["tables"]
        names = [*self.document.get("constants", {}), "RE", "PE", "days"]
        if path[0] == "tables":
            names += self._names_of(tables[path[1]]) * 3
        if path[0] == "criteria" or self.random.random() < 0.1:
            names += self._names_of(self.random.choice(list(tables.values()))) * 3
        return self.random.choice(names)

    def _formula(self, path, key, old):
        table = self.random.choice(list(self.document["tables"]))
        parts = {
            "A": old,
            "B": self._any_name(path),
            "C": self._any_name(path),
            "T": f"{table}.{self._any_name(('tables', table))}",
            "L": self.random.choice(list(self.document.get("lookups", "L"))),
        }
        if self.random.random() < 0.2:  # one reference for another
            name = self.random.choice(re.findall(r"[\w.]+", old))
            return old.replace(name, parts[self.random.choice("BBT")], 1)
        template = self.random.choice(TESTS if key in ("test", "when") else NUMBERS)
        return re.sub(r"\b[ABCTL]\b", lambda found: parts[found[0]], template)

    def _rewrite_formula(self):
        formulas = [(path, block, key) for path, block in _blocks(self.document) for key in FORMULA_KEYS]
        path, block, key = self.random.choice([each for each in formulas if each[2] in each[1]])
        self._set(path, block, key, self._formula(path, key, block[key]))

    def _add_formula(self):
        name, table = self.random.choice(list(self.document["tables"].items()))
        path = ("tables", name)
        test = self._formula(path, "test", "1 > 0")
        number = self._formula(path, "formula", "1")
        usual = {"low": "2", "high": "3", "when": test}
        cross_check = {"about": "More", "unit": "-", "formula": number, "for_checks": "yes", "usual": usual}
        check = {"test": test, "severity": "warning", "message": "{id} fails"}
        condition = {"table": name, "about": "More", "test": test}
        inputs = list(table.get("inputs", {}).values()) or [{}]
        block, key, value = self.random.choice(
            [
                (table.setdefault("rules", {}), "more", cross_check),
                (self.document["totals"], "more", cross_check),
                (table.setdefault("checks", {}), "another", check),
                (self.document.setdefault("criteria", {}), "9", {"about": "More", "conditions": [condition]}),
                (self.random.choice(inputs), "otherwise", number),
                (self.random.choice(inputs), "usual", usual),
            ]
        )
        self._set(path, block, key, value)

    def _member_of(self, groups):
        blocks = _blocks(self.document)
        return self.random.choice([(path, block) for path, block in blocks if len(path) > 1 and path[-2] in groups])

    def _name_an_input(self):
        path, block = self._member_of(KEYS_THAT_NAME_AN_INPUT)
        name = self._any_name(path)
        if self.random.random() < 0.2:
            self._set((), self.document, "periodical_checks", {"table": path[1], "per_year": name})
        else:
            self._set(path, block, self.random.choice(KEYS_THAT_NAME_AN_INPUT[path[-2]]), name)

    def _switch(self):
        path, block = self._member_of(SWITCHES)
        key, value = self.random.choice(SWITCHES[path[-2]])
        self._set(path, block, key, value)

    def _drop_key(self):
        path, block = self.random.choice([(path, block) for path, block in _blocks(self.document) if block])
        key = self.random.choice(list(block))
        del block[key]
        self.edits.append(f"{'.'.join(map(str, path))}.{key} dropped")

    def _text(self):
        return yaml.dump(self.document, Dumper=yaml.CSafeDumper, sort_keys=False, allow_unicode=True)

    def loads(self):
        library = Library({"own.yaml": self._text().encode()}, bundled_library())
        return any(entry.methodology for entry in library.entries())

    def write(self, content):
        """The methodology and a project with some of what a period can meet. Gives the period's folder."""
        files = self.original.project | {PERIOD: "start: 2024-01-01\nend: 2024-12-31\n"}
        settings = re.sub(r"methodology: .*\n(version: .*\n)?", "methodology: EX_OWN\n", files["project.yaml"])
        row, parameter = self.original.point.split(",")
        if self.random.random() < 0.3:
            settings += f"changes: [{{date: 2024-04-01, {self.original.change}, reason: Invented}}]\n"
        if self.random.random() < 0.3:
            settings += f"plan: {{{parameter}: {{estimate: {{{row}: 1000}}}}}}\n"
        if self.random.random() < 0.3:
            files["calibrations.csv"] = f"{CALIBRATIONS}{self.original.point},M,2020-01-01,2024-06-30,2,0\n"
        if self.random.random() < 0.2 and row in ("A1", "C1"):
            settings += f"shared_meters: [{{id: PANEL, feeds: [{row}, {row[0]}2]}}]\n"
            files[READINGS] = monthly({"PANEL": 120}, f"month,id,{parameter} [MWh]")
        if self.random.random() < 0.3:
            files[PERIOD] = ACROSS_A_YEAR_END
            for name in [name for name in files if "/readings/" in name]:
                files[name] += "".join(re.findall(r"2024-01,.*\n", files[name])).replace("2024-", "2025-")
        write(content, {"methodologies/own.yaml": self._text()})
        return write(content / "projects/plant", files | {"project.yaml": settings}) / "periods/p1"
