"""Hands a result to the library, which words its report and lays out its plots."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any, ClassVar

from ._extras import extra
from ._jobs import run
from ._labels import encode, name_of

_NOT_SHOWN = {"row_names", "row_values", "set_aside", "classifier", "label_order"}


def frame(columns: Any, index: Any = None) -> Any:
    with extra("pandas", "pandas"):
        import pandas as pd
    table = pd.DataFrame(columns, index=index)
    # AnnData's files cannot hold None among text.
    if "route" in table:
        table["route"] = pd.Categorical(table["route"], ["valley", "tail"])
    if "nearest" in table:
        table["nearest"] = pd.Categorical(table["nearest"], table["name"])
    return table


def record(result: Any) -> dict[str, Any]:
    """Return a result's fields as the library names them."""
    named = {f.name: getattr(result, f.name) for f in fields(result) if f.name not in _NOT_SHOWN}
    named |= {name: record(value) for name, value in named.items() if is_dataclass(value)}
    if "warnings" in named:
        named["warnings"] = {"code": [*result.warnings], "message": [*result.warnings.values()]}
    tables = (name for name, rows in named.items() if isinstance(rows, tuple))
    named |= {name: columns(named[name]) for name in tables if is_dataclass(named[name][0])}
    if isinstance(given := named.pop("cluster_map", None), Mapping):
        named |= {"given_names": list(map(name_of, given)), "given_clusters": list(given.values())}
    if named.get("searched") is False:
        labels = encode(result.labels)
        named |= {"labels": labels.codes, "label_names": labels.names}
    return named


def columns(rows: Any) -> dict[str, list[Any]]:
    return {f.name: [getattr(row, f.name) for row in rows] for f in fields(rows[0])}


class Shown:
    """Prints, and displays in a notebook, as its report."""

    _type: ClassVar[str]

    def _record(self) -> dict[str, Any]:
        return record(self)

    def _ask(self, call: str, **request: Any) -> Any:
        return run(call, {"type": self._type, "result": self._record(), **request})

    def __repr__(self) -> str:
        return str(self._ask("report")["text"])

    def _repr_html_(self) -> str:
        return str(self._ask("report")["html"])

    def _plot(self, kind: str, ax: Any, title: str | None, **request: Any) -> Any:
        from . import _draw

        figure = self._ask("figure", kind=kind, title=title, **request, **_draw.room(ax))
        return _draw.draw(figure, ax)
