# SPDX-License-Identifier: GPL-2.0-only
"""Debian packages of any architecture, fetched with apt state of our own."""

import functools
import os
import re
import shutil
import tempfile
import time
from pathlib import Path

from .cache import CACHE, BedError, locked, run

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
STABLE = ("bookworm", "bookworm-security")
DEBIAN_13 = ("trixie", "trixie-security")
BACKPORTS = ("trixie-backports",)
LISTS_LIFETIME_S = 6 * 3600


@functools.cache
def host_arch() -> str:
    return run("dpkg", "--print-architecture").strip()


@functools.cache
def mirror(label: str) -> str:
    """The address that this machine's apt uses for the archive with this label."""
    variable = "CH45X_SECURITY_MIRROR" if label == "Debian-Security" else "CH45X_MIRROR"
    found = os.environ.get(variable, "").split() or \
        run("apt-get", "indextargets", "--format", "$(REPO_URI)", f"Label: {label}").split()
    if not found and label == "Debian-Security":
        # A system from debootstrap has no security archive. Most mirrors have it beside the other.
        return mirror("Debian").rstrip("/") + "-security"
    if not found:
        raise BedError(f"apt knows no {label} archive: run apt-get update, or set {variable}")
    return found[0]


class Archive:
    """Some suites of the Debian archive, for one architecture beside the host's."""

    def __init__(self, suites: tuple[str, ...], arch: str) -> None:
        self.arch = arch
        name = f"apt/{suites[0]}-{arch}"
        state = CACHE / name
        self.options = [f"-o{option}" for option in (
            f"Dir::State::Lists={state}/lists", f"Dir::Cache={state}",
            f"Dir::Etc::SourceList={state}/sources.list", "Dir::Etc::SourceParts=/dev/null",
            "Dir::Etc::PreferencesParts=/dev/null", "Dir::State::status=/dev/null",
            f"APT::Architectures={host_arch()},{arch}", "Acquire::Languages=none",
            "Acquire::Retries=3", "APT::Sandbox::User=root")]
        with locked(name):
            stamp = state / "updated"
            if not stamp.exists() or time.time() - stamp.stat().st_mtime > LISTS_LIFETIME_S:
                (state / "lists/partial").mkdir(parents=True, exist_ok=True)
                (state / "sources.list").write_text("".join(map(self._source, suites)))
                run("apt-get", *self.options, "--error-on=any", "update")
                stamp.touch()

    @staticmethod
    def _source(suite: str) -> str:
        label = "Debian-Security" if suite.endswith("-security") else "Debian"
        return f"deb [signed-by={KEYRING}] {mirror(label)} {suite} main\n"

    def newest(self, pattern: str) -> str:
        """Of the packages whose names match, the one with the highest numbers in its name."""
        names = [name for name in run("apt-cache", *self.options, "pkgnames").split()
                 if re.fullmatch(pattern, name)]
        if not names:
            raise BedError(f"Debian has no package like {pattern} for {self.arch}")
        return max(sorted(names), key=lambda name: list(map(int, re.findall(r"\d+", name))))

    def dependency(self, package: str, pattern: str) -> str:
        """The package, among those that this one needs, whose name matches."""
        record = run("apt-cache", *self.options, "--no-all-versions", "show", package)
        depends = re.search(r"^Depends: (.*)", record, re.M)
        for clause in depends[1].split(", ") if depends else []:
            if re.fullmatch(pattern, clause.split()[0]):
                return clause.split()[0]
        raise BedError(f"{package} no longer depends on anything like {pattern}")

    def download(self, into: Path, *packages: str) -> list[Path]:
        run("apt-get", *self.options, "download", *packages, cwd=into)
        return sorted(into.glob("*.deb"))

    def with_dependencies(self, *packages: str) -> list[str]:
        """These packages and all that they need, for a system of the archive's architecture"""
        plan = run("apt-get", *self.options, f"-oAPT::Architecture={self.arch}",
                   f"-oAPT::Architectures={self.arch}", "-oDir::Cache::pkgcache=",
                   "-oDir::Cache::srcpkgcache=", "--simulate", "--no-install-recommends",
                   "install", *packages)
        return [name if arch == "all" else f"{name}:{arch}"
                for name, arch in re.findall(r"^Inst (\S+) .*\[(\w+)\]\)", plan, re.M)]

    def unpack(self, into: Path, *packages: str) -> None:
        scratch = Path(tempfile.mkdtemp(dir=CACHE))
        try:
            for deb in self.download(scratch, *packages):
                run("dpkg-deb", "-x", deb, into)
        finally:
            shutil.rmtree(scratch)
