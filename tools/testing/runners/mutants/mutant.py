# SPDX-License-Identifier: GPL-2.0-only
"""A seeded bug, and a choice of tests to try on it."""

from typing import NamedTuple, Optional

PARTS = {"driver": "drivers", "tool": "tools/ch45xctl"}


class Mutant(NamedTuple):
    id: str
    file: str       # from the top of the tree
    offset: int
    old: str
    new: str

    @property
    def part(self) -> str:
        return next(part for part, folder in PARTS.items() if self.file.startswith(folder))

    def overlaps(self, other: "Mutant") -> bool:
        return (self.file == other.file and self.offset < other.offset + len(other.old) and
                other.offset < self.offset + len(self.old))

    def apply(self, text: str) -> str:
        return text[:self.offset] + self.new + text[self.offset + len(self.old):]

    def describe(self, text: str) -> str:
        """Its place and its change, given the text of its file"""
        number = text.count("\n", 0, self.offset) + 1
        start = text.rfind("\n", 0, self.offset) + 1
        end = text.index("\n", self.offset + len(self.old))
        marked = self._replace(offset=self.offset - start, new=f"[{self.old} => {self.new}]")
        place = self.id if self.id.startswith(self.file) else f"{self.id}, {self.file}:{number}"
        return f"{place}  {' '.join(marked.apply(text[start:end]).split())}"


class Tests(NamedTuple):
    files: tuple[str, ...]
    kernel: str
    word: str = ""                  # for pytest's -k
    cases: Optional[int] = None     # for pytest's --cases
