"""Carries a job's tasks to an executor's workers, and stops those when the job stops."""

import ctypes
import os
import sys
import tempfile
import uuid
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from . import _abi
from ._jobs import finished_job
from ._library import call


def run_task(
    request: bytes, n_threads: int, shared: bytes = b"", *, stop_file: Path | None = None
) -> bytes:
    """Make a range of draws or resamples. This is what an executor's workers run."""
    request += shared

    def is_cancelled() -> bool:
        return os.path.exists(stop_file) if stop_file else _dask_has_cancelled()

    start = "draws_start", request, len(request), n_threads
    with finished_job(*start, is_cancelled=is_cancelled) as job:
        reply, size = ctypes.c_void_p(), ctypes.c_int64()
        call("draws_get", job, reply, size)
        return ctypes.string_at(reply, size.value)


def _dask_has_cancelled() -> bool:
    """Dask marks a running task as cancelled, but cannot stop it."""
    with suppress(KeyError, AttributeError, ValueError):
        worker = sys.modules["distributed"].get_worker()
        return bool(worker.state.tasks[worker.get_current_task()].state == "cancelled")
    return False


class Pool:
    """Dispatches to a concurrent.futures.Executor."""

    def __init__(self, executor: Any, n_threads: int | None) -> None:
        self._executor, self._threads = executor, n_threads or 1
        self._shared: Any = None
        self._running: dict[int, Any] = {}
        # A running future cannot be cancelled, so the workers watch for this file.
        self._stop_file = Path(tempfile.gettempdir(), f"gowci-stop-{uuid.uuid4().hex}")

    def count_workers(self) -> int:
        size = getattr(self._executor, "_max_workers", None)  # there is no public way to ask
        return size if isinstance(size, int) and size > 0 else os.cpu_count() or 1

    def exchange(self, job: _abi.Handle, tasks_ready: int) -> None:
        task = _abi.Task()
        for _ in range(tasks_ready):
            call("task_next", job, task)
            arguments = [ctypes.string_at(task.request, task.request_size), self._threads]
            if task.shared_size:
                if self._shared is None:
                    shared = _abi.array(task.shared, np.uint8, task.shared_size).tobytes()
                    self._shared = self._share(shared)
                arguments.append(self._shared)
            self._running[task.id] = self._submit(arguments)
        for task_id, future in list(self._running.items()):
            if future.done():
                reply = self._running.pop(task_id).result()
                call("task_complete", job, task_id, reply, len(reply))

    def _share(self, data: bytes) -> Any:
        return data  # each worker gets one task

    def _submit(self, arguments: list[Any]) -> Any:
        return self._executor.submit(partial(run_task, stop_file=self._stop_file), *arguments)

    def cancel(self) -> None:
        started = [future for future in self._running.values() if not future.cancel()]

        def remove_after_the_last(_: Any) -> None:
            if all(future.done() for future in started):
                self._stop_file.unlink(missing_ok=True)

        with suppress(OSError, AttributeError):  # the workers then run to their end
            if started:
                self._stop_file.touch()
            for future in started:
                future.add_done_callback(remove_after_the_last)


class Cluster(Pool):
    """Dispatches to a Dask Client."""

    def count_workers(self) -> int:
        """A cluster that adapts has none until it sees several tasks."""
        return sum(self._executor.nthreads().values()) or super().count_workers()

    def _share(self, data: bytes) -> Any:
        if self._executor.nthreads():
            return self._executor.scatter(data, broadcast=True, hash=False)
        return self._executor.submit(bytes, data, pure=False)

    def _submit(self, arguments: list[Any]) -> Any:
        return self._executor.submit(run_task, *arguments, pure=False)

    def cancel(self) -> None:
        if self._running:
            self._executor.cancel(list(self._running.values()))


def dispatcher_for(executor: Any, n_threads: int | None) -> Pool:
    if not callable(getattr(executor, "submit", None)):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor or a Dask Client, got {executor!r}"
        )
    return (Cluster if hasattr(executor, "nthreads") else Pool)(executor, n_threads)
