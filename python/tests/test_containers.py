"""The shared cases, through every container."""

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

import gowci
from support import CASES, read_case_data


def frame(X):
    return pd.DataFrame(X, columns=[f"f{j}" for j in range(X.shape[1])])


def table(X):
    return pa.Table.from_pandas(frame(X), preserve_index=False)


def chunked_and_sliced(X):
    padded = table(np.vstack([np.full_like(X[:3], np.nan), X]))
    return pa.concat_tables([padded[3:8], padded[8:8], padded[8:]])


def sliced_lists(X):
    return pa.FixedSizeListArray.from_arrays(np.vstack([X[:2], X]).ravel(), X.shape[1])[2:]


class OnlyArrowArray:
    def __init__(self, X):
        self.__arrow_c_array__ = table(X).to_batches()[0].__arrow_c_array__


CONTAINERS = {
    "column-major": np.asfortranarray,
    "reversed strides": lambda X: X[::-1, ::-1].copy()[::-1, ::-1],
    "gaps": lambda X: np.repeat(X, 3, axis=1)[:, ::3],
    "unaligned": lambda X: np.frombuffer(b"0" + X.tobytes(), offset=1).reshape(X.shape),
    "record field": lambda X: np.rec.fromarrays([X, X.astype("i1")])["f0"],
    **{
        dtype: lambda X, t=dtype: X.astype(t)
        for dtype in ["f2", "f4", ">f8", "g", "i1", ">i8", "O"]
    },
    "unmasked": np.ma.array,
    "lists": np.ndarray.tolist,
    "pandas": frame,
    "pandas nullable": lambda X: frame(X).astype("Int32"),
    "pandas Arrow": lambda X: frame(X).astype("float32[pyarrow]"),
    "csr": scipy.sparse.csr_array,
    "csc": scipy.sparse.csc_matrix,
    "coo": lambda X: scipy.sparse.coo_array(X.astype(int)),
    "anndata": anndata.AnnData,
    "anndata sparse": lambda X: anndata.AnnData(scipy.sparse.csr_matrix(X.astype("f4"))),
    "anndata view": lambda X: anndata.AnnData(np.vstack([X, X]))[: len(X)],
    "arrow": table,
    "arrow int8": lambda X: table(X.astype("i1")),
    "arrow float16": lambda X: table(X.astype("f2")),
    "arrow chunks": chunked_and_sliced,
    "arrow reader": lambda X: table(X).to_reader(max_chunksize=5),
    "arrow array": OnlyArrowArray,
    "arrow list": sliced_lists,
    "arrow list and column": lambda X: pa.table({"a": X[:, 0], "b": sliced_lists(X[:, 1:])}),
    "polars": lambda X: pl.from_pandas(frame(X)),
    "polars array": lambda X: pl.DataFrame({"all": X}),
}


def run_valley_case(call, X, labels, design):
    routes = [None, "valley", "tail"]
    if call == "valley":
        first = gowci.valley_test(X, labels, **design)
        size = first.cluster_sizes[1]
    elif call == "valley_tree":
        tree = gowci.valley_tree(X, labels, **design)
        first, size = tree.nodes[0], tree.n_clusters
    else:
        pairs = gowci.compare_clusters(X, labels, **design).pairs
        first, size = pairs[0], sum(pair.outcome == "distinct" for pair in pairs)
    return first.log10_p_value, routes.index(first.route), first.p_value, size


def run_case(case, convert):
    X, groups = read_case_data(case.data)
    labels = {"none": None, "rare": groups == 2, "groups": groups}[case.labels]
    batch = np.arange(len(X)) % 2 if case.batch else None
    design = {"batch": batch, "metric": case.metric, "random_state": case.seed}
    if case.call in ("valley", "valley_tree", "pairs"):
        return run_valley_case(case.call, convert(X), labels, design)
    options = design | {
        "null": case.null,
        "noise": float(case.noise) if case.noise.isdigit() else case.noise,
        "refine": bool(case.refine),
        "n_sim": 200,
    }
    if case.call == "wci":
        return gowci.wci(convert(X), labels), 0, 0, 0
    if case.call == "cluster":
        found = gowci.wci_cluster(convert(X), refine=bool(case.refine))
        return found.statistic, 0, 0, found.cluster_sizes[1]
    if case.call == "tree":
        tree = gowci.wci_tree(convert(X), labels, **options)
        root = tree.nodes[0]
        return root.statistic, root.z_score, root.p_value, tree.n_clusters
    r = gowci.wci_sigclust(convert(X), labels, **options)
    return r.statistic, r.z_score, r.p_value, r.cluster_sizes[1]


@pytest.mark.filterwarnings("ignore::gowci.GowciWarning")
@pytest.mark.parametrize(
    "case", list(pd.read_csv(CASES / "cases.txt", sep=" ").itertuples()), ids=lambda c: c.call
)
def test_shared_case(case):
    want = run_case(case, np.asarray)
    expected = (case.statistic, case.z_score, case.p_value, case.size)
    assert np.all(np.abs(np.subtract(want, expected)) <= [1e-9, 1e-4, 1e-9, 0])
    for name, convert in CONTAINERS.items():
        assert run_case(case, convert) == want, name


