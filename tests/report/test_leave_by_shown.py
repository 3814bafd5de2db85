import drayage
from drayage._report.sheet import sheets_of
from support.plans import small_day


def test_the_latest_departure_is_not_shown_before_the_start():
    problem = small_day(requests=[{"id": "V", "site": "acme"}])
    route = drayage.check(problem, [["V"]]).routes[0]
    routes = [route.model_copy(update={"start": 357.6, "leave_by": latest}) for latest in (357.7, 359.9)]
    assert [sheet.leave_by for sheet in sheets_of(routes, problem)] == [358, 359]
