# SPDX-License-Identifier: GPL-2.0-only
"""The shipped overlays on real boards' trees, and each parameter of the Raspberry Pi's."""

import re
import shutil

import pytest

from machines import kernels, overlays
from machines.cache import ROOT, BedError, run
from machines.overlays import BONE, PI, load, merge, source

DIGITS = {"ch422": range(4), "ch450": range(2, 8), "ch451": range(8), "ch454": range(8),
          "ch423": range(16), "ch455": range(4)}
KEYPAD = [[2, 3, 4, 30], [5, 6, 7, 48], [8, 9, 10, 46], [55, 11, 28, 32]]
LINKS = {**{f"{wire}-gpios": "&gpio" for wire in ("din", "dclk", "load", "dout")},
         "interrupt-parent": "&gpio", "pinctrl-0": "&gpio"}
PULLED_UP, OPEN_DRAIN = 16, 6
FLAG, GONE = "", None
EXPANDERS = [f"{chip}-expander{bus}" for chip in ("ch422", "ch423") for bus in ("", "-i2c-gpio")]
NUMERIC = [[0x201, 0x202, 0x203, 0x20c], [0x204, 0x205, 0x206, 0x20d], [0x207, 0x208, 0x209, 0x20e],
           [0x20a, 0x200, 0x20b, 0x20f]]
INTERRUPT = {"interrupt-parent": "<&gpio>", "interrupts": "<4 2>", "pinctrl-names": '"default"',
             "pinctrl-0": "<&gpio>"}


def cells(*values):
    return f"<{' '.join(map(str, values))}>"


def keypad(first_dig, rows=KEYPAD):
    return cells(*(seg << 24 | first_dig + column << 16 | code
                   for seg, row in enumerate(rows) for column, code in enumerate(row)))


