# SPDX-License-Identifier: GPL-2.0-only
"""Options of ch45xctl setup that mean the same as others, or that are given twice."""

import pytest

from machines.system import System
from common import done, refused

PRINT = "ch45xctl setup --print --chip"


@pytest.fixture
def pi(tmp_path):
    return System(tmp_path, "raspberrypi")


def assert_same(pi, first, second):
    one, other = (pi.sh(f"{PRINT} {options}") for options in (first, second))
    assert one.status == 0 and one.out == other.out, one.said


@pytest.mark.parametrize("marked, plain", [
    ("CH451L", "ch451"), ("CH422G --gpio", "ch422 --gpio"), ("AiP650EO", "aip650"),
    ("CH423S --gpio", "ch423 --gpio"), ("ch423f --gpio --int 4", "ch423 --gpio --int 4"),
    ("CH423S --gpio --int 4", "ch423 --gpio --int 4 --int-takes-line"),
    ("CH455H --keys 1 --int 4", "ch455 --keys 1 --int 4"),
    ("CH455G --digits 4 --keys 1 --int 4", "ch455 --digits 4 --keys 1 --int 4 --int-takes-line")])
def test_the_name_on_the_chip_is_taken_with_what_its_package_implies(pi, marked, plain):
    assert_same(pi, marked, plain)


def test_a_pin_that_the_package_lacks_is_named(pi):
    assert "no INT# pin" in refused(pi, f"{PRINT} CH454S --keys 1 --int 4")
    assert "no RST# pin" in done(pi, f"{PRINT} CH451L --watchdog")
    assert done(pi, f"{PRINT} CH451S --watchdog") == ""


def test_a_speed_that_the_driver_would_refuse_for_the_watchdog_is_refused(pi):
    chain = f"{PRINT} ch451 --bus spi --matrix 16x1"
    assert "needs 4800" in refused(pi, f"{chain} --watchdog --speed 4799")
    done(pi, f"{chain} --watchdog --speed 4800")
    done(pi, f"{chain} --speed 1000")


@pytest.mark.parametrize("twice, once", [
    ("ch422 --relays IO0=pump --relays IO1=fan", "ch422 --relays pump,fan"),
    ("ch422 --lines a,b --lines c --lines OC1=d", "ch422 --lines a,b,c,OC1=d"),
    ("ch422 --buttons 'up, none,=' --buttons io5=Key_Enter", "ch422 --buttons UP,,EQUAL,5=ENTER"),
    ("ch451 --keys '1 2' --keys 3", "ch451 --keys '1 2 / 3'"),
    ("ch451 --digits 8 --gap 1 --digits 4 --gap 2", "ch451 --digits 4 --gap 2")])
def test_lists_add_up_and_the_last_number_counts(pi, twice, once):
    assert_same(pi, twice, once)


@pytest.mark.parametrize("options", [
    "--digits DIG0,DIG1 --digits DIG2", "--segments 0,1,2 --segments 0,1,2,3,4,5,6",
    "--matrix 2x1 --rotate 90 --rotate 0", "--matrix 2x1 --order 0,1 --order 1,0"])
def test_a_list_that_cannot_add_up_is_refused(pi, options):
    assert "given twice" in refused(pi, f"{PRINT} ch451 {options}")


