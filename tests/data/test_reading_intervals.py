"""Interval-censored and left-censored files, in the forms that programs and people write."""

from io import StringIO

import numpy as np
import pandas as pd
import pytest

import survwidgets as sw
from survwidgets.data import DataError, read_interval_lifetimes, read_lifetimes, read_table

KIND, INF = "interval_lifetimes", np.inf
# Failed by 4, between 2 and 5, at 3, and not by 6.
FOUR = [(0, 4), (2, 5), (3, 3), (6, INF)]
HEART = sw.datasets.example_file("radios").with_name("heart.csv")


def read(text, *columns, **options):
    return read_interval_lifetimes(StringIO(text.replace("|", "\n")), *columns, **options)


def table(text):
    return read_table(StringIO(text.replace("|", "\n")))


def ends(data):
    return list(zip(data.lower.tolist(), data.upper.tolist(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "left,right|,4|2,5|3,3|6,",
        '"","L","R"|"1",NA,4|"2",2,5|"3",3,3|"4",6,NA',
        "ltime rtime|. 4|2 5|3 3|6 .",
        "lower;upper|-Inf;4,0|2;5|3;3|6;Inf",
        "lower,upper|0,4|2,5|3,3|5,>6",
        "lower,upper|0,4|2,5|3,3|6+,still running",
        "lower_bound,upper_bound,event|0,4,0|2,5,0|3,3,1|6,inf,0",
        "lower,upper,status|0,4,1|2,5,1|3,3,1|6,,0",
        "lower,upper,status|0,4,1|2,5,1|3,3,1|6,6,0",
        "lower,upper,censored|0,4,0|2,5,0|3,3,0|6,,1",
        "lower,upper,status|0,4,1|2,5,2|3,3,0|6,,3",
        "lower,upper,status|0,4,married|2,5,single|3,3,single|6,,married",
        "time,time2,status|4,NA,2|2,5,3|3,NA,1|6,NA,0",
        "time1,time2,status|4,1,2|2,5,3|3,1,1|6,1,0",
        "time,time2,status|4,4,2|2,5,3|3,3,1|6,6,0",
        "lower,upper,type|,4,left|2,5,interval|3,,exact|6,,right",
        "time|(0, 4]|(2, 5]|3|(6, Inf)",
        "id;weeks|a;<4|b;2-5|c;3|d;>6",
        "id\ttime|a\t4-|b\t[2, 5]|c\t3|d\t6+",
        "time,event|≤4,1|2 to 5,1|3,1|6,0",
    ],
)
def test_each_form_gives_the_same_intervals_and_is_guessed(text):
    found = table(text)
    assert found.doubts(KIND) == {}
    assert ends(read_interval_lifetimes(found, **found.guess(KIND))) == FOUR


def test_usual_names_need_no_arguments_and_a_frame_may_hold_infinities():
    data = read("left,right|,4|2,5|3,3|6,")
    assert (ends(data), data.notes[0]) == (FOUR, "Rows left-censored, with no end in 'left': 1.")
    assert ends(read("lower,upper,type|,4,left|2,5,interval|3,,exact|6,,right")) == FOUR
    frame = pd.DataFrame({"lower": [-INF, 2, 3, 6], "upper": [4, 5, 3, INF]})
    assert ends(read_interval_lifetimes(frame)) == FOUR


def test_r_s_status_is_not_overlooked():
    assert ends(read("time,time2,status|4,,2|2,5,3|3,,1|6,,0", "time", "time2")) == FOUR


def test_minitab_s_stars_and_frequencies():
    found = table("Start,End,Frequency|2,5,7|6,*,20|*,4,3")
    assert "start–stop" in found.doubts(KIND)["lower"].question
    data = read_interval_lifetimes(found, **found.guess(KIND))
    assert (ends(data), data.weight.tolist()) == ([(2, 5), (6, INF), (0, 4)], [7, 20, 3])


def test_dates_are_measured_from_the_start():
    found = table(
        "enrolled,left date,right date|13/01/2020,,20/01/2020|01/02/2020,15/02/2020,29/02/2020"
        "|01/03/2020,22/03/2020,|01/03/2020,08/03/2020,9999-12-31"
    )
    data = read_interval_lifetimes(found, **found.guess(KIND), unit="weeks")
    assert (ends(data), data.unit) == ([(0, 1), (2, 4), (3, INF), (1, INF)], "weeks")


def test_of_three_dates_the_start_is_no_end():
    found = table(
        "start,last clear,first seen|2020-01-01,,2020-01-20|2020-01-01,2020-02-01,2020-02-11"
    )
    assert found.guess(KIND) == {"lower": "last clear", "upper": "first seen", "start": "start"}


@pytest.mark.parametrize(
    ("cells", "options"),
    [
        ("left failed right", {}),
        ("L F R", {}),
        ("left-censored dead alive", {}),
        ("-1 1 0", {"event_value": 1}),
        ("-1 0 1", {"event_value": 0}),
        ("2 1 0", {"left_censored": 2}),
        ("before seen after", {"left_censored": "before", "censored": "after"}),
    ],
)
def test_a_time_with_a_status_of_three_kinds(cells, options):
    data = read("time,status|4,{}|3,{}|6,{}".format(*cells.split()), **options)
    assert ends(data) == [(0, 4), (3, 3), (6, INF)]


def test_current_status_as_rows_and_as_counts():
    rows = read("age,found|4,yes|6,no", time="age", event="found", left_censored="yes")
    assert ends(rows) == [(0, 4), (6, INF)]
    found = table("hours,inspected,failed,site|400,39,0,a|1000,53,4,b|1400,2,2,c")
    assert found.doubts(KIND) == {}
    data = read_interval_lifetimes(found, **found.guess(KIND), covariates="site")
    assert ends(data) == [(0, 1000), (0, 1400), (400, INF), (1000, INF)]
    assert (data.weight.tolist(), data.unit) == ([4, 2, 39, 49], "hours")
    assert data.covariate("site").tolist() == ["b", "c", "a", "b"]


def test_a_number_that_stands_for_no_end():
    text = "lower,upper|2,5|6,999"
    assert "set censored=999" in read(text).notes[0]
    assert ends(read(text, censored=999)) == [(2, 5), (6, INF)]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("lower,upper|1,2|5,3", {}, "upper end is before the lower in row 3"),
        ("lower,upper,id|1,2,a|,,b", {}, "missing value at both ends in row 3"),
        ("lower,upper|1,2|3,unknown", {}, r"missing value \('unknown'\) in row 3"),
        ("lower,upper|1,2|3,soon", {}, r"not a number \('soon'\) in row 3"),
        ("lower,upper|1,2|3+,4", {}, "a censored time with an upper end"),
        ("lower,upper|1,2", {"censored": 99}, "no row holds 99"),
        ("lower,upper|1,2", {"left_censored": 1}, "no status for left_censored="),
        ("lower,upper,event|1,2,1|3,,1|4,,0", {}, "does not fit the ends .* in row 3"),
        ("lower,upper,died|0,2,1|0,3,0", {}, "every row would count as failed"),
        ("time,status|4,-1|3,0|6,1", {}, "meaning is not certain"),
        ("time,status|4,2|3,0|6,1", {}, "meaning is not certain"),
        ("time,status|4,2|3,0", {"event_value": 2, "left_censored": 2}, "two meanings"),
        ("time,status|4,interval|3,left", {}, "does not fit the ends .* in row 2"),
        ("a,b|1,2", {}, "lower= and upper="),
        ("a,b|1,2", {"lower": "a"}, "lower= and upper="),
        ("a,b|1,2", {"lower": "a", "upper": "a"}, "given as both"),
        ("a,b|1,2", {"lower": "a", "time": "b"}, "not both"),
        ("time,n,d|1,2,3", {"failures": "d"}, "both failures= and inspected="),
        ("time,n,d|1,2,3", {"failures": "d", "inspected": "n"}, "more failures than .* row 2"),
        ("time,n,d|1,2.5,1", {"failures": "d", "inspected": "n"}, "not a count"),
    ],
)
def test_what_is_wrong_or_open_to_doubt_is_refused(text, options, words):
    with pytest.raises(DataError, match=words):
        read(text, **options)


