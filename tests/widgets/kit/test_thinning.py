import numpy as np

from survwidgets.widgets.kit._drawing.thinning import thin_curve


def test_a_long_curve_keeps_its_ends_its_spikes_and_its_detail_beside_an_outlier():
    x = np.append(np.linspace(0, 1, 100_000), 1e6)
    y = np.exp(-x)
    y[50_001], y[70_003] = 9, -9
    thin_x, thin_y = thin_curve(x, y)
    assert len(thin_x) <= 2800
    assert (thin_x[0], thin_x[-1], thin_y.max(), thin_y.min()) == (0, 1e6, 9, -9)
    probe = np.array([0.1, 0.3, 0.9])
    np.testing.assert_allclose(np.interp(probe, thin_x, thin_y), np.exp(-probe), atol=0.004)
