# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl keys."""

import errno
import os

import pytest

from machines import ctl
from machines.rigs import Rig, keymap
from common import FOUR, KEY_1, KEY_ENTER, KEYS, fails_with, on

KEYPAD = Rig("ch451", "gpio", FOUR + KEYS + "autorepeat;", irq="edge")
# The console ignores these two keys, KEY_OK and KEY_NEXT, and so does not keep the device open.
NO_TYPING = keymap((0, 2, 0x160), (1, 3, 0x197))
PADS = [Rig("ch451", "gpio", NO_TYPING + "autorepeat;", irq="edge"), Rig("ch455", "i2c", NO_TYPING)]


@pytest.fixture(autouse=True)
def installed(machine):
    ctl.install(machine)


def strike(panel, seg, dig, hold_ms=60):
    for action, wait_ms in (("press", hold_ms), ("release", 60)):
        panel.key(action, seg, dig)
        panel.machine.sleep(wait_ms)


@on(KEYPAD)
def test_keys_are_named_until_the_panel_goes(panel):
    panel.machine.spawn("sh -c 'ch45xctl keys; echo $?'", "/tmp/keys")
    panel.machine.sleep(200)
    strike(panel, 4, 3)
    strike(panel, 5, 1)
    strike(panel, 0, 2, hold_ms=400)
    panel.unbind()
    panel.machine.sleep(100)

    *events, error, status = dict.fromkeys(panel.machine.read("/tmp/keys").splitlines())
    assert events == ["press KEY_ENTER SEG4 DIG3", "release KEY_ENTER SEG4 DIG3",
                      "press unmapped SEG5 DIG1", "release unmapped SEG5 DIG1",
                      "press KEY_1 SEG0 DIG2", "repeat KEY_1 SEG0 DIG2", "release KEY_1 SEG0 DIG2"]
    assert "the panel has gone" in error and status == "3"


@on(Rig("ch451", "gpio", keymap((1, 2, KEY_1), (6, 21, KEY_ENTER)), chips=3, parallel=True),
    Rig("ch451", "spi", keymap((6, 21, KEY_ENTER)), chips=3))
def test_keys_of_a_cascade_can_be_grabbed_and_counted(panel):
    machine = panel.machine
    machine.spawn("sh -c 'ch45xctl keys --grab --count 2; echo $?'", "/tmp/keys")
    # It first searches the device tree, which holds every test's rig.
    machine.sh("for i in $(seq 100); do ! ls -l /proc/$(pidof ch45xctl)/fd | grep -q /dev/input ||"
               " break; sleep 0.2; done; sleep 0.2")
    assert machine.read("/tmp/keys") == ""
    with machine.opened(panel.evdev(), os.O_RDONLY) as fd, fails_with(errno.EBUSY):
        machine.ioctl(fd, 0x40044590, bytes(4))     # EVIOCGRAB
    strike(panel, 6, 21)
    strike(panel, 2, 16)
    # The command ends only when it has seen the release of this key, which is not in the keymap.
    machine.sleep(200)
    assert machine.read("/tmp/keys") == "press KEY_ENTER SEG6 DIG21\npress unmapped SEG2 DIG16\n0\n"


@on(KEYPAD)
def test_keys_says_when_it_has_lost_events(panel):
    pid = panel.machine.spawn("ch45xctl keys", "/tmp/keys")
    panel.machine.kill(pid, "STOP")
    panel.key("press", 4, 3)
    panel.machine.sleep(10000)
    panel.machine.kill(pid, "CONT")
    assert "events were lost" in panel.machine.read("/tmp/keys")


@on(*PADS)
@pytest.mark.parametrize("grab", ["", "--grab"])
def test_a_long_press_is_one_key_to_a_loop_of_calls(panel, grab):
    machine = panel.machine
    machine.spawn(f"sh -c 'while k=$(ch45xctl keys -n 1 {grab}); do echo $k; done'", "/tmp/keys")
    machine.sleep(300)
    panel.key("press", 0, 2)
    machine.sleep(900)
    assert machine.read("/tmp/keys") == "press KEY_OK SEG0 DIG2\n"
    panel.key("release", 0, 2)
    for seg, dig in ((0, 2), (5, 1), (1, 3)):
        machine.sleep(300)
        strike(panel, seg, dig, hold_ms=600)
    machine.sleep(300)
    assert machine.sh("cut -d ' ' -f 2 /tmp/keys").split() == [
        "KEY_OK", "KEY_OK", "unmapped", "KEY_NEXT"]
    assert machine.sh("ls -l /proc/*/fd 2>&1 | grep -c /dev/input") == "1\n"


def events(machine):
    """The action and key of each line so far; and the status, if the command has ended"""
    return [" ".join(line.split()[:2]) for line in machine.read("/tmp/keys").splitlines()]


def start(machine, options):
    machine.spawn(f"sh -c 'ch45xctl keys {options}; echo $?'", "/tmp/keys")
    machine.sleep(200)


@on(PADS[1])
def test_hold_comes_once_and_only_for_a_long_press(panel):
    start(panel.machine, "--hold 1000")
    strike(panel, 1, 3, hold_ms=800)
    panel.key("press", 0, 2)
    panel.machine.sleep(900)
    assert events(panel.machine) == ["press KEY_NEXT", "release KEY_NEXT", "press KEY_OK"]
    panel.machine.sleep(200)
    assert panel.machine.read("/tmp/keys").endswith("hold KEY_OK SEG0 DIG2\n")
    panel.machine.sleep(3000)
    panel.key("release", 0, 2)
    panel.machine.sleep(100)
    assert events(panel.machine)[3:] == ["hold KEY_OK", "release KEY_OK"]


@on(PADS[0])
@pytest.mark.parametrize("hold_ms, more", [(300, []), (1500, ["hold KEY_OK"])])
def test_one_call_tells_a_short_press_from_a_long_one(panel, hold_ms, more):
    start(panel.machine, "-n 1 --hold 1000 --timeout 0.6")
    strike(panel, 0, 2, hold_ms)
    assert events(panel.machine) == ["press KEY_OK", *more, "0"]


@on(PADS[1])
@pytest.mark.parametrize("seconds", ["1.5", "1,5"])
def test_each_key_puts_the_timeout_off(panel, seconds):
    start(panel.machine, f"--timeout {seconds}")
    for _ in range(2):
        panel.machine.sleep(1000)
        strike(panel, 0, 2)
    panel.machine.sleep(1200)
    assert events(panel.machine) == ["press KEY_OK", "release KEY_OK"] * 2
    panel.machine.sleep(400)
    assert events(panel.machine)[4:] == ["1"]
