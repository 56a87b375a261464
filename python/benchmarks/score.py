"""Scores valley_tree beside its peers on the installable sets, for docs/real-data.md."""

import warnings
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from sklearn.cluster import HDBSCAN
from sklearn.metrics import adjusted_rand_score

import gowci
from designs import Matrix
from real_sets import SETS, load
from tables import Table


def leiden(X: Matrix, resolution: float) -> Any:
    import scanpy

    cells = scanpy.AnnData(X)
    scanpy.pp.neighbors(cells, n_neighbors=15, use_rep="X")
    scanpy.tl.leiden(cells, resolution=resolution, flavor="igraph", n_iterations=2)
    return cells.obs["leiden"].cat.codes.to_numpy()


def isosplit(X: Matrix) -> Any:
    from isosplit6 import isosplit6

    # It loops for ever on copies of a row, and aborts on a feature that is constant in a cluster.
    return isosplit6(X + 1e-3 * X.std() * np.random.default_rng(0).normal(size=X.shape))


def valleys(X: Matrix, labels: Any = None) -> Any:
    return gowci.valley_tree(X, labels, n_resamples=0).labels


METHODS: dict[str, Callable[[Matrix], Any]] = {
    "gowci": valleys,
    "gowci on Leiden 1": lambda X: valleys(X, leiden(X, 1)),
    "Leiden 0.5": partial(leiden, resolution=0.5),
    "Leiden 1": partial(leiden, resolution=1),
    "HDBSCAN": lambda X: HDBSCAN(copy=True).fit_predict(X),
    "ISO-SPLIT": isosplit,
}


@cache
def scores(name: str) -> tuple[list[float], list[int]]:
    """Return each method's adjusted Rand index, and its clusters in the largest class alone."""
    warnings.simplefilter("ignore")
    X, classes = load(name)
    names, sizes = np.unique(classes, return_counts=True)
    one_class = X[classes == names[sizes.argmax()]]
    indices = [adjusted_rand_score(classes, method(X)) for method in METHODS.values()]
    return indices, [len(set(method(one_class)) - {-1}) for method in METHODS.values()]


def _names(was_tuned_on: bool) -> list[str]:
    return [name for name, real in SETS.items() if real.was_tuned_on == was_tuned_on]


def summary() -> Table:
    table = Table(["sets", "measure", *METHODS])
    for was_tuned_on, words in (False, "not tuned on"), (True, "tuned on"):
        names = _names(was_tuned_on)
        indices, counts = np.transpose([scores(name) for name in names], (1, 0, 2))
        sets = f"{len(names)} {words}"
        table.add(sets, "mean adjusted Rand index", *(f"{m:.2f}" for m in indices.mean(axis=0)))
        table.add(sets, "sets whose largest class is cut up", *(counts > 1).sum(axis=0))
    return table


def by_set(was_tuned_on: bool) -> Table:
    table = Table(["set", "package", "rows", "classes", *METHODS])
    for name in _names(was_tuned_on):
        classes = load(name)[1]
        indices = (f"{round(index, 2) + 0:.2f}" for index in scores(name)[0])
        table.add(name, SETS[name].package, f"{len(classes):,}", len(set(classes)), *indices)
    return table


STUDIES: dict[str, Callable[[], Table]] = {
    "real-summary": summary,
    "real-untuned": partial(by_set, False),
    "real-tuned": partial(by_set, True),
}
