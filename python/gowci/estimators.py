"""scikit-learn estimators.

Saved pickles name this module. The parameters are dataclass fields, so a pickle that is older
than one of them finds its default on the class.
"""

from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._api import wci_tree
from ._batches import batch_columns
from ._calls import Call
from ._containers import find, is_table
from ._data import names_wanted
from ._docs import VALLEY_TREE, WCI_TREE, parameters
from ._extras import extra
from ._labels import encode
from ._options import GS, Dims, Exponents, RandomState, Resamples, positions
from ._predict import predict
from ._progress import Progress
from ._rows import column_names
from ._valleys import valley_tree
from .results import ClusterResult, SigClustResult
from .results._common import warn

with extra("sklearn", "scikit-learn"):
    from sklearn.base import BaseEstimator, ClusterMixin, clone
    from sklearn.utils.validation import check_is_fitted, validate_data

_Self = TypeVar("_Self", bound="_Clusterer")
_PRUNED = """estimator or None: A clone of it is fitted, and its clusters are merged where the test
    does not tell them apart. Leave out its noise with `ignore=-1`. None splits top down."""


class _Clusterer(ClusterMixin, BaseEstimator):
    metric: str

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = self.metric == "precomputed"
        return tags

    def _checked(self, X: Any, reset: bool = True) -> Any:
        # gowci reads tables and masks itself, and says more about what is wrong in them.
        if is_table(X) or np.ma.isMaskedArray(X) or self.metric == "precomputed":
            return validate_data(self, X, reset=reset, skip_check_array=True)
        formats = ["csr", "csc"]
        return validate_data(self, X, reset=reset, accept_sparse=formats, ensure_all_finite=False)

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "result_")

    def _new_rows(self, X: Any) -> Any:
        check_is_fitted(self)
        return X if is_table(X) else self._checked(X, reset=False)  # a table is matched by name

    def _place(self, X: Any, batch: Any, **options: Any) -> dict[str, Any]:
        options |= {"n_threads": self.n_threads, "dims": None}
        X = self._new_rows(X)
        found, doubts = predict(self.result_, X, batch, None, None, **options)
        warn(doubts)
        return found

    def typicality(self, X: Any, *, batch: Any = None) -> NDArray[np.float64]:
        """Say how typical each new row is of the cluster that it reaches, from 0 to 1."""
        return np.asarray(self._place(X, batch, typicality=True)["typicality"])

    def _fit_call(self: _Self, call: Any, X: Any, **arguments: Any) -> _Self:
        # A fit that fails must not leave an earlier one half standing.
        for name in [name for name in vars(self) if name.endswith("_") and name[0] != "_"]:
            delattr(self, name)
        X, options = self._checked(X), self.get_params(deep=False)
        # Labels and batches that are columns of X, by name or as they are, are not features.
        given = [arguments.get("labels"), *batch_columns(arguments["batch"])]
        columns = names_wanted(X, [*given, *batch_columns(arguments.get("replicate"))])
        if (clusterer := options.pop("clusterer", None)) is not None:
            if arguments["labels"] is not None:
                raise ValueError("give a clusterer or labels, not both")
            self.clusterer_ = clone(clusterer)
            labels = self.clusterer_.fit_predict(_chosen(_features(X, columns), options["dims"]))
            arguments["labels"] = replace(encode(labels), from_clusterer=True)
        self.result_ = call(X, **options, **arguments)
        self.labels_ = self.result_.labels
        self.n_features_in_ = self.result_.n_features + self.result_.n_unused_features
        if len(names := getattr(self, "feature_names_in_", ())) > self.n_features_in_:
            self.feature_names_in_ = np.array([n for n in names if n not in columns], dtype=object)
        return self


