"""The public functions of Weighted SigClust."""

from collections.abc import Mapping
from typing import Any

from ._calls import Call
from ._options import GS, Dims, Exponents, RandomState
from ._progress import Progress
from .results import ClusterResult, Comparison, SigClustResult, TreeResult
from .results._common import warn


def wci_sigclust(
    X: Any,
    labels: Any = None,
    *,
    g: Exponents = GS,
    n_sim: int = 1000,
    null: str = "auto",
    noise: str | float = "auto",
    n_components: int = 3,
    refine: bool = False,
    batch: Any = None,
    metric: str = "euclidean",
    ignore: Any = None,
    random_state: RandomState = None,
    n_threads: int | None = None,
    progress: Progress = "auto",
    executor: Any = None,
    layer: str | None = None,
    use_rep: str | None = None,
    dims: Dims = None,
    replicate: Any = None,
) -> SigClustResult:
    """Test whether two clusters are stronger than one Gaussian would show.

    Parameters
    ----------
    X : array, sparse matrix, DataFrame, Arrow table or AnnData of shape (n, d)
        Observations in rows. It is never changed.
    labels : array of shape (n,), column name or None
        The split to test, with two distinct values of any type. A named column is
        not a feature. None searches for the best split.
    g : float or sequence of floats in [0, 1]
        How much the index favours small clusters. 0 is conventional SigClust.
    n_sim : int
        Null draws. The smallest possible p-value is 1 / (n_sim + 1).
    null : {"auto", "sample", "soft", "hard", "rotation"}
        "auto" is "sample" if n > d and otherwise "soft". "rotation" is exact and has
        more power when d > n, but also reacts sooner to heavy tails.
    noise : {"auto", "mad"} or float
        The background variance of "soft" and "hard". "mad" is the published estimate.
    n_components : int
        Principal components that the search sweeps, capped at the rank.
    refine : bool
        Improve the search by moving rows, in the data and in every draw.
    batch : array of shape (n,), column name, list of column names or None
        Each batch may have its own mean, so a batch effect is not taken for a cluster.
        With several columns, each combination of their values is a batch.
    metric : {"euclidean", "correlation", "cosine", "precomputed"}
        With "precomputed", X is a square matrix of distances or SciPy's condensed vector.
    ignore : label, list of labels or None
        Rows with these labels are left out. "" or NaN stands for a missing label.
    random_state : int, Generator, RandomState or None
        None follows `np.random.seed`. The result's `seed` repeats the run, on any
        number of threads.
    n_threads : int or None
        None uses the cores that this process may use, or one in each executor task.
    progress : "auto" or bool
        "auto" shows a bar after a second in a terminal or notebook.
    executor : concurrent.futures.Executor, Dask Client or None
        Makes the draws. Its workers get the spectrum and options, never the data.
    layer, use_rep : str or None
        For AnnData, read `X.layers[layer]` or `X.obsm[use_rep]`.
    dims : int, sequence of ints or None
        Use only this many leading features, or those at these positions, such as the
        principal components that were clustered.

    Raises
    ------
    ValueError, TypeError
        For bad input.
    MemoryError
        At once, if the job would not fit.

    Examples
    --------
    >>> import numpy as np, gowci
    >>> X = np.random.default_rng(0).normal(size=(60, 20))
    >>> X[:3] += 3
    >>> result = gowci.wci_sigclust(X, random_state=0)
    >>> result.cluster_sizes, result.p_value < 0.01
    ((57, 3), True)
    """
    call = Call("sigclust", locals())
    result = call.result(SigClustResult, call.run()[0])
    warn(result.warnings)
    return result


def compare_labelings(
    X: Any,
    labelings: Mapping[Any, Any],
    *,
    g: Exponents = GS,
    n_sim: int = 1000,
    null: str = "auto",
    noise: str | float = "auto",
    n_components: int = 3,
    refine: bool = False,
    batch: Any = None,
    metric: str = "euclidean",
    ignore: Any = None,
    random_state: RandomState = None,
    n_threads: int | None = None,
    progress: Progress = "auto",
    executor: Any = None,
    layer: str | None = None,
    use_rep: str | None = None,
    dims: Dims = None,
    replicate: Any = None,
) -> Comparison:
    """Test several labelings against one set of draws.

    `labelings` maps names to anything that `wci_sigclust` takes as labels, so None
    searches. The other arguments are those of `wci_sigclust`. The p-values hold
    jointly, and need no correction for the number of labelings. A row that `ignore`
    leaves out of one labeling is left out of all.

    Examples
    --------
    >>> import numpy as np, gowci
    >>> X = np.random.default_rng(0).normal(size=(60, 20))
    >>> X[:3] += 3
    >>> rows = np.arange(60)
    >>> results = gowci.compare_labelings(X, {"rare": rows < 3, "odd": rows % 2}, random_state=0)
    >>> [result.p_value < 0.01 for result in results.values()]
    [True, False]
    """
    if not isinstance(labelings, Mapping):
        raise TypeError(f"labelings must map names to labels, got {type(labelings).__name__}")
    call = Call("sigclust", locals())
    results = [call.result(SigClustResult, found, k) for k, found in enumerate(call.run())]
    warn(*(result.warnings for result in results))
    return Comparison(zip(labelings, results, strict=True))


