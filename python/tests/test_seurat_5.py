"""The R package's tests of Seurat, on version 5. Debian has only version 4."""

import os
import shutil

import pytest

from support import ROOT, run


@pytest.mark.release
def test_seurat_5(tmp_path):
    if not shutil.which("micromamba"):
        pytest.skip("Seurat 5 comes from conda-forge, and micromamba is not installed")
    prefix, env = ROOT / ".build/seurat-5", os.environ | {"R_LIBS": str(tmp_path), "MAKEFLAGS": ""}
    if not (prefix / "lib/R/library/Seurat").exists():
        packages = "-c", "conda-forge", "r-seurat>=5", "r-testthat"
        run("micromamba", "create", "--yes", "--prefix", prefix, *packages, timeout=1800)
    source = shutil.copytree(ROOT / ".build/quick/source", tmp_path / "source")
    inside = "micromamba", "run", "--prefix", prefix
    run(*inside, "R", "CMD", "INSTALL", "--preclean", f"--library={tmp_path}", source, env=env)
    script = """stopifnot(packageVersion("Seurat") >= "5")
        testthat::test_file("test-seurat.R", package = "gowci", load_package = "installed",
                            reporter = "check", stop_on_failure = TRUE)"""
    (tmp_path / "test.R").write_text(script)
    done = run(*inside, "Rscript", tmp_path / "test.R", cwd=ROOT / "r/tests/testthat", env=env)
    assert "FAIL 0 | WARN 0 | SKIP 0" in done.stdout
