# SPDX-License-Identifier: GPL-2.0-only
"""The cache outside the checkout, and the commands that fill it."""

import contextlib
import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable, Iterable, Iterator, Optional, Union

TESTING = Path(__file__).resolve().parents[1]
ROOT = TESTING.parents[1]
CACHE = Path(os.environ.get("CH45X_CACHE") or
             Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "ch45x")).resolve()
JOBS = f"-j{os.cpu_count() or 1}"

# Of the entries that differ only in their digest, so many are kept, and any used this lately
KEEP, KEEP_S = 2, 3600

# Set by make mutants: a folder where each build is brought up to date in place, with no warnings
MUTANT_BUILDS = os.environ.get("CH45X_MUTANT_BUILDS")
WARNINGS = "-w" if MUTANT_BUILDS else "-Werror"

Arg = Union[str, Path]


class BedError(Exception):
    """The test bed itself could not do its job."""


class Unmet(BedError, AssertionError):
    """The bed did its job, and the driver or the tool did not do what a test demands."""


def run(*command: Arg, cwd: Optional[Path] = None, stdin: Optional[str] = None,
        error: type[BedError] = BedError) -> str:
    """Run a program and return all that it printed, or raise with that in the message."""
    # An outer make would otherwise pass its flags and variables to Kbuild.
    env = {k: v for k, v in os.environ.items() if k not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
    env["PATH"] += ":/usr/sbin:/sbin"
    env["LC_ALL"] = "C"
    done = subprocess.run(command, cwd=cwd, env=env, input=stdin or "", text=True,
                          errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        raise error(f"{' '.join(map(str, command))} failed:\n{done.stdout[-6000:]}")
    return done.stdout


def digest(*parts: Union[Arg, Iterable[Path]]) -> str:
    """A short name for these strings and the contents of these files."""
    total = hashlib.sha256()
    for part in parts:
        if isinstance(part, str):
            total.update(part.encode())
        else:
            for path in [part] if isinstance(part, Path) else sorted(part):
                total.update(path.name.encode() + path.read_bytes())
    return total.hexdigest()[:12]


@contextlib.contextmanager
def locked(name: str) -> Iterator[Path]:
    """Have one cache entry to ourselves, as tests run in parallel."""
    path = CACHE / name
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        os.utime(lock.fileno())
        yield path


def _prune(path: Path) -> None:
    """Remove what this entry has superseded."""
    family = re.fullmatch(r"(.*-)[0-9a-f]{12}", path.name)
    if not family:
        return
    kin = [lock.with_suffix("") for lock in path.parent.glob(f"{family[1]}{'[0-9a-f]' * 12}.lock")]
    for old in sorted(kin, key=_last_used, reverse=True)[KEEP:]:
        if time.time() - _last_used(old) > KEEP_S:
            shutil.rmtree(old, ignore_errors=True)
            Path(f"{old}.lock").unlink(missing_ok=True)


def _last_used(path: Path) -> float:
    """Taking an entry's lock writes that file."""
    try:
        return os.stat(f"{path}.lock").st_mtime
    except FileNotFoundError:
        return 0


def entry(name: str, fill: Callable[[Path], None], notice: str = "") -> Path:
    """A cached folder, filled on first use. One left half full is started again."""
    with locked(name) as path:
        if not (path / ".done").exists():
            if notice:
                print(notice, file=sys.stderr, flush=True)
            shutil.rmtree(path, ignore_errors=True)
            path.mkdir()
            fill(path)
            (path / ".done").touch()
            _prune(path)
    return path


def built(name: str, how: str, what: str, fill: Callable[[Path], None]) -> Path:
    """The entry for a build of the driver or the tool, by digests of its flags and its sources.

    For make mutants, fill() is given the folder as the last sources left it.
    """
    if not MUTANT_BUILDS:
        return entry(f"built/{name}-{digest(how, what)}", fill)
    with locked(f"{MUTANT_BUILDS}/{name}-{how}") as path:
        stamp = path / ".sources"
        if not stamp.exists() or stamp.read_text() != what:
            path.mkdir(exist_ok=True)
            stamp.unlink(missing_ok=True)
            fill(path)
            stamp.write_text(what)
    return path


def update(path: Path, data: bytes) -> None:
    """A file that already holds this keeps its time, so that make passes over it."""
    if not path.exists() or path.read_bytes() != data:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