def parameters(name):
    """Settings of an overlay, each with all that it must change in the panel's properties."""
    if name in EXPANDERS:
        return {"label=rear": {"label": '"rear"'},
                "io_outputs=0x0f,release_on_read": {"wch,io-outputs": "<15>",
                                                    "wch,release-on-read": FLAG},
                "open_drain,oc_initial=5": {"wch,oc-open-drain": FLAG, "wch,oc-initial": "<5>"},
                **({"int_pin=4,int_takes_line": {
                    **INTERRUPT, "interrupt-controller": FLAG, "#interrupt-cells": "<2>",
                    "#address-cells": "<0>", "wch,interrupt-takes-line": FLAG}}
                   if "423" in name else {}),
                **({"no_ack,sda_pin=5,scl_pin=6,delay_us=9": {"wch,no-ack": FLAG}}
                   if name.endswith("gpio") else {})}
    chip, bus = name.split("-", 1)
    lines = list(DIGITS[chip])
    cases = {
        "label=rear": {"label": '"rear"'},
        "message=boot": {"wch,boot-message": '"boot"'},
        "brightness=0": {"default-brightness": "<0>"},
        "invert": {"wch,invert-segments": FLAG},
        "invert=off": {},
        "align=right,font=legible,scroll_ms=60,scroll_gap=3": {
            "wch,align": '"right"', "wch,font": '"legible"', "wch,scroll-step-ms": "<60>",
            "wch,scroll-gap": "<3>"},
        "colon": {"wch,colons": cells(1, {"ch422": 3, "ch455": 3, "ch450": 6}.get(chip, 4), 0)},
        "nodot,colon=0,colon_dig=2,colon_seg=7": {"wch,segments": cells(*range(7)),
                                                  "wch,colons": "<0 2 7>"},
    }
    matrix = {"wch,digits": GONE, "wch,matrix": "<1 1>"}
    cases["matrix"] = matrix
    cases["matrix,rotate=270,mirror"] = {**matrix, "wch,matrix-rotation": "<270>",
                                         "wch,matrix-mirror": FLAG}
    for count in range(1, min(len(lines), 8) + 1):
        cases[f"digits={count}"] = {"wch,digits": cells(*lines[:count])}
        cases[f"rdigits={count}"] = {"wch,digits": cells(*lines[:count][::-1])}
    turned = lines[1:8] + lines[:1]
    cases[",".join(f"pos{at}={line}" for at, line in enumerate(turned))] = {
        "wch,digits": cells(*turned, *lines[8:])}

    if chip not in ("ch422", "ch423"):
        keys = {"linux,keymap": keypad(lines[0])}
        if bus == "gpio":
            keys["dout-gpios"] = cells("&gpio", 23, PULLED_UP)
        else:
            cases["keypad,int_pin=4"] = {**keys, **INTERRUPT}
        cases["numeric"] = {**keys, "linux,keymap": keypad(lines[0], NUMERIC)}
        cases["keypad,autorepeat,nodigits"] = {**keys, "autorepeat": FLAG, "wch,digits": GONE}
        cases["keypad=off"] = {}
    if chip in ("ch451", "ch454"):
        cases["active_high"] = {"wch,digits-active-high": FLAG}
        cases["current_limit"] = {"wch,current-limit": FLAG}
        cases["scan_limit=8"] = {"wch,scan-limit": "<8>"}

    pins = {"gpio-controller": FLAG, "#gpio-cells": "<2>"}
    if chip == "ch422":
        pins["wch,digits"] = GONE
        cases["gpio,open_drain,oc_initial=5"] = {**pins, "wch,oc-open-drain": FLAG,
                                                 "wch,oc-initial": "<5>"}
    if chip in ("ch422", "ch454"):
        cases["gpio"] = pins
        cases["gpio,io_outputs=0xf0"] = {**pins, "wch,io-outputs": "<240>"}
        cases["gpio,release_on_read"] = {**pins, "wch,release-on-read": FLAG}
    if bus == "i2c-gpio":
        cases["no_ack"] = {"wch,no-ack": FLAG}
    if chip == "ch455":
        cases["int_takes_line"] = {"wch,interrupt-takes-line": FLAG}
    if chip == "ch454":
        cases.update({f"type={size}": {"wch,digit-type": f'"{size}-segment"'}
                      for size in (7, 14, 16)})
    if chip in ("ch423", "ch451", "ch454"):
        chain, two = ("chain=2,", {"#daisy-chained-devices": "<2>"}) if "451" in chip else ("", {})
        cases[f"{chain}digits16"] = {"wch,digits": cells(*range(16)), **two}
        cases[f"{chain}rdigits16"] = {"wch,digits": cells(*range(15, -1, -1)), **two}
    if chip == "ch451":
        cases["chain=4,matrix,across=4,rorder=4"] = {
            **matrix, "#daisy-chained-devices": "<4>", "wch,matrix": "<4 1>",
            "wch,matrix-order": "<3 2 1 0>"}
        cases["chain=1"] = {}
        order = ",".join(f"order{at}={at ^ 5}" for at in range(16))
        cases[f"chain=16,matrix,across=8,down=2,{order}"] = {
            **matrix, "#daisy-chained-devices": "<16>", "wch,matrix": "<8 2>",
            "wch,matrix-order": cells(*(at ^ 5 for at in range(16)))}
        cases["watchdog,timeout=20"] = {"wch,watchdog": FLAG, "timeout-sec": "<20>"}

    if bus == "gpio":
        cases["delay_ns=2000"] = {"wch,clock-delay-ns": "<2000>"}
        cases["din_pin=5,dclk_pin=6,load_pin=13,dout_pin=19"] = {
            "din-gpios": "<&gpio 5 0>", "dclk-gpios": "<&gpio 6 0>", "load-gpios": "<&gpio 13 0>",
            "dout-gpios": cells("&gpio", 19, PULLED_UP)}
    if bus == "spi":
        cases["cs=1,speed=250000"] = {"reg": "<1>", "spi-max-frequency": "<250000>"}
    if bus == "i2c-gpio":
        cases["sda_pin=5,scl_pin=6,delay_us=9"] = {}
    return cases


def panel_of(board, line):
    panel, = merge(board, line).panels()
    return panel


def properties(panel):
    return dict(re.findall(r"^([^ ;]+)(?: = (.*))?;$", source(panel, links=LINKS), re.M))


