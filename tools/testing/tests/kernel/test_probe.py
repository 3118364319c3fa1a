# SPDX-License-Identifier: GPL-2.0-only
"""Loading, finding the chip, and refusing what it cannot do."""

import errno
import re

import pytest

from machines.cache import ROOT
from machines.panel import Panel
from machines.rigs import RESET, Rig, cells, digits, keymap
from common import BUSES, TAKES_LINE, logged, only
from common import (CH450_FOUR, FOUR, KEYS, PINS, driver_log, every_connection, fails_with, on,
                    shapes)


@on(*every_connection()[:2], Rig("ch450", "i2c", CH450_FOUR), Rig("ch422", "i2c", FOUR),
    Rig("ch454", "i2c", FOUR))
def test_the_module_autoloads_from_the_device_tree(bare):
    bare.machine.sh("rmmod ch45x")
    assert not bare.connect().bound()
    bare.machine.sh(f'modprobe "$(cat {bare.device}/modalias)"')
    assert bare.bound()


@on(Rig("ch451", "gpio", FOUR))
def test_unloading_leaves_nothing_behind(panel):
    panel.machine.sh("rmmod ch45x")
    folders = f"/sys/kernel/debug /sys/bus/*/drivers /sys/class/leds {panel.device}/"
    assert not re.search(r"ch45x|\bfront\b|linedisp", panel.machine.sh(f"ls {folders}"))


@on(Rig("ch451", "gpio", FOUR))
def test_a_display_gets_its_number_back(panel):
    before = panel.machine.sh(f"ls {panel.device}/")
    panel.unbind()
    panel.bind()
    assert "linedisp.0" in before and panel.machine.sh(f"ls {panel.device}/") == before


@on(Rig("ch451", "gpio", FOUR + KEYS))
def test_make_load_brings_what_the_module_needs(bare):
    bare.machine.put("/tmp/load", (ROOT / "tools/load-module").read_bytes())
    bare.machine.sh("rmmod ch45x matrix_keymap")
    bare.connect()
    for _ in range(2):
        bare.machine.sh("/tmp/load /lib/modules/*/extra/ch45x.ko")
        assert bare.bound()


@on(Rig("ch454", "i2c", FOUR + KEYS + PINS, irq="edge", label=r"a/b \"%s\""))
def test_a_label_is_only_text(panel):
    panel.machine.write('/sys/class/leds/a!b "%s"/message', "1")
    assert panel.lit() == shapes("1   ")
    assert 'name: "a/b "%s""' in panel.evtest().text()
    assert '[a/b "%s"]' in panel.machine.sh("gpiodetect")


@on(Rig("ch454", "i2c", FOUR))
def test_a_chip_that_is_added_by_hand_is_told_that_it_needs_a_node(panel):
    bus, name = panel.device.split("/devices/")
    panel.unbind()
    panel.machine.new_log()
    panel.machine.write(f"{bus}/devices/i2c-{name.split('-')[0]}/new_device", "ch455 0x25")
    assert "needs a device-tree node" in logged(panel.machine)


@on(Rig("ch451", "gpio"), Rig("ch422", "i2c"))
def test_a_node_that_asks_for_nothing_is_told_what_to_add(panel, rig):
    line = only(driver_log(panel.machine))
    assert "add wch,digits" in line and ("gpio-controller" in line) == (rig.chip == "ch422")


@pytest.mark.parametrize("rig, said", [
    (Rig("ch451", "gpio", FOUR + "wch,current-limit; wch,scan-limit = <8>;"), ["200 mA"]),
    (Rig("ch451", "gpio", FOUR + KEYS + "wch,digits-active-high;"), ["keys beside a common-anode"]),
    (Rig("ch450", "i2c", CH450_FOUR + KEYS + "wch,invert-segments;"), ["keys beside a common"]),
    (Rig("ch455", "i2c", FOUR + "wch,invert-segments;"), ["cannot stop scanning keys"]),
    (Rig("ch451", "gpio", FOUR + "wch,invert-segments;"), [])], ids=str)
