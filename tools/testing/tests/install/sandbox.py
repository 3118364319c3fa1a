# SPDX-License-Identifier: GPL-2.0-only
"""A system to install on: this machine's own, under an overlay that is thrown away."""

import hashlib
import os
import subprocess
from pathlib import Path
from shlex import quote

from machines.cache import CACHE, BedError, entry, run
from machines.debian import STABLE, Archive
from machines.kernels import ARM64
from machines.machine import Machine
from machines.panel import Panel
from machines.rigs import Rig
from common import FOUR, KEYS, shapes

# $1 is an empty folder, $2 the cache, $3 a folder to share as /mnt, $4 the compilers' cache, and
# $5 the repository to work in a copy of.
MOUNTS = """
mount -t tmpfs none "$1"
cd "$1"
mkdir root upper work cache-upper cache-work
mount -t overlay none -o lowerdir=/,upperdir=upper,workdir=work root
mount -t proc none root/proc
mount --rbind /dev root/dev
for folder in run sys tmp; do mount -t tmpfs none root/$folder; done
mount --bind "$3" root/mnt
mkdir -m 777 root/run/ccache root/run/links
mount --bind "$4" root/run/ccache
mkdir -p root/home/ch45x
cp -r "$5/." root/home/ch45x
mkdir -p "root$2"
mount -t overlay none -o "lowerdir=$2,upperdir=cache-upper,workdir=cache-work" "root$2"
echo ready
read -r _
"""
CLONE = "/home/ch45x"
HELPERS = f"{CLONE}/tools/testing/tests/install"
# What the system's own tools keep, whoever calls them
BOOKKEEPING = ("/var/lib/dpkg", "/var/log", "/var/cache", "/var/lib/dkms/mok.", "/etc/group-",
               "/etc/gshadow-", "/etc/.pwd.lock", f"{CLONE}/.git/")
UENV = "uname_r=6.12.0-bone1\nenable_uboot_overlays=1\n"
# A Pi whose firmware reads overlays from another folder than the usual one
UBUNTU = {"boot/firmware/config.txt": "os_prefix=current/\n", "boot/firmware/current/README": "",
          "boot/firmware/current/kernel8.img": "", "boot/firmware/current/overlays/README": ""}
RIG = Rig("ch451", "gpio", FOUR + KEYS)
COMMIT = "git -c user.name=test -c user.email=test@ch45x.invalid commit -qam more --allow-empty"
AS_USER = "setpriv --reuid=nobody --regid=nogroup --clear-groups"


