"""A small network day along one road, and a short way to write its plans."""

import re

from drayage import Plan, Problem

PLACES = {"yard": 0, "pier": 10, "stack": 20, "acme": 30, "bolt": 40}
A = {"id": "A", "site": "acme", "type": "DLSWO", "origin": "pier"}
B = {"id": "B", "site": "bolt", "type": "PLSWO", "destination": "pier"}


def day(*requests, fleet=({},), sd=None, **keys):
    """A keyword that names a site gives that site's keys. The stack is a depot. `sd` is a share of each leg's time."""
    sites = [{"id": name, "x": x, "y": 0, "depot": name == "stack"} | keys.pop(name, {}) for name, x in PLACES.items()]
    if sd is not None:
        minutes = [[abs(a - b) for b in PLACES.values()] for a in PLACES.values()]
        keys["travel"] = {"minutes": minutes, "sd": [[sd * leg for leg in row] for row in minutes], "km": minutes}
        keys.setdefault("risk", {"samples": 2000})
    return Problem(sites=sites, requests=requests, fleet=[{"home": "yard"} | truck for truck in fleet], **keys)


def plan(problem, routes):
    """A route is like "+A@pier A -A@stack#1": take, serve, and hand in at the end with the index 1.

    A box has the content that its request's type gives it, unless one follows a colon. The stated cost is not true.
    """
    types = {request.id: request.type for request in problem.requests}

    def stop(word):
        if not (match := re.fullmatch(r"([+-])(\w+)@(\w+)(?:#(\d+))?(?::(\w+))?", word)):
            return {"request": None if word == "port" else word}
        sign, name, site, choice, content = match.groups()
        loaded = {"+DL": "import", "-PL": "export"}.get(sign + types.get(name, "")[:2], "empty")
        action, box = "take" if sign == "+" else "hand-in", {"content": content or loaded, "request": name}
        return {"request": None, "action": action, "site": site, "box": box, "choice": choice and int(choice)}

    routes = [routes] if isinstance(routes, str) else routes
    return Plan(status="feasible", cost=0, routes=[{"stops": list(map(stop, route.split()))} for route in routes])


def written(route):
    """A checked route, in the form that `plan` reads."""
    return " ".join(
        stop.request or f"{'+' if stop.action == 'take' else '-'}{stop.box.request}@{stop.site}" for stop in route.stops
    )


def rules(verdict):
    """The broken rules, but for the cost that `plan` misstates."""
    return [violation.rule for violation in verdict.violations if violation.rule != "cost"]
