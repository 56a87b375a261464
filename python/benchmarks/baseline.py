"""The workloads, and the same simulation in good NumPy."""

import time

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh

Matrix = NDArray[np.float64]

DRAWS = 1000
GS = np.array([[0], [0.25], [0.5]])


def expression(d: int) -> Matrix:
    j = np.arange(1, d + 1)
    return np.where(j <= 100, 1 + 2000 / j**1.1, 1.0)


WORKLOADS: dict[str, tuple[int, Matrix]] = {
    "kidney": (551, expression(12_478)),
    "cohort": (128, expression(12_625)),
    "cells": (10_000, 40 / np.arange(1, 51)),
    "atlas": (100_000, 40 / np.arange(1, 51)),
    "toy": (62, 40 / np.arange(1, 3)),
    "flat kidney": (551, np.ones(12_478)),
    "atlas, 10 n": (1_000_000, 40 / np.arange(1, 51)),
    "kidney, 10 d": (551, expression(124_780)),
}


def draw(workload: str, rng: np.random.Generator) -> Matrix:
    n, variances = WORKLOADS[workload]
    X = rng.standard_normal((n, len(variances)))
    X *= np.sqrt(variances)
    return X


def sweep_minima(X: Matrix) -> Matrix:
    """Return the lowest index along the top three components, for each g. Centres X in place."""
    X -= X.mean(axis=0)
    n, d = X.shape
    square = X @ X.T if n <= d else X.T @ X
    vectors = eigh(square, subset_by_index=[max(0, len(square) - 3), len(square) - 1])[1]
    norms = np.diag(square) if n <= d else np.einsum("ij,ij->i", X, X)
    k = np.arange(1, n)
    a, b, best = k**-GS, (n - k) ** -GS, np.ones(len(GS))
    for scores in (vectors if n <= d else X @ vectors).T:
        order = np.argsort(scores)[:-1]
        if n <= d:
            sums = np.cumsum(2 * np.tril(square[np.ix_(order, order)]).sum(axis=1) - norms[order])
        else:
            running = np.cumsum(X[order], axis=0)
            sums = np.einsum("ij,ij->i", running, running)
        inside = np.cumsum(norms[order])
        share = sums * (a / k + b / (n - k)) / (a * inside + b * (norms.sum() - inside))
        best = np.minimum(best, 1 - share.max(axis=1))
    return best


def seconds(workload: str) -> float:
    """Time 1,000 draws, scaled from those made in about two seconds."""
    rng, start, count = np.random.default_rng(0), time.perf_counter(), 0
    while count < DRAWS and time.perf_counter() < start + 2:
        sweep_minima(draw(workload, rng))
        count += 1
    return DRAWS * (time.perf_counter() - start) / count
