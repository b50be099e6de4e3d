"""Covariates belong to the rows of every kind of data."""

import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import survwidgets as sw
from survwidgets.data import DataError, DataWarning

TIME, GROUP = [1, 2, 3, 4], list("abab")
GIVEN = {
    "age": [10, 20, None, 40],
    "dose": pd.Categorical(["high", "low", "low", None], ["low", "high"]),
}
LISTED = {"age": [10, 20, None, 40], "dose": ["high", "low", "low", None]}
KINDS = {
    sw.Lifetimes: (TIME, [1, 0, 1, 1]),
    sw.IntervalLifetimes: (TIME, [1, 5, np.inf, 6]),
    sw.CompetingRisks: (TIME, [1, 0, 2, 1]),
    sw.SemiCompetingRisks: (TIME, [1, 0, 0, 1], [2, 2, 3, 5], [1, 0, 1, 0]),
}


def made(kind, covariates=GIVEN):
    return kind(*KINDS[kind], group=GROUP, covariates=covariates)


def listed(data):
    return data.to_arguments()["covariates"]


@pytest.fixture(params=KINDS)
def data(request):
    return made(request.param)


def test_rows_take_their_covariates_along(data):
    assert listed(data.take([3, 0, 0])) == {"age": [40, 10, 10], "dose": [None, "high", "high"]}
    assert listed(data.by_group()["b"]) == {"age": [20, 40], "dose": ["low", None]}
    assert data.take([0, 1]).covariate_levels("dose") == ("low", "high")
    assert data.take([0]).covariate_levels("dose") == ("high",)


@pytest.mark.parametrize(
    ("kind", "convert"),
    [
        (sw.Lifetimes, lambda data: data.replace(time=[5, 6, 7, 8])),
        (sw.Lifetimes, sw.IntervalLifetimes.from_lifetimes),
        (sw.IntervalLifetimes, lambda data: data.imputed("upper")),
        (sw.CompetingRisks, lambda data: data.lifetimes(2)),
        (sw.SemiCompetingRisks, lambda data: data.first_event()),
        (sw.SemiCompetingRisks, lambda data: data.terminal_event()),
    ],
)
def test_conversions_keep_the_values_and_the_order_of_labels(kind, convert):
    converted = convert(made(kind))
    assert (listed(converted), converted.covariate_levels("dose")) == (LISTED, ("low", "high"))


def test_replace_can_change_or_remove_them():
    data = made(sw.Lifetimes)
    assert listed(data.replace(covariates={"x": TIME})) == {"x": TIME}
    assert data.replace(covariates=None).covariates is None


def test_copies_are_equal_and_cannot_change_the_data(data):
    for copy in pickle.loads(pickle.dumps(data)), type(data)(**data.to_arguments()):
        assert listed(copy) == LISTED
        with pytest.raises(ValueError, match="read-only"):
            copy.covariate("age")[0] = 0
    for frame in data.covariates, data.to_frame():
        assert list(frame["dose"].cat.categories) == ["low", "high"]
        frame.loc[0, "age"] = 0
    assert listed(data) == LISTED


def test_the_array_that_was_given_stays_apart():
    ages = np.array([1.0, 2, 3, 4])
    data = made(sw.Lifetimes, {"age": ages})
    ages[0] = 9
    assert data.covariate("age")[0] == 1


def test_a_covariate_named_like_a_column_does_not_replace_it():
    frame = made(sw.Lifetimes, {"time": [9, 9, 9, 9]}).to_frame()
    assert (frame["time"].tolist(), frame["time (covariate)"].tolist()) == (TIME, [9] * 4)


def test_adding_and_removing(data):
    changed = data.with_covariates(age=None, x=list("uvuv"))
    assert (changed.covariate_names, data.covariate_names) == (("dose", "x"), ("age", "dose"))
    with pytest.raises(DataError, match="3 values for 4 rows"):
        data.with_covariates(x=[1, 2, 3])
    with pytest.raises(DataError, match=r"'sex': not among the covariates.* 'age', 'dose'"):
        data.with_covariates(sex=None)


def test_complete_cases(data):
    assert listed(data.drop_missing("age"))["age"] == [10, 20, 40]
    complete = data.drop_missing()
    assert complete.notes == ("Left out 2 of 4 rows, which have no value of 'age' or 'dose'.",)
    assert complete.drop_missing() is complete
    with pytest.raises(DataError, match="no row has every value"):
        data.take([2, 3]).drop_missing()


def test_grouping_by_a_covariate(data):
    complete = data.drop_missing()
    assert complete.grouped_by("dose").group_labels == ("low", "high")
    assert list(complete.grouped_by("age").by_group()) == [10, 20]
    with pytest.raises(DataError, match=r"missing value in row 3 .*drop_missing\('age'\)"):
        data.grouped_by("age")


@pytest.mark.parametrize(
    ("column", "values", "levels"),
    [
        ([True, False, None, True], [1, 0, None, 1], ()),
        (pd.array([1, None, 3, 4], "Int64"), [1, None, 3, 4], ()),
        ([Decimal("1.5"), None, Decimal(2), Decimal(3)], [1.5, None, 2, 3], ()),
        (np.ma.masked_equal([1, 9, 3, 4], 9), [1, None, 3, 4], ()),
        (["b", np.nan, " ", "a"], ["b", None, None, "a"], ("a", "b")),
        (pd.array(["b", None, "a", "a"], "string"), ["b", None, "a", "a"], ("a", "b")),
        (pd.Categorical([3, 1, None, 3], [3, 1]), ["3", "1", None, "3"], (3, 1)),
    ],
)
def test_columns_of_any_type(column, values, levels):
    data = made(sw.Lifetimes, {"x": column})
    assert (listed(data)["x"], data.covariate_levels("x")) == (values, levels)


@pytest.mark.parametrize(
    ("covariates", "words"),
    [
        (np.ones((4, 2)), "not a table of named columns"),
        (["age"], "not a table of named columns"),
        (pd.DataFrame(np.ones((4, 2)), columns=["x", "x"]), "'x': given twice"),
        ({"x": [1, 2]}, "2 values for 4 rows"),
        ({"x": 1}, "not a single column"),
        ({"x": [1, np.inf, 3, 4]}, "infinite value in row 2"),
        ({"x": pd.date_range("2020", periods=4)}, "dates or durations"),
        ({"x": pd.to_timedelta(TIME, unit="D")}, "dates or durations"),
        ({"x": [1j, 2, 3, 4]}, "complex numbers"),
        ({"x": pd.Series([[1], [2, 3], [], [4]])}, "lists or tables"),
    ],
)
def test_bad_covariates_are_refused(covariates, words):
    with pytest.raises(DataError, match=words):
        made(sw.Lifetimes, covariates)


def test_a_frame_in_another_order_gets_a_warning():
    frame = pd.DataFrame({"time": TIME, "age": [4, 3, 2, 1]})
    with pytest.warns(DataWarning, match="different indexes"):
        sw.Lifetimes(frame["time"], [1] * 4, covariates=frame.sort_values("age")[["age"]])
