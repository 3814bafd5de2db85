"""The fit of the empirical law, and the problems that it refuses."""

import pickle
import statistics

import numpy as np
import pytest

import drayage
from drayage._model.travel_law import law_of
from drayage._traffic.compiled import compile_traffic
from support.history import readings
from support.traffic import line_day


def day_of(minutes, starts=(0,), at=None, **risk):
    travel = {"observations": {"from": starts, "minutes": minutes}, "at": at}
    return line_day(travel, [(None, 100)] * (minutes.shape[-1] - 1), law="empirical", **risk)


def skewed(days=8, periods=2, sites=4):
    return np.random.default_rng(0).lognormal(3, 0.3, (days, periods, sites, sites))


def plain_fit(minutes):
    """The mean and the scale of each leg between two sites, one leg at a time. NaN is no reading."""
    seen = {leg: minutes[:, *leg][~np.isnan(minutes[:, *leg])] for leg in np.ndindex(minutes.shape[1:])}
    moments = {leg: (days.mean(), days.std(ddof=1)) for leg, days in seen.items() if leg[1] != leg[2]}

    def usual(period):
        return statistics.fmean(sd / mean for leg, (mean, sd) in moments.items() if leg[0] == period)

    return {leg: (mean, 0.75 * sd + 0.25 * usual(leg[0]) * mean) for leg, (mean, sd) in moments.items()}


@pytest.mark.parametrize("share_of_gaps", [0, 0.15])
def test_the_fit_is_that_of_leaving_each_day_out_in_turn(share_of_gaps):
    minutes = skewed()
    minutes[np.random.default_rng(1).random(minutes.shape) < share_of_gaps] = np.nan
    law = law_of(day_of(minutes, (0, 60), widen=2))
    for leg, (mean, scale) in plain_fit(minutes).items():
        deviations = np.nan_to_num(minutes[:, *leg] - mean)
        assert (law.means[leg], law.scales[leg]) == pytest.approx((mean, 2 * scale))
        assert law.directions[leg] == pytest.approx(deviations / np.linalg.norm(deviations))
    fits = [plain_fit(np.delete(minutes, day, axis=0)) for day in range(len(minutes))]
    residuals = [(minutes[day, *leg] - m) / s for day, fit in enumerate(fits) for leg, (m, s) in fit.items()]
    shares = [statistics.NormalDist().cdf(score) for score in np.linspace(-law.reach, law.reach, len(law.quantiles))]
    assert law.quantiles == pytest.approx(np.nanquantile(residuals, shares, method="nearest"))


def test_at_fits_that_period_alone():
    minutes = skewed()
    at, alone = law_of(day_of(minutes, (0, 60), at=70)), law_of(day_of(minutes[:, 1:]))
    assert at.quantiles == pytest.approx(alone.quantiles)
    assert at.scales == pytest.approx(alone.scales)


def test_the_only_bad_day_is_not_lost_because_the_others_have_no_spread():
    plan = drayage.check(day_of(readings([30, 30, 30, 30, 105], 2)), [["1"]])
    assert plan.routes[0].risk == pytest.approx(0.2, abs=0.08)


def test_times_that_never_vary_are_certain():
    [route] = drayage.solve(day_of(readings([30.1] * 5, 2), samples=100)).routes
    assert (route.risk, route.sampled_risk) == (0, 0)
    assert route.driving == pytest.approx(60.2, abs=1e-9)


def test_the_search_draws_standard_normal_days_and_gives_each_leg_the_time_of_the_law():
    law, _, days = compile_traffic(day_of(skewed(), (0, 60), epsilon=0.01))
    factors = np.transpose(days.factors())
    assert 2500 <= len(days) == len(factors) < 2600
    assert factors.mean(axis=0) == pytest.approx(0, abs=1e-9)
    assert np.cov(factors.T) == pytest.approx(np.eye(8), abs=0.15)
    for period, *arc in np.ndindex(law.means.shape):
        wanted = law.minutes(np.full(len(days), period), *arc, factors)
        # Single precision now and then picks the next entry of the table.
        assert np.isclose(days.minutes(period, *arc), wanted, rtol=1e-5).mean() > 0.998


def test_the_least_epsilon_sets_the_number_of_days():
    day = day_of(skewed(), (0, 60))
    strict = day.replace(requests=[day.requests[0].replace(epsilon=0.002), *day.requests[1:]])
    assert [len(compile_traffic(problem).days) for problem in (day, strict)] == [512, 12_544]


def thin_evening():
    return np.concatenate([readings([20, 25, 30, 35, 40], 2), readings([20, 60, np.nan, np.nan, np.nan], 2)], axis=1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: day_of(skewed(4, 1)), "risk.law: .* at least 5 days, and there are 4"),
        (lambda: day_of(readings([20, 30, 40, 50, np.nan], 2)), "there are 4"),
        (lambda: day_of(thin_evening(), (0, 600), at=700), "on more than 2 in the period of at"),
        (lambda: day_of(skewed(5, 1), truncate=True), "truncate is a step of the normal law"),
        (lambda: day_of(skewed(5, 1), widen=0), "risk.widen"),
        (lambda: day_of(skewed(5, 1), epsilon=1e-5), "risk.epsilon: 1e-05 is less than 0.0001"),
        (lambda: day_of(skewed(500, 1, 2), epsilon=1e-4), "risk.epsilon: 125,000,000 random numbers"),
        (lambda: line_day({"minutes": [[0, 1], [1, 0]]}, [(0, 9)], law="empirical"), "the travel times have none"),
        (lambda: (d := day_of(skewed(5, 1))).replace(travel=d.travel.replace(correlated=False)), "travel.correlated"),
        (lambda: drayage.Request(id="A", site="a", epsilon=1), "epsilon"),
    ],
)
def test_what_cannot_be_planned_is_refused_with_its_place(make, words):
    with pytest.raises(drayage.InputError, match=words):
        make()


def test_the_new_keys_are_stored_only_where_they_are_used():
    day = day_of(skewed(5, 1), widen=1.5)
    day = day.replace(requests=[day.requests[0].replace(epsilon=0.01)])
    assert drayage.Problem.from_dict(day.to_dict()) == day
    assert day.to_dict()["risk"] == {"samples": 0, "law": "empirical", "widen": 1.5}
    assert drayage.Risk(epsilon=0.1).to_dict() == {"epsilon": 0.1}


def test_a_pickle_from_before_these_keys_gets_their_defaults():
    old = drayage.Risk(epsilon=0.1).model_copy()
    del old.__dict__["law"], old.__dict__["widen"]
    assert pickle.loads(pickle.dumps(old)).replace(seed=1) == drayage.Risk(epsilon=0.1, seed=1)
