import warnings

import survwidgets as sw


def test_an_inaccurate_score_is_called_rough_without_touching_the_warning_filters(monkeypatch):
    explorer, added = sw.FitExplorer(), []
    assert "roughly" not in explorer.summary
    with monkeypatch.context() as patch:
        patch.setattr(warnings, "simplefilter", lambda *args, **_: added.append(args))
        explorer.update(alpha=1, beta=2, c=30, spread=1)
    assert "a log-likelihood of roughly −" in explorer.summary
    assert not added
    explorer.close()
