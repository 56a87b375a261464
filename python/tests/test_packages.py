"""What `make dist` builds, installed outside the checkout."""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

from support import ROOT, code_blocks, run

pytestmark = pytest.mark.release

PYTHON_JOB = """
import numpy as np, gowci
X = np.random.default_rng(0).normal(size=(60, 20))
X[:3] += 3
print(gowci.__file__, gowci.wci_sigclust(X))
"""
R_JOB = """
set.seed(1)
x <- matrix(rnorm(1200), 60)
x[1:3, ] <- x[1:3, ] + 3
print(gowci::wci_sigclust(x))
"""


def built(pattern):
    if not (found := list((ROOT / "dist").glob(pattern))):
        pytest.skip("run `make dist` first")
    return found[0]


@pytest.fixture
def without_go(tmp_path):
    """An environment whose PATH has every program but Go's."""
    (programs := tmp_path / "programs").mkdir()
    for folder in map(Path, os.get_exec_path()):
        for program in folder.glob("*"):
            if program.name != "go" and not (programs / program.name).is_symlink():
                (programs / program.name).symlink_to(program)
    kept = {name: value for name, value in os.environ.items() if name not in ("GO", "GOROOT")}
    return kept | {"PATH": str(programs)}


@pytest.fixture
def repository(tmp_path):
    """A Git repository of the tracked files as they are now."""
    folder = tmp_path / "repository"
    for name in run("git", "ls-files", cwd=ROOT).stdout.splitlines():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name, follow_symlinks=False)
    run("git", "init", folder)
    run("git", "add", ".", cwd=folder)
    run("git", "-c", "user.name=test", "-c", "user.email=test@invalid", "commit", "-m.", cwd=folder)
    return folder


def check_pip_install(requirement, folder, env=None):
    run(sys.executable, "-m", "venv", folder / "venv")
    run(folder / "venv/bin/pip", "install", requirement, env=env, timeout=1200)
    output = run(folder / "venv/bin/python", "-c", PYTHON_JOB, cwd=folder, env=env).stdout
    assert output.startswith(str(folder / "venv"))
    assert "into 57 and 3 rows, is stronger" in output


def test_wheel_needs_no_go(tmp_path, without_go):
    wheel = built("gowci-*-py3-none-manylinux*.whl")
    assert {"gowci/py.typed", "gowci/NOTICES.txt"} <= set(zipfile.ZipFile(wheel).namelist())
    check_pip_install(wheel, tmp_path, without_go)


def test_sdist_fetches_go(tmp_path, without_go):
    check_pip_install(built("gowci-*[0-9].[0-9].tar.gz"), tmp_path, without_go)


def test_pip_from_git(tmp_path, repository):
    check_pip_install(f"git+file://{repository}", tmp_path)


def check_r_library(library):
    output = run("Rscript", "-e", R_JOB, env=os.environ | {"R_LIBS": str(library)}).stdout
    assert "into 57 and 3 rows, is stronger" in output


def test_r_tarball_installs_offline(tmp_path, without_go):
    (library := tmp_path / "a library").mkdir()
    install = ["R", "CMD", "INSTALL", "-l", library, built("gowci_*.tar.gz")]
    refused = subprocess.run(install, env=without_go, capture_output=True, text=True, check=False)
    assert refused.returncode != 0
    assert "Install Go" in refused.stderr + refused.stdout

    # With no module cache and no proxy, the modules can come only from the tarball.
    offline = {"GOPROXY": "off", "GOMODCACHE": str(tmp_path / "modules"), "CC": "not-r's-compiler"}
    (home := tmp_path / "home").mkdir()
    run(*install, env=os.environ | offline | {"HOME": str(home)}, timeout=1200)
    assert list(home.iterdir()) == []
    check_r_library(library)
    with tarfile.open(built("gowci_*.tar.gz")) as tarball:
        shipped = tarball.extractfile("gowci/tools/NOTICES.txt").read().decode()
    for notices in (shipped, (library / "gowci/lib/NOTICES.txt").read_text()):
        for name in ("Go/LICENSE", "gonum/LICENSE", "Cephes-LICENSE", "arrow/go/v17/LICENSE"):
            assert name in notices


def test_r_configure_needs_no_home(tmp_path):
    """A stand-in for Go shows what it is given."""
    shutil.copytree(ROOT / "r", package := tmp_path / "gowci")
    (go := tmp_path / "go").write_text('#!/bin/sh\n[ "$1" = env ] || go env GOCACHE GOPATH; env')
    go.chmod(0o755)
    bare = {"PATH": os.environ["PATH"], "GO": str(go), "TMPDIR": str(tmp_path)}
    cache, path, *variables = run("sh", "configure", cwd=package, env=bare).stdout.splitlines()
    assert cache.startswith(str(tmp_path))
    assert path.startswith(str(tmp_path))
    assert "GOMAXPROCS=2" in variables
    assert sorted(tmp_path.iterdir()) == [go, package]


def test_r_from_git_outlives_the_checkout(tmp_path, repository):
    (library := tmp_path / "library").mkdir()
    install = f"remotes::install_git('file://{repository}', subdir = 'r', dependencies = FALSE)"
    run("Rscript", "-e", install, env=os.environ | {"R_LIBS": str(library)})
    shutil.rmtree(repository)
    check_r_library(library)


def test_r_from_a_checkout_without_links(tmp_path, repository):
    """Git on Windows writes each symbolic link as a text file."""
    (library := tmp_path / "library").mkdir()
    install = f"remotes::install_git('file://{repository}', subdir = 'r', dependencies = FALSE, "
    no_links = {"GIT_CONFIG_PARAMETERS": "'core.symlinks=false'", "R_LIBS": str(library)}
    refused = run("Rscript", "-e", f"try({install} build = TRUE))", env=os.environ | no_links)
    assert "pass build = FALSE" in refused.stderr + refused.stdout
    run("Rscript", "-e", f"{install} build = FALSE)", env=os.environ | no_links)
    check_r_library(library)


def test_c_package_builds_the_example_in_the_docs(tmp_path):
    run("tar", "-xf", built("gowci-*-linux-*.tar.gz"), "--strip-components=1", cwd=tmp_path)
    (tmp_path / "example.c").write_text(code_blocks(ROOT / "docs/c.md", "c"))
    paths = {"PKG_CONFIG_PATH": f"{tmp_path}/lib/pkgconfig", "LD_LIBRARY_PATH": f"{tmp_path}/lib"}
    build = "cc -std=c99 -Wall -Werror example.c $(pkg-config --cflags --libs gowci) && ./a.out"
    assert "57 and 3" in run("sh", "-c", build, cwd=tmp_path, env=os.environ | paths).stdout
    exported = run("nm", "-D", "--defined-only", tmp_path / "lib/libgowci.so").stdout
    assert all(line.split()[-1].startswith("gowci_") for line in exported.splitlines())
