# SPDX-License-Identifier: GPL-2.0-only
"""The panels that the demo can show, and how each is drawn from its chip's model."""

from dataclasses import dataclass
from typing import Callable

from machines.panel import Panel
from machines.rigs import Rig, digits, keymap

# The keypad's legends, by SEG and then DIG, and their codes in <linux/input-event-codes.h>
LEGENDS = ("123A", "456B", "789C", "*0#D")
CODES = dict(zip("1234567890ABCD*#", (*range(2, 12), 30, 48, 46, 32, 0x20a, 0x20b)))

# A digit as it is drawn, with the letter of each segment: a is bit 0
SEVEN = (" aa  ", "f  b ", " gg  ", "e  c ", " dd h")
FOURTEEN = (" aaa  ", "fijkb ", " g h  ", "elmnc ", " ddd o")

Cell = tuple[str, bool]     # a character, and whether it is lit
Picture = list[list[Cell]]


def _digits(layout: tuple[str, ...], strokes: str) -> Callable[[list[int]], Picture]:
    def cell(letter: str, pattern: int) -> Cell:
        bit = ord(letter) - ord("a")
        return (" ", False) if letter == " " else (strokes[bit], bool(pattern >> bit & 1))

    return lambda view: [[cell(letter, pattern) for pattern in view for letter in row + " "]
                         for row in layout]


def _clock(view: list[int]) -> Picture:
    draw = _digits(SEVEN, "━┃┃━┃┃━●")
    colon = [[("●" if y % 2 else " ", bool(y % 2 and view[4] >> y // 2 & 1)), (" ", False)]
             for y in range(len(SEVEN))]
    return [left + dots + right
            for left, dots, right in zip(draw(view[:2]), colon, draw(view[2:4]))]


def _dots(view: list[int]) -> Picture:
    return [[cell for column in view for cell in (("●", bool(column >> y & 1)), (" ", False))]
            for y in range(8)]


def _columns(panel: Panel) -> list[int]:
    return [sum((row >> x & 1) << y for y, row in enumerate(chip.lit))
            for chip in panel.state().chips for x in range(8)]


def _keys(first_dig: int) -> str:
    return keymap(*((seg, first_dig + dig, CODES[legend])
                    for seg, row in enumerate(LEGENDS) for dig, legend in enumerate(row)))


@dataclass(frozen=True)
class Board:
    title: str
    rig: Rig
    view: Callable[[Panel], list[int]]      # what is lit, digit by digit or column by column
    draw: Callable[[list[int]], Picture]
    number: list[int]                       # how the view must begin for "12.34"
    scenes: tuple[str, ...] = ()            # what more the script shows on it

    def key(self, panel: Panel, action: str, legend: str) -> None:
        seg, dig = divmod("".join(LEGENDS).index(legend), 4)
        panel.key(action, seg, 8 * (self.rig.chips - 1) + dig)


BOARDS = {
    "digits": Board(
        "CH451 on GPIOs: eight digits, a 4x4 keypad and a watchdog",
        Rig("ch451", "gpio", digits(*range(7, -1, -1)) + _keys(0) + "wch,watchdog;", irq="edge",
            label=""),
        Panel.lit, _digits(SEVEN, "━┃┃━┃┃━●"), [0x06, 0xdb, 0x4f, 0x66], ("temperature",)),
    "clock": Board(
        "CH451 on GPIOs: a clock with its colon on DIG4, and a 4x4 keypad",
        Rig("ch451", "gpio", digits(*range(4)) + _keys(0) + "wch,colons = <1 4 0>, <1 4 1>;",
            irq="edge", label=""),
        lambda panel: panel.lit(range(5)), _clock, [0x06, 0xdb, 0x4f, 0x66], ("clock",)),
    "alphanumeric": Board(
        "CH454 on I2C: eight 14-segment digits and a 4x4 keypad",
        Rig("ch454", "i2c", digits(*range(8)) + _keys(0) + 'wch,digit-type = "14-segment";',
            irq="level", label=""),
        Panel.lit, _digits(FOURTEEN, "━┃┃━┃┃━━╲┃╱╱┃╲●"), [0x406, 0x40db, 0x8f, 0xe6]),
    "matrix": Board(
        "Four CH451s on SPI: a 32x8 matrix and a 4x4 keypad",
        Rig("ch451", "spi", "wch,matrix = <4 1>;" + _keys(24), chips=4, irq="edge", label=""),
        _columns, _dots, list(bytes.fromhex("44427f4000" "6251494600" "4000" "4149493600"
                                            "0f08087f")), ("greeting", "animation")),
}
