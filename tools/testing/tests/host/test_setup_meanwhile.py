# SPDX-License-Identifier: GPL-2.0-only
"""What happens while ch45xctl setup asks, or runs."""

import fcntl
import os
import select
import subprocess

import pytest

from machines import system
from machines.system import BOARDS, System
from common import FOUR_DIGITS, done

OTHER = "ch45xctl setup --yes --chip ch454"


@pytest.fixture(params=BOARDS)
def card(request, tmp_path):
    return System(tmp_path, request.param).add_tree()


def answer_after(card, options, meanwhile, answers):
    """Run a script while the question waits, and then answer. Return the status and all said."""
    with subprocess.Popen([system.program(), "setup", *options.split()], cwd=card.root, text=True,
                          stdin=subprocess.PIPE, stderr=subprocess.PIPE) as asking:
        said = ""
        while not said.endswith("(y/n) "):
            more = asking.stderr.read(1)
            assert more, said
            said += more
        done(card, meanwhile)
        asking.stdin.write(answers)
        asking.stdin.close()
        said += asking.stderr.read()
    return asking.returncode, said


@pytest.mark.parametrize("answers, status, overlays", [("y\ny\n", 0, ["ch45x-ch451"]),
                                                       ("y\nn\n", 1, [])])
def test_an_edit_during_the_question_is_kept_and_it_asks_again(card, answers, status, overlays):
    result, said = answer_after(card, "--chip ch451", f"echo mine=1 >>{card.boot}", answers)
    assert (result, said.count("Go on?")) == (status, 2)
    assert (card.start_up().overlays, card.start_up().settings["mine"]) == (overlays, "1")
    assert all(b"mine=1" in data for name, data in card.files().items() if "ch45x-old" in name)


def test_a_removal_during_the_question_holds(card):
    done(card, OTHER)
    assert answer_after(card, "--chip ch451", f"{OTHER} --remove", "y\ny\n")[0] == 0
    boot = card.start_up()
    assert (boot.overlays, boot.complaints) == (["ch45x-ch451"], [])


def test_it_says_that_it_waits_for_another_run_and_writes_nothing_until_then(card):
    lock = os.open(card.boot.parent, os.O_RDONLY)
    fcntl.flock(lock, fcntl.LOCK_EX)
    with subprocess.Popen([system.program(), *FOUR_DIGITS.split()[1:]], cwd=card.root, text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as waiting:
        # The lock goes in any case, so that a run that waits in silence fails, and does not hang.
        spoke = select.select([waiting.stderr], [], [], 20)[0]
        untouched = card.boot.read_bytes() == card.start
        os.close(lock)
        said = waiting.stderr.read()
    assert spoke and untouched and "Waiting for another run" in said
    assert waiting.returncode == 0 and card.start_up().overlays == ["ch45x-ch451"]


def test_two_runs_at_once_both_hold(card):
    for _ in range(4):
        done(card, f"{FOUR_DIGITS} & {OTHER} && wait $!")
        assert sorted(card.start_up().overlays) == ["ch45x-ch451", "ch45x-ch454"]
        done(card, f"{FOUR_DIGITS} --remove & {OTHER} --remove && wait $!")
        assert card.boot.read_bytes() == card.start


def test_an_edit_while_it_writes_is_kept(card, tmp_path_factory):
    """An editor takes no lock. This dtc stands in for one that saves after the plan is read."""
    folder = tmp_path_factory.mktemp("programs")
    (folder / "dtc").write_text(f'#!/bin/sh\necho mine=1 >>{card.boot}\nexec /usr/bin/dtc "$@"\n')
    (folder / "dtc").chmod(0o755)
    status, _, said = card.sh(f"PATH={folder}:$PATH {FOUR_DIGITS}")
    assert status == 1 and "run this command again" in said and "Done" not in said
    assert card.boot.read_bytes() == card.start + b"mine=1\n"
