"""Support, replicates, typicality, and what a result says of its own limits."""

from concurrent.futures import ThreadPoolExecutor

import anndata
import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import linkage
from scipy.stats import median_abs_deviation
from sklearn.decomposition import PCA

import gowci
from support import blobs, words


def borderline():
    """Return two clear clusters, and two rows that are one only while both are drawn."""
    X, truth = blobs(60, 40, 2)
    X[100:, 2] += 60
    return X, np.array(["a", "b", "pair"])[truth]


def test_a_cluster_that_often_fails_to_come_back_is_fragile():
    X = np.random.default_rng(0).normal(size=(30, 60))
    X[:8] += 0.8
    tree = gowci.valley_tree(X)
    assert (tree.n_clusters, tree.n_resamples) == (2, 20)
    assert tree.support[1] < 0.75 < tree.support[0]
    assert "are fragile, so do not build on them without other evidence: '1'" in words(tree)
    assert tree.clusters_frame()["fragile"].tolist() == [False, True]


def test_support_is_the_mean_jaccard_index_with_the_best_match():
    """A resample that loses one of the pair leaves the other in a neighbour."""
    tree = gowci.valley_tree(*borderline(), n_resamples=300)
    both, one = 92 * 91, 2 * 92 * 10
    assert tree.support[2] == pytest.approx((both + one / 45) / (both + one), abs=0.06)
    assert min(tree.support[:2]) > 0.99


def test_support_in_every_mode_and_in_any_row_order():
    X, truth = blobs(50, 30, 12)
    for given in {}, {"linkage": linkage(X, "ward")}, {"labels": truth, "batch": np.arange(92) % 2}:
        assert min(gowci.valley_tree(X, n_resamples=3, **given).support) > 0.9
    X, labels = borderline()
    forwards, backwards = (gowci.valley_tree(X[::step], labels[::step]) for step in (1, -1))
    assert forwards.support.tolist() == backwards.support.tolist()
    assert np.isnan(gowci.valley_tree(X, n_resamples=0).support).all()
    for bad in -1, 2.5, "many":
        with pytest.raises((ValueError, TypeError), match="n_resamples"):
            gowci.valley_tree(X, n_resamples=bad)


def test_a_pool_gets_the_data_once_for_each_worker():
    sent = []

    class Recording(ThreadPoolExecutor):
        def submit(self, function, request, n_threads, shared):
            sent.append(shared)
            return super().submit(function, request, n_threads, shared)

    with Recording(2) as pool:
        spread = gowci.valley_tree(*borderline(), executor=pool)
    assert spread.support.tolist() == gowci.valley_tree(*borderline()).support.tolist()
    assert len(sent) == 2


def test_dask_gets_the_data_once_for_each_worker(isolated):
    isolated("""
        from dask.distributed import Client, LocalCluster
        X[:8] += 0.8
        want = gowci.valley_tree(X).support
        loopback = {"host": "127.0.0.1", "dashboard_address": None}
        cluster = LocalCluster(n_workers=2, threads_per_worker=2, **loopback)
        with cluster, Client(cluster) as client:
            scatter, submit, scattered, largest = client.scatter, client.submit, [], []
            client.scatter = lambda data, **how: scattered.append(len(data)) or scatter(data, **how)
            client.submit = lambda run, request, threads, shared, **how: (
                largest.append(len(request) + 10**6 * isinstance(shared, bytes))
                or submit(run, request, threads, shared, **how)
            )
            got = gowci.valley_tree(X, executor=client).support
        assert got.tolist() == want.tolist() and min(want) < 1
        assert len(scattered) == 1 and scattered[0] > X.nbytes > 10 * max(largest)
    """)


def test_the_table_of_clusters_and_one_name_everywhere():
    X, truth = blobs(60, 30, 20)
    labels = np.where(truth == 0, np.arange(110) % 6, 10 * truth)
    cells = anndata.AnnData(X)
    tree = gowci.valley_tree(cells, labels)
    table = tree.clusters_frame()
    assert table["name"].tolist() == ["0 + 1 + 2 + 3 more", "10", "20"] == list(tree.cluster_names)
    assert table["members"][0] == "0, 1, 2, 3, 4, 5"
    means = np.array([X[truth == k].mean(axis=0) for k in range(3)])
    for row in table.itertuples():
        nearest = np.argsort(np.linalg.norm(means - means[row.cluster], axis=1))[1]
        assert row.nearest == table["name"][nearest]
        split = tree.nodes[row.node]
        assert (row.p_value, row.separation) == (split.p_value, split.separation)
        assert row.name in str(tree)
    tree.annotate(cells)
    assert list(cells.obs["gowci"].cat.categories) == table["name"].tolist()
    assert cells.uns["gowci"]["clusters"]["support"].tolist() == tree.support.tolist()


