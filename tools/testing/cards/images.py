# SPDX-License-Identifier: GPL-2.0-only
"""Images of a card's file system, made and read on the host with no kernel in between."""

import abc
import errno
import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Iterator, Mapping, NamedTuple

from machines.cache import Arg, BedError, run

SECTOR = 512
# Enough for FAT32 with clusters of four sectors. Images are sparse, so the size costs nothing.
SIZE = 136 << 20
# What a file holds if it is in its folder, but cannot be read
UNREADABLE = b"<unreadable>"

Files = dict[str, bytes]


def scratch() -> "tempfile.TemporaryDirectory[str]":
    """A temporary folder, in memory if possible."""
    return tempfile.TemporaryDirectory(
        prefix="ch45x-", dir="/dev/shm" if os.access("/dev/shm", os.W_OK) else None)


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def read_files(folder: str) -> Files:
    files = {}
    for parent, _, names in os.walk(folder):
        for name in names:
            with open(f"{parent}/{name}", "rb") as file:
                files[f"{parent}/{name}"[len(folder) + 1:]] = file.read()
    return files


class Write(NamedTuple):
    """One request to a disk."""
    sector: int
    data: bytes


def _extents(fd: int) -> Iterator[tuple[int, int]]:
    """The start and end of each part of a file that is not a hole."""
    end = 0
    while True:
        try:
            start = os.lseek(fd, end, os.SEEK_DATA)
        except OSError as error:
            if error.errno != errno.ENXIO:
                raise
            return
        end = os.lseek(fd, start, os.SEEK_HOLE)
        yield start, end


@dataclass(frozen=True)
class Image:
    """A disk, as the sectors that are not all zeros. Two are equal if their contents are."""
    sectors: frozenset[tuple[int, bytes]] = frozenset()

    @staticmethod
    def load(path: Path) -> "Image":
        with open(path, "rb") as file:
            fd = file.fileno()
            return Image().after(Write(start // SECTOR, os.pread(fd, end - start, start))
                                 for start, end in _extents(fd))

    def after(self, writes: Iterable[Write]) -> "Image":
        sectors, zeros = dict(self.sectors), bytes(SECTOR)
        for first, data in writes:
            for number, at in enumerate(range(0, len(data), SECTOR), first):
                sectors[number] = data[at:at + SECTOR]
        return Image(frozenset(item for item in sectors.items() if item[1] != zeros))

    def save(self, path: Path) -> None:
        """An existing file keeps its inode, so QEMU may have it open."""
        with open(path, "wb") as file:
            file.truncate(SIZE)
            for number, data in self.sectors:
                os.pwrite(file.fileno(), data, number * SECTOR)


def _attempt(*command: Arg) -> tuple[int, str]:
    """Run a program that may fail on a damaged image. Return its status and all that it printed."""
    done = subprocess.run(command, env={"PATH": f"{os.environ['PATH']}:/usr/sbin:/sbin"},
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", timeout=60)
    return done.returncode, done.stdout


class Views(NamedTuple):
    """What an image holds."""
    loader: Files   # for a boot loader, which repairs nothing and replays no journal
    linux: Files    # after the fsck of the next boot
    repairs: str    # what that fsck printed


class FileSystem(abc.ABC):
    name: str
    mount_options: str
    fsck: tuple[str, ...]

    @abc.abstractmethod
    def _format(self, path: Path, folder: Path, names: list[str]) -> None:
        """Make a file system that holds this folder, whose entries have these names."""

    @abc.abstractmethod
    def _read(self, path: Path) -> Files:
        """Every file, with no repair."""

    def make(self, files: Mapping[str, bytes]) -> Image:
        with scratch() as folder:
            path, tree = Path(folder, "image"), Path(folder, "tree")
            Image().save(path)
            write_files(tree, files)
            self._format(path, tree, list(dict.fromkeys(name.split("/")[0] for name in files)))
            return Image.load(path)

    def _repair(self, path: Path) -> str:
        status, output = _attempt(*self.fsck, path)
        if status not in (0, 1):    # 1 is for errors that were corrected
            raise BedError(f"{self.fsck[0]} would stop the boot, with status {status}:\n{output}")
        return output.replace(str(path), "card")

    def repaired(self, image: Image) -> Image:
        with scratch() as folder:
            path = Path(folder, "image")
            image.save(path)
            self._repair(path)
            return Image.load(path)

    def views(self, image: Image) -> Views:
        with scratch() as folder:
            path = Path(folder, "image")
            image.save(path)
            loader = self._read(path)
            repairs = self._repair(path)
            return Views(loader, self._read(path), repairs)


class Fat(FileSystem):
    name = "vfat"
    mount_options = "defaults"
    fsck = ("fsck.vfat", "-a")

    def _format(self, path: Path, folder: Path, names: list[str]) -> None:
        run("mkfs.vfat", "-F", "32", "-s", "4", "--invariant", path)
        run("mcopy", "-s", "-i", path, *names, "::", cwd=folder)

    def _read(self, path: Path) -> Files:
        with scratch() as folder:
            status, output = _attempt("mcopy", "-s", "-n", "-i", path, "::*", folder)
            files = self._read_each(path) if status or output else read_files(folder)
        # fsck saves clusters that no file owns under such names. On FAT, a cut leaves some
        # whatever the program does.
        return {name: data for name, data in files.items()
                if not re.fullmatch(r"FSCK\d{4}\.REC", name)}

    @staticmethod
    def _read_each(path: Path) -> Files:
        """mcopy gives up at the first damaged file, which a boot loader might never open."""
        files = {}
        listing = _attempt("mdir", "-/", "-a", "-b", "-i", path, "::")[1]
        with scratch() as folder:
            copy = Path(folder, "copy")
            for name in re.findall(r"^::/(.*[^/\n])$", listing, re.M):
                status, output = _attempt("mcopy", "-n", "-i", path, f"::{name}", copy)
                files[name] = UNREADABLE if status or output else copy.read_bytes()
        return files


class Ext4(FileSystem):
    name = "ext4"
    # The journal is committed when a program asks, and not by a timer.
    mount_options = "noatime,commit=3600"
    fsck = ("e2fsck", "-p")

    def _format(self, path: Path, folder: Path, names: list[str]) -> None:
        run("mke2fs", "-q", "-t", "ext4", "-b", "4096", "-N", "512", "-J", "size=4",
            "-O", "^resize_inode", "-E", "lazy_itable_init=0,lazy_journal_init=0", "-d", folder,
            path)

    def _read(self, path: Path) -> Files:
        with scratch() as folder:
            # As U-Boot does, read no bitmap (-c) and verify no checksum (-n).
            _attempt("debugfs", "-c", "-n", "-R", f"rdump / {folder}", path)
            return read_files(folder)


FAT, EXT4 = Fat(), Ext4()