class _Splitting(_Clusterer):
    def predict(self, X: Any, *, batch: Any = None, reject: float = 0) -> NDArray[Any]:
        """Give each new row the side of the split that it lies on, with the values of `labels_`.

        Rows with a typicality below `reject` get -1, or None if the labels were given.
        """
        sides = self._place(X, batch, reject=reject)["labels"]
        if getattr(self.result_, "searched", True):
            return np.asarray(sides)
        return np.asarray(np.array([*self._sides, None])[sides] if reject else self._sides[sides])

    def _split(self, name: str, X: Any, **arguments: Any) -> Any:
        """Do as the public function, and have the library keep a rule for new rows."""
        arguments |= {"X": X, "layer": None, "use_rep": None, "with_classifier": True}
        call = Call(name, arguments)
        found = call.run()[0] if name == "sigclust" else call.run()
        result: Any = call.result(SigClustResult if name == "sigclust" else ClusterResult, found)
        self._sides = result.labels[[np.argmax(found["labels"] == side) for side in (0, 1)]]
        warn(result.warnings)
        return result


class _Predicting(_Clusterer):
    def predict(
        self,
        X: Any,
        *,
        batch: Any = None,
        reject: float = 0,
        type: Literal["label", "name"] = "label",
    ) -> NDArray[Any]:
        """Send new rows down the fitted tree, and return their clusters by number or by name.

        Rows with a typicality below `reject` get -1, or None.
        """
        X = self._new_rows(X)
        options = {"batch": batch, "reject": reject, "type": type, "n_threads": self.n_threads}
        return np.asarray(self.result_.predict(X, **options))


def _features(X: Any, other_columns: list[Any]) -> Any:
    """Return what gowci reads of X, for a clusterer that knows only plain tables."""
    if hasattr(X, "iloc"):
        return X.drop(columns=other_columns, errors="ignore")
    X = find(X, [], None, None).matrix
    present = [name for name in other_columns if name in column_names(X)]
    return X.drop(present) if present else X


def _chosen(X: Any, dims: Any) -> Any:
    if dims is None:
        return X
    chosen = positions(dims, X.shape[1])
    if hasattr(X, "num_columns"):
        return X.select(chosen)
    return getattr(X, "iloc", X)[:, chosen]


@dataclass(eq=False, repr=False)
class _Simulating(_Clusterer):
    clusterer: Any = None
    _: KW_ONLY
    g: Exponents = GS
    n_sim: int = 1000
    null: str = "auto"
    noise: str | float = "auto"
    n_components: int = 3
    refine: bool = False
    metric: str = "euclidean"
    ignore: Any = None
    random_state: RandomState = None
    n_threads: int | None = None
    progress: Progress = "auto"
    dims: Dims = None


@parameters(
    clusterer="estimator or None: A clone of it is fitted to make the two clusters. None searches."
)
class WeightedSigClust(_Simulating, _Splitting):
    """Test a split in two: the best one found, another clusterer's, or a given one.

    Attributes
    ----------
    labels_ : array of shape (n,)
        The split tested, whether or not it is significant.
    p_value_, z_score_ : float
    verdict_ : str
    result_ : SigClustResult
    clusterer_ : estimator
        The fitted clone, if there is a clusterer.

    Examples
    --------
    >>> from sklearn.cluster import KMeans
    >>> from sklearn.datasets import load_iris
    >>> test = WeightedSigClust(clusterer=KMeans(2, random_state=0), random_state=0)
    >>> test.fit(load_iris().data).p_value_ < 0.01
    True
    """

    def fit(
        self,
        X: Any,
        y: Any = None,
        *,
        labels: Any = None,
        batch: Any = None,
        executor: Any = None,
        replicate: Any = None,
    ) -> "WeightedSigClust":
        """Run the test. As in any clusterer `y` is ignored, so pass a split as `labels`."""
        test = partial(self._split, "sigclust")
        self._fit_call(test, X, labels=labels, batch=batch, executor=executor, replicate=replicate)
        self.p_value_, self.z_score_ = self.result_.p_value, self.result_.z_score
        self.verdict_ = self.result_.verdict
        return self


