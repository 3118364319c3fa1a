# SPDX-License-Identifier: GPL-2.0-only
"""Seeded sequences of everything that can happen to an expander: no pin moves unless named."""

import itertools
import os
from random import Random

from machines.rigs import Rig
from common import FOUR, OPEN_DRAIN, PINS, Lines, driver_log, on, suspend

STEPS = int(os.environ.get("CH45X_STEPS", 120))
IO, OC = 0xff, 0xffff00
RIGS = [Rig(chip, "i2c", PINS + own + release + outputs, switched=switched)
        for (chip, own), (release, outputs, switched) in itertools.product(
            (("ch422", ""), ("ch422", "wch,oc-open-drain;"), ("ch454", FOUR), ("ch423", ""),
             ("ch423", "wch,oc-open-drain;")),
            (("", "", True), ("wch,release-on-read;", "", False),
             ("", "wch,io-outputs = <0x0f>;", False),
             ("wch,release-on-read;", "wch,io-outputs = <0x0f>;", True)))]


def levels_of(pins):
    return pins & 0xfff | pins >> 20 & 0xfff000


class Board:
    """Each step returns the levels that it has named, as {line: level}."""

    def __init__(self, panel, chance):
        self.panel, self.chance, self.machine = panel, chance, panel.machine
        self.releases = "release-on-read" in panel.rig.node
        self.guarded = 0x0f if "io-outputs" in panel.rig.node else 0
        self.nr_lines = {"ch422": 12, "ch423": 24, "ch454": 8}[panel.rig.chip]
        self.held = {}          # line: (Lines, "input", "output" or "drain")
        self.warned = False     # that outputs float, since the last probe
        self.oc_unknown = 0     # the OC pins that the driver has not written since its probe
        self.reads = 0
        self.may_move = self.may_float = 0

    def pick(self, wanted):
        lines = [line for line, (_, kind) in self.held.items() if kind == wanted]
        return self.chance.choice(lines) if lines else None

    def request(self):
        free = [n for n in range(self.nr_lines) if n not in self.held]
        line, = self.chance.choices(free, [4 if n < 8 and self.nr_lines > 12 else 1 for n in free])
        output = self.chance.random() < (0.4 if self.releases and line < 8 else 0.7)
        level = self.chance.randrange(2)
        drive = OPEN_DRAIN * (output and self.chance.random() < 0.2)
        released = not output or drive and level
        if line >= 8:
            # The manual says that the other OC pins are then taken to be high.
            self.may_move |= self.oc_unknown & 0xff << (line & ~7)
            self.may_float = IO * ("open-drain" in self.panel.rig.node)
        elif released:
            self.may_float = IO
        if self.releases:
            # Between reads, inputs are driven high.
            inputs = [n for n, (_, kind) in self.held.items() if kind != "output"]
            self.may_move |= sum(1 << n for n in inputs) & ~self.guarded
        self.named = 1 << line
        kind = "input" if not output else "drain" if drive and line < 8 else "output"
        self.held[line] = Lines(self.panel, [line], output, drive, level), kind
        self.oc_unknown &= ~(0xff << (line & ~7))
        if line < 8 and released:
            self.may_move |= (1 << line) & ~(self.guarded * (not output))
            return {}
        return {line: level}

    def set(self):
        line, level = self.pick("output"), self.chance.randrange(2)
        if line is None:
            return {}
        self.named = 1 << line
        try:
            self.held[line][0].set(level)
        except OSError:
            pass
        return {line: level}

    def get(self):
        line = self.pick("input")
        if line is not None:
            self.may_float = IO * self.releases
            self.reads += 1
            assert self.held[line][0].get() == self.outside >> line & 1
        return {}

    def free(self):
        if self.held:
            self.held.pop(self.chance.choice(list(self.held)))[0].close()
        return {}

    def probe_again(self):
        while self.held:
            self.free()
        if self.chance.randrange(2):
            self.machine.sh("rmmod ch45x; modprobe ch45x")
        else:
            self.panel.unbind()
            self.panel.bind()
        self.warned, self.oc_unknown = False, OC
        return {}

    def idle(self):
        if self.chance.randrange(2) and self.machine.kernel.has("SUSPEND"):
            suspend(self.machine)
        elif self.panel.rig.chip == "ch454":
            self.panel.write("message", str(self.chance.randrange(99999)))
        self.machine.sleep(3100)
        return {}


def check_step(board, step, fault):
    panel, before = board.panel, board.panel.chip().pins
    board.may_move = board.may_float = board.named = 0
    panel.do(f"zero; {fault}")
    try:
        named = step()
    except OSError:
        assert step in (board.request, board.get)
        named = {}
    panel.do("fail 0 0; lose 0")
    board.machine.sleep(600 * bool(fault))
    board.warned |= any("wch,io-outputs prevents" in line for line in driver_log(board.machine))

    after = panel.chip().pins
    assert {line: levels_of(after) >> line & 1 for line in named} == named
    free = board.may_move | sum(1 << line for line in named)
    may_let_go = board.releases or not board.guarded
    if board.may_float and board.warned and not (board.releases or after >> 16 & IO):
        free |= IO
    assert not levels_of(before ^ after) & ~free
    for event in panel.log("P"):
        floating = board.may_float * (not event.value >> 16 & IO) * may_let_go
        assert not levels_of(before ^ event.value) & ~(free | board.named | floating)
    assert not board.guarded or after >> 16 & IO == IO


@on(*RIGS)
def test_no_pin_moves_that_nobody_named(bare, rig):
    chance = Random(rig.chip + rig.node)
    board = Board(bare, chance)
    board.outside = chance.randrange(256)
    bare.do(f"outside 0xff {board.outside}")
    assert bare.connect().bound()

    steps = {board.request: 8, board.set: 4, board.get: 3, board.free: 7, board.probe_again: 2,
             board.idle: 1}
    history, levels = [], set()
    try:
        for step in chance.choices(list(steps), list(steps.values()), k=STEPS):
            if len(board.held) == board.nr_lines:
                step = board.free
            fault = ""
            if step in (board.request, board.set, board.get) and chance.random() < 0.25:
                fault = chance.choice(("fail %d 1", "lose %d")) % chance.randrange(5)
            history.append((step.__name__, fault, dict(board.held).keys(), hex(bare.chip().pins)))
            check_step(board, step, fault)
            levels.add(bare.chip().pins)
    finally:
        print(*history[-12:], bare.log(), sep="\n")
        while board.held:
            board.free()
    assert len(levels) > 5
    assert board.reads or not board.releases
