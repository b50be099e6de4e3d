import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--get-browser",
        action="store_true",
        help="let Playwright download Chromium if the browser tests find none",
    )
