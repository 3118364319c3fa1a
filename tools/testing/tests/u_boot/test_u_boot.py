# SPDX-License-Identifier: GPL-2.0-only
"""A real U-Boot starts the kernel from a disk whose extlinux.conf ch45xctl setup has edited."""

import os
import shutil
import struct

import pytest

from cards.images import EXT4, SECTOR, SIZE, Image, Write, read_files
from cards.other_boards import Card
from loaders import real_u_boot
from machines import rigs
from machines.machine import Machine
from machines.panel import Panel
from common import done, shapes


class BareRig(rigs.Rig):
    """A chip on three GPIOs, of which the tree knows nothing"""

    def panel(self):
        return ""


RIG = BareRig("ch451", "gpio")
SET_UP = (f"ch45xctl setup --yes --chip ch451 --label front --digits 4 --message 12.34"
          f" --din {RIG.name}:{rigs.DATA} --dclk {RIG.name}:{rigs.CLOCK}"
          f" --load {RIG.name}:{rigs.LOAD}")


class VirtCard(Card):
    def __init__(self, root):
        self.root = root


def save_as_disk(partition, path, start=2048):
    """U-Boot wants a partition table: here, one bootable Linux partition."""
    table = struct.pack("<446xB3xB3xII48xH", 0x80, 0x83, start, SIZE // SECTOR, 0xaa55)
    Image().after([Write(0, table), *(Write(start + sector, data)
                                      for sector, data in partition.sectors)]).save(path)
    os.truncate(path, start * SECTOR + SIZE)


class Booted(Machine):
    """QEMU loads only U-Boot. The commands run on the card first."""

    def __init__(self, kernel, root, tree_line, commands):
        self.card, self.tree_line, self.commands = VirtCard(root), tree_line, commands
        super().__init__(kernel, [RIG], symbols=True, memory_mb=512)

    def _board(self, memory_mb):
        """With ACPI, a machine that has firmware lacks a device that the tree names."""
        return [*super()._board(memory_mb), "-M", "acpi=off"]

    def _loader(self, archive, command_line):
        boot = self.card.root / "boot"
        for folder in "extlinux", "dtbs":
            (boot / folder).mkdir(parents=True)
        shutil.copy(self.kernel.image, boot / "Image")
        shutil.copy(archive, boot / "initrd")
        shutil.copy(self.folder / "board.dtb", boot / "dtbs" / real_u_boot.FDTFILE)
        (boot / "extlinux/extlinux.conf").write_text(
            f"label Linux\n\tkernel /boot/Image\n\tinitrd /boot/initrd\n\t{self.tree_line}\n"
            f"\tappend {command_line}\n")
        done(self.card, self.commands)

        save_as_disk(EXT4.make(read_files(str(self.card.root))), self.folder / "disk")
        return ["-bios", str(real_u_boot.firmware()), "-drive", "file=disk,format=raw,if=virtio"]


@pytest.mark.parametrize("tree_line", ["fdt /boot/dtbs/virt.dtb", "fdtdir /boot/dtbs/"])
def test_the_panel_shows_text(kernel, tmp_path, tree_line):
    with Booted(kernel, tmp_path, tree_line, SET_UP) as machine:
        assert "Retrieving file: /boot/dtbo/ch45x-front.dtbo" in machine.console()
        machine.sh("modprobe ch45x")
        panel = Panel(machine, RIG).connect()
        assert panel.lit(range(4)) == shapes("12.34")
        machine.sh("echo HELP >/sys/class/leds/front/message")
        assert panel.lit(range(4)) == shapes("HELP")


def test_after_a_removal_the_board_boots_with_no_panel(kernel, tmp_path):
    commands = f"{SET_UP} && ch45xctl setup --yes --remove --label front"
    with Booted(kernel, tmp_path, "fdtdir /boot/dtbs/", commands) as machine:
        assert "dtbo" not in machine.console()
        assert "panel" not in machine.sh("ls /sys/firmware/devicetree/base")
