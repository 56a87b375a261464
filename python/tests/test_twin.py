"""The library's valley p-value is the formula in docs/valley-formula.md."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import gowci

TWIN = Path(__file__).parents[1] / "examples" / "valley_twin.py"
valley_p = runpy.run_path(str(TWIN))["valley_p"]

pytestmark = pytest.mark.filterwarnings("ignore::gowci.GowciWarning")


def wild(X, rng):
    X[rng.choice(len(X), 3)] += 100 * rng.normal(size=(3, X.shape[1]))
    return X


def curved(X, _):
    X[:, -1] += 0.2 * (X[:, 0] - X[:, 0].mean()) ** 2
    return X


KINDS = {
    "plain": lambda X, _: X,
    "heavy tails": lambda X, rng: X + rng.standard_t(2, X.shape) / 3,
    "curved": curved,
    "rounded": lambda X, _: np.round(X),
    "zeros": lambda X, _: np.maximum(X, 0),
    "copies": lambda X, _: X[np.arange(len(X)) // 2 * 2],
    "wild rows": wild,
}


def example(kind, seed):
    rng = np.random.default_rng([seed, len(kind)])
    n, d = rng.choice([20, 60, 200, 1200]), rng.choice([1, 2, 6, 40, 150])
    labels = np.arange(n) < rng.choice([2, 4, n // 5, n // 2])
    X = rng.normal(size=(n, d))
    X[:, 0] += rng.choice([4, 7, 12, 40]) * labels
    X, batch = KINDS[kind](X, rng), None
    if seed % 3 == 0:  # the last two hold mostly, and only, one side
        batch = np.where(rng.random(n) < np.where(labels, 0.6, 0.05), 1, 0)
        batch[[0, 1, n // 2]], batch[-n // 8 :] = 1, 2
        X = X + rng.integers(-5, 5, (3, d))[batch]
    return X, labels ^ (rng.random(n) < 0.02 * (seed % 2)), batch


@pytest.mark.parametrize("kind", KINDS)
def test_the_twin_agrees(kind):
    routes = set()
    for seed in range(24):
        X, labels, batch = example(kind, seed)
        for given in labels, None:
            result = gowci.valley_test(X, given, batch=batch, random_state=seed)
            log_p, route = valley_p(X, result.labels, batch, result.searched, seed)
            assert result.log10_p_value * np.log(10) == pytest.approx(log_p, abs=1e-6), seed
            assert result.route == route, seed
            routes.add(route)
    assert routes == {"valley", "tail", None}


@pytest.mark.parametrize("kind", ["plain", "zeros", "copies", "wild rows"])
def test_the_twin_agrees_on_a_large_matrix(kind):
    """The library works in single precision here."""
    rng = np.random.default_rng(len(kind))
    labels = np.arange(1100) < (6 if kind == "plain" else 200)
    X = rng.normal(size=(1100, 1010)) * np.arange(1, 1011) ** -0.3
    X[:, 5:25] += 1.5 * labels[:, None]
    X, batch = KINDS[kind](X, rng), np.arange(1100) // 2 % 2 if kind == "zeros" else None
    result = gowci.valley_test(X, labels, batch=batch, random_state=5)
    log_p, route = valley_p(X, labels, batch, seed=5)
    assert (result.truncated, result.route, log_p < -5) == (True, route, True)
    assert result.log10_p_value * np.log(10) == pytest.approx(log_p, rel=1e-3)
