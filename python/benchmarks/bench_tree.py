"""The time of wci_tree on a large data set, beside that of the first release."""

import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np

import gowci
from designs import clusters
from tables import DOCS, Table, megabytes

FIRST_RELEASE = "f905817"
DRAWS = int(os.environ.get("TREE_DRAWS", "1000"))  # fewer make a quicker trial


def grow() -> dict[str, Any]:
    rng = np.random.default_rng(0)
    sizes = np.diff(np.geomspace(20, 100_000, 20).round(), prepend=0).astype(int)
    X, truth = clusters(rng, rng.normal(0, 2, (20, 50)), list(sizes))
    start = time.perf_counter()
    result = gowci.wci_tree(X, truth, n_sim=DRAWS, random_state=0, progress=False)
    return {
        "seconds": time.perf_counter() - start,
        "megabytes": megabytes("VmHWM"),  # getrusage would count the parent's peak too
        "kept": result.n_clusters,
        "p_values": [node.p_value for node in result.nodes if node.n_sim],
    }


def _grown_by(checkout: Path) -> Any:
    environment = os.environ | {"PYTHONPATH": str(checkout / "python")}
    return json.loads(subprocess.check_output([sys.executable, __file__], env=environment))


def tree() -> Table:
    table = Table(["release", "`n_sim`", "clusters kept", "time", "peak of the whole process"])
    with tempfile.TemporaryDirectory() as folder:
        sources = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=DOCS.parent)
        subprocess.run(["tar", "-x"], input=sources, cwd=folder, check=True)
        subprocess.run(["capi/build.sh", "python/gowci/libgowci.so"], cwd=folder, check=True)
        first, now = _grown_by(Path(folder)), _grown_by(DOCS.parent)
    for name, run in (FIRST_RELEASE, first), ("this one", now):
        cost = f"{run['seconds']:.0f} s", f"{run['megabytes']:.0f} MB"
        table.add(name, f"{DRAWS:,}", run["kept"], *cost)
    table.require(now["p_values"] == first["p_values"], "the tree keeps its p-values")
    table.require(now["seconds"] <= first["seconds"] / 2, "the tree in half the time")
    table.require(now["megabytes"] < 1000, "the tree in under 1 GB")
    return table


STUDIES = {"tree": tree}

if __name__ == "__main__":
    warnings.simplefilter("ignore", gowci.GowciWarning)
    print(json.dumps(grow()))
