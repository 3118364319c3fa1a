# SPDX-License-Identifier: GPL-2.0-only
"""The real u-boot-update of Debian's u-boot-menu, run on a card as a kernel update would."""

import os
import tempfile
from pathlib import Path

from machines.cache import entry, run
from machines.debian import DEBIAN_13, STABLE, Archive, host_arch

SUITES = {"bookworm": STABLE, "trixie": DEBIAN_13}

# $1 is an empty folder, $2 the card, $3 the packages, and $4 is "yes" if /boot is a partition,
# which u-boot-update tells by its device number. Of this machine, the new root has only programs
# and libraries, read-only.
OUTSIDE = """
mount -t tmpfs none "$1"
cd "$1"
mkdir -p boot etc proc run/card usr/lib
[ "$4" != yes ] || mount -t tmpfs none boot
cp -R "$3/usr/sbin" "$3/usr/share" usr
cp "$3/usr/bin/linux-version" usr/sbin
for path in /usr/bin /usr/lib64 /usr/lib/*-linux-gnu* /usr/lib/ld-*; do
    if [ -d "$path" ]; then
        mkdir ".$path"
        mount -o bind,ro "$path" ".$path"
    elif [ -e "$path" ]; then
        cp "$path" ".$path"
    fi
done
ln -s usr/bin usr/lib usr/lib64 .
mount --bind "$2" run/card
echo root=/dev/mmcblk0p2 >proc/cmdline
exec chroot . /usr/bin/env -i PATH=/usr/sbin:/usr/bin LC_ALL=C sh -ec "$5"
"""
# The card is copied only now, when none of its links can lead to this machine's files.
INSIDE = """
tar -C /run/card -cf /run/card.tar --anchored --exclude=./bin --exclude=./usr/bin --exclude=./run .
tar -xf /run/card.tar --no-same-owner --skip-old-files --keep-directory-symlink
[ -e /etc/fstab ] || touch /etc/fstab
u-boot-update
conf=/boot/extlinux/extlinux.conf
if [ -e $conf ] && ! cmp -s $conf /run/card$conf; then
    mkdir -p /run/card/boot/extlinux
    cp --remove-destination $conf /run/card$conf
fi
"""


def update(root: Path, suite: str, boot_partition: bool = False) -> None:
    """Write root/boot/extlinux/extlinux.conf again, and nothing else, or raise BedError.

    boot_partition says that root/boot is a partition of its own. The card need not have an fstab.
    """
    def fill(into: Path) -> None:
        Archive(SUITES[suite], host_arch()).unpack(into, "u-boot-menu", "linux-base")

    packages = entry(f"u-boot/menu-{suite}", fill, f"Fetching the u-boot-menu of {suite}")
    with tempfile.TemporaryDirectory() as empty:
        run("unshare", "--mount", *(["--map-root-user"] if os.geteuid() else []),
            "sh", "-ec", OUTSIDE, "sh", empty, root.resolve(), packages,
            "yes" if boot_partition else "no", INSIDE)
