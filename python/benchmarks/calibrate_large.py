"""The truncated decomposition's level, and its trees beside the exact ones, for docs/large.md."""

from typing import Any

from numpy.random import Generator
from scipy import sparse
from sklearn.cluster import KMeans
from sklearn.decomposition import TruncatedSVD
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.pairwise import euclidean_distances

import gowci
from calibrate_valley import test, tree
from designs import cells, falling
from shared_sets import TRUTH, each_set, pbmc3k
from tables import Table
from trials import LEVEL, percents, rates

ROWS = 1050
POPULATIONS = {
    "counts, 5,000 genes, 3% filled": (5000, 0.03),
    "counts, 2,000 genes, 20% filled": (2000, 0.2),
    "Gaussian, 1,100 features, variances 1/j": (1100, None),
}


def level_trial(rng: Generator, name: str, batches: int) -> list[bool]:
    (d, filled), batch = POPULATIONS[name], rng.integers(batches, size=ROWS)
    if filled is None:
        X = rng.normal(size=(ROWS, d)) * falling(d) ** 0.5 + rng.normal(size=(batches, d))[batch]
    else:
        X = cells(rng, ROWS, d, filled, 1, batch)[0]
    scores = TruncatedSVD(10 + batches, n_iter=2, random_state=0).fit_transform(X)
    for each in range(batches):
        scores[batch == each] -= scores[batch == each].mean(axis=0)
    labels = KMeans(4, n_init=1, random_state=0).fit_predict(scores)
    return [test(X, batch=batch).p_value <= LEVEL, tree(X, labels, batch=batch).n_clusters > 1]


def level() -> Table:
    table = Table(["one population", "batches", "search", "tree on 4-means"])
    for name in POPULATIONS:
        for batches in 1, 3:
            rejected = rates(200, level_trial, name, batches)
            table.add(name, batches, *percents(rejected, 1))
            table.require(max(rejected) <= LEVEL, f"the level on {name}, in {batches} batches")
    return table


def _row(table: Table, name: str, X: Any, leiden: Any, exact: Any, **how: Any) -> None:
    found = []
    for labels in leiden, None:
        ours = gowci.valley_tree(X, labels, n_resamples=0)
        theirs, reseeded = (
            gowci.valley_tree(exact, labels, n_resamples=0, random_state=seed, **how)
            for seed in (0, 1)
        )
        table.require(ours.truncated and not theirs.truncated, f"{name}: the two decompositions")
        indices = (adjusted_rand_score(other.labels, theirs.labels) for other in (ours, reseeded))
        found += [f"{ours.n_clusters} / {theirs.n_clusters}", "{:.2f} ({:.2f})".format(*indices)]
    table.add(name, *found)


def agreement() -> Table:
    """Columns of zeros make a small matrix large, and distances are always decomposed exactly."""
    given, searching = ["clusters, given", "agreement"], ["clusters, searching", "agreement"]
    table = Table(["genes of", *given, *searching])
    for name, known in each_set():
        X = known["X"]
        if len(X) > 128 and X.shape[1] >= 500:
            padded = sparse.hstack([X, sparse.csr_matrix((len(X), 8_000_000 // len(X)))], "csr")
            _row(table, name, padded, known["leiden"], X)
    if TRUTH.is_dir():
        X, _, leiden = pbmc3k()
        distances = euclidean_distances(X.astype(float))
        _row(table, "pbmc3k", X, leiden, distances, metric="precomputed")
    return table


STUDIES = {"large-level": level, "large-exact": agreement}
