# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl setup and a Raspberry Pi's config.txt, judged by the model of the firmware."""

import shutil

import pytest

from machines import overlays
from machines.system import System
from common import FOUR_DIGITS, done, refused

REMOVE = "ch45xctl setup --yes --remove --chip ch451"
PI_3, = (name for name in overlays.boards("raspberrypi") if "rpi-3" in name)


@pytest.fixture
def pi(tmp_path):
    return System(tmp_path, "raspberrypi").add_tree().add_shipped()


def loaded(pi, board=""):
    boot = pi.start_up(board)
    assert boot.complaints == []
    return boot.overlays


def add_system(pi, prefix, readme=True):
    """A second kernel's tree and overlays"""
    folder = pi.boot.parent / prefix
    (folder / "overlays").mkdir(parents=True)
    shutil.copy(pi.tree_file("bcm2711-rpi-4-b"), folder)
    if readme:
        (folder / "overlays/README").touch()


@pytest.mark.parametrize("lines, readme, folder", [
    ("os_prefix=mine/", True, "mine/overlays"), ("os_prefix=mine/", False, "overlays"),
    ("[pi5]\nos_prefix=mine/", True, "overlays"), ("overlay_prefix=mine/", True, "mine"),
    ("os_prefix=mine/\noverlay_prefix=/overlays/", True, "overlays")])
def test_the_overlay_goes_where_the_firmware_looks(pi, lines, readme, folder):
    add_system(pi, "mine", readme)
    pi.write_boot(lines.encode() + b"\n")
    before = pi.files()
    done(pi, FOUR_DIGITS)
    assert loaded(pi) == ["ch45x-ch451"] and (pi.boot.parent / folder / "ch45x-ch451.dtbo").exists()
    done(pi, f"{REMOVE}; rm {pi.boot}.ch45x-old")
    assert pi.files() == before


def test_a_prefix_that_the_firmware_ignores_is_ignored(pi):
    add_system(pi, "mine")
    (pi.boot.parent / "kernel8.img").touch()
    pi.write_boot(b"os_prefix=mine/\n")
    done(pi, FOUR_DIGITS)
    assert pi.start_up().overlays == ["ch45x-ch451"]


def test_a_folder_that_each_kernel_update_replaces_is_refused(pi):
    add_system(pi, "current")
    pi.write_boot(b"[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\n")
    assert "at each kernel update" in refused(pi, FOUR_DIGITS)
    done(pi, f"{FOUR_DIGITS} --force")
    assert loaded(pi) == ["ch45x-ch451"]


@pytest.mark.parametrize("name, users_lines", [
    ("userconfig.txt", None), ("userconfig.txt", b""), ("userconfig.txt", b"[pi5]\na=1"),
    ("usercfg.txt", b"")])
def test_where_an_update_replaces_config_txt_the_line_goes_into_the_user_s_file(pi, name,
                                                                                users_lines):
    stock = f"include volumioconfig.txt\ninclude {name}\n".encode()
    (pi.boot.parent / "volumioconfig.txt").write_text("[pi4]\na=2\n[all]\n")
    if users_lines is not None:
        (pi.boot.parent / name).write_bytes(users_lines)
    pi.write_boot(stock)
    done(pi, FOUR_DIGITS)
    assert pi.boot.read_bytes() == stock and loaded(pi) == ["ch45x-ch451"]
    done(pi, REMOVE)
    assert (pi.boot.parent / name).read_bytes() == (users_lines or b"")


@pytest.mark.parametrize("before", [
    b"include\tmore.txt\n", b"[pi5]\n", b"[all]\n[none]\r\n", b"\xef\xbb\xbf",
    b"[pi4]\ndtoverlay=ch45x-ch451\n[all]\n", b"[pi5]\ndtoverlay=ch45x-ch451\n",
    b"[gpio4=1]\ndtoverlay=ch45x-ch451\n[all]\n"])
def test_after_done_every_pi_loads_it_once(pi, before):
    (pi.boot.parent / "more.txt").write_text("[pi5]\n")
    pi.add_tree(PI_3).write_boot(before)
    assert "Done" in done(pi, FOUR_DIGITS)
    assert pi.start_up().overlays == pi.start_up(PI_3).overlays == ["ch45x-ch451"]


def test_a_line_that_the_user_has_moved_is_found(pi):
    done(pi, FOUR_DIGITS)
    pi.write_boot(b"[pi4]\ninclude more.txt\n")
    (pi.boot.parent / "more.txt").write_text("dtoverlay=ch45x-ch451\na=1\n")
    assert "set up already" in done(pi, FOUR_DIGITS)
    done(pi, REMOVE)
    assert (pi.boot.parent / "more.txt").read_text() == "a=1\n"


