import pytest

import survwidgets as sw

PUBLISHED = {
    "aml": (sw.Lifetimes, 23, "weeks"),
    "bmt": (sw.SemiCompetingRisks, 137, "days"),
    "capacitor": (sw.Lifetimes, 64, "hours"),
    "carcinoma": (sw.SemiCompetingRisks, 61, "weeks"),
    "channing": (sw.Lifetimes, 457, "months"),
    "cosmesis": (sw.IntervalLifetimes, 95, "months"),
    "genfan": (sw.Lifetimes, 70, "hours"),
    "heart": (sw.Lifetimes, 172, "days"),
    "kaplan_meier_1958": (sw.Lifetimes, 8, "months"),
    "kim_proschan": (sw.Lifetimes, 7, None),
    "lasers": (sw.WearReadings, 240, "hours"),
    "light_bulbs": (sw.Lifetimes, 49, "hours"),
    "lung": (sw.Lifetimes, 228, "days"),
    "melanoma": (sw.Lifetimes, 46, None),
    "service_times": (sw.Lifetimes, 81, None),
    "turbine": (sw.IntervalLifetimes, 21, "hours"),
    "vhf": (sw.CompetingRisks, 369, "hours"),
}


@pytest.mark.parametrize("name", sw.datasets.names())
def test_kind_size_unit_and_credit(name):
    data = sw.datasets.load(name)
    assert (type(data), len(data), data.unit) == PUBLISHED[name]
    assert data.source in repr(data)


def test_published_counts():
    causes = sw.datasets.load("vhf").to_frame().cause.value_counts().to_dict()
    assert causes == {"failure": 218, "maintenance": 107, "censored": 44}
    assert sw.datasets.load("carcinoma").event1.sum() == 28
    lasers = sw.datasets.load("lasers")
    assert len(set(lasers.item[lasers.wear > 10])) == 3


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(ValueError, match="light_bulbs"):
        sw.datasets.load("../bulbs")
