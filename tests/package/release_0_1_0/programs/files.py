"""Reads each kind of file with the options of `read`, and writes and draws a plan."""

import csv
import json
from pathlib import Path

from matplotlib.figure import Figure

import drayage

with open("stops.csv", newline="") as file:
    rows = list(csv.DictReader(file))
limits = {"max_stops": 4, "capacity": 9, "slots": 1, "max_trips": 2, "turn": 15, "fixed_cost": 10}
days = {
    "orders": drayage.read("orders.csv", fleet="fleet.csv", speed_kmh=60, detour=1.2, driving_cost=2, waiting_cost=1),
    "european": drayage.read("european.csv", encoding="cp1250", decimal=",", fleet=[drayage.Truck(count=1)]),
    "matrix": drayage.read(Path("stops.csv"), matrix="minutes.csv", trucks=2, start="06:00", end=720, **limits),
    "rows": drayage.read(rows, matrix=[[0, 5, 6], [5, 0, None], [6, 7, 0]]),
    "solomon": drayage.read("solomon.txt", rounding="nearest", customers=2),
}
plan = drayage.solve(days["matrix"])
for ending in ("json", "csv", "xlsx", "geojson", "html"):
    drayage.write(days["matrix"], plan, f"out.{ending}")
axes = Figure().subplots(2)
drawn = [drayage.plot.routes(days["matrix"], plan, ax=axes[0]), drayage.plot.timeline(days["matrix"], plan, ax=axes[1])]

found = {
    "days": {name: day.to_dict() for name, day in days.items()},
    "costs": {name: drayage.solve(day).cost for name, day in days.items()},
    "read back": [drayage.read_plan("out.json") == plan, drayage.read_plan("out.csv"), drayage.read_plan("out.xlsx")],
    "solution": drayage.read_plan("routes.sol"),
    "geojson": json.loads(Path("out.geojson").read_text())["type"],
    "page": "A1" in Path("out.html").read_text("utf-8"),
    "drawn": drawn == list(axes),
}
print(json.dumps(found))
