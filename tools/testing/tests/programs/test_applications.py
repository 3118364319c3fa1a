# SPDX-License-Identifier: GPL-2.0-only
"""The clock's services and the manual's two applications under systemd, worked from the keypad."""

import io
import re
import wave

import pytest

from machines import system
from machines.cache import ROOT
from machines.system import System, recipe
from common import columns, done, on, shapes
from programs.users import root, wait_until

PAGE = "Documentation/applications.md"
TIME = (shapes("12.34"), shapes("1234"))
# As the kernel's font has these letters
OPEN, ERR = [0x3f, 0x73, 0x79, 0x37], [0x79, 0x50, 0x50, 0]


def rigs(title):
    return [system.rig("raspberrypi", options=line.removeprefix("sudo ch45xctl setup "))
            for line in recipe(title, page=PAGE).splitlines()]


DOOR, LOCK = rigs("Set up the door's panels")
PLAYER, = rigs("Set up the player's panel")
PAGES = "--chip ch451 --label hall --digits 4 --clock --show date,ip --every 1"


def install(machine, title):
    go_to_folder = re.search("^cd .*\n", (ROOT / PAGE).read_text(), re.M)[0]
    root(machine, go_to_folder + recipe(title, page=PAGE))


def main_pid(machine, unit):
    return int(machine.sh(f"systemctl show --value -p MainPID {unit}"))


def is_ordinary_user(machine, unit):
    status = machine.read(f"/proc/{main_pid(machine, unit)}/status")
    return "\nUid:\t0\t" not in status and "CapEff:\t0000000000000000" in status


@on(system.rig("raspberrypi", options=PAGES))
def test_the_clock_s_service_shows_the_pages_of_setup(debian, panel, tmp_path):
    card = System(tmp_path, "raspberrypi").add_tree()
    done(card, f"ch45xctl setup --yes {PAGES}")
    debian.put("/etc/default/ch45x-clock@hall", card.files()["etc/default/ch45x-clock@hall"])
    debian.sh("date -s '2031-02-03 12:34'; modprobe dummy numdummies=1; ip link set dummy0 up;"
              "ip address add 10.20.30.45/8 dev dummy0;"
              f"systemctl start {card.enabled_units().pop()}")
    try:
        for shown in ("03.02", "10.20.", "03.02"):
            wait_until(debian, lambda: panel.lit(range(4)) == shapes(shown))
    finally:
        debian.sh("systemctl stop ch45x-clock@hall; rmmod dummy")
    assert panel.lit(range(4)) == [0] * 4


class Door:
    def __init__(self, machine, panel, lock):
        self.machine, self.panel, self.lock = machine, panel, lock

    def type(self, keys, apart_ms=300):
        for key in keys:
            self.panel.key("tap", *divmod("123456789*0#".index(key), 3))
            self.machine.sleep(apart_ms)

    def is_open(self):
        return not self.lock.chip().pins & 0x100

    def wait_until_ready(self):
        wait_until(self.machine, lambda: self.panel.chip().keys and self.panel.chip().watchdog and
                   self.panel.lit(range(4)) in TIME)

    def shows_the_time_after(self, ms):
        self.machine.sleep(ms)
        return self.panel.lit(range(4)) in TIME


@pytest.fixture
def door(debian, plug):
    """As at boot, the services start before the panels are there."""
    install(debian, "Install the door's script")
    debian.sh("systemctl is-enabled door; mkdir -p /etc/default;"
              "echo OPTIONS=--format 12:34 >/etc/default/ch45x-clock@door;"
              "systemctl start door ch45x-clock@door")
    door = Door(debian, plug(DOOR), plug(LOCK))
    door.wait_until_ready()
    yield door
    debian.sh("systemctl disable --now door ch45x-clock@door")


@pytest.mark.also(DOOR, LOCK)
def test_the_door_opens_only_for_its_pin(debian, door):
    assert is_ordinary_user(debian, "door")
    for wrong in ("#", "258#", "25800#", "25*80#"):
        door.type(wrong)
        assert door.panel.lit(range(4)) == ERR and door.shows_the_time_after(2800)
    door.type("#2580#", apart_ms=150)
    assert door.shows_the_time_after(3000)
    assert not any(~event.value & 0x100 for event in door.lock.log("P"))

    door.type("25")
    for _ in range(8):
        assert door.panel.lit(range(4)) == shapes("--  ")
        debian.sleep(1000)
    door.type("80")
    assert door.panel.lit(range(4)) == shapes("----")
    door.type("#")
    wait_until(debian, lambda: door.panel.lit(range(4)) == OPEN, seconds=2)
    assert door.is_open() and door.shows_the_time_after(3500)
    opened, closed = door.lock.log("P")[-2:]
    assert not door.is_open() and 2.99 < (closed.at_ns - opened.at_ns) / 1e9 < 3 * 9 / 8

    door.type("25")
    assert door.shows_the_time_after(11000)
    door.type("80#")
    assert door.panel.lit(range(4)) == ERR


