import json
import pickle
import re

import numpy as np
import pytest

from drayage import InputError, LimitError, Problem, Risk, Travel
from drayage._model.normal_law import normal_law_of
from support.traffic import FORMS, everywhere, line_day, random_day

M, ZERO = [[0, 5], [7, 0]], [[0, 0], [0, 0]]


def covariance(out, between, back, other=None):
    return [[0, 0, 0, 0], [0, out, between, 0], [0, between if other is None else other, back, 0], [0, 0, 0, 0]]


def dense(law):
    flat = law.loadings.reshape(law.means.size, -1)
    return flat @ flat.T + np.diag(law.variances.ravel())


@pytest.mark.parametrize("form", FORMS)
def test_every_form_survives_json_and_pickle(form):
    problem = random_day(form, 0, epsilon=0.2)
    assert problem.travel.is_uncertain
    assert Problem.from_dict(json.loads(json.dumps(problem.to_dict(), allow_nan=False))) == problem
    assert pickle.loads(pickle.dumps(problem)) == problem
    assert problem.replace(travel=problem.travel.replace()) == problem


def test_one_correlation_is_one_factor():
    law = normal_law_of(Travel(minutes=M, sd=[[9, 2], [3, 9]], correlation=0.5))
    assert law.loadings.shape == (1, 2, 2, 1)
    assert dense(law) == pytest.approx(np.array(covariance(4, 3, 9)))


def test_a_singular_covariance_has_as_many_factors_as_its_rank():
    law = normal_law_of(Travel(minutes=M, covariance=covariance(4, -6, 9)))
    assert law.loadings.shape[-1] == 1
    assert dense(law) == pytest.approx(np.array(covariance(4, -6, 9)))


def test_a_singular_covariance_that_was_rounded_is_accepted():
    loadings = np.random.default_rng(0).normal(size=(64, 5))
    assert Travel(minutes=everywhere(30, 8), covariance=(loadings @ loadings.T).round(2)).is_uncertain


def test_observations_give_the_sample_covariance_across_periods():
    days = np.random.default_rng(0).uniform(5, 9, (6, 3, 2, 2)) * (1 - np.eye(2))
    law = normal_law_of(Travel(observations={"from": [0, 60, 120], "minutes": days}))
    assert law.means == pytest.approx(days.mean(axis=0))
    assert dense(law) == pytest.approx(np.cov(days.reshape(6, -1).T))


def test_correlated_false_moves_all_variance_into_the_rest():
    law = normal_law_of(Travel(minutes=M, covariance=covariance(4, 5, 9), correlated=False))
    assert law.loadings.size == 0
    assert dense(law) == pytest.approx(np.array(covariance(4, 0, 9)))


@pytest.mark.parametrize(("at", "mean"), [("00:00", 5), ("07:59", 5), ("08:00", 9), ("30:00", 9)])
def test_at_takes_the_period_that_holds_at_that_time(at, mean):
    day = [everywhere(5, 2), everywhere(9, 2)]
    law = normal_law_of(Travel(observations={"from": ["07:00", "08:00"], "minutes": [day, day]}, at=at))
    assert law.means.tolist() == [[[0, mean], [mean, 0]]]


def test_a_missing_road_needs_no_sd():
    law = normal_law_of(Travel(minutes=[[0, 5], [None, 0]], sd=[[None, 2], [None, None]]))
    assert law.variances.tolist() == [[[0, 4], [0, 0]]]


