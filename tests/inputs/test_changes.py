import pytest

from support import COMPRESSORS, ER, Outcome, changed, compressors, project_yaml, write

FIRST_CHANGE = 8  # its line in project.yaml


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("id: F2, set: {EF_grid: 0.4}", ["F2", "F1"]),
        ("id: F1, table: factory, set: {EF_grid: 0.4}", ["factory", "factories"]),
        ("set: {EF_grid: 0.4}", ["id"]),
        ("id: F1, set: 0.4", ["`set` must"]),
        ("id: F1, set: {EF_gird: 0.4}", ["EF_gird", "EF_grid"]),
        ("id: F1, set: {EF_grid: 400}", ["outside 0.05 to 2"]),
        ("id: F1, set: {EF_grid: 4 kW}", ["EF_grid of F1"]),
        ("id: F1, set: {supply: boht}", ["both"]),
        ("id: C1, set: {until: 2024-05-01}", ["row of C1"]),
    ],
)
def test_a_slip_is_one_error_at_its_line(calc, change, words):
    outcome = calc(changed(f"2024-04-01, {change}"))
    assert outcome.refused("project.yaml", FIRST_CHANGE, *words)
    assert len(outcome.errors) == 1


def test_one_value_cannot_change_twice_on_one_day(calc):
    outcome = calc(changed("2024-04-01, id: F1, set: {EF_grid: 0.4}", "2024-04-01, id: f1, set: {EF_grid: 0.3}"))
    assert outcome.refused("project.yaml", FIRST_CHANGE + 1, f"line {FIRST_CHANGE}")


def test_a_row_that_has_gone_cannot_change(calc):
    table = compressors("160,2,5,0.7,293,no,yes,yes,2,2024-12-31", "75,2,5,0.7,293,no,yes,yes,2,", more=",until")
    files = changed("2025-01-01, id: C1, set: {SP_PJ: 5.2}") | {"compressors.csv": table}
    assert calc(files).refused("project.yaml", FIRST_CHANGE, "until 2024-12-31")


def test_an_id_in_two_tables_needs_its_table(calc):
    def with_c1_as_f1(change):
        return calc({name: text.replace("C1", "F1") for name, text in (COMPRESSORS | changed(change)).items()})

    assert with_c1_as_f1("2024-01-01, id: F1, set: {EF_grid: 1}").refused("project.yaml", FIRST_CHANGE, "table:")
    assert with_c1_as_f1("2024-01-01, id: F1, table: factories, set: {EF_grid: 1}")["ER"] == 2 * ER


def test_a_change_without_set_alters_no_step(calc):
    assert calc(changed("2024-04-01", "2024-05-01, id: C1")).results["steps"] == calc().results["steps"]


def test_an_own_methodology_keeps_its_table_called_changes(project, content):
    table = "changes: {title: Filter changes, row: change, inputs: {count: {about: Filters, unit: '-'}}}"
    examples = "{at-the-specific-conditions: {tables: {changes: [{id: A}]}}, warm-air-on-captive-power: null}"
    own = f"code: OWN\nversion: 1\ninclude: [TH_AM002-02.0]\ntables:\n  {table}\nexamples: {examples}\n"
    write(content, {"methodologies/own.yaml": own})
    write(project, {"project.yaml": project_yaml(methodology="OWN", version="1", more="changes: [{id: A, count: 3}]")})
    assert Outcome(project / "periods/p1")["changes.A.count"] == 3
