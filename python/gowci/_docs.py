"""The help that several functions, estimators or results share, written once."""

import inspect
import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

Documented = TypeVar("Documented", bound=Callable[..., Any])

# Each entry is a type, a colon and a description.
PARAMETERS = {
    "X": """array, sparse matrix, DataFrame, Arrow table or AnnData of shape (n, d):
        The data, with a row for each sample or cell. It is never changed.""",
    "labels": """array of shape (n,), column name or None: The split to test, with two distinct
        values of any type. A named column is not a feature. None searches for a split.""",
    "linkage": """array of shape (n - 1, 4) or None: A SciPy linkage matrix over the rows, or a
        branch from `to_tree`, to be tested as it is. With labels it is over their clusters, in
        sorted or category order. To match leaves by name, pass `(linkage, names)` or scanpy's
        `uns["dendrogram_..."]`.""",
    "min_size": "int: The fewest rows that a node needs to be tested. A child may be smaller.",
    "g": """float or sequence of floats in [0, 1]: How much the index favours small clusters.
        0 is conventional SigClust.""",
    "n_sim": """int: The number of data sets drawn from the null hypothesis. The smallest
        possible p-value is 1 / (n_sim + 1).""",
    "null": """{"auto", "sample", "soft", "hard", "rotation"}: How those are drawn. "auto" is
        "sample" if n > d and otherwise "soft". "rotation" is exact and has more power when d > n,
        but also reacts sooner to heavy tails.""",
    "noise": """{"auto", "mad"} or float: The background variance of the "soft" and "hard" nulls.
        "mad" is the published estimate.""",
    "n_components": "int: The principal components that the search cuts, capped at the rank.",
    "refine": "bool: Improve each split that the search finds by moving rows across it.",
    "batch": """array of shape (n,), column name, list of column names or None: Each row's batch.
        Every batch may have its own mean, so a batch effect is not taken for a cluster. With
        several columns, each combination of their values is a batch.""",
    "metric": """{"euclidean", "correlation", "cosine", "precomputed"}: How rows are compared.
        With "precomputed", X is a square matrix of distances or SciPy's condensed vector.""",
    "ignore": """label, list of labels or None: Rows with these labels are left out. "" or NaN
        stands for a missing label.""",
    "random_state": """int, Generator, RandomState or None: None follows `np.random.seed`. The
        result's `seed` repeats the run, on any number of threads.""",
    "n_threads": """int or None: None uses the cores that this process may use, or one in each
        task of an executor.""",
    "progress": '"auto" or bool: "auto" shows a bar after a second in a terminal or notebook.',
    "executor": """concurrent.futures.Executor, Dask Client or None: Makes the draws, with the
        same result. Its workers get the eigenvalues and options, never the data.""",
    "layer": "str or None: For AnnData, read `X.layers[layer]`.",
    "use_rep": 'str or None: For AnnData, read `X.obsm[use_rep]`, such as "X_pca".',
    "dims": """int, sequence of ints or None: Use only this many leading features, or those at
        these positions, such as the principal components that were clustered.""",
    "replicate": """array of shape (n,), column name, list of column names or None: The sample
        that each row measures. A sample counts once, as the mean of its first few rows: as many
        as the fewest that any sample has. All of its rows get its label.""",
}
VALLEY_SEED = """int, Generator, RandomState or None: It smooths tied values and samples rows. No
    null data is simulated, so its default is fixed."""
GIVEN_CLUSTERS = """array of shape (n,), column name or None: Any number of clusters. They stay
    whole, and those that the test does not tell apart are merged. With neither labels nor
    linkage, the tree searches for its splits."""
WCI_TREE = {
    "labels": GIVEN_CLUSTERS,
    "alpha": """float: The chance of splitting any node that is one Gaussian. A node of m rows
        splits if its p-value is at most alpha * m / n.""",
    "n_sim": """int: The null draws for each node. A node gets more if its threshold needs them,
        and fewer once that cannot be met.""",
    "null": PARAMETERS["null"]
    + ' At a node with more than two given clusters and n > d, "auto" is "rotation".',
}
VALLEY_TREE = {
    "labels": GIVEN_CLUSTERS,
    "alpha": """float: The level that the nodes share. A node splits if its p-value is at most its
        share. Of c given clusters, a node that holds k gets (k - 1) / (c - 1). In a search, half
        of a node's share goes to its two sides evenly and half by size. This limits the chance
        of any false split only as far as the valley test's assumptions hold.""",
    "random_state": VALLEY_SEED,
    "n_resamples": """int or "auto": The number of trees that are grown on 90% of the rows, to give
        each cluster its `support`. "auto" is 20 for data small enough that they take seconds, and
        otherwise 0.""",
    "executor": """concurrent.futures.Executor, Dask Client or None: Grows those trees, with the
        same result. Each worker is sent the data once.""",
}

