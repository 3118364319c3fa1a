# SPDX-License-Identifier: GPL-2.0-only
"""make deb, and its packages under dpkg."""

import pytest

from machines.cache import run
from install.sandbox import AS_USER, COMMIT, UBUNTU, Sandbox, check_module

PACKAGES = "ch45x-common ch45x-dkms ch45xctl"


@pytest.fixture(scope="module")
def debs(origin, tmp_path_factory):
    """Built by a user, on another system than they are installed on."""
    builder = Sandbox(tmp_path_factory.mktemp("debs"), origin)
    try:
        builder.sh(f"chown -R nobody .; {AS_USER} make deb; cp -r build /mnt/debs")
    finally:
        builder.close()
    return builder.shared / "debs"


def test_the_packages_are_clean_under_lintian(debs):
    packages = sorted(debs.iterdir())
    assert [path.name.split("_")[0] for path in packages] == PACKAGES.split()
    assert run("lintian", "--allow-root", "--fail-on", "error,warning", *packages) == ""


def test_install_upgrade_and_purge_on_a_pi(system, debs, kernel, version):
    system.be_pi()
    system.add_dkms()
    run("cp", "-r", debs, system.shared)
    system.shrink("old")
    system.sh(f"sed -i 's/{version}/0.0.1/' dkms.conf; make deb")
    before = system.state()

    system.sh("dpkg -i build/*.deb")
    assert system.modinfo(kernel, "description") == "old"
    assert "    dtoverlay=ch451-gpio\n" in system.sh("dpkg -i /mnt/debs/*.deb", cwd="/")
    assert system.sh("dkms status").count("ch45x/") == 1
    assert set(system.sh("ls /boot/firmware/overlays").split()) == \
        system.overlays("raspberrypi") | {"README"}
    assert "\n/boot" not in system.sh(f"dpkg -L {PACKAGES}")
    assert system.sh(f"getent group ch45x >/dev/null; dpkg --verify {PACKAGES}") == ""
    system.sh("cd /usr/share/doc/ch45x-common/Documentation; ls recipes.md examples/beaglebone.dts"
              " examples/raspberrypi.dts /usr/share/bash-completion/completions/ch45xctl")
    assert "doctor" in system.sh("/usr/bin/ch45xctl --help")
    check_module(kernel, system.module(kernel))

    for goal in ("install", "uninstall"):
        status, output = system.attempt(f"make {goal}")
        assert status and "the Debian packages are installed" in output

    system.sh("systemctl enable ch45x-clock ch45x-clock@a ch45x-clock@b")
    system.sh(f"dpkg --purge {PACKAGES}")
    assert system.state() == before


def test_the_overlays_reach_the_boot_partition_in_any_order(system, debs):
    system.be_pi()
    for name, text in UBUNTU.items():
        system.write(f"/{name}", text)
    run("cp", "-r", debs, system.shared)
    before = system.state()
    common, tool = "/mnt/debs/ch45x-common_*", "/mnt/debs/ch45xctl_*"
    find = "find /boot -name ch451-gpio.dtbo"
    right = "/boot/firmware/current/overlays/ch451-gpio.dtbo\n"

    assert "Warning" in system.sh(f"dpkg -i {common}")
    assert system.sh(find) == "/boot/firmware/overlays/ch451-gpio.dtbo\n"
    assert "at each kernel update" in system.sh(f"dpkg -i {tool}")
    assert system.sh(find) == right
    system.sh("dpkg --purge ch45xctl ch45x-common")
    assert system.state() == before

    assert system.sh(f"dpkg -i {tool} {common}").count("dtoverlay=ch451-gpio") == 1
    assert system.sh(find) == right


