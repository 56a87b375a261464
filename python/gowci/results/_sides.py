"""The two sides of a tree's node, as labels."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._rows import Doubts


@dataclass(frozen=True)
class Sides:
    """Stands for a result whose clusters are those two sides."""

    tree: Any
    node: int

    def _for_rows(self, count: int, index: Any, table: Any) -> tuple[Any, Doubts]:
        found = self.tree._ask("sides", node=self.node)
        clusters, doubts = self.tree._for_rows(count, index, table)
        side_of = dict(zip(self.tree.cluster_names, found["sides"], strict=True))
        codes = np.array([*(side_of[name] for name in clusters.categories), -1])[clusters.codes]
        return type(clusters).from_codes(codes, found["names"]), doubts
