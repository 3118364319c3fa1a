# SPDX-License-Identifier: GPL-2.0-only
"""The power is cut after each write of the installer's "place", as it upgrades the overlays."""

from pathlib import Path

import pytest

from cards import card
from machines import cache, overlays
from power.cuts import ROOT, Trial, distinct
from power.scenarios import BONE, PI, require_none

pytestmark = pytest.mark.needs("VIRTIO_BLK", "VFAT_FS", "EXT4_FS")

# Debian's own programs, as those of busybox have other options and make other calls
PACKAGES = ("coreutils", "dash", "util-linux", "libacl1", "libattr1", "libpcre2-8-0", "libselinux1")
PROGRAMS = ("cat", "cp", "dash", "flock", "mkdir", "mv", "rm", "rmdir", "sha256sum", "sort", "stat",
            "sync")
LIBRARIES = ("libacl.so.1", "libattr.so.1", "libpcre2-8.so.0", "libselinux.so.1")

# Two shipped overlays stand for two versions of one. The boot file loads it with these lines.
VERSIONS = {PI: ("ch451-gpio", "ch455-i2c"), BONE: ("BB-CH451-00A0", "BB-CH455-00A0")}
LINES = {PI: "dtoverlay=loaded",
         BONE: "enable_uboot_overlays=1\nuboot_overlay_addr4=/lib/firmware/loaded.dtbo"}


def releases(board):
    """The newer release changes the overlay that is loaded, drops another, and adds one."""
    older, newer = map(overlays.overlay, VERSIONS[board])
    files = {("older", "loaded"): older, ("older", "dropped"): older,
             ("newer", "loaded"): newer, ("newer", "added"): newer}
    return {str(Path(board.name, release, board.partition, board.overlays, f"{name}.dtbo")): path
            for (release, name), path in files.items()}


def put(board, release):
    """The guest has one card, so even a Pi's record is on the partition that is cut."""
    record = Path("/", board.partition, "var/lib/ch45x/record")
    return f"DESTDIR={ROOT} /usr/local/bin/dash /place put {record} /{board.name}/{release}"


@pytest.fixture(scope="module")
def reader(kernel):
    programs = card.debian_files(kernel.arch, PACKAGES, [f"**/bin/{name}" for name in PROGRAMS])
    files = {**{f"usr/local/bin/{path.name}": path for path in programs.values()},
             **card.debian_files(kernel.arch, PACKAGES, [f"**/{name}" for name in LIBRARIES]),
             **releases(PI), **releases(BONE), "place": cache.ROOT / "tools/packaging/place"}
    with card.Reader(kernel, files) as reader:
        yield reader


@pytest.mark.parametrize("board", [PI, BONE], ids=lambda board: board.system.name)
def test_an_upgrade(reader, board, figures):
    load = f"echo '{LINES[board]}' >>{ROOT}/{board.partition}/{board.boot_file}"
    trial = Trial(reader, board, [put(board, "older"), load], put(board, "newer"), (1, 1))
    figures(f"{len(trial.clean.writes)} writes, {trial.clean.flushes} flushes, "
            f"{trial.summary(distinct(trial.clean.cuts()))}")
    cuts = trial.every_cut()
    # A run starts dozens of programs, which takes seconds in the guest.
    require_none(trial.boot_faults(cuts) | trial.faults_at_the_end() |
                 trial.second_runs(cuts, most=2))
