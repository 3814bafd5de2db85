"""Merges the entries of a fleet that no rule can tell apart, so that a roster is as quick as a count."""

from collections import Counter
from collections.abc import Collection, Sequence

from drayage._model.problem import Problem, costs_of
from drayage._model.truck import Truck, count_of, last_start_of

_MOST_NAMES = 3


class Roster:
    """`merged` is the problem with one kind of truck for each set of alike entries. Kinds without trucks come last."""

    def __init__(self, problem: Problem) -> None:
        fleet = self._fleet = problem.fleet
        needed = {need for request in problem.requests for need in request.needs} if len(fleet) > 1 else set()
        alike: dict[object, list[int]] = {}
        for entry, truck in enumerate(fleet):
            alike.setdefault(entry if truck.under_way else _traits(problem, truck, needed), []).append(entry)
        self._entries = sorted(alike.values(), key=lambda entries: all(fleet[entry].count == 0 for entry in entries))
        self.kind_of = {entry: kind for kind, entries in enumerate(self._entries) for entry in entries}
        is_same = all(entry == kind for entry, kind in self.kind_of.items())
        self.merged = (
            problem if is_same else problem.model_copy(update={"fleet": tuple(map(self._kind, self._entries))})
        )

    def at_work(self) -> Problem:
        """`merged` without the kinds that have no trucks, unless all are such. The other kinds keep their indices."""
        fleet = tuple(truck for truck in self.merged.fleet if truck.count != 0)
        return self.merged.model_copy(update={"fleet": fleet}) if 0 < len(fleet) < len(self._entries) else self.merged

    def hand_out(self, kinds: Sequence[int], wishes: Sequence[tuple[int, int]] = ()) -> list[int]:
        """An entry of the fleet for each route, given its kind. A route for which none is left gets its kind's first.

        `wishes` are pairs of a route and an entry, which are granted in their order as far as the counts allow.
        """
        used: Counter[int] = Counter()
        chosen: dict[int, int] = {}
        for route, entry in wishes:
            is_free = used[entry] != count_of(self._fleet[entry])
            if is_free and route not in chosen and self.kind_of[entry] == kinds[route]:
                chosen[route] = entry
                used[entry] += 1
        waiting = [entries[::-1] for entries in self._entries]
        for route, kind in enumerate(kinds):
            if route not in chosen:
                entries = waiting[kind]
                while entries and used[entries[-1]] == count_of(self._fleet[entries[-1]]):
                    entries.pop()
                chosen[route] = entries[-1] if entries else self._entries[kind][0]
                used[chosen[route]] += 1
        return [chosen[route] for route in range(len(kinds))]

    def _kind(self, entries: Sequence[int]) -> Truck:
        """Its name and its skills are only for messages, which speak of the entries that have trucks."""
        trucks = {entry: self._fleet[entry] for entry in entries if self._fleet[entry].count != 0}
        trucks = trucks or {entries[0]: self._fleet[entries[0]]}
        names = [truck.name or str(entry) for entry, truck in trucks.items()]
        counts = [truck.count for truck in trucks.values()]
        changes = {
            "name": " or ".join(names if len(names) <= _MOST_NAMES else [names[0], f"{len(names) - 1} others like it"]),
            "count": None if None in counts else sum(filter(None, counts)),
            "skills": tuple(dict.fromkeys(skill for truck in trucks.values() for skill in truck.skills)),
        }
        return self._fleet[entries[0]].model_copy(update=changes)


def _traits(problem: Problem, truck: Truck, needed: Collection[str]) -> tuple[object, ...]:
    """All that can matter about a truck. A field that is not named here counts as it is."""
    traits = vars(truck) | {
        "name": None,
        "count": None,
        "details": None,
        "skills": frozenset(skill for skill in truck.skills if skill in needed),
        # Records are slow to compare.
        "costs": tuple(vars(costs_of(problem, truck)).values()),
        "breaks": truck.breaks and tuple(vars(truck.breaks).values()),
        "finish": truck.finish or truck.home,
        "latest_start": last_start_of(truck),
    }
    return tuple(traits.values())
