"""The names of a tree's clusters."""

from typing import Any

import numpy as np


class ClusterNames(np.ndarray[Any, np.dtype[np.object_]]):
    """An array of names that gives None for the label -1, which marks a row left out.

    Only Python's own -1 still counts from the end, as NumPy's printing needs.
    """

    def __getitem__(self, key: Any) -> Any:
        names = self.view(np.ndarray)
        if isinstance(key, int | slice | tuple) or np.asarray(key).dtype.kind != "i":
            return names[key]
        labels = np.asarray(key)
        found = np.where(labels == -1, np.array(None), names[labels])
        return found if found.ndim else found.item()
