"""Sends new rows down a tree."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ._batches import batch_columns, batch_options
from ._containers import is_anndata, is_arrow
from ._data import COPY_ONLY, open_data
from ._jobs import run
from ._labels import is_column_name, name_of
from ._refusals import is_from
from ._rows import Doubts, column_names


def _other_columns(X: Any, features: Iterable[str]) -> list[Any]:
    """Return a table's columns that the tree did not read, such as its labels."""
    columns = column_names(X)
    # An Arrow column of lists gives the features name[0], name[1] and so on.
    known = {name for feature in features for name in (feature, feature.rpartition("[")[0])}
    others = [name for name in columns if str(name) not in known]
    return list(filter(is_column_name, others)) if len(others) < len(columns) else []


def _starts_with_a_number(X: Any) -> bool:
    if not hasattr(X, "__getitem__") or not hasattr(X, "__len__") or len(X) == 0:
        return False
    return bool(np.isscalar(X[0].as_py() if hasattr(X[0], "as_py") else X[0]))


def _as_rows(X: Any, n_features: int) -> Any:
    """Return one sample's vector as a table of one row, and anything else as it is."""
    if isinstance(X, list | tuple) and X and np.isscalar(X[0]):
        X = np.array(X, dtype=object)
    elif is_arrow(X) and not column_names(X) and _starts_with_a_number(X):
        X = np.asarray(X)  # a Series of polars, or an array of pyarrow
    # With one feature, a longer vector could as well be that many samples.
    if getattr(X, "ndim", 2) != 1 or (n_features == 1 and X.shape[0] != 1):
        return X
    if is_from(X, "xarray"):
        return X.to_series().to_frame().T if X.indexes else X.to_numpy().reshape(1, -1)
    if hasattr(X, "iloc"):
        return X.to_frame().T.infer_objects()
    return X.reshape(1, -1)


def _batch_columns(batch: Any, X: Any, known: list[str]) -> list[Any]:
    """Do as `batch_columns`, but take the tree's own batches for values and not for columns."""
    columns = batch_columns(batch)
    present = list(X.obs.columns) if is_anndata(X) else column_names(X)
    if not columns or not all(map(is_column_name, columns)):
        return columns
    if any(name in present or name_of(name) not in known for name in columns):
        return columns
    is_one_for_all = is_column_name(batch) and hasattr(X, "shape")
    return [columns * X.shape[0] if is_one_for_all else columns]


def predict(
    tree: Any, X: Any, batch: Any, layer: str | None, use_rep: str | None, **options: Any
) -> tuple[dict[str, Any], Doubts]:
    """Return the library's result, and any reasons to doubt them."""
    if layer is None and use_rep is None and is_anndata(X):
        layer, use_rep = tree.layer, tree.use_rep
    classifier = tree.classifier or {}
    X = _as_rows(X, classifier.get("n_columns") or classifier.get("n_features", 0))
    batches = _batch_columns(batch, X, classifier.get("batch_names") or [])
    features = classifier.get("feature_names") or ()
    # dims counts among all of the features, so none may be passed over.
    others = _other_columns(X, features) if options["dims"] is None else tree._set_aside_in(X)
    with open_data(X, [*batches, *others], COPY_ONLY, layer, use_rep) as data:
        coded, doubts = batch_options(batches, data)
        options |= coded | {"classifier": tree.classifier}
        options |= {"source": data.source, "loadings": data.loadings}
        found = run("predict", options, data.handle, row_names=data.index)
    said = {row["code"]: row["message"] for row in found["warnings"]}
    return found, data.doubts | doubts | said
