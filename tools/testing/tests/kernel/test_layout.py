# SPDX-License-Identifier: GPL-2.0-only
"""Alignment, colons, fonts, glyphs of one's own, and irregular modules."""

import errno

import pytest

from machines.rigs import Rig, digits
from common import (EIGHT, FOUR, QUIET, across, columns, digits_node, driver_log, fails_with, on,
                    shapes)

PLAIN = Rig("ch451", "gpio", FOUR + QUIET)
NO_DOT = "wch,segments = <0 1 2 3 4 5 6 0xff>;"
CLOCK = Rig("ch451", "gpio", FOUR + NO_DOT + "wch,colons = <1 1 7>;")
SIGN = Rig("ch451", "spi", "wch,matrix = <4 1>;", chips=4)


@on(PLAIN)
def test_align(panel):
    assert panel.read("align") == "left\n"
    panel.write("message", "1.2")
    for written, name, shown in (("right\r\n", "right", "  1.2"), ("Centre", "center", " 1.2 "),
                                 ("left".encode("utf-16"), "left", "1.2  ")):
        panel.write("align", written)
        assert (panel.read("align"), panel.lit()) == (f"{name}\n", shapes(shown))
    panel.write("align", "right")
    for text, shown in (("1.3", "  1.3"), ("7", "   7"), ("7 ", "  7 "), ("12345", "1234")):
        panel.write("message", text)
        assert panel.lit() == shapes(shown)


@on(PLAIN, SIGN)
def test_bad_input_changes_nothing(panel):
    names = ("align", "scroll_gap", "font", "glyphs", "message")
    panel.write("glyphs", "♥ 1c")
    panel.write("message", "1♥")
    before = [panel.read(name) for name in names], panel.lit(range(8))
    for name, bad in (("align", "top"), ("align", "\n"), ("align", "left\0x"), ("font", "bold"),
                      ("font", "narrow" if panel.rig == PLAIN else "legible"),
                      ("scroll_gap", "-1"), ("scroll_gap", "2049"), ("scroll_gap", "9" * 20),
                      ("glyphs", "1 7f\n♥"), ("glyphs", "♥ 100"), ("glyphs", "ab 1"),
                      ("glyphs", "♥ zz"), ("glyphs", "♥" + " 1" * 9)):
        with fails_with(errno.EINVAL):
            panel.write(name, bad)
    for name, bad in (("align", " " * 2049), ("glyphs", ("1 1\n" * 2000).encode("utf-16")),
                      ("glyphs", "".join(f"{chr(0x100 + n)} 1\n" for n in range(256)))):
        with fails_with(errno.EMSGSIZE):
            panel.write(name, bad)
    assert ([panel.read(name) for name in names], panel.lit(range(8))) == before


@on(CLOCK)
@pytest.mark.parametrize("align, text, shown", [
    ("left", "12 34", "1234"), ("left", "12.34", "12.34"), ("left", "12,34", "12.34"),
    ("left", "12 3", "12 3"), ("right", "1:23", " 1.23"), ("center", "1:2", " 1.2 "),
    ("right", " 9 05", " 905")])
def test_what_goes_into_a_colon(panel, align, text, shown):
    """This colon is where a dot would be."""
    panel.write("align", align)
    panel.write("message", text)
    assert (panel.lit(), panel.read("scrolling")) == (shapes(shown), "0\n")


@on(CLOCK)
def test_the_dot_of_a_raw_pattern_lights_a_colon_in_its_place(panel):
    panel.write("segments", "86 86 86")
    assert panel.lit() == [0x06, 0x86, 0x06, 0]


@on(Rig("ch451", "gpio", FOUR + "wch,colons = <1 4 0>, <1 4 1>;"))
def test_a_colon_of_two_leds(panel):
    for text, colon in (("12:34", 3), ("12 34", 0)):
        panel.write("message", text)
        assert panel.lit(range(5)) == shapes("1234") + [colon]


