# SPDX-License-Identifier: GPL-2.0-only
"""What comes of booting a card."""

from dataclasses import dataclass
from pathlib import Path

from . import libfdt
from .tree import Node, TreeError, load, parse


class NoBoot(Exception):
    """The board would not start. The message says why."""


@dataclass
class Boot:
    # The root of the tree that the kernel gets
    tree: Node
    # The overlays that were applied, in order, with no folder and no .dtbo
    overlays: list[str]
    # All that the loader skips or ignores, or that its documentation does not promise. A complaint
    # has no line number, so it stays the same when other lines come and go.
    complaints: list[str]
    # What else the card sets, apart from overlays and their parameters. Defaults are not listed.
    settings: dict[str, str]

    def apply(self, name: str, blob: bytes) -> None:
        """Apply an overlay as U-Boot does. After a TreeError, the tree is of no use."""
        overlay = parse(blob)
        libfdt.apply(self.tree, overlay)
        if any(fragment.child("__dormant__") for fragment in overlay.children):
            self.complaints.append(f"the dormant fragments of {name} are skipped")
        self.overlays.append(name.rpartition("/")[2].removesuffix(".dtbo"))


def base_tree(path: Path) -> Node:
    try:
        return load(path)
    except TreeError as error:
        raise NoBoot(f"{path.name}: {error}") from None
