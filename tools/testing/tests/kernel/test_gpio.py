# SPDX-License-Identifier: GPL-2.0-only
"""The GPIO expanders, through libgpiod's tools and the kernel's own consumers."""

import errno
import re

import pytest

from machines.rigs import RESET, Rig
from common import (EIGHT, KEYS, OPEN_DRAIN, OPEN_SOURCE, PINS, QUIET, Lines, driver_log,
                    fails_with, logged, on, only, shapes)

CH422 = Rig("ch422", "i2c", PINS)
CH454 = Rig("ch454", "i2c", PINS + EIGHT + KEYS + f"reset-gpios = <&RIG {RESET} 0>;", irq="edge")
MIXED = [Rig(chip, "i2c", PINS + QUIET + "wch,release-on-read;") for chip in ("ch422", "ch454")]
DRIVING = {"ch422": 0x01, "ch454": 0xc0}


def levels(panel, mask=0xff):
    """Every level that some pins have passed through since do("zero"), without repeats."""
    seen = []
    for event in panel.log("P"):
        if not seen or seen[-1] != event.value & mask:
            seen.append(event.value & mask)
    return seen


def driven(panel):
    return panel.chip().pins >> 16 & 0xff


@on(CH422, CH454, Rig("ch422", "i2c-gpio", PINS))
def test_gpioget_and_gpioset(panel):
    panel.do("outside 0x0f 0x06")
    assert panel.machine.sh("gpioget front 0 1 2 3 7") == "0 1 1 0 1\n"
    assert driven(panel) == 0
    panel.do("outside 0 0")
    panel.machine.sh("gpioset front 0=0 5=0 6=1")
    panel.machine.sleep(4000)
    assert (driven(panel), panel.chip().pins & 0xff) == (0xff, 0xde)


@on(Rig("ch422", "i2c", PINS + 'gpio-line-names = "", "backlight", "", "", "", "", "", "", "relay";'
        'relay-hog { gpio-hog; gpios = <8 0>; output-low; };'
        'light-hog { gpio-hog; gpios = <1 1>; output-high; line-name = "light"; };'))
def test_names_and_hogs(panel):
    info = panel.machine.sh("gpioinfo front")
    assert "12 lines" in info
    assert re.search(r'line +1: +"backlight" +"light" +output +active-low', info)
    assert panel.machine.sh("gpiofind relay").split()[1] == "8"
    assert levels(panel, 0xfff) in ([0xeff, 0xefd], [0xfff, 0xffd, 0xefd], [0xffd, 0xefd])


@on(*(Rig(chip, "i2c", PINS, consumers='''
    lamps { compatible = "gpio-leds";
        led-0 { label = "lamp"; gpios = <&PANEL 2 0>; default-state = "keep"; }; };
    supply { compatible = "regulator-fixed"; regulator-name = "lcd"; gpio = <&PANEL 4 0>;
        enable-active-high; regulator-always-on; regulator-boot-on; };''') for chip in DRIVING))
def test_kernel_consumers(bare, rig):
    bare.do(f"preset 0 {DRIVING[rig.chip]} 0xf85; zero")
    bare.connect().machine.sleep(100)
    assert levels(bare) == [0x95]
    assert bare.machine.read("/sys/class/leds/lamp/brightness") == "1\n"
    bare.machine.sh("echo 0 > /sys/class/leds/lamp/brightness; sleep 0.05")
    assert levels(bare) == [0x95, 0x91]
    bare.machine.sh("cd /sys/bus/platform/drivers; for driver in leds-gpio reg-fixed-voltage; do"
                    " basename $driver/rigs* > $driver/unbind; done")


@on(CH422, CH454)
@pytest.mark.parametrize("outputs", [True, False], ids=["outputs", "inputs"])
def test_nothing_moves_at_probe_refresh_update_or_reload(bare, rig, outputs):
    bare.do(f"preset 0 {DRIVING[rig.chip] * outputs} 0x5a5; outside 0x0f 0x03; zero")
    bare.connect()
    for _ in range(2):
        if rig.chip == "ch454":
            bare.write("message", "8.8.8.8.8.8.8.8.1")
            assert bare.lit() == shapes("8." * 8)
        bare.machine.sleep(3500)
        bare.machine.sh("gpioinfo front; rmmod ch45x; modprobe ch45x")
    assert bare.bound() and bare.log("P") == []


