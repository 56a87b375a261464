import pickle

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import zarr
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import gowci
from support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore:.*no valley:gowci.GowciWarning")


def draw(seed, sizes=(90, 50, 12), d=8):
    groups = np.repeat(range(len(sizes)), sizes)
    return np.random.default_rng(seed).normal(size=(len(groups), d)) + 14 * np.eye(d)[
        groups
    ], groups


@pytest.mark.parametrize("grow", [gowci.valley_tree, gowci.wci_tree])
@pytest.mark.parametrize("metric", ["euclidean", "cosine", "correlation"])
def test_new_rows_after_pickling(grow, metric):
    (X, groups), (new, want) = draw(0), draw(1, (5, 5, 100))
    tree = pickle.loads(pickle.dumps(grow(X, groups, metric=metric, random_state=0)))
    if metric != "euclidean":
        new = new * np.geomspace(0.01, 100, len(new))[:, None] + 50 * (metric == "correlation")
    assert np.array_equal(tree.predict(X), tree.labels)
    for form in np.asarray, np.float32, sparse.csr_matrix, sparse.csc_matrix:
        assert np.array_equal(tree.predict(form(new)), want)
        assert tree.predict(form(new[-1:])).tolist() == [2]


@pytest.mark.parametrize("distance", ["euclidean", "cityblock"])
@pytest.mark.filterwarnings("ignore:.*not Euclidean:gowci.GowciWarning")
def test_distances_with_ignored_rows(distance):
    (X, groups), (new, want) = draw(0), draw(1)
    groups[:3] = 9
    tree = gowci.valley_tree(cdist(X, X, distance), groups, metric="precomputed", ignore=9)
    assert np.array_equal(tree.predict(cdist(new, X, distance)), want)
    with pytest.raises(ValueError, match="distance to its 152 rows"):
        tree.predict(new)


def test_batches_of_unequal_make_up():
    (X, groups), (new, want) = draw(0, (100, 80)), draw(1, (20, 20))
    shift = 14 * (np.eye(8)[1] - np.eye(8)[0])  # lays one batch's first cluster on the second
    late = np.random.default_rng(2).random(180) < np.where(groups == 0, 0.8, 0.2)
    tree = gowci.valley_tree(X + np.outer(late, shift), groups, batch=np.where(late, "b", "a"))
    assert np.array_equal(tree.predict(new, batch=["a"] * 40), want)
    assert np.array_equal(tree.predict(new + shift, batch=["b"] * 40), want)
    for batch, message in (None, "one of 'a', 'b'"), (["c"] * 40, "'c' is not"), (["a"], "length"):
        with pytest.raises(ValueError, match=message):
            tree.predict(new, batch=batch)


def test_features_are_matched_by_name():
    X, groups = draw(0)
    frame = pd.DataFrame(X, columns=list("abcdefgh")).assign(kind=np.array(list("xyz"))[groups])
    tree, turned = gowci.valley_tree(frame, "kind"), frame.iloc[:, ::-1]
    fitted = gowci.ValleyTree().fit(frame, labels="kind")
    for table in frame, turned, pa.table(turned), pl.from_pandas(turned), X:
        assert np.array_equal(tree.cluster_names[tree.predict(table)], frame.kind)
    assert np.array_equal(fitted.predict(turned), groups)
    for table, message in [
        (frame.drop(columns="c"), "lacks 1 of the 8 features.*'c'"),
        (pd.concat([frame, frame.a], axis=1), "more than one is named 'a'"),
        (turned.assign(b=np.nan), "NaN.*'b'"),
        (X[:, 1:], "7 features"),
    ]:
        with pytest.raises(ValueError, match=message):
            tree.predict(table)


def test_anndata_is_read_where_the_tree_read_it():
    X, groups = draw(0)
    data = anndata.AnnData(X[::-1].copy(), obsm={"X_pca": X})
    tree = gowci.valley_tree(data, groups, use_rep="X_pca")
    assert np.array_equal(tree.predict(data), groups)
    with pytest.warns(gowci.GowciWarning, match="grown on obsm"):
        assert np.array_equal(tree.predict(data, use_rep="X"), groups[::-1])


