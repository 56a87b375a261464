"""What `make wheels` builds: each wheel's tag, exports, imports and notices."""

import re
import struct
import sys
import zipfile

import lief
import pytest

from emulators import run
from targets import MACOS, ROOT, TARGETS

DECLARED = set(re.findall(r"\b(gowci_\w+)\(", (ROOT / "include/gowci.h").read_text()))


def named(prefix):
    return [name for name in TARGETS if name.startswith(prefix)]


def wheel_of(name):
    (wheel,) = TARGETS[name].wheels()
    return wheel


def library_of(name, folder):
    path = zipfile.ZipFile(wheel_of(name)).extract(f"gowci/{TARGETS[name].library}", folder)
    return lief.parse(path)


@pytest.mark.parametrize("name", TARGETS)
def test_contents(name):
    target, wheel = TARGETS[name], zipfile.ZipFile(wheel_of(name))
    (metadata,) = [path for path in wheel.namelist() if path.endswith(".dist-info/WHEEL")]
    lines = set(wheel.read(metadata).decode().splitlines())
    assert {f"Tag: py3-none-{target.tag}", "Root-Is-Purelib: false"} <= lines
    libraries = [path for path in wheel.namelist() if path.endswith((".so", ".dylib", ".dll"))]
    assert libraries == [f"gowci/{target.library}"]

    # Go records in the library which modules it linked.
    modules = re.findall(rb"\ndep\t(\S+)\t", wheel.read(libraries[0]))
    assert b"gonum.org/v1/gonum" in modules
    notices = wheel.read("gowci/NOTICES.txt")
    for module in [b"Go", *modules]:
        assert b"\n======== " + module + b"/LICENSE" in notices
    assert b"Apache License" in notices
    assert target.runtime_licence.read_bytes() in notices


@pytest.mark.parametrize("name", named("linux"))
def test_linux_library(name, tmp_path):
    library = library_of(name, tmp_path)
    assert library.header.machine_type.name.lower() == name.removeprefix("linux-")
    assert {symbol.name for symbol in library.dynamic_symbols if symbol.exported} == DECLARED
    assert set(library.libraries) <= {"libc.so.6", "libpthread.so.0", "libdl.so.2"}
    needed = [
        symbol
        for symbol in library.dynamic_symbols
        if symbol.imported and symbol.binding.name != "WEAK"
    ]
    assert needed
    for symbol in needed:
        version = symbol.symbol_version.symbol_version_auxiliary.name.removeprefix("GLIBC_")
        assert tuple(map(int, version.split("."))) <= (2, 17), symbol.name
    verdict = " ".join(run(sys.executable, "-m", "auditwheel", "show", wheel_of(name)).split())
    assert re.search(r'following platform tag: "manylinux_2_(5|12|17)_', verdict), verdict


@pytest.mark.parametrize("name", named("macos"))
def test_macos_library(name, tmp_path):
    library = library_of(name, tmp_path)
    assert library.header.cpu_type.name.lower() == name.removeprefix("macos-")
    assert list(library.build_version.minos) == [MACOS, 0, 0]
    exported = {symbol.name.removeprefix("_") for symbol in library.exported_symbols}
    unhidden = {"_cgo_panic", "_cgo_topofstack", "crosscall1", "crosscall2"}  # Go's, in assembly
    assert exported - unhidden - {"_mh_dylib_header", "__dso_handle"} == DECLARED
    system = "/usr/lib/libSystem.B.dylib"
    assert {needed.name for needed in library.libraries} <= {
        "@rpath/libgowci.dylib",
        system,
        "/usr/lib/libresolv.9.dylib",
        "/System/Library/Frameworks/CoreFoundation.framework/Versions/A/CoreFoundation",
    }
    assert {binding.library.name for binding in library.bindings} == {system}
    assert library.has_code_signature or name != "macos-arm64"  # which loads nothing unsigned

    # The constructors block signals, start Go and restore them. Code lies in the objects' order.
    first, go, last = struct.unpack("<3Q", library.get_section("__mod_init_func").content)
    assert library.get_section("__text").virtual_address == first < go < last


def test_windows_library(tmp_path):
    library = library_of("windows-x86_64", tmp_path)
    assert library.header.machine.name == "AMD64"
    exported = {function.name for function in library.exported_functions}
    # cgo exports what Go gives to C, here and in Arrow. A DLL's names clash with nobody's.
    by_cgo = re.compile(r"go[A-Z]|stream[A-Z]|releaseExported|_cgo_dummy_export")
    assert {name for name in exported if not by_cgo.match(name)} == DECLARED
    assert {imported.name.lower() for imported in library.imports} == {"kernel32.dll", "msvcrt.dll"}


def test_the_x86_64_wheel_installs_and_runs(tmp_path):
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps"]
    run(*pip, "--target", tmp_path, wheel_of("linux-x86_64"))
    job = """
import numpy as np, gowci
X = np.random.default_rng(0).normal(size=(60, 20))
X[:3] += 3
print(gowci.__file__, gowci.wci_sigclust(X).cluster_sizes[1])
"""
    output = run(sys.executable, "-c", job, env={"PYTHONPATH": str(tmp_path)})
    assert output.split() == [str(tmp_path / "gowci/__init__.py"), "3"]


@pytest.mark.parametrize("name", [*named("macos"), *named("windows")])
def test_the_r_package_compiles(name, tmp_path):
    """With this machine's R headers, as those platforms' are not to be had here."""
    headers = run("Rscript", "-e", "cat(R.home('include'))")
    flags = ["-std=gnu11", "-Wall", "-Werror", "-Iinclude", "-isystem", headers]
    for source in (ROOT / "r/src").glob("*.c"):
        run(*TARGETS[name].compiler, *flags, "-c", source, "-o", tmp_path / f"{source.stem}.o")
    refuses_forks = b"Intel Macs" in (tmp_path / "load.o").read_bytes()
    assert refuses_forks == (name == "macos-x86_64")
