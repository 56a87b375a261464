"""Batches, metrics, ignored labels and trees over clusters. The core's tests check the numbers."""

import anndata
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy.cluster.hierarchy import linkage, to_tree
from scipy.spatial.distance import pdist, squareform
from scipy.stats import zscore
from sklearn.cluster import DBSCAN, KMeans

import gowci
from support import blobs, words

TREES = pytest.mark.parametrize("grow", [gowci.valley_tree, gowci.wci_tree])


@pytest.mark.parametrize("convert", [lambda frame: frame, pa.table])
def test_a_batch_column_is_not_a_feature_or_a_cluster(convert):
    X, truth = blobs(40, 30)
    batch = np.arange(70) % 2
    shifted = X + 30 * batch[:, None]
    table = convert(pd.DataFrame(shifted).rename(columns=str).assign(kind=truth, plate=batch))
    centred = shifted - pd.DataFrame(shifted).groupby(batch).transform("mean").to_numpy()
    assert gowci.wci(table, "kind", batch="plate") == pytest.approx(gowci.wci(centred, truth))
    tree = gowci.ValleyTree().fit(table, labels="kind", batch="plate")
    assert (tree.n_clusters_, tree.n_features_in_) == (2, 5)
    assert "Data: 2 batches" in str(tree.result_)
    assert np.array_equal(gowci.valley_tree(shifted, batch=batch).labels, truth)


def test_bad_batches_name_their_cause():
    X, truth = blobs(10, 10)
    frame = pd.DataFrame(X).rename("s{}".format)
    for batch, message in (
        (truth, "coincides with the batches"),
        (["a", "b"] * 9 + ["a", "lone"], "batch 'lone' has only one row"),
        (["a", "b"] * 9 + [None, "a"], r"batch is missing a value at row 18 \('s18'\)"),
    ):
        with pytest.raises(ValueError, match=message):
            gowci.wci_sigclust(frame, truth, batch=batch)


def test_metrics():
    X, truth = blobs(30, 12, d=20)
    want = gowci.wci(X, truth)
    for distances in pdist(X), squareform(pdist(X)), pd.DataFrame(squareform(pdist(X))):
        assert gowci.wci(distances, truth, metric="precomputed") == pytest.approx(want)
    assert gowci.wci(X, truth, metric="correlation") == pytest.approx(
        gowci.wci(zscore(X, 1), truth)
    )
    assert gowci.ValleyTree(metric="precomputed").fit(squareform(pdist(X))).n_clusters_ == 2
    with pytest.warns(gowci.GowciWarning, match="is not Euclidean"):
        result = gowci.valley_test(pdist(np.abs(X), "braycurtis"), truth, metric="precomputed")
    assert f"{100 * result.non_euclidean_share:.2g}% of them not Euclidean" in words(result)
    assert result.non_euclidean_share > 0.01
    with pytest.raises(ValueError, match="distances have no features"):
        gowci.wci_sigclust(pdist(X), metric="precomputed", null="soft")


@TREES
def test_a_linkage_from_another_distance_is_noticed(grow):
    X, _ = blobs(30, 20, d=20)
    tree = linkage(X, "average", "correlation")
    with pytest.warns(gowci.GowciWarning, match='pass metric="correlation"'):
        grow(X, linkage=tree, random_state=0)
    assert grow(X, linkage=tree, metric="correlation", random_state=0).n_clusters == 2


@TREES
@pytest.mark.parametrize(
    ("left_out", "ignore"), [(-1, -1), ("doublet", ["doublet"]), (None, np.nan), (" ", "")]
)
def test_ignored_rows_get_minus_one(grow, left_out, ignore):
    X, truth = blobs(40, 30)
    labels = truth.astype(object)
    labels[:3], X[:3] = left_out, np.nan
    tree = grow(X, labels, ignore=ignore, random_state=0)
    assert tree.labels.tolist() == [-1] * 3 + truth[3:].tolist()
    assert (tree.cluster_map, tree.n_ignored) == ({0: 0, 1: 1}, 3)
    test = gowci.wci_sigclust(X, labels, ignore=ignore, random_state=0)
    assert test.z_score == gowci.wci_sigclust(X[3:], truth[3:], random_state=0).z_score
    assert test.labels.tolist() == labels.tolist()
    assert "0 (37) and 1 (30)" in words(test)


def test_a_clusterers_noise_is_warned_of_or_ignored():
    X, truth = blobs(60, 40, d=2)
    X[:2] += [[40, 40], [-40, 40]]
    with pytest.warns(gowci.GowciWarning) as raised:
        gowci.ValleyTree(DBSCAN(2.5)).fit(X)
    noise, scattered = (str(warning.message) for warning in raised)
    assert "pass ignore=-1" in noise
    assert "scattered" in scattered
    assert gowci.ValleyTree(DBSCAN(2.5), ignore=-1).fit_predict(X)[:3].tolist() == [-1, -1, 0]
    assert not gowci.valley_test(X[2:], 2 * truth[2:] - 1).warnings
    with pytest.warns(gowci.GowciWarning, match="no row has that label"):
        gowci.valley_test(X[2:], truth[2:], ignore="doublets")
    with pytest.raises(ValueError, match="no labels were given"):
        gowci.valley_test(X, ignore=-1)


@TREES
@pytest.mark.filterwarnings("ignore:the root is not significant", "ignore:a split that the given")
def test_a_linkage_over_clusters(grow):
    X, truth = blobs(40, 25, 12)
    names = ["2", "10", "1"]
    labels = pd.Categorical.from_codes(truth, names)
    last_apart = [[0, 1, 1, 2], [2, 3, 2, 3]]

    def first_split(labels, tree, **options):
        return grow(X, labels, linkage=tree, random_state=0, **options).nodes[0].larger_size

    assert first_split(labels, last_apart) == 65
    assert first_split(np.asarray(labels), last_apart) == 40  # sorted: "1", "10", "2"
    assert first_split(labels, (last_apart, ["1", "2", "10"])) == 52
    scanpy = {
        "linkage": last_apart,
        "categories_ordered": ["10", "1", "2"],
        "categories_idx_ordered": [2, 0, 1],
    }
    assert first_split(labels, scanpy) == 52
    assert first_split(labels, last_apart, ignore="2") == 25
    for tree, message in (
        (linkage(X), "not both"),
        ((last_apart, ["1", "2", "3"]), "leaf '3' that is not among"),
        (last_apart[:1], "2 leaves, but labels has 3"),
    ):
        with pytest.raises(ValueError, match=message):
            first_split(labels, tree)


@TREES
def test_a_branch_tests_its_own_rows(grow):
    X, truth = blobs(40, 25, 12)
    order = np.random.default_rng(0).permutation(77)
    X, truth = X[order], truth[order]
    root = to_tree(linkage(X, "ward"))
    branch = min(root.left, root.right, key=lambda node: node.count)
    assert grow(X, linkage=branch, random_state=0).labels.tolist() == (truth - 1).tolist()


def test_estimators_give_a_clusterer_only_the_features():
    X, truth = blobs(40, 25)
    k_means = KMeans(4, n_init=3, random_state=0)
    assert gowci.WCITree(k_means, random_state=0).fit(anndata.AnnData(X)).n_clusters_ == 2
    frame = pd.DataFrame(X).rename(columns=str).assign(plate=["a", "b"] * 32 + ["a"])
    assert np.array_equal(gowci.ValleyTree(k_means).fit(frame, batch="plate").labels_, truth)
    assert "ValleyTree" in dir(gowci)
