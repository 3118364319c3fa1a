# SPDX-License-Identifier: GPL-2.0-only
"""Folders that stand for a card's partitions, and how a loader finds a file in them."""

import os
from pathlib import Path
from typing import Optional

MAX_LINKS = 8


class Partition:
    """One with FAT, where names that differ only in case are the same."""

    def __init__(self, top: Path) -> None:
        self.top = top

    def _entry(self, path: str) -> Optional[Path]:
        here = self.top
        for part in path.split("/"):
            if part in ("", "."):
                continue
            names = os.listdir(here) if here.is_dir() else []
            matches = sorted(name for name in names if name.lower() == part.lower())
            if not matches:
                return None
            here /= part if part in matches else matches[0]
        return here

    def file(self, path: str) -> Optional[Path]:
        """Every path starts at the top of the partition."""
        found = self._entry(path)
        return found if found and found.is_file() else None

    def names(self, folder: str) -> list[str]:
        """What a folder holds, in lower case."""
        found = self._entry(folder)
        return [name.lower() for name in os.listdir(found)] if found and found.is_dir() else []


def find(root: Path, path: str) -> Optional[Path]:
    """On ext4, U-Boot follows symbolic links. An absolute one starts at the partition's root."""
    here, links = root, 0
    parts = path.split("/")
    while parts:
        part = parts.pop(0)
        if part == "..":
            if not os.path.isdir(here):
                return None
            here = here if here == root else here.parent
        elif not os.path.islink(here / part):
            here /= part
        elif links == MAX_LINKS:
            return None
        else:
            links += 1
            target = os.readlink(here / part)
            parts = target.split("/") + parts
            if target.startswith("/"):
                here = root
    return here if os.path.isfile(here) else None
