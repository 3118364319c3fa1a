# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl selftest, answered by someone who looks at the model."""

import os
import re

import pytest

from machines import ctl
from machines.cache import ROOT
from machines.rigs import Rig
from common import FEW_KEYS, FOUR, KEYS, PINS, QUIET, SLOW_TAPS, on, shapes

GUARD = Rig("ch451", "spi", FOUR + KEYS + "wch,watchdog;", irq="edge")
RELAYS = Rig("ch422", "i2c", PINS + "wch,oc-open-drain;")


def selftest(panel, answer, user="root"):
    """Run it, with answer(point, question) for each question. Return its status and report."""
    machine, said = panel.machine, ""
    ctl.install(machine)
    machine.sh("cd /tmp; : >status; [ -p answers ] || mkfifo answers;"
               f"(su {user} -c 'ch45xctl selftest' 2>said <answers >report; echo $? >status) &")
    with machine.opened("/tmp/answers", os.O_WRONLY) as pipe:
        for _ in range(400):
            machine.sleep(50)
            if status := machine.read("/tmp/status"):
                report = machine.read("/tmp/report")
                return int(status), dict(re.findall(r"^(\S+) +(.*)", report, re.M))
            now = machine.read("/tmp/said")
            if now != said and now.endswith(" "):
                said = now
                point = (["marking"] + re.findall(r"^\[(.*?)\]", said, re.M))[-1]
                machine.send(pipe, f"{answer(point, said.splitlines()[-1])}\r\n".encode())
    pytest.fail(said)


def stroke(panel, seg, dig, ms):
    panel.key("press", seg, dig)
    panel.machine.sleep(ms)
    panel.key("release", seg, dig)
    panel.machine.sleep(100)


@on(GUARD)
def test_a_sound_panel(panel):
    def answer(point, question):
        if point == "key-held":
            stroke(panel, 4, 3, 1000)
        if "Does RST" in question:
            panel.machine.sleep(3000)
            return "y" if panel.chip().fired else "n"
        truths = {"segments": panel.lit() == [0xff] * 4, "figures": panel.lit() == shapes("1234"),
                  "watchdog": not panel.chip().watchdog}
        return {"marking": 'CH451 "S"', **{name: "ny"[true] for name, true in truths.items()}}.get(
            point, "")

    panel.write("message", "42")
    status, report = selftest(panel, answer)
    assert status == 0 and report["chip"] == r'ch451, marked "CH451 \"S\""', str(report)
    assert report["properties"] == '"wch,digits" "wch,watchdog"'
    assert [report[point] for point in ("segments", "figures", "watchdog", "sleep")] == \
        ["holds"] * 3 + ["skipped"]
    assert report["key-held"] == "holds: 1 down and 1 up, the last at SEG4 DIG3"
    assert "should read 1234" in panel.machine.read("/tmp/said")
    assert "spi-wakes" in report and {"clock-delay", "addresses"}.isdisjoint(report)
    assert (panel.lit(), panel.chip().watchdog) == (shapes("42  "), 0)


@on(GUARD, RELAYS, Rig("ch454", "i2c", PINS + FOUR))
@pytest.mark.parametrize("reply", ["n", "", "quit"])
def test_no_gpio_moves_and_no_watchdog_is_armed_without_a_yes(panel, reply):
    panel.do("zero")
    status, report = selftest(panel, lambda *_: reply)
    assert status == (5 if reply == "n" else 0) and "kernel" in report
    assert panel.log("P") == []
    assert not [event for event in panel.log("W") if event.value & 0xff04 == 0x404]


@on(RELAYS)
def test_gpios_with_a_yes(panel):
    status, report = selftest(panel, lambda *_: "Yes")
    assert (status, report["outputs-read"]) == (0, "holds: low reads 0, high reads 1")
    assert panel.chip().pins == 0xff0fff


@on(RELAYS)
def test_no_line_is_held_while_a_question_waits(panel):
    held = []

    def answer(point, _):
        if "[used" in panel.machine.sh("gpioinfo front"):
            held.append(point)
        return "y"

    assert selftest(panel, answer)[1]["open-drain"] == "holds" and held == []


