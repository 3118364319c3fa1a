# SPDX-License-Identifier: GPL-2.0-only
"""Any bytes, on any wiring, light what the interface says at every scroll position."""

import errno
from collections import Counter
from random import Random

import pytest

from machines import pure
from pure import nodes, oracle, texts


@pytest.mark.parametrize("kind", texts.KINDS)
def test_any_text_gives_the_right_frames(kind):
    rng = Random(kind.__name__)
    seen = Counter()
    with pure.driver() as driver:
        for lights in ["digits", "digits", "digits", "matrix"] * 100:
            panel = oracle.accepted(driver, nodes.possible(rng, lights=lights))
            for _ in range(10):
                frames = panel.check_text(kind(rng, panel.room))
                seen[lights, ("refused", "still", "scrolls")[min(len(frames), 2)]] += 1
                seen["frames"] += len(frames)
    print(seen)
    assert all(seen[lights, outcome] > 50 for lights in ("digits", "matrix")
               for outcome in ("still", "scrolls")), seen
    assert seen["digits", "refused"]


def test_a_small_change_lights_what_the_whole_text_would():
    rng = Random("patch")
    with pure.driver() as driver:
        for _ in range(300):
            panel = oracle.accepted(driver, nodes.possible(rng, lights="digits"))
            text = bytearray("".join(rng.choices("0123456789.: °", k=panel.room)).encode())
            for _ in range(10):
                for _ in range(rng.randrange(3)):
                    text[rng.randrange(len(text))] = rng.choice(b"0123456789AZ~!. :\xb0")
                panel.check_text(bytes(text))


def four_digits(driver, **properties):
    node = nodes.Node("ch451")
    for name, cells in {"digits": range(4), **properties}.items():
        node.put(f"wch,{name}", cells)
    return oracle.accepted(driver, node)


def test_every_single_byte():
    with pure.driver() as driver:
        panel = four_digits(driver)
        shown = {byte: panel.check_text(bytes([byte])) for byte in range(256)}
    for byte, like in {0x96: "-", 0x92: "'", 0x8a: "S", 0xfc: "u", 0xb5: "u", 0x80: "E"}.items():
        assert shown[byte] == shown[ord(like)]


@pytest.mark.parametrize("written", [b"\xc0\xb0", b"\xe0\x82\xb0", b"\xf0\x80\x82\xb0", b"\xe2\xb0",
                                     b"\xed\xa0\xb0", b"\xf4\x90\x80\xb0", b"\xf5\x80\x80\xb0"])
def test_what_only_looks_like_utf8_is_windows_1252(written):
    """Overlong, cut short, a surrogate, or past U+10FFFF: each ends in its degree sign."""
    with pure.driver() as driver:
        frame, = four_digits(driver).check_text(written)
    assert frame >> 8 * (len(written) - 1) == 0x63


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("last", ["8", "°", "€", "😀"])
def test_the_limit_is_2048_bytes_of_text(encoding, last):
    text = "8" * (2048 - len(last.encode())) + last
    with pure.driver() as driver:
        panel = four_digits(driver)
        assert len(panel.check_text(f"{text}\r\n".encode(encoding))) == len(text)
        assert not panel.check_text(f"8{text}".encode(encoding))


@pytest.mark.parametrize("text, wiring, glyphs, marks", [
    ("1.2,3", {}, "123", 0x8080),
    (".1..", {}, "\ufffd1\ufffd", 0x808080),
    ("12:34", {}, "1234", 0x8000),
    ("12:34", {"colons": (1, 4, 0)}, "1234", 1 << 32),
    ("12.:34", {"colons": (1, 4, 0)}, "1234", 1 << 32 | 0x8000),
    ("1:234", {"colons": (1, 4, 0)}, "1234", 0x80),
    ("1.:2", {"segments": range(7)}, "1.:2", 0),
])
def test_dots_and_colons_by_example(text, wiring, glyphs, marks):
    """These hold the oracle, too, to the words of the interface."""
    with pure.driver() as driver:
        panel = four_digits(driver, **wiring)
        frame, = panel.check_text(text.encode())
    patterns = bytes(panel.font[ord(glyph)] if glyph.isascii() else 0 for glyph in glyphs)
    assert frame == int.from_bytes(patterns, "little") | marks


@pytest.mark.parametrize("colon", "\ua789\u2236\ufe55\u02d0\u1361\uff1a", ids=ascii)
def test_what_looks_like_a_colon_lights_the_colon(colon):
    with pure.driver() as driver:
        panel = four_digits(driver, colons=(1, 4, 0))
        assert panel.check_text(f"12{colon}34".encode()) == panel.check_text(b"12:34")


def test_the_separators_of_locales():
    """Those beyond ASCII in glibc's formats for numbers, money and times"""
    with pure.driver() as driver:
        panel = four_digits(driver)
        for plain, marks in {" ": "\u00a0\u202f", ",": "\u060c\u066b\u1363",
                             "'": "\u02bb\u02bc\u066c\u2019"}.items():
            for mark in marks:
                assert panel.check_text(f"1{mark}2".encode()) == \
                    panel.check_text(f"1{plain}2".encode()), ascii(mark)


def test_any_segments_are_lit_or_refused():
    rng = Random("segments")
    seen = Counter()
    with pure.driver() as driver:
        for _ in range(300):
            panel = oracle.accepted(driver, nodes.possible(rng, lights="digits"))
            for _ in range(15):
                seen[panel.check_segments(texts.words(rng, panel.room, panel.size + 1))] += 1
            seen[panel.check_segments(texts.noise(rng, panel.room))] += 1
    print(seen)
    assert all(seen[error] > 100 for error in (0, errno.EINVAL, errno.ERANGE, errno.EMSGSIZE)), seen


def test_any_glyphs_are_drawn_or_refused():
    rng = Random("glyphs")
    seen = Counter()
    with pure.driver() as driver:
        for lights in ["digits", "matrix"] * 100:
            panel = oracle.accepted(driver, nodes.possible(rng, lights=lights))
            shape = (panel.size + 1, 1) if panel.digits else (min(len(panel.columns[0]), 8), 8)
            for _ in range(8):
                seen[lights, panel.check_glyphs(texts.glyph_lines(rng, *shape))] += 1
                panel.check_text("".join(rng.choices("8A.: -é♥°😀–℃", k=panel.room + 1)).encode())
            panel.check_glyphs(texts.noise(rng, 8))
    print(seen)
    assert len(seen) == 6 and min(seen.values()) > 5, seen


def test_the_limit_stays_where_folding_makes_a_text_longer():
    with pure.driver() as driver:
        panel = four_digits(driver)
        assert len(panel.check_text(b"\xbd" * 2048)) == 3 * 2048
        assert not panel.check_text(b"\xbd" * 2049)