@on(CH422, CH454)
@pytest.mark.parametrize("outputs", [True, False], ids=["outputs", "inputs"])
def test_the_first_request_moves_only_its_own_pin(bare, rig, outputs):
    bare.do(f"preset 0 {DRIVING[rig.chip] * outputs} 0x5a5; outside 0x0f 0x03; zero")
    before = bare.chip().pins & 0xfff
    bare.connect().machine.sh("gpioset front 7=0")
    bare.machine.sleep(3500)
    assert levels(bare, 0xfff) == [before & ~0x80]
    assert driven(bare) == 0xff


@on(CH422, Rig("ch422", "i2c", PINS + "wch,oc-initial = <0x5>;"))
def test_the_oc_bank_leaves_the_other_alone(bare, rig):
    initial = 0x5 if "oc-initial" in rig.node else 0xf
    bare.do(f"preset 0 1 {initial << 8 | 0x3c}; zero")
    bare.connect().machine.sh("gpioset front 10=0")
    bare.machine.sleep(3500)
    assert [event.value for event in bare.log("P")] == [0xfff003c | (initial & ~4) << 8]
    with Lines(bare, [9, 10], output=True) as lines:
        lines.set(0b10)
        assert lines.get() == 0b10


@on(Rig("ch422", "i2c", PINS + "wch,oc-open-drain;"))
def test_open_drain(panel):
    panel.machine.sh("gpioset front 8=0 9=1")
    assert panel.chip().pins >> 16 == 0x100
    panel.machine.sh("gpioset front 0=0")
    assert panel.chip().pins >> 16 == 0x1ff


@on(CH422)
def test_an_oc_line_refuses_to_be_an_input(panel):
    assert panel.machine.attempt("gpioget front 9")[0]
    assert "line 9 is an OC pin" in logged(panel.machine)


@on(CH422, CH454)
def test_the_pins_share_one_direction(panel):
    for output, kind in ((True, "output"), (False, "input")):
        with Lines(panel, [3], output):
            panel.do("zero")
            with fails_with(errno.EBUSY):
                Lines(panel, [5], not output)
            assert f"line 3, which is in use as an {kind}" in logged(panel.machine, -1)
            assert panel.log("P") == []
        assert driven(panel) == 0xff * output


@pytest.mark.needs("GPIO_SYSFS")
@on(CH422, CH454)
def test_an_exported_line_holds_no_direction_until_it_asks_for_one(panel):
    machine = panel.machine
    base = int(machine.sh(f"cat {panel.device}/gpio/gpiochip*/base"))
    for line in (0, 1):
        machine.write("/sys/class/gpio/export", str(base + line))
    try:
        machine.write(f"/sys/class/gpio/gpio{base}/direction", "out")
        assert panel.chip().pins & 0xff00ff == 0xff00fe
        with fails_with(errno.EBUSY):
            machine.write(f"/sys/class/gpio/gpio{base + 1}/direction", "in")
        machine.write(f"/sys/class/gpio/gpio{base + 1}/direction", "out")
        assert panel.chip().pins & 0xff00ff == 0xff00fc
    finally:
        for line in (0, 1):
            machine.write("/sys/class/gpio/unexport", str(base + line))


@on(CH422)
def test_nor_does_a_line_that_is_taken_as_it_is_until_it_sets_a_level(panel):
    panel.do("outside 2 0")
    with Lines(panel, [1], None) as idle:
        with Lines(panel, [0], True):
            panel.do("outside 0 0; zero")
            assert (idle.get(), panel.chip().pins & 0xff, panel.log("P")) == (0, 0xfc, [])
    with Lines(panel, [1], None) as relay_:
        relay_.set(1)
        with fails_with(errno.EBUSY):
            Lines(panel, [0], False)