@pytest.mark.also(DOOR, LOCK)
def test_the_strike_closes_though_the_script_dies_and_the_door_works_again(debian, door):
    door.type("2580#")
    wait_until(debian, door.is_open, seconds=2)
    debian.sh("systemctl kill -s KILL door")
    assert door.is_open() and door.shows_the_time_after(3000) and not door.is_open()

    door.wait_until_ready()
    door.type("2580#")
    wait_until(debian, door.is_open, seconds=2)
    assert door.panel.chip().fired == 0


@pytest.mark.also(DOOR, LOCK)
def test_the_watchdog_bites_if_the_door_hangs_but_not_if_it_is_idle_or_stopped(debian, door):
    debian.sleep(40000)
    debian.sh("systemctl stop door")
    assert (door.panel.chip().watchdog, door.panel.chip().fired) == (0, 0)

    debian.sh("systemctl start door")
    door.wait_until_ready()
    debian.sh("systemctl kill -s STOP door")
    wait_until(debian, lambda: door.panel.chip().fired, seconds=32)
    debian.sh("systemctl kill -s CONT door")


@pytest.mark.also(DOOR, LOCK)
def test_an_empty_pin_is_refused(debian, door):
    debian.sh("echo >/etc/door-pin; systemctl restart door; sleep 5")
    door.type("#")
    assert not door.is_open() and "4 to 16 digits" in debian.sh("journalctl -u door")


def silence(seconds):
    with io.BytesIO() as file:
        with wave.open(file, "wb") as sound:
            sound.setparams((1, 1, 8000, 0, "NONE", ""))
            sound.writeframes(b"\x80" * 8000 * seconds)
        return file.getvalue()


@pytest.fixture
def songs(debian):
    """MPD, with two songs in its queue and no loudspeaker"""
    names = ["A first song, with a long name.wav", "-Zweites Lied, Grüße $(id).wav"]
    debian.sh("mkdir /tmp/music")
    for name in names:
        debian.put(f"/tmp/music/{name}", silence(100))
    debian.put("/tmp/mpd.conf", b"""music_directory "/tmp/music"\ndb_file "/tmp/songs"
        bind_to_address "127.0.0.1"\nzeroconf_enabled "no"
        audio_output {\ntype "null"\nname "none"\nmixer_type "software"\n}\n""")
    debian.sh("systemd-run --unit music mpd --no-daemon /tmp/mpd.conf")
    wait_until(debian, lambda: not debian.attempt("mpc")[0])
    debian.sh("mpc update --wait; mpc ls | LC_ALL=C sort -r | mpc add; mpc volume 50")
    yield names
    debian.sh("systemctl stop music")


@on(PLAYER)
def test_the_player_s_panel(debian, panel, songs):
    def press(seg, dig):
        panel.key("tap", seg, 24 + dig)

    def shows(text, seconds=5):
        wait_until(debian, lambda: panel.read("message") == f"{text}\n", seconds)

    install(debian, "Install the player's script")
    debian.sh("systemctl is-enabled player; systemctl start player")
    try:
        wait_until(debian, lambda: panel.chip(3).keys and debian.attempt("pgrep -f idle[l]oop")[1])
        debian.sleep(1000)
        assert is_ordinary_user(debian, "player")

        press(0, 1)
        shows(songs[0])
        before = columns(panel)
        debian.sleep(600)
        assert any(before) and columns(panel)[:22] == before[10:]

        for dig, volume in ((1, "55%"), (1, "60%"), (0, "55%")):
            press(1, dig)
            shows(volume)
        debian.sleep(1700)
        assert panel.read("message") == "55%\n" and "55%" in debian.sh("mpc volume")
        shows(songs[0], seconds=1)

        for dig, song in ((2, songs[1]), (0, songs[0])):
            press(0, dig)
            shows(song)
        press(0, 1)
        wait_until(debian, lambda: "[paused]" in debian.sh("mpc"))

        pid = main_pid(debian, "player")
        debian.sh("systemctl restart music")
        wait_until(debian, lambda: main_pid(debian, "player") not in (0, pid))
    finally:
        debian.sh("systemctl disable --now player")
