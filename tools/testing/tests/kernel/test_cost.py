# SPDX-License-Identifier: GPL-2.0-only
"""What each kind of work costs on the bus. The figures are those that make bench prints."""

import pytest

from machines.rigs import Rig, digits
from common import EIGHT, QUIET, every_connection, on, shapes
from runners import costs


@pytest.mark.parametrize("rig, cost", [(cost.rig, cost) for cost in costs.COSTS],
                         ids=[f"{cost.work}, {cost.unit}" for cost in costs.COSTS])
def test_cost(panel, cost):
    assert cost.least <= cost.measure(panel) <= cost.floor


@on(*every_connection(QUIET))
def test_only_what_changed_is_sent(panel):
    panel.write("message", "1234")
    for text, commands in (("1234\n", 0), ("1235", 1), ("12.35", 1), ("12,35", 0)):
        panel.do("zero")
        panel.write("message", text)
        state = panel.state()
        assert (state.commands, state.nops, state.reads) == (commands, 0, 0)


@on(Rig("ch451", "gpio", digits(0, 1, 2, 3, 4, 5, 6) + QUIET + """leds {
    #address-cells = <2>; #size-cells = <0>; led@7,0 { reg = <7 0>; default-state = "on"; }; };"""))
def test_a_shift_leaves_leds_right(panel):
    panel.write("message", "0123456789")
    panel.do("zero")
    panel.machine.sleep(600)
    assert panel.lit(range(8)) == shapes("1234567") + [1]
    assert panel.state().commands == 3


@on(Rig("ch451", "gpio", EIGHT))
def test_a_refresh_moves_nothing(panel):
    panel.write("message", "1")
    panel.do("zero")
    panel.machine.sleep(3050)
    assert [event.value >> 8 for event in panel.log("W")] == [*range(8, 16), 5, 6, 4]


@pytest.mark.needs("EVENT_TRACING")
@on(Rig("ch451", "gpio", EIGHT + QUIET), Rig("ch451", "gpio", "wch,matrix = <1 1>;" + QUIET))
def test_a_scroll_step_allocates_nothing(panel):
    assert costs.allocations_in_steps(panel) == 0


@pytest.mark.needs("EVENT_TRACING")
@on(costs.IDLE)
def test_an_idle_panel_runs_no_timer(panel):
    assert costs.work_items(panel) == 0
    panel.key("press", 0, 0)
    assert costs.work_items(panel) > 0