def test_a_wiring_that_the_datasheets_do_not_allow_is_warned_of(panel, said):
    log = driver_log(panel.machine)
    assert len(log) == len(said) and all(words in line for words, line in zip(said, log))


def leds(*regs):
    return "leds { #address-cells = <2>; #size-cells = <0>; %s };" % "".join(
        f"led@{index} {{ reg = <{reg}>; }};" for index, reg in enumerate(regs))


SEG17 = 'wch,digit-type = "16-segment";' + cells("wch,segments", range(17))
WRONG = [
    ("ch451", digits(0, 8), "wch,digits: DIG 8,"),
    ("ch451", digits(3, 1, 3), "wch,digits: DIG 3, SEG 0 is used twice"),
    ("ch451", "wch,digits;", "wch,digits: not a list"),
    ("ch451", digits(*range(129)), "wch,digits: 129 cells"),
    ("ch450", digits(1, 2), "wch,digits: DIG 1,"),
    ("ch422", digits(4), "wch,digits: DIG 4,"),
    ("ch454", digits(16), "wch,digits: DIG 16,"),
    ("ch454", digits(8) + 'wch,digit-type = "14-segment";', "wch,digits: DIG 8, SEG 8"),
    ("ch454", digits(0, 7) + SEG17, "wch,digits: DIG 7, SEG 0 makes DIG7 both"),
    ("ch454", digits(0, 8) + PINS, "wch,digits: DIG 8, SEG 0 needs a pin that gpio-controller"),
    ("ch422", FOUR + PINS, "wch,digits: DIG 0, SEG 0 needs a pin that gpio-controller"),
    ("ch451", FOUR + 'wch,digit-type = "9-segment";', 'wch,digit-type: "9-segment"'),
    ("ch451", FOUR + 'wch,digit-type = "14-segment";', "wch,digit-type: 14-segment"),
    ("ch451", FOUR + "wch,digit-type = <0x41414141>;", "wch,digit-type: not a string"),
    ("ch451", FOUR + "wch,segments = <0 1 2 3 4 5 6 8>;", "wch,segments: a ch451 has no line 8"),
    ("ch451", FOUR + "wch,segments = <0 1 2 3 4 5 5>;", "wch,segments: line 5 is used twice"),
    ("ch451", FOUR + "wch,segments = <0 1 2>;", "wch,segments: 3 lines"),
    ("ch451", FOUR + cells("wch,segments", [255] * 8), "wch,segments: every line"),
    ("ch451", FOUR + "wch,colons = <1 2>;", "wch,colons: 2 cells"),
    ("ch451", FOUR + "wch,colons = <4 5 0>;", "wch,colons: no position 4"),
    ("ch451", FOUR + "wch,colons = <1 5 0 1 5 0>;", "wch,colons: DIG 5, SEG 0 is used twice"),
    ("ch423", digits(15, 16), "wch,digits: DIG 16"),
    ("ch423", PINS + "interrupt-controller;", "interrupt-controller: needs"),
    ("ch423", PINS + TAKES_LINE, "wch,interrupt-takes-line: needs interrupt-controller"),
    ("ch422", PINS + "interrupt-controller;", "interrupt-controller: not possible"),
    ("ch452", "wch,watchdog;", "wch,watchdog: not possible on a ch452"),
    ("ch453", digits(15) + TAKES_LINE, "DIG 15, SEG 0 is on the line that signals"),
    ("ch453", keymap((0, 8, 2)), "at SEG 0, DIG 8 is on a line that the chip lacks"),
    ("ch454", TAKES_LINE, "wch,interrupt-takes-line: not possible"),
    ("ch455", digits(4), "wch,digits: DIG 4"),
    ("ch455", FOUR + "wch,colons = <1 1 7>;" + TAKES_LINE, "SEG 7 is on the line that signals"),
    ("ch455", keymap((7, 0, 2)), "at SEG 7, DIG 0 is on a line that the chip lacks"),
    ("ch455", "max-brightness = <9>;", "max-brightness: 9 is not from 0 to 8"),
    ("tm1650", keymap((4, 0, 2)), "at SEG 0, DIG 4 is on a line that the chip lacks"),
    ("tm1650", digits(1, 2, 3, 4), "DIG 4, SEG 0 is past the last grid, 3: the datasheet's DIG1"),
    *(("tm1650", f"{vendor},digits = [00 01 02 03];", f"{vendor},digits: this is tm16xx's earlier")
      for vendor in ("titan", "titanmec", "tm16xx")),
    ("ch451", FOUR + "wch,colons = <1 1 7>;", "wch,colons: DIG 1, SEG 7 is used twice"),
    ("ch451", FOUR + leds("2 3"), "leds: DIG 2, SEG 3 is used twice"),
    ("ch451", leds("2 8"), "leds: DIG 2, SEG 8"),
    ("ch451", leds("2"), "leds: reg of led@0"),
    ("ch451", "wch,matrix = <2 1>;", "wch,matrix: 2 by 1"),
    ("ch451", FOUR + "wch,matrix = <1 1>;", "wch,matrix: DIG 0, SEG 0 is used twice"),
    ("ch451", "wch,matrix = <1 1>; wch,matrix-rotation = <45>;", "wch,matrix-rotation: 45"),
    ("ch451", FOUR + "default-brightness = <17>;", "default-brightness: 17"),
    ("ch450", "default-brightness = <2>;", "default-brightness: 2"),
    ("ch451", f'wch,boot-message = "{"x" * 2049}";', "wch,boot-message: 2049 bytes"),
    ("ch451", "wch,clock-delay-ns = <100001>;", "wch,clock-delay-ns: 100001 "),
    ("ch454", "wch,clock-delay-ns = <500>;", "wch,clock-delay-ns: not possible"),
    ("ch451", FOUR + "wch,scan-limit = <3>;", "wch,scan-limit: 3 leaves out DIG3"),
    ("ch451", FOUR + "wch,scan-limit = <9>;", "wch,scan-limit: 9 "),
    ("ch454", FOUR + SEG17 + "wch,scan-limit = <8>;", "wch,scan-limit: 8 scans DIG7"),
    ("ch450", "wch,scan-limit = <8>;", "wch,scan-limit: not possible"),
    ("ch422", FOUR + "wch,io-outputs = <1>;", "wch,io-outputs: needs gpio-controller"),
    ("ch422", PINS + "wch,io-outputs = <0x100>;", "wch,io-outputs: 256 "),
    ("ch451", "wch,refresh-ms = <1>;", "wch,refresh-ms: 1 "),
    ("ch451", KEYS + "poll-interval = <0>;", "poll-interval: 0 "),
    ("ch451", "wch,watchdog; timeout-sec = <0>;", "timeout-sec: 0 "),
    ("ch451", keymap((8, 0, 2)), "linux,keymap: key 2 at SEG 8, DIG 0"),
    ("ch451", keymap((1, 1, 2), (1, 1, 3)), "linux,keymap: key 3 at SEG 1, DIG 1 is listed twice"),
    ("ch451", keymap((1, 1, 0x300)), "linux,keymap: key 768"),
    ("ch450", keymap((0, 1, 2)), "linux,keymap: key 2 at SEG 0, DIG 1"),
    ("ch422", KEYS, "linux,keymap: not possible on a ch422"),
    ("ch454", "wch,watchdog;", "wch,watchdog: not possible"),
    ("ch450", PINS, "gpio-controller: not possible"),
    ("ch450", "wch,current-limit;", "wch,current-limit: not possible"),
    ("ch454", "wch,oc-open-drain;", "wch,oc-open-drain: not possible"),
    ("ch454", "#daisy-chained-devices = <2>;", "#daisy-chained-devices: not possible"),
]
LINES = "din-gpios = <&RIG 0 0>; dclk-gpios = <&RIG 1 0>;"