# What is needed, a panel that lacks it, and the options that would then do nothing
NEEDS = [
    ("--digits", "ch451 --keys 1", ["--segments 0,1,2,3,4,5,6", "--transposed",
                                    "--colon 1=DIG4/SEG0", "--reverse", "--message hi",
                                    "--rotate 180",
                                    "--align left", "--font legible", "--scroll 100", "--gap 1",
                                    "--clock"]),
    ("--digits", "ch454 --keys 1", ["--type 14", "--keep-at-shutdown"]),
    ("--matrix", "ch451 --digits 4", ["--rotate 90", "--mirror", "--order 0"]),
    ("LEDs", "ch451 --matrix 1x1", ["--digits 4", "--led a=DIG0/SEG0"]),
    ("--keys", "ch451 --digits 4", ["--no-typing", "--autorepeat", "--poll 50", "--wakeup"]),
    ("--keys", "ch454 --digits 4", ["--int 4"]),
    ("--int", "ch455 --keys 1", ["--int-takes-line", "--wakeup"]),
    ("--int", "ch423 --buttons UP", ["--wakeup"]),
    ("buttons that are polled", "ch423 --buttons UP --int 4", ["--poll 50"]),
    ("--keys or --buttons", "ch422 --gpio", ["--no-typing", "--autorepeat", "--poll 50"]),
    ("--clock", "ch451 --digits 4", ["--show date", "--every 3"]),
    ("--watchdog", "ch451 --digits 4", ["--timeout 9"]),
    ("--gpio", "ch422 --digits 4", ["--io-outputs 1", "--release-on-read", "--open-drain",
                                    "--oc-initial 1"]),
    ("--gpio", "ch423 --digits 4", ["--int 4"]),
    ("--relays", "ch422 --lines pump", ["--active-low", "--start-off"]),
    ("--bus spi", "ch451 --bus gpio --keys 1", ["--cs 1", "--spi spi0", "--int 4", "--speed 9000"]),
    ("--bus gpio", "ch451 --bus spi", ["--delay-ns 0"]),
    ("--bus i2c", "ch454 --bus i2c-gpio", ["--i2c i2c1"]),
    ("--bus i2c-gpio", "ch454 --bus i2c", ["--no-ack"]),
    ("a --label", "ch451 --digits 4 --label 'My Clock'", ["--clock"]),
    ("a panel to install", "ch451 --digits 4", ["--now"])]


@pytest.mark.parametrize("needed, panel, options", NEEDS)
def test_an_option_that_would_do_nothing_is_refused_with_what_it_needs(pi, needed, panel, options):
    done(pi, f"{PRINT} {panel}")
    for option in options:
        said = refused(pi, f"{PRINT} {panel} {option}")
        assert f"{option.split()[0]}: it needs {needed}" in said


def test_keep_at_shutdown_sets_its_property(pi):
    assert "\tretain-state-shutdown;" in pi.sh(f"{PRINT} ch451 --keep-at-shutdown").out


def test_turned_digits_say_what_becomes_of_their_dots_and_colons(pi):
    turned = f"{PRINT} ch451 --digits 4 --rotate 180"
    assert "dots are at the top" in done(pi, turned)
    assert "dots" not in done(pi, f"{turned} --segments 0,1,2,3,4,5,6")
    assert "make it a --led" in refused(pi, f"{turned} --colon 3=DIG4/SEG0")


@pytest.mark.parametrize("options, cause", [
    ("ch423 --buttons UP,DOWN --relays IO2=pump", "--relays OC0=pump"),
    ("ch423 --buttons UP --relays pump", "--relays OC0=pump"),
    ("ch422 --buttons UP --io-outputs 0x80", "one direction"),
    ("ch454 --buttons UP --release-on-read", "one direction"),
    ("ch422 --buttons OC0=UP", "lines 0 to 7"), ("ch422 --buttons 1,2,3,4,5,6,7,8,9", "line 8"),
    ("ch422 --buttons UP,IO0=DOWN", "used twice"), ("ch422 --buttons UP --lines a", "used twice"),
    ("ch422 --buttons UP,OOPS", '"OOPS" is not a key'), ("ch422 --buttons ,", "names no key"),
    ("ch422 --buttons UP --no-typing", "the console types"),
    ("ch454 --buttons UP --keys 1", "has a keypad"), ("ch451 --buttons UP", "not possible")])
def test_buttons_that_cannot_work_are_refused(pi, options, cause):
    said = refused(pi, f"{PRINT} {options}")
    assert "--buttons: " in said and cause in said


def test_no_typing_takes_media_keys(pi):
    keys = "ch451 --keys 'PLAYPAUSE NEXTSONG STOPCD / MUTE VOLUMEUP'"
    assert_same(pi, f"{keys} --no-typing", keys)
    assert done(pi, f"{PRINT} ch451 --keys PLAYPAUSE --no-typing") == ""
    assert "escape code" in done(pi, f"{PRINT} {keys} --no-typing")


def test_help_can_stand_anywhere_but_as_a_value(pi):
    usage = pi.sh("ch45xctl setup --help").out
    assert "--digits N" in usage
    for options in ("--chip ch451 --help", "--chip=ch451 --oops -h --digits 4"):
        assert pi.sh(f"ch45xctl setup {options}") == (0, usage, "")
    assert '"--help";' in pi.sh(f"{PRINT} ch451 --message --help").out
