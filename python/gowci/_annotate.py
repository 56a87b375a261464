"""Writes a result into the caller's AnnData or DataFrame."""

from typing import Any

import numpy as np

from ._containers import is_anndata
from ._refusals import is_from
from ._rows import Doubts


def annotate(result: Any, data: Any, key: str) -> Doubts:
    if not isinstance(key, str) or not key or "/" in key:
        raise ValueError(f"key must be a name without '/', got {key!r}")
    table = data.obs if is_anndata(data) else data
    is_lazy = is_anndata(data) and is_from(table, "anndata")
    if not is_lazy and (not hasattr(table, "iloc") or table.ndim != 2):
        raise TypeError(
            f"annotate writes into an AnnData or a pandas DataFrame, got {type(data).__name__}; "
            "to_series() gives the same labels"
        )
    index = data.obs_names if is_anndata(data) else table.index
    labels, doubts = result._for_rows(len(index), index, None if is_anndata(data) else table)
    table[key] = labels
    if is_anndata(data):
        # scanpy keeps these for a column's categories, which have just changed.
        for stale in f"{key}_colors", f"dendrogram_{key}":
            data.uns.pop(stale, None)
        summary = {name: value for name, value in vars(result).items() if np.isscalar(value)}
        if "seed" in summary:  # Zarr cannot store a plain int from 2**63 up
            summary["seed"] = np.uint64(result.seed)
        data.uns[key] = summary | {"method": result._type, "table": result._stored_table()}
        if hasattr(result, "clusters_frame"):
            data.uns[key]["clusters"] = result.clusters_frame()
        data.uns[key]["warnings"] = dict(result.warnings)
    return dict(doubts)
