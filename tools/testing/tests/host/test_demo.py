# SPDX-License-Identifier: GPL-2.0-only
"""make demo, with and without a terminal."""

import subprocess
import time

import pytest

from machines.cache import ROOT, run


@pytest.mark.parametrize("panel, checks", [("alphanumeric", 4), ("clock", 5), ("matrix", 6)])
def test_the_script(panel, checks):
    output = run("make", "demo", f"PANEL={panel}", cwd=ROOT)
    assert output.count("right: ") == checks and "KEY_5), value 1" in output


def test_a_user_at_the_terminal(tmp_path):
    def tmux(*words):
        return run("tmux", "-u", "-f", "/dev/null", "-S", tmp_path / "socket", *words)

    def wait_for(text, *flags):
        deadline = time.monotonic() + 180
        while text not in (screen := tmux("capture-pane", "-p", *flags)):
            assert time.monotonic() < deadline, screen
            time.sleep(0.1)

    tmux("new-session", "-d", "-x", "100", "-y", "40", "-c", ROOT,
         "make demo; echo ended with $?; sleep 300")
    try:
        wait_for("Try:")
        tmux("send-keys", "echo . > /sys/class/leds/ch451/message", "Enter")
        wait_for("196m●", "-e")
        tmux("send-keys", "evtest /dev/input/event0", "Enter")
        wait_for("Testing ...")
        tmux("send-keys", "C-k", "#")
        wait_for("(KEY_NUMERIC_POUND), value 0")
        tmux("send-keys", "C-k", "C-c")
        wait_for("typing on the shell")
        wait_for("^C")
        tmux("send-keys", "exit", "Enter")
        wait_for("ended with 0")
    finally:
        subprocess.run(["tmux", "-S", tmp_path / "socket", "kill-server"])
