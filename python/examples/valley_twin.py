"""The valley test's p-value in NumPy and SciPy, written from docs/valley-formula.md.

It shares no code with gowci, and is meant to be read beside that page. To check a result:

    log_p, route = valley_p(X, result.labels, searched=result.searched, seed=result.seed)

`log_p / log(10)` is the result's `log10_p_value`. It holds a whole table of distances between
the far rows and all rows, so it suits up to some tens of thousands of rows.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, comb, inf, log, sqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.distance import cdist
from scipy.special import betainc, betaln

Array = NDArray[Any]
RUNGS = (1, 2, 3, 5, 8, 12, 20, 30)


def log_beta_cdf(x: float, a: float, b: float) -> float:
    if (chance := betainc(a, b, x)) > 1e-200:
        return log(chance)
    k = np.arange(100_000)  # the series of DLMF 8.17.8 does not underflow
    series = 1 + np.cumprod(x * (a + b + k) / (a + 1 + k)).sum()
    return float(a * log(x) + b * np.log1p(-x) - log(a) - betaln(a, b) + log(series))


# 1. The rows


def glance(X: Array) -> Array:
    count = min(len(X), 1024)
    return X[np.arange(count) * len(X) // count]


def without_copies(X: Array, batch: Array) -> Array:
    """Return the places of the sorted rows that count."""
    firsts = np.sort(np.unique(np.c_[X, batch], axis=0, return_index=True)[1])
    kinds, seen = len(firsts), glance(X[firsts])
    commonest = np.array([np.unique(column, return_counts=True)[1].max() for column in seen.T])
    log_chance = np.log(np.maximum((commonest - 1) / len(seen), 1 / kinds)).sum()
    return firsts if kinds >= 10 and log_chance <= -1.5 * log(kinds) else np.arange(len(X))


def step(column: Array) -> float:
    """Return the gap beside a tied feature's commonest value, or 0 if it is not tied."""
    if np.ptp(column) == 0:
        return 0
    seen = glance(column)
    if np.ptp(seen) == 0:
        seen = column
    elif len(seen) - len(np.unique(seen)) < max(2, ceil(0.05 * len(seen))):
        return 0
    values, counts = np.unique(seen, return_counts=True)
    mass = values[counts.argmax()]
    distances = np.sort(abs(seen[seen != mass] - mass))
    return float(distances[min(counts.max(), ceil(len(distances) / 2)) - 1])


