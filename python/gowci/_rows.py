"""Describes two sets of rows to the library, which holds the rule for matching them."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._jobs import run

Doubts = dict[str, str]
Order = NDArray[np.int32] | None


def _side(count: int, names: Any) -> dict[str, Any]:
    if names is None:
        return {"n": count}
    if getattr(getattr(names, "dtype", None), "tz", None) is not None:
        names = names.tz_convert("UTC")
    are_numbers = getattr(getattr(names, "dtype", None), "kind", "O") in "iuf"
    if are_numbers and np.array_equal(names, np.arange(count)):
        return {"n": count, "numbered": True}
    return {"n": count, "names": list(map(str, names)), "named_by_text": not are_numbers}


def _ask(what: str, data: Any, given: Any, **request: Any) -> tuple[Order, Doubts]:
    found = run("match_rows", {"what": what, "data": data, "given": given, **request})
    return found["order"], {row["code"]: row["message"] for row in found["warnings"]}


def match(what: str, index: Any, names: Any) -> tuple[Order, Doubts]:
    """Return the place among `names` of each of the data's rows, or None to keep their order."""
    if index is not None and hasattr(names, "equals") and names.equals(index):
        return None, {}  # the usual case, which needs no text
    count = len(names if index is None else index)
    return _ask(what, _side(count, index), _side(len(names), names))


def match_result(
    series: Any, has_names: bool, values: Mapping[Any, Any], count: int, index: Any, table: Any
) -> tuple[NDArray[Any], Doubts]:
    """Return a result's category codes for the data's rows, with -1 where it has none.

    `values` are those that `values_to_keep` gave for the result's own data.
    """
    codes = series.cat.codes.to_numpy(dtype=np.int32)
    data, given = _side(count, index), _side(len(series), series.index if has_names else None)
    if shared := _numbers_in(table, values):
        data["values"] = np.column_stack(list(shared.values()))
        given["values"] = np.column_stack([values[name] for name in shared])
    order, doubts = _ask("the result", data, given, partial=True, clusters=codes)
    return (codes if order is None else np.append(codes, -1)[order]), doubts


def column_names(table: Any) -> list[Any]:
    """Return those of a table of pandas, polars or pyarrow, and none for anything else."""
    return list(getattr(table, "column_names", getattr(table, "columns", ())))


def values_to_keep(table: Any, features: Any, handle: Any) -> dict[Any, NDArray[np.float64]]:
    """Return a few of a table's features, by which its rows can be known once they have moved."""
    if features is None or not column_names(table):
        return {}
    return _numbers_in(table, [features[j] for j in run("key_columns", {}, handle)["columns"]])


def _numbers_in(table: Any, names: Iterable[Any]) -> dict[Any, NDArray[np.float64]]:
    """Return those of the named columns that the table has once, and that hold numbers."""
    present, numbers = column_names(table), {}
    texts = list(map(str, present))  # a file turns the name 0 into "0"
    for name in names:
        if texts.count(str(name)) == 1:
            with suppress(TypeError, ValueError):
                numbers[name] = np.array(table[present[texts.index(str(name))]], dtype=np.float64)
    return numbers
