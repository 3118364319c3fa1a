# SPDX-License-Identifier: GPL-2.0-only
"""BeagleBoard's U-Boot: the base tree and overlays that it takes from a card.

The rules are those of the scripts "boot", "uname_boot" and "virtualloadoverlay" in the patches of
RobertCNelson/Bootloader-Builder: v2021.10 for the AM335x, and v2021.04 for the AM57xx. The board
has no cape, whose EEPROM would fill one of the slots 0 to 3.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Optional

from . import partitions, uenv_txt
from .result import Boot, NoBoot, base_tree
from .tree import Node, TreeError, has_header


@dataclass(frozen=True)
class Model:
    fdtfile: str
    # The variables that do_cape_detect() sets before uEnv.txt is read
    detected: dict[str, str] = field(default_factory=dict)
    am335x: bool = True


BONE = {"uboot_base_dtb": "am335x-boneblack-uboot.dtb",
        "uboot_base_dtb_univ": "am335x-boneblack-uboot-univ.dtb",
        "uboot_emmc": "BB-BONE-eMMC1-01-00A0.dtbo"}
HDMI = {"uboot_video": "BB-HDMI-TDA998x-00A0.dtbo",
        "uboot_video_naudio": "BB-NHDMI-TDA998x-00A0.dtbo"}
MODELS = {
    "black": Model("am335x-boneblack.dtb", BONE | HDMI),
    "black-wireless": Model("am335x-boneblack-wireless.dtb",
                            BONE | HDMI | {"uboot_wireless": "BB-BBBW-WL1835-00A0.dtbo"}),
    "green": Model("am335x-bonegreen.dtb", BONE | {"uboot_model": "M-BB-BBG-00A0.dtbo"}),
    "green-wireless": Model("am335x-bonegreen-wireless.dtb", BONE | {
        "uboot_base_dtb_univ": "am335x-bonegreen-wireless-uboot-univ.dtb",
        "uboot_wireless": "BB-BBGW-WL1835-00A0.dtbo"}),
    "pocket": Model("am335x-pocketbeagle.dtb"),
    "ai": Model("am5729-beagleboneai.dtb", am335x=False),
}
ADC = "BB-ADC-00A0.dtbo"
TREE_FOLDERS = ("/boot/dtbs/{}", "/usr/lib/linux-image-{}", "/lib/firmware/{}/device-tree",
                "/boot/dtb-{}", "/boot/dtbs", "/boot/dtb", "/boot")
SLOT = re.compile(r"uboot_overlay_\w+|dtb_overlay")


class _Card:
    """A root file system, and U-Boot's variables once it has read uEnv.txt from there."""

    def __init__(self, root: Path, model: Model) -> None:
        self.root = root
        self.complaints: list[str] = []
        self.imported: dict[str, str] = {}
        if not self.file("/boot/uEnv.txt"):
            raise NoBoot("/boot/uEnv.txt is missing")
        for path in filter(None, (self.file("/uEnv.txt"), self.file("/boot/uEnv.txt"))):
            self.imported |= uenv_txt.read(path.read_bytes(), self.complaints)
        self.variables = {"fdtfile": model.fdtfile} | model.detected | self.imported
        if self.get("uenvcmd"):
            self.complaints.append("the model does not run uenvcmd")

    def get(self, name: str) -> str:
        """The scripts test each switch with "test -n", so any value is true, even 0."""
        return " ".join(uenv_txt.words(self.variables.get(name, "")))

    def file(self, path: str) -> Optional[Path]:
        return partitions.find(self.root, path)


def _release(card: _Card) -> str:
    release = card.get("uname_r")
    if not release:
        raise NoBoot("uname_r is not set")
    if not release.isprintable() or " " in release:
        raise NoBoot(f"no kernel has the release uname_r={release!r}")
    # A card with no kernel at all is a test card, and is not judged on its kernel.
    if any(card.root.glob("boot/vmlinuz-*")) and not card.file(f"/boot/vmlinuz-{release}"):
        raise NoBoot(f"/boot/vmlinuz-{release} is missing")
    return release


