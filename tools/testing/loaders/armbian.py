# SPDX-License-Identifier: GPL-2.0-only
"""Armbian's boot scripts: the base tree and overlays that they take from a card.

The rules are those of config/bootscripts in armbian/build: boot-sunxi.cmd, boot-sun50i-next.cmd,
boot-rockchip64.cmd, boot-rk35xx.cmd and boot-meson64.cmd. The card need not have a kernel.
"""

import re
from pathlib import Path
from typing import Iterator, Optional

from . import partitions, uenv_txt
from .result import Boot, NoBoot, base_tree
from .tree import TreeError

# The folder in /boot/dtb of each family's maker
FAMILIES = {"sunxi": "allwinner", "sun50i": "allwinner", "rockchip64": "rockchip",
            "rk35xx": "rockchip", "meson64": "amlogic"}
LISTS = ("overlays", "user_overlays")
# What U-Boot's shell would act on when it parses a command again, with its variables filled in
SPECIAL = re.compile(r"""[\t"'\\$;&|]""")


class _Card:
    """A root file system, and U-Boot's variables once it has read armbianEnv.txt from there."""

    def __init__(self, root: Path, fdtfile: str, boot_partition: bool) -> None:
        self.root, self.prefix = (root / "boot", "/") if boot_partition else (root, "/boot/")
        self.complaints: list[str] = []
        path = self.file(f"{self.prefix}armbianEnv.txt")
        self.imported = uenv_txt.read(path.read_bytes(), self.complaints) if path else {}
        self.variables = {"fdtfile": fdtfile} | self.imported

    def get(self, name: str) -> str:
        return " ".join(uenv_txt.words(self.variables.get(name, "")))

    def file(self, path: str) -> Optional[Path]:
        return partitions.find(self.root, path)

    def names(self, variable: str) -> Iterator[str]:
        """A "for" splits at spaces alone, and knows no quotes or comments (common/cli_hush.c)."""
        for name in filter(None, re.split("[ \n]", self.variables.get(variable, ""))):
            # Quotes go only when the command that uses the name is parsed.
            name = re.sub(r"""^(["'])(.*)\1$""", r"\2", name)
            if SPECIAL.search(name):
                self.complaints.append(f"the model skips {name!r} in {variable}: not a plain name")
            else:
                yield name


def _allwinner_tree(card: _Card, family: str, default: str) -> tuple[str, str]:
    """The folder and the name. U-Boot's own choice stands in for a tree that is missing."""
    flat, nested = f"{card.prefix}dtb", f"{card.prefix}dtb/allwinner"
    first, second = (flat, nested) if family == "sunxi" else (nested, flat)
    first = card.get("fdtdir") or first
    name = card.get("fdtfile").replace("allwinner/", "", 1)
    if family == "sun50i":
        default = default.replace("allwinner/", "", 1)

    for folder, other in (first, name), (second, name), (nested, default), (flat, default):
        if card.file(f"{folder}/{other}"):
            if other != name:
                card.complaints.append(f"the tree {name!r} is missing, and {other} stands in")
            elif card.get("fdtdir") not in ("", folder):
                card.complaints.append(f"fdtdir={first} is ignored, as it has no {name}")
            return folder, other
    return first, name


def _base_tree(card: _Card, family: str, default: str) -> tuple[Path, str]:
    """The tree's file, and the folder of the kernel's own overlays."""
    if FAMILIES[family] == "allwinner":
        folder, name = _allwinner_tree(card, family, default)
        overlays = f"{folder}/overlay"
    else:
        folder, name = f"{card.prefix}dtb", card.get("fdtfile")
        overlays = f"{folder}/{FAMILIES[family]}/overlay"
    path = card.file(f"{folder}/{name}")
    if not path:
        raise NoBoot(f"the tree {name!r} is missing")
    return path, overlays


def _overlays(card: _Card, family: str, folder: str) -> Iterator[list[str]]:
    """For each overlay, in order, the paths that are tried."""
    for name in card.names("overlays"):
        paths = [f"{folder}/{card.get('overlay_prefix')}-{name}.dtbo"]
        yield paths + [f"{folder}/{name}.dtbo"] if family == "rk35xx" else paths
    for name in card.names("user_overlays"):
        yield [f"{card.prefix}overlay-user/{name}.dtbo"]


def _apply_all(result: Boot, card: _Card, family: str, folder: str) -> bool:
    for paths in _overlays(card, family, folder):
        name, path = next(((name, card.file(name)) for name in paths if card.file(name)),
                          (paths[0], None))
        try:
            if path:
                result.apply(name, path.read_bytes())
            else:
                result.complaints.append(f"overlay {name!r} is missing")
        except TreeError as error:
            result.complaints.append(f"all overlays are dropped, as {name} fails to apply: {error}")
            return False
    return True


def boot(root: Path, family: str, fdtfile: str, boot_partition: bool = False) -> Boot:
    """Start a board of one of FAMILIES, whose U-Boot has this fdtfile built in.

    boot_partition says that root/boot is a partition of its own.
    """
    card = _Card(root, fdtfile, boot_partition)
    if family == "sunxi" and not card.file(f"{card.prefix}.next"):
        raise NoBoot("without /boot/.next, the kernel gets script.bin and no tree")
    path, folder = _base_tree(card, family, fdtfile)
    result = Boot(base_tree(path), [], card.complaints,
                  {name: value for name, value in card.imported.items()
                   if value and name not in LISTS})

    if family == "meson64" and card.file(f"{card.prefix}zImage"):
        result.complaints += [f"{name} is ignored, as /boot/zImage marks a legacy kernel"
                              for name in LISTS if card.get(name)]
    elif _apply_all(result, card, family, folder):
        scripts = f"{folder}/{card.get('overlay_prefix')}-fixup.scr", f"{card.prefix}fixup.scr"
        result.complaints += [f"the model does not run {name}" for name in scripts
                              if card.file(name)]
    else:
        result.tree, result.overlays = base_tree(path), []
    return result
