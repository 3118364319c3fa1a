# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl setup: its overlays, its refusals, and what it does to the boot files."""

import re
import shlex
import struct
from random import Random

import pytest

from machines import kernels, overlays, pure, system
from machines.cache import ROOT, run
from machines.system import BOARDS, PANELS, System
from common import only, panel_options
from pure import nodes, oracle
from pure.datasheets import CHIPS

PLAIN = "ch45xctl setup --chip ch451 --digits 4"
NASTY = "a\"b'\n*/ ../\\ $(x) %s; \x1b°"
LINKS = {**{f"{wire}-gpios": "&gpio" for wire in ("din", "dclk", "load", "dout")},
         "interrupt-parent": "&gpio", "pinctrl-0": "&gpio"}


@pytest.fixture(params=BOARDS)
def board(request, tmp_path):
    return System(tmp_path, request.param)


@pytest.fixture
def pi(tmp_path):
    return System(tmp_path, "raspberrypi")


def enabled(node):
    return not node or node.text("status") in ("", "okay") and enabled(node.parent)


def for_bindings(panel):
    return overlays.on_bare_board(overlays.bus_of(panel), overlays.source(panel, links=LINKS) +
                                  overlays.children(panel))


def on_real_boards(one):
    """Its panel on each real tree of its kind, with pads that nothing else has"""
    for name in overlays.boards(one.board):
        tree = one.booted(name)
        panel = only(tree.panels())
        pads = [tree.with_phandle(state).cells("pinctrl-single,pins")[::3]
                for node in tree.walk() if enabled(node) for state in node.cells("pinctrl-0")]
        assert enabled(panel) and len(sum(pads, [])) == len(set(sum(pads, []))), name
        assert "reg" not in panel.props or [panel] == [
            node for node in panel.parent.children
            if enabled(node) and node.cells("reg") == panel.cells("reg")]
    return panel


def test_the_recipes_and_examples_suit_the_real_boards_and_the_bindings(tmp_path):
    trees = {}
    for kind in BOARDS:
        for title in PANELS:
            one = system.follow(title, tmp_path / kind / title, kind)
            trees[f"{kind}: {title}"] = for_bindings(on_real_boards(one))
        one = System(tmp_path / kind / "example", kind)
        one.write_boot(one.line_for("mine"))
        assert run("dtc", "-@", "-o", one.folder / "mine.dtbo",
                   ROOT / f"Documentation/examples/{kind}.dts") == ""
        trees[f"{kind}: example"] = for_bindings(on_real_boards(one))
    assert overlays.validate(trees) == dict.fromkeys(trees, "")


# Kinds of panel that the last release could not make
NEW_KINDS = ["--chip ch451 --digits 4 --colon 1=DIG4/SEG0 --rotate 180 --keep-at-shutdown",
             "--chip tm1650 --rotate 180 --keep-at-shutdown", "--chip ch454 --type 14 --rotate 180",
             "--chip ch422 --relays OC0=a --start-off --buttons UP --autorepeat --poll 50"]


def test_so_does_every_kind_of_panel(board):
    trees = {}
    for options in panel_options(board.board) + NEW_KINDS:
        board.write_boot(b"")
        printed = board.sh(f"ch45xctl setup --print {options}")
        assert printed.status == 0, printed.said
        assert run("dtc", "-@", "-o", "/dev/null", "-", stdin=printed.out) == "", options
        assert board.sh(f"ch45xctl setup --yes {options}").status == 0
        trees[options] = for_bindings(on_real_boards(board))
    assert overlays.validate(trees) == dict.fromkeys(trees, "")


def test_the_door_s_two_panels_fit_on_one_board(board):
    commands = system.recipe("Set up the door's panels", page="Documentation/applications.md")
    assert board.add_tree().sh(f"set -e; {commands.replace('setup', 'setup --yes')}").status == 0
    assert sorted(panel.text("label") for panel in board.start_up().tree.panels()) == [
        "door", "lock"]


