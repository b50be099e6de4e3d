"""Covariates from a file: what their cells mean, and that they stay with their rows."""

from io import StringIO

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from survwidgets.data import (
    DataError,
    read_competing_risks,
    read_lifetimes,
    read_semi_competing_risks,
    read_table,
)


def with_cells(cells, **options):
    rows = "".join(f"{at + 1}\t{at % 2}\t{cell}\n" for at, cell in enumerate(cells.split("|")))
    return read_lifetimes(StringIO(f"time\tevent\tx\n{rows}"), covariates="x", **options)


def listed(data, name="x"):
    return data.to_arguments()["covariates"][name]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("1,5|1.200|-3", [1.5, 1200, -3]),
        ("1,200.5|1,300|−2e-1", [1200.5, 1300, -0.2]),
        ("61|NA||.|unknown|#N/A|None", [61, *[None] * 6]),
        ("+1.5|-2|0", [1.5, -2, 0]),
        ("TRUE|false|", [1, 0, None]),
        ("70 kg|82,5 kg|?", [70, 82.5, None]),
        ("45%|7 %", [45, 7]),
        ("$1,200.50|$30", [1200.5, 30]),
        ("|", [None, None]),
        ("male|female|NA|", ["male", "female", None, None]),
        ("None|Mild|Severe", ["None", "Mild", "Severe"]),
        ("+|-|+", ["+", "-", "+"]),
        ("1|2|3a|4+|2", ["1", "2", "3a", "4+", "2"]),
        ("<40|40-49|50+", ["<40", "40-49", "50+"]),
    ],
)
def test_cells_become_numbers_or_labels_and_no_row_goes(cells, values):
    data = with_cells(cells)
    assert listed(data) == values
    assert any("missing values: 'x'" in note for note in data.notes) == (None in values)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("61|old|48", r"not a plain number.*\('old'\) in row 3 .* empty the cell"),
        ("61|7O|48", r"\('7O'\) in row 3"),
        ("0|1|x|1", r"\('x'\) in row 4"),
        ("0.4|<0.1|2.5", r"\('<0.1'\) in row 3"),
        ("61|90+|48", r"\('90\+'\) in row 3"),
        ("61|6 months|48", r"\('6 months'\) in row 3"),
        ("70 kg|150 lb", "not a plain number"),
        ("1|Inf|2", r"\('Inf'\) in row 3"),
        ("a|#DIV/0!|b", "a spreadsheet error .* in row 3"),
        ("2020-01-05|2021-03-09", "dates or durations.* Turn them into numbers"),
        ("850|1,234", "read two ways .* in row 3 .* decimal="),
    ],
)
def test_a_doubtful_cell_is_named_and_never_dropped(cells, words):
    with pytest.raises(DataError, match=f"Column 'x': .*{words}"):
        with_cells(cells, drop_bad_rows=True)


def test_the_decimal_mark_comes_from_an_argument_or_another_column():
    assert listed(with_cells("850|1,234", decimal=",")) == [850, 1.234]
    for text in "time;event;x\n1,5;1;850\n2;0;1.234", "time;event;x;y\n1;1;850;0,5\n2;0;1.234;1":
        names = text.split("\n")[0].split(";")[2:]
        assert listed(read_lifetimes(StringIO(text), covariates=names)) == [850, 1234]
    text = "time,event,x\n1,1,-1.234\n2,0,2.345"
    assert listed(read_lifetimes(StringIO(text), covariates="x")) == [-1.234, 2.345]


def test_labels_spelt_alike_get_a_note():
    assert "'Male', 'male' are spelt alike" in with_cells("Male|male|female").notes[0]


def test_a_categorical_and_value_labels_keep_their_order(tmp_path):
    frame = pd.DataFrame({"time": [3, 8, 9], "event": [0, 1, 1], "age": [61, 999, 48]})
    graded = frame.assign(x=pd.Categorical([3, None, 1], [3, 2, 1]))
    assert read_lifetimes(graded, covariates="x").covariate_levels("x") == (3, 1)
    labels = {"x": {1: "low", 2: "high"}, "age": {999: "unknown"}}
    path = tmp_path / "a.sav"
    pyreadstat.write_sav(frame.assign(x=[2, None, 1]), path, variable_value_labels=labels)
    data = read_lifetimes(path, covariates=["X", "age"])
    assert (listed(data), data.covariate_levels("x")) == (["high", None, "low"], ("low", "high"))
    assert listed(data, "age") == [61, None, 48]


