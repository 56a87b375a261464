import pickle
import re
from dataclasses import asdict, fields

import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.stats import ks_2samp
from sklearn import datasets
from sklearn.cluster import KMeans
from sklearn.preprocessing import scale

import gowci
from support import ROOT


def test_the_seed_repeats_the_run(wide):
    X, _ = wide
    first = gowci.wci_sigclust(X, n_sim=50)
    again = gowci.wci_sigclust(X, n_sim=50, random_state=first.seed, n_threads=1)
    np.testing.assert_equal(asdict(again), asdict(first))
    assert gowci.wci_sigclust(X, n_sim=50).seed != first.seed
    assert first.null_statistics.shape == first.null_sizes.shape == (50, 3)
    assert first.eigenvalues.shape == first.null_eigenvalues.shape == (60,)
    np.testing.assert_allclose(first.eigenvalues, np.linalg.eigvalsh(np.cov(X.T))[::-1], atol=1e-9)


def test_no_random_state_follows_numpys_seed(tall):
    seeds = []
    for seed in 1, 1, 2:
        np.random.seed(seed)
        seeds.append(gowci.wci_sigclust(tall[0], n_sim=5).seed)
    assert seeds[0] == seeds[1] != seeds[2]


@pytest.mark.parametrize("source", [np.random.default_rng, np.random.RandomState])
def test_generators_give_the_seed_and_advance(tall, source):
    shared = source(3)
    seeds = [gowci.wci_sigclust(tall[0], random_state=r).seed for r in (source(3), shared, shared)]
    assert seeds[0] == seeds[1] != seeds[2]


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"g": 1.5}, ValueError),
        ({"g": []}, ValueError),
        ({"g": "big"}, TypeError),
        ({"n_sim": 0}, ValueError),
        ({"n_sim": 10.5}, TypeError),
        ({"n_sim": 2**64 + 100}, MemoryError),
        ({"null": "exact"}, ValueError),
        ({"noise": "median"}, ValueError),
        ({"noise": -1}, ValueError),
        ({"n_components": 0}, ValueError),
        ({"refine": "no"}, TypeError),
        ({"random_state": -1}, ValueError),
        ({"random_state": 0.5}, TypeError),
        ({"n_threads": 0}, ValueError),
        ({"progress": "yes"}, ValueError),
        ({"executor": 4}, TypeError),
        ({"layer": "counts"}, ValueError),
    ],
)
def test_bad_options_are_named(tall, options, error):
    with pytest.raises(error, match=f"^{next(iter(options))} "):
        gowci.wci_sigclust(tall[0], **options)


@pytest.mark.parametrize("change", [lambda X: X * 1e160, lambda X: X * 1e-160, lambda X: X + 1e8])
def test_scale_and_offset_change_nothing(wide, change):
    plain, changed = (gowci.wci_sigclust(X, random_state=0) for X in (wide[0], change(wide[0])))
    assert changed.p_value == plain.p_value
    assert changed.z_score == pytest.approx(plain.z_score, abs=1e-4)


@pytest.mark.filterwarnings("ignore::gowci.GowciWarning")
@pytest.mark.parametrize("null", ["auto", "rotation"])
@pytest.mark.parametrize(
    "X", [[[0], [1], [5]], [[0, 1], [3, 1]] * 6, np.outer(range(8), range(20)), np.eye(6)]
)
def test_degenerate_data_gives_finite_answers(X, null):
    assert np.isfinite(gowci.wci_sigclust(X, null=null).to_frame()).all(axis=None)


def test_raw_counts_get_one_warning_at_the_callers_line():
    counts = np.random.default_rng(0).poisson(3, (40, 10))
    with pytest.warns(gowci.GowciWarning, match="raw counts") as caught:
        results = gowci.compare_labelings(counts, {"a": [0, 1] * 20, "b": [0, 0, 1, 1] * 10})
    assert [warning.filename for warning in caught] == [__file__]
    assert "raw_counts" in results["b"].warnings


def test_compare_labelings_shares_its_draws(tall):
    X, groups = tall
    frame = pd.DataFrame(X).assign(rare=groups == 2, common=groups == 1)
    results = gowci.compare_labelings(
        frame, {"a": "rare", "b": "common", "c": None}, random_state=1
    )
    for name, labels in {"a": groups == 2, "b": groups == 1, "c": None}.items():
        alone = gowci.wci_sigclust(X, labels, random_state=1)
        assert (results[name].p_value, results[name].z_score) == (alone.p_value, alone.z_score)
    assert results.to_frame()["labeling"].tolist() == ["a", "b", "c"]
    with pytest.raises(ValueError, match="labeling 'three' must have exactly two"):
        gowci.compare_labelings(X, {"three": groups})
    with pytest.raises(ValueError, match="no labelings"):
        gowci.compare_labelings(X, {})


@pytest.mark.parametrize("name", ["iris", "wine", "breast_cancer", "diabetes", "digits"])
@pytest.mark.parametrize("prepare", [np.asarray, scale])
@pytest.mark.filterwarnings("ignore:column 12 holds")  # wine's proline
def test_refinement_matches_or_beats_k_means(name, prepare):
    X = prepare(getattr(datasets, f"load_{name}")().data)
    inertia = KMeans(2, n_init=10, random_state=0).fit(X).inertia_
    assert gowci.wci_cluster(X, g=0).statistic <= inertia / (X.var(axis=0).sum() * len(X)) + 1e-12


