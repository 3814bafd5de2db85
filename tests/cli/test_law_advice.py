"""The note that recommends the empirical law, and the commands' flags for it."""

import json
from pathlib import Path

import numpy as np
import pytest

import drayage

ADVICE = "the empirical law is recommended"


def observed_day(days=5, blank=0, travel=None, **risk):
    """The last `blank` days have no reading."""
    minutes = np.arange(30.0, 30 + days).reshape(-1, 1, 1, 1) * np.ones((2, 2))
    minutes[days - blank :] = np.nan
    return drayage.Problem(
        port="pier",
        sites=[{"id": "pier"}, {"id": "acme"}],
        requests=[{"id": "A", "site": "acme", "latest": 90}],
        fleet=[{}],
        travel={"observations": {"from": [0], "minutes": minutes}, **(travel or {})},
        risk={"samples": 0, **risk},
    )


def advice_in(plan):
    return [note for note in plan.notes if ADVICE in note]


def test_a_plan_has_the_advice_once_even_if_it_was_made_from_another():
    day = observed_day()
    plan = drayage.solve(day)
    [advice] = advice_in(plan)
    assert "about four times as often" in advice
    assert advice.endswith('give --law empirical, or Risk(law="empirical").')
    assert advice_in(drayage.solve(day, initial=plan, now=10)) == [advice]


@pytest.mark.parametrize("changes", [{"days": 4}, {"blank": 1}, {"law": "empirical"}])
def test_there_is_none_if_the_law_is_in_use_or_would_be_refused(changes):
    assert not advice_in(drayage.solve(observed_day(**changes)))


def test_it_names_what_the_other_law_would_refuse():
    [advice] = advice_in(drayage.solve(observed_day(travel={"correlated": False}, truncate=True)))
    assert advice.endswith("and leave out truncate and correlated = false.")


@pytest.mark.parametrize("command", ["solve day.json", "frontier day.json --samples 100 --epsilon 0.2 --epsilon 0.1"])
def test_a_command_gives_it_once_and_takes_the_flags(cli, command):
    Path("day.json").write_text(json.dumps(observed_day().to_dict()))
    assert " ".join(" ".join(cli(command)[1:]).split()).count(ADVICE) == 1
    shown = " ".join(" ".join(cli(f"{command} --law empirical --widen 2")[1:]).split())
    assert (ADVICE in shown, "under the empirical law (widen 2)" in shown) == (False, True)


def test_a_simulation_names_the_law_that_drew_its_days(cli):
    Path("day.json").write_text(json.dumps(observed_day().to_dict()))
    cli("solve day.json -o plan.json")
    assert "drawn under the normal law" in cli("simulate day.json plan.json --samples 100").out
    assert "drawn under the empirical law" in cli("simulate day.json plan.json --samples 100 --law empirical").out
