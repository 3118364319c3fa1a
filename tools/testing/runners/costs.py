# SPDX-License-Identifier: GPL-2.0-only
"""What each kind of work costs, from the models' counters: for the tests and for make bench."""

import contextlib
import re
from typing import Callable, Iterator, NamedTuple

from machines import build
from machines.cache import run
from machines.kernels import Kernel
from machines.panel import Panel
from machines.rigs import Rig, digits, keymap

QUIET = "wch,refresh-ms = <0>;"
KEY = keymap((0, 0, 2))
TEXT = "0123456789-" * 30
TRACING = "/sys/kernel/tracing"


def line(count: int, reverse: bool = False) -> str:
    return digits(*sorted(range(count), reverse=reverse)) + QUIET


EIGHT = Rig("ch451", "gpio", line(8))
CLOCK = Rig("ch451", "gpio", line(4) + """wch,colons = <1 4 0>; leds { #address-cells = <2>;
    #size-cells = <0>; led@4,1 { reg = <4 1>; label = "alarm"; }; };""")
WIDE = Rig("ch454", "i2c", line(8) + 'wch,digit-type = "16-segment";')
IDLE = Rig("ch451", "gpio", line(8) + KEY, irq="edge")

Measure = Callable[[Panel], int]


def _count(panel: Panel, *counters: str) -> int:
    state = panel.state()
    return sum(int(getattr(state, name)) for name in counters or ("commands", "nops", "reads"))


def change(old: str, new: str, *counters: str) -> Measure:
    def measure(panel: Panel) -> int:
        panel.write("message", old)
        panel.do("zero")
        panel.write("message", new)
        return _count(panel, *counters)
    return measure


def led(panel: Panel) -> int:
    panel.do("zero")
    panel.machine.write("/sys/class/leds/alarm/brightness", "1")
    panel.machine.sleep(10)
    return _count(panel)


def worst_step(*counters: str) -> Measure:
    def measure(panel: Panel) -> int:
        panel.write("message", TEXT)
        panel.machine.sleep(250)
        steps = []
        for _ in range(12):
            panel.do("zero")
            panel.machine.sleep(503)
            steps.append(_count(panel, *counters))
        return max(steps)
    return measure


def new_frame(panel: Panel) -> int:
    count = int(panel.read("num_chars"))
    return change(("01234567" * 16)[:count], ("9-_HELP8" * 16)[:count], "loads")(panel)


def idle(panel: Panel) -> int:
    panel.evtest()
    panel.write("message", "12.34")
    panel.do("zero")
    panel.machine.sleep(10000)
    return _count(panel)


def polls_while_closed(panel: Panel) -> int:
    panel.do("zero")
    panel.machine.sleep(10000)
    return _count(panel, "reads")


def key_press(*counters: str) -> Measure:
    def measure(panel: Panel) -> int:
        evtest = panel.evtest()
        panel.do("zero; press 0 0 0")
        return _count(panel, *counters) if evtest.keys(panel.state().key_ms + 5) else -1
    return measure


def worst_gpio_calls(panel: Panel) -> int:
    """0xaaa changes DIN at every bit."""
    panel.write("segments", "0 0 ff")
    panel.do("zero")
    panel.write("segments", "0 0 aa")
    return _count(panel, "gpio_calls")


class Cost(NamedTuple):
    work: str
    unit: str
    least: int      # fewer would mean that the work was not done
    floor: int
    rig: Rig
    measure: Measure


