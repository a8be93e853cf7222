"""An invented methodology of a user's own, with a project under it."""

from support import PERIOD, READINGS, YEAR, monthly

# More heat is better, and more fuel is worse.
BOILERS = """\
code: EX_HEAT
version: 1
title: Invented boilers
constants:
  EF: {about: Factor, value: 0.1, unit: tCO2/GJ}
tables:
  boilers:
    title: Boilers
    row: boiler
    inputs:
      yield: {about: Reference efficiency, unit: "%"}
    monitored:
      heat: {about: Heat, unit: GJ}
      fuel: {about: Fuel, unit: GJ}
    rules:
      RE: {about: Reference, unit: tCO2, formula: heat / (yield / 100) * EF}
      PE: {about: Project, unit: tCO2, formula: fuel * EF}
totals:
  RE: {about: Reference, unit: tCO2, formula: sum(boilers.RE)}
  PE: {about: Project, unit: tCO2, formula: sum(boilers.PE)}
  ER: {about: Reductions, unit: tCO2, formula: RE - PE}
examples:
  one:
    start: 2024-01-01
    end: 2024-12-31
    tables: {boilers: [{id: B1, yield: 80}]}
    readings: {heat: {B1: 800}, fuel: {B1: 900}}
    expect: {ER: 10}
"""
FILE = "methodologies/heat.yaml"
PLANT = {
    "project.yaml": "methodology: EX_HEAT\nboilers: [{id: B1, yield: 80}]\n",
    PERIOD: YEAR,
    READINGS: monthly({"B1": "800,900"}, "month,id,heat [GJ],fuel [GJ]"),
}
