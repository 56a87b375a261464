"""Decides which way round an xarray lies."""

import re
from collections.abc import Sequence
from typing import Any

# What dimensions are called, in lower case and in the singular. A cell or a protein can be an
# observation in one study and a feature in the next, so such a word needs a second sign.
_LIKENESS_TO_ROWS = (
    dict.fromkeys(["sample", "observation", "ob"], 2)
    | dict.fromkeys(["cell", "patient", "subject", "individual", "donor", "barcode", "row"], 1)
    | dict.fromkeys(["protein", "marker", "channel", "metabolite", "peak", "column"], -1)
    | dict.fromkeys(["feature", "gene", "probe", "transcript", "variable", "var"], -2)
)
_ENOUGH = 2
_WORD = re.compile(r"(?:n[ _])?([a-z]+?)s?(?:[ _.-]?(?:id|name|symbol|index|idx|barcode)s?)?")


def _likeness(dimension: Any) -> int:
    word = _WORD.fullmatch(str(dimension).lower())
    return _LIKENESS_TO_ROWS.get(word[1], 0) if word else 0


def orient(X: Any, label_names: Sequence[Any]) -> tuple[Any, Any, dict[str, str]]:
    """Return the dimensions of the observations and of the features, and any doubt about that."""
    first, second = X.dims
    lead = _likeness(second) - _likeness(first)
    coordinates = getattr(X, "coords", {})
    labelled = {coordinates[name].dims for name in label_names if name in coordinates}
    if lead >= _ENOUGH or (lead > 0 and labelled == {(second,)}):
        return second, first, {}
    if lead <= 0 or labelled == {(first,)}:
        return first, second, {}
    doubt = (
        f"X's first dimension, {first!r}, was read as the observations, but the names suggest that "
        f"{second!r} may be; name the dimension of the observations 'sample' to settle it"
    )
    return first, second, {"orientation": doubt}
