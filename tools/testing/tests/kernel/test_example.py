# SPDX-License-Identifier: GPL-2.0-only
"""The example of Documentation/testing.md"""

from machines.rigs import Rig, keymap
from common import on

KEY_ENTER = 28
KEYPAD = keymap((4, 3, KEY_ENTER))      # one key, between SEG4 and DIG3


@on(Rig("ch451", "gpio", KEYPAD), Rig("ch455", "i2c", KEYPAD))
def test_a_keystroke_is_one_press_and_one_release(panel):
    evtest = panel.evtest()
    panel.do("press 0 4 3")             # chip 0, SEG4, DIG3
    assert evtest.keys(wait_ms=200) == [(KEY_ENTER, 1)]
    panel.do("release 0 4 3")
    assert evtest.keys(wait_ms=200) == [(KEY_ENTER, 0)]
