# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl setup --now. Debian has no dtoverlay, so a script records what it would be asked."""

import shutil

import pytest

from machines import system
from machines.system import System
from common import FOUR_DIGITS, button_on, done

LOAD = "-d ./boot/firmware/overlays ch45x-ch451"


@pytest.fixture
def pi(tmp_path):
    return System(tmp_path, "raspberrypi").add_tree().add_shipped()


def run_now(pi, command, at_boot=(), since_boot=(), status=0, stdin=""):
    """Return what the command says, and how it calls dtoverlay apart from asking for the list."""
    pi.write_boot(pi.line_for(*at_boot, *since_boot))
    tree = pi.start_up().tree
    (pi.bind if tree.panels() else pi.run_on)(tree)
    pi.write_boot(pi.line_for(*at_boot))

    listing = "".join(f"{index}:  {line.replace(',', '  ', 1).replace(',', ' ')}\n"
                      for index, line in enumerate(since_boot))
    (pi.root / "listing").write_text(f"Overlays (in load order):\n{listing}")
    (pi.root / "calls").write_text("")
    (pi.root / "dtoverlay").write_text('#!/bin/sh\n[ "$1" != -l ] || exec cat listing\n'
                                       f'echo "$*" >>calls\nexit {status}\n')
    result = pi.sh(f"chmod +x dtoverlay; PATH=$PATH:$PWD; {command}", stdin)
    assert result.status == 0, result.said
    return result.said, (pi.root / "calls").read_text().splitlines()


@pytest.mark.parametrize("at_boot, since_boot, calls", [
    ((), (), [LOAD]), (("ch451-spi",), (), [LOAD]), ((), ("ch451-gpio",), ["-r ch451-gpio", LOAD]),
    ((), ("ch451-gpio,din_pin=5,dclk_pin=6,load_pin=13,label=left",), [LOAD])])
def test_it_loads_in_place_of_what_dtoverlay_has_loaded(pi, at_boot, since_boot, calls):
    label = "" if at_boot != ("ch451-spi",) else " --label b"
    said, made = run_now(pi, f"{FOUR_DIGITS} --now{label}", at_boot, since_boot)
    assert made == [call.replace("x-ch451", "x-b") if label else call for call in calls]
    assert "is loaded now" in said and "Reboot" not in said and pi.start_up().overlays


def test_a_change_and_a_removal_unload_the_panel_s_own_overlay(pi):
    done(pi, FOUR_DIGITS)
    for options, calls in (("--din 5", ["-r ch45x-ch451", LOAD]), ("--remove", ["-r ch45x-ch451"])):
        said, made = run_now(pi, f"{FOUR_DIGITS} --now {options}", (), ["ch45x-ch451"])
        assert made == calls and "Reboot" not in said
    assert "is unloaded" in said


def test_a_removal_that_cannot_unload_takes_a_reboot(pi):
    done(pi, FOUR_DIGITS)
    said, _ = run_now(pi, f"{FOUR_DIGITS} --now --remove", (), ["ch45x-ch451"], status=1)
    assert "dtoverlay has failed" in said and "Reboot" in said and "is unloaded" not in said


def test_without_it_each_change_takes_a_reboot(pi):
    for options, reboot in (("", True), ("", False), ("--remove", True), ("--remove", False)):
        said = done(pi, f"{FOUR_DIGITS} {options}")
        assert ("Reboot" in said, "nothing was changed" in said) == (reboot, not reboot)


def test_what_came_at_boot_takes_a_reboot(pi):
    said, calls = run_now(pi, f"{FOUR_DIGITS} --now", at_boot=["ch451-gpio"])
    assert calls == [] and "was loaded at boot" in said and "Reboot" in said


def test_so_does_a_load_that_fails(pi):
    said, _ = run_now(pi, f"{FOUR_DIGITS} --now", status=1)
    assert "cannot load" in said and "Reboot" in said and "is loaded now" not in said


@pytest.mark.parametrize("kind, is_running, cause", [
    ("raspberrypi", False, "not that of the running system"),
    ("raspberrypi", True, "dtoverlay is missing"), ("beaglebone", True, "only at boot")])
def test_so_does_a_system_that_cannot(tmp_path, kind, is_running, cause):
    card = System(tmp_path, kind).add_tree()
    if is_running:
        card.run_on(card.start_up().tree)
    said = done(card, f"{FOUR_DIGITS} --now")
    assert cause in said and "Reboot" in said


def test_identify_needs_no_reboot_at_all(pi):
    said, calls = run_now(pi, "ch45xctl identify --setup -- --now", (), ["ch451-gpio"],
                          stdin=system.SCRAMBLED + "y\n")
    assert calls == ["-r ch451-gpio", LOAD] and "Reboot" not in said


@pytest.mark.parametrize("options, status, calls", [
    ("--clock", 0, "restart ch45x-clock@ch451.service\n"), ("", 0, ""),
    ("--clock", 1, "restart ch45x-clock@ch451.service\n")])
def test_the_clock_starts_with_its_panel(pi, options, status, calls):
    """This systemctl only records a restart, which would be meant for the host's own systemd."""
    (pi.root / "restarts").touch()
    (pi.root / "bin").mkdir()
    (pi.root / "bin/systemctl").write_text(
        f'#!/bin/sh\n[ "$1" = restart ] || exec {shutil.which("systemctl")} "$@"\n'
        f'echo "$*" >>restarts\nexit {status}\n')
    said, _ = run_now(pi, f"chmod +x bin/*; PATH=$PWD/bin:$PATH; {FOUR_DIGITS} --now {options}")
    assert (pi.root / "restarts").read_text() == calls
    assert ("at the next boot" in said) == bool(status)


def test_the_user_s_own_overlay_is_never_unloaded(pi):
    pi.add_overlay("mine", button_on("gpio 17"))
    said, calls = run_now(pi, f"{FOUR_DIGITS} --now --force", (), ["mine"])
    assert calls == [] and "is in the way" in said and "Reboot" in said
