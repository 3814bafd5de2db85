import numpy as np
import pytest
from scipy.stats import shapiro

from drayage._experiments.synthetic_traffic import synthetic_observations
from drayage.thesis import normality
from support.bad_input import only_fault
from support.thesis_days import plain_day


@pytest.fixture
def day():
    """Normal in the morning and skewed at 15:00, but for an arc that never varies and one with two readings."""
    random = np.random.default_rng(0)
    minutes = np.stack([random.normal(50, 5, (60, 6, 6)), random.lognormal(2, 1, (60, 6, 6))], axis=1)
    minutes[:, :, 1, 2], minutes[2:, :, 2, 1], minutes[0, :, 0, 1] = 7, np.nan, np.nan
    minutes[..., np.eye(6, dtype=bool)] = 0
    return plain_day(0, 5).replace(travel={"observations": {"from": ["08:00", "15:00"], "minutes": minutes}})


def test_skewed_arcs_fail_and_normal_ones_pass(day):
    assert normality(day).share_failing == 1
    assert normality(day, at="08:30").share_failing < 0.15


def test_each_arc_is_tested_on_the_readings_that_it_has(day):
    study, expected = normality(day), shapiro(day.travel.observations.minutes[1:, 1, 0, 1])
    assert (study.statistics["port", "C1"], study.p_values["port", "C1"]) == tuple(expected)
    assert len(study.p_values) == 28


def test_the_figure_has_a_density_and_the_sorted_readings(day):
    study = normality(day)
    density, quantiles = study.plot("C3", "port").axes
    assert len(density.lines) == 2
    assert list(quantiles.collections[0].get_offsets()[:, 1]) == sorted(study.minutes["C3", "port"])
    assert "did you mean 'port'" in only_fault(study.plot, "C3", "prt")


def test_it_needs_observations():
    assert only_fault(normality, plain_day(0, 2)) == "travel: has no observations to test"


@pytest.mark.parametrize("seed", range(3))
def test_the_synthetic_traffic_fits_the_description(seed):
    observations = synthetic_observations(seed)
    legs = observations.minutes[:, observations.starts.index(900)][:, ~np.eye(20, dtype=bool)]
    assert (legs.shape, legs.min(), legs.max()) == ((25, 380), 5, 167)
    assert legs.mean() == pytest.approx(60, abs=0.01)
    assert np.corrcoef(legs.T).mean() == pytest.approx(0.6, abs=0.03)
