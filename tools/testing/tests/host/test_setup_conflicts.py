# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl setup, and pins, chip selects and addresses that are in use."""

import re

import pytest

from machines import overlays
from machines.cache import run
from machines.system import BOARDS, SHIPPED_CH451, System
from common import FOUR_DIGITS, ONE_WIRE, button_on, device_on, done, refused

SETUP = "ch45xctl setup --yes"
PI_3, = (name for name in overlays.boards("raspberrypi") if "rpi-3" in name)
SPI_PADS = "&am33xx_pinmux { pads: spi { pinctrl-single,pins = <0x150 0x30 0 0x160 0x30 0>; }; };"


@pytest.fixture
def pi(tmp_path):
    return System(tmp_path, "raspberrypi").add_tree().add_shipped()


def advice(said):
    found = re.search("(?:free|free pins): (--.*)", said)
    assert found, said
    return found[1]


@pytest.mark.parametrize("kind, mine, options, cause", [
    ("raspberrypi", button_on("gpio 27"), "ch451", '--dclk: GPIO27 is in use by "/button'),
    ("raspberrypi", "&{/} { touch { interrupt-parent = <&gpio>; interrupts = <17 2>; }; };",
     "ch451", '--din: GPIO17 is in use by "/touch"'),
    ("raspberrypi", "&{/} { touch { interrupts-extended = <&gpio 5 2>, <&gpio 22 2>; }; };",
     "ch451", '--load: GPIO22 is in use by "/touch"'),
    ("raspberrypi", "&gpio { hog { gpio-hog; gpios = <5 0>, <23 0>; output-low; }; };",
     "ch455", "--sda: GPIO23 is in use by .*/hog"),
    ("raspberrypi", '&gpio { p: p { a { pins = "gpio24"; }; }; };'
     "&{/} { x { pinctrl-0 = <&p>; }; };", "ch455", '--scl: GPIO24 is in use by "/x"'),
    ("raspberrypi", device_on("i2c_arm", 0x68), "ch455 --sda pin3 --scl pin5",
     "--sda: GPIO2, GPIO3 are in use by .*/i2c"),
    ("raspberrypi", device_on("i2c_arm", 0x3c), "ch422 --gpio",
     "--bus: I2C address 0x3c is in use by .*/device@3c"),
    ("raspberrypi", device_on("i2c_arm", 0x70, "mux@71 { reg = <0x71>; i2c@0 { reg = <0>;"
                              " oled@3c { reg = <0x3c>; }; }; };"), "ch422 --gpio",
     "0x3c is in use by .*/oled@3c"),
    ("raspberrypi", device_on("spi0", 0), "ch451 --bus spi",
     "--cs: chip select 0 is in use by .*/device@0"),
    ("raspberrypi", button_on("gpio 7"), "ch451 --bus spi", '--bus: GPIO7 is in use by "/button'),
    ("beaglebone", button_on("gpio1 28"), "ch451", '--din: P9_12 is in use by "/button'),
    ("beaglebone", SPI_PADS + device_on("spi0", 0, "pinctrl-0 = <&pads>;"), "ch451 --bus spi",
     "chip select 0.* in use by .*/device@0"),
    ("beaglebone", "&am33xx_pinmux { pads: i2c { pinctrl-single,pins = <0x180 0x30 3>; }; };" +
     device_on("i2c1", 0x68, "pinctrl-0 = <&pads>;"), "ch454", "P9_26 is in use by .*/i2c@"),
], ids=lambda text: text[:14])
@pytest.mark.parametrize("has_tree", [True, False])
def test_what_is_in_use_is_refused_with_its_user_and_a_way_out(tmp_path, has_tree, kind, mine,
                                                               options, cause):
    card = System(tmp_path, kind).add_overlay("mine", mine)
    card.write_boot(card.line_for("mine"))
    if has_tree:
        card.add_tree()

    said = refused(card, f"{SETUP} --chip {options}")
    assert re.search(f'{cause}.*from the line ".*mine', said)
    done(card, f"{SETUP} --chip {options} {advice(said)}")
    assert card.add_tree().start_up().overlays == ["mine", f"ch45x-{options[:5]}"]


