"""import-linter checks the modules that a layer imports. This checks the names, and the folders."""

import ast
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import survwidgets

PACKAGE = Path(survwidgets.__file__).parent


def test_a_layer_imports_only_the_public_names_of_another():
    private = []
    for file in PACKAGE.rglob("*.py"):
        parts = file.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                here = ".".join(["survwidgets", *parts[:-1]])
                source = resolve_name("." * node.level + (node.module or ""), here)
                if source.split(".")[1:2] not in ([], ["_core"], [parts[0]]):
                    public = getattr(import_module(source), "__all__", ())
                    private += [(file.name, a.name) for a in node.names if a.name not in public]
    assert private == []


def test_no_folder_is_crowded():
    folders = {file.parent for file in PACKAGE.rglob("*.py")}
    assert [folder for folder in folders if len(list(folder.glob("*.py"))) > 20] == []