def test_every_beaglebone_pin_has_its_own_pad_and_gpio(tmp_path):
    """By the kernel's own tree: the names of its lines, and the pads behind those"""
    one = System(tmp_path, "beaglebone")
    tree = overlays.load(overlays.board(overlays.boards("beaglebone")[0]))
    page = (ROOT / "Documentation/beaglebone.md").read_text().split("these pins are free:")[1]
    pins = [f"P{header}_{number}" for header, first, last in
            re.findall(r"P(\d)_(\d+)(?: to P\d_(\d+))?", page.split("\n")[0])
            for number in range(int(first), int(last or first) + 1)]
    assert len(pins) == 29
    for pin in pins:
        scl = "P9_30" if pin == "P9_17" else "P9_17"
        text = one.sh(f"ch45xctl setup --print --chip ch455 --sda {pin} --scl {scl}").out
        label, line = re.search(r"sda-gpios = <&(\w+) (\d+)", text).groups()
        bank, line = tree.labelled(label), int(line)
        assert re.match(rf"{pin}[AB]?\b", bank.text("gpio-line-names").split("\0")[line])
        ranges = zip(*[iter(bank.cells("gpio-ranges"))] * 4)
        pad, = [4 * (to + line - first) for _, first, to, count in ranges
                if 0 <= line - first < count]
        assert f"sda-pins {{ pinctrl-single,pins = <{pad:#x} 0x77 0>" in text, pin


def test_the_pi_s_header(pi):
    pins = {3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24, 19: 10,
            21: 9, 22: 25, 23: 11, 24: 8, 26: 7, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19, 36: 16,
            37: 26, 38: 20, 40: 21}
    for pin in range(42):
        text = pi.sh(f"ch45xctl setup --print --chip ch455 --sda pin{pin}"
                     f" --scl {'GPIO2' if pin > 3 else 'bcm3'}").out
        assert re.findall(r"sda-gpios = <&gpio (\d+)", text) == [str(pins[pin])] if pin in pins \
            else not text


@pytest.mark.parametrize("options, named", [line.split(" => ") for line in """
--digits 4 => chip
--chip ch456 => chip
--chip ch422 => chip
--chip ch451 --board acorn => board
--chip ch451 --label .. => label
--chip ch451 --label 12345678901234567890123456789012 => label
--chip ch451 --digits 9 => digits
--chip ch451 --digits 0 => digits
--chip ch451 --digits 1,1 => digits
--chip ch451 --digits => digits
--chip ch450 --digits 7 => digits
--chip ch450 --digits DIG0 => digits
--chip ch422 --digits 4 --lines a => digits
--chip ch451 --type 14 => type
--chip ch451 --segments 0,1,2,3,4,5,8 => segments
--chip ch451 --segments 0,1,2 => segments
--chip ch455 --transposed => transposed
--chip ch451 --digits 4 --colon 4=DIG4/SEG0 => colon
--chip ch451 --digits 4 --colon 1=DIG2/SEG0 => colon
--chip ch455 --digits 4 --colon 1=DIG4/SEG0 => colon
--chip ch451 --digits 4 --colon 1=4/0 => colon
--chip ch451 --digits 4 --led a=DIG4/SEG0 --led a=DIG4/SEG1 => led
--chip ch454 --digits 8 --led a=DIG0/SEG16 => led
--chip ch451 --matrix 5x4 => matrix
--chip ch454 --matrix 2x1 => matrix
--chip ch451 --matrix 2x1 --digits 4 => digits
--chip ch451 --matrix 2x1 --chain 3 => chain
--chip ch451 --matrix 2x1 --rotate 45 => rotate
--chip ch451 --matrix 2x1 --order 1,1 => order
--chip ch451 --rotate 90 => rotate
--chip ch451 --digits 4 --scan-limit 3 => scan-limit
--chip ch450 --chain 2 => chain
--chip ch422 --keys 1 => keys
--chip ch450 --keys '1 2 3 4 5 6 7' => keys
--chip ch455 --keys ///////1 => keys
--chip ch451 --keys 'UP WOBBLE' => keys
--chip ch451 --keys ENTER --no-typing => keys
--chip ch451 --chain 2 --key DIG0/SEG0=1 => key
--chip ch422 --lines a,a => lines
--chip ch422 --lines OC4=a => lines
--chip ch451 --lines a => lines
--chip ch422 --lines a --active-low => active-low
--chip ch422 --gpio --oc-initial 16 => oc-initial
--chip ch423 --relays a --int 4 => int
--chip ch452 --watchdog => watchdog
--chip ch451 --timeout 5 => timeout
--chip ch455 --brightness 9 => brightness
--chip ch451 --font narrow => font
--chip ch451 --refresh 5 => refresh
--chip ch451 --bus i2c => bus
--chip ch451 --din GPIO28 => din
--chip ch451 --din P9_12 => din
--chip ch451 --din 27 => din
--chip ch451 --bus spi --din 5 => din
--chip ch451 --cs 2 => cs
--chip ch451 --sda 5 => sda
--chip ch454 --bus i2c --no-ack => no-ack
--chip ch451 --board beaglebone --din P9_20 => din
--chip ch451 --clock --label 'a b' => clock
""".strip().splitlines()])
def test_a_refusal_names_the_option_and_writes_nothing(pi, options, named):
    before = pi.files()
    status, out, said = pi.sh(f"ch45xctl setup --yes {options}")
    assert (status, out, pi.files()) == (2, "", before)
    assert said.startswith(f"ch45xctl: --{named}: ") and said.count("\n") == 1


