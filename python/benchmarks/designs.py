"""Simulated data for the calibration study."""

import functools
import subprocess
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import brentq
from scipy.signal import lfilter

Matrix = NDArray[np.float64]
Design = Callable[[Generator], Matrix]


def independent(n: int, variances: Any) -> Design:
    return lambda rng: rng.normal(size=(n, len(variances))) * np.sqrt(variances)


def falling(d: int) -> Matrix:
    return 1 / np.arange(1, d + 1)


def spiked(d: int, *spikes: float) -> Matrix:
    return np.concatenate([spikes, np.ones(d - len(spikes))])


def equicorrelated(n: int, d: int, rho: float) -> Design:
    return lambda rng: (
        rho**0.5 * rng.normal(size=(n, 1)) + (1 - rho) ** 0.5 * rng.normal(size=(n, d))
    )


def autoregressive(n: int, d: int, rho: float) -> Design:
    burn_in = 200
    return lambda rng: lfilter([1], [1, -rho], rng.normal(size=(n, burn_in + d)))[:, burn_in:]


def standardised(design: Design) -> Design:
    def draw(rng: Generator) -> Matrix:
        X = design(rng)
        return np.asarray((X - X.mean(axis=0)) / X.std(axis=0))

    return draw


def with_means(design: Design) -> Design:
    def draw(rng: Generator) -> Matrix:
        X = design(rng)
        return np.asarray(X + rng.normal(0, 3, X.shape[1]))

    return draw


@functools.cache
def leukaemia() -> Matrix:
    """The 2,000 most variable probes of Bioconductor's ALL data, for 128 patients."""
    script = """data(ALL, package = "ALL"); x <- Biobase::exprs(ALL)
        write(x[order(-apply(x, 1, var))[1:2000], ], stdout(), 2000)"""
    text = subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True)
    return np.loadtxt(text.stdout.splitlines())


def like_leukaemia(n: int) -> Design:
    def draw(rng: Generator) -> Matrix:
        X = leukaemia()
        mixture = rng.normal(size=(n, len(X))) / np.sqrt(len(X) - 1)
        return np.asarray(X.mean(axis=0) + mixture @ (X - X.mean(axis=0)))

    return draw


GAUSSIAN: dict[str, Design] = {
    "100 × 1": independent(100, [1]),
    "62 × 2, deviations 5 and 1": independent(62, [25, 1]),
    "30 × 10, flat": independent(30, np.ones(10)),
    "200 × 20, variances 1/j": independent(200, falling(20)),
    "80 × 8, correlations 0.5, standardised": standardised(equicorrelated(80, 8, 0.5)),
    "50 × 48, flat": independent(50, np.ones(48)),
    "50 × 52, flat": independent(50, np.ones(52)),
    "50 × 55, variances 1/j": independent(50, falling(55)),
    "10 × 100, one spike of 30": independent(10, spiked(100, 30)),
    "40 × 1,000, flat": independent(40, np.ones(1000)),
    "40 × 1,000, one spike of 200": independent(40, spiked(1000, 200)),
    "60 × 500, spikes of 8, 6 and 4": independent(60, spiked(500, 8, 6, 4)),
    "30 × 1,000, variances 1/j": independent(30, falling(1000)),
    "40 × 200, correlations 0.6": equicorrelated(40, 200, 0.6),
    "40 × 200, correlations 0.3, standardised": standardised(equicorrelated(40, 200, 0.3)),
    "40 × 200, autoregressive 0.5": autoregressive(40, 200, 0.5),
    "60 × 300, autoregressive 0.95": autoregressive(60, 300, 0.95),
    "40 × 200, feature means": with_means(independent(40, np.ones(200))),
    "40 × 200, feature means, one spike of 20": with_means(independent(40, spiked(200, 20))),
    "60 × 2,000, leukaemia means and covariance": like_leukaemia(60),
}


