# SPDX-License-Identifier: GPL-2.0-only
"""make fonts: a picture of each font for the manual, drawn from what the driver's code gives."""

import struct
from html import escape
from typing import Callable

from machines import pure
from machines.cache import ROOT

FOLDER = ROOT / "Documentation/pictures"
ASCII = "".join(map(chr, range(0x21, 0x7f)))
BEYOND = "°" + "".join(map(chr, (*range(0xc0, 0x100), *range(0x400, 0x460), 0x490, 0x491, 0xfffd)))
SIGNS = "·•○●∗¢£¤¥֏৳฿₦₨₩₪₫€₭₮₱₴₸₹₺₼₽₾±‰Ω←↑→↓↔↖↗↘↙▲▼▶◀⏩⏪⏭⏮⏯⏸⏹⏏♪♫"
ACROSS, WIDTH, HEIGHT = 19, 40, 58

# The ends of each segment, in font order, on a grid of 3 by 3 points
SEGMENTS = {7: "0020 2021 2122 0222 0102 0001 0121",
            14: "0020 2021 2122 0222 0102 0001 0111 1121 0011 1011 2011 1102 1112 1122",
            16: "0010 1020 2021 2122 0212 1222 0102 0001 0111 1121 0011 1011 2011 1102 1112 1122"}

Strokes = tuple[str, str]   # paths: what is dark, and what is lit


def _segments(size: int, pattern: int) -> Strokes:
    paths = ["", ""]
    for bit, ends in enumerate(SEGMENTS[size].split()):
        x, y, to_x, to_y = (int(end) * step for end, step in zip(ends, (10, 15, 10, 15)))
        dx, dy = (2 * ((to > at) - (to < at)) for at, to in ((x, to_x), (y, to_y)))
        paths[pattern >> bit & 1] += f"M{x + dx + 3} {y + dy}L{to_x - dx + 3} {to_y - dy}"
    return paths[0], paths[1]


def _dots(columns: bytes, height: int) -> Strokes:
    paths = ["", ""]
    for x, column in enumerate(columns[:-1]):
        for y in range(height):
            paths[column >> y & 1] += f"M{4 * x + 17 - 2 * len(columns)} {4 * y + 4}h0"
    return paths[0], paths[1]


def _sheet(chars: str, draw: Callable[[str], Strokes]) -> str:
    drawn = [(char, draw(char)) for char in chars if any(draw(char))]
    size = f"{ACROSS * WIDTH + 10} {-(-len(drawn) // ACROSS) * HEIGHT + 10}"
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size}" stroke-width="3" '
             'stroke-linecap="round" font-family="sans-serif" font-size="12" text-anchor="middle">',
             '<rect width="100%" height="100%" fill="#111"/>']
    for index, (char, (dark, lit)) in enumerate(drawn):
        y, x = divmod(index, ACROSS)
        lines.append(f'<g transform="translate({x * WIDTH + 12} {y * HEIGHT + 10})">'
                     f'<path stroke="#262626" d="{dark}"/><path stroke="#f64" d="{lit}"/>'
                     f'<text x="13" y="45" fill="#bbb">{escape(char)}</text></g>')
    return "\n".join([*lines, "</svg>\n"])


def pictures() -> dict[str, str]:
    """The text of each picture, by the name of its file."""
    result = {}
    with pure.driver() as driver:
        for name, size in (("kernel", 7), ("legible", 7), ("14-segment", 14), ("16-segment", 16)):
            patterns = driver.ask("l", bytes([size, name == "legible"]))["patterns"]
            result[name] = _sheet(ASCII, lambda char: _segments(size, patterns[ord(char)]))
        for name, height in (("normal", 7), ("narrow", 7), ("five-rows", 5), ("four-rows", 4)):
            def draw(char: str) -> Strokes:
                answer = driver.ask("d", struct.pack("=B?I", height, name == "narrow", ord(char)))
                return _dots(bytes.fromhex(answer["columns"]), height)

            result[name] = _sheet(ASCII + ("" if name == "narrow" else BEYOND) + SIGNS, draw)
    return {f"font-{name}.svg": text for name, text in result.items()}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for file, picture in pictures().items():
        (FOLDER / file).write_text(picture)
