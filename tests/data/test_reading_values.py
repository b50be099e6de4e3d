"""What cells mean: numbers, units, dates, statuses, causes and groups."""

import pickle
from datetime import date
from io import StringIO

import pandas as pd
import pytest

from survwidgets.data import (
    DataError,
    read_competing_risks,
    read_lifetimes,
    read_semi_competing_risks,
)


def sheet(**columns):
    """Tab-separated text, as pasted from a spreadsheet; the cells of a column are parted by |."""
    rows = zip(*([name, *cells.split("|")] for name, cells in columns.items()), strict=True)
    return StringIO("\n".join(map("\t".join, rows)))


def times(cells, **options):
    return read_lifetimes(sheet(id="|".join("x" * (cells.count("|") + 1)), time=cells), **options)


def events(cells, name="status", **options):
    source = sheet(time="|".join("5" * (cells.count("|") + 1)), **{name: cells})
    return read_lifetimes(source, event=name, **options).event.tolist()


def between(start, end, **options):
    options = {"all_failed": "cutoff" not in options} | options
    return read_lifetimes(sheet(start=start, end=end), "end", start="start", **options)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("1,234|2,5", [1.234, 2.5]),
        ("1,234|2.5", [1234, 2.5]),
        ("1.234|0.125", [1.234, 0.125]),
        ("1.234|1.000.000", [1234, 1e6]),
        ("1,234|1,23,456", [1234, 123456]),
        ("1.234,5|,5", [1234.5, 0.5]),
    ],
)
def test_one_plain_number_settles_the_decimal_mark_of_its_column(cells, expected):
    assert times(cells, all_failed=True).time.tolist() == expected


