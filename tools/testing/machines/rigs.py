# SPDX-License-Identifier: GPL-2.0-only
"""Rigs: simulated chips on a bus, with the device-tree node of the panel that they make."""

import re
from dataclasses import dataclass
from typing import Iterable

from .cache import digest

# The lines of a rig's GPIO controller, as in models/sim.h
DATA, CLOCK, RESET, POWER, INT, SPARE, LOAD = range(7)
DOUT = LOAD + 17

TRIGGERS = {"edge": 2, "level": 8}
COMPATIBLES = {"ch450-v2": 'wch,ch450-v2", "wch,ch450', "tm1650": "titanmec,tm1650"}
CELLS = "#address-cells = <1>; #size-cells = <0>;"


def cells(name: str, values: Iterable[int]) -> str:
    return f"{name} = <{' '.join(map(str, values))}>;"


def digits(*lines: int) -> str:
    return cells("wch,digits", lines)


def keymap(*keys: tuple[int, int, int]) -> str:
    """Keys as (SEG, DIG, code)."""
    return cells("linux,keymap", (seg << 24 | dig << 16 | code for seg, dig, code in keys))


def _gpios(name: str, *lines: int, flags: int = 0) -> str:
    return f"{name}-gpios = {', '.join(f'<&RIG {line} {flags}>' for line in lines)};"


