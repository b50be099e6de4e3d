"""Measure every speed goal beside its peer, and print the tables of docs/performance.md.

python benchmarks/run.py [ROW ...]
"""

import os
import platform
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

# As on the course's own servers. It must come before NumPy is imported.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", SURVWIDGETS_PROGRESS="off")
# The tests know how to start the servers and a browser.
sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

ROWS = {
    "painting": "painting",
    "kernel_time": "sliders",
    "animations": "animations",
    "kaplan_meier": "estimators",
    "aalen_johansen": "estimators",
    "cox": "regression",
    "cox_growth": "regression",
    "ticking": "regression",
    "likelihood": "threshold_speed",
    "fits": "threshold_speed",
    "bundled": "threshold_extensions",
    "scaling": "threshold_extensions",
    "web_site": "web_site",
    "start_up": "start_up",
    "memory": "memory",
    "classroom": "classroom",
}

if unknown := [name for name in sys.argv[1:] if name not in ROWS]:
    sys.exit(f"There is no row {unknown[0]!r}. Choose among: {', '.join(ROWS)}.")
packages = "numpy", "scipy", "bqplot", "ipywidgets", "ipykernel", "jupyterlab", "voila"
print(f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}")
print(", ".join(f"{name} {version(name)}" for name in packages))
for name in sys.argv[1:] or ROWS:
    getattr(import_module(ROWS[name]), name)()
