# SPDX-License-Identifier: GPL-2.0-only
"""A real U-Boot for QEMU's arm64 "virt" machine, as Debian's u-boot-qemu applies no overlays."""

import shutil
from pathlib import Path

from machines.cache import JOBS, Arg, BedError, digest, entry, run
from machines.debian import Archive
from machines.kernels import ARM64

FDTFILE = "virt.dtb"
# QEMU's board sets none of these. Without fdt_addr_r, U-Boot ignores fdt, fdtdir and fdtoverlays.
# Both addresses are just below the initrd's, which leaves 56 MiB for the kernel.
ENVIRONMENT = {"fdt_addr_r": "0x43c00000", "fdtoverlay_addr_r": "0x43e00000", "fdtfile": FDTFILE}
OPTIONS = {
    "OF_LIBFDT_OVERLAY": "y",
    "BOOTDELAY": "0",
    "USE_PREBOOT": "y",
    "PREBOOT": '"' + "; ".join(f"setenv {k} {v}" for k, v in ENVIRONMENT.items()) + '"',
    "TOOLS_MKEFICAPSULE": "n",  # It needs GnuTLS.
    "EFI_LOADER": "n",
}


class _Sources(Archive):
    """The source packages of one suite."""

    def __init__(self, suite: str) -> None:
        super().__init__((suite,), "source")

    @staticmethod
    def _source(suite: str) -> str:
        return Archive._source(suite).replace("deb", "deb-src", 1)

    def extract(self, into: Path, package: str) -> Path:
        """The folder of the source, with Debian's patches applied."""
        run("apt-get", *self.options, "source", "--download-only", package, cwd=into)
        run("dpkg-source", "-x", next(into.glob("*.dsc")), into / package)
        return into / package


def firmware(suite: str = "bookworm") -> Path:
    """The file for QEMU's -bios. It boots from extlinux.conf or boot.scr on a virtio disk."""
    def fill(root: Path) -> None:
        (root / "work").mkdir()
        source = _Sources(suite).extract(root / "work", "u-boot")
        wanted = [f"CONFIG_{name}={value}" for name, value in OPTIONS.items()]
        with open(source / "configs/qemu_arm64_defconfig", "a") as defconfig:
            print(*wanted, sep="\n", file=defconfig)

        make: list[Arg] = ["make", JOBS, "-s", "-C", source, f"CROSS_COMPILE={ARM64.triplet}-"]
        run(*make, "qemu_arm64_defconfig")
        got = (source / ".config").read_text().splitlines()
        lost = [line for line in wanted if line not in got and not line.endswith("=n")]
        if lost:
            raise BedError(f"U-Boot did not take {', '.join(lost)}")
        run(*make, "u-boot.bin")
        shutil.copy(source / "u-boot.bin", root)
        shutil.rmtree(root / "work")

    return entry(f"u-boot/{suite}-{digest(repr(OPTIONS))}", fill,
                 f"Building the U-Boot of {suite}, which takes a minute or two") / "u-boot.bin"
