# SPDX-License-Identifier: GPL-2.0-only
"""The debugfs file that gives raw access to every LED and key."""

import errno
import os

import pytest

from machines.rigs import Rig, digits
from common import FOUR, PINS, fails_with, on, shapes


def path_of(panel):
    return "/sys/kernel/debug/ch45x/" + panel.device.split("/")[-1]


@pytest.mark.parametrize("rig, digs", [
    (Rig("ch451", "gpio", digits(0), chips=2), range(16)), (Rig("ch451", "spi"), range(8)),
    (Rig("ch450", "i2c", digits(2)), range(2, 8)), (Rig("ch422", "i2c", digits(0)), range(4)),
    (Rig("ch423", "i2c", digits(0)), range(16)), (Rig("ch453", "i2c"), range(16)),
    (Rig("tm1650", "i2c", digits(0) + "default-brightness = <0>;"), range(4))], ids=str)
def test_every_line_can_be_lit_until_the_file_is_closed(panel, rig, digs):
    if rig.node:
        panel.write("message", "7")
    before = panel.lit(digs), panel.chip().on
    with panel.machine.opened(path_of(panel), os.O_RDWR) as fd:
        panel.machine.send(fd, " ".join(f"{dig + 1:x}" for dig in range(digs.stop)).encode())
        panel.machine.sleep(3100)
        assert panel.lit(digs) == [dig + 1 for dig in digs]
        with fails_with(errno.EBUSY):
            panel.machine.open(path_of(panel), os.O_RDWR)
        for bad in (b"100", b"x", b"1\0", b"0 " * (digs.stop + 1)):
            with fails_with(errno.EINVAL):
                panel.machine.send(fd, bad)
        with fails_with(errno.EMSGSIZE):
            panel.machine.send(fd, b" " * 2000)
        assert panel.lit(digs) == [dig + 1 for dig in digs]
    assert (panel.lit(digs), panel.chip().on) == before


@on(Rig("ch422", "i2c", PINS), Rig("ch423", "i2c"), Rig("ch454", "i2c", PINS))
def test_pins_that_may_be_gpios_get_no_file(panel):
    assert panel.machine.attempt(f"test -e {path_of(panel)}")[0]


@on(Rig("ch454", "i2c", PINS + digits(0)))
def test_nor_are_the_gpios_beside_a_display(panel):
    panel.machine.sh("gpioset front 1=0")
    panel.do("zero")
    with panel.machine.opened(path_of(panel), os.O_RDWR) as fd:
        panel.machine.send(fd, b"ff " * 8)
        assert panel.lit(range(8)) == [0xff] * 8
        with fails_with(errno.EINVAL):
            panel.machine.send(fd, b"100")
    assert panel.log("P") == []


@on(Rig("ch451", "gpio", FOUR))
def test_an_open_file_that_outlasts_its_panel(panel):
    with panel.machine.opened(path_of(panel), os.O_RDWR) as fd:
        panel.machine.send(fd, b"ff " * 8)
        panel.unbind()
        assert panel.lit(range(8)) == [0] * 8
        panel.bind()
        panel.write("message", "12")
        with fails_with(errno.EIO):
            panel.machine.send(fd, b"ff")
    assert panel.lit() == shapes("12  ")


@on(Rig("ch451", "gpio", "wch,current-limit; max-brightness = <5>;"),
    Rig("ch451", "gpio", FOUR + "wch,current-limit; max-brightness = <5>;"))
def test_raw_lights_keep_to_the_node_s_limits_and_do_not_blink(panel, rig):
    if "digits" in rig.node:
        panel.write("blink", "0-3")
    with panel.machine.opened(path_of(panel), os.O_RDWR) as fd:
        panel.machine.send(fd, b"ff " * 8)
        chip = panel.chip()
        assert (chip.lit, chip.current_limit, chip.duty, chip.flash) == ([0xff] * 8, 1, 5, 0)
    assert panel.chip().flash == (0x0f if "digits" in rig.node else 0)
