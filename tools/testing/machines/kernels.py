# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that the driver is tested on: Debian's own, and some built from its source."""

import functools
import re
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

from .cache import JOBS, TESTING, Arg, BedError, digest, entry, run
from .debian import BACKPORTS, STABLE, Archive, host_arch


@dataclass(frozen=True)
class Arch:
    debian: str
    kbuild: str
    triplet: str
    qemu: str
    cpu: str


ARM64 = Arch("arm64", "arm64", "aarch64-linux-gnu", "qemu-system-aarch64", "cortex-a53")
ARMHF = Arch("armhf", "arm", "arm-linux-gnueabihf", "qemu-system-arm", "cortex-a15")

# How the names of Debian's packages end
STOCK = {
    "6.12": (ARM64, r"6\.12\.\d+\+deb\d+-arm64"),
    "6.1": (ARM64, r"6\.1\.0-\d+-arm64"),
    "6.12-armhf": (ARMHF, r"6\.12\.\d+\+deb\d+-armmp"),
}
# Each but the first adds configs/<its ending>.config to configs/base.config.
BUILT = ["7.x", "7.x-no-spi", "7.x-no-i2c", "7.x-no-fb", "7.x-no-suspend", "7.x-debug"]
NAMES = [*STOCK, *BUILT]
DEFAULT = "6.12"
# What a test may need. A kernel's config cannot tell an option that it lacks from a misspelling.
NEEDS = {"ARM64", "COMPAT", "DUMMY", "EVENT_TRACING", "EXT4_FS", "FB_DEFERRED_IO", "FB_SIMPLE",
         "FRAMEBUFFER_CONSOLE", "GPIO_SYSFS", "I2C", "INOTIFY_USER", "INPUT_UINPUT",
         "KEYBOARD_GPIO", "KEYBOARD_GPIO_POLLED", "MAX6959", "POWER_RESET_GPIO", "PROVE_LOCKING",
         "SPI", "SUSPEND", "VFAT_FS", "VIRTIO_BLK"}


def toolchain(arch: Arch) -> list[str]:
    # No BTF is built, and a cached kernel must not depend on whether the host has pahole.
    return [f"ARCH={arch.kbuild}", f"CROSS_COMPILE={arch.triplet}-", f"CC={arch.triplet}-gcc",
            "PAHOLE=no-pahole"]


@dataclass(frozen=True)
class Kernel:
    name: str
    arch: Arch
    root: Path      # holds lib/modules
    image: Path
    headers: Path   # what "make -C" takes

    @functools.cached_property
    def release(self) -> str:
        return next((self.root / "lib/modules").iterdir()).name

    @property
    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in self.release.split(".")[:2])

    @functools.cached_property
    def _config(self) -> str:
        return (self.headers / ".config").read_text()

    def has(self, option: str) -> bool:
        return bool(re.search(f"^CONFIG_{option}=[ym]", self._config, re.M))

    def make(self, *args: Arg) -> str:
        return run("make", JOBS, "-s", "-C", self.headers, *toolchain(self.arch),
                   "CONFIG_DEBUG_INFO_BTF_MODULES=", *args)


def _use_own_modpost(root: Path, kbuild: str) -> None:
    """A 64-bit host's modpost misreads 32-bit device tables, so emulate the board's own."""
    Archive(STABLE, ARMHF.debian).unpack(root / "native", f"{kbuild}:{ARMHF.debian}")
    folder = f"usr/lib/{kbuild}/scripts/mod"
    real = shlex.quote(f"{root}/native/{folder}/modpost.real-lsb-32")
    (root / folder / "modpost").write_text(
        f'#!/bin/sh\nexec qemu-arm -L /usr/{ARMHF.triplet} {real} "$@"\n')


def _stock(name: str) -> Kernel:
    arch, ending = STOCK[name]

    def fill(root: Path) -> None:
        apt = Archive(STABLE, arch.debian)
        # Debian signs an image, and moves its meta-packages, some time after it has replaced
        # the headers.
        headers = apt.newest(f"linux-headers-{ending}")
        image = headers.replace("headers", "image")
        package = apt.newest(f"{re.escape(image)}(-unsigned)?")
        headers += f":{arch.debian}"
        common = apt.dependency(headers, r"linux-headers-.*-common")
        kbuild = apt.dependency(headers, r"linux-kbuild-.*")
        apt.unpack(root, f"{package}:{arch.debian}", headers, common, f"{kbuild}:{host_arch()}")
        makefile = root / "usr/src" / headers.split(":")[0] / "Makefile"
        makefile.write_text(makefile.read_text().replace(" /usr/src/", f" {root}/usr/src/"))
        if arch == ARMHF:
            _use_own_modpost(root, kbuild)
        if not (root / "lib").exists():
            (root / "lib").symlink_to("usr/lib")
        run("depmod", "-b", root, image.removeprefix("linux-image-"))

    root = entry(f"kernel/{name}", fill, f"Fetching Debian's {name} kernel")
    image = next(root.glob("boot/vmlinuz-*"))
    return Kernel(name, arch, root, image,
                  root / "usr/src" / image.name.replace("vmlinuz", "linux-headers"))


def source() -> Path:
    """The newest kernel source that Debian has."""
    def fill(root: Path) -> None:
        apt = Archive(BACKPORTS, host_arch())
        apt.unpack(root / "deb", apt.dependency("linux-source", r"linux-source-7\..*"))
        (root / "linux").mkdir()
        run("tar", "-xf", next(root.glob("deb/usr/src/linux-source-*.tar.xz")),
            "--strip-components=1", "-C", root / "linux")
        shutil.rmtree(root / "deb")

    return entry("source", fill, "Fetching the newest kernel source") / "linux"


def _built(name: str) -> Kernel:
    variant = name.removeprefix("7.x").lstrip("-")
    fragments = [TESTING / f"machines/configs/{part}.config" for part in ("base", variant) if part]
    wanted = dict(re.findall(r"^(CONFIG_\w+)=(.*)", "".join(f.read_text() for f in fragments),
                             re.M))

    def fill(root: Path) -> None:
        build = root / "build"
        if variant.startswith("no-"):
            # Most objects do not change, so start from those of the full kernel.
            run("cp", "-a", _built("7.x").headers, build)
        build.mkdir(exist_ok=True)
        (root / "wanted").write_text("".join(f"{k}={v}\n" for k, v in wanted.items()))
        make: list[Arg] = ["make", JOBS, "-s", "-C", source(), f"O={build}", *toolchain(ARM64)]
        run(*make, f"KCONFIG_ALLCONFIG={root}/wanted", "allnoconfig")
        got = dict(re.findall(r"^(CONFIG_\w+)=(.*)", (build / ".config").read_text(), re.M))
        lost = [option for option, value in wanted.items() if got.get(option, "n") != value]
        if lost:
            raise BedError(f"kernel {name} did not take {', '.join(lost)}")
        run(*make, "Image", "modules")
        run(*make, f"INSTALL_MOD_PATH={root}", "modules_install")

    root = entry(f"kernel/{name}-{digest(repr(wanted))}", fill,
                 f"Building kernel {name}, which takes some minutes")
    return Kernel(name, ARM64, root, root / "build/arch/arm64/boot/Image", root / "build")


@functools.cache
def get(name: str) -> Kernel:
    if name not in NAMES:
        raise BedError(f"no kernel is called {name!r}: choose from {', '.join(NAMES)}")
    return _stock(name) if name in STOCK else _built(name)
