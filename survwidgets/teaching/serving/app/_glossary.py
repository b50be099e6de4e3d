"""The glossary, from the cell of a lesson that holds it."""

import re

from ..._typesetting import typeset
from ...progress._skimming import skim
from ...publishing._course import Course
from ...publishing._lessons import lessons
from ...publishing._links import link_mentions, link_numbers

_HEADING = "## Glossary"
_LESSON_COLUMN = re.compile(r"<td>[\d, a-z]+</td>(?=\s*</tr>)")
_IN_BRACKETS = re.compile(r"\(\d\d[a-z]?(?:(?:, | to )\d\d[a-z]?)*\)")


def glossary_html(course: Course, prefix: str) -> str:
    """The folder's own, in its newest edition, or else the package's."""
    files = [file for chapter in course.chapters for file in reversed(chapter.editions)]
    cells = (cell for text in map(skim, [*files, lessons()[0]]) if text for cell in text.prose)
    source = next((cell for cell in cells if cell.startswith(_HEADING)), _HEADING)
    html, here = typeset(source.removeprefix("#")), course.by_number

    def link(found: re.Match[str]) -> str:
        return link_numbers(found[0], here, prefix)

    def link_table(table: re.Match[str]) -> str:
        """A table gives lessons by their bare numbers, where its head says so."""
        head = table[0].partition("</thead>")[0]
        if re.search(r"<th>Lessons?</th>\s*</tr>", head):
            return _LESSON_COLUMN.sub(link, table[0])
        return _IN_BRACKETS.sub(link, table[0]) if "by lesson" in head else table[0]

    return link_mentions(re.sub(r"(?s)<table>.*?</table>", link_table, html), here, prefix)
