# SPDX-License-Identifier: GPL-2.0-only
"""Keys, as evtest sees them."""

import re
import struct

import pytest

from machines.rigs import Rig, keymap
from common import (CH450_FOUR, FOUR, KEY_1, KEY_2, KEY_3, KEY_ENTER, KEYPADS, KEYS, QUIET,
                    driver_log, on, only, stroke)

EVIOCSKEYCODE = 0x40084504
WITH_IRQ = [rig for rig in KEYPADS if rig.irq]


@on(*KEYPADS, Rig("ch451", "gpio", KEYS, irq="edge", sleeping=True),
    Rig("ch454", "i2c", KEYS, irq="edge", flags="nested;", sleeping=True))
def test_one_press_and_one_release_for_each_keystroke(panel):
    evtest = panel.evtest()
    for seg, dig, code in ((4, 3, KEY_ENTER), (4, 3, KEY_ENTER), (0, 2, KEY_1)):
        panel.key("press", seg, dig)
        assert evtest.keys(4000) == [(code, 1)]
        panel.key("release", seg, dig)
        assert evtest.keys(200) == [(code, 0)]
    assert 'Input device name: "front"' in evtest.text()
    assert re.findall(r"MSC_SCAN\), value (\w+)", evtest.text()) == (
        ["1c"] * 4 + ["10"] * 2 if panel.rig.chip == "tm1650" else ["23"] * 4 + ["02"] * 2)


@on(*KEYPADS)
def test_a_second_key_releases_the_first(panel):
    evtest = panel.evtest()
    panel.do("release-code 0x15; press 0 4 3")
    assert evtest.keys(100) == [(KEY_ENTER, 1)]
    panel.key("press", 1, 3)
    assert evtest.keys() == [(KEY_ENTER, 0), (KEY_2, 1)]
    panel.do("release 0 4 3; release 0 1 3")
    assert evtest.keys(4000) == [(KEY_2, 0)]
    assert "value 15" not in evtest.text()


@on(*KEYPADS)
def test_the_shortest_tap_that_the_chip_sees(panel, rig):
    """A CH450 or CH455 can see one that fits between two polls."""
    evtest = panel.evtest()
    panel.do("response 60" * (rig.chip in ("ch450", "ch455") and not rig.irq))
    for seg, dig, code in ((1, 3, KEY_2), (1, 3, KEY_2), (4, 3, KEY_ENTER)):
        panel.key("tap", seg, dig)
        assert evtest.keys() == stroke(code)


@on(*(rig for rig in KEYPADS if rig.four_wire))
def test_a_tap_that_is_over_before_the_read(panel):
    evtest = panel.evtest()
    for seg, dig, code in ((1, 3, KEY_2), (1, 3, KEY_2), (7, 7, KEY_3)):
        panel.key("miss", seg, dig)
        assert evtest.keys() == stroke(code)


@on(*(rig for rig in WITH_IRQ if rig.bus != "spi-gpio"))
def test_no_released_code_is_a_key_even_after_a_false_edge(panel):
    evtest = panel.evtest()
    for code in (0x02, 0x0b, 0x3f, 0x23, 0x00, 0x2a):
        panel.do(f"release-code {code}")
        panel.key("tap", 4, 3)
        assert evtest.keys() == stroke(KEY_ENTER)
        panel.do("stuck 1; stuck 0")
        assert evtest.keys() == []
    if not panel.rig.four_wire:
        panel.do("code 0x02")
        assert evtest.keys() == []


@on(*(Rig(chip, bus, keymap(*((seg, dig, 2 + seg * 8 + dig) for seg in range(8)
                              for dig in range(2 * (chip == "ch450"), 8))), irq="edge")
      for chip, bus in (("ch451", "gpio"), ("ch451", "spi"), ("ch454", "i2c"), ("ch450", "i2c"))))
