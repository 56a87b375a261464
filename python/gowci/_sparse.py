"""Lends a sparse matrix as it is stored, to the calls that need no dense copy."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from . import _abi
from ._containers import RawOf, find, is_anndata
from ._data import Data, open_data
from ._labels import is_column_name
from ._library import call
from ._refusals import is_from

# In the order of their codes in gowci.h.
_TYPES = [np.dtype(name) for name in ("i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f4", "f8")]
_COPY_ONLY = {"copy_only": True}  # no test will run on a dense copy


def _compressed(matrix: Any, formats: Sequence[str]) -> Any:
    """Return a SciPy matrix in one of the formats, or None if it is not sparse numbers."""
    if is_from(matrix, "anndata") and hasattr(matrix, "to_memory") and hasattr(matrix, "format"):
        matrix = matrix.to_memory()
    if not is_from(matrix, "scipy") or not hasattr(matrix, "tocsr"):
        return None
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        return None
    return matrix if matrix.format in formats else matrix.tocsr()


def _arrays(matrix: Any) -> list[Any]:
    values = matrix.data.view(np.uint8) if matrix.dtype.kind == "b" else matrix.data
    index = np.int32 if matrix.indptr.dtype == matrix.indices.dtype == np.int32 else np.int64
    types = index, index, values.dtype if values.dtype in _TYPES else np.float64
    arrays = matrix.indptr, matrix.indices, values
    if len(matrix.indptr) != matrix.shape[matrix.format == "csc"] + 1:
        raise ValueError("X is not a valid sparse matrix: its indptr does not fit its shape")
    return [np.require(each, kind, ("C", "A")) for each, kind in zip(arrays, types, strict=True)]


@contextmanager
def open_stored(
    X: Any,
    labelings: Sequence[Any],
    layer: str | None,
    use_rep: str | None,
    formats: Sequence[str] = ("csr", "csc"),
) -> Iterator[Data]:
    """Do as `open_data`, but leave a sparse matrix sparse."""
    names = list(dict.fromkeys(filter(is_column_name, labelings)))
    may_be_sparse = isinstance(X, RawOf) or is_anndata(X) or is_from(X, "scipy", "anndata")
    found = find(X, names, layer, use_rep) if may_be_sparse else None
    if found is None or (matrix := _compressed(found.matrix, formats)) is None:
        with open_data(X, labelings, _COPY_ONLY, layer, use_rep) as data:
            yield data
        return
    data, described = Data(found, names, {}), _abi.Sparse()
    starts, indices, values = _arrays(matrix)
    data.n_rows = matrix.shape[0]
    described.n_rows, described.n_columns = matrix.shape
    described.n_stored, described.by_column = min(len(indices), len(values)), matrix.format == "csc"
    described.starts, described.indices = starts.ctypes.data, indices.ctypes.data
    described.values = values.ctypes.data
    described.index_type, described.value_type = map(_TYPES.index, (indices.dtype, values.dtype))
    try:
        call("data_from_sparse", described, data.handle)
        if (features := found.feature_names) is not None:
            texts = _abi.texts(list(map(str, features)))
            call("data_name_columns", data.handle, texts, len(features))
        yield data
    finally:
        call("data_free", data.handle)
