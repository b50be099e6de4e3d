"""The published data sets that ship with the package.

Each carries its `description`, time `unit` and `source`. Credit the source when you show one.
"""

import json
from collections.abc import Callable
from functools import cache, partial
from importlib.resources import files
from inspect import signature
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ._competing_risks import CompetingRisks
from ._interval_lifetimes import IntervalLifetimes
from ._lifetimes import Lifetimes
from ._observations import Observations
from ._semi_competing_risks import SemiCompetingRisks
from ._wear_readings import WearReadings

__all__ = ["example_file", "load", "names", "published_fit"]


class _Entry(NamedTuple):
    build: Callable[..., Observations]
    unit: str | None
    description: str
    source: str
    # The covariate that is also the group.
    grouped_by: str | None = None


_CATALOGUE = {
    "aml": _Entry(
        Lifetimes,
        "weeks",
        "Time to relapse of 23 patients with acute myelogenous leukaemia, with and without "
        "maintenance chemotherapy.",
        "Embury et al. (1977), as given by Miller (1981)",
    ),
    "bmt": _Entry(
        SemiCompetingRisks,
        "days",
        "137 bone marrow transplants in three risk groups. Event 1 is relapse, event 2 is death. "
        "The covariate fab marks AML of FAB grade 4 or 5.",
        "Copelan et al. (1991), Blood 78; Klein and Moeschberger (1997)",
        "disease",
    ),
    "capacitor": _Entry(
        Lifetimes,
        "hours",
        "64 glass capacitors, eight at each of two temperatures (°C) and four voltages (V). Each "
        "test ended at its fourth failure.",
        "Zelen (1959), Technometrics 1; Meeker and Escobar (1998)",
    ),
    "carcinoma": _Entry(
        SemiCompetingRisks,
        "weeks",
        "61 patients with lung cancer. Event 1 is leaving treatment, event 2 is death.",
        "Lagakos and Williams (1978), Biometrika 65",
    ),
    "channing": _Entry(
        Lifetimes,
        "months",
        "Ages at entry and at death or exit of 457 residents of the Channing House retirement "
        "centre, by sex. Five of the 462 published rows are left out, because their exit is not "
        "after their entry.",
        "Hyde (1980)",
    ),
    "cosmesis": _Entry(
        IntervalLifetimes,
        "months",
        "Time to breast retraction of 95 women after radiotherapy, with or without chemotherapy, "
        "seen only at visits. The usual published table has 94, so results differ a little.",
        "Beadle et al. (1984), Cancer 54; Finkelstein and Wolfe (1985), Biometrics 41",
        "treatment",
    ),
    "genfan": _Entry(
        Lifetimes,
        "hours",
        "Running times of 70 diesel generator fans, of which 12 failed.",
        "Nelson (1969), Journal of Quality Technology 1",
    ),
    "heart": _Entry(
        Lifetimes,
        "days",
        "103 candidates for a heart transplant at Stanford, as 172 start–stop rows: a transplant "
        "begins a patient's second row. The covariate id only links the rows, age is in years, "
        "year counts from 1 November 1967, and surgery is an earlier bypass.",
        "Crowley and Hu (1977), Journal of the American Statistical Association 72",
    ),
    "kaplan_meier_1958": _Entry(
        Lifetimes,
        "months",
        "The eight items of the worked example in the product-limit paper.",
        "Kaplan and Meier (1958), Journal of the American Statistical Association 53",
    ),
    "kim_proschan": _Entry(
        Lifetimes,
        None,
        "The seven items of the worked example of the piecewise exponential estimator.",
        "Kim and Proschan (1991), IEEE Transactions on Reliability 40",
    ),
    "lasers": _Entry(
        WearReadings,
        "hours",
        "The rise in operating current, in per cent, of 15 GaAs lasers, read every 250 hours. "
        "It is 0 at the start, and 10 counts as failure.",
        "Meeker and Escobar (1998), Statistical Methods for Reliability Data",
    ),
    "light_bulbs": _Entry(
        Lifetimes,
        "hours",
        "Lifetimes of 49 light bulbs, none censored.",
        "London (1997), as given by Prabowo et al.",
    ),
    "lung": _Entry(
        Lifetimes,
        "days",
        "Survival of 228 patients with advanced lung cancer. The doctor rated performance as ecog "
        "(grades 2 and 3 are merged as 'in bed') and karnofsky (100 is best); weight_loss is in "
        "pounds. Some of those three are missing.",
        "Loprinzi et al. (1994), Journal of Clinical Oncology 12",
        "sex",
    ),
    "melanoma": _Entry(
        Lifetimes,
        None,
        "Survival times of 46 melanoma patients in a Central Oncology Group study, treated as "
        "uncensored. They may be a selected sample. The copy used states no unit.",
        "Susarla and Van Ryzin (1978), Annals of Statistics 6; Ahmad (1999)",
    ),
    "service_times": _Entry(
        Lifetimes,
        None,
        "81 service times of one component. The copy used lacks 5 of the 86 published values, "
        "and states no unit.",
        "Langseth and Lindqvist (2006), Journal of Statistical Planning and Inference 136",
    ),
    "turbine": _Entry(
        IntervalLifetimes,
        "hours",
        "432 turbine wheels, each inspected once for cracks. The ages are class midpoints, and a "
        "row's weight is its number of wheels.",
        "Nelson (1982), Applied Life Data Analysis",
    ),
    "vhf": _Entry(
        partial(CompetingRisks, censored="censored"),
        "hours",
        "369 radio transmitter-receivers, removed with a confirmed failure, removed with none "
        "confirmed (maintenance), or censored at 630 hours.",
        "Mendenhall and Hader (1958), Biometrika 45",
    ),
}


