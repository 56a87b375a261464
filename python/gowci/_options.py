"""The options that are Python's own. The library checks all the others."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from ._jobs import run

RandomState = int | np.random.Generator | np.random.RandomState | None
Exponents = float | Sequence[float] | np.ndarray[Any, Any]
Dims = int | Sequence[int] | np.ndarray[Any, Any] | None
Resamples = int | Literal["auto"]

GS = (0, 0.25, 0.5)  # like every default in a signature, it is tested against the library's

_DRAWN_SEEDS = 2**31 - 1  # R's integers hold these too


def positions(dims: Dims, n_columns: int) -> list[int]:
    """Return the columns that `dims` chooses, once the library has checked it."""
    found = run("columns", {"n_columns": n_columns, "options": {"dims": dims}})
    return list(map(int, found["dims"]))


def seed_from(random_state: RandomState) -> int:
    if random_state is None:
        return int(np.random.randint(_DRAWN_SEEDS))
    if isinstance(random_state, np.random.Generator):
        return int(random_state.integers(_DRAWN_SEEDS))
    if isinstance(random_state, np.random.RandomState):
        return int(random_state.randint(_DRAWN_SEEDS))
    if isinstance(random_state, bool) or not isinstance(random_state, int | np.integer):
        raise TypeError(
            f"random_state must be an int, Generator, RandomState or None, got {random_state!r}"
        )
    if not 0 <= int(random_state) < 2**64:
        raise ValueError(f"random_state must be between 0 and 2**64 - 1, got {random_state}")
    return int(random_state)