@pytest.mark.parametrize(
    ("travel", "message"),
    [
        ({"sd": M}, "travel.sd: needs minutes"),
        ({"minutes": M, "correlation": 0.5}, "travel.correlation: needs sd or periods"),
        ({"minutes": M, "at": "08:00"}, "travel.at: needs observations"),
        ({"minutes": M, "correlated": False}, "travel.correlated: needs sd or"),
        ({"minutes": M, "sd": M, "correlation": 1.1}, "travel.correlation: must be at most 1"),
        ({"minutes": M, "sd": [[0, -1], [1, 0]]}, "travel.sd[0][1]: must be a number from 0"),
        ({"minutes": M, "sd": [[0, None], [1, 0]]}, "travel.sd[0][1]: is null, but minutes has a road"),
        ({"minutes": M, "sd": [[1]]}, "travel.sd: has 1 rows, but minutes has 2"),
        ({"minutes": M, "sd": M, "covariance": covariance(1, 0, 1)}, "sd and covariance cannot be combined"),
        ({"minutes": M, "covariance": M}, "travel.covariance: has 2 rows, but needs one for each of the 2 x 2 arcs"),
        ({"minutes": M, "covariance": covariance(4, 1, 9, 2)}, "covariance[1][2]: is 1, but [2][1] is 2"),
        ({"minutes": M, "covariance": covariance(4, 7, 9)}, "is not positive semi-definite: it has the eigenvalue"),
        ({"minutes": M, "covariance": covariance(-4, 0, 9)}, "covariance[1][1]: is the variance -4"),
        ({"minutes": M, "covariance": covariance(4, None, 9)}, "covariance[1][2]: is null"),
        ({"periods": []}, "travel.periods: needs at least one period"),
        ({"periods": [{"minutes": M}]}, "travel.periods[0].from: is required"),
        ({"periods": [{"from": 0, "minutes": M, "sdd": M}]}, "did you mean 'sd'"),
        ({"periods": [{"from": 9, "minutes": M}] * 2}, "travel.periods[1].from: 00:09 must be later"),
        ({"periods": [{"from": 0, "minutes": [[0]]}]}, "travel.periods[0].minutes: has 1 rows, but there are 2 sites"),
        ({"periods": [{"from": 0, "minutes": M}, {"from": 9, "minutes": [[0]]}]}, "periods[1].minutes: has 1 rows"),
        ({"periods": [{"from": 0, "minutes": M}], "minutes": M}, "minutes and periods cannot be combined"),
        ({"observations": 5}, "travel.observations: must be the path of a file"),
        ({"observations": {"from": [0], "minutes": []}}, "observations.minutes: must be a list of days"),
        ({"observations": {"from": [0], "minutes": [M, M]}}, "observations.minutes[0][0]"),
        ({"observations": {"from": [0], "minutes": [[M]]}}, "has no period with readings on two days"),
        ({"observations": {"from": [0, 9], "minutes": [[M], [M]]}}, "from lists 2 periods, but each day has 1"),
        ({"observations": {"from": [0], "minutes": [[M], [M, M]]}}, "minutes[1]: has 2 periods"),
        ({"observations": {"from": [0], "minutes": [[M], [[[0, "x"], [1, 0]]]]}}, "minutes[1][0][0][1]: must be a"),
        ({"observations": {"from": [0], "minutes": [[[[0]]]] * 2}}, "minutes[0][0]: has 1 rows, but there are 2"),
    ],
)
def test_bad_travel_is_refused_with_place_and_cause(travel, message):
    with pytest.raises(InputError, match=re.escape(message)):
        line_day(travel, [(0, 99)])


@pytest.mark.parametrize(
    ("risk", "message"),
    [
        ({"epsilon": 0}, "epsilon: must be more than 0"),
        ({"epsilon": 1}, "epsilon: must be less than 1"),
        ({"constraint": "both"}, "constraint: must be 'joint' or 'single'"),
        ({"constraint": "single", "truncate": True}, 'truncate needs the constraint "joint"'),
        ({"samples": -1}, "samples: must be at least 0"),
        ({"seed": 2**64}, "seed: must be less than"),
    ],
)
def test_a_bad_risk_is_refused(risk, message):
    with pytest.raises(InputError, match=re.escape(message)):
        Risk(**risk)


@pytest.mark.parametrize(
    "build",
    [
        lambda: Risk(samples=10**400),
        lambda: Travel(periods=[{"from": start, "minutes": ZERO} for start in range(289)]),
        lambda: Travel(observations={"from": [0], "minutes": np.broadcast_to(0.0, (2001, 1, 2, 2))}),
        lambda: Travel(observations={"from": [0], "minutes": np.broadcast_to(0.0, (100, 1, 1000, 1000))}),
        lambda: Travel(minutes=everywhere(1, 61), covariance=np.broadcast_to(0.0, (61**2, 61**2))),
    ],
)
def test_sizes_past_the_limits_are_refused_at_once(build):
    with pytest.raises(LimitError):
        build()
