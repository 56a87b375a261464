"""The public functions of Weighted SigClust."""

from collections.abc import Mapping
from typing import Any

from ._calls import Call
from ._docs import WCI_TREE, parameters
from ._jobs import run
from ._options import GS, Dims, Exponents, RandomState, seed_from
from ._progress import Progress
from .results import ClusterResult, Comparison, SigClustResult, TreeResult, WishboneResult
from .results._common import warn

_ONE_G = "float in [0, 1]: How much the index favours small clusters. 0 is the conventional index."


@parameters()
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

    This is Weighted SigClust. Real data is seldom Gaussian, so the result also holds the
    valley test of the same split, and a `verdict` that weighs both.

    Returns
    -------
    SigClustResult
        Print it, or read `p_value`, `verdict` and `labels`.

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


@parameters(
    labelings="""dict: A name for each split to test. A split is an array with two distinct
        values, a column's name, or None to search."""
)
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

    Each is tested by Weighted SigClust. The p-values hold jointly, and need no correction for
    the number of labelings. A row that `ignore` leaves out of one labeling is left out of all.

    Returns
    -------
    Comparison
        A dict with a `SigClustResult` for each name.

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


@parameters(labels="array of shape (n,) or column name: A split in two.", g=_ONE_G)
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

    At g = 0 this is the within-cluster sum of squares over the total.

    Returns
    -------
    float
        The index.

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


@parameters(g=_ONE_G)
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

    Nothing is random, and nothing is tested: any data can be split.

    Returns
    -------
    ClusterResult
        Its `labels` are 0 for the larger cluster and 1 for the smaller.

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


@parameters(**WCI_TREE)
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

    Each node gets Weighted SigClust, so the tree splits whatever is not one Gaussian. That finds
    groups that touch, but also cuts up skewed populations. On real data, start with `valley_tree`.

    Returns
    -------
    TreeResult
        Its `labels` give each row's final cluster.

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


@parameters(
    n_rows="int: The rows of each draw.",
    n_features="int: Its features, which are independent and alike.",
    g="sequence of floats in [0, 1] or None: The exponents. None is 0 to 1, in steps of 0.05.",
    n_sim="int: The number of draws.",
    n_threads="int or None: None uses the cores that this process may use.",
)
def wci_wishbone(
    n_rows: int = 100,
    n_features: int = 4,
    *,
    g: Exponents | None = None,
    n_sim: int = 150,
    n_components: int = 3,
    refine: bool = False,
    random_state: RandomState = None,
    n_threads: int | None = None,
) -> WishboneResult:
    """Show which sizes of cluster each g favours, where there are no clusters.

    This is the wishbone figure of Keefe and Marron (2023). It splits draws from one round
    Gaussian. A small g cuts them evenly, and a large g plucks off single rows.

    Returns
    -------
    WishboneResult
        Its `plot()` draws the figure.

    Examples
    --------
    >>> import gowci
    >>> sizes = gowci.wci_wishbone(100, 32, g=[0, 1], random_state=0).null_sizes
    >>> bool(sizes[:, 0].min() > 25), int(sizes[:, 1].max())
    (True, 1)
    """
    options = dict(locals(), seed=seed_from(random_state))
    del options["random_state"]
    return WishboneResult(**run("wishbone", options))
