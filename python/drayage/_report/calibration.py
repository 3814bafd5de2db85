"""The calibration plot of a backtest. Importing this needs matplotlib."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from drayage._model.matrix import Floats
from drayage._report.backtest import name_of, of_each_law
from drayage._report.palette import INK, truck_colour
from drayage._report.words import counted
from drayage._safety.backtest.results import Backtest, Calibration

_TICKS = (0, 0.002, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1)
_LEAST_REACH = 0.01


def draw_calibration(result: Backtest, ax: Axes) -> None:
    trials = [trial for trial in of_each_law(result) if trial.route_days]
    for trial in trials:
        colour, marker = (truck_colour(2), "s") if trial.law == "normal" else (truck_colour(1), "o")
        _draw([trial], ax, name_of(trial), color=colour, marker=marker, markersize=8, linewidth=2, zorder=4)
        if len(trial.bands) > 1:
            label = f"{trial.law}, routes of like risk"
            _draw(trial.bands, ax, label, color=colour, marker=marker, markersize=5, mfc="white", linewidth=0.7)
    points = [point for trial in trials for point in (trial, *trial.bands)]
    across = min(1.0, 1.5 * max([_LEAST_REACH, *(point.stated or 0 for point in points)]))
    up = min(1.0, 1.1 * max([across, *(point.real_interval[1] for point in points if point.real_interval)]))
    diagonal = np.linspace(0, across, 50)
    ax.plot(diagonal, diagonal, color=INK, linewidth=0.8, linestyle="--", label="real = stated")
    # A square-root scale spreads the small shares out, and unlike a logarithmic one has room for "no miss".
    for set_scale, axis, reach in ((ax.set_xscale, ax.xaxis, across), (ax.set_yscale, ax.yaxis, up)):
        set_scale("function", functions=(_root, _square))
        ticks = [tick for tick in _TICKS if tick <= reach]
        axis.set_ticks(ticks, [f"{100 * tick:g}%" for tick in ticks])
    ax.set(xlim=(-across / 1000, across), ylim=(-up / 1000, up))
    ax.set(xlabel="stated share of routes with a miss", ylabel="real share, with its 95% interval")
    ax.set_title(f"Stated and real risk on {counted(sum(map(len, result.folds)), 'held-out day')}", loc="left")
    ax.grid(alpha=0.3)
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)


def calibration_picture(result: Backtest, ending: str) -> bytes:
    """Draws without pyplot, which would look for a display."""
    figure, picture = Figure(figsize=(8, 5), layout="constrained"), io.BytesIO()
    draw_calibration(result, figure.subplots())
    figure.savefig(picture, format=ending.removeprefix("."), dpi=120)
    return picture.getvalue()


def _draw(points: Sequence[Calibration], ax: Axes, label: str, **look: Any) -> None:
    stated, real, low, high = np.array([(each.stated, each.real, *(each.real_interval or ())) for each in points]).T
    ax.errorbar(stated, real, (real - low, high - real), linestyle="none", label=label, **look)


def _root(shares: ArrayLike) -> Floats:
    return np.asarray(np.sign(shares) * np.sqrt(np.abs(shares)))


def _square(roots: ArrayLike) -> Floats:
    return np.asarray(np.sign(roots) * np.square(roots))
