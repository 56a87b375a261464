"""Support, replicates, warnings and typicality, for docs/trust.md, design.md and input.md."""

from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.random import Generator
from sklearn.metrics import adjusted_rand_score

import gowci
from calibrate_valley import k_means, test, tree
from designs import GAUSSIAN
from real_sets import SETS, load
from shared_sets import UNLABELLED, each_set
from tables import Table
from trials import LEVEL, options, percents, rates


def _matches_a_class(rows: Any, known: dict[str, Any]) -> bool:
    """Say whether the rows are a fine or a coarse class, by an F1 score of at least 0.8."""
    rows = rows & (known["y"] != UNLABELLED)
    levels = (known[key] for key in ("y", "coarse") if key in known)
    classes = (level == name for level in levels for name in np.unique(level))
    return any(2 * np.sum(rows & own) >= 0.8 * (rows.sum() + own.sum()) for own in classes)


def support() -> Table:
    found = []
    for _, known in each_set("wide"):
        if len(np.unique(known["y"])) > 1 and known["kind"] not in ("control", "continuum"):
            grown = gowci.valley_tree(known["pcs"], batch=known.get("batch"), n_resamples=20)
            for cluster, value in enumerate(grown.support):
                rows = grown.labels == cluster
                found.append((value, _matches_a_class(rows, known), rows.sum()))
    table = Table(["support", "clusters", "median rows", "percent that are a known class"])
    for low, high in pairwise([0, 0.5, 0.75, 0.9, 1] if found else []):
        _, is_class, sizes = np.transpose([f for f in found if low <= min(f[0], 0.999) < high])
        table.add(
            f"{low} to {high}",
            len(sizes),
            f"{np.median(sizes):.0f}",
            f"{100 * is_class.mean():.0f}",
        )
    return table


def replicate_trial(rng: Generator, design: str, fewest: int, most: int) -> list[bool]:
    samples = GAUSSIAN[design](rng)
    sample = rng.permutation(
        np.repeat(range(len(samples)), rng.integers(fewest, most + 1, len(samples)))
    )
    X = samples[sample] + 0.3 * rng.normal(size=samples[sample].shape)
    labels = k_means(samples, 4)[sample]
    pairs = gowci.compare_clusters(X, labels, replicate=sample, n_threads=1).pairs
    return [
        tree(X).n_clusters > 1,
        test(X, replicate=sample).p_value <= LEVEL,
        tree(X, replicate=sample).n_clusters > 1,
        any(pair.adjusted_p_value <= LEVEL for pair in pairs),
        gowci.wci_sigclust(X, replicate=sample, **options(rng)).p_value <= LEVEL,
        gowci.wci_sigclust(X, replicate=sample, null="rotation", **options(rng)).p_value <= LEVEL,
        gowci.wci_tree(X, replicate=sample, **options(rng)).n_clusters > 1,
    ]


def replicates() -> Table:
    calls = ["`valley_test`", "`valley_tree`", "`compare_clusters`", "`wci_sigclust`"]
    header = ["samples", "rows of each", "`valley_tree`, not told", *calls, "with `rotation`"]
    table = Table([*header, "`wci_tree`"])
    for design in "62 × 2, deviations 5 and 1", "40 × 1,000, flat", "40 × 200, correlations 0.6":
        for fewest, most in (2, 2), (1, 4):
            rejected = rates(400, replicate_trial, design, fewest, most)
            table.add(
                design, fewest if fewest == most else f"{fewest} to {most}", *percents(rejected, 1)
            )
            table.require(max(rejected[1:]) <= 0.075, f"the level with replicates on {design}")
    return table


def plates_trial(rng: Generator, n_samples: int, n_plates: int) -> list[bool]:
    sample = np.repeat(range(n_samples), 2)
    plate = rng.permutation(len(sample)) % n_plates
    X = rng.normal(size=(n_samples, 20))[sample] + 0.3 * rng.normal(size=(len(sample), 20))
    X += rng.normal(size=(n_plates, 20))[plate]
    typed = X + 10 * np.eye(20)[sample % 3]
    design: dict[str, Any] = {"replicate": sample, "batch": plate}
    return [
        tree(X, **design).n_clusters > 1,
        gowci.wci_sigclust(X, null="rotation", **design, **options(rng)).p_value <= LEVEL,
        adjusted_rand_score(sample % 3, tree(typed, **design).labels) >= 0.8,
    ]


def plates() -> Table:
    calls = ["one type: `valley_tree` splits", "`wci_sigclust` with `rotation` splits"]
    table = Table(["samples", "plates", *calls, "three types: `valley_tree` finds them"])
    for n_samples, n_plates in (150, 3), (150, 12), (150, 30), (1500, 12), (1500, 30):
        found = rates(1000, plates_trial, n_samples, n_plates)
        table.add(f"{n_samples:,}", n_plates, *percents(found, 1))
        table.require(max(found[:2]) <= 0.075, f"the level with replicates on {n_plates} plates")
    return table


def real_warnings() -> Table:
    matrices = [(name, load(name)[0]) for name in SETS]
    for name, known in chain(each_set(), each_set("wide")):
        matrices += [(f"{name} ({part})", known[part]) for part in ("X", "pcs") if part in known]
    raised = [(name, gowci.valley_test(X, np.arange(len(X)) % 2).warnings) for name, X in matrices]
    table = Table(["warning", f"raised on these of {len(matrices)} real matrices"])
    for code in "dominant_column", "missing_code", "near_copies":
        warned = [name for name, codes in raised if code in codes]
        table.add(f"`{code}`", ", ".join(warned) or "none")
    return table


def _rejected(X: Any, classes: Any, is_old: Any, is_new: Any) -> float:
    grown = gowci.valley_tree(X[is_old], classes[is_old], n_resamples=0)
    return float(np.mean(grown.predict(X[is_new], reject=0.01) == -1))


def rejection() -> Table:
    """A tree needs 100 rows to reject at 0.01, so only sets with 300 are used."""
    sets = {name: load(name) for name in SETS}
    for name, wide in each_set("wide"):
        sets.setdefault(name, tuple(wide[key][wide["y"] != UNLABELLED] for key in ("pcs", "y")))
    known: dict[str, float] = {}
    unseen: dict[tuple[str, str], float] = {}
    for name, (X, classes) in sets.items():
        names, sizes = np.unique(classes, return_counts=True)
        if len(X) < 300 or len(names) < 2:
            continue
        folds = np.random.default_rng(0).permutation(len(X)) % 3
        known[name] = sum(_rejected(X, classes, folds != k, folds == k) for k in range(3)) / 3
        left_out = names[np.argsort(-sizes)[: 5 if len(names) > 2 else 0]]
        shares = [_rejected(X, classes, classes != each, classes == each) for each in left_out]
        unseen |= {(name, each): share for each, share in zip(left_out, shares, strict=True)}
    table = Table(["new rows", "cases", "lower quartile", "median", "upper quartile", "highest"])
    for rows, found in ("of the tree's own classes", known), ("of a class left out", unseen):
        quantiles = np.quantile(list(found.values()), [0.25, 0.5, 0.75, 1])
        table.add(rows, len(found), *percents(quantiles, 1))
    table.require(max(known.values()) <= 0.03, "at most 3% of known types rejected")
    return table


STUDIES = {
    "support": support,
    "replicates": replicates,
    "plates": plates,
    "real-warnings": real_warnings,
    "rejection": rejection,
}
