"""The rule that a truck has every skill that its requests need."""

from collections.abc import Iterable, Iterator, Sequence

from drayage._checking.violation import Violation
from drayage._model.request import Request
from drayage._model.truck import Truck


def missing_skills(request: Request, truck: Truck) -> list[str]:
    return [need for need in dict.fromkeys(request.needs) if need not in truck.skills]


def skill_violations(requests: Iterable[Request], truck: Truck) -> Iterator[Violation]:
    for request in requests:
        if request.needs and (missing := missing_skills(request, truck)):
            message = f"{request.id} needs {listed(missing)}, which the truck does not have"
            yield Violation(rule="skills", message=message, request=request.id)


def listed(skills: Sequence[str]) -> str:
    """Joins at least one name as a sentence would: "hazmat, tank and twic"."""
    return f"{', '.join(skills[:-1])} and {skills[-1]}" if len(skills) > 1 else skills[0]
