"""Arrays and data frames as numbers that the library can address."""

import itertools
import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._jobs import run
from ._refusals import is_from, refuse_class, refuse_column

Doubles = NDArray[np.float64]
Options = dict[str, Any]

# A NumPy call cannot be interrupted, so conversions go a piece at a time.
_PIECE = 1 << 20
_CONTENTS = {
    "c": "complex numbers, not real numbers; take their real parts or moduli first",
    "M": "dates, not real numbers; convert them first",
    "m": "durations, not real numbers; convert them first",
    "V": "records, not real numbers; pass pandas.DataFrame(X)",
}
_ARRAY_PROTOCOLS = ("__array__", "__array_interface__", "__array_struct__")


def _check_room(shape: tuple[int, int], options: Options, copies: int = 1) -> None:
    extra = 8.0 * copies * shape[0] * shape[1]
    run("check_memory", {"shape": shape, "extra_bytes": extra, "options": options})


def _converted(
    shape: tuple[int, int],
    options: Options,
    read: Callable[[slice], Any],
    by_column: bool = False,
    chunks: Sequence[int] = (),
) -> Doubles:
    _check_room(shape, options)
    values = np.empty(shape[::-1] if by_column else shape)
    step, start = max(1, _PIECE // values.shape[1]), 0
    # A piece ends where a chunk does, so that no chunk is computed twice.
    for end in itertools.accumulate(chunks) if chunks else range(step, len(values) + step, step):
        if (end := min(end, len(values))) >= min(start + step, len(values)) > start:
            values[start:end], start = read(slice(start, end)), end
    return values.T if by_column else values


def _check_form(X: Any) -> None:
    if X.dtype.kind in _CONTENTS:
        raise TypeError(f"X holds {_CONTENTS[X.dtype.kind]}")
    if len(X.shape) != 2:
        hint = _hint_for_vector(X) if len(X.shape) == 1 else ""
        raise ValueError(
            f"X must be 2-dimensional, with observations in rows, but has shape {X.shape}{hint}"
        )


def _hint_for_vector(X: Any) -> str:
    first: Any = np.asarray(X[:1])[0] if X.dtype.kind == "O" and X.shape[0] else None
    if isinstance(first, Mapping):
        return "; for a list of records, use pandas.DataFrame(X)"
    if np.ndim(first) == 1:
        return "; its entries are rows, so use numpy.stack(X)"
    one_feature = "X.to_frame()" if hasattr(X, "to_frame") else "numpy.asarray(X).reshape(-1, 1)"
    if _rows_of_condensed(X.shape[0]):
        return (
            "; if these are distances from pdist, pass metric='precomputed', and if they are "
            f"one feature, use {one_feature}"
        )
    return f"; for one feature, use {one_feature}"


def _from_objects(rows: NDArray[Any], first_row: int) -> Doubles:
    def is_text_number(value: Any) -> bool:
        try:
            return float(value) is not None
        except (TypeError, ValueError):
            return False

    blamed = None
    for (row, column), value in np.ndenumerate(rows.astype(object)):
        if value is None or isinstance(value, numbers.Real | np.bool_):
            continue
        place = f"X holds {value!r} at row {first_row + row}, column {column}"
        if not is_text_number(value):
            raise TypeError(
                f"{place}, which is not a real number; drop any header row and any column of "
                "names or labels, and correct the rest"
            )
        blamed = blamed or place
    if blamed:
        raise TypeError(
            f"{blamed}, which is not stored as a real number; use numpy.asarray(X, dtype=float)"
        )
    return rows.astype(np.float64)


def _is_array_like(X: Any) -> bool:
    """Say whether X declares its own layout, as a sequence of rows or to NumPy."""
    if isinstance(X, str | bytes | Mapping):
        return False
    if isinstance(X, Sequence) or any(hasattr(X, name) for name in _ARRAY_PROTOCOLS):
        return True
    try:
        memoryview(X).release()
    except TypeError:
        return False
    return True


def _as_array(X: Any) -> NDArray[Any]:
    if not _is_array_like(X):
        refuse_class(X)
    try:
        array = np.ma.array(X) if _has_masked_rows(X) else np.asarray(X)
    except (ValueError, TypeError, RuntimeError) as error:
        if isinstance(X, Sequence) and isinstance(error, ValueError):
            raise ValueError("the rows of X must all have the same length") from error
        raise TypeError(f"X, a {type(X).__name__}, would not become an array: {error}") from error
    if array.ndim == 0:
        refuse_class(X)
    # As objects, the one entry that is text can be told from the numbers.
    return np.array(X, dtype=object) if array.dtype.kind in "SUc" else array


def _has_masked_rows(X: Any) -> bool:
    return isinstance(X, list | tuple) and any(np.ma.isMaskedArray(row) for row in X)


def _check_unmasked(rows: Any, first_row: int = 0) -> None:
    if np.ma.is_masked(rows):
        row, column = np.unravel_index(np.argmax(rows.mask), rows.shape)
        raise ValueError(
            f"X has a masked value at row {first_row + row}, column {column}; "
            "impute it, or drop that row or column"
        )


def _can_be_sliced(X: Any) -> bool:
    """Say whether X is an array, in memory or not, that gives its rows on request."""
    if not isinstance(getattr(X, "dtype", None), np.dtype) or not hasattr(X, "shape"):
        return False
    is_sparse = hasattr(X, "tocsr") or is_from(X, "anndata")
    return is_sparse or (hasattr(X, "__getitem__") and _is_array_like(X))


def from_array(X: Any, options: Options) -> NDArray[Any]:
    """Return X itself if the library can read it in place, and otherwise a copy."""
    if not _can_be_sliced(X):
        X = _as_array(X)
    is_lazy = hasattr(X, "compute_chunk_sizes")
    if is_lazy and any(map(math.isnan, X.shape)):
        X = X.copy().compute_chunk_sizes()  # which works in place
    _check_form(X)
    if isinstance(X, np.ndarray) and X.dtype in (np.float64, np.float32) and X.flags.aligned:
        _check_unmasked(X)
        return np.asarray(X)

    def read(rows: slice) -> Any:
        piece = X[rows].compute() if is_lazy else X[rows]
        _check_unmasked(piece, rows.start)
        piece = np.asarray(piece.toarray() if hasattr(piece, "toarray") else piece)
        if piece.shape != (rows.stop - rows.start, X.shape[1]):
            refuse_class(X)
        return piece if piece.dtype.kind in "biuf" else _from_objects(piece, rows.start)

    return _converted(X.shape, options, read, chunks=X.chunks[0] if is_lazy else ())


def from_frame(frame: Any, columns: NDArray[np.intp], options: Options) -> Doubles:
    """Return the given columns of a pandas DataFrame, with NaN for missing values."""
    for column, dtype in zip(columns, frame.dtypes.to_numpy()[columns], strict=True):
        if dtype.kind not in "iuf" and len(frame) > 0:
            refuse_column(frame, column)

    def read(part: slice) -> Any:
        return frame.iloc[:, columns[part]].to_numpy(dtype=np.float64, na_value=np.nan).T

    return _converted((len(frame), len(columns)), options, read, by_column=True)


def computed(frame: Any, options: Options) -> Any:
    """Return a Dask DataFrame as one of pandas, if that and its doubles would fit."""
    if frame.ndim == 2:
        _check_room((len(frame), len(frame.columns)), options, copies=2)
    frame = frame.compute()
    # Each partition of a file counts its rows from 0, and those numbers name nothing.
    is_numbered = frame.index.name is None and frame.index.dtype.kind == "i"
    return frame.reset_index(drop=True) if is_numbered and not frame.index.is_unique else frame


def _rows_of_condensed(length: int) -> int:
    """Return the n for which length is n(n - 1) / 2, or 0."""
    n = (1 + math.isqrt(1 + 8 * length)) // 2
    return n if n * (n - 1) // 2 == length else 0


def from_condensed(X: Any, options: Options) -> Doubles:
    """Return the square matrix of the distances that SciPy's pdist lists row by row."""
    distances: Any = np.ma.asarray(X)
    if not (n := _rows_of_condensed(len(distances))):
        raise ValueError(
            f"X has {len(distances)} distances, but pdist gives n(n - 1) / 2 for n observations; "
            "pass all of its result, or a square matrix"
        )
    if distances.dtype.kind not in "biuf":
        raise TypeError(f"X must hold distances as real numbers, got dtype {distances.dtype}")
    _check_room((n, n), options)
    if np.ma.is_masked(distances):
        distances = distances.astype(np.float64).filled(np.nan)
    square, rest = np.zeros((n, n)), np.asarray(distances)
    for row in range(n - 1):
        own, rest = rest[: n - row - 1], rest[n - row - 1 :]
        square[row, row + 1 :] = square[row + 1 :, row] = own
    return square
