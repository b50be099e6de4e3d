import json
import pickle

import numpy as np
import pandas as pd
import pytest

import survwidgets as sw


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"time": [1, None, 3]}, ["'time'", "missing", "row 2", "leave such rows out"]),
        ({"time": pd.Series([1, pd.NA, 3], dtype="Int64", name="days")}, ["'days'", "row 2"]),
        ({"time": np.ma.array([1, 2, 3], mask=[0, 0, 1])}, ["missing", "row 3"]),
        ({"time": [-1, 2, -3]}, ["negative", "rows 1, 3"]),
        ({"time": [1, 2, np.inf]}, ["infinite", "row 3", "censored"]),
        ({"time": ["1", "2,5", "3"]}, ["not a number", "'2,5'", "row 2"]),
        ({"time": pd.to_datetime(["2020-01-01"] * 3)}, ["dates", "Timedelta"]),
        ({"time": [True, False, True]}, ["order of the arguments"]),
        ({"time": [[1, 2, 3]]}, ["single column"]),
        ({"time": [1, [2], 3]}, ["single column"]),
        ({"time": 3}, ["single column"]),
        ({"time": [1, 2]}, ["time has 2", "event has 3"]),
        ({"time": [], "event": []}, ["empty", "at least one row"]),
        ({"event": None}, ["'event'", "one value for each row"]),
        ({"event": [1, 2, 2]}, ["'event'", "rows 2, 3", "status == 2"]),
        ({"event": ["dead", "alive", "dead"]}, ["'dead', 'alive'"]),
        ({"event": [1, 0.5, np.nan]}, ["0.5", "row 2", "missing value in row 3"]),
        ({"entry": [1, 0, 4]}, ["'entry'", "not after", "rows 1, 3"]),
        ({"time": [0.1 + 0.2, 2, 3], "entry": [0.3, 0, 0]}, ["not after", "row 1"]),
        ({"entry": [0, np.nan, -1]}, ["missing value in row 2", "negative time in row 3"]),
        ({"weight": [1, -1, 1]}, ["'weight'", "row 2"]),
        ({"weight": [0, 0, 0]}, ["every weight is 0"]),
        ({"group": ["a", np.nan, "b"]}, ["'group'", "missing", "row 2"]),
    ],
)
def test_bad_rows_name_the_column_the_rows_and_the_remedy(columns, words):
    with pytest.raises(sw.DataError) as caught:
        sw.Lifetimes(**{"time": [1, 2, 3], "event": [1, 0, 1], **columns})
    assert [word for word in words if word not in str(caught.value)] == []


def test_a_long_list_of_rows_is_cut_in_the_message_and_whole_in_the_error():
    with pytest.raises(ValueError, match="and 992 more") as caught:
        sw.Lifetimes(-np.ones(1000), np.ones(1000))
    assert pickle.loads(pickle.dumps(caught.value)).problems[0].rows == tuple(range(1, 1001))


@pytest.mark.filterwarnings("ignore:The Series given")
def test_lists_arrays_and_series_give_the_same_rows():
    time = pd.Series([3, 1], index=[9, 4])
    for event in [1, 0], np.array([True, False]), pd.Series([True, False], dtype="boolean"):
        frame = sw.Lifetimes(time, event).to_frame()
        assert frame.to_dict("list") == {"time": [3, 1], "event": [True, False]}


def test_data_are_immutable_and_own_their_arrays():
    time = np.array([1.0, 2.0])
    data = sw.Lifetimes(time, [1, 0])
    time[0] = 9
    frame = data.to_frame()
    frame.loc[0, "time"] = 9
    assert data.time[0] == 1
    for copy in data, data.take([0]), pickle.loads(pickle.dumps(data)):
        with pytest.raises(ValueError, match="read-only"):
            copy.time[0] = 5
        with pytest.raises(AttributeError, match="build a new one"):
            copy.time = time


def test_groups_keep_their_origin():
    groups = sw.datasets.load("aml").by_group()
    assert {name: len(rows) for name, rows in groups.items()} == {
        "Maintained": 11,
        "Nonmaintained": 12,
    }
    assert groups["Maintained"].unit == "weeks"
    with pytest.raises(sw.DataError, match="no rows"):
        groups["Maintained"].take([])


def test_competing_risks_as_lifetimes():
    risks = sw.CompetingRisks([1, 2, 3], ["a", 0, "b"])
    assert risks.causes == ("a", "b")
    assert risks.lifetimes().event.tolist() == [True, False, True]
    assert risks.lifetimes("b").event.tolist() == [False, False, True]
    with pytest.raises(ValueError, match="no cause 'c'"):
        risks.lifetimes("c")


def test_a_censoring_is_not_taken_for_a_cause():
    with pytest.raises(sw.DataError, match=r"'Censored'.*row 2.*censored="):
        sw.CompetingRisks([1, 2], ["wear", "Censored"])
    with pytest.raises(sw.DataError, match=r"unknown cause \(3\) in row 2"):
        sw.CompetingRisks([1, 2], [1, 3], causes=[1, 2])
    with pytest.raises(sw.DataError, match="missing value in row 1"):
        sw.CompetingRisks([1, 2], [None, 1])
    assert sw.CompetingRisks([1, 2], [0, 1], censored=None).causes == (0, 1)


def test_semi_competing_risks():
    patients = sw.SemiCompetingRisks([3, 332, 0.1 + 0.2], [1, 0, 1], [5, 350, 0.3], [0, 1, 1])
    assert patients.first_event().time.tolist() == [3, 350, 0.3]
    assert patients.first_event().cause.tolist() == ["non-terminal", "terminal", "non-terminal"]
    assert patients.terminal_event().event.tolist() == [False, True, True]
    with pytest.raises(sw.DataError, match=r"'time1'.*after time2.*row 2"):
        sw.SemiCompetingRisks([1, 6], [1, 1], [2, 5], [1, 1])


def test_wear_readings_refuse_a_repeated_reading():
    with pytest.raises(sw.DataError, match=r"second reading.*row 3"):
        sw.WearReadings([1, 2, 1], [5, 5, 5], [0.1, 0.2, 0.3])


@pytest.mark.parametrize(
    ("kind", "arguments"),
    [
        (sw.Lifetimes, {"time": [2, 3], "event": [1, 0], "group": ["a", "b"], "unit": "days"}),
        (
            sw.CompetingRisks,
            {"time": [2, 3], "cause": ["a", "-"], "censored": "-", "causes": ["b", "a"]},
        ),
        (sw.SemiCompetingRisks, {"time1": [1], "event1": [1], "time2": [2], "event2": [0]}),
        (sw.WearReadings, {"item": ["a"], "time": [1], "wear": [0.5], "source": "a log"}),
    ],
)
def test_data_give_back_their_arguments_as_plain_values(kind, arguments):
    data = kind(**arguments)
    assert isinstance(data, sw.data.Observations)
    assert json.loads(json.dumps(data.to_arguments())) == arguments
