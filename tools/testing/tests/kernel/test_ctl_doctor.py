# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl doctor, before each reason for a dark display."""

import contextlib
import re

import pytest

from machines import ctl, initramfs
from machines.cache import ROOT
from machines.kernels import ARMHF
from machines.rigs import Rig, digits
from common import FOUR, PINS, on, only


def patient(label, chip="ch451", bus="gpio", node=FOUR, **more):
    """Doctor sees every rig in the machine's tree, so each of these has a label of its own."""
    return Rig(chip, bus, node, label=f"dr-{label}", **more)


WELL = patient("well")
EXPANDER = patient("expander", "ch422", "i2c", PINS)
MISWIRED = patient("miswired", node=digits(0, 9))
TWO_WIRE = patient("two-wire", "ch454", "i2c")


def doctor(machine, rig, user):
    """What it says, and its faults. These must come with advice, and show in the exit status."""
    ctl.install(machine)
    option = f"--panel {rig.label}" if rig else ""
    status, said = machine.attempt(f"su {user} -c 'ch45xctl doctor {option}'")
    found = [line.removeprefix("  FAULT ") for line in said.splitlines() if "FAULT" in line]
    assert status == (5 if found else 0), said
    assert ("\n  fix   " in said.split("FAULT")[-1]) == bool(found), said
    assert said.splitlines()[-1].startswith(f"{len(found) or 'No'} fault"), said
    return said, found


def faults(machine, rig=None, user="root"):
    return doctor(machine, rig, user)[1]


def report(panel, user="root"):
    """All that doctor says of a panel in which it finds no fault"""
    said, found = doctor(panel.machine, panel.rig, user)
    assert found == []
    return said


@on(WELL, EXPANDER)
def test_a_sound_panel_has_no_fault(panel):
    assert "may not write" not in report(panel)


@on(WELL)
@pytest.mark.parametrize("name, value, told", [
    ("message", "  ", "no text to show"), ("message", "12.3", 'the text is "12.3"'),
    ("segments", "1 2", "raw segments"), ("brightness", "5", "5 of 16"),
    ("trigger", "timer", 'trigger "timer"')])
def test_it_tells_what_the_display_should_show(panel, name, value, told):
    panel.write(name, value)
    assert told in report(panel)


@on(WELL, TWO_WIRE, EXPANDER)
def test_it_tells_what_it_cannot_see_or_do(panel, rig):
    said = report(panel, user="user")
    assert "module is loaded" in said and panel.device.split("/")[-1] in said
    assert ("never answers" in said) == (rig == WELL)
    assert ("has no display" in said) == (rig == EXPANDER)
    assert ("may not write" in said) == (rig != EXPANDER)


@on(WELL)
def test_a_panel_that_was_unbound_by_hand(panel):
    panel.unbind()
    panel.machine.sh("dmesg -c")
    assert "has not taken the device" in only(faults(panel.machine, WELL))


@on(WELL)
def test_a_label_that_no_node_has(panel):
    assert only(faults(panel.machine, patient("absent"))).endswith('called "dr-absent"')


@on(WELL)
def test_brightness_0(panel):
    panel.write("brightness", "0")
    assert faults(panel.machine, WELL) == ["the brightness is 0"]
    assert panel.read("brightness") == "0\n"


@on(WELL)
def test_the_module_and_the_tool_have_the_projects_version(panel):
    version = re.search(r'^PACKAGE_VERSION="(.*)"', (ROOT / "dkms.conf").read_text(), re.M)[1]
    assert f"it and ch45xctl are version {version}\n" in report(panel)
    assert "another build" not in report(panel)
    assert panel.machine.read("/sys/module/ch45x/version") == f"{version}\n"


@on(WELL)
@pytest.mark.parametrize("name, text, told", [
    ("version", "0.10.0", 'FAULT the loaded module is version "0.10.0", and ch45xctl is older'),
    ("version", "0.2.9", "FAULT the loaded module is older than ch45xctl"),
    ("srcversion", "0123", "note  another build of the module is installed")])
def test_a_loaded_module_of_other_sources(panel, name, text, told):
    path = f"/sys/module/ch45x/{name}"
    panel.machine.sh(f"echo {text} >/tmp/other; mount --bind /tmp/other {path}")
    try:
        assert told in doctor(panel.machine, WELL, "root")[0]
    finally:
        panel.machine.sh(f"umount {path}")


@on(WELL)
def test_module_not_loaded(panel):
    panel.machine.sh("rmmod ch45x")
    assert faults(panel.machine, WELL) == ["the ch45x module is not loaded"]
    assert panel.machine.attempt("ch45xctl text 1") == (
        3, "ch45xctl: the ch45x module is not loaded; try 'ch45xctl doctor'\n")


@contextlib.contextmanager
def hidden(machine, folder):
    machine.sh(f"mount -t tmpfs empty {folder}")
    yield
    machine.sh(f"umount {folder}")


@pytest.mark.also(WELL)
def test_no_node_and_no_module_for_this_kernel(machine):
    no_node = ("no node in the device tree is for a chip of this driver: ch422 ch423 ch450 "
               "ch450-v2 ch451 ch452 ch453 ch454 ch455 tm1650 fd650 aip650")
    with hidden(machine, "/sys/firmware/devicetree/base/rigs"):
        with_module = faults(machine)
        machine.sh("rmmod ch45x")
        with hidden(machine, "/lib/modules"):
            without = faults(machine)
    assert with_module == [no_node]
    assert without == ["the ch45x module is not loaded, nor installed for kernel "
                       f'"{machine.kernel.release}"', no_node]


