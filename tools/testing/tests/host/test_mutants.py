# SPDX-License-Identifier: GPL-2.0-only
"""make mutants: what counts as a catch, which bugs a seed gives, and where a mutant can write."""

import json
import os
import subprocess
import sys

import pytest

from machines.cache import ROOT, TESTING
from runners.mutants import chosen, confine, hunt, sites, suites, verdicts
from runners.mutants.mutant import PARTS, Mutant

TRIALS = """
import time, pytest
from machines.cache import BedError, Unmet, run
from machines.machine import Machine, Stopped

@pytest.fixture
def unbootable(): raise Stopped("no boot")
@pytest.fixture
def unhealthy():
    yield
    raise Unmet("the kernel reported a bug")

def test_survived(): pass
def test_caught_by_assert(): assert 0
def test_caught_by_fail(): pytest.fail("no")
def test_caught_by_no_error():
    with pytest.raises(OSError): pass
def test_caught_by_a_system_call(): Machine._checked(-5, "file")
def test_caught_by_the_log(unhealthy): pass
def test_broke_at_boot(unbootable): assert 0
def test_broke_the_bed(): run("false")
def test_broke_on_the_host(): open("/")
def test_broke_with_a_word(): raise BedError("AssertionError: assert 0")
def test_broke_before_the_log(unhealthy): raise Stopped("gone")
def test_broke_before_an_assert():
    try: raise Stopped("gone")
    finally: assert 0
def test_broke_by_hanging(): time.sleep(60)
"""
SOURCE = """#include <a.h>
#define LESS(a, b) \\
\t((a) < (b) && f())
DEFINE_THING(x);
int g(int a);
/* a == b; f(); */
int f(struct s *s)
{
\tint n = g('<') >> 1;\t// a || b

\tguard(lock)(s);
\tif (s->n <= n || g(1))
\t\ts->ops->put("a != b); c(",
\t\t\t    n);
\telse
\t\tg(2);
\twhile (g(3))
\t\t;
\treturn g(n);
}
"""


def test_only_a_failed_assertion_is_a_catch(tmp_path):
    (tmp_path / "test_trials.py").write_text(TRIALS)
    names = [line[4:line.index("(")] for line in TRIALS.splitlines() if line[:8] == "def test"]
    (tmp_path / "plan").write_text(json.dumps(
        {f"test_trials.py::{name}": 0.1 if "hanging" in name else 60 for name in names}))
    subprocess.run([sys.executable, "-B", "-m", "pytest", "-p", verdicts.__name__], cwd=tmp_path,
                   env={**os.environ, "CH45X_VERDICTS": tmp_path, "PYTHONPATH": TESTING})
    assert [hunt.judge([verdict])[0].split()[0] for verdict in verdicts.read(tmp_path)] == \
        [name.split("_")[1] for name in names]


def test_the_sites_are_in_code_alone():
    assert [(mutant.id, mutant.old.split("(")[0], mutant.new)
            for mutant in sites.in_text("f.c", SOURCE)] == [
        ("f.c:11:2", "guard", ""), ("f.c:12:11", "<=", ">"), ("f.c:12:16", "||", "&&"),
        ("f.c:13:3", "s->ops->put", ""), ("f.c:16:3", "g", "")]


@pytest.mark.parametrize("part", PARTS)
def test_a_seed_gives_the_same_bugs_each_time(part):
    first, again, other = (sites.shuffled(ROOT, part, seed) for seed in (1, 1, 2))
    assert first == again != other and sorted(first) == sorted(other)
    files = {file for mutant in first for file in suites.likeliest(mutant, "").files}
    assert [file for file in files if not (TESTING / file).exists()] == []


def test_only_the_driver_s_survivors_meet_the_debug_kernel():
    text, key, tool = (Mutant("", file, 0, "", "") for file in (
        "drivers/text/cells.c", "drivers/keys/keypad.c", "tools/ch45xctl/doctor/bus.c"))
    tests = suites.for_debug_kernel([text, key, tool])
    assert tests.kernel == "7.x-debug" and tests.files == tuple(
        f"tests/kernel/test_{name}.py" for name in ("keys", "text", "time"))


def test_each_chosen_bug_still_has_its_place_and_its_tests():
    for bug in chosen.BUGS:
        assert bug.mutant() and (TESTING / bug.catchers().files[0]).exists()


@pytest.mark.skipif(subprocess.call(["unshare", "--map-root-user", "--mount", "true"]),
                    reason="it needs mount namespaces")
def test_a_mutant_can_write_only_to_its_scratch_folder_and_its_builds(tmp_path):
    folders = scratch, builds, cache, outside = [tmp_path / name for name in "abcd"]
    for folder in folders:
        folder.mkdir()
    subprocess.run([*confine.command(scratch, builds, fill_cache=False), "touch",
                    *(folder / "file" for folder in folders)],
                   cwd=TESTING, env={**os.environ, "CH45X_CACHE": cache})
    assert [(folder / "file").exists() for folder in folders] == [True, True, False, False]
