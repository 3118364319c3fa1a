# SPDX-License-Identifier: GPL-2.0-only
"""The shipped overlays: built, merged with boards' trees, checked by dt-schema and put on rigs.

Debian has no dtmerge, so the Raspberry Pi's parameters are applied here. If CH45X_DTMERGE names
the real program, it does all the merging instead.
"""

import functools
import os
import re
import shutil
import struct
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterable, Iterator, Mapping, Optional

from . import kernels, rigs
from .cache import ROOT, BedError, digest, entry, run

DTS = ROOT / "dts"
BINDINGS = ROOT / "Documentation/devicetree/bindings"
PI, BONE = (sorted(re.findall(rf"{folder}/(\S+)\.dtbo", run("make", "-s", "-C", DTS, "list")))
            for folder in ("raspberrypi", "beaglebone"))

# Mainline's trees lack these labels and nodes of the Raspberry Pi's own kernel.
PI_LABELS = """
/ { aliases { i2c = &i2c1; }; };
i2c_arm: &i2c1 { };
spi0: &spi {
    spidev0: spidev@0 { compatible = "spidev"; reg = <0>; };
    spidev1: spidev@1 { compatible = "spidev"; reg = <1>; };
};"""
MAINLINE = {
    "bcm2837-rpi-3-b-plus": ("broadcom", PI_LABELS),
    "bcm2711-rpi-4-b": ("broadcom", PI_LABELS),
    "am335x-boneblack": ("ti/omap", ""),
}
# No more than the overlays of either board refer to, and a tree that dt-schema has no fault with
BARE_BOARD = """/dts-v1/;
/ {
    compatible = "brcm,bcm2835"; model = "none"; #address-cells = <1>; #size-cells = <1>;
    aliases { i2c = &i2c1; };
    chosen { };
    ocp: ocp { am33xx_pinmux: pinmux { }; };
    gpio: gpio0: gpio {
        gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>;
    };
    gpio1: bank {
        gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>;
    };
    vcc: regulator { };
    i2c_arm: i2c1: i2c { #address-cells = <1>; #size-cells = <0>; };
    spi0: spi {
        #address-cells = <1>; #size-cells = <0>;
        spidev0: spidev@0 { reg = <0>; };
        spidev1: spidev@1 { reg = <1>; };
    };
};
"""


def _pack(*cells: int) -> bytes:
    return struct.pack(f">{len(cells)}I", *cells)


@dataclass(eq=False)
class Node:
    name: str
    parent: Optional["Node"] = field(default=None, repr=False)
    props: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list, repr=False)

    def cells(self, name: str) -> list[int]:
        return [cell for cell, in struct.iter_unpack(">I", self.props.get(name, b""))]

    def text(self, name: str) -> str:
        return self.props.get(name, b"").decode().removesuffix("\0")

    def patch(self, name: str, offset: int, cell: int) -> None:
        old = self.props.get(name, b"").ljust(offset, b"\0")
        self.props[name] = old[:offset] + _pack(cell) + old[offset + 4:]

    def child(self, name: str) -> Optional["Node"]:
        return next((child for child in self.children if child.name == name), None)

    def add(self, name: str) -> "Node":
        self.children.append(Node(name, self))
        return self.children[-1]

    def at(self, path: str) -> "Node":
        node = self
        for name in filter(None, path.split("/")):
            found = node.child(name)
            if not found:
                raise BedError(f"the tree has no {path}")
            node = found
        return node

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def absorb(self, other: "Node") -> None:
        self.props.update((name, value) for name, value in other.props.items()
                          if name != "phandle" or name not in self.props)
        for child in other.children:
            (self.child(child.name) or self.add(child.name)).absorb(child)

    @property
    def path(self) -> str:
        return f"{self.parent.path}/{self.name}" if self.parent else ""

    # These are for the root of a tree.

    def labelled(self, label: str) -> "Node":
        return self.at(self.at("__symbols__").text(label) or f"&{label}")

    def with_phandle(self, phandle: int) -> Optional["Node"]:
        wanted = _pack(phandle)
        return next((node for node in self.walk() if node.props.get("phandle") == wanted), None)

    def panels(self) -> list["Node"]:
        return [node for node in self.walk()
                if re.match("wch,|.*tm1650", node.text("compatible"), re.S)]


