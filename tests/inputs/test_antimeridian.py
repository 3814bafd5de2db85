import json
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import drayage
from drayage._report.antimeridian import cut_at_antimeridian
from drayage._report.report import report_of
from support.plans import plan_of


def geometry_in(path):
    return json.loads(Path(path).read_text())["features"][0]["geometry"]


def test_a_route_is_cut_at_180_degrees(cli):
    assert cli("solve antimeridian.csv -o p.geojson").status == 0
    crossing = pytest.approx(-16.78 - 0.02 * 5 / 7)
    assert geometry_in("p.geojson") == {
        "type": "MultiLineString",
        "coordinates": [
            [[179.95, -16.78], [180, crossing]],
            [[-180, crossing], [-179.98, -16.8], [-180, crossing]],
            [[180, crossing], [179.95, -16.78]],
        ],
    }


@pytest.mark.parametrize(
    ("longitudes", "parts"),
    [
        ([-1, 1, -1], [[-1, 1, -1]]),
        ([179, -180, 179], [[179, 180, 179]]),
        ([180, -179, 180], [[-180, -179, -180]]),
        ([179, 180, -179], [[179, 180], [-180, -179]]),
        ([180, -180], [[180, 180]]),
    ],
)
def test_a_site_on_the_line_makes_no_needless_part(longitudes, parts):
    assert cut_at_antimeridian([[lon, 5] for lon in longitudes]) == [[[lon, 5] for lon in part] for part in parts]


def test_a_plane_has_no_antimeridian(tmp_path):
    sites = [{"id": "p", "x": 179, "y": 0}, {"id": "c", "x": -179, "y": 0}]
    problem = drayage.Problem(port="p", sites=sites, requests=[{"id": "A", "site": "c"}])
    drayage.write(problem, plan_of(problem, [["A"]]), tmp_path / "p.geojson")
    assert geometry_in(tmp_path / "p.geojson")["coordinates"] == [[179, 0], [-179, 0], [179, 0]]


def test_the_page_and_the_plot_put_the_customer_a_few_kilometres_east():
    problem = drayage.read(Path(__file__).with_name("antimeridian.csv"))
    plan = drayage.solve(problem)
    there = pytest.approx((7.45, -2.22), abs=0.01)
    assert report_of(problem, plan).positions.points[problem.requests[0].site] == there
    assert tuple(drayage.plot.routes(problem, plan, ax=Figure().subplots()).lines[0].get_xydata()[1]) == there
