"""The options law and widen, and the column epsilon."""

import json

import pytest
import xlsxwriter

import drayage
from support.bad_input import faults, only_fault


def history(days=5):
    return [
        {"origin": origin, "destination": destination, "departure": f"2026-03-{day + 1:02} 08:00", "minutes": 30 + day}
        for day in range(days)
        for origin, destination in (("pier", "acme"), ("acme", "pier"))
    ]


def orders(*cells, header="epsilon", latest="09:00"):
    rows = [f"{chr(65 + number)};VISIT;acme;{latest};{cell}" for number, cell in enumerate(cells)]
    return "\n".join([f"id;type;site;latest;{header}", "pier;PORT;pier;;", *rows])


def odd_notes(problem):
    return [note for note in problem.notes if not note.startswith(("Orders: read", "Assumed", "Taken"))]


def epsilons(source, **options):
    return [request.epsilon for request in drayage.read(source, traffic=history(), **options).requests]


def test_the_law_and_widen_come_from_options_or_settings_and_replace_those_of_json(save):
    problem = drayage.read(save(orders("")), traffic=history(), law="empirical", widen=1.5)
    assert (problem.risk, odd_notes(problem)) == (drayage.Risk(law="empirical", widen=1.5), [])
    stored = save(json.dumps(problem.to_dict()), "day.json")
    assert drayage.read(stored, settings=save("widen = 2", "s.toml")).risk == drayage.Risk(law="empirical", widen=2)
    assert drayage.read(stored, law="normal").risk.law == "normal"


@pytest.mark.parametrize(
    ("options", "start"),
    [
        ({"law": "emprical"}, "option law: "),
        ({"widen": 0}, "option widen: "),
        ({"traffic": history(4)}, 'option law: "empirical" needs observations of at least 5 days, and there are 4'),
        ({"traffic": None, "matrix": [[0, 1], [1, 0]]}, 'option law: "empirical" needs observations'),
        ({"correlated": False}, "option correlated: false is for the normal law"),
        ({"truncate": True}, "option truncate: truncate is a step of the normal law"),
        ({"epsilon": 1e-5}, "option epsilon: 1e-05 is less than 0.0001"),
    ],
)
def test_a_fault_of_the_law_names_its_option(save, options, start):
    options = {"traffic": history(), "law": "empirical"} | options
    assert only_fault(drayage.read, save(orders("")), **options).startswith(start)


def test_a_limit_is_a_share_or_per_cent_with_either_decimal_mark(save):
    cells = {"0.001": 0.001, "0,001": 0.001, "0.1%": 0.001, "0,7\u00a0%": 0.007, "1,250%": 0.0125, "1E-3": 0.001}
    assert epsilons(save(orders(*cells, "", "-"))) == [*cells.values(), None, None]


def test_a_workbook_may_show_the_limit_in_per_cent(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "day.xlsx") as book:
        sheet = book.add_worksheet()
        for number, line in enumerate(orders("").splitlines()):
            sheet.write_row(number, 0, line.split(";"))
        sheet.write_number(2, 4, 0.001, book.add_format({"num_format": "0.0%"}))
    assert epsilons(tmp_path / "day.xlsx") == [0.001]


def test_what_is_no_chance_is_refused_with_its_cell(save):
    bare, *others = faults(epsilons, save(orders("5", "0", "100%", "-1%", "low", "%")))
    assert bare.startswith("day.csv, row 3, column epsilon: ")
    assert bare.endswith("not '5'; if per cent is meant, write 5%")
    assert [fault.split(":")[0] for fault in others] == [f"day.csv, row {row}, column epsilon" for row in range(4, 9)]
    assert not any("is meant" in fault for fault in others)


@pytest.mark.parametrize(("header", "column"), [("Epsilon (%)", None), ("Late pct", "Late pct=epsilon")])
def test_a_bare_number_under_a_header_in_per_cent_is_not_guessed(save, header, column):
    fault = only_fault(epsilons, save(orders("0.1%", "0.1", header=header)), column=column)
    assert fault.startswith(f"day.csv, row 4, column {header}: '0.1' could be 0.1% or 10%")


def test_a_limit_that_is_too_small_for_the_law_names_its_cell_among_copies_and_cancelled_rows(save):
    text = "id,type,site,qty,Epsilon\npier,PORT,pier,,\nA,DLO,acme,3,\nB,CANCELLED,acme,,\nC.1,DLO,acme,2,0.001%"
    with pytest.raises(drayage.LimitError, match=r"^day.csv, row 5, column Epsilon: 1e-05 is less than 0.0001[^\n]*$"):
        epsilons(save(text), law="empirical")
    assert epsilons("day.csv") == [None, None, None, 1e-5, 1e-5]


def test_the_port_has_no_limit(save):
    fault = only_fault(epsilons, save(orders("").replace("pier;;", "pier;;5%")))
    assert fault == "day.csv, row 2, column epsilon: must be empty for the port"


@pytest.mark.parametrize("header", ["Risk", "Late Risk", "Service Level", "On-time %", "EPS", "Tolerance"])
def test_no_header_of_the_trade_binds_unless_it_is_chosen(save, header):
    [request] = drayage.read(save(orders("2%", header=header)), traffic=history()).requests
    assert (request.epsilon, request.details) == (None, {header: "2%"})
    assert epsilons("day.csv", column={header: "epsilon"}) == [0.02]


def test_a_misspelt_header_is_not_passed_over(save):
    assert "did you mean 'epsilon'" in only_fault(epsilons, save(orders("2%", header="epsillon")))


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (orders("1%"), {"traffic": None, "matrix": [[0, 1], [1, 0]]}, "fixed, so the epsilon of 'A' has no effect"),
        (orders("1%", "", latest=""), {}, "no stop can be late, so the epsilon of 'A' has no effect"),
        (orders("1%"), {"widen": 1.25}, 'The law is "normal", so widen has no effect'),
        (orders("1%", "95%"), {}, "In row 4, epsilon lets a truck be late on half of the days or more"),
    ],
)
def test_what_has_no_effect_or_looks_inverted_gets_a_note(save, text, options, words):
    [note] = odd_notes(drayage.read(save(text), **{"traffic": history()} | options))
    assert words in note


@pytest.mark.parametrize(
    ("closes", "order", "is_idle"),
    [
        ("17:00", "import-drop,pier,", False),
        ("17:00", "empty-pickup,,", False),
        ("", "import-drop,pier,09:00", False),
        ("", "import-drop,pier,", True),
        ("17:00", "VISIT,,", True),
    ],
)
def test_an_exchange_may_have_the_only_closing_time(save, closes, order, is_idle):
    header = "id,site,closes,type,origin,origin_latest,epsilon"
    text = f'{header}\n,pier,{closes},"TERMINAL, DEPOT, YARD",,,\nA,acme,,{order},1%'
    assert any("has no effect" in note for note in drayage.read(save(text), traffic=history()).notes) == is_idle