@pytest.mark.needs("FB_DEFERRED_IO")
@on(Rig("ch451", "gpio", "wch,matrix = <1 1>;"))
def test_a_matrix_is_lit_whole(panel):
    status, report = selftest(panel, lambda point, _: "ny"[panel.lit(range(8)) == [0xff] * 8]
                              if point == "segments" else "")
    assert (status, report["segments"], panel.lit(range(8))) == (0, "holds", [0] * 8)


def test_the_checklist_has_the_same_points():
    listed = re.findall(r"^\| `([a-z-]+)` \| (?:All|CH)",
                        (ROOT / "Documentation/checklist.md").read_text(), re.M)
    source = next(ctl.SOURCE.rglob("checklist.c")).read_text()
    assert listed and listed == re.findall(r'^\t\{ "([a-z-]+)"', source, re.M)


@on(Rig("ch455", "i2c", FOUR + FEW_KEYS))
def test_the_points_of_a_ch455(panel):
    def answer(point, _):
        panel.machine.sleep(20)
        if point == "key-dark" and not any(panel.lit()):
            panel.key("tap", 4, 3)
            panel.machine.sleep(100)
        return "ny"[panel.chip().duty == 2] if point == "dimming" else ""

    panel.do(SLOW_TAPS)
    status, report = selftest(panel, answer)
    assert (status, report["key-dark"][:5], report["dimming"]) == (0, "holds", "holds")
    assert "sleep" in report and panel.read("brightness") == "8\n"


@on(GUARD)
def test_nobody_is_told_to_unplug_a_running_chip(panel):
    selftest(panel, lambda *_: "")
    assert "plug" not in panel.machine.read("/tmp/said")


def key_verdicts(panel, strokes, reply):
    """Make these strokes at each point, and give the same reply to its questions."""
    def answer(point, question):
        if not question.endswith("press Enter here. "):
            return reply if point in strokes else ""
        for each in strokes.get(point, ()):
            stroke(panel, *each)
        return ""

    report = selftest(panel, answer)[1]
    return {re.match(r"holds|FAILS|skipped: not tried|", report[point])[0] for point in strokes}


@on(GUARD)
def test_only_the_keystroke_that_was_asked_for_tries_a_point(panel):
    right = {"key-held": [(4, 3, 900)], "key-far": [(0, 4, 0)], "key-tap": [(4, 3, 0)]}
    wrong = {"key-held": [(4, 3, 0)], "key-far": [(4, 3, 0)], "key-tap": [(4, 3, 900)]}
    assert key_verdicts(panel, right, "y") == {"holds"}
    assert key_verdicts(panel, wrong, "n") == {"skipped: not tried"}
    assert key_verdicts(panel, wrong, "y") == {"FAILS"}
    assert key_verdicts(panel, {"key-far": [(0, 4, 0)] * 2}, "n") == {"skipped: not tried"}


@on(Rig("ch451", "gpio", FOUR + KEYS + "wch,scan-limit = <6>;"), Rig("ch451", "gpio", KEYS),
    Rig("ch451", "gpio", FOUR + KEYS + "wch,colons = <1 5 0>;"))
def test_a_key_on_a_scanned_line_is_not_far(panel):
    assert key_verdicts(panel, {"key-far": [(0, 5, 0)]}, "n") == {"skipped: not tried"}
    if "digits" not in panel.rig.node:
        assert "Not tried, as every DIG line" in panel.machine.read("/tmp/said")


@on(GUARD)
def test_the_user_is_told_which_key_is_wanted_and_which_came(panel):
    key_verdicts(panel, {"key-far": [(4, 3, 0)], "key-tap": [(4, 3, 0)]}, "n")
    held, far, tap = (panel.machine.read("/tmp/said").split(f"[key-{point}]")[1].split("[")[0]
                      for point in ("held", "far", "tap"))
    assert "no key came" in held
    assert "DIG4 or above" in far and "the last at SEG4 DIG3" in far
    assert "SEG4 DIG3, which is KEY_ENTER" in tap


