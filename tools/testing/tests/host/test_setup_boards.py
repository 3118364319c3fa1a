# SPDX-License-Identifier: GPL-2.0-only
"""Which board ch45xctl setup takes a system for, and the names of its pins and buses."""

import os
import re
import shutil

import pytest

from machines import overlays
from machines.cache import run
from machines.system import BOARDS, RELEASE, USUAL_TREE, System
from common import FOUR_DIGITS, button_on, done, refused

AI, POCKET, WIRELESS = "am5729-beagleboneai", "am335x-pocketbeagle", "am335x-bonegreen-wireless"


def other_tree(path, model, compatible):
    path.parent.mkdir(parents=True, exist_ok=True)
    return overlays.compile_tree(
        f'/dts-v1/; / {{ model = "{model}"; compatible = "{compatible}"; }};', path)


def gpio(tree, node, name):
    """The controller and the line of a property such as din-gpios"""
    phandle, line, _ = node.cells(name)
    return tree.with_phandle(phandle), line


@pytest.mark.parametrize("kind, boot, tree, model, compatible", [
    ("beaglebone", f"uname_r={RELEASE}\n", f"boot/dtbs/{RELEASE}/{AI}.dtb",
     "BeagleBoard.org BeagleBone AI", "beagle,am5729-beagleboneai"),
    ("beaglebone", "LINUX=/zImage\nFDT=/dtb/amlogic/box.dtb\n", "boot/dtb/amlogic/box.dtb",
     "Tanix TX3 Mini", "oranth,tx3-mini"),
    ("raspberrypi", "intf:i2c1=on\n", "boot/firmware/rk3288-miniarm.dtb",
     "Asus Tinker Board", "asus,rk3288-tinker")])
def test_another_board_is_refused_by_name(tmp_path, kind, boot, tree, model, compatible):
    card = System(tmp_path, kind)
    card.boot.write_text(boot)
    other_tree(tmp_path / tree, model, compatible)
    for more in ("", f"--board {kind} --force", f"--tree {tree}"):
        assert model in refused(card, f"{FOUR_DIGITS} {more}")

    card.run_on(overlays.load(tmp_path / tree))
    (tmp_path / tree).unlink()
    assert model in refused(card, f"{FOUR_DIGITS} --board {kind} --force")
    assert "ch45x_panel" in card.sh(f"{FOUR_DIGITS} --board {kind} --print").out


def test_a_uenv_txt_alone_does_not_make_a_beaglebone(tmp_path):
    card = System(tmp_path, "beaglebone")
    card.boot.write_text("bootargs=root=/dev/mmcblk0p2\n")
    for more in ("", "--board beaglebone"):
        assert "uname_r" in refused(card, f"{FOUR_DIGITS} {more}")


def test_a_comment_does_not_choose_among_trees_that_no_loader_of_ours_reads(tmp_path):
    card = System(tmp_path, "beaglebone")
    card.boot.write_text("#FDT=/dtb/old.dtb\nFDT=/dtb/tv.dtb\n")
    other_tree(tmp_path / "boot/dtb/old.dtb", "Old box", "maker,old")
    other_tree(tmp_path / "boot/dtb/tv.dtb", "TV box", "maker,tv")
    assert "TV box" in refused(card, FOUR_DIGITS)


def test_a_damaged_tree_that_no_loader_of_ours_reads_is_not_taken_for_a_pi_s(tmp_path):
    card = System(tmp_path, "raspberrypi")
    (tmp_path / "boot/firmware/rk3288-miniarm.dtb").write_bytes(b"\xd0\x0d\xfe\xed")
    assert "rk3288-miniarm.dtb" in refused(card, FOUR_DIGITS)


