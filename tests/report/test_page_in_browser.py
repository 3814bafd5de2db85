import re
import shutil

import pytest

import drayage
from support.driver_plans import port_day
from support.network_plans import network_day, network_plan
from support.plans import AWKWARD_TEXTS, SMALL_ROUTES, day_named, large_day, plan_of, small_day

playwright = pytest.importorskip("playwright.sync_api")
BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
pytestmark = pytest.mark.skipif(BROWSER is None, reason="no Chromium or Chrome is installed")


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        # With no name resolving, the browser's own services stay off the network too.
        yield driver.chromium.launch(executable_path=BROWSER, args=["--host-resolver-rules=MAP * ~NOTFOUND"])


@pytest.fixture
def show(browser, tmp_path):
    """Opens a plan's page, and fails the test if it logs an error or asks for any other file."""
    path, complaints = tmp_path / "plan.html", []

    def open_page(problem, plan, **options):
        drayage.write(problem, plan, path)
        page = browser.new_page(offline=True, **options)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda complaint: complaints.append(complaint))
        page.on("request", lambda request: request.url == path.as_uri() or complaints.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert not complaints


def printed_pages(page):
    return len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))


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
    assert printed_pages(page) == 1 + 4
    page.evaluate("window.print = () => {}")
    page.click("#truck-2 .print-one")
    page.emulate_media(media="print")
    assert page.locator("h2:visible").all_text_contents() == ["Truck 2"]
    assert printed_pages(page) == 1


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
