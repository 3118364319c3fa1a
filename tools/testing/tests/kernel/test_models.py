# SPDX-License-Identifier: GPL-2.0-only
"""The models against the datasheets' worked examples, with stock tools and no driver."""

import struct

import pytest

from machines.rigs import CLOCK, DATA, DOUT, INT, LOAD, POWER, Rig
from common import on, shapes

OFF = 'status = "disabled";'
SPIDEV = 'raw@0 { compatible = "rohm,dh2228fv"; reg = <0>; spi-max-frequency = <1000000>; };'
SPI = Rig("ch451", "spi", OFF, beside=SPIDEV)


def spi(panel, *words):
    device = panel.machine.sh("echo /dev/spidev*").strip()
    for word in words:
        panel.machine.write(device, int(f"{word:012b}"[::-1], 2).to_bytes(2, "big"))


def i2c(panel, first, data=None):
    """A command as the datasheets write it: its first byte, then data or a read."""
    request = f"r1@{first >> 1}" if data is None else f"w1@{first >> 1} {data}"
    return panel.machine.sh(f"i2ctransfer -y $(echo /dev/i2c-* | cut -c10-) {request}").strip()


@on(SPI)
def test_ch451_commands(bare):
    bare.connect()
    spi(bare, 0x055, 0x201, 0x403)
    bare.machine.sh(r"printf '\x09\xe1' > $(echo /dev/spidev*)")
    assert bare.lit([0]) == shapes("E")
    spi(bare, 0x570, 0x621)
    assert (bare.chip().limit, bare.chip().duty, bare.chip().flash) == (7, 16, 0b100001)
    spi(bare, 0x58a, 0xc88)
    assert (bare.chip().limit, bare.chip().duty, bare.lit([4])) == (8, 10, shapes("8."))
    for command, result in ((0x301, "76543218"), (0x303, "18765432"), (0x300, "76543210"),
                            (0x302, "08765432")):
        spi(bare, *(0x800 + 0x101 * dig + 1 for dig in range(8)), command)
        assert bare.lit(range(7, -1, -1)) == shapes(result)
    spi(bare, 0x500, 0xa00, 0x1c0 | 7 << 3 | 2, 0x1c0 | 2, 0x180 | 2)
    assert bare.lit([2]) == [0x80]


@on(SPI)
def test_ch451_is_deaf_until_din_has_pulsed(bare):
    bare.connect()
    bare.machine.write(bare.machine.sh("echo /dev/spidev*").strip(), b"\xff\xff")
    assert bare.log() == []


@on(Rig("ch451", "gpio", OFF))
def test_ch451_key_read(bare):
    """The datasheet's 1, 1, 1, 0, LOAD, and then H H L L L H H."""
    put, get = f"gpioset {bare.rig.name}", f"gpioget {bare.rig.name} {DOUT};"

    def clock(bits):
        return "".join(f"{put} {CLOCK}=0 {DATA}={bit}; {put} {CLOCK}=1;" for bit in bits)

    load = f"{put} {LOAD}=0; {put} {LOAD}=1;"
    bare.machine.sh(f"{put} {DATA}=0; {put} {DATA}=1;" + clock(f"{0x402:012b}"[::-1]) + load)
    assert bare.machine.sh(get) == "1\n"
    bare.key("press", 4, 3)
    read = bare.machine.sh(get + clock("1110") + load + (get + clock("1")) * 7 + get)
    assert read.split() == list("0" "1100011" "1")


@on(Rig("ch454", "i2c", OFF), Rig("ch454", "i2c-gpio", OFF))
def test_ch454_commands(bare):
    bare.connect()
    assert i2c(bare, 0x4f) == "0x2a"
    for first, data in ((0x48, 0x43), (0x54, 0xf9), (0x66, 0x5b), (0x42, 0xba), (0x42, 0xc6)):
        i2c(bare, first, data)
    assert bare.lit([2, 3, 6]) == [0x79, 0x5b00, 0x01]
    assert (i2c(bare, 0x49), i2c(bare, 0x55)) == ("0x43", "0x79")
    bare.key("press", 4, 3)
    interrupt = f"gpioget {bare.rig.name} {INT}"
    assert [bare.machine.sh(interrupt), i2c(bare, 0x4f), bare.machine.sh(interrupt)] == \
        ["0\n", "0x63", "1\n"]
    bare.key("release", 4, 3)
    assert i2c(bare, 0x4f) == "0x23"