def wci(
    X: Any,
    labels: Any,
    g: float = 0.5,
    *,
    batch: Any = None,
    metric: str = "euclidean",
    ignore: Any = None,
    n_threads: int | None = None,
    layer: str | None = None,
    use_rep: str | None = None,
    dims: Dims = None,
) -> float:
    """Return the weighted cluster index of a split: from 0, strongest, to 1.

    The arguments are those of `wci_sigclust`. At g = 0 this is the within-cluster
    sum of squares over the total.

    Examples
    --------
    >>> import gowci
    >>> gowci.wci([[0], [1], [2], [3]], ["a", "a", "b", "b"], g=0)
    0.2
    """
    if labels is None:
        raise TypeError("wci needs labels; to search for them, use wci_cluster")
    call = Call("wci", locals())
    found = call.run()
    warn(call.doubts(found))
    return float(found["statistic"])


def wci_cluster(
    X: Any,
    g: float = 0.5,
    n_components: int = 3,
    refine: bool = True,
    *,
    batch: Any = None,
    metric: str = "euclidean",
    n_threads: int | None = None,
    layer: str | None = None,
    use_rep: str | None = None,
    dims: Dims = None,
) -> ClusterResult:
    """Search for the split with the lowest weighted cluster index.

    The arguments are those of `wci_sigclust`. Nothing is random.

    Examples
    --------
    >>> import gowci
    >>> gowci.wci_cluster([[0], [1], [2], [9]]).labels.tolist()
    [0, 0, 0, 1]
    """
    call = Call("cluster", locals())
    result = call.result(ClusterResult, call.run())
    warn(result.warnings)
    return result


def wci_tree(
    X: Any,
    labels: Any = None,
    *,
    linkage: Any = None,
    alpha: float = 0.05,
    min_size: int = 10,
    g: Exponents = GS,
    n_sim: int = 1000,
    null: str = "auto",
    noise: str | float = "auto",
    n_components: int = 3,
    refine: bool = True,
    batch: Any = None,
    metric: str = "euclidean",
    ignore: Any = None,
    random_state: RandomState = None,
    n_threads: int | None = None,
    progress: Progress = "auto",
    executor: Any = None,
    layer: str | None = None,
    use_rep: str | None = None,
    dims: Dims = None,
    replicate: Any = None,
) -> TreeResult:
    """Find how many clusters the data supports, by testing a tree from its root.

    With neither labels nor linkage, the tree grows from the splits found.

    Parameters
    ----------
    labels : array of shape (n,), column name or None
        Any number of clusters. Ward's method joins them into a tree, and those
        that the data does not tell apart are merged.
    linkage : array of shape (n - 1, 4) or None
        A SciPy linkage matrix over the rows, or a branch from `to_tree`, to be tested as
        it is. With labels it is over their clusters, in sorted or category order. To
        match leaves by name, pass `(linkage, names)` or scanpy's `uns["dendrogram_..."]`.
    alpha : float
        The family-wise level. A node of m rows splits if p <= alpha * m / n.
    min_size : int
        The smallest node that is tested. A child may be smaller.
    n_sim : int
        Draws for each node: more if its threshold needs them, and fewer once it
        cannot be met.

    The other arguments are those of `wci_sigclust`, but `refine` is on, and at a node
    with more than two given clusters and more rows than features, "auto" is "rotation".

    Examples
    --------
    >>> import numpy as np, gowci
    >>> X = np.random.default_rng(0).normal(size=(100, 5))
    >>> X[:30, 0] += 12
    >>> X[-4:, 1] += 12
    >>> np.bincount(gowci.wci_tree(X, random_state=0).labels).tolist()
    [66, 30, 4]
    """
    call = Call("tree", locals())
    result = call.result(TreeResult, call.run())
    warn(result.warnings)
    return result
