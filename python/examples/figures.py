"""Draws the pictures of the docs into the folder given."""

import sys
import warnings
from collections.abc import Iterator
from math import comb, log
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import scanpy
from scipy.stats import beta

import gowci

Pictures = Iterator[tuple[str, Any]]
BLUE, ORANGE = "#0072B2", "#D55E00"


def panels(count: int, width: float = 3.6, height: float = 3) -> Any:
    return plt.subplots(1, count, figsize=(width * count, height), layout="constrained")[1]


def first_page() -> Pictures:
    X = np.random.default_rng(0).normal(size=(100, 20)) / np.sqrt(np.arange(1, 21))
    X[:4, 1:] += 1
    yield "first-sigclust", gowci.wci_sigclust(X, random_state=0).plot()
    cells = scanpy.datasets.pbmc68k_reduced()
    tree = gowci.valley_tree(cells, "louvain", use_rep="X_pca")
    yield "first-tree", tree.plot()
    yield "first-valleys", tree.plot("valleys")
    tree.annotate(cells, key="merged")
    top = gowci.markers(cells, tree, n=1).set_index("cluster")["feature"]
    cells.obs["named"] = cells.obs["merged"].map(top)
    yield "first-umap", scanpy.pl.umap(cells, color="named", ax=panels(1, 5.5, 4), show=False)


def valley_data() -> tuple[Any, Any]:
    """Return a skewed population that was cut in two, a second one, and five rows of a third."""
    X = np.random.default_rng(0).normal(size=(165, 20))
    X[:120, 0] = np.random.default_rng(1).gamma(3, 1.6, 120)
    X[120:160, 1] += 9
    X[160:, :2] += 20, 12
    names = np.repeat(["A1", "B", "C"], [120, 40, 5])
    return X, np.where((names == "A1") & (X[:, 0] > 5), "A2", names)


def _sides(ax: Any, values: Any, is_second: Any, title: str) -> None:
    for rows, colour in (~is_second, BLUE), (is_second, ORANGE):
        ax.hist(values[rows], np.histogram_bin_edges(values, 24), color=colour, alpha=0.7)
    ax.set(title=title, xticks=[], xlabel="position on the line", ylabel="rows")


def valley_steps() -> Pictures:
    X, names = valley_data()
    ax = panels(1, 5, 3.4)
    for name, marker in zip(np.unique(names), "osD^", strict=True):
        ax.plot(*X[names == name, :2].T, marker, label=name, alpha=0.7, markersize=4)
    ax.set(xlabel="feature 1", ylabel="feature 2")
    ax.legend()
    yield "valley-data", ax

    noise, is_second = np.random.default_rng(2).normal(size=(45, 36)), np.arange(45) % 2 == 1
    noise -= noise.mean(axis=0)
    leverage = noise @ np.linalg.pinv(noise) + 1 / 45
    fitted, own = leverage @ is_second, np.diag(leverage)
    axes = panels(2)
    _sides(axes[0], fitted, is_second, "line fitted with each row")
    _sides(axes[1], (fitted - own * is_second) / (1 - own), is_second, "each row held out")
    yield "valley-held-out", axes

    axes = panels(2, 4.4, 3.2)
    for ax, others in zip(axes, (["A2", "C"], ["B", "C"]), strict=True):
        gowci.valley_test(X, names, ignore=others).plot(ax=ax)
    yield "valley-dip", axes
    yield "valley-tail", gowci.valley_test(X, names, ignore=["A1", "B"]).plot()
    yield "valley-bound", _bound(X[names < "C"], names[names < "C"] == "B")
    yield "valley-tree", gowci.valley_tree(X, names).plot()


def _bound(X: Any, is_second: Any, components: int = 2, rungs: int = 7) -> Any:
    n, k = len(X), int(is_second.sum())
    U = np.linalg.svd(X - X.mean(axis=0), full_matrices=False)[0][:, :components]
    explained = np.sum((U.T @ is_second) ** 2) / (n * is_second.var())
    unexplained = beta((n - 1 - components) / 2, components / 2)
    shares = np.linspace(0, 0.95, 400)
    one = unexplained.cdf(1 - shares)
    every = np.minimum(1, one * rungs * float(comb(n, k)) * k * (log(n / 2) + 1))
    ax = panels(1, 6, 3.2)
    ax.semilogy(shares, one, "--", color=BLUE, label="a split chosen in advance")
    ax.semilogy(shares, every, color=BLUE, label="the best of all splits, at most")
    ax.axvline(explained, color=ORANGE, label="A against B")
    ax.set(xlabel="R² of the split on two components", ylabel="chance under one Gaussian")
    ax.legend(loc="lower left")
    return ax


def sigclust_steps() -> Pictures:
    rng = np.random.default_rng(0)
    X = np.vstack([rng.normal(size=(60, 2)) * [1, 0.15], [[4.0, 1.4], [4.1, 1.25]]])
    ax = panels(1, 5, 2.4)
    ax.plot(*X.T, "o", color=BLUE, markersize=4)
    ax.set(aspect="equal", xlabel="feature 1", ylabel="feature 2")
    yield "sigclust-data", ax

    for kind, name in ("scores", "sigclust-index"), ("sweep", "sigclust-search"):
        axes = panels(2, 4, 3.2)
        for ax, g in zip(axes, (0, 0.5), strict=True):
            found = gowci.wci_cluster(X, g=g, refine=False)
            found.plot("scores" if kind == "scores" else "sweep", ax=ax)
            ax.set_xlabel(f"{ax.get_xlabel()}, with g = {g}" if kind == "scores" else "cut on PC1")
        yield name, axes

    result = gowci.wci_sigclust(X, random_state=0)
    axes = panels(3, 3, 2.2)
    for ax in axes:
        draw = rng.normal(size=X.shape) * np.sqrt(result.null_eigenvalues)
        found = gowci.wci_cluster(draw, refine=False)
        ax.scatter(*draw.T, 12, np.where(found.labels, ORANGE, BLUE))
        ax.set(title=f"index {found.statistic:.2f}", xlim=(-5, 5), ylim=(-2, 2), aspect="equal")
    yield "sigclust-draws", axes
    yield "sigclust-null", result.plot()
    yield "sigclust-valley", result.plot("valley")


if __name__ == "__main__":
    warnings.simplefilter("ignore", gowci.GowciWarning)
    for pictures in first_page, valley_steps, sigclust_steps:
        for name, axes in pictures():
            np.ravel(axes)[0].figure.savefig(Path(sys.argv[1], f"{name}.png"), dpi=100)
