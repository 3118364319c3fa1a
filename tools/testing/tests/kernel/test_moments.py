# SPDX-License-Identifier: GPL-2.0-only
"""A press, an edge or a bus error at each moment of suspend, resume, probe and unbinding in turn.

A moment is the end of a command, or a phase of suspend: see models/moments.c.
"""

import pytest

from machines.rigs import Rig
from common import (FOUR, KEYS, KEY_1, KEY_ENTER, ONE_ERROR, ON_THE_WAY_DOWN, QUIET, SURE_PHASES,
                    each_moment, logged, on, shapes, stroke, suspend, try_to_suspend)

sleeps = pytest.mark.needs("SUSPEND")
EVIOCGKEY = 0x80084518
WAKES = KEYS + QUIET + "wakeup-source;"
WAKERS = [Rig("ch451", "gpio", WAKES, irq="edge"), Rig("ch451", "spi", WAKES, irq="level"),
          Rig("ch454", "i2c", WAKES, irq="level"), Rig("ch450", "i2c", WAKES, irq="edge"),
          Rig("ch450", "i2c", WAKES, irq="edge", flags="nested;")]


@sleeps
@on(Rig("ch451", "spi", FOUR + KEYS + QUIET + "wch,watchdog;"), Rig("ch422", "i2c", FOUR + QUIET))
def test_one_bus_error_leaves_nothing_lit_or_armed_in_suspend(panel, rig):
    panel.write("message", "1234")
    if "watchdog" in rig.node:
        panel.machine.spawn("watchdog -F -T 60 -t 30 /dev/watchdog")
    for moment in each_moment(panel, ONE_ERROR):
        suspend(panel.machine)
        asleep = panel.state().suspended[0]
        assert not any(asleep.lit) and not asleep.watchdog, moment
        panel.machine.sleep(1000)
        assert (panel.lit(), panel.chip().fired) == (shapes("1234"), 0), moment
    panel.machine.attempt("killall watchdog; sleep 0.1")


@on(Rig("ch451", "spi", FOUR + 'wch,boot-message = "12";'),
    Rig("ch454", "i2c", FOUR + KEYS + 'wch,boot-message = "12";', irq="level"))
def test_nor_after_unbinding(panel):
    for transfer in range(3):
        panel.do(f"fail {transfer} 1")
        panel.unbind()
        assert not panel.chip().on and not panel.chip().keys, transfer
        panel.do("fail 0 0")
        panel.bind()


@sleeps
@on(*WAKERS)
def test_a_press_in_suspend_is_reported_once_and_the_keys_still_wake_the_system(panel):
    """If the system gets to sleep, the key is let go, and another is pressed."""
    evtest = panel.evtest()
    panel.do("response 0")
    phases = set()
    for moment in each_moment(panel, "press 0 4 3"):
        panel.do("in-suspend release 0 4 3; press 0 0 2")
        assert try_to_suspend(panel.machine, 5) < 2, moment
        state = panel.state()
        if not state.moment:
            break
        assert not (state.slept and state.moment in ON_THE_WAY_DOWN), moment
        phases.add(state.moment)
        panel.machine.sleep(50)
        panel.do("release 0 0 2; release 0 4 3")
        pressed = [code for code, down in evtest.keys() if down]
        if not state.slept:
            assert pressed == [KEY_ENTER], moment
        else:
            # The chip sees one key at a time, so the one that woke the system may hide the other.
            assert sorted(pressed) in ([KEY_1], [KEY_1, KEY_ENTER]), moment
    assert phases >= SURE_PHASES


@sleeps
@on(*WAKERS[1:4])
def test_after_a_bus_error_in_suspend_a_key_still_wakes_the_system_and_is_reported(panel):
    evtest = panel.evtest()
    for moment in each_moment(panel, ONE_ERROR):
        seg, dig, code = ((0, 2, KEY_1), (4, 3, KEY_ENTER))[moment % 2]
        panel.do(f"in-suspend miss 0 {seg} {dig}")
        assert suspend(panel.machine, 5) < 2 and panel.state().slept, moment
        assert evtest.keys() == stroke(code), moment


@sleeps
@on(*WAKERS[1:4])
@pytest.mark.parametrize("trouble", [
    ["brownout 0"], ["fail 0 -1; press 0 1 3", "fail 0 0; release 0 1 3"], ["stuck 1", "stuck 0"],
    ["press 0 0 2"]], ids=["a dip", "a dead bus", "a storm", "the same key held"])
def test_a_key_wakes_the_system_whatever_happened_just_before(panel, trouble):
    evtest = panel.evtest()
    for script in trouble:
        panel.do(script)
        panel.machine.sleep(200)
    evtest.keys()
    panel.do("response 0")
    panel.do("in-suspend release 0 0 2; press 0 0 2")
    assert suspend(panel.machine, 5) < 2 and panel.state().slept
    assert evtest.keys()[-1:] == [(KEY_1, 1)]
    panel.do("forgive")


@sleeps
@on(WAKERS[2])
def test_an_interrupt_that_is_stuck_does_not_keep_the_system_up(panel):
    evtest = panel.evtest()
    panel.key("tap", 4, 3)
    assert evtest.keys() == stroke(KEY_ENTER)
    panel.do("stuck 1")
    panel.machine.sleep(200)
    assert suspend(panel.machine) > 1 and "no key can wake" in logged(panel.machine, -1)
    panel.do("stuck 0")
    panel.key("tap", 0, 2)
    assert evtest.keys() == stroke(KEY_1)


@on(Rig("ch451", "gpio", KEYS + QUIET, irq="edge"), Rig("ch454", "i2c", KEYS + QUIET, irq="level"),
    Rig("ch450", "i2c", KEYS + QUIET, irq="edge", flags="nested;"))
def test_a_press_in_probe_or_unbinding_leaves_the_keys_working(panel):
    panel.do("response 0")
    for moment in each_moment(panel, "press 0 4 3"):
        panel.unbind()
        panel.bind()
        with panel.machine.opened(panel.evdev()) as fd:
            panel.machine.sleep(100)
            panel.do("release 0 4 3")
            panel.machine.sleep(50)
            panel.key("press", 0, 2)
            down = int.from_bytes(panel.machine.ioctl(fd, EVIOCGKEY, bytes(8)), "little")
            assert down == 1 << KEY_1, moment
            panel.key("release", 0, 2)
