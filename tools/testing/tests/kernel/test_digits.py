# SPDX-License-Identifier: GPL-2.0-only
"""Every kind of digit, cascades, single LEDs, raw segments and blinking."""

import errno
import re
import struct

import pytest

from machines.cache import ROOT
from machines.rigs import Rig, cells, digits
from common import EIGHT, FOUR, QUIET, driver_log, fails_with, on, shapes

SEG14 = Rig("ch454", "i2c", FOUR + 'wch,digit-type = "14-segment";')
SEG16 = Rig("ch454", "i2c", digits(*range(8)) + 'wch,digit-type = "16-segment";')
PLAIN = Rig("ch451", "gpio", digits(3, 2, 1, 0) + "wch,colons = <1 4 0>;")
LEDS = """leds { #address-cells = <2>; #size-cells = <0>;
    led@4,1 { reg = <4 1>; label = "alarm"; };
    led@4,2 { reg = <4 2>; default-state = "on"; };
    led@4,3 { reg = <4 3>; color = <1>; function = "status"; linux,default-trigger = "timer"; };
    led@4,4 { reg = <4 4>; status = "disabled"; }; };"""


def bits(order, names):
    return sum(1 << order.split().index(name) for name in names.split())


def seg14(names):
    return bits("a b c d e f g1 g2 h i j k l m dot", names)


def seg16(names):
    return bits("a1 a2 b c d1 d2 e f g1 g2 h i j k l m dot", names)


def files(panel):
    return set(panel.machine.sh(f"ls {panel.sysfs}/").split())


@on(SEG14)
def test_14_segments(panel):
    panel.write("message", "T.X-°")
    assert panel.lit() == [seg14("a i l dot"), seg14("h j k m"), seg14("g1 g2"),
                           seg14("a b f g1 g2")]
    font = bytearray(panel.machine.read_bytes(f"{panel.sysfs}/map_seg14"))
    struct.pack_into(">H", font, 2 * ord("X"), 0x0102)
    panel.write("map_seg14", bytes(font))
    assert panel.lit()[1] == 0x0102
    assert {"map_seg7", "map_seg16"}.isdisjoint(files(panel))


@on(Rig("ch454", "i2c", FOUR + 'wch,digit-type = "14-segment";' +
        cells("wch,segments", (0, 1, 2, 3, 4, 5, 6, 7, 255, 8, 255, 9, 10, 255, 11))))
def test_11_segments(panel):
    panel.write("message", "T.X")
    assert panel.lit() == [1 | 1 << 8 | 1 << 10 | 1 << 11, 1 << 9, 0, 0]


@on(SEG16)
def test_16_segments_draw_all_of_ascii_each_differently(panel):
    panel.write("message", "LT.")
    assert panel.lit()[:3] == [seg16("d1 d2 e f"), seg16("a1 a2 i l"), seg16("d1")]
    drawn = []
    for start in range(0x20, 0x80, 8):
        panel.write("message", bytes(range(start, start + 8)))
        drawn += panel.lit()
    assert len(set(drawn[:95])) == 95 and drawn[0] == 0
    assert panel.machine.read_bytes(f"{panel.sysfs}/map_seg16")[64:] == struct.pack(">96H", *drawn)


@on(Rig("ch454", "i2c", digits(*range(6, -1, -1)) + 'wch,digit-type = "16-segment";' +
        cells("wch,segments", range(17))))
def test_seven_digits_of_17_segments(panel):
    panel.write("message", "-.-----.-")
    assert panel.lit() == [seg16("g1 g2")] * 7
    assert (panel.chip().seg17, panel.chip().limit) == (0b1000010, 7)
    assert panel.read("segments").split()[:2] == ["10300", "00300"]


@on(SEG14, Rig("ch454", "i2c", digits(0, 8) + "wch,scan-limit = <7>;"))
def test_a_17th_segment_that_is_not_in_the_node_is_dark(panel):
    panel.do("corrupt 0 1")
    panel.machine.sleep(3100)
    assert (panel.chip().on, panel.chip().seg17) == (1, 0)