@pytest.mark.parametrize("rig, message", [
    *((Rig(chip, "gpio" if "gpio" in BUSES[chip] else "i2c", node), text)
      for chip, node, text in WRONG),
    (Rig("ch451", "gpio", FOUR, label=".."), 'label: ".."'),
    (Rig("ch451", "gpio", FOUR, label="x" * 32), "label: 32 bytes"),
    (Rig("ch451", "gpio", FOUR, chips=17), "#daisy-chained-devices: 17 "),
    (Rig("ch451", "gpio", FOUR, chips=17, parallel=True), "load-gpios: 17 "),
    (Rig("ch451", "gpio", "#daisy-chained-devices = <2>;", chips=2, parallel=True),
     "#daisy-chained-devices: 2 chips"),
    (Rig("ch451", "spi", "wch,clock-delay-ns = <500>;"), "use spi-max-frequency"),
    (Rig("ch451", "spi", "wch,watchdog;", chips=4,
         connection="reg = <0>; spi-max-frequency = <1199>;"), "spi-max-frequency: 1199 is too"),
    (Rig("ch451", "spi", KEYS, chips=2), "is not on the last chip"),
    (Rig("ch451", "gpio", "wch,matrix = <3 1>; wch,matrix-rotation = <0 90>;", chips=3),
     "wch,matrix-rotation: 2 angles"),
    (Rig("ch451", "gpio", KEYS, connection=LINES + "load-gpios = <&RIG 6 0>;"), "dout-gpios"),
    (Rig("ch451", "gpio", connection=LINES + "load-gpios = <&RIG 6 0>;"
         "dout-gpios = <&RIG 23 0>, <&RIG 24 0>;"), "dout-gpios: 2 lines"),
    (Rig("ch451", "gpio", connection=LINES), "load-gpios:"),
    (Rig("ch451", "gpio", connection=LINES + "load-gpios = <&RIG 1 0>;"), "dclk-gpios:"),
    *((Rig("ch423", "i2c", PINS + "interrupt-controller; #interrupt-cells = <2>;" + outputs,
           irq="edge"), "interrupt-controller: needs lines 0 to 7 as inputs")
      for outputs in ("wch,io-outputs = <1>;", "wch,release-on-read;")),
    (Rig("ch454", "i2c", FOUR, compatible="wch,ch452"), "put it on SPI or GPIOs"),
    *((Rig("ch451", bus, FOUR, compatible="wch,ch450"), "put its node under an I2C bus")
      for bus in ("spi", "gpio")),
    (Rig("tm1650", "i2c", FOUR, compatible="titan,tm1650"), 'write "titanmec,tm1650"'),
    (Rig("ch454", "i2c", FOUR, connection="reg = <0x25>;"), "reg: 0x25"),
], ids=lambda value: str(value)[:30])
def test_a_wrong_wiring_is_refused_in_one_line(bare, message):
    assert not bare.connect().bound()
    ours = [line for line in driver_log(bare.machine) if "failed with error" not in line]
    assert len(ours) == 1 and message in ours[0]
    assert bare.log() == []


