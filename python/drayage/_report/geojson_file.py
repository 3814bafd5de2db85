"""The plan for a map program: a line for each truck, and points for the table of stops and for the sites' roles."""

import json
from typing import Any

from drayage._model.risk import Risk
from drayage._model.site import Site
from drayage._report.antimeridian import cut_at_antimeridian
from drayage._report.hours import has_hours
from drayage._report.palette import MARKS, truck_colour
from drayage._report.report import Report
from drayage._report.roles import roles_of
from drayage._report.sheet import Sheet
from drayage._report.table import TIMES, table_of
from drayage._report.words import clock


def as_geojson(report: Report) -> bytes:
    positions = {site.id: _position(site) for site in report.problem.sites}
    is_on_globe = all(site.lon is not None for site in report.problem.sites)
    features = []
    for sheet in report.sheets:
        route, path = sheet.route, [positions[site] for site in sheet.sites_among(positions)]
        properties = {
            "truck": sheet.number,
            "kind": sheet.kind,
            "driver": sheet.driver if report.has_drivers_rules else None,
            "departure": clock(route.start),
            "arrival": clock(route.end),
            **route.model_dump(include={"cost", "driving", "waiting", "service", "km", "risk", "sampled_risk"}),
            **_hours(sheet),
            **_limit(sheet.risk),
            "stroke": truck_colour(sheet.number),
        }
        parts = cut_at_antimeridian(path) if is_on_globe else [path]
        if len(parts) > 1:
            features.append(_feature("MultiLineString", parts, properties))
        else:
            features.append(_feature("LineString", parts[0] if all(path) else None, properties))
    for row in table_of(report).rows:
        times = {
            column: clock(value) for column, value in row.items() if column in TIMES and not isinstance(value, str)
        }
        features.append(_feature("Point", positions.get(str(row.get("site", ""))), row | times))
    if report.is_network:
        for site, roles in roles_of(report.problem).items():
            legends = ", ".join(MARKS[role].legend for role in roles)
            features.append(_feature("Point", positions[site], {"site": site, "roles": legends}))
    lines = ",\n".join(map(json.dumps, features))
    return f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n'.encode()


def _hours(sheet: Sheet) -> dict[str, float | None]:
    if not (has_hours(sheet.truck) and sheet.duty):
        return {}
    return {"duration": sheet.duty.used, "max_duration": sheet.duty.limit, "max_driving": sheet.truck.max_driving}


def _limit(risk: Risk | None) -> dict[str, str | float | None]:
    if risk is None:
        return {}
    widen = risk.widen if risk.law == "empirical" else None
    return {"law": risk.law, "widen": widen, "epsilon": risk.epsilon, "constraint": risk.constraint}


def _position(site: Site) -> list[float]:
    return [value for value in (site.lon, site.lat, site.x, site.y) if value is not None]


def _feature(shape: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates} if coordinates else None
    present = {key: value for key, value in properties.items() if value is not None}
    return {"type": "Feature", "geometry": geometry, "properties": present}