@on(*MIXED)
@pytest.mark.parametrize("input_first", [True, False])
def test_release_on_read(panel, input_first):
    panel.do("outside 0x10 0")
    first = Lines(panel, [4] if input_first else [0, 1], not input_first)
    with first, Lines(panel, [0, 1] if input_first else [4], input_first) as second:
        inputs, outputs = (first, second) if input_first else (second, first)
        outputs.set(0b10)
        for level in (0, 1):
            panel.do(f"outside 0x10 {level << 4}; zero")
            assert inputs.get() == level
            assert [event.value >> 16 & 0xff for event in panel.log("P")] == [0, 0xff]
            assert panel.chip().pins & 0xff == 0xfe
        panel.do("zero")
        assert outputs.get() == 0b10
        assert panel.log("P") == []
        assert re.search(r"line +4:.* input", panel.machine.sh("gpioinfo front"))


@on(Rig("ch422", "i2c", PINS + QUIET))
def test_many_lines_cost_one_command_for_each_bank(panel):
    with Lines(panel, range(12), output=True) as lines:
        panel.do("zero")
        lines.set(0x9a5)
        assert (panel.state().commands, levels(panel, 0xfff)) == (2, [0x0a5, 0x9a5])
        assert (lines.get(), panel.state().reads) == (0x9a5, 1)
    with Lines(panel, range(8), output=False) as lines:
        panel.do("outside 0xff 0x3c; zero")
        assert (lines.get(), panel.state().transfers) == (0x3c, 1)


@on(CH422, CH454)
def test_bus_errors_reach_the_caller(panel, kernel):
    panel.do("fail 0 -1")
    assert "Input/output error" in panel.machine.attempt("gpioget front 0")[1]
    panel.do("fail 0 0")
    with Lines(panel, [0], output=True) as lines:
        panel.do("fail 0 -1")
        assert "Input/output error" in panel.machine.attempt("gpioset front 1=0")[1]
        if kernel.version >= (6, 17):
            with fails_with(errno.EIO):
                lines.set(0)
        with fails_with(errno.EIO):
            lines.get()
        panel.do("fail 0 0")
        panel.machine.sleep(3100)
        assert panel.chip().pins & 0xff == 0xfe, "the request that failed must not come true"


def relay(flags):
    return f'relays {{ compatible = "gpio-leds"; led {{ label = "relay"; gpios = <{flags}>; }}; }};'


@on(Rig("ch422", "i2c", PINS + "wch,oc-open-drain;", consumers=relay("&PANEL 9 7")),
    Rig("ch422", "i2c", PINS, consumers=relay("&PANEL 1 7")),
    Rig("ch454", "i2c", PINS + "wch,release-on-read;", consumers=relay("&PANEL 1 7")))
def test_a_relay_that_is_active_low_and_open_drain_opens_again(panel, rig):
    pin = 1 << int(re.search(r"PANEL (\d)", rig.consumers)[1])
    panel.machine.sleep(100)
    for closed in (1, 0, 1, 0):
        panel.machine.sh(f"echo {closed} >/sys/class/leds/relay/brightness; sleep 0.05")
        assert ~panel.chip().pins & 0xfff & (0xfff if rig.chip == "ch422" else 0xff) == pin * closed
    assert rig.chip == "ch454" or not panel.chip().pins >> 16 & pin
    assert driver_log(panel.machine) == []
    panel.machine.sh("cd /sys/bus/platform/drivers/leds-gpio; echo rigs* >unbind")


@pytest.mark.parametrize("rig, line, drive, beside, cause", [
    (CH422, 9, OPEN_DRAIN, None, "wch,oc-open-drain"),
    (Rig("ch422", "i2c", PINS + "wch,oc-open-drain;"), 9, OPEN_SOURCE, None, "open source"),
    (CH422, 1, OPEN_DRAIN, 2, "line 2, which is in use"),
    (CH454, 1, OPEN_SOURCE, 2, "line 2, which is in use"),
    (MIXED[0], 1, OPEN_SOURCE, None, "open source"),
    (Rig("ch422", "i2c", PINS + "wch,io-outputs = <0x10>;"), 1, OPEN_DRAIN, None, "wch,io-outputs"),
], ids=str)
@pytest.mark.parametrize("level", [0, 1])
def test_a_drive_mode_that_could_not_be_undone_is_refused(panel, line, drive, beside, cause, level):
    other = beside and Lines(panel, [beside], True)
    panel.do("zero")
    with fails_with(errno.EINVAL, errno.EBUSY):
        Lines(panel, [line], True, drive, level)
    assert cause in logged(panel.machine) and panel.log("P") == []
    if other:
        other.close()


