"""A day under way keeps its law, its requests' own limits and its drivers' hours."""

import pytest

import drayage
from support.days_under_way import EXPORT, VISIT, A, in_traffic, line_day, solved

LAWS = pytest.mark.parametrize("law", ["normal", "empirical"])


def as_port_day(day):
    return day.replace(
        port="yard",
        sites=[{"id": site.id, "x": site.x, "y": site.y} for site in day.sites],
        requests=[request.replace(origin=None, destination=None) for request in day.requests],
        fleet=[truck.replace(home=None) for truck in day.fleet],
    )


@LAWS
@pytest.mark.parametrize("restated", [as_port_day, lambda day: day])
def test_the_rest_has_the_same_limits(law, restated):
    day = line_day(A, EXPORT | {"latest": "08:50", "epsilon": 0.8, "alternatives": [{"type": "export-pickup"}]})
    day = in_traffic(restated(day), law, widen=1.5)
    plan = solved(day)
    rest = drayage.advance(day, plan, "06:10")
    assert (rest.risk, rest.requests[-1].epsilon) == (day.risk, 0.8)
    again = solved(day, initial=plan, now="06:10")
    assert (again.status, drayage.check(day, again).valid) == ("optimal", True)


def test_a_box_that_goes_back_keeps_the_limit_of_its_changed_request():
    day = in_traffic(line_day(A | {"epsilon": 0.2}), "normal")
    changed = day.replace(requests=[day.requests[0].replace(size=20)])
    rest = drayage.advance(changed, solved(day), "06:25")
    assert {request.id: request.epsilon for request in rest.requests} == {"A": 0.2, "A (returned)": 0.2}


@LAWS
def test_a_truck_that_has_not_left_keeps_its_quarters_of_an_hour(law):
    day = line_day(VISIT | {"earliest": "10:00", "latest": "13:00"}, latest_start="08:50", count=1)
    day = in_traffic(day.replace(costs={"waiting": 1}), law)
    plan = solved(day)
    kept = solved(day, initial=plan, now="06:07", locked=[0])
    assert (kept.routes[0].start, drayage.check(day, kept).valid) == (plan.routes[0].start, True)
    assert [drayage.advance(day, [], now).fleet[0].start for now in (367, 375, 527, 540)] == [375, 375, 527, 540]
    late = solved(day, initial=plan, now="06:07", delays={0: 4})
    assert (plan.routes[0].start, late.routes[0].start, drayage.check(day, late).valid) == (525, 529, True)


@LAWS
def test_expected_driving_comes_off_the_hours(law):
    day = in_traffic(line_day(A, EXPORT, count=1, max_driving=300, breaks={"after": 130, "minutes": 30}), law)
    plan = solved(day)
    take, unload = plan.routes[0].stops[:2]
    driven = take.arrival - 360 + unload.arrival - take.departure
    [truck] = drayage.advance(day, plan, "07:00").fleet
    assert (truck.under_way.driven, truck.max_driving) == pytest.approx((driven, 300 - driven))
    again = solved(day, initial=plan, now="07:00")
    assert [stop.after_break for stop in again.routes[0].stops].count(True) == 1
    assert (again.status, drayage.check(day, again).valid) == ("optimal", True)


@LAWS
@pytest.mark.parametrize(
    ("truck", "excused"), [({"max_driving": 135}, ("max_driving",)), ({"max_duration": 280}, ("risk",))]
)
def test_a_delay_excuses_only_the_rule_that_it_breaks(law, truck, excused):
    day = in_traffic(line_day(A, count=1, **truck), law)
    late = solved(day, initial=solved(day), now="07:50", delays={0: 75})
    assert (late.routes[0].excused, drayage.check(day, late).valid) == (excused, True)


def test_a_truck_keeps_a_route_when_fewer_days_are_drawn_for_the_rest():
    """V's small limit is gone with V. On the fewer days, A's risk of about 1/8 sometimes comes out over the limit."""
    day, excused = line_day(VISIT | {"site": "yard", "latest": 365, "epsilon": 0.01}, A | {"latest": 441}, count=1), []
    for seed in range(12):
        drawn = in_traffic(day, "empirical", samples=0, seed=seed, epsilon=0.14)
        excused += solved(drawn, initial=[["V", "A"]], now="06:15").routes[0].excused
    assert set(excused) == {"risk"}
