from pathlib import Path

import pytest

import drayage
from support.examples import EXAMPLES

HERE = Path(__file__).parent


@pytest.mark.parametrize(
    ("name", "earliest", "latest", "service"),
    [
        ("military_colon.xlsx", 480, 600, 60),
        ("date1904_past_midnight.xlsx", 1500, 1590, 30),
        ("builtin_format_32.xlsx", 480, 600, 60),
        ("strict.xlsx", 480, 600, 30),
    ],
)
def test_times_are_those_that_the_cells_stand_for(cli, name, earliest, latest, service):
    [request] = drayage.read(HERE / name).requests
    assert (request.earliest, request.latest, request.service) == (earliest, latest, service)
    assert cli(f"solve {name}").status == 0


def test_a_hidden_order_is_planned_with_a_note(cli):
    outcome = cli("solve hidden_row.xlsx -o plan.json")
    plan = drayage.read_plan("plan.json")
    assert "OLD" in {stop.request for route in plan.routes for stop in route.stops}
    for notes in (outcome.err, " ".join(plan.notes)):
        assert "hidden_row.xlsx, sheet 'Sheet': row 4 is hidden" in " ".join(notes.split())


def test_formulas_that_were_never_calculated_are_refused(cli):
    outcome = cli("solve xlsxwriter_formula.xlsx")
    assert outcome.status == 2
    for column in ("earliest", "service"):
        assert f"row 3, column {column}: has a formula without a result" in " ".join(outcome.err.split())


def test_an_escaped_line_end_is_a_line_end():
    first, second = drayage.read(HERE / "escaped_cr.xlsx").requests
    assert first.details["address"] == "1 Main St\nOntario"
    assert (second.id, second.type) == ("Bx005F_1", first.type)


def test_open_document_gives_the_same_day_as_csv():
    assert drayage.read(HERE / "orders.ods") == drayage.read(EXAMPLES / "orders.csv")
