import io
import sys
from types import SimpleNamespace

import matplotlib
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import drayage
from support.history import calm, day_with, readings
from support.network_plans import network_day, network_day_named, network_plan
from support.plans import SMALL_ROUTES, day_named, large_day, plan_of, small_day, uncertain_day


@pytest.fixture
def ax():
    return Figure().subplots()


def drawn(ax, label):
    return next(artist for artist in ax.get_children() if artist.get_label() == label)


def point(epsilon, cost, miss_rate, status="optimal"):
    return SimpleNamespace(epsilon=epsilon, plan=drayage.Plan(status=status, cost=cost), cost=cost, miss_rate=miss_rate)


def test_the_map_follows_the_route_and_marks_the_unserved(ax):
    assert drayage.plot.routes(small_day(), plan_of(small_day(), SMALL_ROUTES), ax=ax) is ax
    assert drawn(ax, "Truck 1").get_xydata().tolist() == [[0, 0], [30, 40], [30, 0], [0, 0], [30, 0], [0, 0]]
    assert drawn(ax, "unserved").get_offsets().tolist() == [[30, 40]]


def test_the_timeline_has_the_wait_and_the_window(ax):
    drayage.plot.timeline(small_day(), plan_of(small_day(), SMALL_ROUTES), ax=ax)
    assert set(drawn(ax, "wait").get_paths()[0].vertices[:, 0]) == {410, 480}
    assert drawn(ax, "window").get_segments()[0][:, 0].tolist() == [480, 600]


def test_the_map_of_a_network_day_marks_each_role_and_leaves_a_route_open(ax):
    drayage.plot.routes(network_day(), network_plan(network_day()), ax=ax)
    marks = [drawn(ax, role).get_offsets().tolist() for role in ("terminal", "depot", "yard")]
    assert marks == [[[0, 0]], [[20, 15]], [[0, 30]]]
    assert drawn(ax, "Truck 2").get_xydata().tolist()[-1] == [40, 0]


def test_the_timeline_of_a_network_day_has_exchanges_and_turns(ax):
    drayage.plot.timeline(network_day(), network_plan(network_day()), ax=ax)
    assert set(drawn(ax, "take").get_paths()[0].vertices[:, 0]) == {420, 425}
    assert set(drawn(ax, "turn").get_paths()[0].vertices[:, 0]) == {425, 465}


def test_the_timeline_shows_risks(ax):
    drayage.plot.timeline(uncertain_day(), plan_of(uncertain_day(), [["A1"]]), ax=ax)
    assert drawn(ax, "risk ≥ 0.1%").get_offsets()[:, 0].tolist() == [410]
    assert ax.get_yticklabels()[0].get_text() == "Truck 1 (2.3%)"


def test_the_frontier_sets_the_mean_time_plan_apart(ax):
    values = [(None, 80, 0.3), (0.1, 85, 0.04), (0.05, 90, 0.01), (0.02, 90, 0.01)]
    drayage.plot.frontier([point(*value) for value in values], ax=ax)
    assert drawn(ax, "planned on mean times").get_offsets().tolist() == [[0.3, 80]]
    assert ax.lines[0].get_xydata().tolist() == [[0.01, 90], [0.04, 85]]
    assert [text.get_text() for text in ax.texts] == ["ε = 10%", "ε = 2%, 5%"]


def test_a_partial_plan_is_kept_off_the_frontier(ax):
    drayage.plot.frontier([point(0.1, 85, 0.04), point(0.01, 60, 0, "infeasible")], ax=ax)
    assert ax.lines[0].get_xydata().tolist() == [[0.04, 85]]
    assert drawn(ax, "leaves out required requests").get_offsets().tolist() == [[0, 60]]


@pytest.mark.parametrize("draw", [drayage.plot.routes, drayage.plot.timeline])
@pytest.mark.parametrize(
    ("day", "title"),
    [
        (lambda: day_named("$x^$\x1b"), r"$x^$\x1b"),
        (lambda: (small_day(requests=[]), plan_of(small_day(requests=[]), [])), "tuesday"),
        (lambda: network_day_named("$x^$"), ""),
        (lambda: large_day(90), ""),
    ],
)
def test_odd_days_render_on_a_figure_of_their_own(draw, day, title):
    matplotlib.use("agg")
    ax = draw(*day())
    ax.figure.savefig(io.BytesIO(), dpi=30)
    pyplot.close(ax.figure)
    assert ax.get_title("left") == title


def test_a_missing_extra_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(drayage.InputError, match=r"pip install 'drayage-routing\[plot\]'"):
        drayage.plot.frontier([])


def test_the_calibration_plot_has_each_law_with_its_interval_and_its_bands(ax):
    result = drayage.backtest(day_with(readings([*calm(8), 36, 41]), epsilon=0.3), [2], folds=2)
    assert drayage.plot.backtest(result, ax=ax) is ax
    bars = {bar.get_label(): bar for bar in ax.containers}
    for label, trial in (("normal", result.trials[1]), ("empirical, widen 1.25", result.trials[2])):
        marks, _, (lines,) = bars[label]
        assert marks.get_xydata().tolist() == [[trial.stated, trial.real]]
        assert lines.get_segments()[0][:, 1].tolist() == pytest.approx(trial.real_interval)
        assert trial.real_interval[1] <= ax.get_ylim()[1]
    marks = bars["normal, routes of like risk"][0].get_xydata().tolist()
    assert marks == [[band.stated, band.real] for band in result.trials[1].bands]
    assert len(bars) == 4
