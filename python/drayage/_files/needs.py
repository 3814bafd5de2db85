"""Reads what the orders need of a truck: the column `needs`, and columns of yes and no such as Hazmat.

"Needs" is also a natural header for remarks such as "call ahead". So these columns are rules only if the fleet says
what skills it has. Otherwise they stay among the details, and a note says so.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from drayage._files.columns import Column, Columns
from drayage._files.sheet import Entry
from drayage._files.skill_cells import SKILL_TERMS, Spellings, skill_meant, skill_names
from drayage._files.trade_sheet import TradeSheet
from drayage._files.type_cells import PORT
from drayage._files.wording import rows_named
from drayage._io.notes import note
from drayage._model.faults import value_of

_LOOKALIKES = Columns({"needs": Column(skill_names, [], ["needs", "skill", "skills"])})


class Skills(NamedTuple):
    """What a fleet says of its skills."""

    names: Sequence[str]
    """Those that some truck has."""
    covered: Collection[str]
    """The keys of the orders' columns that it answers. A roster with a column Hazmat says nothing of gensets."""


def skills_of(fleet: Any, ticked: Collection[str] | None = None) -> Skills:
    """`fleet` has not been validated yet. `ticked` are its table's columns of yes and no, if it lists no skills."""
    trucks = fleet if isinstance(fleet, list | tuple) else ()
    covered = ["needs", *(SKILL_TERMS if ticked is None else ticked)] if any(map(_states_skills, trucks)) else []
    return Skills([skill for truck in trucks for skill in _skills_of(truck)], covered)


def read_needs(sheet: TradeSheet, orders: Sequence[Entry], places: Sequence[Entry], skills: Skills) -> None:
    spellings = Spellings(skills.names)
    in_fleet = {skill_meant(name): name for name in reversed(skills.names)}
    keys = [key for key in ("needs", *SKILL_TERMS) if sheet.has(key)]
    sheet.used |= {header: "needs" for key in skills.covered for header in sheet.headers_of(key)}
    idle: dict[tuple[str, str], list[int]] = {}
    for order in orders:
        needs: list[str] = []
        for key in keys:
            offers = sheet.take(order, key)
            for offer in sheet.readable(order, key, offers) if key in skills.covered else ():
                needs += offer.value if key == "needs" else [in_fleet.get(key, key)] * offer.value
            for offer in offers if key not in skills.covered else ():
                if offer.fault or offer.value:
                    idle.setdefault((key, offer.header), []).append(order.row)
        if needs:
            order.values["needs"] = spellings.unified(needs)
    for (key, header), rows in idle.items():
        stated = f"says nothing of {key}" if skills.covered else "states no skills"
        note(
            f"The column {header!r} is only carried along, and any truck may serve any order, as the fleet {stated}. "
            f"To make it a rule for {rows_named(rows)}, give the fleet a column {'skills' if key == 'needs' else key}, "
            "or use the option skills."
        )
    if skills.covered:
        _check_other_cells(sheet, places, keys)


def _check_other_cells(sheet: TradeSheet, places: Sequence[Entry], keys: Sequence[str]) -> None:
    for place in places:
        for offer in sheet.take(place, "needs"):
            if offer.value or offer.fault:
                kind = "the port" if place.values["type"] == PORT else "a terminal, depot or yard"
                sheet.complain(place.row, offer.header, f"must be empty for {kind}")
    for header in sheet.names if "needs" not in keys else ():
        if header not in sheet.used and sheet.is_unknown(header) and _LOOKALIKES.likely_meant(header, []):
            sheet.refuse_header(header, "needs")
    if not keys:
        note("The orders have no column needs, so the trucks' skills have no effect.")


def _states_skills(truck: Any) -> bool:
    """An empty list counts too: on a day when no driver has a skill, the orders that need one must not go out."""
    return truck.get("skills") is not None if isinstance(truck, Mapping) else bool(_skills_of(truck))


def _skills_of(truck: Any) -> Sequence[str]:
    skills = value_of(truck, "skills")
    return [skill for skill in skills if isinstance(skill, str)] if isinstance(skills, list | tuple) else ()
