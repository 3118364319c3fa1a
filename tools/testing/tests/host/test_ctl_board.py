# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl board, which tells the installer where a system's overlays go."""

import pytest

from machines.system import System
from common import refused


def answers(card, options=""):
    status, out, _ = card.sh(f"PATH=${{PATH%%:*}} ch45xctl board {options}")
    assert status == 0
    return dict(line.split("=", 1) for line in out.splitlines())


@pytest.mark.parametrize("kind, lines, boot_file, folder", [
    ("raspberrypi", b"", "/boot/firmware/config.txt", "/boot/firmware/overlays"),
    ("raspberrypi", b"overlay_prefix=mine/\ninclude userconfig.txt\n",
     "/boot/firmware/userconfig.txt", "/boot/firmware/mine"),
    ("beaglebone", b"", "/boot/uEnv.txt", "/lib/firmware")])
def test_the_file_and_the_folder(tmp_path, kind, lines, boot_file, folder):
    said = answers(System(tmp_path, kind, lines).add_tree(), f"--root {tmp_path}")
    assert (said["board"], said["boot-file"], said["overlay-folder"]) == (kind, boot_file, folder)


def test_another_board_and_a_missing_partition_have_a_reason(tmp_path):
    said = answers(System(tmp_path / "ai", "beaglebone").add_tree("am5729-beagleboneai"))
    assert said["board"] == "none" and "BeagleBone AI" in said["reason"]

    pi = System(tmp_path / "pi", "raspberrypi").add_tree()
    pi.run_on(pi.start_up().tree)
    pi.boot.unlink()
    said = answers(pi)
    assert said["board"] == "raspberrypi" and "mounted" in said["reason"]
    assert "overlay-folder" not in said


@pytest.mark.parametrize("kernel, lines, advised", [
    ("kernel7l.img", b"", True), ("kernel7.img", b"", False),
    ("kernel7l.img", b"kernel=kernel8.img\n", False)])
def test_arm_64bit_0_is_advised_only_if_the_pi_would_boot(tmp_path, kernel, lines, advised):
    pi = System(tmp_path, "raspberrypi", lines).add_tree()
    (pi.boot.parent / kernel).touch()
    assert ("arm_64bit=0" in answers(pi)["advice-32-bit"]) == advised


def test_a_prefix_of_the_overlays_names_is_warned_of(tmp_path):
    pi = System(tmp_path, "raspberrypi", b"overlay_prefix=overlays/my-\n").add_tree()
    assert '"my-"' in answers(pi)["warning"]
    pi.write_boot(b"")
    assert "warning" not in answers(pi)


def test_a_board_that_it_does_not_know_is_refused(tmp_path):
    assert "--board" in refused(System(tmp_path, "raspberrypi"), "ch45xctl board --board acorn")


def test_a_folder_that_each_kernel_update_replaces_is_warned_of(tmp_path):
    pi = System(tmp_path, "raspberrypi", b"# automatically generated upon install or update\n")
    assert "each kernel update" in answers(pi.add_tree())["warning"]


@pytest.mark.parametrize("card, asked, folder", [
    ("raspberrypi", "beaglebone", "/lib/firmware"), ("beaglebone", "raspberrypi", None)])
def test_only_a_beaglebone_s_folder_is_known_without_its_boot_file(tmp_path, card, asked, folder):
    said = answers(System(tmp_path, card), f"--board {asked}")
    assert (said["board"], said.get("overlay-folder")) == (asked, folder)
    assert "boot-file" not in said and said["reason"]
