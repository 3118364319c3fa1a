# SPDX-License-Identifier: GPL-2.0-only
"""Building with nothing installed: in the clone, and in a kernel's tree."""

import dataclasses
import re
from shlex import join, quote

from machines import build, kernels, overlays
from machines.cache import JOBS, ROOT
from machines.machine import Machine
from machines.panel import Panel
from machines.system import recipe
from common import shapes
from install.sandbox import CLONE, RIG, check_text


def test_make_then_load_then_clean(system, kernel):
    system.sh(f"make {JOBS}; mv ch45x.ko /tmp/by-make.ko")
    system.sh(f"make -C /lib/modules/{kernel.release}/build M=$PWD modules;"
              "cmp ch45x.ko /tmp/by-make.ko")
    files = {"/root/ch45x.ko": system.fetch(f"{CLONE}/ch45x.ko"),
             "/bin/load-module": ROOT / "tools/load-module"}
    with Machine(kernel, [RIG], driver=files["/root/ch45x.ko"], files=files) as machine:
        machine.sh("rm /lib/modules/*/extra/ch45x.ko")
        assert "matrix_keymap" not in machine.sh("lsmod")
        # The second time, it replaces the first.
        machine.sh("load-module /root/ch45x.ko && load-module /root/ch45x.ko")
        check_text(machine)

    system.sh("make dtbs tool; test -f dts/raspberrypi/ch451-gpio.dtbo;"
              "tools/ch45xctl/ch45xctl --help")
    assert system.sh("git status --short") == ""
    system.sh("make clean")
    assert system.sh("git status --short --ignored") == ""


def test_the_readmes_plain_way(system, kernel):
    """Only a Pi's kernel has what dtoverlay needs, so a rig with the overlay's nodes stands in."""
    make, *lines = recipe("Or try it without installing", page="README.md").splitlines()
    folder, overlay, parameters = re.search(r"dtoverlay -d (\S+) (\S+) (.*)",
                                            "\n".join(lines)).groups()
    system.sh(f"export MAKEFLAGS={JOBS}; {make}; test -f {folder}/{overlay}.dtbo")
    rig = overlays.rig(",".join([overlay, *parameters.split()]))
    module = system.fetch(f"{CLONE}/ch45x.ko")
    with Machine(kernel, [rig], driver=module, files={"/root/ch45x.ko": module}) as machine:
        panel = Panel(machine, rig)
        machine.sh("rm /lib/modules/*/extra/ch45x.ko; mkdir /sbin; ln -s /bin/modinfo /sbin")
        assert "matrix_keymap" not in machine.sh("lsmod")
        machine.put("/bin/sudo", b'#!/bin/sh\nexec "$@"\n')
        said = ""
        for line in lines[:-1]:
            if "dtoverlay" in line:
                panel.connect()
            else:
                said = machine.sh(f"cd /root; {line}")
        assert panel.lit(range(4)) == shapes("12.34")
        assert "Timeout:" in said

        machine.spawn(lines[-1].partition("#")[0], "/tmp/said")
        machine.sleep(300)
        panel.key("tap", 0, 0)
        machine.sleep(300)
        assert "(KEY_1), value 1" in machine.read("/tmp/said")


def test_built_into_a_kernel(system):
    """Documentation/images.md has these steps. The cached tree is under the overlay too."""
    newest = kernels.get("7.x-debug")
    make = join(["make", "-s", JOBS, f"O={newest.headers}", *kernels.toolchain(newest.arch)])
    config = quote(f"{newest.headers}/.config")
    output = system.sh(f"""
        cp -r {CLONE}/drivers drivers/auxdisplay/ch45x
        echo 'source "drivers/auxdisplay/ch45x/Kconfig"' >>drivers/auxdisplay/Kconfig
        echo 'obj-$(CONFIG_CH45X) += ch45x/' >>drivers/auxdisplay/Makefile
        scripts/config --file {config} --enable CH45X
        {make} olddefconfig
        {make} Image""", cwd=quote(str(kernels.source())))
    assert output == ""
    image = system.fetch(str(newest.image))
    # The simulator is there in any case: naming it as the driver leaves ch45x.ko out.
    with Machine(dataclasses.replace(newest, image=image), [RIG],
                 driver=build.simulator(newest)) as machine:
        check_text(machine)
        assert "ch45x" not in machine.sh("lsmod")
