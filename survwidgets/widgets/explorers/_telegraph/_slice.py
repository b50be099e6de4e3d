"""The law of X at one time: a density between two atoms."""

from dataclasses import dataclass

import numpy as np

from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from ._model import CONTROLS, Envelopes, Model, model_for, time_axis

_PATHS, _PATHS_DRAWN, _BARS = 1000, 25, 20
# Places across the slice, from the lower envelope (0) to the upper (1).
_EDGES, _GRID, _TICKS = np.linspace(0, 1, _BARS + 1), np.linspace(0, 1, 201), [0, 0.5, 1]


@dataclass(frozen=True)
class Slice:
    model: Model
    at: float
    drawn: FloatArray
    lower: float
    width: float
    # Shares of the simulated paths, and exact chances, between and on the envelopes.
    bars: FloatArray
    unflipped: FloatArray
    chance_per_bar: FloatArray
    atoms: FloatArray


class SliceView(kit.View[Slice]):
    name = "one moment"
    question = "At one chosen time, where between the envelopes are the paths?"
    controls = (*CONTROLS, "at")

    def build(self) -> list[list[kit.Plot]]:
        left = kit.Plot(time_axis(ticks=5), kit.Axis("proportion failed X"), 370, width=2)
        self.paths, self.envelopes = (
            left.line(theme.SIMULATED, "paths").without_legend(),
            Envelopes(left),
        )
        self.cursor, self.cut = left.cursor(slider="at"), left.line(theme.CHOSEN_PATH, "the slice")
        across = kit.Axis("X in the slice, magnified", -0.08, 1.08)
        self.right = right = kit.Plot(across, kit.Axis("proportion of paths"), 370, width=3)
        self.bars = right.bars(theme.SIMULATED, f"{_PATHS:,} paths")
        self.unflipped = right.line(theme.ATOM, "never flipped")
        self.density = right.line(theme.TRUTH, "exact")
        self.atoms = right.points(theme.TRUTH, "exact atoms", size=70)
        return [[left, right]]

    def compute(self, settings: kit.Settings) -> Slice:
        model, at = model_for(settings), settings.at
        shaken = model.shaken
        lower, width = shaken.envelopes(at).lower, shaken.width(at)
        if width < 1e-13:
            raise ValueError("The envelopes have met by then, so choose an earlier time.")
        paths = shaken.noise.paths(_PATHS, at, rng=settings.seed)
        place = np.clip((shaken.along(paths, at) - lower) / width, 0, 1)
        flipped, drawn = (
            paths.flips(at) > 0,
            shaken.noise.paths(_PATHS_DRAWN, model.end, settings.seed),
        )
        inside = np.clip(lower + width * _GRID, *shaken.envelopes(at))
        return Slice(
            model,
            at,
            shaken.along(drawn, model.times),
            lower,
            width,
            bars=np.histogram(place[flipped], _EDGES)[0] / _PATHS,
            unflipped=np.histogram(place[~flipped], _TICKS)[0] / _PATHS,
            chance_per_bar=shaken.pdf(inside, at) * width / _BARS,
            atoms=np.array(shaken.atoms(at)),
        )

    def draw(self, numbers: Slice) -> None:
        self.envelopes.draw(numbers.model)
        self.paths.set(numbers.model.times, numbers.drawn)
        self.cursor.at(numbers.at)
        self.cut.set([numbers.at] * 2, [numbers.lower, numbers.lower + numbers.width])
        low, middle, high = _across(numbers)
        self.right.x.name_ticks(_TICKS, [f"a = {low}", middle, f"b = {high}"])
        self.right.x.stand_for(numbers.lower, numbers.width)
        # Late on the density has a spike far narrower than a bar, which must not flatten the rest.
        crest = np.minimum(numbers.chance_per_bar, 2 * numbers.bars.max())
        self.right.y.fit(0, numbers.bars, crest, numbers.unflipped, numbers.atoms, 0.1)
        self.bars.fill(_EDGES[:-1], _EDGES[1:], numbers.bars)
        self.unflipped.set([[0, 0], [1, 1]], np.outer(numbers.unflipped, [0, 1]))
        self.density.set(_GRID, numbers.chance_per_bar)
        self.atoms.set([0, 1], numbers.atoms)

    def describe(self, numbers: Slice) -> str:
        low, _, high = _across(numbers)
        on_lower, on_upper = map(kit.percent, numbers.atoms)
        seen = " and ".join(map(kit.percent, numbers.unflipped))
        return (
            f"At t = {numbers.at:g}, X lies between a = {low} and b = {high}. A path that has "
            f"never flipped is exactly on an envelope: the chance is {on_lower} for a and "
            f"{on_upper} for b, and the simulation gave {seen}. The rest follow the density."
        )

    def caption(self, numbers: Slice) -> str:
        return "The exact curve is the density times the width of a bar."

    def is_random(self, numbers: Slice) -> bool:
        return True


def _across(numbers: Slice) -> list[str]:
    """X at the ticks, with enough decimals to tell them apart."""
    decimals = max(3, 1 - int(np.floor(np.log10(numbers.width))))
    return [f"{numbers.lower + numbers.width * place:.{decimals}f}" for place in _TICKS]
