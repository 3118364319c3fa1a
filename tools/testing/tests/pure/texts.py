# SPDX-License-Identifier: GPL-2.0-only
"""Random bytes to write to "message", "segments" and "glyphs"."""

import codecs
from random import Random

TYPED = "0123456789AbZ -\t\r\n\0" + ".,:" * 5
# What is drawn, what is not, and the first and last of each length of UTF-8
FOREIGN = "°º\u2212\u207c\ufeffé€😀\x7f\x80\u07ff\u0800\ud7ff\ue000\uffff\U00010000\U0010ffff"
FOREIGN += "–℃…ßüЖї¼\u0308\u200b\u00a0\x85\u2028．５♥\ua789•∙∗★￡₲±►⏭🎶"
# Where UTF-8's ranges of first and following bytes begin and end
EDGE_BYTES = bytes.fromhex("2e 38 7f 80 8f 90 9f a0 b0 b0 bf c0 c1 c2 df e0 ed ef f0 f4 f5 f8 ff")


def _length(rng: Random, room: int) -> int:
    """Mostly about what the display holds; now and then about the limit."""
    if rng.random() < 0.01:
        return rng.choice((rng.randint(2044, 2052), rng.randint(600, 4200)))
    return rng.randint(0, rng.choice((4, room + 2, 2 * room + 8)))


def _line(rng: Random, room: int, alphabet: str) -> str:
    return "".join(rng.choices(alphabet, k=_length(rng, room))) + rng.choice(
        ("", "", "\n", "\r\n", "\r", "\n\n", "\n \r\n\t"))


def typed(rng: Random, room: int) -> bytes:
    return _line(rng, room, TYPED).encode()


def utf8(rng: Random, room: int) -> bytes:
    return _line(rng, room, TYPED + FOREIGN).encode(rng.choice(("utf-8", "utf-8-sig")))


def utf16(rng: Random, room: int) -> bytes:
    name = rng.choice(("utf-16-le", "utf-16-be"))
    alphabet = rng.choice((TYPED, TYPED + FOREIGN, "8." + FOREIGN + "\ud800\udbff\udc00\udfff"))
    return ("\ufeff" + _line(rng, room, alphabet)).encode(name, "surrogatepass")


def noise(rng: Random, room: int) -> bytes:
    start = rng.choice((b"", b"", b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return start + bytes(rng.choices(rng.choice((EDGE_BYTES, range(256))), k=_length(rng, room)))


KINDS = (typed, utf8, utf16, noise)


def words(rng: Random, digits: int, bits: int) -> bytes:
    """Patterns for that many digits, half of the time with a slip in them."""
    parts = [rng.choice(("%x", "%X", "%#x", "%05x")) % rng.getrandbits(bits)
             for _ in range(rng.choice((digits, rng.randint(0, digits))))]
    if rng.random() < 0.5:
        slips = ("0", "+1", "-1", "0x", "x1", "g", "1.", "°", "0x0x1", "1_0", "f" * 17,
                 "0" * 30 + "1", "100000001", "0" * 2049, "%x" % (1 << bits))
        parts.insert(rng.randint(0, len(parts)), rng.choice(slips))
    text = "".join(part + rng.choice((" ", " ", ",", ", ", "\t", "\n", "\r\n")) for part in parts)
    return rng.choice((text, text.strip())).encode(rng.choice(("utf-8",) * 6 + ("utf-16",)))


def glyph_lines(rng: Random, bits: int, columns: int) -> bytes:
    """Lines for "glyphs", with up to so many words of so many bits; now and then with a slip."""
    def line(char: str) -> str:
        words = [rng.choice(("%02x", "%X", "%#04x")) % rng.getrandbits(bits)
                 for _ in range(rng.randint(1, columns))]
        if rng.random() < 0.1:
            words.append(rng.choice(("g", "-1", "0x", "100", "fffff", "0" * 16, "+1", "0103")))
        return char + rng.choice((" ", " ", "\t", "\ufe0f  ")) + rng.choice((" ", ",")).join(words)

    if rng.random() < 0.1:
        first = rng.choice((0x100, 0x200))
        return "".join(f"{chr(first + n)} 1\n" for n in range(rng.randint(200, 260))).encode()
    lines = [line(char) for char in rng.choices("8A.: -é♥°😀", k=rng.randrange(4))]
    return rng.choice(("\n", "\r\n", "\r", "\n \n")).join(lines).encode(
        rng.choice(("utf-8", "utf-8", "utf-8-sig", "utf-16")))
