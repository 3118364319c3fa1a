# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl doctor, before a panel that is set up but that this boot did not load."""

import time

import pytest

from machines.system import BOARDS, System
from common import FOUR_DIGITS, done


def findings(card):
    status, out, _ = card.sh("ch45xctl doctor")
    assert status == 5
    return out.split('"ch451": from ch45xctl setup\n')[1]


def set_up_while_running(tmp_path, kind, booted_at=0):
    card = System(tmp_path, kind).add_tree()
    card.run_on(card.start_up().tree)
    (tmp_path / "proc").mkdir()
    (tmp_path / "proc/stat").write_text(f"cpu 1 2 3\nbtime {int(time.time()) + booted_at}\n")
    done(card, FOUR_DIGITS)
    return card


@pytest.mark.parametrize("kind", BOARDS)
@pytest.mark.parametrize("booted_at, cause", [(-600, "since the board started\n  fix   reboot\n"),
                                              (600, "from another card")])
def test_all_is_right_on_the_card(tmp_path, kind, booted_at, cause):
    assert cause in findings(set_up_while_running(tmp_path, kind, booted_at))


@pytest.mark.parametrize("kind, damage, cause", [
    ("raspberrypi", ": >$boot", "config.txt has no line for it"),
    ("raspberrypi", "sed -i '1i [pi5]' $boot", "under [pi5], which is not for this Pi"),
    ("raspberrypi", "sed -i '1i [gpio4=1]' $boot", "under [gpio4=1]"),
    ("raspberrypi", "echo overlay_prefix=new/ >>$boot", 'new/ch45x-ch451.dtbo", which is missing'),
    ("raspberrypi", "truncate -s 99 $folder/*.dtbo", "is cut short"),
    ("raspberrypi", "fdtput -d boot/firmware/*.dtb /__symbols__ gpio", 'the label "gpio"'),
    ("beaglebone", "sed -i /^enable/d $boot", "overlays are off"),
    ("beaglebone", "echo uboot_overlay_addr4=x >>$boot", "a later line sets uboot_overlay_addr4"),
    ("beaglebone", r"sed -i '$s/$/\r/' $boot", "ends in a CR")])
def test_what_keeps_the_loader_from_it_is_named(tmp_path, kind, damage, cause):
    card = set_up_while_running(tmp_path, kind)
    done(card, f"boot={card.boot} folder={card.folder}; {damage}")
    assert card.start_up().overlays == []
    said = findings(card)
    assert said.startswith("  FAULT it is set up, but this boot did not load it") and cause in said


@pytest.mark.parametrize("change", ["--din GPIO5", "--reverse", "--brightness 3", "--invert"])
def test_a_change_since_boot_is_told_and_a_loaded_panel_is_not(tmp_path, change):
    card = set_up_while_running(tmp_path, "raspberrypi")
    card.bind(card.start_up().tree)
    assert "from ch45xctl setup" not in card.sh("ch45xctl doctor").out
    done(card, f"{FOUR_DIGITS} {change}")
    assert "in another way than this boot has loaded\n  fix   reboot\n" in findings(card)


def test_a_panel_that_another_has_replaced_is_no_fault(tmp_path):
    card = set_up_while_running(tmp_path, "raspberrypi")
    done(card, f"{FOUR_DIGITS} --label new")
    card.bind(card.start_up().tree)
    assert findings(card).startswith("  note  ") and '"ch45x-new"' in findings(card)
    assert '"ch451"' not in card.sh("ch45xctl doctor --panel new").out


def test_a_panel_that_the_next_boot_will_not_load_is_told_of(tmp_path):
    card = set_up_while_running(tmp_path, "raspberrypi")
    card.bind(card.start_up().tree)
    card.write_boot(b"")
    assert findings(card).startswith("  note  the next boot will not load it: config.txt")


def test_a_boot_file_that_cannot_be_read_is_said_to_be_unchecked(tmp_path):
    card = set_up_while_running(tmp_path, "raspberrypi")
    card.write_boot(b"# a comment\n" * 90000)
    out = card.sh("ch45xctl doctor").out
    assert "was not checked" in out and "256 KiB" in out and "from ch45xctl setup" not in out


def test_a_pin_of_i2c_gpio_that_has_moved_since_boot_is_told(tmp_path):
    card = set_up_while_running(tmp_path, "raspberrypi")
    change = "ch45xctl setup --yes --label ch451 --chip ch455 --sda"
    done(card, f"{change} GPIO5")
    card.bind(card.start_up().tree)
    assert "from ch45xctl setup" not in card.sh("ch45xctl doctor").out
    done(card, f"{change} GPIO6")
    assert "in another way" in findings(card)


def test_a_system_with_no_device_tree(tmp_path):
    status, out, _ = System(tmp_path, "raspberrypi").sh("ch45xctl doctor")
    assert status == 5 and "no device tree" in out