@pytest.mark.parametrize("chip", ["tm1650", "ch450", "ch451"])
@pytest.mark.parametrize("wrong, right", [
    ("--colon 1", "--colon 1={}"), ("--led x", "--led x={}"), ("--colon 1=4", "--colon 1={}"),
    ("--key x=A", "--key {}=A")])
def test_the_place_that_an_error_suggests_is_one_that_the_chip_has(pi, chip, wrong, right):
    command = f"ch45xctl setup --print --chip {chip} --digits 2 --segments 0,1,2,3,4,5,6"
    place = re.search(r"DIG\d/SEG\d", pi.sh(f"{command} {wrong}").said)[0]
    assert pi.sh(f"{command} {right.format(place)}").status == 0


def test_what_setup_accepts_the_driver_accepts(pi):
    chance, accepted = Random(1), 0

    def point():
        return f"DIG{chance.choice((0, 2, 3, 4, 7, 8, 15))}/SEG{chance.choice((0, 6, 7, 8, 16))}"

    with pure.driver() as driver:
        for _ in range(500):
            chip = chance.choice(list(CHIPS) + ["ch451", "ch454"] * 3)
            options = chance.sample([
                f"--digits {chance.choice((1, 2, 4, 7, 8, 16))}", "--digits 3,2", "--reverse",
                f"--colon 1={point()}", f"--led a={point()}", f"--key {point()}=1", "--transposed",
                "--type 16", "--chain 2", "--gpio", "--matrix 1x1", "--scan-limit 7", "--invert",
                "--segments 6,5,4,3,2,1,0,16", "--brightness 3"], chance.randrange(1, 4))
            pi.boot.write_text("")
            if pi.sh(f"ch45xctl setup --yes --chip {chip} {' '.join(options)}").status:
                continue
            panel = only(pi.booted().panels())
            leds, digits = (getattr(panel.child(name), "children", [])
                            for name in ("leds", "digits"))
            node = nodes.Node(chip, leds=[led.props["reg"] for led in leds],
                              digits=[(one.props["reg"], one.props["segments"]) for one in digits])
            node.properties = {name: value for name, value in panel.props.items() if name != "reg"}
            assert oracle.accepted(driver, node)
            accepted += 1
    assert 60 < accepted < 440


def test_every_key_that_libevdev_names(pi):
    header = (kernels.get(kernels.DEFAULT).root / "usr/src").glob("*common")
    text = (next(header) / "include/uapi/linux/input-event-codes.h").read_text()
    codes = {name: int(code, 0) for name, code in
             re.findall(r"^#define ((?:KEY|BTN)_\w+)\s+(\d\w*)", text, re.M)}
    library = next(iter(run("ldd", system.program()).split("libevdev.so.2 => ")[1].split()))
    known = [name for name in codes if name not in ("KEY_RESERVED", "KEY_MAX") and
             f"\0{name}\0".encode() in open(library, "rb").read()]
    assert len(known) > 550
    for first in range(0, len(known), 64):
        names = known[first:first + 64]
        rows = " / ".join(" ".join(names[at:at + 8]) for at in range(0, 64, 8)).lower()
        printed = pi.sh(f"ch45xctl setup --print --chip ch451 --keys '{rows}'")
        assert [int(cell, 16) for cell in re.findall(r"0x\w{4}(\w{4}) /", printed.out)] == \
            [codes[name] for name in names], printed.said


MARK = b"# The next line is from ch45xctl setup."
LINE = b"dtoverlay=ch45x-ch451"
SLOT = b"uboot_overlay_addr%d=/lib/firmware/ch45x-ch451.dtbo"


