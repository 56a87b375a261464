import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import gowci


def words(rare):
    return np.where(rare, "a rare subtype, at length", "common")


FORMS = {
    "floats": lambda rare: rare * 0.5 - 7,
    "list": lambda rare: words(rare).tolist(),
    "mixed": lambda rare: ["1" if flag else 1 for flag in rare],
    "categorical": lambda rare: pd.Categorical(words(rare), ["unused", *set(words(rare))]),
    "nullable": lambda rare: pd.Series(rare, dtype="boolean"),
    "arrow": lambda rare: pa.chunked_array([words(rare)]),
    "polars": lambda rare: pl.Series(words(rare), dtype=pl.Categorical),
}


@pytest.mark.filterwarnings("ignore:labels has both '1' and '1'")
@pytest.mark.parametrize("form", FORMS)
def test_labels_come_back_as_given(tall, form):
    X, groups = tall
    labels = FORMS[form](groups == 2)
    result = gowci.wci_sigclust(X, labels, g=0.5, n_sim=5)
    assert result.statistic == gowci.wci(X, groups == 2)
    assert result.labels.tolist() == (labels.to_pylist() if form == "arrow" else list(labels))
    assert result.cluster_sizes == (37, 3)


COLUMNS = {
    "string": lambda rare: pa.array(words(rare)),
    "large string": lambda rare: pa.array(words(rare), pa.large_string()),
    "string view": lambda rare: pa.array(words(rare).tolist(), pa.string_view()),
    "dictionary": lambda rare: pa.array(words(rare)).dictionary_encode(),
    "integer": lambda rare: pa.array(rare.astype("u8") + 2**60),
    "float": lambda rare: pa.array(rare / 4),
    "boolean": pa.array,
}


@pytest.mark.parametrize("form", COLUMNS)
@pytest.mark.parametrize("convert", [pa.table, pl.DataFrame, lambda t: t.to_pandas()])
def test_a_named_column_is_not_a_feature(tall, form, convert):
    X, groups = tall
    column = COLUMNS[form](groups == 2)
    table = pa.table({"a": X[:, 0], "kind": column, "b": X[:, 1]})[1:]
    result = gowci.wci_sigclust(convert(table), "kind", g=0.5, n_sim=5)
    assert result.statistic == gowci.wci(X[1:, :2], groups[1:] == 2)
    assert result.labels.tolist() == column.to_pylist()[1:]


def test_a_series_is_matched_by_name(tall):
    X, groups = tall
    frame = pd.DataFrame(X).rename("s{}".format)
    labels = pd.Series(groups == 2, frame.index)
    want = gowci.wci(X, groups == 2)
    assert gowci.wci(frame, labels.sample(frac=1, random_state=0)) == want
    assert gowci.wci(frame, labels.reset_index(drop=True)) == want
    nested = frame.set_index(pd.MultiIndex.from_product([range(20), range(2)]))
    assert gowci.wci(nested, labels.reset_index(drop=True)) == want
    with pytest.raises(ValueError, match="no entry for row 's3'"):
        gowci.wci(frame, labels.rename({"s3": "other"}))


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["a", "b"] * 19 + [np.nan, "a"], "missing a value at row 38"),
        ([None] + [0, 1, 1] * 13, "missing a value at row 0"),
        (np.ma.masked_equal([0, 1, 0, 2] * 10, 2), "missing a value at row 3"),
        (pd.array([1, 2, pd.NA, 1] * 10), "missing a value at row 2"),
        (pd.Categorical(["a", None] * 20), "missing a value at row 1"),
        ([0, 1, 0, 1], "may be transposed"),
        ([0, 1, 0], "length 3, but X has 40 rows"),
        ([], "length 0"),
        ([1] * 40, "exactly two distinct values, but has 1"),
        (np.arange(40) % 3, "but has 3: '0', '1', '2'; compare_clusters"),
        (["a", "b", "\u00a0", "a"] * 10, "missing a value at row 2"),
        (np.zeros((40, 2)), "one value for each row"),
        ("kind", "has no column names"),
    ],
)
def test_bad_labels(tall, labels, message):
    with pytest.raises(ValueError, match=message):
        gowci.wci_sigclust(tall[0], labels)


def test_one_column_tables_and_longer_series(tall):
    X, groups = tall
    frame, rare = pd.DataFrame(X).rename("s{}".format), groups == 2
    longer = pd.Series([*rare, True], [*frame.index, "other"])[::-1]
    for labels in pa.table({"a": rare}), pl.DataFrame({"a": rare}), longer, longer.to_frame():
        assert gowci.wci(frame, labels) == gowci.wci(X, rare)


def test_doubtful_labels_are_warned_of(tall):
    X, groups = tall
    with pytest.warns(gowci.GowciWarning, match="matched by position"):
        gowci.wci(X, pd.Series(groups == 2)[::-1])
    with pytest.warns(gowci.GowciWarning, match="matched by position"):
        gowci.wci(pd.DataFrame(X), pd.Series(groups == 2).rename("s{}".format))
    with pytest.warns(gowci.GowciWarning, match="'B' and 'b '"):
        gowci.valley_tree(X, np.array(["B", "b ", "T"])[groups])
    with pytest.warns(gowci.GowciWarning, match="differ only in"):
        gowci.valley_tree(X, np.array(["na\u00efve", "nai\u0308ve", "T"])[groups])


ENUM = pl.Series("kind", ["mid", "low", "high"], pl.Enum(["low", "unused", "mid", "high"]))


@pytest.mark.parametrize("form", [lambda s: "kind", pl.Series.clone, pl.Series.to_arrow])
def test_an_enum_keeps_its_order(tall, form):
    X, groups = tall
    table = pl.DataFrame(X).with_columns(ENUM[groups])
    labels = form(table["kind"])
    found = gowci.markers(table if isinstance(labels, str) else X, labels)
    assert list(found["cluster"].cat.categories) == ["low", "mid", "high"]


def test_batches_may_be_a_list_of_columns(tall):
    X, groups = tall
    plate, day = np.arange(40) % 2, np.arange(40) // 2 % 2
    want = gowci.wci(X, groups == 2, batch=2 * plate + day)
    table = pd.DataFrame(X).assign(plate=plate)
    assert gowci.wci(X, groups == 2, batch=[pd.Series(plate), day.tolist()]) == want
    assert gowci.wci(table, groups == 2, batch=["plate", day]) == want


def test_a_lone_batch_is_shown_the_one_that_it_may_have_meant(tall):
    batch = [" North", "north", "north", *(f"a{k // 3}" for k in range(36)), "a0"]
    with pytest.raises(ValueError, match=r"' North' has only one row.* one of 'north', 'a0'"):
        gowci.valley_test(tall[0], batch=batch)
