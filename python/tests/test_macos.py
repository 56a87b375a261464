"""The decisions that gowci takes on a Mac, which Python is told that this is."""

import importlib.util
import platform
import sys

import pytest

from gowci import _library
from support import ROOT


def pretend(monkeypatch, machine):
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(platform, "machine", lambda: machine)


def test_an_intel_mac_refuses_a_second_runtime(monkeypatch):
    pretend(monkeypatch, "x86_64")
    monkeypatch.setattr(_library, "_loaded", None)
    monkeypatch.setattr(_library, "_loads", 1)
    with pytest.raises(RuntimeError, match=r"Intel Macs.*spawn"):
        _library.call("data_free", 0)


@pytest.mark.parametrize(
    ("machine", "go", "wanted", "tag", "processor"),
    [
        ("arm64", (1, 25), "", "macosx_12_0_arm64", "arm64"),
        ("x86_64", (1, 26), "10.9", "macosx_12_0_x86_64", "amd64"),
        ("arm64", (1, 26), "14.2", "macosx_14_0_arm64", "arm64"),
        ("arm64", (1, 27), "", "macosx_13_0_arm64", "arm64"),
        ("arm64", (1, 29), "13", "macosx_14_0_arm64", "arm64"),
    ],
)
def test_the_wheel_tag_describes_the_library(monkeypatch, machine, go, wanted, tag, processor):
    spec = importlib.util.spec_from_file_location("hatch_build", ROOT / "python/hatch_build.py")
    spec.loader.exec_module(hook := importlib.util.module_from_spec(spec))
    pretend(monkeypatch, machine)
    monkeypatch.setattr(hook, "go_version", lambda: go)
    monkeypatch.setenv("MACOSX_DEPLOYMENT_TARGET", wanted)
    assert hook.own_platform() == tag
    assert hook.supported(f"macosx_11_0_{machine}") == f"macosx_{hook.oldest_macos()}_0_{machine}"
    assert hook.supported(tag) == tag
    assert hook.go_target(tag) == ("darwin", processor)
