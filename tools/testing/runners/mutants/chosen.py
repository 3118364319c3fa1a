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
    Bug("registers sent in the wrong order", "core/plan.c",
        "for (reg = 0; reg < CH45X_NR_REGS; reg++) {", "for (reg = CH45X_NR_REGS; reg--;) {",
        "gpio"),
    Bug("no silence for the watchdog", "core/gate.c", "ktime_after(ktime_get(), ch->gate.deadline)",
        "false", "watchdog"),
    Bug("a failed command taken as held", "core/sync.c", "valid &= ~ch45x_plan_touches",
        "valid |= ch45x_plan_touches", "faults"),
    Bug("a refresh that forgets nothing", "core/refresh.c", "ch45x_invalidate(ch);", "", "faults"),
    Bug("sleep with the display still on", "power/power.c",
        "if (!(ch->wiring.pins && chip->leds.digs_are_oc))", "if (false)", "power"),
    Bug("a missed release", "keys/keyscan.c",
        "ch45x_keyscan_report(scan, scan->down, before & ~still_down, false);", "", "keys"),
    Bug("an echo believed", "port/4wire.c", "ch45x_invalidate(ch);", "", "faults"),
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
        "saved = ch->power;\n\tch->power = CH45X_POWER_ON;", "saved = ch->power;",
        "power -k poweroff"),
    Bug("neighbours not read before they are driven", "gpio/direction.c",
        "levels = ch45x_pins_copy_to_latch(pins->ch);", "levels = 0;", "gpio_random"),
    Bug("the current limit turned off", "leds/scan.c",
        "brightness % chip->leds.max_brightness", "brightness", "family -k brightness"),
    Bug("text left lit for the keys' sake", "core/compose.c",
        "ch->wiring.key_chips || ch->override", "ch->override", "family -k dark"),
    Bug("a TM1650 not set up again", "core/protect.c", "leds->off_loses_digits &&", "false &&",
        "family -k brightness"),
    Bug("a pair taken for one key", "keys/keyscan.c", "keys->pairs &&", "false &&",
        "family -k pair"),
    Bug("a CH452 clocked too fast", "bus/spi.c", "setup(spi, chip->max_hz)",
        "setup(spi, 10000000)", "family -k ch452"),
    Bug("a CH452 not given time to wake", "port/common.c",
        "usleep_range(ch->chip->wake_us, 2 * ch->chip->wake_us);", "", "power -k ch452"),
    Bug("inputs that keep an expander awake", "port/2wire.c",
        "if (ch->chip->pins.compares)", "if (false)", "power -k expander"),
    Bug("a sleep command that is too slow", "port/4wire.c",
        "if (!ch->bus->ops->write_partial)", "if (true)", "power -k delays"),
    Bug("an interrupt taken as ended unread", "gpio/irq.c",
        "if (ch45x_sync(ch))\n\t\t\treturn false;", "return !ch45x_sync(ch);", "pin_irqs"),
    Bug("no guard against a storm", "gpio/irq.c", "irqs->burst >= CH45X_STORM_IRQS",
        "irqs->burst >= 5 * CH45X_STORM_IRQS", "pin_irqs -k stuck"),
    Bug("GPIOs driven through debugfs", "debugfs/raw.c", "has_xsg && !ch->wiring.pins", "has_xsg",
        "debugfs"),
    Bug("raw LEDs left lit", "debugfs/raw.c",
        "\tch->override = NULL;\n\tch45x_raw_sync(ch);", "\tch->override = NULL;", "debugfs"),
    Bug("the last of a range not folded", "text/fold.c", "<= range->last", "< range->last",
        "tests/host/test_pure_fonts.py"),
    Bug("a scroll gap left out", "draw/digits.c",
        "message->nr_cells + canvas->style.gap)", "message->nr_cells)", "time"),
]