@pytest.mark.parametrize("rig, address", [
    (Rig(chip, "i2c", CH450_FOUR if chip == "ch450" else FOUR,
         beside=f'other@{address:x} {{ compatible = "acme,other"; reg = <{address}>; }};'), address)
    for chip, address in (("ch422", 0x3c), ("ch422", 0x20), ("ch450", 0x27), ("ch454", 0x21))],
    ids=str)
def test_an_address_clash_fails_before_anything_is_sent(bare, address):
    bare.machine.sh("rmmod ch45x")
    bare.connect().machine.sh("modprobe ch45x")
    assert not bare.bound()
    assert f"address {address:#x}" in logged(bare.machine)
    assert bare.state().clocks == 0


@pytest.mark.parametrize("rig, taken", [
    (Rig("ch422", "i2c"), [*range(0x20, 0x28), *range(0x30, 0x40)]),
    (Rig("ch450", "i2c"), [0x24, 0x27, *range(0x32, 0x38)]),
    (Rig("ch454", "i2c"), [*range(0x21, 0x38)])], ids=["ch422", "ch450", "ch454"])
def test_every_address_is_claimed_and_given_back(panel, taken):
    def claimed():
        return [int(name[-2:], 16) for name in
                panel.machine.sh("cd /sys/bus/i2c/devices; echo *-00*").split()]

    assert claimed() == taken
    panel.unbind()
    assert claimed() == [0x24]


