# SPDX-License-Identifier: GPL-2.0-only
"""What a write says, and what its characters stand for, by Python's own Unicode database."""

import codecs
import functools
import re
import unicodedata
from typing import Callable, Optional

BLANK = "\ufffd"
LINE_END = "\r\n|[\n\v\f\r\x85\u2028\u2029]"
# What the manual lists, or people type, and the database does not say
BY_CUSTOM = {
    "\t": " ", "º": "°", "˚": "°", "µ": "u", "μ": "u", "ß": "ss", "ẞ": "SS", "×": "x", "÷": "/",
    "Æ": "AE", "æ": "ae", "Œ": "OE", "œ": "oe", "Þ": "TH", "þ": "th", "Ð": "D", "ð": "d", "ı": "i",
    "ȷ": "j", "、": ",", "。": ".", "٫": ",", "⁄": "/", "∕": "/", **dict.fromkeys("−➖˗⁃", "-"),
    **dict.fromkeys("‘’‚‛′‹›´ʼ", "'"), **dict.fromkeys("“”„‟″«»", '"')}
# Other forms of a character, by their names and shapes in Unicode
FORMS = {
    ":": "\u02d0\u02f8\u0589\u05c3\u1361\u1365\u205a\u2236"
         "\u2982\ua4fd\ua789\ufe13\ufe30\ufe55\U00010781",
    ",": "\u060c\u1363\ufe50\uff64", "'": "\u02bb\u066c", ".": "\u2024\u2396\ufe52\uff61",
    "•": "∙⦁▪", "·": "\u0387\u2027\u22c5\u30fb\uff65", "●": "⚫⬤🔴⏺", "○": "∘◦◯⚪", "∗": "⁎★✱✳﹡",
    "¢": "₡₵￠", "£": "₤￡", "¥": "￥", "₩": "￦", "€": "₠", "฿": "₿", "₨": "\u09f2\u0af1\u0bf9",
    "¤": "\u060b\u17db\ufdfc", "$": "﹩", "Ω": "\u2126", "←": "⇐⟵⬅", "↑": "⇑⬆", "→": "⇒➔➡⟶",
    "↓": "⇓⬇", "▲": "△▴⏶🔼", "▼": "▽▾⏷🔽", "▶": "‣▷▸►⏵", "◀": "◁◂◄⏴", "⏸": "‖", "⏹": "■□◼◾⬛",
    "♪": "♩🎵", "♫": "♬🎶",
}
BY_CUSTOM |= {form: usual for usual, forms in FORMS.items() for form in forms}
# The signs that a matrix draws, and what the manual says that digits show for them
SIGNS = {
    "·": "-", "•": "o", "○": "o", "●": "o", "¢": "c", "£": "L", "¤": "x", "¥": "y", "֏": "d",
    "৳": "t", "฿": "b", "₦": "N", "₨": "r", "₩": "W", "₪": "n", "₫": "d", "€": "E", "₭": "K",
    "₮": "T", "₱": "P", "₴": "h", "₸": "T", "₹": "r", "₺": "t", "₼": "m", "₽": "P", "₾": "L",
    "±": "+-", "‰": "%o", "Ω": "r", "←": "<", "↑": "^", "→": ">", "↓": "v", "↔": "<>", "↖": "\\",
    "↗": "/", "↘": "\\", "↙": "/", "▲": "^", "▼": "v", "▶": ">", "◀": "<", "⏩": ">>", "⏪": "<<",
    "⏭": ">|", "⏮": "|<", "⏯": '>"', "⏸": '"', "⏹": "[]", "⏏": "^", "♪": "d", "♫": "dd",
}
# The database's plain forms of these have to be drawn; those of other characters may be.
LISTED = re.compile("SUPERSCRIPT (?!EQUALS)|^FULLWIDTH|^DEGREE|^HORIZONTAL ELLIPSIS")


def _stray(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start:error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("stray-byte", _stray)


def message(written: bytes) -> bytes:
    """The text that a write leaves. Half of a UTF-16 pair becomes the replacement character."""
    if written[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) and len(written) % 2 == 0:
        text = re.sub("[\ud800-\udfff]", BLANK, written.decode("utf-16", "surrogatepass")).encode()
    else:
        text = written.removeprefix(codecs.BOM_UTF8).rstrip(b"\0")
    return re.sub(rb"\r?\n\Z", b"", text, count=1)


@functools.cache
def meaning(char: str) -> tuple[Optional[str], bool]:
    """What a character stands for, if anything; and whether the manual promises that."""
    category, name = unicodedata.category(char), unicodedata.name(char, "")
    if char in SIGNS:
        return SIGNS[char], True
    if char in BY_CUSTOM:
        return BY_CUSTOM[char], True
    if category == "Sc" and "\u20a0" <= char <= "\u20c0":
        return "¤", True
    if category in ("Mn", "Me", "Cf"):
        return "", True
    if category in ("Zs", "Pd", "Nd"):
        return {"Zs": " ", "Pd": "-"}.get(category) or str(unicodedata.decimal(char)), True
    if category == "Cn" or "FITZPATRICK" in name:
        return "", False

    marked = re.fullmatch(r"LATIN (CAPITAL|SMALL) LETTER ([A-Z])( WITH (?!SMALL LETTER).*| BAR)",
                          name)
    plain = "".join(BY_CUSTOM.get(part, part) for part in unicodedata.normalize("NFKD", char)
                    if not unicodedata.combining(part))
    if marked:
        letter = marked[2] if marked[1] == "CAPITAL" else marked[2].lower()
        return letter, plain == letter or ord(char) < 0x250
    if plain != char and plain.replace("°", "").isascii():
        return plain, bool(LISTED.search(name)) and len(plain.encode()) <= 3 and plain[0] != " "
    return None, False


def glyphs(text: bytes, has: Callable[[str], bool], folds: dict[str, str]) -> list[str]:
    """The characters that are drawn."""
    def spelt(char: str) -> str:
        return char if has(char) else "".join(map(spelt, folds[char])) if char in folds else BLANK

    lines = re.split(LINE_END, text.decode("utf-8", "stray-byte"))
    while len(lines) > 1 and all(char == " " or not has(char) and spelt(char) in ("", " ")
                                 for char in lines[-1]):
        lines.pop()
    return [part for char in " ".join(lines) for part in spelt(char)]
