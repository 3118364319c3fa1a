# SPDX-License-Identifier: GPL-2.0-only
"""What only some chips have: their brightness, sixteen digits, and key pairs."""

import errno

import pytest

from machines.rigs import Rig, digits, keymap
from common import (CH450_FOUR, FEW_KEYS, FOUR, KEYS, KEY_1, KEY_2, KEY_ENTER, PINS, QUIET,
                    SLOW_TAPS, TAKES_LINE, TM16XX_KEYS, Lines, fails_with, logged, on, shapes,
                    stroke, suspend)

SIXTEEN = digits(*range(16))
NO_DOTS = [0x06, 0x10, 0x5b, 0x4f]
SMALL = [Rig("ch455", "i2c", FOUR + FEW_KEYS), Rig("tm1650", "i2c", FOUR + TM16XX_KEYS)]


@pytest.mark.parametrize("rig, sixteenths", [
    *((Rig(chip, "i2c", CH450_FOUR), [4, 8, 16]) for chip in ("ch423", "ch450-v2", "ch453")),
    *((Rig(chip, "i2c", FOUR), range(2, 17, 2)) for chip in ("ch455", "tm1650")),
    (Rig("ch455", "i2c", FOUR + "max-brightness = <3>;"), [2, 4, 6]),
    (Rig("ch452", "gpio", FOUR), range(1, 17))], ids=lambda value: getattr(value, "chip", ""))
def test_every_brightness(panel, sixteenths):
    """The model also objects to the setting with no current limit."""
    panel.write("message", "1234")
    assert (panel.read("max_brightness"), panel.chip().duty) == (f"{len(sixteenths)}\n",
                                                                 sixteenths[-1])
    for level, duty in [*enumerate(sixteenths, 1), (0, 0), (99, sixteenths[-1])]:
        panel.write("brightness", str(level))
        panel.machine.sleep(10)
        assert panel.lit() == shapes("1234" if duty else "    ")
        assert panel.chip().duty == duty or not level


@on(Rig("tm1650", "i2c", FOUR + QUIET),
    Rig("tm1650", "i2c", FOUR + QUIET, flags="aip650;", compatible="wxicore,aip650"))
def test_digits_go_before_and_after_the_display_is_turned_on(panel):
    """The AiP650's datasheet asks for the one, and the TM1650's for the other."""
    assert panel.lit() == [0] * 4
    for name, value in (("brightness", "0"), ("message", "1234"), ("brightness", "8")):
        panel.write(name, value)
        panel.machine.sleep(10)
    assert panel.lit() == shapes("1234")


@on(Rig("ch423", "i2c", SIXTEEN + QUIET), Rig("ch453", "i2c-gpio", SIXTEEN + QUIET, no_ack=True))
def test_sixteen_digits(panel):
    panel.write("message", "0123456789.-_HELP")
    assert panel.lit() == shapes("0123456789.-_HELP")
    panel.do("zero")
    panel.write("message", "0123456789.-_HELL")
    assert (panel.lit([15]), panel.state().commands) == (shapes("L"), 1)
    panel.write("blink", "15")
    seen = set()
    for _ in range(6):
        panel.machine.sleep(100)
        seen.add(tuple(panel.lit([7, 15])))
    assert seen == {tuple(shapes("7L")), tuple(shapes("7 "))}
    panel.unbind()
    assert not any(panel.lit())


@on(Rig("ch423", "i2c", FOUR))
def test_a_ch423_scans_only_the_half_in_use(bare):
    bare.do("preset 0 0 0")
    bare.connect().write("message", "8888")
    assert (bare.chip().limit, bare.lit(range(4, 16))) == (8, [0] * 12)


@pytest.mark.needs("FB_DEFERRED_IO")
@pytest.mark.parametrize("rig, pitch, dig, seg", [
    (Rig("ch453", "i2c", f"wch,matrix = <1 1>; wch,matrix-rotation = <{angle}>;"), *rest)
    for angle, *rest in ((0, 1, 1, 2), (90, 2, 13, 1), (180, 1, 14, 5), (270, 2, 2, 6))])