def _log_counts(rng: Generator, n: int, d: int) -> Matrix:
    means = np.exp(rng.normal(1.5, 1.5, d))
    return np.log1p(rng.negative_binomial(5, 5 / (5 + means), size=(n, d)))


def _uniform_factor(rng: Generator, n: int, d: int) -> Matrix:
    """A gradient that holds half of the variance."""
    return rng.normal(size=(n, d)) + rng.uniform(-(3**0.5), 3**0.5, (n, 1))


NOT_GAUSSIAN: dict[str, Callable[[Generator, int, int], Matrix]] = {
    "heavy tails: t(5) entries": lambda rng, n, d: rng.standard_t(5, (n, d)),
    "heavy tails, variances 1/j": lambda rng, n, d: rng.standard_t(5, (n, d)) * falling(d) ** 0.5,
    "skew: exponential entries": lambda rng, n, d: rng.exponential(size=(n, d)),
    "skew, variances 1/j": lambda rng, n, d: rng.exponential(size=(n, d)) * falling(d) ** 0.5,
    "a uniform factor": _uniform_factor,
    "uneven sample scale: log-normal, σ = 0.2": lambda rng, n, d: (
        rng.normal(size=(n, d)) * rng.lognormal(0, 0.2, (n, 1))
    ),
    "log(1 + negative binomial counts)": _log_counts,
}


def clusters(rng: Generator, centres: Matrix, sizes: Sequence[int]) -> tuple[Matrix, NDArray[Any]]:
    """Return unit Gaussians about the centres, and each row's cluster."""
    truth = np.repeat(np.arange(len(sizes)), sizes)
    return centres[truth] + rng.normal(size=(len(truth), centres.shape[1])), truth


def simplex(count: int, d: int, distance: float) -> Matrix:
    """Return centres that are all the same distance apart."""
    return np.asarray(np.eye(count, d) * distance / np.sqrt(2))


def cells(
    rng: Generator, n: int, d: int, filled: float, types: int, batch: Any = None
) -> tuple[Any, Any]:
    """Return log-normalised counts as float32 CSR, and each cell's type.

    The counts are Poisson. Genes have log-normal means, and cells log-normal depths. Each type
    raises a twentieth of the genes, and each batch scales every gene a little.
    """
    truth = rng.integers(types, size=n)
    batch = np.zeros(n, int) if batch is None else batch
    means = rng.lognormal(0, 1.5, d) * np.where(rng.random((types, d)) < 0.05, 6, 1)
    means = means[:, None] * rng.lognormal(0, 0.3 * batch.any(), (batch.max() + 1, d))
    means *= brentq(lambda scale: -np.expm1(-scale * means).mean() - filled, 0, 100)
    blocks = []
    for rows in np.array_split(np.arange(n), 1 + n // 2000):
        blocks.append(_sparse_logs(rng, means, truth[rows], batch[rows]))
    return sparse.vstack(blocks, format="csr"), truth


def _sparse_logs(rng: Generator, means: Matrix, truth: Any, batch: Any) -> Any:
    """Draw molecules one by one, so that the time does not grow with the zeros."""
    totals = np.maximum(
        1, rng.poisson(means.sum(axis=2)[truth, batch] * rng.lognormal(0, 0.3, len(truth)))
    )
    cell = np.repeat(np.arange(len(truth)), totals)
    gene = np.empty(len(cell), np.int32)
    kinds = (truth * means.shape[1] + batch)[cell]
    for kind, rates in enumerate(means.reshape(-1, means.shape[2])):
        drawn = rng.multinomial((kinds == kind).sum(), rates / rates.sum())
        gene[kinds == kind] = rng.permutation(np.repeat(np.arange(len(rates)), drawn))
    shares = (means.sum(axis=2).mean() / totals[cell]).astype(np.float32)
    counts = sparse.csr_matrix((shares, (cell, gene)), shape=(len(truth), means.shape[2]))
    return counts.log1p()