def offered(name):
    return set(load(overlays.overlay(name)).at("__overrides__").props)


def on_boards(*names):
    return pytest.mark.parametrize("name, board", [(name, board) for name in names
                                                   for board in overlays.boards(name)])


def enabled(node):
    return not node or node.text("status") in ("", "okay") and enabled(node.parent)


def test_there_is_an_overlay_for_each_chip_and_connection_and_a_board_for_each():
    assert set(PI) == {"ch451-gpio", "ch451-spi", *EXPANDERS,
                       *(f"{chip}-{bus}" for bus in ("i2c", "i2c-gpio")
                         for chip in ("ch422", "ch423", "ch450", "ch454", "ch455"))}
    assert BONE == [f"BB-{chip.upper()}-00A0" for chip in sorted(DIGITS)]
    assert all(overlays.boards(name) for name in PI + BONE)


def test_make_builds_in_place_without_a_warning_and_cleans_up(tmp_path):
    copy = shutil.copytree(overlays.DTS, tmp_path / "dts", ignore=shutil.ignore_patterns("*.dtbo"))
    before = set(copy.rglob("*"))
    assert all(line.split()[0] == "DTC" for line in run("make", cwd=copy).splitlines())
    assert set(copy.rglob("*")) - before == {
        *(copy / f"raspberrypi/{name}.dtbo" for name in PI),
        *(copy / f"beaglebone/{name}.dtbo" for name in BONE)}
    run("make", "clean", cwd=copy)
    assert set(copy.rglob("*")) == before

    (copy / "include/constants.dtsi").unlink()
    with pytest.raises(BedError, match="constants.dtsi"):
        run("make", "-k", cwd=copy)
    assert not list(copy.rglob("*.dtbo"))


@on_boards(*PI, *BONE)
def test_overlay_applies_and_enables_its_panel(name, board, tmp_path):
    run("fdtoverlay", "-i", overlays.board(board), "-o", tmp_path / "merged.dtb",
        overlays.overlay(name))
    tree = load(tmp_path / "merged.dtb")
    panel, = tree.panels()
    assert panel.text("compatible") == "wch," + re.search(r"ch\d+", name.lower())[0]
    assert enabled(panel)
    assert properties(panel) == properties(panel_of(board, name))
    if "reg" in panel.props:
        assert (panel.parent.cells("#address-cells"), panel.parent.cells("#size-cells")) == \
            ([1], [0])
        assert [node for node in panel.parent.children
                if enabled(node) and node.cells("reg") == panel.cells("reg")] == [panel]


@on_boards(*PI)
def test_each_parameter_changes_what_it_should_and_nothing_else(name, board):
    plain = properties(panel_of(board, name))
    assert plain.get("wch,digits") == (None if name in EXPANDERS else cells(*DIGITS[name[:5]]))
    for setting, changes in parameters(name).items():
        expected = {key: value for key, value in {**plain, **changes}.items() if value is not GONE}
        assert properties(panel_of(board, f"{name},{setting}")) == expected, setting


@pytest.mark.parametrize("name", PI)
def test_every_parameter_is_tried(name):
    assert offered(name) == set(re.findall(r"(?:^|,)(\w+)", ",".join(parameters(name))))


def test_every_overlay_and_parameter_is_valid_by_the_bindings():
    lines = PI + BONE + [f"{name},{setting}" for name in PI for setting in parameters(name)]
    trees = {}
    for line in lines:
        panel = panel_of("bare", line)
        trees[overlays.on_bare_board(overlays.bus_of(panel), source(panel, links=LINKS))] = line
    said = overlays.validate({line: tree for tree, line in trees.items()})
    assert {line: text for line, text in said.items() if text} == {}


@pytest.mark.parametrize("line", [
    "ch451-gpio,digits=9", "ch450-i2c,rdigits=7", "ch422-i2c,digits=5", "ch451-spi,cs=2",
    "ch454-i2c,type=9", "ch451-gpio,matrix,rotate=45", "ch451-gpio,load_pin=28",
    "ch450-i2c,int_pin=40", "ch422-i2c,keypad", "ch450-i2c,watchdog",
    "ch451-spi,scan_limit=9", "ch451-spi,delay_ns=1", "ch451-spi,chain=17",
    "ch455-i2c,align=top",
])
def test_an_impossible_parameter_is_refused(line):
    with pytest.raises(BedError, match="no match|unknown param"):
        merge("bare", line)