@pytest.mark.parametrize("rig, advice", [
    (Rig(chip, bus, node + "wch,current-limit;"), advice) for chip, bus, node, advice in (
        ("ch451", "gpio", digits(0), "2"), ("ch451", "gpio", digits(0, 1), ""),
        ("ch451", "gpio", digits(0) + "wch,scan-limit = <2>;", ""),
        ("ch454", "i2c", digits(0, 9), "3"))])
def test_too_much_current_for_a_dig_pin_is_warned_of(panel, advice):
    """Each segment takes up to 30 mA, and the pin is rated for 180 or 200."""
    assert re.findall(r"wch,scan-limit to (\d)", "".join(driver_log(panel.machine))) == [*advice]


@on(Rig("ch454", "i2c", digits(*range(16))))
def test_sixteen_7_segment_digits(panel):
    panel.write("message", "01234567.89-_HELP")
    assert panel.lit(range(8)) == [low | high << 8 for low, high in
                                   zip(shapes("01234567."), shapes("89-_HELP"))]
    panel.write("blink", "9")
    assert panel.chip().flash == 0b10


@on(*(Rig("ch451", bus, digits(*range(23, -1, -1)), chips=3)
      for bus in ("gpio", "spi", "spi-gpio")),
    Rig("ch451", "gpio", digits(*range(23, -1, -1)), chips=3, parallel=True),
    *(Rig("ch451", bus, digits(*range(128)), chips=16) for bus in ("gpio", "spi")))
def test_a_cascade_is_one_panel(panel, rig):
    count = 8 * rig.chips
    text = ("0123456789-" * 13)[:count + 2]
    assert panel.read("num_chars") == f"{count}\n"
    panel.write("message", text)
    assert panel.lit() == shapes(text[:count])
    panel.machine.sleep(1100)
    assert panel.lit() == shapes(text[2:])
    panel.write("blink", "0,9")
    panel.write("brightness", "5")
    panel.machine.sleep(200)
    expected = [0, 0x40, 0x80] if rig.chips == 3 else [1, 2] + [0] * 14
    assert [(chip.flash, chip.duty) for chip in panel.state().chips] == [(f, 5) for f in expected]


@pytest.mark.parametrize("rig, limit", [
    (Rig("ch451", "gpio", digits(0)), 1), (Rig("ch454", "i2c", digits(2, 9)), 3), (PLAIN, 5),
    (Rig("ch451", "gpio", digits(0) + "wch,scan-limit = <4>;"), 4),
    (Rig("ch451", "gpio", EIGHT), 8), (Rig("ch451", "gpio", digits(0, 1, 2, 8), chips=2), 3)],
    ids=str)
def test_the_scan_limit_is_the_smallest_that_covers_what_lights(panel, limit):
    assert {chip.limit for chip in panel.state().chips} == {limit}


@on(*(Rig(chip, bus, FOUR + node) for chip, bus in (("ch451", "gpio"), ("ch454", "i2c"))
      for node in ("wch,digits-active-high;", "wch,current-limit;")))
def test_polarity_and_current_limit(panel, rig):
    assert (panel.chip().digits_high, panel.chip().current_limit) == \
        ("active-high" in rig.node, "current" in rig.node)


