# SPDX-License-Identifier: GPL-2.0-only
"""Devices come and go on one CPU while every interface is in use on the other."""

import dataclasses
import os
import struct

import pytest

from machines import build
from machines.cache import run
from machines.machine import Machine
from machines.panel import DEBUGFS, Panel
from machines.rigs import Rig
from common import FOUR, KEYS, PINS, check_for_leaks

ROUNDS = int(os.environ.get("CH45X_ROUNDS", 1000))
DISABLED = 'status = "disabled";'
BUSY = "wch,refresh-ms = <50>;"
LED = """leds { #address-cells = <2>; #size-cells = <0>;
    led@4,0 { reg = <4 0>; linux,default-trigger = "timer"; }; };"""
# Between them: every function, and every bus.
RIGS = [Rig("ch451", "gpio", FOUR + BUSY + KEYS + "wch,watchdog;" + LED, irq="edge",
            label="panel0"),
        Rig("ch451", "spi", "wch,matrix = <1 1>;" + BUSY + KEYS, label="panel1"),
        Rig("ch454", "i2c", FOUR + BUSY + KEYS + PINS, irq="level", label="panel2")]
# Whose turn each round is. The I2C chip comes less often, as its 23 addresses are slow to claim.
TURNS = (0, 1, 0, 1, 2, 0, 1, 0, 1, 0, 1)


def tell(panel, action):
    bus, name = panel.device.split("/devices/")
    return f"echo {name} >{bus}/drivers/ch45x/{action};"


def change(panel, command):
    """The watchdog may be held open meanwhile, but not opened: machines/guest/hammer.c says why."""
    return f"read -r _ <&7; {command} echo >&7;" if "watchdog" in panel.rig.node else command


def rebind(panel):
    return change(panel, tell(panel, "unbind") + tell(panel, "bind"))


def reload(panel):
    """An open device pins the module. It is then unbound, and the module goes when it can."""
    return ("insmod /lib/modules/*/extra/ch45x.ko;" + change(panel, tell(panel, "bind")) +
            "usleep 60000;" +
            change(panel, "if ! rmmod ch45x 2>/dev/null; then " + tell(panel, "unbind") +
                   "until rmmod ch45x 2>/dev/null; do usleep 5000; done; fi;"))


def overlay(panel):
    """The overlay adds a twin of the node that the base tree has disabled."""
    machine, name, bus = panel.machine, panel.rig.name, panel.rig.bus
    node = panel.rig.panel().replace(DISABLED, "").replace("PANEL: panel", "twin")
    parent = f"/rigs/{name}" + ("" if bus == "gpio" else f"/hardware-{bus}")
    run("dtc", "-q", "-o", name, "-", cwd=machine.folder,
        stdin=f"/dts-v1/; /plugin/; &{{{parent}}} {{ {node.replace('&RIG', '&' + name)} }};")
    machine.put(f"/tmp/{name}", (machine.folder / name).read_bytes())
    return (change(panel, f"cat /tmp/{name} >{DEBUGFS}/overlay;") +
            f"usleep 60000; test -e {panel.sysfs};" + change(panel, f"echo >{DEBUGFS}/overlay;"))


@pytest.mark.parametrize("cycle", [rebind, reload, overlay])
def test_coming_and_going_while_in_use(kernel, cycle):
    status = DISABLED * (cycle is overlay)
    rigs = [dataclasses.replace(rig, node=status + rig.node) for rig in RIGS]
    files = {"bin/hammer": build.guest_program(kernel.arch, "hammer")}
    with Machine(kernel, rigs, files=files, real_time=True, symbols=True) as machine:
        machine.sh("echo 1 >/sys/kernel/rcu_expedited; modprobe ch45x")
        panels = [Panel(machine, rig).connect() for rig in rigs]
        scripts = [cycle(panel) for panel in panels]
        if cycle is reload:
            machine.sh("rmmod ch45x; echo 0 | tee /sys/bus/*/drivers_autoprobe")

        machine.sh("mkfifo /tmp/turn")
        machine.send(machine.open("/tmp/turn"), b"\n")
        machine.spawn("taskset 2 hammer")
        for first in range(0, ROUNDS, 25):
            rounds = range(first, min(first + 25, ROUNDS))
            machine.sh("set -e; taskset -p 1 $$; exec 7<>/tmp/turn;" +
                       "".join(scripts[TURNS[i % len(TURNS)]] for i in rounds))
            machine.check_health()
            print(first + len(rounds), end=" ", flush=True)
        machine.sh("killall -KILL hammer")

        successes = struct.unpack("7I", machine.read_bytes("/tmp/hammer"))
        print("uses that got through:", successes)
        assert all(successes)
        for panel in panels:
            assert panel.state().violation == ""
            panel.remove()
        check_for_leaks(machine)
        machine.check_health()
