# SPDX-License-Identifier: GPL-2.0-only
"""make tables: turn the driver's font art and list of replacements into constant C data.

The results are committed, so that building the module needs no Python.
"""

import collections
import re
import sys
import textwrap
from pathlib import Path
from typing import Iterable, Iterator, NamedTuple

from machines.cache import ROOT, BedError

DRIVERS = ROOT / "drivers"
# These limits follow from the types in drivers/fonts/font.h and drivers/text/text.h.
MAX_COLUMNS = 8
MAX_FOLD_BYTES = 3
PAGE = 256     # characters; no range of replacements crosses from one page to the next
# A glyph's number of 16 bits is its character's code, and those from here on are the user's own.
FIRST_OWN_GLYPH, PAST_OWN_GLYPHS = 0xd800, 0xe000

Font = dict[str, bytes]     # each character's columns, with the top row in the lowest bit


class Fold(NamedTuple):
    """Characters from `first` on. Each becomes `text`; in a series, one character of `text`."""

    first: int
    size: int
    text: str
    series: bool = False


def read_art(path: Path, height: int, top: int = 0) -> Font:
    """The glyphs of a file of art with `height` rows. Its first row becomes row `top`."""
    font: Font = {}
    for block in re.findall(r"(?:^ +\S.*\n?)+", path.read_text("utf-8-sig"), re.M):
        chars, *rows = (line.split() for line in block.splitlines())
        if len(rows) != height or any(len(row) != len(chars) for row in rows):
            raise BedError(f"{path.name}: the block of {chars[0]} needs {height} rows, "
                           f"each of {len(chars)} glyphs")
        for char, *glyph in zip(chars, *rows):
            if len(char) != 1 or ord(char) > 0xffff or char in font or \
                    FIRST_OWN_GLYPH <= ord(char) < PAST_OWN_GLYPHS:
                raise BedError(f"{path.name}: {char} is not one new character below U+10000")
            if len(glyph[0]) > MAX_COLUMNS or \
                    not all(re.fullmatch(f"[#.]{{{len(glyph[0])}}}", row) for row in glyph):
                raise BedError(f"{path.name}: {char} needs rows of # and . of one length, "
                               f"at most {MAX_COLUMNS}")
            font[char] = bytes(sum(1 << top + y for y, dot in enumerate(column) if dot == "#")
                               for column in zip(*glyph))
    return font


def dot_fonts(folder: Path) -> dict[str, tuple[int, Font]]:
    """The height and the glyphs of each font, by its name in C."""
    def with_small_letters(font: Font) -> Font:
        return {char.lower(): glyph for char, glyph in font.items()
                if char.isascii() or "\u0400" <= char <= "\u04ff"} | font

    blank = {" ": b"\0"}
    normal = blank | read_art(folder / "normal.txt", 7) | read_art(folder / "signs.txt", 5, top=1)
    five = blank | read_art(folder / "five-rows.txt", 5) | read_art(folder / "signs.txt", 5)
    return {"normal": (7, normal), "five_rows": (5, with_small_letters(five)),
            "four_rows": (4, with_small_letters(blank | read_art(folder / "four-rows.txt", 4)))}


def read_folds(path: Path) -> dict[int, str]:
    """The replacement of each code that fold.txt lists."""
    folds: dict[int, str] = {}
    for number, line in enumerate(path.read_text("utf-8-sig").splitlines(), 1):
        if not line.strip() or line.startswith("#"):
            continue
        found = re.match(r"([0-9A-F]{4,5})(?:\.\.([0-9A-F]{4,5}))?\s+(\S+)", line, re.I)
        if not found:
            raise BedError(f"{path.name}:{number}: needs a code in hex, and a replacement")
        codes = range(int(found[1], 16), int(found[2] or found[1], 16) + 1)
        text = {"blank": " ", "nothing": ""}.get(found[3], found[3])
        if re.fullmatch(r"[!-~]\.\.[!-~]", text):
            texts = [chr(code) for code in range(ord(text[0]), ord(text[-1]) + 1)]
        else:
            texts = [text] * len(codes)
        if not codes or len(texts) != len(codes) or len(texts[0].encode()) > MAX_FOLD_BYTES:
            raise BedError(f"{path.name}:{number}: needs one replacement of at most "
                           f"{MAX_FOLD_BYTES} bytes for each code")
        if folds.keys() & codes:
            raise BedError(f"{path.name}:{number}: has a code that is listed already")
        folds.update(zip(codes, texts))
    return folds


def ranges_of(folds: dict[int, str]) -> list[Fold]:
    """Join neighbours that have the same replacement, or that each have one ASCII character."""
    ranges: list[Fold] = []
    for code, text in sorted(folds.items()):
        last = ranges[-1] if ranges else None
        if not last or last.first + last.size != code or code % PAGE == 0:
            ranges.append(Fold(code, 1, text))
        elif not last.series and last.text == text:
            ranges[-1] = last._replace(size=last.size + 1)
        elif len(text.encode()) == 1 and (last.series or len(last.text.encode()) == 1):
            before = last.text if last.series else last.text * last.size
            ranges[-1] = Fold(last.first, last.size + 1, before + text, series=True)
        else:
            ranges.append(Fold(code, 1, text))
    return ranges


