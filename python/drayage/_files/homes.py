"""Says where the trucks start and finish, on a network day that comes from a spreadsheet."""

from collections.abc import Mapping, Sequence
from typing import Any

from drayage._errors import Fault, InputError
from drayage._files.labels import Labels
from drayage._model.truck import Truck


def with_homes(fleet: Any, sites: Sequence[str], yards: Sequence[str]) -> Any:
    """A kind of truck without a home gets the only yard. What else is wrong is left for the problem to report."""
    if not isinstance(fleet, list | tuple):
        return fleet
    labels, trucks = Labels(sites), []
    for given in fleet:
        truck = given.to_dict() if isinstance(given, Truck) else dict(given) if isinstance(given, Mapping) else given
        trucks.append(truck)
        if not isinstance(truck, dict):
            continue
        for key in ("home", "finish"):
            if isinstance(truck.get(key), str) and (index := labels.index(truck[key])) is not None:
                truck[key] = sites[index]
        if truck.get("home") is None and len(yards) == 1:
            truck["home"] = yards[0]
    if homeless := [i for i, truck in enumerate(trucks) if isinstance(truck, dict) and truck.get("home") is None]:
        raise InputError(Fault(f"fleet[{index}].home", _why_required(yards)) for index in homeless)
    return trucks


def _why_required(yards: Sequence[str]) -> str:
    if not yards:
        return "is required, as no row has the type YARD; add one, or name the site where trucks start"
    names = ", ".join(map(repr, yards[:5])) + ", ..." * (len(yards) > 5)
    return (
        f"is required, as the orders have {len(yards)} yards ({names}); name one for all trucks, or give a fleet with "
        "a column home"
    )
