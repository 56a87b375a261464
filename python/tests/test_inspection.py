"""Warnings about what the numbers are: given where they should be, and nowhere else."""

import io
from functools import partial

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy.spatial.distance import pdist, squareform
from sklearn import datasets
from sklearn.decomposition import PCA

import gowci
from support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::gowci.GowciWarning")

CODES = {
    *("genes_in_rows", "embedding", "unlogged", "symmetric"),
    *("dominant_column", "column_split", "numeric_header", "total_row"),
    *("samples_in_columns", "neighbour_graph"),
}
TRUTH = ROOT.parent / "shared" / "truth"
rng = np.random.default_rng(0)
X, Y = rng.normal(size=(40, 5)), np.arange(40) % 2
FRAME = pd.DataFrame(X, columns=list("abcde"))
COUNTS = rng.poisson(rng.lognormal(1, 2, 400) * rng.gamma(4, 0.25, (40, 400)))
CPM = 1e6 * COUNTS / COUNTS.sum(axis=1, keepdims=True)


def doubts(data, labels=None, **options):
    warnings = gowci.valley_test(data, labels, **options).warnings
    return {code: text for code, text in warnings.items() if code in CODES}


def is_quiet(data, classes):
    """Try the split found, each class against the rest, and names for the columns."""
    named = pd.DataFrame(data).add_prefix("feature ")
    splits = [classes == kind for kind in np.unique(classes)]
    found = gowci.wci_cluster(data, g=0).labels
    return not any([doubts(data), *(doubts(named, labels) for labels in [found, *splits])])


@pytest.mark.skipif(not TRUTH.is_dir(), reason="../shared/truth is absent")
@pytest.mark.parametrize("file", sorted(TRUTH.glob("*.npz")) or [None], ids=lambda f: f and f.stem)
def test_real_data_is_quiet(file):
    data = np.load(file)
    classes = data["y"] if len(set(data["y"])) > 1 else data["leiden"] % 2
    assert is_quiet(data["X"], classes)
    assert is_quiet(data["pcs"], classes)
    assert not CODES & set(gowci.valley_tree(data["X"], data["leiden"]).warnings)


@pytest.mark.parametrize("name", ["iris", "wine", "breast_cancer", "digits", "diabetes"])
def test_the_sets_of_scikit_learn_are_quiet(name):
    frame, target = getattr(datasets, f"load_{name}")(return_X_y=True, as_frame=True)
    frame, target = frame[:600], target[:600].to_numpy()
    classes = target > np.median(target) if name == "diabetes" else target
    assert is_quiet(frame.to_numpy(), classes)
    assert not doubts(frame)
    assert not doubts(PCA().set_output(transform="pandas").fit_transform(frame))


@pytest.mark.parametrize("data", [np.log1p(CPM), np.log2(1 + COUNTS), COUNTS, 1 * (COUNTS > 0)])
def test_counts_and_their_logs_are_quiet(data):
    assert is_quiet(data, Y)


def without_header():
    return pd.read_csv(io.StringIO(FRAME.to_csv(header=False, index=False)))


WARNED = {
    "genes_in_rows ENSG.*X.T": lambda: FRAME.rename("ENSG{:011d}".format),
    "genes_in_rows build X again": lambda: anndata.AnnData(FRAME.rename("{}_at".format)),
    "genes_in_rows ILMN": lambda: pa.table(FRAME.rename("ILMN_{}".format)),
    "genes_in_rows hashed": lambda: FRAME.rename("{:032x}".format),
    "samples_in_columns X.T": lambda: FRAME.add_prefix("AAACCTGAGCGATATA-"),
    "embedding 'UMAP1'": lambda: pl.DataFrame({"UMAP1": X[:, 0], "UMAP2": X[:, 1]}),
    "unlogged sums to 1000000": lambda: CPM,
    "unlogged skewed": lambda: CPM[:, :200],
    "dominant_column 'reads'": lambda: FRAME.assign(reads=3e6 + 1e6 * X[::-1, 0]),
    "column_split 'year'": lambda: pl.from_pandas(FRAME.assign(year=2004 + 15 * Y)),
    "numeric_header header=None": without_header,
    "total_row last row": lambda: pd.concat([FRAME, FRAME.sum().to_frame("Total").T]),
}


@pytest.mark.parametrize("expected", WARNED)
@pytest.mark.parametrize("call", [gowci.wci_cluster, partial(gowci.wci_sigclust, n_sim=20)])
def test_a_warning_names_its_cause(expected, call):
    code, message = expected.split(" ", 1)
    with pytest.warns(gowci.GowciWarning, match=message):
        assert code in call(WARNED[expected]()).warnings


def test_an_embedding_is_known_by_its_key():
    cells = anndata.AnnData(X, obsm={"X_umap": X[:, :2], "X_pca": X[:, :2]})
    assert "obsm['X_umap']" in doubts(cells, use_rep="X_umap")["embedding"]
    assert not doubts(cells, use_rep="X_pca")


@pytest.mark.parametrize("convert", [pd.DataFrame, np.asarray, pa.table, pl.from_pandas])
@pytest.mark.parametrize("labels", [9 * Y, Y, 1 - Y, np.where(Y, "T", "B")])
def test_the_labels_as_a_feature_are_warned_of_however_numbered(convert, labels):
    said = doubts(convert(FRAME.assign(group=9.5 * Y)), labels)
    assert "holds the labels themselves" in said["column_split"]


def test_the_advice_for_square_matrices_gives_the_data_own_index():
    distances, correlations = squareform(pdist(X)), np.corrcoef(X)
    with pytest.raises(ValueError, match=r"looks like distances.*metric='precomputed'"):
        gowci.valley_test(distances, Y)
    assert gowci.wci(pdist(X), Y, metric="precomputed") == pytest.approx(gowci.wci(X, Y))
    with pytest.raises(ValueError, match=r"numpy.sqrt\(numpy.maximum\(2 - 2 \* X, 0\)\)"):
        gowci.valley_test(correlations, Y)
    converted = np.sqrt(np.maximum(2 - 2 * correlations, 0))
    want = gowci.wci(X, Y, metric="correlation")
    assert gowci.wci(converted, Y, metric="precomputed") == pytest.approx(want)
