from html.parser import HTMLParser

import pytest

import drayage
from drayage._report.html import as_page
from drayage._report.report import report_of
from support.network_plans import network_day_named
from support.plans import AWKWARD_TEXTS, SMALL_ROUTES, day_named, large_day, plan_of, small_day, uncertain_day


class Parsed(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, [name for name, _ in attributes]))

    def handle_data(self, data):
        self.texts.append(data)


def page(problem, plan):
    return as_page(report_of(problem, plan)).decode()


def cell(problem, plan):
    return plan._repr_html_()


@pytest.mark.parametrize("render", [page, cell])
@pytest.mark.parametrize("text", AWKWARD_TEXTS)
def test_text_adds_no_markup_on_a_network_day(render, text):
    parsed = Parsed(render(*network_day_named(text)))
    assert parsed.tags == Parsed(render(*network_day_named("plain"))).tags
    assert f"empty from {text}" in "".join(parsed.texts)


@pytest.mark.parametrize("render", [page, cell])
@pytest.mark.parametrize("text", AWKWARD_TEXTS)
def test_text_adds_no_markup(render, text):
    parsed = Parsed(render(*day_named(text)))
    assert parsed.tags == Parsed(render(*day_named("plain"))).tags
    assert text in parsed.texts


@pytest.mark.parametrize("render", [page, cell])
def test_controls_are_spelt_out(render):
    markup = render(*day_named("a\x00\x1b\u202e"))
    assert r"a\x00\x1b\u202e" in markup
    assert not set(markup) & set("\x00\x1b\u202e")


def test_the_page_grows_in_step_with_the_day():
    assert len(page(*large_day(300))) < 10 * len(page(*large_day(30)))


def test_a_plan_that_breaks_rules_says_so_on_every_sheet():
    markup = page(small_day(), plan_of(small_day(), [["B2", "A1"], ["B1"]], "optimal"))
    assert "the containers take 3 slots" in markup
    assert markup.count("INVALID PLAN") == 2
    assert "proven" not in markup


def test_a_notebook_shows_the_totals_and_the_stops():
    text = "".join(Parsed(plan_of(small_day(), SMALL_ROUTES)._repr_html_()).texts)
    assert "Street turns 1" in text
    assert "live unload A1 → live load B1 → turn at port → drop import B2" in text


def test_a_notebook_cuts_a_long_plan_short():
    assert "and 10 more trucks" in large_day(150)[1]._repr_html_()


def test_a_notebook_makes_up_no_figures_for_a_plan_without_times():
    markup = drayage.Plan(status="feasible", cost=1, routes=[{"stops": [{"request": "A"}]}])._repr_html_()
    assert "serve A" in markup
    assert "Driving" not in markup


def test_the_timeline_flags_a_risky_stop():
    assert "drop import A1: 2.3% risk of being late" in page(uncertain_day(), plan_of(uncertain_day(), [["A1"]]))
