"""A calendar year that changes is written with neither a comma nor its unit."""

import jcm_report
from jcm_report.render.terminal.difference import difference_lines
from sealing import R1, seal
from support import LOOMS, text_of, write


def loom_types(year):
    return {
        "loom_types.csv": f"id,replaces_air_jet_looms,energy_saving_features,previous_model_year\nL1,yes,yes,{year}\n"
    }


def test_in_a_diff_and_in_the_revision_history(content, build):
    project = write(content / "projects/plant", LOOMS | loom_types(2013))
    seal(project / "periods/p1")
    write(project, loom_types(2014) | {"periods/p1/notes.md": "The year was mistyped."})
    lines = difference_lines(jcm_report.diff(project / R1, project / "periods/p1").difference)
    assert "previous_model_year: 2013 -> 2014  (loom_types.csv:2)" in "\n".join(lines)
    page = text_of(build() / "projects/plant/p1/index.html")
    assert "was made 2013 2014" in page
    assert "2014 year" not in page
