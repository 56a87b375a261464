"""The time and memory of wci_tree on a large data set."""

from functools import partial

import numpy as np

import baseline
import gowci
from designs import clusters
from measures import in_new_process, measured
from tables import Table


def _grow() -> tuple[float, float, int]:
    rng = np.random.default_rng(0)
    sizes = np.diff(np.geomspace(20, 100_000, 20).round(), prepend=0).astype(int)
    X, truth = clusters(rng, rng.normal(0, 2, (20, 50)), list(sizes))
    seconds, memory, grown = measured(partial(gowci.wci_tree, X, truth, random_state=0))
    return seconds, memory, grown.n_clusters


def tree() -> Table:
    table = Table(["clusters kept", "time", "over NumPy's one test of atlas", "extra memory"])
    seconds, memory, kept = in_new_process(_grow)
    share = seconds / baseline.seconds("atlas")
    table.add(kept, f"{seconds:.0f} s", f"{share:.2f}", f"{memory:.0f} MB")
    table.require(kept == 19, "the tree keeps its clusters")
    table.require(share <= 0.6, "the tree in 0.6 of NumPy's time for one test")
    table.require(memory < 1000, "the tree in under 1 GB")
    return table


STUDIES = {"tree": tree}
