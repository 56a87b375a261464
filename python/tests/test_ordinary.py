"""Ordinary inputs that must be read, and slips that must end at once."""

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from scipy import sparse
from sklearn.cluster import KMeans
from sklearn.metrics import pairwise_distances
from sklearn.neighbors import kneighbors_graph

import gowci
from support import ROOT, blobs, words

X, Y = blobs(60, 40, 20)
FRAME = pd.DataFrame(X, columns=list("abcde"))


def test_a_blank_is_a_class_only_beside_one_other():
    labels = np.where(Y == 0, "mutant", "")
    result = gowci.valley_test(FRAME, labels)
    assert result.p_value == gowci.valley_test(X, Y == 0).p_value
    assert result.to_series().tolist() == labels.tolist()
    assert set(gowci.markers(FRAME, result).cluster) == {"", "mutant"}
    with pytest.warns(gowci.GowciWarning, match="parts about 20 rows from 40"):
        tree = gowci.valley_tree(X, labels)
    assert tree.cluster_names[tree.labels].tolist() == labels.tolist()
    for missing in np.where(Y == 0, "mutant", None), np.array(["a", "", "b"])[Y]:
        with pytest.raises(ValueError, match="missing a value at row 60"):
            gowci.valley_tree(X, missing)


def test_a_symmetric_matrix_stops_only_a_test_of_the_callers_labels():
    square = np.corrcoef(X)
    clustered = gowci.WeightedSigClust(KMeans(2, random_state=0), n_sim=20)
    for call in gowci.wci_cluster, clustered.fit, lambda data: gowci.wci(data, Y == 0):
        with pytest.warns(gowci.GowciWarning, match="symmetric"):
            call(square)
    with pytest.raises(ValueError, match="symmetric"):
        gowci.wci_sigclust(square, Y == 0)


@pytest.mark.parametrize("dense", [False, True])
def test_a_neighbour_graph_is_not_distances(dense):
    graph = kneighbors_graph(X, 10, mode="distance")
    tree = gowci.valley_tree(pairwise_distances(X), metric="precomputed")
    for each in graph, graph.maximum(graph.T):
        with pytest.raises(ValueError, match="lacks most distances"):
            gowci.wci_cluster(each.toarray() if dense else each, metric="precomputed")
    with pytest.raises(ValueError, match="lacks most distances"):
        tree.predict(graph[:30].toarray() if dense else graph[:30])


def test_xarray_turns_only_on_clear_names():
    want = gowci.wci(X, Y == 0)
    for dims in ("donor", "cell_type"), ("gene_set", "score"), ("donor", "cell"), ("cell", "x"):
        assert gowci.wci(xr.DataArray(X, dims=dims), Y == 0) == want
    for dims in ("gene_id", "x"), ("marker", "cell"), ("x", "n_obs"):
        assert gowci.wci(xr.DataArray(X.T, dims=dims), Y == 0) == want
    with pytest.warns(gowci.GowciWarning, match="'protein', was read as the observations"):
        assert gowci.wci(xr.DataArray(X, dims=("protein", "x")), Y == 0) == want
    labelled = xr.DataArray(X.T, {"kind": ("cell", Y == 0)}, ("x", "cell"))
    assert gowci.wci(labelled, "kind") == want


def test_markers_reads_raw_as_scanpy_does():
    logs = np.log1p(np.random.default_rng(0).poisson(0.3 + 5 * np.eye(5)[Y]))
    cells = anndata.AnnData(sparse.csr_matrix(logs), obs={"kind": Y})
    cells.raw = cells.copy()
    cells = cells[:, :3].copy()
    cells.layers["logs"] = logs[:, :3]
    cells.X = np.minimum((logs - logs.mean(0)) / logs.std(0), 1.5)[:, :3]
    assert gowci.markers(cells, "kind").auc.equals(gowci.markers(logs, Y).auc)
    assert set(gowci.markers(cells, "kind", layer="logs").feature) == {"0", "1", "2"}
    with pytest.warns(gowci.GowciWarning, match="centred or scaled"):
        gowci.markers(cells, "kind", use_raw=False)
    with pytest.raises(ValueError, match="needs an AnnData that has raw"):
        gowci.markers(logs, Y, use_raw=True)
    with pytest.raises(ValueError, match=r"adata.obs\['kind'\]"):
        gowci.markers(cells.raw, "kind")