def test_memory_map_is_read_in_place(tall, tmp_path):
    X, _ = tall
    np.save(tmp_path / "x.npy", X)
    read_only = np.load(tmp_path / "x.npy", mmap_mode="r")
    assert gowci.wci_cluster(read_only).statistic == gowci.wci_cluster(X).statistic


def test_anndata_layers_representations_and_files(tall, tmp_path):
    X, groups = tall
    data = anndata.AnnData(
        scipy.sparse.csr_matrix(X), layers={"squared": X**2}, obsm={"X_pca": X[:, :2]}
    )
    data.obs_names = [f"cell{i}" for i in range(len(X))]
    data.obs["rare"] = groups == 2
    assert gowci.wci(data, "rare", layer="squared") == gowci.wci(X**2, groups == 2)
    assert gowci.wci(data, "rare", use_rep="X_pca") == gowci.wci(X[:, :2], groups == 2)
    assert list(gowci.wci_cluster(data).row_names) == list(data.obs_names)
    data.write_h5ad(tmp_path / "data.h5ad")
    assert gowci.wci(anndata.read_h5ad(tmp_path / "data.h5ad", "r"), "rare") == gowci.wci(
        data, "rare"
    )
    with pytest.raises(ValueError, match=r"'counts', but X\.layers has only: 'squared'"):
        gowci.wci(data, "rare", layer="counts")


def test_arrow_memory_is_released_on_success_and_failure(tall):
    X, groups = tall
    before = pa.total_allocated_bytes()
    gowci.wci(table(X).cast(table(X.astype("f4")).schema), groups == 2)
    with pytest.raises(TypeError):
        gowci.wci(table(X).append_column("name", pa.array(["a"] * len(X))), groups == 2)
    assert pa.total_allocated_bytes() == before


def test_arrow_needs_no_pyarrow(isolated):
    isolated("""
        sys.modules["pyarrow"] = None
        import polars as pl
        assert gowci.wci_sigclust(pl.DataFrame(X), n_sim=20, random_state=1).z_score == z_score()
    """)


def test_a_failing_stream_gives_its_reason(tall):
    whole = table(tall[0])

    def batches():
        yield from whole.to_batches()
        raise OSError("the file ended early")

    with pytest.raises(ValueError, match="the file ended early"):
        gowci.wci_cluster(pa.RecordBatchReader.from_batches(whole.schema, batches()))


def with_entry(X, value, dtype=None):
    changed = X.astype(dtype)
    changed[4, 2] = value
    return changed


DATES = pd.date_range("2020", periods=40)
MISREADS = {
    r"NaN\) at row 4, column 2;": lambda X: with_entry(X, np.nan),
    r"-Inf\) at row 4, column 2": lambda X: scipy.sparse.csr_array(with_entry(X, -np.inf)),
    "NaN.* row 4, column 2": lambda X: with_entry(X, None, object).tolist(),
    "masked value at row 4, column 2": lambda X: np.ma.masked_invalid(with_entry(X, np.nan)),
    "masked value at row 4": lambda X: list(np.ma.masked_invalid(with_entry(X, np.nan))),
    r"row 4, column 2 \('f2'\).*row 4 is 's4'": lambda X: (
        frame(with_entry(X, np.nan)).astype("Int64").rename("s{}".format)
    ),
    r"null\) at row 4, column 'f2'": lambda X: table(with_entry(X, np.nan)),
    r"NaN\) at row 4, column 2 \('column_2'\)": lambda X: pl.DataFrame(with_entry(X, np.nan)),
    "'1.5' at row 4, column 2": lambda X: with_entry(X, "1.5", object).tolist(),
    "complex numbers": lambda X: X.astype(complex),
    "'z' of X holds complex": lambda X: frame(X).assign(z=1j),
    "'name' of X holds text.*drop it": lambda X: frame(X).assign(name="a"),
    "'day' of X holds dates": lambda X: frame(X).assign(day=DATES),
    "'day' of X holds dates or times": lambda X: pl.from_pandas(frame(X).assign(day=DATES)),
    "'kind' of X holds categories": lambda X: frame(X).assign(kind=pd.Categorical([1, 2] * 20)),
    "'kind' of X holds categories,": lambda X: pa.table({"kind": pd.Categorical([1, 2] * 20)}),
    "'big' of X holds values of Arrow format": lambda X: pl.DataFrame({"big": range(9)}).cast(
        pl.Int128
    ),
    "lists without a fixed size": lambda X: pa.array(X.tolist()),
    "'sample_id' of X looks like an ID": lambda X: frame(X).assign(sample_id=range(100, 140)),
    "'index' of X looks like an ID": lambda X: pa.table(frame(X).iloc[[3, 1, 9, 4]].reset_index()),
    "same length": lambda X: [[1, 2], [3], [4, 5]],
    r"reshape\(-1, 1\)": lambda X: X[:, 0],
    "at least 3 rows": lambda X: X[:2],
    "at least 3 rows ": lambda X: table(X[:0]),
    "no columns": lambda X: frame(X[:, :0]),
    "no variance": np.ones_like,
    "matrix or table of numbers, got str": lambda X: "data.csv",
}


@pytest.mark.parametrize("message", MISREADS)
def test_nothing_is_misread_in_silence(tall, message):
    with pytest.raises((ValueError, TypeError), match=message):
        gowci.wci_sigclust(MISREADS[message](tall[0]))
