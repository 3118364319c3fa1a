# SPDX-License-Identifier: GPL-2.0-only
"""make bench: bus cost from the models' counters, and CPU time from the guest's clock."""

import argparse
import re
import statistics
import sys
from typing import Optional, Sequence

from machines import kernels
from machines.machine import Machine
from machines.panel import Panel
from machines.rigs import Rig, digits

from . import costs, setup_costs, speed, tool_costs
from .speed import NS_PER_INSTRUCTION, ROUNDS, connected

HEAD = ("Work", "Unit", "Measured", "Target: at most")
FOUR = digits(0, 1, 2, 3) + costs.QUIET
PEERS = [rig for bus in ("i2c-gpio", "i2c") for rig in (
    Rig("max6959", bus, label="", compatible="maxim,max6959"), Rig("ch454", bus, FOUR))]
ALPHANUMERIC = [Rig("ht16k33", "i2c", label="", compatible="adafruit,3130"),
                Rig("ch454", "i2c", FOUR + 'wch,digit-type = "14-segment";')]
MATRICES = [Rig("ht16k33", "i2c", "refresh-rate-hz = <50>;", label="", compatible="holtek,ht16k33"),
            Rig("ch454", "i2c", "wch,matrix = <1 1>;" + costs.QUIET)]
PORTS = [Rig("ch451", "gpio", FOUR + "wch,clock-delay-ns = <0>;"), Rig("ch451", "gpio", FOUR),
         Rig("ch451", "spi-gpio", FOUR)]
TEXTS = {"The same text": ("1234", "1234"), "One digit": ("1234", "1235"),
         "Four digits": ("1234", "5678")}
# The targets for our share of a mainline driver's instructions
SHARES = {"One digit": "at most 0.6", "Four digits": "below 1"}


