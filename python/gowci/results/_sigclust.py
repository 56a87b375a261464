"""The results of Weighted SigClust on two clusters."""

from dataclasses import dataclass
from math import nan
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .._docs import shared_fields
from .._shown import Shown, frame, record
from ._common import Doubles, Split
from ._valley import ValleyResult


@shared_fields
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SigClustResult(Split):
    """The test of one split.

    Attributes
    ----------
    p_value : float
        The p-value to report. It allows for the choice of g.
    g, z_score, statistic : float
        The g with the most negative z-score, and the split's index there.
    labels : array of shape (n,)
        Given labels as given, or the split found: 0 for its larger cluster.
    gs, statistics, z_scores, p_values, null_means, null_sds : arrays of shape (n_g,)
        One entry for each g. These p-values do not allow for the choice of g.
    tested_statistics : array of shape (n_g,)
        Behind z and p: the larger of the split's index and the search's best.
    null_statistics, null_sizes : arrays of shape (n_sim, n_g)
        Each draw's index, and the size of its smaller cluster.
    eigenvalues, null_eigenvalues : arrays of shape (d,)
        Of the sample covariance and of the null, descending.
    null, noise_variance, n_sim, n_components, refine : str, float, int, int, bool
        What was used. Only the "soft" and "hard" nulls depend on the noise.
    valley : ValleyResult
        The valley test of the same split.
    verdict : str
        At the 5% level: "separated" if that is significant, else "not_gaussian" if
        `p_value` is, else "no_evidence". Like the next, None in a result of format 1.
    splits, smaller_sizes, valley_p_values : arrays of shape (n, n_g), (n_g,) and (n_g,)
        A search finds a split for each g: its labels (None if given), the size of its
        smaller cluster, and its valley test.
    """

    p_value: float
    g: float
    z_score: float
    statistic: float
    labels: NDArray[Any]
    cluster_sizes: tuple[int, int]
    searched: bool
    gs: Doubles
    statistics: Doubles
    tested_statistics: Doubles
    z_scores: Doubles
    p_values: Doubles
    null_means: Doubles
    null_sds: Doubles
    null_statistics: Doubles
    null_sizes: NDArray[np.int32]
    eigenvalues: Doubles
    null_eigenvalues: Doubles
    null: str
    noise_variance: float
    seed: int
    n_sim: int
    n_components: int
    refine: bool
    scores: Doubles
    valley: ValleyResult | None = None
    verdict: str | None = None
    splits: NDArray[np.int32] | None = None
    smaller_sizes: NDArray[np.int32] | None = None
    valley_p_values: Doubles | None = None

    _type = "sigclust"

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with one row for each g.

        Its z-score and p-value are those of `tested_statistic`, which is the split's own index
        unless given labels beat the search.
        """
        return frame(
            {
                "g": self.gs,
                "statistic": self.statistics,
                "null_mean": self.null_means,
                "null_sd": self.null_sds,
                "z_score": self.z_scores,
                "p_value": self.p_values,
                "tested_statistic": self.tested_statistics,
            }
        )

    def plot(
        self,
        kind: Literal["null", "scores", "sizes", "eigenvalues", "valley"] = "null",
        *,
        ax: Any = None,
        title: str | None = None,
    ) -> Any:
        """Draw with matplotlib, and return the axes.

        "null" is the index against its null distribution, "scores" the split on PC1
        and PC2, "sizes" the null's cluster sizes, "eigenvalues" the spectra, and
        "valley" the valley test.
        "null" and "sizes" take one axes for each g, or a single one for the chosen g.
        """
        return self._plot(kind, ax, title)


class Comparison(Shown, dict[Any, SigClustResult]):
    """A `SigClustResult` for each name, all against one set of draws."""

    _type = "comparison"

    def _record(self) -> dict[str, Any]:
        return {"results": [record(r) | {"name": str(name)} for name, r in self.items()]}

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with one row for each labeling."""
        return frame(
            [
                {
                    "labeling": name,
                    "larger_size": result.cluster_sizes[0],
                    "smaller_size": result.cluster_sizes[1],
                    "g": result.g,
                    "statistic": result.statistic,
                    "z_score": result.z_score,
                    "p_value": result.p_value,
                    "valley_p_value": result.valley.p_value if result.valley else nan,
                    "verdict": result.verdict,
                }
                for name, result in self.items()
            ]
        )

    def plot(self, *, ax: Any = None, title: str | None = None) -> Any:
        """Draw every labeling against the null, on one axes for each g.

        More than four labelings get a line each, with their z-scores, on a single axes.
        """
        return self._plot("null", ax, title)


@shared_fields
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ClusterResult(Split):
    """The best split found.

    Attributes
    ----------
    labels : array of shape (n,)
        0 for the larger cluster and 1 for the smaller.
    statistic, g : float
        The split's index, and the exponent.
    cut_positions, cut_statistics : arrays of shape (n_components, n - 1)
        Each cut along each component, and its index: NaN where two scores tie.
    """

    labels: NDArray[np.int32]
    statistic: float
    g: float
    cluster_sizes: tuple[int, int]
    cut_positions: Doubles
    cut_statistics: Doubles
    scores: Doubles

    _type = "cluster"

    def to_frame(self) -> Any:
        """Return a pandas DataFrame with each row's label and scores."""
        table = {"label": self.labels, "PC1": self.scores[:, 0], "PC2": self.scores[:, 1]}
        return frame(table, self.row_names)

    def plot(
        self,
        kind: Literal["scores", "sweep"] = "scores",
        *,
        component: int = 1,
        ax: Any = None,
        title: str | None = None,
    ) -> Any:
        """Draw the split on PC1 and PC2, or the index along a component (1 is PC1)."""
        return self._plot(kind, ax, title, component=component)