@on(*(Rig(chip, bus, node) for bus in ("i2c", "i2c-gpio", "i2c-omap")
      for chip, node in (("ch450", CH450_FOUR), ("ch454", FOUR), ("ch422", PINS),
                         ("ch454", FOUR + "wch,no-ack;"), ("ch422", FOUR + "wch,no-ack;"))))
def test_an_absent_chip_fails_the_probe(bare, rig):
    bare.do("unplug")
    assert not bare.connect().bound()
    assert f"no {rig.chip} answers" in logged(bare.machine)
    bare.do("plug")
    bare.bind()


@on(*(Rig(chip, bus, node, no_ack=True) for bus in ("i2c", "i2c-omap")
      for chip, node in (("ch450", CH450_FOUR), ("ch454", FOUR + "wch,no-ack;"),
                         ("ch422", PINS + "wch,no-ack;"), ("ch422", FOUR))))
def test_a_chip_that_the_controller_cannot_drive_points_to_i2c_gpio(bare):
    assert not bare.connect().bound()
    assert "i2c-gpio" in logged(bare.machine)


@on(Rig("ch422", "i2c-gpio", PINS + "wch,no-ack;", no_ack=True))
def test_a_silent_expander_is_taken_on_trust_with_a_warning(panel):
    assert "cannot tell" in logged(panel.machine)
    panel.machine.sh("gpioset front 1=0")
    assert panel.chip().pins & 0xff == 0xfd


@pytest.mark.parametrize("rig, hz", [
    (Rig("ch451", "spi", FOUR, connection=f"reg = <0>; {extra}"), hz) for extra, hz in (
        ("spi-max-frequency = <250000>;", 250000), ("", 10**7),
        ("spi-max-frequency = <50000000>; spi-cpol; spi-cpha;", 10**7))], ids=str)
def test_spi_speed_is_honoured_and_capped(panel, hz):
    panel.write("message", "8")
    assert (panel.state().spi_hz, panel.lit()) == (hz, shapes("8   "))


LATE = Rig("ch451", "gpio", 'status = "disabled";', irq="edge", switched=True, label="late")


@on(*(Rig("ch451", "gpio", FOUR + KEYS + needs) for needs in (
    f"reset-gpios = <&{LATE.name} {RESET} 0>;", f"vcc-supply = <&{LATE.name}_vcc>;",
    f"interrupts-extended = <&{LATE.name} 4 2>;")),
    Rig("ch451", "gpio", FOUR, connection=LINES + f"load-gpios = <&RIG 6 0>, <&{LATE.name} 6 0>;"),
    Rig("ch454", "i2c", FOUR + KEYS + f"interrupts-extended = <&{LATE.name} 4 2>;"),
    Rig("ch451", "spi", FOUR + KEYS + f"interrupts-extended = <&{LATE.name} 4 2>;"))
@pytest.mark.also(LATE)
def test_probe_waits_for_its_gpios_interrupt_and_supply(bare):
    assert not bare.connect().bound()
    assert not [line for line in driver_log(bare.machine) if "error" in line]
    late = Panel(bare.machine, LATE).connect()
    bare.machine.sleep(1000)
    bare.write("message", "1")
    assert bare.lit() == shapes("1   ")
    bare.unbind()
    late.remove()


@on(Rig("ch451", "spi", FOUR + KEYS + 'wch,boot-message = "12"; wch,watchdog;', irq="edge"),
    Rig("ch454", "i2c", FOUR + KEYS + PINS + 'wch,boot-message = "12";', irq="level"),
    Rig("ch450", "i2c", CH450_FOUR + KEYS + 'wch,boot-message = "12";'),
    Rig("ch422", "i2c", FOUR + 'wch,boot-message = "12";'))
def test_a_failure_of_each_transfer_of_probe(panel):
    panel.unbind()
    panel.do("zero")
    panel.bind()
    for before in range(panel.state().transfers):
        panel.unbind()
        panel.do(f"fail {before} 1")
        try:
            panel.bind()
        except OSError as error:
            assert error.errno == errno.EIO
            with fails_with(errno.ENOENT):
                panel.read("message")
            assert not panel.chip().on
            panel.bind()
        panel.machine.sleep(3100)
        assert panel.lit() == shapes("12  "), before
