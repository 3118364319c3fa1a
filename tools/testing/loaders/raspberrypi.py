# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi's firmware: the kernel, base tree and overlays that it takes from a card.

The firmware is closed. The rules are from raspberrypi/documentation, whose sections are named in
quotes. The board has no HAT, camera or display, and what the firmware itself writes into the tree
(memory, addresses, the command line) is left out.
"""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Optional

from . import config_txt, dtoverlay, libfdt
from .partitions import Partition
from .result import Boot, NoBoot
from .tree import Node, TreeError, load


@dataclass(frozen=True)
class Model:
    tree: str
    platform: str               # its name in overlay_map.dtb
    board_type: int             # from "Raspberry Pi revision codes"
    filters: tuple[str, ...]    # from "Model filters"


MODELS = {
    "zero2w": Model("bcm2710-rpi-zero-2-w.dtb", "bcm2835", 0x12, ("pi0", "pi0w", "pi02")),
    "pi3b": Model("bcm2710-rpi-3-b.dtb", "bcm2835", 0x08, ("pi3",)),
    "pi3b+": Model("bcm2710-rpi-3-b-plus.dtb", "bcm2835", 0x0d, ("pi3", "pi3+")),
    "pi4b": Model("bcm2711-rpi-4-b.dtb", "bcm2711", 0x11, ("pi4",)),
    "pi400": Model("bcm2711-rpi-400.dtb", "bcm2711", 0x13, ("pi4", "pi400")),
    "cm4": Model("bcm2711-rpi-cm4.dtb", "bcm2711", 0x14, ("pi4", "cm4")),
    "pi5b": Model("bcm2712-rpi-5-b.dtb", "bcm2712", 0x17, ("pi5",)),
    "pi500": Model("bcm2712-rpi-500.dtb", "bcm2712", 0x19, ("pi5", "pi500")),
}
# "Board-specific labels and parameters"
SYNONYMS = {"i2c": "i2c1", "i2c_arm": "i2c1", "i2c_vc": "i2c0", "i2c_baudrate": "i2c1_baudrate",
            "i2c_arm_baudrate": "i2c1_baudrate", "i2c_vc_baudrate": "i2c0_baudrate"}


def _prefixed(prefix: str, name: str) -> str:
    """A name that begins with a slash bypasses every prefix ("os_prefix")."""
    return name if name.startswith("/") else prefix + name


def _is_on(value: str) -> bool:
    return not re.fullmatch("(0x)?0*", value)


def _kernels(model: Model, settings: dict[str, str]) -> list[str]:
    """The kernels that will do ("kernel" and "arm_64bit")."""
    if settings.get("kernel"):
        return [settings["kernel"]]
    if model.platform == "bcm2712":
        return ["kernel_2712.img", "kernel8.img"]
    pi4 = model.platform == "bcm2711"
    if _is_on(settings.get("arm_64bit", "1" if pi4 else "0")):
        return ["kernel8.img"]
    return ["kernel7l.img" if pi4 else "kernel7.img"]


def _has_kernels(card: Partition, os_prefix: str) -> bool:
    """A card with no kernel at all is a test card, and is not judged on its kernel."""
    folder, _, start = os_prefix.lower().rpartition("/")
    names = card.names("") + [name.removeprefix(start) for name in card.names(folder)]
    return any(fnmatchcase(name, "kernel*.img") for name in names)


def _choose_system(card: Partition, model: Model, settings: dict[str, str],
                   complaints: list[str]) -> tuple[str, Path]:
    """The os_prefix that counts, and the base tree."""
    tree = settings.get("device_tree", model.tree)
    if not tree:
        raise NoBoot("an empty device_tree= turns the tree off, and Linux needs one")
    if _is_on(settings.get("upstream_kernel", "0")):
        complaints.append("upstream_kernel is not modelled")
    kernels = _kernels(model, settings)
    wanted = settings.get("os_prefix", "")
    judged = _has_kernels(card, wanted)

    # "os_prefix": it is ignored unless both the kernel and the tree are found with it.
    for prefix in (wanted, ""):
        path = card.file(_prefixed(prefix, tree))
        has_kernel = not judged or any(card.file(_prefixed(prefix, name)) for name in kernels)
        if path and has_kernel:
            if prefix != wanted:
                complaints.append(f"os_prefix={wanted} is ignored: it lacks the kernel or tree")
                del settings["os_prefix"]
            return prefix, path
    raise NoBoot(f"{tree if has_kernel else ' or '.join(kernels)} is missing")


def _base_tree(path: Path) -> Node:
    try:
        tree = load(path)
    except TreeError as error:
        raise NoBoot(f"{path.name}: {error}") from None

    # As in dtmerge, a tree that has the alias i2c is taken to have all the synonyms.
    if "i2c" not in libfdt.properties(tree, "aliases"):
        for table in ("aliases", "__symbols__", "__overrides__"):
            names = libfdt.properties(tree, table)
            names.update({new: names[old] for new, old in SYNONYMS.items() if old in names})
    return tree


def _overlay_prefix(card: Partition, os_prefix: str, settings: dict[str, str]) -> str:
    """Overlays are under os_prefix only if a README is there with them ("overlay_prefix")."""
    shared = settings.get("overlay_prefix", "overlays/")
    own = _prefixed(os_prefix, shared)
    return own if card.file(f"{own}README") else shared


class _Overlays:
    """Obeys dtoverlay= and dtparam=.

    An overlay is merged only when the next dtoverlay= or the end of the file closes it. Until
    then it has the first claim on every parameter ("DT parameters"). A missing overlay or a bad
    parameter is skipped ("Debugging").
    """

    def __init__(self, card: Partition, prefix: str, platform: str, result: Boot) -> None:
        self.card = card
        self.prefix = prefix
        self.platform = platform
        self.result = result
        self.open: Optional[Node] = None
        self.open_name = ""
        self.map = Node("")
        path = card.file(f"{prefix}overlay_map.dtb")
        try:
            if path:
                self.map = load(path)
        except TreeError as error:
            result.complaints.append(f"overlay_map.dtb: {error}")

    def _mapped(self, name: str) -> str:
        """What is loaded for a name, perhaps with parameters ("The overlay map file")."""
        entry = self.map.child(name)
        if not entry:
            return name
        if self.platform in entry.props:
            return entry.text(self.platform) or name
        if "renamed" in entry.props:
            self.result.complaints.append(f"overlay {name} is renamed {entry.text('renamed')}")
            return entry.text("renamed")
        if "deprecated" in entry.props:
            raise TreeError(f"deprecated: {entry.text('deprecated')}")
        raise TreeError(f"not supported on {self.platform}")

    def _load(self, name: str) -> None:
        name, _, parameters = self._mapped(name).partition(",")
        wanted = _prefixed(self.prefix, f"{name}.dtbo")
        path = self.card.file(wanted)
        if not path:
            raise TreeError(f"{wanted} is missing")
        overlay = load(path)
        dtoverlay.link(self.result.tree, overlay)
        self.open, self.open_name = overlay, path.stem
        self.dtparam(parameters)

    def dtoverlay(self, value: str) -> None:
        self.close()
        # Older editions of the documentation have a colon after the name.
        name, parameters = re.split("[,:]", f"{value},", maxsplit=1)
        try:
            # "none" is the same as no name, according to dtapply in raspberrypi/utils.
            if name not in ("", "none"):
                self._load(name)
        except TreeError as error:
            # Assumed: the parameters on its line go with it, and later ones go to the base tree.
            self.result.complaints.append(f"overlay {name} is skipped: {error}")
            return
        self.dtparam(parameters)

    def dtparam(self, value: str) -> None:
        for parameter in filter(None, value.split(",")):
            try:
                dtoverlay.set_parameter(self.result.tree, self.open, parameter)
            except TreeError as error:
                self.result.complaints.append(f"parameter {parameter} is skipped: {error}")

    def close(self) -> None:
        if not self.open:
            return
        try:
            dtoverlay.merge(self.result.tree, self.open)
            self.result.overlays.append(self.open_name)
        except TreeError as error:
            # dtoverlay.c counts a missing target among the errors that are not fatal.
            self.result.complaints.append(f"overlay {self.open_name} fails to apply: {error}")
        self.open = None


def boot(partition: Path, model: str) -> Boot:
    """Start one of MODELS from the folder that holds config.txt."""
    board, card = MODELS[model], Partition(partition)
    complaints: list[str] = []
    reader = config_txt.Reader(card, board.filters, board.board_type, complaints)
    config = card.file("config.txt")
    # "Boot folder contents": the file is optional on older boards.
    if board.platform == "bcm2712" and not (config and config.stat().st_size):
        raise NoBoot("a Raspberry Pi 5 needs a config.txt that is not empty")
    lines = list(reader.read("config.txt")) if config else []
    settings = {name: value for name, value in lines if name not in ("dtoverlay", "dtparam")}

    os_prefix, tree = _choose_system(card, board, settings, complaints)
    result = Boot(_base_tree(tree), [], complaints, settings)
    overlays = _Overlays(card, _overlay_prefix(card, os_prefix, settings), board.platform, result)
    for name, value in lines:
        if name == "dtoverlay":
            overlays.dtoverlay(value)
        elif name == "dtparam":
            overlays.dtparam(value)
    overlays.close()
    return result
