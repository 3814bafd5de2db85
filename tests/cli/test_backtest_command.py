import contextlib
import io
import json
import re
import sys
from pathlib import Path

import pytest

import drayage
from support.history import calm, day_with, readings

QUICK = "backtest history.json --folds 2 --try-widen 1.25"


def save(day):
    Path("history.json").write_text(json.dumps(day.to_dict()))


def flowed(text):
    return " ".join(text.split())


@pytest.fixture(autouse=True)
def history(cli):
    save(day_with(readings([*calm(8), 30, 45])))


def test_the_tables_set_stated_against_real_and_the_verdict_follows(cli):
    outcome = cli(QUICK)
    text = flowed(outcome.out)
    assert text.startswith("10 days held out in 2 folds, with a limit of 5% for each route.")
    assert "mean times 1 of 10 10.00% 0.2" in text
    assert "normal 1 of 15 0.00% 6.67% 0.1" in text
    assert "normal 109.40 +15.8% +" in text
    assert "The normal law states too little risk: 1 missed where 0.00 were expected" in text
    assert "No widen up to 1.25 kept the real misses within those stated." in text
    assert (outcome.status, outcome.err) == (0, "")


def test_a_few_days_without_a_miss_confirm_nothing(cli):
    Path("orders.csv").write_text("id,type,site,latest\nport,PORT,P,\nA,visit,A,09:00\n")
    rows = [f"{leg},2026-03-{day + 1:02} 08:00,{30 + day % 3}" for day in range(10) for leg in ("P,A", "A,P")]
    Path("traffic.csv").write_text("\n".join(["origin,destination,departure,minutes", *rows[:-1]]))
    text = flowed(cli("backtest orders.csv --traffic traffic.csv --start 08:00 --samples 0 --try-widen 1.25").out)
    assert "The empirical law is neither refuted nor confirmed: it states 0.00%, and these days fit any" in text
    assert "is 1.25. These days are too few to show that 1.25 holds" in text
    assert re.search(r"Skipped mean times 0 of 9 0.00% 0.00% to 3\d.\d\d% 1 normal", text)


def test_plans_that_serve_nothing_fail_the_command(cli):
    save(day_with(readings([10, 50] * 5, 2), latest=52, epsilon=0.01))
    outcome = cli(QUICK)
    text = flowed(outcome.out)
    assert "Optimal Unserved mean times 60.00 2 of 2 0 normal 0.00 0 of 2 1" in text
    assert "The normal law is untested" in text
    assert (outcome.status, "least widen" in text) == (1, False)


def test_solves_that_were_cut_short_are_called_out(cli):
    text = flowed(cli(f"{QUICK} --time-limit 0").out)
    assert ("0 of 1" in text, "Some solves were cut short" in text) == (True, True)


def test_json_is_the_result_and_the_plot_is_written_beside_it(cli):
    outcome = cli(f"{QUICK} --json --plot calibration.SVG")
    assert drayage.Backtest.from_dict(json.loads(outcome.out)).trials[1].misses == 1
    assert "Stated and real risk on 10 held-out days" in Path("calibration.SVG").read_text("utf-8")


def test_a_terminal_is_shown_the_progress(cli, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setenv("TERM", "xterm")
    with contextlib.redirect_stderr(terminal):
        assert "Planned for" in cli(QUICK).out
    assert "6/6" in terminal.getvalue()


@pytest.mark.parametrize(("step", "shown"), [(4, "5 days held out in 1 fold"), (1, "")])
def test_ctrl_c_prints_the_folds_that_are_finished(cli, monkeypatch, step, shown):
    def interrupt(done, _):
        if done == step:
            raise KeyboardInterrupt

    monkeypatch.setattr("drayage._cli.backtest.progress_bar", lambda: contextlib.nullcontext(interrupt))
    outcome = cli(QUICK)
    assert (outcome.status, outcome.out.partition(",")[0]) == (130, shown)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("day.json", "a backtest needs observed times; give travel.observations, or a file with --traffic"),
        ("history.json --folds 11", "needs readings on at least 11 days, and there are 10"),
        ("history.json --try-widen 0", "--try-widen: must be"),
        ("history.json --plot a.txt", "a.txt: the ending picks the format"),
        ("history.json --plot nowhere/a.png", "there is no folder"),
        ("history.json --plot a.png", "--plot: needs matplotlib"),
    ],
)
def test_what_cannot_work_is_refused_before_any_solve(cli, monkeypatch, line, message):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.setattr("drayage._safety.backtest.run.Fold", None)
    outcome = cli(f"backtest {line}")
    assert (outcome.status, outcome.out, message in outcome.err) == (2, "", True)
