"""Works through a guide, and tests each step against its picture."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from functools import partial

from scipy.stats import binom

from ..authoring._questions_file import QuestionsFile, scene_of
from ..authoring._reading import Reading
from ..authoring._screen import controls_on_screen, offers_new_samples, sliders_beyond_range, unsent
from ..authoring._workbook import Entry
from ..guides._guide import Guide
from ..questions._explorer_exercise import ExplorerExercise
from ..questions._question import Question
from ._words import missing_controls, unfounded_numbers

_MISSES_ALLOWED = 0.05
# A miss among the first samples brings this many times as many in all, to tell 95% from 85%.
_SECOND_LOOK = 7


def faults_of_step(file: QuestionsFile, guide: Guide, index: int, entry: Entry) -> Iterator[str]:
    explorer, step, prompt = guide.explorer, guide.steps[index], file.fill(entry.prompt)
    if isinstance(step, Question):
        step.verify()
    guide.go_to(index)
    guide.set_up()
    start, controls = Reading(explorer), controls_on_screen(explorer)
    values, scene = explorer.current_values(), scene_of(entry)
    widened = sliders_beyond_range(explorer)
    result = _result(guide, index, entry, seed=None)
    # A fit may put a slider anywhere, and a prediction's picture need not be made by hand.
    if entry.kind != "prediction" and not scene.start_job and not result.error:
        for label in sorted(sliders_beyond_range(explorer) - widened):
            yield f"It needs a value that the slider “{label}” does not reach."
    if scene.show and not scene.start_job and explorer.current_values() == values:
        yield "Its `show` changes nothing."
    if start.error and not entry.claim:
        yield f"Its `start` ends in an error: {start.error}"
    if result.error and not _is_about_its_error(entry, result):
        yield f"Its `show` ends in an error: {result.error}"
    for label, entries in controls_on_screen(explorer).items():
        controls[label] = [*controls.get(label, ()), *entries]
    yield from missing_controls(prompt, controls)

    options = file.options(entry.details) if entry.kind == "prediction" else []
    context = "\n".join([prompt, start.text, result.text, *(text for text, _, _ in options)])
    explanations = [why for _, _, why in entry.details.get("options", ())]
    for answer in entry.details.get("answer", ""), *explanations:
        yield from unfounded_numbers(answer, context)

    def doubt(reading: Reading) -> str:
        if isinstance(step, ExplorerExercise) and not entry.details["goal"](explorer):
            return "The solution misses the goal."
        if entry.claim is None:
            return ""
        if entry.kind != "prediction":
            return "" if entry.claim(reading) else "What it says does not hold in its picture."
        keyed, seen = next(text for text, holds, _ in options if holds), entry.claim(reading)
        if [text for text, _, _ in options if text.startswith(seen)] == [keyed]:
            return ""
        return f"Its key is “{keyed}”, but the picture shows “{seen}”."

    random = offers_new_samples(explorer) and "seed" not in scene.show
    if reason := doubt(result):
        yield f"{reason} The picture says: {result.error or result.summary}"
    elif random and (entry.claim or entry.kind == "exercise"):
        sample = partial(_result, guide, index, entry)
        # The first picture has been through the serialisers, so the rest need not.
        with unsent():
            faults = [*_over_samples(lambda s: doubt(sample(s)), values["seed"], entry.samples)]
        yield from faults


def _is_about_its_error(entry: Entry, result: Reading) -> bool:
    """If `holds` is true without the error too, it has only read the picture before."""
    without = copy(result)
    without.error = ""
    return entry.claim is not None and not entry.claim(without)


def _result(guide: Guide, index: int, entry: Entry, seed: int | None) -> Reading:
    """The picture that shows a step's result, after "New sample" if given a seed."""
    explorer, step, scene = guide.explorer, guide.steps[index], scene_of(entry)
    if seed is not None:
        scene = replace(scene, start={**(scene.start or {}), "seed": seed}, ghost=False)

    def at_start() -> Reading:
        scene.set_up(explorer)
        return Reading(explorer)

    if seed is None or isinstance(step, ExplorerExercise):
        step.reveal()
        explorer.update(**{} if seed is None else {"seed": seed})
    else:
        scene.reveal(explorer)
    explorer.job.wait()
    return Reading(explorer, at_start)


def _over_samples(doubt: Callable[[int], str], first_seed: int, samples: int) -> Iterator[str]:
    seeds = range(first_seed + 1, first_seed + 1 + _SECOND_LOOK * samples)
    misses = [reason for seed in seeds[:samples] if (reason := doubt(seed))]
    if not misses:
        return
    # Only a count that a true 95% would rarely reach is a fault.
    most, tried = binom.ppf(0.99, len(seeds), _MISSES_ALLOWED), samples
    while tried < len(seeds) and len(misses) <= most:
        misses += filter(None, [doubt(seeds[tried])])
        tried += 1
    if len(misses) > most:
        yield (
            f"It fails in {len(misses)} of {tried} new samples, and should hold in 95%. "
            f"{misses[0]} Use more items, or a clearer effect."
        )
