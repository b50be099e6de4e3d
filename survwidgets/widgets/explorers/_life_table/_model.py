"""The guess, the grid and the table that the controls describe."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.round_step import round_step
from ... import kit
from .._lifetimes import samples

PRIOR = ("data", "median", "shape", "strength")
_MOST_CELLS = 200


@dataclass(frozen=True)
class Update:
    sample: samples.Sample
    guess: models.Weibull
    table: est.LifeTable
    # The limit of the table as the strength goes to 0.
    data_alone: est.LifeTable
    cell: int
    settings: kit.Settings


def median_span(settings: kit.Settings) -> kit.Span:
    span = samples.observed(settings.data).time_span(0.6)
    assert span.step
    return span._replace(low=kit.tidy(span.low + 5 * span.step))


def width_span(settings: kit.Settings) -> kit.Span:
    end = samples.observed(settings.data).end
    step = round_step(end / 150)
    low, high = (kit.tidy(np.ceil(end / cells / step) * step) for cells in (30, 2))
    return kit.Span(low, high, round_step(end / 12), step)


def cell_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(1, _cells(settings))


def guess_for(settings: kit.Settings) -> models.Weibull:
    if min(settings.median, settings.shape) <= 0:
        raise ValueError("The guessed median and shape must both be positive.")
    return models.Weibull(settings.shape, settings.median / np.log(2) ** (1 / settings.shape))


def update_for(settings: kit.Settings) -> Update:
    sample, guess, cells = samples.observed(settings.data), guess_for(settings), _cells(settings)
    if not 1 <= settings.cell <= cells:
        raise ValueError(f"Choose a cell from 1 to {cells}, not {settings.cell}.")
    grid = [kit.tidy(i * settings.width) for i in range(cells + 1)]
    table = est.life_table(sample.data, grid, guess, settings.strength)
    return Update(
        sample, guess, table, est.life_table(sample.data, grid, 0), settings.cell - 1, settings
    )


def _cells(settings: kit.Settings) -> int:
    end = samples.observed(settings.data).end
    if settings.width < end / _MOST_CELLS:
        raise ValueError(f"Choose a cell width of at least {kit.number(end / _MOST_CELLS)}.")
    return int(np.ceil(end / settings.width - 1e-9))
