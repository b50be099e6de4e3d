import csv
import io

import matplotlib
import numpy as np
import probes
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import survwidgets as sw
from survwidgets.widgets import kit


def test_the_numbers_are_exact_and_whole(build):
    table = build(sw.PexeExplorer, data="kaplan_meier_1958").to_frame()
    steps = table.query("series == 'Kaplan–Meier'")
    assert steps.x.tolist() == [0, 0.8, 3.1, 5.4, 9.2, 12.1]
    assert_allclose(steps.y * 80, [80, 70, 56, 42, 21, 21], rtol=1e-14)
    assert set(steps.against) == {"time t (months)"}
    assert (
        table.query("series == 'PEXE' and quantity == 'survival S(t)' and x > 9.2").y.isna().all()
    )
    many = sw.Lifetimes(np.arange(1, 10_001), np.ones(10_000))
    assert (build(sw.PexeExplorer, data=many).to_frame().series == "Kaplan–Meier").sum() == 10_001


def test_a_magnified_axis_exports_real_values(build):
    explorer = build(sw.TelegraphExplorer, view="one moment", floor=2, speed=1, rate=2)
    atoms = explorer.to_frame().query("series == 'exact atoms'")
    assert_allclose([atoms.x, atoms.y], [1 - np.exp([-0.5, -1.5]), [np.exp(-1) / 2] * 2])


def test_a_slide_is_sharp_and_ignores_the_users_matplotlib_style(build, tmp_path):
    explorer = build(sw.GammaProcessExplorer)
    first = explorer.export(tmp_path / "a.png").read_bytes()
    with matplotlib.rc_context({"figure.facecolor": "black", "font.size": 30}):
        assert explorer.export(tmp_path / "b.png").read_bytes() == first
    image = Image.open(io.BytesIO(first)).convert("RGB")
    assert image.size == (2240, 1260)
    assert (0, 0x72, 0xB2) in {colour for _, colour in image.getcolors(10**6)}
    with pytest.raises(ValueError, match=r"\.svg, \.png or \.csv"):
        explorer.export(tmp_path / "c.pdf")


class Hostile(kit.View):
    question = r"$\notacommand{$"

    def build(self):
        plot = kit.Plot(kit.Axis("@SUM(A1)"), kit.Axis(" =1+1"))
        self.lines = [plot.line(kit.theme.TRUTH, label) for label in ("+cmd", "-2", 'a,"b"')]
        return [plot]

    def compute(self, settings):
        return [-1, 1]

    def draw(self, numbers):
        for line in self.lines:
            line.set([0, 1], numbers)

    def describe(self, numbers):
        return "."


def test_text_stays_text_in_a_spreadsheet_and_in_a_picture(build, tmp_path):
    explorer = build(type("HostileExplorer", (kit.Explorer,), {"views": (Hostile,)}))
    text = explorer.export(tmp_path / "a.csv").read_text(encoding="utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["series"] for row in rows[::2]] == ["'+cmd", "'-2", 'a,"b"']
    assert (rows[0]["quantity"], rows[0]["against"], rows[0]["y"]) == (
        "' =1+1",
        "'@SUM(A1)",
        "-1.0",
    )
    assert explorer.export(tmp_path / "a.svg").stat().st_size > 0


@pytest.mark.slow
def test_the_button_offers_the_same_files_until_the_picture_changes(build, tmp_path):
    explorer = build(sw.TelegraphExplorer, view="envelopes")
    probes.find(explorer, "Export").click()
    probes.wait_until(lambda: probes.downloads(explorer))
    offered = probes.downloads(explorer)
    assert list(offered) == [
        f"telegraphexplorer-envelopes.{kind}" for kind in ("svg", "png", "csv")
    ]
    assert offered == {name: explorer.export(tmp_path / name).read_bytes() for name in offered}
    explorer.speed = 1
    assert probes.downloads(explorer) == {}


@pytest.mark.parametrize("kind", [sw.HazardExplorer, sw.ChangePointExplorer])
def test_no_still_asks_to_be_dragged(build, tmp_path, kind):
    # matplotlib writes each text as a comment beside its outlines.
    svg = build(kind).export(tmp_path / "still.svg").read_text("utf-8")
    assert "<!-- time" in svg
    assert "drag me" not in svg