def test_a_matrix_of_sixteen_dig_lines(panel, pitch, dig, seg):
    """The third pixel of the second row"""
    panel.machine.write(panel.framebuffer(), bytes(pitch) + b"\4" + bytes(15 - pitch))
    assert panel.lit(range(16)) == [(line == dig) << seg for line in range(16)]


@on(*SMALL)
def test_a_dark_display_keeps_its_keys(panel):
    evtest = panel.evtest()
    panel.write("message", "1234")
    panel.write("brightness", "0")
    panel.write("message", "5678")
    panel.do(SLOW_TAPS)
    panel.key("tap", 4, 3)
    assert (evtest.keys(), panel.lit()) == (stroke(KEY_ENTER), [0] * 4)

    inhibited = panel.machine.sh(f"echo {panel.device}/input/*/inhibited").strip()
    for value in "10":
        panel.do("zero")
        panel.machine.write(inhibited, value)
        assert (panel.chip().on, panel.lit()) == (value == "0", [0] * 4)
        assert not [event for event in panel.log("W") if event.value >> 12 == 6 and
                    event.value & 0xff], "the text does not flash"
    panel.write("brightness", "8")
    panel.machine.sleep(10)
    assert panel.lit() == shapes("5678")


@on(Rig("ch455", "i2c", FEW_KEYS), Rig("tm1650", "i2c", TM16XX_KEYS, irq="edge"))
def test_keys_alone_light_nothing(panel):
    evtest = panel.evtest()
    panel.do(SLOW_TAPS)
    panel.key("tap", 0, 2)
    assert (evtest.keys(), panel.lit(range(4))) == (stroke(KEY_1), [0] * 4)


@on(*(Rig("ch455", "i2c", keymap((0, 1, KEY_1), (1, 1, KEY_2), (4, 3, KEY_ENTER)), irq=irq)
      for irq in ("edge", "")))
def test_a_pair_is_its_two_keys(panel):
    evtest = panel.evtest()
    for script, events in (
            ("press 0 1 1", [(KEY_2, 1)]), ("press 0 0 1", [(KEY_1, 1)]),
            ("release 0 1 1", [(KEY_2, 0)]), ("release 0 0 1", [(KEY_1, 0)]),
            ("press 0 4 3", [(KEY_ENTER, 1)]),
            ("press 0 0 1; press 0 1 1", [(KEY_ENTER, 0), (KEY_1, 1), (KEY_2, 1)]),
            ("release 0 0 1; release 0 1 1; release 0 4 3", [(KEY_1, 0), (KEY_2, 0)])):
        panel.do(script)
        assert evtest.keys(100) == events, script


@on(Rig("ch455", "i2c", keymap(*((seg, dig, 2 + 4 * seg + dig) for seg in range(7)
                                 for dig in range(4)))))
def test_only_the_codes_of_the_datasheet_are_keys(panel):
    evtest = panel.evtest()
    for code in range(256):
        panel.do(f"code {code}")
        panel.machine.sleep(25)
        panel.do("code 0")
        panel.machine.sleep(25)
    singles = [event for key in range(28) for event in stroke(2 + key)]
    pairs = [(2 + dig + 4 * seg, down) for dig in range(4) for down in (1, 0) for seg in (0, 1)]
    assert evtest.keys() == singles + pairs


@pytest.mark.parametrize("rig, shown", [
    (Rig("ch455", "i2c", FOUR + FEW_KEYS + TAKES_LINE + QUIET, irq="level"), NO_DOTS),
    (Rig("tm1650", "i2c", FOUR + TM16XX_KEYS + QUIET, irq="level"), NO_DOTS),
    (Rig("ch453", "i2c", FOUR + KEYS + QUIET, irq="level"), shapes("1.23 "))], ids=str)
def test_an_interrupt_on_a_display_line(panel, shown):
    """Digits that have lost their dots give a full stop a position, in the kernel's font."""
    evtest = panel.evtest()
    panel.write("message", "1.23")
    panel.do("zero")
    panel.machine.sleep(1000)
    assert (panel.lit(), panel.state().reads, panel.state().irqs) == (shown, 0, 0)
    panel.key("tap", 0, 2)
    assert (evtest.keys(), panel.state().irqs) == (stroke(KEY_1), 1)


