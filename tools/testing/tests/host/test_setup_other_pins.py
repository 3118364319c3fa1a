# SPDX-License-Identifier: GPL-2.0-only
"""The pins and buses that ch45xctl setup takes on Allwinner, Rockchip and Amlogic processors.

The right values are those of the kernel's bindings, and of each board's manual.
"""

import re
import shlex
import shutil

import pytest

from cards.other_boards import (ODROID_C4, ORANGE_PC, POTATO, ROCK64, ROCK_3A, ZERO2, Armbian,
                                Board, Extlinux)
from machines import kernels, overlays
from machines.cache import ROOT, run
from machines.system import SCRAMBLED, recipe
from common import FOUR_DIGITS, button_on, device_on, done, only, refused

SETUP = "ch45xctl setup --yes"
QUICK_START = "Documentation/other-boards.md"
ODROID_C2 = Board("meson-gxbb-odroidc2", "meson64", "--din GPIOX_19 --dclk GPIOX_11 --load GPIOX_9")
S400 = Board("meson-axg-s400", "meson64", "--din gpio:60 --dclk gpio:61 --load gpio:62")
PINE64 = Board("sun50i-a64-pine64", "sun50i", "")
PLAY = Board("k3-am625-beagleplay", "sun50i",
             "--din main_gpio1:9 --dclk main_gpio1:10 --load main_gpio1:11")


def each(argument, *cases):
    return pytest.mark.parametrize(argument, cases, ids=lambda it: getattr(it, "tree", None))


def panel(card):
    boot = card.start_up()
    assert boot.complaints == []
    return boot.tree, only(boot.tree.panels())


def states(tree, node):
    return [tree.with_phandle(phandle) for phandle in node.cells("pinctrl-0")]


@each("board, typed, label, cells",
      (ZERO2, "PC10", "pio", [2, 10]), (ZERO2, "pc10", "pio", [2, 10]),
      (ZERO2, "pio:74", "pio", [2, 10]), (ORANGE_PC, "PL7", "r_pio", [0, 7]),
      (ORANGE_PC, "R_PIO:7", "r_pio", [0, 7]), (ROCK64, "gpio2_c7", "gpio2", [23]),
      (ROCK64, "gpio2:23", "gpio2", [23]), (ODROID_C4, "PIN_16", "gpio", [65]),
      (ODROID_C4, "pin16", "gpio", [65]), (ODROID_C4, "GPIOX_0", "gpio", [65]),
      (ODROID_C4, "gpio:65", "gpio", [65]), (ODROID_C4, "gpioao_4", "gpio_ao", [4]),
      (POTATO, "'7J1 Header Pin22'", "gpio", [79]), (ODROID_C2, "GPIOX_8", "gpio", [100]))
def test_the_names_of_a_pin(tmp_path, board, typed, label, cells):
    card = Armbian(tmp_path, board)
    done(card, f"{FOUR_DIGITS} {board.pins} --din {typed}")
    tree, node = panel(card)
    assert node.cells("din-gpios") == [*tree.labelled(label).cells("phandle"), *cells, 0]


@each("board, typed",
      (ZERO2, "PC32"), (ZERO2, "PZ1"), (ZERO2, "GPIO2_C1"), (ZERO2, "pio:352"), (ZERO2, "pin11"),
      (ROCK64, "GPIO4_A0"), (ROCK64, "GPIO2_E1"), (ROCK64, "gpio2:32"), (ROCK64, "GPIO17"),
      (ODROID_C4, "gpio_ao:15"), (ODROID_C4, "GPIOX_20"), (ODROID_C4, "pin1"),
      (ODROID_C4, "uart_a_tx"))
def test_a_pin_that_the_processor_lacks_is_refused_with_an_example(tmp_path, board, typed):
    card = Armbian(tmp_path, board)
    said = refused(card, f"{FOUR_DIGITS} {board.pins} --din {typed} --force")
    example = re.search(r"not a usable GPIO pin.* like (\S+)", said)[1]
    assert card.sh(f"{FOUR_DIGITS} {board.pins} --din {example} --print").status == 0


