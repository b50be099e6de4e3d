import threading
import warnings

import pytest
from questions import function_exercise

from survwidgets._core.quiet import ignoring_warnings


def test_two_checks_that_overlap_leave_the_filters_as_they_were():
    before = list(warnings.filters)
    first_in, second_in, first_out = (threading.Event() for _ in range(3))

    def first(time, scale):
        first_in.set()
        second_in.wait(10)

    def second(time, scale):
        second_in.set()
        first_out.wait(10)

    one, other = function_exercise(), function_exercise()
    thread = threading.Thread(target=lambda: (one.check(first), first_out.set()))
    thread.start()
    assert first_in.wait(10)
    other.check(second)
    thread.join()
    assert warnings.filters == before


def test_only_this_thread_and_this_category_are_silenced():
    def warn(text, category=UserWarning):
        warnings.warn(text, category, stacklevel=1)

    with pytest.warns(Warning, match="heard") as record, ignoring_warnings(UserWarning):  # noqa: PT031
        warn("silenced")
        warn("heard: another kind", RuntimeWarning)
        thread = threading.Thread(target=warn, args=["heard: another thread"])
        thread.start()
        thread.join()
    assert [str(w.message) for w in record] == ["heard: another kind", "heard: another thread"]
