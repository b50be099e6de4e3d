import os

import pytest

# No test, and no kernel that a test starts, may read or write a learner's progress.
os.environ["SURVWIDGETS_PROGRESS"] = "off"


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--get-browser",
        action="store_true",
        help="let Playwright download Chromium if the browser tests find none",
    )
    parser.addoption(
        "--quick",
        action="store_true",
        help="leave out the browser, the notebooks and the tests marked slow",
    )


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if config.getoption("--quick"):
        slow = {
            item
            for item in items
            if item.get_closest_marker("slow")
            or item.nodeid.startswith("tests/browser/")
            or item.path.suffix == ".ipynb"
        }
        config.hook.pytest_deselected(items=list(slow))
        items[:] = [item for item in items if item not in slow]
