"""The features that set clusters apart."""

from typing import Any, Literal

import numpy as np

from ._calls import Call
from ._containers import RawOf, is_anndata
from ._docs import parameters
from ._extras import extra
from ._labels import is_column_name, name_of
from ._options import Dims, positions
from .results._common import Labelled, warn
from .results._sides import Sides

_COLUMNS = {"cluster": int, "feature": int} | dict.fromkeys(
    ["auc", "mean_difference", "fraction_in", "fraction_out"], float
)


@parameters(
    labels="""array of shape (n,), column name or result: Any number of clusters, or a result such
        as a tree. Rows that a result lacks are left out.""",
    n="int: The most features for each cluster.",
    direction="""{"up", "down", "both"}: List features with an AUC above one half, those below it,
        or all by their distance from one half.""",
    use_raw="""bool or None: Read an AnnData's `raw`. As in scanpy, None does so if there is one,
        unless `layer` or `use_rep` is given.""",
    reference="label or None: A cluster to compare with, in place of all other rows.",
    node="""int or None: A node that split, if `labels` is a tree. Its two sides are compared with
        each other, which shows why the split was kept.""",
)
def markers(
    X: Any,
    labels: Any,
    n: int = 10,
    *,
    direction: Literal["up", "down", "both"] = "up",
    ignore: Any = None,
    n_threads: int | None = None,
    layer: str | None = None,
    use_rep: str | None = None,
    dims: Dims = None,
    use_raw: bool | None = None,
    reference: Any = None,
    node: int | None = None,
) -> Any:
    """List each cluster's most distinctive features, against all other rows or one cluster.

    There are no p-values: for clusters found in the same data they would be far too small.

    Returns
    -------
    pandas.DataFrame
        `cluster`, and `feature` by name or else position, best first. `auc` is the chance
        that a row of the cluster has a higher value than another row, with ties counting half.
        `mean_difference` is in X's units, and `fraction_in` and `fraction_out` are the shares
        of values that are not zero.

    Examples
    --------
    >>> import gowci
    >>> from sklearn.datasets import load_iris
    >>> X, species = load_iris(return_X_y=True, as_frame=True)
    >>> gowci.markers(X, species, n=1).feature[0]
    'sepal width (cm)'
    """
    arguments = dict(locals(), X=_raw_or_not(X, use_raw, layer, use_rep))
    del arguments["use_raw"], arguments["node"]
    if isinstance(arguments["X"], RawOf) and dims is not None:
        arguments["dims"] = _places_in_raw(X, dims)
    if reference is not None:
        arguments["reference"] = name_of(reference) or repr(reference)
    if node is not None:
        if not hasattr(labels, "nodes"):
            raise TypeError("node names a split of a tree, so labels must be that tree")
        arguments["labels"] = Sides(labels, node)
    call = Call("markers", arguments)
    with extra("pandas", "pandas"):
        import pandas as pd
    found = call.run(_not_features(X, labels) if isinstance(labels, Labelled) else [])
    warn(call.doubts(found))
    table = pd.DataFrame(found["markers"], columns=list(_COLUMNS)).astype(_COLUMNS)
    codes = np.searchsorted(found["clusters"], table["cluster"])
    table["cluster"] = pd.Categorical.from_codes(codes, call.levels(found["clusters"]))
    if call.feature_names is not None:
        table["feature"] = pd.Index(call.feature_names).to_numpy()[table["feature"]]
    return table


def _raw_or_not(X: Any, use_raw: bool | None, layer: str | None, use_rep: str | None) -> Any:
    if use_raw not in (None, True, False):
        raise TypeError(f"use_raw must be True, False or None, got {use_raw!r}")
    has_raw = is_anndata(X) and getattr(X, "raw", None) is not None
    is_chosen = layer is not None or use_rep is not None
    if use_raw and (is_chosen or not has_raw):
        raise ValueError("use_raw=True needs an AnnData that has raw, and no layer or use_rep")
    return RawOf(X) if has_raw and not is_chosen and (use_raw is None or use_raw) else X


def _places_in_raw(X: Any, dims: Dims) -> Any:
    """`dims` counts the AnnData's own features, of which its raw may have more."""
    if X.var_names.equals(X.raw.var_names):
        return dims
    names = X.var_names[positions(dims, X.n_vars)]
    if not X.raw.var_names.is_unique or not names.isin(X.raw.var_names).all():
        raise ValueError(
            "dims chooses among X.var_names, but X.raw does not have each of those names once; "
            "pass use_raw=False, or X.raw.to_adata()"
        )
    return X.raw.var_names.get_indexer(names)


def _not_features(X: Any, result: Labelled) -> list[Any]:
    """Return the columns that were the result's labels or batches, and other categories."""
    names = result._set_aside_in(X)
    if hasattr(X, "select_dtypes"):
        features = (getattr(result, "classifier", None) or {}).get("feature_names") or ()
        words = X.select_dtypes(exclude="number").columns
        names += [name for name in words if is_column_name(name) and str(name) not in features]
    return names
