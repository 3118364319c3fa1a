# SPDX-License-Identifier: GPL-2.0-only
"""A folder that stands for a board's file system, and ch45xctl on the host at work in it."""

import functools
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple, Optional

import loaders
from loaders import beaglebone, raspberrypi

from . import ctl, overlays
from .cache import ROOT, WARNINGS, BedError, Unmet, digest, entry, run

SANITIZERS = ("-fsanitize=address,undefined", "-fno-sanitize-recover=all")
BOARDS = ("raspberrypi", "beaglebone")
RELEASE = "6.12.0-bone1"
# The last release, whose cards and commands must go on working
RELEASED = "e96a910"
# The loaders' models, by the name of a tree. The bare tree stands in for the usual one.
MODELS = {"bcm2710-rpi-3-b-plus": "pi3b+", "bcm2837-rpi-3-b-plus": "pi3b+",
          "bcm2711-rpi-4-b": "pi4b", "bcm2712-rpi-5-b": "pi5b", "am335x-boneblack": "black",
          "am335x-bonegreen": "green", "am335x-bonegreen-wireless": "green-wireless",
          "am335x-pocketbeagle": "pocket", "am5729-beagleboneai": "ai"}
USUAL_TREE = {"raspberrypi": "bcm2711-rpi-4-b", "beaglebone": "am335x-boneblack"}
UNIT = "[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=multi-user.target\n"


@functools.cache
def program() -> Path:
    """It takes its working folder for the root."""
    return ctl.build("sanitized", "CC=clang", "CPPFLAGS=-DROOT='\".\"'",
                     f"CFLAGS=-O0 -g {WARNINGS} {' '.join(SANITIZERS)}")


@functools.cache
def released_program() -> Path:
    """The same, as the last release built it"""
    def fill(into: Path) -> None:
        run("git", "-c", "safe.directory=*", "archive", "-o", into / "source.tar", RELEASED,
            "dkms.conf", "tools/ch45xctl", cwd=ROOT)
        run("tar", "xf", "source.tar", cwd=into)
        run("make", "-s", "-C", into / "tools/ch45xctl", f"O={into}", "CFLAGS=-O0",
            "CPPFLAGS=-DROOT='\".\"'")

    return entry(f"built/ch45xctl-released-{digest(RELEASED)}", fill) / "ch45xctl"


def recipe(title: str, kind: str = "sh", page: str = "Documentation/recipes.md") -> str:
    found = re.search(f"## {title}\n.*?```{kind}\n(.*?)```", (ROOT / page).read_text(), re.S)
    if not found:
        raise BedError(f"{page} has no recipe {title}")
    return found[1]


class Result(NamedTuple):
    status: int
    out: str
    said: str