def test_tree_modes(tall):
    X, groups = tall
    tree = linkage(X, "ward")
    names = np.array(["a", "b", "c"], dtype=object)[groups]
    names[(groups == 0) & (X[:, 3] > -20)] = "a too"
    merged = gowci.wci_tree(X, names, random_state=0)
    assert merged.cluster_map == {"a": 0, "a too": 0, "b": 1, "c": 2}
    from_linkage = gowci.wci_tree(X, linkage=tree, random_state=0, null="rotation")
    assert from_linkage.labels.tolist() == merged.labels.tolist()
    assert (
        from_linkage.nodes[0].smaller_size == np.bincount(fcluster(tree, 2, "maxclust"))[1:].min()
    )
    assert len(merged.to_frame()) == 5


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda Z: Z[:-1], "has 38 merges"),
        (lambda Z: Z[::-1], "does not exist"),
        (lambda Z: Z + 0.5, "whole numbers"),
        (lambda Z: Z * np.nan, "whole numbers"),
        (lambda Z: Z.ravel(), "4 columns"),
    ],
)
def test_malformed_linkage(tall, spoil, message):
    with pytest.raises(ValueError, match=message):
        gowci.wci_tree(tall[0], linkage=spoil(linkage(tall[0])))


def test_small_p_values_show_as_bounds_and_names_are_escaped(tall):
    X, groups = tall
    X[groups == 2] += 500
    labels = np.where(groups == 2, "<script>", "$a$ & b")
    result = gowci.wci_sigclust(X, labels, n_sim=20000, g=0.5)
    assert "p < 5e-05" in str(result)
    for shown in (
        result,
        gowci.wci_tree(X, labels),
        gowci.compare_labelings(X, {"<script>": labels}),
    ):
        assert "&lt;script&gt;" in shown._repr_html_()
        assert "<script>" not in shown._repr_html_()
        assert "$a$" not in shown._repr_html_()


def test_pickles_of_format_1_open_whole():
    saved = pickle.loads((ROOT / "python/tests/saved/format_1.pickle").read_bytes())
    test, comparison, cluster, tree, *estimators = saved
    assert (test.cluster_sizes, test.seed, tree.n_clusters) == ((37, 3), 1, 3)
    for result in test, comparison["rare"], cluster, tree, *(e.result_ for e in estimators):
        assert all(hasattr(result, field.name) for field in fields(result))
        assert "rows" in str(result)
        assert len(result.to_frame()) > 0
    assert [estimator.get_params()["n_components"] for estimator in estimators] == [3, 3, 3]
    assert (test.verdict, test.valley, test.format_version, cluster.warnings) == (None, None, 1, {})
    for result in test, comparison, cluster, tree:
        assert "alley" not in str(result)
        assert result.plot() is not None
    assert estimators[2].get_params()["metric"] == "euclidean"
    with pytest.raises(ValueError, match="fit it again"):
        estimators[0].predict(np.zeros((1, 4)))


@pytest.mark.parametrize("version", [2, 3, 4])
def test_later_pickles_open_whole(tall, version):
    X, groups = tall
    saved = pickle.loads((ROOT / f"python/tests/saved/format_{version}.pickle").read_bytes())
    assert (saved["test"].verdict, saved["test"].n_batches) == ("separated", 2)
    assert np.array_equal(saved["estimator"].predict(X + 900 * np.eye(3, 4)[groups]), groups)
    if version >= 4:
        sides = saved["split"].predict(X + 900 * np.eye(3, 4)[groups])
        assert np.array_equal(sides == "b", groups == 1)
    for result in *(r for r in saved.values() if not hasattr(r, "fit")), saved["test"].valley:
        assert all(hasattr(result, field.name) for field in fields(result))
        assert (result.format_version, len(result.to_frame()) > 0) == (version, True)
        assert result.plot() is not None
        assert re.match(r"(Weighted|WCI|Valley|Wishbone).*: .*(40 rows|among 3 c)", str(result))
    valley = saved["test"].valley
    assert (valley.method_version, valley.route is None) == (
        1 if version == 2 else version,
        version == 2,
    )
    table = saved["valley_tree"].clusters_frame()
    assert table["size"].tolist() == [24, 13, 3]
    assert table["support"].isna().all() == (version == 2)


@pytest.mark.parametrize("d", [1, 5, 60])
def test_the_wishbone_is_the_search_on_round_gaussians(d):
    found = gowci.wci_wishbone(30, d, g=[0, 0.5], n_sim=400, random_state=0)
    draws = np.random.default_rng(0).normal(size=(400, 30, d))
    for k, g in enumerate(found.gs):
        direct = [gowci.wci_cluster(draw, g, refine=False) for draw in draws]
        assert ks_2samp(found.null_statistics[:, k], [r.statistic for r in direct]).pvalue > 1e-3
        assert ks_2samp(found.null_sizes[:, k], [r.cluster_sizes[1] for r in direct]).pvalue > 1e-3
    assert found.to_frame().query("g == 0.5")["smaller_size"].tolist() == [*found.null_sizes[:, 1]]
    assert "400 draws of 30 rows" in str(pickle.loads(pickle.dumps(found)))
    assert len(found.plot().collections[0].get_offsets()) == 800
    with pytest.raises(ValueError, match="n_features at least 1"):
        gowci.wci_wishbone(30, 0)
