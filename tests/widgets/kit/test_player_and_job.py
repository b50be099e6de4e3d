import ipywidgets
import probes
import pytest
from probes import find, slider, wait_until

import survwidgets as sw


@pytest.fixture
def animation(build):
    return build(sw.TelegraphExplorer)


@pytest.mark.slow
def test_play_runs_by_itself_from_the_start_to_the_end(animation):
    times = []
    animation.observe(lambda change: times.append(change.new), "time")
    find(animation, "speed").value = 4.0
    find(animation, "Play").click()
    assert find(animation, "Pause")
    summary = probes.with_class(animation, "sw-summary")
    wait_until(lambda: not animation.player.playing and "By t = 2 " in summary.value)
    assert (times[0], times[-1], animation.player.time) == (0, None, 2)
    assert times[:-1] == sorted(times[:-1])
    assert len(times) > 3


def test_a_frame_leaves_the_paths_where_they_are(animation):
    sent = []
    for mark in probes.marks(animation):
        mark.observe(lambda change: sent.append(change.new.size), ["x", "y"])
    animation.time = 1
    assert 0 < sum(sent) < 50


def test_step_back_and_scrub(animation):
    find(animation, "Step").click()
    find(animation, "Step").click()
    find(animation, "Step back").click()
    assert animation.time == 0.05
    animation.player.play()
    slider(animation, "time t").set_state({"value": 200})
    assert (animation.player.playing, animation.time) == (False, 1)
    assert animation.summary.startswith("By t = 1 ")


def test_sliders_stay_live_while_it_plays(animation):
    animation.player.play()
    slider(animation, "noise size c").value = 0.5
    moved_at = animation.player.time
    wait_until(lambda: animation.player.time > moved_at)
    assert (animation.speed, animation.player.playing) == (0.5, True)


@pytest.mark.parametrize(
    "interrupt",
    [
        lambda explorer: find(explorer, "Pause").click(),
        lambda explorer: explorer.update(view="envelopes"),
        lambda explorer: explorer.update(rate=-1),
        lambda explorer: explorer.reset(),
    ],
)
def test_what_stops_it(animation, interrupt):
    animation.player.play()
    interrupt(animation)
    assert not animation.player.playing


def test_a_job_runs_to_the_end_and_shows_its_result(build):
    explorer = build(sw.GammaProcessExplorer, view="hazard", c=1)
    find(explorer, "Check on 100,000 items").click()
    explorer.job.wait(60)
    assert "100,000 simulated items" in explorer.summary
    assert find(explorer, "progress", ipywidgets.FloatProgress).value == 1
    assert not explorer.job.running


def test_cancel_keeps_the_work_so_far_and_a_slider_drops_it(build):
    explorer = build(sw.GammaProcessExplorer, view="hazard")
    explorer.observe(lambda _: explorer.job.running and find(explorer, "Cancel").click(), "summary")
    explorer.job.start()
    explorer.job.wait(60)
    assert (explorer.job.progress, explorer.job.running) == (0.05, False)
    assert "5,000 simulated items" in explorer.summary

    explorer = build(sw.GammaProcessExplorer, view="hazard")
    explorer.job.start()
    slider(explorer, "wear rate α").value = 3
    explorer.job.wait(60)
    assert explorer.job.progress == 0
    assert "200 simulated items" in explorer.summary
