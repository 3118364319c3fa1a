# SPDX-License-Identifier: GPL-2.0-only
"""The shipped overlays: built, merged with boards' trees, checked by dt-schema and put on rigs.

Debian has no dtmerge, so the Raspberry Pi's parameters are applied by the model in loaders/. If
CH45X_DTMERGE names the real program, it does all the merging instead.
"""

import functools
import os
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Mapping, Optional

from loaders import dtoverlay
from loaders.tree import Node as Node, dump as dump, load as load  # noqa: F401

from . import kernels, rigs
from .cache import ROOT, Arg, BedError, digest, entry, run
from .debian import STABLE, Archive, host_arch

DTS = ROOT / "dts"
BINDINGS = ROOT / "Documentation/devicetree/bindings"
PI, BONE = (sorted(re.findall(rf"{folder}/(\S+)\.dtbo", run("make", "-s", "-C", DTS, "list")))
            for folder in ("raspberrypi", "beaglebone"))

# Mainline's trees lack these labels and nodes of the Raspberry Pi's own kernel.
PI_LABELS = """
/ {
    aliases { i2c = &i2c1; };
    __overrides__ { i2c_arm = <&i2c1>, "status"; spi = <&spi>, "status"; };
};
i2c_arm: &i2c1 { status = "disabled"; };
spi0: &spi {
    pinctrl-0 = <&spi0_gpio7>;
    cs-gpios = <&gpio 8 1>, <&gpio 7 1>;
    spidev0: spidev@0 { compatible = "spidev"; reg = <0>; };
    spidev1: spidev@1 { compatible = "spidev"; reg = <1>; };
};"""
MAINLINE = {
    "bcm2837-rpi-3-b-plus": ("broadcom", PI_LABELS),
    "bcm2711-rpi-4-b": ("broadcom", PI_LABELS),
    "am335x-boneblack": ("ti/omap", ""),
}
# Trees that only the tests of setup ask for, by name
OTHERS = {name: (folder, "") for folder, names in {
    "ti/omap": "am335x-bonegreen am335x-bonegreen-wireless am335x-pocketbeagle am5729-beagleboneai",
    "ti": "k3-am625-beagleplay",
    "allwinner": "sun50i-h616-orangepi-zero2 sun50i-a64-pine64 sun8i-h3-orangepi-pc",
    "rockchip": "rk3066a-marsboard rk3328-rock64 rk3568-rock-3a rk3588s-rock-5a",
    "amlogic": "meson-sm1-odroid-c4 meson-gxl-s905x-libretech-cc meson-gxbb-odroidc2 meson-axg-s400"
}.items() for name in names.split()}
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
    folder, more = (MAINLINE | OTHERS)[name]
    linux = kernels.source()
    top = next(linux.glob(f"arch/arm*/boot/dts/{folder}/{name}.dts")).parent

    def fill(into: Path) -> None:
        run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
            "-I", linux / "scripts/dtc/include-prefixes", "-I", linux / "include",
            top / f"{name}.dts", "-o", into / "board.dts")
        compile_tree((into / "board.dts").read_text() + more, into / "board.dtb", top)

    return entry(f"built/{name}-{digest(more, linux / 'Makefile')}", fill) / "board.dtb"


def _merge(base: Node, name: str, parameters: list[str]) -> None:
    top = load(overlay(name))
    dtoverlay.link(base, top)
    for parameter in parameters:
        dtoverlay.set_parameter(base, top, parameter)
    dtoverlay.merge(base, top)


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
        consumers="".join(
            f"{node.name} {{ {source(node)} {children(node, {'gpios': '&PANEL'})} }};"
            for node in tree.children if node.name.startswith(("relays-", "buttons-"))),
        adapter=source(panel.parent, *muxing, links=links)
        if panel.parent and bus == "i2c-gpio" else "")


def dt_schema(program: str, *arguments: Arg) -> str:
    """Run a program of Debian 12's dt-schema, as Debian 13 has no such package."""
    def fill(into: Path) -> None:
        Archive(STABLE, host_arch()).unpack(into, "dt-schema", "python3-jsonschema")

    root = entry("dt-schema", fill, "Fetching dt-schema")
    return run("env", f"PYTHONPATH={root}/usr/lib/python3/dist-packages", "PYTHONWARNINGS=ignore",
               root / "usr/bin" / program, *arguments)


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
        faults = dt_schema("dt-mk-schema", "-j", "-o", into / "all.json", into / "bindings")
        if faults:
            raise BedError(faults)

    return entry(f"built/schemas-{digest(ours, kernels.source() / 'Makefile')}", fill)


def validate(trees: Mapping[str, str], *options: str) -> dict[str, str]:
    """What dt-validate says of each tree, given as text. It starts slowly, so takes many."""
    with tempfile.TemporaryDirectory() as folder:
        files = [compile_tree(text, Path(f"{folder}/{index}.dtb"))
                 for index, text in enumerate(trees.values())]
        output = dt_schema("dt-validate", *options, "-s", schemas() / "all.json", *files)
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
