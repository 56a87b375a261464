"""Makes one call under ever larger caps on memory, until it succeeds.

`python capped.py NAME ROWS STEP` prints the megabytes that sufficed. Each refusal must be a
MemoryError, and must leave the library working.
"""

import resource
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

import gowci
from gowci._jobs import run


class Inputs:
    """Each is made when a call first needs it, and so before any cap."""

    def __init__(self, n):
        self.n, self.rng = n, np.random.default_rng(0)
        self.pair = np.arange(n) // 2
        self.kind = self.pair % 2
        self.X = self.rng.normal(size=(n, 2)) + 20 * self.kind[:, None]

    @cached_property
    def frame(self):
        return pd.DataFrame(self.X, columns=["a", "b"])

    @cached_property
    def named(self):
        return self.frame.rename("the cell with the barcode {}".format)

    @cached_property
    def arrow(self):
        return pa.table({"a": self.X[:, 0], "b": self.X[:, 1], "sample": self.pair.astype(str)})

    @cached_property
    def wide(self):
        return self.rng.normal(size=(12, self.n // 2)) + 3 * self.kind[:12, None]

    @cached_property
    def wide_table(self):
        return pd.DataFrame(self.wide).add_prefix("gene ")

    @cached_property
    def genes(self):
        return sparse.random_array((self.n // 50, 3000), density=0.03, format="csc", rng=self.rng)

    @cached_property
    def chain(self):
        return np.c_[np.r_[0, self.n + np.arange(self.n - 2)], np.arange(1, self.n)]

    @cached_property
    def pool(self):
        pool = ThreadPoolExecutor(1)
        pool.submit(int).result()
        return pool

    def tree(self, X):
        """A result from elsewhere, as after unpickling, so that Go's heap has not grown for it."""
        import multiprocessing

        with multiprocessing.get_context("fork").Pool(1) as pool:
            return pool.apply(gowci.valley_tree, (X, self.kind[: len(X)]), {"n_resamples": 0})


def figure(tree):
    return run("figure", {"type": "valley_tree", "result": tree._record(), "kind": "scores"})


sigclust = partial(gowci.wci_sigclust, n_sim=2)
wci_tree = partial(gowci.wci_tree, n_sim=2, alpha=0.5)
CALLS = {
    "wci": lambda i: partial(gowci.wci, i.X, i.kind),
    "wci, many batches": lambda i: partial(gowci.wci, i.X, i.kind, batch=np.arange(i.n) // 4),
    "wci_cluster": lambda i: partial(gowci.wci_cluster, i.X),
    "wci_sigclust": lambda i: partial(sigclust, i.X),
    "wci_sigclust, replicates": lambda i: partial(sigclust, i.X, i.kind, replicate=i.pair),
    "wci_sigclust, many g": lambda i: partial(sigclust, i.X, g=np.linspace(0, 1, 30)),
    "wci_sigclust, many draws": lambda i: partial(sigclust, i.X[:5], n_sim=2 * i.n),
    "wci_sigclust, draws on workers": lambda i: partial(
        sigclust, i.X[:5], n_sim=i.n, executor=i.pool
    ),
    "wci_sigclust, wide": lambda i: partial(sigclust, i.wide_table, dims=i.n // 3),
    "compare_labelings": lambda i: partial(
        gowci.compare_labelings, i.X, dict.fromkeys(range(12), i.kind), n_sim=2
    ),
    "wci_tree": lambda i: partial(wci_tree, i.X, i.kind, batch=i.pair // 2 % 3),
    "wci_tree, linkage": lambda i: partial(wci_tree, i.X, linkage=i.chain, min_size=i.n),
    "valley_test": lambda i: partial(gowci.valley_test, i.X, metric="cosine"),
    "valley_test, replicates": lambda i: partial(
        gowci.valley_test, i.X, i.kind, replicate=i.pair, batch=np.arange(i.n) % 7
    ),
    "valley_test, many batches": lambda i: partial(
        gowci.valley_test, i.X, batch=np.arange(i.n) // 8
    ),
    "valley_test, Arrow": lambda i: partial(gowci.valley_test, i.arrow, replicate="sample"),
    "valley_test, named labels": lambda i: partial(
        gowci.valley_test, i.named, pd.Series(i.kind, i.named.index)[::-1]
    ),
    "valley_test, IDs": lambda i: partial(gowci.valley_test, i.X, np.arange(i.n)),
    "valley_tree": lambda i: partial(gowci.valley_tree, i.X),
    "valley_tree, ignored": lambda i: partial(gowci.valley_tree, i.X, i.pair % 9, ignore=0),
    "valley_tree, replicates": lambda i: partial(gowci.valley_tree, i.X, replicate=i.pair),
    "valley_tree, linkage": lambda i: partial(gowci.valley_tree, i.X, linkage=i.chain),
    "valley_tree, batches": lambda i: partial(
        gowci.valley_tree, i.X, i.pair % 30, batch=np.arange(i.n) // 100
    ),
    "valley_tree, resamples": lambda i: partial(gowci.valley_tree, i.X, i.kind, n_resamples=2),
    "valley_tree, on workers": lambda i: partial(
        gowci.valley_tree, i.X, i.kind, n_resamples=1, executor=i.pool
    ),
    "valley_tree, wide": lambda i: partial(gowci.valley_tree, i.wide_table, n_resamples=0),
    "valley_tree, sparse": lambda i: partial(
        gowci.valley_tree, i.genes, replicate=i.pair[: i.genes.shape[0]]
    ),
    "valley_tree, sparse on workers": lambda i: partial(
        gowci.valley_tree, i.genes, n_resamples=1, executor=i.pool
    ),
    "compare_clusters": lambda i: partial(gowci.compare_clusters, i.X, i.pair % 4),
    "markers": lambda i: partial(gowci.markers, i.X, i.pair),
    "markers, wide": lambda i: partial(gowci.markers, i.wide_table, i.kind[:12], n=i.n),
    "predict": lambda i: partial(i.tree(i.X[:100]).predict, i.X, reject=0.05),
    "predict, wide": lambda i: partial(i.tree(i.wide_table).predict, i.wide_table.iloc[:, ::-1]),
    "print": lambda i: partial(str, i.tree(i.X)),
    "plot": lambda i: partial(figure, i.tree(i.X)),
    "to_linkage": lambda i: partial(i.tree(i.X).to_linkage, "rows"),
    "annotate": lambda i: partial(
        i.tree(i.frame).annotate, i.frame.round(7).sort_values("b", ignore_index=True)
    ),
}


def is_refused(call, megabytes):
    with open("/proc/self/statm") as sizes:
        held = int(sizes.read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (held + int(megabytes * 2**20), resource.RLIM_INFINITY))
    try:
        call()
    except MemoryError:
        return True
    except ValueError as error:
        if "exactly two" not in str(error):  # which is the right end for IDs
            raise
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
    return False


if __name__ == "__main__":
    warnings.simplefilter("ignore", gowci.GowciWarning)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    name, rows, step = sys.argv[1:]
    call, small = CALLS[name](Inputs(int(rows))), Inputs(30).X
    want, megabytes = gowci.valley_test(small).p_value, 40.0
    while is_refused(call, megabytes):
        assert gowci.valley_test(small).p_value == want
        megabytes *= float(step)
        assert megabytes < 20_000
    print(round(megabytes))
