# SPDX-License-Identifier: GPL-2.0-only
"""Text on seven-segment digits, through sysfs."""

import errno

import pytest

from machines.panel import Panel
from machines.rigs import Rig, cells, digits
from pure.datasheets import CHIPS
from common import (CH450_FOUR, DOT, EIGHT, FOUR, QUIET, SHAPES, every_connection, fails_with, on,
                    shapes)

PLAIN = Rig("ch451", "gpio", FOUR + QUIET)
CLOCK = Rig("ch451", "gpio", FOUR + "wch,colons = <1 4 0>;")
NO_DOT = FOUR + "wch,segments = <0 1 2 3 4 5 6 0xff>;"
DEGREE = 0x63


@on(*every_connection(), Rig("ch451", "gpio", FOUR, sleeping=True),
    Rig("ch450", "i2c-gpio", CH450_FOUR, no_ack=True),
    *(Rig(chip, "i2c-gpio", FOUR + "wch,no-ack;", no_ack=True) for chip in ("ch422", "ch454")))
def test_every_chip_shows_what_is_echoed(panel):
    assert panel.lit(range(8)) == [0] * 8
    panel.machine.sh("echo 12.34 > /sys/class/leds/front/message")
    assert panel.lit() == shapes("12.34")
    assert panel.read("message") == "12.34\n"
    assert panel.read("num_chars") == "4\n"


@on(PLAIN)
@pytest.mark.parametrize("written, expected", [
    (b"12", shapes("12  ")),
    (b"\n", shapes("    ")),
    (b"1,5", shapes("1.5  ")),
    (b".5", shapes(" .5  ")),
    (b"1..2", shapes("1. .2 ")),
    (b"1.2.3.4.", shapes("1.2.3.4.")),
    (b"12:34", shapes("12.34")),
    (b"1.:2", shapes("1. .2 ")),
    (b"1234\r\n", shapes("1234")),
    (b"\xef\xbb\xbf1234\r\n", shapes("1234")),
    ("21°\n".encode(), shapes("21") + [DEGREE, 0]),
    ("21°1".encode("latin-1"), shapes("21") + [DEGREE] + shapes("1")),
    ("\ufeff2°😀1\r\n".encode("utf-16-le"), [SHAPES["2"], DEGREE] + shapes(" 1")),
    ("\ufeff2°.1\n".encode("utf-16-be"), [SHAPES["2"], DEGREE | DOT] + shapes("1 ")),
    ("1€😀2".encode(), shapes("1E 2")),
    ("•●∗1".encode(), [0x5c, 0x5c, DEGREE] + shapes("1")),
    ("−5º".encode(), shapes("-5") + [DEGREE, 0]),
    (b"1\xc5\x202", shapes("1") + [0x77] + shapes(" 2")),
    (b"\xc0\xb12", [0x77, 0x46] + shapes("-2")),
    ("–5".encode(), shapes("-5  ")),
    ("–5".encode("cp1252"), shapes("-5  ")),
    ("21℃".encode(), shapes("21") + [DEGREE, 0x39]),
    ("１٢³。4".encode(), shapes("123.4")),
    ("1…".encode(), shapes("1. . . ")),
    ("É\u200b1\u00a0E\u0301".encode(), shapes("E1 E")),
    (b"1234\r", shapes("1234")),
    (b"1234\n\n \t\r\n  ", shapes("1234")),
    (b"1\r\n2\n", shapes("1 2 ")),
    (b"1\x002", shapes("1 2 ")),
    (b"1234\n\x00", shapes("1234")),
    (b"\xf5\xa0\xb01", [0x5c, 0, DEGREE] + shapes("1")),
], ids=lambda value: value.hex() if isinstance(value, bytes) else "")
def test_text_is_taken_as_people_type_it(panel, written, expected):
    panel.write("message", "8888")
    panel.write("message", written)
    panel.machine.sleep(600)
    assert panel.lit() == expected


