# SPDX-License-Identifier: GPL-2.0-only
"""Stable names and permissions under udev, and the programs for GPIO lines, keys and watchdogs."""

import pytest

from machines import distro, system
from machines.panel import Panel
from machines.rigs import Rig
from machines.system import recipe
from common import FEW_KEYS, FOUR, KEYS, PINS, TM16XX_KEYS, on
from programs.users import as_user, member, python, root, wait_until

CH451 = Rig("ch451", "gpio", "wch,matrix = <1 1>; wch,watchdog;" + KEYS, label="")
CH422 = Rig("ch422", "i2c", PINS, label="")
RELAYS = system.rig("raspberrypi", "A relay board")


def denied(machine, command):
    status, said = machine.attempt(as_user("user", command))
    return status and "Permission denied" in said


def pin_changes(panel):
    return [event.value & 0xfff for event in panel.log("P")]


@pytest.mark.parametrize("rig, folder, names", [
    (CH451, "ch451", "fb keys watchdog"), (CH422, "ch422", "gpiochip"),
    (Rig("ch454", "i2c-gpio", FOUR + PINS + FEW_KEYS, label="my ../$(pad)"), "my_..___pad_",
     "gpiochip keys"),
    (Rig("ch450-v2", "i2c", "wch,matrix = <1 1>;", label=""), "ch450", "fb"),
    (Rig("tm1650", "i2c", "wch,matrix = <1 1>;" + TM16XX_KEYS, label=""), "panel-{}", "fb keys")],
    ids=str)
def test_each_device_file_has_a_stable_name_that_the_group_can_use(debian, panel, folder, names):
    folder = "/dev/ch45x/" + folder.format(panel.rig.name)
    links = debian.sh("echo /dev/ch45x/*/*").split()
    assert links == [f"{folder}/{name}" for name in names.split()]
    listed = member(debian, "ch45xctl list")
    for name in names.split():
        file = debian.sh(f"realpath {folder}/{name}").strip()
        assert f' {file}\n  link         "{folder}/{name}"\n' in listed
        assert debian.sh(f"udevadm info -q path {file}").count(panel.device.split("/")[-1])
        assert denied(debian, f"exec <>{file}")
        member(debian, f"test -r {file} -a -w {file}")

    panel.unbind()
    assert debian.attempt(f"udevadm settle; test -e {folder}")[0]


@pytest.mark.also(CH422)
def test_the_board_s_group_keeps_the_gpio_lines_and_ours_gets_them_too(debian, plug):
    """Our rules' number is 70. The boards' are higher, and an owner's may be lower."""
    rules = "/etc/udev/rules.d/60-gpio.rules"
    debian.put(rules, b'SUBSYSTEM=="gpio", GROUP="user", MODE="0660"\n')
    debian.sh("udevadm control -R")
    try:
        plug(CH422)
        for name in ("user", "member"):
            debian.sh(as_user(name, "gpioget -c /dev/ch45x/ch422/gpiochip 0"))
    finally:
        debian.sh(f"rm {rules}; udevadm control -R")


@on(CH422)
def test_the_recipe_for_gpioset_works_with_libgpiod_2(debian, panel):
    assert " v2." in debian.sh("gpioset --version")
    member(debian, recipe("Relay with gpioset"))
    closed, opened = panel.log("P")
    assert (closed.value, opened.value) == (0xf000eff, 0xf000fff)
    assert opened.at_ns - closed.at_ns > 1e9


@on(CH422)
def test_two_relays_from_python(debian, panel):
    member(debian, python(debian, "GPIO lines in Python"))
    assert pin_changes(panel)[-4:] == [0xffe, 0xfff, 0xffd, 0xfff]
    assert set(pin_changes(panel)[:-4]) <= {0xfff}


@on(CH451)
def test_keys_from_python(debian, panel):
    debian.spawn(as_user("member", python(debian, "Keys in Python")), "/tmp/keys")
    wait_until(debian, lambda: "/dev/input" in debian.sh("ls -l /proc/$(pgrep python3)/fd || true"))
    debian.sleep(500)
    for seg, dig in ((4, 3), (0, 2)):
        panel.key("tap", seg, dig)
        debian.sleep(200)
    assert debian.read("/tmp/keys") == "KEY_ENTER\nKEY_1\n"


@on(RELAYS)
def test_the_group_can_switch_and_pulse_a_relay(debian, panel):
    assert denied(debian, "echo 1 >/sys/class/leds/pump/brightness")
    assert denied(debian, "ch45xctl pulse pump 1")
    member(debian, "echo 1 >/sys/class/leds/pump/brightness; sleep 0.1")
    debian.sh("modprobe ledtrig-oneshot")
    member(debian, "ch45xctl pulse heater 1; sleep 1.5")
    assert pin_changes(panel)[-3:] == [0xffe, 0xefe, 0xffe]


def setup_rig(options):
    return system.rig("raspberrypi", options=f"{options} --label pad --buttons UP,IO5=ENTER")


