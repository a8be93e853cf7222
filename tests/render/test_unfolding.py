"""The claim's working, unfolded downward on the trace page."""

import re
from decimal import Decimal

import pytest

import jcm_report
from jcm_report.engine.steps.kinds import StepKind
from jcm_report.engine.steps.step import Step
from jcm_report.methodology.expression import Operation
from jcm_report.render.views.unfolding import unfold
from sealing import R1, forging, seal
from support import COLUMNS, COMPRESSORS, READINGS, TWO_METHODOLOGIES, monthly, write

TREE = re.compile(r'<section class="unfolding">.*?</section>', re.S)


def tree_of(site):
    return TREE.search((site / "projects/plant/p1/trace.html").read_text())[0]


@pytest.mark.parametrize("files", [COMPRESSORS, TWO_METHODOLOGIES])
def test_small_project_unfolds_to_all_that_the_claim_rests_on(project, build, files):
    steps = jcm_report.calc(write(project, files) / "periods/p1").results["steps"]
    uses = {step["id"]: step["uses"] for step in steps}
    needed = ["claimable"]
    for id in needed:
        needed += uses[id]
    tree = tree_of(build())
    assert re.search('data-working="(.*?)"', tree)[1] == "claimable"
    assert sorted(re.findall(r'href="#([^"]*)">Step \d+<', tree)) == sorted(needed)
    assert ("Claimable tonnes (TH_AM006)" in tree) == (files is TWO_METHODOLOGIES)
    seal(project / "periods/p1")


def test_many_units_lead_on_to_the_table(project, build):
    ids = [f"K{number}" for number in range(40)]
    table = COLUMNS + "".join(f"\n{id},75,2,5,0.7,293,no,yes,yes,2" for id in ids)
    write(project, {"compressors.csv": table, READINGS: monthly(dict.fromkeys(ids, 40), months=[1])})
    tree = tree_of(build())
    assert '<a href="#RE">16 more values go into this.' in tree
    assert 'data-working="compressors.K23.RE"' in tree


def test_shared_steps_do_not_multiply_without_end():
    def made_of(*operands):
        return Step(name="x", kind=StepKind.RULE, symbol="x", formula=Operation("+", operands))

    def lines(fold):
        return 1 + sum(lines(operand) for operand in fold.operands)

    step = Step(name="x", kind=StepKind.INPUT, symbol="x", value=Decimal(1))
    for _ in range(40):  # 2^40 paths lead down
        step = made_of(made_of(step, step), made_of(step, step))
    assert 160 < lines(unfold(step)) <= 800


@pytest.mark.parametrize(("old", "new"), [(">110</data>", ">111</data>"), (" − ", " + "), (">720</a>", ">620</a>")])
def test_verify_reads_what_is_unfolded(project, old, new):
    seal(project / "periods/p1")
    with forging(project / R1) as bag:
        page = bag / "data/trace.html"
        tree = TREE.search(page.read_text())[0]
        assert old in tree
        page.write_text(page.read_text().replace(tree, tree.replace(old, new)))
    assert jcm_report.verify(project / R1).recalculation[0].startswith("trace.html shows")
