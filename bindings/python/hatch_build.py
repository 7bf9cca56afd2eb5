"""Builds the shared library with cargo, and puts it and its header into the wheel."""

import json
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(root: Path) -> Path:
    cargo = shutil.which("cargo")
    if cargo is None:
        raise RuntimeError("building bandeau needs cargo: install Rust from https://rustup.rs")
    command = [cargo, "build", "--release", "--locked", "--lib", "--message-format=json-render-diagnostics"]
    printed = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE).stdout
    messages = map(json.loads, printed.splitlines())
    made = (Path(name) for message in messages for name in message.get("filenames", []))
    return next(path for path in made if path.name in ("libbandeau.so", "libbandeau.dylib", "bandeau.dll"))


class CargoHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        for path in (build_library(root), root / "include" / "bandeau.h"):
            if version == "editable":
                shutil.copy(path, Path(__file__).parent / "bandeau")
            else:
                build_data["force_include"][str(path)] = f"bandeau/{path.name}"
        # No Python headers are used, so one wheel serves every Python on the platform.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