@pytest.mark.parametrize("kind, before, added", [
    ("raspberrypi", b"", LINE + b"\n"),
    ("raspberrypi", b"a=1\r\n[pi4]\r\nb=\xff\r\n[all]\r\n", LINE + b"\r\n"),
    ("raspberrypi", b"\xef\xbb\xbfa=1\r\nb=2", b"\r\n" + LINE),
    ("raspberrypi", b"[all]\n[pi4]\nb=2\n\n", MARK + b"\n[all]\n" + LINE + b"\n"),
    ("raspberrypi", b"include more.txt", b"\n" + MARK + b"\n[all]\n" + LINE),
    ("raspberrypi", b"#" + LINE + b"\n" + LINE + b"0\ndtoverlay=ch451-spi\n", LINE + b"\n"),
    ("beaglebone", b"enable_uboot_overlays=1\n#uboot_overlay_addr4=x\n", SLOT % 4 + b"\n"),
    ("beaglebone", b"#enable_uboot_overlays=1\na=1",
     b"\n" + MARK + b"\nenable_uboot_overlays=1\n" + SLOT % 4),
    ("beaglebone", b"enable_uboot_overlays=1\nuboot_overlay_addr4=x\nuboot_overlay_addr6=y",
     b"\n" + SLOT % 5)])
def test_the_boot_file_keeps_every_other_byte(tmp_path, kind, before, added):
    one = System(tmp_path, kind, before)
    before = one.start + before
    one.boot.chmod(0o755)
    start, inode = one.files(), one.boot.stat().st_ino

    for reply in ("n\n", "", "what\n"):
        status, _, said = one.sh(PLAIN, reply)
        assert (status, one.files()) == (1, start) and added.split()[-1].decode() in said
        assert "nothing was changed" in said and ("--yes" in said) == (reply != "n\n")

    assert one.sh(PLAIN, "Y\r\n").status == 0
    assert one.boot.read_bytes() == before + added and one.boot.stat().st_mode & 0o777 == 0o755
    assert one.boot.stat().st_ino != inode, "it is replaced, not written in place"
    assert one.boot.with_name(one.boot.name + ".ch45x-old").read_bytes() == before

    done = one.files()
    assert one.sh(PLAIN).status == 0 and one.files() == done
    assert one.sh(f"{PLAIN} --reverse --yes").status == 0
    assert one.boot.read_bytes() == before + added

    for _ in range(2):
        assert one.sh("ch45xctl setup --remove --label ch451 --yes").status == 0
        assert {name: data for name, data in one.files().items()
                if not name.endswith("txt.ch45x-old")} == start


def test_a_section_that_later_lines_rely_on_is_kept(pi):
    pi.boot.write_text("[pi4]\n")
    pi.sh(f"{PLAIN} --yes; echo mine=1 >>{pi.boot}; {PLAIN} --remove --yes")
    assert pi.boot.read_text().endswith("[all]\nmine=1\n")


def test_an_overlay_on_the_same_pins_is_turned_off_and_on_again(board):
    before = ("dtoverlay=ch451-gpio,keypad\ndtoverlay=ch451-gpio,din_pin=5,dclk_pin=6,load_pin=13\n"
              if board.board == "raspberrypi" else
              "uboot_overlay_addr4=/lib/firmware/BB-CH451-00A0.dtbo\nenable_uboot_overlays=1\n")
    board.add_shipped().write_boot(before.encode())

    def loaded():
        return re.findall(r"^[du].*[=/](ch45x-\w+|ch451-gpio,k|BB)", board.boot.read_text(), re.M)

    for options, names in (("--label a", ["ch45x-a"]), ("--label b", ["ch45x-b"]),
                           ("--label b --remove", ["ch45x-a"]), ("--label b", ["ch45x-b"]),
                           ("--label a --remove", ["ch45x-b"])):
        assert board.sh(f"{PLAIN} --yes {options}").status == 0
        assert loaded() == names, options
    board.sh(f"{PLAIN} --yes --label b --remove")
    assert board.boot.read_bytes() == board.start + before.encode()


@pytest.mark.parametrize("damage, cause", [
    ("printf 'uboot_overlay_addr%d=x\\n' 4 5 6 7 >>boot/uEnv.txt", "no free uboot_overlay_addr"),
    ("printf 'a\\0' >boot/uEnv.txt", "NUL bytes"), ("rm boot/uEnv.txt", "boot partition"),
    ("rmdir lib/firmware", "cannot write in"), ("touch lib/firmware/ch45x-ch451.dtbo", "not from"),
    ("PATH=${PATH%%:*}", "install device-tree-compiler")])
def test_what_stops_it_is_named_before_anything_changes(tmp_path, damage, cause):
    one = System(tmp_path, "beaglebone")
    one.sh(damage)
    before = one.files()
    status, _, said = one.sh(f"{damage * ('PATH' in damage) or ':'}; {PLAIN} --board beaglebone -y")
    assert status and cause in said and one.files() == before