_EXAMPLE_FILES = {
    "remissions": "remissions.csv",
    "trial": "trial.csv",
    "pumps": "pumps.csv",
    "radios": "vhf.csv",
    "transplants": "bmt.csv",
}


def example_file(name: str) -> Path:
    """The path of a file on which to try the readers.

    "remissions", "radios" and "transplants" hold the sets "aml", "vhf" and "bmt". "trial" (dates,
    a status coded 1/2) and "pumps" (decimal commas, a bad row) are simulated.

    Parameters
    ----------
    name : {"remissions", "trial", "pumps", "radios", "transplants"}
        Which file.

    Returns
    -------
    pathlib.Path
        A CSV file inside the package.
    """
    if name not in _EXAMPLE_FILES:
        raise ValueError(f"There is no example {name!r}. Choose from: {', '.join(_EXAMPLE_FILES)}.")
    return Path(__file__).parent / "files" / _EXAMPLE_FILES[name]


def names() -> tuple[str, ...]:
    """The names that `load` accepts.

    Returns
    -------
    tuple of str
        The names, in alphabetical order.
    """
    return tuple(_CATALOGUE)


@cache
def load(name: str) -> Any:
    """Load a bundled data set.

    Parameters
    ----------
    name : str
        One of `names`.

    Returns
    -------
    Lifetimes, IntervalLifetimes, CompetingRisks, SemiCompetingRisks or WearReadings
        The data, with any covariates and their `unit`, `source` and `description`.

    See Also
    --------
    example_file : A file on which to try the readers.

    Examples
    --------
    >>> bulbs = load("light_bulbs")
    >>> len(bulbs), bulbs.unit
    (49, 'hours')
    """
    if name not in _CATALOGUE:
        raise ValueError(f"There is no data set {name!r}. Choose one of: {', '.join(names())}.")
    kind, unit, description, source, grouped_by = _CATALOGUE[name]
    with (files("survwidgets.data") / "files" / f"{name}.csv").open("rb") as file:
        table = pd.read_csv(file)
    if grouped_by in table:
        table["group"] = table[grouped_by]
    elif grouped_by:
        table.insert(0, grouped_by, table["group"])
    columns = {role: table.pop(role) for role in signature(kind).parameters if role in table}
    return kind(**columns, covariates=table, unit=unit, source=source, description=description)


def published_fit(name: str, law: str) -> dict[str, float] | None:
    """The parameters of a threshold model as Sildnes (2015) fitted it, or None if it has none.

    They are for the "restart" crossing. Twelve of the 14 are not maxima of the likelihood.

    Parameters
    ----------
    name : str
        The name of a data set, such as "vhf".
    law : str
        The name of a threshold law, such as "lognormal".

    Returns
    -------
    dict or None
        The estimates, by the name of the parameter.
    """
    fits = json.loads((files("survwidgets.data") / "files" / "published_fits.json").read_bytes())
    return dict(fits[f"{name} {law}"]) if f"{name} {law}" in fits else None