def load(path: Path) -> Node:
    """Read a flattened tree."""
    blob = path.read_bytes()
    at, names = struct.unpack_from(">II", blob, 8)
    node = top = Node("")
    while True:
        token, at = int.from_bytes(blob[at:at + 4], "big"), at + 4
        if token == 1:
            end = blob.index(0, at)
            node, at = node.add(blob[at:end].decode()), end + 1
        elif token == 2:
            if node.parent is top or not node.parent:
                node.parent = None
                return node
            node = node.parent
        elif token == 3:
            size, name = struct.unpack_from(">II", blob, at)
            name += names
            node.props[blob[name:blob.index(0, name)].decode()] = blob[at + 8:at + 8 + size]
            at += 8 + size
        elif token != 4:
            raise BedError(f"{path} is not a flattened device tree")
        at += -at % 4


def dump(node: Node) -> str:
    """A node and all below it as text, with every value as bytes."""
    return (f"{node.name or '/'} {{\n" +
            "".join(f"{name} = [{value.hex()}];\n" for name, value in node.props.items()) +
            "".join(map(dump, node.children)) + "};\n")


def compile_tree(text: str, into: Path, cwd: Optional[Path] = None) -> Path:
    run("dtc", "-q", "-@", "-o", into, "-", stdin=text, cwd=cwd)
    return into


@functools.cache
def _built() -> Path:
    def fill(into: Path) -> None:
        run("make", "-s", "-C", DTS, f"O={into}")
        compile_tree(BARE_BOARD, into / "bare.dtb")

    return entry(f"built/overlays-{digest(BARE_BOARD, DTS / 'Makefile', DTS.rglob('*.dts?'))}",
                 fill)


def overlay(name: str) -> Path:
    return next(_built().glob(f"*/{name}.dtbo"))


def _given_boards() -> dict[str, Path]:
    folder = os.environ.get("CH45X_BOARDS")
    found = {path.stem: path for path in sorted((ROOT / folder).glob("*.dtb"))} if folder else {}
    if folder and not found:
        raise BedError(f"CH45X_BOARDS: {folder} holds no .dtb file")
    return found


def boards(name: str) -> list[str]:
    """The real boards that an overlay is for, or those of one kind."""
    soc = "bcm2" if name in (*PI, "raspberrypi") else "am335x"
    return [each for each in _given_boards() or MAINLINE if each.startswith(soc)]


@functools.cache
def board(name: str) -> Path:
    """A real board's tree, with symbols, or the one called "bare"."""
    if name == "bare":
        return _built() / "bare.dtb"
    if name in _given_boards():
        return _given_boards()[name]
    folder, more = MAINLINE[name]
    linux = kernels.source()
    top = linux / "arch/arm/boot/dts" / folder

    def fill(into: Path) -> None:
        run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
            "-I", linux / "scripts/dtc/include-prefixes", "-I", linux / "include",
            top / f"{name}.dts", "-o", into / "board.dts")
        compile_tree((into / "board.dts").read_text() + more, into / "board.dtb", top)

    return entry(f"built/{name}-{digest(more, linux / 'Makefile')}", fill) / "board.dtb"


def _resolve(base: Node, top: Node) -> None:
    """Move an overlay's own phandles clear of the base's, and fill in those of the base."""
    shift = max(cell for node in base.walk() for cell in node.cells("phandle"))
    for node in top.walk():
        for cell in node.cells("phandle"):
            node.patch("phandle", 0, cell + shift)

    local = top.child("__local_fixups__")
    for note in local.walk() if local else []:
        node = top.at(note.path.removeprefix("/__local_fixups__"))
        for name in note.props:
            for offset in note.cells(name):
                node.patch(name, offset, struct.unpack_from(">I", node.props[name], offset)[0] +
                           shift)

    fixups = top.at("__fixups__")
    for label in fixups.props:
        for path, name, at in (place.split(":") for place in fixups.text(label).split("\0")):
            top.at(path).patch(name, int(at), base.labelled(label).cells("phandle")[0])


def _number(value: str) -> int:
    try:
        return int({"true": "1", "on": "1", "off": "0"}.get(value, value), 0)
    except ValueError:
        raise BedError(f"{value} is not a number") from None


