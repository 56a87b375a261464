"""Finds the matrix in a container, with its names and label columns, and copies nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._refusals import check_divided, is_from, refuse_class, refuse_name
from ._xarray import orient


@dataclass
class Found:
    """A matrix as its owner stores it, with observations in rows."""

    matrix: Any
    index: Any = None  # of pandas
    feature_names: Any = None
    features: NDArray[np.intp] | None = None  # their positions, if the matrix is a DataFrame
    columns: dict[Any, Any] = field(default_factory=dict)  # those asked for, except from Arrow
    source: str | None = None
    loadings: NDArray[np.float64] | None = None
    doubts: dict[str, str] = field(default_factory=dict)


def is_anndata(X: Any) -> bool:
    return hasattr(X, "obsm") and hasattr(X, "obs")


def is_arrow(X: Any) -> bool:
    """Say whether X is read through Arrow. xarray and pandas offer that too, but reshaped."""
    offers_arrow = hasattr(X, "__arrow_c_stream__") or hasattr(X, "__arrow_c_array__")
    is_array = isinstance(getattr(X, "dtype", None), np.dtype) and getattr(X, "ndim", 1) > 1
    return offers_arrow and not is_array and not hasattr(X, "iloc")


def is_table(X: Any) -> bool:
    """Say whether X has structure that converting it to an array would lose."""
    return is_anndata(X) or is_from(X, "xarray", "anndata") or hasattr(X, "iloc") or is_arrow(X)


@dataclass(frozen=True)
class RawOf:
    """Stands for an AnnData's raw values, with its obs."""

    adata: Any


def find(X: Any, names: Sequence[Any], layer: str | None, use_rep: str | None) -> Found:
    """Unwrap X. `names` are the columns wanted as labels, which are then not features."""
    if isinstance(X, RawOf):
        raw = X.adata.raw
        return _with_obs(Found(raw.X, feature_names=raw.var_names, source="raw.X"), X.adata, names)
    if is_anndata(X):
        return _with_obs(_in_anndata(X, layer, use_rep), X, names)
    if layer is not None or use_rep is not None:
        raise ValueError(f"layer and use_rep are for AnnData, but X is a {type(X).__name__}")
    if is_from(X, "xarray"):
        return _in_xarray(X, names)
    if hasattr(X, "iloc"):
        return _in_frame(X, names)
    if is_from(X, "anndata") and hasattr(X, "var_names") and hasattr(X, "X"):
        if names:
            raise ValueError(
                f"labels or batch names {names[0]!r}, but an AnnData's raw has no obs; "
                f"pass adata.obs[{names[0]!r}]"
            )
        return Found(X.X, X.obs_names, X.var_names, source="raw.X")
    return Found(X)


def _absent(key: Any, choices: Any, argument: str, place: str) -> ValueError:
    names = list(choices)
    listed = ", ".join(map(repr, names[:10])) + (", ..." if len(names) > 10 else "")
    return ValueError(f"{argument} names {key!r}, but {place} has only: {listed or 'nothing'}")


def _look_up(container: Any, key: Any, argument: str, place: str) -> Any:
    if key not in container:
        raise _absent(key, container.keys(), argument, place)
    return container[key]


def _in_anndata(X: Any, layer: str | None, use_rep: str | None) -> Found:
    if use_rep not in (None, "X"):
        if layer is not None:
            raise ValueError("give layer or use_rep, not both")
        matrix = _look_up(X.obsm, use_rep, "use_rep", "X.obsm")
        found = _in_frame(matrix, []) if hasattr(matrix, "iloc") else Found(matrix)
        found.source, found.loadings = f"obsm[{use_rep!r}]", _loadings(X, use_rep)
    elif hasattr(X, "mod"):
        raise TypeError(f"X is a MuData; choose one of {list(X.mod)} with X.mod[name], or use_rep")
    else:
        matrix = X.X if layer is None else _look_up(X.layers, layer, "layer", "X.layers")
        if matrix is None:
            raise ValueError(
                f"the AnnData has no X; choose layer from {list(X.layers)} "
                f"or use_rep from {list(X.obsm)}"
            )
        found = Found(matrix, feature_names=X.var_names)
        found.source = "the AnnData's X" if layer is None else f"layers[{layer!r}]"
    return found


def _loadings(X: Any, use_rep: str) -> NDArray[np.float64] | None:
    """Return the first few of those that scanpy keeps beside a representation."""
    varm = getattr(X, "varm", {})
    keys = use_rep, "PCs" if use_rep == "X_pca" else use_rep.removeprefix("X_")
    loadings: Any = next((varm[key] for key in keys if key in varm), None)
    if len(getattr(loadings, "shape", ())) != 2:
        return None
    first = getattr(loadings, "iloc", loadings)[:, :3]
    first = np.asarray(first.toarray() if hasattr(first, "toarray") else first)
    return np.nan_to_num(first.astype(np.float64).ravel()) if first.dtype.kind == "f" else None


def _with_obs(found: Found, X: Any, names: Sequence[Any]) -> Found:
    found.index = X.obs_names
    for name in names:
        column = _look_up(X.obs, name, "labels or batch", "X.obs")
        found.columns[name] = column if hasattr(column, "iloc") else np.asarray(column)
    return found


def _in_frame(frame: Any, names: Sequence[Any]) -> Found:
    if is_from(frame, "anndata"):  # one that is still on disk
        frame = frame.to_memory()
    if frame.ndim != 2:
        return Found(frame)
    check_divided(frame)
    found, is_feature = Found(frame, frame.index), np.ones(len(frame.columns), dtype=bool)
    for name in names:
        if name in frame.columns:
            # With several levels of names, this is a slice or a mask.
            positions = np.atleast_1d(np.arange(len(is_feature))[frame.columns.get_loc(name)])
            if len(positions) > 1:
                raise ValueError(f"X has more than one column named {name!r}; rename one")
            found.columns[name], is_feature[positions] = frame.iloc[:, positions[0]], False
        elif name in frame.index.names:
            found.columns[name] = frame.index.get_level_values(name).to_numpy()
        elif str(name) in map(str, frame.columns):
            raise _absent(name, frame.columns, "labels or batch", "X")  # 1 is not "1"
        else:
            refuse_name(frame, name)
    found.features = np.flatnonzero(is_feature)
    found.feature_names = frame.columns[found.features]
    return found


def _in_xarray(X: Any, names: Sequence[Any]) -> Found:
    if not hasattr(X, "dtype") or X.ndim != 2:
        refuse_class(X)
    rows, columns, doubts = orient(X, names)
    X = X.transpose(rows, columns)
    coordinates, indexes = getattr(X, "coords", {}), getattr(X, "indexes", {})
    found = Found(X.data, indexes.get(rows), indexes.get(columns), doubts=doubts)
    found.source = f"the DataArray, with {rows!r} as rows"
    along_rows = {name: values for name, values in coordinates.items() if values.dims == (rows,)}
    for name in names:
        place = f"X's dimension {rows!r}"
        found.columns[name] = _look_up(along_rows, name, "labels or batch", place).to_numpy()
    return found
