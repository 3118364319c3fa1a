# SPDX-License-Identifier: GPL-2.0-only
"""The linter of the tree's shape: layers, no circles, and small folders."""

import collections
import graphlib
import re
from pathlib import Path
from typing import Iterable

MAX_SOURCES = 15
# From the bottom up. A file may use its own folder, and the folders of lower layers.
LAYERS = {
    "drivers": ("chips", "bus fonts", "wiring", "core text", "draw leds port power",
                "debugfs display gpio keys watchdog", "sysfs", "top"),
    "tools/ch45xctl": ("base", "files", "tree", "panel", "description show", "board", "boot",
                       "system", "options", "clock doctor identify selftest setup", "commands",
                       "ch45xctl fuzz"),
    "tools/testing/models": ("chips", "world", "models")}
# Headers at the top of one of those folders that are for every layer
SHARED = ("compat.h", "size.h", "sim.h")


def includes(path: Path) -> list[Path]:
    names = re.findall(r'^#include "(.*)"', path.read_text(), re.M)
    return [(path.parent / name).resolve() for name in names]


def upward_includes(top: Path, layers: tuple[str, ...]) -> list[str]:
    height = {name: layer for layer, names in enumerate(layers) for name in names.split()}
    return [f"{path.relative_to(top)} includes {header.relative_to(top)}, which is not below it"
            for path in sorted(top.rglob("*.[ch]")) for header in includes(path)
            if header.parent != path.parent and header.name not in SHARED and
            height.get(header.parent.name, len(layers)) >= height.get(path.parent.name, -1)]


def circle(top: Path) -> list[str]:
    """Files that need each other, by an include or by a call. A source and its header are one."""
    def unit(path: Path) -> str:
        return str(path.relative_to(top).with_suffix(""))

    code = {path: re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"', "", path.read_text(), flags=re.S)
            for path in sorted(top.rglob("*.[ch]"))}
    home = {name: path for path, text in code.items() if path.suffix == ".c"
            for name in re.findall(r"^(?!static)\w[^;{}(\n]*\b(\w+)\([^;{}]*\)\n\{", text, re.M)}
    needs: dict[str, set[str]] = collections.defaultdict(set)
    for path, text in code.items():
        called = re.findall(r"\b(\w+)\(", text) if path.suffix == ".c" else []
        used = [*includes(path), *(home[name] for name in called if name in home)]
        needs[unit(path)] |= {unit(other) for other in used} - {unit(path)}
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        return [f"{top.name}: these need each other: {', '.join(sorted(set(error.args[1])))}"]
    return []


def crowded(sources: Iterable[Path]) -> list[str]:
    counts = collections.Counter(path.parent for path in sources)
    return [f"{folder} has {count} sources, and the limit is {MAX_SOURCES}"
            for folder, count in counts.items() if count > MAX_SOURCES]
