# SPDX-License-Identifier: GPL-2.0-only
"""Whether another overlay has our pin can hang on its parameters, in any form that a Pi takes."""

import pytest

from machines.system import System
from common import FOUR_DIGITS, done, refused

# GPIO27 is a CH451's DCLK. The button is on GPIO5, and the lamp, which is off, on GPIO27.
OVERLAY = """/ {
    fragment@0 { target-path = "/"; __overlay__ {
        button: button { gpios = <&gpio 5 0>; };
        lamp: lamp { gpios = <&gpio 27 0>; status = "disabled"; }; }; };
    fragment@1 { target-path = "/"; __dormant__ { fan { gpios = <&gpio 27 0>; }; }; };
    __overrides__ { p = %s; }; };"""


@pytest.mark.parametrize("targets, clashes, is_free", [
    ('<&button>, "gpios:4"', "p=0x1b", "p=26"),
    ('<&button>, "gpios.7"', "p=27", "p=26"),
    ('<&button>, "gpios;6"', "p=27", "p=26"),
    ('<&button>, "gpios:4=27"', "p", ""),
    ('<&button>, "gpios:4=", <27>', "p", ""),
    ('<&button>, "gpios:4{a=26,b=27}"', "p=b", "p=a"),
    ('<&button>, "gpios:4{a=26,=27}"', "p=other", "p=a"),
    ('<&button>, "gpios:4{26,27}"', "p=27", "p=26"),
    ('<&button>, "gpios:4{a=", <26>, "b=", <27>, "}"', "p=b", "p=a"),
    ('<&lamp>, "status"', "p=on", "p=off"),
    ('<&lamp>, "status"', "p=enable", "p=2"),
    ('<&lamp>, "status"', "p=ok", "p=fail"),
    ('<&lamp>, "status["', "p=6f:6b:00", "p=6f:6x:00"),
    ('<&lamp>, "status!"', "p=on", ""),
    ('<&lamp>, "status?"', "p=off", ""),
    ('<&lamp>, "status=okay"', "p", ""),
    ("<&lamp>, \"status{a='disabled',b='okay'}\"", "p=b", "p=a"),
    ('<0>, "+1"', "p=0", ""),
    ('<0>, "=1"', "p=yes", "p=no"),
    ('<0>, "!1"', "p=false", "p=true"),
    ('<&lamp>, "status=okay", <&lamp>, "gpios:4"', "p=27", "p=26")])
def test_a_parameter_moves_another_overlay_onto_our_pin(tmp_path, targets, clashes, is_free):
    pi = System(tmp_path, "raspberrypi").add_tree().add_overlay("mine", OVERLAY % targets)
    pi.write_boot(f"dtoverlay=mine,{clashes}\n".encode())
    assert "--dclk: GPIO27 is in use" in refused(pi, FOUR_DIGITS)
    pi.write_boot(f"dtoverlay=mine,{is_free}".rstrip(",").encode() + b"\n")
    assert "Could not check" not in done(pi, FOUR_DIGITS)


def test_a_label_that_one_overlay_exports_can_be_used_by_the_next(tmp_path):
    pi = System(tmp_path, "raspberrypi").add_tree()
    pi.add_overlay("first", """&{/} { lamp: lamp { gpios = <&gpio 27 0>; status = "disabled"; }; };
                               / { __exports__ { lamp; }; };""")
    pi.add_overlay("second", '&lamp { status = "okay"; };')
    pi.write_boot(b"dtoverlay=first\ndtoverlay=second\n")
    assert "--dclk: GPIO27 is in use" in refused(pi, FOUR_DIGITS)