@pytest.mark.parametrize("estimator", [gowci.ValleyTree(), gowci.WCITree(random_state=0)])
def test_pipeline(estimator):
    (X, _), (new, want) = draw(0), draw(1)
    with pytest.raises(NotFittedError):
        estimator.predict(X)
    pipeline = pickle.loads(pickle.dumps(make_pipeline(StandardScaler(), estimator).fit(X)))
    assert np.array_equal(pipeline.predict(new), want)


def test_one_cluster_and_an_old_tree():
    X, _ = draw(0, (60,))
    assert gowci.valley_tree(X).predict(X[:2]).tolist() == [0, 0]
    saved = pickle.loads((ROOT / "python/tests/saved/format_1.pickle").read_bytes())
    results = saved.values() if isinstance(saved, dict) else saved
    old = next(result for result in results if isinstance(result, gowci.TreeResult))
    with pytest.raises(ValueError, match="earlier version"):
        old.predict(X)
    assert len(old.to_linkage("rows")) + 1 == len(old.to_series()) == len(old.labels)


def test_dims_is_applied_once():
    X, groups = draw(0)
    swapped = [2, 1, 0, *range(3, 8)]
    tree = gowci.valley_tree(X, groups, dims=swapped)
    for dims in None, swapped:
        assert np.array_equal(tree.predict(X, dims=dims), groups)
        assert np.array_equal(tree.typicality(X, dims=dims), tree.typicality(X))


@pytest.mark.filterwarnings("ignore:column 7 holds")
@pytest.mark.parametrize("d", [8, 300])
@pytest.mark.parametrize("row", [0, 100])
@pytest.mark.parametrize("batch", [None, np.arange(152) % 2])
def test_one_wild_entry_spoils_no_rule(d, row, batch):
    clean, groups = draw(0, d=d)
    clean[:, :3] *= 2
    spoilt, is_other = clean.copy(), np.arange(152) != row
    spoilt[row, 7] = 1e12
    tree = gowci.valley_tree(spoilt, groups, batch=batch, n_resamples=0)
    assert np.array_equal(tree.predict(clean, batch=batch)[is_other], groups[is_other])
    fresh = draw(1, d=d)[0] * np.where(np.arange(d) < 3, 2, 1)
    assert tree.typicality(fresh, batch=batch).mean() == pytest.approx(0.5, abs=0.1)
    far = clean + 60 * np.eye(d)[5]
    assert set(tree.predict(far, batch=batch, reject=0.02)) == {-1}


def test_names_are_not_numbers():
    X, groups = draw(0)
    given = (2 - groups).astype(str)  # so that the cluster numbered 0 is named "2"
    estimator = gowci.ValleyTree().fit(X, labels=given)
    for fitted in estimator, estimator.result_:
        assert fitted.predict(X, type="name").tolist() == given.tolist()
        assert fitted.predict(X[:1] + 99, type="name", reject=0.02).tolist() == [None]
        with pytest.raises(ValueError, match="type must be"):
            fitted.predict(X, type="names")


@pytest.mark.parametrize("form", [pl.Series, pa.array, lambda row: pa.chunked_array([row])])
def test_one_sample_from_arrow(form):
    X, groups = draw(0)
    assert gowci.valley_tree(X, groups).predict(form(X[-1])).tolist() == [2]


def with_components(seed, key):
    X, groups = draw(seed, d=40)
    loadings = np.linalg.svd(X - X.mean(axis=0), full_matrices=False)[2][:5].T
    return anndata.AnnData(X, obsm={"X_pca": X @ loadings}, varm={key: loadings}), groups


@pytest.mark.filterwarnings("ignore:.*far from every cluster")
@pytest.mark.parametrize("key", ["PCs", "X_pca"])
@pytest.mark.parametrize("is_lazy", [False, True])
def test_loadings_are_found_and_outlast_the_dropping_of_genes(key, is_lazy, tmp_path):
    (old, groups), (new, _) = with_components(0, key), with_components(1, key)
    fewer = old[:, ::-7].copy()
    if is_lazy:
        old.write_zarr(tmp_path / "a.zarr")
        zarr.consolidate_metadata(tmp_path / "a.zarr")
        old = anndata.experimental.read_lazy(tmp_path / "a.zarr")
    for grown_on, same in (old, fewer), (fewer, old):
        tree = gowci.valley_tree(grown_on, groups, use_rep="X_pca", n_resamples=0)
        assert np.array_equal(tree.predict(same), groups)
        with pytest.warns(gowci.GowciWarning, match="components of their own"):
            tree.predict(new)
