"""Are these clusters really there, even the tiny ones?

`wci_sigclust` is Weighted SigClust (Keefe and Marron 2023), which tests a split in two even if one
side is a rare subtype. For many clusters, `valley_tree` finds them or merges yours, and keeps those
that a valley of low density separates.
"""

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from ._api import compare_labelings, wci, wci_cluster, wci_sigclust, wci_tree, wci_wishbone
from ._markers import markers
from ._valleys import compare_clusters, valley_test, valley_tree
from .results import (
    ClusterResult,
    Comparison,
    GowciWarning,
    Pair,
    PairsResult,
    SigClustResult,
    TreeNode,
    TreeResult,
    ValleyNode,
    ValleyResult,
    ValleyTreeResult,
    WishboneResult,
)

if TYPE_CHECKING:
    from .estimators import ValleyTree as ValleyTree
    from .estimators import WCIClustering as WCIClustering
    from .estimators import WCITree as WCITree
    from .estimators import WeightedSigClust as WeightedSigClust

__version__ = "0.4.0"

# The estimators are left out so that `import *` works without scikit-learn.
__all__ = [
    "ClusterResult",
    "Comparison",
    "GowciWarning",
    "Pair",
    "PairsResult",
    "SigClustResult",
    "TreeNode",
    "TreeResult",
    "ValleyNode",
    "ValleyResult",
    "ValleyTreeResult",
    "WishboneResult",
    "compare_clusters",
    "compare_labelings",
    "markers",
    "valley_test",
    "valley_tree",
    "wci",
    "wci_cluster",
    "wci_sigclust",
    "wci_tree",
    "wci_wishbone",
]
_ESTIMATORS = ("ValleyTree", "WCIClustering", "WCITree", "WeightedSigClust")


def __getattr__(name: str) -> Any:
    if name in _ESTIMATORS:
        from . import estimators

        return getattr(estimators, name)
    raise AttributeError(f"module 'gowci' has no attribute {name!r}")


def __dir__() -> list[str]:
    # help() fetches every name listed, which would fail without scikit-learn.
    return [*globals(), *(_ESTIMATORS if find_spec("sklearn") else ())]