def test_covariates_follow_their_rows_past_dropped_ones():
    text = "time,event,x,y\n1,1,10,a\n?,1,20,b\n-3,0,30,c\n4,0,40,d\n5,1,oops,e,f\n6,1,,g"
    data = read_lifetimes(StringIO(text), covariates=["x", "y"], drop_bad_rows=True)
    assert (listed(data), listed(data, "y")) == ([10, 40, None], ["a", "d", "g"])


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("time,d,c,x\n1,2,0,10\n2,1,3,20\n3,0,0,oops", {"failures": "d", "censorings": "c"}),
        ("time,A,B,x\n1,,1,10\n2,0,,20\n3,1,,30", {"event": ["A", "B"]}),
        ("A,B,x\n1,1+,10\n2+,,20\n3,3,30", {"time": ["A", "B"]}),
    ],
)
def test_covariates_follow_their_rows_through_a_reshaping(text, columns):
    data = read_lifetimes(StringIO(text), **columns, covariates="x")
    assert listed(data) == (10 * data.time).tolist()


def test_a_column_called_group_is_not_lost_among_columns_of_groups():
    data = read_lifetimes(StringIO("A,B,group\n1,2+,u\n3,,v"), ["A", "B"], covariates="group")
    assert (data.group.tolist(), listed(data, "group")) == (["A", "A", "B"], ["u", "v", "u"])


def test_the_other_readers_take_covariates():
    text = "time,cause,time1,event1,event2,x\n3,1,2,1,0,5\n4,0,4,0,1,6"
    assert listed(read_competing_risks(StringIO(text), covariates=("x",))) == [5, 6]
    assert listed(read_semi_competing_risks(StringIO(text), time2="time", covariates="x")) == [5, 6]


@pytest.mark.parametrize(
    ("names", "words"),
    [("y", "No column is called 'y'.* covariates="), (["Time"], "both time="), ([[1]], "a list")],
)
def test_a_wrong_name_is_refused(names, words):
    with pytest.raises(DataError, match=words):
        read_lifetimes(StringIO("time,event,x\n1,1,2\n2,0,3"), covariates=names)


def test_columns_that_are_not_used_are_named_briefly():
    frame = pd.DataFrame(np.ones((2, 500))).add_prefix("gene").assign(time=[1, 2], event=[1, 0])
    (note,) = read_lifetimes(frame, covariates="gene0").notes
    assert note.startswith("Columns not used: 'gene1', ")
    assert ("and 491 more" in note, "covariates=[" in note, len(note) < 200) == (True,) * 3
    assert read_lifetimes(frame, covariates=frame.columns[:500]).notes == ()


def test_the_guess_keeps_only_columns_that_could_explain_the_outcome():
    table = read_table(
        StringIO(
            "who,time,event,arm,age,born,site,psa,DFS_MONTHS,DFS_STATUS,smoker\n"
            "Al,9,1,A,61,1950-01-02,Oslo,<0.1,4,1,yes\n"
            "Bo,13,0,B,,1961-05-06,Oslo,2.5,5,0,no\n"
            "Cy,14,0,B,55,1958-07-08,Oslo,3.5,6,0,no"
        )
    )
    assert table.guess_covariates() == ("arm", "age", "smoker")
    assert "covariates" not in table.guess()
    table = read_table(StringIO("t1,d1,t2,d2,z\n9,1,4,1,30\n13,0,5,0,41\n14,0,6,1,25"))
    assert table.guess_covariates(time="t1") == ("z",)


def test_a_loss_of_weight_is_a_covariate_and_makes_no_life_table():
    table = read_table(StringIO("time,event,age,weight_loss\n5,1,60,0\n9,0,71,15\n12,1,55,11"))
    assert (table.doubts(), table.guess_covariates()) == ({}, ("age", "weight_loss"))
