# SPDX-License-Identifier: GPL-2.0-only
"""A matrix beside the kernel's console, with monitors that come and go."""

import contextlib
import errno
import struct
from random import Random

import pytest

from machines.machine import Machine
from machines.panel import Panel
from machines.rigs import Rig
from common import driver_log, fails_with

pytestmark = pytest.mark.needs("FB_DEFERRED_IO", "FRAMEBUFFER_CONSOLE", "FB_SIMPLE")
ADDRESSES = ("4f000000", "4f100000")
MONITORS = """/ { reserved-memory { #address-cells = <2>; #size-cells = <2>; ranges;
    screens@4f000000 { reg = <0 0x4f000000 0 0x200000>; no-map; }; }; %s };""" % "".join(
    f"""monitor@{at} {{ compatible = "simple-framebuffer"; reg = <0 0x{at} 0 0x100000>;
        width = <160>; height = <64>; stride = <320>; format = "r5g6b5"; }};""" for at in ADDRESSES)
SQUARE = Rig("ch451", "gpio", "wch,matrix = <1 1>;")
# Lower than any of the console's fonts
LOW = Rig("ch422", "i2c", "wch,matrix = <1 1>;", label="low")


def monitor(machine, action, index):
    machine.write(f"/sys/bus/platform/drivers/simple-framebuffer/{action}",
                  f"{ADDRESSES[index]}.monitor")


def has_console(machine):
    return "frame buffer" in machine.sh(
        "for con in /sys/class/vtconsole/*; do [ $(cat $con/bind) = 0 ] || cat $con/name; done")


def bind_console(machine, bound):
    machine.attempt("for con in /sys/class/vtconsole/*; do"
                    f" ! grep -q frame $con/name || echo {bound} >$con/bind; done")


def con2fbmap(machine, terminal, number=None):
    """Move a terminal to a framebuffer, as that program does, or ask which it is on."""
    with machine.opened(machine.sh("ls /dev/fb?").split()[0]) as fd:
        reply = machine.ioctl(fd, 0x460f if number is None else 0x4610,
                              struct.pack("Ii", terminal, number or 0))
    return struct.unpack("Ii", reply)[1]


def test_a_terminal_that_is_sent_to_a_matrix_stays_on_its_monitor_with_the_others(kernel):
    with Machine(kernel, [SQUARE], tree=MONITORS) as machine:
        machine.sh("modprobe ch45x; echo hello >/dev/tty5")
        number = int(Panel(machine, SQUARE).connect().framebuffer()[-1])
        with fails_with(errno.ENODEV):
            con2fbmap(machine, 5, number)
        machine.sh("sleep 0.5; echo hello >/dev/tty5; rmmod ch45x")
        assert has_console(machine) and [con2fbmap(machine, tty) for tty in (1, 5)] == [0, 0]
        machine.check_health()


def test_a_matrix_that_gets_fb0_after_a_monitor_has_left_it(kernel):
    with Machine(kernel, [SQUARE], tree=MONITORS) as machine:
        monitor(machine, "unbind", 0)
        panel = Panel(machine, SQUARE).connect()
        machine.sh("modprobe ch45x; echo hello >/dev/tty0; echo hello >/dev/tty7; sleep 1")
        assert panel.framebuffer() == "/dev/fb0"
        assert machine.read_bytes("/dev/fb0") == bytes(8) and panel.lit(range(8)) == [0] * 8
        machine.sh("rmmod ch45x")
        machine.check_health()


def test_what_the_log_says_gives_a_later_monitor_its_console(kernel):
    options = ""
    for advised in (True, False):
        with Machine(kernel, [SQUARE], tree=MONITORS, options=options) as machine:
            monitor(machine, "unbind", 0)
            monitor(machine, "unbind", 1)
            Panel(machine, SQUARE).connect()
            machine.sh("modprobe ch45x")
            monitor(machine, "bind", 0)
            said = driver_log(machine)
            assert (len(said), has_console(machine)) == (advised, not advised)
            options = "".join(word for line in said for word in line.split() if "fbcon=" in word)


@pytest.mark.needs("I2C")
def test_framebuffers_coming_and_going_in_any_order(kernel):
    with Machine(kernel, [SQUARE, LOW], tree=MONITORS) as machine:
        machine.sh("modprobe ch45x")
        panels = [Panel(machine, rig).connect() for rig in (SQUARE, LOW)]
        there, chance, by_hand = [True] * 4, Random(1), False
        for _ in range(80):
            index = chance.randrange(6)
            if index == 5:
                with contextlib.suppress(OSError):
                    if any(there):
                        con2fbmap(machine, chance.randrange(1, 12), chance.randrange(4))
            elif index == 4:
                by_hand |= not has_console(machine)
                bind_console(machine, 1)
            else:
                action = "unbind" if there[index] else "bind"
                there[index] ^= True
                if index < 2:
                    getattr(panels[index], action)()
                else:
                    # The kernel crashes, even with no matrix, if a monitor goes from under a
                    # console that was bound by hand.
                    if by_hand and action == "unbind":
                        bind_console(machine, 0)
                        by_hand = False
                    monitor(machine, action, index - 2)
            machine.sh(f"sleep 0.1; echo hello >/dev/tty{chance.randrange(12)}; sleep 0.3")
            assert [panel.lit(range(8)) for panel in panels] == [[0] * 8] * 2
            assert machine.read("/sys/module/ch45x/refcnt") == "0\n"
            machine.check_health()
