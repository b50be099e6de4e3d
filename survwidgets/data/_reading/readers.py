"""The public readers."""

from collections.abc import Hashable, Iterable, Sequence
from datetime import date
from functools import partial
from typing import Any

import numpy as np

from ..._core.errors import DataError
from ..._core.labels import distinct_labels, stated_order
from .._competing_risks import CompetingRisks
from .._lifetimes import Lifetimes
from .._semi_competing_risks import SemiCompetingRisks
from .columns.status import read_causes
from .columns.times import Notation
from .reading import Reading
from .table import Source, tables_in


def read_lifetimes(
    source: Source,
    time: str | Sequence[str] | None = None,
    event: str | Sequence[str] | None = None,
    *,
    event_value: Hashable | Iterable[Hashable] = None,
    all_failed: bool = False,
    start: str | None = None,
    entry: str | None = None,
    group: str | None = None,
    weight: str | None = None,
    unit: str | None = None,
    cutoff: str | date | float | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    drop_bad_rows: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    censored: Hashable | Iterable[Hashable] = None,
    last_seen: str | None = None,
    failures: str | None = None,
    censorings: str | None = None,
    covariates: str | Sequence[str] | None = None,
) -> Lifetimes:
    r"""Read lifetimes from a CSV file, a workbook, pasted text or a DataFrame.

    Parameters
    ----------
    source : path, open file, DataFrame or Table
        A str is a local path; wrap pasted text in `io.StringIO`.
    time : str or list of str, optional
        The column of times, or of end dates. By default "time", or the only column. A list names
        one column for each group.
    event : str or list of str, optional
        The column of statuses. By default "event" or "status"; with neither, the times written
        like 6+ are censored, and so are those that `cutoff` or `last_seen` fills in. A list names
        one column for each group, which is empty in the rows of the others.
    event_value : value or list of values, optional
        What marks an event; everything else is then censored. Needed unless that is certain.
    all_failed : bool, default False
        Every row is a failure, except any that `cutoff` censors; no status is read.
    start : str, optional
        The column of dates (or readings) from which each row's times are measured.
    entry, group, weight : str, optional
        The columns for these arguments of `Lifetimes`.
    unit : str, optional
        The unit of the result; days by default for dates. Times that state another are converted.
    cutoff : date, str or float, optional
        The end of the study, at which the rows with no end are censored.
    decimal : {".", ","}, optional
        The decimal mark. Needed if a number such as 1,234 can be read two ways.
    dayfirst : bool, optional
        Whether 03/04/2020 is in April. Needed if no date shows it.
    drop_bad_rows : bool, default False
        Leave out the rows that cannot be used, and list them in the result's `dropped`.
    sheet, encoding, separator : str, optional
        As for `read_table`, but `sheet` is needed if several sheets have the columns.
    censored : value or list of values, optional
        What marks a censoring, "" for an empty cell. Without `event_value`, all else is an event.
    last_seen : str, optional
        The column of times or dates at which the rows with an empty `time` are censored.
    failures, censorings : str, optional
        In place of `event`, for a life table: the columns that count each at every time.
    covariates : str or list of str, optional
        The columns to keep for a regression, each as numbers or as labels. A missing value drops
        no row. The `notes` name every column that is not used.

    Returns
    -------
    Lifetimes
        Its `notes` say what was inferred.

    Raises
    ------
    DataError
        If the file is not a table, is too large, can be read two ways, or has bad rows.
    FileNotFoundError
        If there is no such file.

    See Also
    --------
    read_table : A look at the file before its columns are named.
    read_competing_risks, read_semi_competing_risks : Readers for several kinds of event.
    read_interval_lifetimes : The reader for interval-censored and left-censored times.

    Examples
    --------
    >>> from io import StringIO
    >>> read_lifetimes(StringIO("Days;Status\n1,5;2\n4;1"), "days", event_value=2).to_frame()
       time  event
    0   1.5   True
    1   4.0  False
    >>> read_lifetimes(StringIO("6, 6, 6+, 7, 9+")).event
    array([ True,  True, False,  True, False])
    """
    statuses = {"event": event, "event_value": event_value, "censored": censored}
    for argument, value in (statuses | {"failures": failures}).items():
        if all_failed and value is not None:
            raise DataError(f"No status is read with all_failed=True. Leave it or {argument}= out.")
    if failures is not None:
        event_value = censored = None
    named = {"time": time, **({} if all_failed else {"event": event}), "start": start}
    named |= {"last_seen": last_seen, "failures": failures, "censorings": censorings}
    reading = Reading(
        tables_in(source, sheet, encoding, separator),
        {**named, "entry": entry, "weight": weight, "group": group},
        Notation(unit, cutoff, decimal, dayfirst),
        covariates,
    )
    exits, still_open = reading.times.exits("time"), reading.times.still_open("time")
    if all_failed:
        events = reading.all_failed(still_open)
    else:
        events = reading.events("event", "time", event_value, still_open, censored)
    reading.spare_open_ends("time", drop_bad_rows)
    return reading.finish(Lifetimes, {"time": exits, "event": events}, drop_bad_rows)


