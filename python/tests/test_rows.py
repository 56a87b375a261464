"""Rows keep their own labels, whatever is done to either side."""

import io

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pytest
import zarr
from scipy.cluster import hierarchy

import gowci
from support import blobs

X, Y = blobs(60, 40, 20)
KIND = np.array(["T", "B", "NK"])[Y]
FRAME = pd.DataFrame(X, columns=list("abcde")).assign(kind=KIND)
SHUFFLED = np.random.default_rng(0).permutation(120)
PICKS = [np.arange(120), SHUFFLED, SHUFFLED[:90], np.flatnonzero(Y > 0), np.arange(100)]
NAMINGS = [pd.DataFrame.copy, lambda t: t.reset_index(drop=True), lambda t: t.rename("s{}".format)]


@pytest.mark.parametrize("rows", PICKS)
@pytest.mark.parametrize("first", NAMINGS)
@pytest.mark.parametrize("second", NAMINGS)
def test_a_result_finds_its_rows(first, second, rows):
    part, whole = first(FRAME.iloc[rows]), second(FRAME)
    of_part, of_whole = gowci.valley_tree(part, "kind"), gowci.valley_tree(whole, "kind")
    if first is NAMINGS[0] and second is NAMINGS[2] and any(rows != np.arange(len(rows))):
        with pytest.raises(ValueError, match="matched to the data by name"):
            of_whole.annotate(part)  # their names contradict each other
        return
    of_whole.annotate(part)
    of_part.annotate(whole)
    assert part["gowci"].tolist() == KIND[rows].tolist()
    assert np.array_equal(whole["gowci"].notna(), np.isin(np.arange(120), rows))
    assert whole["gowci"].iloc[rows].tolist() == KIND[rows].tolist()
    want = gowci.markers(FRAME.iloc[rows], "kind")
    pd.testing.assert_frame_equal(gowci.markers(whole, of_part), want)


@pytest.mark.parametrize("rows", PICKS[:-1])
@pytest.mark.parametrize("name", [NAMINGS[0], NAMINGS[2]])
def test_labels_and_batches_find_their_rows(name, rows):
    whole = name(FRAME.assign(run=np.arange(120) % 2))
    part = whole.iloc[rows]
    want = gowci.wci(X[rows], Y[rows] == 1, batch=rows % 2)
    assert gowci.wci(part[list("abcde")], whole["kind"] == "B", batch=whole["run"]) == want
    if len(rows) < 120:
        with pytest.raises(ValueError, match=r"no entry|has length"):
            gowci.wci(whole[list("abcde")], part["kind"] == "B")


def test_a_sorted_polars_frame_is_known_by_its_values():
    table = pl.from_pandas(FRAME)
    found = gowci.markers(table.sort("e"), gowci.valley_tree(table, "kind"))
    pd.testing.assert_frame_equal(found, gowci.markers(table, "kind"))


def test_a_result_without_names_doubts_a_sorted_frame():
    with pytest.warns(gowci.GowciWarning, match="matched by position"):
        gowci.valley_tree(X).annotate(FRAME.sort_values("e"))


def test_named_leaves_are_matched_to_rows():
    named = NAMINGS[2](FRAME.drop(columns="kind"))
    linkage = hierarchy.linkage(X[SHUFFLED], "ward"), named.index[SHUFFLED]
    assert np.array_equal(gowci.valley_tree(named, linkage=linkage).labels, Y)
    with pytest.raises(ValueError, match="linkage"):
        gowci.valley_tree(named[:100], linkage=linkage)


def test_rows_left_out_have_no_name():
    tree = gowci.valley_tree(X, KIND, ignore="B")
    names, want = tree.cluster_names, [None if kind == "B" else kind for kind in KIND]
    assert names[tree.labels].tolist() == [names[label] for label in tree.labels] == want
    assert names[tree.labels.tolist()].tolist() == names[pd.Series(tree.labels)].tolist() == want
    assert (names.tolist(), names[-1], str(names)) == (["T", "NK"], "NK", "['T' 'NK']")


