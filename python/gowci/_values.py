"""Python values to and from gowci_value, by which options and results cross by name."""

import ctypes
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _abi

NONE, BOOLEAN, INTEGER, UNSIGNED, DOUBLE, TEXT, RECORD, LIST, TABLE, OTHER = range(10)
_DTYPES = {BOOLEAN: np.int32, INTEGER: np.int32, UNSIGNED: np.uint64, DOUBLE: np.float64}


def _entries(value: Any) -> tuple[int, Any]:
    """Return the value's kind, and its entries as an array or a list."""
    if isinstance(value, range):
        value = np.arange(value.start, value.stop, value.step)
    if isinstance(value, np.ndarray | np.generic):
        if value.ndim and value.ndim <= 2 and value.dtype.kind in "iuf":
            return INTEGER if value.dtype == np.int32 else DOUBLE, value
        value = value.tolist()
    if isinstance(value, Mapping):
        return RECORD, list(value.items())
    if isinstance(value, bool):
        return BOOLEAN, value
    if isinstance(value, numbers.Integral) and 0 <= int(value) < 2**64:
        return UNSIGNED, value
    if isinstance(value, numbers.Real):
        return DOUBLE, value
    if isinstance(value, str):
        return TEXT, [value]
    if isinstance(value, list) and value and all(isinstance(item, str) for item in value):
        return TEXT, value
    if hasattr(value, "__len__") and hasattr(value, "__getitem__"):
        return LIST, [("", item) for item in value]
    return NONE if value is None else OTHER, [repr(value)]


def pack(value: Any, kept: list[Any], name: str = "") -> _abi.Value:
    """Describe a value to the library. It is valid for as long as `kept` lives."""
    kind, entries = _entries(value)
    data: Any
    if kind in _DTYPES:
        data = np.asarray(entries, _DTYPES[kind], order="C")
        shape, address = data.shape, data.ctypes.data
    elif kind in (RECORD, LIST):
        data = (_abi.Value * len(entries))(*[pack(item, kept, key) for key, item in entries])
        shape, address = (len(entries),), ctypes.addressof(data)
    else:
        data = _abi.texts(entries)
        shape, address = (len(entries),) if entries is value else (), ctypes.addressof(data)
    kept.append(data)
    return _abi.Value(name.encode(), kind, len(shape), shape, address)


def unpack(value: _abi.Value) -> Any:
    """Copy a value out of the library. A table becomes a list of rows."""
    shape = value.shape[: value.rank]
    if value.kind in _DTYPES:
        array = _abi.array(value.data, _DTYPES[value.kind], *shape)
        array = array.astype(bool) if value.kind == BOOLEAN else array
        return array if shape else array.item()
    if value.kind == TEXT:
        raw = ctypes.cast(value.data, _abi.Texts)[: shape[0] if shape else 1]
        texts = [text if text is None else text.decode(errors="replace") for text in raw]
        return texts if shape else texts[0]
    if value.kind == NONE:
        return None
    items = ctypes.cast(value.data, ctypes.POINTER(_abi.Value))[: shape[0]]
    if value.kind == LIST:
        return [unpack(item) for item in items]
    fields = {item.name.decode(): unpack(item) for item in items}
    if value.kind == RECORD:
        return fields
    columns = [c if isinstance(c, list) else c.tolist() for c in fields.values()]
    return [dict(zip(fields, row, strict=True)) for row in zip(*columns, strict=True)]
