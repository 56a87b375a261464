"""Matrices that get the truncated decomposition."""

from concurrent.futures import ThreadPoolExecutor

import anndata
import numpy as np
import pytest
from scipy import sparse

import gowci
from designs import cells
from support import run


@pytest.fixture(scope="module")
def genes():
    return cells(np.random.default_rng(0), 1050, 1500, 0.07, 3)


def nodes(tree):
    return tree.to_frame().drop(columns=["route"]).to_dict("list")


def test_every_storage_gives_the_same_tree(genes):
    X, truth = genes
    before = X.copy()
    want = gowci.valley_tree(X, truth)
    assert (want.truncated, want.n_clusters, want.n_resamples) == (True, 3, 0)
    assert "truncated" in str(want)
    wide_indices = sparse.csr_array(X)
    wide_indices.indices, wide_indices.indptr = X.indices.astype("i8"), X.indptr.astype("i8")
    for stored in (
        X.tocsc(),
        X.tocoo(),
        X.astype("f8"),
        wide_indices,
        X.toarray(),
        np.asfortranarray(X.toarray(), "f8"),
        anndata.AnnData(X),
    ):
        np.testing.assert_equal(nodes(gowci.valley_tree(stored, truth, n_threads=1)), nodes(want))
        assert np.array_equal(want.predict(stored), want.labels)
    assert (before != X).nnz == 0


def test_unsorted_and_repeated_indices_mean_what_they_do_in_scipy(genes):
    X, truth = genes
    halves = np.repeat(X.data[::-1] / 2, 2), np.repeat(X.indices[::-1], 2)
    messy = sparse.csr_matrix((*halves, 2 * (X.nnz - X.indptr[::-1])), X.shape)
    indices = messy.indices.copy()
    got, want = (gowci.valley_test(M, truth[::-1] == 1) for M in (messy, messy.toarray()))
    assert got.log10_p_value == want.log10_p_value < -10
    assert np.array_equal(messy.indices, indices)


@pytest.mark.parametrize("form", ["csr", "csc"])
@pytest.mark.parametrize(
    ("part", "value", "message"),
    [
        ("indices", 10**6, "stores the index 1000000"),
        ("indices", -1, "stores the index -1"),
        ("indptr", 10**9, "offsets"),
        ("data", np.inf, "infinit"),
    ],
)
def test_a_malformed_matrix_is_refused(genes, form, part, value, message):
    X = genes[0].asformat(form, copy=True)
    getattr(X, part)[500] = value
    with pytest.raises(ValueError, match=message):
        gowci.valley_test(X)


def test_ignore_and_dims_equal_leaving_those_out(genes):
    X, truth = genes
    labels = np.where(np.arange(1050) < 30, "doublet", truth.astype(str))
    got = gowci.compare_clusters(X, labels, ignore="doublet", dims=1400)
    want = gowci.compare_clusters(X[30:, :1400], labels[30:])
    assert (got.truncated, {pair.outcome for pair in got.pairs}) == (True, {"distinct"})
    assert got.pairs == want.pairs


def test_support_is_the_same_on_workers(genes):
    with ThreadPoolExecutor(2) as pool:
        trees = [gowci.valley_tree(*genes, n_resamples=2, executor=where) for where in (None, pool)]
    assert trees[0].support.tolist() == trees[1].support.tolist() == [1, 1, 1]


def test_memory_is_estimated_without_a_dense_copy(monkeypatch):
    X, truth = cells(np.random.default_rng(0), 1500, 30_000, 0.02, 2)
    monkeypatch.setenv("GOWCI_AVAILABLE_MEMORY", "250M")
    assert gowci.valley_tree(X, truth, n_threads=2).n_clusters == 2
    with pytest.raises(MemoryError, match=r"components.*valley_t"):
        gowci.wci_sigclust(X, truth)
    monkeypatch.setenv("GOWCI_AVAILABLE_MEMORY", "20M")
    with pytest.raises(MemoryError, match="needs about"):
        gowci.valley_tree(X, truth)


def test_r_gives_the_same_p_values(genes, tmp_path):
    X, truth = genes
    X.toarray().astype("f8").tofile(tmp_path / "x")
    np.savetxt(tmp_path / "y", truth)
    script = """x <- Matrix::Matrix(t(matrix(readBin("x", 0, 1575000), 1500)), sparse = TRUE)
        nodes <- gowci::valley_tree(x, scan("y", quiet = TRUE))$nodes
        cat(sprintf("%.17g", na.omit(nodes$log10_p_value)))"""
    got = [float(word) for word in run("Rscript", "-e", script, cwd=tmp_path).stdout.split()]
    assert got == gowci.valley_tree(X, truth).to_frame()["log10_p_value"].dropna().tolist()


def test_ctrl_c_and_fork(isolated):
    isolated("""
        from scipy import sparse
        large = sparse.random(1100, 1200, 0.05, "csr", random_state=0)
        def projection():
            return gowci.valley_test(large, np.arange(1100) % 2).projection.tolist()
        want = projection()
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            gowci.valley_tree(large, n_resamples=10**5)
            sys.exit("not interrupted")
        except KeyboardInterrupt:
            if os.fork() == 0:
                os._exit(projection() != want)
            assert os.wait()[1] == 0
    """)


@pytest.mark.parametrize("distance", [1e7, -1e12])
@pytest.mark.parametrize("apart", ["clusters", "batches", "replicates"])
def test_single_precision_neither_invents_nor_hides_clusters_far_from_the_origin(distance, apart):
    is_far, subtype = np.arange(1008) % 3 == 0, np.arange(1008) // 3 % 2
    X = np.random.default_rng(0).normal(size=(1008, 1010)) + distance * is_far[:, None]
    X[:, :30] += 2 * subtype[:, None]
    truth = subtype if apart == "batches" else subtype + 2 * is_far
    design = {"batch": is_far} if apart == "batches" else {}
    if apart == "replicates":
        tree = gowci.valley_tree(np.r_[X, X], replicate=np.arange(2016) % 1008)
    else:
        with ThreadPoolExecutor(1) as pool:
            tree = gowci.valley_tree(X, n_resamples=1, executor=pool, **design)
        assert set(tree.support) == {1}
    labels = tree.labels[:1008]
    assert tree.n_clusters == len(set(truth)) == len(set(zip(truth, labels, strict=True)))
    assert (tree.truncated, len(tree.outliers)) == (True, 0)
    assert np.array_equal(tree.predict(X, **design), labels)
