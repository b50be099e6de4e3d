"""All the cells of a file or a sheet, before it is known where the table lies among them."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from ..values.cells import Cell
from . import limits


@dataclass(frozen=True, eq=False)
class Grid:
    """Row i, column j holds `cells[codes[i, j]]`; the code of an empty cell is 0."""

    cells: list[Cell]
    codes: NDArray[np.int32]
    # How many cells each row was written with, empty ones included.
    widths: NDArray[np.int32]

    def row(self, index: int) -> list[Cell]:
        return [self.cells[code] for code in self.codes[index, : self.widths[index]].tolist()]


def grid_of(rows: Iterable[Iterable[Cell]]) -> Grid:
    code_of: defaultdict[Cell, int] = defaultdict(count(1).__next__, {"": 0})
    flat, ends = array("i"), array("i", [0])
    for row in rows:
        flat.extend(map(code_of.__getitem__, row))
        ends.append(len(flat))
        if not len(ends) % 256:
            # A sheet can describe far more cells than it has bytes, so this cannot wait.
            limits.check_shape(len(ends) - 1, len(flat) // len(ends))
    widths = np.diff(ends).astype(np.int32)
    widest = max(int(widths.max(initial=0)), 1)
    limits.check_shape(len(widths), widest)
    codes = np.zeros((len(widths), widest), dtype=np.int32)
    codes[np.arange(widest) < widths[:, None]] = flat
    return Grid(list(code_of), codes, widths)


def filled(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]
