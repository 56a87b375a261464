"""The speed and memory of the valley calls, for docs/performance.md."""

import os
import re
import subprocess
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import baseline
import gowci
from designs import Matrix
from measures import in_new_process, least_seconds, measured
from tables import DOCS, Table

ROWS = int(os.environ.get("VALLEY_ROWS", "100000"))  # fewer make a quicker trial
# For each call: its clusters, and the most SVDs that it may take.
CALLS = {"tree, given": (20, 35), "tree, searching": (20, 120), "`compare_clusters`": (30, 60)}


def _clusters(n: int, count: int) -> tuple[Matrix, Any]:
    rng = np.random.default_rng(0)
    centres, truth = rng.normal(0, 2, (count, 50)), rng.integers(count, size=n)
    X = rng.standard_normal((n, 50))
    X += centres[truth]
    return X, truth


def _call(name: str, X: Matrix, truth: Any, **options: Any) -> Callable[[], Any]:
    function: Callable[..., Any] = gowci.valley_tree if "tree" in name else gowci.compare_clusters
    return partial(function, X, None if "searching" in name else truth, progress=False, **options)


def speed() -> Table:
    table = Table(["call", "clusters", "time", "in SVDs", "with 4 batches"])
    for name, (count, most) in CALLS.items():
        X, truth = _clusters(ROWS, count)
        svd = least_seconds(partial(np.linalg.svd, X, full_matrices=False), 5)
        plain = least_seconds(_call(name, X, truth), 2)
        growth = least_seconds(_call(name, X, truth, batch=np.arange(ROWS) % 4), 2) / plain - 1
        table.add(name, count, f"{plain:.1f} s", f"{plain / svd:.0f}", f"{growth:+.0%}")
        table.require(plain <= most * svd, f"{name}: at most {most} SVDs")
        table.require(growth <= 0.5, f"{name}: batches add at most 50%")
    return table


def _cost(name: str, n: int) -> tuple[float, float, int]:
    """Return a tree's seconds, its peak memory over its input's size, and its clusters."""
    X, truth = _clusters(n, CALLS[name][0])
    seconds, memory, tree = measured(_call(name, X, truth))
    return seconds, memory * 1e6 / X.nbytes, tree.n_clusters


def scaling() -> Table:
    table = Table(["call", "time for 10 n", "over that for n", "extra memory over the input"])
    for name in "tree, given", "tree, searching":
        small, _, _ = in_new_process(_cost, name, ROWS)
        large, memory, found = in_new_process(_cost, name, 10 * ROWS)
        table.add(name, f"{large:.0f} s", f"× {large / small:.1f}", f"× {memory:.2f}")
        table.require(found == CALLS[name][0], f"{name}: finds its clusters")
        table.require(large <= 14 * small, f"{name}: 10 n in at most 14 times as long")
        table.require(memory <= 2, f"{name}: at most twice the input in extra memory")
    return table


def verdict() -> Table:
    """No option turns the verdict off, so a Go benchmark times it alone."""
    table = Table(["workload", "`wci_sigclust`", "of which the verdict", "it adds"])
    command = ["go", "test", "-run=^$", "-bench=Verdict", "./core/internal/valley"]
    report = subprocess.check_output(command, cwd=DOCS.parent, text=True)
    nanoseconds = dict(re.findall(r"Verdict/(\d+x\d+)\S*\s+\d+\s+(\d+) ns/op", report))
    for name in "kidney", "cohort", "cells", "atlas", "toy":
        X = baseline.draw(name, np.random.default_rng(0))
        call = partial(gowci.wci_sigclust, X, random_state=0, progress=False)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", gowci.GowciWarning)
            whole = least_seconds(call, 1 if name == "atlas" else 5)
        own = int(nanoseconds["{}x{}".format(*X.shape)]) / 1e9
        table.add(name, f"{whole:.3g} s", f"{own:.2g} s", f"{own / (whole - own):.0%}")
        table.require(own <= 0.2 * (whole - own), f"{name}: the verdict adds at most 20%")
    return table


def resamples() -> Table:
    table = Table(["rows × features", "tree", "with 20 resamples", "those cost, in trees"])
    for n, name in (300, "searching"), (2000, "given"), (2000, "searching"):
        X, truth = _clusters(n, 8)
        calls = (_call(f"tree, {name}", X, truth, n_resamples=count) for count in (0, 20))
        alone, both = (least_seconds(call, 3) for call in calls)
        table.add(
            f"{n:,} × 50, {name}", f"{alone:.2g} s", f"{both:.2g} s", f"{both / alone - 1:.0f}"
        )
        table.require(both - alone <= 20 * alone, f"{n} rows, {name}: at most 20 trees")
    return table


STUDIES = {
    "resamples": resamples,
    "valley-speed": speed,
    "valley-scaling": scaling,
    "valley-verdict": verdict,
}
