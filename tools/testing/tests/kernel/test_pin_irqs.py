# SPDX-License-Identifier: GPL-2.0-only
"""The CH423 as an interrupt controller."""

import contextlib
import errno
import re
from random import Random

import pytest

from machines.panel import Evtest
from machines.rigs import Rig
from common import (KEY_1, ONE_ERROR, ON_THE_WAY_DOWN, PINS, QUIET, SURE_PHASES, TAKES_LINE, Lines,
                    driver_log, each_moment, fails_with, logged, on, stroke, suspend,
                    try_to_suspend)

BOTH_EDGES = 3 << 4
NODE = PINS + "interrupt-controller; #interrupt-cells = <2>;"
RIGS = [Rig("ch423", "i2c", NODE + QUIET, irq="edge"),
        Rig("ch423", "i2c-gpio", NODE + QUIET + TAKES_LINE, irq="level", no_ack=True),
        Rig("ch423", "i2c", NODE + QUIET, irq="edge", flags="nested;", sleeping=True)]
BUTTON = f"""keys {{ compatible = "gpio-keys";
    key {{ gpios = <&PANEL 3 1>; linux,code = <{KEY_1}>; wakeup-source; }}; }};"""
BUTTONS = [Rig("ch423", "i2c", NODE, irq=irq, consumers=BUTTON) for irq in ("edge", "level")]
WAKERS = [Rig("ch423", "i2c", NODE + QUIET + more, irq=irq, flags=flags, consumers=BUTTON)
          for irq, more, flags in (("edge", "", ""), ("level", TAKES_LINE, ""),
                                   ("edge", "", "nested;"))]


class Monitor:
    """gpiomon"""

    def __init__(self, panel, arguments):
        self.machine, self.seen = panel.machine, 0
        self.pid = self.machine.spawn(f"gpiomon -b {arguments}", "/tmp/edges")
        self.machine.sleep(100)

    def edges(self, wait_ms=20):
        """(line, level) of each since the last call"""
        self.machine.sleep(wait_ms)
        found = re.findall(r"(RISING|FALLING) EDGE offset: (\d+)", self.machine.read("/tmp/edges"))
        found, self.seen = found[self.seen:], len(found)
        return [(int(line), int(edge == "RISING")) for edge, line in found]


@on(*RIGS)
def test_gpiomon_sees_each_edge_and_nothing_is_polled(panel):
    monitor = Monitor(panel, "front 0 7")
    for levels, edges in ((0xfe, [(0, 0)]), (0x7f, [(0, 1), (7, 0)]), (0x41, []), (0xff, [(7, 1)])):
        panel.do(f"zero; outside 0xff {levels}")
        assert sorted(monitor.edges()) == edges
        assert (panel.state().irqs, panel.state().commands) == (1, 1)
    panel.do("zero")
    assert (monitor.edges(5000), panel.state().clocks) == ([], 0)

    panel.machine.kill(monitor.pid)
    panel.machine.sleep(50)
    panel.do("zero; outside 0xff 0")
    panel.machine.sleep(100)
    assert panel.state().irqs <= 1 and panel.state().clocks == 0, "the core masks it lazily"


@on(RIGS[0])
@pytest.mark.parametrize("flag, level", [("-r", 1), ("-f", 0)])
def test_one_kind_of_edge(panel, flag, level):
    monitor = Monitor(panel, f"{flag} front 2")
    for levels in (0, 4, 0, 4):
        panel.do(f"outside 4 {levels}")
        panel.machine.sleep(20)
    assert monitor.edges() == [(2, level)] * 2


@on(*RIGS)
def test_a_debounced_request_gets_one_edge_for_a_bouncing_press(panel):
    """As "gpiomon -p 50ms" of libgpiod 2 asks: both edges, and attribute 3, in microseconds"""
    with Lines(panel, [2], False, BOTH_EDGES, attribute=(3, 50000)) as line:
        for levels in (0, 4, 0, 4, 0):
            panel.do(f"outside 4 {levels}")
            panel.machine.sleep(6)
        panel.machine.sleep(100)
        events = line.edges()
    assert events == [0]