def _set(node: Node, target: str, value: str) -> None:
    """As much of the Raspberry Pi's syntax for targets as the overlays use."""
    found = re.fullmatch(r"([\w,-]+)(|\?|\[|:\d+)(?:=(.+)|\{(.+)\})?", target)
    if not found:
        raise BedError(f"cannot apply the target {target}")
    name, kind, literal, table = found.groups()
    if table:
        choices = {pair.split("=")[0]: pair.split("=")[-1] for pair in table.split(",")}
        if value not in choices and "" not in choices:
            raise BedError(f"no match for {value}")
        value = choices[value if value in choices else ""]
    value = literal or value

    if name == "name":
        node.name = value
    elif not kind:
        node.props[name] = value.encode() + b"\0"
    elif kind == "[":
        node.props[name] = bytes.fromhex(value)
        if len(node.props[name]) > 32:
            raise BedError(f"the Raspberry Pi writes at most 32 bytes: {target}")
    elif kind != "?":
        node.patch(name, int(kind[1:]), _number(value))
        if name == "reg":
            node.name = f"{node.name.split('@')[0]}@{_number(value):x}"
    elif _number(value):
        node.props[name] = b""
    else:
        node.props.pop(name, None)


def _apply(top: Node, parameter: str) -> None:
    name, given, value = parameter.partition("=")
    value = value if given else "true"
    targets = top.at("__overrides__").props.get(name)
    if not targets:
        raise BedError(f"unknown parameter {name}")

    for phandle, target in re.findall(rb"(....)([^\0]+)\0", targets, re.S):
        node = top.with_phandle(int.from_bytes(phandle, "big"))
        if node:
            _set(node, target.decode(), value)
            continue
        for sign, number in re.findall(r"([+=!])(\d+)", target.decode()):
            awake = sign == "+" or bool(_number(value)) == (sign == "=")
            body = top.at(f"fragment@{number}").children[0]
            body.name = "__overlay__" if awake else "__dormant__"


def _merge(base: Node, name: str, parameters: list[str]) -> None:
    top = load(overlay(name))
    _resolve(base, top)
    for parameter in parameters:
        _apply(top, parameter)

    # Fragments that add to the overlay itself come first.
    inner: list[tuple[Node, Node]] = []
    outer: list[tuple[Node, Node]] = []
    for fragment in top.children:
        body = fragment.child("__overlay__")
        if body and fragment.name.startswith("fragment@"):
            phandle = fragment.cells("target")
            own = top.with_phandle(phandle[0]) if phandle else None
            other = base.with_phandle(phandle[0]) if phandle else None
            target = own or other or base.at(fragment.text("target-path"))
            (inner if own else outer).append((target, body))
    for target, body in inner + outer:
        target.absorb(body)


def merge(board_name: str, *lines: str) -> Node:
    """A board's tree with overlays, each given as in config.txt: name,parameter=value,..."""
    dtmerge = os.environ.get("CH45X_DTMERGE")
    if not dtmerge:
        tree = load(board(board_name))
        for name, *parameters in (line.split(",") for line in lines):
            _merge(tree, name, parameters)
        return tree

    with tempfile.TemporaryDirectory() as folder:
        merged = Path(shutil.copyfile(board(board_name), f"{folder}/merged.dtb"))
        for name, *parameters in (line.split(",") for line in lines):
            run(dtmerge, merged, merged, overlay(name), *parameters)
        return load(merged)


def source(node: Node, *left_out: str, links: Optional[Mapping[str, str]] = None) -> str:
    """A node's properties as text. Links replace the first cells of those that they name."""
    text = ""
    for name, value in sorted(node.props.items()):
        if name in (*left_out, "phandle"):
            continue
        if not value:
            text += f"{name};\n"
        elif re.fullmatch(rb"([ -~]+\0)+", value):
            text += f'{name} = "' + node.text(name).replace("\0", '", "') + '";\n'
        elif len(value) % 4:
            text += f"{name} = [{value.hex()}];\n"
        else:
            link = (links or {}).get(name, "").split()
            cells = [*link, *map(str, node.cells(name)[len(link):])]
            text += f"{name} = <{' '.join(cells)}>;\n"
    return text


def bus_of(panel: Node) -> str:
    """As a Rig names it."""
    if "reg" not in panel.props or not panel.parent:
        return "gpio"
    if panel.parent.text("compatible") == "i2c-gpio":
        return "i2c-gpio"
    return panel.parent.name[:3]


@dataclass(frozen=True)
class ShippedRig(rigs.Rig):
    """A rig whose nodes are those of an overlay, with the board's pins moved to the rig's."""

    line: str = ""      # as in config.txt
    adapter: str = ""   # the properties of its i2c-gpio

    def __str__(self) -> str:
        return self.line

    def dts(self) -> str:
        adapter = self.adapter.replace("&RIG", f"&{self.name}")
        return re.sub(rf'compatible = "i2c-gpio";.*?(?={self.name}_panel:)', adapter,
                      super().dts(), flags=re.S)