def test_with_the_boot_partition_not_mounted_the_packages_say_what_is_left(system, debs):
    system.be_pi()
    run("cp", "-r", debs, system.shared)
    output = system.sh("mv /boot /tmp/boot; mkdir -p /boot/firmware;"
                       "dpkg -i /mnt/debs/ch45x-common_* /mnt/debs/ch45xctl_*")
    assert "sudo dpkg-reconfigure ch45x-common" in output
    assert system.sh("find /boot -type f") == ""
    system.sh("cp -r /tmp/boot /; dpkg-reconfigure ch45x-common")
    assert system.exists("/boot/firmware/overlays/ch451-gpio.dtbo")


@pytest.mark.parametrize("options", ["ro", "size=4k"])
def test_nor_does_a_boot_partition_that_cannot_take_the_overlays_stop_them(system, debs, options):
    system.be_pi()
    run("cp", "-r", debs, system.shared)
    output = system.sh(f"mount -t tmpfs -o {options} none /boot/firmware/overlays;"
                       "dpkg -i /mnt/debs/ch45x-common_* /mnt/debs/ch45xctl_*")
    assert "sudo dpkg-reconfigure ch45x-common" in output
    assert system.sh("ls /boot/firmware/overlays; dpkg --audit") == ""


def test_the_packages_of_later_sources_are_newer(system, version):
    system.shrink()
    versions = [
        system.sh(f"{change}; make deb >/dev/null; dpkg-deb -f build/ch45x-dkms_* Version").strip()
        for change in (COMMIT, f"GIT_COMMITTER_DATE=2001-01-01T00:00:00 {COMMIT}",
                       "sleep 1; echo >>README.md", f"sleep 1; {COMMIT}",
                       "sleep 1; rm -rf .git; touch README.md")]
    assert all(each.startswith(f"{version}+") for each in versions)
    for older, newer in zip(versions, versions[1:]):
        run("dpkg", "--compare-versions", older, "lt", newer)


def test_doctor_names_a_package_of_another_version(system, debs, version):
    system.be_pi()
    run("cp", "-r", debs, system.shared)
    system.sh("dpkg -i /mnt/debs/ch45x-common_* /mnt/debs/ch45xctl_*")
    assert "the package" not in system.attempt("ch45xctl doctor")[1]
    system.sh(f"sed -i '/^Package: ch45x-common/,/^$/s/^Version: {version}/Version: 0.2.0/'"
              " /var/lib/dpkg/status")
    assert 'FAULT the package ch45x-common is version "0.2.0' in \
        system.attempt("ch45xctl doctor")[1]


def test_maintainer_scripts_that_are_stopped(system, debs, kernel):
    system.be_pi()
    system.add_dkms()
    run("cp", "-r", debs, system.shared)
    before = system.state()
    install, purge = "dpkg -i /mnt/debs/*.deb", f"dpkg --purge {PACKAGES}"

    assert system.interrupt(install, "kill", "mv *ch451-gpio.dtbo")
    assert system.interrupt(install, "kill", "ln -s * /var/lib/dkms/ch45x/*/source")
    assert system.interrupt(install, "kill", "cp -f */updates/dkms/*")
    system.sh(install)
    assert system.sh("dkms status").endswith(": installed\n")
    assert system.modinfo(kernel, "name") == "ch45x"
    assert set(system.sh("ls /boot/firmware/overlays").split()) == \
        system.overlays("raspberrypi") | {"README"}

    assert system.interrupt(purge, "kill", "depmod -b *")
    assert system.interrupt(purge, "fail", "rm *ch451-gpio.dtbo")
    system.sh(purge)
    assert system.state() == before


def test_the_packages_do_not_overwrite_make_install(system, debs):
    run("cp", "-r", debs, system.shared)
    system.shrink()
    unpack = "dpkg --unpack /mnt/debs/ch45x-*.deb"
    status, output = system.race("make install", "install *70-ch45x.rules", unpack)
    assert status == 1 and 'run "sudo make uninstall" first' in output

    before = system.state()
    status, output = system.attempt(unpack)
    assert status and 'run "sudo make uninstall" first' in output
    assert system.state() == before
