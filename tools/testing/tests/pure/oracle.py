# SPDX-License-Identifier: GPL-2.0-only
"""
What a node and a write should light, worked out from the interface with Python's own decoders.

A frame is a number with one bit for each LED: for each chip, 8 SEG registers and then 8 XSG.
"""

import errno
import functools
import re
import struct
from dataclasses import dataclass
from random import Random
from typing import Any, Optional, Sequence

from machines.pure import Driver

from .datasheets import CHIPS, FOUR_WIRE
from .nodes import UNWIRED, Node, unpack_cells
from .spelling import BLANK, glyphs, message

LIMIT = 2048
SEGMENT_NAMES = {7: "a b c d e f g", 14: "a b c d e f g1 g2 h i j k l m",
                 16: "a1 a2 b c d1 d2 e f g1 g2 h i j k l m"}
# Beyond ASCII: the bars that each lights on a digit
EXTRAS = {BLANK: "", "°": "abfg", "\u207c": "ag", "∗": "abfg"}


@dataclass
class Cell:
    glyph: str = BLANK
    dot: bool = False
    colon: bool = False
    dark_colon: bool = False


class Panel:
    """A node that the driver has accepted. Making one asserts that the chip can have it."""

    def __init__(self, driver: Driver, node: Node, answer: Any) -> None:
        self.driver, self.node, self.chip = driver, node, CHIPS[node.chip]
        self.chain, = node.cells("#daisy-chained-devices") or [1]
        self.chips = self.chain * node.loads
        assert 1 <= self.chips <= 16 and self.chips in (self.chain, node.loads)
        assert self.chips == 1 or node.chip in FOUR_WIRE
        self.used = self.scan_limit = 0
        self.uses_xsg = self.uses_17th = False
        self.lost_seg = self.lost_dig = None
        assert "interrupt-controller" not in node.properties, "it has no interrupt"
        if "wch,interrupt-takes-line" in node.properties:
            self.lost_dig, self.lost_seg = {"ch453": (15, None), "ch455": (None, 7),
                                            "tm1650": (None, 7)}[node.chip]

        self._wire_digits()
        self._wire_matrix()
        self.inverted = self.used if "wch,invert-segments" in node.properties else 0
        for reg in node.leds:
            self._led(*unpack_cells(reg))
        self.font: list[int] = []
        self.own: dict[str, bytes] = {}
        self.gap, = node.cells("wch,scroll-gap") or [0]
        self.align = [b"left", b"center", b"right"].index(
            node.string("wch,align", b"left").lower().replace(b"centre", b"center"))
        fonts = [b"normal", b"narrow"] if self.columns else [b"kernel", b"legible"]
        self.narrow = bool(fonts.index(node.string("wch,font", fonts[0]).lower()))
        assert self.gap <= LIMIT

        for limit in node.cells("wch,scan-limit"):
            assert node.chip in (*FOUR_WIRE, "ch454") and max(self.scan_limit, 1) <= limit <= 8
            self.scan_limit = self.scan_limit and limit
        assert not (self.uses_17th and self.scan_limit == 8)
        if "gpio-controller" in node.properties:
            assert not {"ch422": self.used, "ch423": self.used,
                        "ch454": self.uses_xsg}[node.chip]
        brightness, = node.cells("default-brightness") or [self.chip.brightness]
        most, = node.cells("max-brightness") or [self.chip.brightness]
        assert max(brightness, most) <= self.chip.brightness or node.chip == "tm1650"
        brightness = min(brightness, most, self.chip.brightness)
        name = "display" if node.chip == "tm1650" else node.chip.removesuffix("-v2")
        expected = {"chips": self.chips, "scan_limit": self.scan_limit, "uses_xsg": self.uses_xsg,
                    "key_chips": self._key_chips(), "brightness": brightness, "log": "",
                    "label": node.string("label", name.encode()).hex()}
        assert {key: answer[key] for key in expected} == expected, (answer, expected)

    def _led(self, dig: int, seg: int) -> int:
        """Take the LED between two lines, and return its bit."""
        assert dig != self.lost_dig and seg != self.lost_seg
        assert seg <= (16 if self.node.chip == "ch454" else 7)
        if self.node.chip in ("ch423", "ch453", "ch454") and 8 <= dig < 16:
            assert seg < 8
            dig, seg = dig - 8, seg + 8
        chip, line = divmod(dig, 8)
        assert chip < self.chips and line in self.chip.digs
        self.scan_limit = max(self.scan_limit, line + 1)
        self.uses_xsg |= seg >= 8
        self.uses_17th |= seg == 16

        register, bit = (7, line) if seg == 16 else (line + seg // 8 * 8, seg % 8)
        led = 1 << 128 * chip + 8 * register + bit
        assert not self.used & led, f"DIG {dig}, SEG {seg} is used twice"
        self.used |= led
        return led

    def _wire_digits(self) -> None:
        kind = self.node.string("wch,digit-type", b"7-segment").lower()
        self.size = {b"7-segment": 7, b"14-segment": 14, b"16-segment": 16}[kind]
        if self.node.digits:
            assert not {"wch,digits", "wch,segments"} & set(self.node.properties)
            listed = {int.from_bytes(reg, "big"): unpack_cells(segments)
                      for reg, segments in self.node.digits if len(reg) == 4}
            pairs = [list(zip(listed[at][::2], listed[at][1::2], strict=True))
                     for at in range(len(self.node.digits))]
            if "wch,digit-type" not in self.node.properties:
                self.size = max(size for size in (7, 14, 16) if size <= len(pairs[0]))
        else:
            lines = self.node.cells("wch,segments") or [
                UNWIRED if line == self.lost_seg else line
                for line in range(min(self.size + 1, 16))]
            pairs = [[(dig, line) for line in lines] for dig in self.node.cells("wch,digits")]
        assert all(len(digit) in (self.size, self.size + 1) for digit in pairs)
        self.digits = [([0 if seg == UNWIRED else self._led(dig, seg) for dig, seg in digit]
                        + [0])[:self.size + 1] for digit in pairs]
        assert all(map(any, self.digits))

        self.colons: dict[int, int] = {}
        cells = self.node.cells("wch,colons")
        for position, dig, seg in zip(cells[::3], cells[1::3], cells[2::3], strict=True):
            assert position < len(self.digits)
            self.colons[position] = self.colons.get(position, 0) | self._led(dig, seg)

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
        order = self.node.cells("wch,matrix-order") or list(range(self.chips))
        assert sorted(order) == list(range(self.chips))
        for chip in order:
            rows = [[self._led(8 * chip + dig, seg) for seg in lines] for dig in self.chip.digs]
            for _ in range((0, 90, 180, 270).index(angles[chip % len(angles)])):
                rows = [list(row) for row in zip(*reversed(rows))]
            modules.append(rows)
        picture = [[led for part in parts for led in part] for first in range(0, self.chips, across)
                   for parts in zip(*modules[first:first + across])]
        self.columns = list(zip(*picture))

    def _key_chips(self) -> int:
        keys = [(key >> 24, key >> 16 & 0xff) for key in self.node.cells("linux,keymap")]
        keys = [key[::-1] if self.node.chip == "tm1650" else key for key in keys]
        assert len(set(keys)) == len(keys)
        assert all(key & 0xffff < 0x300 for key in self.node.cells("linux,keymap"))
        readable = [self.chips - 1][:self.node.douts] if self.chain > 1 else range(self.node.douts)
        for seg, dig in keys:
            assert self.chip.keys and seg < self.chip.key_segs
            assert dig % 8 in self.chip.digs and dig // 8 in readable
        return sum({1 << dig // 8 for _, dig in keys})

    @property
    def room(self) -> int:
        """About how many characters fit; 0 if there is no display."""
        return len(self.digits) or len(self.columns) // 4

    def _join(self, cell: Cell, position: int, mark: str, scrolls: bool) -> bool:
        """Light a mark in a cell, if the cell has an LED for it that is not yet lit."""
        has_dot = all(leds[-1] for leds in self.digits) or \
            not scrolls and position < len(self.digits) and self.digits[position][-1]
        if mark == ":" and position in self.colons:
            free = not (cell.colon or cell.dark_colon)
        else:
            free = bool(has_dot) and not (cell.dot or cell.colon and position not in self.colons)
        if free:
            cell.colon |= mark == ":"
            cell.dot |= mark != ":"
        return free

    def _cells(self, text: list[str], indent: int, squeeze: bool, scrolls: bool) -> list[Cell]:
        cells = [Cell() for _ in range(indent)]
        for glyph in text:
            last = len(cells) - 1
            is_mark = glyph in ".,:" and glyph not in self.own
            if is_mark and last >= indent and self._join(cells[-1], last, glyph, scrolls):
                continue
            if squeeze and glyph in " .," and glyph not in self.own and last >= indent and \
                    last in self.colons and not (cells[-1].colon or cells[-1].dark_colon):
                cells[-1].colon, cells[-1].dark_colon = is_mark, not is_mark
                continue
            cells.append(Cell())
            if not (is_mark and self._join(cells[-1], last + 1, glyph, scrolls)):
                cells[-1].glyph = glyph
        return cells

    def _standing(self, text: list[str]) -> Optional[list[Cell]]:
        """The cells at the furthest indent that the alignment allows, if the text fits at all."""
        room = len(self.digits)
        for squeeze in (False, True) if len(text) <= 4 * room else ():
            for indent in range(room * self.align // 2, -1, -1):
                cells = self._cells(text, indent, squeeze, False)
                spare = room - (len(cells) - indent)
                if spare >= 0 and indent <= spare * self.align // 2:
                    return cells
        return None

    def _pattern(self, glyph: str) -> int:
        if glyph in self.own:
            return int.from_bytes(self.own[glyph], "little")
        if glyph == "∗" and self.size > 7:
            return self.font[ord("*")]
        if glyph.isascii():
            return self.font[ord(glyph)]
        return sum(1 << bit for bit, name in enumerate(SEGMENT_NAMES[self.size].split())
                   if name[0] in EXTRAS[glyph])

    def _digit_frames(self, written: bytes) -> list[int]:
        @functools.cache
        def draw(position: int, glyph: str, dot: bool, colon: bool) -> int:
            leds = self.digits[position]
            return (_light(leds, self._pattern(glyph) | dot << self.size) |
                    colon * self.colons.get(position, leds[-1]))

        text = glyphs(written, lambda char: char in self.own or char in EXTRAS or
                      char.isascii() and char != "\t", folds(self.driver))
        standing = self._standing(text)
        cells = self._cells(text, 0, False, True) + [Cell()] * self.gap if standing is None \
            else standing
        strip = [(cell.glyph, cell.dot, cell.colon) for cell in cells]
        return [sum(draw(position, *cell) for position, cell in enumerate(view))
                for view in _views(strip, len(self.digits), standing is None)]

    def _matrix_frames(self, written: bytes) -> list[int]:
        """The shapes of the glyphs are the driver's; where they go is not."""
        width, height = len(self.columns), len(self.columns[0])
        font = max(size for size in (4, 5, 7) if size <= height)

        @functools.cache
        def draw(x: int, column: int) -> int:
            return _light(self.columns[x][(height - font) // 2:], column)

        def shape(char: str, narrow: bool = self.narrow) -> bytes:
            return self.own[char] + b"\0" if char in self.own else \
                dots(self.driver, font, narrow, char)

        text = glyphs(written, lambda char: bool(shape(char)), folds(self.driver))
        for narrow in (self.narrow, True):
            strip = [column for char in text for column in shape(char, narrow)]
            if len(strip) <= width + 1:
                strip = [0] * ((width + 1 - len(strip)) * self.align // 2) + strip
                return [sum(map(draw, range(width), strip))]
        strip = [column for char in text for column in shape(char)]
        strip += [0] * self.gap * len(dots(self.driver, font, self.narrow, "0"))
        return [sum(map(draw, range(width), view)) for view in _views(strip, width, True)]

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
            leds = [[*leds[:-1], leds[-1] or self.colons.get(position, 0)]
                    for position, leds in enumerate(self.digits)]
            self._compare(answer, [sum(map(_light, leds, patterns))], written)
        return int(answer["error"])

    def _own_shape(self, words: list[str]) -> Optional[bytes]:
        if self.digits:
            if len(words) != 1 or not re.fullmatch(r"(?ai)\+?(0x)?[\da-f]+", words[0]):
                return None
            pattern = int(words[0], 16)
            return None if pattern >> self.size + 1 else pattern.to_bytes(3, "little")
        found = [re.fullmatch(r"(?ai)(?:0x)?([\da-f]|(?:[\da-f]{2})+)", word) for word in words]
        columns = b"".join(bytes.fromhex(word[1].zfill(2)) for word in found if word)
        fits = all(found) and 1 <= len(columns) <= 8 and not max(columns) >> len(self.columns[0])
        return columns if fits else None

    def check_glyphs(self, written: bytes) -> int:
        """Write glyphs of one's own, which later texts must use. Return the error, or 0."""
        answer, text = self.driver.ask("g", written), message(written)
        lines = [line for line in re.split("[\r\n]", text.partition(b"\0")[0].decode(
            "utf-8", "stray-byte")) if line.strip(" \t")]
        own, error = dict(self.own) if lines else {}, errno.EMSGSIZE * (len(text) >= 2 * LIMIT)
        for line in lines:
            rest = line[1:].removeprefix("\ufe0f")
            shape = self._own_shape(re.findall("[^ ,\t]+", rest))
            own[line[0]] = shape or b""
            error = error or errno.EINVAL * (not shape or rest[0] not in " \t") or \
                errno.EMSGSIZE * (len(own) > 256)
        assert answer["error"] == error, f"error {answer['error']} for {written!r} on {self.node}"
        self.own = self.own if error else own
        return error


def _light(leds: Sequence[int], pattern: int) -> int:
    return sum(led for bit, led in enumerate(leds) if pattern >> bit & 1)


def _views(strip: list[Any], width: int, scrolls: bool) -> list[list[Any]]:
    ring = strip + strip[:width]
    return [ring[at:at + width] for at in range(len(strip))] if scrolls else [strip[:width]]


@functools.cache
def dots(driver: Driver, height: int, narrow: bool, char: str) -> bytes:
    """A glyph's columns and its gap; none if the font lacks it."""
    answer = driver.ask("d", struct.pack("=B?I", height, narrow, ord(char)))
    return bytes.fromhex(answer["columns"])


@functools.cache
def folds(driver: Driver) -> dict[str, str]:
    """The driver's table, which test_pure_fonts.py holds to the Unicode database."""
    return {chr(int(code)): bytes.fromhex(text).decode()
            for code, text in driver.ask("u", b"")["folds"].items() if code.isdigit()}


def wire(driver: Driver, node: Node) -> tuple[Optional[Panel], str]:
    """Give the driver a node, and check its verdict. Return the panel, or the line of refusal."""
    answer = driver.ask("w", node.pack())
    if answer["error"]:
        line = bytes.fromhex(answer["log"]).decode()
        named = re.fullmatch(r"([^ :]+): [ -~]+\n", line)
        assert named and named[1] in [*node.properties, *["leds"][:len(node.leds)],
                                      *["digits"][:len(node.digits)]], (line, node)
        return None, line
    try:
        return Panel(driver, node, answer), ""
    except (AssertionError, KeyError, ValueError) as error:
        raise AssertionError(f"the driver accepts or misreads {node}") from error


def accepted(driver: Driver, node: Node) -> Panel:
    panel, refusal = wire(driver, node)
    assert panel, f"{refusal.strip()}, for {node}"
    return panel
