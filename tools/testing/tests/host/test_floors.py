# SPDX-License-Identifier: GPL-2.0-only
"""The linter of the floors."""

from runners import lint


def test_an_include_that_goes_up_or_sideways_is_found(tmp_path):
    for name, includes in {"core/a.c": ("../keys/k.h", "../bus/b.h", "a.h", "../compat.h"),
                           "keys/k.c": ("../display/d.h", "../core/a.h")}.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text("".join(f'#include "{each}"\n' for each in includes))
    found = lint.upward_includes(tmp_path, lint.FLOORS["drivers"])
    assert [line.split()[2] for line in found] == ["../keys/k.h,", "../display/d.h,"]