@on(Rig("ch450", "i2c", OFF))
def test_ch450_commands(bare):
    bare.connect()
    i2c(bare, 0x48, 0x03)
    i2c(bare, 0x64, 0x79)
    assert bare.lit([2]) == shapes("E")
    assert 0 not in bare.lit(range(3, 8)), "its memory is not blank at power-on"
    bare.do("press 0 5 2")
    bare.key("press", 4, 3)
    assert i2c(bare, 0x4f) == "0x63"


@on(Rig("ch422", "i2c", OFF))
def test_ch422_commands(bare):
    bare.connect()
    bare.do("outside 0x0f 0x05")
    assert i2c(bare, 0x4d) == "0xf5"
    for first, data in ((0x72, 0x79), (0x46, 0x03), (0x48, 0x01)):
        i2c(bare, first, data)
    assert (i2c(bare, 0x4d), bare.chip().pins) == ("0x79", 0xfff0379)
    i2c(bare, 0x48, 0x11)
    assert bare.chip().pins == 0xcff0379
    i2c(bare, 0x48, 0x05)
    assert bare.lit([1]) == shapes("E")


@on(Rig("ch450", "i2c", OFF, no_ack=True))
def test_the_limited_controller_stops_at_a_nak(bare):
    bare.connect()
    with pytest.raises(Exception, match="Remote I/O error"):
        i2c(bare, 0x48, 0x03)
    assert bare.log() == []


def breach(panel):
    said = panel.state().violation
    panel.do("forgive")
    return said


@pytest.mark.parametrize("rig, commands", [
    (Rig("ch454", "i2c", OFF), [(0x61, None), (0x6f, None), (0x48, 0x04), (0x44, 0x03), (0x46, 0)]),
    (Rig("ch450", "i2c", OFF), [(0x49, None), (0x65, None), (0x48, 0x04), (0x4e, 0)]),
    (Rig("ch422", "i2c", OFF), [(0x49, None), (0x46, 0x10), (0x48, 0x02), (0x60, 0)]),
    (Rig("ch423", "i2c", OFF), [(0x45, None), (0x49, None), (0x4c, 0), (0x61, None)]),
    (Rig("ch453", "i2c", OFF), [(0x49, None), (0x48, 0x04), (0x48, 0x10), (0x4e, 0)]),
    (Rig("ch455", "i2c", OFF), [(0x49, None), (0x48, 0x02), (0x48, 0x80), (0x69, None)]),
    (Rig("tm1650", "i2c", OFF), [(0x4a, 0), (0x48, 0x02), (0x48, 0x80), (0x69, None)])],
    ids=lambda value: getattr(value, "chip", ""))
def test_a_command_that_the_table_lacks_is_a_breach(bare, commands):
    bare.connect()
    for first, data in commands:
        assert i2c(bare, first, data) in ("", "0xff")
        assert breach(bare) == "undefined command", hex(first)


@pytest.mark.parametrize("rig, lacks", [
    (SPI, [0x100, 0x203, 0x2a2, 0x304, 0x380, 0x420]),
    (Rig("ch451", "spi", OFF, beside=SPIDEV, revision="3c"), [0x1c0, 0x202, 0x2a0, 0x408, 0x410])],
    ids=["4e", "3c"])
def test_each_revision_of_the_ch451_has_its_own_table(bare, lacks):
    spi(bare.connect(), 0x055, 0x407, 0x400, 0x301, 0x201)
    assert breach(bare) == ""
    for word in lacks:
        spi(bare, word)
        assert breach(bare) == "undefined command", hex(word)


@on(Rig("ch454", "i2c", OFF))
def test_a_key_takes_its_response_time_both_ways(bare):
    i2c(bare.connect(), 0x48, 0x02)
    bare.do("response 500; release-code 0x11")
    for action, codes in (("press", ["0x00", "0x63"]), ("release", ["0x63", "0x11"])):
        bare.do(f"{action} 0 4 3")
        for code in codes:
            bare.machine.sleep(260)
            assert i2c(bare, 0x4f) == code


