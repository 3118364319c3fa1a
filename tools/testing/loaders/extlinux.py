# SPDX-License-Identifier: GPL-2.0-only
"""How U-Boot starts a board from extlinux.conf: boot/pxe_utils.c of v2023.01 and v2025.01.

Where the two differ, a card has to suit both. The board's U-Boot is built with overlays, and has
fdt_addr_r and fdtoverlay_addr_r.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

from . import partitions
from .result import Boot, NoBoot, base_tree
from .tree import Node, TreeError, has_header

FOLDERS = ("/extlinux/", "/boot/extlinux/")
SYNONYMS = {"linux": "kernel", "devicetree": "fdt", "devicetreedir": "fdtdir",
            "devicetree-overlay": "fdtoverlays", "ontimeout": "default"}
FIRST_WINS = ("initrd", "fdt", "fdtdir", "fdtoverlays")
LAST_WINS = ("kernel", "append", "localboot", "ipappend")
KERNELS = ("vmlinu[xz]*", "*Image*")
MAX_FILE = 0x10000  # boot/bootmeth_extlinux.c
MAX_PATH = 512
MAX_NESTING = 16
MAX_APPEND = 1023   # Assumed: it is CONFIG_SYS_CBSIZE less one, which boards choose.
# Before each overlay the tree gets this much room, and then what is left of its last page.
ROOM, PAGE = 8192 + 80, 4096


@dataclass(eq=False)
class _Label:
    name: str
    values: dict[str, str] = field(default_factory=dict)


def _split(line: str) -> tuple[Optional[str], str]:
    """The keyword, or None for a comment or an empty line, and all that follows it."""
    line = line.lstrip(" \t")
    if not line or line.startswith("#"):
        return None, ""
    word = re.split(r"\s", line, maxsplit=1, flags=re.A)[0]
    return SYNONYMS.get(word.lower(), word.lower()), line[len(word):]


def _value(keyword: str, rest: str) -> str:
    """A value runs to the line feed, with any blanks, comment or carriage return at its end."""
    if _split(rest)[0] is None:
        raise NoBoot(f"extlinux.conf is refused, as {keyword} has no value")
    return rest.lstrip(" \t")


def _number(keyword: str, rest: str) -> int:
    return int(re.split("[^0-9]", _value(keyword, rest))[0] or 0)


class _Menu:
    """A partition, and what its extlinux.conf says."""

    def __init__(self, root: Path, boot_partition: bool) -> None:
        self.root = root / "boot" if boot_partition else root
        self.complaints: list[str] = []
        self.labels: list[_Label] = []
        self.default = ""
        self.timeout = 0
        self.prompt = False

        found = [name for name in FOLDERS if partitions.find(self.root, f"{name}extlinux.conf")]
        if not found:
            raise NoBoot("extlinux.conf is missing")
        self.folder = found[0]
        self.complaints += [f"{name}extlinux.conf is ignored" for name in found[1:]]
        self._read("extlinux.conf", 1)

    def file(self, name: str) -> Optional[Path]:
        path = name if name.startswith("/") else self.folder + name
        if len(path.encode(errors="surrogateescape")) > MAX_PATH:
            self.complaints.append(f"a path is longer than {MAX_PATH} bytes: {path}")
            return None
        return partitions.find(self.root, path)

    def _read(self, name: str, depth: int) -> None:
        path = self.file(name)
        if not path:
            raise NoBoot(f"extlinux.conf is refused, as {name!r} is missing")
        if depth > MAX_NESTING:
            raise NoBoot("extlinux.conf is refused, as its includes nest too deep")
        data = path.read_bytes()
        if depth == 1 and len(data) > MAX_FILE:
            raise NoBoot("extlinux.conf is too large")
        if depth == 2:
            # Standard boot allocates room for extlinux.conf alone, and loads this file behind it.
            self.complaints.append(f"including {name} may crash v2025.01")
        data, nul, _ = data.partition(b"\0")
        if nul:
            self.complaints.append(f"{name} is read no further than a NUL")
        if b"\r" in data:
            self.complaints.append(f"a carriage return is part of a line in {name}")

        lines = data.decode(errors="surrogateescape").split("\n")
        while lines:
            if _split(lines[0])[0] == "include" and len(data) % 4 == 0:
                # The other file is loaded over the NUL that ends this one.
                self.complaints.append(f"what {name} includes is read again at its end, as its "
                                       "size is a multiple of 4")
            self._command(lines, depth)

    def _command(self, lines: list[str], depth: int) -> None:
        """Take the next line, which is outside any label."""
        line = lines.pop(0)
        keyword, rest = _split(line)
        if keyword == "label":
            self._label(_value(keyword, rest), lines)
        elif keyword == "default":
            self.default = _value(keyword, rest)
        elif keyword == "timeout":
            self.timeout = _number(keyword, rest)
        elif keyword == "prompt":
            # v2023.01 ignores this line, so it cannot be trusted to turn the prompt off.
            self.prompt |= bool(_number(keyword, rest))
        elif keyword == "include":
            self._read(_value(keyword, rest), depth + 1)
        elif keyword == "menu":
            self.prompt = True
            what, rest = _split(rest)
            if what == "include":
                self._read(_value("menu include", rest), depth + 1)
            elif what in ("title", "background"):
                _value(f"menu {what}", rest)
            else:
                self._ignore(line, lines, what is None)
        elif keyword is not None:
            self._ignore(line, lines, False)

    def _ignore(self, line: str, lines: list[str], cut_short: bool) -> None:
        """A menu line that ends too soon takes the next line with it."""
        ignored = [line, lines.pop(0)] if cut_short and lines else [line]
        self.complaints += [f"a line is ignored: {text.strip()!r}" for text in ignored
                            if text.strip()]

    def _label(self, name: str, lines: list[str]) -> None:
        """Take lines up to the first word that has no meaning in a label."""
        if any(other.name == name for other in self.labels):
            self.complaints.append(f"two labels are called {name!r}")
        label = _Label(name)
        self.labels.append(label)
        while lines and _split(lines[0])[0] in (None, "menu", "kaslrseed", *FIRST_WINS, *LAST_WINS):
            line = lines.pop(0)
            keyword, rest = _split(line)
            if keyword == "menu":
                what, rest = _split(rest)
                if line.lower().split()[1:2] == ["default"]:
                    self.default = self.default or name
                elif what != "label" or _split(rest)[0] is None:
                    self._ignore(line, lines, what in (None, "label"))
            elif keyword == "kaslrseed":
                lines.insert(0, rest)
            elif keyword in FIRST_WINS and keyword in label.values:
                # Its value is then taken for the next keyword.
                self.complaints.append(f"a second {keyword} ends the label {name!r}")
                lines.insert(0, rest)
            elif keyword:
                self._set(label.values, keyword, _value(keyword, rest))

    def _set(self, values: dict[str, str], keyword: str, value: str) -> None:
        if values.get(keyword, value) != value:
            self.complaints.append(f"a later line overrides {keyword} {values[keyword]}")
        values[keyword] = value
        initrd = re.search("initrd=([^ ]*)( ?)", value)
        if keyword == "append" and initrd and "initrd" not in values:
            if not initrd[2]:
                # Assumed: U-Boot takes the name's length from a null pointer, and crashes.
                raise NoBoot("initrd= is the last word of append")
            values["initrd"] = initrd[1]


class _Skipped(Exception):
    """A label does not boot, and U-Boot goes on to the others."""


def _check_kernel(menu: _Menu, values: dict[str, str]) -> None:
    if "localboot" in values:
        raise NoBoot("the model does not run localboot")
    if "kernel" not in values:
        raise _Skipped("it names no kernel")
    if len(values.get("append", "")) > MAX_APPEND:
        raise _Skipped("append is too long")
    if values.get("initrd") == values["kernel"]:
        raise _Skipped("v2025.01 takes it for a FIT image, which the model does not read")
    # A card with no kernel at all is a test card, and is judged only on the form of the names.
    real = any(path for folder in (menu.root, menu.root / "boot") for pattern in KERNELS
               for path in folder.glob(pattern))
    for name in filter(None, (values["kernel"].partition("#")[0], values.get("initrd"))):
        if not menu.file(name) and (real or re.search(r"\s", name)):
            raise _Skipped(f"{name!r} is missing")


def _tree_file(menu: _Menu, values: dict[str, str], fdtfile: str) -> Optional[Path]:
    """None if the kernel gets U-Boot's own tree."""
    if "fdt" in values:
        path = menu.file(values["fdt"])
        if not path:
            raise _Skipped(f"the tree {values['fdt']!r} is missing")
        return path
    if "fdtdir" not in values:
        menu.complaints.append("the kernel gets U-Boot's own tree, as there is no fdt or fdtdir")
        return None
    name = f"{values['fdtdir'].removesuffix('/')}/{fdtfile}"
    path = menu.file(name)
    if not path:
        menu.complaints.append(f"the kernel gets U-Boot's own tree, as {name!r} is missing")
    return path


