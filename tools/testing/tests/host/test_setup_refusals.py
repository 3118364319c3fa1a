# SPDX-License-Identifier: GPL-2.0-only
"""Each wrong value that ch45xctl setup refuses, with the option and the cause that it must name."""

import pytest

from machines.system import System
from common import refused

SEVEN = ",".join(f"DIG0/SEG{seg}" for seg in range(7))
SEVENTEEN = "--type 16 --segments " + ",".join(map(str, range(17)))
WRONG = [
    ("--label a --digits 4", "chip", "which chip"),
    ("--digits 4", "chip", "which chip"),
    ("--chip ch999", "chip", "none of these"),
    ("--chip ch422", "chip", "what the ch422 is for"),
    ("--chip ch451 --label ..", "label", "1 to 31 bytes"),
    (f"--chip ch451 --label {'x' * 32}", "label", "1 to 31 bytes"),
    (f"--chip ch451 --message {'x' * 2049}", "message", "2048"),
    ("--chip ch451 --reverse=yes", "reverse", "takes no value"),
    ("--chip ch451 --digits", "digits", "needs a value"),
    ("--chip=ch451 --gap=0x1g", "gap", "whole number"),
    ("--chip ch454 --segments XSG7,XSG8", "segments", '"XSG8" is not from'),
    ("--chip ch451 --poll 0 --keys 1", "poll", "from 1"),
    ("--chip ch451 --font comic", "font", "legible"),
    ("--chip ch451 --led a=SEG0/SEG1", "led", "DIG"),
    ("--chip ch451 --align top", "align", "left, center or right"),

    ("--chip ch454 --type 9", "type", "7, 14 or 16"),
    ("--chip ch451 --type 14", "type", "too few lines"),
    ("--chip ch451 --digits 0", "digits", "no number of digits"),
    ("--chip ch454 --transposed --digits 18", "digits", "no number of digits"),
    ("--chip ch451 --digits 9", "digits", "see --chain"),
    ("--chip ch454 --gpio --digits 9", "digits", "beside its GPIOs"),
    ("--chip ch451 --digits DIG1,DIG1", "digits", "used twice"),
    ("--chip ch453 --digits 16 --keys 1 --int 4", "digits", "signals the interrupt"),
    (f"--chip ch454 --digits 8 {SEVENTEEN}", "digits", "17th segment"),
    ("--chip ch451 --segments 0,1,2", "segments", "3 lines for 7"),
    ("--chip ch451 --segments 0,1,2,3,4,5,6,7,none", "segments", "more than 8"),
    ("--chip ch451 --segments " + ",".join(["none"] * 7), "segments", "none is wired"),
    ("--chip ch451 --digit DIG0/SEG0,DIG0/SEG1", "digit", "2 LEDs for 7"),
    (f"--chip ch451 --digits 1 --digit {SEVEN}", "digit", "in place of --digits"),
    ("--chip ch451" + f" --digit {SEVEN}" * 129, "digit", "more than 128"),
    ("--chip ch451 --digits 4 --colon 4=DIG4/SEG0", "colon", "0 to 3"),
    ("--chip ch451 --digits 4 --colon 1", "colon", "0 to 3"),
    ("--chip ch451 --led DIG4/SEG0", "led", "a short name"),
    (f"--chip ch451 --led {'x' * 200}=DIG4/SEG0", "led", "a short name"),
    ("--chip ch451 --led a=DIG4/SEG0 --led a=DIG4/SEG1", "led", "twice"),

    *((f"--chip ch451 --matrix {size}", "matrix", "like 4x1") for size in ("0x1", "1x0", "6x3")),
    ("--chip ch454 --matrix 2x1", "matrix", "one module"),
    ("--chip ch454 --matrix 1x1 --gpio", "matrix", "every line"),
    ("--chip ch453 --matrix 1x1 --keys 1 --int 4", "matrix", "every line"),
    ("--chip ch451 --matrix 2x1 --chain 3", "chain", "has 2 chips"),
    ("--chip ch451 --matrix 3x1 --rotate 0,90", "rotate", "2 angles for 3"),
    ("--chip ch451 --matrix 1x1 --rotate 45", "rotate", "0, 90, 180 or 270"),
    ("--chip ch451 --matrix 2x1 --order 1", "order", "each of the 2 chips"),

    ("--chip ch451 --keys none", "keys", "no key"),
    ("--chip ch451 --keys 1 --key DIG0/SEG0=2", "key", "two keys"),
    ("--chip ch451 --chain 2 --key DIG7/SEG0=1", "key", "the last chip"),
    *((f"--chip {chip} --key {place}=1", "key", "has no key") for chip, place in (
        ("ch450", "DIG1/SEG0"), ("ch455", "DIG4/SEG0"), ("ch455", "DIG0/SEG7"),
        ("ch453", "DIG8/SEG0"))),

    ("--chip ch422 --lines OC3=a,b", "lines", "the last is 11"),
    ("--chip ch422 --lines IO8=a", "lines", "no line"),
    (f"--chip ch422 --lines {'x' * 32}", "lines", "31 bytes"),
    ("--chip ch422 --lines IO1=a --relays IO1=b", "relays", "twice"),

    ("--chip ch451 --din 22", "din", "also the pin of --load"),
    ("--chip ch454 --i2c i2c9", "i2c", "give --tree"),
]


@pytest.mark.parametrize("options, option, cause", WRONG, ids=[case[0][:60] for case in WRONG])
def test_a_wrong_value_is_refused_with_its_cause(tmp_path, options, option, cause):
    said = refused(System(tmp_path, "raspberrypi"), f"ch45xctl setup --yes {options}")
    assert said.startswith(f"ch45xctl: --{option}: ") and cause in said
