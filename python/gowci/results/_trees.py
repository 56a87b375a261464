"""The results of the trees."""

from dataclasses import dataclass, field
from math import nan
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .._docs import parameters, shared_fields
from .._jobs import run
from .._options import Dims
from .._predict import predict
from .._shown import columns, frame
from ._common import Doubles, Labelled, warn
from ._names import ClusterNames

_NEW_ROWS = {
    "X": """array, sparse matrix, DataFrame, Arrow table or AnnData: New rows, or one sample as a
        vector, on the same scale as the tree's data. Features are matched by name where both have
        names, and other columns are then passed over. For a tree of precomputed distances, it
        holds each new row's distance to each of the tree's rows.""",
    "batch": """array, column name, batch or None: If the tree had batches, each new row's or one
        for all. They must be among the tree's.""",
    "n_threads": "int or None: None uses the cores that this process may use.",
    "layer": "str or None: The AnnData layer to read. By default it is the tree's.",
    "use_rep": "str or None: The AnnData representation to read. By default it is the tree's.",
    "dims": "int, sequence of ints or None: The features to use. By default they are the tree's.",
    "reject": """float: Rows whose `typicality` is below this get -1, or no name. About this share
        of the rows of known types is rejected too.""",
    "type": """{"label", "name"}: "label" gives numbers as in `labels`, where 0 is the largest
        cluster and need not be the one named "0". "name" gives names as in `cluster_names`.""",
}


