"""Heuristic pricing: tries ever more thorough levels, and skips those that cost nearly as much as exact pricing."""

from typing import Literal, NamedTuple

from drayage import _core
from drayage._solver.bcp.master import Master, Solution
from drayage._solver.bcp.schedule import EXACT
from drayage._solver.parameters import PricingLevel
from drayage._solver.runtime.search import Search

_Level = PricingLevel | Literal["tabu"]


class HeuristicRound(NamedTuple):
    added: int
    """The number of new columns."""
    is_enough: bool
    """Whether the master should be solved again before any exact pass."""
    is_exhausted: bool
    """Whether every level was tried and found nothing."""


def price_heuristically(search: Search, master: Master, arcs: _core.Arcs, solution: Solution) -> HeuristicRound:
    """Adds columns to the master. While a level finds only a few, the dearer levels get their turn as well."""
    parameters, schedule, pricer = search.parameters, master.schedule, search.pricer
    levels, duals, added = _levels(search, master, solution), master.columns.duals(solution.duals, master.scale), 0

    def is_worthwhile(level: _Level) -> bool:
        work = max(schedule.last_work(level), parameters.least_level_work)
        return parameters.level_advantage * work <= schedule.exact_work

    def is_enough_without(level: object) -> bool:
        return 2 * added >= master.batch or (added > 0 and not schedule.is_due(level))

    chosen = list(filter(is_worthwhile, levels))
    for level in chosen:
        if is_enough_without(level):
            return HeuristicRound(added, is_enough=True, is_exhausted=False)
        with schedule.measuring(level):
            if isinstance(level, PricingLevel):
                routes, _ = pricer.price(arcs, duals, master.batch, level, search.work_left)
            else:
                routes = pricer.price_by_tabu(
                    arcs, duals, master.batch, master.support(solution), parameters.tabu_steps
                )
        added += master.add_routes(routes)
    return HeuristicRound(added, is_enough_without(EXACT), is_exhausted=not added and chosen == levels)


def _levels(search: Search, master: Master, solution: Solution) -> list[_Level]:
    """The levels that suit this solution, the cheapest first."""
    parameters = search.parameters
    if not parameters.heuristic_pricing:
        return []
    # A move of tabu search is one stop, which would leave a box of a network day without its other end.
    can_move = parameters.tabu_steps and not search.compiled.exchanges
    tabu: list[_Level] = ["tabu"] if can_move and not master.has_short_routes(solution) else []
    return [parameters.quick_level, *tabu, parameters.thorough_level, *parameters.last_levels]
