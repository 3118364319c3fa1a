# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl clock."""

import itertools

import pytest

from machines import ctl
from machines.rigs import Rig, digits
from common import EIGHT, FOUR, QUIET, digits_node, on, shapes

PLAIN = Rig("ch451", "gpio", FOUR + QUIET)
NO_DOT = "wch,segments = <0 1 2 3 4 5 6 0xff>;"


@pytest.fixture(autouse=True)
def installed(machine):
    ctl.install(machine)


def set_time(machine):
    machine.sh("date -s '2031-02-03 12:34:57'")


@pytest.mark.parametrize("rig, message", [
    (PLAIN, "12:34"),
    (Rig("ch451", "gpio", EIGHT), "12:34:57"),
    (Rig("ch451", "gpio", FOUR + NO_DOT), "1234"),
    (Rig("ch451", "gpio", FOUR + NO_DOT + "wch,colons = <1 1 7>;"), "12:34"),
    (Rig("ch451", "gpio", digits(*range(6)) + NO_DOT), "12:34"),
    (Rig("ch451", "gpio", digits(*range(6)) + NO_DOT + "wch,colons = <1 1 7>;"), "12:3457"),
], ids=["4", "8", "4-no-dot", "4-colon", "6-no-dot", "6-one-colon"])
def test_clock_shows_as_much_as_fits(panel, message):
    set_time(panel.machine)
    panel.machine.sh("ch45xctl clock --once")
    assert panel.read("message") == f"{message}\n"


@on(PLAIN)
def test_clock_follows_the_time_and_leaves_no_stale_one(panel):
    set_time(panel.machine)
    pid = panel.machine.spawn("env TZ=EAST-2 ch45xctl clock")
    panel.machine.sleep(500)
    assert panel.lit() == shapes("14.34")
    panel.machine.sleep(3000)
    assert panel.lit() == shapes("14.35")
    panel.machine.kill(pid)
    assert panel.lit() == shapes("    ")

    panel.machine.sh("ch45xctl clock --once --format %d.%m")
    assert panel.lit() == shapes("03.02")


@pytest.mark.parametrize("rig, align, lit, dark", [
    (PLAIN, "left", shapes("12.34") + [0], shapes("1234") + [0]),
    (Rig("ch451", "gpio", FOUR + NO_DOT + "wch,colons = <1 4 0>;"), "left", shapes("1234") + [1],
     shapes("1234") + [0]),
    (Rig("ch451", "gpio", digits(*range(5)) + NO_DOT), "left", shapes("12") + [0x48] + shapes("34"),
     shapes("12 34")),
    (Rig("ch451", "gpio", digits(*range(5)) + NO_DOT + "wch,colons = <2 2 7>;"), "right",
     shapes(" 12.34"), shapes(" 1234")),
], ids=["dot", "colon", "neither", "aligned"])
def test_clock_blinks_its_colon_and_nothing_else_moves(panel, align, lit, dark):
    panel.write("align", align)
    panel.machine.sh("date -s 12:34:00")
    panel.machine.spawn("ch45xctl clock --blink --format %H:%M")
    seen = []
    for _ in range(12):
        panel.machine.sleep(250)
        seen.append(panel.lit(range(5)))
    assert {tuple(view) for view in seen} == {tuple(lit), tuple(dark)}
    assert 4 <= seen.count(lit) <= 8


@on(PLAIN)
def test_clock_steps_aside_for_another_program(panel):
    machine = panel.machine
    machine.sh("date -s 12:34:00")
    pid = machine.spawn("ch45xctl clock")
    machine.sleep(500)
    for name, value, shown in (("message", "HELP", shapes("HELP")),
                               ("segments", "1", [1, 0, 0, 0])):
        panel.write(name, value)
        machine.sleep(4500)
        assert panel.lit() == shown
    machine.sleep(3000)
    assert panel.lit() == shapes("12.34")

    panel.write("message", "0123456789" * 2)
    machine.sleep(9500)
    assert panel.read("scrolling") == "1\n"
    machine.sleep(2000)
    assert panel.lit() == shapes("12.34")

    panel.write("message", "42")
    machine.kill(pid)
    assert panel.lit() == shapes("42  ")


