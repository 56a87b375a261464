import os

import matplotlib
import pytest

from support import ROOT, read_case_data, run, write_script

matplotlib.use("Agg")
os.environ.setdefault("R_LIBS", str(ROOT / ".build/quick"))


@pytest.fixture
def tall():
    return read_case_data("tall")


@pytest.fixture
def wide():
    return read_case_data("wide")


@pytest.fixture
def isolated(tmp_path):
    def run_script(body, definitions="", **keywords):
        return run(*write_script(tmp_path, body, definitions), timeout=300, **keywords)

    return run_script
