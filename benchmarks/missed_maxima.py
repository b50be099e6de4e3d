"""How often `fit_threshold` falls short of a far wider search, on simulated data.

    python benchmarks/missed_maxima.py [SETS [CROSSING]]

Prints a Markdown table, and each set on stderr as it is done. A set takes some seconds.
"""

import sys
from pathlib import Path

import pandas as pd

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from threshold_search import case, wide_search

import survwidgets as sw
from survwidgets import estimation as est

# Lower seeds served to choose the fit's starts, and would flatter it.
FIRST_SEED = 5600
SHORT = 0.01

sets = int(sys.argv[1]) if len(sys.argv) > 1 else 168
crossing = sys.argv[2] if len(sys.argv) > 2 else "restart"
# Even seeds give first events. With both events, a wide search under "jump" takes minutes a set.
step = 2 if crossing == "jump" else 1
rows = []
for seed in range(FIRST_SEED, FIRST_SEED + step * sets, step):
    data, law, source = case(seed)
    fit = est.fit_threshold(data, law, crossing)
    gap = wide_search(data, law, crossing) - fit.log_likelihood
    kind = "competing" if isinstance(data, sw.CompetingRisks) else "semi-competing"
    rows.append({"kind": kind, "gap": gap, "failed": not fit.converged})
    print(seed, kind, law, source, f"{gap:.4f}", fit.converged, sep=", ", file=sys.stderr)

print(f"| Data | Sets | Short by over {SHORT} | Not converged |")
print("|---|---|---|---|")
for kind, found in pd.DataFrame(rows).groupby("kind"):
    print(
        f"| {kind}, `{crossing}` | {len(found)} | {(found.gap > SHORT).sum()} "
        f"| {found.failed.sum()} |"
    )
