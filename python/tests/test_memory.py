"""Under any cap on memory, a call ends in its result or in a MemoryError."""

import os
import sys
from pathlib import Path

import pytest

import capped
from gowci import _abi
from support import ROOT, run

QUICK = ["wci_sigclust", "valley_test, replicates", "valley_tree, linkage", "predict", "plot"]


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=[] if n in QUICK else pytest.mark.release) for n in capped.CALLS],
)
def test_every_cap(name):
    done = run(sys.executable, Path(capped.__file__), name, "300000", "1.4")
    assert int(done.stdout) < 2000 * max(1, os.cpu_count() / 2)


CAPPED = """
    import resource
    def cap(megabytes):
        limit = status("VmSize") * 1024 + megabytes * 2**20
        resource.setrlimit(resource.RLIMIT_AS, (limit, resource.RLIM_INFINITY))
"""


def test_a_job_is_not_refused_for_its_own_reservation_or_for_empty_columns(isolated):
    body = """
        from scipy import sparse
        A = sparse.random(1050, 1010, 0.1, "csr", random_state=0)
        wide = sparse.csr_matrix((A.data, A.indices * 1000, A.indptr), (1050, 1010000))
        z_score()
        cap(1200)
        tree = gowci.valley_tree(wide, n_threads=2)
        assert (tree.n_clusters, tree.warnings) == (1, {})
    """
    isolated(body, CAPPED)


def test_too_little_room_to_start_is_an_error(isolated):
    body = """
        cap(1000)
        try:
            z_score()
            sys.exit("not refused")
        except MemoryError as error:
            assert "ulimit -v" in str(error)
        cap(50_000)
        z_score()
    """
    isolated(body, CAPPED)
    header = (ROOT / "include/gowci.h").read_text()
    assert f"GOWCI_ADDRESS_SPACE ({_abi.ADDRESS_SPACE >> 20}ULL << 20)" in header


def test_a_slip_in_dims_takes_no_memory(isolated):
    body = """
        from sklearn.cluster import KMeans
        tree = gowci.valley_tree(X)
        cap(150)
        for call in (
            lambda dims: gowci.valley_tree(X, dims=dims),
            lambda dims: gowci.wci_sigclust(X.astype(int), dims=dims),
            lambda dims: tree.predict(X, dims=dims),
            lambda dims: gowci.ValleyTree(KMeans(2), dims=dims).fit(X),
        ):
            try:
                call(2 * 10**9)
                sys.exit("not refused")
            except ValueError as error:
                assert "2000000000 columns or more, but X has only 60" in str(error)
    """
    isolated(body, CAPPED)
