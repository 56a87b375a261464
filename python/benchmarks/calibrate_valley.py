"""The calibration study of the valley test and tree, behind docs/valley-calibration.md."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from sklearn.cluster import KMeans

import gowci
from calibrate_tree import same_partition
from designs import GAUSSIAN, Matrix, clusters, falling, simplex
from tables import Table
from trials import LEVEL, percents, rates

test = partial(gowci.valley_test, n_threads=1)
tree = partial(gowci.valley_tree, n_threads=1, progress=False, n_resamples=0)


def k_means(X: Matrix, count: int) -> Any:
    return KMeans(count, n_init=1, random_state=0).fit_predict(X)


def level_trial(rng: Generator, design: str) -> list[bool]:
    X = GAUSSIAN[design](rng)
    labels = k_means(X, 4)
    pairs = gowci.compare_clusters(X, labels, n_threads=1, progress=False).pairs
    return [
        test(X).p_value <= LEVEL,
        test(X, k_means(X, 2)).p_value <= LEVEL,
        tree(X).n_clusters > 1,
        tree(X, labels).n_clusters > 1,
        any(pair.adjusted_p_value <= LEVEL for pair in pairs),
    ]


def level() -> Table:
    calls = ["search", "2-means labels", "tree", "tree on 4-means", "pairs of 4-means"]
    table = Table(["call", "all designs", "worst design"])
    rejected = np.array([rates(200, level_trial, design) for design in GAUSSIAN])
    for call, column in zip(calls, rejected.T, strict=True):
        table.add(call, *percents(np.array([column.mean(), column.max()]), 1))
        table.require(column.max() <= LEVEL, f"the level of {call} in every Gaussian design")
    return table


def pieces_trial(rng: Generator, n: int, d: int, count: int) -> list[bool]:
    X = rng.normal(size=(n, d)) * falling(d) ** 0.5
    labels = k_means(X, count)
    pairs = gowci.compare_clusters(X, labels, n_threads=1, progress=False).pairs
    own_rows = (np.isin(labels, [0, other]) for other in range(1, count))
    return [
        any(pair.adjusted_p_value <= LEVEL for pair in pairs),
        any(test(X[rows], labels[rows]).p_value <= LEVEL / len(pairs) for rows in own_rows),
    ]


def pieces() -> Table:
    table = Table(["one Gaussian", "pieces", "`compare_clusters`", "`valley_test` on two pieces"])
    for n, d, count in (300, 1, 4), (1000, 2, 8), (1000, 10, 8):
        distinct = rates(100, pieces_trial, n, d, count)
        table.add(f"{n:,} × {d}", count, *percents(distinct))
        table.require(distinct[0] <= LEVEL, f"the family-wise level on {n} × {d}")
    return table


def _log_counts(rng: Generator, n: int, d: int) -> Matrix:
    means = np.exp(rng.normal(0.5, 1.5, d)) * rng.lognormal(0, 0.3, (n, 1))
    counts = rng.negative_binomial(2, 2 / (2 + means))
    totals = np.maximum(1, counts.sum(axis=1, keepdims=True))
    return np.asarray(np.log1p(counts / totals * np.median(totals)))


def _half_circle(rng: Generator, n: int, d: int) -> Matrix:
    angles, X = rng.uniform(0, np.pi, n), rng.normal(size=(n, d))
    X[:, :2] += 8 * np.column_stack([np.cos(angles), np.sin(angles)])
    return X


def _shoulder(rng: Generator, n: int, d: int) -> Matrix:
    X = rng.normal(size=(n, d)) * falling(d) ** 0.5
    X[:, 0] = np.where(rng.random(n) < 0.3, rng.uniform(0, 8, n), X[:, 0])
    return X


Shape = Callable[[Generator, int, int], Any]
ENTRIES: dict[str, Shape] = {
    "t(5) entries": lambda rng, n, d: rng.standard_t(5, (n, d)),
    "multivariate t(5)": lambda rng, n, d: (
        rng.normal(size=(n, d)) / np.sqrt(rng.chisquare(5, (n, 1)) / 5)
    ),
    "exponential": lambda rng, n, d: rng.exponential(size=(n, d)),
    "log-normal, σ = 0.5": lambda rng, n, d: rng.lognormal(0, 0.5, (n, d)),
    "uniform": lambda rng, n, d: rng.uniform(size=(n, d)),
}


def _with_falling_variances(shape: Shape) -> Shape:
    return lambda rng, n, d: shape(rng, n, d) * falling(d) ** 0.5


# Each has the rate that it must not pass.
SHAPES: dict[str, tuple[Shape, float]] = {
    **{name: (shape, 0.08) for name, shape in ENTRIES.items()},
    **{f"{name}, variances 1/j": (_with_falling_variances(s), 0.08) for name, s in ENTRIES.items()},
    "log-normalised negative binomial counts": (_log_counts, 0.08),
    "ratings from 1 to 5": (lambda rng, n, d: rng.integers(1, 6, (n, d)), 0.08),
    "an even half circle of radius 8 in unit noise": (_half_circle, 0.15),
    "log-normal, σ = 1": (lambda rng, n, d: rng.lognormal(0, 1, (n, d)), 0.2),
    "a peak with 30% of its rows in a flat shoulder": (_shoulder, 0.2),
}
SIZES = (40, 1000), (100, 20), (300, 5), (600, 30)


def shape_trial(rng: Generator, name: str) -> list[bool]:
    """Return whether each size is split, and then whether it is by the valley route."""
    results = [test(SHAPES[name][0](rng, n, d)) for n, d in SIZES]
    routes = [r.route if r.p_value <= LEVEL else None for r in results]
    return [route is not None for route in routes] + [route == "valley" for route in routes]


def shapes() -> Table:
    table = Table(["one population", *(f"{n} × {d:,}" for n, d in SIZES), "mean", "by valley"])
    for name, (_, limit) in SHAPES.items():
        rejected, by_valley = rates(100, shape_trial, name).reshape(2, -1)
        means = percents(np.array([rejected.mean(), by_valley.mean()]), 1)
        table.add(name, *percents(rejected), *means)
        table.require(by_valley.mean() <= LEVEL, f"at most 5% by the valley route on {name}")
        table.require(rejected.mean() <= limit, f"at most {limit:.0%} on {name}")
    return table


LAYOUTS = {
    "a 3 × 3 grid, 10 apart, 30 rows each": (
        10.0 * np.column_stack(np.divmod(np.arange(9), 3)),
        [30] * 9,
    ),
    "six in a line, 10 apart, 30 rows each": (10.0 * np.arange(6)[:, None], [30] * 6),
    "7,000, 2,000, 500, 100, 20 and 5 rows, 15 apart": (
        simplex(6, 6, 15),
        [7000, 2000, 500, 100, 20, 5],
    ),
}


def layout_trial(rng: Generator, name: str) -> list[bool]:
    centres, sizes = LAYOUTS[name]
    X, truth = clusters(rng, np.pad(centres, ((0, 0), (0, 20 - centres.shape[1]))), sizes)
    halves = 2 * truth + (X[:, -1] > 0)
    return [same_partition(tree(X, given).labels, truth) for given in (None, halves)]


def batch_trial(rng: Generator, _: str) -> list[bool]:
    types = np.repeat([0, 1, 0, 1], [85, 15, 15, 85])
    batch = np.repeat([0, 1], 100)
    X = rng.normal(size=(200, 20)) + rng.normal(0, 3, (2, 20))[batch]
    X[:, 0] += 12 * types
    trees = (tree(X, given, batch=batch) for given in (None, 2 * types + batch))
    return [same_partition(grown.labels, types) for grown in trees]


def recovery() -> Table:
    table = Table(["clusters", "searching", "given in halves"])
    trials: dict[str, Callable[[Generator, str], list[bool]]] = dict.fromkeys(LAYOUTS, layout_trial)
    trials["two types 12 apart, mixed 85:15 and 15:85 in two batches"] = batch_trial
    for name, trial in trials.items():
        recovered = rates(50, trial, name)
        table.add(name, *percents(recovered))
        table.require(min(recovered) >= 0.9, f"recovery of 90% for {name}")
    return table


def power_trial(rng: Generator, smaller: int, distance: float) -> list[bool]:
    X, truth = clusters(rng, simplex(2, 10, distance), [100, smaller])
    return [test(X, truth).p_value <= LEVEL]


def power() -> Table:
    distances = (3, 4, 5, 6, 8, 10)
    table = Table(["smaller group", *map(str, distances)])
    for smaller in 100, 20, 5, 3:
        table.add(smaller, *(percents(rates(200, power_trial, smaller, d))[0] for d in distances))
    return table


STUDIES = {
    "valley-level": level,
    "valley-pieces": pieces,
    "valley-shapes": shapes,
    "valley-power": power,
    "valley-recovery": recovery,
}
