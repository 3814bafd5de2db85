import json
import logging
import re
import threading

import numpy as np
import pytest

import drayage
from drayage import Backtest, InputError, LimitError, backtest
from drayage._safety.backtest.tally import interval
from support.history import calm, day_with, readings
from support.network_plans import network_day
from support.traffic import random_day

CALM = day_with(readings(calm(10)))
DRIVER = {"latest_start": 30, "max_duration": 150, "breaks": {"after": 50, "minutes": 5}}


def quick(problem, widens=(), **options):
    return backtest(problem, widens, **{"folds": 2} | options)


def fitted_without(problem, days, **risk):
    history = problem.travel.observations
    others = history.replace(minutes=np.delete(history.minutes, days, axis=0))
    return problem.replace(travel=problem.travel.replace(observations=others), risk=problem.risk.replace(**risk))


def test_a_jam_surprises_only_the_fit_that_has_not_seen_it():
    result = quick(day_with(readings([*calm(8), 30, 45])))
    mean, normal, empirical = result.trials
    assert result.folds == ((0, 1, 2, 3, 4), (5, 6, 7, 8, 9))
    assert [(trial.law, trial.widen) for trial in result.trials] == [
        (None, None),
        ("normal", None),
        ("empirical", 1.25),
    ]
    # The fit that has seen the jam sends two trucks. The other sends one, which is late in the jam.
    assert [len(plan.routes) for plan in normal.plans] == [2, 1]
    assert (mean.misses, mean.route_days, mean.real, mean.stated, mean.verdict) == (1, 10, 0.1, None, None)
    assert (normal.misses, normal.route_days, normal.verdict) == (1, 15, "too-low")
    assert (mean.cost, normal.cost) == pytest.approx((3 * 31.5, (4 * 149 + 3 * 166) / 10))
    assert (mean.extra_cost, normal.extra_cost) == (None, pytest.approx(149 / 945))
    low, high = normal.extra_cost_interval
    assert 0 < low < normal.extra_cost < high < 1 / 3
    assert (empirical.misses, result.least_widen) == (1, None)


def with_own_epsilon(day):
    return day.replace(requests=[request.replace(epsilon=0.45) for request in day.requests])


def network_day_with_history():
    day = network_day()
    x, y = np.array([(site.x, site.y) for site in day.sites]).T
    minutes = np.multiply.outer(np.linspace(0.5, 1.6, 9), np.hypot(x[:, None] - x, y[:, None] - y)[None])
    return day.replace(travel={"observations": {"from": [0], "minutes": minutes}}, risk={"samples": 0, "epsilon": 0.4})


@pytest.mark.parametrize(
    "make",
    [
        lambda: random_day("observations", 9, epsilon=0.4),
        lambda: random_day("at", 2, epsilon=0.4, constraint="single"),
        lambda: with_own_epsilon(random_day("observations", 12)),
        lambda: random_day("observations", 9, epsilon=0.4).replace(fleet=[DRIVER]),
        network_day_with_history,
    ],
    ids=["joint", "single", "own", "hours", "network"],
)
def test_stated_and_real_are_what_simulate_gives_for_each_fold(make):
    day = make()
    result, history = quick(day, folds=3, seed=4), day.travel.observations
    for trial in result.trials[1:]:
        stated, real, costs = [], [], []
        for days, plan in zip(map(list, result.folds), trial.plans, strict=True):
            fit = fitted_without(day, days, law=trial.law)
            assert drayage.check(fit, plan).routes == plan.routes
            replayed = drayage.simulate(fit, plan, replay={"from": history.starts, "minutes": history.minutes[days]})
            stated += [route.miss_rate for route in drayage.simulate(fit, plan, 20_000, 4).routes]
            real += [route.miss_rate for route in replayed.routes]
            costs += [replayed.cost]
        assert (trial.stated, trial.real, trial.cost) == pytest.approx((np.mean(stated), np.mean(real), np.mean(costs)))
        assert sum(band.misses for band in trial.bands) == trial.misses
        assert sum(band.route_days for band in trial.bands) == trial.route_days == 3 * len(real)
    assert result.trials[1].misses


