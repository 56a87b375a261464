"""The calibration study behind docs/calibration.md."""

import sys
import warnings
from typing import Any

import numpy as np
from numpy.random import Generator
from sklearn.cluster import KMeans

import calibrate_design
import calibrate_large
import calibrate_real
import calibrate_tree
import calibrate_trust
import calibrate_valley
import gowci
import score
from designs import GAUSSIAN, NOT_GAUSSIAN, falling
from tables import Table, run_studies
from trials import LEVEL, options, percents, rates

PAPER: dict[str, Any] = {"null": "soft", "noise": "mad"}
ROTATION: dict[str, Any] = {"null": "rotation"}
CONVENTIONAL: dict[str, Any] = {"g": 0, "refine": True}


def rejects(rng: Generator, X: Any, settings: dict[str, Any]) -> bool:
    return gowci.wci_sigclust(X, **settings, **options(rng)).p_value <= LEVEL


def level_trial(rng: Generator, design: str) -> list[bool]:
    X = GAUSSIAN[design](rng)
    distances = np.linalg.norm(X - X.mean(axis=0), axis=1)
    labelings = {
        "search": None,
        "k-means": KMeans(2, n_init=3, random_state=0).fit_predict(X),
        "farthest": distances == distances.max(),
    }
    outcomes = [
        result.p_value <= LEVEL
        for null in ("auto", "rotation")
        for result in gowci.compare_labelings(X, labelings, null=null, **options(rng)).values()
    ]
    return [*outcomes, rejects(rng, X, PAPER)]


def level() -> Table:
    kinds = ["search", "k-means", "farthest"]
    columns = [f"{null}: {kind}" for null in ("default", "rotation") for kind in kinds]
    table = Table(["one Gaussian", "data sets", *columns, "paper: search"])
    for design in GAUSSIAN:
        # With one or two features the default too is nearly exact, and trials are cheap.
        count = 10_000 if GAUSSIAN[design](np.random.default_rng(0)).shape[1] <= 2 else 2000
        rejected = rates(count, level_trial, design)
        table.add(design, f"{count:,}", *percents(rejected, 1))
        table.require(max(rejected[:6]) <= 0.065, f"level at most 0.065 on {design}")
        table.require(rejected[3] >= 0.035, f"rotation's level at least 0.035 on {design}")
    return table


def power_trial(rng: Generator, d: int, size: int, shift: float) -> list[bool]:
    X = rng.normal(size=(60, d))
    if d < len(X):
        X *= np.sqrt(falling(d))
    X[:size] += shift / np.sqrt(d)
    return [rejects(rng, X, settings) for settings in (CONVENTIONAL, PAPER, {}, ROTATION)]


def power() -> Table:
    table = Table(["d", "cluster", "separation", "conventional", "paper", "default", "rotation"])
    for d, shifts in ((10, (3, 4, 6, 9)), (500, (6, 10, 15, 25))):
        for size, shift in [(0, 0)] + [(size, s) for size in (2, 5, 15, 30) for s in shifts]:
            table.add(d, size, shift, *percents(rates(300, power_trial, d, size, shift)))
    return table


def shape_trial(rng: Generator, design: str) -> list[bool]:
    data_sets = [NOT_GAUSSIAN[design](rng, n, d) for n, d in ((100, 20), (40, 1000))]
    return [rejects(rng, X, settings) for X in data_sets for settings in ({}, ROTATION)]


def not_gaussian() -> Table:
    shapes = ("100 × 20", "40 × 1,000")
    table = Table(["one cluster", *(f"{s}: {n}" for s in shapes for n in ("default", "rotation"))])
    for design in NOT_GAUSSIAN:
        table.add(design, *percents(rates(500, shape_trial, design)))
    return table


if __name__ == "__main__":
    warnings.simplefilter("ignore", gowci.GowciWarning)
    studies = {"level": level, "power": power, "not-gaussian": not_gaussian}
    studies |= calibrate_tree.STUDIES | calibrate_design.STUDIES | calibrate_valley.STUDIES
    studies |= calibrate_large.STUDIES | calibrate_trust.STUDIES
    studies |= calibrate_real.STUDIES | score.STUDIES
    sys.exit(len(run_studies(studies)) > 0)