@on(*RIGS)
def test_a_pin_that_never_rests_causes_no_storm_and_hides_no_other(panel, rig):
    monitor = Monitor(panel, "front 0")
    panel.do("zero; chatter 0x80; outside 0xff 0x7f")
    for level in (0, 1, 0):
        panel.machine.sleep(1000)
        panel.do(f"outside 0xff {0xfe | level}")
        assert monitor.edges(60) == [(0, level)]
    assert panel.state().reads < 4 * 50 * 3.5
    # A nested parent is never masked: the kernel drops what comes while it is disabled.
    assert panel.state().irqs < 10 or "nested" in rig.flags

    panel.do("chatter 0")
    panel.machine.sleep(1200)
    panel.do("zero")
    assert (monitor.edges(1000), panel.state().clocks) == ([], 0)


@on(RIGS[1], Rig("ch423", "i2c", NODE, irq="edge"))
def test_an_interrupt_stuck_low_causes_no_storm_and_loses_nothing(panel):
    monitor = Monitor(panel, "front 0")
    panel.do("zero; stuck 1")
    assert monitor.edges(3000) == [] and panel.state().irqs < 150
    panel.do("outside 1 0")
    assert monitor.edges(3100) == [(0, 0)]


@on(Rig("ch423", "i2c", NODE + TAKES_LINE, irq="edge"), Rig("ch423", "i2c", NODE, irq="level"))
def test_no_lasting_change_is_lost_whatever_happens(panel, rig):
    chance, level = Random(rig.irq), 1
    monitor = Monitor(panel, "front 5")
    for _ in range(40):
        fault = chance.choice(("", "fail 0 9", "fail 1 1", "lose 2", "brownout 0", "corrupt 0 7"))
        levels = chance.randrange(256)
        panel.do(f"{fault}; outside 0xff {chance.randrange(256)}; outside 0xff {levels}")
        edges = monitor.edges(3100)
        assert edges[-1:] == [(5, levels >> 5 & 1)] or not edges and level == levels >> 5 & 1, fault
        level = levels >> 5 & 1
        panel.do("fail 0 0; lose 0")


@on(*RIGS)
def test_outputs_beside_watched_inputs(panel, rig):
    monitor = Monitor(panel, "front 0")
    with fails_with(errno.EBUSY):
        Lines(panel, [1], True)
    panel.machine.sh("gpioset front 22=0")
    assert bool(panel.machine.attempt("gpioset front 23=0")[0]) == (TAKES_LINE in rig.node)
    assert panel.machine.attempt("gpiomon front 8")[0]
    panel.do("outside 1 0")
    assert monitor.edges() == [(0, 0)] and not panel.chip().pins >> 42 & 1


@on(RIGS[0])
def test_unbinding_under_a_monitor(panel, kernel):
    if kernel.version < (6, 12):
        pytest.skip("this kernel's gpiolib cannot bear that, with any driver")
    monitor = Monitor(panel, "front 0")
    panel.do("chatter 1; outside 1 0")
    assert monitor.edges(100) or panel.state().reads > 8
    panel.unbind()
    panel.do("zero; chatter 0")
    panel.machine.sleep(200)
    assert panel.state().clocks == 0
    panel.machine.attempt(f"kill {monitor.pid}; sleep 0.1")
    panel.bind()
    assert driver_log(panel.machine) == []


@pytest.fixture
def evtest(panel):
    """On the button. The module also binds the machine's power button, so it goes afterwards."""
    path = panel.machine.sh("modprobe gpio_keys; sleep 0.1;"
                            "echo /sys/bus/platform/drivers/gpio-keys/*rig*/input/input*/event*")
    running = Evtest(panel.machine, "/dev/input/" + path.strip().split("/")[-1])
    yield running
    running.stop()
    panel.machine.sh("sleep 0.1; ! grep -q '^gpio_keys ' /proc/modules || rmmod gpio_keys")


