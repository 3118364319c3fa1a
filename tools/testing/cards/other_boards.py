# SPDX-License-Identifier: GPL-2.0-only
"""Folders that stand for the card of a board that boots with Armbian's script or extlinux.conf."""

import shutil
from pathlib import Path
from typing import NamedTuple, Optional

import loaders
from loaders import armbian, extlinux, u_boot_menu
from machines import overlays
from machines.system import System

RELEASE = "6.12.1-arm64"


class Board(NamedTuple):
    tree: str
    script: str     # which of Armbian's scripts it has
    pins: str       # the options for a CH451 on three free pins of its header

    @property
    def fdtfile(self) -> str:
        """The name that its U-Boot has built in"""
        folder = "" if self.script == "sunxi" else f"{armbian.FAMILIES[self.script]}/"
        return f"{folder}{self.tree}.dtb"


ZERO2 = Board("sun50i-h616-orangepi-zero2", "sun50i", "--din PC7 --dclk PC8 --load PC9")
ORANGE_PC = Board("sun8i-h3-orangepi-pc", "sunxi", "--din PA7 --dclk PA8 --load PA9")
ROCK64 = Board("rk3328-rock64", "rockchip64", "--din GPIO2_C1 --dclk GPIO2_C2 --load GPIO2_C3")
ROCK_3A = Board("rk3568-rock-3a", "rk35xx", "--din GPIO3_C4 --dclk GPIO3_A1 --load GPIO3_B2")
ODROID_C4 = Board("meson-sm1-odroid-c4", "meson64", "--din pin11 --dclk pin13 --load pin15")
POTATO = Board("meson-gxl-s905x-libretech-cc", "meson64",
               "--din GPIOX_17 --dclk GPIOX_18 --load GPIOX_6")


class Card(System):
    """What the three kinds of card have in common. trees is the folder of the kernel's trees."""

    def __init__(self, root: Path, model: Board, boot: str, folder: str, trees: str) -> None:
        self.root, self.model, self.board = root, model, "other"
        self.boot, self.folder, self.trees = root / boot, root / folder, root / trees
        self.start = b""
        self.boot.parent.mkdir(parents=True, exist_ok=True)
        (root / "etc/default").mkdir(parents=True, exist_ok=True)
        self.add_tree()

    def tree_file(self, name: str = "") -> Path:
        return (self.trees / self.model.fdtfile).with_stem(name or self.model.tree)

    def add_tree(self, name: str = "") -> "Card":
        self.tree_file(name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(overlays.board(name or self.model.tree), self.tree_file(name))
        return self

    def add_overlay(self, name: str, body: str) -> "Card":
        self.folder.mkdir(parents=True, exist_ok=True)
        super().add_overlay(name, body)
        return self

    def load(self, *names: str) -> None:
        """Make the card load these overlays of the user's, and no others."""
        raise NotImplementedError

    def update_kernel(self, release: str) -> None:
        """Do to the card what its kernel package does."""
        raise NotImplementedError


class Armbian(Card):
    def __init__(self, root: Path, model: Board) -> None:
        super().__init__(root, model, "boot/armbianEnv.txt", "boot/overlay-user",
                         f"boot/dtb-{RELEASE}")
        (root / "boot/dtb").symlink_to(self.trees.name)
        (root / "boot/.next").touch()
        self.start = f"verbosity=1\noverlay_prefix=soc\nfdtfile={model.fdtfile}\n".encode()
        self.write_boot(b"")

    def load(self, *names: str) -> None:
        self.write_boot(f"user_overlays={' '.join(names)}\nrootfstype=ext4\n".encode())

    def update_kernel(self, release: str) -> None:
        shutil.rmtree(self.trees)
        self.trees = self.trees.with_name(f"dtb-{release}")
        (self.root / "boot/dtb").unlink()
        (self.root / "boot/dtb").symlink_to(self.trees.name)
        self.add_tree()

    def start_up(self, name: str = "") -> loaders.Boot:
        return armbian.boot(self.root, self.model.script, self.model.fdtfile)


class Extlinux(Card):
    """One whose extlinux.conf the user has written. apart says that /boot is a partition."""

    def __init__(self, root: Path, model: Board, apart: bool = False) -> None:
        super().__init__(root, model, "boot/extlinux/extlinux.conf", "boot/dtbo", "boot/dtbs")
        self.apart, self.top = apart, "" if apart else "/boot"
        (root / "boot/Image").write_text("A kernel\n")
        self.load()

    def load(self, *names: str) -> None:
        paths = " ".join(f"{self.top}/dtbo/{name}.dtbo" for name in names)
        self.write_boot((f"label Linux\n  kernel {self.top}/Image\n  fdtdir {self.top}/dtbs\n" +
                         f"  fdtoverlays {paths}\n" * bool(names) + "  append quiet\n").encode())

    def update_kernel(self, release: str) -> None:
        shutil.rmtree(self.trees)
        self.add_tree()

    def start_up(self, name: str = "", label: Optional[str] = None) -> loaders.Boot:
        return extlinux.boot(self.root, self.model.fdtfile, label, self.apart)


class Menu(Extlinux):
    """One whose extlinux.conf is written by the u-boot-menu of a suite of Debian"""

    def __init__(self, root: Path, model: Board, suite: str = "bookworm", settings: str = "",
                 apart: bool = False) -> None:
        Card.__init__(self, root, model, "boot/extlinux/extlinux.conf",
                      "boot/boot/dtbo" if apart else "boot/dtbo",
                      f"{'boot/dtbs/' if apart else 'usr/lib/linux-image-'}{RELEASE}")
        self.apart, self.suite, self.settings = apart, suite, root / "etc/default/u-boot"
        self.settings.write_text('#U_BOOT_FDT_OVERLAYS=""\n' +
                                 'U_BOOT_FDT_DIR="/dtbs/"\n' * apart + settings)
        self.release = RELEASE
        self.update_kernel(RELEASE)

    def load(self, *names: str) -> None:
        u_boot_menu.update(self.root, self.suite, self.apart)

    def update_kernel(self, release: str) -> None:
        """The older kernels stay."""
        self.trees = self.trees.with_name(self.trees.name.replace(self.release, release))
        self.release = release
        (self.root / f"boot/vmlinuz-{release}").write_text("A kernel\n")
        self.add_tree().load()
