# SPDX-License-Identifier: GPL-2.0-only
"""A panel whose bus, GPIOs or interrupt come from something other than the processor."""

import pytest

from machines.panel import Panel
from machines.rigs import Rig, keymap
from common import (CH450_FOUR, FOUR, KEYS, KEY_1, PINS, QUIET, TM16XX_KEYS, driver_log,
                    each_moment, every_connection, logged, on, shapes, stroke, suspend,
                    try_to_suspend)

BTN_0 = 0x100
EXPANDER = Rig("ch422", "i2c", PINS + QUIET, label="pins")
ON_ITS_PINS = Rig("ch451", "gpio", FOUR + QUIET, connection="".join(
    f"{name}-gpios = <&{EXPANDER.name}_panel {8 + line} 0>;"
    for line, name in enumerate(("din", "dclk", "load"))))


@on(EXPANDER)
@pytest.mark.also(ON_ITS_PINS)
def test_a_ch451_on_the_pins_of_a_ch422(panel):
    """With lockdep, this also fails if the two panels' locks are taken for one."""
    display = Panel(panel.machine, ON_ITS_PINS).connect()
    panel.do("zero")
    display.write("message", "1")
    levels = [event.value >> 8 for event in panel.log("P")]
    bits = [now & 1 for before, now in zip(levels, levels[1:]) if now & ~before & 2]
    assert sum(bit << index for index, bit in enumerate(bits)) == 0x806
    assert [level & 4 for level in levels[-2:]] == [0, 4]
    display.remove()


@on(*(rig for rig in every_connection() if rig.bus == "i2c"))
def test_a_display_is_never_read(panel, kernel):
    panel.write("message", "1234")
    if kernel.has("SUSPEND"):
        suspend(panel.machine)
    panel.machine.sleep(3100)
    assert (panel.lit(), panel.state().reads) == (shapes("1234"), 0)


@pytest.fixture
def write_only(kernel):
    if kernel.version < (6, 3):
        pytest.skip("this kernel's i2c-gpio cannot be write-only")


@on(Rig("tm1650", "i2c-out", FOUR, compatible='fdhisi,fd650", "titanmec,tm1650'),
    Rig("ch450", "i2c-out", CH450_FOUR, no_ack=True), Rig("ch454", "i2c-out", FOUR),
    Rig("ch422", "i2c-out", FOUR + "wch,no-ack;", no_ack=True),
    Rig("tm1650", "i2c-out", FOUR + TM16XX_KEYS))
def test_a_display_on_a_bus_that_cannot_be_read(write_only, panel, rig, kernel):
    panel.write("message", "12.34")
    if kernel.has("SUSPEND"):
        suspend(panel.machine)
    assert panel.lit() == shapes("12.34")
    assert ["keys are left out" in line for line in driver_log(panel.machine)] == \
        [True] * ("keymap" in rig.node)


@on(Rig("ch422", "i2c-out", PINS), Rig("ch450", "i2c-out", KEYS))
def test_gpios_or_keys_alone_on_such_a_bus_are_refused_with_the_cause(write_only, bare):
    assert not bare.connect().bound()
    assert "i2c-gpio,sda-output-only" in logged(bare.machine)


@on(Rig("ch450", "i2c-mux", CH450_FOUR + KEYS, irq="edge", no_ack=True),
    Rig("ch454", "i2c-mux", FOUR + KEYS))
def test_a_panel_behind_a_mux(panel):
    evtest = panel.evtest()
    panel.write("message", "12.34")
    panel.key("tap", 0, 2)
    assert (panel.lit(), evtest.keys()) == (shapes("12.34"), stroke(KEY_1))
    assert driver_log(panel.machine) == []


CONTROLLER = Rig("ch423", "i2c", PINS + QUIET + "interrupt-controller; #interrupt-cells = <2>;",
                 irq="edge", label="pins")
BEHIND_IT = Rig("ch454", "i2c", KEYS + QUIET +
                f"interrupts-extended = <&{CONTROLLER.name}_panel 3 2>;")


@on(CONTROLLER)
@pytest.mark.also(BEHIND_IT)
def test_keys_that_interrupt_through_a_ch423(panel):
    """The test is the wire from the keypad's INT# to IO3."""
    keypad = Panel(panel.machine, BEHIND_IT).connect()
    evtest = keypad.evtest()
    for _ in range(2):
        keypad.key("press", 0, 2)
        assert evtest.keys() == []
        panel.do("outside 8 0")
        assert evtest.keys() == [(KEY_1, 1)]
        panel.do("outside 8 8")
        keypad.key("release", 0, 2)
        assert evtest.keys() == [(KEY_1, 0)]
    evtest.stop()
    keypad.remove()


# Slow GPIOs and an interrupt from an expander, whose own thread runs the handler. Linux 6.1 waits
# for that thread without sleeping, which hangs a machine that has one CPU. The key is a button, as
# the console keeps a keypad open that has a key for typing.
BEHIND_AN_EXPANDER = Rig("ch451", "gpio", keymap((4, 3, BTN_0)) + QUIET + "wakeup-source;"
                         "wch,clock-delay-ns = <100000>;",
                         irq="edge", sleeping=True, flags="nested;")


@on(BEHIND_AN_EXPANDER)
def test_closing_the_keypad_while_a_key_is_being_read(panel):
    """Closing takes some milliseconds, and the chip sees the press at each of them in turn."""
    for ms in range(20):
        with panel.machine.opened(panel.evdev()):
            panel.machine.sleep(100)
            assert panel.chip().keys
            panel.do(f"response {ms}; press 0 4 3")
        assert not panel.chip().keys, ms
        panel.do("release 0 4 3")


@pytest.mark.needs("SUSPEND")
@on(BEHIND_AN_EXPANDER)
def test_a_keypad_that_nobody_has_open_is_scanned_only_in_suspend(panel):
    suspend(panel.machine)
    assert (panel.state().suspended[0].keys, panel.chip().keys) == (1, 0)


@pytest.mark.needs("SUSPEND")
@on(BEHIND_AN_EXPANDER)
def test_suspending_while_a_key_is_being_read(panel):
    evtest = panel.evtest()
    panel.do("response 0")
    for moment in each_moment(panel, "press 0 4 3"):
        try_to_suspend(panel.machine, 1)
        panel.machine.sleep(200)
        panel.do("release 0 4 3")
        assert evtest.keys() == stroke(BTN_0) * bool(panel.state().moment), moment
