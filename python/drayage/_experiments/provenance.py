"""The software and hardware that a result was measured on."""

import os
import platform
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from drayage._core import __version__


def provenance() -> dict[str, str]:
    libraries = ", ".join(f"{name} {version(name)}" for name in ("highspy", "numpy"))
    return {
        "versions": f"drayage {__version__}, {libraries}, Python {platform.python_version()}",
        "hardware": f"{_processor()}, {os.cpu_count()} cores, {platform.system()}",
    }


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
