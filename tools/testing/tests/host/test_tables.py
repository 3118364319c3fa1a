# SPDX-License-Identifier: GPL-2.0-only
"""The driver's generated tables, and the program that makes them."""

import pytest

from machines.cache import BedError
from runners import tables


def test_the_generated_tables_are_current():
    stale = [path.name for path, text in tables.headers().items() if path.read_text() != text]
    assert stale == [], "run make tables"


@pytest.mark.parametrize("start, end", [("", "\n"), ("\ufeff", "\r\n")], ids=["plain", "windows"])
def test_art_becomes_columns(tmp_path, start, end):
    path = tmp_path / "art.txt"
    path.write_bytes((start + end.join(("# A comment", "", "  L  #", "  #. .", "  ## #"))).encode())
    assert tables.read_art(path, 2, top=1) == {"L": b"\x06\x04", "#": b"\x04"}


@pytest.mark.parametrize("art, said", [
    ("  a\n  #\n", "block of a needs 2 rows"),
    ("  a b\n  # #\n  #\n", "each of 2 glyphs"),
    ("  a a\n  # #\n  # #\n", "a is not one new character"),
    ("  🎵\n  #\n  #\n", "below U.10000"),
    ("  a\n  ##\n  #\n", "a needs rows"),
    ("  a\n  #x\n  ##\n", "a needs rows"),
    ("  a\n  #########\n  #########\n", "at most 8")])
def test_bad_art_is_refused_by_name(tmp_path, art, said):
    (tmp_path / "art.txt").write_text(art)
    with pytest.raises(BedError, match=f"art.txt: .*{said}"):
        tables.read_art(tmp_path / "art.txt", 2)


def test_each_kind_of_replacement_is_read(tmp_path):
    (tmp_path / "fold.txt").write_text(
        "# A comment\n00df ss ß\n00A0 blank\n0300..0301 nothing\n0660..0662 0..2\n2026 ...\n")
    assert tables.read_folds(tmp_path / "fold.txt") == {
        0xdf: "ss", 0xa0: " ", 0x300: "", 0x301: "", 0x660: "0", 0x661: "1", 0x662: "2",
        0x2026: "..."}


@pytest.mark.parametrize("line, said", [
    ("ß ss", "a code in hex"), ("00DF", "a replacement"), ("00DF ssss", "at most 3 bytes"),
    ("0660..0669 0..8", "for each code"), ("0669..0660 x", "for each code"),
    ("009F..00A1 x", "listed already")])
def test_a_bad_replacement_is_refused_with_its_line(tmp_path, line, said):
    (tmp_path / "fold.txt").write_text(f"00A0 blank\n{line}\n")
    with pytest.raises(BedError, match=f"fold.txt:2: .*{said}"):
        tables.read_folds(tmp_path / "fold.txt")