@on(Rig("ch451", "gpio", OFF, switched=True))
def test_the_rules_of_the_supply(bare):
    put = f"gpioset {bare.rig.name}"
    for command, said in ((f"{put} {CLOCK}=1", "driven high"), (f"{put} {CLOCK}=0 {POWER}=1", ""),
                          (f"{put} {CLOCK}=1; {put} {CLOCK}=0", "power-on reset"),
                          (f"{put} {DATA}=0; sleep 0.4; {put} {DATA}=1; {put} {CLOCK}=1", "pulsed"),
                          (f"{put} {DATA}=0; {put} {DATA}=1", ""),
                          (f"{put} {CLOCK}=0; {put} {CLOCK}=1; {put} {LOAD}=1", ""),
                          (f"{put} {POWER}=0", "driven high")):
        bare.machine.sh(command)
        found = breach(bare)
        assert said in found and bool(found) == bool(said), command
    assert bare.state().resets == 1


@on(Rig("ch455", "i2c", OFF), Rig("tm1650", "i2c-gpio", OFF))
def test_ch455_commands(bare, rig):
    bare.connect()
    if rig.chip == "tm1650":
        assert i2c(bare, 0x49) == "0x2e"
        i2c(bare, 0x48, 0x01)
    i2c(bare, 0x6c, 0x79)
    for system, duty in ((0x01, 16), (0x41, 8), (0x11, 2)):
        i2c(bare, 0x48, system)
        assert (bare.lit([2]), bare.chip().duty) == (shapes("E"), duty)
    for action, seg, code in (("press", 4, "0x65"), ("release", 4, "0x25"), ("press", 1, "0x4d"),
                              ("press", 0, "0x7d"), ("release", 1, "0x45"), ("release", 0, "0x05")):
        bare.key(action, seg, 1)
        assert i2c(bare, 0x4f) == code
    i2c(bare, 0x68, 0x86)
    i2c(bare, 0x48, 0x09)
    assert bare.lit([0]) == shapes("1"), "seven segments"
    i2c(bare, 0x48, 0x05)
    assert (bare.chip().asleep, bare.lit([0])) == (1, [0])
    i2c(bare, 0x6a, 0)
    assert bare.chip().asleep == (rig.chip == "tm1650")


@on(Rig("ch423", "i2c", OFF))
def test_ch423_commands(bare):
    interrupt = f"gpioget {bare.rig.name} {INT}"
    bare.connect().do("outside 0xff 0x35")
    assert [i2c(bare, 0x4d), bare.machine.sh(interrupt)] == ["0x35", "0\n"]
    i2c(bare, 0x7e, 0x35)
    assert bare.machine.sh(interrupt) == "1\n"
    i2c(bare, 0x44, 0x21)
    i2c(bare, 0x46, 0x43)
    assert bare.chip().pins == 0x0fff0432_0f000135
    for first, data in ((0x44, 0xff), (0x46, 0xff), (0x60, 0x79)):
        i2c(bare, first, data)
    for system, lit in ((0x17, [0x79, 0x35]), (0x03, [0x79, 0]), (0x05, [0, 0x35])):
        i2c(bare, 0x48, system)
        assert bare.lit([0, 15]) == lit


@pytest.mark.parametrize("rig, dig", [(Rig("ch453", "i2c", OFF), 15),
                                      (Rig("ch450-v2", "i2c", OFF), 7)], ids=str)
def test_ch453_and_later_ch450_commands(bare, dig):
    i2c(bare.connect(), 0x60 + 2 * dig, 0x79)
    for system, duty in ((0x03, 16), (0x23, 4), (0x43, 8)):
        i2c(bare, 0x48, system)
        assert (bare.lit([dig]), bare.chip().duty) == (shapes("E"), duty)
    i2c(bare, 0x48, 0x83)
    bare.key("press", 4, 3)
    assert bare.chip().asleep
    assert i2c(bare, 0x4f) == "0x00" and not bare.chip().asleep
    bare.machine.sleep(60)
    assert i2c(bare, 0x4f) == "0x63"
    i2c(bare, 0x48, 0x61)
    assert breach(bare) == "the current limit is off"


@on(Rig("ch452", "spi", OFF, beside=SPIDEV))
def test_ch452_commands(bare):
    spi(bare.connect(), 0x055, 0x401, 0x116)
    assert bare.lit(range(4)) == [0xff, 0xff, 0x3f, 0]
    spi(bare, 0x100, 0x1c6, 0x1fa, 0x1f9, 0x1ba)
    assert bare.lit([0, 7]) == [0x40, 0x02]
    spi(bare, 0x3be, 0x580, 0x89e)
    assert bare.lit([0]) == [0xbe]
    for word, said in ((0x141, "undefined"), (0x2a2, "undefined"), (0x404, "watchdog")):
        spi(bare, word)
        assert said in breach(bare)


