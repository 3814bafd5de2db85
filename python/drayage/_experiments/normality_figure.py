"""Figures B.1 and B.2. Importing this needs matplotlib and SciPy."""

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from drayage._model.matrix import Floats
from drayage._report.palette import ALARM, INK
from drayage._report.words import visible


def draw_arc(arc: tuple[str, str], minutes: Floats, statistic: float, p_value: float) -> Figure:
    figure = Figure(figsize=(9, 4), layout="constrained")
    density, quantiles = figure.subplots(1, 2)
    normal = stats.norm(minutes.mean(), minutes.std(ddof=1))

    grid = np.linspace(minutes.min() - 2 * normal.std(), minutes.max() + 2 * normal.std(), 200)
    density.plot(grid, stats.gaussian_kde(minutes)(grid), color=INK, label="observed")
    density.plot(grid, normal.pdf(grid), color=ALARM, linestyle="--", label="normal")
    density.set(xlabel="minutes", ylabel="density")
    density.legend()

    expected = normal.ppf((np.arange(len(minutes)) + 0.5) / len(minutes))
    quantiles.plot(expected, expected, color=ALARM, linestyle="--")
    quantiles.scatter(expected, np.sort(minutes), s=14, color=INK)
    quantiles.set(xlabel="normal quantiles (minutes)", ylabel="observed quantiles (minutes)")

    name = " to ".join(map(visible, arc))
    figure.suptitle(f"{name}, {len(minutes)} days: W = {statistic:.3f}, p = {p_value:.2g}", parse_math=False)
    return figure