@pytest.mark.parametrize("lines, is_free", [
    ("dtoverlay=w1", True), ("dtoverlay=w1,gpiopin=17", False), ("dtoverlay=w1:gpiopin=17", False),
    ("dtoverlay=w1\ndtparam=gpiopin=0x11", False), ("#dtoverlay=w1,gpiopin=17", True),
    ("dtoverlay=w1\ndtoverlay=\ndtparam=gpiopin=17", True),
    ("device_tree_overlay=w1,gpiopin=17\r", False), ("include more.txt", False),
    ("[pi5]\ninclude more.txt", True), ("[pi4]\ndtoverlay=w1,gpiopin=17", False),
    ("[pi4]\n[cm4]\ndtoverlay=w1,gpiopin=17", True), ("[none]\ndtoverlay=w1,gpiopin=17", True),
    ("dtoverlay=w1" + ",gpiopin=4" * 8 + ",gpiopin=17", True), ("dtoverlay=renamed", False)])
def test_a_pi_s_overlays_count_as_its_firmware_loads_them(pi, lines, is_free):
    pi.add_overlay("w1", ONE_WIRE).write_boot(lines.encode() + b"\n")
    (pi.boot.parent / "more.txt").write_text("dtoverlay=w1,gpiopin=17\n")
    overlays.compile_tree('/dts-v1/; / { renamed { bcm2711 = "w1,gpiopin=17"; }; };',
                          pi.folder / "overlay_map.dtb")
    pins = [node.cells("gpios")[1] for node in pi.start_up().tree.children
            if "onewire" in node.name]
    assert (17 not in pins) == is_free
    assert pi.sh(FOUR_DIGITS).status == (0 if is_free else 2)


def test_a_line_that_may_apply_counts(pi):
    pi.add_overlay("w1", ONE_WIRE).write_boot(b"[gpio4=1]\ndtoverlay=w1,gpiopin=17\n")
    assert "GPIO17" in refused(pi, FOUR_DIGITS)

    pi.write_boot(b"[pi3]\ndtoverlay=w1,gpiopin=17\n")
    assert "GPIO17" in refused(pi.add_tree(PI_3), FOUR_DIGITS)
    done(pi, f"{FOUR_DIGITS} --tree {pi.tree_file('bcm2711-rpi-4-b')}")


def test_the_board_s_own_buses_and_console_count(pi):
    pi.write_boot(b"dtparam=spi=on,i2c_arm=on\nenable_uart=1\n")
    assert 'from the line "dtparam=spi=on' in refused(pi, f"{FOUR_DIGITS} --din GPIO10")
    assert "the serial console" in refused(pi, f"{FOUR_DIGITS} --din GPIO14")
    assert "GPIO7" in refused(pi, f"{FOUR_DIGITS} --bus spi --keys 1 --int GPIO7")
    done(pi, f"{FOUR_DIGITS} --bus spi && {SETUP} --chip ch454")


@pytest.mark.parametrize("line, cause", [
    ("enable_jtag_gpio=1", "GPIO22, GPIO27 are in use by JTAG"), ("gpio=17=ip,pu", None),
    ("gpio=4,16-17=op,dh", 'GPIO17 is in use by the line "gpio=4'), ("gpio=18-21=a2", None)])
def test_so_do_pins_that_the_firmware_sets_up(pi, line, cause):
    pi.write_boot(f"{line}\n".encode())
    assert cause in refused(pi, FOUR_DIGITS) if cause else "Done" in done(pi, FOUR_DIGITS)


