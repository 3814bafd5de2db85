"""A synthetic history of travel times, which are skewed as those on real roads are."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from drayage._generate.dice import Dice
from drayage._model.matrix import Floats
from drayage._model.observations import Observations
from drayage._model.periods import Period


def history_of(periods: Sequence[Period], correlation: float, days: int, seed: int) -> Observations:
    """Log-normal readings with each period's means and standard deviations. The legs of a day share `correlation`."""
    dice, normal = Dice(f"history {seed}"), NormalDist()

    def scores(*shape: int) -> Floats:
        return np.reshape([normal.inv_cdf(max(dice.random(), 1e-12)) for _ in range(math.prod(shape))], shape)

    means = np.array([period.minutes for period in periods])
    sds = np.array([0 * period.minutes if period.sd is None else period.sd for period in periods])
    sigmas = np.sqrt(np.log1p(np.divide(sds, means, out=np.zeros_like(means), where=means > 0) ** 2))
    shocks = correlation**0.5 * scores(days, 1, 1, 1) + (1 - correlation) ** 0.5 * scores(days, *means.shape)
    minutes = means * np.exp(sigmas * shocks - sigmas**2 / 2)
    return Observations.from_dict({"from": [period.start for period in periods], "minutes": minutes.round(1)})
