"""The lessons that a folder holds, in order, with what its manifest says of them."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import quote

from ..authoring._folders import BUNDLED, MANIFEST
from ..authoring._manifest import Listing, Manifest, Route, read_manifest
from ..progress._skimming import skim, title_from_name
from ._lessons import LESSON_NAME

EDITION = re.compile(rf"(?P<revised>revised-(v(?P<version>\d+)-)?)?(?P<name>{LESSON_NAME.pattern})")
_UNLISTED = "More lessons"


@dataclass(frozen=True)
class Chapter:
    """One lesson. `editions` has the learner's own notebook, and then any revised ones."""

    number: str
    title: str
    part: str
    needs: tuple[str, ...]
    editions: tuple[Path, ...]
    readable: bool

    @property
    def label(self) -> str:
        return f"{self.number} · {self.title}"

    @property
    def address(self) -> str:
        return quote(os.fsencode(self.editions[0].name))

    @property
    def newer_address(self) -> str:
        return quote(os.fsencode(self.editions[-1].name)) if self.editions[1:] else ""


@dataclass(frozen=True)
class Course:
    """`routes` are those whose lessons are all here. `notice` tells of a faulty manifest."""

    chapters: tuple[Chapter, ...]
    routes: tuple[Route, ...]
    notice: str

    @property
    def by_number(self) -> dict[str, Chapter]:
        # Of two with one number, the first is the manifest's.
        return {chapter.number: chapter for chapter in reversed(self.chapters)}

    def around(self, name: str) -> tuple[Chapter | None, Chapter | None, Chapter | None]:
        """The lesson before this notebook's, its own, and the next."""
        for place, chapter in enumerate(self.chapters):
            if any(edition.name == name for edition in chapter.editions):
                padded = None, *self.chapters, None
                return padded[place], chapter, padded[place + 2]
        return None, None, None


def read_course(folder: Path) -> Course:
    """A folder with no manifest has the package's, for the lessons whose names are in it."""
    try:
        manifest, notice = read_manifest(folder if (folder / MANIFEST).exists() else BUNDLED), ""
    except (OSError, ValueError) as error:
        manifest, notice = Manifest(), str(error)
    files = _editions(folder)
    chapters = [
        _chapter(name, files.pop(name), listing)
        for listing in manifest.lessons
        if (name := f"{listing.name}.ipynb") in files
    ]
    listed = {chapter.number for chapter in chapters}
    for name, editions in files.items():
        extra = _chapter(name, editions, None)
        # 03b follows 03a, or else 03. Of two with that number, the first is the manifest's.
        kin = [c for c in chapters if extra.number[:2] <= c.number < extra.number]
        if before := max(kin, key=lambda chapter: chapter.number, default=None):
            chapters.insert(chapters.index(before) + 1, replace(extra, part=before.part))
        else:
            chapters.append(replace(extra, part=_UNLISTED if listed else ""))
    routes = (way for way in manifest.ways if way.lessons and listed.issuperset(way.lessons))
    return Course(tuple(chapters), tuple(routes), notice)


def _editions(folder: Path) -> dict[str, list[Path]]:
    found = [
        (match["name"], bool(match["revised"]), int(match["version"] or 1), path)
        for path in folder.glob("*.ipynb")
        if (match := EDITION.fullmatch(path.name)) and not path.is_dir()
    ]
    editions: dict[str, list[Path]] = {}
    for name, *_, path in sorted(found):
        editions.setdefault(name, []).append(path)
    return editions


def _chapter(name: str, editions: list[Path], listing: Listing | None) -> Chapter:
    number, text = name.partition("-")[0], skim(editions[0])
    if listing is None:
        listing = Listing(name, title_from_name(name.encode(errors="replace").decode()), "", ())
    title = (text and text.heading(number)) or str(listing.title)
    return Chapter(number, title, str(listing.part), listing.needs, tuple(editions), bool(text))
