# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl text --for."""

import pytest

from machines import ctl
from machines.rigs import Rig
from common import FOUR, QUIET, columns, on, shapes

PLAIN = Rig("ch451", "gpio", FOUR + QUIET)


@pytest.fixture(autouse=True)
def installed(machine):
    ctl.install(machine)


def each_second(panel, script, seconds):
    """The message at half a second after the script has started, and at each second from then"""
    panel.machine.put("/tmp/script", f'show() {{ ch45xctl text --for "$@"; }}; {script}'.encode())
    panel.machine.spawn("sh /tmp/script", "/tmp/said")
    seen = []
    for wait_ms in [400] + [1000] * (seconds - 1):
        panel.machine.sleep(wait_ms)
        seen.append(panel.read("message").strip() or "_")
    assert panel.machine.read("/tmp/said") == ""
    return " ".join(seen)


@on(PLAIN)
@pytest.mark.parametrize("script, seen", [line.split(" => ") for line in """
show 2 A => A A title
show 2 A & sleep 1; show 2 B & sleep 1; show 2 C => A B C C title
show 2 A & sleep 1; show 2 A => A A A title
show 4 A & sleep 1; show 1 B => A B A A title
show 2 A & sleep 1; ch45xctl text new => A new new new
show 2 A & sleep 1; ch45xctl clear => A _ _ _
show 4 A & sleep 1; ch45xctl text new; sleep 1; show 1 B => A new B new new new
printf 'A\\r\\nB\\r\\n' | show 1 => A B title
ch45xctl text --for 9 A & sleep 1; kill $! => A title
ch45xctl text --for 9 A & sleep 1; kill -9 $!; wait 2>/dev/null; show 1 B => A B title
for n in 0 1 2 3 4 5 6 7 8 9 A B; do show 1 7 & sleep 0.17; done; wait => 7 7 7 title
exec 9</sys/class/leds/front/message; flock 9; show 2 A => A A title
""".strip().splitlines()])
def test_what_was_there_comes_back_unless_something_newer_has_come(panel, script, seen):
    panel.write("message", "title")
    assert each_second(panel, script, len(seen.split())) == seen


@on(PLAIN)
@pytest.mark.needs("INOTIFY_USER")
def test_the_same_text_from_another_program_is_newer_too(panel):
    panel.write("message", "title")
    script = f"show 2 A & sleep 1; echo A >{panel.sysfs}/message"
    assert each_second(panel, script, 4) == "A A A A"


@on(PLAIN)
def test_two_users_can_overlap(panel):
    panel.write("message", "title")
    panel.machine.sh(f"chmod 1777 /tmp; chgrp user {panel.sysfs}/message;"
                     f"chmod g+w {panel.sysfs}/message")
    script = "su user -c 'ch45xctl text --for 2 A' & sleep 1; show 2 B"
    assert each_second(panel, script, 4) == "A B B title"


@on(PLAIN)
def test_a_file_of_a_user_who_may_not_write_the_display_is_left_alone(panel):
    panel.write("message", "title")
    inode = panel.machine.sh(f"stat -c %i {panel.sysfs}/message").strip()
    shared = f"/tmp/ch45x-timed-text-{inode}"
    panel.machine.sh(f"echo mine >{shared}; chown user:user {shared}")
    assert each_second(panel, "show 1 A", 2) == "A title"
    assert panel.machine.read(shared) == "mine\n"


@on(PLAIN)
def test_the_clock_waits_for_all_of_that_time_and_no_longer(panel):
    panel.machine.sh("date -s 12:34:00")
    panel.machine.spawn("ch45xctl clock")
    assert each_second(panel, "sleep 0.2; show 7.5 A", 9) == "A " * 8 + "12:34"


@on(PLAIN)
def test_raw_segments_come_back(panel):
    panel.write("segments", "1 2")
    panel.machine.sh("ch45xctl text --for .2 8888")
    assert panel.lit() == [1, 2, 0, 0]
    panel.machine.sh("ch45xctl text 42; ch45xctl text --for 0.2 ''")
    assert panel.lit() == shapes("42  ")


@on(Rig("ch451", "gpio", "wch,matrix = <1 1>;"))
@pytest.mark.needs("FB_DEFERRED_IO")
def test_a_picture_comes_back_unless_it_was_cleared(panel):
    panel.machine.sh("echo P1 2 1 1 0 | ch45xctl draw; ch45xctl text --for 0.2 8")
    assert columns(panel) == b"\0\1" + bytes(6)
    panel.machine.sh("ch45xctl clear; ch45xctl text --for 0.2 8")
    assert columns(panel) == bytes(8)
