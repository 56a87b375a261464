"""The results of the valley test."""

from dataclasses import dataclass
from math import nan
from typing import Any

from numpy.typing import NDArray

from .._docs import shared_fields
from .._shown import frame
from ._common import Doubles, Split


@shared_fields
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ValleyResult(Split):
    """The valley test of one split.

    Attributes
    ----------
    p_value : float
        A search that finds nothing gives p = 1, and its best attempt as the labels.
    labels : array of shape (n,)
        Given labels as given, or the split found: 0 for its larger cluster.
    n_components : int
        The principal components used.
    projection : array of shape (n,)
        Each row's score on the discriminant that was fitted without it.
    gap : (float, float)
        The valley's ends among those scores. Both are 0 if there is none.
    """

    p_value: float
    log10_p_value: float
    labels: NDArray[Any]
    cluster_sizes: tuple[int, int]
    searched: bool
    n_components: int
    projection: Doubles
    gap: tuple[float, float]
    seed: int
    route: str | None = None
    method_version: int = 1
    separation: float = nan

    _type = "valley"

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with each row's label and projection."""
        return frame({"label": self.labels, "projection": self.projection}, self.row_names)

    def plot(self, *, ax: Any = None, title: str | None = None) -> Any:
        """Draw each group's projection with the gap marked, and return the axes."""
        return self._plot("projection", ax, title)