def test_separation_follows_its_definition():
    X, truth = blobs(50, 20)
    result = gowci.valley_test(X, truth)
    sides = [result.projection[truth == k] for k in (0, 1)]
    spread = np.sqrt(np.mean([median_abs_deviation(side, scale="normal") ** 2 for side in sides]))
    assert result.separation == pytest.approx((np.median(sides[1]) - np.median(sides[0])) / spread)


def test_not_significant_does_not_read_as_the_same():
    X, truth = blobs(6, 6)
    for scale, note in (0.1, "few rows"), (0.42, "well separated"):
        near = X - (1 - scale) * 12 * np.eye(5)[truth]
        tree = gowci.valley_tree(near, truth)
        assert tree.nodes[0].note == gowci.compare_clusters(near, truth).pairs[0].note == note
        assert "Not significant does not mean the same" in words(tree)
    assert gowci.valley_tree(blobs(200)[0], np.arange(200) % 2).nodes[0].note == ""


@pytest.mark.filterwarnings("ignore::gowci.GowciWarning")
def test_pairs_say_where_they_differ_from_the_tree():
    noted = 0
    for seed in range(8):
        truth = np.arange(240) % 8
        X = np.random.default_rng(seed).normal(size=(240, 8)) + 4.4 * np.eye(8)[truth]
        final = gowci.valley_tree(X, truth, n_resamples=0).cluster_map
        for pair in gowci.compare_clusters(X, truth).pairs[:28]:
            is_parted = final[pair.first] != final[pair.second]
            assert is_parted == (pair.outcome == "distinct" or pair.note == "parted by the tree")
            noted += pair.note == "parted by the tree"
    assert noted > 0


def measured_twice():
    rng = np.random.default_rng(0)
    X = np.repeat(rng.normal(size=(40, 200)), 2, axis=0) + 0.3 * rng.normal(size=(80, 200))
    return pd.DataFrame(X).rename("r{}".format).rename(columns=str), np.arange(80) // 2


@pytest.mark.filterwarnings("ignore:the smaller cluster found is a single row")
def test_near_copies_are_named_and_replicates_count_once():
    X, sample = measured_twice()
    with pytest.warns(gowci.GowciWarning, match="near copies, such as rows 'r0' and 'r1'"):
        gowci.valley_test(X)
    means = X.groupby(sample).mean()
    X["sample"] = sample
    for call in gowci.valley_tree, gowci.wci_tree:
        tree = call(X, replicate="sample", random_state=0)
        assert (tree.n_clusters, len(tree.labels), tree.nodes[0].size) == (1, 80, 40)
    got = gowci.wci_sigclust(X, replicate="sample", random_state=0)
    assert got.z_score == pytest.approx(gowci.wci_sigclust(means, random_state=0).z_score, abs=1e-4)
    assert "40 samples, each from 2 replicates" in words(got)
    assert gowci.compare_clusters(X, sample % 3, replicate="sample").pairs[0].first_size == 14
    assert gowci.ValleyTree().fit(X, replicate="sample").n_features_in_ == 200


def test_bad_replicates_name_their_cause():
    X, sample = measured_twice()
    for replicate, labels, message in (
        (sample, np.arange(80) % 2, "replicates of sample '0' differ in labels"),
        (sample[1:], None, "length 79"),
        (np.where(sample == 3, np.nan, sample), None, "missing a value at row 6"),
        (sample % 2, None, "at least 3 samples"),
    ):
        with pytest.raises(ValueError, match=message):
            gowci.valley_test(X, labels, replicate=replicate)


def test_an_unseen_type_is_rejected_and_known_ones_are_not():
    X, truth = blobs(600, 600, 100)
    tree = gowci.valley_tree(X[:1200:2], truth[:1200:2], n_resamples=0)
    known = tree.predict(X[1:1200:2], reject=0.01)
    assert 0 < np.mean(known == -1) <= 0.03
    assert np.array_equal(known == -1, tree.typicality(X[1:1200:2]) < 0.01)
    with pytest.warns(gowci.GowciWarning, match="100% of these rows"):
        assert set(tree.predict(X[1200:])) <= {0, 1}
    assert set(tree.predict(X[1200:], reject=0.01)) == {-1}
    with pytest.raises(ValueError, match="reject must"):
        tree.predict(X, reject=2)


def test_a_tree_too_small_to_reject_says_so():
    X, truth = blobs(20, 20)
    with pytest.warns(gowci.GowciWarning, match="reject"):
        assert gowci.valley_tree(X, truth).predict(X[:2] + 99, reject=0.01).min() >= 0


