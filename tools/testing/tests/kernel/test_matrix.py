# SPDX-License-Identifier: GPL-2.0-only
"""Dot matrices: the framebuffer, and text."""

import errno
import struct

import pytest

from machines.rigs import Rig
from common import fails_with, on

framebuffer = pytest.mark.needs("FB_DEFERRED_IO")
ONE = "wch,matrix = <1 1>;"
SINGLE = Rig("ch451", "gpio", ONE)
FBIOGET_VSCREENINFO = 0x4600


def dots(panel):
    """Every lit LED, as (DIG, SEG)."""
    return {(dig, seg) for dig, row in enumerate(panel.lit(range(8 * panel.rig.chips)))
            for seg in range(16) if row >> seg & 1}


def picture(panel, lines=range(8), width=8):
    return [f"{row:0{width}b}"[::-1].replace("0", ".").replace("1", "#")
            for row in panel.lit(lines)]


def size(panel):
    with panel.machine.opened(panel.framebuffer()) as fd:
        fields = struct.unpack_from("7I", panel.machine.ioctl(fd, FBIOGET_VSCREENINFO, bytes(160)))
    assert fields[6] == 1
    return fields[:2]


def turned(degrees, more=""):
    return f"{ONE} wch,matrix-rotation = <{degrees}>; {more}"


