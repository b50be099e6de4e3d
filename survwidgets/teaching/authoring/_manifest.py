"""A course's order, titles, prerequisites and routes, from its `course.toml`."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from ._folders import MANIFEST


class Listing(NamedTuple):
    """One lesson. `name` is that of its folder and its notebook; `needs` holds numbers."""

    name: str
    title: str
    part: str
    needs: tuple[str, ...]

    @property
    def number(self) -> str:
        return self.name.partition("-")[0]

    def link(self, text: str = "") -> str:
        return f"[{text or f'{self.number} · {self.title}'}]({quote(self.name)}.ipynb)"


class Route(NamedTuple):
    name: str
    about: str
    lessons: tuple[str, ...]


@dataclass(frozen=True)
class Manifest:
    """Prose has this as `course`, for ``{{ course.map }}`` and ``{{ course.routes }}``."""

    lessons: tuple[Listing, ...] = ()
    ways: tuple[Route, ...] = ()

    @property
    def map(self) -> str:
        parts: dict[str, list[str]] = {}
        for lesson in self.lessons:
            if lesson.part:
                parts.setdefault(lesson.part, []).append(
                    lesson.link(f"{lesson.number} {lesson.title}")
                )
        rows = (f"| {part} | {' · '.join(links)} |" for part, links in parts.items())
        return "\n".join(["| Part | Lessons |", "|---|---|", *rows])

    @property
    def routes(self) -> str:
        return "\n".join(
            f"- **{way.name}:** {' → '.join(self._link(n, short=True) for n in way.lessons)}. "
            f"{way.about}".strip()
            for way in self.ways
        )

    def heading(self, name: str) -> str:
        """The title of a lesson, and what to take before it; empty if it is not listed."""
        for lesson in self.lessons:
            if lesson.name == name:
                needs = " and ".join(map(self._link, lesson.needs))
                return f"# {lesson.number} · {lesson.title}" + (
                    needs and f"\n\n*Builds on {needs}.*"
                )
        return ""

    def footer(self, name: str) -> str:
        names = [lesson.name for lesson in self.lessons]
        if name not in names or len(names) == 1:
            return ""
        if name == names[-1]:
            return f"This is the last lesson. Go back to {self.lessons[0].link('the map')}."
        return f"**Next:** {self.lessons[names.index(name) + 1].link()}"

    def faults(self, names: list[str]) -> list[str]:
        """Where it disagrees with the lessons that exist, or a route skips a prerequisite."""
        listed = [lesson.name for lesson in self.lessons]
        faults = [f"It lists {name}, which is not here." for name in listed if name not in names]
        faults += [f"It does not list {name}. Add it." for name in names if name not in listed]
        needs = {lesson.number: lesson.needs for lesson in self.lessons}
        if len(needs) < len(listed):
            faults.append("Two of its lessons have the same number. Call one 03b, or the like.")
        in_order = Route("of the whole course", "", tuple(needs))
        for name, _, numbers in in_order, *self.ways:
            for place, number in enumerate(numbers):
                if number not in needs:
                    faults.append(f"The route {name} has a lesson {number}, which is not listed.")
                faults += [
                    f"The route {name} reaches {number} without {needed}, which it needs."
                    for needed in needs.get(number, ())
                    if needed not in numbers[:place]
                ]
        return faults

    def _link(self, number: str, short: bool = False) -> str:
        found = (lesson for lesson in self.lessons if lesson.number == number)
        return next((lesson.link(number * short) for lesson in found), number)


def read_manifest(course: Path) -> Manifest:
    """An empty one if the folder has none."""
    if not (path := course / MANIFEST).exists():
        return Manifest()
    try:
        tables = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        lessons = [
            Listing(str(t["name"]), t["title"], t.get("part", ""), _numbers(t.get("needs", [])))
            for t in tables.get("lesson", ())
        ]
        routes = [
            Route(t["name"], t.get("about", ""), _numbers(t["lessons"]))
            for t in tables.get("route", ())
        ]
    except KeyError as error:
        raise ValueError(f"{MANIFEST} has a lesson or a route with no {error}.") from error
    except (ValueError, TypeError) as error:
        raise ValueError(f"{MANIFEST} cannot be read: {error}.") from error
    return Manifest(tuple(lessons), tuple(routes))


def _numbers(given: object) -> tuple[str, ...]:
    if not isinstance(given, list):
        raise TypeError(f'give lessons as a list, such as ["01", "02"], and not {given!r}')
    return tuple(str(number).zfill(2) for number in given)
