"""What users of pandas, NumPy and polars pass without thinking."""

import pickle
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models
from survwidgets._core.labels import told_apart

ORDER = ("low", "medium", "high")
DOSE = pd.Categorical(["high", "low", "medium", "low"], [*ORDER, "unused"])
TIME, EVENT = [2, 3, 5, 7], [1, 1, 0, 1]


def test_a_categorical_keeps_its_order_through_every_conversion():
    data = sw.Lifetimes(TIME, EVENT, group=DOSE)
    both = sw.SemiCompetingRisks(TIME, EVENT, TIME, EVENT, group=pd.Series(DOSE))
    for found in [
        *(data, data.replace(unit="days"), data.take([2, 1, 0]), pickle.loads(pickle.dumps(data))),
        *(both.terminal_event(), both.first_event().lifetimes()),
        sw.read_lifetimes(data.to_frame(), group="group"),
    ]:
        assert tuple(found.by_group()) == est.logrank(found).groups == ORDER
    assert data.replace(group=list("baba")).group_labels == ("a", "b")


def test_causes_and_numbered_groups_keep_theirs():
    frame = pd.DataFrame({"time": TIME, "cause": DOSE, "n": pd.Categorical([1, 2, 1, 2], [2, 1])})
    assert sw.CompetingRisks(TIME, DOSE, None).causes == ORDER
    found = sw.read_competing_risks(frame, censored="medium", group="n")
    assert (found.causes, found.group_labels) == (("low", "high"), (2, 1))


@pytest.mark.parametrize(
    "t",
    [
        pd.to_timedelta([4, 9], "D"),
        pd.Series(pd.to_timedelta([4], "D")),
        np.timedelta64(4, "ns"),
        [timedelta(days=4)],
        np.datetime64("2020-01-01"),
    ],
    ids=range(5),
)
def test_durations_are_refused_as_times(t):
    data = sw.Lifetimes(TIME, EVENT, unit="days")
    curve = est.kaplan_meier(data)
    others = est.pexe(data).hazard, models.Exponential(1).sf
    for method in curve.survival, curve.interval, curve.restricted_mean, *others:
        with pytest.raises(ValueError, match="plain numbers"):
            method(t)


def test_series_with_different_indexes_are_matched_by_position_with_a_warning():
    frame = pd.DataFrame({"time": TIME, "event": EVENT})
    sw.Lifetimes(frame.time[::-1], frame.event[::-1])
    with pytest.warns(sw.DataWarning, match="time and event have different indexes") as caught:
        data = sw.Lifetimes(frame.time, frame.event[::-1])
    assert (data.event.tolist(), caught[0].filename) == (EVENT[::-1], __file__)


class Series(list):
    """As much of polars as the reader uses."""

    to_list = list.copy


class DataFrame(dict):
    def get_columns(self):
        for name, values in self.items():
            (column := Series(values)).name = name
            yield column


def test_a_polars_frame_is_read_and_a_lazy_one_is_named():
    found = sw.read_lifetimes(DataFrame(time=[2, None], event=[True, False]), cutoff=9)
    assert found.time.tolist() == [2, 9]
    with pytest.raises(sw.DataError, match=r"collect\(\)"):
        sw.read_table(type("LazyFrame", (), {})())


@pytest.mark.parametrize("seed", range(3))
def test_shortened_names_can_always_be_told_apart(seed):
    rng = np.random.default_rng(seed)
    for _ in range(200):
        parts = rng.choice(["maintenance ", "therapy", "A", " dose "], (6, 5))
        names = list({"".join(row[: rng.integers(1, 6)]) for row in parts})
        short = told_apart(names, 13)
        assert len(set(short)) == len(names)
        assert max(map(len, short)) <= 13
    long = [f"Kinase inhibitor maintenance, {dose} dose" for dose in ("high", "low")]
    assert told_apart([*long, "none"], 13) == ["…high dose", "…low dose", "none"]
