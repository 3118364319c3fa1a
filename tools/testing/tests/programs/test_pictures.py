# SPDX-License-Identifier: GPL-2.0-only
"""ImageMagick, ffmpeg, Pillow and luma.core draw on a matrix, as the manual says."""

import itertools
import re

import pytest

from machines.rigs import Rig
from machines.system import recipe
from common import columns, on
from programs.users import PROGRAMS, as_user, member, python

SIGN = Rig("ch451", "spi", "wch,matrix = <4 1>;", chips=4, label="sign")
DIAGONAL = bytes(1 << x for x in range(8)) + bytes(24)


def block(left):
    """The columns of a matrix with only its top four rows lit, in eight columns"""
    return bytes(left) + b"\x0f" * 8 + bytes(24 - left)


def make(machine, name, *lefts):
    """A picture or an animation of such blocks, at twice the matrix's size"""
    frames = " ".join(f"\\( xc:black -fill white -draw 'rectangle {x},0 {x + 15},7' \\)"
                      for x in (2 * left for left in lefts))
    member(machine, f"convert -size 64x16 -delay 50 {frames} {name}")


def frames_of(panel, command):
    """The pictures that stay for some time, in turn"""
    machine = panel.machine
    machine.spawn(as_user("member", f"{command.strip()}; echo done"), "/tmp/said")
    seen = []
    while not machine.read("/tmp/said") and len(seen) < 1000:
        seen.append(columns(panel))
        machine.sleep(30)
    assert machine.read("/tmp/said") == "done\n"
    return [frame for frame, run in itertools.groupby(seen + [columns(panel)] * 2)
            if any(frame) and len(list(run)) > 1]


@on(SIGN)
def test_imagemagick(debian, panel):
    make(debian, "logo.png", 3)
    member(debian, recipe("A picture with ImageMagick", page=PROGRAMS))
    assert columns(panel) == block(3)

    make(debian, "wave.gif", 3, 9, 20)
    assert frames_of(panel, recipe("An animation with ImageMagick", page=PROGRAMS)) == [
        block(3), block(9), block(20)]


@on(SIGN)
def test_ffmpeg(debian, panel):
    """Its scaling blurs the edges of each block, so those are not checked."""
    lefts = (0, 8, 16, 24)
    make(debian, "wave.gif", *lefts)
    member(debian, "ffmpeg -loglevel error -i wave.gif -c:v ffv1 film.mkv")
    frames = frames_of(panel, recipe("A film with ffmpeg", page=PROGRAMS))
    assert len(frames) >= 3
    for frame, left in zip(frames[::-1], lefts[::-1]):
        assert [column & 0xe7 for column in frame[left + 1:left + 7]] == [7] * 6
        assert not any(frame[:max(left - 1, 0)] + frame[left + 9:])


@on(SIGN)
def test_the_commands_that_draw_advises_work(debian, panel):
    make(debian, "picture.png", 5)
    member(debian, "mv picture.png ./'-my png:$1'")
    status, said = debian.attempt(as_user("member", "ch45xctl draw -- '-my png:$1'"))
    commands = re.findall("to convert a [a-z]*: (.*)", said)
    assert status == 2 and len(commands) == 2
    for command in commands:
        member(debian, f"ch45xctl clear; {command}")
        assert [column & 0xe7 for column in columns(panel)[6:12]] == [7] * 6, command


@on(SIGN)
@pytest.mark.parametrize("title", ["Drawing with Pillow", "Drawing with luma.core"])
def test_python(debian, panel, title):
    member(debian, f"{python(debian, title)} | ch45xctl draw")
    assert columns(panel) == DIAGONAL


@on(SIGN)
def test_pillow_can_write_the_framebuffer(debian, panel):
    command = python(debian, "Drawing with Pillow")
    last_line = 'sys.stdout.buffer.write(picture.tobytes("raw", "1;R"))'
    debian.sh(f"sed -i '$c {last_line}' /tmp/example.py")
    member(debian, f"{command} >/dev/ch45x/sign/fb")
    assert columns(panel) == DIAGONAL
