"""Exports that give the year, month, day and hour a column each."""

import pytest

ROWS = [(day, hour) for day in (1, 2) for hour in range(24)]


@pytest.mark.parametrize("heading", ["Year,Month,Day,Hour", "年,月,日,時", "ปี,เดือน,วัน,ชั่วโมง", "YYYY,MM,DD,HH"])
def test_the_cause_and_the_cure_are_told(plant, heading):
    export = f"{heading},kWh\n" + "".join(f"2024,3,{day},{hour},{50 + hour % 7}\n" for day, hour in ROWS)
    message = plant.refusal(export, id="C1")
    assert ", ".join(f'"{name}"' for name in heading.split(",")) in message
    assert "=DATE(A2,B2,C2)+D2/24" in message


def test_the_cure_works(plant):
    rows = "".join(f"2024,3,{day},{hour},{50 + hour % 2},2024-03-0{day} {hour:02}:00\n" for day, hour in ROWS)
    added = plant.add(f"Year,Month,Day,Hour,kWh,time\n{rows}", id="C1", columns="kWh", settings={"stamp": "start"})
    assert "time: time" in "\n".join(added.files[0].description)


def test_days_are_told_too_but_not_the_day_on_which_a_month_was_read(plant):
    daily = "".join(f"2024,3,{day},{50 + day % 2}\n" for day in range(1, 32))
    assert "=DATE(A2,B2,C2)," in plant.refusal(f"Year,Month,Day,kWh\n{daily}", id="C1")
    plant.add("Year,Month,Day,kWh\n2024,2,29,70\n2024,3,31,50\n2024,4,30,60\n", id="C1", columns="kWh")