@on(PLAIN)
def test_the_legible_font(panel):
    assert panel.read("font") == "kernel\n"
    panel.write("message", "DOOR")
    kernel = panel.lit()
    panel.write("font", "LEGIBLE\n")
    assert (panel.read("font"), panel.lit()) == ("legible\n", [0x5e, 0x3f, 0x3f, 0x50])
    panel.write("font", "kernel")
    assert panel.lit() == kernel == [0x3f, 0x3f, 0x3f, 0x77]


@on(PLAIN)
def test_own_glyphs_on_digits(panel):
    panel.write("message", "♥1–2")
    panel.write("glyphs", "♥\ufe0f 5c\r\n1 30\r\n")
    panel.write("glyphs", "- 0x49\n♥ 63")
    assert panel.lit() == [0x63, 0x30, 0x49, 0x5b]
    assert panel.read("glyphs") == "♥ 63\n1 30\n- 49\n"
    panel.write("message", "♥2–1")
    assert panel.lit() == [0x63, 0x5b, 0x49, 0x30]
    panel.write("glyphs", "\n")
    assert (panel.lit(), panel.read("glyphs")) == (shapes(" 2-1"), "")


@on(SIGN)
def test_own_glyphs_on_a_matrix(panel):
    lines = [f"{chr(0x4e00 + n)} {n:02x} 02 03 04 05 06 07 ff\n" for n in range(256)]
    for half in (lines[:128], lines[128:]):
        panel.write("glyphs", "".join(half))
    assert panel.read("glyphs") == "".join(lines)
    panel.write("glyphs", "\u4e00 1c3e")
    panel.write("message", "\u4e81\u4e00")
    shape = bytes.fromhex("81020304050607ff 00 1c3e")
    for align, indent in (("left", 0), ("right", 21), ("center", 10)):
        panel.write("align", align)
        assert columns(panel) == (bytes(indent) + shape).ljust(32, b"\0")


@on(PLAIN)
def test_an_empty_line_removes_all_glyphs_only_at_the_start_of_the_file(panel):
    """bash writes each line of a printf by itself."""
    for lines, kept in ((["a 01\n", "\n", "b 02\n", "\r\n"], "a 01\nb 02\n"),
                        (["\n", "c 03", "d 04"], "c 03\nd 04\n")):
        with panel.machine.opened(f"{panel.sysfs}/glyphs") as fd:
            for line in lines:
                panel.machine.send(fd, line.encode())
        assert panel.read("glyphs") == kept


@on(SIGN)
def test_all_glyphs_can_be_saved_and_written_back(panel):
    """The padding moves the cut between two writes through every byte of a line."""
    saved = "".join(f"{chr(0x4e00 + n)} {n:02x} 02 03 04 05 06 07 ff\n" for n in range(256))
    for padding in range(29):
        panel.write("glyphs", "\n")
        left, most = b"\n" * padding + saved.encode(), (1024, 8192)[padding % 2]
        with panel.machine.opened(f"{panel.sysfs}/glyphs") as fd:
            while left:
                left = left[panel.machine.send(fd, left[:most]):]
        assert panel.read("glyphs") == saved, padding
    panel.machine.sh(f"cd {panel.sysfs}; cat glyphs >/tmp/saved; echo >glyphs;"
                     "cat /tmp/saved >glyphs")
    assert panel.read("glyphs") == saved


@on(PLAIN)
def test_a_last_glyph_with_no_line_end_counts_at_the_end_of_a_block_too(panel):
    panel.write("glyphs", "a 01".rjust(512, "\n"))
    assert panel.read("glyphs") == "a 01\n"
    with fails_with(errno.EINVAL):
        panel.write("glyphs", "b\n".rjust(512, "\n"))


@on(SIGN)
def test_letters_on_a_matrix(panel):
    def shown(text):
        panel.write("message", text)
        assert panel.read("scrolling") == "0\n"
        return columns(panel).rstrip(b"\0").split(b"\0")

    assert len(set(shown("Grüße")) | set(shown("us"))) == 7 and all(shown("Grüße"))
    assert len(set(shown("Світ")) | set(shown("日"))) == 5
    assert shown("日") == [bytes.fromhex("7f41417f")] and shown("ł") == shown("l")

    assert [len(glyph) for glyph in shown("23:58:47")] == [3, 3, 1, 3, 3, 1, 3, 3]
    assert ([len(glyph) for glyph in shown("23")], panel.read("num_chars")) == ([4, 4], "6\n")
    panel.write("font", "narrow")
    assert ([len(glyph) for glyph in shown("23")], panel.read("num_chars")) == ([3, 3], "8\n")


