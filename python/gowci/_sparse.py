"""Lends a sparse matrix as it is stored."""

from typing import Any

import numpy as np

from . import _abi
from ._library import call
from ._refusals import is_from

# In the order of their codes in gowci.h.
_TYPES = [np.dtype(name) for name in ("i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f4", "f8")]


def compressed(matrix: Any) -> Any:
    """Return a SciPy matrix in CSR or CSC form, or None if it is not sparse numbers."""
    if is_from(matrix, "anndata") and hasattr(matrix, "to_memory") and hasattr(matrix, "format"):
        matrix = matrix.to_memory()
    if not is_from(matrix, "scipy") or not hasattr(matrix, "tocsr"):
        return None
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        return None
    return matrix if matrix.format in ("csr", "csc") else matrix.tocsr()


def lend_sparse(matrix: Any, handle: _abi.Handle) -> list[Any]:
    """Make the handle, and return the arrays that must outlive it."""
    if len(matrix.indptr) != matrix.shape[matrix.format == "csc"] + 1:
        raise ValueError("X is not a valid sparse matrix: its indptr does not fit its shape")
    stored = matrix.data.view(np.uint8) if matrix.dtype.kind == "b" else matrix.data
    index = np.int32 if matrix.indptr.dtype == matrix.indices.dtype == np.int32 else np.int64
    starts = np.require(matrix.indptr, index, ("C", "A"))
    indices = np.require(matrix.indices, index, ("C", "A"))
    values = np.require(stored, stored.dtype if stored.dtype in _TYPES else np.float64, ("C", "A"))

    described = _abi.Sparse()
    described.n_rows, described.n_columns = matrix.shape
    described.n_stored = min(len(indices), len(values))
    described.by_column = matrix.format == "csc"
    described.starts = starts.ctypes.data
    described.indices = indices.ctypes.data
    described.values = values.ctypes.data
    described.index_type = _TYPES.index(indices.dtype)
    described.value_type = _TYPES.index(values.dtype)
    call("data_from_sparse", described, handle)
    return [starts, indices, values]
