"""Real data that gowci may not redistribute. docs/real-data.md lists it, with its sources."""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from tables import DOCS

TRUTH = DOCS.parents[1] / "shared" / "truth"
UNLABELLED = "unlabelled"  # the class of rows that have none


def each_set(folder: str = ".") -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each set's name and arrays, or nothing where the data is absent."""
    if not TRUTH.is_dir():
        print(f"skipped: the real data is not in {TRUTH}", file=sys.stderr)
    for path in sorted((TRUTH / folder).glob("*.npz")):
        yield path.stem, dict(np.load(path))


def pbmc3k() -> tuple[Any, Any, Any]:
    """Return 2,700 blood cells' log-normalised counts, their classes and Leiden's clusters."""
    counts = sparse.load_npz(TRUTH / "counts/pbmc3k.npz").tocsr().astype(np.float32)
    counts.data *= np.repeat(1e4 / np.ravel(counts.sum(axis=1)), np.diff(counts.indptr))
    known = np.load(TRUTH / "wide/pbmc3k.npz")
    return counts.log1p(), known["y"], known["leiden"]
