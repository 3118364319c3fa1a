# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl setup --clock, with the real systemctl."""

import pytest

from machines import system
from machines.system import System
from common import FOUR_DIGITS, done, refused

REMOVE = "ch45xctl setup --yes --remove --label"
SECOND = "ch45xctl setup --yes --chip ch455 --label b"
OPTIONS = "etc/default/ch45x-clock"
SHARED = "ch45x-clock.service"


@pytest.fixture
def pi(tmp_path):
    return System(tmp_path, "raspberrypi").add_tree()


def test_each_panel_has_its_own_clock(pi):
    done(pi, f"{FOUR_DIGITS} --label a --clock && {SECOND} --clock")
    assert pi.enabled_units() == {"ch45x-clock@a.service", "ch45x-clock@b.service"}
    done(pi, f"{REMOVE} a")
    assert pi.enabled_units() == {"ch45x-clock@b.service"}
    done(pi, SECOND)
    assert pi.enabled_units() == set() and OPTIONS not in pi.files()


@pytest.mark.parametrize("options, own_clock", [
    ("--format %l:%M", set()), ("--panel ch451", set()), ("-p ch451", set()),
    ("-p other", {"ch45x-clock@ch451.service"}),
    ("--panel=other", {"ch45x-clock@ch451.service"})])
def test_what_the_owner_has_set_stays(pi, options, own_clock):
    done(pi, f"echo OPTIONS={options} >{OPTIONS}; systemctl --root=. enable {SHARED}")
    assert (f"Your own {SHARED}" in done(pi, f"{FOUR_DIGITS} --clock")) == (not own_clock)
    assert pi.enabled_units() == {SHARED} | own_clock
    done(pi, f"{REMOVE} ch451")
    assert (pi.enabled_units(), pi.files()[OPTIONS]) == ({SHARED}, f"OPTIONS={options}\n".encode())


def test_the_same_command_again_mends_a_clock_that_is_off(pi):
    done(pi, f"{FOUR_DIGITS} --clock; systemctl --root=. disable ch45x-clock@ch451")
    assert "set up already" not in done(pi, f"{FOUR_DIGITS} --clock")
    assert pi.enabled_units() == {"ch45x-clock@ch451.service"}


def test_the_last_release_s_clocks(pi):
    """It gave both panels one service, and only the second got the time."""
    assert pi.sh(f"{FOUR_DIGITS} --clock && {SECOND} --clock",
                 tool=system.released_program()).status == 0
    assert "set up already" in done(pi, f"{SECOND} --clock")
    done(pi, f"{FOUR_DIGITS} --clock")
    assert pi.enabled_units() == {SHARED, "ch45x-clock@ch451.service"}
    done(pi, f"{REMOVE} ch451")
    assert pi.enabled_units() == {SHARED} and pi.files()[OPTIONS].endswith(b"--panel b --blink\n")
    done(pi, f"{REMOVE} b")
    assert pi.enabled_units() == set() and OPTIONS not in pi.files()


def test_the_last_release_s_clock_stays_on_if_the_owner_has_given_it_options(pi):
    assert pi.sh(f"{FOUR_DIGITS} --clock", tool=system.released_program()).status == 0
    done(pi, f"sed -i '1i OPTIONS=--blink' {OPTIONS}")
    assert f"{SHARED} stays on" in done(pi, f"{REMOVE} ch451")
    assert (pi.enabled_units(), pi.files()[OPTIONS]) == ({SHARED}, b"OPTIONS=--blink\n")


def test_the_pages_are_stored_beside_the_owner_s_options(pi):
    own, mine = f"{OPTIONS}@ch451", b"OPTIONS=--format %l:%M\r\n"
    (pi.root / own).write_bytes(mine)
    done(pi, f"{FOUR_DIGITS} --clock --show Time, --show IP")
    assert pi.files()[own].endswith(b"\nPAGES=--show time,ip\r\n")
    done(pi, f"{FOUR_DIGITS} --change --every 3")
    assert pi.files()[own].count(b"PAGES=") == 1 and b"--show time,ip --every 3" in pi.files()[own]
    assert "set up already" in done(pi, f"{FOUR_DIGITS} --change")
    assert "drops: --show time,ip --every 3" in done(pi, f"{FOUR_DIGITS} --clock")
    assert pi.files()[own] == mine


def test_the_pages_go_with_their_panel(pi):
    done(pi, f"{FOUR_DIGITS} --clock --show date && {REMOVE} ch451")
    assert not [name for name in pi.files() if name.startswith("etc/default")]
    assert "is not a list" in refused(pi, f"{FOUR_DIGITS} --clock --show 'date;reboot'")


def test_pages_move_the_last_release_s_clock_to_its_own_service(pi):
    assert pi.sh(f"{FOUR_DIGITS} --clock", tool=system.released_program()).status == 0
    done(pi, f"{FOUR_DIGITS} --change --show date")
    assert pi.enabled_units() == {"ch45x-clock@ch451.service"} and OPTIONS not in pi.files()


def test_pages_are_refused_if_the_owner_s_own_clock_would_not_show_them(pi):
    done(pi, f"systemctl --root=. enable {SHARED}")
    assert "add this option to OPTIONS" in refused(pi, f"{FOUR_DIGITS} --clock --show date")
