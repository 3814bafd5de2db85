"""Synthetic observations, fitted to what section 3.3.1 says of the Duisburg data."""

import random
from statistics import NormalDist

import numpy as np

from drayage._model.matrix import Floats
from drayage._model.observations import Observations

SITES = 20
_DAYS = 25
_SHORTEST, _MEAN, _LONGEST = 5, 60, 167
_CORRELATION = 0.6

# The thesis states neither of these: a leg's standard deviation over its mean, and each hour's times over 15:00's.
_SPREAD = 0.1
_HOURS = {8: 1.15, 9: 1.05, 10: 0.9, 11: 0.85, 12: 0.85, 13: 0.88, 14: 0.92, 15: 1.0, 16: 1.1, 17: 1.15}


def synthetic_observations(seed: int) -> Observations:
    """The first site is the port. As in section 3.3.2, the hours differ in their means and not in their variances."""
    generator = random.Random(f"traffic {seed}")

    def uniform(*shape: int) -> Floats:
        # Python promises a lasting sequence only for random() itself.
        return np.array([generator.random() for _ in range(int(np.prod(shape)))]).reshape(shape)

    def normal(*shape: int) -> Floats:
        draws = np.vectorize(NormalDist().inv_cdf)(uniform(*shape).clip(1e-12))
        return np.asarray((draws - draws.mean()) / draws.std())

    x, y = np.hstack([np.full((2, 1), 0.5), uniform(2, SITES - 1)])
    shocks = _CORRELATION**0.5 * normal(_DAYS, 1, 1) + (1 - _CORRELATION) ** 0.5 * normal(_DAYS, SITES, SITES)
    at_three = np.hypot(x[:, None] - x, y[:, None] - y) * (1 + _SPREAD * shocks)
    is_arc = ~np.eye(SITES, dtype=bool)
    at_three[:, is_arc] = _fitted(at_three[:, is_arc])
    exposure = 0.5 + uniform(SITES, SITES)
    delays = np.array([(ratio - 1) * exposure * at_three.mean(axis=0) for ratio in _HOURS.values()])
    minutes = (at_three[:, None] + delays).clip(0).round(2)
    return Observations.from_dict({"from": [60 * hour for hour in _HOURS], "minutes": minutes})


def _fitted(lengths: Floats) -> Floats:
    """Stretches them to the published range, bent by the power that gives the published mean."""
    shares, low, high = (lengths - lengths.min()) / np.ptp(lengths), 0.1, 10.0
    for _ in range(40):
        power = (low + high) / 2
        minutes: Floats = _SHORTEST + (_LONGEST - _SHORTEST) * shares**power
        low, high = (power, high) if minutes.mean() > _MEAN else (low, power)
    return minutes
