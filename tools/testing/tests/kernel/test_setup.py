# SPDX-License-Identifier: GPL-2.0-only
"""The panels that the manual's recipes and other uses of ch45xctl setup make, in a kernel."""

import re

import pytest

from machines import ctl, system
from machines.machine import Machine, Stopped
from machines.panel import Evtest, Panel
from machines.rigs import Rig
from common import KEY_1, KEY_ENTER, on, shapes, stroke, suspend

CLOCK, KEYPAD, SIGN, RELAYS, UNKNOWN = ([system.rig(board, title) for board in system.BOARDS]
                                        for title in system.PANELS)
UPRIGHT = Rig("ch451", "gpio", "wch,matrix = <4 1>;", chips=4, label="upright")


@on(*CLOCK)
def test_the_clock_s_digits_show_12_34(panel):
    panel.write("message", "12.34")
    assert panel.lit(range(5)) == [*shapes("12.34"), 0]


@pytest.mark.also(UPRIGHT)
@on(*SIGN)
def test_the_sign_shows_12_34_as_an_upright_matrix_does(panel):
    upright = Panel(panel.machine, UPRIGHT).connect()
    for each in (panel, upright):
        each.write("message", "12.34")
    columns, rows = panel.lit(range(32))[::-1], upright.lit(range(32))
    assert any(rows) and all(columns[x] >> y & 1 == rows[x // 8 * 8 + y] >> x % 8 & 1
                             for x in range(32) for y in range(8))


@on(*CLOCK)
def test_a_clock_whose_colon_blinks(panel):
    ctl.install(panel.machine)
    panel.machine.sh("date -s 12:34:00")
    panel.machine.spawn("ch45xctl clock --panel ch451 --blink")
    seen = set()
    for _ in range(8):
        panel.machine.sleep(270)
        seen.add(tuple(panel.lit(range(5))))
    assert seen == {(*shapes("1234"), colon) for colon in (0, 1)}


@on(*KEYPAD)
def test_a_keypad_that_the_console_ignores(panel):
    devices = panel.machine.read("/proc/bus/input/devices").split("\n\n")
    ours, = [text for text in devices if 'Name="ch451"' in text]
    assert "kbd" not in ours
    evtest = panel.evtest()
    for key in range(16):
        panel.key("tap", *divmod(key, 4))
        panel.machine.sleep(25)
    assert evtest.keys() == [event for code in (
        0x201, 0x202, 0x203, 0x197, 0x204, 0x205, 0x206, 0x19c, 0x207, 0x208, 0x209, 0x163,
        0x20a, 0x200, 0x20b, 0x160) for event in stroke(code)]


@pytest.mark.needs("FB_DEFERRED_IO")
@on(*SIGN)
def test_a_sign_that_is_turned_and_chained_from_the_right(panel):
    """A module's DIG0 is then its right column, and SEG0 its top row."""
    assert (panel.read("scroll_step_ms"), panel.read("scroll_gap")) == ("60\n", "3\n")
    panel.machine.write(panel.framebuffer(), b"\1" + bytes(30) + b"\x80")
    assert {dig: lit for dig, lit in enumerate(panel.lit(range(32))) if lit} == {31: 1, 0: 0x80}


@on(*RELAYS)
@pytest.mark.parametrize("last_boot", ["", "preset 0 1 0xffd"], ids=["cold", "fan on"])
def test_no_relay_clicks_at_boot(bare, last_boot):
    bare.do(last_boot)
    levels = bare.chip().pins & 0xfff
    bare.do("zero")
    bare.connect().machine.sleep(3500)
    if bare.machine.kernel.has("SUSPEND"):
        suspend(bare.machine)
    assert {event.value & 0xfff for event in bare.log("P")} <= {levels}
    assert bare.machine.read("/sys/class/leds/fan/brightness") == f"{int(bool(last_boot))}\n"
    for name, line in (("pump", 0), ("heater", 8)):
        bare.machine.sh(f"echo 1 >/sys/class/leds/{name}/brightness; sleep 0.01")
        levels &= ~(1 << line)
        assert bare.chip().pins == 0xfff0000 | levels
    bare.machine.sh("cd /sys/bus/platform/drivers/leds-gpio; echo *relays* >unbind")


# Where each segment is, as the manual's picture has them. A turn reads the picture backwards.
PICTURES = {7: "_ a _ / f _ b / _ g _ / e _ c / _ d _",
            14: "a / f h i j b / g1 g2 / e k l m c / d",
            16: "a1 a2 / f h i j b / g1 g2 / e k l m c / d1 d2"}
BITS = {7: "a b c d e f g", 14: "a b c d e f g1 g2 h i j k l m",
        16: "a1 a2 b c d1 d2 e f g1 g2 h i j k l m"}


@pytest.mark.parametrize("rig, size", [
    (system.rig("raspberrypi", options=f"--chip ch454 --digits 3 --type {size} --rotate 180"), size)
    for size in PICTURES], ids=str)
def test_each_segment_of_a_turned_module_is_the_opposite_one(panel, size):
    places, names = PICTURES[size].split(), BITS[size].split()
    for bit, name in enumerate(names):
        panel.write("segments", f"{1 << bit:x}")
        assert panel.lit(range(3)) == [0, 0, 1 << names.index(places[::-1][places.index(name)])]


@on(system.rig("beaglebone", options="--chip ch451 --digits 4 --colon 0=DIG4/SEG0 --rotate 180"))
def test_the_dots_and_colons_of_a_turned_module_are_between_the_right_digits(panel):
    """These figures look the same upside down, but for 1, which moves to segments e and f."""
    panel.write("message", "2.501")
    assert panel.lit(range(5)) == [0x30, *shapes("05.2"), 0]
    panel.write("message", "250:1")
    assert panel.lit(range(5)) == [0x30, *shapes("052"), 1]


BUTTONS = "--buttons UP,DOWN,IO5=ENTER --relays OC0=lamp"
KEY_UP, KEY_DOWN = 103, 108


def buttons(chip, more, option):
    return pytest.param(system.rig("raspberrypi", options=f"--chip {chip} {BUTTONS} {more}"),
                        marks=pytest.mark.needs(option), id=f"{chip} {more}")


@on(buttons("ch423", "--int 4", "KEYBOARD_GPIO"), buttons("ch422", "", "KEYBOARD_GPIO_POLLED"))
def test_buttons_are_keys(bare):
    machine = bare.machine
    bare.do("outside 0xff 0xff")
    machine.sh("modprobe gpio_keys; modprobe gpio_keys_polled || true")
    bare.connect().machine.sleep(100)
    event = machine.sh("basename /sys/bus/platform/devices/*buttons*/input/*/event*").strip()
    evtest = Evtest(machine, f"/dev/input/{event}")
    for levels in (0xfe, 0xde, 0xdf, 0xff, 0xfd, 0xff):
        bare.do(f"outside 0xff {levels}")
        machine.sleep(100)
    assert evtest.keys() == [(KEY_UP, 1), (KEY_ENTER, 1), (KEY_UP, 0), (KEY_ENTER, 0),
                             *stroke(KEY_DOWN)]
    assert f'name: "{bare.rig.chip}"' in evtest.text()
    # Linux 6.1 keeps its hold on the module for a line that is freed after its gpiochip has gone.
    evtest.stop()
    machine.sh("cd /sys/bus/platform/devices; for user in *:buttons-* *:relays-*; do"
               " echo $user >$user/driver/unbind; done")


LOCKS = "--chip ch422 --relays a,OC0=b,OC1=c --start-off"
LOCK_PINS = 0x301


@pytest.mark.needs("I2C")
@pytest.mark.parametrize("polarity, off", [("--active-low", LOCK_PINS), ("", 0)])
def test_relays_that_start_off_go_off_at_boot_and_at_shutdown(kernel, polarity, off):
    rig = system.rig("raspberrypi", options=f"{LOCKS} {polarity}")
    with Machine(kernel, [rig]) as machine:
        machine.sh("modprobe ch45x")
        panel = Panel(machine, rig)
        panel.do(f"preset 0 1 {off ^ 0xfff}")
        panel.connect().machine.sleep(100)
        assert panel.chip().pins & LOCK_PINS == off

        machine.sh("echo 1 | tee /sys/class/leds/[abc]/brightness; sleep 0.1")
        assert panel.chip().pins & LOCK_PINS == off ^ LOCK_PINS
        with pytest.raises(Stopped):
            machine.sh("reboot -f")
        levels = re.findall(r"after shutdown: pins=(\w+)", machine.console())
        assert int(levels[-1], 16) & LOCK_PINS == off


@on(system.rig("raspberrypi", options=LOCKS))
def test_a_relay_that_is_off_while_low_does_not_click_at_a_reboot(bare):
    bare.do(f"preset 0 1 {LOCK_PINS ^ 0xfff}; zero")
    bare.connect().machine.sleep(100)
    assert not any(event.value & LOCK_PINS for event in bare.log("P"))
    bare.machine.sh("cd /sys/bus/platform/drivers/leds-gpio; echo *relays* >unbind")


@on(RELAYS[0])
def test_list_and_doctor_know_of_the_relays(panel):
    ctl.install(panel.machine)
    listed = panel.machine.sh("ch45xctl list").splitlines()
    found = panel.machine.sh(f"ch45xctl doctor --panel {panel.device.split('/')[-1]}")
    for name in ("pump", "fan", "heater"):
        assert f'  relay        "/sys/class/leds/{name}"' in listed and f'relay "{name}"' in found
    panel.machine.sh("cd /sys/bus/platform/drivers/leds-gpio; echo *relays* >unbind")
    status, found = panel.machine.attempt(f"ch45xctl doctor --panel {panel.device.split('/')[-1]}")
    assert status == 5 and "leds-gpio has not taken its relays" in found


@on(RELAYS[0])
@pytest.mark.parametrize("before", ["true", "echo 1 >/sys/class/leds/fan/brightness",
                                    "ch45xctl pulse fan 60", "ch45xctl pulse fan 0.1"])
def test_a_pulse_lasts_its_time_whatever_the_relay_was_doing(panel, before):
    machine = panel.machine
    ctl.install(machine)
    machine.sh(f"{before}; sleep 0.2; ch45xctl pulse fan 1.6")
    seen = []
    for wait_ms in (50, 1450, 350, 3000):
        machine.sleep(wait_ms)
        seen.append(panel.chip().pins & 0xfff)
    assert seen == [0xffd, 0xffd, 0xfff, 0xfff]
    status, said = machine.attempt("ch45xctl pulse ../leds/fan 1")
    assert status == 3 and 'is called "../leds/fan"' in said
    machine.sh("cd /sys/bus/platform/drivers/leds-gpio; echo *relays* >unbind")


@on(*UNKNOWN)
def test_a_module_that_identify_has_handed_over(panel):
    panel.write("message", "12.34")
    assert panel.lit([3, 1, 0, 2]) == [int(f"{shape & 0x7f:07b}"[::-1], 2) | shape & 0x80
                                       for shape in shapes("12.34")]


@pytest.mark.parametrize("rig, first", [
    (system.rig("raspberrypi", options=f"--chip {chip} --digits 4 --keys '_ _ / _ 1' {more}"),
     first)
    for chip, first, more in (
        ("ch450-v2", 2, "--int 4"), ("ch452", 0, "--bus spi"), ("ch453", 0, "--int 4"),
        ("ch455", 0, "--int 4 --int-takes-line"), ("aip650", 0, "--int 4"))], ids=str)
def test_the_other_chips(panel, rig, first):
    evtest = panel.evtest()
    panel.write("message", "1234")
    panel.key("tap", 1, first + 1)
    assert (panel.lit(range(first, first + 4)), evtest.keys()) == (shapes("1234"), stroke(KEY_1))


@on(system.rig("beaglebone", options="--chip ch422 --lines pump,fan,heater --label relays"))
def test_named_lines(panel):
    panel.machine.sh("gpioset $(gpiofind heater)=0")
    assert panel.chip().pins & 0xff == 0xfb