def test_up_holds_nothing_that_is_down():
    up, down = (gowci.markers(X[:, 1:2], Y, direction=way) for way in ("up", "down"))
    assert (up.cluster.tolist(), down.cluster.tolist()) == ([1], [0, 2])
    assert up.cluster.cat.categories.tolist() == [0, 1, 2]
    assert gowci.markers(np.ones((120, 2)), Y).columns.equals(up.columns)


def test_one_new_sample():
    table = FRAME.assign(kind=np.array(["T", "B", "NK"])[Y], run=["p", "q"] * 60)
    tree = gowci.valley_tree(table.drop(columns="run"), "kind")
    cell = xr.DataArray(FRAME.iloc[70, ::-1])
    for sample in X[70], X[70].tolist(), table.iloc[70, ::-1], sparse.coo_array(X[70]), cell:
        assert tree.predict(sample).tolist() == [1]
    batched = gowci.valley_tree(table, "kind", batch="run")
    for batch in "run", "p", ["p"]:
        assert batched.predict(table.iloc[70], batch=batch).tolist() == [1]


@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas, pa.table])
def test_several_batch_columns(convert):
    design = pd.DataFrame({"donor": ["p", "q"] * 60, "run": np.arange(120) % 3})
    table, both = convert(FRAME.join(design)), ["donor", "run"]
    want = gowci.wci(X, Y == 0, batch=np.arange(120) % 6)
    assert gowci.wci(table, Y == 0, batch=both) == pytest.approx(want)
    assert gowci.wci(X, Y == 0, batch=convert(design)) == pytest.approx(want)
    fitted = gowci.ValleyTree().fit(table, batch=both)
    assert np.array_equal(fitted.predict(table, batch=both), Y)
    with pytest.raises(ValueError, match="batch is missing a value at row 1"):
        gowci.wci(X, Y == 0, batch=convert(design.replace({"q": None})))


@pytest.mark.parametrize("dims", [3, range(3), [4, 1, 2], np.array([1, 2]), [0]])
@pytest.mark.parametrize("convert", [np.asarray, sparse.csc_matrix, lambda _: FRAME])
def test_dims_equals_slicing(dims, convert):
    positions = list(range(dims) if np.ndim(dims) == 0 else dims)
    tree, want = gowci.valley_tree(convert(X), dims=dims), gowci.valley_tree(X[:, positions])
    assert tree.to_frame().equals(want.to_frame())
    assert f"{len(positions)} of 5 columns" in words(tree)
    for new in convert(X), X, X[:, positions]:
        assert np.array_equal(tree.predict(new), want.predict(X[:, positions]))
    found, sliced = gowci.markers(convert(X), Y, dims=dims), gowci.markers(X[:, positions], Y)
    assert found.auc.equals(sliced.auc)
    assert gowci.markers(X, Y, dims=dims).feature.tolist() == [positions[j] for j in sliced.feature]
    fitted = gowci.ValleyTree(KMeans(3, random_state=0), dims=dims).fit(convert(X))
    assert (fitted.clusterer_.n_features_in_, fitted.n_features_in_) == (len(positions), 5)


@pytest.mark.parametrize(
    ("dims", "message"),
    [
        *[(0, "at least 1"), (6, "has only 5"), ([-1], "from the end"), ([1, 1], "more than once")],
        *[([], "no columns"), (1.5, "whole number"), (True, "whole number"), ("a", "whole number")],
        ([3, 4], r"row 7, column 4 \('e'\)"),
    ],
)
def test_bad_dims(dims, message):
    with pytest.raises((TypeError, ValueError), match=message):
        gowci.wci_cluster(FRAME.assign(e=FRAME.e.drop(7)), dims=dims)


@pytest.mark.parametrize("call", [gowci.valley_tree, gowci.wci_tree, gowci.compare_clusters])
def test_ids_are_not_labels(call):
    with pytest.raises(ValueError, match=r"20000 distinct values.*look like IDs"):
        call(np.random.default_rng(0).normal(size=(20_000, 3)), np.arange(20_000))


def test_empty_frames_while_the_stack_moves(isolated):
    isolated(f"""
    import pathlib, polars as pl, pytest
    gowci._library.PATH = pathlib.Path("{ROOT}/.build/restless/libgowci.so")
    blank = pl.DataFrame({{"x": [1.0, 2, 4, 8], "kind": [""] * 4}})
    nulls = blank.with_columns(kind=pl.lit(None, pl.Categorical))
    for table in pl.DataFrame(), blank.clear(), blank.drop("x"), blank, nulls:
        with pytest.raises(ValueError):
            gowci.valley_tree(table, "kind")
    """)