@parameters(g="float in [0, 1]: How much the index favours small clusters.")
@dataclass(eq=False, repr=False)
class WCIClustering(_Splitting):
    """Split the rows in two by the weighted cluster index, without a test.

    Attributes
    ----------
    labels_ : array of shape (n,)
        0 for the larger cluster and 1 for the smaller.
    statistic_ : float
    result_ : ClusterResult

    Examples
    --------
    >>> WCIClustering().fit_predict([[0], [1], [2], [9]]).tolist()
    [0, 0, 0, 1]
    """

    g: float = 0.5
    _: KW_ONLY
    n_components: int = 3
    refine: bool = True
    metric: str = "euclidean"
    n_threads: int | None = None
    dims: Dims = None

    def fit(self, X: Any, y: Any = None, *, batch: Any = None) -> "WCIClustering":
        """Find the split. `y` is ignored."""
        self._fit_call(partial(self._split, "cluster"), X, batch=batch)
        self.statistic_ = self.result_.statistic
        return self


@parameters(clusterer=_PRUNED, **WCI_TREE)
@dataclass(eq=False, repr=False)
class WCITree(_Simulating, _Predicting):
    """Keep as many clusters as the data supports.

    Attributes
    ----------
    labels_ : array of shape (n,)
    n_clusters_ : int
    result_ : TreeResult
    clusterer_ : estimator
        The fitted clone, if there is a clusterer.

    Examples
    --------
    >>> from sklearn.cluster import KMeans
    >>> from sklearn.datasets import make_blobs
    >>> X, _ = make_blobs(200, n_features=5, centers=3, random_state=0)
    >>> WCITree(KMeans(8, random_state=0), random_state=0).fit(X).n_clusters_
    3
    """

    _: KW_ONLY
    alpha: float = 0.05
    min_size: int = 10
    refine: bool = True

    def fit(
        self,
        X: Any,
        y: Any = None,
        *,
        labels: Any = None,
        linkage: Any = None,
        batch: Any = None,
        executor: Any = None,
        replicate: Any = None,
    ) -> "WCITree":
        """Test the tree. `y` is ignored, so pass clusters as `labels` or a tree as `linkage`."""
        self._fit_call(
            wci_tree,
            X,
            labels=labels,
            linkage=linkage,
            batch=batch,
            executor=executor,
            replicate=replicate,
        )
        self.n_clusters_ = self.result_.n_clusters
        return self


@parameters(clusterer=_PRUNED, **VALLEY_TREE)
@dataclass(eq=False, repr=False)
class ValleyTree(_Predicting):
    """Keep the clusters that valleys separate.

    Attributes
    ----------
    labels_ : array of shape (n,)
    n_clusters_ : int
    support_ : array of float
        How well each cluster comes back in the resamples, from 0 to 1. It is NaN without any.
    outliers_ : array of int
        The rows that stand alone. Each stays in its nearest cluster.
    result_ : ValleyTreeResult
    clusterer_ : estimator
        The fitted clone, if there is a clusterer.

    Examples
    --------
    >>> from sklearn.cluster import KMeans
    >>> from sklearn.datasets import make_blobs
    >>> X, _ = make_blobs(200, n_features=5, centers=3, random_state=0)
    >>> ValleyTree().fit(X).n_clusters_, ValleyTree(KMeans(8, random_state=0)).fit(X).n_clusters_
    (3, 3)
    """

    clusterer: Any = None
    _: KW_ONLY
    alpha: float = 0.05
    min_size: int = 10
    metric: str = "euclidean"
    ignore: Any = None
    random_state: RandomState = 0
    n_threads: int | None = None
    progress: Progress = "auto"
    dims: Dims = None
    n_resamples: Resamples = 0

    def fit(
        self,
        X: Any,
        y: Any = None,
        *,
        labels: Any = None,
        linkage: Any = None,
        batch: Any = None,
        executor: Any = None,
        replicate: Any = None,
    ) -> "ValleyTree":
        """Grow the tree. `y` is ignored, so pass clusters as `labels` or a tree as `linkage`."""
        self._fit_call(
            valley_tree,
            X,
            labels=labels,
            linkage=linkage,
            batch=batch,
            executor=executor,
            replicate=replicate,
        )
        self.n_clusters_, self.outliers_ = self.result_.n_clusters, self.result_.outliers
        self.support_ = self.result_.support
        return self