@pytest.mark.parametrize(
    ("cell", "point", "comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)]
)
def test_a_number_that_reads_two_ways_needs_decimal(cell, point, comma):
    with pytest.raises(DataError, match=r"two ways.*in row 3 .*decimal="):
        times(f"850|{cell}", all_failed=True, drop_bad_rows=True)
    assert times(f"850|{cell}", all_failed=True, decimal=".").time[1] == point
    assert times(f"850|{cell}", all_failed=True, decimal=",").time[1] == comma


def test_three_decimals_throughout_a_comma_separated_file_are_decimals():
    assert read_lifetimes(StringIO("time,event\n1.234,1\n5.678,0")).time.tolist() == [1.234, 5.678]


@pytest.mark.parametrize(
    ("cells", "unit", "expected", "stated"),
    [
        ("12 days|3d|1 Day", None, [12, 3, 1], "days"),
        ("2 weeks|3 days|5", "days", [14, 3, 5], "days"),
        ("1:30:00|36:00:00", None, [1.5, 36], "hours"),
        ("12|3", "rounds", [12, 3], "rounds"),
    ],
)
def test_units_in_cells(cells, unit, expected, stated):
    data = times(cells, all_failed=True, unit=unit)
    assert (data.time.tolist(), data.unit) == (expected, stated)


@pytest.mark.parametrize("cells", ["2 weeks|3 days", "2 weeks|3"])
def test_mixed_units_need_unit(cells):
    with pytest.raises(DataError, match="unit="):
        times(cells, all_failed=True)


def test_a_unit_in_the_header_is_the_unit():
    text = "Time (days),entry,event\n14,7,1\n21,0,0"
    assert read_lifetimes(StringIO(text)).unit == "days"
    data = read_lifetimes(StringIO(text), entry="entry", unit="weeks")
    assert (data.time.tolist(), data.entry.tolist()) == ([2, 3], [1, 0])


def test_bad_rows_are_named_as_in_the_file_and_dropped_only_on_request():
    text = (
        "Pumps\n\ntime,event,entry\n3,1,0\nNA,0,0\n−2,1,0\n\nsoon,1,0\n8,,0\n9,0,9\ninf,1,0\n7,0,1"
    )
    with pytest.raises(DataError, match=r"(?s)top of the file.*drop_bad_rows=True") as caught:
        read_lifetimes(StringIO(text), entry="entry")
    found = {problem.rows: problem.cause for problem in caught.value.problems}
    assert found == {
        (5,): "missing value ('NA')",
        (6,): "negative time",
        (8, 11): "not a number ('soon', 'inf')",
        (9,): "missing value",
        (6, 10): "the exit time is not after the entry",
    }
    data = pickle.loads(
        pickle.dumps(read_lifetimes(StringIO(text), entry="entry", drop_bad_rows=True))
    )
    assert data.time.tolist() == [3, 7]
    assert data.dropped == caught.value.problems
    assert "rows dropped  6" in repr(data)
    assert "negative time in row 6" in repr(data)


def test_dropping_every_row_is_refused():
    with pytest.raises(DataError, match="No row can be used"):
        times("-1|-2", all_failed=True, drop_bad_rows=True)


@pytest.mark.parametrize(
    "source",
    [
        {"time": "2|3-5", "event": "1|1"},
        {"time": "(0, 3]|(3, Inf)", "event": "1|0"},
        {"time": "2|<3", "event": "1|1"},
        {"left": "0|3", "right": "3|6"},
        {"time": "2|3", "event": "failed|interval"},
    ],
)
def test_interval_censoring_is_refused_even_when_dropping(source):
    with pytest.raises(DataError, match="use read_interval_lifetimes"):
        read_lifetimes(sheet(**source), drop_bad_rows=True)


@pytest.mark.parametrize(
    "cells",
    [
        "1|0",
        "1.0|0,0",
        "TRUE|false",
        "T|F",
        "Yes|NO",
        "y|n",
        "WAHR|FALSCH",
        "Dead|alive",
        "failed|censored",
    ],
)
def test_statuses_that_are_certain(cells):
    assert events(cells) == [True, False]


@pytest.mark.parametrize(
    ("cells", "name", "value", "expected"),
    [
        ("2|1|2", "status", 2, [1, 0, 1]),
        ("2|2", "status", "2", [1, 1]),
        ("1|1", "status", 2, [0, 0]),
        ("0|1|2", "status", [1, 2], [0, 1, 1]),
        ("F|S", "status", "f", [1, 0]),
        ("F|F", "status", "F", [1, 1]),
        ("Relapse|dead|well", "status", ("relapse", "DEAD"), [1, 1, 0]),
        ("1|0", "censored", 0, [0, 1]),
        ("1|0", "CNSR", False, [0, 1]),
        ("yes|no", "isAlive", "no", [0, 1]),
        ("1|0", "status (0=dead)", 0, [0, 1]),
    ],
)
def test_statuses_that_need_event_value(cells, name, value, expected):
    with pytest.raises(DataError, match="event_value="):
        events(cells, name, drop_bad_rows=True)
    assert events(cells, name, event_value=value) == expected


def test_names_and_words_that_leave_no_doubt():
    assert events("1|0", "status (1 = dead, 0 = censored)") == [True, False]
    assert events("dead|alive", "censoring") == [True, False]
    assert events("1|1", "failed") == [True, True]


@pytest.mark.parametrize("value", ["daed", ["dead", "died"], [], 1])
def test_an_event_value_that_no_row_holds_is_refused(value):
    with pytest.raises(DataError, match="event_value= among 'dead', 'alive'"):
        events("dead|alive", event_value=value)


def test_without_a_status_the_user_must_say_that_all_failed():
    with pytest.raises(DataError, match="all_failed=True"):
        times("3|4")
    assert times("3|4", all_failed=True).event.tolist() == [True, True]
    with pytest.raises(DataError, match=r"'4\+'.* row 3 .*all_failed"):
        times("3|4+", all_failed=True)


def test_a_plus_sign_must_agree_with_the_status():
    assert read_lifetimes(sheet(time="3|4+|5+", event="1|0|")).event.tolist() == [1, 0, 0]
    with pytest.raises(DataError, match=r"marked as censored.* row 3 "):
        read_lifetimes(sheet(time="3|4+|5", event="1|1|0"))


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2020-02-01", "2020-03-15"),
        ("2020/2/1", "2020.03.15"),
        ("20200201", "20200315"),
        ("01/02/2020", "15/03/2020"),
        ("2/1/2020", "3/15/2020"),
        ("1.2.20", "15. 3. 20"),
        ("1 Feb 2020", "Sunday, March 15th, 2020"),
        ("01-FEB-20", "15MAR2020"),
        ("1er février 2020", "15. März 2020"),
        ("2020-02-01T23:00:00Z", "2020-03-16 01:00:00+02:00"),
        ("2/1/2020 12:00 AM", "3/15/2020 0:00"),
        ("1 Feb 2020 1:30 pm", "15 Mar 2020 08:30:00 -0500"),
        ("43862", "43905"),
        ("43862", "2020-03-15"),
    ],
)
def test_dates_in_the_usual_spellings(start, end):
    # 29 days of February 2020, and 14 of March.
    data = between(start, end)
    assert (data.time.tolist(), data.unit) == ([43], "days")


