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
    *("samples_in_columns", "neighbour_graph", "missing_code"),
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


@pytest.mark.parametrize("name", ["iris", "breast_cancer", "digits", "diabetes"])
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


def test_wine_is_mostly_proline_until_it_is_scaled():
    wine = datasets.load_wine(as_frame=True).data
    assert "'proline' holds 99.77%" in doubts(wine)["dominant_column"]
    assert "column 12 holds" in doubts(wine.to_numpy())["dominant_column"]
    assert not doubts(wine / wine.std())


RATINGS = rng.integers(1, 6, (400, 6)).astype(float)
MEASURED = rng.normal(50, 8, (400, 6))


@pytest.mark.parametrize(
    ("clean", "codes"),
    [
        *((RATINGS, codes) for codes in ([99], [-9], [9], [98, 99], [-8, -9], [-99, 99])),
        *((MEASURED, codes) for codes in ([999], [-1], [999.9], [-9999], [65535])),
    ],
)
def test_a_code_for_missing_is_named_by_every_call(clean, codes):
    coded, halves = clean.copy(), np.arange(400) % 2
    coded[::13, 4] = np.resize(codes, 31)
    tree = gowci.valley_tree(clean, halves, n_resamples=0)
    assert "missing_code" not in tree.warnings
    for call in gowci.valley_test, gowci.wci, gowci.markers, lambda X, _: tree.predict(X):
        with pytest.warns(gowci.GowciWarning, match=f"column 4 holds {codes[-1]} .* missing"):
            call(coded, halves)
    assert "missing_code" not in doubts(coded, np.where(np.arange(400) % 13, halves, -1), ignore=-1)


@pytest.mark.parametrize("levels", [range(1, 10), range(-1, 2), range(-9, 10), range(100)])
def test_the_end_of_a_scale_is_no_code(levels):
    draws = np.random.default_rng(0).choice(levels, (50, 40, 8))
    assert not any("missing_code" in doubts(draw) for draw in draws)


@pytest.mark.parametrize("n", [60, 600])
@pytest.mark.parametrize("noise", [0, 0.3])
def test_one_sample_entered_twice_is_named(n, noise):
    once = np.random.default_rng(0).normal(size=(n, 700))
    twice, is_pair = np.r_[once, once[7:8] + noise * once[7, ::-1]], np.isin(range(n + 1), [7, n])
    calls = [gowci.valley_test, partial(gowci.wci_sigclust, n_sim=2)]
    calls += [gowci.valley_tree] if noise else []  # there an exact copy is no cluster at all
    for call in calls:
        assert f"rows 7 and {n} are near copies" in call(twice, is_pair).warnings["near_copies"]
    rare = once + 2 * (np.arange(n) < 2)[:, None]
    assert not gowci.valley_test(rare, np.arange(n) < 2).warnings


@pytest.mark.parametrize("metric", ["euclidean", "precomputed"])
def test_a_consensus_matrix_is_not_to_be_turned_into_distances(metric):
    runs = X[:, 0] > np.linspace(-1, 1, 7)[:, None]
    consensus = np.mean(runs[:, None] == runs[:, :, None], axis=0)
    with pytest.raises(ValueError, match="consensus matrix") as refusal:
        gowci.valley_tree(consensus, metric=metric)
    assert " - " not in str(refusal.value)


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
