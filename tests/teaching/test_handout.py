import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from survwidgets import cli, teaching
from survwidgets.teaching._typesetting import typeset

PREDICTION = """from survwidgets import teaching
options = [("Yes", True, "THE REASON"), ("No", False, "")]
teaching.Prediction("p", "Fewer?", options=options, explorer=e, state={"data": "light_bulbs"})"""
QUESTION = """
teaching.NumberExercise("k", "Half of $x^2$?", answer=50, hint="A HINT", solution="THE WORKING")"""


@pytest.fixture
def own_lessons(tmp_path):
    hidden = {"jupyter": {"source_hidden": True}}
    for name, cells in {
        "01-first": [
            new_markdown_cell("# First & foremost\n\n$$a^2$$\n\n[on](02-second.ipynb)"),
            new_code_cell("import survwidgets as sw\ne = sw.PexeExplorer(data='aml')\ne"),
            new_code_cell(PREDICTION, metadata=hidden),
            new_code_cell(QUESTION, metadata=hidden),
        ],
        "02-second": [new_markdown_cell("# Second")],
    }.items():
        nbformat.write(new_notebook(cells=cells), tmp_path / f"{name}.ipynb")
    return tmp_path


@pytest.mark.slow
def test_pages_are_linked_self_contained_and_hold_solutions_only_on_request(own_lessons):
    folder = own_lessons / "handout"
    command = ["handout", str(folder), "--from", str(own_lessons)]
    assert cli.main(command) == 0
    page = (folder / "01-first.html").read_text(encoding="utf-8")
    assert "First &amp; foremost" in (folder / "index.html").read_text(encoding="utf-8")
    assert re.findall(r'(?:href|src)="(?!#|data:)(.+?)"', page) == [
        "index.html",
        *["02-second.html"] * 2,
    ]
    assert re.findall(r'aria-label="(.+?)"', page) == ["a^2", "x^2"]
    assert "<figcaption>18 failures, 5 censored" in page
    assert "A HINT" in page
    assert not re.search(
        "THE WORKING|THE REASON|49 failures|That gives|<script|NumberExercise", page
    )

    assert cli.main([*command, "--solutions"]) == 0
    page = (folder / "01-first.html").read_text(encoding="utf-8")
    assert re.search("THE REASON.*<figcaption>49 failures.*THE WORKING", page, flags=re.DOTALL)


def test_a_file_of_the_users_is_never_replaced(tmp_path, capsys):
    (tmp_path / "index.html").write_text("my home page")
    assert cli.main(["handout", str(tmp_path)]) == 1
    assert "Choose another folder" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["my home page"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (nbformat.writes(new_notebook(cells=[new_code_cell("1 / 0")])), "ZeroDivision"),
        ("{", "not a"),
        (nbformat.writes(new_notebook(cells=[new_code_cell("import os; os._exit(1)")])), "died"),
    ],
    ids=["fails", "unreadable", "dies"],
)
def test_a_broken_lesson_is_named(tmp_path, content, message):
    (tmp_path / "01-broken.ipynb").write_text(content)
    with pytest.raises(ValueError, match=f"01-broken.ipynb .*{message}"):
        teaching.write_handout(tmp_path / "out", source=tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("path", teaching.lessons(), ids=lambda path: path.stem)
def test_every_formula_of_the_course_is_typeset(path):
    for cell in nbformat.read(path, as_version=4).cells:
        outputs = [
            output.get("data", {}).get("text/markdown", "") for output in cell.get("outputs", ())
        ]
        for markdown in [cell.source] if cell.cell_type == "markdown" else outputs:
            html = typeset(markdown)
            assert html.count("<svg") == len(
                re.findall(r"\$\$.+?\$\$|\$.+?\$", markdown, re.DOTALL)
            )


@pytest.mark.slow
def test_no_unfolding_or_filled_in_cell_puts_a_solution_on_the_page(tmp_path):
    function = """q = teaching.FunctionExercise("f", "Double it.", answer=lambda x: 2 * x,
    cases=[{"x": 1}], hint="", solution="THE WORKING")"""
    nested = '<details open class="sw-solution">ONE<details>TWO</details>THREE</details> KEPT'
    cells = [
        new_code_cell(f"import survwidgets as sw\ne = sw.PexeExplorer()\n{PREDICTION}"),
        new_code_cell(QUESTION),
        new_code_cell(function),
        new_code_cell("def mine(x):\n    return x + x  # MY OWN\n\nq.check(mine)"),
        new_markdown_cell(f"{nested}\n\n![A dot](pictures/a%20dot.png)"),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "03b-extra.ipynb")
    with pytest.raises(ValueError, match=r"image pictures/a dot\.png"):
        teaching.write_handout(tmp_path / "out", source=tmp_path)
    (tmp_path / "pictures").mkdir()
    (tmp_path / "pictures/a dot.png").write_bytes(b"dot")
    teaching.write_handout(tmp_path / "out", source=tmp_path)
    page = (tmp_path / "out/03b-extra.html").read_text(encoding="utf-8")
    assert not re.search(r"THE WORKING|THE REASON|MY OWN|\b(ONE|TWO|THREE)\b", page)
    assert "KEPT" in page
    assert 'src="data:image/png;base64,ZG90"' in page
