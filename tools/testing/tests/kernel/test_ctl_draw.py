# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl draw, on a matrix. tests/host/test_ctl_draw.py has the kinds of input."""

import os

import pytest

from machines import ctl
from machines.rigs import Rig
from common import QUIET, columns, on

pytestmark = pytest.mark.needs("FB_DEFERRED_IO")
SIGN = Rig("ch451", "gpio", "wch,matrix = <4 1>;" + QUIET, chips=4)


@pytest.fixture(autouse=True)
def installed(machine):
    ctl.install(machine)


def dot(x):
    """A picture of one row, whose last pixel is white"""
    return b"P1 %d 1 " % (x + 1) + b"1" * x + b"0"


def lit_columns(panel):
    return [x for x, column in enumerate(columns(panel)) if column]


@on(SIGN)
def test_each_frame_of_a_pipe_shows_as_soon_as_it_is_whole(panel):
    machine = panel.machine
    machine.sh("mkfifo /tmp/pipe")
    machine.spawn("sh -c 'ch45xctl draw </tmp/pipe; echo $?'", "/tmp/said")
    with machine.opened("/tmp/pipe", os.O_WRONLY) as pipe:
        for data, shown in ((dot(31), [31]), (b"P4 8 2\n\x7f", [31]), (b"\xfe", [0, 7])):
            machine.send(pipe, data)
            machine.sleep(200)
            assert lit_columns(panel) == shown
    machine.sleep(100)
    assert machine.read("/tmp/said") == "0\n" and columns(panel)[:8] == b"\1\0\0\0\0\0\0\2"


@on(SIGN)
def test_frames_come_in_turn_and_keep_the_clock_away(panel):
    machine = panel.machine
    machine.put("/tmp/film", b"".join(map(dot, range(16))))
    machine.spawn("ch45xctl clock --blink")
    machine.spawn("ch45xctl draw --fps 2 /tmp/film")
    machine.sleep(150)
    for x in range(16):
        assert lit_columns(panel) == [x]
        machine.sleep(500)
    machine.sleep(500)
    assert ":" in panel.read("message") or " " in panel.read("message")


@on(SIGN)
def test_frames_do_not_hurry_after_a_pause_in_the_input(panel):
    panel.machine.put("/tmp/film", b"".join(map(dot, range(4))))
    panel.machine.spawn("sh -c '(cat /tmp/film; sleep 5; cat /tmp/film) | ch45xctl draw --fps 2'")
    panel.machine.sleep(5650)
    assert lit_columns(panel) == [1]


@on(Rig("ch450", "i2c", "wch,matrix = <1 1>;" + QUIET))
def test_a_bus_error_is_named_once_and_does_not_end_a_film(panel):
    panel.machine.put("/tmp/film", b"".join(map(dot, range(4))))
    panel.do("fail 0 2")
    status, said = panel.machine.attempt("ch45xctl draw /tmp/film")
    assert status == 1 and said.count("the chip does not answer") == 1
    assert panel.lit(range(2, 8)) == [8, 0, 0, 0, 0, 0]
