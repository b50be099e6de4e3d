"""Lifetimes that are known only to lie between two times."""

import pickle

import numpy as np
import pytest

import survwidgets as sw
from survwidgets.data import DataError

INF = np.inf
DATA = sw.IntervalLifetimes(
    [0, 2, 3, 6], [4, 5, 3, INF], [1, 2, 3, 4], group=list("abab"), unit="h"
)


def test_each_kind_of_row_is_counted_by_its_weight():
    shown = dict(line.split() for line in repr(DATA).splitlines()[1:])
    assert shown == {
        **{"items": "10", "left-censored": "1", "interval-censored": "2"},
        **{"exact": "3", "right-censored": "4", "unit": "h"},
    }


def test_copies_and_parts():
    for copy in pickle.loads(pickle.dumps(DATA)), sw.IntervalLifetimes(**DATA.to_arguments()):
        assert copy.to_frame().equals(DATA.to_frame())
        assert not copy.upper.flags.writeable
    part = DATA.by_group()["b"]
    assert (part.upper.tolist(), part.weight.tolist(), part.unit) == ([5, INF], [2, 4], "h")


@pytest.mark.parametrize(("at", "times"), [("midpoint", [2, 3.5, 3, 6]), ("upper", [4, 5, 3, 6])])
def test_the_two_shortcuts(at, times):
    data = DATA.imputed(at)
    assert (data.time.tolist(), data.event.tolist()) == (times, [1, 1, 1, 0])
    assert (data.weight.tolist(), data.group_labels, data.unit) == ([1, 2, 3, 4], ("a", "b"), "h")


def test_lifetimes_become_intervals_unless_they_enter_late():
    data = sw.IntervalLifetimes.from_lifetimes(sw.Lifetimes([3, 6], [1, 0], entry=[0, 0]))
    assert (data.lower.tolist(), data.upper.tolist()) == ([3, 6], [3, INF])
    with pytest.raises(DataError, match="late entry"):
        sw.IntervalLifetimes.from_lifetimes(sw.Lifetimes([3, 6], [1, 0], entry=[0, 1]))
    with pytest.raises(ValueError, match="'midpoint' or 'upper'"):
        DATA.imputed("lower")


def test_an_upper_end_that_is_lower_only_by_rounding_is_exact():
    data = sw.IntervalLifetimes([0.1 + 0.2], [0.3])
    assert data.lower[0] == data.upper[0]


@pytest.mark.parametrize(
    ("lower", "upper", "words"),
    [
        ([1, 5], [2, 3], "upper end is before the lower in row 2"),
        ([1, 5], [2, -INF], "upper end is before the lower in row 2"),
        ([1, None], [2, 3], "missing value in row 2.* Give 0"),
        ([1, 2], [np.nan, 3], "missing value in row 1.* Give inf"),
        ([-1, INF], [2, INF], "negative or infinite time in rows 1, 2"),
        ([1, "a"], [2, 3], "not a number"),
        ([1, 2], [True, False], "order of the arguments"),
        ([1, 2], [3], "too few rows"),
        ([], [], "no rows"),
    ],
)
def test_bad_rows_are_refused(lower, upper, words):
    with pytest.raises(DataError, match=words):
        sw.IntervalLifetimes(lower, upper)
