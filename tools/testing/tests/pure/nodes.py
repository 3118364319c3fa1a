# SPDX-License-Identifier: GPL-2.0-only
"""Random device-tree nodes: ones that a chip can have, and damaged copies of those."""

import struct
from dataclasses import dataclass, field
from random import Random
from typing import Iterable

from .datasheets import CHIPS, FOUR_WIRE

UNWIRED = 0xff
FLAGS = {
    "autorepeat": tuple(CHIPS),
    "wakeup-source": tuple(CHIPS),
    "retain-state-shutdown": tuple(CHIPS),
    "wch,current-limit": (*FOUR_WIRE, "ch454"),
    "wch,digits-active-high": (*FOUR_WIRE, "ch454"),
    "wch,invert-segments": tuple(CHIPS),
    "wch,matrix-mirror": tuple(CHIPS),
    "wch,no-ack": tuple(set(CHIPS) - set(FOUR_WIRE)),
    "wch,no-sleep": tuple(set(CHIPS) - {"ch450"}),
    "wch,oc-open-drain": ("ch422", "ch423"),
    "wch,release-on-read": ("ch422", "ch423", "ch454"),
    "wch,watchdog": ("ch451",),
}
STRINGS = ("label", "wch,align", "wch,boot-message", "wch,digit-type", "wch,font")
NUMBERS = ("#daisy-chained-devices", "default-brightness", "linux,keymap", "max-brightness",
           "poll-interval", "timeout-sec", "titan,digits", "wch,clock-delay-ns", "wch,colons",
           "wch,digits", "wch,io-outputs", "wch,matrix", "wch,matrix-order", "wch,matrix-rotation",
           "wch,oc-initial", "wch,refresh-ms", "wch,scan-limit", "wch,scroll-gap",
           "wch,scroll-step-ms", "wch,segments")
PROPERTIES = (*FLAGS, "gpio-controller", "interrupt-controller", "wch,interrupt-takes-line",
              *STRINGS, *NUMBERS)

# Limits, their neighbours, and what falls within them when cut to 8 or 16 bits or multiplied
EDGES = (*range(19), 31, 32, 63, 64, 90, 127, 128, 180, 254, 255, 256, 257, 263, 270, 360, 450,
         0x10000, 0x10001, 0x7fffffff, 0x80000000, 0x80000001, 0xfffffff8, 0xffffffff)
ODD_STRINGS = (b"", b".", b"..", b"a/b", b"two\nlines", b'"%s%n', b"\xff\xfe", b"7-segment",
               b"14-segment", b"16-segment", b"7-segment\n", b"x" * 31, b"x" * 32, b"8" * 2048,
               b"8" * 2049, b"Right", b"centre", b"narrow", b"legible")


def pack_cells(cells: Iterable[int]) -> bytes:
    return b"".join((cell % 2**32).to_bytes(4, "big") for cell in cells)


def unpack_cells(value: bytes) -> list[int]:
    return [cell for cell, in struct.iter_unpack(">I", value)]


@dataclass
class Node:
    chip: str
    loads: int = 1
    douts: int = 1
    properties: dict[str, bytes] = field(default_factory=dict)
    leds: list[bytes] = field(default_factory=list)     # the "reg" of each
    digits: list[tuple[bytes, bytes]] = field(default_factory=list)     # "reg" and "segments"

    def cells(self, name: str) -> list[int]:
        return unpack_cells(self.properties.get(name, b""))

    def string(self, name: str, default: bytes) -> bytes:
        return self.properties.get(name, default).partition(b"\0")[0]

    def put(self, name: str, cells: Iterable[int]) -> None:
        """Set a property, unless there is nothing to put in it."""
        if value := pack_cells(cells):
            self.properties[name] = value

    def pack(self) -> bytes:
        """What panel_new() in harness.c takes."""
        records = [*self.properties.items(), *(("reg", reg) for reg in self.leds),
                   *(item for digit in self.digits for item in zip(("digit", "segments"), digit))]
        return bytes([list(CHIPS).index(self.chip), self.loads - 1, self.douts]) + b"".join(
            name.encode("latin-1") + struct.pack(">xH", len(value)) + value
            for name, value in records)

    @staticmethod
    def unpack(blob: bytes) -> "Node":
        """The node that panel_new() makes of any bytes."""
        kind, loads, douts = blob[:3].ljust(3, b"\0")
        node = Node(list(CHIPS)[kind % len(CHIPS)])
        if node.chip in FOUR_WIRE:
            node.loads = loads % 16 + 1
            node.douts = douts % (node.loads + 1)
        rest = blob[3:]
        while True:
            name, _, rest = rest.partition(b"\0")
            if len(rest) < 2:
                return node
            end = 2 + int.from_bytes(rest[:2], "big")
            if name == b"reg":
                node.leds.append(rest[2:end])
            elif name == b"digit":
                node.digits.append((rest[2:end], b""))
            elif name == b"segments" and node.digits:
                node.digits[-1] = (node.digits[-1][0], rest[2:end])
            else:
                node.properties[name.decode("latin-1")] = rest[2:end]
            rest = rest[end:]


