# SPDX-License-Identifier: GPL-2.0-only
"""A plugin for pytest that says of each test whether an assertion failed, or something else.

CH45X_VERDICTS names a folder. If that has a file "plan", only the tests in it are run, in its
order, each with the seconds that it may take. The verdicts are added to the file "verdicts".
"""

import json
import os
import signal
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple, Optional, TypeVar

import pytest

from loaders.result import NoBoot
from machines.cache import Unmet
from machines.machine import Stopped

PASSED, FAILED, BROKE = "passed", "failed", "broke"
# For a test whose time is not known; and what a fixture is given besides, as it may boot a machine
LIMIT_S, BOOT_S = 150, 45

limits: dict[str, float] = {}

# Debian 12's pluggy has no types.
Hook = TypeVar("Hook")
first: Callable[[Hook], Hook] = pytest.hookimpl(tryfirst=True)
around: Callable[[Hook], Hook] = pytest.hookimpl(hookwrapper=True)


class Verdict(NamedTuple):
    test: str
    kind: str
    seconds: float = 0
    why: str = ""


def is_assertion(error: BaseException) -> bool:
    """NoBoot is what a loader's model makes of a card that the tool wrote."""
    earlier: Optional[BaseException] = error
    while earlier:
        if isinstance(earlier, Stopped):
            return False
        earlier = earlier.__context__
    return (isinstance(error, (AssertionError, pytest.fail.Exception, NoBoot)) or
            isinstance(error.__cause__, Unmet))


def read(folder: Path) -> list[Verdict]:
    """One for each test. The first of its set-up, call and teardown to go wrong decides."""
    path = folder / "verdicts"
    found: dict[str, Verdict] = {}
    for line in path.read_text().splitlines() if path.exists() else []:
        verdict = Verdict(*json.loads(line))
        if found.setdefault(verdict.test, verdict).kind == PASSED and verdict.kind != PASSED:
            found[verdict.test] = verdict
    return list(found.values())


def _folder() -> Path:
    return Path(os.environ["CH45X_VERDICTS"])


def _note(verdict: Verdict) -> None:
    with open(_folder() / "verdicts", "a") as file:
        file.write(json.dumps(verdict) + "\n")


def _limited(item: pytest.Item, more_s: float) -> Iterator[None]:
    seconds = limits.get(item.nodeid, LIMIT_S) + more_s

    def give_up(*_: object) -> None:
        _note(Verdict(item.nodeid, BROKE, seconds, f"hung for {seconds:.0f} s"))
        os.killpg(os.getpid(), signal.SIGKILL)

    signal.signal(signal.SIGALRM, give_up)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    yield
    signal.setitimer(signal.ITIMER_REAL, 0)


def pytest_configure() -> None:
    """In a group of its own, a worker that hangs can be ended with all that it started."""
    if os.getpgrp() != os.getpid():
        os.setpgid(0, 0)
    if (_folder() / "plan").exists():
        limits.update(json.loads((_folder() / "plan").read_text()))


@first
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    if limits:
        named = {item.nodeid: item for item in items}
        items[:] = [named[test] for test in limits if test in named]


@around
def pytest_runtest_setup(item: pytest.Item) -> Iterator[None]:
    yield from _limited(item, BOOT_S)


@around
def pytest_runtest_call(item: pytest.Item) -> Iterator[None]:
    yield from _limited(item, 0)


@around
def pytest_runtest_teardown(item: pytest.Item) -> Iterator[None]:
    yield from _limited(item, BOOT_S)


def pytest_runtest_makereport(item: pytest.Item, call: "pytest.CallInfo[Any]") -> None:
    if not call.excinfo:
        if call.when == "call":
            _note(Verdict(item.nodeid, PASSED, call.duration))
    elif not call.excinfo.errisinstance(pytest.skip.Exception):
        kind = FAILED if is_assertion(call.excinfo.value) else BROKE
        _note(Verdict(item.nodeid, kind, call.duration,
                      call.excinfo.exconly().splitlines()[0][:160]))
        if kind == FAILED and limits and item.config.option.maxfail:
            item.session.shouldstop = "an assertion has failed"