def rig(line: str, *, no_ack: bool = False) -> ShippedRig:
    return rig_of(merge("bare", line), line, no_ack)


def children(node: Node, links: Optional[Mapping[str, str]] = None) -> str:
    return "".join(f"{child.name} {{ {source(child, links=links)} {children(child)} }};"
                   for child in node.children)


def rig_of(tree: Node, line: str, no_ack: bool = False) -> ShippedRig:
    panel, = tree.panels()
    chips, = panel.cells("#daisy-chained-devices") or [1]
    wires = {"din": rigs.DATA, "dclk": rigs.CLOCK, "load": rigs.LOAD,
             "dout": rigs.DOUT + chips - 1, "sda": rigs.DATA, "scl": rigs.CLOCK}
    links = {f"{wire}-gpios": f"&RIG {pin}" for wire, pin in wires.items()}
    muxing = ("pinctrl-names", "pinctrl-0")
    bus = bus_of(panel)

    irq = "edge" if "dout-gpios" in panel.props else ""
    if "interrupts" in panel.props:
        irq = {flags: name for name, flags in rigs.TRIGGERS.items()}[panel.cells("interrupts")[1]]

    model = panel.text("compatible").split("\0")[0].partition(",")[2]
    return ShippedRig(
        "tm1650" if model.endswith("650") else model, bus, children(panel), irq=irq, chips=chips,
        no_ack=no_ack, line=line, label=panel.text("label"),
        connection=source(panel, "compatible", "label", "interrupts", "interrupt-parent",
                          "#daisy-chained-devices", *muxing, links=links),
        consumers="".join(f"relays {{ {source(node)} {children(node, {'gpios': '&PANEL'})} }};"
                          for node in tree.children if node.name.startswith("relays")),
        adapter=source(panel.parent, *muxing, links=links)
        if panel.parent and bus == "i2c-gpio" else "")


def _borrowed(paths: Iterable[Path], found: set[Path]) -> set[Path]:
    """The kernel's own schemas that these refer to, however indirectly."""
    theirs = kernels.source() / "Documentation/devicetree/bindings"
    for path in paths:
        for name in re.findall(r"\$ref: (\S+\.yaml)", path.read_text()):
            other = theirs / name[9:] if name.startswith("/schemas/") else path.parent / name
            if other.exists() and theirs in other.parents and other not in found:
                found.add(other)
                _borrowed([other], found)
    return found


@functools.cache
def schemas() -> Path:
    """A folder with the bindings among those that they need, and all of them as all.json."""
    ours = sorted(BINDINGS.rglob("*.yaml"))
    theirs = kernels.source() / "Documentation/devicetree/bindings"

    def fill(into: Path) -> None:
        for top, paths in ((theirs, _borrowed(ours, set())), (BINDINGS, set(ours))):
            for path in paths:
                copy = into / "bindings" / path.relative_to(top)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(path, copy)
        # It passes over a faulty schema, and still succeeds.
        faults = run("dt-mk-schema", "-j", "-o", into / "all.json", into / "bindings")
        if faults:
            raise BedError(faults)

    return entry(f"built/schemas-{digest(ours, kernels.source() / 'Makefile')}", fill)


def validate(trees: Mapping[str, str], *options: str) -> dict[str, str]:
    """What dt-validate says of each tree, given as text. It starts slowly, so takes many."""
    with tempfile.TemporaryDirectory() as folder:
        files = [compile_tree(text, Path(f"{folder}/{index}.dtb"))
                 for index, text in enumerate(trees.values())]
        output = run("dt-validate", *options, "-s", schemas() / "all.json", *files)
    stray, *parts = re.split(rf"^{re.escape(folder)}/(\d+)\.dtb:", output, flags=re.M)
    if stray:
        raise BedError(f"dt-validate: {stray}")
    said = [""] * len(trees)
    for index, message in zip(parts[::2], parts[1::2]):
        said[int(index)] += message
    return dict(zip(trees, said))


def on_bare_board(bus: str, body: str) -> str:
    """A whole tree, as text, round the inside of a panel's node."""
    reg = re.search(r"^\s*reg = <(\w+)>", body, re.M)
    unit = f"@{int(reg[1], 0):x}" if reg else ""
    parent = {"gpio": "/", "spi": "&spi0"}.get(bus, "&i2c1")
    return (f"{BARE_BOARD} /delete-node/ &spidev0; /delete-node/ &spidev1;"
            f"{parent} {{ panel{unit} {{ {body} }}; }};")
