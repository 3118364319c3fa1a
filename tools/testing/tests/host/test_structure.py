# SPDX-License-Identifier: GPL-2.0-only
"""The linter of the tree's shape."""

from pathlib import Path

import pytest

from runners import structure


def write(top, files):
    for name, text in files.items():
        (top / name).parent.mkdir(exist_ok=True)
        (top / name).write_text(text)
    return top


def including(*names):
    return "".join(f'#include "{name}"\n' for name in names)


def function(name, body="", kind="int"):
    return f"{kind} {name}(void)\n{{\n\t{body}\n}}\n"


def test_an_include_that_goes_up_or_sideways_is_found(tmp_path):
    write(tmp_path, {"core/a.c": including("../keys/k.h", "../bus/b.h", "a.h", "../compat.h"),
                     "keys/k.c": including("../display/d.h", "../core/a.h")})
    found = structure.upward_includes(tmp_path, structure.LAYERS["drivers"])
    assert [line.split()[2] for line in found] == ["keys/k.h,", "display/d.h,"]


@pytest.mark.parametrize("files", [
    {"a.c": including("b.h"), "b.c": including("a.h")},
    {"a.c": function("one", "two();"), "b.c": function("two", "one();")}],
    ids=["includes", "calls"])
def test_a_circle_is_found(tmp_path, files):
    assert structure.circle(write(tmp_path, files)) == \
        [f"{tmp_path.name}: these need each other: a, b"]


def test_a_comment_or_a_static_function_makes_no_circle(tmp_path):
    write(tmp_path, {"a.c": function("one", "two();") + function("own", kind="static int"),
                     "b.c": function("two", "/* one() calls this. */ own();")})
    assert structure.circle(tmp_path) == []


def test_a_folder_may_have_fifteen_sources():
    sources = [Path(f"{name}/{n}.c") for name, count in (("full", 15), ("over", 16))
               for n in range(count)]
    assert structure.crowded(sources) == ["over has 16 sources, and the limit is 15"]
