"""The manual. Build it with `python -m sphinx -W docs build/manual`."""

import sys
from importlib.resources import files
from pathlib import Path

from numpydoc.xref import DEFAULT_LINKS

import survwidgets

sys.path.insert(0, str(Path(__file__).with_name("_extensions")))

project = "survwidgets"
author = "The survwidgets developers"
release = survwidgets.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "numpydoc",
    "mathml",
    "reference",
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
# Smart quotes would turn the two hyphens of an option into a dash.
smartquotes = False

# A name in single backticks becomes a link if the reference has it, and is code otherwise.
default_role = "py:obj"
add_module_names = False
autodoc_typehints = "none"
# The `reference` extension writes the pages, and lists each class's members.
autosummary_generate = False
numpydoc_show_class_members = False
numpydoc_xref_param_type = True
numpydoc_xref_ignore = "all"
# Its own aliases lead to the manuals of Python and NumPy, which the build would have to fetch.
numpydoc_xref_aliases = {name: name for name in DEFAULT_LINKS}
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"survwidgets {release}"
html_show_copyright = False
html_copy_source = False
html_math_renderer = "mathml"
# Browsers need a font made for mathematics to stretch brackets and sums, and ziamath ships one.
html_static_path = ["_static", str(files("ziamath.fonts") / "STIXTwoMath-Regular.ttf")]
html_css_files = ["manual.css"]
