"""What every result has."""

import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._annotate import annotate
from .._extras import extra
from .._labels import encode, name_of
from .._rows import Doubts, column_names, match_result
from .._shown import Shown

Doubles = NDArray[np.float64]

FORMAT_VERSION = 4


class GowciWarning(UserWarning):
    """A reason to doubt a result. It is also kept in the result's `warnings`."""


def warn(*doubts: Doubts) -> None:
    """Raise each warning once, at the line that called the public function."""
    for message in dict.fromkeys(message for each in doubts for message in each.values()):
        warnings.warn(message, GowciWarning, stacklevel=3)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Shown):
    """The fields of every result."""

    row_names: NDArray[Any] | None
    warnings: dict[str, str] = field(default_factory=dict)
    source: str | None = None
    metric: str = "euclidean"
    n_features: int | None = None
    n_batches: int = 1
    n_ignored: int = 0
    non_euclidean_share: float = 0.0
    n_unused_features: int = 0
    row_values: dict[Any, Doubles] | None = None  # by these, annotate knows rows that have moved
    set_aside: list[Any] | None = None  # the columns that were labels or batches
    n_samples: int | None = None
    n_averaged: int | None = None
    truncated: bool = False
    format_version: int = FORMAT_VERSION

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Other fields that a pickle lacks find their defaults on the class.
        vars(self).update({"warnings": {}} | state)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Labelled(Result):
    """A result that gives each row a cluster."""

    classifier: dict[str, Any] | None = None  # for predict, like the next two
    layer: str | None = None
    use_rep: str | None = None

    def _categories(self) -> tuple[NDArray[Any], list[str]]:
        """Return each row's place among the clusters' names, or -1, and those names."""
        raise NotImplementedError

    def _stored_table(self) -> Any:
        return self.to_frame()  # type: ignore[attr-defined]

    def to_series(self) -> Any:
        """Return each row's cluster by name, as a categorical pandas Series.

        Given clusters keep their names and order, merged ones are named like "CD4 T + CD8 T",
        and rows that were left out are missing.
        """
        with extra("pandas", "pandas"):
            import pandas as pd
        codes, names = self._categories()
        for k, name in enumerate(names):
            if name in names[:k]:  # as are 1 and "1"
                names[k] = f"{name} #{k}"
        return pd.Series(pd.Categorical.from_codes(codes, names), self.row_names, name="cluster")

    def _for_rows(self, count: int, index: Any, table: Any) -> tuple[Any, Doubts]:
        """Return the clusters of another table's rows as a pandas Categorical, and any doubts."""
        series, has_names = self.to_series(), self.row_names is not None
        codes, doubts = match_result(series, has_names, self.row_values or {}, count, index, table)
        return type(series.array).from_codes(codes, dtype=series.dtype), doubts

    def _set_aside_in(self, table: Any) -> list[Any]:
        return [name for name in self.set_aside or () if name in column_names(table)]

    def annotate(self, data: Any, key: str = "gowci") -> None:
        """Write `to_series()` into `data.obs[key]` of an AnnData, or a DataFrame's column.

        An AnnData also gets the result's table and settings in `uns[key]`. Rows are matched
        by name where both have names, so the result may be of a subset. This is the only
        call that changes your data.
        """
        warn(annotate(self, data, key))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Split(Labelled):
    """A result with two clusters. `label_order` holds the given labels' values in their order."""

    labels: NDArray[Any]
    label_order: NDArray[Any] | None = None

    def _categories(self) -> tuple[NDArray[Any], list[str]]:
        position = (
            vars(self)["scores"][:, 0] if "scores" in vars(self) else vars(self)["projection"]
        )
        in_use = ~np.isnan(position)
        given, codes = encode(self.labels[in_use]), np.full(len(in_use), -1)
        names, order = given.names, self.label_order
        if order is not None:
            names = sorted(names, key=list(map(name_of, order)).index)
        codes[in_use] = given.codes if names == given.names else 1 - given.codes
        return codes, names

    def _stored_table(self) -> Any:
        table = super()._stored_table()
        if "label" in table:  # of any type, as the row names are
            table = table.assign(label=self.to_series().array)
            table.index = table.index.map(str)
        return table
