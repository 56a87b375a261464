"""The result of splitting one round Gaussian."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._shown import Shown, frame
from ._common import FORMAT_VERSION, Doubles


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class WishboneResult(Shown):
    """The best splits of draws from one round Gaussian.

    Attributes
    ----------
    n_rows, n_features : int
        The shape of each draw.
    gs : array of shape (n_g,)
        The exponents.
    null_statistics, null_sizes : arrays of shape (n_sim, n_g)
        Each draw's index, and the size of its smaller cluster.
    seed : int
        Pass it as `random_state` to repeat the run.
    """

    n_rows: int
    n_features: int
    gs: Doubles
    null_statistics: Doubles
    null_sizes: NDArray[np.int32]
    seed: int
    format_version: int = FORMAT_VERSION

    _type = "wishbone"

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with one row for each draw and g."""
        return frame(
            {
                "g": np.tile(self.gs, len(self.null_sizes)),
                "smaller_size": self.null_sizes.ravel(),
                "statistic": self.null_statistics.ravel(),
            }
        )

    def plot(self, *, ax: Any = None, title: str | None = None) -> Any:
        """Draw the sizes of the clusters against g, and return the axes."""
        return self._plot("wishbone", ax, title)
