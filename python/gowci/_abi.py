"""The structs and functions of gowci.h that this package uses."""

import ctypes
from ctypes import POINTER, c_char_p, c_int32, c_int64, c_size_t, c_uint64, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

VERSION = 3
ADDRESS_SPACE = 1800 << 20  # GOWCI_ADDRESS_SPACE
EXCEPTIONS = {1: ValueError, 2: TypeError, 3: MemoryError, 5: ValueError}

Handle = c_uint64
Texts = POINTER(c_char_p)


def _fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    named = [(name, kind) for kind, names in groups for name in names.split()]
    return [("size", c_size_t), *named]


class Sized(ctypes.Structure):
    def __init__(self) -> None:
        super().__init__(size=ctypes.sizeof(self))


class Error(Sized):
    _fields_ = _fields(
        (c_int32, "index_base status"), (c_int64, "row column"), (ctypes.c_char * 1024, "message")
    )


class Progress(Sized):
    _fields_ = _fields((c_int64, "draws_done draws_total tasks_ready"), (c_int32, "finished"))


class Task(Sized):
    _fields_ = _fields(
        (c_uint64, "id"),
        (c_void_p, "request"),
        (c_int64, "request_size"),
        (c_void_p, "shared"),
        (c_int64, "shared_size"),
    )


class Sparse(Sized):
    _fields_ = _fields(
        (c_int64, "n_rows n_columns n_stored"),
        (c_void_p, "starts indices values"),
        (c_int32, "index_type value_type"),
        (c_int64, "by_column"),
    )


class Value(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("kind", c_int32),
        ("rank", c_int32),
        ("shape", c_int64 * 2),
        ("data", c_void_p),
    )


_NEW = POINTER(Handle)

# Each function also takes a gowci_error, and returns a status.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "data_from_buffer": (c_void_p, c_int64, c_int64, c_int64, c_int64, _NEW),
    "data_from_floats": (c_void_p, c_int64, c_int64, c_int64, c_int64, _NEW),
    "data_from_sparse": (POINTER(Sparse), _NEW),
    "data_name_columns": (Handle, Texts, c_int64),
    "data_from_arrow_array_except": (c_void_p, c_void_p, Texts, c_int64, _NEW),
    "data_from_arrow_stream_except": (c_void_p, Texts, c_int64, _NEW),
    "data_arrow_contents": (Handle, POINTER(POINTER(Value))),
    "data_free": (Handle,),
    "job_wait": (Handle, c_int64, POINTER(Progress)),
    "job_free": (Handle,),
    "call_start": (c_char_p, Handle, POINTER(Value), c_int32, _NEW),
    "call_get": (Handle, POINTER(POINTER(Value))),
    "task_next": (Handle, POINTER(Task)),
    "task_complete": (Handle, c_uint64, c_char_p, c_int64),
    "draws_start": (c_char_p, c_int64, c_int64, _NEW),
    "draws_get": (Handle, POINTER(c_void_p), POINTER(c_int64)),
}


def texts(values: list[str]) -> Any:
    """Return a C array of strings."""
    return (c_char_p * len(values))(*[value.encode(errors="replace") for value in values])


def array(pointer: int, dtype: Any, *shape: int) -> NDArray[Any]:
    """Copy an array out of the library."""
    # np.ctypeslib.as_array would make a ctypes type for each shape, and keep it.
    values = np.empty(shape, dtype)
    ctypes.memmove(values.ctypes.data, pointer, values.nbytes)
    return values
