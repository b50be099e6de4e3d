"""Parts for a box of your own that stands in a lesson beside the explorers, as questions do."""

from ._controls.controls import button
from ._page.box import Box, on_rerun
from ._page.parts import download_link, set_visible, style_and_script, text_area

__all__ = [
    "Box",
    "button",
    "download_link",
    "on_rerun",
    "set_visible",
    "style_and_script",
    "text_area",
]
