"""The Go and C tests on arm64 under QEMU, and on Windows under Wine."""

import json
import platform
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from emulators import GO_FOR_ARM64, GO_FOR_WINDOWS, QEMU, build_probe, run, wine_environment
from targets import ROOT, TARGETS

STRICT_C = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    with wine_environment(tmp_path_factory.mktemp("wine")) as env:
        yield env


def check_c_tests(name, folder, emulator, env=None, flags=()):
    """Run the C tests, and the client of ABI version 1, against the library in the wheel."""
    target = TARGETS[name]
    (wheel,) = target.wheels()
    library = folder / target.library
    library.write_bytes(zipfile.ZipFile(wheel).read(f"gowci/{target.library}"))
    tests, client = folder / "tests.exe", folder / "client.exe"
    compiler = [*target.compiler, *STRICT_C, *flags]
    run(*compiler, "-Iinclude", *(ROOT / "capi/tests").glob("*.c"), library, "-o", tests)
    run(*compiler, "capi/tests/abi_1/client.c", library, "-o", client)

    assert " passed, 0 failed" in run(*emulator, client, env=env, timeout=300)
    names = run(*emulator, tests, "--list", env=env).split()
    assert "shared_cases" in names
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda test: run(*emulator, tests, test, env=env, timeout=300), names))


def test_c_on_x86_64(tmp_path):
    check_c_tests("linux-x86_64", tmp_path, [], flags=[f"-Wl,-rpath,{tmp_path}"])


def test_c_on_arm64(tmp_path):
    check_c_tests("linux-aarch64", tmp_path, QEMU, flags=[f"-Wl,-rpath,{tmp_path}", "-DDRAWS=20"])


def test_c_on_windows(tmp_path, wine):
    check_c_tests("windows-x86_64", tmp_path, ["wine"], wine)


def go_test(emulator, env, *arguments):
    command = ["go", "test", "-short", "-vet=off", "-timeout=10m", "-exec", " ".join(emulator)]
    return run(*command, *arguments, env=env, timeout=900)


# QEMU's floating point is too slow for the tests that simulate much, even the short ones.
WHOLE_PACKAGES = ["hierarchy", "kernel", "limits", "sigclust/spectrum", "tree", "work"]
NAMED_TESTS = {
    "./core": [
        "TestBadInputNamesItsCause",
        "TestBatchesFollowARegressionByHand",
        "TestCancelling",
        "TestEigenvaluesMatchGonum",
        "TestHardAndSampleEigenvalues",
        "TestHugeJobsAreRefused",
        "TestIdenticalRowsStayTogether",
        "TestIndexIsInvariant",
        "TestPanicsBecomeErrors",
        "TestSummaryFollowsItsDefinition",
        "TestSweepMatchesThePapersAlgorithm",
        "TestTinyIndexKeepsItsDigits",
        "TestTreeTestsTheVeryTreeGiven",
    ],
    "./core/internal/sigclust/search": ["TestTheSieveListsWhatTheFullScreenLists"],
    "./core/internal/order": [
        "TestSorterEqualsAStableSort",
    ],
}


def test_whole_packages_on_arm64():
    packages = [f"./core/internal/{name}" for name in WHOLE_PACKAGES]
    assert go_test(QEMU, GO_FOR_ARM64, *packages).count("ok  \t") == len(packages)


@pytest.mark.parametrize(("package", "names"), NAMED_TESTS.items(), ids=NAMED_TESTS)
def test_named_tests_on_arm64(package, names):
    output = go_test(QEMU, GO_FOR_ARM64, "-v", f"-run=^({'|'.join(names)})$", package)
    assert [name for name in names if f"--- PASS: {name} " not in output] == []


def test_memory_on_windows(wine):
    packages = ["./core/internal/limits", "./core/internal/work"]
    # With -trimpath, most of the compiling was done for the wheel.
    assert go_test(["wine"], GO_FOR_WINDOWS | wine, "-trimpath", *packages).count("ok  \t") == 2


@pytest.fixture(scope="module")
def on_both(tmp_path_factory):
    """Ask the probe the same question here and on arm64."""
    if platform.machine() != "x86_64" or " avx2 " not in Path("/proc/cpuinfo").read_text():
        pytest.skip("this processor does not run the AVX2 kernels")
    folder = tmp_path_factory.mktemp("probes")
    probes = [build_probe(folder / "here")], [*QEMU, build_probe(folder / "arm64", GO_FOR_ARM64)]
    return lambda question: [json.loads(run(*probe, question)) for probe in probes]


def test_neon_gives_the_bits_of_avx2(on_both):
    here, arm64 = on_both("kernels")
    assert "Normals float32" in here
    assert arm64 == here


def test_a_seed_gives_the_same_draws(on_both):
    here, arm64 = on_both("draws")
    assert arm64.keys() == here.keys() != set()
    for case, want in here.items():
        got = arm64[case]
        assert (got["p_values"], got["null_sizes"]) == (want["p_values"], want["null_sizes"]), case
        # Outside the kernels, Go fuses multiply-adds on arm64 alone, and draws are float32.
        np.testing.assert_allclose(got["null_statistics"], want["null_statistics"], rtol=1e-5)
