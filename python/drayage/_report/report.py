"""A plan set beside its problem, ready to be shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from drayage._checking.check import require_problem
from drayage._checking.violation import Violation
from drayage._errors import Fault, InputError
from drayage._model.plan import Plan, Unserved
from drayage._model.problem import Problem
from drayage._report.baseline import Baseline, baseline_of
from drayage._report.hours import has_hours
from drayage._report.positions import Positions, positions_of
from drayage._report.sheet import Sheet, sheets_of
from drayage._under_way.check import check

# A plan that breaks one of these rules was made for another problem.
_FOREIGN = ("unknown", "fleet", "type", "kind_of_day")


@dataclass(frozen=True)
class Report:
    """Everything that the outputs show.

    `violations` omits the unserved requests that a partial plan admits to. With any other, the status is "invalid".
    """

    problem: Problem
    plan: Plan
    cost: float
    sheets: Sequence[Sheet]
    unserved: Sequence[Unserved]
    violations: Sequence[Violation]

    @property
    def is_network(self) -> bool:
        """A port day that was planned again during the day is shown with its exchanges."""
        return self.problem.port is None or self.plan.now is not None

    @cached_property
    def has_hours(self) -> bool:
        return any(has_hours(sheet.truck) for sheet in self.sheets)

    @cached_property
    def has_drivers_rules(self) -> bool:
        """Whether the day has a rule for drivers or boxes. The tables of other days have no drivers or cost parts."""
        problem = self.problem
        return bool(
            problem.costs.service
            or any(has_hours(truck) or truck.costs or truck.under_way for truck in problem.fleet)
            or any(r.windows or r.equipment or not r.street_turn or r.size not in (20, 40) for r in problem.requests)
        )

    @cached_property
    def positions(self) -> Positions:
        return positions_of(self.problem, (call.site for sheet in self.sheets for call in sheet.calls))

    @cached_property
    def baseline(self) -> Baseline | None:
        return None if self.violations or self.plan.now is not None else baseline_of(self.problem, self.sheets)


def report_of(problem: Problem, plan: Plan) -> Report:
    """Works the plan out afresh, so that one that was edited, or is out of date, shows its true times and faults."""
    require_problem(problem)
    require_plan(plan)
    verdict = check(problem, plan)
    if foreign := [violation for violation in verdict.violations if violation.rule in _FOREIGN]:
        raise InputError(Fault("plan", f"is not for this problem: {violation}") for violation in foreign)
    routes = [
        new.model_copy(update={"locked": old.locked}) for old, new in zip(plan.routes, verdict.routes, strict=True)
    ]
    reasons = {entry.request: entry for entry in plan.unserved}
    unserved = [reasons.get(name) or Unserved(request=name, reason="not in the plan") for name in verdict.unserved]
    is_partial = plan.status in ("infeasible", "unknown")
    violations = [violation for violation in verdict.violations if not (is_partial and violation.rule == "unserved")]
    return Report(problem, plan, verdict.cost, sheets_of(routes, problem, plan.now), unserved, violations)


def require_plan(plan: object) -> None:
    if not isinstance(plan, Plan):
        raise InputError([Fault("plan", f"must be a Plan, not {type(plan).__name__}; see Plan.from_dict")])
