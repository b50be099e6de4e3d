import pytest

pytest.register_assert_rewrite("probes")


@pytest.fixture
def progress_path(tmp_path, monkeypatch):
    """A progress file of the test's own."""
    monkeypatch.setenv("SURVWIDGETS_PROGRESS", str(tmp_path / "progress.json"))
    return tmp_path / "progress.json"


@pytest.fixture
def build():
    """Builds explorers, and closes them after the test."""
    built = []

    def build(kind, **values):
        built.append(kind(**values))
        return built[-1]

    yield build
    for explorer in built:
        explorer.close()