def _flat_size(tree: Node) -> int:
    def padded(size: int) -> int:
        return size + -size % 4

    nodes = list(tree.walk())
    return (sum(8 + padded(len(node.name) + 1) for node in nodes) +
            sum(12 + padded(len(value)) for node in nodes for value in node.props.values()) +
            sum(len(name) + 1 for name in {name for node in nodes for name in node.props}))


def _apply(result: Boot, name: str, path: Optional[Path]) -> None:
    if not path:
        result.complaints.append(f"overlay {name!r} is missing")
        return
    blob = path.read_bytes()
    if not has_header(blob):
        result.complaints.append(f"overlay {name} is skipped: not a flattened device tree")
        return

    before = _flat_size(result.tree)
    try:
        result.apply(name, blob)
    except TreeError as error:
        # U-Boot says that it skips the overlay, but it does not load the wiped tree again.
        raise _Skipped(f"overlay {name} fails to apply: {error}") from None
    growth = _flat_size(result.tree) - before
    if growth >= ROOM + PAGE:
        raise _Skipped(f"overlay {name} fails to apply: the tree has no room for it")
    if growth > ROOM:
        result.complaints.append(f"the tree may have no room for overlay {name}")


def _start(menu: _Menu, label: _Label, fdtfile: str) -> Boot:
    _check_kernel(menu, label.values)
    path = _tree_file(menu, label.values, fdtfile)
    try:
        tree = base_tree(path) if path else Node("")
    except NoBoot as error:
        raise _Skipped(error) from None

    settings = {"label": label.name} | label.values
    names = settings.pop("fdtoverlays", "")
    result = Boot(tree, [], menu.complaints, settings)
    if path:
        for name in filter(None, names.split(" ")):
            _apply(result, name, menu.file(name))
    elif names:
        menu.complaints.append(f"fdtoverlays {names} is ignored")
    return result


