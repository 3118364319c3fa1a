# SPDX-License-Identifier: GPL-2.0-only
"""The chips' registers and commands, from the datasheets' tables and not from the driver."""

from dataclasses import dataclass

SEG = [f"seg{dig}" for dig in range(8)]
XSG = [f"xsg{dig}" for dig in range(8)]


@dataclass(frozen=True)
class Chip:
    digs: range
    keys: bool
    brightness: int
    # For each register: the command that writes it, and the bits that are its data.
    # A 2-wire command is its first byte, direction bit and all, above its second.
    writes: dict[str, tuple[int, int]]
    key_segs: int = 8


CHIPS = {
    "ch422": Chip(range(4), False, 1, {
        **{SEG[dig]: (first << 8, 0xff) for dig, first in enumerate((0x70, 0x72, 0x74, 0x76))},
        "oc": (0x4600, 0b00001111),
        "system": (0x4800, 0b10010101),
    }),
    "ch450": Chip(range(2, 8), True, 1, {
        **{SEG[dig]: (first << 8, 0xff)
           for dig, first in enumerate((0x64, 0x66, 0x68, 0x6a, 0x6c, 0x6e), 2)},
        "system": (0x4800, 0b00000011),
    }),
    "ch451": Chip(range(8), True, 16, {
        **{SEG[dig]: (0b1000_00000000 | dig << 8, 0xff) for dig in range(8)},
        "aux": (0b0010_10100000, 0b00000001),
        "system": (0b0100_00000000, 0b00011111),
        "display": (0b0101_00000000, 0xff),
        "flash": (0b0110_00000000, 0xff),
    }),
    "ch454": Chip(range(8), True, 16, {
        **{SEG[dig]: (0b01_010000_00000000 | dig << 9, 0xff) for dig in range(8)},
        **{XSG[dig]: (0b01_100000_00000000 | dig << 9, 0xff) for dig in range(8)},
        "aux": (0b01_000100_10100000, 0b00000001),
        "system": (0b01_001000_00000000, 0b11011011),
        "display": (0b01_001010_00000000, 0xff),
        "flash": (0b01_001100_00000000, 0xff),
    }),
}
SIXTEEN = {name: (0x6000 | dig << 9, 0xff) for dig, name in enumerate(SEG + XSG)}
CHIPS |= {
    "ch423": Chip(range(16), False, 3, {
        **SIXTEEN, "oc": (0x4400, 0xff), "oc_high": (0x4600, 0xff), "system": (0x4800, 0xff)}),
    "ch450-v2": Chip(range(2, 8), True, 3, {**CHIPS["ch450"].writes, "system": (0x4800, 0xe3)}),
    "ch452": CHIPS["ch451"],
    "ch453": Chip(range(16), True, 3, {**SIXTEEN, "system": (0x4800, 0b11101011)}),
    **dict.fromkeys(("ch455", "tm1650"), Chip(range(4), True, 8, {
        **{SEG[dig]: (first << 8, 0xff) for dig, first in enumerate((0x68, 0x6a, 0x6c, 0x6e))},
        "system": (0x4800, 0b01111101),
    }, key_segs=7)),
}
FOUR_WIRE = ("ch451", "ch452")

LEFT_SHIFT = 0b0011_00000000
RIGHT_SHIFT = 0b0011_00000010
LEFT_CYCLE = 0b0011_00000001
RIGHT_CYCLE = 0b0011_00000011


def execute(chip: str, registers: dict[str, int], command: int) -> list[str]:
    """Run a command as the driver's buses would send it, and name the registers that it loads."""
    if chip in FOUR_WIRE:
        words = [registers[name] for name in SEG]
        moved = {LEFT_SHIFT: [0, *words[:7]], LEFT_CYCLE: [words[7], *words[:7]],
                 RIGHT_SHIFT: [*words[1:], 0], RIGHT_CYCLE: [*words[1:], words[0]]}
        if command in moved:
            registers.update(zip(SEG, moved[command]))
            return SEG
    else:
        address, data = divmod(command, 256)
        command = address << 9 | data

    for name, (fixed, bits) in CHIPS[chip].writes.items():
        if command & ~bits == fixed:
            registers[name] = command & bits
            return [name]
    raise AssertionError(f"{command:#x} writes no register of a {chip}")