@on(Rig("ch451", "gpio", EIGHT + """wch,align = "right"; wch,font = "legible"; wch,scroll-gap = <3>;
    wch,scroll-step-ms = <70>; wch,boot-message = "DOOR";"""))
def test_the_node_sets_the_files(panel):
    assert [panel.read(name) for name in ("align", "font", "scroll_gap", "scroll_step_ms")] == \
        ["right\n", "legible\n", "3\n", "70\n"]
    assert panel.lit() == [0, 0, 0, 0, 0x5e, 0x3f, 0x3f, 0x50]


@on(Rig("ch451", "gpio", digits_node((1, across(2, range(8))), (0, across(5)))),
    Rig("ch454", "i2c", digits_node((0, across(5)), (1, across(2, range(8))))))
def test_a_transposed_module(panel):
    """Each DIG line is a segment, and each SEG line a digit. Only the second has a dot."""
    panel.write("message", "17.")
    assert panel.lit(range(8)) == [0x04, 0x24, 0x24, 0, 0, 0, 0, 0x04]
    assert (panel.read("num_chars"), panel.read("segments")) == ("2\n", "06 87\n")


@on(Rig("ch451", "spi", digits_node((0, [(dig, seg) for dig in (7, 8) for seg in range(7)])),
        chips=2))
def test_a_digit_of_14_segments_across_two_chips(panel):
    panel.write("segments", "3f81")
    assert panel.lit([7, 8]) == [0x01, 0x7f]


@on(Rig("ch451", "spi", "wch,matrix = <3 1>; wch,matrix-order = <2 0 1>;", chips=3))
def test_the_order_of_modules(panel):
    panel.write("glyphs", "a 01 00 00 00 00 00 00\nb 02 00 00 00 00 00 00\nc 04")
    panel.write("message", "abc")
    assert columns(panel)[::8] == bytes([2, 4, 1])


@pytest.mark.parametrize("rig, line", [(Rig(chip, bus, text), line) for chip, bus, text, line in [
    ("ch450", "i2c", digits_node((0, across(0))),
     "digits: digit 0: DIG 0, SEG 0 is on a DIG line that"),
    ("ch451", "gpio", digits_node((0, across(8))),
     "digits: digit 0: DIG 0, SEG 8 is on a segment line"),
    ("ch451", "gpio", digits_node((0, across(1)), (1, across(1))),
     "digit 1: DIG 0, SEG 1 is used twice"),
    ("ch451", "gpio", digits_node((0, across(1)), (2, across(2))),
     "digit 2: the positions of 2 digits"),
    ("ch451", "gpio", digits_node((0, across(1)), (0, across(2))), "digit 0: it is listed twice"),
    ("ch451", "gpio", digits_node((0, across(1, range(6)))), "digit 0: 6 LEDs for 7 segments"),
    ("ch451", "gpio", digits_node((0, [(1,)] * 15)),
     "digit 0: segments is not a list of <DIG SEG>"),
    ("ch451", "gpio", digits(7) + digits_node((0, across(1))), "wch,digits: not possible beside"),
    ("ch451", "gpio", "wch,matrix = <1 1>; wch,matrix-order = <1>;", "order: no chip 1 among 1"),
    ("ch451", "gpio", FOUR + 'wch,font = "narrow";', '"narrow" is not kernel or legible'),
    ("ch451", "gpio", FOUR + 'wch,align = "top";', '"top" is not left, right or center'),
]], ids=lambda value: value if isinstance(value, str) else "")
def test_a_wrong_node_is_refused_in_one_line(bare, line):
    assert not bare.connect().bound()
    assert len([text for text in driver_log(bare.machine) if line in text]) == 1
