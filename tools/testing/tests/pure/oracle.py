# SPDX-License-Identifier: GPL-2.0-only
"""
What a node and a write should light, worked out from the interface with Python's own decoders.

A frame is a number with one bit for each LED: for each chip, 8 SEG registers and then 8 XSG.
"""

import codecs
import errno
import functools
import re
from dataclasses import dataclass
from random import Random
from typing import Any, Optional, Sequence

from machines.pure import Driver

from .datasheets import CHIPS
from .nodes import UNWIRED, Node, unpack_cells

LIMIT = 2048
BLANK = "\ufffd"
SPELLINGS = {"º": "°", "\u2212": "-"}
SEGMENT_NAMES = {7: "a b c d e f g", 14: "a b c d e f g1 g2 h i j k l m",
                 16: "a1 a2 b c d1 d2 e f g1 g2 h i j k l m"}
# Beyond ASCII: the bars that each lights on a digit, and its number in the dot fonts
EXTRAS = {BLANK: ("", 128), "°": ("abfg", 129), "\u207c": ("ag", 130)}

codecs.register_error("stray-byte", lambda error: (
    (chr(error.object[error.start]), error.start + 1) if isinstance(error, UnicodeDecodeError)
    else ("", 0)))


def message(written: bytes) -> bytes:
    """The text that a write leaves. Half of a UTF-16 pair becomes the replacement character."""
    if written[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) and len(written) % 2 == 0:
        text = re.sub("[\ud800-\udfff]", BLANK, written.decode("utf-16", "surrogatepass")).encode()
    else:
        text = written.removeprefix(codecs.BOM_UTF8).rstrip(b"\0")
    return re.sub(rb"\r?\n\Z", b"", text, count=1)


def glyphs(text: bytes) -> list[str]:
    spelt = (SPELLINGS.get(char, char) for char in text.decode("utf-8", "stray-byte"))
    return [char if char.isascii() or char in EXTRAS else BLANK for char in spelt]


@dataclass
class Cell:
    glyph: str = BLANK
    dot: bool = False
    colon: bool = False


