# SPDX-License-Identifier: GPL-2.0-only
"""The guest's file system: Debian's own clients, some of the kernel's modules, and ours."""

import lzma
import shutil
from pathlib import Path
from typing import Mapping, Optional, Sequence

from . import build
from .cache import TESTING, digest, entry, run
from .debian import STABLE, Archive
from .kernels import Arch, Kernel

PACKAGES = ("busybox-static", "evtest", "gpiod", "libgpiod2", "util-linux", "libsmartcols1",
            "libevdev2")
FILES = ("bin/busybox", "usr/bin/evtest", "usr/bin/gpio*", "bin/wdctl", "usr/bin/flock",
         "usr/lib/*/libgpiod.so.2", "usr/lib/*/libsmartcols.so.1", "usr/lib/*/libevdev.so.2")
# What a board would have loaded already, and what is only there to be asked for
AT_BOOT = ("evdev", "i2c-dev", "i2c-gpio", "spi-gpio", "spidev", "fixed", "leds-gpio",
           "ledtrig-timer", "ledtrig-heartbeat", "ledtrig-oneshot", "ledtrig-pattern",
           "ledtrig-default-on")
ON_DEMAND = ("matrix-keymap", "max6959", "ht16k33", "spi-bcm2835", "i2c-bcm2835", "gpio_keys",
             "gpio_keys_polled", "uinput", "dummy")


def clients(arch: Arch) -> Path:
    def fill(root: Path) -> None:
        Archive(STABLE, arch.debian).unpack(root, *(f"{p}:{arch.debian}" for p in PACKAGES))

    return entry(f"clients/{arch.debian}-{digest(*PACKAGES)}", fill, "Fetching the guest's tools")


def libc(arch: Arch) -> dict[str, Path]:
    """The cross compiler's C library, since its programs may need a newer one than the clients."""
    folder = Path("/usr", arch.triplet, "lib")
    return {f"lib/{arch.triplet}/libc.so.6": folder / "libc.so.6",
            **{f"lib/{loader.name}": loader for loader in folder.glob("ld-linux*")}}


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.suffix == ".xz":
        target.with_suffix("").write_bytes(lzma.decompress(source.read_bytes()))
    else:
        shutil.copy(source, target)


def _add_modules(kernel: Kernel, root: Path, ours: list[Path], more: Sequence[str]) -> None:
    theirs = kernel.root / "lib/modules" / kernel.release
    folder = root / "lib/modules" / kernel.release
    present = set()
    for line in (theirs / "modules.dep").read_text().splitlines():
        paths = line.replace(":", "").split()
        name = Path(paths[0]).name.split(".")[0]
        if name in (*AT_BOOT, *ON_DEMAND, *more):
            present.add(name)
            for path in paths:
                _copy(theirs / path, folder / path)
    for module in ours:
        _copy(module, folder / "extra" / module.name)
        run(f"{kernel.arch.triplet}-strip", "--strip-debug", folder / "extra" / module.name)
    for listing in theirs.glob("modules.builtin*"):
        _copy(listing, folder / listing.name)
    (folder / "modules.order").touch()
    run("depmod", "-b", root, kernel.release)
    at_boot = [name for name in AT_BOOT if name in present] + ["chipsim"]
    (root / "etc/modules").write_text("\n".join(at_boot) + "\n")


def initramfs(kernel: Kernel, driver: Optional[Path], files: Mapping[str, Path],
              more: Sequence[str] = ()) -> Path:
    """An archive with this ch45x.ko (or the checkout's), these files, and more stock modules."""
    modules = [driver or build.driver(kernel), build.simulator(kernel)]
    files = {"init": TESTING / "machines/guest/init",
             "bin/agent": build.guest_program(kernel.arch, "agent"), **libc(kernel.arch), **files}
    tools = clients(kernel.arch)

    def fill(into: Path) -> None:
        root = into / "root"
        for folder in ("dev", "etc", "proc", "root", "sys", "tmp"):
            (root / folder).mkdir(parents=True)
        (root / "etc/passwd").write_text("root::0:0::/root:/bin/sh\nuser::1000:1000::/:/bin/sh\n")
        (root / "etc/group").write_text("root::0:\nuser::1000:\n")
        for pattern in FILES:
            for path in tools.glob(pattern):
                _copy(path, root / path.relative_to(tools))
        for name, path in files.items():
            _copy(path, root / name.lstrip("/"))
        _add_modules(kernel, root, modules, more)
        names = "\n".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
        run("cpio", "-o", "-H", "newc", "-R", "0:0", "-O", into / "initramfs", cwd=root,
            stdin=names + "\n")
        shutil.rmtree(root)

    key = digest(str(kernel.headers), Path(__file__), *modules, *more, *files, *files.values())
    return entry(f"built/initramfs-{kernel.name}-{key}", fill) / "initramfs"
