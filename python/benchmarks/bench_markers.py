"""The speed and memory of markers, beside scanpy's. Run nothing else at the same time."""

import os
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

import gowci
from measures import measured
from tables import Table

CELLS = int(os.environ.get("MARKERS_CELLS", "100000"))  # fewer make a quick trial
GENES, DENSITY, CLUSTERS = 20_000, 0.05, 12


def cells() -> Any:
    """Return log-normalised counts in single precision, as scanpy keeps them."""
    import anndata

    rng, blocks = np.random.default_rng(0), []
    labels = np.arange(CELLS) % CLUSTERS
    for block in np.array_split(labels, max(1, CELLS // 1000)):
        chance = np.full((len(block), GENES), DENSITY, dtype=np.float32)
        chance[np.arange(len(block)), block] = 0.9  # gene k marks cluster k
        counts = sparse.csr_matrix(rng.random(chance.shape, np.float32) < chance, dtype=np.float32)
        depth = np.repeat(rng.lognormal(size=len(block)), np.diff(counts.indptr))
        counts.data[:] = np.log1p(rng.geometric(0.5, counts.nnz) * depth)
        blocks.append(counts)
    data = anndata.AnnData(sparse.vstack(blocks, format="csr"))
    data.obs["cluster"] = pd.Categorical(labels.astype(str))
    return data


def markers() -> Table:
    import scanpy

    table, data = Table(["call", "cells × genes", "time", "extra memory"]), cells()
    shape, times = f"{CELLS:,} × {GENES:,}", []
    for form in "csc", "csr":
        data.X = data.X.asformat(form)
        seconds, megabytes, found = measured(lambda: gowci.markers(data, "cluster"))
        table.add(f"`markers`, {form.upper()}", shape, f"{seconds:.1f} s", f"{megabytes:.0f} MB")
        best = found.drop_duplicates("cluster")
        table.require(list(best.feature) == list(best.cluster), "markers finds the planted genes")
        table.require(megabytes < 1000, f"markers of {form} in under 1 GB")
        times.append(seconds)
    seconds, megabytes, _ = measured(
        lambda: scanpy.tl.rank_genes_groups(data, "cluster", method="wilcoxon", n_genes=10)
    )
    table.add("scanpy's Wilcoxon, CSR", shape, f"{seconds:.1f} s", f"{megabytes:.0f} MB")
    table.require(max(times) < seconds, "markers faster than scanpy")
    return table


STUDIES = {"markers": markers}
