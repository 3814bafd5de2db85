"""Gives each kind of truck its limits on hours and its rates, from the options and the columns of the same names."""

from collections.abc import Mapping
from typing import Any

from drayage._errors import InputError
from drayage._io.notes import note
from drayage._model.costs import Costs
from drayage._model.faults import value_of
from drayage._model.hours import PRESETS
from drayage._model.record import Record

RATES = {"driving_cost": "driving", "waiting_cost": "waiting", "service_cost": "service", "km_cost": "km"}
"""The options and columns that set a key of `Costs`."""
BREAKS = {"break_after": "after", "break_minutes": "minutes"}
"""Those that set a key of `Breaks`."""
TERMS = ("hours", *BREAKS, "hourly_cost", *RATES)
"""Those that are no key of a truck."""


def hourly_cost(value: Any) -> float:
    """Checked before it is divided, so that a message shows the number that was given."""
    try:
        return Costs(driving=value).driving
    except InputError as error:
        raise ValueError(error.faults[0].cause) from None


def rates_in(terms: Mapping[str, Any]) -> dict[str, Any]:
    """The keys of `Costs` that the options or a row set. A rate for a minute overrides its part of the hourly one."""
    paid = dict.fromkeys(["driving", "waiting", "service"], terms["hourly_cost"] / 60) if "hourly_cost" in terms else {}
    return paid | _renamed(terms, RATES)


def changed(part: Any, changes: Mapping[str, Any]) -> Any:
    """A part of a problem with some keys replaced. One of the wrong type is left for the problem to report."""
    part = part.to_dict() if isinstance(part, Record) else part
    return {**part, **changes} if isinstance(part, Mapping) else part


def with_terms(truck: Any, row: Mapping[str, Any], options: Mapping[str, Any], costs: Any) -> Any:
    """`row` has the kind's terms from a table, and `costs` are the problem's, which fill the rates that it lacks."""
    terms, changes = {**row, **options}, {}
    if own := rates_in(row):
        changes["costs"] = changed(costs, own | rates_in(options))
    elif rates_in(options) and value_of(truck, "costs") is not None:
        changes["costs"] = changed(value_of(truck, "costs"), rates_in(options))
    preset = PRESETS.get(terms.get("hours", ""), {})
    changes |= {key: value for key, value in preset.items() if value_of(truck, key) is None}
    if breaks := _renamed(terms, BREAKS):
        changes["breaks"] = changed(value_of(truck, "breaks") or preset.get("breaks", {}), breaks)
    return changed(truck, changes) if changes else truck


def log_looser_limits(fleet: Any, presets: list[str | None]) -> None:
    """A limit that was stated overrides a preset, but the plan may then break the law that the preset stands for."""
    looser: dict[tuple[str, str], int] = {}
    for index, (truck, name) in enumerate(zip(fleet, presets, strict=False)):
        for key, limit in PRESETS.get(name or "", {}).items():
            own = getattr(truck, key)
            if own.after > limit["after"] or own.minutes < limit["minutes"] if key == "breaks" else own > limit:
                looser.setdefault((key, name or ""), index)
    for (key, name), index in looser.items():
        truck = repr(fleet[index].name) if fleet[index].name else f"fleet[{index}]"
        note(f"{truck} keeps its own {key}, which allows more than the preset {name!r} does.", "fleet")


def _renamed(terms: Mapping[str, Any], keys: Mapping[str, str]) -> dict[str, Any]:
    return {key: terms[name] for name, key in keys.items() if name in terms}
