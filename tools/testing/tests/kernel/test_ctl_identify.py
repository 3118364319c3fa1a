# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl identify, answered by someone who sees only a scrambled module's LEDs."""

import os
import random
import re
from dataclasses import dataclass, field, replace

import pytest

from machines import ctl
from machines.cache import run
from machines.machine import Machine
from machines.panel import Panel
from machines.rigs import Rig, digits, keymap
from common import CH450_FOUR, EIGHT, FOUR, KEY_1, KEY_2, KEY_ENTER, KEYS, PINS, QUIET, on, shapes

DEBUGFS = "/sys/kernel/debug/ch45x"
KEY_KPASTERISK, KEY_F1 = 55, 59
NAMES = {7: "a b c d e f g dp", 14: "a b c d e f g1 g2 h i j k l m dp",
         16: "a1 a2 b c d1 d2 e f g1 g2 h i j k l m dp"}


@dataclass
class Module:
    """What is soldered to a rig's chips, whatever its node says."""

    rig: Rig
    digs: list                  # of each digit from the left
    lines: list                 # of each segment in font order, then of the dot; or None
    colons: dict = field(default_factory=dict)      # the digit on its left, from 0: (DIG, SEG)
    keys: dict = field(default_factory=dict)        # (SEG, DIG): (what is printed on it, code)
    anode: bool = False
    all_lines: bool = False     # the node leaves out lines that it uses
    transposed: bool = False    # digs are SEG lines, and lines are DIG lines
    leds: dict = field(default_factory=dict)        # (DIG, SEG): name

    @property
    def names(self):
        return NAMES[len(self.lines) - 1].split()

    def glows(self, chips, dig, line):
        if self.rig.chip == "ch454" and dig >= 8:
            dig, line = dig - 8, line + 8
        chip, dig = chips[dig // len(chips[0].lit)], dig % len(chips[0].lit)
        high = chip.seg17 >> dig & 1 if line == 16 else chip.lit[dig] >> line & 1
        return chip.on and dig < chip.limit and high != self.anode

    def look(self, panel):
        """The lit segments of each digit, as bits in font order; and the lit colons."""
        chips = panel.state().chips
        return ([sum(self.glows(chips, *(dig, line)[::1 - 2 * self.transposed]) << bit
                     for bit, line in enumerate(self.lines) if line is not None)
                 for dig in self.digs],
                {position for position, point in self.colons.items() if self.glows(chips, *point)})

    def answer(self, panel, question):
        patterns, colons = self.look(panel)
        if "How many segments" in question:
            return len(self.lines) - 1
        if "How many digits" in question:
            return len(self.digs)
        leds = [name for point, name in self.leds.items()
                if self.glows(panel.state().chips, *point)]
        if "be called" in question:
            return leds[0]
        if "which digit is lit" in question and all(patterns) and len(patterns) > 1:
            return "all"
        if "which digit is lit" in question:
            return " ".join(str(n + 1) for n, pattern in enumerate(patterns) if pattern)
        if "which segment" in question:
            return " ".join(name for bit, name in enumerate(self.names)
                            if any(pattern >> bit & 1 for pattern in patterns))
        if "on its left" in question:
            [position] = colons
            return position + 1
        [yes] = [truth for words, truth in (
            ("dark", not any(patterns)), ("have a colon", self.colons),
            ("Is a colon lit", colons), ("really lack", None in self.lines[:-1]),
            ("have single LEDs", self.leds), ("Is a single LED lit", leds),
        ) if words in question]
        return "y" if yes else "n"


class Dialogue:
    """identify, running in the guest on a pipe. Unless raw, it finds no file in debugfs."""

    def __init__(self, panel, options="", raw=True):
        self.panel, self.machine = panel, panel.machine
        self.said = ""
        ctl.install(self.machine)
        self.machine.sh(f"mount -t tmpfs none {DEBUGFS};" * (not raw) +
                        "cd /tmp; : >status; [ -p answers ] || mkfifo answers; (ch45xctl identify"
                        f" {options} 2>said <answers >overlay; echo $? >status) &")
        self.pipe = self.machine.open("/tmp/answers", os.O_WRONLY)
        if not raw:
            self.machine.sh(f"sleep 0.3; umount {DEBUGFS}")

    def question(self):
        """The next one; None once the program has ended, with its status in self.status."""
        for _ in range(400):
            self.machine.sleep(25)
            said = self.machine.read("/tmp/said")
            if said != self.said and said.endswith(" "):
                new, self.said = said[len(self.said):], said
                return new.split("\n")[-1]
            status = self.machine.read("/tmp/status")
            if status:
                self.said, self.status = self.machine.read("/tmp/said"), int(status)
                self.overlay = self.machine.read("/tmp/overlay")
                self.machine.close(self.pipe)
                return None
        pytest.fail(f"identify is stuck after:\n{said}")

    def reply(self, text):
        self.machine.send(self.pipe, f"{text}\r\n".encode())

    def give(self, replies):
        """Answer the next questions with these words, whatever is lit."""
        for word in replies.split():
            assert self.question(), self.said
            self.reply(word)
        return self

    def dither(self, answer):
        """Go back from each question, which must bring the one before it, with the same lights."""
        def scene():
            question = self.question()
            return question and (question, [chip.lit for chip in self.panel.state().chips])

        before = None
        while now := scene():
            self.reply("back")
            assert scene() == (before or now), self.said
            if before:
                self.reply(answer(before[0]))
                assert scene() == now, self.said
            self.reply(answer(now[0]))
            before = now
        return self

    def follow(self, module, until="the end"):
        """Answer truly, up to the question with these words."""
        keys = list(module.keys)
        while (question := self.question()) and until not in question:
            assert len(self.said) < 8000, f"identify goes round in circles:\n{self.said}"
            if "Press a key" in question and keys:
                seg, dig = keys.pop()
                self.panel.key("press", seg, dig)
                assert "which key" in self.question()
                self.panel.key("release", seg, dig)
                self.machine.sleep(60)
                self.reply(module.keys[seg, dig][0])
            else:
                self.reply("" if "Press a key" in question else module.answer(self.panel, question))
        return self


class Rebooted(Machine):
    """A machine whose device tree has had overlays applied, as a boot loader would."""

    def __init__(self, kernel, rigs, overlays):
        self.overlays = overlays
        super().__init__(kernel, rigs)
        self.sh("modprobe ch45x")

    def _make_tree(self, *args):
        super()._make_tree(*args)
        for source in self.overlays:
            assert run("dtc", "-o", "wiring.dtbo", "-", cwd=self.folder, stdin=source) == ""
            run("fdtoverlay", "-i", "board.dtb", "-o", "board.dtb", "wiring.dtbo", cwd=self.folder)


def shuffled(count, seed):
    return random.Random(seed).sample(range(count), count)


def wide(kind, *lines):
    return digits(*lines) + f'wch,digit-type = "{kind}-segment";'


PAD = {(0, 2): ("1", KEY_1), (6, 5): ("enter", KEY_ENTER), (3, 7): ("*", KEY_KPASTERISK),
       (4, 3): ("KEY_F1", KEY_F1)}
SCRAMBLED = Module(Rig("ch451", "gpio", FOUR + KEYS + QUIET, label=r'\"; */\n/'), [2, 0, 3, 1],
                   shuffled(8, 1), keys=PAD)
SIMPLE = Module(Rig("ch451", "gpio", FOUR + QUIET), [1, 0, 3, 2], shuffled(8, 2))
SIGN = Rig("ch451", "spi", "wch,matrix = <4 1>;", chips=4)
MODULES = {
    "scrambled": SCRAMBLED,
    "scrambled node, colon on a spare DIG line": Module(
        Rig("ch451", "gpio", EIGHT + "wch,segments = <3 1 7 0 2 6 5 4>;"), [5, 7, 0, 2],
        shuffled(8, 3), colons={1: (4, 6)}),
    "no dots, two colons on their line": Module(
        Rig("ch450", "i2c", digits(*range(2, 8))), [7, 2, 6, 3, 5, 4], [6, 5, 0, 1, 2, 4, 7, None],
        colons={1: (2, 3), 3: (7, 3)}),
    "colon of the node in another place": Module(
        Rig("ch451", "gpio", FOUR + "wch,colons = <0 6 1>;"), [3, 2, 1, 0], shuffled(8, 4),
        colons={1: (6, 1)}),
    "colon in place of a dot": Module(Rig("ch451", "gpio", digits(4, 5, 6)), [6, 4, 5],
                                      [0, 2, 4, 6, 1, 3, 5, 7], colons={1: (4, 7)}),
    "common anode": Module(Rig("ch422", "i2c", FOUR), [3, 1, 0, 2], shuffled(8, 5), anode=True),
    "17 segments": Module(
        Rig("ch454", "i2c", wide(16, 0, 1, 2) +
            f"wch,segments = <{' '.join(map(str, range(17)))}>;"), [2, 0, 1],
        shuffled(16, 6) + [16]),
    "11 of 14 segments, on a node of 7": Module(
        Rig("ch454", "i2c", digits(0, 1)), [6, 1],
        [None if bit in (9, 11, 12) else line for bit, line in enumerate(shuffled(16, 7)[:15])],
        keys={(2, 6): ("2", KEY_2)}, all_lines=True),
    "digits on XSG": Module(Rig("ch454", "i2c", wide(14, 0, 1)), [9, 0, 8], shuffled(8, 8),
                            all_lines=True),
    "lines that the node leaves out": Module(Rig("ch450", "i2c-gpio", CH450_FOUR), [7, 6, 2, 3],
                                             shuffled(8, 9), keys=PAD, all_lines=True),
    "cascade": Module(
        Rig("ch451", "gpio", FOUR + keymap((0, 0, KEY_1)) + """leds { #address-cells = <2>;
            #size-cells = <0>; led@5,0 { reg = <5 0>; }; };""", chips=2, parallel=True),
        [12, 1, 8], shuffled(8, 10), keys={(5, 14): ("2", KEY_2)}, all_lines=True),
}
NARROW = {name: module for name, module in MODULES.items() if module.all_lines}
# Those that need the driver's file in debugfs, or that are there for their chip
MORE = {
    "transposed, on a node with keys alone": Module(
        Rig("ch451", "gpio", KEYS), [5, 0, 7, 2], shuffled(8, 11), transposed=True, keys=PAD),
    "17th segment that the node lacks": Module(Rig("ch454", "i2c", digits(0)), [4, 0],
                                               shuffled(16, 12) + [16]),
    "single LEDs, and a colon beyond the node": Module(
        Rig("ch453", "i2c", digits(0)), [14, 3, 9], shuffled(8, 13), colons={0: (15, 2)},
        leds={(1, 1): "alarm", (12, 7): "net"}),
    "tm1650": Module(Rig("tm1650", "i2c", digits(0)), [3, 0, 2, 1], shuffled(8, 14), anode=True,
                     keys={(6, 1): ("1", KEY_1)}),
    "ch423": Module(Rig("ch423", "i2c", digits(0)), [15, 0], shuffled(8, 15)),
}


def check_text_and_keys(panel, module):
    """Each digit shows its own character, as the font has it, with its dot or its colon."""
    size = len(module.lines) - 1
    display = panel.machine.sh(f"echo {panel.device}/linedisp.*").strip()
    font = panel.machine.read_bytes(f"{display}/map_seg{size}")
    width = len(font) // 128
    wired = sum(1 << bit for bit, line in enumerate(module.lines) if line is not None)
    count = len(module.digs)

    for chars in ("012345", "6789AK", "MXT/7%"):
        marks = [":" if n in module.colons else "." * (n == 0 and wired >> size)
                 for n in range(count)]
        dots = [mark == "." or module.colons.get(n) == (module.digs[n], module.lines[-1])
                for n, mark in enumerate(marks)]
        text = "".join(char + mark for char, mark in zip(chars, marks))
        panel.machine.write(f"{display}/message", text)
        glyphs = [int.from_bytes(font[ord(char) * width:][:width], "big") | dot << size
                  for char, dot in zip(chars, dots)]
        assert module.look(panel) == ([glyph & wired for glyph in glyphs], set(module.colons))

    if module.keys:
        evtest = panel.evtest()
        for (seg, dig), (_, code) in module.keys.items():
            panel.key("press", seg, dig)
            assert evtest.keys() == [(code, 1)]
            panel.key("release", seg, dig)
            assert evtest.keys() == [(code, 0)]
        evtest.stop()


def each_panel(machine, modules):
    """Connect the modules one at a time."""
    ctl.install(machine)
    for name, module in modules.items():
        print(name)
        panel = Panel(machine, module.rig).connect()
        assert panel.bound(), machine.new_log()
        yield module, panel
        panel.remove()
    machine.check_health()


@pytest.mark.also(*(module.rig for module in [*MODULES.values(), *MORE.values()]))
def test_one_pass_finds_any_wiring(machine):
    modules, overlays = MODULES | MORE, []
    for module, panel in each_panel(machine, modules):
        dialogue = Dialogue(panel, "--display --keys" * module.transposed).follow(module)
        assert dialogue.status == 0, dialogue.said
        overlays.append(dialogue.overlay)

    rigs = [module.rig for module in modules.values()]
    with Rebooted(machine.kernel, rigs, overlays) as rebooted:
        for module, panel in each_panel(rebooted, modules):
            check_text_and_keys(panel, module)
            for point, name in module.leds.items():
                rebooted.sh(f"echo 1 >/sys/class/leds/{name}/brightness; sleep 0.01")
                assert module.glows(panel.state().chips, *point)


@pytest.mark.parametrize("rig, replies, asked_again, cause", [
    (SIGN, "y 3", "in a row", "4 modules do not make"),
    (SIGN, "y 2 1 1", "Which module", "that answer before"),
    (Rig("ch454", "i2c", digits(0)), "9", "How many segments", "next larger"),
    (SIMPLE.rig, "y 1 1 a b c d e f g dp n perhaps", "single LEDs", '"perhaps" is not y or n')],
    ids=lambda value: str(value)[:14])
def test_an_answer_that_cannot_be_right_is_refused_with_the_cause(panel, replies, asked_again,
                                                                  cause):
    dialogue = Dialogue(panel, "--display").give(replies)
    assert asked_again in dialogue.question() and cause in dialogue.said
    dialogue.reply("quit")
    assert not dialogue.question()


@on(SIMPLE.rig)
@pytest.mark.parametrize("replies, cause", [
    ("n n", "digits stay lit"), ("y 1" + " none" * 8, "digit 1 never lit on any DIG line"),
    ("y 1 1" + " none" * 8, "a b c d e f g never lit on any SEG line"),
    ("y 1 1 a b c d e f none none n", "g never lit on any SEG line")])
def test_a_fault_of_the_wiring_is_named_and_gives_no_overlay(panel, replies, cause):
    dialogue = Dialogue(panel).give(replies)
    assert (dialogue.question(), dialogue.status, dialogue.overlay) == (None, 1, "")
    assert cause in dialogue.said.splitlines()[-1]


@pytest.mark.parametrize("rig, module, raw, told", [
    (SIMPLE.rig, {"colons": {1: (0, SIMPLE.lines[-1])}}, True, "colon is digit 2's dot"),
    (SIMPLE.rig, {"colons": {1: (6, 0)}}, False, "No colon lit.*--all-lines"),
    (Rig("ch451", "gpio", FOUR + "wch,segments = <0 1 2 3 4 5 6 0xff>;"),
     {"lines": list(range(8))}, False, "No dot lit.*--all-lines")],
    ids=lambda value: str(value)[:14])
def test_the_overlay_tells_what_was_not_found(panel, module, raw, told):
    dialogue = Dialogue(panel, raw=raw).follow(replace(SIMPLE, **module))
    assert re.search(f"// .*{told}", dialogue.overlay)


@on(SIMPLE.rig)
def test_keys_that_cannot_be_tried_are_not_passed_over_in_silence(panel):
    assert re.search("Keys were not tried.*keymap", Dialogue(panel, raw=False).follow(SIMPLE).said)


@on(SIMPLE.rig)
def test_a_name_that_is_too_long_for_an_led_is_asked_for_again(panel):
    module = replace(SIMPLE, leds={(5, 0): "net"})
    dialogue = Dialogue(panel, "--display").follow(module, until="be called")
    dialogue.reply("x" * 200)
    assert "net" in dialogue.follow(module).overlay and "too long" in dialogue.said


@on(SIMPLE.rig)
def test_a_second_identify_leaves_the_first_alone(panel):
    dialogue = Dialogue(panel).follow(SIMPLE, until="which digit is lit")
    status, said = panel.machine.attempt("ch45xctl identify </dev/null")
    assert status == 1 and "another identify" in said
    dialogue.reply(SIMPLE.answer(panel, "which digit is lit"))
    assert "wch,digits = <1 0 3 2>;" in dialogue.follow(SIMPLE).overlay


@on(Rig("ch451", "gpio", FOUR + "wch,segments = <0 1 2 3 4 5 6 0xff>; wch,colons = <1 0 7>,"
        "<2 5 0>;"))
def test_all_lines_says_which_lines_it_leaves_out(panel):
    ctl.install(panel.machine)
    overlay = panel.machine.sh("ch45xctl identify --all-lines 2>/dev/null")
    assert re.findall(r"// (\w+ line \d) is left", overlay) == ["SEG line 7", "DIG line 5"]
    assert "not the real wiring" in overlay and "wch,digits = <0 1 2 3 4 6 7>" in overlay


@on(SIGN)
@pytest.mark.parametrize("mirror", [False, True])
def test_the_turn_and_order_of_a_matrix(panel, mirror):
    order, angles = [2, 0, 3, 1], [0, 270, 90, 180] if mirror else [90, 0, 180, 270]

    def seen():
        """(module, x, y) of each lit dot"""
        for index, chip in enumerate(panel.state().chips):
            for y, x in ((y, x) for y in range(8) for x in range(8) if chip.lit[y] >> x & 1):
                x = 7 - x if mirror else x
                for _ in range(angles[index] // 90):
                    x, y = 7 - y, x
                yield order.index(index) + 1, x, y

    def answer(question):
        module, x, y = ([*seen()] or [(0, 0, 0)])[0]
        return (2 if "in a row" in question else module if "Which module" in question else
                [[1, 2], [4, 3]][y // 7][x // 7] if "corner" in question else
                "ny"[len({dot[2] for dot in seen()}) <= 1])

    dialogue = Dialogue(panel, "--display").dither(answer)
    assert f"--matrix 2x2 --rotate {','.join(map(str, angles))} --order 2,0,3,1" \
           f"{' --mirror' * mirror}\n" in dialogue.said


@on(SCRAMBLED.rig)
def test_the_display_and_the_keys_can_be_asked_about_apart(panel):
    keys = Dialogue(panel, "--keys").follow(SCRAMBLED)
    assert "digit" not in keys.said.split("This command")[0]
    assert "wch,digits = <0 1 2 3>" in keys.overlay and "KEY_F1" in keys.overlay
    display = Dialogue(panel, "--display").follow(SCRAMBLED)
    assert "Press a key" not in display.said
    assert "wch,digits = <2 0 3 1>" in display.overlay and "DIG 3: KEY_ENTER" in display.overlay


@on(Rig("ch422", "i2c", PINS))
def test_gpios_are_not_tried(panel):
    panel.do("zero")
    dialogue = Dialogue(panel)
    assert (dialogue.question(), dialogue.status, panel.log()) == (None, 3, [])
    assert "its pins are GPIOs" in dialogue.said


@pytest.mark.also(*(module.rig for module in NARROW.values()))
def test_without_debugfs_it_takes_two(machine):
    """One test for all the modules, as each round of overlays needs a boot."""
    rigs = [module.rig for module in MODULES.values()]
    widened = [machine.sh("ch45xctl identify --all-lines 2>/dev/null")
               for _ in each_panel(machine, NARROW)]

    overlays = []
    with Rebooted(machine.kernel, rigs, widened) as rebooted:
        for module, panel in each_panel(rebooted, MODULES):
            dialogue = Dialogue(panel, raw=False).follow(module)
            assert dialogue.status == 0, dialogue.said
            overlays.append(dialogue.overlay)

    with Rebooted(machine.kernel, rigs, overlays) as rebooted:
        for module, panel in each_panel(rebooted, MODULES):
            check_text_and_keys(panel, module)


def snapshot(panel):
    panel.machine.sleep(50)
    chip = panel.chip()
    return (chip.lit, chip.on, chip.duty, chip.flash,
            [panel.read(name) for name in ("message", "segments", "brightness", "blink")])


@on(SIMPLE.rig)
@pytest.mark.parametrize("ending, before", [
    ("finish", {"message": "1.2°", "blink": "1-2", "brightness": "3"}),
    ("quit", {"segments": "1 0 ff 80"}),
    ("INT", {"message": "42", "brightness": "0"}),
    ("HUP", {}),
])
@pytest.mark.parametrize("raw", [True, False])
def test_the_display_is_put_back(panel, ending, before, raw):
    for name, value in before.items():
        panel.write(name, value)
    was = snapshot(panel)

    dialogue = Dialogue(panel, raw=raw).follow(SIMPLE, until="which segment")
    assert any(panel.lit()) and not panel.chip().flash
    if ending.isupper():
        panel.machine.sh(f"kill -{ending} $(pidof ch45xctl)")
    else:
        dialogue.reply("quit" if ending == "quit" else SIMPLE.answer(panel, "which segment"))
    dialogue.follow(SIMPLE)

    assert (dialogue.status, bool(dialogue.overlay)) == ((0, True) if ending == "finish" else
                                                         (1, False))
    assert snapshot(panel) == was


@on(SIMPLE.rig)
def test_slips_can_be_mended(panel):
    dialogue = Dialogue(panel).follow(SIMPLE, until="which digit is lit")
    for reply, next_line in (("5", 0), ("\x1b", 0), ("1", 1), ("1", 1), ("back", 0), (" 2 ", 1)):
        dialogue.reply(reply)
        assert dialogue.question().startswith(f"DIG line {next_line}:")
    dialogue.reply("1")

    assert "wch,digits = <1 0 3 2>;" in dialogue.follow(SIMPLE).overlay
    assert r'"\x1b" is not a number from 1 to 4' in dialogue.said
    assert "that answer for line 0" in dialogue.said


@on(SIMPLE.rig)
def test_every_question_about_digits_takes_back(panel):
    module = Module(SIMPLE.rig, [1, 0], SIMPLE.lines, colons={0: (0, SIMPLE.lines[-1])},
                    leds={(2, 0): "net"})
    straight = Dialogue(panel, "--display").follow(module)
    dithered = Dialogue(panel, "--display").dither(lambda question: module.answer(panel, question))
    assert "net" in straight.overlay
    assert (dithered.status, dithered.overlay) == (0, straight.overlay)


@on(SCRAMBLED.rig)
def test_back_names_the_last_key_again(panel):
    dialogue = Dialogue(panel, "--keys")
    dialogue.question()
    dialogue.reply("back")
    assert "Press a key" in dialogue.question() and "none to go back to" in dialogue.said
    panel.key("press", 5, 1)
    for expected, reply in (("SEG 5, DIG 1", "1"), ("Press a key", "back"), ("[KEY_1]", "back"),
                            ("Press a key", "")):
        assert expected in dialogue.question()
        dialogue.reply(reply)
    assert not dialogue.question() and "SEG 5, DIG 1: KEY_BACK" in dialogue.overlay


@on(SCRAMBLED.rig)
def test_ending_the_input_at_the_keys_keeps_the_old_keymap(panel):
    dialogue = Dialogue(panel).follow(SCRAMBLED, until="Press a key")
    panel.machine.close(dialogue.pipe)
    panel.machine.sleep(100)
    assert panel.machine.read("/tmp/status") == "0\n"
    assert "0x0403001c /* SEG 4, DIG 3: KEY_ENTER */" in panel.machine.read("/tmp/overlay")


@on(SIMPLE.rig)
def test_a_digit_that_cannot_be_lit_gives_advice_and_no_overlay(panel):
    dialogue = Dialogue(panel, raw=False).follow(Module(SIMPLE.rig, [0, 1, 2, 3, 6], SIMPLE.lines))
    assert (dialogue.status, dialogue.overlay) == (1, "")
    assert re.search("digit 5 never lit.* --all-lines", dialogue.said)


@on(Rig("ch451", "gpio", FOUR + "wch,invert-segments; wch,colons = <1 4 0>;"))
def test_what_an_overlay_cannot_delete_is_pointed_out(panel):
    overlay = Dialogue(panel).follow(SIMPLE).overlay
    assert re.findall(r"// Remove (\S+)", overlay) == ["wch,invert-segments", "wch,colons"]
    assert "wch,invert-segments;" not in overlay


@on(SIMPLE.rig)
def test_without_debugfs_it_keeps_the_clock_away(panel):
    # Dialogue installs the tool again, which fails while that file is running.
    ctl.install(panel.machine)
    panel.machine.sh("cp /bin/ch45xctl /tmp/ch45xctl")
    panel.machine.spawn("/tmp/ch45xctl clock --blink")
    dialogue = Dialogue(panel, raw=False).follow(SIMPLE, until="which digit is lit")
    lit = panel.lit()
    panel.machine.sleep(10000)
    assert panel.lit() == lit
    dialogue.reply("quit")
    panel.machine.sleep(1000)
    assert panel.read("message") != "\n"


@on(SIMPLE.rig)
def test_without_debugfs_it_gives_way_to_other_users_of_the_display(panel):
    dialogue = Dialogue(panel, raw=False).follow(SIMPLE, until="which digit is lit")
    panel.write("message", "12")
    dialogue.reply("2")
    assert dialogue.follow(SIMPLE).status == 1 and "another program" in dialogue.said
    assert panel.lit() == shapes("12  ")

    panel.write("trigger", "timer")
    dialogue = Dialogue(panel, raw=False)
    assert (dialogue.question(), dialogue.status) == (None, 1)
    assert 'trigger "timer"' in dialogue.said
