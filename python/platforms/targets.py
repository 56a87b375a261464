"""The platforms that `make wheels` builds for, and their compilers."""

import importlib.util
import runpy
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WHEELS = ROOT / "dist" / "wheels"
MACOS: int = runpy.run_path(str(ROOT / "python" / "hatch_build.py"))["oldest_macos"]()


def zig_folder() -> Path:
    spec = importlib.util.find_spec("ziglang")
    if spec is None or spec.origin is None:
        raise RuntimeError("ziglang is not installed; run `make wheels`")
    return Path(spec.origin).parent


@dataclass(frozen=True)
class Target:
    name: str
    tag: str
    triple: str  # with the oldest glibc or macOS to run on
    library: str

    @property
    def compiler(self) -> list[str]:
        # zig would first spend minutes compiling MinGW's runtime. R's Rtools has this one too.
        if self.name.startswith("windows"):
            return [f"{self.triple}-gcc"]
        return [str(zig_folder() / "zig"), "cc", "-target", self.triple]

    @property
    def runtime_licence(self) -> Path:
        """The terms of the code that the compiler links in."""
        if self.name.startswith("windows"):
            return Path("/usr/share/doc/mingw-w64-common/copyright")
        return zig_folder() / "LICENSE"

    def wheels(self) -> list[Path]:
        return list(WHEELS.glob(f"gowci-*-py3-none-{self.tag}.whl"))


TARGETS = {
    target.name: target
    for target in [
        Target("linux-x86_64", "manylinux_2_17_x86_64", "x86_64-linux-gnu.2.17", "libgowci.so"),
        Target("linux-aarch64", "manylinux_2_17_aarch64", "aarch64-linux-gnu.2.17", "libgowci.so"),
        Target(
            "macos-arm64", f"macosx_{MACOS}_0_arm64", f"aarch64-macos.{MACOS}.0", "libgowci.dylib"
        ),
        Target(
            "macos-x86_64", f"macosx_{MACOS}_0_x86_64", f"x86_64-macos.{MACOS}.0", "libgowci.dylib"
        ),
        Target("windows-x86_64", "win_amd64", "x86_64-w64-mingw32", "gowci.dll"),
    ]
}