def overlap(first: bytes, second: bytes) -> int:
    """How many bytes at the end of `first` are also the start of `second`."""
    return max(size for size in range(len(second)) if first.endswith(second[:size]))


def pool_of(pieces: Iterable[bytes]) -> bytes:
    """One short string that holds every piece. Pieces share the bytes that they have in common."""
    unique = set(pieces)
    left = sorted(piece for piece in unique
                  if not any(piece in other for other in unique - {piece}))
    pool = b""
    while left:
        piece = max(left, key=lambda piece: overlap(pool, piece))
        pool += piece[overlap(pool, piece):]
        left = [piece for piece in left if piece not in pool]
    return pool


def runs_of(codes: list[int]) -> Iterator[tuple[int, int]]:
    """The first and the last of each run of consecutive codes."""
    firsts = (code for code in codes if code - 1 not in codes)
    return zip(firsts, (code for code in codes if code + 1 not in codes))


def initializer(items: Iterable[str], indent: str = "\t") -> str:
    """The items with commas, in lines of at most 100 columns."""
    lines = textwrap.wrap(" ".join(item.replace(" ", "~") + "," for item in items),
                          100 - 8 * len(indent), break_on_hyphens=False)
    return "".join(f"{indent}{line.replace('~', ' ')}\n" for line in lines)


def head(sources: str, user: str) -> str:
    return ("/* SPDX-License-Identifier: GPL-2.0-only */\n/*\n"
            f' * Generated by "make tables" from {sources}. Do not edit.\n'
            f" * Only {user} includes this file, and explains its tables.\n */\n")


def dots_header(folder: Path) -> str:
    def entry(glyph: bytes) -> str:
        return f"{{ {pool.index(glyph)}, {len(glyph)} }}"

    fonts, narrow = dot_fonts(folder), read_art(folder / "narrow.txt", 7)
    codes = sorted({ord(char) for _, font in fonts.values() for char in font})
    pool = pool_of([*narrow.values(),
                    *(glyph for _, font in fonts.values() for glyph in font.values())])
    text = (f"{head('the .txt files of this folder', 'dots.c')}\n"
            "static const u8 ch45x_dot_columns[] = {\n" +
            initializer(f"{column:#04x}" for column in pool) +
            "};\n\nstatic const struct ch45x_char_range ch45x_dot_chars[] = {\n" +
            initializer(f"{{ {first:#06x}, {last:#06x} }}" for first, last in runs_of(codes)) +
            "};\n")
    for name, (height, font) in fonts.items():
        text += (f"\nstatic const struct ch45x_dot_font ch45x_font_{name} = {{\n"
                 f"\t.height = {height},\n\t.glyphs = {{\n" +
                 initializer((entry(font.get(chr(code), b"")) for code in codes), "\t\t") +
                 "\t},\n};\n")
    return (text + "\nstatic const struct ch45x_narrow_glyph ch45x_narrow_glyphs[] = {\n" +
            initializer(f"{{ {ord(char):#06x}, {entry(glyph)} }}"
                        for char, glyph in narrow.items()) + "};\n")


def fold_header(path: Path) -> str:
    def stored(fold: Fold) -> bytes:
        return fold.text.encode() + (b"" if fold.series else b"\0")

    ranges = ranges_of(read_folds(path))
    pool = pool_of(map(stored, ranges))
    pages = collections.Counter(fold.first // PAGE for fold in ranges)
    return (f"{head(path.name, 'fold.c')}\n"
            "static const struct ch45x_fold_page ch45x_fold_pages[] = {\n" +
            initializer(f"{{ {page:#05x}, {count} }}" for page, count in pages.items()) +
            "};\n\nstatic const struct ch45x_fold_range ch45x_fold_ranges[] = {\n" +
            initializer(f"{{ {fold.first % PAGE:#04x}, {fold.first % PAGE + fold.size - 1:#04x}, "
                        f"{fold.series:d}, {pool.index(stored(fold))} }}" for fold in ranges) +
            "};\n\nstatic const u8 ch45x_fold_texts[] = {\n" +
            initializer(f"{byte:#04x}" for byte in pool) + "};\n")


def headers() -> dict[Path, str]:
    """The text that each generated file should have."""
    return {DRIVERS / "fonts/dots-generated.h": dots_header(DRIVERS / "fonts"),
            DRIVERS / "text/fold-generated.h": fold_header(DRIVERS / "text/fold.txt")}


if __name__ == "__main__":
    try:
        for file, header in headers().items():
            file.write_text(header)
    except BedError as error:
        sys.exit(str(error))