@pytest.mark.parametrize("board", overlays.boards(PI[0]))
def test_pi_panels_are_on_the_documented_pins(board):
    def pins(line, *wires):
        tree = merge(board, line)
        panel, = tree.panels()
        node = panel.parent if "sda" in wires else panel
        found = [node.cells(f"{wire}-gpios") for wire in wires]
        assert {tree.with_phandle(cell[0]) for cell in found} == {tree.labelled("gpio")}
        return [cell[1] for cell in found]

    assert pins("ch451-gpio,keypad", "din", "dclk", "load", "dout") == [17, 27, 22, 23]
    assert pins("ch451-gpio,dout_pin=4,keypad", "dout") == [4]
    assert pins("ch450-i2c-gpio", "sda", "scl") == [23, 24]
    assert pins("ch422-i2c-gpio,sda_pin=5,scl_pin=6", "sda", "scl") == [5, 6]

    bus = panel_of(board, "ch454-i2c-gpio,delay_us=9").parent
    assert bus.cells("i2c-gpio,delay-us") == [9]
    assert bus.cells("sda-gpios")[2] == bus.cells("scl-gpios")[2] == OPEN_DRAIN | PULLED_UP

    tree = merge(board, "ch454-i2c,keypad,int_pin=4")
    panel, = tree.panels()
    state = tree.with_phandle(panel.cells("pinctrl-0")[0])
    assert panel.parent is tree.labelled("i2c_arm")
    assert state.parent is tree.with_phandle(panel.cells("interrupt-parent")[0])
    assert state.parent is tree.labelled("gpio")
    assert source(state) == "brcm,function = <0>;\nbrcm,pins = <4>;\nbrcm,pull = <2>;\n"


@pytest.mark.parametrize("board", overlays.boards(PI[0]))
@pytest.mark.parametrize("select", [0, 1])
def test_spi_takes_one_chip_select_from_spidev(board, select):
    bus = merge(board, f"ch451-spi,cs={select}").labelled("spi0")
    assert {node.name for node in bus.children if enabled(node)} == \
        {f"panel@{select}", f"spidev@{1 - select}"}


@pytest.mark.parametrize("board", overlays.boards(PI[0]))
def test_several_panels_can_be_loaded_together(board):
    tree = merge(board, "ch451-gpio,label=a",
                 "ch451-gpio,label=b,din_pin=20,dclk_pin=21,load_pin=5",
                 "ch451-spi,label=c", "ch451-spi,label=d,cs=1", "ch422-i2c,label=e",
                 "ch450-i2c-gpio,label=f,int_pin=4",
                 "ch454-i2c-gpio,label=g,sda_pin=6,scl_pin=13,int_pin=12")
    assert sorted(panel.text("label") for panel in tree.panels()) == list("abcdefg")
    assert {panel.text("label"): tree.with_phandle(phandle).cells("brcm,pins")
            for panel in tree.panels() for phandle in panel.cells("pinctrl-0")} == \
        {"f": [4], "g": [12]}


# Header pin: the pad's name in the kernel's am33xx.h
PADS = {"P9_12": "GPMC_BEN1", "P9_14": "GPMC_A2", "P9_16": "GPMC_A3", "P9_23": "GPMC_A1",
        "P9_17": "SPI0_CS0", "P9_18": "SPI0_D1"}
BONE_I2C = {"scl": "P9_17", "sda": "P9_18"}
BONE_CH451 = {"din": "P9_12", "dclk": "P9_14", "load": "P9_16", "dout": "P9_23"}


