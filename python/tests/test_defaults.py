"""The wrappers' signatures repeat the library's defaults, and must agree with them."""

import inspect
import json
import re

import numpy as np
import pytest

import gowci
from gowci._jobs import run as call_library
from support import run

CALLS = {
    "wci": "wci",
    "wci_cluster": "cluster",
    "wci_sigclust": "sigclust",
    "compare_labelings": "sigclust",
    "wci_tree": "tree",
    "valley_test": "valley",
    "compare_clusters": "pairs",
    "valley_tree": "valley_tree",
    "markers": "markers",
    "wci_wishbone": "wishbone",
}
ESTIMATORS = {
    "WeightedSigClust": "sigclust",
    "WCIClustering": "cluster",
    "WCITree": "tree",
    "ValleyTree": "valley_tree",
}
# The wrappers fill these in from other arguments.
DERIVED = {"labels", "labelings", "merges", "noise_variance", "n_tasks", "n_workers"}
DERIVED |= {"label_names", "batch_names", "ignore_names", "row_names", "source"}
DERIVED |= {"missing_labels", "from_clusterer", "replicate_names", "loadings", "with_classifier"}
DERIVED |= {"leaf_rows", "leaf_names", "heights", "linkage_distance"}
DERIVED |= {"batch", "ignore", "replicate"}  # None wherever they apply


def library_defaults(call):
    defaults = call_library("defaults", {"call": call})
    if "n_sim" in defaults:
        defaults["seed"] = None  # a wrapper draws one
    if call == "wishbone":
        assert len(defaults["g"]) == 0
        defaults["g"] = None
    return {
        name: np.ravel(value).tolist() for name, value in defaults.items() if name not in DERIVED
    }


@pytest.mark.parametrize(("name", "call"), (CALLS | ESTIMATORS).items())
def test_python(name, call):
    parameters = inspect.signature(getattr(gowci, name)).parameters.values()
    own = {p.name.replace("random_state", "seed"): np.ravel(p.default).tolist() for p in parameters}
    want = library_defaults(call)
    if name == "ValleyTree":  # a pipeline seldom reads the support
        want["n_resamples"] = [0]
    assert {option: own[option] for option in want} == want
    assert all(p.annotation is not p.empty for p in parameters)


def test_r():
    script = """cat(jsonlite::toJSON(sapply(commandArgs(TRUE), simplify = FALSE, function(name) {
        given <- Filter(Negate(is.name), formals(getExportedValue("gowci", name)))
        lapply(given, function(default) if (is.null(default)) NA else eval(default))
    })))"""
    formals = json.loads(run("Rscript", "-e", script, *CALLS).stdout)
    for name, call in CALLS.items():
        want = library_defaults(call)
        assert {option: formals[name][option] for option in want} == want


@pytest.mark.parametrize("name", CALLS | ESTIMATORS)
def test_help_stands_by_itself(name):
    target = getattr(gowci, name)
    described = re.findall(r"(?m)^(\w+) : .+\n    \S", target.__doc__)
    assert set(inspect.signature(target).parameters) <= set(described)
    assert not re.search(r"those of `|[Aa]s in `", target.__doc__)
