import pytest

from drayage._model.account import Account
from drayage._model.problem import with_account
from support.browser import printed
from support.driver_plans import port_day
from support.network_plans import network_day, network_plan
from support.plans import AWKWARD_TEXTS, SMALL_ROUTES, day_named, large_day, plan_of, small_day

playwright = pytest.importorskip("playwright.sync_api")


@pytest.mark.parametrize("scripts", [True, False])
def test_the_whole_plan_shows_with_or_without_scripts(show, scripts):
    page = show(small_day(), plan_of(small_day(), SMALL_ROUTES), java_script_enabled=scripts)
    assert "205.00" in page.inner_text("#totals")
    assert "left out" in page.inner_text("#unserved")
    assert page.locator("#map .route").is_visible()
    assert page.locator("#find").is_visible() == scripts
    wait, serve = (page.locator(f".track .span-{name}").first.bounding_box()["width"] for name in ("wait", "serve"))
    assert wait / serve == pytest.approx(70 / 60, rel=0.01)
    small, large = (page.locator(f".slot.feet-{size}").first.bounding_box()["width"] for size in (20, 40))
    assert large > 2 * small


def test_a_day_with_nothing_to_do_has_a_page(show):
    problem = small_day(requests=[])
    assert "No truck leaves the port" in show(problem, plan_of(problem, [], "optimal")).inner_text("#timeline")


def test_text_is_shown_as_typed_and_never_run(show):
    text = " ".join(AWKWARD_TEXTS)
    page = show(*day_named(text))
    assert page.title() == page.inner_text("h1") == page.text_content(".sheet .text b") == text
    assert page.locator("img").count() == 0


