"""Why a request is left out under uncertain travel."""

import pytest

import drayage
from support.days_under_way import VISIT, A, in_traffic, line_day, solved

LAWS = pytest.mark.parametrize("law", ["normal", "empirical"])


@LAWS
@pytest.mark.parametrize(
    ("own", "limit"), [({}, "and epsilon is 0.05"), ({"epsilon": 0.02}, "its own epsilon is 0.02")]
)
def test_the_reason_names_the_limit_that_binds(law, own, limit):
    [entry] = solved(in_traffic(line_day(A | {"latest": "07:12"} | own), law)).unserved
    assert (entry.cause, entry.reason.endswith(limit)) == ("not-placed", True)


@LAWS
def test_a_duty_that_is_too_short_for_mean_times_is_no_proof(law):
    day = in_traffic(line_day(VISIT, max_duration=178), law)
    [entry] = solved(day).unserved
    assert (entry.cause, "on duty for longer than max_duration" in entry.reason) == ("not-placed", True)
    assert drayage.check(day.replace(risk=day.risk.replace(epsilon=0.8)), [["V"]]).valid


@LAWS
@pytest.mark.parametrize(
    ("truck", "words"),
    [
        ({"max_driving": 150}, "of driving, and the limit is 150"),
        ({"breaks": {"after": 60, "minutes": 30}}, "without a break, and the limit is 60"),
        ({"end": "09:00", "max_duration": 600}, "that of ending after the shift is 0."),
    ],
)
def test_the_drivers_limit_that_binds_is_named(law, truck, words):
    [entry] = solved(in_traffic(line_day(VISIT, **truck), law)).unserved
    assert (entry.cause, words in entry.reason) == ("not-placed", True)


def test_paid_waiting_brings_advice_that_promises_nothing():
    day = line_day(VISIT | {"earliest": "12:00"}).replace(costs={"waiting": 1})
    assert any("a later departure may avoid" in note for note in solved(in_traffic(day, "normal")).notes)
