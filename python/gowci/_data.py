"""Lends a container's matrix to the library for the length of a call."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._arrays import Options, computed, from_array, from_condensed, from_frame
from ._arrow import lend_arrow
from ._containers import Found, find, is_arrow, is_table
from ._labels import is_column_name
from ._library import call
from ._refusals import is_from
from ._sparse import compressed, lend_sparse

__all__ = ["COPY_ONLY", "Data", "is_table", "names_wanted", "open_data"]

COPY_ONLY = {"copy_only": True}  # for the calls that work out their own need of memory


class Data:
    """A gowci_data, and whatever keeps its memory alive."""

    is_distance = False  # only R has a class for distances

    def __init__(self, found: Found, names: list[Any], options: Options) -> None:
        self.handle = _abi.Handle()
        self._found, self._names, self._options = found, names, options
        self._values: Any = None
        self.n_rows = 0

    @property
    def index(self) -> Any:
        """The rows' names as a pandas index, or None."""
        return self._found.index

    @property
    def row_names(self) -> NDArray[Any] | None:
        return None if self.index is None else np.array(self.index)

    @property
    def feature_names(self) -> Any:
        """A sequence with a name for each feature, or None."""
        return self._found.feature_names

    @property
    def source(self) -> str | None:
        """Which part of a container was read, or None for a plain matrix or table."""
        return self._found.source

    @property
    def loadings(self) -> NDArray[np.float64] | None:
        """Those of the first few principal components, if that is what was read."""
        return self._found.loadings

    @property
    def doubts(self) -> dict[str, str]:
        return self._found.doubts

    @property
    def table(self) -> Any:
        """X itself, unless the matrix is one part of a container."""
        return None if self.source else self._found.matrix

    @property
    def set_aside(self) -> list[Any]:
        """The table's columns that are not features."""
        return [] if self.source else self._names

    def column(self, name: Any) -> Any:
        """Return the values of a column that one of the labelings names, or values as they are."""
        if not is_column_name(name):
            return name
        if name not in self._found.columns:
            raise ValueError(
                f"labels or batch is {name!r}, which would name a column, but X has no column "
                "names; pass one value for each row"
            )
        return self._found.columns[name]

    def lend(self) -> None:
        found = self._found
        if is_arrow(found.matrix):
            self.n_rows = lend_arrow(found, self._names, self.handle)
            return
        if (matrix := compressed(found.matrix)) is not None:
            self._values, self.n_rows = lend_sparse(matrix, self.handle), matrix.shape[0]
        else:
            self._lend_dense()
        if (names := found.feature_names) is not None:
            call("data_name_columns", self.handle, _abi.texts(list(map(str, names))), len(names))

    def _lend_dense(self) -> None:
        found, options = self._found, self._options
        if options.get("metric") == "precomputed" and _is_vector(found.matrix):
            values = from_condensed(found.matrix, options)
        elif found.features is not None:
            values = from_frame(found.matrix, found.features, options)
        else:
            values = from_array(found.matrix, options)
        self._values, self.n_rows = values, len(values)
        strides = [stride // values.itemsize for stride in values.strides]
        wrap = "data_from_floats" if values.itemsize == 4 else "data_from_buffer"
        call(wrap, values.ctypes.data, *values.shape, *strides, self.handle)


def _is_vector(X: Any) -> bool:
    if isinstance(X, list | tuple):
        return len(X) > 0 and np.isscalar(X[0])
    return len(getattr(X, "shape", ())) == 1


def names_wanted(X: Any, labelings: Sequence[Any]) -> list[Any]:
    """Return the columns that the labelings name, or were taken from, as X["group"] is."""
    names = []
    for labels in labelings:
        if is_column_name(labels):
            names.append(labels)
        elif hasattr(labels, "equals") and hasattr(labels, "name") and hasattr(X, "columns"):
            is_present = hasattr(X, "get_column") or hasattr(X, "iloc")
            if is_present and labels.name in X.columns and _is_copy(labels, X[labels.name]):
                names.append(labels.name)
    return list(dict.fromkeys(names))


def _is_copy(labels: Any, column: Any) -> bool:
    return type(labels) is type(column) and bool(labels.equals(column))


@contextmanager
def open_data(
    X: Any,
    labelings: Sequence[Any],
    options: Options,
    layer: str | None,
    use_rep: str | None,
) -> Iterator[Data]:
    """Lend X to the library. Columns that the labelings name are not features."""
    if is_from(X, "dask", "dask_expr") and hasattr(X, "iloc"):
        X = computed(X, options)
    names = names_wanted(X, labelings)
    data = Data(find(X, names, layer, use_rep), names, options)
    try:
        data.lend()
        yield data
    finally:
        call("data_free", data.handle)