@pytest.mark.needs("SUSPEND")
@on(Rig("ch455", "i2c", FOUR + FEW_KEYS + "wakeup-source;", irq="edge"),
    Rig("tm1650", "i2c", FOUR + TM16XX_KEYS + "wakeup-source;", irq="level"))
def test_keys_that_wake_the_system_leave_the_display_blank(panel):
    evtest = panel.evtest()
    panel.write("message", "1234")
    panel.do("in-suspend miss 0 4 3")
    assert suspend(panel.machine, 5) < 2
    assert not any(panel.state().suspended[0].lit)
    assert (evtest.keys(), panel.lit()) == (stroke(KEY_ENTER), shapes("1234"))


@on(*(Rig(chip, "i2c-gpio", CH450_FOUR[:-5] + ">;", no_ack=True)
      for chip in ("ch423", "ch453", "ch455")))
def test_a_chip_that_is_not_there_is_not_taken_for_a_silent_one(bare):
    bare.do("unplug")
    assert not bare.connect().bound()
    assert f"no {bare.rig.chip} answers" in logged(bare.machine)


@on(Rig("ch423", "i2c-gpio", PINS + QUIET))
def test_once_a_chip_has_acknowledged_its_silence_is_an_error(bare):
    bare.do("unplug")
    assert bare.connect().bound(), "it may be a silent chip with all its pins high"
    bare.do("plug")
    bare.machine.sh("sleep 0.1; gpioset front 8=0")
    bare.do("unplug")
    assert bare.machine.attempt("gpioset front 9=0")[0]


@on(Rig("ch423", "i2c-gpio", PINS + QUIET, no_ack=True))
def test_a_chip_that_has_shown_itself_silent_is_not_asked_again(panel):
    for levels, line in ((0xff, "1"), (0xfe, "0")):
        panel.do(f"outside 0xff {levels}")
        assert panel.machine.sh("gpioget front 0").strip() == line
    panel.do("zero")
    panel.machine.sh("gpioset front 8=0")
    assert (panel.state().commands, panel.state().clocks) == (1, 19)


@on(Rig("ch452", "gpio", FOUR + KEYS + "wch,clock-delay-ns = <0>;", irq="edge"),
    Rig("ch452", "spi", FOUR + KEYS, connection="reg = <0>; spi-max-frequency = <10000000>;"))
def test_a_ch452_is_never_clocked_too_fast(panel, rig):
    evtest = panel.evtest()
    panel.write("message", "1234")
    panel.key("tap", 0, 2)
    assert (panel.lit(), evtest.keys()) == (shapes("1234"), stroke(KEY_1))
    assert panel.state().spi_hz == 2000000 * (rig.bus == "spi")


@on(Rig("ch454", "i2c", PINS))
def test_the_seg_pins_of_a_ch454_are_inputs(panel):
    panel.do("outside 0xffff 0xa10f")
    assert panel.machine.sh("gpioget front 0 7 8 9 13 15") == "1 0 1 0 1 1\n"
    with Lines(panel, [0], True):
        panel.do("zero")
        assert panel.machine.sh("gpioget front 8 9") == "1 0\n"
        with fails_with(errno.EINVAL):
            Lines(panel, [8], True)
        assert panel.log("WP") == []


@on(Rig("ch454", "i2c", PINS + digits(0)), Rig("ch454", "i2c", PINS + KEYS))
def test_but_not_while_they_are_scanned(panel):
    assert "[front] (8 lines)" in panel.machine.sh("gpiodetect")


@on(Rig("ch423", "i2c", PINS + "wch,oc-initial = <0x00f0>;" + QUIET))
def test_a_ch423_writes_only_the_eight_outputs_that_are_named(bare):
    bare.do("preset 0 0 0x3cf000")
    bare.connect().do("zero")
    bare.machine.sh("gpioset front 8=1")
    assert [event.value for event in bare.log("W")] == [0x44f1]
    bare.machine.sh("gpioset front 23=1")
    assert [event.value for event in bare.log("W")] == [0x44f1, 0x4680]