@each("board", ZERO2, ROCK64, ODROID_C4)
def test_with_no_usual_wires_the_pins_or_the_controller_must_be_given(tmp_path, board):
    card = Armbian(tmp_path, board)
    assert "--din: this board has no default pins" in refused(card, FOUR_DIGITS)
    assert "--dout: this board has no" in refused(card, f"{FOUR_DIGITS} {board.pins} --keys 1")
    assert re.search("--i2c: .*--sda and --scl.* i2c0, i2c1",
                     refused(card, f"{SETUP} --chip ch454"))
    assert re.search("--spi: .*It has: spi", refused(card, f"{FOUR_DIGITS} --bus spi"))


@each("board, pin, user",
      (ZERO2, "PH0", "uart0"), (ZERO2, "PF2", "mmc0"), (ZERO2, "PC13", "led"),
      (ZERO2, "PF6", "mmc0"), (ZERO2, "PC2", "spi0"), (ORANGE_PC, "PL3", "key"),
      (ROCK64, "GPIO2_A4", "i2c1"), (ROCK64, "GPIO1_A0", "sdmmc"), (ROCK64, "GPIO2_A6", "pmic"),
      (ODROID_C4, "GPIOAO_0", "uart_AO"), (ODROID_C4, "GPIOC_2", "sd_emmc_b"),
      (ODROID_C4, "GPIOZ_4", "ethmac"), (POTATO, "BOOT_3", "sd_emmc_c"),
      (ODROID_C2, "GPIODV_24", "i2c_A"))
def test_the_board_s_own_devices_keep_their_pins(tmp_path, board, pin, user):
    said = refused(Armbian(tmp_path, board), f"{FOUR_DIGITS} {board.pins} --din {pin}")
    assert re.search(f"--din: {pin} is in use by .*{user}", said)


@pytest.mark.parametrize("body", [
    "&pio { fan { gpio-hog; gpios = <2 3 0>, <2 7 0>; output-low; }; };",
    "&{/} { touch { interrupt-parent = <&pio>; interrupts = <2 7 2>; }; };",
    "&{/} { touch { interrupts-extended = <&pio 2 3 2>, <&pio 2 7 2>; }; };",
    "&{/} { two { gpios = <&pio 2 3 0>, <&pio 2 7 0>; }; };"])
def test_allwinner_s_three_cells_are_read_wherever_they_are(tmp_path, body):
    card = Armbian(tmp_path, ZERO2)
    card.add_overlay("mine", body).load("mine")
    said = refused(card, f"{FOUR_DIGITS} {ZERO2.pins}")
    assert re.findall(r"(\w+) is in use", said) == ["PC7"] and "board's manual" in said


def test_free_pins_are_suggested_where_the_tree_names_the_header(tmp_path):
    card = Armbian(tmp_path, ODROID_C4)
    card.add_overlay("mine", button_on("gpio 68")).load("mine")
    said = refused(card, f"{FOUR_DIGITS} {ODROID_C4.pins}")
    assert "--din: PIN_11 is in use" in said
    said = done(card, f"{FOUR_DIGITS} {ODROID_C4.pins} {re.search('free: (.*)', said)[1]}")
    assert "DIN=PIN_" in said and "manual" not in said


def test_a_pin_that_may_not_be_on_the_header_gets_a_note(tmp_path):
    said = done(Armbian(tmp_path, ZERO2), f"{FOUR_DIGITS} {ZERO2.pins}")
    assert re.search("Note: .*3.3 V pins of its header: PC7, PC8, PC9", said)


def test_a_bank_on_1_8_volts_is_refused(tmp_path):
    said = refused(Armbian(tmp_path, ZERO2), f"{FOUR_DIGITS} {ZERO2.pins} --din PG8")
    assert "PG8 works at 1.8 V" in said


def test_allwinner_s_interrupt_has_a_bank_and_a_pull_up(tmp_path):
    card = Armbian(tmp_path, ZERO2)
    said = done(card, f"{SETUP} --chip ch455 --keys 1 --sda PC7 --scl PC8 --int PC9")
    tree, node = panel(card)
    state = only(states(tree, node))
    assert node.cells("interrupts") == [2, 9, 2] and "Could not check that PC9 can" in said
    assert (state.parent, state.text("pins")) == (tree.labelled("pio"), "PC9")
    assert "bias-pull-up" in state.props and node.parent.cells("sda-gpios")[1:] == [2, 7, 22]