def split_mix(counter: Array) -> Array:
    z = (counter + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ z >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return np.asarray(z ^ z >> np.uint64(31))


def normals(shape: tuple[int, ...], seed: int) -> Array:
    counters = split_mix(np.array([seed], np.uint64)) + np.arange(np.prod(shape), dtype=np.uint64)
    parts = split_mix(counters).view(np.uint16).reshape(*shape, 4)
    return np.asarray((parts.sum(axis=2) / 65535 - 2) * sqrt(3))


def noise(X: Array) -> Array:
    """Return the deviation of the noise for each feature."""
    return 0.5 * sqrt(min(1, 20 / X.shape[1])) * np.array([step(column) for column in X.T])


def smoothed(X: Array, seed: int) -> Array:
    X = X[:, np.ptp(X, axis=0) > 0]
    return np.asarray(X + noise(X) * normals(X.shape, seed))


def truncated(X: Array, batch: Array, deviations: Array, seed: int) -> Array:
    """Return the 64 smoothed scores that stand for a large matrix, as in docs/large.md."""
    counters = split_mix(np.array([seed + 1], np.uint64)) + np.arange(X.shape[1], dtype=np.uint64)
    block = 2.0 * (split_mix(counters)[:, None] >> np.arange(64, dtype=np.uint64) & 1) - 1
    centred = X - batch_means(X, batch)
    for _ in range(4):
        block = centred.T @ np.linalg.qr(centred @ block)[0]
    axes = np.linalg.svd(block, full_matrices=False)[0]
    steps = (X - X[0]) @ axes
    scores = steps * np.sign(steps[abs(steps).argmax(axis=0), range(64)])
    return np.asarray(scores + np.sqrt(deviations**2 @ axes**2) * normals(scores.shape, seed))


def batch_means(values: Array, batch: Array) -> Array:
    """Return the mean of each row's batch."""
    means = np.zeros(values.shape)
    for each in np.unique(batch):
        means[batch == each] = values[batch == each].mean(axis=0)
    return means


def wild_rows(X: Array) -> Array:
    squares = (X**2).sum(axis=1)
    limit = 9 * np.median(squares)
    far = np.flatnonzero(squares > limit)
    is_near = cdist(X[far], X, "sqeuclidean") <= np.maximum(limit, squares[far] / 4)[:, None]
    return np.asarray(far[is_near.sum(axis=1) == 1])  # near only to itself


@dataclass
class Split:
    """The prepared rows and their sides."""

    U: Array  # principal component scores of unit length
    lengths: Array
    y: Array  # 0 or 1
    batch: Array

    def __post_init__(self) -> None:
        self.n = len(self.y)
        self.share = batch_means(self.y, self.batch)
        self.size = np.bincount(self.batch)[self.batch]
        self.is_mixed = (self.share > 0) & (self.share < 1)
        self.mixed = len(np.unique(self.batch[self.is_mixed]))
        self.k = round(np.minimum(self.share, 1 - self.share).sum())
        self.spread = ((self.y - self.share) ** 2).sum()
        self.w = self.U.T @ self.y
        lead = (2 * self.y - 1)[self.is_mixed].sum()
        larger = self.y[0] if lead == 0 else int(lead > 0)
        self.bulk = np.where(abs(self.share - larger) > 0.75, 1 - larger, larger)

    def r2(self, K: int) -> float:
        return float(self.w[:K] @ self.w[:K] / self.spread)


def prepare(X: Array, y: Array, batch: Array, seed: int) -> Split:
    order = np.lexsort([y, batch, *X.T[::-1]])
    rows = order[without_copies(X[order], batch[order])]
    is_large = min(X.shape) > 128 and (min(X.shape) > 1000 or X.size > 8e6)
    X = X[:, np.ptp(X, axis=0) > 0]
    while True:
        Z = X[rows] if is_large else smoothed(X[rows], seed)
        Z -= batch_means(Z, batch[rows])
        if not len(wild := wild_rows(Z)):
            break
        rows = np.delete(rows, wild)
    if is_large:
        Z = truncated(X[rows], batch[rows], noise(glance(X[order])), seed)
        Z -= batch_means(Z, batch[rows])
    U, lengths, _ = np.linalg.svd(Z, full_matrices=False)
    freedom = len(rows) - len(np.unique(batch[rows]))
    rank = (lengths**2 > 1e-11 * lengths[0] ** 2).sum()
    D = max(0, min(50, rank, max(1, freedom // 3), freedom - 1))
    return Split(U[:, :D], lengths[:D], y[rows], batch[rows])


# 2. The bound


def log_bound(s: Split, K: int, rungs: int) -> float:
    freedom = s.n - len(np.unique(s.batch))
    splits = log(comb(s.n, s.k)) + log(s.k * (log(s.n / 2) + 1)) + (s.mixed - 1) * log(2)
    return log(rungs) + splits + log_beta_cdf(max(1 - s.r2(K), 1e-12), (freedom - K) / 2, K / 2)


# 3. The scores


def held_out(s: Split, K: int) -> Array:
    U = s.U[:, :K]
    leverage = 1 / s.size + (U**2).sum(axis=1)
    fitted = (U @ s.w[:K] - leverage * (s.y - s.share)) / np.maximum(1 - leverage, 1e-9)
    return np.asarray(fitted + s.r2(K) * s.share)


class Line:
    """The spacings between the scores, from the smaller group's end."""

    def __init__(self, s: Split, scores: Array, K: int, power: float) -> None:
        turned = np.where(s.bulk == 1, s.r2(K) - scores, scores)[s.is_mixed]
        is_smaller = (s.y != s.bulk)[s.is_mixed][np.argsort(-turned)]
        spacings = np.maximum(-np.diff(np.sort(turned)[::-1]), 1e-12 * np.ptp(turned))
        self.count, self.smaller = len(spacings), is_smaller.sum()
        self.sums = np.r_[0, np.cumsum(spacings * np.arange(1, self.count + 1) ** power)]
        misplaced = self.smaller + np.cumsum(1 - 2 * is_smaller)
        self.cuts = 1 + np.flatnonzero(misplaced <= 0.4 * self.smaller)

    def length(self, skip: int, count: int) -> float:
        return float(self.sums[skip + count] - self.sums[skip])

    def windows(self, m: int) -> Iterator[int]:
        """Yield the number of spacings before each window of m that agrees with the split."""
        for skip in range(0, self.count - m, max(1, m // 2)):
            if skip >= 1 and len(self.cuts) and self.cuts[0] <= skip + m // 2 + 1 <= self.cuts[-1]:
                yield skip

    def log_side(self, skip: int, m: int, depth: float, is_above: bool) -> float:
        """Compare a window with its flanks on one side."""
        room = skip if is_above else self.count - skip - m
        sizes = [room >> k for k in range(64) if k == 0 or room >> k >= 8]
        window, best = self.length(skip, m) / depth, inf
        for size in sizes:
            r = max(1, 3 * size // 4)
            flank = self.length(skip - size // 8 - r if is_above else skip + m + size // 8, r)
            if flank / r < window / m:
                best = min(best, log_beta_cdf(flank / (flank + window), r, m))
        return best + log(len(sizes))


# 4. The valley route


def bend(s: Split, scores: Array, K: int) -> float:
    is_middle = abs(scores - s.r2(K) / 2) < s.r2(K) / 4
    if s.k < 8 or (rows := is_middle.sum()) < 3:
        return 0
    w = s.w[:3]
    mean = (s.U[:, :3] + np.outer(s.share, w) / s.spread)[is_middle].mean(axis=0)
    return float(max(0, s.n * (mean @ mean - (mean @ w) ** 2 / (w @ w)) - (len(w) - 1) / rows))


def log_valley(s: Split, K: int) -> float:
    scores = held_out(s, K)
    line, depth = Line(s, scores, K, 0), 1 + 0.3 * bend(s, scores, K)
    widths, best = max(1, line.count.bit_length() - 2), inf
    for m in (2**j for j in range(widths) if 2**j <= line.smaller):
        charge = log(2 * widths * line.count / max(1, m // 2))
        for skip in (skip for skip in line.windows(m) if skip >= 2):
            sides = (line.log_side(skip, m, depth, is_above) for is_above in (True, False))
            best = min(best, charge + max(sides))
    return best


# 5. The tail route


def noisy_rows_shrunk(s: Split, K: int) -> Array:
    Z, axis = s.U * s.lengths, s.w * s.lengths
    total = (Z**2).sum(axis=1)
    off = np.maximum(total - (Z @ axis) ** 2 / (axis @ axis), 1e-12 * total)
    variances = s.lengths**2 * np.maximum(0, 1 - s.w**2 / s.spread)
    freedom = max(0, variances.sum() ** 2 / ((variances**2).sum() + 1e-300) - 1)
    noise = np.maximum(1, (2 + freedom * off / np.median(off)) / (2 + freedom))
    centre = s.r2(K) * s.bulk
    return np.asarray(centre + (held_out(s, K) - centre) / noise**0.35)


def log_tail(s: Split, K: int, searched: bool) -> float:
    line = Line(s, noisy_rows_shrunk(s, K), K, 1.25)
    charge = log(max(1, s.n**1.5 * K * s.k / 3200))
    if searched:
        charge += log(3 * s.n if s.k == 2 else 3)
    return charge + min((line.log_side(skip, 1, 1, False) for skip in line.windows(1)), default=inf)


# 6. The p-value


def valley_p(
    X: ArrayLike,
    labels: ArrayLike,
    batch: ArrayLike | None = None,
    searched: bool = False,
    seed: int = 0,
) -> tuple[float, str | None]:
    """Return the natural log of the p-value, and its route."""
    y = np.unique(labels, return_inverse=True)[1]
    larger = y[0] if y.mean() == 0.5 else round(y.mean())
    batches = np.zeros_like(y) if batch is None else np.unique(batch, return_inverse=True)[1]
    s = prepare(np.asarray(X, float), y ^ larger, batches, seed)
    if s.k < 2 or (D := len(s.lengths)) == 0:
        return 0, None
    ladder = [K for K in RUNGS if K < D] + [D]
    bounds = {K: log_bound(s, K, len(ladder)) for K in ladder}
    options: list[tuple[float, str | None]] = [(0, None)]
    for K in ladder:
        dip, directions = log_valley(s, K), (K + s.mixed - 2) * log(s.n)
        options.append((min(max(dip, bounds[K]), dip + directions), "valley"))
    K = min(ladder, key=lambda K: bounds[K])
    options.append((max(log_tail(s, K, searched), bounds[K]), "tail"))
    return min(options, key=lambda option: option[0])