@on_boards(*BONE)
def test_beaglebone_muxes_the_documented_pins_and_they_are_free(name, board):
    header = (kernels.source() / "include/dt-bindings/pinctrl/am33xx.h").read_text()
    tree = merge(board, name)
    panel, = tree.panels()
    owner, wires = (panel, BONE_CH451) if "451" in name else (panel.parent, BONE_I2C)
    on_gpios = overlays.bus_of(panel) != "i2c"
    assert on_gpios or owner is tree.labelled("i2c1")
    assert owner.text("pinctrl-names") == "default"

    def pads(node, cells=tree.labelled("am33xx_pinmux").cells("#pinctrl-cells")[0]):
        """As pinctrl-single reads them: whole rows only, whose values are ORed."""
        states = (tree.with_phandle(phandle) for phandle in node.cells("pinctrl-0"))
        return {0x800 + row[0]: row[1] | row[-1] for state in states
                for row in zip(*[iter(state.cells("pinctrl-single,pins"))] * (cells + 1))}

    ours = pads(owner)
    assert pads(owner, 1) == pads(owner, 2), "BeagleBoard.org's trees differ from mainline's"
    assert len(ours) == len(wires)
    for wire, pin in wires.items():
        pad = ours[int(re.search(rf"AM335X_PIN_{PADS[pin]}\s+(\w+)", header)[1], 0)]
        assert pad & 0x1f == 0x10 | (7 if on_gpios else 2), "pulled up, and in the right mode"
        assert pad & 0x20 or wire in ("din", "dclk", "load"), "can be read"
        assert not enabled(tree.labelled("ocp").at(f"{pin}_pinmux"))
        if on_gpios:
            bank, line, _ = owner.cells(f"{wire}-gpios")
            assert tree.with_phandle(bank).text("gpio-line-names").split("\0")[line][:5] == pin

    assert [node.path for node in tree.walk()
            if node is not owner and enabled(node) and pads(node).keys() & ours.keys()] == []


def test_constants_are_the_kernels():
    ours = re.findall(r"^#define (\w+)\s+(\d+)$",
                      (overlays.DTS / "include/constants.dtsi").read_text(), re.M)
    headers = ("gpio/gpio.h", "input/input.h", "interrupt-controller/irq.h")
    text = "".join(f"#include <dt-bindings/{header}>\n" for header in headers)
    text += "".join(f"#if {name} != {value} || !defined({name})\n{name}_differs\n#endif\n"
                    for name, value in ours)
    assert len(ours) == 4
    assert run("cpp", "-P", "-I", kernels.source() / "include", stdin=text).split() == []


def test_a_copy_of_an_overlay_can_use_any_key_s_name(tmp_path):
    copy = shutil.copytree(overlays.DTS, tmp_path / "dts")
    text = (copy / "beaglebone/BB-CH451-00A0.dtso").read_text()
    (copy / "beaglebone/mine.dtso").write_text(
        text.replace("KEYPAD_4X4(0)", "MATRIX_KEY(0, 1, KEY_UP)"))
    run("make", "beaglebone/mine.dtbo", cwd=copy)
    assert load(copy / "beaglebone/mine.dtbo").panels()[0].cells("linux,keymap") == [0x10067]


def test_quick_starts_list_every_overlay_and_parameter_and_their_lines_apply():
    pi, bone = ((ROOT / f"Documentation/{page}.md").read_text()
                for page in ("pi-overlays", "beaglebone"))
    assert [name for name in PI if f"`{name}`" not in pi] == []
    assert set(BONE) - set(re.findall(r"[\w-]+", bone)) == set()

    rows = re.findall(r"^\| (`.*?) \|", pi.split("## Parameters")[1], re.M)
    listed = set(re.findall(r"`(\w+)", " ".join(rows))) | {f"pos{at}" for at in range(8)}
    listed |= {f"order{at}" for at in range(16)}
    assert listed == set().union(*map(offered, PI))

    lines = re.findall(r"^dtoverlay=(.+)", pi, re.M)
    assert lines and all(merge("bare", line).panels() for line in lines)


def test_the_relay_recipe_names_an_overlay_that_drives_no_digits():
    recipe = (ROOT / "Documentation/recipes.md").read_text().split("## Relay")[1].split("## ")[0]
    panel = panel_of("bare", re.search(r"dtoverlay=([\w,=-]+)", recipe)[1])
    assert "gpio-controller" in panel.props and "wch,digits" not in panel.props
