"""Plans under uncertain travel, simulates the plan, and finds the price of safety."""

import json

from matplotlib.figure import Figure

import drayage
from drayage import Risk, Travel

risk = {"epsilon": 0.3, "constraint": "joint", "truncate": True, "samples": 0, "risk_seed": 4}
observed = drayage.read("stops.csv", traffic="traffic.csv", at="06:00", correlated=True, start="06:00", **risk)
minutes = [[0, 50, 30], [50, 0, 40], [30, 40, 0]]
normal = observed.replace(
    travel=Travel(minutes=minutes, sd=[[time / 10 for time in row] for row in minutes], correlation=0.5),
    risk=Risk(epsilon=0.3, constraint="single", samples=2000, seed=1),
)
route = [["A1", "B1"]]
sampled = drayage.simulate(normal, route, 20_000, 7)
points = drayage.frontier(normal, [0.4, 0.1], time_limit=30, samples=2000, seed=1, threads=1)
axes = Figure().subplots()
plans = [drayage.solve(day) for day in (observed, normal)]

found = {
    "observed": observed.to_dict(),
    "travel": [normal.travel.has_times, normal.travel.is_uncertain],
    "plans": [[plan.status, plan.cost] for plan in plans],
    "risks": [[stop.risk for stop in drayage.check(day, route).routes[0].stops] for day in (observed, normal)],
    "replayed": drayage.simulate(observed, route, replay=True).to_dict(),
    # Which days a seed gives may change with NumPy, so these two figures are rounded well above their noise.
    "sampled": [sampled.days, round(sampled.cost), round(sampled.miss_rate, 1)],
    "frontier": [[point.epsilon, point.plan.status, point.cost] for point in points],
    "drawn": drayage.plot.frontier(points, ax=axes) is axes,
}
print(json.dumps(found))