@on(CH422, CH454)
def test_an_open_drain_line_has_the_bank_to_itself(panel):
    with Lines(panel, [0], True, OPEN_DRAIN) as line:
        with fails_with(errno.EBUSY):
            Lines(panel, [1], True)
        line.set(1)
        assert driven(panel) == 0
    Lines(panel, [1], True).close()


@on(*MIXED)
@pytest.mark.parametrize("again", ["rebind", "reload"])
def test_outputs_of_an_earlier_probe_come_back_after_a_read(panel, again):
    panel.machine.sh("gpioset front 4=0")
    if again == "rebind":
        panel.unbind()
        panel.bind()
    else:
        panel.machine.sh("rmmod ch45x; modprobe ch45x")
    panel.do("outside 0x20 0")
    assert panel.machine.sh("gpioget front 5") == "0\n"
    assert (driven(panel), panel.chip().pins & 0xff) == (0xff, 0xef)


@on(CH422, CH454)
@pytest.mark.parametrize("rebind", [False, True])
def test_the_log_says_once_that_a_freed_output_floats(panel, rebind):
    panel.machine.sh("gpioget front 5; gpioset front 2=0; gpioget front 2; gpioset front 2=0")
    assert driver_log(panel.machine) == []
    if rebind:
        panel.unbind()
        panel.bind()
    panel.machine.sh("gpioget front 5; gpioset front 2=0; gpioget front 5")
    line = only(driver_log(panel.machine))
    assert "float" in line and "wch,io-outputs" in line


@on(*(Rig(chip, "i2c", PINS + "wch,io-outputs = <0x0f>;" + more) for chip in DRIVING
      for more in ("", "wch,release-on-read;")))
@pytest.mark.parametrize("cold", [False, True])
def test_io_outputs_are_kept_from_probe_on(bare, rig, cold):
    bare.do(f"preset 0 {0 if cold else DRIVING[rig.chip]} 0xff3; outside 0xff "
            f"{0xf3 if cold else 0x0c}; zero")
    bare.connect()
    assert (driven(bare), levels(bare)) == (0xff, [0xf3] * cold)
    bare.do("outside 0xff 0x0c; zero")
    for line, level in ((5, 0), (2, 1)):
        status, said = bare.machine.attempt(f"gpioget front {line}")
        if "release" in rig.node:
            assert said == f"{level}\n"
        else:
            assert status and "busy" in said and bare.log("P") == []
        assert (driven(bare), bare.chip().pins & 0xff) == (0xff, 0xf3)


@on(Rig("ch422", "i2c", PINS + "wch,oc-open-drain; wch,io-outputs = <0xff>;"))
def test_an_open_drain_oc_line_leaves_io_outputs_alone(bare):
    bare.do("preset 0 0x11 0xf3c; zero")
    bare.connect().machine.sh("gpioset front 8=0")
    assert [event.value for event in bare.log("P")] == [0x1ff0e3c]


@on(CH422)
def test_a_refusal_that_is_repeated_is_logged_once(panel):
    panel.machine.sh("for i in 1 2 3 4; do ! gpioget front 9; sleep 6; done")
    assert len(driver_log(panel.machine)) == 1


@on(*MIXED)
@pytest.mark.parametrize("fault", ["fail 2 1", "fail 2 6"])
def test_outputs_come_back_after_a_bus_error_with_refresh_off(panel, fault):
    with Lines(panel, [0], True), Lines(panel, [4], False) as inputs:
        panel.do(fault)
        try:
            inputs.get()
        except OSError:
            panel.machine.sleep(1500)
        assert (driven(panel), panel.chip().pins & 1) == (0xff, 0)
