"""Imported before the rest of the kit, which old libraries cannot even load."""

from ..._core.widget_libraries import require_widget_libraries

require_widget_libraries()
