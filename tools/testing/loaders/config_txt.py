# SPDX-License-Identifier: GPL-2.0-only
"""Which lines of config.txt a Raspberry Pi obeys.

The rules are from "File format", "include" and "Conditional filters" in the config.txt chapter of
raspberrypi/documentation. Where that is silent, the model complains, and reads the line as
dtapply in raspberrypi/utils does.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Collection, Iterator

from .partitions import Partition

MAX_LINE = 98
LONG_FORMS = {"device_tree_overlay": "dtoverlay", "device_tree_param": "dtparam"}
MODEL_FILTER = r"(pi|cm)[0-9]+[+sw]?"
# The model is a board that was just switched on, and starts from its first partition.
BOOT_VARIABLES = {"boot_arg1": 0, "boot_count": 1, "boot_partition": 1, "partition": 0}
NUMBER = r"(0x[0-9a-f]+|0|[1-9][0-9]*)"
# These kinds of filter never match. Most depend on things that are not on the card, so the card
# cannot promise that the lines below them count.
NEVER = {"none": "none", "tryboot": "tryboot", "edid": "edid=.+", "serial": "0x[0-9a-f]{1,8}",
         "gpio": "gpio[0-9]+=[01]"}


def _expression(variable: int, mask: str, operator: str, value: str) -> bool:
    if mask:
        variable &= int(mask, 0)
    if not operator:
        return variable != 0
    number = int(value, 0)
    return {"=": variable == number, "<": variable < number, ">": variable > number}[operator]


@dataclass
class Reader:
    partition: Partition
    models: Collection[str]     # the model filters that match
    board_type: int
    complaints: list[str]
    # Whether the latest filter of each kind matched. A line counts if all of them did.
    filters: dict[str, bool] = field(default_factory=dict)

    def _filter(self, name: str) -> None:
        board_type = re.fullmatch(f"board-type={NUMBER}", name)
        expression = re.fullmatch(rf"(\w+)(?:&{NUMBER})?(?:([=<>]){NUMBER})?", name)
        never = [kind for kind, pattern in NEVER.items() if re.fullmatch(pattern, name)]
        if name == "all":
            self.filters.clear()
        elif re.fullmatch(MODEL_FILTER, name):
            self.filters["model"] = name in self.models
        elif board_type:
            self.filters["model"] = int(board_type[1], 0) == self.board_type
        elif never:
            self.filters[never[0]] = False
        elif expression and expression[1] in BOOT_VARIABLES:
            self.filters["expression"] = _expression(BOOT_VARIABLES[expression[1]],
                                                     *expression.groups("")[1:])
        elif name not in ("hdmi:0", "hdmi:1"):  # These only choose a port for HDMI settings.
            # Assumed: it hides all lines up to the next [all].
            self.complaints.append(f"unknown filter [{name}]")
            self.filters["unknown"] = False

    def _tidy(self, raw: bytes) -> str:
        """A line as the firmware reads it."""
        line = raw[:MAX_LINE].decode(errors="replace")
        if len(raw) > MAX_LINE:
            self.complaints.append(f"line cut at {MAX_LINE} characters: {line}")
        if "#" in line:
            self.complaints.append(f"a comment must have a line of its own: {line}")
        elif line != line.strip():
            self.complaints.append(f"blanks round a line are not documented: {line!r}")
        return line.partition("#")[0].strip()

    def _lines(self, path: Path) -> Iterator[str]:
        """The lines of one file that the filters let through."""
        # Assumed: CR LF ends a line too, since the documentation has people edit it in Windows.
        for raw in re.split(rb"\r?\n", path.read_bytes()):
            start = raw.lstrip()[:1]
            if start == b"[":
                line = self._tidy(raw)
                name, bracket, rest = line[1:].partition("]")
                if rest or not bracket:
                    self.complaints.append(f"malformed filter: {line}")
                self._filter(name.lower())
            elif start not in (b"", b"#") and all(self.filters.values()):
                yield self._tidy(raw)

    def read(self, name: str, parents: tuple[Path, ...] = ()) -> Iterator[tuple[str, str]]:
        """The name and value of each setting, in order.

        An included file is as if inserted, so filters carry on into it and out of it.
        """
        path = self.partition.file(name)
        if not path or path in parents:
            self.complaints.append(f"{name} includes itself" if path else f"{name} is missing")
            return

        for line in self._lines(path):
            spaced = re.fullmatch(r"(include|initramfs)[ \t]+(.+)", line)
            setting = re.fullmatch(r"([\w:.-]+)\s*=\s*(.*)", line, re.ASCII)
            if spaced and spaced[1] == "include":
                yield from self.read(spaced[2], (*parents, path))
            elif spaced:
                yield spaced[1], spaced[2]
            elif setting and setting[1] != "include":
                key, value = setting[1].lower(), setting[2]
                if line != f"{key}={value}":
                    self.complaints.append(f"capitals or blanks are not documented: {line}")
                yield LONG_FORMS.get(key, key), value
            else:
                self.complaints.append(f"not a setting: {line}")
