import pickle
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import linkage
from sklearn.cluster import KMeans

import gowci
from support import blobs, words


@pytest.mark.filterwarnings("ignore:the smaller cluster .*is a single row")
def test_the_three_verdicts():
    rng = np.random.default_rng(0)
    for verdict, said, X in (
        ("separated", "Verdict: separated", blobs(60, 5)[0]),
        ("not_gaussian", "Verdict: not Gaussian", rng.exponential(size=(300, 1))),
        ("no_evidence", "Verdict: no evidence", rng.normal(size=(100, 5))),
    ):
        result = gowci.wci_sigclust(X, random_state=0)
        assert result.verdict == verdict
        assert said in words(result)
        alone = gowci.valley_test(X, result.labels)
        assert result.valley.log10_p_value == pytest.approx(alone.log10_p_value)
        np.testing.assert_allclose(result.valley.projection, alone.projection, atol=1e-9)


def test_a_subtype_on_a_minor_component_is_separated_although_the_index_misses_it():
    X = np.random.default_rng(1).normal(size=(200, 12)) * np.r_[np.full(8, 8), np.ones(4)]
    rare = np.arange(200) < 8
    X[rare, -1] += 14
    results = gowci.compare_labelings(X, {"rare": rare, "odd": np.arange(200) % 2}, random_state=0)
    assert results["rare"].p_value > 0.5
    assert results.to_frame()["verdict"].tolist() == ["separated", "no_evidence"]
    assert "Verdict on rare: separated" in words(results)
    assert np.array_equal(gowci.valley_test(X).labels, rare)


def test_the_gap_lies_between_the_groups():
    X, truth = blobs(50, 20)
    frame = pd.DataFrame(X).rename("s{}".format).assign(kind=np.where(truth, "rare", "common"))
    result = gowci.valley_test(frame, "kind")
    table = result.to_frame()
    assert list(table.index) == list(frame.index)
    sides = table.groupby("label")["projection"]
    assert sides.median()["common"] < result.gap[0] <= sides.max()["common"]
    assert sides.median()["rare"] > result.gap[1] >= sides.min()["rare"]
    assert result.p_value == pytest.approx(10**result.log10_p_value)
    assert "common (50) and rare (20) has a valley" in words(result)


def test_threads_layout_and_pickling_change_nothing():
    X, truth = blobs(3000, 400, 12, d=6)
    X = np.round(X)  # the ties need the seed
    want = gowci.valley_tree(X, n_resamples=2)
    assert np.array_equal(want.labels, truth)
    for got in (
        gowci.valley_tree(np.asfortranarray(X), n_threads=1, n_resamples=2),
        pickle.loads(pickle.dumps(want)),
    ):
        np.testing.assert_equal(got.to_frame().to_dict("list"), want.to_frame().to_dict("list"))
        assert str(got) == str(want)
    np.testing.assert_equal(asdict(gowci.valley_test(X)), asdict(gowci.valley_test(X, n_threads=1)))


def test_the_tree_in_each_mode():
    X, truth = blobs(80, 40, 12)
    pieces = KMeans(7, n_init=3, random_state=0).fit_predict(X)
    for tree in (
        gowci.valley_tree(X),
        gowci.valley_tree(X, pieces),
        gowci.valley_tree(X, linkage=linkage(X, "ward")),
    ):
        assert np.array_equal(tree.labels, truth)
        for node in tree.nodes:
            is_split = node.outcome == "split"
            assert is_split == (node.p_value <= node.threshold) == (node.adjusted_p_value <= 0.05)
    estimator = gowci.ValleyTree(KMeans(7, n_init=3, random_state=0)).fit(X)
    assert estimator.result_.cluster_map == dict(zip(pieces, truth, strict=True))


def test_a_single_row_is_an_outlier_and_never_a_cluster():
    X, truth = blobs(60, 40)
    X[7, -1] += 40
    tree = gowci.valley_tree(X)
    assert (tree.labels.tolist(), tree.outliers.tolist()) == (truth.tolist(), [7])
    with pytest.warns(gowci.GowciWarning, match="single row"):
        assert gowci.valley_test(X, np.arange(100) == 7).p_value == 1


