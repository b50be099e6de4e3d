"""Run the lessons and store their outputs, which the tests compare with a fresh run."""

import nbformat
from nbclient import NotebookClient

from survwidgets.teaching import lessons

_LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"

for path in lessons():
    notebook = nbformat.read(path, as_version=4)
    metadata = nbformat.from_dict(notebook.metadata)
    NotebookClient(notebook, record_timing=False, store_widget_state=False).execute()
    notebook.metadata = metadata
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            # Without a kernel, this would show as "model not found".
            output.get("data", {}).pop(_LIVE_WIDGET, None)
    nbformat.write(notebook, path)
    print(path.name)