@on(Rig("ch451", "gpio", KEYS + "wch,watchdog;"), RELAYS)
def test_a_point_that_the_user_has_no_permission_for_is_skipped_with_that_cause(panel, rig):
    report = selftest(panel, lambda *_: "y", user="user")[1]
    for point in ("outputs-read", "open-drain") if rig == RELAYS else ("key-tap", "watchdog"):
        assert re.fullmatch("skipped: cannot .*: Permission denied", report[point])
    assert "Permission denied" in panel.machine.read("/tmp/said")


@on(GUARD)
def test_a_watchdog_that_could_not_be_stopped_is_not_started(panel):
    panel.machine.sh("rmmod ch45x; modprobe ch45x nowayout=1")
    panel.machine.spent = True      # the next test must not meet this parameter
    report = selftest(panel, lambda point, _: "y" * (point == "watchdog"))[1]
    assert re.match("skipped.*nowayout", report["watchdog"]) and not panel.chip().watchdog


@on(GUARD)
def test_an_answer_that_is_no_yes_or_no_is_asked_for_again(panel):
    replies = iter(["perhaps", "n"])
    report = selftest(panel, lambda point, _: next(replies) if point == "segments" else "")[1]
    assert report["segments"] == "FAILS" and '"perhaps" is not' in panel.machine.read("/tmp/said")


@on(Rig("ch453", "i2c", FOUR + KEYS))
def test_no_other_key_stands_for_the_last(panel):
    assert key_verdicts(panel, {"key-last": [(7, 6, 50)]}, "n") == {"skipped: not tried"}
    assert key_verdicts(panel, {"key-last": [(7, 7, 50)]}, "n") == {"holds"}


@pytest.mark.parametrize("rig, points", [
    (Rig("ch451", "gpio", FOUR + "wch,clock-delay-ns = <5000>;"), "clock-delay sleep"),
    (Rig("ch451", "gpio", FOUR + QUIET + "wch,no-sleep;"), "clock-delay sleep"),
    (Rig("ch451", "spi", FOUR + KEYS + "wakeup-source;", irq="edge"), "sleep"),
    (Rig("ch451", "spi", FOUR, chips=2), "sleep"),
    (Rig("ch422", "i2c-gpio", PINS + "wch,no-sleep;"), "acknowledges outputs-sleep"),
], ids=str)
def test_no_answer_settles_what_the_panel_cannot_try(panel, points):
    report = selftest(panel, lambda point, _: "y" * (point in points))[1]
    assert {report[point][:18] for point in points.split()} == {"skipped: not tried"}


@on(Rig("ch451", "spi", FOUR), Rig("ch451", "gpio", FOUR, chips=2), RELAYS)
def test_a_user_who_lacks_what_a_point_needs_finds_no_fault(panel):
    report = selftest(panel, lambda *_: "n")[1]
    assert {point for point, verdict in report.items() if "FAILS" in verdict} <= \
        {"segments", "figures", "acknowledges"}


@on(Rig("ch423", "i2c", PINS + "interrupt-controller; #interrupt-cells = <2>;", irq="level"))
def test_pins_that_interrupt_are_never_driven(panel):
    panel.do("zero")
    report = selftest(panel, lambda point, _: "ny"[point == "outputs-read"])[1]
    assert panel.log("P") == []
    assert {report[point][:18] for point in ("outputs-read", "pin-interrupt")} == \
        {"skipped: not tried"}


@on(Rig("ch454", "i2c", PINS))
def test_no_resistor_is_fitted_to_a_running_chip(panel):
    assert 'no to "Is SEG0 wired' in selftest(panel, lambda *_: "n")[1]["seg-inputs"]


@on(GUARD)
@pytest.mark.parametrize("reply", "yn")
def test_an_answer_before_the_watchdog_can_fire_settles_nothing(panel, reply):
    report = selftest(panel, lambda point, question: reply if "Does RST" in question else
                      "y" * (point == "watchdog"))[1]
    assert report["watchdog"].startswith("skipped: not tried") and not panel.chip().fired
