# SPDX-License-Identifier: GPL-2.0-only
"""Random bugs: a flipped comparison, a dropped call, or && for || and the reverse."""

import re
from pathlib import Path
from random import Random
from typing import Iterator

from .mutant import PARTS, Mutant

SWAPS = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">", "&&": "||", "||": "&&"}
# Shifts and arrows are matched so that no part of one is taken for a comparison.
OPERATOR = re.compile(r"<<=?|>>=?|->|[=!<>]=|[<>]|&&|\|\|")
COMMENT = r"/\*.*?\*/|//[^\n]*"
LITERAL = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
DIRECTIVE = rf"^[ \t]*#(?:{COMMENT}|{LITERAL}|\\\n|[^\n])*"
NOT_CODE = re.compile(f"{COMMENT}|{LITERAL}|{DIRECTIVE}", re.S | re.M)
# A name and a bracket, where a statement can start. No line outside a function is indented so.
CALL = re.compile(r"(?:[;{}):]|\belse\b)\s*(?<=[\t ])((?:\w+(?:->|\.))*\w+)(?=\()")
NOT_CALLS = {"sizeof", "static_assert", "BUILD_BUG_ON"}


def code_of(text: str) -> str:
    """The same length, with blanks for comments, literals and the preprocessor's lines"""
    return NOT_CODE.sub(lambda found: re.sub(".", " ", found[0]), text)


def _after_brackets(code: str, at: int) -> int:
    """The end of one list of arguments, or of two, as in guard(mutex)(lock)"""
    depth = 0
    while depth or code[at] == "(":
        depth += {"(": 1, ")": -1}.get(code[at], 0)
        at += 1
    return at


def _changes(text: str) -> Iterator[tuple[int, str, str]]:
    code = code_of(text)
    for found in OPERATOR.finditer(code):
        if found[0] in SWAPS:
            yield found.start(), found[0], SWAPS[found[0]]
    for found in CALL.finditer(code):
        end = _after_brackets(code, found.end())
        if code[end] == ";" and found[1] not in NOT_CALLS:
            yield found.start(1), text[found.start(1):end], ""


def in_text(file: str, text: str) -> list[Mutant]:
    """A mutant's id is file:line:column, where a tab is one column."""
    def place(offset: int) -> str:
        line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
        return f"{file}:{line}:{column}"

    return [Mutant(place(offset), file, offset, old, new)
            for offset, old, new in sorted(_changes(text))]


def every(root: Path, part: str) -> list[Mutant]:
    """The tool's fuzzers are tests, and Kbuild writes the .mod.c files."""
    return [mutant for path in sorted((root / PARTS[part]).rglob("*.[ch]"))
            if path.parent.name != "fuzz" and not path.name.endswith(".mod.c")
            for mutant in in_text(str(path.relative_to(root)), path.read_text())]


def shuffled(root: Path, part: str, seed: int) -> list[Mutant]:
    mutants = every(root, part)
    Random(seed).shuffle(mutants)
    return mutants
