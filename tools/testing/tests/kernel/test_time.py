# SPDX-License-Identifier: GPL-2.0-only
"""Scrolling and blinking keep time, by the guest's clock, and rest when nothing moves."""

import pytest

from machines import ctl
from machines.rigs import Rig, digits
from common import CH450_FOUR, FOUR, QUIET, on, shapes
from runners import costs
from common import across, columns, digits_node

PLAIN = Rig("ch451", "gpio", FOUR + QUIET)
SOFT = [Rig("ch450", "i2c", CH450_FOUR + QUIET), Rig("ch422", "i2c", FOUR + QUIET)]
DOTS = Rig("ch451", "spi", "wch,matrix = <1 1>;" + QUIET)
FIGURES = "0123456789"


def steps_taken(panel):
    """Of the ten figures, scrolling with no gap"""
    return 10 * int(panel.read("scroll_passes")) + shapes(FIGURES).index(panel.lit()[0])


@on(PLAIN)
@pytest.mark.parametrize("step_ms, steps", [(30, 1000), (60, 500), (300, 100)])
def test_steps_in_30_seconds(panel, step_ms, steps):
    panel.write("scroll_step_ms", str(step_ms))
    panel.write("message", FIGURES)
    began_ns = panel.machine.began_ns
    panel.machine.sleep(30000 + step_ms // 3 - (panel.machine.now_ns() - began_ns) // 10**6)
    assert steps_taken(panel) == steps


@on(Rig("ch451", "gpio", FOUR + QUIET + "wch,clock-delay-ns = <100000>;"))
def test_steps_that_the_bus_is_too_slow_for_are_left_out(panel):
    panel.write("scroll_step_ms", "2")
    panel.write("message", FIGURES)
    panel.do("zero")
    panel.machine.sleep(2000)
    panel.write("scroll_step_ms", "0")
    assert steps_taken(panel) >= 1000 > panel.state().commands


@on(PLAIN)
@pytest.mark.parametrize("name, values", [
    ("scroll_step_ms", ["500"]), ("scroll_step_ms", ["499", "501"]), ("scroll_gap", ["0"]),
    ("align", ["left", "right"]), ("font", ["kernel"]), ("glyphs", ["x 01"]), ("blink", ["\n"]),
    ("brightness", ["3", "4"]), ("message", [FIGURES])], ids=str)
def test_a_setting_that_is_written_again_and_again_does_not_stop_the_text(panel, name, values):
    panel.write("message", FIGURES)
    for turn in range(11):
        panel.machine.sleep(200)
        panel.write(name, values[turn % len(values)])
    assert steps_taken(panel) == 4


@on(PLAIN)
def test_a_new_speed_counts_from_the_last_step(panel):
    panel.write("scroll_step_ms", "0")
    panel.write("message", FIGURES)
    for step_ms, wait_ms, steps in ((1000, 900, 0), (1500, 500, 0), (200, 100, 1), (200, 150, 2)):
        panel.write("scroll_step_ms", str(step_ms))
        panel.machine.sleep(wait_ms)
        assert steps_taken(panel) == steps, step_ms


@on(PLAIN)
def test_the_gap_and_the_passes(panel):
    panel.write("scroll_gap", "2\n")
    panel.write("message", "12345")
    panel.machine.sleep(250)
    for step, window in enumerate(("1234", "2345", "345 ", "45  ", "5  1", "  12", " 123", "1234")):
        assert (panel.lit(), panel.read("scroll_passes")) == (shapes(window), f"{step // 7}\n")
        panel.machine.sleep(500)
    panel.write("message", "12345")
    assert panel.read("scroll_passes") == "1\n"
    panel.write("message", "1234")
    assert (panel.lit(), panel.read("scroll_passes")) == (shapes("1234"), "0\n")


@on(DOTS)
def test_the_gap_and_the_passes_on_a_matrix(panel):
    panel.write("glyphs", "a 01 02 03 04 05\nb 06 07 08 09")
    panel.write("scroll_gap", "1")
    panel.write("message", "ab")
    ring = bytes.fromhex("0102030405 00 06070809 00 0000000000")
    panel.machine.sleep(250)
    for step in range(len(ring) + 1):
        assert columns(panel) == (2 * ring)[step:step + 8]
        assert panel.read("scroll_passes") == f"{step // len(ring)}\n"
        panel.machine.sleep(500)


@on(DOTS)
def test_a_glyph_that_gets_narrower_as_it_scrolls_out_hides_none_of_the_next(panel):
    panel.write("glyphs", "a 01 02 03 04 05 06 07\nb 11 12 13 14 15 16 17")
    panel.write("message", "ab")
    panel.machine.sleep(2750)
    assert columns(panel) == bytes.fromhex("0607 00 1112131415")
    panel.write("glyphs", "a 7f")
    assert bytes.fromhex("111213141516") in columns(panel)


@on(PLAIN)
def test_text_once_is_woken_by_the_end_of_the_pass(panel):
    machine = panel.machine
    ctl.install(machine)
    for _ in range(2):
        machine.sh("sleep 0.3")
        panel.do("zero")
        machine.sh("ch45xctl text --once --scroll 410 --gap 1 --align right 12345")
        late_ns = machine.now_ns() - panel.log("W")[-1].at_ns
        assert (panel.read("scroll_passes"), panel.lit()) == ("1\n", shapes("1234"))
        assert late_ns < 100e6
        machine.sleep(500)
    machine.sh("ch45xctl text --once 1")
    assert panel.lit() == shapes("   1")


@on(*SOFT)
@pytest.mark.parametrize("fast, half_ms", [("0", 220), ("1", 110)])
def test_the_driver_blinks_where_the_chip_cannot(panel, fast, half_ms):
    panel.write("align", "right")
    panel.write("message", "1.23")
    panel.write("blink_fast", fast)
    panel.write("blink", "0-1,3")
    panel.do("zero")
    panel.machine.sleep(half_ms // 2)
    for shown in (" 1.23", "  2 ", " 1.23", "  2 "):
        assert panel.lit() == shapes(shown)
        panel.machine.sleep(half_ms)
    panel.machine.sleep(97 * half_ms)
    assert panel.state().commands == 2 * 101

    panel.write("message", "1.24")
    assert (panel.lit(), panel.read("segments")) == (shapes("  2 "), "00 86 5b 66\n")
    panel.write("blink", "\n")
    assert panel.lit() == shapes(" 1.24")


@on(Rig("ch450", "i2c", digits(2, 3) + "wch,segments = <0 1 2 3 4 5 6>;"
        "wch,colons = <0 2 7>, <0 4 0>;"))
def test_a_colon_blinks_with_a_digit_whose_line_it_is_on(panel):
    panel.write("message", "1:1")
    panel.write("blink", "0")
    assert panel.lit([2, 3, 4]) == [0x86, 0x06, 1]
    panel.machine.sleep(300)
    assert panel.lit([2, 3, 4]) == [0, 0x06, 1]


@on(Rig("ch451", "gpio", digits_node((0, across(0)), (1, across(1)))))
def test_a_transposed_digit_blinks_alone(panel):
    panel.write("message", "11")
    panel.write("blink", "0")
    panel.machine.sleep(300)
    assert (panel.lit(range(3)), panel.chip().flash) == ([0, 2, 2], 0)


@on(DOTS, Rig("ch422", "i2c", "wch,matrix = <1 1>;"))
def test_any_position_blinks_a_whole_matrix(panel, rig):
    panel.write("message", "1")
    steady = panel.lit(range(8))
    panel.write("blink", "0")
    panel.machine.sleep(300)
    assert (panel.lit(range(8)), panel.chip().flash) == \
        ((steady, 0xff) if rig == DOTS else ([0] * 8, 0))
    panel.write("blink", "\n")
    assert (panel.lit(range(8)), panel.chip().flash) == (steady, 0)


@pytest.mark.needs("EVENT_TRACING")
@on(SOFT[1])
def test_nothing_runs_while_nothing_moves(panel):
    for name, value, moves in (("blink", "3", False), ("message", "123", False),
                               ("message", "1234", True), ("brightness", "0", False),
                               ("brightness", "1", True), ("blink", "\n", False),
                               ("message", "12345", True), ("scroll_step_ms", "0", False),
                               ("scroll_step_ms", "100", True), ("segments", "1", False)):
        panel.write(name, value)
        panel.machine.sleep(50)
        assert bool(costs.work_items(panel)) == moves, (name, value)