POLLED = setup_rig("--chip ch422 --autorepeat")


def doctor(panel):
    """The tree also has the nodes of the other tests' panels, which are not there."""
    return f"ch45xctl doctor --panel {panel.device.split('/')[-1]}"


def check_buttons(debian, panel):
    wait_until(debian, lambda: not debian.attempt("test -e /dev/ch45x/pad/keys")[0])
    debian.sh("udevadm settle")
    assert '"/dev/ch45x/pad/keys"' in member(debian, "ch45xctl list")
    assert "its buttons are /dev/input/event" in debian.sh(doctor(panel))
    assert denied(debian, "ch45xctl keys")

    debian.spawn(as_user("member", "ch45xctl keys --hold 600"), "/tmp/keys")
    debian.sleep(500)
    # The first press bounces.
    for levels, wait_ms in ((0xfe, 2), (0xff, 2), (0xfe, 100), (0xde, 100), (0xdf, 1000),
                            (0xff, 100), (0xdf, 400), (0xff, 100)):
        panel.do(f"outside 0xff {levels}")
        debian.sleep(wait_ms)
    lines = debian.read("/tmp/keys").splitlines()
    assert [line for line in lines if not line.startswith("repeat")] == [
        "press KEY_UP IO0", "press KEY_ENTER IO5", "release KEY_UP IO0", "hold KEY_ENTER IO5",
        "release KEY_ENTER IO5", "press KEY_ENTER IO5", "release KEY_ENTER IO5"]
    assert ("repeat KEY_ENTER IO5" in lines) == (panel.rig == POLLED)


@on(POLLED, setup_rig("--chip ch423 --int 4"))
def test_buttons_on_the_kernel_s_drivers(debian, plug, rig):
    check_buttons(debian, plug(rig, "outside 0xff 0xff"))
    assert debian.attempt("pgrep -f poll-button[s]")[0]


@pytest.mark.also(POLLED)
def test_polled_buttons_on_a_kernel_that_lacks_their_driver_as_the_boards_do(debian, plug):
    debian.sh("systemctl start modprobe@gpio_keys_polled; file=$(modinfo -n gpio_keys_polled);"
              "mv $file $file.away && rmmod gpio_keys_polled")
    try:
        panel = plug(POLLED, "outside 0xff 0xff")
        check_buttons(debian, panel)
        assert "poll-buttons" in debian.sh("ps -eo args")

        before = debian.read("/tmp/keys")
        for _ in range(10):
            for levels, wait_ms in ((0xfe, 3), (0xff, 43)):
                panel.do(f"outside 0xff {levels}")
                debian.sleep(wait_ms)
        assert debian.read("/tmp/keys") == before, "a spike of 3 ms is no press"

        for command in ("outside 0xff 0xfe", "unplug"):
            panel.do(command)
            debian.sleep(500)
        assert debian.read("/tmp/keys").endswith("release KEY_UP IO0\n"), "stuck on a dead bus"
        panel.do("outside 0xff 0xff; plug")
        # doctor reports bus errors for ten seconds.
        debian.sleep(11000)

        debian.sh("systemctl stop 'ch45x-buttons@*'")
        status, said = debian.attempt(doctor(panel))
        assert status == 5 and "nothing reads its buttons" in said, debian.sh("journalctl -n 15")
        root(debian, said.split("  fix ")[1].splitlines()[0])
        wait_until(debian, lambda: not debian.attempt(doctor(panel))[0])
    finally:
        debian.sh("systemctl stop 'ch45x-buttons@*'; file=$(find /lib/modules/ -name '*.away');"
                  "mv $file ${file%.away}")


@on(CH451)
def test_debian_s_watchdog_daemon(debian, panel):
    settings = recipe("With a watchdog daemon", "ini") + "watchdog-timeout = 3\n"
    debian.put("/tmp/conf", settings.encode())
    pid = debian.spawn("watchdog --foreground --config-file /tmp/conf")
    debian.sleep(6000)
    assert (panel.chip().watchdog, panel.chip().fired) == (1, 0)
    debian.kill(pid)
    wait_until(debian, lambda: not panel.chip().watchdog)


def test_systemd_takes_our_watchdog_though_that_comes_after_it_at_boot(kernel):
    words = recipe("Watchdog with systemd").split("sudo tee ")[1].removesuffix("END\n")
    with distro.boot(kernel, [CH451], dict([words.split(" <<END\n")])) as machine:
        panel = Panel(machine, CH451).connect()
        wait_until(machine, lambda: panel.chip().watchdog)
        machine.sleep(30000)
        assert panel.chip().fired == 0
        assert machine.read("/sys/class/watchdog/watchdog0/timeout") == "10\n"

        # This signal makes systemd crash, and it then stands still.
        machine.sh("kill -ABRT 1")
        wait_until(machine, lambda: panel.chip().fired, seconds=12)
