# SPDX-License-Identifier: GPL-2.0-only
"""One machine for each worker holds every rig; each test gets a new model and a new probe."""

import collections
import os

import pytest

from machines import kernels
from machines.cache import BedError, Unmet
from machines.machine import Machine
from machines.panel import Panel
from common import check_for_leaks
from runners import line_coverage

RIGS = set()
RUNNING = []


def pytest_addoption(parser):
    parser.addoption("--kernel", default=kernels.DEFAULT, choices=kernels.NAMES)
    parser.addoption("--cases", type=int, help="run at most this many cases of each test function")


def thin_out(items, most):
    """Of each function's cases keep a few, evenly spread."""
    functions = collections.defaultdict(list)
    for item in items:
        functions[item.path, item.originalname].append(item)
    chosen = {cases[len(cases) * part // most]
              for cases in functions.values() for part in range(most)}
    return [item for item in items if item in chosen]


def needs(item):
    return [option for mark in item.iter_markers("needs") for option in mark.args]


def pytest_collection_modifyitems(config, items):
    """Gather the rigs, and skip what the kernel was configured without."""
    if config.option.cases:
        items[:] = thin_out(items, config.option.cases)
    for item in items:
        rigs = [rig for mark in item.iter_markers("also") for rig in mark.args]
        if "rig" in getattr(getattr(item, "callspec", None), "params", {}):
            rigs.append(item.callspec.params["rig"])
        lacks = [option for option in needs(item) + [rig.needs for rig in rigs]
                 if not kernels.get(config.option.kernel).has(option)]
        if lacks and kernels.NEEDS.issuperset(needs(item)):
            item.add_marker(pytest.mark.skip(f"{config.option.kernel} lacks CONFIG_{lacks[0]}"))
        else:
            RIGS.update(rigs)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    """A misspelt option would skip the test on every kernel."""
    if unknown := set(needs(item)) - kernels.NEEDS:
        raise pytest.UsageError(f"not among NEEDS in machines/kernels.py: {', '.join(unknown)}")


def pytest_terminal_summary(terminalreporter):
    """Add this run to the tally that .ci/run keeps."""
    stats = terminalreporter.stats
    if "CH45X_TALLY" in os.environ and "PYTEST_XDIST_WORKER" not in os.environ:
        with open(os.environ["CH45X_TALLY"], "a") as tally:
            print(len(stats.get("passed", [])),
                  len(stats.get("failed", [])) + len(stats.get("error", [])), file=tally)


def retire():
    """Stop the shared machine, once it has been searched for leaks."""
    with RUNNING.pop() as machine:
        line_coverage.save(machine)
        if machine.kernel.has("DEBUG_KMEMLEAK"):
            check_for_leaks(machine)


@pytest.fixture(scope="session")
def kernel(request):
    return kernels.get(request.config.option.kernel)


@pytest.fixture(scope="session")
def boot(kernel):
    """If the first boot fails, pytest remembers, and no later test waits for another."""
    def start():
        RUNNING.append(Machine(kernel, RIGS))
        status, output = RUNNING[0].attempt("modprobe ch45x")
        if status:
            RUNNING.pop().stop()
            raise BedError(f"the driver does not load:\n{output}")

    start()
    yield start
    if RUNNING:
        retire()


@pytest.fixture
def machine(boot):
    """The shared machine, with the driver loaded. A test fails if the kernel reports a bug."""
    if not RUNNING:
        boot()
    shared = RUNNING[0]
    shared.new_log()
    yield shared
    try:
        shared.sh("kill -KILL -1; sleep 0.05; rm -rf /tmp/*; cd /sys/kernel/debug/chipsim;"
                  "for rig in rig*; do [ ! -d $rig ] || echo /rigs/$rig >toggle; done;"
                  "[ -d /sys/module/ch45x ] || modprobe ch45x")
        shared.check_health()
        if not shared.spent and shared.read("/sys/module/ch45x/refcnt") != "0\n":
            raise Unmet("something has kept a hold on the module")
    except BedError:
        RUNNING.pop().stop()
        raise
    if shared.spent:
        retire()


@pytest.fixture
def bare(machine, rig):
    """The rig's chips, not yet found by the kernel. A test fails if it breaks their protocol."""
    panel = Panel(machine, rig)
    yield panel
    assert panel.state().violation == ""


@pytest.fixture
def panel(bare):
    """The rig's panel, probed."""
    assert bare.connect().bound(), bare.machine.new_log()
    return bare
