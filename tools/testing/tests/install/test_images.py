# SPDX-License-Identifier: GPL-2.0-only
"""Building on a PC for a board's image: by hand, as Buildroot does, and as Yocto does."""

from shlex import quote

import pytest

from machines import ctl, kernels
from machines.cache import JOBS
from machines.kernels import ARM64
from machines.machine import Machine
from machines.system import recipe
from install.sandbox import RIG, check_text

PAGE = "Documentation/images.md"
CROSS = f"{ARM64.triplet}-"


def processor(system, path):
    return system.sh(f"readelf -h {path} | sed -n 's/ *Machine: *//p'").strip()


@pytest.fixture
def pc(system, kernel):
    """It has DKMS, the board's libraries as Debian's multiarch lays them out, and no kernel."""
    system.add_dkms()
    libraries = quote(str(ctl.libraries(ARM64)))
    system.sh(f"cp -a {libraries}/usr/lib/{ARM64.triplet} /usr/lib;"
              f"ln -sf libfdt.a /usr/lib/{ARM64.triplet}/libfdt.so; rm -r /lib/modules/*")
    system.write(f"/usr/local/bin/{CROSS}pkg-config", "#!/bin/sh\nPKG_CONFIG_LIBDIR="
                 f'/usr/lib/{ARM64.triplet}/pkgconfig exec pkg-config "$@"\n')
    return system


def check_image(system, kernel, image, tool=True):
    """Its module lights a panel, and its ch45xctl finds no fault."""
    module = system.fetch(system.sh(f"find {image}/ -name 'ch45x.ko*'").strip())
    if module.suffix == ".xz":
        system.sh("unxz -f /mnt/ch45x.ko.xz")
    files = {"/bin/ch45xctl": system.fetch(f"{image}/usr/bin/ch45xctl")} if tool else {}
    with Machine(kernel, [RIG], driver=system.shared / "ch45x.ko", files=files) as machine:
        machine.sh("modprobe ch45x")
        check_text(machine)
        assert not tool or "No fault found" in machine.sh("ch45xctl doctor")


def test_the_manuals_cross_build_is_all_for_the_board(pc, kernel):
    before = pc.state()
    pc.sh(f"ln -s {quote(str(kernel.headers))} /tmp/linux; mkdir /tmp/rootfs")
    pc.sh(recipe("Building on a PC", page=PAGE))
    assert pc.exists("/tmp/rootfs/boot/firmware/overlays/ch451-gpio.dtbo")
    assert pc.state() == before
    check_image(pc, kernel, "/tmp/rootfs")


@pytest.mark.parametrize("damage, settings, cause", [
    ("mkdir /lib/modules/$(uname -r)", "", "for another processor than this machine's"),
    (f"rm /usr/lib/{ARM64.triplet}/libevdev*", "DESTDIR=/tmp/rootfs", "-: libevdev-dev."),
], ids=["no DESTDIR", "only the PC's library"])
def test_a_cross_build_that_cannot_be_right_is_refused(pc, kernel, damage, settings, cause):
    pc.sh(damage)
    before = pc.state()
    status, said = pc.attempt(f"make install ARCH=arm64 CROSS_COMPILE={CROSS} BOARD=none"
                              f" KDIR={quote(str(kernel.headers))} {settings}")
    assert status and cause in said
    assert pc.state() == before and not pc.exists("/tmp/rootfs")


def test_buildroots_command_lines(pc, kernel):
    """Those of package/pkg-kernel-module.mk, with LINUX_MAKE_FLAGS, and of a generic package"""
    make = (f"make {JOBS} -C {quote(str(kernel.headers))} HOSTCC='/usr/bin/gcc -O2' ARCH=arm64"
            f" INSTALL_MOD_PATH=/tmp/target CROSS_COMPILE={CROSS} WERROR=0 REGENERATE_PARSERS=1"
            " DEPMOD=/sbin/depmod INSTALL_MOD_STRIP=1 PWD=$PWD/. M=$PWD/.")
    pc.sh(f"{make} modules; {make} modules_install")
    pc.sh(f"make {JOBS} CC={CROSS}gcc CPPFLAGS='-D_LARGEFILE_SOURCE -D_FILE_OFFSET_BITS=64'"
          f" CFLAGS='-Os -D_FORTIFY_SOURCE=1' LDFLAGS= PKG_CONFIG={CROSS}pkg-config"
          " -C tools/ch45xctl; make -C tools/ch45xctl DESTDIR=/tmp/target PREFIX=/usr install")
    check_image(pc, kernel, "/tmp/target")


def test_yoctos_command_lines(pc):
    """Those of module.bbclass. The kernel's source and its build are two folders."""
    kernel = kernels.get("7.x-debug")
    make = (f"ARCH=arm64 CROSS_COMPILE={CROSS} make {JOBS}"
            f" KERNEL_SRC={quote(str(kernels.source()))} CC='{CROSS}gcc -fuse-ld=bfd'"
            f" LD={CROSS}ld.bfd OBJCOPY={CROSS}objcopy STRIP={CROSS}strip"
            f" O={quote(str(kernel.headers))} KBUILD_EXTRA_SYMBOLS=")
    pc.sh(f"{make} KERNEL_PATH={quote(str(kernels.source()))} KERNEL_VERSION={kernel.release}"
          f" AR={CROSS}ar")
    pc.sh(f"{make} DEPMOD=echo MODLIB=/tmp/image/lib/modules/{kernel.release}"
          " INSTALL_FW_PATH=/tmp/image/lib/firmware modules_install; test -f Module.symvers")
    check_image(pc, kernel, "/tmp/image", tool=False)
    pc.sh(f"{make} clean")
    assert pc.sh("git status --short --ignored") == ""


def test_modules_install_takes_install_mod_path(pc, kernel):
    pc.shrink()
    pc.sh(f"export KERNEL_SRC={quote(str(kernel.headers))}; make;"
          "make modules_install INSTALL_MOD_PATH=/tmp/image;"
          f"ls /tmp/image/lib/modules/{kernel.release}/*/ch45x.ko*")


@pytest.mark.parametrize("line", ["make {} tool", "{} make tool", "make -C tools/ch45xctl {}"])
def test_the_variables_reach_the_tool(pc, line):
    pc.write("/tmp/pc/libevdev.pc", "Name: x\nDescription: x\nVersion: 1\n"
             "Cflags: -DFROM_PC\nLibs: -lfrom-pc\n")
    said = pc.sh("export MAKEFLAGS=-n;" + line.format(
        "CC=my-cc CPPFLAGS=-DMINE LDFLAGS=-L/mine PKG_CONFIG_PATH=/tmp/pc"))
    assert all(word in said for word in ("\nmy-cc ", "-DMINE", "-L/mine", "-DFROM_PC", "-lfrom-pc"))


def test_another_compiler_builds_the_tool_again(pc):
    for settings, wanted in (("", processor(pc, "/bin/sh")), (f"CROSS_COMPILE={CROSS}", "AArch64")):
        pc.sh(f"make {JOBS} tool CFLAGS=-O0 {settings}")
        assert processor(pc, "tools/ch45xctl/ch45xctl") == wanted
