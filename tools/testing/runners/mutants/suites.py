# SPDX-License-Identifier: GPL-2.0-only
"""Which tests are tried on a random mutant: first the likeliest, then all that could notice."""

import re
from pathlib import Path
from typing import Iterable

from .mutant import PARTS, Mutant, Tests

CASES = 2
DEBUG_KERNEL = "7.x-debug"
# By the start of a source's path; the first that fits counts. <group>/<name> is a file of tests.
LIKELIEST = {
    "driver": {
        "bus/": "kernel/wires kernel/faults kernel/keys",
        "chips/": "kernel/family",
        "core/plan": "host/pure_plan",
        "core/": "kernel/faults kernel/keys kernel/power",
        "port/": "kernel/faults kernel/keys kernel/power",
        "power/": "kernel/power",
        "fonts/": "host/pure_text host/pure_fonts kernel/text",
        "text/": "host/pure_text host/pure_fonts kernel/text kernel/time",
        "draw/": "host/pure_text host/pure_fonts kernel/text kernel/time",
        "leds/": "kernel/digits kernel/layout",
        "display/framebuffer": "kernel/matrix kernel/console",
        "display/timing": "kernel/time",
        "display/": "kernel/text kernel/time",
        "sysfs/": "kernel/text kernel/digits kernel/layout",
        "gpio/irq": "kernel/pin_irqs",
        "gpio/": "kernel/gpio",
        "keys/": "kernel/keys",
        "debugfs/": "kernel/debugfs",
        "watchdog/": "kernel/watchdog",
        "wiring/": "host/pure_wiring kernel/probe",
        "": "kernel/probe kernel/power"},
    "tool": {
        "base/": "host/ctl host/setup",
        "files/": "host/ctl host/setup host/setup_store",
        "board/": "host/setup_boards host/setup_conflicts host/setup",
        "boot/": "host/setup_config_txt host/setup_uenv host/setup_conflicts host/setup",
        "system/": "host/setup_boards host/setup_change host/setup_conflicts host/setup",
        "description/": "host/setup_change host/setup",
        "options/": "host/setup_options host/setup_change host/setup",
        "tree/": "host/setup_conflicts host/setup_change host/setup",
        "setup/": "host/setup_options host/setup_change host/setup_warnings host/setup_now "
                  "host/setup_clock host/setup host/setup_conflicts",
        "commands/setup": "host/setup_change host/setup",
        "commands/doctor": "host/doctor_boot kernel/ctl_doctor",
        "doctor/": "host/doctor_boot kernel/ctl_doctor",
        "commands/identify": "kernel/ctl_identify",
        "identify/": "kernel/ctl_identify",
        "commands/selftest": "kernel/ctl_selftest",
        "selftest/": "kernel/ctl_selftest",
        "panel/": "host/ctl host/setup_change host/setup kernel/ctl",
        "": "host/ctl host/ctl_board kernel/ctl"}}
# The tool's files that write to the card
WRITERS = ("files/store.c", "setup/apply.c", "setup/clock.c")
USES_TOOL = re.compile(r"^from machines(\.system| import .*\b(ctl|system)\b)", re.M)
USES_PURE = re.compile(r"^from machines import pure$", re.M)


def _source(mutant: Mutant) -> str:
    return mutant.file.removeprefix(f"{PARTS[mutant.part]}/")


def likeliest(mutant: Mutant, kernel: str) -> Tests:
    names = next(names for start, names in LIKELIEST[mutant.part].items()
                 if _source(mutant).startswith(start))
    files = tuple(f"tests/{name.replace('/', '/test_')}.py" for name in names.split())
    return Tests(files, kernel, cases=CASES)


def relevant(mutants: Iterable[Mutant], kernel: str, bed: Path) -> list[Tests]:
    """One choice for each group of tests, the cheapest first"""
    wanted = set()
    for mutant in mutants:
        if mutant.part == "driver":
            wanted |= {("host", USES_PURE), ("kernel", re.compile(""))}
        else:
            wanted |= {("host", USES_TOOL), ("kernel", USES_TOOL)}
            if _source(mutant) in WRITERS:
                wanted.add(("power", USES_TOOL))
    groups: dict[str, set[str]] = {}
    for group, pattern in wanted:
        groups.setdefault(group, set()).update(
            str(path.relative_to(bed)) for path in bed.glob(f"tests/{group}/test_*.py")
            if pattern.search(path.read_text()))
    return [Tests(tuple(sorted(groups[group])), kernel) for group in sorted(groups)]


def for_debug_kernel(mutants: Iterable[Mutant]) -> Tests:
    """Only that kernel shows a dropped lock or a leak. It is slow, so it gets only a few tests."""
    files = {file for mutant in mutants if mutant.part == "driver"
             for file in likeliest(mutant, DEBUG_KERNEL).files if file.startswith("tests/kernel/")}
    return Tests(tuple(sorted(files)), DEBUG_KERNEL, cases=CASES)
