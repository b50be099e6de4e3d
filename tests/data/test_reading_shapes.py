"""Tables of other shapes, and rows that must not be dropped or misread."""

from io import StringIO

import numpy as np
import pandas as pd
import pytest

from survwidgets import estimation as est
from survwidgets.data import DataError, read_competing_risks, read_lifetimes, read_table


def read(text, **options):
    return read_lifetimes(StringIO(text), **options)


def guessed(text, **options):
    table = read_table(StringIO(text))
    assert table.doubts() == {}
    return read_lifetimes(table, **table.guess(), **options)


def refusal(text, **options):
    with pytest.raises(DataError) as caught:
        read(text, **options)
    return str(caught.value)


def rows(data):
    return [tuple(row) for row in data.to_frame().itertuples(index=False)]


@pytest.mark.parametrize("seed", range(4))
def test_every_shape_of_one_sample_gives_the_same_curves(seed):
    rng = np.random.default_rng(seed)
    time, event = rng.integers(3, 15, 40), rng.random(40) < 0.6
    arm = rng.choice(["Placebo", "Active"], 40)
    items = pd.DataFrame({"time": time, "event": event * 1, "arm": arm})
    start = pd.Timestamp("2021-03-01") + pd.to_timedelta(rng.integers(300, size=40), "D")
    end = pd.Series(start + pd.to_timedelta(time, "D"))
    tallies = pd.crosstab([items.arm, items.time], event).set_axis(["lost", "deaths"], axis=1)
    marked = items.time.astype(str) + np.where(event, "", "+")
    shapes = [
        items.value_counts().reset_index(),
        tallies.reset_index(),
        items.pivot(columns="arm", values="event").assign(Days=time),
        pd.DataFrame({name: pd.Series(marked[arm == name].values) for name in set(arm)}),
        {"days_to_death": items.time.where(event), "last_followup": time * ~event, "arm": arm},
        {"start": start, "death": end.where(event), "last seen": end.mask(event), "arm": arm},
        {"start": 44000 + np.arange(40), "end": 44000 + np.arange(40) + time, "died": event}
        | {"arm": arm},
    ]
    for shape in shapes:
        data = guessed(pd.DataFrame(shape).to_csv(index=False))
        assert sorted(data.group_labels) == ["Active", "Placebo"]
        for name, part in data.by_group().items():
            t, e = time[arm == name], event[arm == name]
            by_hand = np.prod([1 - (e & (t == u)).sum() / (t >= u).sum() for u in set(t[t <= 9])])
            assert est.kaplan_meier(part).survival(9) == pytest.approx(by_hand)


def test_a_life_table_needs_both_counts_and_reports_faults_in_its_own_rows():
    text = "time,n.risk,n.event,n.censor\n2,6,1,0\n5,5,1,2\n8,2,,2"
    assert rows(guessed(text)) == [(2, 1, 1), (5, 1, 1), (5, 0, 2), (8, 0, 2)]
    assert "censorings=" in refusal(text, failures="n.event")
    assert "in row 3 " in refusal(
        text.replace("5,5", "x,5"), failures="n.event", censorings="n.censor"
    )
    unlisted_survivors = read_table(StringIO(text.replace("8,2,,2", "8,2,1,0")))
    assert "survivors" in unlisted_survivors.doubts()["censorings"].question


def test_columns_of_groups_side_by_side_and_a_time_that_belongs_to_none():
    text = "tA,sA,tB,sB\n3,1,4,0\n5,0,,"
    found = read(text, time=["tA", "tB"], event=["sA", "sB"])
    assert rows(found) == [(3, 1, "tA"), (5, 0, "tA"), (4, 0, "tB")]
    text = "time,a,b\n3,1,\n4,,0\n5,,\n6,0,1"
    assert "missing value in row 4 " in refusal(text, event=["a", "b"])
    assert "group=" in refusal(text, event=["a", "b"], group="a")


def test_a_death_with_no_time_is_not_put_at_the_last_follow_up():
    text = "status,death,last\ndead,640,35\nalive,[Not Applicable],900\ndead,,40"
    options = {"time": "death", "last_seen": "last"}
    assert "an event with no time in row 4 " in refusal(text, **options)
    assert rows(read(text, **options, drop_bad_rows=True)) == [(640, 1), (900, 0)]
    causes = StringIO("time,cause,last\n5,wear,2\n,0,9")
    assert read_competing_risks(causes, last_seen="last").time.tolist() == [5, 9]