@on(PLAIN)
@pytest.mark.parametrize("trap, runs_on", [('""', True), ("-", False)])
def test_a_hang_up_stops_the_clock_unless_it_is_ignored_as_by_nohup(panel, trap, runs_on):
    panel.machine.sh("date -s 12:34:00")
    pid = panel.machine.spawn(f"sh -c 'trap {trap} HUP; exec ch45xctl clock'")
    panel.machine.sleep(500)
    assert panel.lit() == shapes("12.34")
    panel.machine.kill(pid, "HUP")
    assert panel.lit() == shapes("12.34" if runs_on else "    ")


def start(panel, options="", time="2031-02-03 12:34:00"):
    panel.machine.sh(f"date -s '{time}'")
    pid = panel.machine.spawn(f"ch45xctl clock {options}")
    panel.machine.sleep(300)
    return pid


def watch(panel, seconds, look, step_ms=250):
    """What is seen, in order, and for how many seconds"""
    seen = []
    for _ in range(seconds * 1000 // step_ms):
        panel.machine.sleep(step_ms)
        seen.append(look())
    return [(view, len(list(run)) * step_ms / 1000) for view, run in itertools.groupby(seen)]


def views(panel, seconds):
    return [view for view, _ in watch(panel, seconds, panel.lit)]


@on(PLAIN)
@pytest.mark.parametrize("kind", ["-x", "-s"])
def test_a_program_with_the_lock_has_the_display_and_hands_it_back_at_once(panel, kind):
    start(panel, "--blink")
    message = f"{panel.sysfs}/message"
    panel.machine.spawn(f"sh -c 'exec 9<{message}; flock {kind} 9; echo HELP >{message}; sleep 9'")
    assert views(panel, 8) == [shapes("HELP")]
    panel.machine.sleep(1600)
    assert panel.lit() in (shapes("12.34"), shapes("1234"))


@on(PLAIN)
def test_a_clock_that_starts_or_stops_leaves_a_locked_display_alone(panel):
    panel.write("message", "HELP")
    panel.machine.spawn(f"sh -c 'exec 9<{panel.sysfs}/message; flock 9; sleep 60'")
    pid = start(panel)
    panel.machine.sh("ch45xctl clock --once")
    panel.machine.kill(pid)
    assert panel.lit() == shapes("HELP")


@on(PLAIN)
@pytest.mark.needs("INOTIFY_USER")
def test_a_prompt_that_is_written_each_second_stays(panel):
    start(panel)
    panel.machine.spawn(f"sh -c 'while echo HELP >{panel.sysfs}/message; do sleep 1; done'")
    assert [view for view, _ in watch(panel, 16, panel.lit, 50)] == [shapes("HELP")]


@on(PLAIN)
@pytest.mark.parametrize("away_ms", [None, 0, 1500], ids=["clear", "rebind", "slow rebind"])
def test_the_time_is_back_within_a_second_on_a_dark_display(panel, away_ms):
    start(panel)
    panel.write("message", "HELP")
    panel.machine.sleep(1000)
    if away_ms is None:
        panel.machine.sh("ch45xctl clear")
    else:
        panel.unbind()
        panel.machine.sleep(away_ms)
        panel.bind()
    panel.machine.sleep(1050)
    assert panel.lit() == shapes("12.34")


@on(PLAIN)
def test_the_clock_ends_when_its_panel_stays_away(panel):
    panel.machine.spawn("sh -c 'ch45xctl clock; echo $?'", "/tmp/said")
    panel.machine.sleep(300)
    panel.unbind()
    panel.machine.sleep(8000)
    assert panel.machine.read("/tmp/said").endswith("the panel has gone\n3\n")


@on(PLAIN)
@pytest.mark.parametrize("wait_ms", [0, 2000])
def test_a_clock_that_is_stopped_while_its_panel_is_away_has_not_failed(panel, wait_ms):
    panel.machine.sh("date -s 12:34:00")
    panel.machine.spawn("sh -c 'ch45xctl clock; echo $?'", "/tmp/said")
    panel.machine.sleep(200)
    panel.unbind()
    panel.machine.sleep(wait_ms)
    panel.machine.sh("killall ch45xctl; sleep 0.1")
    assert panel.machine.read("/tmp/said") == "0\n"


@on(Rig("ch451", "gpio", "wch,matrix = <4 1>;", chips=4))
@pytest.mark.needs("FB_DEFERRED_IO", "INOTIFY_USER")
def test_on_a_matrix_a_picture_gets_a_pause_but_a_blank_does_not(panel):
    start(panel)
    panel.machine.write(panel.framebuffer(), b"\xff" * 32)
    assert watch(panel, 4, lambda: panel.read("message")) == [("\n", 4)]
    panel.write("message", "\n")
    panel.machine.sleep(1050)
    assert panel.read("message").startswith("12:34")


def tv_box(naming):
    four = digits_node(*((dig, [(dig, seg) for seg in range(7)]) for dig in range(4)))
    return Rig("tm1650", "i2c", four + f"""leds {{ #address-cells = <2>; #size-cells = <0>;
                   led@1,7 {{ reg = <1 7>; {naming} }};
                   led@2,7 {{ reg = <2 7>; function = "lan"; }}; }};""")


@on(tv_box('function = "colon";'), tv_box('label = "white:colon";'),
    tv_box('function = "colon"; label = "dots";'), tv_box('function = "colon"; color = <1>;'))
def test_a_colon_that_is_a_single_led_blinks(panel):
    def lit():
        return panel.lit(range(4))

    pid = start(panel, "--blink")
    seen = watch(panel, 3, lit, 100)[1:-1]
    assert len(seen) >= 4
    for view, seconds in seen:
        assert view in (shapes("12.34"), shapes("1234")) and 0.4 <= seconds <= 0.6
    panel.write("message", "HELP")
    panel.machine.sleep(600)
    assert watch(panel, 3, lit) == [(shapes("HELP"), 3)]
    panel.machine.kill(pid)

    pid = start(panel)
    assert watch(panel, 2, lit) == [(shapes("12.34"), 2)]
    panel.machine.kill(pid)
    assert lit() == [0] * 4

    panel.machine.sh("ch45xctl clock --once; ch45xctl clock --once --format 42; sleep 0.1")
    assert lit() == shapes("42  ")


@on(Rig("ch451", "gpio", digits(*range(6)) + QUIET))
@pytest.mark.parametrize("blink", ["", "--blink"])
def test_all_of_a_long_time_is_seen_with_a_gap_and_no_jump(panel, blink):
    start(panel, f"{blink} --format '%d-%m-%Y %H%M%S'")
    # A step is a shift and then a write of the last digit, and a look can fall between the two.
    left = [view[0] for view, _ in watch(panel, 20, lambda: panel.lit()[:-1], 100)]
    assert left[:36] == shapes("03-02-2031 123400  03-02-2031 123409")


@on(PLAIN)
def test_a_time_that_starts_to_scroll_late_in_a_second_has_its_colons(panel):
    panel.machine.sh("date -s 12:34:00; sleep 0.6")
    panel.machine.spawn("ch45xctl clock --blink --format %T")
    panel.machine.sleep(200)
    assert panel.read("message").startswith("12:34:00")


@on(PLAIN)
@pytest.mark.parametrize("options, seconds", [("--every 2", 2), ("", 5)])
def test_pages_take_turns_and_one_with_no_data_is_left_out(panel, options, seconds):
    """The guest has no sensor and no network."""
    start(panel, f"--show time,temp,date,ip {options}")
    seen = watch(panel, 4 * seconds, panel.lit)
    assert [view for view, _ in seen[:4]] == [shapes("12.34"), shapes("03.02")] * 2
    assert [time for _, time in seen[1:3]] == [seconds] * 2


@on(Rig("ch451", "gpio", FOUR + NO_DOT + "wch,colons = <1 4 0>;"))
def test_the_date_does_not_light_the_colon(panel):
    set_time(panel.machine)
    panel.machine.sh("ch45xctl clock --once --show date")
    assert panel.lit(range(5)) == [*shapes("0302"), 0]


@on(PLAIN)
@pytest.mark.needs("DUMMY")
def test_the_address_of_the_default_route_gets_a_whole_pass(panel):
    machine = panel.machine
    start(panel, "--show ip,time --every 1")
    machine.sh("modprobe dummy numdummies=2; ifconfig lo up; ifconfig dummy0 192.168.7.2;"
               "ifconfig dummy1 10.20.30.45; route add default dev dummy1")
    try:
        seen = watch(panel, 12, panel.lit, 100)
    finally:
        machine.sh("rmmod dummy; ifconfig lo down")
    seen = [view for view, _ in seen]
    seen = seen[seen.index(shapes("10.20.")):]
    assert [view[0] for view in seen[:10]] == shapes("10.20.30.45  ")
    assert seen[10] == shapes("12.34")