@on(Rig("ch451", "gpio", FOUR + QUIET + LEDS), Rig("ch450", "i2c", digits(2, 3, 5, 6) + LEDS))
def test_single_leds_beside_the_text(panel):
    machine = panel.machine
    panel.write("message", "123456")
    machine.write("/sys/class/leds/alarm/brightness", "1")
    assert machine.read("/sys/class/leds/front::dig4-seg2/brightness") == "1\n"
    assert "[timer]" in machine.read("/sys/class/leds/red:status/trigger")
    assert machine.sh("ls /sys/class/leds | wc -l") == "4\n"
    seen = set()
    for _ in range(12):
        machine.sleep(130)
        seen.update(panel.lit([4]))
    assert seen == {0b0110, 0b1110}
    assert panel.lit() == shapes("4561")

    machine.sh("cd /sys/class/leds; echo none >red:status/trigger; echo 0 >front/brightness")
    machine.sleep(20)
    assert panel.lit() + panel.lit([4]) == [0, 0, 0, 0, 0b0110]
    machine.write("/sys/class/leds/alarm/trigger", "heartbeat")
    seen.clear()
    for _ in range(40):
        machine.sleep(35)
        seen.update(panel.lit([4]))
    assert seen == {0b0100, 0b0110}


@on(Rig("ch451", "gpio", FOUR + QUIET + LEDS))
def test_single_leds_have_the_names_that_the_manual_gives(panel):
    names = re.findall(r"`([a-z]+:[\w:-]+)`", (ROOT / "Documentation/display.md").read_text())
    assert len(names) == 2 and set(names) <= set(panel.machine.sh("ls /sys/class/leds").split())


@on(Rig("ch454", "i2c", FOUR + QUIET + LEDS))
@pytest.mark.parametrize("led, dig", [("front", 0), ("alarm", 4)])
def test_led_triggers(panel, led, dig):
    panel.machine.write("/sys/class/leds/red:status/trigger", "none")
    panel.write("message", "8")
    for setting, states in (("default-on >trigger", 1), ("timer >trigger", 2),
                            ("pattern >trigger; echo 0 99 0 0 1 99 1 0 >pattern", 2),
                            ("oneshot >trigger; echo 400 | tee delay_o*; echo 1 >shot", 2)):
        panel.machine.sh(f"cd /sys/class/leds/{led}; echo {setting}")
        seen = set()
        for _ in range(12):
            panel.machine.sleep(70)
            seen.add(panel.lit([dig])[0] & 2)
        assert 2 in seen and len(seen) == states, setting


@on(Rig("ch451", "gpio", "wch,invert-segments;" + LEDS))
def test_leds_alone(panel):
    assert panel.lit([4])[0] & 0b10110 == 0b10010
    assert panel.machine.attempt(f"ls {panel.sysfs}")[0]


@on(PLAIN)
def test_raw_segments_replace_the_text(panel):
    panel.write("message", "12:345")
    assert panel.read("segments") == "06 5b 4f 66\n"
    panel.write("segments", "\ufeff0x80, Ff\t1\r\n")
    panel.machine.sleep(1000)
    assert panel.lit() + panel.lit([4]) == [0x80, 0xff, 0x01, 0, 0]
    for bad, error in (("1 2 3 4 5", errno.EMSGSIZE), ("7 100", errno.ERANGE),
                       ("7 zz", errno.EINVAL), ("7 -1", errno.EINVAL), ("7\x00 1", errno.EINVAL)):
        with fails_with(error):
            panel.write("segments", bad)
    assert (panel.read("segments"), panel.read("message")) == ("80 ff 01 00\n", "\n")
    panel.write("message", "\n")
    assert panel.lit() == [0] * 4


@on(PLAIN, Rig("ch454", "i2c", digits(3, 2, 1, 0)))
def test_blink(panel):
    panel.write("blink", "0-1,3\r\n")
    panel.write("blink_fast", "1\n")
    for name, bad, error in (("blink", "4", errno.ERANGE), ("blink", "2,x", errno.EINVAL),
                             ("blink", "2\n9", errno.ERANGE), ("blink_fast", "2", errno.EINVAL)):
        with fails_with(error):
            panel.write(name, bad)
    assert (panel.chip().flash, panel.chip().fast) == (0b1101, 1)
    assert (panel.read("blink"), panel.read("blink_fast")) == ("0-1,3\n", "1\n")
    panel.write("blink", "\n")
    panel.write("blink_fast", "0")
    assert (panel.chip().flash, panel.chip().fast) == (0, 0)
