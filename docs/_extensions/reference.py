"""Writes the API reference into `reference/`: a page for each public module, class and function."""

import inspect
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import public_api
from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import make_refnode
from sphinx.util.typing import ExtensionMetadata

from survwidgets.widgets import Explorer, kit


def _heading(title: str, rule: str) -> str:
    return f"{title}\n{rule * len(title)}"


def _directive(name: str, *lines: str) -> str:
    return "\n".join([f".. {name}", *(f"   {line}".rstrip() for line in lines)])


def _table(paths: Iterable[str]) -> str:
    # The paths are whole, and autosummary objects to that within a current module.
    rows = _directive("autosummary::", ":signatures: none", "", *(f"~{path}" for path in paths))
    return f"{_directive('currentmodule:: None')}\n\n{rows}"


def _page_name(value: Any) -> str:
    # `Bootstrap` and `bootstrap` would be one file on Windows and macOS.
    return public_api.paths()[value] + ("-class" if inspect.isclass(value) else "")


def _module_page(module: ModuleType) -> Iterator[str]:
    name, paths, exports = module.__name__, public_api.paths(), public_api.exports(module)
    yield _heading(name.removeprefix("survwidgets."), "=")
    yield _directive(f"automodule:: {name}")
    values, marks = list(exports.values()), public_api.marks() if module is kit else []
    groups: dict[str, list[Any]] = {
        "Functions": [value for value in values if inspect.isfunction(value)],
        "Classes": [value for value in values if inspect.isclass(value) and value not in marks],
        "Marks that a Plot returns": marks,
    }
    if submodules := [value.__name__ for value in values if inspect.ismodule(value)]:
        yield from (_heading("Modules", "-"), _table(submodules))
    for title, group in groups.items():
        if group:
            yield from (_heading(title, "-"), _table(paths[value] for value in group))
    constants = {
        key: value
        for key, value in exports.items()
        if not (inspect.ismodule(value) or inspect.isclass(value) or inspect.isfunction(value))
    }
    if constants:
        yield _heading("Constants", "-")
    for key, value in constants.items():
        yield _directive(f"py:data:: {key}", f":module: {name}", f":value: {value!r}")


def _object_page(value: Any, path: str) -> Iterator[str]:
    module, _, name = path.rpartition(".")
    # The tables link to these pages. Listing them all in every sidebar would slow the build.
    yield ":orphan:"
    yield _heading(name, "=")
    yield _directive(f"currentmodule:: {module}")
    if "._" not in module:
        yield f"In `{module}`."
    if not inspect.isclass(value):
        yield _directive(f"autofunction:: {name}")
        return
    if bases := [public_api.paths()[b] for b in value.__mro__[1:] if b in public_api.paths()]:
        is_explorer = issubclass(value, Explorer)
        shared = ", whose page has the members that all explorers share" if is_explorer else ""
        yield f"A subclass of `~{bases[0]}`{shared}."
    # Results come from functions, so their constructors are private and have no Parameters.
    built_by_users = "\nParameters\n---" in (inspect.getdoc(value) or "")
    yield _directive(f"autoclass:: {name}{'' if built_by_users else '()'}")
    for key, member in public_api.members(value).items():
        kind = "automethod" if public_api.is_method(member) else "autoproperty"
        yield f"   .. {kind}:: {key}"


def _write_pages(app: Sphinx) -> None:
    pages = {module.__name__: _module_page(module) for module in public_api.modules()}
    pages |= {_page_name(v): _object_page(v, path) for v, path in public_api.paths().items()}
    contents = _directive("toctree::", ":hidden:", "", *(m.__name__ for m in public_api.modules()))
    table = _directive("autosummary::", "", *(m.__name__ for m in public_api.modules()))
    pages["index"] = iter([_heading("API reference", "="), table, contents])
    folder = Path(app.srcdir, "reference")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for name, blocks in pages.items():
        (folder / f"{name}.rst").write_text("\n\n".join(blocks) + "\n", encoding="utf-8")


def _link_short_name(
    app: Sphinx, env: BuildEnvironment, node: pending_xref, text: nodes.TextElement
) -> nodes.reference | None:
    """Link `Lifetimes` or `models.Weibull` from any module, if one public path ends that way."""
    target = node["reftarget"]
    # A plain lower-case word is more likely an argument than a function of another module.
    if node.get("refdomain") != "py" or (target.isalpha() and target.islower()):
        return None
    found = [
        (value, path) for value, path in public_api.paths().items() if path.endswith(f".{target}")
    ]
    if len(found) != 1:
        return None
    ((value, path),) = found
    return make_refnode(app.builder, node["refdoc"], f"reference/{_page_name(value)}", path, text)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("builder-inited", _write_pages)
    app.connect("missing-reference", _link_short_name)
    return {"parallel_read_safe": True}