@dataclass(frozen=True)
class Rig:
    """In the device-tree text, &RIG is the rig's GPIO controller and &PANEL the panel.

    The bus i2c-out is i2c-gpio with an SDA that cannot be read; i2c-mux is i2c-gpio behind a mux.
    """

    chip: str               # a model of models/rig.c
    bus: str                # gpio, spi, spi-omap, spi-gpio, i2c, i2c-omap, i2c-gpio, or as above
    node: str = ""          # the panel's properties and children, but for its connection
    irq: str = ""           # edge, level, or none to poll; on GPIOs, edge is DOUT itself
    chips: int = 1          # in series, unless parallel
    parallel: bool = False
    no_ack: bool = False    # the model never acknowledges
    sleeping: bool = False  # its GPIOs are as slow as an expander's
    switched: bool = False  # it has a regulator, which is the panel's vcc-supply
    supply: str = ""        # more properties of that regulator
    flags: str = ""         # more properties of the rig itself
    compatible: str = ""    # of a peer or a clone
    revision: str = "4e"    # of a CH451: 4e or 3c
    label: str = "front"    # empty for no label property
    beside: str = ""        # more nodes on the panel's bus
    consumers: str = ""     # more platform devices
    connection: str = ""    # in place of the usual reg, speed or GPIOs

    @property
    def name(self) -> str:
        return f"rig{digest(repr(self))[:8]}"

    def __str__(self) -> str:
        cascade = f"{self.chips}{'par' if self.parallel else 'ser'}" if self.chips > 1 else ""
        parts = (self.chip, self.bus, self.irq, cascade, "noack" * self.no_ack,
                 "sleeping" * self.sleeping, "nested" * ("nested" in self.flags),
                 "3c" * (self.revision == "3c"))
        return "-".join(part for part in parts if part)

    @property
    def needs(self) -> str:
        """The kernel option for its bus."""
        if self.bus == "i2c-mux":
            return "I2C_MUX_GPIO"
        return {"gpi": "GPIOLIB", "spi": "SPI", "i2c": "I2C"}[self.bus[:3]]

    @property
    def four_wire(self) -> bool:
        return self.chip in ("ch451", "ch452")

    @property
    def address(self) -> int:
        return 0 if self.four_wire else {"max6959": 0x38, "ht16k33": 0x70}.get(self.chip, 0x24)

    def _connection(self) -> str:
        if self.bus == "gpio":
            each = range(self.chips) if self.parallel else [self.chips - 1]
            return (_gpios("din", DATA) + _gpios("dclk", CLOCK) +
                    _gpios("load", *range(LOAD, LOAD + len(each))) +
                    _gpios("dout", *(DOUT + chip for chip in each)))
        speed = "spi-max-frequency = <1000000>;" if self.four_wire else ""
        return f"reg = <{self.address}>; {speed}"

    def panel(self) -> str:
        """The panel's node."""
        compatible = self.compatible or COMPATIBLES.get(self.chip, f"wch,{self.chip}")
        text = f'compatible = "{compatible}"; {self.connection or self._connection()}'
        if self.label:
            text += f'label = "{self.label}";'
        if self.chips > 1 and not self.parallel:
            text += f"#daisy-chained-devices = <{self.chips}>;"
        if self.irq and (self.bus, self.irq) != ("gpio", "edge"):
            text += f"interrupts-extended = <&RIG {INT} {TRIGGERS[self.irq]}>;"
        if self.switched:
            text += "vcc-supply = <&RIG_vcc>;"
        unit = "" if self.bus == "gpio" else f"@{self.address:x}"
        return f"PANEL: panel-{self.name}{unit} {{ {text}\n{self.node}\n}};"

    def dts(self) -> str:
        """A child of /rigs."""
        on_bus = self.panel() + self.beside
        i2c_gpio = f"""compatible = "i2c-gpio"; {CELLS} i2c-gpio,delay-us = <1>;
            {_gpios("sda", DATA, flags=6)} {_gpios("scl", CLOCK, flags=6)}"""
        bus = {
            "gpio": on_bus,
            "spi": f"hardware-spi {{ {CELLS} {on_bus} }};",
            "spi-omap": f'hardware-spi {{ {CELLS} compatible = "ti,omap4-mcspi"; {on_bus} }};',
            "i2c": f"hardware-i2c {{ {CELLS} {on_bus} }};",
            "i2c-omap": f"hardware-i2c {{ {CELLS} omap; {on_bus} }};",
            "spi-gpio": f"""spi {{ compatible = "spi-gpio"; {CELLS} num-chipselects = <1>;
                {_gpios("mosi", DATA)} {_gpios("sck", CLOCK)} {_gpios("cs", LOAD, flags=1)}
                {_gpios("miso", DOUT + self.chips - 1)} {on_bus} }};""",
            "i2c-gpio": f"i2c {{ {i2c_gpio} {on_bus} }};",
            "i2c-out": f"i2c {{ {i2c_gpio} i2c-gpio,sda-output-only; {on_bus} }};",
            "i2c-mux": f"""RIG_i2c: i2c {{ {i2c_gpio} }};
                mux {{ compatible = "i2c-mux-gpio"; {CELLS} i2c-parent = <&RIG_i2c>;
                    {_gpios("mux", SPARE)} i2c@1 {{ reg = <1>; {CELLS} {on_bus} }}; }};""",
        }[self.bus]
        flags = {"parallel": self.parallel, "no-ack": self.no_ack, "sleeping": self.sleeping,
                 "switched": self.switched, "interrupt-controller": self.irq,
                 "on-spi": self.needs == "SPI", "revision-3c": self.revision == "3c",
                 "int-on-line": "wch,interrupt-takes-line" in self.node + self.connection}
        supply = f"""RIG_vcc: vcc {{ compatible = "regulator-fixed"; regulator-name = "vcc";
            gpio = <&RIG {POWER} 0>; enable-active-high; {self.supply} }};"""
        text = f"""RIG: {self.name} {{
            compatible = "chipsim"; model = "{self.chip}"; chips = <{self.chips}>;
            gpio-controller; #gpio-cells = <2>; #interrupt-cells = <2>;
            {" ".join(f"{flag};" for flag, wanted in flags.items() if wanted)}
            {self.flags} {supply * self.switched} {bus} {self.consumers} }};\n"""
        for mark, label in (("RIG", self.name), ("PANEL", f"{self.name}_panel")):
            text = text.replace(f"&{mark}", f"&{label}").replace(f"{mark}:", f"{label}:")
        return re.sub(r"\bRIG(_\w+:)", rf"{self.name}\1", text)
