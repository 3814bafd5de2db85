"""Uses the thesis' methods and studies."""

import dataclasses
import json

import drayage
from drayage import thesis

day = drayage.generate(5, empty_pickups=1, empty_drops=1, seed=2, uncertain=False)
methods = ["thesis-enumeration", "thesis-branch-and-price", thesis.BranchAndPrice(elementary=True, heuristic_stops=2)]
plans = [drayage.solve(day, method=method) for method in methods]
plans += [drayage.solve(drayage.generate(3), method=method) for method in ("thesis-node-arc", thesis.NodeArc())]
study = thesis.normality(drayage.read("stops.csv", traffic="traffic.csv"), at="06:00", level=0.5)
richest = thesis.richest_mix(6, max_stops=4, lim=1)

found = {
    "day": day.to_dict(),
    "plans": [[plan.status, plan.cost] for plan in plans],
    "heuristic": drayage.solve(day, method=thesis.Enumeration(lim=1, m=2)).cost,
    "mix": dataclasses.asdict(thesis.count_routes({"PE": 3, "DE": 2, "DLO": 1}, max_stops=4, lim=3)),
    "routes": thesis.count_routes(day, m=3, samples=2000, seed=1).routes,
    "richest": thesis.count_routes(richest, max_stops=4, lim=1).by_start,
    "normality": [study.level, study.share_failing, study.minutes["P", "A"].tolist()],
    "test": [round(study.statistics["P", "A"], 3), round(study.p_values["P", "A"], 3)],
}
print(json.dumps(found))
