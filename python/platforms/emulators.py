"""Runs other platforms' programs here: arm64's under QEMU, and Windows' under Wine."""

import contextlib
import os
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from targets import ROOT, TARGETS

QEMU = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]
GO_FOR_ARM64 = {"GOOS": "linux", "GOARCH": "arm64", "CGO_ENABLED": "0"}
GO_FOR_WINDOWS = {"GOOS": "windows", "GOARCH": "amd64", "CGO_ENABLED": "0"}


def run(*command: str | Path, env: Mapping[str, str] | None = None, timeout: float = 600) -> str:
    """Return the command's output. At the time limit, stop it and all that it started."""
    # With pipes, Wine's background processes would hold them open.
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(
            command,
            cwd=ROOT,
            env=os.environ | dict(env or {}),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            start_new_session=True,
        )
        try:
            process.wait(timeout)
        except subprocess.TimeoutExpired:
            print(f"stopped after {timeout} s", file=errors)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
        output.seek(0)
        errors.seek(0)
        if process.wait() != 0:
            failure = f"{' '.join(map(str, command))} ended with {process.returncode}"
            raise RuntimeError(f"{failure}\n{output.read()}{errors.read()}")
        return output.read()


def build_probe(path: Path, env: Mapping[str, str] | None = None, tags: str = "") -> Path:
    run("go", "build", f"-tags={tags}", "-o", path, "./core/internal/kernel/probe", env=env)
    return path


@contextlib.contextmanager
def wine_environment(prefix: Path) -> Iterator[dict[str, str]]:
    """Set up a Windows of its own in the folder, and stop its server at the end."""
    env = {
        "WINEPREFIX": str(prefix),
        "WINEARCH": "win64",
        "WINEDEBUG": "-all",
        # No offers to download .NET or a browser, no desktop menus, and no debugger to wait in.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
        "DISPLAY": "",
    }
    try:
        run("wineserver", "--persistent=60", env=env)
        run("wine", "wineboot", "--init", env=env)
        needed_by_go = prefix / "drive_c/windows/system32/bcryptprimitives.dll"
        if not needed_by_go.exists():
            source = Path(__file__).with_name("process_prng.c")
            run(*TARGETS["windows-x86_64"].compiler, "-shared", source, "-o", needed_by_go)
        yield env
    finally:
        with contextlib.suppress(RuntimeError):  # it has stopped already
            run("wineserver", "--kill", env=env, timeout=60)
