# SPDX-License-Identifier: GPL-2.0-only
"""A dip in the supply resets a chip unseen. Each test tries one before every command in turn."""

import itertools

import pytest

from machines.rigs import Rig, digits
from common import FOUR, KEYS, PINS, QUIET, Lines, on, shapes, suspend

LIMITED = "wch,current-limit; wch,scan-limit = <8>;"
# Buttons do not type, so the console does not keep this keypad open.
BUTTON = "linux,keymap = <0x100>;"


def each_dip(panel, mend):
    """Arm a dip before the first command of the loop's body, then before the second, and so on."""
    for commands in itertools.count():
        mend()
        panel.do(f"zero; dip {commands}")
        yield commands
        if panel.state().dip_pending:
            assert commands > 1
            panel.do("dip -1; forgive")
            return


def rebind(panel):
    panel.unbind()
    panel.bind()


def dark_and_back(panel):
    for name, value in (("brightness", "0"), ("message", "5678"), ("brightness", "16")):
        panel.write(name, value)
        panel.machine.sleep(5)


def blink_fast(panel):
    panel.write("message", "5678")
    panel.write("blink_fast", "1")


def open_keypad(panel):
    panel.write("message", "5678")
    panel.machine.close(panel.machine.open(panel.evdev()))


@on(Rig("ch451", "gpio", FOUR + LIMITED + BUTTON + QUIET),
    Rig("ch454", "i2c", FOUR + LIMITED + BUTTON + QUIET),
    Rig("ch452", "spi", FOUR + LIMITED + BUTTON + QUIET))
@pytest.mark.parametrize("work", [dark_and_back, blink_fast, open_keypad])
def test_no_segment_lights_without_its_current_limit(panel, work):
    for commands in each_dip(panel, lambda: rebind(panel)):
        work(panel)
        panel.write("message", "8888")
        assert panel.state().unlimited == 0, commands


@on(Rig("ch451", "spi", digits(0, 1, 8, 9) + LIMITED + "wch,refresh-ms = <100>;", chips=2))
def test_nor_in_the_refresh_of_a_chain(panel):
    def mend():
        """End just after a refresh."""
        panel.write("message", "1234")
        panel.machine.sleep(100)
        panel.do("zero")
        while not panel.state().commands:
            panel.machine.sleep(20)
        panel.machine.sleep(10)

    for commands in each_dip(panel, mend):
        panel.write("message", "8888")
        panel.machine.sleep(100)
        assert panel.state().unlimited == 0, commands


@on(Rig("ch454", "i2c", FOUR + "max-brightness = <4>;" + QUIET))
def test_nor_above_the_highest_brightness_that_is_allowed(panel):
    for commands in each_dip(panel, lambda: rebind(panel)):
        dark_and_back(panel)
        panel.write("message", "8888")
        assert panel.lit() != shapes("8888") or panel.chip().duty == 4, commands


def wrong_levels(log, wanted):
    """How many commands found the outputs driven, at other levels than these"""
    count, wrong = 0, False
    for event in log:
        if event.kind == "P":
            wrong = bool(event.value >> 16 & 0xff) and event.value & 0xff != wanted
        else:
            count += wrong
    assert not wrong, "they are still wrong"
    return count


@on(Rig("ch422", "i2c", PINS + QUIET + "wch,release-on-read;"),
    Rig("ch423", "i2c", PINS + QUIET + "wch,release-on-read;"),
    Rig("ch454", "i2c", PINS + QUIET + "wch,release-on-read;" + FOUR + KEYS))
@pytest.mark.parametrize("work", [
    "read", pytest.param("suspend", marks=pytest.mark.needs("SUSPEND"))])
def test_outputs_are_not_driven_from_a_latch_that_was_lost(panel, rig, work):
    """Only a dip just before the command that drives them can move them, until the next one."""
    glitches = []
    for _ in each_dip(panel, lambda: rebind(panel)):
        with Lines(panel, range(7), True, levels=0x33), Lines(panel, [7], False) as button:
            pending = panel.state().dip_pending
            panel.do("zero")
            if work == "read":
                button.get()
            else:
                suspend(panel.machine, 0)
            log = panel.log("WRP")
            if pending:
                glitches.append(wrong_levels(log, 0xb3))
    system_writes = sum(event.value >> 8 == 0x48 for event in log if event.kind == "W")
    assert max(glitches) <= 1 and sum(glitches) <= system_writes, glitches


@pytest.mark.needs("SUSPEND")
@on(Rig("ch422", "i2c", PINS), Rig("ch423", "i2c", PINS), Rig("ch454", "i2c", PINS))
def test_nor_after_a_suspend_in_which_the_power_was_lost(panel):
    Lines(panel, range(8), True, levels=0x33).close()
    panel.do("zero")
    panel.do("in-suspend brownout 0")
    suspend(panel.machine)
    assert wrong_levels(panel.log("WRP"), 0x33) == 0
    assert panel.chip().pins & 0xff00ff == 0xff0033
