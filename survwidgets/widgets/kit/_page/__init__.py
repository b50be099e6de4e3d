"""How a box stands on the page: its layout, style and script, and its end."""