def test_bad_rows_are_dropped_only_on_request_and_take_their_covariates_along():
    data = read("lower,upper,x|1,2,10|5,3,20|4,,30|0,1,40", covariates="x", drop_bad_rows=True)
    assert data.covariate("x").tolist() == [10, 30, 40]
    assert data.notes[-1] == "Left out: row 3. That is 1 event and 0 censored."


@pytest.mark.parametrize("names", ["start,stop,event", "left,right,status", "time1,time2,status"])
def test_start_stop_rows_are_never_taken_for_intervals(names):
    found = table(f"{names}|0,50,1|0,3,0|3,16,1|0,36,0|36,39,1")
    assert "start–stop" in found.doubts(KIND)["lower"].question
    with pytest.raises(DataError, match=r"start–stop rows.* read_lifetimes"):
        read_interval_lifetimes(found, *names.split(",")[:2], drop_bad_rows=True)


@pytest.mark.parametrize(
    "text",
    [
        "time,status|1,1|2,0",
        "time,status|1,left|2,stayed",
        "time,status|1,left|2,active|3,dead",
        "time,status,band|1,1,40-49|2,0,50-59",
        "time,n.event,n.censor,lower,upper|1,1,0,0.5,0.9|2,1,3,0.2,0.7",
        "time,inspected,failed|1,50,4|2,46,6|3,40,1",
        "left,right|5,3|7,2|1,4",
    ],
)
def test_other_tables_are_not_certainly_intervals(text):
    assert table(text).doubts(KIND).keys() & {"lower", "time", "event", "failures"}


def test_the_heart_transplants_read_as_start_stop_rows_with_their_covariates():
    found = read_table(HEART)
    assert found.guess_covariates() == ("age", "year", "surgery", "transplant")
    data = read_lifetimes(found, **found.guess(), covariates=["id", *found.guess_covariates()])
    pd.testing.assert_frame_equal(data.to_frame(), sw.datasets.load("heart").to_frame())


@pytest.mark.parametrize("seed", range(5))
def test_any_intervals_survive_being_written_and_read(seed):
    rng = np.random.default_rng(seed)
    lower = rng.integers(0, 40, 30) * rng.integers(0, 2, 30) / 4
    upper = lower + rng.choice([0, 0.5, 7, INF], 30)
    mark, gap = rng.choice([".", ","]), rng.choice(["", "NA", ".", "Inf", "*"])
    frame = pd.DataFrame({"lower": lower, "upper": np.where(upper < INF, upper, np.nan)})
    data = read(frame.to_csv(sep=";", decimal=mark, na_rep=gap, index=False))
    assert ends(data) == list(zip(lower, upper, strict=True))
