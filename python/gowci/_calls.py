"""From a public function's arguments to its result."""

from collections.abc import Iterable
from dataclasses import fields
from itertools import chain
from typing import Any, TypeVar, get_args, get_origin

import numpy as np

from ._batches import batch_columns, batch_options
from ._data import COPY_ONLY, Data, open_data
from ._executors import dispatcher_for
from ._jobs import run
from ._labels import Labels, encode, name_of
from ._linkage import linkage_options
from ._options import seed_from
from ._rows import match, values_to_keep
from .results import ValleyResult
from .results._common import Labelled
from .results._sides import Sides

Record = dict[str, Any]
Result = TypeVar("Result")

_ROW_NAMES_CHECKED = 200
_DENSE_CALLS = {"sigclust", "tree", "cluster", "wci"}


class Call:
    """Takes a function's `locals()`. Whatever Python does not use goes to the library by name."""

    def __init__(self, name: str, arguments: Record) -> None:
        self.name, self.options = name, dict(arguments)
        take = self.options.pop
        self._source = take("X"), take("layer"), take("use_rep")
        self._progress = take("progress", False)
        self._dispatcher = None
        if (executor := take("executor", None)) is not None:
            self._dispatcher = dispatcher_for(executor, self.options["n_threads"])
            self.options["n_workers"] = self._dispatcher.count_workers()
        if "random_state" in self.options:
            self.options["seed"] = seed_from(take("random_state"))
        if (linkage := take("linkage", None)) is not None:
            self.options.update(linkage_options(linkage))
        if (ignore := take("ignore", None)) is not None:
            is_many = isinstance(ignore, Iterable) and not isinstance(ignore, str | bytes)
            self.options["ignore_names"] = list(map(name_of, ignore if is_many else [ignore]))
        self._groups = {what: batch_columns(take(what, None)) for what in ("batch", "replicate")}
        self._is_named = "labelings" in self.options
        self._labelings = take("labelings") if self._is_named else {None: take("labels", None)}
        self.given: list[Labels | None] = []
        self.feature_names: Any = None
        self._origin: Record = {}
        self._doubts: dict[str, str] = {}

    def run(self, set_aside: Iterable[Any] = ()) -> Any:
        """Make the call. `set_aside` names more columns that are not features."""
        X, layer, use_rep = self._source
        columns = [*self._labelings.values(), *chain(*self._groups.values()), *set_aside]
        needs = self.options if self.name in _DENSE_CALLS else self.options | COPY_ONLY
        with open_data(X, columns, needs, layer, use_rep) as data:
            options = self._labels_options(data) | self.options | {"source": data.source}
            options["loadings"] = data.loadings
            self._doubts |= data.doubts
            for what, given in self._groups.items():
                coded, doubts = batch_options(given, data, what)
                options |= coded
                self._doubts |= doubts
            if options.get("leaf_names") is not None and self.given[0] is None:
                options["leaf_rows"] = self._leaf_rows(data, options.pop("leaf_names"))
            if data.index is not None:
                options["row_names"] = list(map(str, data.index[:_ROW_NAMES_CHECKED]))
            self.feature_names = data.feature_names
            self._origin = {
                "row_names": data.row_names,
                "set_aside": data.set_aside or None,
                "layer": layer,
                "use_rep": use_rep,
            }
            found = run(
                self.name, options, data.handle, self._progress, self._dispatcher, data.index
            )
            kept = values_to_keep(data.table, data.feature_names, data.handle)
            self._origin["row_values"] = kept or None
            return found

    def _leaf_rows(self, data: Data, names: list[str]) -> Any:
        leaves, doubts = match("linkage", data.index, names)
        self._doubts |= doubts
        # The library refuses a tree that has more leaves than there are rows.
        return None if leaves is None or len(leaves) < len(names) else np.argsort(leaves)

    def _encode(self, data: Data, labels: Any, what: str) -> Labels:
        if isinstance(labels, Labelled | Sides) and self.name == "markers":
            return self._encode_result(data, labels)
        return encode(data.column(labels), data.index, what)

    def _encode_result(self, data: Data, result: Labelled | Sides) -> Labels:
        """Return a result's clusters, and leave out the rows for which it has none."""
        clusters, doubts = result._for_rows(data.n_rows, data.index, data.table)
        levels = np.array([*clusters.categories, None], dtype=object)
        self.options["ignore"] = [len(levels) - 1]
        return Labels(clusters.codes.astype(np.int32) % len(levels), levels, doubts)

    def _labels_options(self, data: Data) -> Record:
        """All labelings share one list of names, each with a range of codes of its own."""
        sent: list[Record] = []
        shared: Record = {"label_names": [], "missing_labels": []}
        for name, labels in self._labelings.items():
            what = f"labeling {name!r}" if self._is_named else "labels"
            self.given.append(given := None if labels is None else self._encode(data, labels, what))
            sent.append({"name": str(name)} if self._is_named else {})
            if given:
                first = len(shared["label_names"])
                sent[-1]["labels"] = given.codes + np.int32(first)
                shared["label_names"] += given.names
                shared["missing_labels"] += [first + code for code in given.missing]
                shared |= {"from_clusterer": True} if given.from_clusterer else {}
                self._doubts |= given.doubts
        return ({"labelings": sent} if self.name == "sigclust" else sent[0]) | shared

    def levels(self, codes: Any) -> list[Any]:
        """Return the given labels that the library's codes stand for."""
        return self.given[0].levels[codes].tolist() if self.given[0] else []

    def doubts(self, found: Record) -> dict[str, str]:
        return self._doubts | {row["code"]: row["message"] for row in found["warnings"]}

    def result(self, kind: type[Result], found: Record, labeling: int = 0) -> Result:
        """Return the library's fields in Python's conventions."""
        given, types = self.given[labeling], {f.name: f.type for f in fields(kind)}  # type: ignore[arg-type]
        found = found | self._origin | {"warnings": self.doubts(found)}
        if "valley" in found:
            found["valley"] = self.result(ValleyResult, found["valley"], labeling)
        if "given_labels" in found:
            clusters = self.levels(found["given_labels"]), found["given_clusters"].tolist()
            found["cluster_map"] = given and dict(zip(*clusters, strict=True))
        elif given and "labels" in found:
            found |= {"labels": given.values, "label_order": given.levels}
        for name, value in found.items():
            if get_origin(types.get(name)) is tuple:
                row = get_args(types[name])[0]
                is_table = isinstance(value, list)
                found[name] = tuple([row(**each) for each in value] if is_table else value.tolist())
        return kind(**{name: found[name] for name in types if name in found})
