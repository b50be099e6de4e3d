"""All the cells of a file or a sheet, before it is known where the table lies among them."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..values.cells import Cell
from ..values.packed import PackedText
from . import limits

_MOST_CELLS_UNPACKED = 100_000
_FEW_CELLS, _FREQUENT = 100, 10


@dataclass(frozen=True, eq=False)
class Grid:
    """Row i, column j holds `cells[codes[i, j]]`; the code of an empty cell is 0."""

    cells: Sequence[Cell]
    codes: NDArray[np.int32]
    # How many cells each row was written with, empty ones included.
    widths: NDArray[np.int32]

    def row(self, index: int) -> list[Cell]:
        return [self.cells[code] for code in self.codes[index, : self.widths[index]].tolist()]

    def cells_at(self, codes: NDArray[np.int32]) -> Sequence[Cell]:
        if isinstance(self.cells, PackedText):
            packed = self.cells.take(codes)
            return packed if len(packed) > _FEW_CELLS else packed[:]
        return [self.cells[code] for code in codes.tolist()]


def grid_of(rows: Iterable[Iterable[Cell]], *, all_text: bool = False) -> Grid:
    code_of: defaultdict[Cell, int] = defaultdict(count(1).__next__, {"": 0})
    flat, ends, packer = array("i"), array("i", [0]), _Packer(code_of)
    for row in rows:
        flat.extend(map(code_of.__getitem__, row))
        ends.append(len(flat))
        if not len(ends) % 256:
            # A sheet can describe far more cells than it has bytes, so this cannot wait.
            limits.check_shape(len(ends) - 1, len(flat) // len(ends))
            if all_text and packer.waiting > _MOST_CELLS_UNPACKED:
                packer.pack(flat)
    widths = np.diff(ends).astype(np.int32)
    widest = max(int(widths.max(initial=0)), 1)
    limits.check_shape(len(widths), widest)
    codes = np.zeros((len(widths), widest), dtype=np.int32)
    codes[np.arange(widest) < widths[:, None]] = flat
    return Grid(packer.all_cells(flat), codes, widths)


class _Packer:
    """Moves cells out of the dictionary of codes, which in a large file would fill the memory.

    The first cells and the frequent ones keep their codes. Any other gets a new code if it recurs.
    """

    def __init__(self, code_of: dict[Any, int]) -> None:
        self._code_of, self._kept, self._rows_from = code_of, 0, 0
        self._pieces: list[str] = []
        self._lengths = array("i", [0])

    @property
    def waiting(self) -> int:
        return len(self._code_of) - self._kept

    def pack(self, flat: "array[int]") -> None:
        first, fresh = len(self._lengths) - 1, list(self._code_of)[self._kept :]
        self._pieces.append("".join(fresh))
        self._lengths.extend(map(len, fresh))
        if first:
            used = np.array(flat[self._rows_from :])
            uses = np.bincount(used[used >= first] - first, minlength=len(fresh))
            for cell in compress(fresh, (uses < _FREQUENT).tolist()):
                del self._code_of[cell]
        self._kept, self._rows_from = len(self._code_of), len(flat)

    def all_cells(self, flat: "array[int]") -> Sequence[Cell]:
        if not self._pieces:
            return list(self._code_of)
        self.pack(flat)
        bounds = np.cumsum(self._lengths, dtype=np.int32)
        return PackedText("".join(self._pieces), bounds[:-1], bounds[1:])


def filled(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]
