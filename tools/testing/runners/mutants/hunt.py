# SPDX-License-Identifier: GPL-2.0-only
"""Try the tests on mutants, in as few runs as will do, and say what becomes of each."""

import math
from typing import Iterable, Mapping

from machines.cache import BedError

from . import suites
from .mutant import Mutant, Tests
from .verdicts import BROKE, FAILED, PASSED, Verdict
from .workspace import Workspace

CAUGHT, SURVIVED, BROKE_THE_RUN = "caught", "survived", "broke the run"
# Mutants that the quick tests miss are built together, and the wider suites run once on that.
# The tests that then fail are tried on each mutant alone, at most this many in a round.
SAMPLE = 12


def judge(found: Iterable[Verdict]) -> tuple[str, str]:
    """The outcome for a mutant, and its reason"""
    first = {verdict.kind: verdict for verdict in reversed(list(found))}
    if FAILED in first:
        return CAUGHT, first[FAILED].test
    if BROKE in first:
        return BROKE_THE_RUN, f"{first[BROKE].test}: {first[BROKE].why}"
    return SURVIVED, ""


def sample(tests: list[str]) -> list[str]:
    """At most SAMPLE of the tests, evenly spread, and no two that are cases of one function"""
    cases = list({test.split("[")[0]: test for test in tests}.values())
    return cases[::math.ceil(len(cases) / SAMPLE)]


class Hunt:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.outcomes: dict[Mutant, str] = {}

    def settle(self, mutant: Mutant, outcome: str, reason: str = "") -> None:
        self.outcomes[mutant] = outcome
        print(f"{outcome}: {self.workspace.describe(mutant)}" + f"\n    {reason}" * bool(reason),
              flush=True)

    def survives(self, mutant: Mutant, tests: Tests, plan: Mapping[str, float]) -> bool:
        """Run the plan, which gives each test its time limit. A mutant that fails is settled."""
        outcome, reason = judge(self.workspace.alone(mutant, tests, plan))
        if outcome != SURVIVED:
            self.settle(mutant, outcome, reason)
        return outcome == SURVIVED

    def chosen(self, mutants: Mapping[Mutant, Tests]) -> None:
        """Try each of the chosen bugs on the tests that are named for it."""
        plans = {tests: self.workspace.clean_run(tests)
                 for tests in dict.fromkeys(mutants.values())}
        for mutant, tests in mutants.items():
            if self.survives(mutant, tests, plans[tests]):
                self.settle(mutant, SURVIVED)

    def random(self, candidates: list[Mutant], count: int, kernel: str) -> None:
        """Try the first `count` candidates that compile: on quick tests, then on all."""
        files = {file for mutant in candidates[:count]
                 for file in suites.likeliest(mutant, kernel).files}
        passed = self.workspace.clean_run(Tests(tuple(sorted(files)), kernel, cases=suites.CASES))
        left: list[Mutant] = []
        for mutant in candidates:
            if len(self.outcomes) + len(left) == count:
                break
            if not self.workspace.compiles(mutant, kernel):
                print(f"does not compile: {self.workspace.describe(mutant)}", flush=True)
                continue
            tests = suites.likeliest(mutant, kernel)
            if not files.issuperset(tests.files):
                files.update(tests.files)
                passed.update(self.workspace.clean_run(tests))
            plan = {test: passed[test] for file in tests.files for test in sorted(passed)
                    if test.startswith(f"{file}::")}
            if self.survives(mutant, tests, plan):
                print(f"not yet caught: {self.workspace.describe(mutant)}", flush=True)
                left.append(mutant)

        while left:
            batch = [mutant for index, mutant in enumerate(left)
                     if not any(map(mutant.overlaps, left[:index]))]
            left = [mutant for mutant in left if mutant not in batch]
            for tests in suites.relevant(batch, kernel, self.workspace.bed):
                batch = self._sift(batch, tests)
            tests = suites.for_debug_kernel(batch)
            if tests.files and tests.kernel != kernel:
                self.workspace.prepare(tests.kernel)
                batch = self._sift(batch, tests)
            for mutant in batch:
                self.settle(mutant, SURVIVED)

    def _sift(self, mutants: list[Mutant], tests: Tests) -> list[Mutant]:
        """Those that survive. A test that passes on all of them at once is tried on none alone."""
        suspects: list[str] = []        # the tests left to try; if empty, all of them
        while mutants:
            found = self.workspace.together(mutants, tests, suspects)
            failed = sorted(verdict.test for verdict in found if verdict.kind != PASSED)
            print(f"{len(mutants)} together fail {len(failed)} of {len(found)} tests", flush=True)
            if not failed:
                break
            if failed == ["pytest"]:    # the name of a failure that is no one test's
                raise BedError(f"the survivors together break pytest: {found[0].why}")
            tried = sample(failed)
            before = len(mutants)
            if plan := self.workspace.clean_run(tests, tried):
                mutants = [mutant for mutant in mutants if self.survives(mutant, tests, plan)]
            suspects = [test for test in failed if test not in tried]
            # pytest gives up when too many workers have hung, and leaves tests not run. So run
            # them all again, if a mutant has gone that may have been the cause.
            if len(mutants) < before and any(verdict.kind == BROKE for verdict in found):
                suspects = []
            elif not suspects:
                break
        return mutants