FIELDS = {
    "cluster_sizes": "(int, int): The sizes of the two groups, larger first.",
    "searched": "bool: Whether the split was found rather than given.",
    "seed": "int: Pass it as `random_state` to repeat the run.",
    "alpha": "float: The level that was asked for.",
    "scores": "array of shape (n, 2): The first two principal components, for plots.",
    "n_clusters": "int: The number of final clusters.",
    "cluster_map": "dict or None: The final cluster of each given one.",
    "nearest": "array of shape (n_clusters,): The cluster whose mean is nearest to each one's.",
    "log10_p_value": "float: It goes on where the p-value underflows to 0.",
    "route": """str or None: What the p-value assumes. With "valley", the gap is sparser than both
        of its sides. With "tail", the smaller group lies further out than a t(4) tail would reach.
        It is None if there is no gap.""",
    "separation": """float: The effect size, which is the distance between the groups' medians in
        their own robust deviations. One Gaussian cut in half gives about 2.3.""",
    "method_version": "int: It rises whenever the same input can give another valley p-value.",
    "node": "int: Its number. The root is 0.",
    "parent": "int: The node above it, or -1 at the root.",
    "depth": "int: The number of splits above it.",
    "size": "int: Its number of rows.",
    "larger_size": "int: The rows on the larger side of its split.",
    "smaller_size": "int: The rows on the smaller side.",
    "threshold": "float: The node's share of alpha. It splits if its p-value is at most this.",
    "cluster": "int: The final cluster at a leaf, and -1 at a split.",
    "row_names": "array of shape (n,) or None: The names of the data's rows.",
    "warnings": "dict: Reasons for doubt, as messages keyed by a stable code.",
    "source": "str or None: The layer or representation that was read, and any transform of it.",
    "metric": "str: How the rows were compared.",
    "n_features": "int: The number of columns that were read.",
    "n_unused_features": "int: The number of columns that `dims` left out.",
    "n_batches": "int: The number of batches.",
    "n_ignored": "int: The number of rows that were left out. Their scores are NaN.",
    "n_samples": "int or None: With `replicate`, the number of samples. Sizes then count those.",
    "n_averaged": "int or None: With `replicate`, the number of rows in each sample's mean.",
    "non_euclidean_share": "float: The part of precomputed distances that had to be dropped.",
    "truncated": "bool: Whether the matrix was large, so that its components are approximate.",
}


def parameters(**own: str) -> Callable[[Documented], Documented]:
    """List every parameter in the docstring, in the shared words unless it has its own."""

    def decorate(target: Documented) -> Documented:
        names = [name for name in inspect.signature(target).parameters if name != "self"]
        return _with_section(target, "Parameters", {n: (PARAMETERS | own)[n] for n in names})

    return decorate


def shared_fields(target: Documented) -> Documented:
    """Add to a result's docstring the common fields that it does not describe itself."""
    text = inspect.cleandoc(target.__doc__ or "")
    described = re.findall(r"\w+", " ".join(re.findall(r"(?m)^([\w, ]+) : ", text)))
    names = [name for name in inspect.signature(target).parameters if name not in described]
    target.__doc__ = f"{text}\n{_entries({n: FIELDS[n] for n in names if n in FIELDS})}"
    return target


def _with_section(target: Documented, title: str, entries: Mapping[str, str]) -> Documented:
    text = inspect.cleandoc(target.__doc__ or "")
    opening, *sections = re.split(r"\n\n(?=\w+\n-+\n)", text)
    added = f"{title}\n{'-' * len(title)}\n{_entries(entries)}"
    target.__doc__ = "\n\n".join([opening, added, *sections])
    return target


def _entries(entries: Mapping[str, str]) -> str:
    lines = []
    for name, entry in entries.items():
        kind, _, description = " ".join(entry.split()).partition(": ")
        lines += [f"{name} : {kind}", textwrap.indent(textwrap.fill(description, 84), "    ")]
    return "\n".join(lines)
