# SPDX-License-Identifier: GPL-2.0-only
"""The planner takes a model of each chip from any state to any other, and cheaply."""

from collections import Counter
from random import Random

import pytest

from machines import pure
from pure import datasheets, nodes, oracle
from pure.datasheets import CHIPS, FOUR_WIRE, SEG, XSG

# As the driver numbers them
REGISTERS = [*SEG, *XSG, "oc", "oc_high", "aux", "display", "flash", "system"]


def plan(driver, chip, real, held, want, stale=None):
    """
    Run the planner's commands on a chip that holds `real`, of which it knows `held`, and return
    them. What it is told of the registers that are not known or not wanted is in `stale`.
    """
    case = f"{chip} from {real}, known {held}, to {want}"
    request = bytes([list(CHIPS).index(chip)]) + bytes(
        byte for state in (want, held) for name in REGISTERS
        for byte in (name in state, state.get(name, (stale or {}).get(name, 0))))
    steps = driver.ask("p", request)["steps"]

    model = dict(real)
    for step in steps:
        loaded = datasheets.execute(chip, model, step["command"])
        assert step["touched"] == sum(1 << REGISTERS.index(name) for name in loaded), case
        believed = {name: value for index, (name, value) in
                    enumerate(zip(REGISTERS, bytes.fromhex(step["values"])))
                    if step["valid"] >> index & 1}
        assert believed.items() <= model.items(), case
        assert loaded == SEG or loaded[0] in want, case
        assert loaded != ["system"] or step is steps[-1], f"outputs come before their data: {case}"

    assert want.items() <= model.items(), case
    assert len(steps) <= len(want.items() - held.items()), case
    return [step["command"] for step in steps]


def state(rng, chip, values):
    return {name: rng.choice(values) & bits for name, (_, bits) in CHIPS[chip].writes.items()}


def part_of(rng, registers):
    share = rng.choice((1, 1, 1, 0.9, 0.5, 0))
    return {name: value for name, value in registers.items() if rng.random() < share}


@pytest.mark.parametrize("chip", CHIPS)
def test_any_state_to_any_other(chip):
    """Few different values, and digits moved along, make for states that a shift can join."""
    rng = Random(chip)
    seen = Counter()
    with pure.driver() as driver:
        for _ in range(8000 if chip in FOUR_WIRE else 1000):
            values = rng.choice((range(256), (0, rng.randrange(256)), (0, 0xff, 0x3f, 0x06)))
            real, other = state(rng, chip, values), state(rng, chip, values)
            digits = [name for name in SEG if name in real]
            by = rng.choice((-2, -1, -1, 0, 1, 1, 2))
            moved = {name: real[source] for name, source in zip(digits, digits[by:] + digits[:by])}
            want = part_of(rng, {**other, **part_of(rng, {**real, **moved})})
            held = part_of(rng, real)

            stale = rng.choice((other, want, state(rng, chip, values)))
            commands = plan(driver, chip, real, held, want, stale)
            seen.update(command for command in commands if command >> 8 == 3)
            seen["commands"] += len(commands)
            seen["plain writes"] += len(want.items() - held.items())
    print(seen)

    if chip in FOUR_WIRE:
        assert all(seen[command] > 100 for command in (
            datasheets.LEFT_SHIFT, datasheets.RIGHT_SHIFT, datasheets.LEFT_CYCLE,
            datasheets.RIGHT_CYCLE)), seen
    else:
        assert seen["commands"] == seen["plain writes"] > 0


def test_a_refresh_never_moves_what_is_lit():
    rng = Random("refresh")
    with pure.driver() as driver:
        for _ in range(1000):
            real = state(rng, "ch451", (0, 0, 0, rng.randrange(256)))
            held = {name: real[name] for name in rng.sample(SEG, rng.randrange(8))}
            model = dict(real)
            for command in plan(driver, "ch451", real, held, real):
                datasheets.execute("ch451", model, command)
                assert model == real


@pytest.mark.parametrize("order", [SEG, SEG[::-1]], ids=["down", "up"])
def test_a_scroll_of_eight_ch451_digits_costs_at_most_two(order):
    rng = Random("scroll")
    with pure.driver() as driver:
        for _ in range(1000):
            values = rng.choice((range(256), (0, 0xff, 0x3f)))
            real = state(rng, "ch451", values)
            moved = [real[name] for name in order[1:]] + [rng.choice(values)]
            assert len(plan(driver, "ch451", real, real, {**real, **dict(zip(order, moved))})) <= 2


@pytest.mark.parametrize("digits", [range(8), range(7, -1, -1)], ids=["down", "up"])
@pytest.mark.parametrize("flags", [{}, {"wch,invert-segments": b""}], ids=["plain", "inverted"])
def test_so_does_each_step_of_a_real_message(digits, flags):
    node = nodes.Node("ch451", properties={"wch,digits": nodes.pack_cells(digits), **flags})
    with pure.driver() as driver:
        frames = oracle.accepted(driver, node).check_text("It is 21.5°C at 12:34...   ".encode())
        states = [dict(zip(SEG, frame.to_bytes(8, "little"))) for frame in frames]
        costs = [len(plan(driver, "ch451", before, before, after))
                 for before, after in zip(states, states[1:] + states[:1])]
    assert set(costs) == {1, 2}