COSTS = [
    Cost("The same text again", "commands", 0, 0, EIGHT, change("12.34", "12.34")),
    Cost("One digit changes", "commands", 1, 1, EIGHT, change("12.34", "12.35")),
    Cost("A colon changes", "commands", 1, 1, CLOCK, change("1234", "12:34")),
    Cost("An LED changes", "commands", 1, 1, CLOCK, led),
    Cost("One half of a 16-segment digit changes", "commands", 1, 1, WIDE, change("O", "8")),
    Cost("A scroll step, DIG0 on the left", "commands", 1, 2, EIGHT, worst_step()),
    Cost("A scroll step, DIG0 on the right", "commands", 1, 2,
         Rig("ch451", "gpio", line(8, reverse=True)), worst_step()),
    *(Cost(f"{work} on a chain of {chips} on {bus}", "LOAD pulses", 1, floor,
           Rig("ch451", bus, line(8 * chips, reverse=chips == 3), chips=chips), measure)
      for work, floor, measure in (("A scroll step", 2, worst_step("loads")),
                                   ("A whole new frame", 8, new_frame))
      for chips, bus in ((3, "spi"), (16, "gpio"))),
    Cost("Idle for 10 s, with a key interrupt and refresh off", "commands", 0, 0, IDLE, idle),
    # The console opens any device with ordinary keys, so this one has a button.
    Cost("Idle for 10 s, polled keypad not open", "key polls", 0, 0,
         Rig("ch451", "gpio", keymap((0, 0, 0x100))), polls_while_closed),
    *(Cost(f"Key interrupt to evdev event, {rig.chip.upper()} on {rig.bus}", "commands", 1, 1, rig,
           key_press("reads", "commands"))
      for rig in (IDLE, Rig("ch451", "spi", KEY + QUIET, irq="edge"),
                  Rig("ch452", "gpio", KEY + QUIET, irq="edge"),
                  *(Rig(chip, "i2c", KEY + QUIET, irq="level")
                    for chip in ("ch453", "ch454", "ch455", "tm1650")))),
    *(Cost(f"One digit changes, {chip.upper()}", "commands", 1, 1,
           Rig(chip, "gpio" if chip == "ch452" else "i2c", digits(2, 3) + QUIET),
           change("12", "13"))
      for chip in ("ch423", "ch450-v2", "ch452", "ch453", "ch455", "tm1650")),
    Cost("A CH451 command on GPIOs", "clocks", 12, 12, EIGHT, change("1", "2", "clocks")),
    Cost("The dearest CH451 command on GPIOs", "GPIO calls", 26, 38, EIGHT, worst_gpio_calls),
    Cost("A CH451 key read on GPIOs", "clocks", 11, 11, IDLE, key_press("clocks")),
]


@contextlib.contextmanager
def tracing(panel: Panel, *events: str) -> Iterator[list[str]]:
    lines: list[str] = []
    panel.machine.sh(f"cd {TRACING}; echo >trace; echo {' '.join(events)} >set_event")
    yield lines
    lines += panel.machine.sh(f"cd {TRACING}; echo >set_event; cat trace").splitlines()


def work_items(panel: Panel) -> int:
    """How many of the driver's timers expire in ten seconds."""
    with tracing(panel, "workqueue:workqueue_execute_start") as lines:
        panel.machine.sleep(10000)
    return sum("ch45x_" in text for text in lines)


def _steps(panel: Panel, *events: str) -> list[list[str]]:
    """The worker's lines of the trace for each scroll step in ten seconds."""
    with tracing(panel, "workqueue:workqueue_execute_start", "workqueue:workqueue_execute_end",
                 *events) as lines:
        panel.machine.sleep(10000)
    steps = re.finditer(r"^ *(\S+) [^\n]*_start[^\n]*ch45x_display_tick.*?\n *\1 [^\n]*_end:",
                        "\n".join(lines), re.S | re.M)
    return [[text for text in step[0].splitlines() if text.split()[0] == step[1]] for step in steps]


def allocations_in_steps(panel: Panel) -> int:
    """Allocations in some twenty scroll steps; -1 if the text did not scroll."""
    panel.write("message", TEXT)
    steps = _steps(panel, "kmem:kmalloc", "kmem:kmem_cache_alloc", "kmem:mm_page_alloc")
    return sum("alloc: " in text for step in steps for text in step) if len(steps) > 15 else -1


def step_times_us(panel: Panel) -> list[float]:
    stamps = [re.findall(r" (\d+\.\d{6}): ", "".join(step)) for step in _steps(panel)]
    return [(float(step[-1]) - float(step[0])) * 1e6 for step in stamps]


def module_bytes(kernel: Kernel) -> int:
    """Text, data and bss."""
    return int(run(f"{kernel.arch.triplet}-size", build.driver(kernel)).splitlines()[1].split()[3])
