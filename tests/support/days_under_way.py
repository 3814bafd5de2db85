"""A small synthetic network day on a line, whose times can be worked out by hand.

The truck leaves the yard at 06:00, takes A at the pier at 06:20 and leaves at 06:30. It unloads at acme from 07:10 to
08:10, hands the empty in at the stack at 08:40, leaves at 08:45, and is back at 09:15.
"""

import numpy as np

import drayage

PLACES = {"yard": 0, "pier": 20, "stack": 30, "acme": 60, "bolt": 90}
A = {"id": "A", "type": "import-live", "site": "acme", "service": 60, "size": 40, "origin": "pier"}
EXPORT = {"id": "X", "type": "export-live", "site": "bolt", "service": 30, "size": 40, "destination": "pier"}
VISIT = {"id": "V", "site": "bolt"}


def line_day(*requests, sites=None, fleet=None, **truck):
    """`sites` changes the sites by id, and None removes one."""
    changes = {"pier": {"turn": 10}, "stack": {"turn": 5, "depot": True}}
    given = sites or {}
    return drayage.Problem(
        sites=[
            {"id": name, "x": x, "y": 0, **changes.get(name, {}), **given.get(name, {})}
            for name, x in PLACES.items()
            if given.get(name, {}) is not None
        ],
        requests=list(requests),
        fleet=[{"home": "yard", "start": "06:00", **truck, **kind} for kind in fleet or [{}]],
    )


def in_traffic(day, law, **risk):
    """On eight observed days, all legs take from 15% less to 25% more than their distance, which is their mean."""
    places = np.array([site.x for site in day.sites])
    paces = np.reshape([0.85, 0.9, 0.95, 0.95, 1, 1.05, 1.05, 1.25], (-1, 1, 1, 1))
    observations = {"from": [0], "minutes": paces * abs(places[:, None] - places)}
    return day.replace(travel={"observations": observations}, risk={"law": law, "samples": 500, **risk})


def solved(problem, **settings):
    return drayage.solve(problem, threads=1, **settings)


def deeds(route):
    """Each stop in a few words, such as "take A" or "halt yard"."""
    return [
        stop.request or (f"{stop.action} {stop.box.request}" if stop.action else f"halt {stop.site}")
        for stop in route.stops
    ]
