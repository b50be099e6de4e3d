"""Your own data: from a file to its curves, and on to the other explorers."""

from collections.abc import Callable
from typing import Any, ClassVar

import ipywidgets

from ... import kit
from ...kit._page.parts import copyable, set_visible, text_area
from ...kit.page import button
from . import _menus
from ._covariates import CovariateMenu
from ._file import Data, File, FileChoice, table_in
from ._inputs import Inputs
from ._onward import Onward
from ._reading import Attempt, Result
from ._view import TableView
from ._wording import ENTRIES, LABELS, in_controls


class DataExplorer(kit.Explorer):
    """Upload or paste a table, confirm its columns, and see its curves.

    A curve is drawn only from columns that are certain (see `Table.doubts`), or that you have
    chosen or confirmed. Until then the table is shown with an `error` that says what to choose,
    while the picture and `result` stay as they were. A file that is no table changes nothing.

    Parameters
    ----------
    data : str, path, open file, DataFrame, Table or data
        The name of an example (see `datasets.example_file`), or anything that a reader takes.
    kind : {"lifetimes", "competing_risks", "semi_competing_risks", "interval_lifetimes"}, optional
        Which reader to use.
    time, event, cause, time1, event1, time2, event2, start, entry, weight, group : str, optional
        The readers' columns. None stands for a guess, and "" for no column.
    last_seen, failures, censorings : str, optional
        Likewise, for a table with two columns of times and for a life table.
    lower, upper, inspected : str, optional
        Likewise, for intervals.
    covariates : str or list of str, optional
        The columns to keep for a regression. None stands for `Table.guess_covariates`.
    event_value, event1_value, event2_value, censored, left_censored : optional
        As for the readers, but `censored=[]` says that no row is censored.
    all_failed, drop_bad_rows, unit, cutoff, decimal, dayfirst, sheet, encoding, separator
        As for the readers, with `cutoff` as text.
    more : bool
        Whether to show the controls that the file does not seem to need.

    Examples
    --------
    >>> from io import StringIO
    >>> explorer = DataExplorer(data=StringIO("6, 6, 6+, 7, 9+"), unit="weeks")
    >>> explorer.summary[:42]
    '5 items: 3 failures, 2 censored, in weeks.'
    >>> explorer.result.time
    array([6., 6., 6., 7., 9.])
    """

    views = (TableView,)
    _result: Result | None = None
    _answers: dict[str, Any]

    data = FileChoice()
    encoding = _menus.fixed(LABELS["encoding"], ENTRIES["encoding"])
    separator = _menus.fixed(LABELS["separator"], ENTRIES["separator"])
    sheet = _menus.sheet(LABELS["sheet"])
    kind = _menus.kind("outcome")
    start = _menus.column("start", LABELS["start"])
    time = _menus.column("time", LABELS["time"])
    event = _menus.column("event", LABELS["event"])
    event_value = _menus.event_value("event", LABELS["event_value"])
    cause = _menus.column("cause", LABELS["cause"])
    censored = _menus.censored(LABELS["censored"])
    time1 = _menus.column("time1", LABELS["time1"])
    event1 = _menus.column("event1", LABELS["event1"])
    event1_value = _menus.event_value("event1", LABELS["event1_value"])
    time2 = _menus.column("time2", LABELS["time2"])
    event2 = _menus.column("event2", LABELS["event2"])
    event2_value = _menus.event_value("event2", LABELS["event2_value"])
    group = _menus.column("group", LABELS["group"])
    entry = _menus.column("entry", LABELS["entry"])
    weight = _menus.column("weight", LABELS["weight"])
    last_seen = _menus.column("last_seen", LABELS["last_seen"])
    failures = _menus.column("failures", LABELS["failures"])
    censorings = _menus.column("censorings", LABELS["censorings"])
    lower = _menus.column("lower", LABELS["lower"])
    upper = _menus.column("upper", LABELS["upper"])
    inspected = _menus.column("inspected", LABELS["inspected"])
    left_censored = _menus.event_value("event", LABELS["left_censored"])
    covariates = CovariateMenu(LABELS["covariates"])
    unit = kit.Text(label=LABELS["unit"], example="e.g. days", resets_with=["data"], rescales=True)
    cutoff = kit.Text(label=LABELS["cutoff"], example="e.g. 2024-12-31", resets_with=["data"])
    decimal = _menus.fixed(LABELS["decimal"], ENTRIES["decimal"])
    dayfirst = _menus.fixed(LABELS["dayfirst"], ENTRIES["dayfirst"])
    all_failed = kit.Switch(False, label=LABELS["all_failed"], resets_with=["data"])
    drop_bad_rows = kit.Switch(False, label=LABELS["drop_bad_rows"], resets_with=["data"])
    more = kit.Switch(False, label="more options")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Dates, coded 1 and 2": {"data": "trial", "event_value": "2"},
        "Competing causes": {"data": "radios"},
        "Relapse, then death": {"data": "transplants"},
    }

    @property
    def result(self) -> Data | None:
        """The data on show, for any estimator or explorer; None until a table has been read."""
        return self._result.data if self._result else None

    @property
    def reading_code(self) -> str:
        """The line of Python that reads the file as it is shown."""
        return self._result.code if self._result else ""

    def confirm(self) -> None:
        """Accept the guess for each column in doubt, as the button of that name does."""
        self.update(**self._answers)

    def close(self) -> None:
        """Close any explorer that was opened below, and free every widget."""
        if "_onward" in vars(self):
            self._onward.close_explorer()
        super().close()

    def _extra_parts(self) -> tuple[list[Any], list[Any]]:
        self._onward, self._code = Onward(), text_area("code")
        self._onward.place.observe(lambda _: self._tell_the_style(), "children")
        self.observe(lambda _: self._tell_the_style(), "error")
        below = ipywidgets.HBox([self._code, self._onward.back, self._onward.menu])
        below.add_class("sw-bar").add_class("sw-way-on")
        self.add_class("sw-own-data")
        self._confirm = button("Confirm", "Use the columns that are marked ?", self.confirm)
        self._confirm.add_class("sw-confirm")
        return [Inputs(self._offered).widget], [self._confirm, below, self._onward.place]

    def _tell_the_style(self) -> None:
        for name, applies in ("sw-objects", self.error), ("sw-gone-on", self._onward.is_open):
            (self.add_class if applies else self.remove_class)(name)

    def _offered(self, fetch: Callable[[], File]) -> None:
        def take() -> None:
            try:
                table_in(file := fetch(), None, None, None)
            except (ValueError, OSError) as error:
                message = f"{in_controls(str(error))} The data on show are unchanged."
                raise ValueError(message) from error
            self._controller.update({"data": file})

        screen = self._controller.presenter.screen
        screen.show_summary("Reading…")
        self._controller.guard.run(take)
        screen.show_summary(self.summary)

    def _drawn(self, numbers: Attempt, summary: str) -> None:
        self._result, self._answers = numbers.result, numbers.answers
        set_visible(self._confirm, bool(numbers.doubts))
        super()._drawn(numbers, summary)
        self._code.value = self.reading_code and copyable(self.reading_code)
        self._onward.follow(self.result)
