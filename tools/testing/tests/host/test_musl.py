# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl on musl, the C library of many small images."""

import pytest

from machines import ctl
from machines.cache import run
from machines.system import BOARDS, System

# Debian builds its static libraries for glibc, so libevdev's logging calls these. No test logs.
GLIBC_ONLY = ("__asprintf_chk", "__fprintf_chk", "__snprintf_chk", "__vfprintf_chk")


@pytest.fixture(scope="module")
def program():
    triplet = run("gcc", "-print-multiarch").strip()
    return ctl.build(
        "musl", "CC=musl-gcc", "CFLAGS=-O0 -Werror",
        f"CPPFLAGS=-DROOT='\".\"' -idirafter /usr/include -idirafter /usr/include/{triplet}",
        "LDFLAGS=-static " + " ".join(f"-Wl,--defsym={name}=abort" for name in GLIBC_ONLY),
        f"EVDEV_LIBS=/usr/lib/{triplet}/libevdev.a", f"FDT_LIBS=/usr/lib/{triplet}/libfdt.a")


@pytest.mark.parametrize("kind", BOARDS)
def test_setup_adds_a_panel_sees_its_pins_in_use_and_removes_it(tmp_path, program, kind):
    card = System(tmp_path, kind).add_tree()
    boot = card.boot.read_bytes()
    assert card.sh("ch45xctl setup --yes --chip ch451 --keys ENTER", tool=program).status == 0
    assert card.start_up().overlays == ["ch45x-ch451"]

    status, _, said = card.sh("ch45xctl setup --yes --chip ch452 --digits 4", tool=program)
    assert status == 2 and 'in use by the panel "ch451"' in said

    assert card.sh("ch45xctl setup --yes --chip ch451 --remove", tool=program).status == 0
    assert card.boot.read_bytes() == boot
