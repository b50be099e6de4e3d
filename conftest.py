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