def test_rockchip_s_inputs_are_pulled_up_by_a_state(tmp_path):
    card = Armbian(tmp_path, ROCK64)
    done(card, f"{FOUR_DIGITS} {ROCK64.pins} --keys 1 --dout GPIO2_C4")
    tree, node = panel(card)
    state = only(states(tree, node))
    assert state.parent.parent is tree.labelled("pinctrl")
    assert state.cells("rockchip,pins")[:3] == [2, 20, 0]
    assert "bias-pull-up" in tree.with_phandle(state.cells("rockchip,pins")[3]).props


def test_a_rockchip_that_cannot_choose_a_pull_gets_no_state(tmp_path):
    card = Armbian(tmp_path, Board("rk3066a-marsboard", "rockchip64", ""))
    done(card, f"{SETUP} --chip ch455 --sda GPIO4_C1 --scl GPIO4_C2")
    assert "pinctrl-0" not in panel(card)[1].parent.props


@each("board, options", (ODROID_C4, "--sda pin3 --scl pin5 --int pin7"),
      (ZERO2, "--sda PC7 --scl PC8 --int PL1"))
def test_a_pin_that_cannot_interrupt_is_refused(tmp_path, board, options):
    said = refused(Armbian(tmp_path, board), f"{SETUP} --force --chip ch455 --keys 1 {options}")
    assert re.search("--int: .* cannot interrupt", said)


@each("board, options, bus, labels, select",
      (ZERO2, "ch455 --i2c i2c3", "i2c3", "i2c3_ph_pins", None),
      (ZERO2, "ch455 --i2c 3 --sda PH5 --scl PH4", "i2c3", "i2c3_ph_pins", None),
      (ORANGE_PC, "ch455 --i2c 0", "i2c0", "i2c0_pins", None),
      (ROCK64, "ch455 --i2c I2C0", "i2c0", "i2c0_xfer", None),
      (ROCK_3A, "ch455 --i2c 2 --sda GPIO4_B4 --scl GPIO4_B5", "i2c2", "i2c2m1_xfer", None),
      (ODROID_C4, "ch455 --i2c i2c2", "i2c2", "i2c2_sda_x_pins i2c2_sck_x_pins", None),
      (ODROID_C4, "ch455 --i2c i2c3 --sda pin27 --scl pin28", "i2c3",
       "i2c3_sda_a_pins i2c3_sck_a_pins", None),
      (ZERO2, "ch451 --spi spi1", "spi1", "spi1_pins", [7, 5, 1]),
      (ZERO2, "ch451 --spi 1 --load PH9", "spi1", "spi1_pins", [7, 9, 1]),
      (ORANGE_PC, "ch451 --spi spi0", "spi0", "spi0_pins", None),
      (ODROID_C4, "ch451 --spi spicc0", "spicc0", "spicc0_x_pins", [75, 1]))
def test_a_controller_gets_its_pins_and_keeps_them(tmp_path, board, options, bus, labels, select):
    card = Armbian(tmp_path / "first", board)
    done(card, f"{SETUP} --chip {options} --digits 4")
    for _ in "set up", "changed":
        tree, node = panel(card)
        assert node.parent is tree.labelled(bus) and node.parent.text("status") == "okay"
        assert states(tree, node.parent) == [tree.labelled(label) for label in labels.split()]
        assert node.parent.text("pinctrl-names") == "default"
        assert node.parent.cells("cs-gpios")[1:] == (select or [])
        card.run_on(tree)
        assert "edited" not in done(card, f"{SETUP} --chip {options[:5]} --change --reverse")

    again = Armbian(tmp_path / "again", board)
    done(again, f"{card.sh('ch45xctl setup --list').out.strip()} --yes")
    assert overlays.dump(again.start_up().tree) == overlays.dump(card.start_up().tree)


