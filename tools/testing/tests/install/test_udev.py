# SPDX-License-Identifier: GPL-2.0-only
"""The installed udev rules, under Debian's own udev in the guest."""

import pytest

from machines import ctl
from machines.cache import digest, entry
from machines.debian import STABLE, Archive
from machines.machine import Machine
from machines.panel import Panel
from machines.rigs import Rig
from common import CH450_FOUR, FOUR, KEY_1, KEYS, shapes
from install.sandbox import Sandbox

PACKAGES = ("udev", "acl", "libacl1", "libblkid1", "libcap2", "libkmod2", "liblzma5",
            "libpcre2-8-0", "libselinux1", "libssl3", "libzstd1")
FILES = ("bin/udevadm", "usr/bin/setfacl", "bin/setfacl", "lib/*/lib*.so.?", "usr/lib/*/lib*.so.?",
         "lib/udev/rules.d/50-udev-default.rules", "lib/udev/rules.d/60-*input*.rules")

LED = """leds { #address-cells = <2>; #size-cells = <0>;
                led@7,0 { reg = <7 0>; label = "alarm"; }; };"""
BUSES = [Rig("ch451", "gpio", FOUR + KEYS + LED), Rig("ch451", "spi", FOUR + KEYS + LED),
         Rig("ch450", "i2c", CH450_FOUR + KEYS + LED)]
MATRIX = Rig("ch451", "gpio", "wch,matrix = <1 1>;")
FOREIGN = Rig("ch451", "gpio", FOUR, consumers="""leds { compatible = "gpio-leds";
              led { label = "foreign"; gpios = <&RIG 5 0>; }; };""")
NAMES = {"my panel": "my_panel", "../../a/b": ".._.._a_b", "Küche": "Küche",
         "';>/tmp/x $(id) %k *": "____tmp_x___id___k__"}
ODD = {label: Rig("ch451", "gpio", FOUR + KEYS, label=label) for label in NAMES}


@pytest.fixture(scope="module")
def booted(kernel, origin, tmp_path_factory):
    def fill(root):
        Archive(STABLE, kernel.arch.debian).unpack(
            root, *(f"{package}:{kernel.arch.debian}" for package in PACKAGES))

    debian = entry(f"clients/udev-{kernel.arch.debian}-{digest(*PACKAGES)}", fill)
    files = {str(path.relative_to(debian)): path for name in FILES for path in debian.glob(name)}

    system = Sandbox(tmp_path_factory.mktemp("udev"), origin)
    try:
        system.add_dkms()
        system.shrink()
        system.sh("make install DESTDIR=/mnt/stage")
    finally:
        system.close()
    stage = system.shared / "stage"
    files |= {str(path.relative_to(stage)): path
              for path in stage.glob("usr/lib/udev/**/*") if path.is_file()}
    files["bin/activate"] = origin / "tools/packaging/activate"

    with Machine(kernel, [*BUSES, MATRIX, FOREIGN, *ODD.values()], files=files) as machine:
        machine.sh("echo member::1001:1001::/:/bin/sh >>/etc/passwd;"
                   "printf 'ch45x::900:member\\ninput::901:\\nvideo::902:\\n' >>/etc/group;"
                   "printf '#!/bin/sh\\ngrep \"^$2:\" /etc/$1' >/bin/getent; chmod +x /bin/getent;"
                   "mkdir /run; ln -s udevadm /bin/systemd-udevd; modprobe ch45x;"
                   "systemd-udevd --daemon >/dev/null 2>&1")
        yield machine


@pytest.fixture
def plug(booted):
    panels = []

    def connect(rig):
        panels.append(Panel(booted, rig).connect())
        booted.sh("udevadm settle")
        return panels[-1]

    yield connect
    for panel in panels:
        panel.remove()
    booted.sh("udevadm settle")


def only_members_can(machine, command):
    status, output = machine.attempt(f"su user -c '{command}'")
    assert status and "Permission denied" in output, command
    machine.sh(f"su member -c '{command}'")
    machine.sleep(20)


