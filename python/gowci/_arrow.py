"""Hands Arrow data to the library, which reads it in place."""

import ctypes
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._containers import Found
from ._labels import encode
from ._library import call
from ._values import unpack

_capsule_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_LEVEL_PARSERS: tuple[Callable[[str], Any], ...] = (str, int, "true".__eq__, float)


def lend_arrow(found: Found, names: Sequence[Any], handle: _abi.Handle) -> int:
    """Make the handle, add the names and columns that turn up to `found`, and count the rows."""
    X, aside = found.matrix, (_abi.texts(list(map(str, names))), len(names))
    # polars reads UTF-16 as if it were UTF-8, and then panics when asked for the names.
    if hasattr(X, "get_column") and "\0" in "".join(X.columns):
        raise ValueError(
            "the names of X's columns hold NUL characters, as when a file in UTF-16 is read as "
            "UTF-8; read it with encoding='utf-16'"
        )
    # The library takes the structs over, so the capsules have nothing left to release.
    if hasattr(X, "__arrow_c_stream__"):
        capsule = X.__arrow_c_stream__()
        stream = _capsule_pointer(capsule, b"arrow_array_stream")
        call("data_from_arrow_stream_except", stream, *aside, handle)
    else:
        capsules = X.__arrow_c_array__()
        schema, array = map(_capsule_pointer, capsules, (b"arrow_schema", b"arrow_array"))
        call("data_from_arrow_array_except", array, schema, *aside, handle)

    value = ctypes.POINTER(_abi.Value)()
    call("data_arrow_contents", handle, value)
    contents = unpack(value.contents)
    found.feature_names = contents["feature_names"]
    found.columns |= zip(names, map(_column, contents["columns"]), strict=True)
    # Names are matched as pandas matches them, and without pandas no labels have any.
    if contents["index"] and found.index is None and (pandas := sys.modules.get("pandas")):
        levels = list(map(_values, contents["index"]))
        nested = len(levels) > 1
        found.index = pandas.MultiIndex.from_arrays(levels) if nested else pandas.Index(levels[0])
    return int(contents["n_rows"])


def _column(column: dict[str, Any]) -> Any:
    if column["ranks"] is None:
        return _values(column)
    return encode(_values(column)).in_order_of(
        _values(column | {"codes": np.argsort(column["ranks"])})
    )


def _values(column: dict[str, Any]) -> NDArray[Any]:
    levels: list[Any] = list(map(_LEVEL_PARSERS[column["level_type"]], column["levels"]))
    codes: NDArray[np.int32] = column["codes"]
    # The code of a missing value is -1, which picks the last.
    choices = np.array([*levels, None], dtype=object) if (codes < 0).any() else np.array(levels)
    return choices[codes]
