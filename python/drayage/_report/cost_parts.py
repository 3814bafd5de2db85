"""A plan's cost by its parts."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from drayage._model.plan import Route
from drayage._model.problem import Problem, costs_of

_LABELS = ("trucks", "driving", "waiting and breaks", "service and turns", "distance")


def cost_parts(problem: Problem, routes: Sequence[Route], unserved: Collection[str], cost: float) -> dict[str, str]:
    """The parts that cost anything, rounded so that they add up to `cost` as it is shown. Empty if all is driving."""
    amounts = [_amounts(problem, route) for route in routes]
    parts = {label: sum(own[index] for own in amounts) for index, label in enumerate(_LABELS)}
    left = set(unserved)
    parts["penalties"] = sum(request.penalty or 0 for request in problem.requests if request.id in left)
    parts = {label: amount for label, amount in parts.items() if amount > 0}
    if parts.keys() <= {"driving"}:
        return {}
    if "waiting and breaks" in parts and not any(stop.after_break for route in routes for stop in route.stops):
        parts = {label.removesuffix(" and breaks"): amount for label, amount in parts.items()}
    return {label: f"{cents // 100:,}.{cents % 100:02}" for label, cents in _in_cents(parts, cost).items()}


def _amounts(problem: Problem, route: Route) -> tuple[float, ...]:
    truck = problem.fleet[route.fleet]
    rates = costs_of(problem, truck)
    return (
        truck.fixed_cost,
        rates.driving * (route.driving or 0),
        rates.waiting * (route.waiting or 0),
        rates.service * (route.service or 0),
        rates.km * (route.km or 0),
    )


def _in_cents(parts: dict[str, float], total: float) -> dict[str, int]:
    """Rounds every part down, and gives the cents that are then missing to those that lost most."""
    exact = {label: 100 * Decimal(amount) for label, amount in parts.items()}
    cents = {label: int(amount) for label, amount in exact.items()}
    whole = int(f"{total:.2f}".replace(".", ""))
    for label in sorted(cents, key=lambda label: cents[label] - exact[label])[: max(0, whole - sum(cents.values()))]:
        cents[label] += 1
    # In a huge sum a float cannot tell cents apart. The largest part takes what that leaves over.
    cents[max(cents, key=cents.__getitem__)] += whole - sum(cents.values())
    return cents