def _add_digits(rng: Random, node: Node, digs: list[int]) -> None:
    """Digits, with colons and single LEDs on some of the crossings that they leave."""
    wide = node.chip == "ch454"
    size = rng.choice((7, 7, 14, 16) if wide else (7,) * 8 + (14, 16))
    lines = list(range(rng.choice((8, 16, 17)) if wide else 8))
    if 16 in lines:
        digs = digs[:7]
    elif wide and len(lines) == 8 and rng.random() < 0.6:
        digs = list(range(16))

    if size != 7 or rng.random() < 0.3:
        node.properties["wch,digit-type"] = b"%d-segment\0" % size
    if size <= len(lines) and rng.random() < 0.3:
        segments = list(range(min(size + 1, 16)))
    else:
        count = size + (rng.random() < 0.8)
        segments = rng.sample(lines, min(count - rng.choice((0, 0, 1, 3)), len(lines)))
        segments += [UNWIRED] * (count - len(segments))
        rng.shuffle(segments)
        node.put("wch,segments", segments)

    digits = rng.sample(digs, rng.choice((len(digs), rng.randint(1, len(digs)))))
    node.put("wch,digits", digits)

    free = [(dig, seg) for dig in digs for seg in lines if dig not in digits or seg not in segments]
    rng.shuffle(free)
    _add_colons(rng, node, len(digits), free)


def _add_colons(rng: Random, node: Node, digits: int, free: list[tuple[int, int]]) -> None:
    count = min(len(free), digits, rng.choice((0, 1, 2, 128)))
    node.put("wch,colons", [cell for position in rng.choices(range(digits), k=count)
                            for cell in (position, *free.pop())])
    node.leds = [pack_cells(point) for point in free[:rng.choice((0, 0, 1, 5))]]


