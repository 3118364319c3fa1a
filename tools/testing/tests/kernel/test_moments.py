# SPDX-License-Identifier: GPL-2.0-only
"""A press, an edge or a bus error at each moment of suspend, resume, probe and unbinding in turn.

A moment is the end of a command, or a phase of suspend: see models/moments.c.
"""

import itertools

import pytest

from machines.rigs import Rig
from common import FOUR, KEYS, QUIET, on, shapes, suspend

sleeps = pytest.mark.needs("SUSPEND")
ONE_ERROR = "fail 0 1"


def each_moment(panel, script, before=lambda: None):
    """Have the script run at the first moment of the loop's body, then at the second, and so on."""
    for moment in itertools.count(1):
        before()
        panel.do(f"at {moment} {script}")
        yield moment
        ran = panel.state().moment
        panel.do("at 0 fail 0 0")
        if not ran:
            assert moment > 1
            return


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