def test_every_key_of_a_panel_with_no_display(panel, rig):
    evtest = panel.evtest()
    panel.do(f"bit7 {int(rig.chip == 'ch450')}")
    expected = []
    for code in range(64):
        if rig.chip != "ch450" or code % 8 >= 2:
            for action in ("press", "release"):
                panel.key(action, code // 8, code % 8)
                panel.machine.sleep(25)
            expected += stroke(2 + code)
    assert evtest.keys() == expected
    assert not panel.chip().on
    assert panel.machine.attempt(f"ls {panel.sysfs}")[0]


@on(Rig("ch450", "i2c-gpio", KEYS, no_ack=True))
def test_the_key_that_reads_like_a_missing_chip_waits_for_its_release(panel):
    evtest = panel.evtest()
    panel.do("bit7 1; press 0 7 7")
    assert evtest.keys(500) == []
    panel.key("release", 7, 7)
    assert evtest.keys() == stroke(KEY_3)


@on(*WITH_IRQ)
def test_an_interrupt_left_low_by_the_last_boot(bare):
    bare.do("preset 0 0x02; miss 0 4 3")
    evtest = bare.connect().evtest()
    assert evtest.keys() == []
    bare.key("press", 0, 2)
    assert evtest.keys() == [(KEY_1, 1)]


@on(Rig("ch454", "i2c", KEYS, irq="edge"))
def test_a_press_whose_edge_was_lost_is_found_at_the_next_refresh(panel):
    evtest = panel.evtest()
    panel.do("stuck 1")
    panel.machine.sleep(100)
    panel.key("press", 0, 2)
    assert evtest.keys(3100) == [(KEY_1, 1)]


@on(*KEYPADS[:2])
def test_a_key_pressed_while_text_scrolls(panel):
    evtest = panel.evtest()
    panel.write("scroll_step_ms", "4")
    panel.write("message", "8.1-7_23456 90")
    assert evtest.keys(500) == []
    for _ in range(10):
        panel.key("press", 0, 2)
        panel.machine.sleep(47)
        panel.key("release", 0, 2)
        assert evtest.keys(53) == stroke(KEY_1)


@on(Rig("ch454", "i2c", KEYS + "autorepeat; poll-interval = <100>;" + QUIET))
def test_autorepeat_and_poll_interval(panel):
    evtest = panel.evtest()
    panel.do("zero; press 0 0 2")
    events = evtest.keys(1000)
    assert events[0] == (KEY_1, 1) and set(events[1:]) == {(KEY_1, 2)}
    assert panel.state().reads in (9, 10)


@on(*(Rig(chip, bus, KEYS + "poll-interval = <1000>;", irq="edge")
      for chip, bus in (("ch451", "gpio"), ("ch454", "i2c"))))
def test_the_same_key_twice_within_a_long_poll_interval(panel):
    evtest = panel.evtest()
    for action in ("press", "release") * 2:
        panel.key(action, 4, 3)
        panel.machine.sleep(80)
    assert evtest.keys(2500) == stroke(KEY_ENTER) * 2


@on(KEYPADS[0])
def test_a_key_can_be_remapped_even_while_it_is_down(panel):
    evtest = panel.evtest()
    panel.key("press", 4, 3)
    assert evtest.keys() == [(KEY_ENTER, 1)]
    with panel.machine.opened(panel.evdev()) as fd:
        for scancode, code in ((0x22, KEY_ENTER), (0x23, 30)):
            panel.machine.ioctl(fd, EVIOCSKEYCODE, struct.pack("II", scancode, code))
    panel.key("release", 4, 3)
    assert evtest.keys() == [(KEY_ENTER, 0)]
    panel.key("tap", 4, 3)
    assert evtest.keys() == stroke(30)


@on(*KEYPADS[:2], KEYPADS[-1])
def test_nothing_is_scanned_or_left_down_while_the_keypad_is_not_in_use(panel):
    """The console's keyboard handler keeps any keyboard open, so this inhibits it."""
    inhibited = panel.machine.sh(f"echo {panel.device}/input/*/inhibited").strip()
    evtest = panel.evtest()
    panel.key("press", 0, 2)
    panel.machine.sleep(50)
    panel.machine.write(inhibited, "1")
    assert evtest.keys() == stroke(KEY_1)
    panel.do("zero; release 0 0 2; tap 0 1 3")
    panel.machine.sleep(7000)
    assert (panel.state().reads, panel.chip().keys) == (0, 0)
    panel.machine.write(inhibited, "0")
    assert evtest.keys() == []
    panel.key("press", 4, 3)
    assert evtest.keys() == [(KEY_ENTER, 1)]


@on(Rig("ch451", "gpio", keymap((1, 18, KEY_1)), chips=3, irq="edge"),
    Rig("ch451", "spi", keymap((1, 18, KEY_1)), chips=3, irq="level"),
    Rig("ch451", "spi-gpio", keymap((1, 18, KEY_1)), chips=3))
def test_keys_on_the_last_chip_of_a_chain(panel):
    evtest = panel.evtest()
    panel.key("press", 1, 18)
    assert evtest.keys(3500) == [(KEY_1, 1)]
    panel.key("release", 1, 18)
    assert evtest.keys() == [(KEY_1, 0)]
    assert "MSC_SCAN), value 32" in evtest.text()


@on(*(Rig("ch451", "gpio", keymap((0, 0, KEY_1), (0, 8, KEY_2), (5, 23, KEY_3)), chips=3,
          parallel=True, irq=irq) for irq in ("edge", "")))
def test_keys_on_every_chip_of_a_parallel_cascade(panel):
    evtest = panel.evtest()
    for action, value in (("press", 1), ("release", 0)):
        for seg, dig, code in ((0, 8, KEY_2), (5, 23, KEY_3), (0, 0, KEY_1)):
            panel.key(action, seg, dig)
            assert evtest.keys() == [(code, value)]


@pytest.mark.parametrize("rig, stuck", [
    (Rig("ch454", "i2c", FOUR + KEYS, irq="level"), 1),
    (Rig("ch450", "i2c-gpio", CH450_FOUR + KEYS, irq="level"), 1),
    (Rig("ch451", "spi", FOUR + KEYS, irq="level"), 1),
    (Rig("ch451", "gpio", FOUR + KEYS, irq="level"), 2),
    (Rig("ch451", "gpio", FOUR + KEYS, irq="edge"), 2)], ids=str)
def test_an_interrupt_stuck_low_causes_no_storm_and_no_key(panel, stuck):
    evtest = panel.evtest()
    panel.key("tap", 4, 3)
    assert evtest.keys() == stroke(KEY_ENTER)
    panel.do(f"zero; stuck {stuck}")
    assert evtest.keys(5000) == []
    assert panel.state().irqs < 250
    log = driver_log(panel.machine)
    assert len(log) <= 1
    if stuck == 1:
        assert "interrupt is stuck" in only(log)
        panel.key("press", 0, 2)
        assert evtest.keys() == [(KEY_1, 1)]
        panel.key("release", 0, 2)
        assert evtest.keys() == [(KEY_1, 0)]
    panel.do("stuck 0")
    assert evtest.keys(1500) == []
    panel.key("tap", 1, 3)
    assert evtest.keys() == stroke(KEY_2)


@on(Rig("ch451", "gpio", KEYS, irq="edge"), Rig("ch451", "spi", KEYS),
    Rig("ch454", "i2c", KEYS, irq="level"), Rig("ch450", "i2c", KEYS), Rig("ch453", "i2c", KEYS))
def test_any_byte_as_a_key_code_does_no_harm(panel):
    evtest = panel.evtest()
    for code in range(256):
        panel.do(f"code {code}")
        panel.machine.sleep(25)
    panel.do("code -1")
    events = evtest.keys()
    assert {code for code, _ in events} == {KEY_1, KEY_2, KEY_3, KEY_ENTER}
    assert events == [event for code, _ in events[::2] for event in stroke(code)]
