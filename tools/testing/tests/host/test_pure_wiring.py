# SPDX-License-Identifier: GPL-2.0-only
"""Any node is accepted and safe, or refused in one line that names a property."""

import itertools
import re
from collections import Counter
from random import Random

import pytest

from machines import pure
from pure import nodes, oracle
from pure.datasheets import CHIPS


def draw_on(panel):
    """Light every segment, then scroll a little text."""
    if panel.digits:
        assert not panel.check_segments(b"%x " % ((2 << panel.size) - 1) * len(panel.digits))
    if panel.room:
        assert panel.check_text(b"8.8:W")


@pytest.mark.parametrize("chip", CHIPS)
def test_what_the_chip_can_have_is_accepted(chip):
    rng = Random(chip)
    with pure.driver() as driver:
        for _ in range(250):
            draw_on(oracle.accepted(driver, nodes.possible(rng, chip)))


def test_any_values_are_safe_or_refused_by_name():
    rng = Random("wiring")
    outcomes, named = Counter(), Counter()
    with pure.driver() as driver:
        for _ in range(14000):
            node = nodes.damaged(rng)
            panel, refusal = oracle.wire(driver, node)
            outcomes[node.chip, bool(panel)] += 1
            if panel:
                draw_on(panel)
            else:
                named[refusal.partition(":")[0]] += 1
    print(outcomes, named)

    for chip in CHIPS:
        assert 0.15 < outcomes[chip, True] / (outcomes[chip, True] + outcomes[chip, False]) < 0.85
    anywhere = {name for name, chips in nodes.FLAGS.items() if len(chips) == len(CHIPS)}
    assert set(named) >= {*nodes.PROPERTIES, "leds", "digits"} - anywhere


@pytest.mark.parametrize("chip, beside, flags, count", [
    ("ch422", [], [], 4 * 8),
    ("ch422", [], ["gpio-controller"], 0),
    ("ch450", [], [], 6 * 8),
    ("ch451", [], [], 8 * 8),
    ("ch423", [], [], 16 * 8),
    ("ch423", [], ["gpio-controller"], 0),
    ("ch453", [], ["wch,interrupt-takes-line"], 15 * 8),
    ("ch455", [], [], 4 * 8),
    ("ch455", [], ["wch,interrupt-takes-line"], 4 * 7),
    # DIG 8 to 15 are other names for the XSG halves, and DIG7 is a digit or the 17th segment.
    ("ch454", [], [], 8 * 16 + 8 * 8 + 7),
    ("ch454", [(0, 16)], [], 7 * 17 + 7 * 8 - 1),
    ("ch454", [(15, 0)], [], 8 * 16 + 8 * 8 - 2),
    ("ch454", [], ["gpio-controller"], 8 * 8),
])
def test_every_place_for_one_more_led(chip, beside, flags, count):
    panels = []
    with pure.driver() as driver:
        for lines in itertools.product(range(25), repeat=2):
            node = nodes.Node(chip, properties=dict.fromkeys(flags, b""),
                              leds=[nodes.pack_cells(reg) for reg in (*beside, lines)])
            panels.append(oracle.wire(driver, node)[0])
    assert sum(map(bool, panels)) == count


def test_a_digit_type_may_have_any_letter_case():
    node = nodes.Node("ch454", properties={"wch,digits": nodes.pack_cells([0]),
                                           "wch,digit-type": b"14-Segment\0"})
    with pure.driver() as driver:
        draw_on(oracle.accepted(driver, node))


def test_the_generator_knows_every_property_that_the_reader_does():
    source = "".join(path.read_text() for path in pure.DRIVERS.glob("wiring/*.c")
                     if path.name != "names.c")
    read = re.findall(r'(?:\(r, |\(r->dev, |\{ |\[\] = )"([#a-z][a-z,-]+)"', source)
    # The SPI core reads the speed, and the reader only names it.
    assert set(read) - {"spi-max-frequency"} == {*nodes.PROPERTIES, "leds", "digits"}
