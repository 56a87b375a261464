import anndata
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import sparse
from scipy.stats import mannwhitneyu

import gowci

pytestmark = pytest.mark.filterwarnings("ignore:X looks like raw counts")


@pytest.fixture
def counts():
    rng = np.random.default_rng(0)
    labels = rng.choice(["T", "B", "NK"], 300, p=[0.6, 0.3, 0.1])
    X = rng.poisson(0.4, (300, 25)).astype(float)
    for column, name in enumerate(["T", "B", "NK"]):
        X[labels == name, column] += rng.poisson(3, np.sum(labels == name))
    return X, labels


@pytest.mark.parametrize("kind", ["counts", "signed"])
def test_effects_agree_with_scipy(counts, kind):
    X, labels = counts
    if kind == "signed":
        X = X * np.random.default_rng(1).normal(size=X.shape)
    table = gowci.markers(X, labels, n=100, direction="both")
    assert len(table) == 3 * 25
    for row in table.itertuples():
        own, rest = X[labels == row.cluster, row.feature], X[labels != row.cluster, row.feature]
        assert row.auc == pytest.approx(mannwhitneyu(own, rest).statistic / own.size / rest.size)
        assert row.mean_difference == pytest.approx(own.mean() - rest.mean())
        assert (row.fraction_in, row.fraction_out) == (np.mean(own != 0), np.mean(rest != 0))


@pytest.mark.parametrize("dtype", ["f8", "f4", ">f8", "i8", "u2", "?"])
@pytest.mark.parametrize("form", [sparse.csr_matrix, sparse.csc_array, sparse.coo_array])
def test_sparse_equals_dense(counts, form, dtype):
    X, labels = counts
    stored = form(X.astype(np.dtype(dtype).newbyteorder("=")))
    if form is not sparse.coo_array:
        stored.data, stored.indices = stored.data.astype(dtype), stored.indices.astype(np.int64)
    assert gowci.markers(stored, labels).equals(gowci.markers(X.astype(dtype), labels))


def test_containers_give_names_in_the_users_order(counts, tmp_path):
    X, labels = counts
    genes = [f"g{j}" for j in range(25)]
    data = anndata.AnnData(sparse.csr_matrix(X), var=pd.DataFrame(index=genes))
    data.obs["type"] = pd.Categorical(labels, ["T", "unused", "NK", "B"])
    data.write_h5ad(tmp_path / "a.h5ad")
    frame = pd.DataFrame(X, columns=genes).assign(type=data.obs["type"].array)
    for container in data, anndata.read_h5ad(tmp_path / "a.h5ad", backed="r"), frame:
        table = gowci.markers(container, "type", n=1)
        assert list(table.cluster) == list(table.cluster.cat.categories) == ["T", "NK", "B"]
        assert list(table.feature) == ["g0", "g2", "g1"]
    arrow = pa.table(frame.astype({"type": str}))
    assert list(gowci.markers(arrow, "type", n=1).feature) == ["g1", "g2", "g0"]


def test_directions_and_ignored_rows(counts):
    X, labels = counts
    assert gowci.markers(-X, labels, 1, direction="down").feature.tolist() == [1, 2, 0]
    assert gowci.markers(-X, labels, 1, direction="both").feature.tolist() == [1, 2, 0]
    kept = labels != "NK"
    X[~kept] = np.nan
    assert gowci.markers(X, labels, ignore="NK").equals(gowci.markers(X[kept], labels[kept]))


def test_a_tree_gives_its_named_clusters(tall):
    X, groups = tall
    given = np.array(["a", "c", "d"])[groups]
    given[np.flatnonzero(groups == 0)[::2]], given[0] = "b", "x"
    tree = gowci.wci_tree(X, given, ignore="x", random_state=0)
    want = gowci.markers(X[1:], np.array(["a + b", "c", "d"])[groups[1:]])
    assert gowci.markers(X, tree).equals(want)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_matrix, sparse.csc_matrix])
def test_the_checks_of_the_tests_apply(counts, form):
    X, labels = counts
    logs = np.log1p(X)
    for message, values in {
        "raw counts": X,
        "centred or scaled": logs - logs.mean(axis=0),
        "unlogged CPM": 1e4 * X / X.sum(axis=1, keepdims=True),
    }.items():
        with pytest.warns(gowci.GowciWarning, match=message):
            gowci.markers(form(values), labels)


def test_bad_input(counts):
    X, labels = counts
    for arguments, message in [
        ((X, labels, 0), "n must be at least 1"),
        ((X, None), "needs labels"),
        ((X, ["a"] * 300), "only one"),
        ((sparse.csr_matrix(X.T), labels), "transposed"),
        ((X, [None, *labels[1:]]), "missing a value at row 0"),
    ]:
        with pytest.raises(ValueError, match=message):
            gowci.markers(*arguments)
    X[7, 3] = np.nan
    for form in sparse.csr_matrix, sparse.csc_matrix:
        stored = form(X)
        with pytest.raises(ValueError, match=r"NaN\) at row 7, column 3"):
            gowci.markers(stored, labels)
        stored.data[:], stored.indices[5] = 1, -1
        with pytest.raises(ValueError, match="not a valid sparse matrix"):
            gowci.markers(stored, labels)


def test_a_matrix_too_large_to_make_dense():
    n = 300_000
    labels = np.arange(n) % 3
    X = sparse.csr_matrix((np.ones(n), 100_000 * labels, np.arange(n + 1)), shape=(n, n))
    table = gowci.markers(X, labels, n=1)
    assert (table.feature.tolist(), table.auc.tolist()) == ([0, 100_000, 200_000], [1, 1, 1])


def test_dims_counts_the_anndatas_own_features_and_not_those_of_its_raw(tall):
    X, groups = tall
    cells = anndata.AnnData(X, var=pd.DataFrame(index=list("abcd")))
    cells.raw = cells.copy()
    found = gowci.markers(cells[:, [3, 1, 2]].copy(), groups, dims=2, direction="both")
    assert set(found["feature"]) == {"d", "b"}