def test_skewed_traffic_refutes_the_normal_law_and_not_the_empirical_one():
    legs = np.resize([30] * 9 + [60], 100) + np.random.default_rng(0).normal(0, 1, 100)
    _, normal, empirical = quick(day_with(readings(legs, 2), latest=54, epsilon=0.2, widen=1)).trials
    assert (normal.verdict, empirical.verdict) == ("too-low", "undecided")
    assert normal.real == empirical.real == 0.1
    assert normal.stated < 0.02 < 0.08 < empirical.stated < 0.12


def test_traffic_that_grows_wilder_needs_a_larger_widen():
    legs = [*np.linspace(28, 32, 20), *np.linspace(20, 40, 20)]
    result = quick(day_with(readings(legs, 2), latest=36, epsilon=0.6, widen=0.5), np.array([8, 2, 2]))
    found = [(trial.widen, trial.verdict) for trial in result.trials[2:]]
    assert (found, result.least_widen) == ([(0.5, "too-low"), (2, "undecided"), (8, "too-high")], 2)


def test_a_plan_without_routes_has_not_held_and_its_cost_is_not_compared():
    result = quick(day_with(readings([10, 50] * 5, 2), latest=52, epsilon=0.01))
    mean, normal, _ = result.trials
    assert (mean.route_days, normal.route_days, normal.real, normal.verdict) == (10, 0, None, None)
    assert (normal.cost, normal.extra_cost, result.least_widen) == (0, None, None)


def test_costs_compare_if_both_plans_leave_out_the_same_and_include_penalties():
    extra = [{"id": "never", "site": "1", "latest": 1}, {"id": "dear", "site": "1", "latest": 1, "penalty": 7}]
    _, normal, _ = quick(CALM.replace(requests=[*CALM.requests, *extra])).trials
    assert (normal.cost, normal.extra_cost) == pytest.approx((97, 0))


@pytest.mark.parametrize(("misses", "exact"), [(0, (0, 0.1157)), (3, (0.0211, 0.2653)), (30, (0.8843, 1))])
@pytest.mark.parametrize("routes", [1, 8])
def test_routes_that_miss_together_have_the_exact_interval_of_one(misses, exact, routes):
    days = (np.arange(30) < misses) * float(routes)
    assert interval(days, np.full(30, routes), (0, 1), 0) == pytest.approx(exact, rel=0.08)


def test_misses_on_many_days_are_better_evidence_than_as_many_on_one():
    spread, bunched = (
        interval(np.resize(part, 32), np.full(32, 8), (0, 1), 0) for part in ([1, 0, 0, 0], np.eye(32)[0] * 8)
    )
    assert bunched[0] < 0.002 < 0.01 < spread[0]


def test_a_day_without_a_leg_is_skipped_only_by_the_route_on_it():
    minutes = readings(calm(12))
    minutes[3, :, 0, 1] = minutes[7] = np.nan
    result = quick(day_with(minutes, latest=40))
    assert result.folds == ((0, 1, 2, 3, 4, 5), (6, 8, 9, 10, 11))
    assert [(trial.route_days, trial.skipped_route_days) for trial in result.trials] == [(21, 1)] * 3
    assert result.trials[1].cost == pytest.approx(4 * (6 * 29 + 4 * 31) / 10)
    assert result.notes == ("Days left out because they have no reading: 1.",)


@pytest.mark.parametrize("read_until", [5, 6])
def test_a_leg_that_the_other_days_cannot_fit_is_no_road_in_that_fold(read_until):
    minutes = readings(calm(10))
    minutes[read_until:, :, [1, 2], [2, 1]] = np.nan
    result = quick(day_with(minutes))
    assert [len(plan.routes) for plan in result.trials[2].plans] == [2, 1]
    assert (result.trials[2].route_days, result.trials[2].skipped_route_days) == (5 + read_until, 10 - read_until)
    assert re.fullmatch(r"Fold 1 is planned without .*: '1' to '2' and 1 more\.", *result.notes)


