# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl's list, text, blink and brightness."""

import os

import pytest

from machines import ctl
from machines.panel import Panel
from machines.rigs import Rig
from common import FOUR, KEYS, PINS, QUIET, on, shapes

PLAIN = Rig("ch451", "gpio", FOUR + QUIET)
KEYPAD = Rig("ch451", "gpio", FOUR + KEYS + "autorepeat;", irq="edge")
ODD = Rig("ch451", "gpio", FOUR, label=r"a\"b\n../c\\ \x1b[2J*/")


@pytest.fixture(autouse=True)
def installed(machine):
    ctl.install(machine)


@on(Rig("ch451", "gpio", FOUR + KEYS + """wch,watchdog; leds { #address-cells = <2>;
    #size-cells = <0>; led@5,0 { reg = <5 0>; label = "alarm"; }; };"""))
def test_list_names_files_that_exist(panel):
    panel.write("message", "12.34")
    panel.write("brightness", "5")
    watchdog = panel.machine.sh(f"ls {panel.device}/watchdog").strip()
    assert panel.machine.sh("ch45xctl list").splitlines() == [
        f'"front": ch451 on "{panel.device.split("/")[-1]}"',
        '  display      "/sys/class/leds/front"',
        "  size         4 digits of 7 segments",
        "  brightness   5 of 16",
        '  text         "12.34"',
        f"  keypad       {panel.evdev()}",
        f"  watchdog     /dev/{watchdog}",
        '  led          "/sys/class/leds/alarm"']


@pytest.mark.needs("FB_DEFERRED_IO")
@on(Rig("ch451", "spi", "wch,matrix = <4 1>;", chips=4))
def test_list_gives_the_size_and_the_framebuffer_of_a_matrix(panel):
    listed = panel.machine.sh("ch45xctl list").splitlines()
    assert f"  size         {panel.read('num_chars').strip()} characters of dots" in listed
    assert f"  framebuffer  {panel.framebuffer()}" in listed


@on(Rig("ch422", "i2c", PINS))
def test_a_panel_without_the_function_is_refused_by_name(panel):
    assert "  gpio         /dev/gpiochip" in panel.machine.sh("ch45xctl list")
    assert panel.machine.attempt("ch45xctl text 1") == (
        3, "ch45xctl: no panel has a display (wch,digits or wch,matrix)\n")
    status, said = panel.machine.attempt("ch45xctl -p front keys")
    assert status == 3 and 'panel "front" has no keypad' in said


@on(PLAIN)
@pytest.mark.also(ODD)
def test_one_of_several_panels_is_chosen_by_label_or_device(panel):
    machine, odd = panel.machine, Panel(panel.machine, ODD).connect()
    quoted = r'"a\"b\n../c\\ \x1b[2J*/"'

    status, said = machine.attempt("ch45xctl text 1")
    assert status == 2 and f"  {quoted} on " in said and '  "front" on ' in said

    machine.sh(f"ch45xctl text -p {panel.device.split('/')[-1]} 11")
    machine.sh("ch45xctl text --panel 'a\"b\n../c\\ \x1b[2J*/' 22")
    assert (panel.lit(), odd.lit()) == (shapes("11  "), shapes("22  "))

    listed = machine.sh("ch45xctl list")
    assert f"{quoted}: ch451" in listed and len(listed.splitlines()) == 10
    status, said = machine.attempt("ch45xctl -p back text 1")
    assert status == 3 and 'no panel is called "back"' in said


@on(PLAIN)
def test_text_from_words(panel):
    for words, shown in (("12.34", "12.34"), ("1 2", "1 2 "), ("-5.0", "-5.0 "), ("----", "----"),
                         ("-- -HE-", "-HE-"), ("''", "    "), ("'1234\r'", "1234")):
        panel.machine.sh(f"ch45xctl text {words}")
        assert panel.lit() == shapes(shown), words

    panel.machine.sh("ch45xctl text --scroll 0 12345678; sleep 1")
    assert panel.lit() == shapes("1234")


