"""What the three kinds of exercise share: a hint, and a worked solution that can be run."""

import ast
import re
from inspect import cleandoc
from typing import Any

import ipywidgets

from ._question import Question, folded


class Exercise(Question):
    _title = "Exercise"

    def __init__(self, key: str, prompt: str, hint: str, solution: str) -> None:
        super().__init__(key, prompt)
        self._solution = cleandoc(solution)
        self._hint = folded("Hint", cleandoc(hint), "hint")

    def _solution_markdown(self) -> str:
        return self._solution

    def _help(self, more: str = "") -> str:
        solution = f"{self._solution_markdown()}\n\n{more}".strip()
        return f"{self._hint}\n\n{folded('Worked solution', solution, 'solution')}"

    def to_markdown(self) -> str:
        return f"{self._prompt}\n\n{self._help()}"

    def _for_the_site(self) -> dict[str, Any]:
        return super()._for_the_site() | {"kind": "exercise", "help": self._help()}

    def _ask(self, *parts: ipywidgets.Widget) -> None:
        help_text = self._text(self._help())
        self._lay_out([self._text(self._prompt), *parts], [self._feedback, help_text])

    def _run_solution(self, **names: Any) -> Any:
        """Run the code that the worked solution shows: its last value, or its last function."""
        blocks = re.findall(r"```python\n(.*?)```", self._solution, flags=re.DOTALL)
        if not blocks:
            raise AssertionError(f"{self.key}: the solution has no ```python block to check.")
        code = ast.parse("\n".join(blocks))
        last = code.body[-1]
        if isinstance(last, ast.Expr):
            code.body.pop()
        exec(compile(code, self.key, "exec"), names)
        if isinstance(last, ast.Expr):
            return eval(compile(ast.Expression(last.value), self.key, "eval"), names)
        return names.get(getattr(last, "name", ""))
