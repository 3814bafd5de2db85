"""The moment formulas against integration, sampling and the dense algorithm of the thesis."""

import itertools
import math

import numpy as np
import pytest
from scipy import integrate, stats

import drayage
from drayage._checking.moments import Arrival
from drayage._model.normal_law import normal_law_of
from support.traffic import everywhere, line_day, random_day, risks_of


def expectation(function, kinks):
    """Of a function of a standard normal variable."""
    return integrate.quad(lambda u: function(u) * stats.norm.pdf(u), -12, 12, points=kinks, epsabs=1e-11)[0]


@pytest.mark.parametrize("earliest", [0, 22, 30, 45, 70])
def test_waiting_has_the_mean_variance_and_covariance_that_integration_gives(earliest):
    travel = drayage.Travel(minutes=everywhere(30, 2), sd=[[0, 10], [4, 0]], correlation=0.5)
    arrival, kinks = Arrival(normal_law_of(travel), 0), [(earliest - 30) / 10]
    arrival.drive(-math.inf, 0, 0, 1)
    mean = expectation(lambda u: max(30 + 10 * u, earliest), kinks)
    variance = expectation(lambda u: (max(30 + 10 * u, earliest) - mean) ** 2, kinks)
    covariance = expectation(lambda u: max(30 + 10 * u, earliest) * 0.5 * 4 * u, kinks)
    assert arrival.wait(earliest) == pytest.approx(mean - 30, abs=1e-8)
    arrival.drive(earliest, 5, 1, 0)
    assert (arrival.mean, arrival.sd**2) == pytest.approx((mean + 35, variance + 2 * covariance + 16), abs=1e-7)


@pytest.mark.parametrize("earliest", [0, 25, 35])
def test_periods_and_correlation_together_give_the_moments_that_integration_gives(earliest):
    starts, means, sds = [0, 30, 42], [20, 45, 28], [2, 9, 5]
    periods = [
        {"from": start, "minutes": [[0, 30], [mean, 0]], "sd": [[0, 10], [sd, 0]]}
        for start, mean, sd in zip(starts, means, sds, strict=True)
    ]
    arrival = Arrival(normal_law_of(drayage.Travel(periods=periods, correlation=0.6)), 0)
    arrival.drive(-math.inf, 0, 0, 1)
    arrival.drive(earliest, 5, 1, 0)

    def back(u):
        """The mean and variance of the return, given the first leg."""
        departure = max(30 + 10 * u, earliest) + 5
        period = sum(departure >= start for start in starts[1:])
        return departure + means[period] + 0.6 * sds[period] * u, (1 - 0.6**2) * sds[period] ** 2

    kinks = [(time - 30) / 10 for time in (earliest, 25, 37)]
    mean = expectation(lambda u: back(u)[0], kinks)
    variance = expectation(lambda u: (back(u)[0] - mean) ** 2 + back(u)[1], kinks)
    assert (arrival.mean, arrival.sd**2) == pytest.approx((mean, variance), rel=1e-6)


def test_truncation_gives_the_moments_of_the_sampled_days_that_were_in_time():
    travel = drayage.Travel(minutes=everywhere(30, 4), sd=everywhere(10, 4), correlation=0.7)
    arrival = Arrival(normal_law_of(travel), 0)
    arrival.drive(-math.inf, 0, 0, 1)
    arrival.truncate(33)
    legs = np.random.default_rng(0).multivariate_normal([30] * 3, 70 + 30 * np.eye(3), 1_000_000)
    in_time = legs[legs[:, 0] <= 33].cumsum(axis=1)
    for site in (1, 2, 3):
        assert (arrival.mean, arrival.sd) == pytest.approx(
            (in_time[:, site - 1].mean(), in_time[:, site - 1].std()), abs=0.1
        )
        arrival.drive(-math.inf, 0, site, (site + 1) % 4)


def dense_risks(problem, requests):
    """Algorithms 3 and 5, corrected: the time and the legs to come, with their whole covariance matrix."""
    sites = [0, *(int(request.site) for request in requests), 0]
    arcs = [5 * origin + destination for origin, destination in itertools.pairwise(sites)]
    moves = np.diff(sites) != 0
    mean = np.append(0, moves * problem.travel.minutes.ravel()[arcs])
    covariance = np.pad(np.outer(moves, moves) * problem.travel.covariance[np.ix_(arcs, arcs)], (1, 0))
    for stop in [*requests, drayage.Request(id="back", site="0", earliest=0, latest=problem.fleet[0].end)]:
        add_leg = np.eye(len(mean))[1:]
        add_leg[0, 0] = 1
        mean, covariance = add_leg @ mean, add_leg @ covariance @ add_leg.T
        sd = math.sqrt(max(covariance[0, 0], 1e-20))
        score = (stop.latest + 1e-6 - mean[0]) / sd
        yield stats.norm.sf(score)
        if problem.risk.truncate and score < 8:
            shift, variance = stats.truncnorm.stats(-np.inf, score)
            link = covariance[0] / sd
            mean, covariance = mean + shift * link, covariance - (1 - variance) * np.outer(link, link)
            sd *= math.sqrt(variance)
        lead = (mean[0] - stop.earliest) / sd
        chance, density = stats.norm.cdf(lead), stats.norm.pdf(lead)
        excess = sd * (lead * chance + density)
        covariance[0] *= chance
        covariance[:, 0] *= chance
        covariance[0, 0] = sd**2 * ((lead**2 + 1) * chance + lead * density) - excess**2
        mean[0] = stop.earliest + excess + stop.service


@pytest.mark.parametrize("truncate", [False, True])
def test_the_factor_form_equals_the_dense_algorithm(truncate):
    compared = 0
    for seed in range(40):
        problem = random_day("covariance", seed, truncate=truncate)
        requests = sorted(problem.requests, key=lambda request: request.latest)
        route = drayage.check(problem, [[request.id for request in requests]]).routes[0]
        if 1e-4 < route.risk < 0.999:
            assert risks_of(route) == pytest.approx(list(dense_risks(problem, requests)), abs=1e-7)
            compared += 1
    assert compared >= 10


@pytest.mark.parametrize("truncate", [False, True])
@pytest.mark.parametrize("sd", [1e-300, 1e-9, 1, 1e12])
@pytest.mark.parametrize("window", [(0, 0), (0, 1e12), (1e12, 1e12), (30, 30), (38, 38)])
def test_far_tails_give_probabilities(window, sd, truncate):
    travel = {"minutes": everywhere(30, 3), "sd": everywhere(sd, 3), "correlation": 1}
    problem = line_day(travel, [window, window], end=100, truncate=truncate, samples=100)
    route = drayage.check(problem, [["1", "2"]]).routes[0]
    assert all(0 <= risk <= 1 for risk in risks_of(route))
    assert route.waiting >= 0
