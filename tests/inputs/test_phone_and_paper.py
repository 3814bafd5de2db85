"""A driver reads the page on a phone or on paper."""

import re
from pathlib import Path

import pytest

import drayage
from support.browser import leaves_of, printed
from support.days_under_way import A, line_day
from support.driver_plans import port_day
from support.plans import plan_of

PHONE = {"width": 390, "height": 844}
NUMBER = re.compile(r"[A-Z]{3}U ?\d{6}-?\d")

# Finds what sticks out of the screen or of its own box. Maps clip their drawing, and a timeline's bars their number.
CUT_OFF = """() => [...document.querySelectorAll("body *:not(svg *, .track, .track *, .row, .axis)")]
  .filter((e) => e.getBoundingClientRect().right > innerWidth || (e.clientWidth && e.scrollWidth > e.clientWidth + 1))
  .map((e) => e.outerHTML.slice(0, 80))"""
# Finds the container numbers that are set on more than one line.
BROKEN = """() => {
  const broken = [], walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = new Range();
  while (walker.nextNode()) {
    for (const match of walker.currentNode.data.matchAll(/[A-Z]{3}U ?\\d{6}-?\\d/g)) {
      range.setStart(walker.currentNode, match.index);
      range.setEnd(walker.currentNode, match.index + match[0].length);
      if (range.getClientRects().length > 1) broken.push(match[0]);
    }
  }
  return broken;
}"""


def assert_fits(page):
    assert page.evaluate(CUT_OFF) == []
    assert page.evaluate(BROKEN) == []
    assert page.locator(".row[data-truck] .track").first.bounding_box()["width"] > 250


def test_a_day_of_150_orders(cli, visit):
    flags = "--trucks 40 --start 06:00 --end 19:00 --max-trips 4 --turn 45"
    cli(f"solve orders_150.csv {flags} -o p.html --time-limit 0.2")
    page = visit(Path("p.html").resolve(), viewport=PHONE)
    assert_fits(page)
    # Reading a page's text is slow. If the last pages run from the first truck to the last, each sheet has one page.
    trucks, leaves = page.locator(".sheet").count(), leaves_of(page, "Letter")
    for truck in (1, trucks):
        text = leaves[truck - trucks - 1].extract_text()
        assert re.match(rf"Truck {truck}\b", text)
        assert sorted(NUMBER.findall(text)) == sorted(NUMBER.findall(page.text_content(f"#truck-{truck}")))
    # This is the width that A4 has within its margins.
    page.set_viewport_size({"width": 703, "height": 1000})
    page.emulate_media(media="print")
    assert_fits(page)


def wordy_day():
    """One driver has an uncertain day that is too long for a page, with long names and many details."""
    site, numbers = "Consolidated Intercontinental Distribution Center West", [f"TSTU 1000{n}-7" for n in range(10, 24)]
    details = {f"Reference {n}": "REF-" + "9" * 20 for n in range(6)} | {"Remark": "swap with TSTU 765432-1; " * 5}
    order = {"site": site, "type": "import-live", "line": "Hapag-Lloyd", "equipment": "reefer", "details": details}
    roster = {f"Permit {n}": "valid until the end of next year" for n in range(40)}
    problem = drayage.Problem(
        port="pier",
        sites=[{"id": "pier"}, {"id": site}],
        requests=[order | {"id": number, "earliest": "06:00", "latest": "20:00", "penalty": 900} for number in numbers],
        travel={"minutes": [[0, 9], [9, 0]], "sd": [[0, 2], [2, 0]]},
        risk={"samples": 100},
        fleet=[{"name": "Maximiliano Wojciechowski", "count": 1, "max_trips": 9, "details": roster}],
    )
    stops = [stop for n in range(0, 12, 2) for stop in (None, *numbers[n : n + 2])]
    return problem, plan_of(problem, [stops[1:]])


def day_under_way():
    late = {"id": "TSTU 100001-1", "site": "acme", "latest": "07:00"}
    morning = drayage.solve(line_day(A | {"id": "TSTU1000022"}))
    problem = line_day(A | {"id": "TSTU1000022"}, late)
    return problem, drayage.solve(problem, initial=morning, now="07:15")


@pytest.mark.parametrize("day", [wordy_day, day_under_way, port_day])
def test_every_kind_of_day_fits_a_phone_and_a_tablet(show, day):
    page = show(*day(), viewport=PHONE)
    assert page.locator("#truck-1 .slot.import").first.is_visible()
    assert_fits(page)
    for width in (768, 901):
        page.set_viewport_size({"width": width, "height": 844})
        assert page.locator(".stops").first.evaluate("e => e.scrollWidth <= e.clientWidth")


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_sheet_that_runs_over_names_its_driver_on_every_page(show, paper):
    page = show(*wordy_day())
    page.evaluate("window.print = () => {}")
    page.click(".print-one")
    numbers = NUMBER.findall(page.text_content("main"))
    pages = printed(page, paper)
    assert len(pages) > 1
    assert all(text.startswith("Maximiliano Wojciechowski (truck 1)") and "Arrive" in text for text in pages)
    assert sorted(NUMBER.findall("\n".join(pages))) == sorted(numbers)