def _add_irregular(rng: Random, node: Node, digs: list[int]) -> None:
    """Digits of which each segment is anywhere, and only some have a dot."""
    free = [(dig, seg) for dig in digs for seg in range(16 if node.chip == "ch454" else 8)]
    rng.shuffle(free)
    size = rng.choice((7, 7, 14, 16))
    if rng.random() < 0.3:
        node.properties["wch,digit-type"] = b"%d-segment\0" % size
    count = rng.randint(1, len(free) // (size + 1))
    for position in rng.sample(range(count), count):
        pairs = [(0, UNWIRED) if index and rng.random() < 0.05 else free.pop()
                 for index in range(size + rng.randrange(2))]
        node.digits.append((pack_cells([position]), pack_cells(sum(pairs, ()))))
    _add_colons(rng, node, count, free)


def _add_matrix(rng: Random, node: Node, chips: int) -> None:
    across = rng.choice([n for n in range(1, chips + 1) if chips % n == 0])
    node.put("wch,matrix", (across, chips // across))
    node.put("wch,matrix-rotation", rng.choices((0, 90, 180, 270), k=rng.choice((0, 1, chips))))
    node.put("wch,matrix-order", rng.sample(range(chips), rng.choice((0, chips))))


def _add_numbers(rng: Random, node: Node) -> None:
    choices = {"default-brightness": range(CHIPS[node.chip].brightness + 1),
               "max-brightness": range(CHIPS[node.chip].brightness + 1),
               "poll-interval": range(1, 1000),
               "timeout-sec": range(1, 600),
               "wch,clock-delay-ns": range(100001 if node.chip in FOUR_WIRE else 0),
               "wch,io-outputs": range(256 if "gpio-controller" in node.properties else 0),
               "wch,scan-limit": range(8, 9 if node.chip in FOUR_WIRE else 0),
               "wch,oc-initial": range({"ch422": 16, "ch423": 65536}.get(node.chip, 0)),
               "wch,scroll-gap": range(6),
               "wch,scroll-step-ms": range(2000),
               "wch,refresh-ms": range(0, 9000, 500)}
    for name, values in choices.items():
        if values and rng.random() < 0.2:
            node.put(name, [rng.choice(values)])


def possible(rng: Random, chip: str = "", lights: str = "") -> Node:
    """A node that must be accepted. Its lights are "digits", "matrix" or "none"."""
    node = Node(chip or rng.choice((*CHIPS, *["ch451", "ch454"] * 3)))
    chips = rng.choice((1, 1, 1, 2, 2, 3, 4, 6, 16)) if node.chip in FOUR_WIRE else 1
    if chips > 1 and rng.random() < 0.5:
        node.put("#daisy-chained-devices", [chips])
        readable = [chips - 1]
    else:
        node.loads = chips
        node.douts = rng.randint(0, chips) if node.chip in FOUR_WIRE else 1
        readable = list(range(node.douts))

    digs = [8 * index + dig for index in range(chips) for dig in CHIPS[node.chip].digs]
    lights = lights or rng.choice(("digits", "digits", "digits", "matrix", "none"))
    if lights == "digits":
        rng.choice((_add_digits, _add_digits, _add_irregular))(rng, node, digs)
    elif lights == "matrix":
        _add_matrix(rng, node, chips)
    elif node.chip in ("ch422", "ch423", "ch454"):
        node.properties["gpio-controller"] = b""
        if node.chip == "ch454":
            node.put("wch,digits", rng.sample(digs, rng.randrange(9)))

    if CHIPS[node.chip].keys and readable and rng.random() < 0.4:
        keys = [dig << 24 | seg << 16 if node.chip == "tm1650" else seg << 24 | dig << 16
                for dig in digs if dig // 8 in readable for seg in range(CHIPS[node.chip].key_segs)]
        node.put("linux,keymap", [key | rng.randrange(0x300) for key in
                                  rng.sample(keys, rng.choice((1, 4, 16, len(keys))))])

    _add_numbers(rng, node)
    for name, kinds in FLAGS.items():
        if node.chip in kinds and rng.random() < 0.25:
            node.properties[name] = b""
    for name, value in (("label", b"front"), ("wch,boot-message", b"12:34.5\xc2\xb0C booting"),
                        ("wch,align", b"right"), ("wch,align", b"center"),
                        ("wch,font", b"narrow" if lights == "matrix" else b"legible")):
        if rng.random() < 0.3:
            node.properties[name] = value + b"\0"
    return node


def _damage_cells(rng: Random, value: bytes) -> bytes:
    cells = unpack_cells(value[:len(value) // 4 * 4]) or [0]
    at = rng.randrange(len(cells))
    how = rng.randrange(9)
    if how <= 1:
        cells[at] = rng.choice(EDGES)
    elif how == 2:
        cells[at] += rng.choice((-8, -1, 1, 8))
    elif how == 3:
        cells[at] ^= 1 << rng.randrange(32)
    elif how == 4:
        cells[at] = rng.choice(cells)
    elif how == 5:
        del cells[at:at + rng.choice((1, 3, len(cells)))]
    elif how == 6:
        cells += rng.choice((cells[:1], cells[:3], [0] * 1025))
    elif how == 7:
        cells = [rng.choice((*EDGES, UNWIRED, UNWIRED))] * len(cells)
    else:
        return rng.randbytes(rng.randrange(13))
    return pack_cells(cells)


def damage(rng: Random, node: Node) -> None:
    """Make one change, which the chip may or may not be able to have."""
    how = rng.randrange(12)
    present = [name for name in node.properties if name in NUMBERS]
    name = rng.choice(present if present and how < 6 else PROPERTIES)
    if node.digits and how % 2:
        digit = list(node.digits.pop(rng.randrange(len(node.digits))))
        digit[how > 3] = _damage_cells(rng, digit[how > 3])
        node.digits.append((digit[0], digit[1]))
    elif how == 0:
        node.properties.pop(name, None)
    elif how == 6:
        other = possible(rng, node.chip).properties
        node.properties.update(rng.sample(list(other.items()), min(len(other), 2)))
    elif how == 7:
        node.leds.append(_damage_cells(rng, pack_cells((rng.randrange(16), rng.randrange(17)))))
    elif how == 8:
        changed = Node.unpack(rng.randbytes(3))
        node.chip, node.loads, node.douts = changed.chip, changed.loads, changed.douts
    elif name in STRINGS:
        node.properties[name] = rng.choice(ODD_STRINGS) + b"\0" * (rng.random() < 0.9)
    elif name in NUMBERS:
        node.properties[name] = _damage_cells(rng, node.properties.get(name, b""))
    else:
        node.properties[name] = b""


def damaged(rng: Random) -> Node:
    node = possible(rng)
    for _ in range(rng.choice((1, 1, 2, 3))):
        damage(rng, node)
    return node
