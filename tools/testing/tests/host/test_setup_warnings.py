# SPDX-License-Identifier: GPL-2.0-only
"""What ch45xctl setup says of a panel that can switch something by surprise."""

import pytest

from machines.system import System
from common import done

SETUP = "ch45xctl setup --yes"


@pytest.fixture
def pi(tmp_path):
    return System(tmp_path, "raspberrypi").add_tree().add_shipped()


@pytest.mark.parametrize("options, warns", [
    ("--lines up,down --relays IO2=pump --active-low", True),
    ("--lines up,down,lamp --io-outputs 4", True),
    ("--lines up,down --relays OC2=pump --active-low", False),
    ("--lines up,down --io-outputs 3", False)])
@pytest.mark.parametrize("how", ["", "--print"])
def test_lines_that_are_driven_with_an_output_are_named(pi, options, warns, how):
    said = done(pi, f"{SETUP} --chip ch423 {options} {how}")
    assert ('also "up", "down".' in said and "OC0=" in said) == warns


@pytest.mark.parametrize("key, warns", [("MUTE", True), ("VOLUMEUP", True), ("PLAYPAUSE", False)])
def test_the_media_keys_that_the_console_types_are_named(pi, key, warns):
    said = done(pi, f"{SETUP} --chip ch451 --no-typing --keys {key}")
    assert ("VOLUMEDOWN" in said) == warns


def test_relays_that_are_on_while_high_switch_on_at_boot(pi):
    assert "switch on at boot" in done(pi, f"{SETUP} --chip ch422 --relays pump")
    assert "switch on" not in done(pi, f"{SETUP} --chip ch422 --relays pump --active-low")


@pytest.mark.parametrize("replaced, then, warns", [
    ("ch422-i2c", "--remove", True), ("ch422-expander", "--remove", False),
    ("ch422-expander", "--digits 4", True)])
def test_so_do_relays_on_a_chip_that_gets_digits(pi, replaced, then, warns):
    pi.write_boot(pi.line_for(replaced))
    done(pi, f"{SETUP} --chip ch422 --relays pump --active-low")
    assert ("switch on at boot" in done(pi, f"{SETUP} --chip ch422 {then}")) == warns


@pytest.mark.parametrize("bus", ["i2c", "i2c-gpio"])
def test_also_when_the_digits_replace_another_overlay(pi, bus):
    pi.write_boot(pi.line_for("ch422-expander" + "-i2c-gpio" * (bus != "i2c")))
    for options, warns in (("--label a", True), ("--label b --gpio", False), ("--label c", True)):
        said = done(pi, f"{SETUP} --chip ch422 --bus {bus} {options}" + " --digits 4" * warns)
        assert ("switch on at boot" in said) == warns
