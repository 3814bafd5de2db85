"""What a backtest finds."""

from typing import Literal

from drayage._model.fields import Count, Items, Real, Text
from drayage._model.plan import Plan, PlanRecord
from drayage._model.risk import Risk

Law = Literal["normal", "empirical"]
Finding = Literal["too-low", "too-high", "undecided"]


class Calibration(PlanRecord):
    """How often routes missed any window, by their law and on the held-out days. The shares are from 0 to 1."""

    route_days: Count
    """How many times a route was driven on a held-out day."""
    misses: Count
    """How many of those had a miss."""
    stated: Real | None
    """The share of the route days with a miss, as `simulate` gives it under the fitted law. None for mean times, or if
    nothing was driven.
    """
    real: Real | None
    """`misses` divided by `route_days`. None if nothing was driven."""
    real_interval: tuple[Real, Real] | None
    """A 95% interval for `real`, which takes the days as independent. None if nothing was driven."""
    verdict: Finding | None
    """Whether `stated` is below that interval ("too-low"), above it ("too-high"), or in it ("undecided"). None if
    `stated` is.
    """


class Trial(Calibration):
    """One way to plan, tried in every fold."""

    law: Law | None
    """The law of travel. None marks the plans that were made for the mean times."""
    widen: Real | None
    """The factor on the spread under the empirical law, and otherwise None."""
    plans: Items[Plan]
    """The plan of each fold. Its own cost and risks are those of the fit."""
    skipped_route_days: Count
    """How many times a route was not driven on a held-out day, because that day has no reading of one of its legs."""
    bands: Items[Calibration]
    """The same routes in groups by their stated risk: below 0.1%, to 1%, to 10%, and above. Empty groups are left out.
    """
    cost: Real | None
    """The mean cost, penalties included, of the held-out days on which all routes were driven. None if there is none.
    """
    extra_cost: Real | None
    """The share by which it costs more than the plans for mean times, on the days on which both were driven. None if
    there is no such day, or if the two leave out different required requests in some fold.
    """
    extra_cost_interval: tuple[Real, Real] | None
    """A 95% interval for `extra_cost`. None if that rests on fewer than five days."""


class Backtest(PlanRecord):
    """Plans that were fitted on some observed days and driven on the others."""

    risk: Risk
    """The problem's own limit and `widen`."""
    folds: Items[Items[Count]]
    """The held-out days of each fold that was finished, as indices into the observations, which are in order of date.
    """
    trials: Items[Trial]
    """Mean times, the normal law, and then the empirical law from the least `widen` up."""
    least_widen: Real | None
    """The least `widen` tried whose real misses were at most the stated ones. None if there is no such value."""
    notes: Items[Text]
    """What was skipped or changed, and why. Their wording may change between releases."""

    def __repr__(self) -> str:
        return f"<Backtest of {len(self.trials)} ways to plan on {sum(map(len, self.folds)):,} held-out days>"

    __str__ = __repr__