class Sandbox:
    """It has no network, no kernel and no DKMS, and a clone of the origin to work in."""

    def __init__(self, folder, origin):
        self.shared = folder / "shared"
        self.shared.mkdir()
        self._mounts = folder / "mounts"
        self._mounts.mkdir()
        compiled = entry("ccache", lambda into: into.chmod(0o777))
        self._holder = subprocess.Popen(
            ["unshare", "--mount", "--net", "sh", "-ec", MOUNTS, "sh", self._mounts, CACHE,
             self.shared, compiled, origin], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, text=True)
        answer = self._holder.stdout.readline()
        if answer != "ready\n":
            self.close()
            raise BedError(f"these tests need root, mount namespaces and overlayfs: {answer}")
        self.sh("rm -rf /boot/* /lib/modules/* /usr/sbin/dkms /var/lib/dkms /var/lib/ch45x"
                "  /etc/dpkg/dpkg.cfg.d/* /var/lib/man-db/auto-update; mkdir -p /lib/modules;"
                f"cp {HELPERS}/cached-cc /run;"
                f"cd /usr/bin; for name in cc {ARM64.triplet}-gcc {ARM64.triplet}-gcc-[0-9]*; do"
                "  ln -s /run/cached-cc /usr/local/bin/$name; done", cwd="/")

    def close(self):
        self._holder.communicate("\n")

    def attempt(self, script, cwd=CLONE, stdin=""):
        done = subprocess.run(
            ["nsenter", f"--target={self._holder.pid}", "--mount", "--net", "chroot",
             self._mounts / "root", "sh", "-ec", f"cd {cwd}; {script}"],
            env={"PATH": "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", "LC_ALL": "C.UTF-8",
                 "HOME": "/tmp"},
            input=stdin, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        return done.returncode, done.stdout

    def sh(self, script, **how):
        status, output = self.attempt(script, **how)
        assert status == 0, f"{script}\n{output}"
        return output

    def troubled(self, command, trouble, step):
        """The command, with this trouble at the first step like that. See the script "trouble"."""
        self.sh("rm -rf /tmp/trouble /tmp/steps*; mkdir /tmp/trouble; touch /tmp/steps;"
                f"ln -s {HELPERS}/trouble /tmp/trouble/{step.split()[0]}")
        return (f"STEPS=/tmp/steps TROUBLE={trouble} AT={quote(step)} REAL_PATH=$PATH"
                f" PATH=/tmp/trouble:$PATH setsid --fork --wait {command}")

    def interrupt(self, command, trouble, step):
        """Run it so, and return its status."""
        status, output = self.attempt(self.troubled(command, trouble, step))
        assert self.exists("/tmp/steps.hit"), f"{command} has no step like {step}:\n{output}"
        return status

    def race(self, first, step, second):
        """Start the second command while the first is at this step, and let it run until it waits
        for a lock or ends. The first must succeed. Returns the second's status and output."""
        return self.attempt(f"""
            {self.troubled(first, "wait", step)} >/tmp/first 2>&1 & first=$!
            while [ ! -e /tmp/steps.hit ] && kill -0 $first; do sleep 0.1; done
            {second} & second=$!
            while ! grep -q -e "-> FLOCK.*:$(stat -c %i /) " /proc/locks && kill -0 $second; do
                sleep 0.1
            done
            touch /tmp/steps.go
            wait $first || {{ cat /tmp/first; exit 99; }}
            wait $second""")

    def write(self, path, text):
        self.sh(f"install -D /dev/stdin {quote(path)}", stdin=text)

    def exists(self, path):
        return self.attempt(f"test -e {quote(path)}")[0] == 0

    def fetch(self, path):
        """A copy outside of a file inside."""
        self.sh(f"cp {quote(path)} /mnt")
        return self.shared / Path(path).name

    def state(self):
        """Every path that differs from the host's, with what it holds."""
        def content(path):
            if path.is_symlink():
                return os.readlink(path)
            if path.is_file():
                return hashlib.sha256(path.read_bytes()).hexdigest()
            return "folder" if path.is_dir() else "absent"

        upper = Path(f"/proc/{self._holder.pid}/root{self._mounts}/upper")
        ours = {f"/{path.relative_to(upper)}": content(path) for path in upper.rglob("*")}
        return {name: held for name, held in ours.items()
                if not name.startswith(BOOKKEEPING) and held != content(Path(name))}

    def snapshot(self, earlier):
        """Store what has been made or changed since that state. Returns a command to restore it."""
        changed = sorted(name for name, _ in self.state().items() - earlier.items())
        self.sh("tar -Pcf /tmp/snapshot.tar --no-recursion -T -", stdin="\n".join(changed))
        return "tar -Pxf /tmp/snapshot.tar"

    def outline(self):
        """The state, less what differs from one build of the module to the next."""
        return {name: None if name.endswith(("/ch45x.ko", "/ch45x.ko.xz", "/make.log")) else held
                for name, held in self.state().items()}

    def add_kernel(self, kernel, running=True):
        """Its headers, and of its modules only the one that ours needs, to keep depmod quick."""
        folder = f"/lib/modules/{kernel.release}"
        theirs = quote(f"{kernel.root}{folder}")
        self.sh(f"mkdir -p {folder}/kernel; cd {folder}; ln -s {quote(str(kernel.headers))} build;"
                f"cp {theirs}/modules.builtin {theirs}/modules.builtin.modinfo .;"
                f"cp {theirs}/kernel/drivers/input/matrix-keymap.ko* kernel; touch modules.order;"
                f"cp build/.config /boot/config-{kernel.release}; depmod {kernel.release}")
        # Without it Kbuild makes no BTF, which would need pahole.
        self.sh(f"rm -f {folder}/build/vmlinux")
        # The system stands for a board, where a plain make builds for the kernel's processor.
        self.sh(f"sed -i '1i export ARCH={ARM64.kbuild}\\nexport CROSS_COMPILE={ARM64.triplet}-'"
                f" {folder}/build/Makefile")
        if running:
            self.write("/usr/local/bin/uname", f'#!/bin/sh\n[ "$1" = -r ] || exec /bin/uname "$@"\n'
                       f"echo {kernel.release}\n")

    def add_dkms(self):
        def fill(into):
            Archive(STABLE, "arm64").download(into, "dkms")

        self.sh(f"dpkg -i {quote(str(entry('clients/dkms', fill)))}/*.deb")

    def be_board(self, compatible, *boot_files):
        self.sh("mkdir -p /sys/firmware/devicetree/base; cd /sys/firmware/devicetree/base;"
                "tr ' ' '\\0' >compatible", stdin=compatible + " ")
        for path in boot_files:
            self.write(path, "# the user's settings\n")

    def be_pi(self):
        self.be_board("raspberrypi,4-model-b brcm,bcm2711", "/boot/firmware/config.txt",
                      "/boot/config.txt", "/boot/firmware/overlays/README")

    def be_beaglebone(self):
        self.be_board("ti,am335x-bone-black ti,am335x-bone ti,am33xx")
        self.write("/boot/uEnv.txt", UENV)

    def shrink(self, mark="small"):
        """Swap the clone's driver for one that builds in a moment, and cut its manual short.

        For tests of what happens to the files. The mark becomes the module's description.
        """
        self.sh("rm -rf drivers Documentation/*/")
        self.write(f"{CLONE}/drivers/Kbuild", "obj-m += ch45x.o\nch45x-y := drivers/small.o\n")
        self.write(f"{CLONE}/drivers/small.c", '#include <linux/module.h>\nMODULE_LICENSE("GPL");\n'
                   f'MODULE_DESCRIPTION("{mark}");\n')

    def modinfo(self, kernel, field):
        """Of the module that modprobe would load."""
        return self.sh(f"modinfo -k {kernel.release} -F {field} ch45x").strip()

    def module(self, kernel):
        path = self.fetch(self.modinfo(kernel, "filename"))
        if path.suffix == ".xz":
            run("unxz", "-f", path)
        return self.shared / "ch45x.ko"

    def overlays(self, board):
        """The names that the sources of this board's overlays build to."""
        self.sh("mkdir -p /tmp/dtbs; make -s -C dts O=/tmp/dtbs")
        return set(self.sh(f"cd /tmp/dtbs/{board}; ls *.dtbo").split())


def check_text(machine):
    panel = Panel(machine, RIG).connect()
    machine.sh("echo 12.34 >/sys/class/leds/front/message")
    assert panel.lit() == shapes("12.34")
    machine.check_health()


def check_module(kernel, module):
    with Machine(kernel, [RIG], driver=module) as machine:
        machine.sh("modprobe ch45x")
        check_text(machine)
