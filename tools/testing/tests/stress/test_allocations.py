# SPDX-License-Identifier: GPL-2.0-only
"""Each allocation of probe fails in turn, and random bytes go into every file."""

import contextlib
import os
import random

from machines.rigs import Rig
from common import FOUR, KEYS, PINS, check_for_leaks, on, shapes

BOOT = 'wch,boot-message = "12";'
LED = "leds { #address-cells = <2>; #size-cells = <0>; led@7,0 { reg = <7 0>; }; };"


@on(Rig("ch451", "gpio", FOUR + BOOT + KEYS + "wch,watchdog; wakeup-source;"
        "reset-gpios = <&RIG 2 0>;" + LED, irq="edge", switched=True),
    Rig("ch451", "spi", "wch,matrix = <1 1>;" + BOOT), Rig("ch422", "i2c", PINS),
    Rig("ch423", "i2c", PINS + "interrupt-controller; #interrupt-cells = <2>;", irq="edge"))
def test_a_failure_of_each_allocation_of_probe(panel, rig):
    machine = panel.machine
    machine.sh("cd /sys/kernel/debug; for kind in failslab fail_page_alloc; do"
               " echo N >$kind/ignore-gfp-wait; echo 0 >$kind/verbose; done")
    bus, name = panel.device.split("/devices/")

    def probe(nth):
        """Whether it was refused, and how many allocations it fell short of the nth."""
        with contextlib.suppress(OSError):
            panel.unbind()
        with machine.opened(f"{bus}/drivers/ch45x/bind", os.O_WRONLY) as bind, \
                machine.opened("/proc/1/fail-nth") as fail:
            machine.send(fail, str(nth).encode())
            try:
                refused = not machine.send(bind, name.encode())
            except OSError:
                refused = True
            left = int(machine.receive(fail))
            machine.send(fail, b"0")
        return refused, left

    good = panel.lit(range(8))
    turns = list(range(1, 10**6 - probe(10**6)[1] + 1))
    if rig.bus == "i2c":
        # Nearly all of these are the I2C core's, and alike for each of its addresses.
        del turns[len(turns) // 10:-len(turns) // 6]
    refused = sum(probe(nth)[0] for nth in turns)
    assert not probe(0)[0]
    assert refused > 20 and panel.lit(range(8)) == good
    panel.unbind()
    check_for_leaks(machine)


@on(Rig("ch451", "gpio", FOUR + "wch,colons = <1 4 0>;"))
def test_random_writes_are_taken_or_change_nothing(panel):
    chance = random.Random(1)
    pieces = [b"0", b"1", b"3", b"4", b"-", b",", b":", b"/", b" ", b"N", b"all", b"ff", b"0x",
              b"4294967295", b"\n", b"\r\n", b"\0", b"\xff\xfe", b"\xef\xbb\xbf", b".", b"9" * 700]
    panel.write("scroll_step_ms", "0")
    outcomes = set()
    for _ in range(1500):
        name = chance.choice(["blink", "blink", "blink_fast", "segments", "message", "map_seg7",
                              "align", "scroll_gap", "font", "glyphs"])
        before = (panel.read(name), panel.chip())
        try:
            panel.write(name, b"".join(chance.choices(pieces, k=chance.randrange(1, 8))))
            outcomes.add((name, True))
        except OSError:
            outcomes.add((name, False))
            assert (panel.read(name), panel.chip()) == before
    assert {("blink", True), ("blink", False), ("segments", True), ("segments", False)} <= outcomes
    panel.write("message", "42")
    assert panel.lit() == shapes("42  ")
