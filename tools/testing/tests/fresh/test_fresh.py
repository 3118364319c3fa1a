# SPDX-License-Identifier: GPL-2.0-only
"""The README's two commands, on a minimal Debian that has only make, and with an empty cache."""

import os
import re
import shutil
import subprocess

import pytest

from machines.cache import ROOT, entry, run
from machines.debian import KEYRING, mirror
from runners.lint import files

# $1 is the root. All that is mounted here goes when the command ends.
ENTER = """
mount --bind "$1" "$1"
mount -t proc none "$1/proc"
mount --rbind /dev "$1/dev"
mkdir -p "$1/old"
cd "$1"
pivot_root . old
umount -l /old
cd /root/ch45x
exec env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin $3 sh -ec "$2"
"""


def minimal(suite):
    def fill(into):
        run("debootstrap", "--variant=minbase", "--include=make", f"--keyring={KEYRING}", suite,
            into / "root", mirror("Debian"))

    return entry(f"clients/minimal-{suite}", fill, f"Making a minimal Debian {suite}") / "root"


def make_root(suite, root):
    """With a clone that has the checkout's files as they are now, and this machine's network."""
    run("cp", "-a", minimal(suite), root)
    run("cp", "-L", "/etc/hosts", "/etc/resolv.conf", root / "etc")
    (root / "etc/apt/apt.conf.d/proxy").write_text(run("apt-config", "dump", "Acquire::http"))
    clone = root / "root/ch45x"
    run("git", "-c", "safe.directory=*", "clone", "--no-checkout", "--no-hardlinks", ROOT, clone)
    run("git", "reset", cwd=clone)
    for path in files():
        copy = clone / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy, follow_symlinks=False)


def command(root, line):
    proxies = " ".join(f"{name}={value}" for name, value in os.environ.items()
                       if name.lower().endswith("_proxy"))
    done = subprocess.run(["unshare", "--mount", "--pid", "--fork", "sh", "-efc", ENTER, "sh", root,
                           line, proxies], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace")
    assert done.returncode == 0, f"{line}\n{done.stdout[-20000:]}"
    return done.stdout


@pytest.mark.parametrize("suite", ["bookworm", "trixie"])
def test_make_demo_and_make_test(suite, tmp_path):
    demo, test = re.findall(r"^(make \w+) +#", (ROOT / "README.md").read_text(), re.M)[:2]
    root = tmp_path / "root"
    make_root(suite, root)
    try:
        assert "right: evdev reported one press" in command(root, demo)
        summary = command(root, test).splitlines()[-1]
        print(f"{suite}: {summary}")
        assert re.match(r"\d{4} passed", summary)
    finally:
        shutil.rmtree(root)