def test_a_fold_with_nothing_to_fit_is_left_out():
    minutes = readings(calm(10))
    minutes[5:] = np.nan
    minutes[range(5, 10), 0, [0, 0, 1, 1, 2], [1, 2, 0, 2, 0]] = 30
    result = quick(day_with(minutes))
    assert (result.folds, result.trials[1].route_days, result.trials[1].cost) == (((5, 6, 7, 8, 9),), 0, None)
    assert result.notes == ("Folds finished: 1 of 2.", "Fold 1 is left out: fewer than 5 other days can be fitted.")


def test_what_only_the_normal_law_has_is_noted():
    day = CALM.replace(travel=CALM.travel.replace(correlated=False), risk=CALM.risk.replace(truncate=True))
    assert [note.endswith("only under the normal law.") for note in quick(day).notes] == [True, True]


def test_the_result_repeats_whatever_the_problems_law_and_survives_json():
    day, steps = day_with(readings([*calm(8), 30, 45])), []
    result = quick(day, progress=lambda *step: steps.append(step))
    assert steps == [(done, 6) for done in range(7)]
    assert Backtest.from_dict(json.loads(json.dumps(result.to_dict()))) == result
    assert quick(day.replace(risk=day.risk.replace(law="empirical"))).trials == result.trials


def test_the_notes_of_the_solves_are_told_once_and_not_logged(caplog):
    day = day_with(readings(np.multiply(calm(10), 60)), latest=600)
    with caplog.at_level(logging.WARNING):
        [note] = quick(day).notes
        assert ("The units look mixed" in note, caplog.messages) == (True, [])
        assert [drayage.solve(day).notes[0]] == caplog.messages


def test_a_cancel_keeps_the_finished_folds():
    cancel = threading.Event()
    result = quick(CALM, cancel=cancel, progress=lambda done, _: done == 4 and cancel.set())
    assert (result.folds, [len(trial.plans) for trial in result.trials]) == (((0, 1, 2, 3, 4),), [1, 1, 1])
    assert result.notes == ("Folds finished: 1 of 2.",)
    assert quick(CALM, cancel=cancel).folds == ()


def test_no_further_fold_is_begun_after_the_time_limit():
    assert quick(CALM, time_limit=0).notes[-1] == "The time limit ended the backtest before fold 2."


@pytest.mark.parametrize(("folds", "needed"), [(2, 10), (3, 8), (5, 7), (6, 6), (9, 9)])
def test_too_few_days_are_refused_with_the_number_needed(folds, needed):
    legs, cancel = calm(10), threading.Event()
    with pytest.raises(InputError, match=f"needs readings on at least {needed} days, and there are {needed - 1};"):
        backtest(day_with(readings(legs[: needed - 1])), folds=folds)
    cancel.set()
    assert backtest(day_with(readings(legs[:needed])), folds=folds, cancel=cancel).notes == (
        f"Folds finished: 0 of {folds}.",
    )


def test_an_epsilon_too_small_for_the_empirical_law_is_refused_before_any_solve():
    with pytest.raises(LimitError, match=r"risk\.epsilon"):
        backtest(day_with(readings(calm(10)), epsilon=1e-6), progress=lambda *_: pytest.fail("it began"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"widens": [1, 0]}, "widens[1]: must be"),
        ({"widens": 2}, "widens: must be a list"),
        ({"folds": 1}, "folds: must be at least 2"),
        ({"time_limit": -1}, "time_limit: must be at least 0"),
        ({"seed": -1}, "seed: must be at least 0"),
        ({"progress": 1}, "progress: must be a function"),
        ({"cancel": True}, "cancel: must be a threading.Event"),
        ({"problem": "day.json"}, "problem: "),
        ({"problem": random_day("sd", 1)}, "travel: a backtest needs observed times"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=re.escape(message)):
        backtest(**{"problem": CALM} | arguments)
