# SPDX-License-Identifier: GPL-2.0-only
"""Brown-outs, corrupted registers, loose plugs and bad buses."""

import errno
import random

import pytest

from machines.rigs import Rig, digits, keymap
from common import (CH450_FOUR, EIGHT, FEW_KEYS, FOUR, KEYPADS, KEYS, KEY_1, PINS, QUIET,
                    TAKES_LINE, driver_log, every_connection, fails_with, on, only, shapes, stroke)

REFRESH_MS = 3000
EVERY_KEY = keymap(*((seg, dig, 2 + 8 * seg + dig) for seg in range(8) for dig in range(8)))
CHAIN = digits(0, 9, 18, 27) + keymap((0, 26, KEY_1)) + "wch,watchdog;"
BUSES = [rig for rig in every_connection(QUIET) if rig.bus in ("spi", "i2c")]


def settings(panel):
    return [{name: value for name, value in vars(chip).items() if "fired" not in name}
            for chip in panel.state().chips]


@on(*every_connection(),
    *(Rig("ch451", bus, FOUR + KEYS + "wch,watchdog;", irq="edge") for bus in ("gpio", "spi")),
    *(Rig("ch451", bus, CHAIN, chips=4, irq="edge") for bus in ("gpio", "spi")),
    Rig("ch451", "gpio", CHAIN, chips=4, parallel=True),
    Rig("ch454", "i2c", FOUR + KEYS + PINS, irq="level"), Rig("ch422", "i2c", PINS),
    Rig("ch423", "i2c", PINS), Rig("ch455", "i2c", FOUR + FEW_KEYS + TAKES_LINE, irq="level"),
    Rig("ch450", "i2c-gpio", CH450_FOUR + KEYS, no_ack=True))
def test_one_refresh_heals_everything(panel, rig):
    machine = panel.machine
    evtest = panel.evtest() if "keymap" in rig.node else None
    if "digits" in rig.node:
        panel.write("message", "1234" if TAKES_LINE in rig.node else "1.234")
        panel.write("brightness", "1")
        if rig.chip in ("ch451", "ch452", "ch454"):
            machine.sh(f"cd {panel.sysfs}; echo 1 >blink; echo 1 >blink_fast")
    if "gpio-controller" in rig.node:
        machine.sh("gpioset front 0=0 3=0" + " 9=0" * (rig.chip != "ch454") +
                   " 23=0" * (rig.chip == "ch423"))
    if "watchdog" in rig.node:
        machine.spawn("watchdog -F -T 10 -t 1 /dev/watchdog")
    machine.sleep(100)
    good = settings(panel)

    every = range(rig.chips)
    for fault in ("; ".join(f"brownout {chip}" for chip in every), "brownout 0 0xfff", "unplug",
                  *("; ".join(f"corrupt {chip} {seed + chip}" for chip in every)
                    for seed in range(1, 7))):
        panel.do(fault)
        assert settings(panel) != good or rig.irq, "an echo on DOUT may heal it at once"
        if fault == "unplug":
            machine.sleep(4000)
            panel.do("plug")
            machine.sleep(400)
        machine.sleep(REFRESH_MS)
        assert settings(panel) == good, fault

    if evtest:
        assert evtest.keys() == []
        panel.key("press", 0, 2 + 8 * (rig.chips - 1))
        assert evtest.keys() == [(KEY_1, 1)]
    machine.attempt("killall watchdog; sleep 0.1")
    panel.do("forgive")


@on(*KEYPADS)
@pytest.mark.parametrize("fault", ["brownout 0", "unplug"])
def test_a_held_key_does_not_stick_when_the_chip_goes(panel, fault):
    evtest = panel.evtest()
    panel.do("bit7 1" * (panel.rig.chip in ("ch450", "ch453")) + "; press 0 0 2")
    panel.machine.sleep(100)
    panel.do(f"{fault}; release 0 0 2")
    assert evtest.keys(300) == stroke(KEY_1)
    panel.do("plug")
    assert evtest.keys(4000) == []
    panel.do("forgive")


@on(*(Rig("ch451", bus, EIGHT + EVERY_KEY + QUIET, irq=irq) for bus in ("gpio", "spi")
      for irq in ("edge", "level", "")))
def test_the_echo_of_a_reset_ch451_is_never_a_key(panel):
    evtest = panel.evtest()
    chance = random.Random(1)
    for _ in range(120):
        panel.do(f"brownout 0 {chance.choice([0, 0xfff])}")
        for _ in range(chance.randrange(3)):
            panel.write("segments", "0 " * chance.randrange(8) + f"{chance.randrange(256):x}")
        panel.machine.sleep(45)
    assert evtest.keys() == []
    panel.do("forgive")


@on(*BUSES)
def test_a_dead_bus_fails_the_write_and_a_later_one_repairs(panel):
    panel.write("message", "1234")
    panel.do("fail 0 -1; brownout 0")
    with fails_with(errno.EIO):
        panel.write("message", "1235")
    panel.do("fail 0 0")
    panel.write("message", "1235")
    assert panel.lit() == shapes("1235")


