"""The report as one page, which needs no script and asks no host for anything."""

from collections.abc import Sequence
from importlib.resources import files

from ._course import Lesson
from ._html import heads, percent, row, scrolling, table, text
from ._question_cards import questions_section
from ._summary import Done, Summary, total_of
from ._text import counted

# By this a later report knows that it may replace the file.
OPENING = (
    '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
    '<meta name="generator" content="survwidgets report">'
)
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_COUNTS = "Predictions made", "Exercises solved", "Tasks done"
# So many fit across a sheet of paper.
_LESSONS_ABREAST = 3
_NOT_BEGUN = '<span class="quiet">–</span>'


def page(summary: Summary, passed_over: Sequence[tuple[str, str]]) -> str:
    style = (files(__package__) / "report.css").read_text(encoding="utf-8")
    sections = [
        _header(summary, len(passed_over)),
        _lessons(summary),
        questions_section(summary),
        _learners(summary),
        _files(summary, passed_over),
    ]
    body = "\n".join(sections)
    return (
        f'{OPENING}<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Class report</title><style>{style}</style></head>\n"
        f"<body><main>{body}</main></body></html>\n"
    )


def _header(summary: Summary, passed_over: int) -> str:
    facts = [counted(len(summary.learners), "learner")]
    if idle := sum(not done for done in summary.done):
        facts[0] += f", {idle:,} with no work yet"
    facts.append(f"{counted(len(summary.results), 'question')} answered")
    facts += [f'<a href="#files">{counted(passed_over, "file")} passed over</a>'] * bool(
        passed_over
    )
    facts += ["names left out"] * summary.anonymous
    notes = list(summary.notes)
    if unknown := len(summary.other.questions):
        notes.append(
            f"These lessons do not know {counted(unknown, 'question')}, counted here by key. "
            "If you have lessons of your own, give their folder with --from."
        )
    places = {"lessons": "Lessons", "questions": "Questions", "learners": "Who has done what"}
    links = " ".join(f'<a href="#{place}">{words}</a>' for place, words in places.items())
    return (
        f"<h1>Class report</h1><p>{' · '.join(facts)}</p>"
        '<p class="note"><b>This is for planning the next lecture, not for marks.</b> '
        "Learners can read the solutions, and can edit their files.</p>"
        + "".join(f'<p class="note">{text(note)}</p>' for note in notes)
        + f'<nav aria-label="Sections">{links}</nav>'
    )


def _lessons(summary: Summary) -> str:
    rows, results = [], list(enumerate(summary.results.values()))
    for lesson in summary.lessons:
        begun = [done[lesson] for done in summary.done if lesson in done]
        shares = [
            percent(sum(counts), total * len(begun))
            if total and lesson is not summary.other
            else _NOT_BEGUN
            for total, *counts in zip(total_of(lesson), *begun, strict=True)
        ]
        hardest = [
            f'<span><a href="#q{n}">{text(r.name)}</a> {percent(r.at_first, r.answered)}</span>'
            for n, r in results
            if r.lesson is lesson and r.answered >= summary.enough
        ]
        rows.append(row(text(lesson.title), [f"{len(begun):,}", *shares, " ".join(hardest[:3])]))
    head = heads(["Lesson", "Begun by", *_COUNTS, "Hardest, with the share right at first"])
    content = "<p>Shares are among the learners who have begun the lesson.</p>"
    content += scrolling("Lessons", table("Work by lesson", head, rows, "lessons"))
    return f'<h2 id="lessons">Lessons</h2>{content if rows else "<p>None has been begun.</p>"}'


def _learners(summary: Summary) -> str:
    parts = [
        '<h2 id="learners">Who has done what</h2><p>A task is done once its answer has been '
        "unfolded. Shading marks a full count, and a dash a lesson that was not begun."
        + " The rows are in order of the number of answers." * summary.anonymous
        + "</p>"
    ]
    for start in range(0, len(summary.lessons), _LESSONS_ABREAST):
        parts.append(_block(summary, summary.lessons[start : start + _LESSONS_ABREAST]))
    if not summary.lessons:
        names = ", ".join(f"<bdi>{text(learner.name)}</bdi>" for learner in summary.learners)
        parts.append(f"<p>No work yet from {names}.</p>")
    return "\n".join(parts)


def _block(summary: Summary, lessons: Sequence[Lesson]) -> str:
    groups, titles, columns = "<colgroup></colgroup>", "", []
    # Each column's lesson, which of the counts it has, and what a full count is.
    shown: list[tuple[Lesson, int, int | None]] = []
    for lesson in lessons:
        totals = {i: total for i, total in enumerate(total_of(lesson)) if total} or {2: 0}
        known = lesson is not summary.other
        groups += f'<colgroup span="{len(totals)}"></colgroup>'
        titles += f'<th scope="colgroup" colspan="{len(totals)}">{text(lesson.title)}</th>'
        columns += [_COUNTS[i] + f" <small>of {n}</small>" * known for i, n in totals.items()]
        shown += [(lesson, i, n if known else None) for i, n in totals.items()]
    head = f'<tr><th scope="col" rowspan="2" class="who">Learner</th>{titles}</tr>{heads(columns)}'
    rows = []
    for learner, done in zip(summary.learners, summary.done, strict=True):
        cells = "".join(_cell(done.get(lesson), i, total) for lesson, i, total in shown)
        rows.append(f'<tr><th scope="row"><bdi>{text(learner.name)}</bdi></th>{cells}</tr>\n')
    label = f"Work in: {'; '.join(lesson.title for lesson in lessons)}"
    return scrolling(label, table(label, head, rows, "work", groups))


def _cell(done: Done | None, which: int, total: int | None) -> str:
    if done is None:
        return f"<td>{_NOT_BEGUN}</td>"
    return f'<td class="full">{total}</td>' if done[which] == total else f"<td>{done[which]}</td>"


def _files(summary: Summary, passed_over: Sequence[tuple[str, str]]) -> str:
    parts = []
    if passed_over:
        rows = (row(f"<bdi>{text(file)}</bdi>", [text(why)]) for file, why in passed_over)
        caption = "Nothing in these files is counted."
        parts.append('<h2 id="files">Files passed over</h2>')
        parts.append(table(caption, heads(["File", "Why"]), rows, "files"))
    if several := [learner for learner in summary.learners if len(learner.files) > 1]:
        caption = "Each of these learners counts once, with the work in all their files."
        rows = (
            row(
                f"<bdi>{text(name)}</bdi>",
                ["<br>".join(map(text, labels)) if any(labels) else str(len(labels))],
            )
            for name, labels, _ in several
        )
        parts.append("<h2>Files put together</h2>")
        parts.append(table(caption, heads(["Learner", "Files"]), rows, "files"))
    return "\n".join(parts)
