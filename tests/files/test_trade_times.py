"""Appointments, deadlines, dates and time zones."""

import datetime

import pytest

import drayage
from drayage import End
from support.bad_input import faults, only_fault
from support.exports import export, notes_of, order

DAY = {"date": "2026-12-28"}


def window(request):
    return request.earliest, request.latest


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        *((cell, (780, 780)) for cell in ("13:00", "1 PM", "1:00p", "1300", 1300.0, "13.00 hrs", "12/28/2026 1300")),
        *((cell, (780, 780)) for cell in ("Mon 28 Dec 2026 at 1pm", "2026-12-28T13:00:00", 46384 + 13 / 24, 13 / 24)),
        *((cell, (480, 600)) for cell in ("8:00-10:00", "0800 - 1000", "8-10am", "8 AM to 10 AM", "8.00\u201310.00")),
        *((cell, (480, 600)) for cell in ("2026-12-28 08:00-10:00", "12/28/26 8:00 - 12/28/26 10:00", "12/28 8-10 AM")),
        ("2026-12-28 08:00:00-10:00:00", (480, 600)),
        *((cell, (480, 600)) for cell in ("8-10", "FCFS 0800-1000", "12/30/1899 8:00-10:00")),
        ("by 1400", (None, 840)),
        ("12/28/2026 after 1 PM", (780, None)),
        ("11-1 PM", (660, 780)),
        ("1:00-3:00 PM", (780, 900)),
        ("22:00-02:00", (1320, 1560)),
        ("noon - midnight", (720, 1440)),
        *((cell, (None, None)) for cell in ("12/28/2026", datetime.datetime(2026, 12, 28), "20261228", "TBD", "FCFS")),
        ("12/27/2026 - 12/30/2026", (None, None)),
    ],
)
def test_an_appointment_as_people_write_it(cell, expected):
    assert window(order({"Appt": cell}, **DAY)) == expected


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("8", "could be an hour of the day or minutes"),
        ("1-3", "must be a date, a time or a window"),
        ("about 13:00", "must be a date, a time or a window"),
        ("10:00-2:00", "the window closes at 02:00"),
        ("2/30/2026 8:00", "there is no date '2/30/2026'"),
        ("2026-12-28T07:00-08:00", "could close a window or be a time zone"),
        ("1772438400000", "milliseconds since 1970"),
        ("#REF!", "formula without a result"),
    ],
)
def test_an_unclear_appointment_is_refused(cell, cause):
    fault = only_fault(export, {"Appt": cell})
    assert fault.startswith("the table, row 0, column Appt: ")
    assert cause in fault


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        *(({header: "9:00"}, (540, 540)) for header in ("APPOINTMENT", "Delivery Appt Time", "DeliveryApt")),
        *(({header: "9:00"}, (540, None)) for header in ("Delivery Apt From", "delivery_from", "Window Start Time")),
        *(({header: "9:00"}, (None, 540)) for header in ("Delivery Apt To", "Deliver By", "Window End", "Appt End")),
        ({"Appt Date": "12/28/2026", "Appt Time": "9:00"}, (540, 540)),
        ({"Appt": "9:00", "Delivery From": "9:00", "Delivery To": "11:00"}, (540, 660)),
        ({"Appt": "10:00", "Delivery From": "9:00", "Delivery To": "11:00"}, (600, 600)),
        ({"Appt": "10:00", "earliest": "9:30", "latest": "10:30"}, (570, 630)),
        ({"Appt": "10:00", "earliest": "", "latest": ""}, (600, 600)),
        ({"Window Start": "480", "Window End": "600"}, (480, 600)),
        ({"Appt From": "12/28/2026 22:00", "Appt To": "02:00"}, (1320, 1560)),
        ({"Unloading Time": "1:30"}, (None, None)),
        ({"Appt #": "1230"}, (None, None)),
    ],
)
def test_the_headers_of_a_window(row, expected):
    assert window(order(row)) == expected


def test_two_columns_that_leave_no_time_are_refused():
    fault = only_fault(export, {"Appt": "13:00", "Deliver By": "12:00"})
    assert fault == "the table, row 0, column Deliver By: '12:00' is before '13:00' in the column 'Appt'"


