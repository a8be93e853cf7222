"""The error for a file that is not understood names a command that works."""

import shlex

import jcm_report
from inputs.samples import ONE_DAY, kwh
from support import CLEANROOM, PERIOD, READINGS, Outcome, write


def test_the_command_that_an_error_names_works(tmp_path):
    text = "Logger 7\nDate,Time,Usage_kWh\n" + "".join(f"2024/03/15,{hour}:00,5\n" for hour in range(1, 25))
    project = write(tmp_path, CLEANROOM | {READINGS: text, PERIOD: ONE_DAY})
    (error,) = Outcome(project / "periods/p1").errors
    assert '"Usage_kWh"' in error.message

    period, file = shlex.split(error.message.partition("jcm-report add ")[2])
    assert jcm_report.add(project / period, project / file, settings={"kind": "amount"}).files
    assert kwh(Outcome(project / period)) == 120