@pytest.mark.parametrize("rig", BUSES, ids=str)
def test_the_group_can_use_display_leds_and_keypad(booted, plug, rig):
    panel = plug(rig)
    only_members_can(booted, f"echo 12.34 >{panel.sysfs}/message")
    only_members_can(booted, "echo 1 >/sys/class/leds/alarm/brightness")
    assert (panel.lit(), panel.lit([7])) == (shapes("12.34"), [1])
    only_members_can(booted, f"echo 0 >{panel.sysfs}/brightness")
    assert panel.lit() == [0] * 4
    only_members_can(booted, "echo timer >/sys/class/leds/alarm/trigger")
    booted.sh("udevadm settle")
    only_members_can(booted, "echo 100 >/sys/class/leds/alarm/delay_on")
    assert booted.sh(f"cd {panel.sysfs}; stat -c %g:%a uevent num_chars") == "0:644\n0:444\n"

    keypad = "/dev/input/by-id/ch45x-front-event-kbd"
    only_members_can(booted, f"true <{keypad}")
    reader = booted.spawn(f"su member -c 'exec evtest {keypad}'", "/tmp/keys")
    panel.key("press", 0, 2)
    booted.sleep(200)
    booted.kill(reader)
    assert f"code {KEY_1} (KEY_1), value 1" in booted.read("/tmp/keys")

    panel.unbind()
    assert booted.attempt(f"udevadm settle; test -L {keypad}")[0]


def test_the_group_can_draw_on_a_matrix(booted, plug):
    panel = plug(MATRIX)
    only_members_can(booted, f"printf A >{panel.framebuffer()}")
    booted.sleep(200)
    assert panel.lit([0]) == [ord("A")]


def test_other_drivers_leds_are_left_alone(booted, plug):
    plug(FOREIGN)
    assert booted.sh("stat -c %g:%a /sys/class/leds/foreign/brightness") == "0:644\n"


def test_a_panel_that_was_there_before_the_install_is_opened_up(booted, plug):
    panel = plug(BUSES[0])
    booted.sh(f"chown 0:0 {panel.sysfs}/message; activate on; udevadm settle")
    only_members_can(booted, f"echo 1 >{panel.sysfs}/message")


@pytest.mark.parametrize("label", NAMES)
def test_a_label_stays_text(booted, plug, label):
    panel = plug(ODD[label])
    assert booted.sh("cd /dev/input/by-id; echo *") == f"ch45x-{NAMES[label]}-event-kbd\n"
    assert booted.sh("realpath /dev/input/by-id/*") == panel.evdev() + "\n"
    only_members_can(booted, f"echo 42 >{panel.device}/linedisp.0/message")
    assert panel.lit() == shapes("42  ")
    assert booted.attempt("test -e /tmp/x")[0]


# Stand-ins for what each board's own rules do after ours
BOARDS = {
    "88-beaglebone.rules": 'SUBSYSTEM=="leds", ACTION!="remove", RUN+="/bin/sh -c \'cd /sys$devpath'
                           ' && chgrp -R gpio . && chmod -R g+w .\'"',
    "99-pi.rules": 'KERNEL=="event*", MODE="0660", GROUP="input"'}


@pytest.mark.parametrize("rules", BOARDS)
def test_beside_a_board_s_own_rules(booted, plug, rules):
    booted.sh("grep -q gpio /etc/group || { echo board::1002:1002::/:/bin/sh >>/etc/passwd;"
              " sed -i s/input::901:/input::901:board/ /etc/group;"
              " echo gpio::903:board >>/etc/group; }")
    booted.put(f"/lib/udev/rules.d/{rules}", f"{BOARDS[rules]}\n".encode())
    ctl.install(booted)
    try:
        booted.sh("udevadm control --reload")
        panel = plug(BUSES[0])
        only_members_can(booted, f"true <{panel.evdev()}")
        if "pi" in rules:
            booted.sh(f"su board -c 'true <{panel.evdev()}'; su member -c 'ch45xctl text 12.34'")
            user, command, group = "user", "keys", "input"
        else:
            booted.sh("su board -c 'ch45xctl text 12.34'")
            user, command, group = "member", "text 1", "gpio"
        assert panel.lit() == shapes("12.34")
        status, said = booted.attempt(f"su {user} -c 'ch45xctl {command}'")
        assert status == 4 and f'join the group "{group}"' in said
    finally:
        booted.sh(f"rm /lib/udev/rules.d/{rules}; udevadm control --reload")