@on(PLAIN)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_text_shows_each_line_of_a_pipe_as_it_comes(panel, encoding):
    machine = panel.machine
    first, whole = "21°\r".encode(encoding), "21°\r\n3.5\n".encode(encoding)
    machine.sh("mkfifo /tmp/pipe")
    machine.spawn("sh -c 'ch45xctl text </tmp/pipe; echo $?'", "/tmp/said")

    with machine.opened("/tmp/pipe", os.O_WRONLY) as pipe:
        for data, shown in ((first, shapes("21") + [0x63, 0]),
                            (whole[len(first):], shapes("3.5  "))):
            machine.send(pipe, data)
            machine.sleep(200)
            assert panel.lit() == shown
    machine.sleep(100)
    assert machine.read("/tmp/said") == "0\n"


@on(PLAIN)
def test_text_can_keep_each_line_for_a_while(panel):
    panel.machine.spawn("sh -c 'seq 3 | ch45xctl text --delay 2000'")
    panel.machine.sleep(3000)
    assert panel.lit() == shapes("2   ")


@on(Rig("ch454", "i2c", FOUR + QUIET))
def test_a_bus_error_is_named_once_and_does_not_end_a_pipe(panel):
    panel.do("fail 0 2")
    status, said = panel.machine.attempt("seq 3 | ch45xctl text")
    assert status == 1 and said.count("the chip does not answer") == 1
    assert panel.lit() == shapes("3   ")


@on(KEYPAD)
def test_a_user_without_permission_is_told_so(panel):
    for command in ("text 1", "text </etc/group", "brightness 1", "clock", "keys", "identify"):
        status, said = panel.machine.attempt(f"su user -c 'ch45xctl {command}'")
        assert status == 4 and "use sudo" in said and said.count("\n") == 1, command
    assert "brightness   16 of 16" in panel.machine.sh("su user -c 'ch45xctl list'")


@on(PLAIN)
@pytest.mark.parametrize("mode, advised", [("664", True), ("644", False)])
def test_a_group_that_may_write_is_named(panel, mode, advised):
    machine, file = panel.machine, f"{panel.sysfs}/message"
    machine.sh(f"cp /etc/group /tmp; echo panels::77: >>/etc/group; chgrp 77 {file};"
               f"chmod {mode} {file}")
    said = machine.attempt("su user -c 'ch45xctl text 1'; cp /tmp/group /etc")[1]
    assert "use sudo" in said and ('group "panels"' in said) == advised


@on(PLAIN)
def test_with_once_each_line_of_a_pipe_gets_a_whole_pass(panel):
    panel.machine.sh("ch45xctl text --scroll 1000 12345; sleep 1.5")
    panel.machine.spawn("sh -c '(echo 12345; echo 42) | ch45xctl text --once'")
    seen = []
    for _ in range(7):
        panel.machine.sleep(500)
        seen.append(panel.lit())
        panel.machine.sleep(500)
    assert seen == [shapes(text) for text in "1234,2345,3451,4512,5123,42  ,42  ".split(",")]


@on(PLAIN)
def test_brightness(panel):
    for word, level in (("off", 0), ("50%", 8), ("-1", 7)):
        panel.machine.sh(f"ch45xctl brightness {word}")
        panel.machine.sleep(20)
        assert panel.chip().on * panel.chip().duty == level
    assert panel.machine.sh("ch45xctl brightness") == "7\n"


@on(PLAIN)
def test_blink_and_clear(panel):
    for words, flash, fast, said in (("0-1,3 --fast", 0b1011, 1, "0-1,3"), ("OFF", 0, 0, "off"),
                                     ("all", 0b1111, 0, "0-3")):
        panel.machine.sh(f"ch45xctl blink {words}")
        assert (panel.chip().flash, panel.chip().fast) == (flash, fast)
        assert panel.machine.sh("ch45xctl blink") == f"{said}\n"
    panel.machine.sh("ch45xctl text 1234; ch45xctl clear")
    assert (panel.lit(), panel.chip().flash) == ([0] * 4, 0)
