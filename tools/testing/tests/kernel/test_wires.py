# SPDX-License-Identifier: GPL-2.0-only
"""What is on the wires: its timing, its commands, and the trace of it."""

import re

import pytest

from machines.rigs import CLOCK, DATA, LOAD, Rig, digits
from common import (CH450_FOUR, EIGHT, FOUR, KEYS, KEY_ENTER, QUIET, driver_log, logged, on, only,
                    shapes, stroke, suspend)


def delayed(ns, node=FOUR + KEYS, **more):
    return Rig("ch451", "gpio", f"{node} wch,clock-delay-ns = <{ns}>;", **more)


def shortest_level_ns(panel):
    evtest = panel.evtest()
    panel.do("zero")
    panel.write("message", "12.34")
    panel.key("tap", 4, 3)
    assert evtest.keys(3100) == stroke(KEY_ENTER) and panel.lit() == shapes("12.34")
    return panel.state().shortest_ns


@pytest.mark.parametrize("rig, ns", [(delayed(ns, irq="edge"), ns) for ns in (0, 7000, 100000)])
def test_no_level_is_shorter_than_the_clock_delay(panel, ns):
    assert shortest_level_ns(panel) >= max(ns, 50)


@on(Rig("ch451", "gpio", FOUR + KEYS, irq="edge"))
@pytest.mark.also(delayed(0, irq="edge", label="fast"))
def test_the_default_delay_is_500_ns_whatever_the_gpios_take(panel):
    fast = type(panel)(panel.machine, delayed(0, irq="edge", label="fast")).connect()
    assert shortest_level_ns(panel) - shortest_level_ns(fast) >= 500


@pytest.mark.parametrize("rig, works", [
    (Rig("ch451", "gpio", FOUR + KEYS, irq="edge"), False), (delayed(40000, irq="edge"), True),
    (delayed(40000, digits(0, 9, 10, 3), chips=2), True)], ids=["default", "slowed", "chain"])
def test_the_clock_delay_cures_a_slow_wire(bare, rig, works):
    bare.do("slow 30000")
    bare.connect().write("message", "12.34")
    bare.machine.sleep(5)
    assert (bare.lit() == shapes("12.34")) == works
    if not works:
        bare.do("forgive")
    elif rig.irq:
        evtest = bare.evtest()
        bare.key("tap", 4, 3)
        assert evtest.keys() == stroke(KEY_ENTER)


@on(Rig("ch451", "gpio", FOUR))
def test_din_pulses_before_the_first_clock_on_pins_that_start_low(bare):
    """Most of a Pi's pins are pulled down. The model checks the order."""
    for pin in (DATA, CLOCK, LOAD):
        bare.machine.sh(f"gpioset {bare.rig.name} {pin}=0")
    bare.connect().write("message", "1234")
    assert bare.lit() == shapes("1234")


@pytest.mark.parametrize("rig, ns", [
    (Rig("ch451", "spi", EIGHT + KEYS, connection=f"reg = <0>; spi-max-frequency = <{hz}>;"), ns)
    for hz, ns in ((10**7, 1000), (300000, 3334), (1000, 10**6))], ids=str)
def test_on_spi_load_stays_high_for_a_clock_period_and_a_microsecond(panel, ns):
    """In the key reads and the shifts, and between the messages of a refresh"""
    panel.evtest()
    panel.do("zero")
    panel.write("message", "0123456789")
    panel.machine.sleep(3100)
    assert ns <= panel.state().load_high_ns <= 3 * ns


@on(*(Rig("ch451", bus, FOUR + KEYS + "wch,watchdog; wch,no-sleep;", irq="edge", revision="3c")
      for bus in ("gpio", "spi")))
def test_revision_3c_gets_only_commands_that_it_has(panel, kernel):
    evtest = panel.evtest()
    panel.machine.sh(f"cd {panel.sysfs}; echo 123456 >message; echo 3 >brightness; echo 1 >blink;"
                     "sleep 4; echo 12.34 >message; echo V >/dev/watchdog")
    if kernel.has("SUSPEND"):
        suspend(panel.machine)
    panel.key("tap", 4, 3)
    assert evtest.keys() == stroke(KEY_ENTER) and panel.lit() == shapes("12.34")


@on(Rig("ch452", "gpio", FOUR, flags="first-version;"))
def test_a_first_version_ch452_gets_no_current_limit_unless_it_is_asked_for(panel):
    panel.write("message", "12.34")
    panel.machine.sleep(3100)
    assert panel.lit() == shapes("12.34")


@on(Rig("ch451", "spi-omap", EIGHT + QUIET),
    Rig("ch451", "spi-omap", digits(*range(24)) + QUIET, chips=3))
def test_a_controller_that_runs_the_last_word_again(panel, rig):
    """With blanks coming in, a step needs nothing but the shift."""
    count = 8 * rig.chips
    text = ("1234567890" * 3)[:count] + "   "
    panel.write("message", text)
    panel.machine.sleep(250)
    for step in range(1, 6):
        panel.do("zero")
        panel.machine.sleep(503)
        assert panel.lit() == shapes((text * 2)[step:step + count])
        state = panel.state()
        assert state.loads - state.transfers <= 2
    advice = only(driver_log(panel.machine))
    assert "cs-gpios" in advice


@on(Rig("ch450", "i2c-omap", CH450_FOUR), Rig("ch422", "i2c-omap", FOUR + "wch,no-ack;"))
def test_a_controller_that_cannot_ignore_a_nak_is_never_asked_to(bare):
    bare.do("unplug")
    started_ns = bare.state().now
    assert not bare.connect().bound()
    assert bare.state().now - started_ns < 1e9 and "use i2c-gpio" in logged(bare.machine)
    bare.do("plug")
    bare.bind()
    bare.write("message", "12.34")
    assert bare.lit() == shapes("12.34")


@pytest.mark.needs("EVENT_TRACING")
@on(Rig("ch451", "spi", FOUR + KEYS, irq="edge"), Rig("ch454", "i2c", FOUR + KEYS, irq="edge"))
def test_the_trace_has_every_command_and_reply(bare, rig):
    machine = bare.machine
    machine.sh("cd /sys/kernel/tracing; echo >trace; echo 1 >events/ch45x/enable")
    try:
        bare.connect().write("message", "12345")
        bare.key("tap", 4, 3)
        machine.sleep(600)
        taken = bare.log("WR")
        bare.do("fail 0 1")
        machine.attempt(f"echo 1 >{bare.sysfs}/message")
    finally:
        trace = machine.sh("cd /sys/kernel/tracing; echo 0 >events/ch45x/enable; cat trace")
    name = re.escape(bare.device.split("/")[-1])
    sent = [int(word, 16) for word in
            re.findall(rf"ch45x_command: {name} chip=0 command=(\w+) error=0", trace)]
    # A 2-wire command is traced by its address, and logged by its first byte.
    logged = [event.value if rig.chip == "ch451" else event.value >> 9 << 8 | event.value & 0xff
              for event in taken]
    assert [word for word in sent if word > 0xff][:len(logged)] == logged and len(logged) > 10
    assert re.search(rf"ch45x_reply: {name} chip=0 command=0x.700 reply=0x63", trace)
    assert "error=-5" in trace