def test_a_pi_with_no_bluetooth_has_its_console_on_the_header_unasked(pi):
    run("sh", "-c", 'fdtput -d "$0" /aliases bluetooth || :', pi.tree_file("bcm2711-rpi-4-b"))
    assert "the serial console" in refused(pi, f"{FOUR_DIGITS} --din GPIO14")
    pi.write_boot(b"enable_uart=0\n")
    assert "the serial console" not in pi.sh(f"{FOUR_DIGITS} --din GPIO14").said


def test_two_panels_share_an_spi_bus_but_not_its_pins(pi):
    done(pi, f"{FOUR_DIGITS} --bus spi")
    assert "GPIO10 is in use" in refused(pi, f"{FOUR_DIGITS} --label b --din GPIO10")
    assert advice(refused(pi, f"{SETUP} --chip ch452 --bus spi")) == "--cs 1"
    done(pi, f"{SETUP} --chip ch452 --cs 1")
    assert len(pi.start_up().tree.panels()) == 2


def test_a_conflict_is_told_once_for_all_models(pi):
    for name in overlays.boards("raspberrypi"):
        pi.add_tree(name)
    pi.write_boot(b"dtparam=i2c_arm=on\n")
    said = refused(pi, f"{SETUP} --chip ch455 --sda pin3 --scl pin5")
    assert said.count("in use") == 1 and 'in use by "i2c_arm"' in said


def test_force_goes_on_and_leaves_the_user_s_line(pi):
    pi.add_overlay("w1", ONE_WIRE).write_boot(b"dtoverlay=w1,gpiopin=17\n")
    assert "Warning: --din: GPIO17 is in use" in done(pi, f"{FOUR_DIGITS} --force")
    assert pi.start_up().overlays == ["w1", "ch45x-ch451"]


@pytest.mark.parametrize("damage, cause", [(b"", "is not a compiled"), (None, "is missing")])
def test_an_overlay_that_cannot_be_read_is_said_to_be_unchecked(pi, damage, cause):
    pi.write_boot(b"dtoverlay=mine\n")
    if damage is not None:
        (pi.folder / "mine.dtbo").write_bytes(damage)
    assert re.search(f'Could not check .*"dtoverlay=mine".*{cause}', done(pi, FOUR_DIGITS))


