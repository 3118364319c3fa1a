# SPDX-License-Identifier: GPL-2.0-only
"""A copy of the tree in the cache, with its builds, where mutants are put in and tests are run."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterable, Iterator, Mapping, Optional

from machines.cache import ROOT, BedError, digest, run, update
from runners import lint

from . import confine, verdicts
from .mutant import Mutant, Tests
from .verdicts import BROKE, PASSED, Verdict

BUILD = {"driver": "build.driver(kernel); pure.program('serve')",
         "tool": "system.program(); ctl.program(kernel.arch)"}
# A test may take this long, and this many times what it took in the clean run
PATIENCE_S, PATIENCE = 20, 5
# A run that breaks goes on to so many failures, as the next test may fail an assertion.
MAX_FAILURES = 3
# It does not run the tool, and its systemd-analyze must write to /tmp.
LEFT_OUT = "tests/host/test_ctl.py::test_install_and_uninstall"


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.tree, self.builds = folder / "tree", folder / "builds"
        self.bed = self.tree / "tools/testing"
        self.builds.mkdir(parents=True, exist_ok=True)
        files = lint.files()
        self._copy(files)
        key = digest(*(str(path.relative_to(ROOT)) for path in files), files,
                     os.environ.get("CH45X_BOARDS", ""))
        self._memory = folder / "clean-runs"
        known = json.loads(self._memory.read_text()) if self._memory.exists() else {}
        self._key = key
        self._clean: dict[str, list[Verdict]] = {
            name: [Verdict(*each) for each in found] for name, found in known.get(key, {}).items()}

    def _copy(self, files: list[Path]) -> None:
        copies = {self.tree / path.relative_to(ROOT): path for path in files}
        for path in list(self.tree.rglob("*")):
            if path.is_file() and path not in copies:
                path.unlink()
        for copy, path in copies.items():
            update(copy, path.read_bytes())
            copy.chmod(path.stat().st_mode)
        # Some tests build the last release.
        git = run("git", "-c", "safe.directory=*", "rev-parse", "--absolute-git-dir", cwd=ROOT)
        (self.tree / ".git").write_text(f"gitdir: {git}")

    def describe(self, mutant: Mutant) -> str:
        return mutant.describe((self.tree / mutant.file).read_text())

    @contextlib.contextmanager
    def _holding(self, mutants: Iterable[Mutant]) -> Iterator[None]:
        before: dict[Path, str] = {}
        try:
            for mutant in sorted(mutants, key=lambda mutant: -mutant.offset):
                path = self.tree / mutant.file
                text = path.read_text()
                before.setdefault(path, text)
                path.write_text(mutant.apply(text))
            yield
        finally:
            for path, text in before.items():
                path.write_text(text)

    def _python(self, *args: str, before: Iterable[str] = (),
                **env: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(
            [*before, sys.executable, *args], cwd=self.bed, text=True,
            env={**os.environ, "CH45X_MUTANT_BUILDS": str(self.builds),
                 "PYTHONDONTWRITEBYTECODE": "1", **env},
            errors="replace", stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT)

    def _build(self, parts: Iterable[str], kernel: str) -> str:
        """The errors, if any. It is done before the tests, so as not to count against them."""
        done = self._python("-c", "; ".join([
            "from machines import build, ctl, kernels, pure, system",
            f"kernel = kernels.get({kernel!r})", *(BUILD[part] for part in parts)]))
        return done.stdout if done.returncode else ""

    def prepare(self, kernel: str) -> None:
        if errors := self._build(BUILD, kernel):
            raise BedError(f"the tree does not build as it is:\n{errors}")

    def compiles(self, mutant: Mutant, kernel: str) -> bool:
        with self._holding([mutant]):
            return not self._build([mutant.part], kernel)

    def _pytest(self, tests: Tests, plan: Optional[Mapping[str, float]], *options: str,
                clean: bool = False) -> list[Verdict]:
        files = sorted({test.split("::")[0] for test in plan}) if plan else tests.files
        if not plan:
            options += ("-k", tests.word, *[f"--cases={tests.cases}"] * bool(tests.cases))
        with tempfile.TemporaryDirectory(prefix="mutant-") as name:
            scratch = Path(name)
            if plan:
                (scratch / "plan").write_text(json.dumps(plan))
            done = self._python(
                "-m", "pytest", "-p", verdicts.__name__, "--kernel", tests.kernel, "--tb=no",
                "--deselect", LEFT_OUT, *options, *files,
                before=confine.command(scratch, self.builds, fill_cache=clean),
                TMPDIR=name, CH45X_VERDICTS=name)
            found = verdicts.read(scratch)
        if done.returncode and all(verdict.kind == PASSED for verdict in found):
            if clean:
                raise BedError(f"the clean run ended with {done.returncode}:\n{done.stdout}")
            return [Verdict("pytest", BROKE, why=f"status {done.returncode}: {done.stdout[-300:]}")]
        return found

    def clean_run(self, tests: Tests, only: Iterable[str] = ()) -> dict[str, float]:
        """The tests that pass with no mutant, each with the time that it may take with one"""
        plan = dict.fromkeys(only, verdicts.LIMIT_S)
        name = repr((tests.kernel, sorted(plan)) if plan else tests)
        found = self._clean.get(name) or self._pytest(tests, plan, clean=True)
        for verdict in found:
            if verdict.kind != PASSED:
                print(f"left out, as it fails with no mutant: {verdict.test}: {verdict.why}",
                      flush=True)
        if all(verdict.kind == PASSED for verdict in found):
            self._clean[name] = found
            self._memory.write_text(json.dumps({self._key: self._clean}))
        return {verdict.test: PATIENCE_S + PATIENCE * verdict.seconds
                for verdict in found if verdict.kind == PASSED}

    def alone(self, mutant: Mutant, tests: Tests, plan: Mapping[str, float]) -> list[Verdict]:
        """Run the plan's tests in order, until an assertion fails."""
        if not plan:
            return [Verdict("pytest", BROKE, why="none of its tests passes with no mutant")]
        with self._holding([mutant]):
            if self._build([mutant.part], tests.kernel):
                return [Verdict("make", BROKE, why="it does not compile")]
            return self._pytest(tests, plan, "-n0", f"--maxfail={MAX_FAILURES}")

    def together(self, mutants: list[Mutant], tests: Tests, only: Iterable[str]) -> list[Verdict]:
        """Run all of the tests, or only these, on one build."""
        with self._holding(mutants):
            if errors := self._build({mutant.part for mutant in mutants}, tests.kernel):
                raise BedError(f"the survivors do not build together:\n{errors}")
            return self._pytest(tests, dict.fromkeys(only, verdicts.LIMIT_S))