def _tree_name(card: _Card, model: Model, release: str) -> str:
    """With overlays on, a tree that is made for them replaces any other, even that of dtb=."""
    name = card.get("dtb") or card.get("fdtfile")
    if not model.am335x or not card.get("enable_uboot_overlays"):
        return name

    preferred = [card.get("uboot_base_dtb")]
    if card.get("enable_uboot_cape_universal"):
        universal = card.get("uboot_base_dtb_univ")
        preferred = [universal, *preferred] if universal else []
    for other in preferred:
        if other and card.file(f"/boot/dtbs/{release}/{other}"):
            if card.get("dtb") not in ("", other):
                card.complaints.append(f"dtb={name} is ignored in favour of {other}")
            return other
    return name


def _base_tree(card: _Card, model: Model, release: str) -> tuple[Node, str]:
    """The tree, and the folder that it was in."""
    name = _tree_name(card, model, release)
    for folder in (pattern.format(release) for pattern in TREE_FOLDERS):
        path = card.file(f"{folder}/{name}")
        if path:
            return base_tree(path), folder
    raise NoBoot(f"the tree {name!r} is missing")


def _slots(card: _Card, model: Model) -> Iterator[tuple[str, str]]:
    """Each variable that is obeyed, in order, and the file that it names."""
    def slot(name: str, switch: str = "") -> Iterator[tuple[str, str]]:
        if card.get(name) and not (switch and card.get(f"disable_uboot_overlay_{switch}")):
            yield name, card.get(name)

    if model.am335x:
        yield from slot("uboot_silicon")
        yield from slot("uboot_model")
        if not card.get("disable_uboot_overlay_adc"):
            yield "", ADC
    for index in range(8):
        yield from slot(f"uboot_overlay_addr{index}", f"addr{index}" if index < 4 else "")
    if model.am335x:
        silent = card.get("uboot_video") and card.get("disable_uboot_overlay_audio")
        yield from slot("uboot_emmc", "emmc")
        yield from slot("uboot_video_naudio" if silent else "uboot_video", "video")
        yield from slot("uboot_wireless", "wireless")
    yield from slot("uboot_overlay_pru")
    if model.am335x:
        yield from slot("uboot_overlay_pru_add")
        yield from slot("dtb_overlay")


def _apply(result: Boot, name: str, blob: bytes) -> None:
    # "fdt apply" checks the header before it touches the base tree (cmd/fdt.c).
    if not has_header(blob):
        result.complaints.append(f"overlay {name} is skipped: not a flattened device tree")
        return
    try:
        result.apply(name, blob)
    except TreeError as error:
        # libfdt then wipes the base tree's magic number, and the script does not load it again.
        raise NoBoot(f"overlay {name} fails to apply: {error}") from None


def boot(root: Path, model: str) -> Boot:
    """Start one of MODELS from the root file system that holds boot/uEnv.txt."""
    board = MODELS[model]
    card = _Card(root, board)
    tree, folder = _base_tree(card, board, _release(card))
    result = Boot(tree, [], card.complaints, {name: value for name, value in card.imported.items()
                                              if value and not SLOT.fullmatch(name)})

    slots = dict(_slots(card, board)) if card.get("enable_uboot_overlays") else {}
    result.complaints += [f"{name}={value} is ignored" for name, value in card.imported.items()
                          if value and SLOT.fullmatch(name) and name not in slots]
    for variable, name in slots.items():
        # The kernel's own overlays hide those of the same name in /lib/firmware.
        path = (card.file(f"{folder}/overlays/{name}") or card.file(f"/lib/firmware/{name}") or
                card.file(name))
        if " " in name:
            result.complaints.append(f"{variable} takes one file, with no blanks: {name}")
        elif path:
            _apply(result, name, path.read_bytes())
        elif variable in card.imported:     # A test card need not have U-Boot's own overlays.
            result.complaints.append(f"overlay {name!r} is missing")
    return result
