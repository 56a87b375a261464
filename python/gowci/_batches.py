"""Batches or replicates from one column or from the combinations of several."""

from typing import Any

import numpy as np

from ._data import Data
from ._labels import encode
from ._rows import Doubts

_MOST_COLUMNS = 10  # a longer list of distinct words is a slip, which the library explains


def batch_columns(batch: Any) -> list[Any]:
    """Return each of the columns that `batch` names or holds."""
    if batch is None:
        return []
    if isinstance(batch, list | tuple) and 0 < len(batch) <= _MOST_COLUMNS:
        words = {item for item in batch if isinstance(item, str)}
        if len(words) + sum(map(_is_column, batch)) == len(batch):
            return list(batch)
    shape: Any = getattr(batch, "shape", ())
    if len(shape) != 2 or not 1 < shape[1] <= _MOST_COLUMNS:
        return [batch]
    if hasattr(batch, "iloc"):
        return [batch.iloc[:, k] for k in range(shape[1])]
    if hasattr(batch, "get_columns"):  # polars
        return list(batch.get_columns())
    return list(batch.T if isinstance(batch, np.ndarray) else batch.columns)


def _is_column(item: Any) -> bool:
    """A tuple is rather one row's label, and so is a single value."""
    is_sequence = hasattr(item, "__len__") and not isinstance(item, str | bytes | tuple)
    return is_sequence and getattr(item, "ndim", 1) == 1 and len(item) > 1


def batch_options(
    columns: list[Any], data: Data, what: str = "batch"
) -> tuple[dict[str, Any], Doubts]:
    """Return the library's options for batches or replicates, and any doubts about their rows."""
    if not columns:
        return {}, {}
    parts = [encode(data.column(column), data.index, what) for column in columns]
    doubts = {code: text for part in parts for code, text in part.doubts.items()}
    if len(parts) == 1:
        return {what: parts[0].codes, f"{what}_names": parts[0].names}, doubts
    if len({len(part.codes) for part in parts}) > 1:
        raise ValueError(f"the columns of {what} must all have one value for each row")
    table = np.column_stack([part.codes for part in parts])
    combinations, codes = np.unique(table, axis=0, return_inverse=True)
    words = [np.array(part.names)[combinations[:, k]] for k, part in enumerate(parts)]
    # A combination is missing, and so blank, if any part of it is.
    names = [" / ".join(row) * all(map(str.strip, row)) for row in zip(*words, strict=True)]
    return {what: codes.ravel().astype(np.int32), f"{what}_names": names}, doubts
