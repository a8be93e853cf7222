"""What `calc` prints: a period's figures, or the working behind one value."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from jcm_report.engine.steps.digits import tonnes
from jcm_report.history.json_text import Json
from jcm_report.parsing.text import fold, quote, suggest
from jcm_report.render.terminal.text import with_unit

# Columns, in characters.
_LABEL_WIDTH = 8
_FIGURE_WIDTH = 14
_STEP_NUMBER_WIDTH = 4


def summary_lines(results: Json) -> Iterator[str]:
    yield "{project}, period {period}: {start} to {end} ({state})".format_map(results)
    methodologies = results["methodologies"]
    for own in methodologies:
        criteria = [f"{criterion['number']} {criterion['status']}" for criterion in own["eligibility"]["criteria"]]
        yield f"{own['methodology']} version {own['version']}. Criteria: {', '.join(criteria) or 'none'}."
        yield ""
        if own["ER"] is None:
            yield "No emissions can be calculated: the methodology has no reference value for some equipment."
        else:
            yield from _emissions_table(own)
        yield ""
        if len(methodologies) > 1:
            yield f"Under {own['methodology']}: {_claim(own)}"
            yield ""
    yield f"Claimable: {_claim(results)}"


def _claim(results: Json) -> str:
    caveat = " (provisional: a criterion is unknown)" if results["provisional"] else ""
    return f"{results['claimable']:,} tCO2{caveat}"


def _emissions_table(results: Json) -> Iterator[str]:
    yield _table_row("tCO2", ["Reference", "Project", "Reductions", "Whole tonnes"])
    for year in results["years"]:
        yield _table_row(str(year["year"]), [*_emissions(year), f"{year['whole_tonnes']:,}"])
    if len(results["years"]) > 1:
        yield _table_row("Period", _emissions(results))


def _emissions(figures: Json) -> list[str]:
    return [tonnes(Decimal(figures[name])) for name in ("RE", "PE", "ER")]


def _table_row(label: str, cells: Iterable[str]) -> str:
    return label.ljust(_LABEL_WIDTH) + "".join(cell.rjust(_FIGURE_WIDTH) for cell in cells)


def explanation_lines(results: Json, symbol: str) -> Iterator[str]:
    """The working behind a symbol, a row's symbol (C1.RE) or a step's id. Raises LookupError with a suggestion."""
    steps_by_id = {step["id"]: step for step in results["steps"]}
    chosen = _steps_called(symbol, results["steps"])
    shown_within = _operands_of_the_same_row(chosen, steps_by_id)
    for step in chosen:
        if step["id"] not in shown_within:
            yield _heading(step)
            yield from _working(step, steps_by_id)
            yield ""


def _steps_called(symbol: str, steps: list[Json]) -> list[Json]:
    wanted = fold(symbol).removesuffix("_p")
    by_id = [step for step in steps if fold(step["id"]) == wanted]
    if by_id:
        return by_id
    by_symbol = [step for step in steps if wanted in _symbols_of(step)]
    if by_symbol:
        return by_symbol
    known = dict.fromkeys(step["symbol"] for step in steps)
    raise LookupError(f"This period has no value called {quote(symbol)}. {suggest(symbol, known)}")


def _symbols_of(step: Json) -> list[str]:
    return [fold(step["symbol"]), fold(f"{step['row']}.{step['symbol']}")]


def _operands_of_the_same_row(steps: list[Json], steps_by_id: dict[str, Json]) -> set[str]:
    """Their ids. Such an operand is listed under the step that uses it, and needs no heading of its own."""
    ids = set()
    for step in steps:
        if step["kind"] == "total":
            continue
        for used in step["uses"]:
            if steps_by_id[used]["row"] == step["row"]:
                ids.add(used)
    return ids


def _heading(step: Json) -> str:
    heading = f"Step {step['number']}, {step['id']}: {_listed(step, 'about', 'row', 'dates')}"
    if "section" in step:
        heading += f" (section {step['section']})"
    return heading


def _working(step: Json, steps_by_id: dict[str, Json]) -> Iterator[str]:
    if "formula" not in step:
        yield _step_line(step)
        return
    indent = " " * len(step["symbol"])
    yield f"  {step['symbol']} = {step['formula']}"
    yield f"  {indent} = {step['filled']}"
    yield f"  {indent} = {with_unit(step['value'], step['unit'])}"
    yield "  where"
    for used in step["uses"]:
        yield _step_line(steps_by_id[used])


def _step_line(step: Json) -> str:
    number = str(step["number"]).rjust(_STEP_NUMBER_WIDTH)
    scope = _listed(step, "row", "dates")
    name = f"{step['symbol']} ({scope})" if scope else step["symbol"]
    value = with_unit(step["value"], step["unit"])
    return f"{number}  {name} = {value}    {_origin(step)}"


def _origin(step: Json) -> str:
    if "file" not in step:
        return str(step.get("formula") or step["kind"])
    lines = [str(step[key]) for key in ("line", "last_line") if key in step]
    return f"{step['file']}:{'-'.join(dict.fromkeys(lines))}"


def _listed(step: Json, *keys: str) -> str:
    """What the step has under these keys, with commas between."""
    return ", ".join(step[key] for key in keys if step.get(key))