def test_cape_universal_holds_no_pin(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree().add_overlay("universal", """
        &am33xx_pinmux { pad: P9_12_default { pinctrl-single,pins = <0x78 0x30 7>; }; };
        &ocp { P9_12_pinmux { compatible = "bone-pinmux-helper"; pinctrl-0 = <&pad>; };
            cape-universal { compatible = "gpio-of-helper"; P9_12 { gpio = <&gpio1 28 0>; }; };
        };""")
    card.write_boot(card.line_for("universal"))
    done(card, FOUR_DIGITS)
    assert card.start_up().tree.at("ocp/P9_12_pinmux").text("status") == "disabled"


def test_a_beagle_s_own_spidev_gives_way_but_not_one_that_the_user_loads(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree().add_overlay("spidev", """&spi0 {
        status = "okay"; channel@0 { compatible = "rohm,dh2228fv"; reg = <0>; }; };""")
    card.write_boot(card.line_for("spidev"))
    assert "chip select 0 is in use" in refused(card, f"{FOUR_DIGITS} --bus spi")

    tree = card.tree_file("am335x-boneblack")
    run("fdtoverlay", "-i", tree, "-o", tree, card.folder / "spidev.dtbo")
    card.write_boot(b"")
    done(card, f"{FOUR_DIGITS} --bus spi")
    assert card.start_up().tree.labelled("spi0").at("channel@0").text("status") == "disabled"


def test_a_second_chip_on_the_usual_pins_does_not_turn_the_first_off(pi):
    done(pi, f'{FOUR_DIGITS} --keys "1 2"')
    said = refused(pi, f"{SETUP} --chip tm1650")
    assert '--sda: GPIO23 is in use by the panel "ch451"' in said
    done(pi, f"{SETUP} --chip tm1650 {advice(said)}")
    assert pi.start_up().overlays == ["ch45x-ch451", "ch45x-tm1650"]


def test_two_of_our_chips_cannot_share_an_i2c_bus(pi):
    done(pi, f"{SETUP} --chip ch422 --gpio")
    assert re.search('I2C address 0x2. is in use by the panel "ch422"',
                     refused(pi, f"{SETUP} --chip ch454"))
    done(pi, f"{SETUP} --chip ch454 --force")
    assert pi.start_up().overlays == ["ch45x-ch454"]


@pytest.mark.parametrize("kind", BOARDS)
def test_an_overlay_that_gives_way_is_named_with_its_pins_and_a_way_to_keep_it(tmp_path, kind):
    card = System(tmp_path, kind).add_tree().add_shipped()
    card.write_boot(card.line_for(SHIPPED_CH451[kind]))
    said = card.sh("ch45xctl setup --chip ch451", "n\n").said
    assert re.search(r"(GPIO17|P9_12).* in use by .*(ch451-gpio|BB-CH451).*turned off", said)
    done(card, f"{FOUR_DIGITS} {advice(said)}")
    assert card.start_up().overlays == [SHIPPED_CH451[kind], "ch45x-ch451"]


def test_a_line_does_not_come_back_onto_another_panel_s_pin(pi):
    pi.write_boot(b"dtoverlay=ch451-gpio\n")
    done(pi, f"{FOUR_DIGITS} --label a --dclk GPIO5")
    done(pi, f"{SETUP} --chip ch455 --label b --sda GPIO27")
    assert "stays off: GPIO27 is in use" in done(pi, f"{SETUP} --remove --label a")
    assert pi.start_up().overlays == ["ch45x-b"]
    done(pi, f"{SETUP} --remove --label b")
    assert pi.boot.read_bytes() == b"dtoverlay=ch451-gpio\n"


def test_nor_onto_the_user_s(pi):
    pi.add_overlay("w1", ONE_WIRE).write_boot(b"dtoverlay=ch451-gpio\n")
    done(pi, f"{FOUR_DIGITS} --dclk GPIO5; echo dtoverlay=w1,gpiopin=27 >>{pi.boot}")
    assert "GPIO27 is in use" in refused(pi, f"{SETUP} --remove --chip ch451")
    done(pi, f"{SETUP} --remove --chip ch451 --force")
    assert pi.start_up().overlays == ["ch451-gpio", "w1"]


@pytest.mark.parametrize("trees_on_card", [True, False])
def test_on_a_running_board_the_next_boot_is_checked(pi, trees_on_card):
    """The running tree has our old panel and a HAT's overlay, but not the newest line."""
    pi.add_overlay("w1", ONE_WIRE).add_overlay("hat", button_on("gpio 6"))
    pi.write_boot(b"dtoverlay=hat\n")
    done(pi, f"{FOUR_DIGITS} --bus spi")
    pi.run_on(pi.start_up().tree)
    pi.write_boot(b"dtoverlay=ch45x-ch451\ndtoverlay=w1,gpiopin=5\n")
    if not trees_on_card:
        pi.tree_file("bcm2711-rpi-4-b").unlink()

    assert "dtoverlay=w1" in refused(pi, f"{FOUR_DIGITS} --din GPIO5")
    assert "in the running system" in refused(pi, f"{FOUR_DIGITS} --din GPIO6")
    done(pi, f"{FOUR_DIGITS} --din GPIO10")


def test_a_full_header_has_no_way_out(pi):
    pins = ", ".join(f"<{pin} 0>" for pin in range(28))
    pi.add_overlay("all", f"&gpio {{ hog {{ gpio-hog; gpios = {pins}; input; }}; }};")
    pi.write_boot(pi.line_for("all"))
    assert "too few free pins" in refused(pi, FOUR_DIGITS)