@on(Rig("ch451", "gpio", FOUR + QUIET))
def test_a_gpio_that_fails_in_mid_word_loads_nothing(panel, kernel):
    if kernel.version < (6, 17):
        pytest.skip("this kernel's GPIO outputs cannot report an error")
    for before in range(0, 26, 5):
        panel.write("message", "1")
        panel.do(f"zero; fail {before} 1")
        with fails_with(errno.EIO):
            panel.write("message", "2")
        assert panel.lit() == shapes("1   ") and panel.log("W") == []


@on(Rig("ch451", "spi", FOUR + KEYS), Rig("ch454", "i2c", FOUR + KEYS + """leds {
    #address-cells = <2>; #size-cells = <0>;
    led@4,0 { reg = <4 0>; linux,default-trigger = "heartbeat"; }; };""", irq="level"))
def test_a_dead_bus_neither_spins_nor_floods_the_log(panel):
    evtest = panel.evtest()
    panel.write("message", "12345")
    panel.machine.sleep(5000)
    panel.machine.new_log()
    panel.do("zero; fail 0 -1; press 0 0 2")
    panel.machine.sleep(10000)
    assert panel.state().transfers < 600
    failed = only(driver_log(panel.machine))
    assert "bus error -EIO" in failed or "bus error -5" in failed
    panel.do("fail 0 0")
    assert evtest.keys(1000) == [(KEY_1, 1)]
    back = only(driver_log(panel.machine))
    assert "works again" in back


@on(Rig("ch450", "i2c", KEYS), Rig("ch454", "i2c", FOUR + KEYS, irq="edge"),
    Rig("ch422", "i2c", PINS + "wch,io-outputs = <1>;"))
def test_an_unplugged_chip_is_one_line_and_its_return_another(panel):
    def health():
        return panel.machine.sh(f"cd {panel.device}; cat bus_failing bus_errors").split()

    assert health() == ["0", "0"]
    for _ in range(2):
        panel.do("unplug")
        panel.machine.sleep(20000)
        assert len(driver_log(panel.machine)) == 1 and health()[0] == "1"
        panel.do("plug")
        panel.machine.sleep(14000)
        assert len(driver_log(panel.machine)) == 1
        assert health()[0] == "0" and int(health()[1]) > 5


@on(Rig("ch454", "i2c", FOUR + QUIET))
def test_a_bus_is_failing_until_it_has_worked_and_ten_seconds_have_passed(panel):
    def failing_after(ms):
        panel.machine.sleep(ms)
        return int(panel.machine.read(f"{panel.device}/bus_failing"))

    for text, idle_ms in (("1", 0), ("2", 11000)):
        panel.do("fail 0 1")
        with fails_with(errno.EIO):
            panel.write("message", text)
        assert failing_after(idle_ms) == 1
        panel.write("message", "3")
        assert [failing_after(9000), failing_after(2000)] == [int(not idle_ms), 0]


@on(Rig("ch450", "i2c", CH450_FOUR + KEYS))
def test_a_loose_wire_does_not_fill_the_log(panel):
    panel.do("flaky 20")
    panel.machine.sleep(60000)
    assert 1 <= len(driver_log(panel.machine)) <= 12


@on(Rig("ch451", "spi", FOUR + KEYS, irq="edge"), Rig("ch454", "i2c", FOUR + KEYS, irq="edge"),
    Rig("ch450", "i2c", CH450_FOUR + KEYS))
def test_a_flaky_bus_neither_doubles_nor_loses_a_key(panel):
    evtest = panel.evtest()
    panel.do("flaky 50")
    for _ in range(30):
        panel.key("press", 0, 2)
        panel.machine.sleep(300)
        panel.key("release", 0, 2)
        assert evtest.keys(300) == stroke(KEY_1)


@on(*BUSES)
def test_a_flaky_bus_gets_there_bit_by_bit(panel):
    panel.do("flaky 300")
    errors = 0
    for text in ("1234", "5678", "9012", "3456"):
        for _ in range(40):
            try:
                panel.write("message", text)
                break
            except OSError:
                errors += 1
        assert panel.lit() == shapes(text)
    assert errors


@on(Rig("ch451", "gpio", FOUR + """leds { #address-cells = <2>; #size-cells = <0>;
    led@4,0 { reg = <4 0>; label = "alarm"; }; };"""))
@pytest.mark.parametrize("led", ["front", "alarm"])
def test_unbinding_while_the_led_core_s_files_are_written(panel, led):
    machine = panel.machine
    for _ in range(3):
        machine.sh(f"for write in 'timer >trigger' '1 >brightness'; do (cd /sys/class/leds/{led};"
                   " while eval echo $write; do :; done) 2>/dev/null & done; usleep 5000")
        panel.unbind()
        machine.sleep(1200)
        panel.bind()
    machine.check_health()
    assert panel.bound()
