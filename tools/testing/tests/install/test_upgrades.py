# SPDX-License-Identifier: GPL-2.0-only
"""Installs that the real builds of earlier releases have made."""

import re

import pytest

from machines import build, ctl
from machines.cache import ROOT, run
from machines.machine import Machine
from machines.panel import Panel
from install.sandbox import COMMIT, RIG

OVERLAYS = "/boot/firmware/overlays"
# Each release's commit, and whether it has "ch45xctl setup" and the expanders' overlays
RELEASES = {"2dba37d": False, "e96a910": True}
# How to install, and how to take away
WAYS = {"make": ("make install", "make uninstall"),
        "packages": ("make deb; dpkg -i build/*.deb",
                     "dpkg --purge ch45x-common ch45x-dkms ch45xctl")}


def check_new_tool_with_old_module(kernel, module, release):
    """As it is after an upgrade, and before the reboot"""
    with Machine(kernel, [RIG], driver=module) as machine:
        ctl.install(machine)
        machine.sh("modprobe ch45x")
        Panel(machine, RIG).connect()
        machine.put(f"/lib/modules/{kernel.release}/extra/ch45x.ko",
                    build.driver(kernel).read_bytes())
        status, said = machine.attempt("ch45xctl doctor")
        assert status == 5
        assert re.search("FAULT the loaded module is older.*\n  fix   reboot\n", said), said
        if release == "2dba37d":
            assert machine.attempt("timeout 3 ch45xctl clock --blink")[1].endswith(
                "the loaded module is older: reboot\n")


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("way", WAYS)
def test_an_install_of_an_earlier_release_upgrades_and_uninstalls(system, kernel, way, release):
    install, uninstall = WAYS[way]
    system.be_pi()
    system.add_dkms()
    system.shrink("new")
    run("git", "-c", "safe.directory=*", "archive", "-o", system.shared / "old.tar", release,
        cwd=ROOT)
    before = system.state()

    system.sh(f"mkdir /tmp/old; cd /tmp/old; tar xf /mnt/old.tar; {install}")
    system.sh("systemctl enable ch45x-clock")
    assert system.exists(f"{OVERLAYS}/ch422-expander.dtbo") == RELEASES[release]
    if way == "make":
        check_new_tool_with_old_module(kernel, system.module(kernel), release)
        # Today's checkout also takes it away with no upgrade first.
        restore = system.snapshot(before)
        system.sh(uninstall)
        assert system.state() == before
        system.sh(restore)

    old = system.state()
    if RELEASES[release]:
        system.sh("ch45xctl setup --yes --chip ch451 --digits 4")
    panel = dict(system.state().items() - old.items())

    said = system.sh(f"cp -r . /tmp/new; cd /tmp/new; {install}")
    assert "Kept" not in said and "Upgraded to ch45x 0.3.0. Reboot" in said
    assert not panel or "setup --chip" not in said
    assert system.exists(f"{OVERLAYS}/ch422-expander.dtbo")
    assert "selftest" in system.sh("ch45xctl --help")
    assert "board=raspberrypi" in system.sh("ch45xctl board")
    assert system.sh("dkms status").count("ch45x/") == 1
    assert system.modinfo(kernel, "description") == "new"
    system.sh("systemctl is-enabled ch45x-clock")

    system.sh(uninstall)
    assert system.state() == before | panel


@pytest.mark.parametrize("way", WAYS)
def test_an_upgrade_does_not_advise_a_setup_that_would_replace_the_panel(system, way):
    system.be_pi()
    system.add_dkms()
    system.shrink()
    first = system.sh(WAYS[way][0])
    assert "setup --chip" in first and "Upgraded" not in first

    system.sh(f"echo dtoverlay=ch451-gpio >>/boot/firmware/config.txt; {COMMIT}")
    said = system.sh(WAYS[way][0])
    assert "Upgraded to ch45x 0.3.0. Reboot to use it." in said
    assert "setup" not in said and "dtoverlay" not in said
