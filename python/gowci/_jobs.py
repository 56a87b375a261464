"""Runs a job of the library, here or through an executor, and stays interruptible."""

import ctypes
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np

from . import _abi
from ._library import call
from ._progress import Progress, ProgressBar
from ._values import pack, unpack

_POLL_MS = 20


def run_task(request: bytes, n_threads: int, shared: bytes = b"") -> bytes:
    """Make a range of draws or resamples. This is what an executor's workers run."""
    request += shared
    with finished_job("draws_start", request, len(request), n_threads) as job:
        reply, size = ctypes.c_void_p(), ctypes.c_int64()
        call("draws_get", job, reply, size)
        return ctypes.string_at(reply, size.value)


def _size_of_pool(executor: Any) -> int | None:
    size = getattr(executor, "_max_workers", None)  # concurrent.futures has no public way to ask
    return size if isinstance(size, int) else os.cpu_count()


class Dispatcher:
    """Carries a job's tasks to an executor and the replies back."""

    def __init__(self, executor: Any, n_threads: int | None) -> None:
        if not callable(getattr(executor, "submit", None)):
            raise TypeError(
                f"executor must be a concurrent.futures.Executor or a Dask Client, got {executor!r}"
            )
        is_dask = hasattr(executor, "nthreads")
        workers = sum(executor.nthreads().values()) if is_dask else _size_of_pool(executor)
        self.workers: int = workers or 1
        self._is_dask = is_dask
        self._shared: Any = None
        self._executor = executor
        self._keywords = {"pure": False} if is_dask else {}
        self._threads = n_threads or 1
        self._running: dict[int, Any] = {}

    def exchange(self, job: _abi.Handle, tasks_ready: int) -> None:
        task = _abi.Task()
        for _ in range(tasks_ready):
            call("task_next", job, task)
            request = ctypes.string_at(task.request, task.request_size)
            arguments = [request, self._threads, *([self._share(task)] if task.shared_size else [])]
            self._running[task.id] = self._executor.submit(run_task, *arguments, **self._keywords)
        for task_id, future in list(self._running.items()):
            if future.done():
                reply = self._running.pop(task_id).result()
                call("task_complete", job, task_id, reply, len(reply))

    def _share(self, task: _abi.Task) -> Any:
        """Return the job's data. Dask sends it to each worker once; a pool's get one task each."""
        if self._shared is None:
            self._shared = _abi.array(task.shared, np.uint8, task.shared_size).tobytes()
            if self._is_dask:
                self._shared = self._executor.scatter(self._shared, broadcast=True, hash=False)
        return self._shared

    def cancel(self) -> None:
        futures = list(self._running.values())
        if futures and hasattr(self._executor, "cancel"):
            self._executor.cancel(futures)  # one message to Dask, not one for each
        else:
            for future in futures:
                future.cancel()


@contextmanager
def finished_job(
    start: str,
    *arguments: Any,
    bar: ProgressBar | None = None,
    dispatcher: Dispatcher | None = None,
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
