"""Loads the C library at first use, and afresh in each forked process."""

import contextlib
import ctypes
import mmap
import os
import platform
import shutil
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

from . import _abi

_NAME = {"darwin": "libgowci.dylib", "win32": "gowci.dll"}.get(sys.platform, "libgowci.so")
PATH = Path(__file__).with_name(_NAME)

_lock = threading.Lock()
_loaded: ctypes.CDLL | None = None
_loads = 0  # by this process and those it was forked from


def _forget_after_fork() -> None:
    global _lock, _loaded
    _lock, _loaded = threading.Lock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_after_fork)


def _open_copy() -> ctypes.CDLL:
    """Start a new Go runtime, since a fork leaves the old one without its threads.

    The loader hands back the old library for a path that it has seen, so each
    generation spells its path differently.
    """
    if sys.platform == "darwin" and platform.machine() == "x86_64":
        # There every Go runtime keeps its state in the same thread-local slot, so a second
        # would take the first one's for its own.
        raise RuntimeError(
            "on Intel Macs gowci cannot run in a process forked after its first use; "
            "start workers with multiprocessing's 'spawn' method"
        )
    with contextlib.suppress(AttributeError, OSError), open(os.memfd_create("gowci"), "wb") as file:
        file.write(PATH.read_bytes())
        file.flush()
        return ctypes.CDLL(f"/proc/self/fd/{'./' * _loads}{file.fileno()}")
    with tempfile.TemporaryDirectory() as folder:
        return ctypes.CDLL(shutil.copy(PATH, folder))


def _check_address_space() -> None:
    """Under `ulimit -v`, Go would end the process if it could not reserve what it starts with."""
    if sys.platform == "linux" and "GOWCI_AVAILABLE_MEMORY" not in os.environ:
        try:
            mmap.mmap(-1, _abi.ADDRESS_SPACE, mmap.MAP_PRIVATE, prot=0).close()
        except OSError:
            raise MemoryError(
                f"gowci needs {_abi.ADDRESS_SPACE / 1e9:.1f} GB of address space to start, though "
                "it uses little of that; raise the limit on virtual memory (ulimit -v)"
            ) from None


def _load() -> ctypes.CDLL:
    global _loaded, _loads
    with _lock:
        if _loaded is None:
            _check_address_space()
            try:
                library = _open_copy() if _loads else ctypes.CDLL(str(PATH))
            except OSError as error:
                raise RuntimeError(f"cannot load gowci's library; reinstall: {error}") from error
            _loads += 1
            if library.gowci_abi_version() < _abi.VERSION:
                raise RuntimeError(f"{PATH} is older than this package; reinstall gowci")
            for name, arguments in _abi.SIGNATURES.items():
                function = getattr(library, f"gowci_{name}")
                function.argtypes = (*arguments, ctypes.POINTER(_abi.Error))
            _loaded = library
        return _loaded


def call(name: str, *arguments: Any, row_names: Any = None) -> None:
    """Call gowci_<name> without the GIL, and raise its error."""
    error = _abi.Error()
    if status := getattr(_loaded or _load(), f"gowci_{name}")(*arguments, error):
        message = error.message.decode(errors="replace")
        if row_names is not None and error.row >= 0 and error.column >= 0:
            message += f" (row {error.row} is {str(row_names[error.row])!r})"
        elif row_names is not None and 0 <= error.row < len(row_names):
            place = f"row {error.row}"
            message = message.replace(place, f"{place} ({str(row_names[error.row])!r})", 1)
        raise _abi.EXCEPTIONS.get(status, RuntimeError)(message)
