# SPDX-License-Identifier: GPL-2.0-only
"""tools/packaging/board: what it makes of BOARD, OVERLAYDIR and the answers of ch45xctl."""

import os
import subprocess

import pytest

from machines.cache import ROOT

PI = "board=raspberrypi\nboot-file=/boot/firmware/config.txt\n"
# As a program for another processor begins
FOREIGN = "\x7fELF\2\1\1" + "\0" * 57


def answering(lines, status=0):
    return f"#!/bin/sh\n[ $1 = board ] || exit 0\ncat <<'END'\n{lines}\nEND\nexit {status}\n"


@pytest.fixture
def board(tmp_path):
    def ask(tool, question, files="", **settings):
        (tmp_path / "tool").write_text(tool)
        (tmp_path / "tool").chmod(0o755)
        (tmp_path / "root").mkdir(exist_ok=True)
        for name in files.split():
            (tmp_path / "root" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "root" / name).touch()
        done = subprocess.run(
            [ROOT / "tools/packaging/board", *question.split()], text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            env={"PATH": os.environ["PATH"], "DESTDIR": tmp_path / "root",
                 "CH45XCTL": tmp_path / "tool", **settings})
        return done.returncode, done.stdout.strip()

    return ask


def test_the_answers_of_ch45xctl_are_used_and_shown(board):
    tool = answering(f"{PI}overlay-folder=/boot/firmware/a=b/\nwarning=It is replaced.")
    assert board(tool, "folder") == (0, "/boot/firmware/a=b")
    assert board(tool, "folder", OVERLAYDIR="/mine") == (0, "/mine")
    assert board(tool, "advise /nowhere")[1].endswith("Warning: It is replaced.")

    tool = answering("board=none\nreason=This is a Tinker Board.")
    assert board(tool, "name", "boot/config.txt") == (0, "none")
    assert "This is a Tinker Board." in board(tool, "advise /nowhere")[1]

    said = board(answering("board=none\ncan-set-up=yes"), "advise /nowhere")[1]
    assert "other-boards.md" in said and "BOARD=" not in said


@pytest.mark.parametrize("tool, cause", [
    (answering("cannot read the card", 1), "cannot read the card"),
    (answering("board=raspberrypi\nreason=It is not mounted."), "It is not mounted."),
    (answering(f"{PI}overlay-folder=/boot/../etc"), "with no .."),
    (FOREIGN, "set BOARD")], ids=["fails", "unmounted", "outside", "foreign"])
def test_no_folder_is_guessed(board, tool, cause):
    status, said = board(tool, "folder", "boot/config.txt")
    assert status and cause in said


@pytest.mark.parametrize("name, files, folder", [
    ("raspberrypi", "", "/boot/firmware/overlays"),
    ("raspberrypi", "boot/config.txt", "/boot/overlays"),
    ("raspberrypi", "boot/config.txt boot/firmware/config.txt", "/boot/firmware/overlays"),
    ("beaglebone", "", "/lib/firmware")])
def test_a_named_board_has_its_usual_folder_where_ch45xctl_cannot_run(board, name, files, folder):
    assert board(FOREIGN, "folder", files, BOARD=name) == (0, folder)
