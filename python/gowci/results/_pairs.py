"""The result of comparing every cluster with every other."""

from dataclasses import dataclass, replace
from math import nan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._docs import shared_fields
from .._labels import name_of
from .._shown import columns, frame, record
from ._common import Result


@shared_fields
@dataclass(frozen=True, kw_only=True)
class Pair:
    """The valley test of one cluster against another.

    Attributes
    ----------
    first, second : label
        Their labels. `second` is None for all the rest.
    first_size, second_size : int
    p_value : float
    adjusted_p_value : float
        By Holm's method, over all the pairs.
    outcome : str
        "distinct" if that is at most alpha. Otherwise "not distinct", "bridged" if other
        clusters fill the gap between the two, or "confounded" if no batch holds both.
    note : str
        Why a pair that is not distinct may still differ: "parted by the tree", "scattered",
        "well separated" or "few rows". Otherwise it is empty.
    """

    first: Any
    second: Any
    first_size: int
    second_size: int
    p_value: float
    log10_p_value: float
    adjusted_p_value: float
    outcome: str
    route: str | None = None
    separation: float = nan
    note: str = ""


@shared_fields
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PairsResult(Result):
    """Which clusters are distinct from which.

    Attributes
    ----------
    clusters : list
        The labels compared.
    pairs : tuple of Pair
        Every pair, and then each of three or more clusters against the rest.
    order : array of int
        Places in `clusters` as the leaves of their tree come, which is the heat map's order.
    """

    clusters: list[Any]
    pairs: tuple[Pair, ...]
    alpha: float
    seed: int
    method_version: int = 1
    order: NDArray[np.int32] | None = None

    _type = "pairs"

    def _record(self) -> dict[str, Any]:
        place = {label: k for k, label in enumerate(self.clusters)} | {None: -1}
        pairs = tuple(replace(p, first=place[p.first], second=place[p.second]) for p in self.pairs)
        return record(replace(self, pairs=pairs)) | {"given_names": [*map(name_of, self.clusters)]}

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with one row for each pair."""
        table = columns(self.pairs)
        # As objects, labels that are whole numbers stay whole beside the None for the rest.
        return frame(table | {"second": np.fromiter(table["second"], dtype=object)})

    def plot(self, *, ax: Any = None, title: str | None = None) -> Any:
        """Draw the adjusted p-values as a heat map, and return the axes."""
        return self._plot("heatmap", ax, title)