@pytest.mark.parametrize(
    ("row", "earliest", "latest"),
    [
        ({"Pick Up Apt From": "7:00", "Pick Up Apt To": "8:00"}, 420, 480),
        ({"Available": "12/28/2026 10:00", "LFD": "12/28/2026"}, 600, 1440),
        ({"Available Date": "12/24/2026 10:00", "Last Free Day": "12/30/2026"}, None, 3 * 1440),
        ({"Pickup Appt": "7:00-8:00", "Available": "7:30", "LFD": "12/29/2026"}, 450, 480),
        ({"Terminal Appt": "7:00-8:00"}, 420, 480),
    ],
)
def test_the_times_of_an_origin(row, earliest, latest):
    assert order(row, **DAY).origin == End(site="Pier", earliest=earliest, latest=latest)


def test_a_cut_off_and_an_earliest_return_bind_an_export():
    row = {"Load Type": "Export Live", "ERD": "12/28/2026 9:00", "Cut Off Date": "12/28/26", "Cut Off Time": "4 PM"}
    assert order(row).destination == End(site="Pier", earliest=540, latest=960)


@pytest.mark.parametrize(
    ("header", "cell", "why"),
    [
        ("LFD", "12/27/2026", "the last free day is over"),
        ("Pick Up Appt", "12/27/2026 7:00-8:00", "it passed before the day"),
        ("Cut Off", "12/20/2026", "it passed before the day"),
        ("Empty Return Date", "12/30/2026", "it is after the day"),
    ],
)
@pytest.mark.parametrize("today", ["Appt", "Delivery Date"])
def test_an_import_that_is_due_is_moved_although_a_time_at_an_end_cannot_be_kept(today, header, cell, why):
    problem = export({today: "12/28/2026 13:00", header: cell}, **DAY)
    assert (problem.requests[0].origin, problem.requests[0].destination) == (End(site="Pier"), None)
    assert f"{header!r} is only carried along in row 0: {why}" in notes_of(problem)


def test_a_container_that_is_due_before_it_is_available_stays_an_order_with_a_note():
    problem = export({"Appt": "12/28/2026 13:00", "Available": "12/29/2026"})
    assert problem.requests[0].origin.earliest == 1440
    assert "In row 0, 'Available' is after the day" in notes_of(problem)


def test_a_later_deadline_does_not_move_an_order_to_another_day():
    assert window(order({"Deliver By": "12/29/2026 10:00"}, **DAY)) == (None, 34 * 60)


@pytest.mark.parametrize("header", ["Appt", "Pick Up Appt"])
def test_an_appointment_whose_time_does_not_bind_still_gives_the_day(save, header):
    rows = "A,DLO,3,4,8:00,12/28/2026 8:00\nB,DLO,3,4,8:00,12/29/2026 8:00"
    problem = drayage.read(save(f"id,type,x,y,earliest,{header}\n,PORT,0,0\n{rows}"), date="2026-12-29")
    assert [(request.id, *window(request)) for request in problem.requests] == [("B", 480, None)]


def test_rows_that_head_several_days_are_refused(save):
    text = "id,type,x,y\n,PORT,0,0\nOrders of 12/28/2026\nA,DLO,3,4\nOrders of 12/29/2026\nB,DLO,3,4"
    assert "day.csv, row 5: seems to begin another day's rows" in "".join(faults(drayage.read, save(text)))


@pytest.mark.parametrize(
    ("row", "why"),
    [
        ({"Date": "12/29/2026"}, "it is for 2026-12-29"),
        ({"Delivery Date": "12/27/2026", "Appt": "9:00"}, "it is for 2026-12-27"),
        ({"Date": "12/28/2026", "Appt": "12/29/2026 9:00"}, "it is for 2026-12-29"),
        ({"Pick Up Appt": "12/29/2026 7:00-8:00"}, "it is for 2026-12-29"),
        ({"Available": "12/29/2026"}, "its 'Available' is after the day"),
        ({"Load Type": "Export Live", "Closing": "12/27/2026 16:00"}, "its 'Closing' passed before the day"),
    ],
)
def test_an_order_of_another_day_is_left_out(row, why):
    problem = export(row | {"Consignee": "nobody knows"}, {}, **DAY)
    assert [request.id for request in problem.requests] == ["1"]
    assert f"Orders: left out row 0 ({why})." in problem.notes


def test_the_day_of_most_orders_is_the_default_and_an_appointment_outranks_the_row_s_date():
    rows = [{"Date": f"12/{day}/2026", "Appt": f"12/{due}/2026 9:00"} for day, due in ((20, 27), (21, 28), (22, 28))]
    problem = export(*rows)
    assert [request.id for request in problem.requests] == ["1", "2"]
    assert "Of the orders' 2 days, 2026-12-28 is planned" in notes_of(problem)


