import probes

import survwidgets as sw


def at_risk(explorer):
    """The names of the rows, and the numbers in each."""
    table = probes.figures(explorer)[-1]
    rows = [list(mark.text) for mark in table.marks if mark.visible and hasattr(mark, "text")]
    return list(table.axes[1].tick_labels.values()), rows


def test_those_who_enter_at_the_start_are_at_risk_there(build):
    data = sw.Lifetimes([3, 9, 5], [0, 1, 1], entry=[0, 3, 0], group=["pre", "post", "pre"])
    _, rows = at_risk(build(sw.KaplanMeierExplorer, data=data, view="groups"))
    assert [row[0] for row in rows] == ["0", "2"]


def test_every_curve_has_a_row_with_a_name_of_its_own(build):
    names = [f"Maintenance therapy, dose {dose}" for dose in "ABCDEF"]
    data = sw.Lifetimes(range(1, 13), [1] * 12, group=names * 2)
    shown, rows = at_risk(build(sw.KaplanMeierExplorer, data=data, view="groups"))
    assert (len(set(shown)), [row[0] for row in rows]) == (6, ["2"] * 6)