@on(PLAIN)
def test_message_reads_back_as_written(panel):
    for written, read in ((b"21\xb0", b"21\xb0\n"), (b"\xef\xbb\xbf a, b \r\n", b" a, b \n"),
                          ("é€😀\n".encode("utf-16"), "é€😀\n".encode())):
        panel.write("message", written)
        assert panel.machine.read_bytes(f"{panel.sysfs}/message") == read


@on(PLAIN)
def test_too_long_a_message_is_refused_and_the_old_one_stays(panel):
    panel.write("message", "1" * 2048 + "\n")
    assert panel.read("message") == "1" * 2048 + "\n"
    panel.write("message", "42")
    for text in (b"1" * 2049, b"1" * 9000, ("€" * 683).encode("utf-16"),
                 ("8" * 3000).encode("utf-16")):
        with fails_with(errno.EMSGSIZE):
            panel.write("message", text)
    assert (panel.read("message"), panel.lit()) == ("42\n", shapes("42  "))


@on(PLAIN)
def test_every_glyph_of_the_bcd_table_can_be_typed(panel):
    table = bytes.fromhex("3f065b4f666d7d077f6f777c585e79710046404139 0f0876387380")
    for char, shape in zip("0123456789AbcdEF +-⁼[]_HLP.", table, strict=True):
        panel.write("message", char)
        assert panel.lit()[0] == shape, char


@on(Rig("ch451", "gpio", NO_DOT))
def test_without_dots_a_full_stop_takes_a_position(panel):
    font = panel.machine.read_bytes(f"{panel.sysfs}/map_seg7")
    panel.write("message", "1.2:")
    assert panel.lit() == [font[ord(char)] for char in "1.2:"]


@on(CLOCK)
@pytest.mark.parametrize("text, shown, colon", [
    ("12:34", "1234", 1), ("1234", "1234", 0), ("1:234", "1.234", 0), ("12.34", "12.34", 0),
    ("12.:34", "12.34", 1), ("12:.34", "12.34", 1), ("12::3", "12 .3", 1)])
def test_a_colon_lights_where_one_is_wired(panel, text, shown, colon):
    panel.write("message", text)
    assert panel.lit(range(5)) == shapes(shown) + [colon]


@on(CLOCK)
def test_a_scrolling_colon_is_a_dot_until_it_passes_the_wired_one(panel):
    panel.write("message", "123:456")
    assert panel.lit(range(5)) == shapes("123.4") + [0]
    panel.machine.sleep(600)
    assert panel.lit(range(5)) == shapes("2345") + [1]


@on(Rig("ch451", "spi", digits(5, 0, 3, 6) + cells("wch,segments", (3, 7, 0, 5, 1, 6, 2, 4))))
def test_any_order_of_digits_and_segments(panel):
    panel.write("message", "1.-_7")
    assert panel.lit(range(8)) == [0x04, 0, 0, 0x20, 0, 0x91, 0x89, 0]
    assert panel.chip().limit == 7


@on(*every_connection("wch,invert-segments;")[::2])
def test_common_anode(panel):
    assert panel.lit() == [0xff] * 4
    panel.write("message", "1.2")
    assert panel.lit() == [shape ^ 0xff for shape in shapes("1.2  ")]


@on(PLAIN, Rig("ch422", "i2c", FOUR))
def test_long_text_scrolls_and_wraps_round(panel):
    assert panel.read("scroll_step_ms") == "500\n"
    panel.write("message", "12.345")
    panel.machine.sleep(250)
    for window in ("12.34", "2.345", "3451", "4512.", "512.3", "12.34"):
        assert panel.lit() == shapes(window)
        panel.machine.sleep(500)


