"""The speed and memory of the valley calls, for docs/performance.md."""

import multiprocessing
import os
import re
import subprocess
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import baseline
import gowci
from designs import Matrix
from tables import DOCS, Table, megabytes

ROWS = int(os.environ.get("VALLEY_ROWS", "100000"))  # fewer make a quicker trial
# For each call: its clusters, and the most SVDs that it may take.
CALLS = {"tree, given": (20, 25), "tree, searching": (20, 120), "`compare_clusters`": (30, 60)}


def _clusters(n: int, count: int) -> tuple[Matrix, Any]:
    rng = np.random.default_rng(0)
    centres, truth = rng.normal(0, 2, (count, 50)), rng.integers(count, size=n)
    X = rng.standard_normal((n, 50))
    X += centres[truth]
    return X, truth


def _call(name: str, X: Matrix, truth: Any, **options: Any) -> Callable[[], Any]:
    function: Callable[..., Any] = gowci.valley_tree if "tree" in name else gowci.compare_clusters
    return partial(function, X, None if "searching" in name else truth, progress=False, **options)


def _least_seconds(call: Callable[[], object], repeats: int) -> float:
    time.sleep(0.5)  # BLAS threads spin for a while after their work
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def speed() -> Table:
    table = Table(["call", "clusters", "time", "in SVDs", "with 4 batches"])
    for name, (count, most) in CALLS.items():
        X, truth = _clusters(ROWS, count)
        svd = _least_seconds(partial(np.linalg.svd, X, full_matrices=False), 5)
        plain = _least_seconds(_call(name, X, truth), 2)
        growth = _least_seconds(_call(name, X, truth, batch=np.arange(ROWS) % 4), 2) / plain - 1
        table.add(name, count, f"{plain:.1f} s", f"{plain / svd:.0f}", f"{growth:+.0%}")
        table.require(plain <= most * svd, f"{name}: at most {most} SVDs")
        table.require(growth <= 0.3, f"{name}: batches add at most 30%")
    return table


def _cost(name: str, n: int) -> tuple[float, float, int]:
    """Return a tree's seconds, its peak memory over its input's size, and its clusters."""
    X, truth = _clusters(n, CALLS[name][0])
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before, start = megabytes("VmRSS"), time.perf_counter()
    found = _call(name, X, truth)().n_clusters
    return time.perf_counter() - start, (megabytes("VmHWM") - before) * 1e6 / X.nbytes, found


def scaling() -> Table:
    table = Table(["call", "time for 10 n", "over that for n", "extra memory over the input"])
    context = multiprocessing.get_context("spawn")
    for name in "tree, given", "tree, searching":
        with ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
            (small, _, _), (large, memory, found) = pool.map(_cost, [name] * 2, [ROWS, 10 * ROWS])
        table.add(name, f"{large:.0f} s", f"× {large / small:.1f}", f"× {memory:.2f}")
        table.require(found == CALLS[name][0], f"{name}: finds its clusters")
        table.require(large <= 12 * small, f"{name}: 10 n in at most 12 times as long")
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
            whole = _least_seconds(call, 1 if name == "atlas" else 5)
        own = int(nanoseconds["{}x{}".format(*X.shape)]) / 1e9
        table.add(name, f"{whole:.3g} s", f"{own:.2g} s", f"{own / (whole - own):.0%}")
        table.require(own <= 0.15 * (whole - own), f"{name}: the verdict adds at most 15%")
    return table


STUDIES = {"valley-speed": speed, "valley-scaling": scaling, "valley-verdict": verdict}
