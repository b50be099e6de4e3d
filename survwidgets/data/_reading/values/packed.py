"""Many short texts, without the 60 bytes that Python spends on each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

_AT_A_TIME = 20_000


@dataclass(frozen=True, eq=False)
class PackedText(Sequence[str]):
    """Item i is `text[starts[i] : ends[i]]`."""

    text: str
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]

    def take(self, positions: NDArray[Any] | slice) -> "PackedText":
        return PackedText(self.text, self.starts[positions], self.ends[positions])

    def __len__(self) -> int:
        return len(self.starts)

    @overload
    def __getitem__(self, at: int) -> str: ...
    @overload
    def __getitem__(self, at: slice) -> list[str]: ...
    def __getitem__(self, at: int | slice) -> str | list[str]:
        if not isinstance(at, slice):
            return self.text[self.starts[at] : self.ends[at]]
        bounds = zip(self.starts[at].tolist(), self.ends[at].tolist(), strict=True)
        return [self.text[start:end] for start, end in bounds]

    def __iter__(self) -> Iterator[str]:
        firsts = range(0, len(self), _AT_A_TIME)
        return chain.from_iterable(self[first : first + _AT_A_TIME] for first in firsts)
