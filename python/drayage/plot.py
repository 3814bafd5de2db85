"""Draws plans with matplotlib, which the `plot` extra installs. Each function returns the axes that it drew on."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from drayage._extras import require_extra
from drayage._model.plan import Plan
from drayage._model.problem import Problem
from drayage._report.report import report_of
from drayage._safety.backtest.results import Backtest
from drayage._safety.results import FrontierPoint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["backtest", "frontier", "routes", "timeline"]


def routes(problem: Problem, plan: Plan, *, ax: "Axes | None" = None) -> "Axes":
    """Draws the map of the routes on `ax`, or on new axes. Sites without coordinates are placed by travel times."""
    report = report_of(problem, plan)
    ax = ax or _new_axes(7.5, 6)
    from drayage._report.figures import draw_routes

    draw_routes(report, ax)
    return ax


def timeline(problem: Problem, plan: Plan, *, ax: "Axes | None" = None) -> "Axes":
    """Draws when each truck drives, waits, rests and serves, with windows, hours and risks, on `ax` or on new axes."""
    report = report_of(problem, plan)
    pitch = 0.45 if report.has_hours else 0.3
    ax = ax or _new_axes(10, min(1.8 + pitch * len(report.sheets), 32))
    from drayage._report.figures import draw_timeline

    draw_timeline(report, ax)
    return ax


def frontier(points: Iterable[FrontierPoint], *, ax: "Axes | None" = None) -> "Axes":
    """Draws cost against risk for the points that `drayage.frontier` returned, on `ax` or on new axes."""
    ax = ax or _new_axes(7, 4.5)
    from drayage._report.figures import draw_frontier

    draw_frontier(points, ax)
    return ax


def backtest(result: Backtest, *, ax: "Axes | None" = None) -> "Axes":
    """Draws real against stated risk under each law for what `drayage.backtest` returned, on `ax` or on new axes."""
    ax = ax or _new_axes(8, 5)
    from drayage._report.calibration import draw_calibration

    draw_calibration(result, ax)
    return ax


def _new_axes(width: float, height: float) -> "Axes":
    require_extra("matplotlib", "plot", "drayage.plot")
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(width, height), layout="constrained")[1]
