# SPDX-License-Identifier: GPL-2.0-only
"""The power is cut after each write that setup makes to a real vfat or ext4."""

import re

import pytest

from cards import card
from machines import ctl
from power.cuts import ROOT, Trial, distinct
from power.scenarios import (ARMBIAN, ARMBIAN_FAT, BONE, EXTLINUX, ON_ROCK64, PI, SCENARIOS,
                             require_none)

pytestmark = pytest.mark.needs("VIRTIO_BLK", "VFAT_FS", "EXT4_FS")
CASES = {f"{board.name}-{board.system.name}-{scenario.name}": (board, scenario)
         for board in (PI, BONE, ARMBIAN, ARMBIAN_FAT, EXTLINUX)
         for scenario in (SCENARIOS if board in (PI, BONE) else ON_ROCK64)}


def command(options):
    return f"ch45xctl setup --root {ROOT} --yes {options}"


@pytest.fixture(scope="module")
def reader(kernel):
    with card.Reader(kernel) as reader:
        ctl.install(reader.machine)
        yield reader


@pytest.fixture(scope="module", params=CASES)
def trial(request, reader):
    board, scenario = CASES[request.param]
    trial = Trial(reader, board, map(command, scenario.earlier), command(scenario.options),
                  scenario.panels)
    assert "Done" in trial.clean.output
    return trial


def test_the_board_boots_after_any_write(trial, figures):
    cuts = distinct(trial.clean.cuts())
    figures(f"{len(trial.clean.writes)} writes, {trial.clean.flushes} flushes, "
            f"{trial.summary(cuts)}")
    require_none(trial.boot_faults(cuts))


def test_the_board_boots_if_the_card_reorders_writes(trial, figures):
    cuts = distinct(trial.clean.cuts_out_of_order())
    figures(trial.summary(cuts))
    require_none(trial.boot_faults(cuts))


def test_all_is_on_the_card_at_the_end(trial):
    require_none(trial.faults_at_the_end())


def test_the_same_command_again_ends_as_a_clean_run(trial, figures):
    faults = trial.second_runs(trial.every_cut())
    figures(f"{len(faults)} runs, {sum(map(bool, faults.values()))} bad")
    # FAT has no safe way to make a folder. If the card writes its name first, it needs fsck.
    if trial.board == ARMBIAN_FAT:
        faults = {when: found for when, found in faults.items()
                  if not (re.match("with only.*no fsck", when) and "Input/output" in str(found))}
    require_none(faults)
