# SPDX-License-Identifier: GPL-2.0-only
"""Run a command that can write only to a scratch folder and to the mutants' builds.

The tool keeps to its test card by its own code, which a mutant may have broken. So every other
mount is made read-only, systemd is put out of reach, and no process outlives the command.
"""

import ctypes
import os
import resource
import struct
import subprocess
import sys
from pathlib import Path

from machines.cache import CACHE, run

# From linux/mount.h and linux/fcntl.h. The call has this number on all of Debian's usual ports.
MOUNT_SETATTR, MOUNT_ATTR_RDONLY, AT_FDCWD, AT_RECURSIVE = 442, 1, -100, 0x8000
MAX_FILE_SIZE = 2 << 30


def command(scratch: Path, builds: Path, fill_cache: bool) -> list[str]:
    """What goes before the command. Unless fill_cache is set, changes to the cache are dropped."""
    return ["unshare", *["--map-root-user"] * bool(os.geteuid()), "--mount", "--pid",
            "--mount-proc", "--kill-child", sys.executable, "-m", __name__, str(scratch),
            str(builds), "fill" if fill_cache else "drop"]


def _set_read_only(path: Path, on: bool, flags: int = 0) -> None:
    change = struct.pack("4Q", MOUNT_ATTR_RDONLY * on, MOUNT_ATTR_RDONLY * (not on), 0, 0)
    if ctypes.CDLL(None, use_errno=True).syscall(MOUNT_SETATTR, AT_FDCWD, bytes(path), flags,
                                                 change, ctypes.c_size_t(len(change))):
        raise OSError(ctypes.get_errno(), "mount_setattr failed", str(path))


def _confine(scratch: Path, builds: Path, fill_cache: bool) -> None:
    run("mount", "--bind", scratch, scratch)
    for name in ("builds", "upper", "work", "empty"):
        (scratch / name).mkdir()
    # The builds are in the cache, so they are held aside while that is covered.
    run("mount", "--bind", builds, scratch / "builds")
    if fill_cache:
        run("mount", "--bind", CACHE, CACHE)
    else:
        run("mount", "-t", "overlay", "-o", f"lowerdir={CACHE},upperdir=upper,workdir=work",
            "overlay", CACHE, cwd=scratch)
    run("mount", "--bind", scratch / "builds", builds)
    for services in map(Path, ("/run/systemd", "/run/dbus")):
        if services.exists() and not fill_cache:
            run("mount", "--bind", scratch / "empty", services)

    _set_read_only(Path("/"), True, AT_RECURSIVE)
    for path in (scratch, CACHE, builds):
        _set_read_only(path, False)
    resource.setrlimit(resource.RLIMIT_FSIZE, (MAX_FILE_SIZE, MAX_FILE_SIZE))


if __name__ == "__main__":
    if os.getpid() != 1:
        sys.exit("This changes every mount, so it runs only in namespaces of its own.")
    _confine(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3] == "fill")
    sys.exit(subprocess.call(sys.argv[4:]))
