"""The public functions that look for valleys."""

from typing import Any

from ._calls import Call
from ._docs import VALLEY_SEED, VALLEY_TREE, parameters
from ._options import Dims, RandomState, Resamples
from ._progress import Progress
from .results import PairsResult, ValleyResult, ValleyTreeResult
from .results._common import warn


@parameters(random_state=VALLEY_SEED)
def valley_test(
    X: Any,
    labels: Any = None,
    *,
    batch: Any = None,
    metric: str = "euclidean",
    ignore: Any = None,
    random_state: RandomState = 0,
    n_threads: int | None = None,
    layer: str | None = None,
    use_rep: str | None = None,
    dims: Dims = None,
    replicate: Any = None,
) -> ValleyResult:
    """Test whether two groups are separated by a stretch of low density.

    It takes skew or heavy tails for clusters far less often than `wci_sigclust` does, and it
    sees a subtype on a minor component. It misses groups that touch. The labels may have been
    chosen from the data in any way.

    Returns
    -------
    ValleyResult
        Print it, or read `p_value`, `route` and `separation`.

    Examples
    --------
    >>> import numpy as np, gowci
    >>> X = np.random.default_rng(0).exponential(size=(100, 10))
    >>> gowci.valley_test(X).p_value > 0.05
    True
    >>> X[:5] += 8
    >>> result = gowci.valley_test(X)
    >>> result.cluster_sizes, result.p_value < 0.01
    ((95, 5), True)
    """
    call = Call("valley", locals())
    result = call.result(ValleyResult, call.run())
    warn(result.warnings)
    return result


@parameters(**VALLEY_TREE)
def valley_tree(
    X: Any,
    labels: Any = None,
    *,
    linkage: Any = None,
    alpha: float = 0.05,
    min_size: int = 10,
    batch: Any = None,
    metric: str = "euclidean",
    ignore: Any = None,
    random_state: RandomState = 0,
    n_threads: int | None = None,
    progress: Progress = "auto",
    layer: str | None = None,
    use_rep: str | None = None,
    dims: Dims = None,
    replicate: Any = None,
    n_resamples: Resamples = "auto",
    executor: Any = None,
) -> ValleyTreeResult:
    """Find the clusters that valleys separate, from the root of a tree down.

    With `labels`, such as Leiden's, it merges those that no valley separates. A large matrix,
    sparse or dense, is read in place.

    Returns
    -------
    ValleyTreeResult
        Its `labels` give each row's final cluster, and `clusters_frame()` describes each cluster.

    Examples
    --------
    >>> import numpy as np, gowci
    >>> X = np.random.default_rng(0).normal(size=(100, 5))
    >>> X[:30, 0] += 12
    >>> X[-4:, 1] += 20
    >>> np.bincount(gowci.valley_tree(X).labels).tolist()
    [66, 30, 4]
    """
    call = Call("valley_tree", locals())
    result = call.result(ValleyTreeResult, call.run())
    warn(result.warnings)
    return result


@parameters(
    labels="array of shape (n,) or column name: Two or more clusters.",
    alpha="float: Two clusters are distinct if their adjusted p-value is at most this.",
    random_state=VALLEY_SEED,
)
def compare_clusters(
    X: Any,
    labels: Any,
    *,
    alpha: float = 0.05,
    batch: Any = None,
    metric: str = "euclidean",
    ignore: Any = None,
    random_state: RandomState = 0,
    n_threads: int | None = None,
    progress: Progress = "auto",
    layer: str | None = None,
    use_rep: str | None = None,
    dims: Dims = None,
    replicate: Any = None,
) -> PairsResult:
    """Test every cluster for a valley against every other, and against the rest.

    Holm's method adjusts the p-values for their number. Clusters that are not distinct may
    still differ, and the table's `note` says where that is likely.

    Returns
    -------
    PairsResult
        `to_frame()` gives the table, and `plot()` a heat map.

    Examples
    --------
    >>> import numpy as np, gowci
    >>> X = np.random.default_rng(0).normal(size=(90, 5))
    >>> X[60:] += 6
    >>> result = gowci.compare_clusters(X, np.repeat(["a", "b", "c"], 30))
    >>> [(pair.first, pair.second, pair.outcome) for pair in result.pairs[:2]]
    [('a', 'b', 'not distinct'), ('a', 'c', 'distinct')]
    """
    call = Call("pairs", locals())
    found = call.run()
    clusters = call.levels(found.pop("given_labels"))
    for pair in found["pairs"]:
        pair.update({side: [*clusters, None][pair[side]] for side in ("first", "second")})
    result = call.result(PairsResult, found | {"clusters": clusters})
    warn(result.warnings)
    return result
