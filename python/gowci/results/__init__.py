"""What the functions return.

Results are plain data and can be pickled. Saved pickles name this package and these
fields, so a new field needs a default and none may be renamed.
"""

from ._common import Doubles as Doubles
from ._common import GowciWarning
from ._pairs import Pair, PairsResult
from ._sigclust import ClusterResult, Comparison, SigClustResult
from ._trees import TreeNode, TreeResult, ValleyNode, ValleyTreeResult
from ._valley import ValleyResult
from ._wishbone import WishboneResult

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
]


for _name in __all__:
    globals()[_name].__module__ = __name__  # so that pickles do not depend on the files