def test_the_user_s_text_stays_text(board):
    text, name = shlex.quote(NASTY), shlex.quote("r" + NASTY[:-2])
    assert board.sh(f"ch45xctl setup --yes --chip ch454 --digits 1 --label {text} --message {text}"
                    f" --led {text}=DIG1/SEG0 --relays {name}").status == 0
    line = board.boot.read_text().splitlines()[-1]
    assert re.fullmatch(r"\w+=(/lib/firmware/)?ch45x-[\w-]+(\.dtbo)?", line, re.A)
    panel = only(board.booted().panels())
    assert [panel.text("label"), panel.text("wch,boot-message"), panel.text("gpio-line-names"),
            panel.at("leds/led@1,0").text("label")] == \
        [NASTY, NASTY, "r" + NASTY[:-2].strip(), NASTY]
    assert board.sh(f"ch45xctl setup --yes --remove --label {text}").status == 0
    assert not list(board.folder.iterdir())


@pytest.mark.parametrize("options", [
    "--chip ch451 --bus spi --cs 1 --speed 250000 --chain 2 --digits 8 --keys 'a b' --int 4"
    " --watchdog --align right --led x=DIG9/SEG0 --label \"it's \\$x\"",
    "--chip tm1650 --sda 5 --scl 6 --speed 50000 --digits 4 --keys '1 / 2' --message '-HI-'",
    "--chip ch454 --digits 4 --scan-limit 5 --clock"])
def test_identify_hands_on_all_that_it_does_not_ask_about(pi, options):
    pi.sh(f"ch45xctl setup --yes {options}")
    before = only((tree := pi.booted()).panels())
    pi.bind(tree)
    answers = "7\n" * ("ch454" in options) + system.SCRAMBLED

    def rest():
        panel = only(pi.booted().panels())
        assert (panel.cells("wch,digits"), panel.cells("wch,segments")) == (
            [3, 1, 0, 2], [6, 5, 4, 3, 2, 1, 0, 7])
        return [overlays.source(node, "wch,digits", "wch,segments") + overlays.children(panel)
                for node in (panel, panel.parent)]

    command = pi.sh("ch45xctl identify", answers).said.splitlines()[-1]
    assert pi.sh(f"{command} --yes").status == 0
    assert ("--clock" in command) == ("--clock" in options)
    assert rest() == [overlays.source(node, "wch,digits", "wch,segments") +
                      overlays.children(before) for node in (before, before.parent)]


@pytest.mark.parametrize("on_bus, name, cells, named", [
    (False, "vcc-supply", [1], '"vcc-supply"'), (False, "interrupts", [4, 8], "trigger"),
    (True, "i2c-gpio,sda-output-only", [], "sda-output-only"),
    (True, "i2c-gpio,timeout-ms", [9], "timeout-ms")])
def test_identify_does_not_hand_over_a_node_that_setup_cannot_say(pi, on_bus, name, cells, named):
    tree = overlays.merge("bare", "ch455-i2c-gpio,keypad,int_pin=4")
    panel = only(tree.panels())
    (panel.parent if on_bus else panel).props[name] = struct.pack(f">{len(cells)}I", *cells)
    pi.bind(tree)
    status, _, said = pi.sh("ch45xctl identify --setup")
    assert status == 2 and named in said and "Watch" not in said


def test_the_usual_i2c_bus_of_a_beaglebone_gets_its_speed_but_another_keeps_its_own(tmp_path):
    bone = System(tmp_path, "beaglebone").add_tree()
    for bus, is_set in (("", True), ("--i2c i2c1", True), ("--i2c i2c2", False)):
        overlay = bone.sh(f"ch45xctl setup --print --chip ch454 --digits 4 {bus}").out
        assert "wch,ch454" in overlay and ("clock-frequency = <100000>" in overlay) == is_set


def test_with_no_dtc_a_panel_is_removed_and_what_was_not_checked_is_said(pi):
    pi.add_shipped().write_boot(pi.line_for("ch451-gpio"))
    assert pi.sh("ch45xctl setup --yes --chip ch451 --digits 4").status == 0
    status, _, said = pi.sh("PATH=$(dirname $(command -v ch45xctl)) "
                            "ch45xctl setup --yes --remove --label ch451")
    assert status == 0 and "the other overlays, as dtc does not work" in said
    assert pi.line_for("ch451-gpio") in pi.boot.read_bytes().splitlines(True)