def read_competing_risks(
    source: Source,
    time: str | None = None,
    cause: str | None = None,
    *,
    censored: Hashable | Iterable[Hashable] = 0,
    start: str | None = None,
    entry: str | None = None,
    group: str | None = None,
    weight: str | None = None,
    unit: str | None = None,
    cutoff: str | date | float | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    drop_bad_rows: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    last_seen: str | None = None,
    covariates: str | Sequence[str] | None = None,
) -> CompetingRisks:
    r"""Read times to the first of several causes from a file, pasted text or a DataFrame.

    Parameters
    ----------
    source : path, open file, DataFrame or Table
        A str is a local path; wrap pasted text in `io.StringIO`.
    time : str, optional
        The column of times, or of end dates; "time" by default.
    cause : str, optional
        The column of causes; "cause" by default.
    censored : value or list of values, default 0
        What marks a censoring: "" for an empty cell, None if every row is an event. Where there
        is no 0, the default takes plain words such as "censored" and "alive". The result labels
        its censorings 0 among causes that are numbers, and otherwise "censored".
    start, entry, group, weight, covariates : optional
        Further columns, as for `read_lifetimes`.
    unit, cutoff, decimal, dayfirst, drop_bad_rows, sheet, encoding, separator : optional
        As for `read_lifetimes`.
    last_seen : str, optional
        The column of times or dates at which the rows with an empty `time` are censored.

    Returns
    -------
    CompetingRisks
        Its `notes` say what was inferred.

    Raises
    ------
    DataError
        If the file is not a table, is too large, can be read two ways, or has bad rows.

    See Also
    --------
    read_lifetimes : The reader for one kind of event.

    Examples
    --------
    >>> from io import StringIO
    >>> text = StringIO("km,mode\n120,wear\n300,in use\n85,shock")
    >>> read_competing_risks(text, "km", "mode", censored="in use").causes
    ('shock', 'wear')
    """
    named = {"time": time, "cause": cause, "start": start, "entry": entry}
    named["last_seen"] = last_seen
    reading = Reading(
        tables_in(source, sheet, encoding, separator),
        {**named, "weight": weight, "group": group},
        Notation(unit, cutoff, decimal, dayfirst),
        covariates,
    )
    exits, still_open = reading.times.exits("time"), reading.times.still_open("time")
    optional = still_open | reading.times.marked("time")
    labels, mark, events = read_causes(
        reading.columns["cause"], censored, reading.findings, optional
    )
    reading.reject_contradictions("time", events, still_open)
    reading.spare_open_ends("time", drop_bad_rows)
    make = partial(_competing_risks, censored=mark)
    return reading.finish(make, {"time": exits, "cause": labels}, drop_bad_rows)


def read_semi_competing_risks(
    source: Source,
    time1: str | None = None,
    event1: str | None = None,
    time2: str | None = None,
    event2: str | None = None,
    *,
    event1_value: Hashable | Iterable[Hashable] = None,
    event2_value: Hashable | Iterable[Hashable] = None,
    start: str | None = None,
    group: str | None = None,
    unit: str | None = None,
    cutoff: str | date | float | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    drop_bad_rows: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    covariates: str | Sequence[str] | None = None,
) -> SemiCompetingRisks:
    r"""Read a non-terminal and a terminal event from a file, pasted text or a DataFrame.

    Parameters
    ----------
    source : path, open file, DataFrame or Table
        A str is a local path; wrap pasted text in `io.StringIO`.
    time1, event1 : str, optional
        The columns of the non-terminal event. Its time may be empty where it was not seen.
    time2, event2 : str, optional
        The columns of the terminal event. Each of the four defaults to its own name.
    event1_value, event2_value : value or list of values, optional
        What marks an event in each column of statuses.
    start, group, covariates : optional
        Further columns, as for `read_lifetimes`.
    unit, cutoff, decimal, dayfirst, drop_bad_rows, sheet, encoding, separator : optional
        As for `read_lifetimes`.

    Returns
    -------
    SemiCompetingRisks
        Its `notes` say what was inferred.

    Raises
    ------
    DataError
        If the file is not a table, is too large, can be read two ways, or has bad rows.

    See Also
    --------
    read_lifetimes : The reader for one kind of event.

    Examples
    --------
    >>> from io import StringIO
    >>> text = StringIO("relapse,relapsed,last seen,died\n3,yes,5,yes\n,no,8,no")
    >>> read_semi_competing_risks(text, "relapse", "relapsed", "last seen", "died").to_frame()
       time1  event1  time2  event2
    0    3.0    True    5.0    True
    1    8.0   False    8.0   False
    """
    named = {"time1": time1, "time2": time2, "event1": event1, "event2": event2}
    reading = Reading(
        tables_in(source, sheet, encoding, separator),
        {**named, "start": start, "group": group},
        Notation(unit, cutoff, decimal, dayfirst),
        covariates,
    )
    times = reading.times
    last, untimed = times.exits("time2"), times.missing("time1")
    seen = reading.events("event1", "time1", event1_value, untimed)
    # Last, so that dropped rows are counted by their terminal event.
    ended = reading.events("event2", "time2", event2_value, times.still_open("time2"))
    reading.spare_open_ends("time2", drop_bad_rows)
    first = np.where(untimed, last, times.others("time1", optional=untimed))
    values = {"time1": first, "event1": seen, "time2": last, "event2": ended}
    return reading.finish(SemiCompetingRisks, values, drop_bad_rows)


def _competing_risks(cause: Any, censored: Hashable, **others: Any) -> CompetingRisks:
    # Declaring the causes says that they have been checked for words that mean "censored".
    causes = [label for label in distinct_labels(cause, stated_order(cause)) if label != censored]
    return CompetingRisks(cause=cause, censored=censored, causes=causes, **others)