def test_a_card_with_the_trees_of_a_black_and_an_ai_must_say_which_it_is_for(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree().add_tree(AI)
    for more in ("", "--board beaglebone --force"):
        assert re.search("BeagleBone AI.*--tree", refused(card, f"{FOUR_DIGITS} {more}"))
    done(card, f"{FOUR_DIGITS} --tree {card.tree_file('am335x-boneblack')}")
    (tmp_path / "boot/SOC.sh").write_text("#!/bin/sh\nboard=am57xx_evm\n")
    assert "am57xx_evm" in refused(card, FOUR_DIGITS)
    (tmp_path / "boot/SOC.sh").write_text("#!/bin/sh\nboard=am335x_evm\n")
    done(card, FOUR_DIGITS)


def test_the_tree_and_not_the_boot_file_tells_the_board(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree()
    card.run_on(card.start_up().tree)
    (tmp_path / "boot/config.txt").write_text("a=1\n")
    done(card, FOUR_DIGITS)
    assert card.start_up().overlays == ["ch45x-ch451"]
    assert "not a Raspberry Pi" in refused(card, f"{FOUR_DIGITS} --board pi")


@pytest.mark.parametrize("kind", BOARDS)
def test_a_running_board_says_that_the_damaged_tree_on_its_card_is_not_checked(tmp_path, kind):
    card = System(tmp_path, kind).add_tree()
    card.run_on(card.start_up().tree)
    card.tree_file(USUAL_TREE[kind]).write_bytes(b"not a tree")
    assert re.search("Could not check.*the tree of the next boot", done(card, FOUR_DIGITS))


@pytest.mark.parametrize("kind", BOARDS)
def test_with_no_tree_it_goes_on_and_says_so(tmp_path, kind):
    card = System(tmp_path, kind)
    assert re.search("Could not check.*--tree", done(card, FOUR_DIGITS))
    assert card.booted(USUAL_TREE[kind]).panels()
    assert "Could not check" not in done(card.add_tree(), f"{FOUR_DIGITS} --reverse")


@pytest.mark.parametrize("kind", BOARDS)
def test_an_overlay_that_does_not_merge_is_never_installed(tmp_path, kind):
    card = System(tmp_path, kind).add_tree()
    run("fdtput", "-r", card.tree_file(USUAL_TREE[kind]), "/__symbols__")
    assert "without symbols" in refused(card, f"{FOUR_DIGITS} --force")


@pytest.mark.parametrize("damage, cause", [
    (lambda blob: b"", "is not a compiled device tree"), (lambda blob: blob[:999], "is cut short"),
    (lambda blob: b"/dts-v1/; / { };", "is not a compiled device tree"),
    (lambda blob: blob[:200] + b"\xff" * 999 + blob[1199:], "is corrupt"),
    (lambda blob: blob + bytes(2 << 20), "larger than the limit of 2 MiB")])
@pytest.mark.parametrize("kind", BOARDS)
def test_a_bad_tree_is_named(tmp_path, kind, damage, cause):
    card = System(tmp_path, kind).add_tree()
    tree = card.tree_file(USUAL_TREE[kind])
    tree.write_bytes(damage(tree.read_bytes()))
    for more in ("", f"--tree {tree}"):
        assert re.search(f'{tree.name}" .*{cause}', refused(card, f"{FOUR_DIGITS} {more}"))


@pytest.mark.parametrize("name", [*overlays.boards("raspberrypi"), "am335x-boneblack", POCKET])
@pytest.mark.parametrize("options", ["ch451 --keys 1", "ch451 --bus spi", "ch454", "ch455"])
def test_each_model_has_usual_wires_on_its_own_header(tmp_path, name, options):
    card = System(tmp_path, "raspberrypi" if "rpi" in name else "beaglebone").add_tree(name)
    said = done(card, f"ch45xctl setup -y --chip {options}")
    wires = re.findall(r"=(\S+)", said.split("Wires:")[1])
    boot = card.start_up(name)
    assert (boot.overlays, boot.complaints) == ([f"ch45x-{options[:5]}"], [])
    header = "GPIO" if "rpi" in name else "P[12]_" if name == POCKET else "P[89]_"
    assert len(wires) >= 2 and all(re.match(header, wire) for wire in wires)


@pytest.mark.parametrize("name, typed, line_name", [
    (POCKET, "P2.02", "P2.02"), (POCKET, "p2_2", "P2.02"), (POCKET, "GPIO1:27", "P2.02"),
    (POCKET, "P1.34", "P1.34"), ("am335x-boneblack", "gpio2:2", "P8_7"),
    ("bcm2711-rpi-4-b", "gpio:5", "GPIO5")])
def test_a_pin_can_be_named_as_the_tree_does(tmp_path, name, typed, line_name):
    card = System(tmp_path, "raspberrypi" if "rpi" in name else "beaglebone").add_tree(name)
    done(card, f"{FOUR_DIGITS} --din {typed}")
    tree = card.start_up(name).tree
    bank, line = gpio(tree, tree.panels()[0], "din-gpios")
    assert bank.text("gpio-line-names").split("\0")[line] == line_name


def test_a_pocketbeagle_s_pins_get_their_own_pads(tmp_path):
    """From the board's manual: P2.02 is gpmc_a11, and I2C1 is mode 3 of uart1_rxd and uart1_txd."""
    card = System(tmp_path, "beaglebone").add_tree(POCKET)
    assert "not a usable GPIO pin" in refused(card, f"{FOUR_DIGITS} --din P9_12")
    done(card, f"{FOUR_DIGITS} && ch45xctl setup -y --chip ch454")
    pinmux = card.start_up(POCKET).tree.labelled("am33xx_pinmux")
    assert [pinmux.at(f"ch45x-{name}-pins").cells("pinctrl-single,pins")[:2]
            for name in ("ch451-din", "ch454-sda", "ch454-scl")] == \
        [[0x6c, 0x37], [0x180, 0x73], [0x184, 0x73]]


def test_a_pad_that_the_tree_only_muxes_as_a_gpio_is_free_and_is_not_claimed_again(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree(POCKET)
    card.add_overlay("pads", """&am33xx_pinmux { pinctrl-0 = <&as_gpio>, <&as_clock>;
        as_gpio: a { pinctrl-single,pins = <0x6c 0x30 7>; };
        as_clock: b { pinctrl-single,pins = <0x28 0x30 3>; }; };""")
    card.write_boot(card.line_for("pads"))
    assert "P1_34 is in use" in refused(card, f"{FOUR_DIGITS} --din P1.34")
    done(card, FOUR_DIGITS)
    assert len(card.start_up(POCKET).tree.panels()[0].cells("pinctrl-0")) == 2


def test_a_green_has_a_serial_port_on_the_pins_of_spi(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree("am335x-bonegreen")
    assert re.search("P9_21, P9_22 are in use by .*serial", refused(card, f"{FOUR_DIGITS} --cs 0"))
    done(card, FOUR_DIGITS)


def test_a_green_wireless_has_bluetooth_on_p9_12(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree(WIRELESS)
    said = refused(card, FOUR_DIGITS)
    assert re.search("--din: P9_12 is in use by .*bluetooth", said)
    done(card, f"{FOUR_DIGITS} {re.search('free: (.*)', said)[1]}")
    assert card.start_up(WIRELESS).overlays == ["ch45x-ch451"]


def test_a_pin_that_chooses_the_boot_mode_is_refused(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree(POCKET)
    assert "from booting" in refused(card, f"{FOUR_DIGITS} --din gpio2:8")
    assert "not known to be on the header" in refused(card, f"{FOUR_DIGITS} --din gpio1:0")


@pytest.mark.parametrize("typed", ["i2c2", "I2C2", "2"])
def test_another_i2c_controller(tmp_path, typed):
    card = System(tmp_path, "beaglebone").add_tree()
    assert "SDA=P9_20 SCL=P9_19" in done(card, f"ch45xctl setup -y --chip ch455 --i2c {typed}")
    tree = card.start_up().tree
    assert tree.panels()[0].parent is tree.labelled("i2c2")


def test_a_bus_number_that_an_i2c_gpio_overlay_has_taken(tmp_path):
    card = System(tmp_path, "raspberrypi", b"dtoverlay=bus\n").add_tree().add_overlay("bus", """
        &{/} { i2c@3 { compatible = "i2c-gpio"; reg = <3>; gpios = <&gpio 23 6>, <&gpio 24 6>; }; };
        """)
    assert "SDA=GPIO23 SCL=GPIO24" in done(card, "ch45xctl setup -y --chip ch455 --i2c 3")
    done(card, "ch45xctl setup -y --chip ch455 --change --reverse")
    assert card.start_up().tree.panels()[0].path == "/i2c@3/panel@24"


def test_the_bus_of_a_beagle_s_power_chip_cannot_be_forced(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree()
    assert "power chip" in refused(card, "ch45xctl setup -y --chip ch422 --gpio --i2c 0 --force")
    assert "no such controller" in refused(card, "ch45xctl setup -y --chip ch455 --i2c spi0")


def test_another_spi_controller_takes_its_pins_from_the_overlay_that_turns_it_on(tmp_path):
    card = System(tmp_path, "raspberrypi").add_tree()
    assert "gives \"spi1\" no pins" in refused(card, f"{FOUR_DIGITS} --spi spi1")

    card.add_overlay("second", """&gpio { pins: second { brcm,pins = <19 20 21>; }; };
        &spi1 { status = "okay"; pinctrl-0 = <&pins>; cs-gpios = <&gpio 18 1>, <&gpio 17 1>;
            spidev@1 { compatible = "spidev"; reg = <1>; }; };""")
    card.write_boot(card.line_for("second"))
    for name in overlays.boards("raspberrypi"):
        card.add_tree(name)
    assert "no chip select 2" in refused(card, f"{FOUR_DIGITS} --spi 1 --cs 2")
    assert "DIN=GPIO20 DCLK=GPIO21 LOAD=GPIO17 DOUT=GPIO19" in \
        done(card, f"{FOUR_DIGITS} --spi 1 --cs 1")
    bus = card.start_up().tree.labelled("spi1")
    assert {node.name: node.text("status") for node in bus.children} == \
        {"panel@1": "", "spidev@1": "disabled"}


@pytest.mark.skipif("bcm2712-rpi-5-b" not in overlays.boards("raspberrypi"),
                    reason="it needs the Raspberry Pi's own tree for a Pi 5, in CH45X_BOARDS")
def test_a_pi_5_s_header_is_the_rp1_s(tmp_path):
    """Its processor has pins called gpio2 to gpio4 too, which its boot EEPROM uses."""
    card = System(tmp_path, "raspberrypi").add_tree("bcm2712-rpi-5-b")
    done(card, f"{FOUR_DIGITS} --din GPIO2 --dclk GPIO3 --load GPIO4")
    card.add_overlay("mine", button_on("gpio 20")).write_boot(b"dtoverlay=mine\ndtparam=spi=on\n")
    said = refused(card, f"{FOUR_DIGITS} --din GPIO20 --dclk GPIO11")
    assert re.search("GPIO20 is in use by \"/button", said) and re.search("GPIO11.*rp1/spi", said)


def test_either_partition_of_a_pi_s_card(tmp_path):
    card = System(tmp_path / "card", "raspberrypi", b"a=1\n").add_tree()
    os.rename(card.boot.parent, tmp_path / "bootfs")
    card.boot.parent.mkdir()
    (card.root / "boot/config.txt").write_text(
        "DO NOT EDIT THIS FILE\n\nThe file you are looking for has moved to "
        "/boot/firmware/config.txt\n")
    assert "give --root that partition" in refused(card, f"{FOUR_DIGITS} --root .")
    assert "root partition" in refused(card, f"{FOUR_DIGITS} --root ../bootfs --clock")

    done(card, f"{FOUR_DIGITS} --root ../bootfs/")
    assert "whether it has a clock" in card.sh("ch45xctl setup --remove --chip ch451"
                                               " --root ../bootfs", "n\n").said
    card.boot.parent.rmdir()
    os.rename(tmp_path / "bootfs", card.boot.parent)
    assert card.start_up().overlays == ["ch45x-ch451"]


def test_a_link_does_not_lead_out_of_the_card(tmp_path):
    card = System(tmp_path / "card", "beaglebone").add_tree()
    outside, inside = tmp_path / "uEnv.txt", card.root / str(tmp_path / "uEnv.txt")[1:]
    outside.write_text("uname_r=this machine's\n")
    inside.parent.mkdir(parents=True)
    card.boot.rename(inside)
    card.boot.symlink_to(outside)
    (card.root / "usr/lib/firmware").mkdir()
    card.folder.rmdir()
    card.folder.symlink_to("../../../../usr/lib/firmware")

    done(card, f"{FOUR_DIGITS} --root {card.root}")
    assert outside.read_text() == "uname_r=this machine's\n" and card.boot.is_symlink()
    assert card.start_up().overlays == ["ch45x-ch451"]


def test_one_damaged_tree_among_several_is_said_to_be_unchecked(tmp_path):
    card = System(tmp_path, "raspberrypi").add_tree()
    card.tree_file("bcm2712-rpi-5-b").write_bytes(b"not a tree")
    assert re.search("Could not check.*bcm2712-rpi-5-b.dtb", done(card, FOUR_DIGITS))


def test_a_folder_that_depends_on_the_model_needs_the_model(tmp_path):
    card = System(tmp_path, "raspberrypi", b"[pi4]\noverlay_prefix=four/\n[all]\n")
    (card.boot.parent / "four").mkdir()
    for name in overlays.boards("raspberrypi"):
        card.add_tree(name)
    assert "--tree" in refused(card, FOUR_DIGITS)
    done(card, f"{FOUR_DIGITS} --tree {card.tree_file('bcm2711-rpi-4-b')}")
    assert card.start_up().overlays == ["ch45x-ch451"]


def test_links_that_go_round_in_a_circle_are_refused(tmp_path):
    card = System(tmp_path, "raspberrypi").add_tree()
    card.boot.unlink()
    card.boot.symlink_to(card.boot.name)
    assert "symbolic links" in refused(card, FOUR_DIGITS, status=1)


def test_on_another_board_print_names_the_options_that_it_needs(tmp_path):
    assert re.search("give --board .* --tree", refused(System(tmp_path, "beaglebone", b"uname_r="),
                                                       "ch45xctl setup --chip ch451 --print"))
    card = System(tmp_path, "beaglebone").add_tree("am5729-beagleboneai")
    assert "--din" in refused(card, "ch45xctl setup --chip ch451 --print")
    assert "--print gives" in refused(card, FOUR_DIGITS)
    assert "<&gpio5 0 0>" in card.sh(
        "ch45xctl setup --chip ch451 --print --din gpio5:0 --dclk gpio5:1 --load gpio5:2").out
    assert "wch,ch451" in card.sh("ch45xctl setup --chip ch451 --print --board raspberrypi").out


@pytest.mark.parametrize("place, is_found", [
    ("a/b/c/box.dtb", True), ("a/b/c/d/box.dtb", False), ("overlay/box.dtb", False),
    ("box.dts", False)])
def test_a_tree_anywhere_near_the_boot_file_names_the_board(tmp_path, place, is_found):
    card = System(tmp_path, "beaglebone")
    (card.boot.parent / place).parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(overlays.board("am5729-beagleboneai"), card.boot.parent / place)
    assert ("BeagleBone AI" in card.sh(FOUR_DIGITS).said) == is_found
