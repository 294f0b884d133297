"""Builds the shared library with cargo and puts it in the wheel."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_SHARED_NAMES = ("libagcd.so", "libagcd.dylib", "agcd.dll")


def _output(*command: str, folder: str | None = None) -> str:
    try:
        return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout
    except FileNotFoundError:
        raise RuntimeError(f"building agcd needs Rust's {command[0]} on the PATH") from None


def _build(root: str) -> Path:
    """The shared library, wherever cargo says that it has put it."""
    command = ("cargo", "build", "--release", "--locked", "--message-format=json-render-diagnostics")
    messages = map(json.loads, _output(*command, folder=root).splitlines())
    files = (Path(name) for message in messages for name in message.get("filenames", ()))
    return next(file for file in files if file.name in _SHARED_NAMES)


def macos_tag(target: str, deployment: str) -> str:
    """A library has one architecture, whatever Python has. From macOS 11 on, a tag's minor version is 0."""
    major, minor, *_ = deployment.split(".")
    architecture = "arm64" if target.startswith("aarch64") else "x86_64"
    return f"macosx_{major}_{minor if int(major) < 11 else 0}_{architecture}"


def platform_tag(target: str, host: str) -> str:
    """The wheel's tag for a Rust target."""
    architecture = target.split("-")[0]
    if "-apple-" in target:
        deployment = _output("rustc", "--target", target, "--print", "deployment-target")
        return macos_tag(target, deployment.strip().partition("=")[2])
    if target == host:
        return sysconfig.get_platform().replace("-", "_").replace(".", "_")
    if "-windows-" in target:
        return {"x86_64": "win_amd64", "aarch64": "win_arm64"}.get(architecture, "win32")
    return "linux_" + {"armv7": "armv7l", "powerpc64le": "ppc64le", "riscv64gc": "riscv64"}.get(
        architecture, architecture
    )


class CargoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        library = _build(self.root)
        if version == "editable":
            # The package is imported from the checkout. A process that has the old file open keeps it.
            beside_source = Path(self.root, "bindings/python/agcd", library.name)
            beside_source.unlink(missing_ok=True)
            shutil.copy(library, beside_source)
        else:
            build_data["force_include"][str(library)] = f"agcd/{library.name}"

        # The library does not use Python's own ABI, so one wheel serves every version.
        host = _output("cargo", "-vV").partition("host: ")[2].split()[0]
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + platform_tag(os.environ.get("CARGO_BUILD_TARGET") or host, host)