class Panel:
    """A node that the driver has accepted. Making one asserts that the chip can have it."""

    def __init__(self, driver: Driver, node: Node, answer: Any) -> None:
        self.driver, self.node, self.chip = driver, node, CHIPS[node.chip]
        self.chain, = node.cells("#daisy-chained-devices") or [1]
        self.chips = self.chain * node.loads
        assert 1 <= self.chips <= 16 and self.chips in (self.chain, node.loads)
        assert self.chips == 1 or node.chip == "ch451"
        self.used = self.scan_limit = 0
        self.uses_xsg = self.uses_17th = False

        self._wire_digits()
        self._wire_matrix()
        self.inverted = self.used if "wch,invert-segments" in node.properties else 0
        for reg in node.leds:
            self._led(*unpack_cells(reg))
        self.font: list[int] = []

        for limit in node.cells("wch,scan-limit"):
            assert node.chip in ("ch451", "ch454") and max(self.scan_limit, 1) <= limit <= 8
            self.scan_limit = self.scan_limit and limit
        assert not (self.uses_17th and self.scan_limit == 8)
        if "gpio-controller" in node.properties:
            assert not {"ch422": self.used, "ch454": self.uses_xsg}[node.chip]
        brightness, = node.cells("default-brightness") or [self.chip.brightness]
        assert brightness <= self.chip.brightness
        expected = {"chips": self.chips, "scan_limit": self.scan_limit, "uses_xsg": self.uses_xsg,
                    "key_chips": self._key_chips(), "brightness": brightness, "log": "",
                    "label": node.string("label", node.chip.encode()).hex()}
        assert {key: answer[key] for key in expected} == expected, (answer, expected)

    def _led(self, dig: int, seg: int) -> int:
        """Take the LED between two lines, and return its bit."""
        if self.node.chip == "ch454" and 8 <= dig < 16:
            assert seg < 8
            dig, seg = dig - 8, seg + 8
        chip, line = divmod(dig, 8)
        assert chip < self.chips and line in self.chip.digs
        assert seg <= (16 if self.node.chip == "ch454" else 7)
        self.scan_limit = max(self.scan_limit, line + 1)
        self.uses_xsg |= seg >= 8
        self.uses_17th |= seg == 16

        register, bit = (7, line) if seg == 16 else (line + seg // 8 * 8, seg % 8)
        led = 1 << 128 * chip + 8 * register + bit
        assert not self.used & led, f"DIG {dig}, SEG {seg} is used twice"
        self.used |= led
        return led

    def _wire_digits(self) -> None:
        kind = self.node.string("wch,digit-type", b"7-segment")
        self.size = {b"7-segment": 7, b"14-segment": 14, b"16-segment": 16}[kind]
        lines = self.node.cells("wch,segments") or list(range(min(self.size + 1, 16)))
        assert len(lines) in (self.size, self.size + 1)
        lines = (lines + [UNWIRED])[:self.size + 1]
        self.has_dot = lines[-1] != UNWIRED
        self.digits = [[0 if line == UNWIRED else self._led(dig, line) for line in lines]
                       for dig in self.node.cells("wch,digits")]

        self.colons: dict[int, int] = {}
        cells = self.node.cells("wch,colons")
        for position, dig, seg in zip(cells[::3], cells[1::3], cells[2::3], strict=True):
            assert position < len(self.digits) and position not in self.colons
            self.colons[position] = self._led(dig, seg)

    def _wire_matrix(self) -> None:
        """Lay the modules out, to find the LEDs of each column of the whole from the top."""
        self.columns: list[Sequence[int]] = []
        if "wch,matrix" not in self.node.properties:
            return
        across, down = self.node.cells("wch,matrix")
        angles = self.node.cells("wch,matrix-rotation") or [0]
        assert across * down == self.chips and len(angles) in (1, self.chips)
        lines = range(16 if self.node.chip == "ch454" else 8)
        if "wch,matrix-mirror" in self.node.properties:
            lines = lines[::-1]

        modules = []
        for chip in range(self.chips):
            rows = [[self._led(8 * chip + dig, seg) for seg in lines] for dig in self.chip.digs]
            for _ in range((0, 90, 180, 270).index(angles[chip % len(angles)])):
                rows = [list(row) for row in zip(*reversed(rows))]
            modules.append(rows)
        picture = [[led for part in parts for led in part] for first in range(0, self.chips, across)
                   for parts in zip(*modules[first:first + across])]
        self.columns = list(zip(*picture))

    def _key_chips(self) -> int:
        keys = [(key >> 24, key >> 16 & 0xff) for key in self.node.cells("linux,keymap")]
        assert len(set(keys)) == len(keys)
        assert all(key & 0xffff < 0x300 for key in self.node.cells("linux,keymap"))
        readable = [self.chips - 1][:self.node.douts] if self.chain > 1 else range(self.node.douts)
        for seg, dig in keys:
            assert self.chip.keys and seg < 8 and dig % 8 in self.chip.digs and dig // 8 in readable
        return sum({1 << dig // 8 for _, dig in keys})

    @property
    def room(self) -> int:
        """About how many characters fit; 0 if there is no display."""
        return len(self.digits) or len(self.columns) // 4

    def _join(self, cell: Cell, position: int, mark: str) -> bool:
        """Light a mark in a cell, if the cell has an LED for it that is not yet lit."""
        if mark == ":" and position in self.colons:
            free = not cell.colon
        else:
            free = self.has_dot and not (cell.dot or cell.colon and position not in self.colons)
        if free:
            cell.colon |= mark == ":"
            cell.dot |= mark != ":"
        return free

    def _cells(self, text: bytes) -> list[Cell]:
        cells: list[Cell] = []
        for glyph in glyphs(text):
            is_mark = glyph in ".,:"
            if not (is_mark and cells and self._join(cells[-1], len(cells) - 1, glyph)):
                cells.append(Cell())
                if not (is_mark and self._join(cells[-1], len(cells) - 1, glyph)):
                    cells[-1].glyph = glyph
        return cells

    def _pattern(self, glyph: str) -> int:
        if glyph.isascii():
            return self.font[ord(glyph)]
        return sum(1 << bit for bit, name in enumerate(SEGMENT_NAMES[self.size].split())
                   if name[0] in EXTRAS[glyph][0])

    def _digit_frames(self, text: bytes) -> list[int]:
        @functools.cache
        def draw(position: int, glyph: str, dot: bool, colon: bool) -> int:
            leds = self.digits[position]
            return (_light(leds, self._pattern(glyph) | dot << self.size) |
                    colon * self.colons.get(position, leds[-1]))

        cells = [(cell.glyph, cell.dot, cell.colon) for cell in self._cells(text)]
        return [sum(draw(position, *cell) for position, cell in enumerate(view))
                for view in _views(cells, len(self.digits), len(cells) > len(self.digits))]

    def _matrix_frames(self, text: bytes) -> list[int]:
        """The shapes of the glyphs are the driver's; where they go is not."""
        height = len(self.columns[0])
        font = max(size for size in (4, 5, 7) if size <= height)

        @functools.cache
        def draw(x: int, dots: int) -> int:
            return _light(self.columns[x][(height - font) // 2:], dots)

        strip = [dots for glyph in glyphs(text) for dots in _dots(self.driver, font, glyph)]
        return [sum(draw(x, dots) for x, dots in enumerate(view))
                for view in _views(strip, len(self.columns), len(strip) - 1 > len(self.columns))]

    def _compare(self, answer: Any, expected: list[int], written: bytes) -> list[int]:
        frames = [int.from_bytes(bytes.fromhex(frame), "little") for frame in answer["frames"]]
        assert [frame ^ self.inverted for frame in frames] == expected, \
            f"wrong frames for {written!r} on {self.node}"
        return frames

    def check_text(self, written: bytes) -> list[int]:
        """Write a message and check its frame at every scroll position. There are none if it is
        refused. Digits get a font of noise, in which no glyph passes for another."""
        if self.digits and not self.font:
            rng = Random(self.size)
            self.font = rng.sample(range(1 << self.size), 128)
            self.driver.ask("f", b"".join(pattern.to_bytes(1 if self.size == 7 else 2, "big")
                                          for pattern in self.font))

        answer, text = self.driver.ask("t", written), message(written)
        assert answer["error"] == (errno.EMSGSIZE if len(text) > LIMIT else 0), written
        if answer["error"]:
            return []
        self.patched = answer["patched"]
        kept = bytes.fromhex(answer["message"])
        assert kept == text, f"{written!r} reads back as {kept!r}"
        frames = self._digit_frames(text) if self.digits else self._matrix_frames(text)
        return self._compare(answer, frames, written)

    def check_segments(self, written: bytes) -> int:
        """Write raw patterns and check what comes of it. Return the error, or 0."""
        answer, text = self.driver.ask("s", written), message(written)
        words = re.findall(rb"[^ ,\t\r\n]+", text.partition(b"\0")[0])
        patterns = [int(word, 16) for word in words if re.fullmatch(rb"(?i)\+?(0x)?[\da-f]+", word)]
        faults = {errno.EMSGSIZE: len(text) > LIMIT or len(words) > len(self.digits),
                  errno.EINVAL: len(patterns) < len(words),
                  errno.ERANGE: any(pattern >> self.size + 1 for pattern in patterns)}
        allowed = [error for error, found in faults.items() if found] or [0]
        assert answer["error"] in allowed, f"error {answer['error']} for {written!r} on {self.node}"
        if not answer["error"]:
            self._compare(answer, [sum(map(_light, self.digits, patterns))], written)
        return int(answer["error"])


def _light(leds: Sequence[int], pattern: int) -> int:
    return sum(led for bit, led in enumerate(leds) if pattern >> bit & 1)


def _views(strip: list[Any], width: int, scrolls: bool) -> list[list[Any]]:
    ring = strip + strip[:width]
    return [ring[at:at + width] for at in range(len(strip))] if scrolls else [strip[:width]]


@functools.cache
def _dots(driver: Driver, height: int, glyph: str) -> bytes:
    number = ord(glyph) if glyph.isascii() else EXTRAS[glyph][1]
    return bytes.fromhex(driver.ask("d", bytes([height, number]))["columns"])


def wire(driver: Driver, node: Node) -> tuple[Optional[Panel], str]:
    """Give the driver a node, and check its verdict. Return the panel, or the line of refusal."""
    answer = driver.ask("w", node.pack())
    if answer["error"]:
        line = bytes.fromhex(answer["log"]).decode()
        named = re.fullmatch(r"([^ :]+): [ -~]+\n", line)
        assert named and named[1] in [*node.properties, *["leds"][:len(node.leds)]], (line, node)
        return None, line
    try:
        return Panel(driver, node, answer), ""
    except (AssertionError, KeyError, ValueError) as error:
        raise AssertionError(f"the driver accepts or misreads {node}") from error


def accepted(driver: Driver, node: Node) -> Panel:
    panel, refusal = wire(driver, node)
    assert panel, f"{refusal.strip()}, for {node}"
    return panel
