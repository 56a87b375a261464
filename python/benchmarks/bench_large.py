"""The valley calls on large matrices, in units of scikit-learn's PCA, for docs/performance.md."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.decomposition import PCA

import gowci
from designs import cells
from measures import in_new_process, measured
from shared_sets import TRUTH, pbmc3k
from tables import Table

Calls = dict[str, tuple[Callable[[], Any], float]]  # each with the most PCAs that it may take


def _simulated(n: int, d: int, filled: float, types: int, most: float) -> tuple[Any, Calls]:
    X, truth = cells(np.random.default_rng(0), n, d, filled, types)
    return X, {f"tree on {types} clusters": (partial(gowci.valley_tree, X, truth), most)}


def _blood() -> tuple[Any, Calls]:
    X, classes, leiden = pbmc3k()
    return X, {
        "tree on Leiden's clusters": (partial(gowci.valley_tree, X, leiden), 1.5),
        "tree, searching": (partial(gowci.valley_tree, X), 2),
        "`compare_clusters`": (partial(gowci.compare_clusters, X, classes), 3),
    }


def _dense() -> tuple[Any, Calls]:
    rng = np.random.default_rng(0)
    truth, X = rng.integers(10, size=10_000), rng.standard_normal((10_000, 20_000), np.float32)
    X[:, :500] += rng.normal(0, 0.7, (10, 500)).astype(np.float32)[truth]
    return X, {"tree on 10 clusters": (partial(gowci.valley_tree, X, truth), 1)}


WORKLOADS: dict[str, Callable[[], tuple[Any, Calls]]] = {
    "6,000 × 15,000, 7% filled": partial(_simulated, 6000, 15_000, 0.07, 8, 0.5),
    "pbmc3k": _blood,
    "100,000 × 20,000, 5% filled": partial(_simulated, 100_000, 20_000, 0.05, 20, 1),
    "10,000 × 20,000, dense float32": _dense,
}


def _megabytes(X: Any) -> float:
    parts = (X.data, X.indices, X.indptr) if sparse.issparse(X) else (X,)
    return float(sum(part.nbytes for part in parts) / 1e6)


def _allowance(X: Any) -> float:
    return _megabytes(X) + 100 if sparse.issparse(X) else _megabytes(X) / 4


def _workload(name: str) -> Table:
    table, (X, calls) = Table([]), WORKLOADS[name]()
    pca = partial(PCA(50, svd_solver="arpack", random_state=0).fit, X)
    runs = {call: [measured(function)[:2]] for call, (function, _) in calls.items()}
    unit = measured(pca)[0]
    for _ in range(4 if _megabytes(X) < 200 else 0):  # in turns, since the machine's speed drifts
        time.sleep(0.5)  # BLAS threads spin for a while after their work
        for call, (function, _) in calls.items():
            runs[call].append(measured(function)[:2])
        unit = min(unit, measured(pca)[0])
    for call, (_, most) in calls.items():
        seconds, memory = min(runs[call])[0], runs[call][0][1]
        sizes = f"{_megabytes(X):,.0f} MB", f"{memory:,.0f} MB"
        table.add(name, call, f"{seconds:.3g} s", f"{seconds / unit:.2f}", *sizes)
        table.require(seconds <= most * unit, f"{name}, {call}: at most {most} PCAs")
        table.require(memory <= _allowance(X), f"{name}, {call}: memory")
    return table


def speed() -> Table:
    table = Table(["matrix", "call", "time", "in PCAs", "input", "extra memory"])
    for name in WORKLOADS:
        if name != "pbmc3k" or TRUTH.is_dir():
            part = in_new_process(_workload, name)
            table.rows += part.rows
            table.misses += part.misses
    return table


def _rows(n: int) -> tuple[float, ...]:
    X, truth = cells(np.random.default_rng(0), n, 20_000, 0.05, 20)
    seconds, memory, tree = measured(partial(gowci.valley_tree, X, truth))
    start = time.perf_counter()
    agreement = np.mean(tree.predict(X) == tree.labels)
    return seconds, _megabytes(X), memory, tree.n_clusters, time.perf_counter() - start, agreement


def scaling() -> Table:
    header = ["rows", "tree", "input", "extra memory", "clusters kept", "`predict`"]
    table, times = Table(header), []
    for n in 10_000, 100_000, 500_000:
        seconds, size, memory, kept, predicting, agreement = in_new_process(_rows, n)
        sizes = f"{size:,.0f} MB", f"{memory:,.0f} MB"
        table.add(f"{n:,}", f"{seconds:.3g} s", *sizes, kept, f"{predicting:.2g} s")
        table.require(memory <= size + 100, f"{n} rows: memory")
        table.require(kept == 20 and agreement > 0.99, f"{n} rows: the clusters")
        times.append(seconds)
    table.require(times[1] <= 11 * times[0], "ten times the rows in 11 times as long")
    return table


STUDIES = {"large-speed": speed, "large-scaling": scaling}
