"""A backtest as lines of text."""

import textwrap
from collections.abc import Callable, Iterator

from drayage._model.problem import Problem
from drayage._report.risk_limits import limit_words, own_limits_words, scope_words
from drayage._report.safety import table_lines
from drayage._report.words import counted, percent, visible
from drayage._safety.backtest.results import Backtest, Trial


def backtest_lines(problem: Problem, result: Backtest, width: int) -> Iterator[str]:
    if result.folds:
        days, risk = sum(map(len, result.folds)), result.risk
        heading = (
            f"{counted(days, 'day')} held out in {counted(len(result.folds), 'fold')}, with a limit of "
            f"{limit_words(risk.epsilon)} for {scope_words(risk)}{own_limits_words(problem)}. "
            "How often a route misses any window:"
        )
        yield from (*textwrap.wrap(heading, width), "")
        yield from (*_misses(result, width), "", *_costs(result, width), "")
    findings = [*map(_verdict, of_each_law(result)), _on_widen(result)] if result.folds else []
    for sentence in filter(None, [*findings, *_caveats(result), *result.notes]):
        yield from textwrap.wrap(visible(sentence), width, subsequent_indent="  ")


def of_each_law(result: Backtest) -> list[Trial]:
    """The trial of the normal law, and that of the empirical law with the problem's own `widen`."""
    return [trial for trial in result.trials if trial.law and trial.widen in (None, result.risk.widen)]


def name_of(trial: Trial) -> str:
    return f"{trial.law}, widen {trial.widen:g}" if trial.widen else trial.law or "mean times"


def _misses(result: Backtest, width: int) -> list[str]:
    rows = [
        [
            name_of(trial),
            f"{trial.misses:,} of {trial.route_days:,}",
            _share(trial.stated),
            _share(trial.real),
            _span(trial.real_interval, _share),
            f"{trial.skipped_route_days:,}" if _has_skipped(result) else "",
        ]
        for trial in result.trials
    ]
    return table_lines(["Planned for"], ["Missed", "Stated", "Real", "95% interval", "Skipped"], rows, width)


def _costs(result: Backtest, width: int) -> list[str]:
    has_unserved = any(map(_most_unserved, result.trials))
    rows = [
        [
            name_of(trial),
            "" if trial.cost is None else f"{trial.cost:,.2f}",
            "" if trial.extra_cost is None else _signed(trial.extra_cost),
            _span(trial.extra_cost_interval, _signed),
            f"{sum(plan.status == 'optimal' for plan in trial.plans)} of {len(trial.plans)}",
            str(_most_unserved(trial)) if has_unserved else "",
        ]
        for trial in result.trials
    ]
    return table_lines(["Planned for"], ["Real cost", "Extra", "95% interval", "Optimal", "Unserved"], rows, width)


def _verdict(trial: Trial) -> str:
    law = f"The {trial.law} law"
    if trial.stated is None or trial.real_interval is None:
        return f"{law} is untested: none of its routes was driven."
    if trial.verdict == "undecided":
        return (
            f"{law} is neither refuted nor confirmed: it states {_share(trial.stated)}, and these days fit any real "
            f"risk from {_span(trial.real_interval, _share)}."
        )
    return (
        f"{law} states too {'little' if trial.verdict == 'too-low' else 'much'} risk: {trial.misses:,} missed where "
        f"{trial.stated * trial.route_days:,.2f} were expected, which is unlikely to be chance."
    )


def _on_widen(result: Backtest) -> str:
    tried = [trial for trial in result.trials if trial.widen and trial.route_days]
    if result.least_widen is None:
        return f"No widen up to {tried[-1].widen:g} kept the real misses within those stated." if tried else ""
    held, *wider = (trial for trial in tried if trial.widen and trial.widen >= result.least_widen)
    sentences = [f"The least widen that kept the real misses within those stated is {held.widen:g}."]
    if any((trial.real or 0) > (trial.stated or 0) for trial in wider):
        sentences.append("A larger one did not.")
    if _most_unserved(held) > _most_unserved(result.trials[0]):
        sentences.append(f"At {held.widen:g}, more requests are left unserved than for mean times.")
    if held.verdict == "undecided":
        sentences.append(f"These days are too few to show that {held.widen:g} holds; it may have been luck.")
    return " ".join(sentences)


def _caveats(result: Backtest) -> Iterator[str]:
    if any(map(_most_unserved, result.trials)):
        yield (
            "Unserved is the most requests that a plan leaves out. They are no misses, and a cost is compared only if "
            "mean times leave out the same required ones."
        )
    if any(plan.status in ("feasible", "unknown") for trial in result.trials for plan in trial.plans):
        yield "Some solves were cut short, so their plans may cost too much and vary between runs. Raise --time-limit."
    if _has_skipped(result):
        yield (
            "A route is skipped on a day that has no reading of one of its legs. Only a day on which none is skipped "
            "has a cost."
        )


def _has_skipped(result: Backtest) -> bool:
    return any(trial.skipped_route_days for trial in result.trials)


def _most_unserved(trial: Trial) -> int:
    return max((len(plan.unserved) for plan in trial.plans), default=0)


def _span(interval: tuple[float, float] | None, shown: Callable[[float], str]) -> str:
    return " to ".join(map(shown, interval or ()))


def _share(share: float | None) -> str:
    return percent(share, 2)


def _signed(share: float) -> str:
    return f"{share:+z.1%}"