def test_an_overlay_s_parameter_lines_go_and_come_back_with_it(pi):
    before = b"dtoverlay=ch451-gpio\ndtparam=watchdog\ndtparam=spi=on\n[pi5]\ndtparam=digits=4\n"
    pi.write_boot(before)
    done(pi, FOUR_DIGITS)
    assert [line for line in pi.boot.read_text().splitlines() if line.startswith("dt")] == \
        ["dtparam=spi=on", "dtoverlay=ch45x-ch451"]
    assert loaded(pi) == ["ch45x-ch451"]
    done(pi, REMOVE)
    assert pi.boot.read_bytes() == before


def test_a_line_with_parameters_of_the_overlay_and_of_the_board_is_refused(pi):
    pi.write_boot(b"dtoverlay=ch451-gpio\ndtparam=watchdog,spi=on\n")
    assert '"spi=on" is for the board' in refused(pi, FOUR_DIGITS)


def test_no_parameter_passes_to_another_overlay(pi):
    """The Pi has a parameter called watchdog too."""
    pi.write_boot(b"dtoverlay=ch451-spi\n")
    done(pi, f"{FOUR_DIGITS}; echo dtparam=watchdog=on >>{pi.boot}")
    assert '"dtparam=watchdog=on" would change its meaning' in refused(pi, REMOVE)


def test_the_limit_of_size_is_named_before_anything_is_written(pi):
    pi.write_boot(b"# a comment\n" * 21845)
    assert "limit of 256 KiB" in refused(pi, FOUR_DIGITS, status=1)
    pi.write_boot(b"# a comment\n" * 90000)
    assert "limit of 256 KiB" in refused(pi, FOUR_DIGITS, status=1)

    pi.write_boot(b"# a comment\n" * 21845 + b"dtoverlay=ch45x-ch451\n")
    done(pi, REMOVE)
    assert pi.boot.read_bytes() == b"# a comment\n" * 21845


def test_files_that_include_each_other(pi):
    (pi.boot.parent / "a.txt").write_text("include config.txt\ninclude a.txt\ninclude ../..\n")
    pi.write_boot(b"include a.txt\n")
    assert "Is a directory" in refused(pi, FOUR_DIGITS, status=1)
    (pi.boot.parent / "a.txt").write_text("include config.txt\ninclude a.txt\n")
    done(pi, FOUR_DIGITS)


def test_lines_that_end_in_a_cr_alone_are_named_as_not_checked(tmp_path):
    card = System(tmp_path, "raspberrypi", b"# Mine\rdtoverlay=w1-gpio,gpiopin=17\r").add_tree()
    assert "config.txt\", as lines there end in a CR alone" in done(card, FOUR_DIGITS)
    assert card.start_up().overlays == ["ch45x-ch451"]


@pytest.mark.parametrize("later, stays", [
    (b"", False), (b"# a=1\n", False), (b"[all]\na=1\n", False), (b"a=1\n", True),
    (b"[gpio4=1]\na=1\n", True)])
def test_our_all_stays_only_while_a_later_line_needs_it(pi, later, stays):
    pi.write_boot(b"[pi5]\n")
    done(pi, FOUR_DIGITS)
    pi.write_boot(pi.boot.read_bytes() + later)
    done(pi, REMOVE)
    assert (pi.boot.read_bytes() != b"[pi5]\n" + later) == stays
    assert pi.boot.read_bytes().endswith(b"[all]\n" * stays + later)


@pytest.mark.parametrize("closer", ["dtoverlay=", "dtoverlay=none"])
def test_a_parameter_after_a_closed_overlay_is_the_board_s_and_stays(pi, closer):
    pi.write_boot(f"dtoverlay=ch451-gpio\n{closer}\ndtparam=watchdog=on\n".encode())
    assert "Could not check" not in done(pi, FOUR_DIGITS)
    assert "dtparam=watchdog=on" in pi.boot.read_text().splitlines()


@pytest.mark.parametrize("contents", [None, b"not a tree"])
def test_the_tree_that_config_txt_names_must_be_there_and_whole(pi, contents):
    pi.write_boot(b"device_tree=mine.dtb\n")
    if contents:
        (pi.boot.parent / "mine.dtb").write_bytes(contents)
    assert "mine.dtb" in refused(pi, FOUR_DIGITS)
