import pytest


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
