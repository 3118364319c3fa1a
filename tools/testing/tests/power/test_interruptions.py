# SPDX-License-Identifier: GPL-2.0-only
"""strace kills setup before each system call that changes something, or makes that call fail."""

import collections
import functools
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

from cards import images
from machines import ctl
from machines.cache import WARNINGS
from machines.system import UNIT
from power.scenarios import (ARMBIAN, BONE, EXTLINUX, ON_ROCK64, PI, SCENARIOS, WITH_CLOCK, Judge,
                             differences, require_none)

WRITES = ("write", "writev", "pwrite64", "pwritev", "copy_file_range", "sendfile", "fallocate",
          "ftruncate")
OPENS = ("open", "openat", "creat")
NAMINGS = ("rename", "renameat", "renameat2", "link", "linkat", "symlink", "symlinkat", "mkdir",
           "mkdirat")
REMOVALS = ("unlink", "unlinkat", "rmdir")
SYNCS = ("fsync", "fdatasync", "syncfs")
# These are not made to fail: FAT has no owners or modes, and refuses them in any case.
ATTRIBUTES = ("chmod", "fchmod", "fchmodat", "chown", "fchown", "fchownat", "utimensat")
# Another program may change something between its start and its end.
PROCESSES = ("clone", "clone3", "fork", "vfork", "wait4", "waitid", "exit_group")
ERRORS = {**dict.fromkeys(WRITES + OPENS + NAMINGS, ("ENOSPC", "EIO")),
          **dict.fromkeys(REMOVALS + SYNCS, ("EIO",))}
# The question mark is for calls that some architectures lack.
TRACED = ",".join(f"?{name}" for name in (*ERRORS, *ATTRIBUTES, *PROCESSES))


@functools.cache
def program():
    """Without the sanitizers, which cannot run under strace"""
    return ctl.build("plain", f"CFLAGS=-O2 {WARNINGS}")


class Call(NamedTuple):
    name: str
    number: int     # among the calls of that name, from 1
    text: str

    def __str__(self):
        return f"{self.name} {self.number} ({' '.join(re.findall('ROOT/([^>,)]*)', self.text))})"


class Trial:
    """A folder that stands for a card, and one clean run of setup on it"""

    def __init__(self, folder, board, scenario):
        self.board, self.options = board, scenario.options
        self.root, self.start, self.log = folder / "root", folder / "start", folder / "log"
        images.write_files(self.root / board.partition, board.files())
        images.write_files(self.root, {
            "usr/lib/systemd/system/ch45x-clock.service": UNIT.encode(),
            "usr/lib/systemd/system/ch45x-clock@.service": UNIT.encode(),
            "etc/default/locale": b"LANG=C\n"})
        for options in scenario.earlier:
            done = self.run(options)
            assert done.returncode == 0, done.stdout
        shutil.copytree(self.root, self.start, symlinks=True)

        old = self.partition()
        done, self.calls = self.traced()
        assert done.returncode == 0 and "Done" in done.stdout, done.stdout
        self.judge = Judge(board, old, self.partition(), scenario.panels)
        self.wanted = self.state()
        self.aftermaths = {}

    def run(self, options, wrapper=(), path=os.environ["PATH"]):
        return subprocess.run(
            [*wrapper, program(), "setup", "--root", self.root, "--yes", *options.split()],
            env={"PATH": path}, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, text=True, timeout=60)

    def traced(self, *strace_options):
        """The result of a run, and its calls that change the card or may do so"""
        done = self.run(self.options, ["strace", "-o", self.log, "-y", "-s0", f"--trace={TRACED}",
                                       *strace_options])
        counts, calls = collections.Counter(), []
        for text in self.log.read_text().replace(str(self.root), "ROOT").splitlines():
            name = text.partition("(")[0]
            counts[name] += 1
            only_reads = name in OPENS and "O_RDONLY" in text and "O_CREAT" not in text
            if name in PROCESSES or "ROOT" in text and not only_reads:
                calls.append(Call(name, counts[name], text.replace('"', "")))
        return done, calls

    def reset(self):
        shutil.rmtree(self.root)
        shutil.copytree(self.start, self.root, symlinks=True)

    def stop_at(self, call, how):
        """Run from the start, with a fault in place of this call."""
        self.reset()
        done, calls = self.traced(f"--inject={call.name}:{how}:when={call.number}")
        hit = [each.text for each in calls if each[:2] == call[:2]]
        assert hit and hit[0].endswith(("(INJECTED)", "= ?")), f"strace has missed {call}"
        return done

    def entries(self):
        return [path for path in self.root.rglob("*") if path.is_symlink() or path.is_file()]

    def partition(self):
        top = self.root / self.board.partition
        return {str(path.relative_to(top)): path.read_bytes() for path in self.entries()
                if path.is_relative_to(top) and not path.is_symlink()}

    def state(self):
        """Each link's target, and each file's mode and contents"""
        return {str(path.relative_to(self.root)): bytes(path.readlink()) if path.is_symlink() else
                b"%o " % path.stat().st_mode + path.read_bytes() for path in self.entries()}

    def aftermath(self):
        """What is wrong with the card as it is, and once the same command has run again"""
        state = frozenset(self.state().items())
        if state not in self.aftermaths:
            faults = self.judge.faults(self.partition())
            again = self.run(self.options)
            later = [f"status {again.returncode}: {again.stdout.splitlines()[-1:]}"] \
                if again.returncode else differences(self.state(), self.wanted)
            self.aftermaths[state] = faults + [f"run again, {each}" for each in later]
        return self.aftermaths[state]


