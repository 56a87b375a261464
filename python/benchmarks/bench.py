"""The benchmarks behind docs/performance.md. Run nothing else at the same time."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from threadpoolctl import threadpool_info

import baseline
import bench_large
import bench_markers
import bench_tree
import bench_valley
import gowci
from measures import in_new_process, measured
from tables import Table, run_studies

warnings.simplefilter("ignore", gowci.GowciWarning)

# Limits guard against regressions, so each leaves room below the slowest processor measured.
# These are speed-ups for the default and the rotation null, and megabytes beyond the input.
LIMITS = {
    "kidney": (200, 85, 150),
    "cohort": (100, 60, 60),
    "cells": (25, 10, 60),
    "atlas": (30, 10, 250),
    "toy": (9, 9, np.inf),
}
R_SCRIPT = Path(__file__).with_name("bench.R")


def data(workload: str) -> baseline.Matrix:
    return baseline.draw(workload, np.random.default_rng(0))


def test(X: Any, **options: Any) -> Callable[[], object]:
    return partial(gowci.wci_sigclust, X, random_state=0, progress=False, **options)


def seconds(*calls: Callable[[], object], each: float = 4) -> list[float]:
    """Return each call's median time. They take turns, for about so many seconds each."""
    time.sleep(0.5)  # BLAS threads spin for a while after their work
    times: list[list[float]] = [[] for _ in calls]
    while np.sum(times) < each * len(calls):
        for call, own in zip(calls, times, strict=True):
            start = time.perf_counter()
            call()
            own.append(time.perf_counter() - start)
    return [float(np.median(own)) for own in times]


def beside_baseline(workload: str, *calls: Callable[[], object]) -> list[float]:
    """Return the median times of the baseline and the calls.

    They take up to five turns, since a shared machine's speed drifts within a minute.
    """
    turns: list[list[float]] = []
    start = time.perf_counter()
    while len(turns) < 5 and time.perf_counter() < start + 50:
        turns.append([baseline.seconds(workload), *seconds(*calls, each=0.5)])
    return list(np.median(turns, axis=0))


def _peak_of_tests(workload: str) -> float:
    X = data(workload)
    return measured(lambda: [test(X, null=null, n_sim=50)() for null in ("auto", "rotation")])[1]


def speed() -> Table:
    header = ["workload", "shape", "NumPy", "default", "`rotation`", "`refine` over default"]
    table = Table([*header, "memory"])
    for name in [*LIMITS, "flat kidney"]:
        X = data(name)
        calls = test(X), test(X, null="rotation"), test(X, refine=True)
        slow, default, rotation, refine = beside_baseline(name, *calls)
        memory = in_new_process(_peak_of_tests, name)
        times = (f"{time:.3g} s, {slow / time:.0f}×" for time in (default, rotation))
        shape = "{:,} × {:,}".format(*X.shape)
        numpy = f"{slow:,.0f} s" if slow >= 100 else f"{slow:.3g} s"
        table.add(name, shape, numpy, *times, f"{refine / default:.1f}", f"{memory:.0f} MB")
        if name in LIMITS:
            table.require(slow / default >= LIMITS[name][0], f"{name}: default")
            table.require(slow / rotation >= LIMITS[name][1], f"{name}: rotation")
            table.require(memory <= LIMITS[name][2], f"{name}: memory")
            table.require(refine <= 5 * default, f"{name}: refine")
    return table


def run_r(X: baseline.Matrix, *arguments: str) -> float:
    with tempfile.NamedTemporaryFile() as file:
        X.tofile(file.name)
        command = ["Rscript", str(R_SCRIPT), file.name, str(len(X)), *arguments]
        return float(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def inputs() -> Table:
    table = Table(["workload", "NumPy", "Arrow columns", "Arrow fixed-size list", "R matrix"])
    for name in "kidney", "cohort", "cells":
        X = data(name)
        columns = pa.table({f"f{j}": column for j, column in enumerate(X.T)})
        lists = pa.FixedSizeListArray.from_arrays(X.ravel(), X.shape[1])
        plain, *others = *seconds(test(X), test(columns), test(lists)), run_r(X, "time")
        table.add(name, f"{plain:.3g} s", *(f"{other / plain - 1:+.0%}" for other in others))
        for kind, other in zip(table.header[2:], others, strict=True):
            most = 2.4 if (name, kind) == ("cohort", "Arrow columns") else 1.7
            table.require(other <= most * plain, f"{name}: {kind} at most {most} times as long")
    return table


def scaling() -> Table:
    table = Table(["change", "time", "memory"])
    X = data("kidney")
    one, two = seconds(test(X, n_threads=1), test(X, n_threads=2))
    table.add("kidney, two threads for one", f"÷ {one / two:.2f}", "")
    table.require(one / two >= 1.4, "two threads at least 1.4 times one")
    for change, draws, most, *names in (
        ("kidney, 10 d", 1000, 10, "kidney", "kidney, 10 d"),
        ("cells, 10 n", 1000, 14, "cells", "atlas"),
        ("atlas, 10 n (50 draws)", 50, 15, "atlas", "atlas, 10 n"),
    ):
        small, large = seconds(*(test(data(name), n_sim=draws) for name in names))
        less, more = (in_new_process(_peak_of_tests, name) for name in names)
        table.add(change, f"× {large / small:.1f}", f"× {more / less:.1f}")
        table.require(large / small <= most and more / less <= 10, f"{change}: growth")
    return table


def batches() -> Table:
    table = Table(["workload", "default", "`rotation`"])
    for name in "kidney", "cohort", "cells":
        X, growth = data(name), []
        for null in "auto", "rotation":
            batched = test(X, null=null, batch=np.arange(len(X)) % 4)
            without, with_batches = seconds(test(X, null=null), batched)
            growth.append(with_batches / without - 1)
        table.add(name, *(f"{part:+.0%}" for part in growth))
        table.require(max(growth) <= 0.5, f"{name}: batches add at most 50%")
    return table


def _latency(call: Callable[[], object], delay: float) -> float:
    threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
    start = time.perf_counter()
    try:
        call()
    except KeyboardInterrupt:
        return time.perf_counter() - start - delay
    raise AssertionError("the call ended before it was interrupted")


def _grow_forever(X: baseline.Matrix) -> None:
    while True:
        gowci.valley_tree(X, progress=False)


def interrupt() -> Table:
    table = Table(["data", "interrupts", "slowest in Python", "slowest in R", "in `valley_tree`"])
    rng, delays = np.random.default_rng(0), np.geomspace(0.02, 6, 12)
    for shape in (3000, 20_000), (2_000_000, 30):
        X = rng.standard_normal(shape)
        python = max(_latency(test(X, n_sim=10**6, refine=True), delay) for delay in delays)
        r = run_r(X, "interrupt", *map(str, delays))
        valley = max(_latency(partial(_grow_forever, X), delay) for delay in delays)
        slowest = (f"{latency:.2f} s" for latency in (python, r, valley))
        table.add("{:,} × {:,}".format(*shape), len(delays), *slowest)
        table.require(max(python, r, valley) <= 0.3, f"Ctrl-C within 0.3 s on {shape}")
    return table


if __name__ == "__main__":
    for library in threadpool_info():
        print(
            library["internal_api"], library.get("architecture"), library["num_threads"], "threads"
        )
    studies = {study.__name__: study for study in (speed, inputs, scaling, interrupt)}
    studies["batches-time"] = batches
    studies |= bench_tree.STUDIES | bench_valley.STUDIES | bench_markers.STUDIES
    studies |= bench_large.STUDIES
    sys.exit(len(run_studies(studies)) > 0)