@pytest.mark.parametrize("end", ["", "NA", "9999-12-31", "ongoing"])
@pytest.mark.parametrize("options", [{}, {"all_failed": True}, {"event": "gone"}])
def test_the_end_of_the_study_is_asked_for_before_any_row_is_blamed(end, options):
    text = f"from,to,gone\n2020-01-01,2020-01-11,1\n2020-01-01,{end},0\n2020-01-21,2020-01-23,1"
    options = {"time": "to", "start": "from", **options}
    message = refusal(text.replace("01-23", "01-03"), **options)
    assert "cutoff=" in message
    assert "drop_bad_rows" not in message
    assert "all_failed" not in message
    assert rows(read(text, **options, cutoff="2020-01-31")) == [(10, 1), (30, 0), (2, 1)]


@pytest.mark.parametrize(
    ("text", "options", "remedy"),
    [
        ("time,event\n3,1\n,0\n5,1\n,0", {}, "cutoff="),
        ("time,id\n3,a\n,b\n5,c", {}, "cutoff="),
        ("time,event\n3,dead\n4,\n5,dead", {}, "censored=''"),
        ("time,event\n,1\n4,0\n,1\n9,0", {}, "right part"),
        ("entry,time,event\n9,1,1\n8,2,0\n7,3,1\n1,5,1", {"entry": "entry"}, "right part"),
    ],
)
def test_nobody_is_told_to_drop_rows_that_may_be_sound(text, options, remedy):
    message = refusal(text, **options)
    assert remedy in message
    assert "drop_bad_rows" not in message


def test_empty_statuses_can_be_declared_censored():
    assert rows(read("time,event\n3,x\n4,\n5,x", censored="")) == [(3, 1), (4, 0), (5, 1)]
    assert "both" in refusal("time,event\n3,1\n4,0", censored=1, event_value=1)


def test_dropped_rows_are_counted_by_their_status():
    text = "time,event,n\n1,1,1\n2,1,1\n3,0,1\n4,0,1\n-1,1,2\nsoon,0,5\n7,NA,1"
    assert read(text, drop_bad_rows=True).notes[-1] == (
        "Left out: rows 6, 7, 8. That is 1 event, 1 censored and 1 of unknown status."
    )
    assert "2 events, 5 censored" in read(text, weight="n", drop_bad_rows=True).notes[-1]
    text = "start,time\n2020-01-01,2020-01-09\n2020-01-01,"
    forced = read(text, start="start", all_failed=True, drop_bad_rows=True)
    assert forced.notes[-1].endswith("0 events and 1 censored. It is likely to bias the curve.")


@pytest.mark.parametrize(
    "cell", ["[Not Available]", "[Unknown]", "not reported", "Unbekannt", "N/A", "'--", "-9"]
)
def test_a_status_that_is_not_known_is_no_censoring(cell):
    text = f"time,status\n1,1:DECEASED\n2,0:LIVING\n3,{cell}"
    assert "missing value" in refusal(text, event_value="1:DECEASED")
    assert len(read(text, event_value="1:DECEASED", drop_bad_rows=True)) == 2


@pytest.mark.parametrize("cells", ["-1 0 1", "Left failed right", "L F R", "-1.0e+00 0 1"])
def test_left_censoring_is_never_read_as_right_censoring(cells):
    left, event, right = cells.split()
    text = f"time,status\n1,{left}\n2,{event}\n3,{right}"
    message = refusal(text, event_value=event, drop_bad_rows=True)
    assert "left-censored time" in message
    assert "in row 2 " in message


def test_left_may_be_the_event_itself():
    assert rows(read("time,status\n1,left\n2,stayed", event_value="left")) == [(1, 1), (2, 0)]


@pytest.mark.parametrize("cells", ["1.000000000000000000e+00 0.0E+00", "1:DECEASED 0:LIVING"])
def test_statuses_as_programs_write_them(cells):
    assert read("time,status\n1,{}\n2,{}".format(*cells.split())).event.tolist() == [1, 0]


def test_the_first_day_of_1900_is_a_date_only_among_older_ones():
    text = "start,time,event\n{}-01-01,1900-01-01,1\n1999-01-01,1999-01-05,1"
    assert read(text.format(1899), start="start").time.tolist() == [365, 4]
    assert "placeholder" in refusal(text.format(1999), start="start")