def table(title: str, head: Sequence[object], rows: Sequence[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in (head, ["---"] * len(head), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    sys.stdout.flush()


def update(panel: Panel, old: str, new: str) -> tuple[int, int, float, float]:
    """Bytes written, bus clocks, and instructions to the last byte: with and without the model."""
    machine = panel.machine
    path = machine.sh(f"echo {panel.device}/linedisp.*/message").strip()
    times = []
    for _ in range(ROUNDS):
        machine.write(path, old)
        machine.sleep(3)
        panel.do("zero")
        machine.write(path, new)
        began_ns = machine.began_ns
        machine.sleep(3)
        writes = panel.log("W")
        times.append((writes[-1].at_ns - began_ns) / NS_PER_INSTRUCTION if writes else 0)
    state, time = panel.state(), statistics.median(times)
    return len(writes), state.clocks, time, time - state.model_ns_before / NS_PER_INSTRUCTION


def redraw(panel: Panel, new: bytes) -> tuple[int, int, float]:
    """The same for a frame: its write(), and the work in which ht16k33 sends it a little later."""
    machine, path, times = panel.machine, panel.framebuffer(), []
    for _ in range(ROUNDS):
        machine.write(path, bytes(16))
        machine.sleep(50)
        panel.do("zero")
        with costs.tracing(panel, "workqueue:workqueue_execute_start",
                           "workqueue:workqueue_execute_end") as lines:
            time = speed.one_write(machine, path, new)
            machine.sleep(30)
        stamps = [float(found[1]) for line in lines
                  if (found := re.search(r" (\d+\.\d+): .*ht16k33_fb_update", line))]
        work_ns = 1e9 * max([0, *(end - start for start, end in zip(stamps[::2], stamps[1::2]))])
        times.append(time + (work_ns - panel.state().model_ns) / NS_PER_INSTRUCTION)
    return len(panel.log("W")), panel.state().clocks, statistics.median(times)


def step_us(panel: Panel, length: int) -> float:
    """The median time from the start of a scroll step's work to its end."""
    panel.write("message", ("0123456789" * 200)[:length])
    return statistics.median(costs.step_times_us(panel))


def counted(machine: Machine) -> None:
    rows = []
    for cost in costs.COSTS:
        with connected(machine, cost.rig) as panel:
            rows.append((cost.work, cost.unit, cost.measure(panel), cost.floor))
    table(f"Bus cost, on Linux {machine.kernel.release}", HEAD, rows)


def traced(machine: Machine) -> None:
    with connected(machine, costs.IDLE) as panel:
        rows = [("Idle for 10 s, with a key interrupt and refresh off", "timers",
                 costs.work_items(panel), 0),
                ("A scroll step", "allocations", costs.allocations_in_steps(panel), 0),
                ("A scroll step, text of 200 and of 2,000 bytes", "CPU µs",
                 f"{step_us(panel, 200):.0f} and {step_us(panel, 2000):.0f}", "the same"),
                ("The module on arm64: text, data and bss", "bytes",
                 costs.module_bytes(machine.kernel), 115000)]
    table(f"Timers and memory, on Linux {machine.kernel.release}", HEAD, rows)


def against_max6959(machine: Machine, title: str) -> list[float]:
    """Returns our share of its instructions on i2c, for one digit and for four."""
    rows, times = [], {}
    for rig in PEERS:
        with connected(machine, rig) as panel:
            for name, texts in TEXTS.items():
                written, clocks, time, own = update(panel, *texts)
                times[rig.bus, name, rig.chip] = own
                rows.append((rig.bus, name, rig.chip, written, clocks,
                             f"{time:.0f}" if written else "none sent",
                             f"{own:.0f}" if written and rig.bus == "i2c" else ""))
    table(title, ("Bus", "Change", "Chip", "Digits written", "Bus clocks", "Instructions",
                  "Less the model's"),
          sorted(rows, key=lambda row: (row[0], list(TEXTS).index(str(row[1])))))
    return [times["i2c", name, "ch454"] / times["i2c", name, "max6959"] for name in SHARES]


def against_ht16k33(machine: Machine) -> list[float]:
    """Returns our share of its instructions, for one digit and for four."""
    rows = []
    times: dict[str, list[float]] = {rig.chip: [] for rig in ALPHANUMERIC}
    for rig in ALPHANUMERIC:
        with connected(machine, rig) as panel:
            for name, texts in (("One 14-segment digit", ("WXYZ", "WXYA")),
                                ("Four 14-segment digits", ("WXYZ", "ABCD"))):
                written, clocks, _, own = update(panel, *texts)
                times[rig.chip].append(own)
                rows.append((name, rig.chip, written, clocks, f"{own:.0f}"))
    for rig in MATRICES:
        with connected(machine, rig) as panel:
            for name, new in (("One pixel of 16×8", b"\1" + bytes(15)),
                              ("Every pixel of 16×8", b"\xff" * 16)):
                written, clocks, own = redraw(panel, new)
                rows.append((name, rig.chip, written, clocks, f"{own:.0f}"))
    order = [str(row[0]) for row in rows]
    table("Against ht16k33", ("Change", "Chip", "Bytes written", "Bus clocks",
                              "Instructions, less the model's"),
          sorted(rows, key=lambda row: order.index(str(row[0]))))
    return [ours / theirs for ours, theirs in zip(times["ch454"], times["ht16k33"])]


def against_spi_gpio(machine: Machine) -> None:
    times = []
    for rig in PORTS:
        with connected(machine, rig) as panel:
            one, four = (update(panel, *TEXTS[name])[2] for name in ("One digit", "Four digits"))
            times.append((four - one) / 3)
    table("One command on GPIOs, against spi-gpio",
          ("wch,clock-delay-ns", "Instructions", "spi-gpio", "Ratio", "Target: at most"),
          [(name, f"{ours:.0f}", f"{times[-1]:.0f}", f"{ours / times[-1]:.2f}", target)
           for name, target, ours in zip(("0", "500, the default"), (0.75, ""), times)])


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench")
    parser.add_argument("--before", help="a commit, whose driver is measured beside this one")
    before: Optional[str] = parser.parse_args().before
    table(f"ch45xctl setup, with the tree {setup_costs.board()}", setup_costs.HEAD,
          setup_costs.rows())

    kernel = kernels.get("7.x")

    commits = [before, None] if before else [None]
    columns = [speed.own_work(kernel, commit) for commit in commits]
    table(f"The driver's own work, on Linux {kernel.release}",
          ("Instructions, with the bus left out", *(commit or "Now" for commit in commits)),
          [(name, *(column[name] for column in columns)) for name in columns[0]])

    rigs = [*PEERS, *ALPHANUMERIC, *MATRICES, *PORTS, *(cost.rig for cost in costs.COSTS)]
    for commit in commits:
        # The console would draw on ht16k33's matrix.
        with Machine(kernel, rigs, driver=speed.driver(kernel, commit),
                     options="fbcon=map:9") as machine:
            machine.sh("modprobe ch45x; modprobe max6959; modprobe ht16k33")
            max6959 = against_max6959(machine,
                                      "Against max6959" + (f", at {commit}" if commit else ""))
            if not commit:
                shares = zip(SHARES.items(), max6959, against_ht16k33(machine))
                table("Our share of their instructions", ("Change", "max6959", "ht16k33", "Target"),
                      [(name, f"{first:.2f}", f"{second:.2f}", target)
                       for (name, target), first, second in shares])
                against_spi_gpio(machine)
                counted(machine)
    with Machine(kernels.get(kernels.DEFAULT), [costs.IDLE]) as machine:
        machine.sh("modprobe ch45x")
        traced(machine)
    table("ch45xctl draw and clock", tool_costs.HEAD, tool_costs.rows(kernels.get(kernels.DEFAULT)))


if __name__ == "__main__":
    main()
