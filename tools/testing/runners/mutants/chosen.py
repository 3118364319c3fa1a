# SPDX-License-Identifier: GPL-2.0-only
"""Bugs that a driver for these chips could well have, each with the tests that must catch it."""

from typing import NamedTuple

from machines.cache import ROOT, BedError

from .mutant import Mutant, Tests


class Bug(NamedTuple):
    name: str
    file: str
    old: str
    new: str
    tests: str      # a file, or <name> for tests/kernel/test_<name>.py; then perhaps -k <word>
    kernel: str = "7.x"

    def mutant(self) -> Mutant:
        text = (ROOT / "drivers" / self.file).read_text()
        if text.count(self.old) != 1:
            raise BedError(f"{self.file} no longer has {self.old!r} once")
        return Mutant(self.name, f"drivers/{self.file}", text.index(self.old), self.old, self.new)

    def catchers(self) -> Tests:
        file, _, word = self.tests.partition(" -k ")
        return Tests((file if "/" in file else f"tests/kernel/test_{file}.py",), self.kernel, word)


BUGS = [
    Bug("flipped bit order on SPI", "bus/spi.c", "bitrev8(bits & 0xff)", "bits & 0xff", "text"),
    Bug("SPI mode 3", "bus/spi.c", "spi->mode & ~(SPI_MODE_X_MASK | SPI_LSB_FIRST);",
        "SPI_MODE_3;", "keys"),
    Bug("registers sent in the wrong order", "core/plan.c", "stale &= stale - 1, count++) {\n"
        "\t\ti = __ffs(stale);",
        "stale &= ~BIT(i), count++) {\n\t\ti = 31 - __builtin_clz(stale);", "gpio"),
    Bug("no silence for the watchdog", "core/gate.c", "ktime_after(ktime_get(), ch->deadline)",
        "false", "watchdog"),
    Bug("a failed command taken as held", "core/sync.c", "valid &= ~ch45x_plan_touches",
        "valid |= ch45x_plan_touches", "faults"),
    Bug("a refresh that forgets nothing", "core/sync.c", "ch45x_forget(ch);\n\tch45x_sync(ch);",
        "ch45x_sync(ch);", "faults"),
    Bug("sleep with the display still on", "power/power.c",
        "digs_are_oc ? 0 : display", "digs_are_oc ? 0 : !display", "power"),
    Bug("a missed release", "keys/keyscan.c",
        "ch45x_keyscan_report(scan, before & ~after, false);", "", "keys"),
    Bug("an echo believed", "port/4wire.c", "ch45x_forget(ch);", "", "faults"),
    Bug("a missing lock", "leds/single.c", "guard(ch45x)(led->ch);", "", "digits",
        "7.x-debug"),
    Bug("a limit off by one", "text/encoding.c", "len > limit ?", "len >= limit ?", "text"),
    Bug("the console left in", "display/framebuffer.c", "if (fb->has_console)",
        "if (fb->has_console && false)", "console"),
    Bug("a shift left behind on SPI", "bus/spi.c", "\t.write_two = ch45x_spi_write_two,",
        "\t.write_two = 0 ? ch45x_spi_write_two : NULL,", "wires"),
    Bug("lines left high without power", "power/supply.c", "if (ch->bus->ops->lower)",
        "if (false)", "power"),
    Bug("GPIOs refused after shutdown", "power/power.c",
        "ch->roused = ch->parked;\n\tch->parked = false;", "ch->roused = ch->parked;",
        "power -k poweroff"),
    Bug("neighbours not read before they are driven", "gpio/direction.c",
        "0 : min(ch45x_pins_adopt(ch), 0)", "0 : 0", "gpio_random"),
    Bug("the current limit turned off", "leds/scan.c",
        "brightness % chip->lights.max_brightness", "brightness", "family -k brightness"),
    Bug("text left lit for the keys' sake", "core/compose.c",
        "ch->wiring.key_chips || ch->borrower", "ch->borrower", "family -k dark"),
    Bug("a TM1650 not set up again", "core/protect.c", "lights->off_forgets &&", "false &&",
        "family -k brightness"),
    Bug("a pair taken for one key", "keys/keyscan.c", "keys->pairs &&", "false &&",
        "family -k pair"),
    Bug("a CH452 clocked too fast", "bus/spi.c", "setup(spi, chip->max_hz)",
        "setup(spi, 10000000)", "family -k ch452"),
    Bug("a CH452 not given time to wake", "power/power.c", "fsleep(ch->chip->wake_us);", "",
        "power -k ch452"),
    Bug("inputs that keep an expander awake", "port/2wire.c",
        "if (ch->chip->pins.compares)", "if (false)", "power -k expander"),
    Bug("a sleep command that is too slow", "port/4wire.c", "if (!ch->bus->ops->nudge)",
        "if (true)", "power -k delays"),
    Bug("an interrupt taken as ended unread", "gpio/irq.c",
        "if (ch45x_sync(ch))\n\t\t\treturn false;", "return !ch45x_sync(ch);", "pin_irqs"),
    Bug("no guard against a storm", "gpio/irq.c", "irqs->burst >= CH45X_STORM_IRQS",
        "irqs->burst >= 5 * CH45X_STORM_IRQS", "pin_irqs -k stuck"),
    Bug("GPIOs lent", "debugfs/raw.c", "has_xsg && !ch->wiring.pins", "has_xsg", "loan"),
    Bug("a loan's LEDs left lit", "debugfs/raw.c",
        "\tch->borrower = NULL;\n\tch45x_loan_sync(ch);", "\tch->borrower = NULL;", "loan"),
    Bug("the last of a range not folded", "text/fold.c", "> range->more", ">= range->more",
        "tests/host/test_pure_fonts.py"),
    Bug("a scroll gap left out", "draw/digits.c",
        "display->nr_cells + display->style.gap)", "display->nr_cells)", "time"),
]
