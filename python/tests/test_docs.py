"""The code in the docs, docstrings and tutorials."""

import doctest
import os
import re
import shutil
import sys

import nbformat
import pytest
from nbclient import NotebookClient

import gowci
from gowci import _api, _markers, _valleys, estimators
from support import ROOT, code_blocks, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.release
@pytest.mark.parametrize(
    ("page", "language"),
    [(page, kind) for page in PAGES for kind in ("python", "r") if code_blocks(page, kind)],
    ids=lambda value: getattr(value, "name", value),
)
def test_page(page, language, tmp_path):
    script = tmp_path / "page"
    script.write_text(code_blocks(page, language))
    interpreter = sys.executable if language == "python" else "Rscript"
    done = run(interpreter, script, cwd=tmp_path, env=os.environ | {"MPLBACKEND": "Agg"})
    for printed in code_blocks(page, "text").splitlines() if language == "python" else []:
        assert printed in done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("module", [_api, _markers, _valleys, estimators])
def test_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.release
@pytest.mark.parametrize("name", ["paper", "rare_group", "scanpy_leiden"])
def test_notebook(name, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(ROOT / f"docs/tutorials/{name}.ipynb", as_version=4)
    assert any(cell.get("outputs") for cell in notebook.cells), "store it with its output"
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {"image/png", "text/html"} <= {kind for o in outputs for kind in o.get("data", [])}


@pytest.mark.release
def test_r_tutorials_find_what_they_say(tmp_path):
    shutil.copytree(ROOT / "r/vignettes", tmp_path / "r/vignettes")
    (folder := tmp_path / "docs/tutorials").mkdir(parents=True)
    run("Rscript", ROOT / "docs/tutorials/render.R", cwd=folder)
    for name, genes in ("seurat", "PPBP MS4A1 CD3D NKG7"), ("leukaemia", "MEIS1 HOXA9 PBX1"):
        for place in folder, ROOT / "docs/tutorials":
            rows = re.findall(r"(?m)^\d+ .*", (place / f"{name}.md").read_text())
            assert set(genes.split()) <= set(" ".join(rows).split())


def test_demo():
    assert "1 1 1 1 1\n" in run(sys.executable, ROOT / "python/examples/demo.py").stdout


@pytest.mark.parametrize(
    "file", ["CITATION.cff", "pyproject.toml", "core/doc.go", "capi/entry.c", "r/DESCRIPTION"]
)
def test_one_version_everywhere(file):
    assert re.search(rf'(?i)version.*[ "]{gowci.__version__}\b', (ROOT / file).read_text())
