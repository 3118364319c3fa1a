# SPDX-License-Identifier: GPL-2.0-only
"""A panel whose bus, GPIOs or interrupt come from something other than the processor."""

import pytest

from machines.panel import Panel
from machines.rigs import Rig
from common import FOUR, PINS, QUIET, on

EXPANDER = Rig("ch422", "i2c", PINS + QUIET, label="pins")
ON_ITS_PINS = Rig("ch451", "gpio", FOUR + QUIET, connection="".join(
    f"{name}-gpios = <&{EXPANDER.name}_panel {8 + line} 0>;"
    for line, name in enumerate(("din", "dclk", "load"))))


@on(EXPANDER)
@pytest.mark.also(ON_ITS_PINS)
def test_a_ch451_on_the_pins_of_a_ch422(panel):
    """With lockdep, this also fails if the two panels' locks are taken for one."""
    display = Panel(panel.machine, ON_ITS_PINS).connect()
    panel.do("zero")
    display.write("message", "1")
    levels = [event.value >> 8 for event in panel.log("P")]
    bits = [now & 1 for before, now in zip(levels, levels[1:]) if now & ~before & 2]
    assert sum(bit << index for index, bit in enumerate(bits)) == 0x806
    assert [level & 4 for level in levels[-2:]] == [0, 4]
    display.remove()