@shared_fields
@dataclass(frozen=True, kw_only=True)
class TreeNode:
    """A set of rows that the tree reached. If untested, its statistics are NaN.

    Attributes
    ----------
    p_value : float
        Weighted SigClust's p-value of the node's split.
    g, statistic, z_score : float
        The exponent that gave the most negative z-score, and the split's index there.
    n_sim : int
        The null draws that were made.
    adjusted_p_value : float
        The p-value on the scale of alpha, and no less than the parent's. The node split if
        this is at most alpha. Another alpha makes other draws, so can give another value.
    search_p_value : float
        Of the best split found in these rows, whichever was tested.
    null : str or None
        The null used.
    outcome : str
        "split", "not significant", "too small", "given cluster" or "identical rows".
    valley_p_value : float
        The valley test of the node's split.
    """

    node: int
    parent: int
    depth: int
    size: int
    larger_size: int
    smaller_size: int
    g: float
    statistic: float
    z_score: float
    p_value: float
    threshold: float
    adjusted_p_value: float
    search_p_value: float
    n_sim: int
    null: str | None
    outcome: str
    cluster: int
    valley_p_value: float = nan


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Tree(Labelled):
    labels: NDArray[np.int32]
    n_clusters: int
    nodes: tuple[Any, ...]
    cluster_map: dict[Any, int] | None
    alpha: float
    seed: int
    scores: Doubles
    nearest: NDArray[np.int32] | None = None

    @property
    def cluster_names(self) -> NDArray[np.object_]:
        """Each final cluster's name: the given clusters that it holds, or else its number.

        A name that would join more than four gives three of them, as in "0 + 1 + 2 + 6 more".
        Index it with `labels` for each row's name, which is None for a row left out.
        """
        names = [row["name"] for row in self._ask("clusters")]
        return np.array(names, dtype=object).view(ClusterNames)

    def clusters_frame(self) -> Any:
        """Return a pandas DataFrame with one row for each final cluster.

        Returns
        -------
        pandas.DataFrame
            `cluster` is its number in `labels`, followed by its `name`, its `size` and the given
            clusters that are its `members`. `support` runs from 0 to 1, and a cluster is `fragile`
            below 0.75. `nearest` is the cluster whose mean is nearest, and `node` the split that
            parts the two, with that split's `p_value`, `adjusted_p_value`, `route` and
            `separation`. A `note` says why the cluster may still hold two. The tree of `wci_tree`
            has no support, route or separation.
        """
        return frame(self._ask("clusters"))

    def _categories(self) -> tuple[NDArray[Any], list[str]]:
        order = list(dict.fromkeys((self.cluster_map or {}).values()) or range(self.n_clusters))
        return np.append(np.argsort(order), -1)[self.labels], self.cluster_names[order].tolist()

    @parameters(**_NEW_ROWS)
    def predict(
        self,
        X: Any,
        *,
        batch: Any = None,
        n_threads: int | None = None,
        layer: str | None = None,
        use_rep: str | None = None,
        dims: Dims = None,
        reject: float = 0,
        type: Literal["label", "name"] = "label",
    ) -> NDArray[Any]:
        """Send new rows down the tree, and return their clusters.

        Unless `reject` is set, every row reaches a cluster, however unlike them all it is.

        Returns
        -------
        array of shape (n,)
            Each row's cluster, by number or by name. A rejected row has -1, or None.
        """
        if type not in ("label", "name"):
            raise ValueError(f"type must be 'label' or 'name', got {type!r}")
        options = {"n_threads": n_threads, "dims": dims, "reject": reject}
        found, doubts = predict(self, X, batch, layer, use_rep, **options)
        warn(doubts)
        return np.asarray(
            self.cluster_names[found["labels"]] if type == "name" else found["labels"]
        )

    @parameters(**_NEW_ROWS)
    def typicality(
        self,
        X: Any,
        *,
        batch: Any = None,
        n_threads: int | None = None,
        layer: str | None = None,
        use_rep: str | None = None,
        dims: Dims = None,
    ) -> Doubles:
        """Say how typical each new row is of the cluster that it reaches, from 0 to 1.

        Returns
        -------
        array of float
            The share of the tree's own held-out rows that lie at least as far from their clusters.
            A low value marks a row unlike any cluster, but a new type that lies near an old one can
            have a high one.
        """
        options = {"n_threads": n_threads, "dims": dims, "typicality": True}
        found, doubts = predict(self, X, batch, layer, use_rep, **options)
        warn(doubts)
        return np.asarray(found["typicality"])

    def to_linkage(self, leaves: Literal["clusters", "rows"] = "clusters") -> Doubles:
        """Return the tree as a linkage matrix for `scipy.cluster.hierarchy`.

        Its leaves are the final clusters, or the rows that were not left out. The splits have
        the heights 1, 2 and so on, by falling adjusted p-value, so a cut into k groups keeps
        the k - 1 most significant. Rows of one cluster join at height 0.
        """
        table = columns(self.nodes)
        nodes = {name: table[name] for name in ("parent", "cluster", "adjusted_p_value")}
        found = run("linkage", {"labels": self.labels, "nodes": nodes, "leaves": leaves})
        return np.column_stack([found["merges"], found["heights"], found["sizes"]])

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with one row for each node."""
        table = frame(columns(self.nodes))
        if "null" in table:  # AnnData cannot write a column that mixes text and None
            table["null"] = table["null"].astype("category")
        return table

    def plot(
        self,
        kind: Literal["dendrogram", "scores", "valleys"] = "dendrogram",
        *,
        ax: Any = None,
        title: str | None = None,
    ) -> Any:
        """Draw with matplotlib, and return the axes.

        "dendrogram" is the tree with its significant splits, and "scores" the clusters on PC1 and
        PC2. For a valley tree, "valleys" is the held-out projection of every node tested.
        """
        return self._plot(kind, ax, title)


@shared_fields
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TreeResult(_Tree):
    """The clusters that the data supports.

    Attributes
    ----------
    labels : array of shape (n,)
        From 0 for the largest cluster to `n_clusters` - 1, and -1 for a row left out.
    nodes : tuple of TreeNode
        The root, then depth first with the larger child first.
    collapsed : bool
        Whether the root was not significant, so that nothing below it was tested.
    """

    nodes: tuple[TreeNode, ...]
    collapsed: bool

    _type = "tree"


@shared_fields
@dataclass(frozen=True, kw_only=True)
class ValleyNode:
    """A set of rows that the valley tree reached. If untested, its p-values are NaN.

    Attributes
    ----------
    p_value : float
        The valley test of the node's split.
    adjusted_p_value : float
        The p-value on the scale of alpha, and no less than the parent's.
    n_components : int
        The principal components that the test used.
    outcome : str
        "split", "not significant", "confounded", "too small", "given cluster" or "identical rows".
    note : str
        Why a node that is not significant may still hold two clusters: "few rows" or "well
        separated". Otherwise it is empty.
    """

    node: int
    parent: int
    depth: int
    size: int
    larger_size: int
    smaller_size: int
    p_value: float
    log10_p_value: float
    threshold: float
    adjusted_p_value: float
    n_components: int
    outcome: str
    cluster: int
    route: str | None = None
    separation: float = nan
    note: str = ""


@shared_fields
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ValleyTreeResult(_Tree):
    """The clusters that valleys separate.

    Attributes
    ----------
    labels : array of shape (n,)
        From 0 for the largest cluster to `n_clusters` - 1, and -1 for a row left out.
    nodes : tuple of ValleyNode
        The root, then depth first with the larger child first.
    support : array of shape (n_clusters,)
        How well each cluster came back in trees grown on 90% of the rows, from 0 to 1. Below
        0.75 it is fragile. Without resamples it is NaN.
    n_resamples : int
        The number of those trees.
    outliers : array of int
        The positions of the rows that stand alone. Each stays in its nearest cluster.
    """

    nodes: tuple[ValleyNode, ...]
    outliers: NDArray[np.int32]
    method_version: int = 1
    support: Doubles = field(default_factory=lambda: np.empty(0))
    n_resamples: int = 0
    valleys: dict[str, Any] | None = None

    _type = "valley_tree"

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"support": np.full(state["n_clusters"], nan)} | state)
