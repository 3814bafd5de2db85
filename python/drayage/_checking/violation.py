"""A broken rule."""

from drayage._model.fields import Count, Text
from drayage._model.plan import PlanRecord


class Violation(PlanRecord):
    """A rule that a plan breaks."""

    rule: Text
    """The rule's short name, for programs, such as `window` or `skills`. Later releases may add names."""
    message: Text
    """What is wrong and by how much, in words for a person."""
    route: Count | None = None
    """The index of the route in the plan that was checked, from 0. None means the plan as a whole."""
    request: Text | None = None
    """The id of the request concerned, or None if the rule is not about a single one."""

    def __str__(self) -> str:
        return self.message if self.route is None else f"route {self.route + 1}: {self.message}"
