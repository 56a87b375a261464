"""Runs a job of the library, and stays interruptible."""

import ctypes
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, Protocol

from . import _abi
from ._library import call
from ._progress import Progress, ProgressBar
from ._values import pack, unpack

_POLL_MS = 20


class Dispatcher(Protocol):
    """Whatever takes a job's tasks elsewhere."""

    def exchange(self, job: _abi.Handle, tasks_ready: int) -> None: ...

    def cancel(self) -> None: ...


@contextmanager
def finished_job(
    start: str,
    *arguments: Any,
    bar: ProgressBar | None = None,
    dispatcher: Dispatcher | None = None,
    is_cancelled: Callable[[], bool] = lambda: False,
) -> Iterator[_abi.Handle]:
    """Start a job and wait for it. Any exception, Ctrl-C included, cancels and frees it."""
    job, state, bar = _abi.Handle(), _abi.Progress(), bar or ProgressBar(False)
    with ExitStack() as cleanup:
        cleanup.callback(bar.close)
        if dispatcher is not None:
            cleanup.callback(dispatcher.cancel)
        cleanup.callback(call, "job_free", job)
        call(start, *arguments, job)
        while not state.finished:
            call("job_wait", job, _POLL_MS, state)
            bar.show(state.draws_done, state.draws_total)
            if is_cancelled():
                raise RuntimeError("the call that this task belongs to was stopped")
            if dispatcher is not None:
                dispatcher.exchange(job, state.tasks_ready)
        yield job


def run(
    name: str,
    arguments: dict[str, Any],
    data: _abi.Handle | int = 0,
    progress: Progress = False,
    dispatcher: Dispatcher | None = None,
    row_names: Any = None,
) -> Any:
    """Make one of the library's calls by name, and return its result."""
    kept: list[Any] = []
    start = name.encode(), data, pack(arguments, kept), 0
    bar = ProgressBar(progress, {"valley_tree": "rows", "pairs": "tests"}.get(name, "draws"))
    with finished_job("call_start", *start, bar=bar, dispatcher=dispatcher) as job:
        result = ctypes.POINTER(_abi.Value)()
        call("call_get", job, result, row_names=row_names)
        return unpack(result.contents)
