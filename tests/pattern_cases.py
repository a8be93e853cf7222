"""Invented methodologies that follow the patterns, and a project under each."""

from support import PERIOD, READINGS, YEAR, monthly

SOLAR = """
include: [pattern-solar]
code: EX_PV
version: 1
title: Invented solar
constants: {EF_RE: {value: 0.4682}}
criteria: {1: {about: The panels are certified.}}
"""
CHILLER = "include: [pattern-chiller]\ncode: EX_COLD\nversion: 1\ntitle: Invented chillers\n"
DECLARED = "eligibility: {1: {met: yes, evidence: [proof.txt]}}"
CHILLERS = "id,cooling_capacity,rated_power,COP_PJ,COP_RE\nCH1,500,295,6,5\n"
PATTERN_FILES = {"methodologies/solar.yaml": SOLAR, "methodologies/chiller.yaml": CHILLER}


def roof(system="rated_power: 1000, own_use_metered: no", more=DECLARED):
    return {
        "project.yaml": f"methodology: EX_PV\nsolar_systems: [{{id: PV1, {system}}}]\n{more}",
        "proof.txt": "Invented",
        PERIOD: YEAR,
        READINGS: monthly({"PV1": 120}, "month,id,EG [MWh]"),
    }


def cold(chillers=CHILLERS, factory="supply: grid, EF_grid: 0.5"):
    return {
        "project.yaml": f"methodology: EX_COLD\nfactories: [{{id: F1, {factory}}}]",
        "chillers.csv": chillers,
        PERIOD: YEAR,
        READINGS: monthly({"CH1": 100}),
    }