def test_few_rows_one_feature_and_identical_rows():
    assert gowci.valley_test([[0.5], [1], [5]]).p_value == 1
    assert gowci.valley_test(blobs(40, 30)[0][:, :1]).cluster_sizes == (40, 30)
    for call in gowci.valley_test, gowci.valley_tree:
        with pytest.raises(ValueError, match="identical"):
            call(np.full((20, 3), 0.5))
        with pytest.raises(ValueError, match="at least 3 rows"):
            call([[0.5], [1]])
        with pytest.raises(MemoryError):
            call(np.broadcast_to(0.5, (10**9, 10**5)))


@pytest.mark.parametrize("grow", [gowci.valley_tree, gowci.wci_tree])
def test_a_tree_that_tested_nothing_says_so(grow):
    X, _ = blobs(20, 20)
    with pytest.warns(gowci.GowciWarning, match="nothing was tested.*8 rows"):
        grow(X[16:24])
    with pytest.warns(gowci.GowciWarning, match="nothing was tested.*only one cluster"):
        grow(X[:20], ["a"] * 20)


def test_wci_tree_says_which_splits_have_valleys():
    X, truth = blobs(50, 30)
    root = gowci.wci_tree(X, truth, random_state=0).nodes[0]
    assert root.valley_p_value == pytest.approx(gowci.valley_test(X, truth).p_value)
    skewed = np.random.default_rng(0).exponential(size=(300, 1))
    with pytest.warns(gowci.GowciWarning, match="no valley separates"):
        gowci.wci_tree(skewed, random_state=0)
    halves = np.arange(300) % 2
    assert not gowci.wci_tree(skewed, halves, random_state=0).warnings
    with pytest.warns(gowci.GowciWarning, match=r"valley, in cluster 0 \+ 1 \(50 and 30 rows\)"):
        gowci.wci_tree(X, halves[:80], random_state=0)


def test_a_rare_split_that_loses_to_another_g_is_still_reported():
    X = np.random.default_rng(0).normal(size=(203, 4))
    X[:100, 0] += 30
    X[200:, :2] += 15, 72
    result = gowci.wci_sigclust(X, n_sim=300, random_state=0)
    assert (result.cluster_sizes[1] >= 100, result.smaller_sizes[2]) == (True, 3)
    assert np.flatnonzero(result.splits[:, 2]).tolist() == [200, 201, 202]
    assert "At g = 0.5 the search found another split, with 3 rows" in words(result)
    marked = [ax.lines[0].get_xdata()[0] for ax in result.plot("sizes")]
    assert marked == result.smaller_sizes.tolist()


def test_compare_clusters_is_holm_on_the_valley_tests():
    X, truth = blobs(60, 30, 20)
    labels = np.array(["a", "b", "c"], dtype=object)[truth]
    labels[:60:2] = "a too"
    result = gowci.compare_clusters(X, labels)
    table = result.to_frame()
    assert len(table) == 6 + 4
    for row in table.itertuples():
        rows = np.isin(labels, [row.first, row.second]) | pd.isna(row.second)
        alone = gowci.valley_test(X[rows], labels[rows] == row.first)
        assert row.log10_p_value == pytest.approx(alone.log10_p_value)
        assert row.first_size == np.sum(labels == row.first)
    ranked = table.sort_values("p_value")
    holm = np.maximum.accumulate(np.minimum(1, ranked["p_value"] * np.arange(10, 0, -1)))
    np.testing.assert_allclose(ranked["adjusted_p_value"], holm)
    assert table["outcome"][:6].tolist() == ["not distinct"] + ["distinct"] * 5
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    assert len(gowci.compare_clusters(X, labels, ignore=["b", "c"]).pairs) == 1


def test_distant_pieces_of_one_population_are_not_distinct():
    x = np.random.default_rng(0).normal(size=(900, 1))
    table = gowci.compare_clusters(x, np.digitize(x[:, 0], [-0.5, 0.5])).to_frame()
    assert table["outcome"][:3].tolist() == ["not distinct", "bridged", "not distinct"]
