# SPDX-License-Identifier: GPL-2.0-only
"""One script against the kernel's own line display and against ours."""

import errno

import pytest

from machines.panel import Panel
from machines.rigs import Rig
from common import FOUR, on, shapes

THEIRS = Rig("max6959", "i2c", label="", compatible="maxim,max6959")
OURS = Rig("ch454", "i2c", FOUR)


def observe(panel, commands):
    """What each command prints, whether it fails, and what is then lit."""
    seen = []
    for command in commands:
        status, output = panel.machine.attempt(f"cd {panel.device}/linedisp.*; {command}")
        panel.machine.sleep(20)
        lit = panel.lit(range(4))
        if panel.rig == THEIRS:
            # The MAX6959 has segment a in bit 6.
            lit = [int(f"{shape & 0x7f:07b}"[::-1], 2) for shape in lit]
        seen.append((command, bool(status), output, lit))
    return seen


@pytest.fixture
def both(panel):
    panel.machine.sh("modprobe max6959")
    other = Panel(panel.machine, THEIRS).connect()
    return lambda *commands: [observe(each, commands) for each in (panel, other)]


pytestmark = [on(OURS), pytest.mark.also(THEIRS), pytest.mark.needs("MAX6959")]


def test_the_same_script_does_the_same(both):
    ours, theirs = both(
        "echo 1234 >message; cat message num_chars scroll_step_ms; md5sum <map_seg7",
        "echo 12 >message; cat message", "printf AbC >message; cat message",
        "echo ' -_' >message; cat message", "echo >message",
        "echo HELLO-42 >message; sleep 0.2", *["sleep 0.49"] * 9,
        "echo 0 >scroll_step_ms; cat scroll_step_ms; sleep 2",
        "echo 200 >scroll_step_ms; echo 987654 >message; sleep 0.48; echo 0 >scroll_step_ms",
        "echo soon >scroll_step_ms", "echo -1 >scroll_step_ms", "echo short >map_seg7",
        "(echo 8 >num_chars) 2>/dev/null",
        r"tr '\006' '\060' <map_seg7 >/tmp/font; cat /tmp/font >map_seg7; echo 11 >message",
        "md5sum <map_seg7")
    assert ours == theirs
    assert len({tuple(lit) for *_, lit in ours}) > 12


def shows(lit, prints="", fails=False):
    return fails, prints, shapes(lit) if isinstance(lit, str) else lit


ONE, TWO = shapes("12")
# The kernel's font has segment e for a full stop. For a byte above 127 it gives -EINVAL, which
# max6959 takes for a shape.
STOP, HIGH, DEGREE = 0x10, -errno.EINVAL & 0x7f, 0x63
DIFFERENCES = {
    "dots": ("echo 1.2 >message", shows("1.2  "), shows([ONE, STOP, TWO, 0])),
    "CRLF": (r"printf '1234\r\n' >message; sleep 0.7; cat message",
             shows("1234", "1234\n"), shows("234 ", "1234\r\n")),
    "byte-order mark": (r"printf '\357\273\2771' >message",
                        shows("1   "), shows([HIGH, HIGH, HIGH, ONE])),
    "UTF-8": ("echo 2°1 >message", shows([TWO, DEGREE, ONE, 0]), shows([TWO, HIGH, HIGH, ONE])),
    "length": ("echo 0 >scroll_step_ms; printf %-2048s 1 >/tmp/1; printf %-2049s 2 >/tmp/2;"
               "cat /tmp/1 >message; cat /tmp/2 >message 2>/dev/null",
               shows("1   ", fails=True), shows("2   ")),
    "the same text": ("echo 123456 >message; sleep 0.7; echo 123456 >message",
                      shows("2345"), shows("1234")),
    "empty": ("echo >message; cat message", shows("    ", "\n"), shows("    ", "(null)\n")),
    "a font redraws": (r"echo 1 >message; sleep 1; tr '\006' '\060' <map_seg7 >/tmp/font;"
                       "cat /tmp/font >map_seg7", shows([0x30, 0, 0, 0]), shows("1   "))}


@pytest.mark.parametrize("command, ours, theirs", DIFFERENCES.values(), ids=DIFFERENCES)
def test_each_difference_that_the_manual_lists(both, command, ours, theirs):
    assert [seen[1:] for seen, in both(command)] == [ours, theirs]
