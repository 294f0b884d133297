"""The wheel's tag on other platforms."""

import runpy
from pathlib import Path

HOOK = runpy.run_path(str(Path(__file__).parents[1] / "build_hook.py"))


def test_tags():
    assert HOOK["macos_tag"]("x86_64-apple-darwin", "10.12") == "macosx_10_12_x86_64"
    assert HOOK["macos_tag"]("aarch64-apple-darwin", "14.5") == "macosx_14_0_arm64"
    targets = ["aarch64-apple-darwin", "aarch64-unknown-linux-gnu", "x86_64-pc-windows-gnu"]
    tags = [HOOK["platform_tag"](target, "another-host") for target in targets]
    assert tags == ["macosx_11_0_arm64", "linux_aarch64", "win_amd64"]