def false_success(done):
    faults = ['it says "Done"'] * ("Done" in done.stdout)
    return faults + [f"status {done.returncode}"] * (done.returncode != 1)


def on(scenarios, others=()):
    """scenarios are for a Pi and a BeagleBone, and others for the other boot loaders."""
    cases = [(board, each) for board in (PI, BONE) for each in scenarios] + \
        [(board, each) for board in (ARMBIAN, EXTLINUX) for each in others]
    return pytest.mark.parametrize("trial", cases, indirect=True,
                                   ids=lambda pair: f"{pair[0].name}-{pair[1].name}")


@pytest.fixture
def trial(request):
    with images.scratch() as folder:
        yield Trial(Path(folder).resolve(), *request.param)


@on(SCENARIOS + WITH_CLOCK, ON_ROCK64)
def test_killed_before_any_call(trial, figures):
    faults = {}
    for call in trial.calls:
        trial.stop_at(call, "signal=KILL")
        faults[f"before {call}"] = trial.aftermath()
    figures(f"{len(faults)} kills, {sum(map(bool, faults.values()))} bad")
    require_none(faults)


@on(SCENARIOS + WITH_CLOCK, ON_ROCK64)
def test_any_call_fails(trial, figures):
    faults = {}
    for call in trial.calls:
        for error in ERRORS.get(call.name, ()):
            done = trial.stop_at(call, f"error={error}")
            faults[f"{error} from {call}"] = false_success(done) + trial.aftermath()
    figures(f"{len(faults)} errors, {sum(map(bool, faults.values()))} bad")
    require_none(faults)


@on(SCENARIOS)
def test_a_run_that_is_killed_before_its_last_sync_is_synced_by_the_next(trial):
    """The files look right, but may be only in memory, and the owner is about to cut the power."""
    trial.stop_at([call for call in trial.calls if call.name in SYNCS][-1], "signal=KILL")
    done, calls = trial.traced()
    assert done.returncode == 0, done.stdout
    assert {call.name for call in calls} & {*SYNCS}, f"no sync before: {done.stdout}"


@on(WITH_CLOCK)
def test_what_systemctl_has_changed_is_synced(trial):
    """systemctl makes and removes its links, and syncs nothing."""
    names = [call.name for call in trial.calls]
    last_wait = max(index for index, name in enumerate(names) if name.startswith("wait"))
    assert "syncfs" in names[last_wait:]


@on(WITH_CLOCK)
@pytest.mark.parametrize("script", ["exit 1", "kill -KILL $$"], ids=["fails", "is killed"])
def test_systemctl(trial, script, tmp_path):
    (tmp_path / "systemctl").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "systemctl").chmod(0o755)
    trial.reset()
    done = trial.run(trial.options, path=f"{tmp_path}:{os.environ['PATH']}")
    assert false_success(done) + trial.aftermath() == []