@pytest.mark.parametrize("rig, asleep", [
    (Rig("ch451", "spi", OFF, beside=SPIDEV.replace("1000000", hz)), hz == "800000")
    for hz in ("800000", "750000")], ids=["20 us", "21 us"])
def test_the_sleep_command_has_twenty_microseconds(bare, asleep):
    spi(bare.connect(), 0x055, 0x202)
    assert bare.chip().asleep == asleep


@pytest.mark.parametrize("rig, said", [
    (Rig("ch451", "gpio", OFF), "DCLK rose before DIN had pulsed"),
    (Rig("ch452", "gpio", OFF), "")], ids=["ch451", "ch452"])
def test_only_a_ch451_wants_din_to_pulse_first(bare, said):
    bare.machine.sh(f"gpioset {bare.rig.name} {CLOCK}=0; gpioset {bare.rig.name} {CLOCK}=1")
    assert breach(bare) == said


@on(SPI)
def test_a_ch451_takes_time_to_wake(bare):
    spi(bare.connect(), 0x055, 0x202, 0x401)
    assert breach(bare) == "a command before it is awake"
    spi(bare, 0x000)
    bare.machine.sleep(7)
    spi(bare, 0x401)


@on(Rig("ch452", "spi", OFF, beside=SPIDEV, flags="first-version;"))
def test_the_first_ch452(bare):
    spi(bare.connect(), 0x055, 0x401, 0x102, 0x1fa)
    assert (bare.lit(range(3)), breach(bare)) == ([0x01, 0x01, 0x80], "")
    spi(bare, 0x2a0)
    assert breach(bare) == "undefined command"


@pytest.mark.parametrize("rig, kept", [(Rig("tm1650", "i2c", OFF), False),
                                       (Rig("tm1650", "i2c", OFF, flags="aip650;"), True)],
                         ids=["tm1650", "aip650"])
def test_digits_written_with_the_display_off(bare, kept):
    i2c(bare.connect(), 0x48, 0x01)
    assert breach(bare) == "display on before its memory is written" * kept
    for first, data in ((0x48, 0x00), (0x68, 0x79), (0x48, 0x01)):
        i2c(bare, first, data)
    assert (bare.lit([0]) == shapes("E")) == kept


@on(Rig("ch451", "spi", OFF, beside=SPIDEV.replace("1000000", "100"), flags="slow-spi;"))
def test_slow_clocks_take_time_and_feed_the_watchdog(bare):
    spi(bare.connect(), 0x055, 0x404)
    bare.do("period 300; zero")
    before = bare.state()
    assert before.load_high_ns == 2**32 - 1
    bare.machine.write(bare.machine.sh("echo /dev/spidev*").strip(), bytes(8))
    after = bare.state()
    assert after.now - before.now >= 640e6 and not after.chips[0].fired
    assert 0 < after.load_high_ns < 640e6


@on(SPI)
def test_segments_lit_without_the_current_limit_are_counted(bare):
    spi(bare.connect(), 0x055, 0x401, 0x2a1, 0x801)
    assert bare.state().unlimited == 0
    spi(bare, 0x2a0, 0x800)
    assert bare.state().unlimited == 1


@on(SPI)
def test_a_dip_falls_between_frames(bare):
    spi(bare.connect(), 0x055)
    bare.do("dip 0; dip -1")
    spi(bare, 0x401)
    bare.do("dip 1")
    spi(bare, 0x879)
    assert (bare.state().dip_pending, bare.lit([0])) == (1, shapes("E"))
    spi(bare, 0x055, 0x401)
    assert (bare.state().dip_pending, bare.chip().on, bare.lit([0])) == (0, 1, [0])


@on(Rig("ch454", "i2c", OFF))
def test_a_command_after_a_dip_finds_a_fresh_chip(bare):
    bare.connect().do("dip 1")
    i2c(bare, 0x50, 0x79)
    assert bare.state().dip_pending
    i2c(bare, 0x48, 0x01)
    assert (bare.state().dip_pending, bare.chip().on, bare.lit([0])) == (0, 1, [0])


@on(SPI)
def test_load_is_high_for_ten_microseconds_between_transfers(bare):
    empty_with_cs_change, empty = struct.pack("27xB4x", 1), bytes(32)
    with bare.connect().machine.opened(bare.machine.sh("echo /dev/spidev*").strip()) as device:
        bare.machine.ioctl(device, 0x40406b00, empty_with_cs_change + empty)    # SPI_IOC_MESSAGE(2)
    assert bare.state().load_high_ns == 10000