@each("board, options, cause",
      (PINE64, "ch451 --spi 0 --cs 1", "no chip select 1"),
      (ROCK64, "ch451 --spi 0", "chip select 0 is in use by .*flash"),
      (ROCK64, "ch451 --spi 0 --cs 1", "no chip select 1"),
      (ROCK64, "ch455 --i2c 1 --sda GPIO2_C1", "another device needs it"),
      (ROCK_3A, "ch422 --gpio --i2c 0", "I2C address 0x20 is in use by .*pmic"),
      (ZERO2, "ch455 --i2c i2c1", "no pins in the board's tree"),
      (ZERO2, "ch455 --i2c i2c3 --sda PC7 --scl PC8", "can be on these pins: PH4, PH5"),
      (ZERO2, "ch455 --i2c i2c0", "PI5.* in use by"),
      (ZERO2, "ch455 --i2c i2c9", "no such controller.*It has: i2c0, "),
      (ODROID_C4, "ch455 --i2c i2c0", "Say which ones you use, with --sda and --scl"),
      (ODROID_C4, "ch451 --spi spicc1 --cs 1", "no chip select 1"))
def test_a_controller_that_cannot_serve_is_refused(tmp_path, board, options, cause):
    assert re.search(cause, refused(Armbian(tmp_path, board), f"{SETUP} --chip {options}"))


def test_an_address_on_a_bus_that_another_overlay_has_turned_on_is_in_use(tmp_path):
    card = Armbian(tmp_path, ZERO2)
    pins = 'pinctrl-names = "default"; pinctrl-0 = <&mine>;'
    card.add_overlay("fan", '&pio { mine: a { pins = "PH0", "PH1"; function = "i2c1"; }; };'
                     '&uart0 { status = "disabled"; };' + device_on("i2c1", 0x27, pins))
    card.load("fan")
    assert "address 0x27 is in use" in refused(card, f"{SETUP} --chip ch450 --i2c 1")
    card.add_overlay("fan", '&pio { mine: a { pins = "PH2", "PH3"; function = "i2c1"; }; };' +
                     device_on("i2c1", 0x50, pins))
    assert "PH2, PH3" in done(card, f"{SETUP} --chip ch455 --i2c 1")
    assert card.start_up().overlays == ["fan", "ch45x-ch455"]


def test_a_bus_number_is_the_running_kernel_s_where_the_tree_has_no_alias(tmp_path):
    card = Armbian(tmp_path, ZERO2)
    card.run_on(card.start_up().tree)
    (tmp_path / "sys/bus/i2c/devices/i2c-1").mkdir(parents=True)
    (tmp_path / "sys/bus/i2c/devices/i2c-1/of_node").symlink_to(
        "../../../../firmware/devicetree/base/soc/i2c@5002c00")
    done(card, f"{SETUP} --chip ch455 --i2c 1")
    tree, node = panel(card)
    assert node.parent is tree.labelled("i2c3")


@each("board, options", (ZERO2, "ch455 --keys 1 --sda PC7 --scl PC8 --int PC9 --digits 4"),
      (ROCK64, f"ch451 {ROCK64.pins} --dout GPIO2_C4 --keys 1 --digits 4"),
      (ODROID_C4, "ch422 --sda PIN_3 --scl PIN_5 --relays pump"))
def test_list_gives_back_the_command(tmp_path, board, options):
    card = Armbian(tmp_path, board)
    done(card, f"{SETUP} --chip {options}")
    listed = shlex.split(card.sh("ch45xctl setup --list").out.splitlines()[-1])
    assert set(re.findall(r"\b(?:P|GPIO)\w+", options)) <= set(listed)
    assert "nothing was changed" in done(card, shlex.join(listed))


@each("title, board", ("3. Describe your panel", ZERO2), ("The board's own I2C or SPI", ZERO2))
def test_the_quick_start(tmp_path, title, board):
    card = Armbian(tmp_path, board)
    assert card.sh(recipe(title, page=QUICK_START), "y\n").status == 0
    assert panel(card)[1].cells("wch,digits") == [0, 1, 2, 3]


def test_the_quick_start_s_way_for_a_board_that_is_refused(tmp_path):
    card = Extlinux(tmp_path, PLAY)
    done(card, recipe("If setup refuses your board", page=QUICK_START))
    assert "din-gpios = <&main_gpio1 9 0>" in (tmp_path / "panel.dts").read_text()