def test_a_query_with_its_own_components_is_noticed():
    X, truth = blobs(80, 80, 80, d=10)

    def projected(rows, pca):
        parts = {"obsm": {"X_pca": pca.transform(rows)}, "varm": {"PCs": pca.components_.T}}
        return anndata.AnnData(rows, **parts)

    pca = PCA(5).fit(X[::2])
    tree = gowci.valley_tree(projected(X[::2], pca), truth[::2], use_rep="X_pca")
    assert np.array_equal(tree.predict(projected(X[1::2], pca)), truth[1::2])
    with pytest.warns(gowci.GowciWarning) as caught:
        tree.predict(projected(X[1::2], PCA(5).fit(X[1::2])))
    assert any("loadings" in str(warning.message) for warning in caught)


def test_markers_of_a_pair_and_of_a_node():
    X, truth = blobs(50, 30, 20)
    names = np.array(["a", "b", "c"])[truth]
    pair = gowci.markers(X, names, n=5, direction="both", reference="b")
    alone = gowci.markers(X, names, n=5, direction="both", ignore="c")
    assert set(pair.cluster) == {"a", "c"}
    np.testing.assert_allclose(pair.iloc[:5, 1:], alone.iloc[:5, 1:])
    tree = gowci.valley_tree(X, names)
    (node,) = (n.node for n in tree.nodes if n.outcome == "split" and n.node > 0)
    (outside,) = (
        tree.cluster_names[n.cluster] for n in tree.nodes[1:] if n.cluster >= 0 == n.parent
    )
    sides = gowci.markers(X, tree, node=node)
    np.testing.assert_allclose(
        sides.iloc[:, 1:], gowci.markers(X, names, ignore=outside).iloc[:, 1:]
    )
    with pytest.raises(ValueError, match="did not split"):
        gowci.markers(X, tree, node=4)
    with pytest.raises(ValueError, match="reference is 'z'"):
        gowci.markers(X, names, reference="z")


@pytest.mark.filterwarnings("ignore::gowci.GowciWarning")
def test_rejection_holds_its_level_where_a_hyperplane_misplaces_rows():
    """Each cluster has two clumps, and they take turns along a line."""
    rng = np.random.default_rng(0)
    centres = np.repeat([[0, 0], [20, 0], [90, 0], [10, 0]], [380, 20, 15, 6], axis=0)
    X, new = centres + rng.normal(size=(2, 421, 2))
    tree = gowci.valley_tree(X, np.arange(421) >= 400, n_resamples=0)
    assert tree.n_clusters == 2
    assert np.mean(tree.predict(X) != tree.labels) > 0.04
    assert np.mean(tree.predict(new, reject=0.01) == -1) <= 0.03


@pytest.mark.filterwarnings("ignore:.*cannot be told from a batch effect")
@pytest.mark.parametrize("plates", [3, 30])
def test_replicates_across_plates(plates):
    rng, (X, truth) = np.random.default_rng(1), blobs(50, 50, 50)
    design = {"replicate": np.arange(300) // 2, "batch": rng.permutation(300) % plates}
    noise, offsets = rng.normal(0, 0.1, (300, 5)), rng.normal(0, 9, (plates, 5))[design["batch"]]
    tree = gowci.valley_tree(X.repeat(2, 0) + noise, n_resamples=0, **design)
    assert (tree.n_clusters, tree.n_averaged) == (3, 2 if plates == 3 else 1)
    assert len(set(zip(truth.repeat(2), tree.labels, strict=True))) == 3
    one = blobs(150)[0].repeat(2, 0) + noise + offsets
    assert gowci.valley_tree(one, n_resamples=0, **design).n_clusters == 1


def test_support_is_never_read_as_proof_of_one_cluster_or_skipped_in_silence():
    one = gowci.valley_tree(blobs(80)[0])
    assert "does not show that there is only one cluster" in words(one)
    assert "upport" not in words(one) + "".join(text.get_text() for text in one.plot().texts)
    assert "Support was not computed" in words(gowci.valley_tree(blobs(40, 40)[0], n_resamples=0))


@pytest.mark.filterwarnings("ignore:the labels beat the search")
def test_the_printed_index_is_the_one_behind_z():
    X = np.random.default_rng(0).normal(size=(60, 30)) * np.repeat([3, 1], [6, 24])
    X[:3, 10] += 14
    results = gowci.compare_labelings(X, {"mine": np.arange(60) < 3}, n_components=1, g=0.5)
    result = results["mine"]
    assert result.statistic < result.tested_statistics[0] - 0.01
    _, index, mean, sd, z, *_ = str(result).splitlines()[3].split()
    assert (float(index) - float(mean)) / float(sd) == pytest.approx(float(z), abs=0.02)
    assert index in str(results).splitlines()[3]
    for shown in result, results:
        assert f"a lower one ({result.statistic:.4f} at g = 0.5)" in words(shown)
