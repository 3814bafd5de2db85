"""Says which law and which limits a plan's risks are under."""

import math

from drayage._model.problem import Problem
from drayage._model.risk import Risk
from drayage._report.words import counted, percent

_MOST_DIGITS = 6


def risk_of(problem: Problem | None) -> Risk | None:
    """None if the travel times are fixed, or not known."""
    return problem.risk if problem and problem.travel.is_uncertain else None


def limit_words(epsilon: float) -> str:
    return f"{100 * epsilon:.12g}%"


def beside_limit(risk: float | None, epsilon: float | None) -> str:
    """A risk, with the digits that it takes to compare it with a small limit."""
    digits = 1 if epsilon is None else math.ceil(-math.log10(epsilon) - 1e-9) - 1
    return percent(risk, min(max(digits, 1), _MOST_DIGITS))


def scope_words(risk: Risk) -> str:
    return "each route" if risk.constraint == "joint" else "each window"


def law_words(risk: Risk) -> str:
    return f"the empirical law (widen {risk.widen:g})" if risk.law == "empirical" else "the normal law"


def terms_words(risk: Risk) -> str:
    """What follows the limit."""
    return f"for {scope_words(risk)}, under {law_words(risk)}"


def own_limits_words(problem: Problem) -> str:
    """The end of a sentence on the limit. It is empty unless some request has its own."""
    count = sum(request.epsilon is not None for request in problem.requests)
    return f"; {counted(count, 'order')} {'has its' if count == 1 else 'have their'} own" if count else ""
