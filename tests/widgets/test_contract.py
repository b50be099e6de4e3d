"""What every explorer owes its users. New explorers and views are found and swept unasked."""

import gc
import html
import inspect
import re
import threading
from xml.etree import ElementTree

import ipywidgets
import numpy as np
import pandas as pd
import probes
import pytest
from ipywidgets.widgets.widget import _instances
from probes import EXPLORERS, VIEWS, assert_sound, controls, picture, positions

import survwidgets as sw
from survwidgets.widgets import kit

each_explorer = pytest.mark.parametrize("kind", EXPLORERS)
each_view = pytest.mark.parametrize(("kind", "view"), VIEWS)


def parameters(explorer):
    return {name: getattr(explorer, name) for name in inspect.signature(type(explorer)).parameters}


def test_every_explorer_of_the_package_is_public():
    kinds = [sw.Explorer]
    for kind in kinds:
        kinds += kind.__subclasses__()
    own = {kind for kind in kinds if kind.views and kind.__module__.startswith("survwidgets.")}
    assert own == set(EXPLORERS) != set()


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "view"), [pair for pair in VIEWS if pair[0] in probes.SWEPT])
def test_each_control_changes_something_all_the_way_to_its_ends(build, kind, view):
    explorer, swept = build(kind, view=view), set()
    # Each route is a list of moves that makes some controls appear.
    routes = [({}, [])]
    declared = [
        explorer.traits()[n] for n in next(v for v in kind.views if v.name == view).controls
    ]
    # A control that needs two others is more than one move away.
    routes += [
        ({key: allowed[0] for key, allowed in p.needs.items()}, [])
        for p in declared
        if len(p.needs) > 1
    ]
    for start, route in routes:

        def follow(start=start, route=route):
            explorer.reset(**start)
            for control, message in route:
                control.set_state(message)

        follow()
        for control in [c for c in controls(explorer) if c not in swept]:
            follow()
            swept.add(control)
            before, moves = controls(explorer), positions(control)
            if isinstance(control, ipywidgets.FloatSlider):
                moves = [moves[0], moves[len(moves) // 3], moves[-1]]
            seen = set()
            for message in moves:
                control.set_state(message)
                assert_sound(explorer)
                seen.add((tuple(picture(explorer)), explorer.summary))
                if set(controls(explorer)) - set(before) - swept:
                    routes.append((start, [*route, (control, message)]))
            # A view's example is one of the other data sets.
            twins = any(option[1:] == ("example",) for option in getattr(control, "options", ()))
            assert len(seen) == len({str(move) for move in moves}) - twins, control.description
    # Those two are boxes of controls, which take their labels from the data.
    labels = {p.label for p in declared if not isinstance(p, kit.Ticks | kit.Form)}
    assert labels <= {c.description for c in swept}


@pytest.mark.slow
@pytest.mark.parametrize("kind", probes.SWEPT)
@pytest.mark.parametrize("seed", range(3))
def test_no_combination_of_controls_is_an_error(build, kind, seed):
    explorer, rng = build(kind), np.random.default_rng(seed)
    tabs = probes.with_class(explorer, "sw-tabs")
    for _ in range(150):
        if rng.random() < 0.12:
            tabs.set_state({"index": int(rng.integers(len(kind.views)))})
        elif rng.random() < 0.05:
            probes.find(explorer, "New sample").click()
        else:
            moves = positions(control := rng.choice(controls(explorer)))
            control.set_state(moves[rng.choice([0, -1, rng.integers(len(moves))])])
        assert_sound(explorer)
    rebuilt = eval(explorer.as_code())
    assert (parameters(rebuilt), rebuilt.summary) == (parameters(explorer), explorer.summary)
    rebuilt.close()


@each_view
def test_presets_and_reset(build, kind, view):
    explorer = build(kind, view=view)
    opening = parameters(explorer), picture(explorer), probes.limits(explorer), explorer.summary
    menu = probes.with_class(explorer, "sw-presets")
    for name, values in kind.presets.items():
        menu.value = name
        assert_sound(explorer)
        assert values.items() <= parameters(explorer).items()
        assert menu.value == name
    probes.find(explorer, "Reset").click()
    assert (
        parameters(explorer),
        picture(explorer),
        probes.limits(explorer),
        explorer.summary,
    ) == opening


@pytest.mark.slow
@each_view
def test_randomness_holds_until_a_new_sample(build, kind, view):
    explorer = build(kind, view=view)
    first = explorer.summary, [m.y.tobytes() for m in probes.marks(explorer)[:1]]
    for control in [c for c in controls(explorer) if isinstance(c, ipywidgets.FloatSlider)][:1]:
        start, control.value = control.value, control.max
        control.value = start
    assert (explorer.summary, [m.y.tobytes() for m in probes.marks(explorer)[:1]]) == first
    before, button = picture(explorer), probes.find(explorer, "New sample")
    explorer.new_sample()
    assert (picture(explorer) == before) == button.disabled


@pytest.mark.slow
@each_view
def test_marks_are_created_once_and_explorers_share_nothing(build, kind, view):
    explorer, other = build(kind, view=view), build(kind, view=view)
    untouched = picture(other), other.summary, parameters(other)
    made = [list(figure.marks) for figure in probes.figures(explorer)]
    for name in kind.presets:
        explorer.apply_preset(name)
    explorer.view = view
    assert [list(figure.marks) for figure in probes.figures(explorer)] == made
    assert (picture(other), other.summary, parameters(other)) == untouched


@pytest.mark.slow
@each_view
def test_the_summary_is_on_the_page_and_in_the_repr(build, kind, view, capsys):
    explorer = build(kind, view=view)
    assert explorer.summary in explorer._repr_mimebundle_()["text/plain"]
    assert explorer.summary in html.unescape(probes.with_class(explorer, "sw-summary").value)
    assert any(figure.axes[0].label for figure in probes.figures(explorer)[-2:])
    assert capsys.readouterr() == ("", "")


@pytest.mark.slow
@each_view
def test_export(build, kind, view, tmp_path):
    explorer = build(kind, view=view)
    svg = ElementTree.parse(explorer.export(tmp_path / "picture.SVG")).getroot()
    assert len(svg.findall(".//{*}path")) > len(probes.marks(explorer))
    table = pd.read_csv(explorer.export(tmp_path / "numbers.csv"))
    legend = re.findall(r"</svg>(.+?)</span>", probes.with_class(explorer, "sw-legend").value)
    exported = {re.sub(", (lower|upper)$", "", series) for series in table.series}
    curtains = {
        layer.label
        for canvas in probes.shown_picture(explorer).canvases
        for layer in canvas.layers
        if layer.kind == "area" and layer.widget.scales["y"] is not canvas.y.widget
    }
    assert set(map(html.unescape, legend)) - curtains <= exported
    np.testing.assert_allclose(table.y, explorer.to_frame().y, rtol=1e-12)


@pytest.mark.slow
@each_explorer
def test_close_frees_every_widget_and_stops_every_task(kind):
    gc.collect()
    widgets, threads = set(_instances), set(threading.enumerate())
    explorer = kind()
    for view in kind.views:
        for name in kind.presets:
            explorer.apply_preset(name)
        explorer.view = view.name
        if issubclass(view, kit.JobView):
            explorer.job.start()
    explorer.view = kind.view.default_value
    explorer.player.play()
    explorer.close()
    assert set(_instances) - widgets == set()
    probes.wait_until(lambda: set(threading.enumerate()) <= threads)


@pytest.mark.slow
@each_view
def test_every_time_cursor_can_be_dragged_and_the_drag_undone(build, kind, view):
    explorer = build(kind, view=view)
    opening, tools = parameters(explorer), probes.with_class(explorer, "sw-tools")
    for canvas in probes.shown_picture(explorer).canvases:
        for layer in canvas.layers:
            is_cursor = layer.look is kit.theme.CURSOR and layer.widget.visible
            # A line that marks a result, and no setting, is declared with no slider.
            if is_cursor and (layer.drag or layer.slider):
                low, high = canvas.x.limits
                middle = layer.widget.x[0] > (low + high) / 2
                place = low + (high - low) * (0.07 if middle else 0.8)
                tools.set_state({"dragged": {"layer": layer.widget.model_id, "value": place}})
                assert_sound(explorer)
                assert parameters(explorer) != opening
                probes.find(explorer, "Undo").click()
                assert parameters(explorer) == opening