@pytest.mark.needs("ARM64", "COMPAT")
@pytest.mark.parametrize("board, kernels, advised", [
    ("4-model-b brcm,bcm2711", "kernel8.img kernel7.img kernel7l.img", True),
    ("4-model-b brcm,bcm2711", "kernel8.img kernel7.img", False),
    ("5-model-b brcm,bcm2712", "kernel8.img kernel7.img kernel7l.img", False)])
def test_a_32_bit_system_is_sent_only_to_a_kernel_that_it_has(machine, board, kernels, advised):
    root = initramfs.clients(ARMHF)
    machine.sh("mkdir /tmp/32; rmmod ch45x")
    for path in (ctl.program(ARMHF), *initramfs.libc(ARMHF).values(),
                 next(root.rglob("libevdev.so.2"))):
        machine.put(f"/tmp/32/{path.name}", path.read_bytes())
    compatible = "/sys/firmware/devicetree/base/compatible"
    machine.put("/tmp/board", f"raspberrypi,{board} ".replace(" ", "\0").encode())
    machine.sh(f"mkdir -p /boot/firmware; mount --bind /tmp/board {compatible}")
    with hidden(machine, "/lib/modules"), hidden(machine, "/boot/firmware"):
        machine.sh(f"cd /boot/firmware; touch config.txt {kernels}")
        said = machine.attempt("cd /tmp/32; ./ld-* --library-path . ./ch45xctl doctor -p none")[1]
    machine.sh(f"umount {compatible}; rm -r /boot")
    assert "32-bit system" in said and "64-bit system" in said
    assert ("arm_64bit=0" in said) == advised


@on(TWO_WIRE, patient("spi", bus="spi"))
def test_bus_with_no_controller(bare):
    fault = only(faults(bare.machine, bare.rig))
    assert fault.startswith(f"the bus is off: no {bare.rig.needs} controller runs at ")


@pytest.mark.parametrize("rig, cause", [
    (patient("disabled", node=FOUR + 'status = "disabled";'), "the node is disabled"),
    (Rig("ch451", "gpio", label="dr-other", consumers="""off { status = "disabled";
         panel { compatible = "wch,ch454"; label = "dr-off"; }; };"""), '/off" is disabled'),
    (MISWIRED, "wch,digits: DIG 9, SEG 0 is on a DIG line that"),
    (patient("type", node=r'wch,digit-type = "a\"\n";'), r'wch,digit-type: \"a\"\\n\" is not'),
    (patient("nak", "ch454", "i2c", no_ack=True), "no ch454 answers: check its wiring and power"),
    (patient("no-reg", "ch454", "i2c", connection="no-reg;"), "the bus made no device"),
    (patient("waits", node=FOUR + "vcc-supply = <&dr_supply>;", consumers="""dr_supply: supply {
        compatible = "regulator-fixed"; status = "disabled"; };"""), "the probe waits for"),
    (patient("oled", "ch422", "i2c", beside='oled@3c { compatible = "x,oled"; reg = <0x3c>; };'),
     'address clash: "oled@3c" is at 0x3c, which a ch422 also answers'),
], ids=["disabled", "bus-off", "wiring", "quotes", "nak", "no-reg", "deferred", "clash"])
def test_the_cause_is_named(bare, cause):
    bare.connect()
    rig = patient("off") if "dr-off" in bare.rig.consumers else bare.rig
    fault = only(faults(bare.machine, rig))
    assert cause in fault


@on(TWO_WIRE)
def test_a_clash_with_a_device_made_by_hand(panel):
    bus, name = panel.device.split("/devices/")
    panel.unbind()
    adapter = f"{bus}/devices/i2c-{name.split('-')[0]}"
    panel.machine.write(f"{adapter}/new_device", "expander 0x21")
    panel.machine.write(f"{adapter}/new_device", "sensor 0x48")
    assert faults(panel.machine, TWO_WIRE) == [
        'address clash: "expander" is at 0x21, which a ch454 also answers']


@on(Rig("ch451", "spi", FOUR, label="dr-first", beside="""second@0 { compatible = "wch,ch451";
    reg = <0>; spi-max-frequency = <1000000>; label = "dr-second"; };"""))
def test_a_chip_select_that_is_taken(panel):
    fault = only(faults(panel.machine, patient("second")))
    assert fault.startswith("address clash: ") and fault.endswith('@0" has chip select 0')


@on(TWO_WIRE)
def test_a_chip_that_has_stopped_answering(panel):
    panel.do("unplug")
    panel.machine.sleep(9000)
    fault = only(faults(panel.machine, TWO_WIRE))
    assert "has failed to answer" in fault
    panel.do("plug")
    panel.machine.sleep(14000)
    errors = panel.machine.read(f"{panel.device}/bus_errors").strip()
    assert f"has had {errors} errors" in report(panel)


@on(MISWIRED)
def test_a_closed_log_is_no_reason_to_guess(bare):
    setting = "/proc/sys/kernel/dmesg_restrict"
    was = bare.machine.sh(f"cat {setting}; echo 1 >{setting}")
    fault = only(faults(bare.connect().machine, MISWIRED, user="user"))
    bare.machine.write(setting, was)
    assert "the kernel's log is closed" in fault