@pytest.mark.parametrize("options", [{"end": "28:00"}, {"fleet": [{"start": "18:00", "end": "28:00"}]}])
def test_a_night_shift_serves_the_small_hours_of_the_next_date(options):
    rows = [{"Appt": f"12/{when}"} for when in ("28/2026 22:00", "29/2026 1:00-2:00", "29/2026 3:00-9:00")]
    assert [window(request) for request in export(*rows, **DAY, **options).requests] == [(1320, 1320), (1500, 1560)]


@pytest.mark.parametrize(
    ("dates", "options", "planned"),
    [
        (["01/02/2027", "01/03/2027"], {"date": "2027-01-03"}, "1"),
        (["02/01/2027", "03/01/2027"], {"date": "2027-01-03"}, "1"),
        (["03/01/2027", "13/01/2027"], {"date": datetime.date(2027, 1, 3)}, "0"),
        (["03.01.2027", "01.03.2027"], {"date": "2027-01-03"}, "0"),
        (["03/01/2027", "01/03/2027"], {"date": "2027-01-03", "day_first": True}, "0"),
        (["03/01/2027", "01/03/2027"], {"date": "2027-01-03", "day_first": False}, "1"),
        (["Dec 31", "Jan 1"], {"date": "2027-01-01"}, "1"),
    ],
)
def test_the_other_dates_settle_the_order_of_day_and_month(dates, options, planned):
    assert [request.id for request in export(*({"Date": date} for date in dates), **options).requests] == [planned]


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ([{"Date": "03/01/2027"}, {"Date": "01/03/2027"}], {}, "say which with the option day_first"),
        ([{"Date": "03/01/2027"}, {"Date": "01/03/2027"}], {"date": "2027-03-01"}, "with the option day_first"),
        ([{"Date": "12/28/26"}, {"Date": "28/12/26"}], {}, "row 1, column Date: '28/12/26' is no date with the month"),
        ([{"Date": "12/29/2026"}], DAY, "has no order for 2026-12-28: row 0 (it is for 2026-12-29)"),
        ([{"LFD": "12/28/2026"}, {"LFD": "12/30/2026"}], {}, "column LFD: has deadlines on several dates"),
        ([{}], {"date": "Monday"}, "option date: must be a date such as"),
        ([{}], {"time_zone": "America/Los Angeles"}, "did you mean 'America/Los_Angeles'?"),
        ([{"Appt": "8:00 PST"}, {"Appt": "8:00 EST"}], {}, "row 1, column Appt: is in another time zone than row 0"),
    ],
)
def test_what_cannot_be_settled_is_refused(rows, options, expected):
    assert expected in only_fault(lambda: export(*rows, **options))


def test_tomorrow_is_a_date():
    today = datetime.date.today()
    rows = [{"Date": today + datetime.timedelta(days)} for days in (0, 1, 1, 2)]
    # Midnight may pass while this runs.
    assert len(export(*rows, date="Tomorrow").requests) == 2 or datetime.date.today() != today


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ("2026-12-28T16:00:00Z", 480),
        ("2026-12-29T02:00:00.000+00:00", 1080),
        ("2026-12-28 11:00:00-05:00", 480),
        ("12/28/2026 10:00 AM CST", 480),
        ("2026-12-28 17:00 UTC+1", 480),
        ("2026-12-28 8:00", 480),
    ],
)
@pytest.mark.parametrize("header", ["Deliver By", "latest"])
def test_a_time_is_converted_to_the_day_s_zone(header, cell, minutes):
    assert order({header: cell}, time_zone="America/Los_Angeles", **DAY).latest == minutes


def test_times_in_one_zone_stay_as_written_and_the_zone_is_named():
    problem = export({"Appt": "2026-12-28T16:00:00Z"})
    assert (problem.requests[0].latest, "The day's clock is UTC," in notes_of(problem)) == (960, True)


def test_a_port_s_shift_does_not_hide_the_orders_windows(save):
    text = "id,type,x,y,earliest,Window Start\n,PORT,0,0,6:00,\nA,DLO,3,4,,9:00"
    problem = drayage.read(save(text))
    assert (problem.fleet[0].start, problem.requests[0].earliest) == (360, 540)


@pytest.mark.parametrize(("option", "value"), [("date", "2026-12-28"), ("time_zone", "UTC")])
def test_an_option_without_effect_gets_a_note(option, value):
    assert f"so the option {option} has no effect" in notes_of(export({"Appt": "9:00"}, **{option: value}))
