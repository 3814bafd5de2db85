"""A good plan hides a false bound, so proofs are tested with the heuristics off, against an imagined plan.

That plan costs a hair more than the optimum. The gap is then as small as it can be from the start, and reduced-cost
fixing removes as much as it ever will. If it removes too much, or a bound is too high, the optimum is never found.
"""

import pytest

import drayage
from drayage._solver.runtime.incumbent import Incumbent

HEURISTICS = ("primal heuristics", "heuristic_pricing", "listing", "cost_unit")
# A master that keeps its columns would often hold the optimum from before the fixing.
FEW_COLUMNS = {"kept_columns": 2, "kept_columns_a_group": 0}


def false_proofs(days, method):
    """Yields the names of the days on which the search proves a bound above the optimum."""
    adopt = Incumbent._adopt
    for problem, best in days:

        def with_an_imagined_plan(incumbent, *arguments, imagined=1.00001 * best):
            adopt(incumbent, *arguments)
            incumbent.cutoff = min(incumbent.cutoff, imagined)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Incumbent, "_adopt", with_an_imagined_plan)
            plan = drayage.solve(problem, method=method)
        assert plan.status in ("optimal", "infeasible"), problem.name
        if (plan.status, plan.cost) != ("optimal", pytest.approx(best, rel=1e-6)):
            yield problem.name
