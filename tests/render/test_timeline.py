"""The timeline on a project's page, and what falls due next."""

import re
from html import unescape

from sealing import seal, year_of
from support import CALIBRATIONS, READINGS, TWO_METHODOLOGIES, VERIFICATION, compressors, monthly, project_yaml, write

DATES = "registered: 2023-11-05\ncrediting_period: {start: 2024-01-01, end: 2030-12-31}\n"
CHANGE = "changes:\n  - {date: 2024-06-01, id: C1, reason: Moved to hall B}\n"
REQUEST = "requests:\n  - {id: FAR-1, type: FAR, request: Label the meters, status: %s}\n"
ISSUED = f"{VERIFICATION}date: 2025-03-10\nissued: {{date: 2025-08-01, tonnes: 110}}\n"


def listed(site, kind):
    page = (site / "projects/plant/index.html").read_text()
    events = "".join(re.findall(f'<ol class="{kind}">(.*?)</ol>', page, re.S))
    return [" ".join(unescape(re.sub("<[^>]*>", " ", item)).split()) for item in events.split("</li>")[:-1]]


def live_two_years(project, more=""):
    calibrations = "C1,EC_PJ,,2024-01-01,2026-06-30,1,0\nC2,EC_PJ,,2024-01-01,2025-09-30,1,0\n"
    files = {
        "project.yaml": project_yaml(more=DATES + CHANGE + more),
        "calibrations.csv": CALIBRATIONS + calibrations,
        "periods/p1/verification.yaml": ISSUED + REQUEST % "open",
    }
    seal(write(project, files | year_of(2025, "p2", c1=0)) / "periods/p1")


def test_events_and_dues_stand_in_order_of_time(project, build):
    live_two_years(project)
    site = build()
    *events, latest = listed(site, "events")
    assert events == [
        "5 Nov 2023 The project is registered",
        "1 Jan 2024 The crediting period starts",
        "1 Jun 2024 Change since registration (C1) Moved to hall B",
        "31 Dec 2024 Period p1 ends Issued From 1 Jan 2024. Claimable: 110 tCO₂. Sealed as revision 1 , with 110 tCO₂.",
        "10 Mar 2025 Verification of period p1: Positive opinion Invented Assurance",
        "1 Aug 2025 110 tCO₂ issued for period p1",
    ]
    assert latest.startswith("31 Dec 2025 Period p2 ends Draft")
    assert listed(site, "events due") == [
        "Pending Period p2 is not yet verified",
        "Pending Forward action request FAR-1, from period p1, is open Label the meters",
        "30 Sep 2025 Last day of valid calibration for C2 Run out",
        "1 Jan 2026 The next monitoring period starts",
        "30 Jun 2026 Last day of valid calibration for C1",
        "31 Dec 2030 The crediting period ends",
    ]


def test_summary_lets_out_only_its_periods(project, build):
    live_two_years(project, more="publish: summary\n")
    site = build()
    assert [event[:21] for event in listed(site, "events")] == ["31 Dec 2024 Period p1", "31 Dec 2025 Period p2"]
    assert listed(site, "events due") == ["Pending Period p2 is not yet verified"]
    page = (site / "projects/plant/index.html").read_text()
    assert not re.search("revision 1|Invented Assurance|FAR-1|hall B|2030", page)


def test_nothing_is_due_for_a_replaced_meter_or_a_unit_that_has_gone(project, build):
    calibrations = [
        "C1,EC_PJ,old,2023-01-01,2024-06-30,1,0",
        "C1,EC_PJ,new,2024-06-01,2027-05-31,1,0",
        "C2,EC_PJ,,2024-01-01,2025-09-30,1,0",
    ]
    table = compressors("160,2,5,0.7,293,no,yes,yes,2,", "75,2,5,0.7,293,no,yes,yes,2,2025-03-31", ",until")
    write(project, {"calibrations.csv": CALIBRATIONS + "\n".join(calibrations), "compressors.csv": table})
    due = [item for item in listed(build(), "events due") if "calibration" in item]
    assert due == ["31 May 2027 Last day of valid calibration for C1"]


def test_meters_side_by_side_each_fall_due(project, build):
    calibrations = "C1,EC_PJ,A,2023-01-01,2025-06-30,1,0\nC1,EC_PJ,B,2023-06-01,2027-05-31,1,0\n"
    readings = monthly({"C1,A": 50, "C1,B": 30, "C2,": 40}, "month,id,meter,EC_PJ [MWh]")
    write(project, {"calibrations.csv": CALIBRATIONS + calibrations, READINGS: readings})
    assert [item[:11] for item in listed(build(), "events due") if "C1" in item] == ["30 Jun 2025", "31 May 2027"]


def test_last_period_awaits_only_its_issuance(project, build):
    crediting = "crediting_period: {start: 2024-01-01, end: 2024-12-31}\n"
    verification = VERIFICATION + REQUEST % "closed"
    write(project, {"project.yaml": project_yaml(more=crediting), "periods/p1/verification.yaml": verification})
    site = build()
    assert listed(site, "events")[-1].startswith("No date Verification of period p1")
    assert listed(site, "events due") == [
        "Pending Period p1 is verified, and no credits are issued yet",
        "31 Dec 2024 The crediting period ends",
    ]


def test_calibrations_of_several_methodologies_stand_together(project, build):
    calibrations = "C1,EC_PJ,,2024-01-01,2026-06-30,1,0\nU1,,,2024-01-01,2026-06-30,1,0\n"
    write(project, TWO_METHODOLOGIES | {"calibrations.csv": CALIBRATIONS + calibrations})
    assert "30 Jun 2026 Last day of valid calibration for C1, U1" in listed(build(), "events due")
