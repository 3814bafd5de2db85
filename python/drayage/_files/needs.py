"""Reads the column `needs` of a spreadsheet of orders, once the fleet is known.

"Needs" is also a natural header for remarks such as "call ahead". So the column is a rule only if the fleet says what
skills it has. Otherwise it stays among the details, and a note says so.
"""

import logging
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from drayage._files.columns import Column, Columns
from drayage._files.sheet import Sheet
from drayage._files.skill_cells import Spellings, skill_names
from drayage._files.table import Table
from drayage._model.faults import value_of
from drayage._model.request import Request

_log = logging.getLogger(__name__)

_ALIASES = ["need", "requires", "skill", "skills", "required skills", "skills required", "skills needed"]
_COLUMNS = Columns({"needs": Column(skill_names, _ALIASES, ["needs", "skill", "skills"])})


class OrderRows(NamedTuple):
    """The requests of a spreadsheet by the number of their row, before their needs are read."""

    table: Table
    requests: Mapping[int, Request]
    yards: Sequence[str] | None = None
    """The sites in the rows of type YARD. None on a port day."""

    def requests_for(self, fleet: Any) -> list[Request]:
        """`fleet` has not been validated yet. What is wrong with it is left for the problem to report."""
        trucks = fleet if isinstance(fleet, list | tuple) else ()
        keys = _COLUMNS.keys(self.table.header)
        header = self.table.header[keys.index("needs")] if "needs" in keys else None
        if any(map(_states_skills, trucks)):
            return self._with_needs(header, Spellings(skill for truck in trucks for skill in _skills_of(truck)))
        if header and any(header in request.details for request in self.requests.values()):
            _log.warning(
                "The column %a is only carried along, and any truck may serve any order, as the fleet states no "
                "skills. To make it a rule, give the fleet a column skills, or use the option skills.",
                header,
            )
        return list(self.requests.values())

    def _with_needs(self, header: str | None, spellings: Spellings) -> list[Request]:
        sheet = Sheet(self.table, _COLUMNS, [], ".")
        needs = {entry.row: spellings.unified(entry.values.get("needs", ())) for entry in sheet.entries}
        for row in needs.keys() - self.requests.keys():
            if needs[row]:
                place = "the port" if self.yards is None else "a terminal, depot or yard"
                sheet.complain(row, "needs", f"must be empty for {place}")
        sheet.raise_faults()
        if header is None:
            _log.warning("The orders have no column needs, so the trucks' skills have no effect.")
            return list(self.requests.values())
        return [
            request.replace(needs=needs[row], details={k: text for k, text in request.details.items() if k != header})
            for row, request in self.requests.items()
        ]


def _states_skills(truck: Any) -> bool:
    """An empty list counts too: on a day when no driver has a skill, the orders that need one must not go out."""
    return truck.get("skills") is not None if isinstance(truck, Mapping) else bool(_skills_of(truck))


def _skills_of(truck: Any) -> Sequence[str]:
    skills = value_of(truck, "skills")
    return [skill for skill in skills if isinstance(skill, str)] if isinstance(skills, list | tuple) else ()
