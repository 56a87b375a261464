import re
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
CASES = ROOT / "bindings" / "testdata"


def read_case_data(name):
    table = np.loadtxt(CASES / f"{name}.txt")
    return table[:, 1:].copy(), table[:, 0].astype(int)


def blobs(*sizes, d=5):
    """Return unit Gaussians, each 12 out along its own axis, and each row's cluster."""
    truth = np.repeat(np.arange(len(sizes)), sizes)
    return np.random.default_rng(0).normal(size=(len(truth), d)) + 12 * np.eye(d)[truth], truth


def words(result):
    return " ".join(str(result).split())


def code_blocks(page, language):
    return "\n".join(re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text()))


def run(*command, timeout=600, **keywords):
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **keywords)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


PRELUDE = """
import os, signal, sys, threading, time, warnings
import numpy as np
import gowci
warnings.simplefilter("ignore", gowci.GowciWarning)
X = np.random.default_rng(0).normal(size=(30, 60))

def z_score(_=None):
    return gowci.wci_sigclust(X, n_sim=20, random_state=1).z_score

def both_tests(_=None):
    return z_score(), gowci.valley_tree(X, n_resamples=2).nodes[0].separation

def status(field):
    with open("/proc/self/status") as lines:
        return next(int(line.split()[1]) for line in lines if line.startswith(field))
"""


def write_script(folder, body, definitions=""):
    """Write a program whose main part is body. A hang or crash in it cannot hurt pytest."""
    main = textwrap.indent(textwrap.dedent(body), "    ")
    script = folder / "script.py"
    script.write_text(f"{PRELUDE}{textwrap.dedent(definitions)}\nif __name__ == '__main__':{main}")
    return sys.executable, script