def test_identify_hands_its_answers_to_setup(tmp_path):
    card = Armbian(tmp_path, ZERO2)
    done(card, f"{SETUP} --chip ch451 {ZERO2.pins}")
    card.bind(card.start_up().tree)
    done(card, f"printf '{SCRAMBLED}' | ch45xctl identify --setup -- --yes")
    _, node = panel(card)
    assert node.cells("wch,digits") == [3, 1, 0, 2] and node.cells("din-gpios")[1:] == [2, 7, 0]


@each("board", ZERO2, ORANGE_PC, ROCK64, ROCK_3A, ODROID_C4, PLAY)
def test_without_symbols_print_gives_the_overlay_for_the_tree_that_has_them(tmp_path, board):
    card = Extlinux(tmp_path, board)
    run("fdtput", "-r", card.tree_file(), "/__symbols__")
    printed = card.sh(f"{FOUR_DIGITS} {board.pins} --print")
    assert printed.status == 0 and "only a start" in printed.said
    assert "&i2c3 {" in card.sh(f"{SETUP} --chip ch455 --i2c i2c3 --print").out
    assert "not a usable" in refused(card, f"{FOUR_DIGITS} {board.pins} --din 'a b>:1' --print")

    card.add_tree().add_overlay("mine", printed.out.split("/plugin/;")[1]).load("mine")
    assert panel(card)
    assert card.sh(f"{FOUR_DIGITS} {board.pins} --print").out == printed.out


def test_pins_that_we_cannot_mux_change_nothing(tmp_path):
    card = Extlinux(tmp_path, PLAY)
    said = refused(card, f"{FOUR_DIGITS} {PLAY.pins} --force")
    assert re.search("BeaglePlay.*cannot mux.*\n.*--print", said)
    assert "can-set-up=no" in card.sh("ch45xctl board").out


def test_a_panel_is_listed_and_removed_whatever_has_become_of_the_tree(tmp_path):
    card = Armbian(tmp_path, ZERO2)
    done(card, f"{FOUR_DIGITS} {ZERO2.pins}")
    shutil.rmtree(card.trees)
    assert "--din pio:71" in card.sh("ch45xctl setup --list").out
    done(card, f"{SETUP} --remove --chip ch451")
    assert card.boot.read_bytes() == card.start


def test_an_amlogic_processor_with_no_table_says_what_was_not_checked(tmp_path):
    card = Armbian(tmp_path, S400)
    assert "Could not check the pins of" in done(card, f"{FOUR_DIGITS} {S400.pins}")
    assert panel(card)


@pytest.mark.parametrize("soc", ["g12a", "gxl", "gxbb"])
@pytest.mark.parametrize("ours, theirs", [("pins", "periphs"), ("ao_pins", "aobus")])
def test_amlogic_s_tables_are_those_of_the_kernel(soc, ours, theirs):
    def array(text, name):
        return re.search(rf"{name}\[\] = {{(.*?)}};", text, re.S)[1]

    driver = (kernels.source() / f"drivers/pinctrl/meson/pinctrl-meson-{soc}.c").read_text()
    numbers = (kernels.source() / f"include/dt-bindings/gpio/meson-{soc}-gpio.h").read_text()
    table = array((ROOT / "tools/ch45xctl/board/meson-pins.h").read_text(), f"{soc}_{ours}")
    entries = [entry.split() for entry in re.findall('"(.*?)"', table)]
    pins = {group: re.findall(r"\w+", body) for group, body in
            re.findall(r"int (\w+)_pins\[\]\s*=\s*{(.*?)}", driver, re.S)}
    groups = re.findall(r"\bGROUP\((\w+)", array(driver, f"_{theirs}_groups"))

    assert [entry[0] for entry in entries] == \
        re.findall(r"MESON_PIN\((\w+)", array(driver, f"_{theirs}_pins"))
    for line, (name, *listed) in enumerate(entries):
        assert re.search(rf"\b{name}\s+{line}\b", numbers)
        assert set(listed) == {group for group in groups if name in pins[group]}
