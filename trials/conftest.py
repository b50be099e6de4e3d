"""Trials of the installed package, each in a new environment outside the checkout."""

import subprocess
import sys

import pytest
from browser.conftest import browser, page  # noqa: F401
from environments import PROJECT

pytest.register_assert_rewrite("learning")


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    """Built from the sdist, so that a file missing from either is missed."""
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, PROJECT], check=True)
    return next(folder.glob("*.whl"))


@pytest.fixture
def outside_requests(page):  # noqa: F811
    """What the page asks of other machines. The `page` fixture refuses it all."""
    asked = []
    local = "http://localhost", "data:", "blob:"
    page.on("request", lambda r: r.url.startswith(local) or asked.append(r.url))
    return asked
