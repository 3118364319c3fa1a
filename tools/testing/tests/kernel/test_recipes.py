# SPDX-License-Identifier: GPL-2.0-only
"""The manual's recipes and the README's commands, run as they are written.

Those that need udev, systemd or libgpiod 2 are in tests/programs.
"""

import pytest

from machines import ctl
from machines.rigs import Rig, keymap
from machines.system import recipe
from common import EIGHT, FOUR, KEY_1, KEY_3, KEY_ENTER, PINS, columns, on, shapes

CH451 = Rig("ch451", "gpio", EIGHT + "wch,watchdog;" +
            keymap((0, 0, KEY_1), (0, 1, KEY_3), (0, 2, KEY_ENTER)), irq="edge", label="")


def start(panel, title, page="Documentation/recipes.md"):
    panel.machine.put("/tmp/recipe", recipe(title, page=page).encode())
    panel.machine.spawn("sh -e /tmp/recipe", "/tmp/said")


@on(Rig("ch451", "gpio", FOUR, label=""))
def test_thermometer(panel):
    """QEMU has no sensor, so one is put in its place, on a tmpfs laid over /sys/class."""
    machine = panel.machine
    machine.sh(f"led=$(realpath {panel.sysfs}); mount -t tmpfs none /sys/class; cd /sys/class;"
               "mkdir -p leds thermal/thermal_zone0; ln -s $led leds;"
               "echo 48370 >thermal/thermal_zone0/temp")
    try:
        start(panel, "Thermometer")
        for _ in range(5):
            machine.sleep(500)
            assert panel.lit() == shapes("48") + [0x63, 0x39]
    finally:
        machine.sh("umount -l /sys/class")


@on(CH451)
def test_the_thermometer_ends_with_an_error_on_a_board_with_no_sensor(panel):
    start(panel, "Thermometer")
    panel.machine.sleep(2500)
    assert panel.machine.read("/tmp/said").count("thermal_zone0/temp") == 1


@on(CH451)
def test_clock(panel):
    panel.machine.sh("date -s 12:34:57")
    start(panel, "Clock from a script")
    for shown in ("12.34    ", "12.35    "):
        panel.machine.sleep(2200)
        assert panel.lit() == shapes(shown)


@on(CH451)
def test_keypad(panel):
    ctl.install(panel.machine)
    start(panel, "Keys from a script")
    for dig in (1, 2, 0, 0):
        panel.machine.sleep(200)
        panel.key("tap", 0, dig)
    panel.machine.sleep(200)
    assert panel.lit() == shapes("311     ")


@pytest.mark.needs("FB_DEFERRED_IO")
@on(Rig("ch451", "gpio", "wch,matrix = <4 1>;", chips=4))
def test_picture(panel):
    ctl.install(panel.machine)
    panel.machine.sh(recipe("A picture on a matrix"))
    assert columns(panel) == bytes.fromhex("060f1f3e1f0f06").ljust(32, b"\0")


@on(Rig("ch422", "i2c", PINS, label=""))
def test_relay(panel):
    start(panel, "With an older gpioset")
    panel.machine.sleep(1500)
    closed, opened = panel.log("P")
    assert (closed.value, opened.value) == (0xf000eff, 0xf000fff)
    assert opened.at_ns - closed.at_ns > 1e9


@on(CH451)
def test_the_readme(panel):
    ctl.install(panel.machine)
    start(panel, "Use it", "README.md")
    panel.machine.sleep(200)
    panel.key("tap", 0, 2)
    panel.machine.sleep(100)
    assert "KEY_ENTER" in panel.machine.read("/tmp/said")
    assert (panel.lit(), panel.chip().duty, panel.chip().flash) == (shapes("12.34    "), 4, 0xc0)