@framebuffer
@pytest.mark.parametrize("rig, width, height, pixels", [
    (SINGLE, 8, 8, {(1, 0): (0, 1), (7, 6): (6, 7)}),
    (Rig("ch454", "i2c", ONE), 16, 8, {(9, 2): (2, 9), (0, 7): (7, 0)}),
    (Rig("ch450", "i2c", ONE), 8, 6, {(1, 0): (2, 1), (7, 5): (7, 7)}),
    (Rig("ch422", "i2c", ONE), 8, 4, {(1, 0): (0, 1), (7, 3): (3, 7)}),
    (Rig("ch451", "gpio", turned(90)), 8, 8, {(7, 0): (0, 0), (7, 1): (0, 1), (5, 0): (2, 0)}),
    (Rig("ch451", "gpio", turned(180)), 8, 8, {(7, 7): (0, 0), (6, 7): (0, 1)}),
    (Rig("ch454", "i2c", turned(270)), 8, 16, {(0, 15): (0, 0), (2, 6): (2, 9)}),
    (Rig("ch422", "i2c", turned(90)), 4, 8, {(3, 0): (0, 0), (0, 7): (3, 7)}),
    (Rig("ch451", "gpio", turned(0, "wch,matrix-mirror;")), 8, 8, {(7, 1): (1, 0)}),
    (Rig("ch451", "gpio", turned(90, "wch,matrix-mirror;")), 8, 8, {(6, 7): (1, 0)}),
    (Rig("ch451", "spi", "wch,matrix = <2 2>;", chips=4), 16, 16,
     {(0, 0): (0, 0), (9, 2): (10, 1), (3, 8): (16, 3), (15, 15): (31, 7)}),
    (Rig("ch451", "gpio", "wch,matrix = <2 2>; wch,matrix-rotation = <0 0 180 180>;", chips=4,
         parallel=True), 16, 16, {(9, 2): (10, 1), (3, 8): (23, 4)}),
    (Rig("ch451", "gpio", "wch,matrix = <16 1>;", chips=16), 128, 8, {(127, 7): (127, 7)}),
], ids=lambda value: str(value) if isinstance(value, Rig) else "")
def test_each_pixel_lights_its_led(panel, width, height, pixels):
    assert size(panel) == (width, height)
    pitch = (width + 7) // 8
    for (x, y), led in pixels.items():
        frame = bytearray(pitch * height)
        frame[y * pitch + x // 8] = 1 << x % 8
        panel.machine.write(panel.framebuffer(), bytes(frame))
        assert dots(panel) == {led}
        assert panel.machine.read_bytes(panel.framebuffer()) == frame


@framebuffer
@on(SINGLE)
def test_mmap_and_the_last_writer_wins(panel):
    machine = panel.machine
    panel.write("message", "scrolling")
    with machine.opened(panel.framebuffer()) as fd:
        for frame in (bytes(range(8)), b"\xff" * 8):
            machine.store(fd, frame)
            machine.sleep(1000)
            assert panel.lit(range(8)) == list(frame)
        assert panel.read("message") == "\n"
        panel.write("message", "\n")
        machine.store(fd, b"")
    machine.sleep(100)
    assert dots(panel) == set()


@framebuffer
@on(SINGLE)
def test_a_store_that_is_still_waiting_does_not_wipe_a_later_text(panel):
    machine = panel.machine
    panel.write("message", "1")
    text = dots(panel)
    with machine.opened(panel.framebuffer()) as fd:
        machine.store(fd, b"\xff" * 8)
        panel.write("message", "1")
        machine.sleep(100)
        assert (dots(panel), panel.read("message")) == (text, "1\n")
        machine.store(fd, b"\xff" * 8)
        machine.sleep(100)
        assert panel.lit(range(8)) == [0xff] * 8
        machine.store(fd, b"")


@framebuffer
@on(Rig("ch451", "spi", ONE))
def test_framebuffer_errors(panel):
    machine = panel.machine
    with machine.opened(panel.framebuffer()) as fd:
        machine.send(fd, b"\x01")
        assert dots(panel) == {(0, 0)}
        panel.do("fail 0 1")
        with fails_with(errno.EIO):
            machine.send(fd, b"\x01")
        machine.store(fd, b"\x02")
        panel.unbind()
        machine.sleep(100)
        with fails_with(errno.ENODEV):
            machine.send(fd, b"\x01")
        machine.store(fd, b"")
    assert dots(panel) == set()


@framebuffer
@on(SINGLE)
def test_what_fits_of_a_long_write_is_drawn(panel):
    with panel.machine.opened(panel.framebuffer()) as fd:
        assert panel.machine.send(fd, bytes(range(1, 20))) == 8
        with fails_with(errno.ENOSPC):
            panel.machine.send(fd, b"\xff")
    assert panel.lit(range(8)) == list(range(1, 9))
    assert "No space" in panel.machine.attempt(f"cat /dev/zero >{panel.framebuffer()}")[1]
    assert dots(panel) == set()


@pytest.mark.needs("FB_DEFERRED_IO", "FRAMEBUFFER_CONSOLE")
@on(Rig("ch451", "gpio", "wch,matrix = <4 4>;", chips=16))
def test_the_console_stays_off_the_matrix(panel):
    panel.machine.sh("echo hello > /dev/tty0; sleep 1")
    assert dots(panel) == set() and size(panel) == (32, 32)
    assert "frame buffer" not in panel.machine.sh(
        "for con in /sys/class/vtconsole/*; do [ $(cat $con/bind) = 0 ] || cat $con/name; done")


@on(Rig("ch454", "i2c", ONE))
def test_text_that_fits_stands_still(panel):
    panel.write("message", "2.7°")
    panel.machine.sleep(1200)
    assert picture(panel, width=16) == [".##....####..#..",
                                        "#..#......#.#.#.",
                                        "...#......#..#..",
                                        "..#......#......",
                                        ".#......#.......",
                                        "#.......#.......",
                                        "####.#..#.......",
                                        "................"]
    assert panel.read("num_chars") == "3\n"
    assert panel.machine.attempt(f"ls {panel.sysfs}/segments")[0]


@pytest.mark.parametrize("rig, lines, expected", [
    (Rig("ch450", "i2c", ONE), range(2, 8),
     ["#.#.###.", "#.#..#..", "###..#..", "#.#..#..", "#.#.###.", "........"]),
    (Rig("ch422", "i2c", ONE), range(4), ["#.#.###.", "###..#..", "#.#..#..", "#.#.###."])],
    ids=["ch450", "ch422"])
def test_low_matrices_get_a_font_that_fits(panel, lines, expected):
    panel.write("message", "Hi")
    assert picture(panel, lines) == expected


@on(SINGLE)
def test_text_scrolls_pixel_by_pixel_and_wraps_round(panel):
    panel.write("scroll_step_ms", "100")
    panel.write("message", "L T⁼")
    top, bottom = "#......###.###.", "####....#......"
    panel.machine.sleep(50)
    for step in range(17):
        rows = picture(panel)
        assert [rows[0], rows[6]] == [(row * 3)[step:step + 8] for row in (top, bottom)]
        panel.machine.sleep(100)
