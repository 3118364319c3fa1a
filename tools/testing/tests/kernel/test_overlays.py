# SPDX-License-Identifier: GPL-2.0-only
"""The driver, bound from the nodes of the shipped overlays."""

from machines.overlays import BONE, PI, rig
from common import SLOW_TAPS, on, shapes

# The usual keypad, from its top left
KEYPAD = [[2, 3, 4, 30], [5, 6, 7, 48], [8, 9, 10, 46], [55, 11, 28, 32]]
LINES = {"ch422": range(4), "ch450": range(2, 8), "ch451": range(8), "ch454": range(8),
         "ch423": range(8), "ch455": range(4)}
EXPANDERS = [name for name in PI + BONE if "expander" in name or name.startswith("BB-CH42")]


@on(*(rig(name) for name in PI + BONE if name not in EXPANDERS),
    rig("ch450-i2c-gpio,sda_pin=5,scl_pin=6,delay_us=2", no_ack=True),
    rig("ch454-i2c-gpio,no_ack", no_ack=True))
def test_text_runs_from_the_lowest_dig_line(panel):
    lines = LINES[panel.rig.chip]
    text = "12345678"[:len(lines)]
    panel.machine.write(f"/sys/class/leds/{panel.rig.chip}/message", text)
    assert panel.lit(lines) == shapes(text)


@on(rig("ch451-spi,label=rear,rdigits=4,message=1234,brightness=3,speed=250000,active_high,"
        "current_limit"))
def test_display_parameters_reach_the_chip(panel):
    chip = panel.chip()
    assert panel.lit([3, 2, 1, 0]) == shapes("1234")
    assert (chip.limit, chip.duty, chip.digits_high, chip.current_limit) == (4, 3, 1, 1)
    assert panel.state().spi_hz == 250000
    assert panel.machine.read("/sys/class/leds/rear/num_chars") == "4\n"


@on(rig("ch454-i2c,digits16"))
def test_sixteen_digits(panel):
    panel.write("message", "1234567887654321")
    assert panel.lit(range(8)) == [low | high << 8 for low, high in
                                   zip(shapes("12345678"), shapes("87654321"))]


@on(rig("ch451-gpio,matrix,rotate=90,mirror"))
def test_matrix(panel):
    panel.write("message", "-")
    # Turned by a quarter, the dash lies along one SEG line and not on one DIG line.
    lit = [row for row in panel.lit(range(8)) if row]
    assert len(lit) > 1 and len(set(lit)) == 1 and lit[0].bit_count() == 1


@on(rig("ch451-gpio,keypad"), rig("ch451-spi,keypad,nodigits"), rig("ch451-spi,keypad,int_pin=4"),
    rig("ch450-i2c-gpio,keypad,int_pin=4"), rig("ch454-i2c,keypad,int_pin=4"),
    *(rig(name) for name in ("BB-CH450-00A0", "BB-CH451-00A0", "BB-CH454-00A0")))
def test_keypad(panel):
    events = panel.evtest()
    for seg in range(4):
        for column in range(4):
            for action in ("press", "release"):
                panel.key(action, seg, LINES[panel.rig.chip][column])
                panel.machine.sleep(50)
    assert events.keys() == [(code, down) for row in KEYPAD for code in row for down in (1, 0)]
    assert bool(panel.state().irqs) == ("int_pin" in panel.rig.line or panel.rig.bus == "gpio")


@on(rig("ch422-i2c,gpio"), rig("ch454-i2c-gpio,gpio"), *map(rig, EXPANDERS))
def test_gpios(panel):
    panel.do("outside 0xff 0xa5")
    assert panel.machine.sh(f"gpioget {panel.rig.chip} 0 1 2 6 7") == "1 0 1 0 1\n"
    panel.do("outside 0 0")
    panel.machine.sh(f"gpioset {panel.rig.chip} 0=0 1=1 2=0 3=0 4=1 5=1 6=1 7=0")
    assert panel.chip().pins & 0xff == 0x72


@on(rig("ch451-gpio,watchdog,timeout=2"), rig("ch451-spi,watchdog,timeout=2"))
def test_watchdog_fires_after_its_timeout(panel):
    name = panel.machine.sh(f"ls {panel.device}/watchdog").strip()
    with panel.machine.opened(f"/dev/{name}") as fd:
        panel.machine.sleep(1500)
        assert (panel.chip().watchdog, panel.chip().fired) == (1, 0)
        panel.machine.sleep(1500)
        assert panel.chip().fired
        panel.machine.send(fd, b"V")


@on(rig("BB-CH455-00A0"), rig("ch451-gpio,numeric"),
    rig("ch455-i2c-gpio,numeric,int_pin=4,int_takes_line"))
def test_the_numeric_keypad(panel):
    events = panel.evtest()
    panel.do(SLOW_TAPS)
    panel.key("tap", 3, 2)
    assert events.keys() == [(0x20b, 1), (0x20b, 0)]


@on(rig("ch451-gpio,digits=4,colon,align=right"))
def test_a_colon(panel):
    panel.write("message", "2:34")
    assert panel.lit(range(5)) == shapes(" 234") + [1]


@on(rig("ch451-spi,chain=4,matrix,across=4,rorder=4,scroll_ms=60"))
def test_a_sign(panel):
    panel.write("message", "1")
    assert [any(chip.lit) for chip in panel.state().chips] == [False, False, False, True]
