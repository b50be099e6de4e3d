"""The file that the explorer holds, wherever it came from."""

import os
from dataclasses import dataclass, field
from functools import lru_cache
from io import BytesIO, StringIO
from typing import Any

from ...._core.sources import content_and_name
from ....data import (
    CompetingRisks,
    IntervalLifetimes,
    Lifetimes,
    SemiCompetingRisks,
    Table,
    datasets,
    read_table,
)
from ... import kit
from ...kit import shortened
from ...kit._parameters.code import literal, variable_holding

EXAMPLES = {
    "remissions": "example: remissions",
    "trial": "example: a trial, with dates",
    "pumps": "example: pumps, untidy",
    "radios": "example: radios, two causes",
    "transplants": "example: transplants, two events",
}
_BUNDLED_AS = {"remissions": "aml", "radios": "vhf", "transplants": "bmt"}
_LONGEST_PASTE_IN_CODE = 2000
Data = Lifetimes | IntervalLifetimes | CompetingRisks | SemiCompetingRisks


@dataclass(frozen=True, repr=False)
class File:
    """Content, with a `name` for the learner and the `code` that gives it to a reader.

    `origin` is the data that it was made from, if any, which know their unit and source. If it is
    their own frame, `covariates` names the columns that are theirs.
    """

    content: bytes | memoryview | str | Table = field(hash=False)
    name: str
    code: str = field(compare=False)
    remark: str = field(default="", compare=False)
    origin: Data | None = field(default=None, compare=False)
    covariates: tuple[str, ...] | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        return self.code if self.origin is None else self.code.removesuffix(".to_frame()")


def uploaded(name: str, content: memoryview) -> File:
    return File(content, name, repr(name), "The code needs the file in the notebook's folder.")


def pasted(text: str) -> File:
    if len(text) <= _LONGEST_PASTE_IN_CODE:
        return File(text, "pasted text", f"io.StringIO({text!r})")
    remark = "The text is too long for the code, which needs it as pasted_text."
    return File(text, "pasted text", "io.StringIO(pasted_text)", remark)


def at_path(path: str | os.PathLike[str]) -> File:
    content, name = content_and_name(path)
    return File(content, str(name), repr(os.fsdecode(path)))


@lru_cache(maxsize=len(EXAMPLES))
def _example(name: str) -> File:
    origin = datasets.load(_BUNDLED_AS[name]) if name in _BUNDLED_AS else None
    path, code = datasets.example_file(name), f"sw.datasets.example_file({name!r})"
    return File(path.read_bytes(), path.name, code, "" if origin else "Simulated data.", origin)


@lru_cache(maxsize=2)
def table_in(file: File, sheet: str | None, encoding: str | None, separator: str | None) -> Table:
    source: Any = file.content
    if not isinstance(source, Table):
        source = StringIO(source) if isinstance(source, str) else BytesIO(source)
    return read_table(source, sheet=sheet, encoding=encoding, separator=separator)


class FileChoice(kit.Choice):
    """An example's name, or whatever a reader takes. Views receive a `File`."""

    def __init__(self) -> None:
        super().__init__("remissions", EXAMPLES, label="file", rescales=True)

    def validate(self, obj: object, value: Any) -> Any:
        if isinstance(value, File) or (isinstance(value, str) and value in EXAMPLES):
            return value
        if isinstance(value, str | os.PathLike):
            return at_path(value)
        if isinstance(value, Table) or hasattr(type(value), "columns"):
            return File(read_table(value), "your table", variable_holding(value) or "your_table")
        if isinstance(value, Data):
            code = f"{literal(value)}.to_frame()"
            table = read_table(value.to_frame())
            covariates = table.columns[len(table.columns) - len(value.covariate_names) :]
            return File(table, "your data", code, origin=value, covariates=covariates)
        if not hasattr(value, "read"):
            raise self._refusal("a path, an open file, a DataFrame or an example's name", value)
        content, name = content_and_name(value)
        if name is None and isinstance(content, str):
            return pasted(content)
        return File(content, name or "your file", repr(value.name) if name else "your_file")

    def resolve(self, value: Any) -> File:
        return value if isinstance(value, File) else _example(value)

    def entry_for(self, value: Any) -> tuple[str, Any]:
        if isinstance(value, File):
            return shortened(value.name, 40), value
        return super().entry_for(value)