def test_a_lazy_anndata_is_annotated_and_any_seed_is_stored(tmp_path):
    cells = anndata.AnnData(X, obs=NAMINGS[2](FRAME[["kind"]]))
    tree = gowci.valley_tree(cells[SHUFFLED], "kind", random_state=2**64 - 1)
    tree.annotate(cells)
    cells.write_zarr(tmp_path / "a.zarr")
    zarr.consolidate_metadata(tmp_path / "a.zarr")
    lazy = anndata.experimental.read_lazy(tmp_path / "a.zarr")
    tree.annotate(lazy, "again")
    back = lazy.to_memory()
    assert back.obs["again"].tolist() == back.obs["gowci"].tolist() == KIND.tolist()
    assert anndata.read_zarr(tmp_path / "a.zarr").uns["gowci"]["seed"] == 2**64 - 1


NUMBERS = FRAME.drop(columns="kind")
SAVINGS = {
    "as text": lambda t: pd.read_csv(io.StringIO(t.to_csv(index=False))),
    "6 decimals": lambda t: t.round(6),
    "1 decimal": lambda t: t.round(1),
    "3 digits": lambda t: t.map(lambda value: float(f"{value:.3g}")),
    "float32": lambda t: t.astype("f4"),
    "float16": lambda t: t.astype("f2"),
    "rounded float32": lambda t: t.round(4).astype("f4").astype("f8"),
    "objects": lambda t: t.astype(object),
    "truncated": lambda t: np.trunc(100 * t) / 100,
}


def annotated(fitted, later):
    later = later.reset_index(drop=True)
    gowci.valley_tree(fitted, KIND[: len(fitted)], n_resamples=0).annotate(later)
    return later["gowci"].tolist()


@pytest.mark.parametrize("rows", PICKS[:3])
@pytest.mark.parametrize("saved", SAVINGS.values(), ids=SAVINGS)
def test_rows_are_found_after_saving_rounding_or_casting(saved, rows):
    assert annotated(NUMBERS, saved(NUMBERS).iloc[rows]) == KIND[rows].tolist()
    assert annotated(saved(NUMBERS).astype(float), NUMBERS.iloc[rows]) == KIND[rows].tolist()


def test_rows_are_found_whichever_columns_tell_them_apart():
    mostly_constant = pd.DataFrame(np.insert(np.zeros((120, 3000)), [1], X, axis=1))
    assert annotated(mostly_constant, SAVINGS["as text"](mostly_constant[::-1])) == [*KIND[::-1]]
    ratings = pd.DataFrame(np.random.default_rng(0).integers(0, 3, (120, 30)))
    tree = gowci.valley_tree(ratings, n_resamples=0)
    assert len(np.unique(np.column_stack([*tree.row_values.values()]), axis=0)) == 120


@pytest.mark.parametrize("change", [np.exp, lambda t: (t - t.mean()) / t.std()])
def test_changed_values_are_doubted_only_if_their_order_changed_too(change):
    assert annotated(NUMBERS, change(NUMBERS)) == KIND.tolist()
    with pytest.warns(gowci.GowciWarning, match="120 of the data's rows hold other values"):
        annotated(NUMBERS, change(NUMBERS).iloc[SHUFFLED])


def test_names_are_doubted_if_the_values_moved_without_them():
    named = NAMINGS[2](NUMBERS)
    tree = gowci.valley_tree(named, n_resamples=0)
    tree.annotate(named.sub(named.mean(axis=1), axis=0))
    for moved in named.iloc[SHUFFLED], named.iloc[np.r_[1, 0, 2:120]], np.exp(named.iloc[SHUFFLED]):
        with pytest.warns(gowci.GowciWarning, match="matched by name"):
            tree.annotate(moved.set_axis(named.index))
