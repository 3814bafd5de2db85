"""Table 2.3."""

from drayage._experiments.design import Design
from drayage._experiments.runs import Runner
from drayage._experiments.table import Table
from drayage._thesis.counting import count_routes
from drayage._thesis.richest_mix import richest_mix

_STOPS = 8
# Requests, the most empties in a route, and the published count.
_ROWS = ((20, 0, "20440"), (20, None, "1.4 billion"), (100, 0, "12.5 million"), (100, None, "50 trillion"))


def route_counts(design: Design, run: Runner) -> Table:
    rows = []
    for requests, lim, published in _ROWS:
        mix = richest_mix(requests, max_stops=_STOPS, lim=lim)
        count = count_routes(mix, max_stops=_STOPS)
        rows.append(
            {
                "requests": requests,
                "types": "any" if lim is None else "no PE or DE",
                "richest mix": " + ".join(f"{number} {code}" for code, number in mix.items()),
                "routes": count.by_start,
                "thesis": published,
                "distinct routes": count.routes,
            }
        )
    note = f"Routes have at most {_STOPS} stops, and count once for each starting load that can drive them."
    return Table("Table 2.3: the number of feasible routes", rows, [note], "none")