class System:
    """A card with a boot file, and at first no tree and no overlay."""

    def __init__(self, root: Path, board: str, boot: bytes = b"") -> None:
        self.root, self.board = root, board
        pi = board == "raspberrypi"
        self.boot = root / ("boot/firmware/config.txt" if pi else "boot/uEnv.txt")
        self.folder = root / ("boot/firmware/overlays" if pi else "lib/firmware")
        units = root / "usr/lib/systemd/system"
        for folder in (self.boot.parent, self.folder, root / "etc/default", units):
            folder.mkdir(parents=True, exist_ok=True)
        self.start = b"" if pi else f"uname_r={RELEASE}\n".encode()
        self.write_boot(boot)
        for unit in ("ch45x-clock.service", "ch45x-clock@.service"):
            (units / unit).write_text(UNIT)

    def write_boot(self, lines: bytes) -> None:
        """The boot file is then these lines, after any that the board cannot boot without."""
        self.boot.write_bytes(self.start + lines)

    def tree_file(self, name: str) -> Path:
        """Where the loader looks for this board's tree"""
        if self.board == "raspberrypi":
            return self.boot.parent / raspberrypi.MODELS[MODELS[name]].tree
        return self.root / f"boot/dtbs/{RELEASE}/{name}.dtb"

    def add_tree(self, name: str = "") -> "System":
        """A real board's tree; by default that of a Pi 4 or a BeagleBone Black."""
        name = name or USUAL_TREE[self.board]
        self.tree_file(name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(overlays.board(name), self.tree_file(name))
        return self

    def add_shipped(self) -> "System":
        """The overlays that make install puts there"""
        for name in overlays.PI if self.board == "raspberrypi" else overlays.BONE:
            shutil.copy(overlays.overlay(name), self.folder)
        return self

    def add_overlay(self, name: str, body: str) -> "System":
        overlays.compile_tree(f"/dts-v1/; /plugin/; {body}", self.folder / f"{name}.dtbo")
        return self

    def line_for(self, *names: str) -> bytes:
        """The lines with which a user loads these overlays"""
        if self.board == "raspberrypi":
            return "".join(f"dtoverlay={name}\n" for name in names).encode()
        return ("enable_uboot_overlays=1\n" + "".join(
            f"uboot_overlay_addr{slot}=/lib/firmware/{name}.dtbo\n"
            for slot, name in enumerate(names, 4))).encode()

    def sh(self, script: str, stdin: str = "", tool: Optional[Path] = None) -> Result:
        folder = (tool or program()).parent
        done = subprocess.run(
            ["bash", "-c", 'sudo() { "$@"; }; ' + script], cwd=self.root, input=stdin.encode(),
            capture_output=True, env={"PATH": f"{folder}:{os.environ['PATH']}",
                                      "ASAN_OPTIONS": "exitcode=99",
                                      "UBSAN_OPTIONS": "exitcode=99"})
        result = Result(done.returncode, done.stdout.decode(), done.stderr.decode())
        if not 0 <= result.status <= 5:
            raise Unmet(f"{script}: {result.said}")
        return result

    def files(self) -> dict[str, bytes]:
        return {str(path.relative_to(self.root)): path.read_bytes()
                for path in self.root.rglob("*") if path.is_file() and not path.is_symlink()}

    def enabled_units(self) -> set[str]:
        return {path.name for path in self.root.glob("etc/systemd/system/*.wants/*")}

    def start_up(self, name: str = "") -> loaders.Boot:
        """What the model of the loader makes of the card, on the board that has this tree"""
        model = MODELS[name or USUAL_TREE[self.board]]
        if self.board == "raspberrypi":
            return raspberrypi.boot(self.boot.parent, model)
        return beaglebone.boot(self.root, model)

    def booted(self, board: str = "bare") -> overlays.Node:
        """The tree that this board would get, if its own were on the card. All must load."""
        name = USUAL_TREE[self.board] if board == "bare" else board
        with tempfile.TemporaryDirectory() as folder:
            copy = System(Path(folder), self.board)
            for part in (self.boot.parent, self.folder):
                shutil.copytree(part, copy.root / part.relative_to(self.root), dirs_exist_ok=True)
            shutil.copyfile(overlays.board(board), copy.add_tree(name).tree_file(name))
            boot = copy.start_up(name)
        if boot.complaints:
            raise Unmet("\n".join(boot.complaints))
        return boot.tree

    def run_on(self, tree: overlays.Node) -> None:
        """Lay sysfs out as if the board had just booted with this tree."""
        shutil.rmtree(self.root / "sys", ignore_errors=True)
        base = self.root / "sys/firmware/devicetree/base"
        for node in tree.walk():
            (base / node.path[1:]).mkdir(parents=True)
            for name, value in node.props.items():
                (base / node.path[1:] / name).write_bytes(value)
        if tree.text("model") == "none":
            (base / "compatible").write_text("raspberrypi,4-model-b\0" if self.board ==
                                             "raspberrypi" else "ti,am335x-bone-black\0")

    def bind(self, tree: overlays.Node) -> None:
        """The same, and the driver has bound the tree's panel, with a display."""
        self.run_on(tree)
        base = self.root / "sys/firmware/devicetree/base"
        display = self.root / "sys/bus/platform/drivers/ch45x/panel/linedisp.0"
        display.mkdir(parents=True)
        for name, text in (("message", ""), ("segments", "0"), ("brightness", "1")):
            (display / name).write_text(f"{text}\n")
        (display.parent / "of_node").symlink_to(base / tree.panels()[0].path[1:])


# What someone answers who has four digits on DIG3, DIG1, DIG0 and DIG2, with segment a on SEG6
SCRAMBLED = "y\n4\n3\n2\n4\n1\ng\nf\ne\nd\nc\nb\na\ndp\nn\n"
SHIPPED_CH451 = {"raspberrypi": "ch451-gpio", "beaglebone": "BB-CH451-00A0"}
PANELS = ("A clock with a blinking colon", "A keypad of your own", "A sign of four matrices",
          "A relay board", "A module of unknown wiring")


def follow(title: str, root: Path, board: str) -> System:
    """Run a recipe that sets a panel up, on a board that loads the shipped overlay for a CH451."""
    system = System(root, board).add_tree()
    identifies = "identify" in recipe(title)
    if identifies:
        system.write_boot(system.add_shipped().line_for(SHIPPED_CH451[board]))
        system.bind(system.start_up().tree)
    result = system.sh(recipe(title), SCRAMBLED * identifies + "y\n")
    if result.status:
        raise Unmet(result.said)
    return system


def rig(board: str, title: str = "", options: str = "") -> overlays.ShippedRig:
    """The panel that a recipe makes, or setup with these options, as the loader gives it"""
    with tempfile.TemporaryDirectory() as folder:
        system = follow(title, Path(folder), board) if title else \
            System(Path(folder), board).add_tree()
        if options and (result := system.sh(f"ch45xctl setup --yes {options}")).status:
            raise Unmet(result.said)
        return overlays.rig_of(system.booted(USUAL_TREE[board]), f"{board} {title or options}")
