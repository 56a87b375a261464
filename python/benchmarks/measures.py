"""Times and memory, as the benchmarks take them."""

import multiprocessing
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import gowci


def megabytes(field: str) -> float:
    """Return a figure of this process's memory, such as VmRSS."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) * 1.024e-3


def measured(call: Callable[[], Any]) -> tuple[float, float, Any]:
    """Return a call's seconds, the megabytes that it added at its peak, and its result."""
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before, start = megabytes("VmRSS"), time.perf_counter()
    result = call()
    return time.perf_counter() - start, megabytes("VmHWM") - before, result


def least_seconds(call: Callable[[], object], repeats: int) -> float:
    time.sleep(0.5)  # BLAS threads spin for a while after their work
    return min(measured(call)[0] for _ in range(repeats))


def _silence() -> None:
    warnings.simplefilter("ignore", gowci.GowciWarning)


def in_new_process(function: Callable[..., Any], *arguments: Any) -> Any:
    """Memory is measured where the library has not been loaded yet."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _silence) as pool:
        return pool.submit(function, *arguments).result()
