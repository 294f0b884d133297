"""Builds the shared library with cargo and puts it in the wheel."""

import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        target = Path(self.root) / "target"
        command = ["cargo", "build", "--release", "--locked", "--target-dir", str(target)]
        try:
            subprocess.run(command, cwd=self.root, check=True)
        except FileNotFoundError:
            raise RuntimeError("building agcd needs Rust's cargo on the PATH") from None
        name = {"win32": "agcd.dll", "darwin": "libagcd.dylib"}.get(sys.platform, "libagcd.so")
        build_data["force_include"][str(target / "release" / name)] = f"agcd/{name}"
        build_data["pure_python"] = False
        # The library does not use Python's own ABI, so one wheel serves every version.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
