# SPDX-License-Identifier: GPL-2.0-only
"""make mutants: seed one bug at a time in a copy of the driver, and see that a test fails."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from machines.cache import ROOT, BedError


class Mutant(NamedTuple):
    bug: str
    file: str
    old: str
    new: str
    tests: str
    kernel: str = "7.x"


MUTANTS = [
    Mutant("flipped bit order on SPI", "bus/spi.c", "bitrev8(bits & 0xff)", "bits & 0xff", "text"),
    Mutant("SPI mode 3", "bus/spi.c", "spi->mode & ~(SPI_MODE_X_MASK | SPI_LSB_FIRST);",
           "SPI_MODE_3;", "keys"),
    Mutant("outputs enabled before the latch", "core/plan.c", "stale &= stale - 1, count++) {\n"
           "\t\ti = __ffs(stale);", "stale &= ~BIT(i), count++) {\n\t\ti = __fls(stale);", "gpio"),
    Mutant("no silence for the watchdog", "core/sync.c", "ktime_after(ktime_get(), ch->deadline)",
           "false", "watchdog"),
    Mutant("a failed command taken as held", "core/sync.c", "valid &= ~ch45x_plan_touches",
           "valid |= ch45x_plan_touches", "faults"),
    Mutant("a refresh that forgets nothing", "core/sync.c", "ch45x_forget(ch);\n\tch45x_sync(ch);",
           "ch45x_sync(ch);", "faults"),
    Mutant("sleep with the display still on", "core/power.c",
           "digs_are_oc ? 0 : display", "digs_are_oc ? 0 : !display", "power"),
    Mutant("a missed release", "keys/keyscan.c",
           "ch45x_keyscan_report(scan, before & ~after, false);", "", "keys"),
    Mutant("an echo believed", "core/port-4wire.c", "ch45x_forget(ch);", "", "faults"),
    Mutant("a missing lock", "display/leds.c", "guard(ch45x)(led->ch);", "", "digits",
           "7.x-debug"),
    Mutant("a limit off by one", "display/encoding.c", "len > limit ?", "len >= limit ?", "text"),
    Mutant("the console left in", "display/framebuffer.c", "if (fb->has_console)",
           "if (fb->has_console && false)", "console"),
    Mutant("a shift left behind on SPI", "bus/spi.c", "\t.write_two = ch45x_spi_write_two,",
           "\t.write_two = 0 ? ch45x_spi_write_two : NULL,", "wires"),
    Mutant("lines left high without power", "core/supply.c", "if (ch->bus->ops->lower)",
           "if (false)", "power"),
    Mutant("GPIOs refused after shutdown", "core/power.c",
           "ch->roused = ch->parked;\n\tch->parked = false;", "ch->roused = ch->parked;",
           "power -k poweroff"),
    Mutant("neighbours not read before they are driven", "gpio/direction.c",
           "0 : min(ch45x_pins_adopt(ch), 0)", "0 : 0", "gpio_random"),
    Mutant("the current limit turned off", "display/lights.c",
           "brightness % chip->lights.max_brightness", "brightness", "family -k brightness"),
    Mutant("text left lit for the keys' sake", "core/compose.c",
           "ch->wiring.key_chips || ch->borrower", "ch->borrower", "family -k dark"),
    Mutant("a TM1650 not set up again", "core/compose.c", "held->valid = 0;", "(void)held;",
           "family -k brightness"),
    Mutant("a pair taken for one key", "keys/keyscan.c", "keys->pairs &&", "false &&",
           "family -k pair"),
    Mutant("a CH452 clocked too fast", "bus/spi.c", "setup(spi, chip->max_hz)",
           "setup(spi, 10000000)", "family -k ch452"),
    Mutant("a CH452 not given time to wake", "core/port-4wire.c", "fsleep(ch->chip->wake_us);", "",
           "power -k ch452"),
    Mutant("inputs that keep an expander awake", "core/port-2wire.c",
           "if (ch->chip->pins.compares)", "if (false)", "power -k expander"),
    Mutant("a sleep command that is too slow", "core/port-4wire.c", "if (!ch->bus->ops->nudge)",
           "if (true)", "power -k delays"),
    Mutant("an interrupt taken as ended unread", "gpio/irq.c",
           "if (ch45x_sync(ch))\n\t\t\treturn false;", "return !ch45x_sync(ch);", "pin_irqs"),
    Mutant("no guard against a storm", "gpio/irq.c", "irqs->burst >= CH45X_STORM_IRQS",
           "irqs->burst >= 5 * CH45X_STORM_IRQS", "pin_irqs -k stuck"),
    Mutant("GPIOs lent", "loan/loan.c", "has_xsg && !ch->wiring.pins", "has_xsg", "loan"),
    Mutant("a loan's LEDs left lit", "loan/loan.c",
           "\tch->borrower = NULL;\n\tch45x_loan_sync(ch);", "\tch->borrower = NULL;", "loan"),
    Mutant("a dash that is not folded", "display/fold.c", '{ 0x2e5d, "-" }', '{ 0x2e5d, " " }',
           "tests/host/test_pure_fonts.py"),
    Mutant("a scroll gap left out", "display/digits.c",
           "display->nr_cells + display->style.gap)", "display->nr_cells)", "time"),
]


def first_failure(mutant: Mutant) -> str:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "ch45x")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", "build", "*.o"))
        path = copy / "drivers" / mutant.file
        if path.read_text().count(mutant.old) != 1:
            raise BedError(f"{mutant.file} no longer has {mutant.old!r} once")
        path.write_text(path.read_text().replace(mutant.old, mutant.new))
        output = subprocess.run(
            [sys.executable, "-m", "pytest", "-x", "-n0", "--kernel", mutant.kernel,
             *re.sub(r"^(\w+)(?![\w/])", r"tests/kernel/test_\1.py", mutant.tests).split()],
            cwd=copy / "tools/testing", stdout=subprocess.PIPE, text=True).stdout
    if "machines/build.py" in output:
        raise BedError(f"the driver does not build with {mutant.bug}:\n{output}")
    failed = re.search(r"^(?:FAILED|ERROR) \S+::(\w+)", output, re.M)
    return failed[1] if failed else ""


def main() -> int:
    chosen = [mutant for mutant in MUTANTS if mutant.bug in sys.argv[1:]] or MUTANTS
    caught = 0
    for mutant in chosen:
        test = first_failure(mutant)
        caught += bool(test)
        print(f"{mutant.bug}: {test or 'NOT CAUGHT'}", flush=True)
    print(f"{caught} of {len(chosen)} caught")
    return caught != len(chosen)


if __name__ == "__main__":
    sys.exit(main())
