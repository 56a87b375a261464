"""The valley calls on real data that may not be redistributed, for docs/real-data.md."""

import importlib
import sys
from typing import Any

from sklearn.cluster import HDBSCAN

from designs import Matrix
from shared_sets import TRUTH
from tables import Table

# What method version 1 scored, which later versions must stay close to.
TASKS = {"pair": (96, 88), "five": (75, 67), "three": (64, 59)}
TREES = {"search": 0.725, "leiden": 0.712}
# The scorer's key, the row's name, and the range that is required.
WIDE = [
    ("ARI searching", "adjusted Rand index, searching", (0.513, 1)),
    ("ARI on Leiden", "the same on Leiden's clusters", (0.531, 1)),
    ("recovered searching", "classes recovered, searching", (0.551, 1)),
    ("recovered on Leiden", "the same on Leiden's clusters", (0.583, 1)),
    ("neighbours supported", "neighbouring classes supported", (0.555, 1)),
    ("stability", "Rand index with the tree of 90% of the rows", (0.785, 1)),
    ("ARI with batches", "Rand index with batches", (0.672, 1)),
    ("controls split", "subsamples of controls that are split", (0, 0.077)),
    ("clusters in a continuum", "clusters in a continuum", (1, 3)),
]


def _scorer(name: str) -> Any:
    """Return a module that comes with the real data, or None where that is absent."""
    if not TRUTH.is_dir():
        print(f"skipped: the real data is not in {TRUTH}", file=sys.stderr)
        return None
    sys.dont_write_bytecode = True
    sys.path.append(str(TRUTH))
    return importlib.import_module(name)


def wide() -> Table:
    table = Table(["measure", "gowci"])
    if (score := _scorer("score_wide")) is None:
        return table
    met = score.score(score.HERE, score.gowci_tree, score.gowci_test)
    for key, name, (low, high) in WIDE:
        table.add(name, f"{met[key]:.3f}")
        table.require(low <= met[key] <= high, f"{key} from {low} to {high}")
    return table


def real_splits() -> Table:
    table = Table(["task", "given", "found"])
    if (score := _scorer("score")) is None:
        return table
    met = score.score_test(TRUTH, score.gowci_test)
    table.add("control", "", met["control"])
    table.require(met["control"] <= 5, "at most 5% of real controls significant")
    for kind, before in TASKS.items():
        reached = met[f"{kind} given"], met[f"{kind} found"]
        table.add(kind, *reached)
        for now, then in zip(reached, before, strict=True):
            table.require(now >= then - 4, f"real {kind} tasks within 4 points of {then}")
    return table


def real_trees() -> Table:
    table = Table(["method", "mean adjusted Rand index", "clusters in the three controls"])
    if (score := _scorer("score")) is None:
        return table

    def rivals(X: Matrix, leiden: Any) -> Any:
        return HDBSCAN(copy=True).fit_predict(X) if leiden is None else leiden

    others, own = (score.score_tree(TRUTH, method) for method in (rivals, score.gowci_tree))
    for name, (rand, counts) in {
        "Leiden, resolution 2": others["leiden"],
        "HDBSCAN, with noise as one cluster": others["search"],
        "`valley_tree`, searching": own["search"],
        "`valley_tree` on those Leiden clusters": own["leiden"],
    }.items():
        table.add(name, f"{rand:.3f}", ", ".join(map(str, counts)))
    for mode, (rand, counts) in own.items():
        table.require(rand >= TREES[mode] - 0.04, f"a Rand index near {TREES[mode]} for {mode}")
        table.require(max(counts) == 1, f"one cluster in each control for {mode}")
    return table


STUDIES = {"valley-wide": wide, "valley-splits": real_splits, "valley-trees": real_trees}