def test_dates_in_other_units_and_centuries():
    assert between("2020-01-01", "2020-01-15", unit="weeks").time[0] == 2
    assert between("25/12/98", "25/12/02", unit="years").time[0] == 4
    with pytest.raises(DataError, match="unit="):
        between("2020-01-01", "2020-01-15", unit="km")


@pytest.mark.parametrize(
    ("start", "end", "day_first", "month_first"),
    [
        ("03/04/2020", "05/06/2020", 63, 63),
        ("01/02/2021", "01/03/2021", 28, 1),
        ("01-02-21", "01-03-21", 28, 1),
    ],
)
def test_dates_that_read_two_ways_need_dayfirst(start, end, day_first, month_first):
    with pytest.raises(DataError, match=r"in row 2 .*dayfirst="):
        between(start, end, drop_bad_rows=True)
    assert between(start, end, dayfirst=True).time[0] == day_first
    assert between(start, end, dayfirst=False).time[0] == month_first


@pytest.mark.parametrize(
    ("start", "end", "words"),
    [
        (
            "13/01/2020|14/01/2020|01/15/2020",
            "|".join(["2021-01-01"] * 3),
            "another order.* row 4 ",
        ),
        ("20-03-15", "21-04-16", "year may be first"),
        ("2020-01-01|2020-05-01", "2020-02-01|2020-04-01", "end before its start.* row 3 "),
        ("2020-01-01|2020-01-01", "2020-02-01|2020-02-30", "not a date.* row 3 "),
        ("2020-01-01|2020-01-01", "2020-02-01|9999-12-31", "not a date.* row 3 "),
        ("2020-01-01|2020-01-01", "2020-02-01|", "missing.* row 3 .*cutoff="),
        ("2020-01-01", "31", "numbers, where dates"),
    ],
)
def test_dates_that_cannot_be_used(start, end, words):
    with pytest.raises(DataError, match=words):
        between(start, end)


@pytest.mark.parametrize("cell", ["2020-03-01", "43891", "20200301"])
def test_dates_are_never_taken_for_lengths_of_time(cell):
    with pytest.raises(DataError, match="start="):
        read_lifetimes(sheet(end_date=cell, event="0"), "end_date")


def test_readings_of_a_meter_are_subtracted_and_never_taken_for_dates():
    data = between("30000|41000", "30500|43000", unit="km")
    assert (data.time.tolist(), data.unit) == ([500, 2000], "km")
    with pytest.raises(DataError, match="unit="):
        between("30000", "30500", unit="hours")


@pytest.mark.parametrize("cutoff", ["2020-01-31", "31.1.2020", date(2020, 1, 31)])
def test_an_empty_end_is_censored_at_the_cutoff(cutoff):
    data = between("2020-01-01|2020-01-11", "2020-01-06|", cutoff=cutoff)
    assert (data.time.tolist(), data.event.tolist()) == ([5, 20], [True, False])


def test_the_cutoff_must_agree_with_the_rows():
    source = sheet(start="|".join(["2020-01-01"] * 3), time="|2020-03-01|", event="1|0|0")
    with pytest.raises(DataError, match=r"(?s)after the cut-off.* row 3 .*no time in row 2 "):
        read_lifetimes(source, start="start", cutoff="2020-02-01")
    with pytest.raises(DataError, match="dayfirst="):
        between("2020-01-01", "", cutoff="03/04/2020")


def test_the_cutoff_fills_in_no_unknown_end_and_overlooks_no_status():
    with pytest.raises(DataError, match=r"missing value.* row 3 "):
        between("2020-01-01|2020-01-01", "|?", cutoff="2020-02-01")
    columns = {"start": "2020-01-01|2020-01-01", "time": "2020-01-05|", "died": "no|no"}
    options = {"start": "start", "cutoff": "2020-02-01"}
    with pytest.raises(DataError, match="event="):
        read_lifetimes(sheet(**columns), **options)
    assert read_lifetimes(sheet(**columns), all_failed=True, **options).event.tolist() == [1, 0]


@pytest.mark.parametrize(
    "option", [{"dayfirst": "no"}, {"decimal": ";"}, {"separator": 5}, {"unit": 7}]
)
def test_an_option_of_the_wrong_kind_is_named(option):
    with pytest.raises(DataError, match=f"{next(iter(option))}= takes"):
        times("3|4+", **option)


