"""What a methodology's file asks of the inputs."""

from support import project_yaml


def test_source_and_evidence(calc):
    settings = project_yaml("supply: grid, EF_grid: 0.5", more="eligibility: {1: {evidence: spec.pdf}}")
    outcome = calc({"project.yaml": settings})
    assert outcome.finding("source-missing").line == 6
    assert outcome.finding("evidence-missing").line == 7
