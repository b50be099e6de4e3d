"""InspectionExplorer on a user's own records."""

import numpy as np
import pytest

import survwidgets as sw

INF = np.inf
AWKWARD = {
    "one row": sw.IntervalLifetimes([1], [2]),
    "no events": sw.IntervalLifetimes([0, 2, 5], [INF] * 3),
    "nothing known": sw.IntervalLifetimes([0], [INF]),
    "all left-censored": sw.IntervalLifetimes([0, 0], [1, 2]),
    "a failure at 0": sw.Lifetimes([0, 1, 2], [1, 1, 0]),
    "a weightless group": sw.IntervalLifetimes([0, 1, 2], [2, 3, 4], [1, 0, 2], group=list("abc")),
    "many groups": sw.IntervalLifetimes(np.arange(9), np.arange(9) + 2, group=np.arange(9)),
    "a missing covariate": sw.IntervalLifetimes(
        [0, 2, 3], [1, 4, 6], None, {"x": ["a", None, "b"]}
    ),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_records(build, name):
    explorer = build(sw.InspectionExplorer, data=AWKWARD[name])
    for beside in "midpoint", "weibull", "lognormal", "loglogistic":
        explorer.beside = beside
        assert not explorer.error
        assert "nan" not in explorer.summary


def test_data_alone_open_on_their_curve(build):
    # The masses of (2, 3] and (4, 6] are 2/3 and 1/3.
    data = sw.IntervalLifetimes([0, 1, 4, 2], [3, 3, 6, INF], unit="days")
    explorer = build(sw.InspectionExplorer, data=data)
    assert explorer.summary.endswith("beyond 3 days is 0.333.")
    explorer.at = 5
    assert explorer.summary.endswith("is 0.000 to 0.333.")


def test_late_entry_is_sent_elsewhere():
    with pytest.raises(ValueError, match="KaplanMeierExplorer"):
        sw.InspectionExplorer(data="channing")
