import pytest

import drayage
from drayage._report.report import report_of
from drayage._report.roles import roles_of
from drayage._report.timeline import axis_of, spans_of, windows_of
from drayage._report.totals import totals_of
from support.hand_made import A, B, day
from support.network_plans import network_day, network_plan
from support.plans import SMALL_ROUTES, plan_of, small_day

PICKUP, DROP = {"id": "P", "site": "acme", "type": "PE"}, {"id": "D", "site": "bolt", "type": "DE"}


def report(problem, *routes):
    return report_of(problem, network_plan(problem, routes, [0] * len(routes)))


def totals(shown):
    return {total.label: total.value for total in totals_of(shown)}


@pytest.fixture(scope="module")
def sheets():
    return report_of(network_day(), network_plan(network_day())).sheets


def test_a_sheet_says_which_box_moves_where_and_by_when(sheets):
    assert [(c.number, c.site, c.task, c.latest, c.basis, c.street_turn) for c in sheets[0].calls] == [
        (None, "yard", "leave yard", None, "", ""),
        (1, "pier", "take 40' import A", 540, "appointment", ""),
        (2, "acme", "live unload A", None, "", "empty goes to B"),
        (3, "bolt", "live load B", None, "", "empty from A"),
        (4, "pier", "hand in 40' export B", 720, "cut-off", ""),
        (4, "pier", "take 20' import C", 1020, "release, closing", ""),
        (5, "acme", "drop import C", None, "", ""),
        (None, "yard", "back at yard", 1080, "", ""),
    ]
    assert [call.task for call in sheets[1].calls[2:4]] == ["hand in 20' empty MSC from D", "take 20' empty ONE for E"]


def test_a_truck_arrives_for_a_call_once_and_leaves_once(sheets):
    assert [call.times for call in sheets[0].calls[4:6]] == [(675, 675, None), (None, 675, 715)]


@pytest.mark.parametrize(
    ("end", "hours", "terms"),
    [
        ({}, {}, (None, None, "")),
        ({}, {"opens": 0}, (0, None, "site hours")),
        ({"earliest": 5}, {}, (5, None, "release")),
        ({"latest": 90}, {"opens": 5, "closes": 99}, (5, 90, "cut-off")),
        ({"earliest": 0, "latest": 90}, {}, (0, 90, "appointment")),
        ({"earliest": 9, "latest": 90}, {"closes": 60}, (9, 60, "appointment, closing")),
        ({"earliest": 1, "latest": 90}, {"opens": 5, "closes": 60}, (5, 60, "site hours")),
    ],
)
def test_a_window_is_the_end_s_within_the_site_s_hours(end, hours, terms):
    problem = day(A | {"origin": {"site": "pier", **end}}, pier=hours)
    take = report(problem, "+A@pier A -A@stack").sheets[0].calls[1]
    assert (take.earliest, take.latest, take.basis) == terms


@pytest.mark.parametrize(
    ("truck", "ending"),
    [
        ({"finish": "yard"}, ("back at yard", "yard", 60)),
        ({"finish": "bolt"}, ("finish at yard", "bolt", 60)),
        ({"returns": False}, ("route ends here", "stack", 40)),
    ],
)
def test_a_route_ends_where_its_truck_does(truck, ending):
    last = report(day(PICKUP, fleet=[truck]), "P -P@stack").sheets[0].calls[-1]
    assert (last.action, last.site, last.stop.arrival) == ending


def test_the_timeline_tells_an_exchange_from_the_turn_after_it(sheets):
    spans = [span[:3] for span in spans_of(sheets[0])]
    assert spans[:4] == [("empty", 360, 390), ("wait", 390, 420), ("take", 420, 425), ("turn", 425, 465)]
    assert spans[9:12] == [("hand-in", 675, 675), ("take", 675, 675), ("turn", 675, 715)]


def test_the_timeline_draws_appointments_and_not_a_site_s_hours(sheets):
    drawn = [[window.call.request_id for window in windows_of(sheet, axis_of(sheets))] for sheet in sheets]
    assert drawn == [["A", "B", "C"], []]


def test_the_totals_of_a_network_day():
    problem = network_day(costs={"km": 0.5})
    assert totals(report_of(problem, network_plan(problem))) == {
        "Served": "5 of 6",
        "Trucks": "2",
        "Driving": "5 h 30 min",
        "Distance": "330.0 km",
        "Empty running": "3 h 10 min",
        "Street turns": "1",
        "Dual transactions": "2 of 3",
        "Cost": "520.00",
        "Saving": "5.7%",
        "Status": "feasible",
    }


@pytest.mark.parametrize(
    ("route", "turns", "duals"),
    [
        ("P D", "1", "0 of 0"),
        ("P -P@stack +D@stack D", "0", "1 of 1"),
        ("+D@stack P D -P@stack", "0", "0 of 2"),
        ("P +D@pier -P@stack D", "0", "0 of 2"),
    ],
)
def test_only_an_empty_that_stays_on_board_is_a_street_turn(route, turns, duals):
    shown = totals(report(day(PICKUP, DROP, pier={"depot": True}), route))
    assert (shown["Street turns"], shown["Dual transactions"]) == (turns, duals)


def test_a_street_turn_outlasts_a_call():
    shown = report(day(PICKUP, DROP, A | {"type": "DLO"}), "P +A@pier A D")
    assert [call.street_turn for call in shown.sheets[0].calls if call.street_turn] == [
        "empty goes to D",
        "empty from P",
    ]


def test_a_port_day_shows_its_kilometres_only_if_they_are_paid():
    paid = small_day(costs={"km": 1})
    assert totals(report_of(paid, plan_of(paid, SMALL_ROUTES)))["Distance"] == "180.0 km"
    assert "Distance" not in totals(report_of(small_day(), plan_of(small_day(), SMALL_ROUTES)))


@pytest.mark.parametrize(
    ("requests", "keys", "site", "roles"),
    [
        ([A], {}, "pier", ["terminal"]),
        ([A], {}, "acme", None),
        ([A], {"fleet": [{"finish": "bolt"}]}, "bolt", ["yard"]),
        ([A], {"yard": {"depot": True}}, "yard", ["depot", "yard"]),
        ([A], {"pier": {"depot": True, "turn": 30}}, "pier", ["terminal", "depot"]),
        ([A | {"destination": "stack"}], {"stack": {"turn": 10}}, "stack", ["depot"]),
        ([A | {"origin": "yard"}], {}, "yard", ["yard"]),
        ([A | {"origin": "bolt"}, B], {}, "bolt", ["customer-end"]),
        ([A | {"origin": "bolt"}, B], {"bolt": {"opens": 0}}, "bolt", ["terminal"]),
    ],
)
def test_a_site_has_the_roles_that_the_day_gives_it(requests, keys, site, roles):
    assert roles_of(day(*requests, **keys)).get(site) == roles


def test_a_plan_for_the_other_kind_of_day_is_refused():
    plan = drayage.Plan(status="feasible", cost=0, routes=[{"stops": [{"request": "A"}, {"request": None}]}])
    with pytest.raises(drayage.InputError, match="is not for this problem"):
        report_of(day(A), plan)