@on(PLAIN)
def test_scroll_step(panel):
    panel.write("message", "123456")
    panel.write("scroll_step_ms", "100\r\n")
    panel.machine.sleep(260)
    assert panel.lit() == shapes("3456")
    panel.write("scroll_step_ms", "0")
    panel.machine.sleep(5000)
    assert panel.lit() == shapes("3456")
    for bad, error in (("fast", errno.EINVAL), ("-1", errno.EINVAL), ("9" * 12, errno.ERANGE),
                       ("1\x002", errno.EINVAL), ("1" * 3000, errno.EMSGSIZE)):
        with fails_with(error):
            panel.write("scroll_step_ms", bad)
    assert panel.read("scroll_step_ms") == "0\n"


@on(PLAIN)
def test_the_same_text_scrolls_on_and_new_text_starts_afresh(panel):
    panel.write("message", "123456")
    panel.machine.sleep(900)
    panel.write("message", "123456\n")
    assert panel.lit() == shapes("2345")
    panel.write("message", "654321")
    panel.machine.sleep(400)
    assert panel.lit() == shapes("6543")


@on(*every_connection()[::2])
def test_brightness_zero_is_dark_and_keeps_the_text(panel, rig):
    most = CHIPS[rig.chip].brightness
    assert panel.read("max_brightness") == panel.read("brightness") == f"{most}\n"
    panel.write("message", "1234")
    for level in (0, *range(most, 0, -1)):
        panel.write("brightness", str(level))
        panel.machine.sleep(50)
        assert panel.lit() == (shapes("1234") if level else [0] * 4)
        assert most < 16 or level == 0 or panel.chip().duty == level


@on(Rig("ch451", "gpio", EIGHT + 'wch,boot-message = "HELP 1.5"; default-brightness = <3>;'))
def test_state_at_probe(panel):
    assert panel.lit() == shapes("HELP 1.5 ")
    assert (panel.chip().duty, panel.read("brightness")) == (3, "3\n")


@on(PLAIN)
def test_a_new_font_redraws(panel):
    font = bytearray(panel.machine.read_bytes(f"{panel.sysfs}/map_seg7"))
    panel.write("message", "17")
    font[ord("7")] = 0x27
    panel.write("map_seg7", bytes(font))
    assert panel.lit() == [0x06, 0x27, 0, 0]
    with fails_with(errno.EINVAL):
        panel.write("map_seg7", bytes(127))
    assert panel.machine.read_bytes(f"{panel.sysfs}/map_seg7") == font


@on(Rig("ch450", "i2c", CH450_FOUR, label=""), PLAIN)
def test_the_files_are_also_under_linedisp(panel, rig):
    panel.machine.sh(f"echo 42 > {panel.device}/linedisp.0/message")
    assert panel.machine.read(f"/sys/class/leds/{rig.label or 'ch450'}/message") == "42\n"
    assert panel.lit() == shapes("42  ")


SECOND = Rig("ch451", "gpio", FOUR, label="back")


@on(PLAIN, Rig("ch454", "i2c", FOUR))
@pytest.mark.also(SECOND)
def test_several_panels_at_once(panel):
    other = Panel(panel.machine, SECOND).connect()
    panel.write("message", "1111")
    panel.machine.sh(f"echo 2222 > {other.device}/linedisp.1/message")
    assert (panel.lit(), other.lit()) == (shapes("1111"), shapes("2222"))


@on(Rig("ch451", "gpio", EIGHT + "leds { #address-cells = <2>; #size-cells = <0>; };"))
def test_no_file_is_writable_without_privilege(panel):
    for name in ("message", "scroll_step_ms", "map_seg7", "segments", "blink", "blink_fast",
                 "align", "scroll_gap", "font", "glyphs"):
        status, output = panel.machine.attempt(f"su user -c 'echo 1 > {panel.sysfs}/{name}'")
        assert status and "Permission denied" in output
    assert panel.machine.sh(f"find {panel.device}/ -type f -perm +022") == ""
    assert panel.machine.sh(f"su user -c 'cat {panel.sysfs}/num_chars'") == "8\n"
