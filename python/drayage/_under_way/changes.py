"""Lists what a new plan of the whole day does differently."""

from collections.abc import Iterator, Mapping, Sequence

from drayage._model.plan import Change, ChangeKind, Route, Unserved
from drayage._under_way.lateness import late_stops, title_of
from drayage._under_way.rest import Rest


def changes_between(
    rest: Rest, routes: Sequence[Route], same: Mapping[int, int], unserved: Sequence[Unserved]
) -> Iterator[Change]:
    """`same` maps the index of an earlier route to that of its truck's new one. Bad news comes first."""
    before, after = _servers(rest.earlier), _servers(routes)
    was_unserved = [entry.request for entry in rest.initial.unserved] if rest.initial else []

    def change(name: str, kind: ChangeKind, message: str, route: int | None = None) -> Change:
        return Change(request=name, kind=kind, message=message, route=route, route_before=before.get(name))

    def formerly(name: str) -> str:
        return title_of(before[name], rest.earlier[before[name]])

    def newly(name: str) -> str:
        """Only a whole plan tells a new request from one that was left out."""
        return "was unserved, and " if name in was_unserved else "is new, and " if rest.initial else ""

    for name in (entry.request for entry in unserved):
        if name in before:
            yield change(name, "unserved", f"was on {formerly(name)}, and is now unserved")
        elif name not in was_unserved:
            yield change(name, "unserved", f"{newly(name)}is unserved")
    for index, route in enumerate(routes):
        late: dict[str, list[str]] = {}
        for name, words in late_stops(route.stops, rest.requests, rest.sites):
            late.setdefault(name, []).append(words)
        for name, each in late.items():
            yield change(name, "late", f"is late on {title_of(index, route)}: {'; '.join(each)}", index)
    for name, index in after.items():
        truck = title_of(index, routes[index])
        if name not in before:
            yield change(name, "added", f"{newly(name)}goes to {truck}", index)
        elif same.get(before[name]) != index:
            other = "another truck, which now has that number" if truck == formerly(name) else truck
            yield change(name, "moved", f"moves from {formerly(name)} to {other}", index)
    for name in (name for name in (*before, *was_unserved) if name not in rest.requests and name not in after):
        yield change(
            name, "cancelled", f"is cancelled, and was {f'on {formerly(name)}' if name in before else 'unserved'}"
        )


def _servers(routes: Sequence[Route]) -> dict[str, int]:
    return {stop.request: index for index, route in enumerate(routes) for stop in route.stops if stop.request}