@pytest.mark.needs("KEYBOARD_GPIO")
@on(*BUTTONS)
def test_gpio_keys(panel, evtest):
    for levels in (0, 8):
        panel.do(f"outside 8 {levels}")
        assert evtest.keys() == [(KEY_1, int(not levels))]


@pytest.mark.needs("KEYBOARD_GPIO", "SUSPEND")
@on(*BUTTONS)
def test_a_gpio_key_wakes_the_system(panel, evtest):
    panel.do("in-suspend outside 8 0")
    assert suspend(panel.machine, 5) < 2 and panel.state().suspended[0].asleep
    panel.machine.sleep(100)
    panel.do("outside 8 8")
    assert evtest.keys() == stroke(KEY_1)


def let_go(panel, evtest):
    """Release the button, and return how often it has been pressed."""
    panel.machine.sleep(100)
    panel.do("fail 0 0; outside 8 8")
    events = evtest.keys(100)
    assert events == stroke(KEY_1) * (len(events) // 2)
    return len(events) // 2


@pytest.mark.needs("KEYBOARD_GPIO", "SUSPEND")
@on(*WAKERS)
def test_a_press_at_any_moment_of_suspend_wakes_the_system(panel, evtest):
    """If the system gets to sleep, the button is pressed if it is not down, and so is another."""
    phases = set()
    for moment in each_moment(panel, "outside 8 0"):
        panel.do("in-suspend outside 0x88 0")
        assert try_to_suspend(panel.machine, 5) < 2, moment
        state = panel.state()
        if not state.moment:
            break
        assert not (state.slept and state.moment in ON_THE_WAY_DOWN), moment
        assert let_go(panel, evtest) >= 1, moment
        phases.add(state.moment)
    assert phases >= SURE_PHASES


@pytest.mark.needs("KEYBOARD_GPIO", "SUSPEND")
@on(*WAKERS[:2])
def test_a_bus_error_at_any_moment_of_suspend_does_not_stop_a_pin_waking_it(panel, evtest):
    for moment in each_moment(panel, ONE_ERROR):
        panel.do("in-suspend outside 8 0")
        assert suspend(panel.machine, 5) < 2 and panel.state().slept, moment
        if not panel.state().moment:
            break
        assert let_go(panel, evtest) <= 1, moment


@pytest.mark.needs("KEYBOARD_GPIO", "SUSPEND")
@on(*WAKERS[:2])
@pytest.mark.parametrize("trouble", [
    ["chatter 0x80; outside 0x80 0", "chatter 0"], [f"{ONE_ERROR}; outside 0x80 0"],
    ["stuck 1", "stuck 0"], ["brownout 0"]], ids=["bouncing", "a bus error", "a storm", "a dip"])
def test_a_pin_wakes_the_system_whatever_happened_just_before(panel, evtest, trouble):
    for script in trouble:
        panel.do(script)
        panel.machine.sleep(100)
    panel.do("in-suspend outside 8 0")
    assert suspend(panel.machine, 5) < 2 and panel.state().slept
    assert let_go(panel, evtest) == 1


@pytest.mark.needs("KEYBOARD_GPIO", "SUSPEND")
@on(WAKERS[1])
def test_a_stuck_interrupt_does_not_keep_the_system_up(panel, evtest):
    panel.do("stuck 1")
    panel.machine.sleep(200)
    assert suspend(panel.machine) > 1 and "no pin can wake" in logged(panel.machine, -1)
    panel.do("stuck 0; outside 8 0")
    assert let_go(panel, evtest) == 1


@on(RIGS[0], RIGS[2])
@pytest.mark.parametrize("script", ["outside 0x81 0x01", ONE_ERROR])
def test_a_change_at_any_moment_of_probe_or_of_a_request_loses_no_later_edge(panel, script):
    for moment in each_moment(panel, script):
        panel.unbind()
        panel.bind()
        with contextlib.suppress(OSError), Lines(panel, [0], False, BOTH_EDGES) as line:
            panel.machine.sleep(50)
            if panel.state().moment:
                panel.do("outside 0x81 0")
                panel.machine.sleep(50)
                assert line.edges() == [0], moment
        panel.do("outside 0 0")
