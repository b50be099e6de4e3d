"""The public names are a promise: a program written against a release works in every later one."""

import inspect

import pytest
from public_names import PINNED, public_names, still_holds

import survwidgets as sw

PROMISED = set(PINNED.read_text(encoding="utf-8").splitlines())


def test_no_promised_name_or_signature_has_changed():
    lines = set(public_names())
    changed = sorted(promise for promise in PROMISED if not still_holds(promise, lines))
    assert changed == [], "A line may change only by gaining optional arguments at its end."


@pytest.mark.parametrize(
    ("now", "holds"),
    [
        ("f(a, b=1, *, c=(1, 2))", True),
        ("f(a, b=1, *, c)", False),
        ("f(a, b=10)", False),
        ("f(a, c=2, b=1)", False),
        ("f(a)", False),
    ],
)
def test_only_optional_arguments_may_be_added(now, holds):
    assert still_holds("f(a, b=1)", {now}) == holds


def test_no_name_is_public_by_accident():
    new = sorted(set(public_names()) - PROMISED)
    assert new == [], "Make these private, or promise them with 'python tests/public_names.py'."


def test_help_shows_an_explorers_parameters():
    assert str(inspect.signature(sw.MaintenanceExplorer)).startswith("(*, view='main', ")
    assert "failure_cost" in inspect.signature(sw.MaintenanceExplorer).parameters
