import pytest

import drayage
from drayage._report.report import report_of
from drayage._report.totals import totals_of
from support.plans import SMALL_ROUTES, plan_of, small_day


def totals(problem, plan):
    return {total.label: (total.value, total.remark) for total in totals_of(report_of(problem, plan))}


def day_of(*types, **changes):
    """Requests R0, R1, ... at acme, each given by its type or by its keys."""
    keys = [{"type": kind} if isinstance(kind, str) else kind for kind in types]
    return small_day(requests=[{"id": f"R{n}", "site": "acme", **key} for n, key in enumerate(keys)], **changes)


def test_the_figures_of_a_small_day():
    assert totals(small_day(), plan_of(small_day(), SMALL_ROUTES, lower_bound=190.009, gap=0.0731)) == {
        "Served": ("3 of 4", "requests"),
        "Trucks": ("1", "2 trips"),
        "Driving": ("3 h 00 min", "and 1 h 10 min waiting"),
        "Empty running": ("1 h 10 min", "39% of driving"),
        "Street turns": ("1", "empties reused without going to the port"),
        "Cost": ("205.00", ""),
        "Saving": ("18.2%", "of driving, against one round trip for each served order (3 h 40 min)"),
        "Status": ("feasible", "gap 7.31%, no plan costs less than 190.00"),
    }


@pytest.mark.parametrize(
    ("types", "route", "turns"),
    [
        (["PE", "DE"], ["R0", "R1"], "1"),
        (["PE", "DE"], ["R1", "R0"], "0"),
        (["PE", "DE"], ["R0", None, "R1"], "0"),
        (["PE", {"type": "DE", "line": "MSC"}], ["R0", "R1"], "0"),
        (["DLSWO", "DE", "DE"], ["R0", "R1", "R2"], "1"),
    ],
)
def test_a_street_turn_takes_a_matching_empty_from_the_same_trip(types, route, turns):
    problem = day_of(*types)
    assert totals(problem, plan_of(problem, [route]))["Street turns"][0] == turns


def test_a_day_without_containers_has_no_empty_running():
    problem = day_of("VISIT")
    assert {"Empty running", "Street turns"}.isdisjoint(totals(problem, plan_of(problem, [["R0"]])))


def test_a_proof_with_locked_routes_is_qualified():
    plan = plan_of(small_day(), SMALL_ROUTES, "optimal")
    plan = plan.replace(routes=[plan.routes[0].replace(locked=True)])
    assert totals(small_day(), plan)["Status"][1].endswith("given the 1 locked route")


@pytest.mark.parametrize(("bound", "gap"), [(None, None), (0, 1)])
def test_without_a_useful_bound_the_gap_is_not_known(bound, gap):
    plan = plan_of(small_day(), SMALL_ROUTES, lower_bound=bound, gap=gap)
    assert totals(small_day(), plan)["Status"][1] == "not proven cheapest, and the gap is not known"


def test_a_tiny_gap_is_not_shown_as_zero():
    plan = plan_of(small_day(), SMALL_ROUTES, lower_bound=204.999, gap=5e-6)
    assert totals(small_day(), plan)["Status"][1] == "gap <0.01%, no plan costs less than 204.99"


@pytest.mark.parametrize(("status", "shown"), [("infeasible",) * 2, ("unknown",) * 2, ("optimal", "invalid")])
def test_only_a_partial_plan_may_leave_out_required_requests(status, shown):
    assert totals(small_day(), plan_of(small_day(), [["A1"]], status))["Status"][0] == shown


def test_an_outdated_plan_shows_its_true_times_and_loses_its_status():
    plan = plan_of(small_day(), SMALL_ROUTES, "optimal")
    later = small_day(fleet=[{"start": "09:30", "max_trips": 2}])
    assert report_of(later, plan).sheets[0].route.stops[0].arrival == 620
    assert totals(later, plan)["Status"][0] == "invalid"
    assert "Saving" not in totals(later, plan)


def test_a_plan_for_another_problem_is_refused():
    with pytest.raises(drayage.InputError, match="is not for this problem: route 1: there is no request A1"):
        report_of(day_of("PE"), plan_of(small_day(), SMALL_ROUTES))