def test_an_entry_date_is_measured_from_the_start_too():
    source = sheet(born="2020-01-01", joined="2020-01-11", time="2020-01-31", event="0")
    data = read_lifetimes(source, start="born", entry="joined")
    assert (data.entry[0], data.time[0]) == (10, 30)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("NA|None|EU", ["NA", "None", "EU"]),
        ("007|7|1e3", ["007", "7", "1e3"]),
        ("1.1|1.10|2", ["1.1", "1.10", "2"]),
        ("AA|Aa| <b>$x$ ", ["AA", "Aa", "<b>$x$"]),
        ("10|2|1", [10, 2, 1]),
    ],
)
def test_groups_keep_their_labels(cells, expected):
    data = read_lifetimes(sheet(time="1|2|3", event="1|0|1", arm=cells), group="arm")
    assert data.group.tolist() == expected


@pytest.mark.parametrize("cells", ["a||b", "1|NA|2"])
def test_a_missing_group_is_refused(cells):
    with pytest.raises(DataError, match=r"'arm': missing.* row 3 "):
        read_lifetimes(sheet(time="1|2|3", event="1|0|1", arm=cells), group="arm")


def test_weights():
    data = read_lifetimes(sheet(time="1|2", event="1|0", n="2|1 200"), weight="n")
    assert data.weight.tolist() == [2, 1200]


def test_a_data_frame_is_read_by_position_whatever_its_types():
    frame = pd.DataFrame(
        {
            "in": pd.to_datetime(["2020-01-01", "2020-01-02", "2020-01-03"], utc=True),
            "out": pd.to_datetime(["2020-01-03", None, "2020-01-10"], utc=True),
            "span": pd.to_timedelta([36, 12, 6], unit="h"),
            "Event": pd.array([True, False, None], dtype="boolean"),
            "arm": pd.Categorical(["x", "y", "x"]),
        },
        index=[7, 7, 3],
    )
    data = read_lifetimes(frame, "span", group="arm", drop_bad_rows=True)
    assert (data.time.tolist(), data.unit, data.dropped[0].rows) == ([1.5, 0.5], "days", (3,))
    assert read_lifetimes(frame[:2], "out", start="in", cutoff="2020-01-12").time.tolist() == [
        2,
        10,
    ]


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        ("1|0|2", {}, [1, 0, 2]),
        ("Wear|Alive|wear", {}, ["Wear", "censored", "Wear"]),
        ("wear||shock", {"censored": ""}, ["wear", "censored", "shock"]),
        ("1|2|3", {"censored": 2}, [1, 0, 3]),
        ("lost|sold|wear", {"censored": ["lost", "sold"]}, ["censored", "censored", "wear"]),
        ("1|2|1", {"censored": None}, [1, 2, 1]),
    ],
)
def test_causes(cells, options, expected):
    data = read_competing_risks(sheet(time="1|2|3", cause=cells), **options)
    assert data.cause.tolist() == expected
    assert data.event.tolist() == [label not in (0, "censored") for label in expected]


@pytest.mark.parametrize(
    ("cells", "options"),
    [("1|2|3", {}), ("a||0", {}), ("a|0|censored", {}), ("a|b|c", {"censored": "d"})],
)
def test_causes_that_need_censored(cells, options):
    with pytest.raises(DataError, match="censored="):
        read_competing_risks(sheet(time="1|2|3", cause=cells), **options)


def test_semi_competing_risks_from_dates_alone():
    source = sheet(
        start="|".join(["2020-01-01"] * 3), time1="2020-01-04||", time2="2020-01-09|2020-01-06|"
    )
    data = read_semi_competing_risks(source, start="start", cutoff="2020-01-31")
    assert data.to_frame().to_numpy().tolist() == [[3, 1, 8, 1], [5, 0, 5, 1], [30, 0, 30, 0]]


def test_a_non_terminal_event_after_the_terminal_one():
    columns = {"time1": "3|9|4", "event1": "1|1|0", "time2": "5|8|4", "event2": "2|2|1"}
    with pytest.raises(DataError, match="event2_value="):
        read_semi_competing_risks(sheet(**columns))
    with pytest.raises(DataError, match=r"non-terminal event comes after.* row 3 "):
        read_semi_competing_risks(sheet(**columns), event2_value=2)
    data = read_semi_competing_risks(sheet(**columns), event2_value=2, drop_bad_rows=True)
    assert (data.time2.tolist(), data.event2.tolist()) == ([5, 4], [True, False])


def test_a_column_of_death_dates_is_not_taken_for_an_overlooked_status():
    text = StringIO("start,death\n2023-03-01,2023-03-11\n2023-03-11,")
    data = read_lifetimes(text, "death", start="start", cutoff="2023-03-31")
    assert (data.time.tolist(), data.event.tolist()) == ([10, 20], [True, False])