@pytest.mark.parametrize("width", [400, 1280])
def test_long_names_do_not_widen_the_page(show, width):
    page = show(*day_named("W" * 300), viewport={"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_one_of_a_hundred_trucks_can_be_picked_out_and_found(show):
    page = show(*large_day(300), viewport={"width": 1280, "height": 800})
    page.click('.row[data-truck="100"] .track')
    page.hover("h1")
    playwright.expect(page.locator("#map")).to_be_in_viewport(ratio=0.9)
    assert page.locator("#map .pin:visible").all_text_contents() == ["1", "2", "3"]
    assert page.get_attribute(".route.lit", "data-truck") == "100"
    page.fill("#find", "r151")
    assert page.locator(".row .truck:visible, .sheet:visible h2").all_text_contents() == ["Truck 51"] * 2


def test_zooming_spreads_the_routes_and_keeps_the_marks_small(show):
    page = show(small_day(), plan_of(small_day(), SMALL_ROUTES))

    def widths():
        return [
            page.locator(f"#map .{part}").evaluate("e => e.getBoundingClientRect().width") for part in ("route", "port")
        ]

    route, port = widths()
    page.click("#zoom-in")
    assert widths() == pytest.approx([2 * route, port], rel=0.02)


def test_each_driver_gets_one_sheet_of_paper(show):
    page = show(small_day(), plan_of(small_day(), [["A1"], ["B1"], ["B2"], ["A2"]]))
    assert len(printed(page)) == 1 + 4
    page.evaluate("window.print = () => {}")
    page.click("#truck-2 .print-one")
    page.emulate_media(media="print")
    assert page.locator("h2:visible").all_text_contents() == ["Truck 2"]
    assert len(printed(page)) == 1


def test_a_network_day_marks_its_sites_and_both_halves_of_a_dual_transaction(show):
    page = show(network_day(), network_plan(network_day()))
    assert page.locator("#map .mark title").all_text_contents() == ["yard: yard", "pier: terminal", "stack: depot"]
    assert page.inner_text("#routes .legend").split() == ["terminal", "depot", "yard", "customer"]
    hand_in, take = (page.locator(f'.row[data-truck="2"] .span-{name}').bounding_box() for name in ("hand-in", "take"))
    assert (take["x"], take["y"]) == pytest.approx((hand_in["x"], hand_in["y"] + hand_in["height"]))
    assert min(take["width"], hand_in["width"]) >= 4


def test_a_sheet_of_a_network_day_fits_a_phone(show):
    page = show(network_day(), network_plan(network_day()), viewport={"width": 360, "height": 800})
    deadline = page.locator("#truck-1 td", has_text="07:00-09:00")
    deadline.scroll_into_view_if_needed()
    assert deadline.is_visible()
    assert page.locator("#truck-1 .stops").evaluate("e => e.scrollWidth <= e.clientWidth")


def test_a_driver_is_found_by_name_with_the_hours_and_the_break(show):
    page = show(*port_day(), viewport={"width": 1280, "height": 800})
    page.fill("#find", "ana")
    assert page.locator(".row .truck:visible, .sheet:visible h2").all_text_contents() == ["Ana", "Ana (truck 1)"]
    hours = page.locator('.row[data-truck="1"] .hours')
    assert hours.inner_text() == "starts 07:10, on duty 4:00 of 5:00, drives 2:00 of 2:30"
    playwright.expect(hours).to_be_in_viewport(ratio=1)
    rest, wait = (page.locator(f".track .span-{name}").bounding_box()["width"] for name in ("break", "wait"))
    assert rest / wait == pytest.approx(30 / 20, rel=0.01)
    assert "break of 30 min, until 10:10" in page.text_content("#truck-1 .break")


def test_the_filter_narrows_every_list_and_what_is_printed(show):
    orders = [
        {"id": "MSCU1234567", "site": "acme", "details": {"customer": "Müller & Sons"}},
        {"id": "left", "site": "acme", "penalty": 1},
        {"id": "over", "site": "bolt", "penalty": 1},
        *({"id": f"B{n}", "site": "bolt"} for n in range(9)),
    ]
    problem = small_day(requests=orders)
    changes = [{"request": name, "kind": "added", "message": "is new"} for name in ("MSCU1234567", "B0")]
    routes = [["MSCU1234567"], *([f"B{n}"] for n in range(9))]
    page = show(problem, plan_of(problem, routes).replace(now=0, changes=changes))

    def shown(wanted):
        page.fill("#find", wanted)
        names = ".change .order, .row .truck, #unserved .order, .sheet h2"
        return page.locator(names).locator("visible=true").all_text_contents()

    everything = shown("")
    assert len(everything) == 2 + 10 + 2 + 10
    assert shown("truck 1") == shown("muller") == ["Truck 1"] * 2
    assert shown("mscu 123456-7") == shown("4567") == ["MSCU1234567", "Truck 1", "Truck 1"]
    assert shown("over") == ["over"]
    assert shown("nobody") == []
    assert shown(" ") == everything
    assert shown("ACME") == ["Truck 1", "left", "Truck 1"]
    assert page.locator("#map .route:visible").count() == 1
    assert page.get_attribute("#found a", "href") == "#truck-1"
    overview, sheet = printed(page)
    assert "trucks 1 of 10, unserved 1 of 2, changes 0 of 2. Totals are for the whole day." in overview
    assert sheet.startswith("Truck 1")


def test_long_notes_are_folded_without_scripts_and_printed_in_full_off_the_sheets(show):
    notes = [f"Remark {n}: " + "and so on, " * 25 + f"end{n}." for n in range(10)]
    problem = with_account(small_day(), Account(notes=tuple((note, frozenset()) for note in notes[:9])))
    page = show(problem, plan_of(problem, SMALL_ROUTES, notes=notes[8:]), java_script_enabled=False)
    assert page.locator("#notes li").all_text_contents() == notes
    assert page.locator("#notes").bounding_box()["height"] < 150
    playwright.expect(page.locator("#notes li").last).to_be_in_viewport(ratio=0.9)
    *overview, sheet = printed(page)
    assert all(f"end{n}." in "".join(overview) for n in range(10))
    assert sheet.startswith("Truck 1")
    assert "and so on" not in sheet
    page.check("#unfold")
    assert page.locator("#notes li").first.evaluate("e => e.scrollWidth <= e.clientWidth")
