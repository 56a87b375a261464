"""Labels of any type into integer codes. The library checks what they say."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._rows import Doubts, match


@dataclass(frozen=True)
class Labels:
    """Row i has the label levels[codes[i]]."""

    codes: NDArray[np.int32]
    levels: NDArray[Any]
    doubts: Doubts = field(default_factory=dict)  # about how they were matched to the rows
    from_clusterer: bool = False

    @property
    def values(self) -> NDArray[Any]:
        return self.levels[self.codes]

    @property
    def names(self) -> list[str]:
        return list(map(name_of, self.levels))

    @property
    def missing(self) -> list[int]:
        """The codes that stand for no value at all, as blank text does not."""
        return [code for code, level in enumerate(self.levels) if _is_missing(level)]

    def in_order_of(self, categories: Iterable[Any]) -> "Labels":
        """Return the same labels with their levels in this order, and any others last."""
        places = {category: place for place, category in enumerate(categories)}
        order = np.argsort([places.get(level, len(places)) for level in self.levels], kind="stable")
        codes = np.argsort(order).astype(np.int32)[self.codes]
        return replace(self, codes=codes, levels=self.levels[order])


def is_column_name(labels: Any) -> bool:
    return isinstance(labels, str | int | np.integer)


def _is_missing(value: Any) -> bool:
    try:
        return value is None or value is np.ma.masked or bool(value != value)
    except TypeError:  # pandas.NA
        return True


def name_of(value: Any) -> str:
    """Return a label as text, which is blank if it is missing."""
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return "" if _is_missing(value) else str(value)


def _as_array(labels: Any, what: str) -> NDArray[Any]:
    if getattr(labels, "num_columns", None) == 1:
        labels = labels.column(0)
    if hasattr(labels, "to_pylist") and not hasattr(labels, "num_columns"):
        labels = labels.to_pylist()
    elif hasattr(labels, "__arrow_c_stream__") and not hasattr(labels, "iloc"):
        labels = labels.to_list() if hasattr(labels, "to_list") else labels
    if isinstance(labels, Mapping | Set):
        remedy = "; pandas.Series(it) is matched by name" * isinstance(labels, Mapping)
        raise TypeError(f"{what} must be in row order, got a {type(labels).__name__}{remedy}")
    # Left to itself, NumPy would turn a NaN among strings into "nan".
    array = np.asanyarray(labels, dtype=object if isinstance(labels, list | tuple) else None)
    if array.ndim == 2 and array.shape[1] == 1:
        array = np.asarray(array)[:, 0] if isinstance(array, np.matrix) else array[:, 0]
    if array.ndim != 1:
        raise ValueError(f"{what} must hold one value for each row, but has shape {array.shape}")
    return np.array(array.tolist(), dtype=object) if np.ma.is_masked(array) else np.asarray(array)


def encode(labels: Any, index: Any = None, what: str = "labels") -> Labels:
    """Encode labels for data whose rows have the given pandas index, if any.

    The levels are in the order of the labels' categories, or else sorted.
    """
    if isinstance(labels, Labels):
        return labels
    if len(getattr(labels, "dims", ())) == 1:  # xarray
        labels = labels.to_series()
    doubts: Doubts = {}
    if hasattr(labels, "iloc"):
        rows, doubts = match(what, index, labels.index)
        labels = labels if rows is None else labels.iloc[rows]
    codes, levels = _distinct(_as_array(labels, what))
    encoded, categories = Labels(codes.astype(np.int32), levels, doubts), _categories(labels)
    return encoded if categories is None else encoded.in_order_of(categories)


def _categories(labels: Any) -> Any:
    if hasattr(labels, "iloc") and labels.ndim == 2:
        labels = labels.iloc[:, 0]
    elif hasattr(labels, "get_columns"):  # polars
        labels = labels.to_series()
    elif hasattr(labels, "num_columns"):
        labels = labels.column(0)
    if getattr(getattr(labels, "type", None), "ordered", False):  # a dictionary of pyarrow
        chunks = getattr(labels, "chunks", [labels])
        return dict.fromkeys(level for chunk in chunks for level in chunk.dictionary.to_pylist())
    categories = getattr(getattr(labels, "dtype", None), "categories", None)
    return categories if hasattr(categories, "to_list") else None


def _distinct(array: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    if array.dtype.kind not in "OT":
        levels, codes = np.unique(array, return_inverse=True)
        return codes, levels
    code_of: dict[Any, int] = {}
    present = (None if _is_missing(value) else value for value in array)
    codes = np.array([code_of.setdefault(value, len(code_of)) for value in present], dtype=int)
    levels = np.fromiter(code_of, dtype=object, count=len(code_of))
    known = [value for value in code_of if value is not None]
    if len(set(map(type, known))) != 1 or not np.isscalar(known[0]):
        return codes, levels  # they may not be comparable
    order = sorted(range(len(levels)), key=lambda k: (levels[k] is None, levels[k]))
    levels = levels[order] if None in code_of else np.array(levels[order].tolist())
    return np.argsort(order)[codes], levels