def labels(root: Path, boot_partition: bool = False) -> list[str]:
    return [label.name for label in _Menu(root, boot_partition).labels]


def boot(root: Path, fdtfile: str, label: Optional[str] = None,
         boot_partition: bool = False) -> Boot:
    """Start a board whose U-Boot has this fdtfile, from the default label or from a chosen one.

    boot_partition says that root/boot is a partition of its own. If a label fails, that is a
    complaint, and the others are tried: settings["label"] is the one that booted. U-Boot's own
    tree is an empty one here.
    """
    menu = _Menu(root, boot_partition)
    if not menu.labels:
        raise NoBoot("extlinux.conf has no label")
    if label is None and menu.prompt and not menu.timeout:
        raise NoBoot("the menu has no timeout, and waits for ever")

    wanted = menu.default if label is None else label
    chosen = [other for other in menu.labels if other.name == wanted][-1:]
    if label is not None and not chosen:
        raise NoBoot(f"no label is called {label!r}")
    if wanted and not chosen:
        menu.complaints.append(f"the default is ignored, as no label is called {wanted!r}")

    failures = []
    for attempt in chosen + [other for other in menu.labels if other not in chosen]:
        try:
            return _start(menu, attempt, fdtfile)
        except _Skipped as why:
            failures.append(f"label {attempt.name!r} does not boot: {why}")
            menu.complaints.append(failures[-1])
    raise NoBoot("; ".join(failures))
