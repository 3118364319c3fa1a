# SPDX-License-Identifier: GPL-2.0-only
"""A guest that runs Debian 13, with systemd, udev and the programs that users have.

The packages are only unpacked, because their scripts cannot run on the host. This file and
guest/init-debian do the little that those scripts would have done.
"""

import shutil
import tempfile
from pathlib import Path
from typing import Iterable, Mapping, Optional

from . import ctl
from .cache import ROOT, TESTING, digest, entry, run
from .debian import DEBIAN_13, Archive
from .kernels import Arch, Kernel
from .machine import Machine
from .rigs import Rig

PACKAGES = ("base-files base-passwd bash coreutils dash findutils grep libc-bin mawk mount sed "
            "util-linux acl iproute2 kmod procps systemd udev libevdev2 gpiod python3-libgpiod "
            "python3-evdev python3-pil python3-luma.core imagemagick ffmpeg mpd mpc "
            "watchdog").split()
# The links that update-alternatives would make, as patterns of their targets
ALTERNATIVES = {"usr/bin/awk": "usr/bin/mawk", "usr/bin/convert": "usr/bin/convert-im*",
                "usr/lib/libblas.so.3": "usr/lib/*/blas/libblas.so.3",
                "usr/lib/liblapack.so.3": "usr/lib/*/lapack/liblapack.so.3"}
MODULES = ("virtio_blk", "ext4", "crc32c_generic")
# For speed: at fixed addresses QEMU translates a program only once, and no test needs these units.
OPTIONS = "norandmaps " + " ".join(f"systemd.mask={unit}" for unit in (
    "systemd-hwdb-update.service", "systemd-journal-catalog-update.service", "ldconfig.service",
    "systemd-udev-trigger.service", "getty.target"))


def disk(arch: Arch) -> Path:
    def fill(into: Path) -> None:
        root, apt = into / "root", Archive(DEBIAN_13, arch.debian)
        apt.unpack(root, *apt.with_dependencies(*PACKAGES))
        for link, pattern in ALTERNATIVES.items():
            (root / link).symlink_to("/" / next(root.glob(pattern)).relative_to(root))
        run("mke2fs", "-q", "-t", "ext4", "-d", root, into / "disk", "2G")
        shutil.rmtree(root)

    return entry(f"clients/debian-{arch.debian}-{digest(*PACKAGES, *ALTERNATIVES)}", fill,
                 "Fetching Debian 13 for the guest") / "disk"


def _install(arch: Arch, stage: Path) -> None:
    """Put there what "make install" does, less the module, with the tool built for the guest."""
    program = ctl.program(arch)
    run("make", "-C", ctl.SOURCE, f"O={program.parent}", "-o", program, f"DESTDIR={stage}",
        "install")
    run("sh", "-ec", '. tools/packaging/common.sh; stage_rules "$1"; stage_manual "$1/$2"', "sh",
        stage, "usr/local/share/doc/ch45x", cwd=ROOT)


def boot(kernel: Kernel, rigs: Iterable[Rig], files: Optional[Mapping[str, str]] = None) -> Machine:
    """A machine that has finished booting, with these texts at these paths. No change is saved."""
    image = str(disk(kernel.arch)).replace(",", ",,")
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder, "stage")
        _install(kernel.arch, stage)
        for name, text in (files or {}).items():
            path = stage / name.lstrip("/")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        staged = {str(path.relative_to(folder)): path
                  for path in sorted(stage.rglob("*")) if path.is_file()}
        machine = Machine(
            kernel, rigs, files={**staged, "init": TESTING / "machines/guest/init-debian"},
            modules=MODULES, memory_mb=1024, options=OPTIONS,
            devices=("-drive", f"file={image},if=none,format=raw,snapshot=on,id=root",
                     "-device", "virtio-blk-pci,drive=root,romfile="))
    try:
        machine.sh("timeout 60 sh -c 'until [ -S /run/systemd/private ]; do sleep 0.1; done';"
                   "systemctl start multi-user.target; udevadm settle")
    except BaseException:
        machine.stop()
        raise
    return machine
