# SPDX-License-Identifier: GPL-2.0-only
"""Nodes that were written for the tm16xx driver. The right values are what that driver does."""

import re

import pytest

from machines import ctl
from machines.cache import ROOT
from machines.rigs import Rig
from common import TM16XX_KEYS, across, digits_node, on, shapes

CONVERTED = re.findall(r"```dts\n(.*?)```", (ROOT / "Documentation/tm16xx.md").read_text(), re.S)[1]
ONE_DIGIT = digits_node((0, [(1, seg) for seg in range(7)]))
ICON = """leds { #address-cells = <2>; #size-cells = <0>;
    led@0,7 { reg = <0 7>; function = "usb"; }; };"""
TV_BOX = ("max-brightness = <6>; default-brightness = <200>; poll-interval = <30>;" + TM16XX_KEYS +
          digits_node(*((n, across(n, [1, 2, 3]) + across(n + 4, range(4))) for n in range(2))) +
          """leds { #address-cells = <2>; #size-cells = <0>;
              led@0,0 { reg = <0 0>; function = "usb"; color = <2>; };
              led@0,1 { reg = <0 1>; function = "colon"; }; };""")


@on(*(Rig("tm1650", "i2c-gpio", TV_BOX, label=label, compatible=compatible)
      for compatible, label in (('fdhisi,fd650", "titanmec,tm1650', ""), ("wxicore,aip650", "vfd"),
                                ("titanmec,tm1650", ""))))
def test_a_node_for_the_tm16xx_driver(panel, rig):
    machine, label = panel.machine, rig.label or f"panel-{rig.name}"
    machine.sh(f"cd /sys/class/leds; echo 1- >{label}/message; "
               f"echo 1 >{label}:green:usb/brightness; test -d {label}::colon; sleep 0.01")
    assert (panel.lit(range(4)), panel.chip().duty) == ([0x01, 0, 0x01, 0x21], 12)
    assert machine.read(f"/sys/class/leds/{label}/max_brightness") == "6\n"

    ctl.install(machine)
    machine.spawn(f"ch45xctl -p {label} keys", "/tmp/keys")
    machine.sleep(200)
    panel.key("tap", 4, 3)
    machine.sleep(100)
    assert machine.read("/tmp/keys").startswith("press KEY_ENTER SEG4 DIG3\n")


@pytest.mark.parametrize("rig, icon", [
    (Rig("tm1650", "i2c", ONE_DIGIT + ICON), 0),
    (Rig("tm1650", "i2c", TM16XX_KEYS + ONE_DIGIT + ICON), 0),
    (Rig("tm1650", "i2c", 'wch,align = "left";' + ONE_DIGIT + ICON), 0x80)], ids=str)
def test_brightness_0_darkens_the_icons_too_unless_the_node_is_ours(panel, icon):
    panel.machine.write("/sys/class/leds/front::usb/brightness", "1")
    panel.write("message", "7")
    for level, lit in (("0", [icon, 0]), ("3", [0x80, *shapes("7")])):
        panel.write("brightness", level)
        panel.machine.sleep(10)
        assert panel.lit([0, 1]) == lit


@on(Rig("tm1650", "i2c", 'linux,default-trigger = "timer";' + ONE_DIGIT))
def test_the_display_takes_a_default_trigger(panel):
    assert "[timer]" in panel.read("trigger")


@on(Rig("tm1650", "i2c", "default-brightness = <2>;" + ICON))
def test_icons_with_no_digits_can_be_dimmed(panel):
    panel.machine.write("/sys/class/leds/front::usb/brightness", "1")
    assert (panel.read("brightness"), panel.read("max_brightness")) == ("2\n", "8\n")
    for level, sixteenths in ((5, 10), (0, 0)):
        panel.write("brightness", str(level))
        panel.machine.sleep(10)
        assert panel.chip().duty * (panel.lit([0]) == [0x80]) == sixteenths


@on(Rig("tm1650", "i2c", CONVERTED))
def test_the_manuals_converted_node_lights_what_the_earlier_form_did(panel):
    """There, segments a, b and c were on lines 3, 4 and 5."""
    panel.machine.write("/sys/class/leds/front::usb/brightness", "1")
    panel.write("message", "17")
    panel.machine.sleep(10)
    assert panel.lit(range(3)) == [0x30, 0x38, 0x01]
