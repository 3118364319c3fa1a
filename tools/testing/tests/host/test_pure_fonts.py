# SPDX-License-Identifier: GPL-2.0-only
"""The fonts, their pictures, and the folding of Unicode."""

import string
import unicodedata

import pytest

from machines import pure
from pure import oracle, spelling
from runners import fonts

RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
CYRILLIC = RUSSIAN + "ґєії" + (RUSSIAN + "ґєії").upper()
LATIN = "".join(char for char in map(chr, range(0xc0, 0x100)) if char.isalpha())
SIGNS = {
    "masks": "·•○●∗",
    "currencies": "¢£¤¥֏৳฿₦₨₩₪₫€₭₮₱₴₸₹₺₼₽₾",
    "units": "±‰Ω",
    "arrows": "←↑→↓↔↖↗↘↙▲▼",
    "player": "▶◀⏩⏪⏭⏮⏯⏸⏹⏏♪♫⏺",
}


def test_folding_agrees_with_the_unicode_database():
    with pure.driver() as driver:
        folds = oracle.folds(driver)
    wrong = []
    for char in map(chr, range(0x80, 0x110000)):
        meaning, promised = spelling.meaning(char)
        # A newer database has characters that the driver's tables cannot know.
        promised &= unicodedata.unidata_version == "14.0.0" or ord(char) < 0x800
        if folds.get(char) != meaning and (promised or char in folds):
            wrong.append((f"{ord(char):04x}", unicodedata.name(char, ""), folds.get(char), meaning))
    assert wrong == []


@pytest.mark.parametrize("size", [7, 14, 16])
def test_no_legible_letter_but_o_looks_like_a_figure(size):
    with pure.driver() as driver:
        font = driver.ask("l", bytes([size, True]))["patterns"]
    figures = {font[ord(char)] for char in string.digits}
    assert {char for char in string.ascii_letters if font[ord(char)] in figures | {0}} <= {"O"}


@pytest.mark.parametrize("height, narrow", [(7, False), (7, True), (5, False), (4, False)])
def test_each_matrix_font_has_its_characters_and_tells_the_figures_apart(height, narrow):
    with pure.driver() as driver:
        shapes = {char: oracle.dots(driver, height, narrow, char)
                  for char in fonts.ASCII + CYRILLIC + LATIN * (height == 7) + "°\ufffd"}
    assert [char for char, shape in shapes.items()
            if not any(shape) or shape[-1] or max(shape) >> height] == []
    assert len({len(shapes[char]) for char in string.digits}) == 1
    for alphabet in (string.digits, string.ascii_uppercase, RUSSIAN.upper().replace("Ё", ""),
                     (LATIN + string.ascii_letters) * (height == 7 and not narrow)):
        assert len({shapes[char] for char in alphabet}) == len(alphabet)


@pytest.mark.parametrize("kind", SIGNS)
def test_each_sign_has_its_own_glyph_in_each_matrix_font(kind):
    with pure.driver() as driver:
        for height, narrow in (7, False), (7, True), (5, False), (4, False):
            def shape(char):
                return oracle.dots(driver, height, narrow, char)

            drawn = spelling.glyphs(SIGNS[kind].encode(), shape, oracle.folds(driver))
            assert len(set(drawn)) == len(SIGNS[kind])
            for sign in drawn:
                assert any(shape(sign)) and not max(shape(sign)) >> height
                twins = {char for char in fonts.ASCII + "\ufffd" + "".join(SIGNS.values())
                         if shape(char) == shape(sign)}
                assert twins == {sign} != {"\ufffd"}, (height, narrow)


@pytest.mark.parametrize("kind", SIGNS)
def test_on_digits_no_sign_is_blank_or_looks_like_a_figure(kind):
    with pure.driver() as driver:
        shown = spelling.glyphs(SIGNS[kind].replace("∗", "").encode(), str.isascii,
                                oracle.folds(driver))
        assert "".join(shown).isascii()
        for size, legible in (7, False), (7, True), (14, False), (16, False):
            font = driver.ask("l", bytes([size, legible]))["patterns"]
            taken = {font[ord(char)] for char in string.digits + " "}
            assert [char for char in shown if font[ord(char)] in taken] == [], (size, legible)


def test_the_legible_dollar_and_asterisk_are_no_figure_and_no_h():
    with pure.driver() as driver:
        font = driver.ask("l", bytes([7, True]))["patterns"]
    assert not {font[ord(char)] for char in "$*"} & {font[ord(char)] for char in "0123456789H "}


def test_the_pictures_in_the_manual_are_those_of_today():
    assert {path.name: path.read_text() for path in fonts.FOLDER.glob("font-*")} == \
        fonts.pictures(), "run make fonts"
