"""The public names are a promise: a program written against a release works in every later one."""

import inspect

from public_names import PINNED, public_names

import survwidgets as sw

PROMISED = set(PINNED.read_text(encoding="utf-8").splitlines())


def test_no_promised_name_or_signature_has_changed():
    changed = sorted(PROMISED - set(public_names()))
    assert changed == [], "A line may change only by gaining optional arguments at its end."


def test_no_name_is_public_by_accident():
    new = sorted(set(public_names()) - PROMISED)
    assert new == [], "Make these private, or promise them with 'python tests/public_names.py'."


def test_help_shows_an_explorers_parameters():
    assert str(inspect.signature(sw.MaintenanceExplorer)).startswith("(*, view='main', ")
    assert "failure_cost" in inspect.signature(sw.MaintenanceExplorer).parameters
