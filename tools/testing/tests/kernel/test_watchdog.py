# SPDX-License-Identifier: GPL-2.0-only
"""/dev/watchdog, through busybox's daemon and wdctl."""

import errno
import re

import pytest

from machines.machine import Machine, Stopped
from machines.panel import Panel
from machines.rigs import Rig, digits, keymap
from common import EIGHT, KEY_1, KEYS, driver_log, fails_with, on, shapes, stroke, suspend
from common import across, digits_node, quick

NODE = EIGHT + KEYS + "wch,watchdog; wch,refresh-ms = <100>;"
GUARD = Rig("ch451", "gpio", NODE + "timeout-sec = <2>;", irq="edge")
ON_SPI = Rig("ch451", "spi", NODE + "timeout-sec = <2>;")
CHAIN = Rig("ch451", "gpio", digits(*range(16)) + keymap((0, 10, KEY_1)) + "wch,watchdog;", chips=2)


@on(GUARD, Rig("ch451", "gpio", "wch,watchdog;"))
def test_wdctl_and_off_until_opened(panel, rig):
    panel.machine.sleep(2000)
    assert not panel.chip().watchdog
    report = panel.machine.sh("wdctl /dev/watchdog0")
    assert "CH451" in report and "MAGICCLOSE" in report
    assert re.search(r"Timeout: +(\d+)", report)[1] == ("2" if rig is GUARD else "30")
    assert re.search(r"Timeout: +1 second", panel.machine.sh("wdctl -s 1 /dev/watchdog0"))
    assert (panel.chip().watchdog, panel.chip().fired) == (0, 0)


@on(GUARD, ON_SPI, Rig("ch451", "gpio", "wch,watchdog; wch,refresh-ms = <0>;"), CHAIN)
def test_the_fastest_chip_never_fires_under_the_daemon(panel):
    panel.do("period 220")
    daemon = panel.machine.spawn("watchdog -F -T 4 -t 3 /dev/watchdog")
    panel.machine.sleep(10000)
    assert [chip.watchdog for chip in panel.state().chips][:2] in ([1], [1, 0])
    panel.machine.kill(daemon)
    panel.machine.sleep(6000)
    assert (panel.chip().watchdog, panel.chip().fired) == (0, 0), "magic close"


@on(GUARD)
def test_a_starved_writer_does_not_hold_up_the_pings(panel):
    panel.do("period 220")
    with panel.machine.opened("/dev/watchdog") as fd:
        writer = panel.machine.spawn(f"sh -c 'while :; do echo 1111 >{panel.sysfs}/message;"
                                     f" echo 8888 >{panel.sysfs}/message; done'")
        panel.machine.sh(f"renice -n 19 -p {writer}; for i in 1 2 3 4 5 6; do"
                         " (while :; do :; done) & done; sleep 0.7; kill -KILL -1")
        assert panel.chip().fired == 0
        panel.machine.send(fd, b"V")


@on(GUARD, ON_SPI, CHAIN, Rig("ch451", "gpio", KEYS + "wch,watchdog;" + digits_node(
    *((position, across(position)) for position in range(4))), irq="edge"))
@pytest.mark.parametrize("period_ms", [220, 930])
def test_a_dead_daemon_fires_it_whatever_the_panel_is_doing(panel, rig, period_ms):
    machine = panel.machine
    panel.do(f"period {period_ms}")
    panel.evtest()
    panel.write("scroll_step_ms", "30")
    panel.write("message", "0123456789" * 3)
    panel.key("press", 0, 2 + 8 * (rig.chips - 1))
    machine.spawn(f"sh -c 'while :; do echo 3 >{panel.sysfs}/blink; sleep 0.25;"
                  f" echo >{panel.sysfs}/blink; done'")
    started_ns = panel.state().now
    daemon = machine.spawn("watchdog -F -T 2 -t 60 /dev/watchdog")
    pinged_by_ns = panel.state().now
    machine.kill(daemon, "KILL")
    killed_by_ns = panel.state().now
    machine.sleep(4000)
    chip = panel.chip()
    # The watchdog core counts an unexpected close as the last ping.
    assert started_ns < pinged_by_ns and chip.fired == 1
    assert pinged_by_ns + 2e9 <= chip.fired_at <= killed_by_ns + 2e9 + period_ms * 1e6
    machine.sh("echo V > /dev/watchdog")


@on(GUARD, ON_SPI)
@pytest.mark.parametrize("period_ms", [220, 930])
def test_it_fires_within_one_period_of_the_timeout_and_a_late_ping_revives(panel, period_ms):
    machine = panel.machine
    evtest = panel.evtest()
    panel.do(f"period {period_ms}; press 0 0 2")
    with machine.opened("/dev/watchdog") as fd:
        machine.sleep(333)
        machine.send(fd, b".")
        deadline_ns = machine.began_ns + 2e9
        machine.sleep(1900)
        panel.write("message", "1")
        machine.sleep(110)
        panel.do("zero")
        with fails_with(errno.EBUSY):
            panel.write("message", "12345678")
        machine.sleep(2000)
        assert deadline_ns <= panel.chip().fired_at <= deadline_ns + (period_ms + 1) * 1e6
        assert panel.state().clocks == 0
        assert evtest.keys() == [(KEY_1, 1), (KEY_1, 0)]
        machine.send(fd, b".")
        machine.sleep(10)
        assert panel.lit() == shapes("12345678")
        assert evtest.keys(600) == [(KEY_1, 1)]
        machine.send(fd, b"V")
    assert (panel.chip().watchdog, panel.chip().fired) == (0, 1)


def sign(bus, node="", **more):
    return Rig("ch451", bus, "wch,matrix = <16 1>; wch,watchdog; timeout-sec = <2>;"
               "wch,refresh-ms = <1000>;" + node, chips=16, **more)


# Each with the longest that a frame can take: 192 clocks, where a sleep may last twice its time
SLOW = [(sign("gpio", "wch,clock-delay-ns = <100000>;"), 90),
        (sign("gpio", "wch,clock-delay-ns = <20000>;"), 20),
        (sign("spi", connection="reg = <0>; spi-max-frequency = <4800>;", flags="slow-spi;"), 45)]


@pytest.mark.parametrize("rig, frame_ms", SLOW, ids=str)
def test_on_a_slow_chain_no_ping_or_write_fails_and_it_fires_on_time(panel, frame_ms):
    machine = panel.machine
    if machine.kernel.has("PROVE_LOCKING"):
        frame_ms += 20      # The debug kernel's checks make each sleep of a frame longer.
    panel.do("period 220")
    with machine.opened("/dev/watchdog") as fd:
        writer = machine.spawn(f"sh -c 'while echo $((n += 1))8$n-$n >{panel.sysfs}/message;"
                               " do sleep 0.1; done'", "/tmp/writer")
        for _ in range(6):
            machine.sleep(500)
            machine.send(fd, b".")
            pinged_ns = machine.began_ns
            assert machine.now_ns() - pinged_ns < 3 * frame_ms * 1e6
        assert (machine.read("/tmp/writer"), panel.chip().fired) == ("", 0)
        machine.sleep(3000)
        late_ms = (panel.chip().fired_at - pinged_ns) / 1e6 - 2000
        assert 0 <= late_ms <= 220 + 3 * frame_ms
        machine.kill(writer)
        machine.send(fd, b"V")


@on(*(Rig("ch451", "gpio", NODE + "wch,clock-delay-ns = <100000>;" + polling, irq=irq)
      for irq, polling in (("", "poll-interval = <1>;"), ("edge", ""))))
def test_a_ping_never_cuts_into_a_key_read_or_a_refresh(panel):
    """The bus sleeps between its edges, so the pings can come at any of them."""
    evtest = panel.evtest()
    panel.write("message", "12345678")
    with panel.machine.opened("/dev/watchdog") as fd:
        for _ in range(8):
            for action in ("press", "release"):
                panel.do(f"{action} 0 0 2")
                for _ in range(30):
                    panel.machine.send(fd, b".")
                    panel.machine.sleep(3)
            assert (evtest.keys(200), panel.lit()) == (stroke(KEY_1), shapes("12345678"))
        panel.machine.send(fd, b"V")


@on(GUARD)
def test_unbinding_disarms_it_under_a_daemon(panel):
    with panel.machine.opened("/dev/watchdog"):
        panel.unbind()
        panel.machine.sleep(3000)
        assert (panel.chip().watchdog, panel.chip().fired) == (0, 0)


@on(SLOW[0][0])
def test_a_stop_that_waits_for_a_slow_write_lets_it_finish(panel):
    machine = panel.machine
    panel.do("period 220")
    with machine.opened("/dev/watchdog") as fd:
        machine.spawn(f"sh -c 'echo 8888 >{panel.sysfs}/message; echo $?'", "/tmp/writer")
        machine.send(fd, b"V")
    machine.sleep(100)
    assert (machine.read("/tmp/writer"), panel.chip().watchdog, panel.chip().fired) == ("0\n", 0, 0)


@on(Rig("ch451", "spi", "wch,watchdog; wch,refresh-ms = <0>;"))
def test_a_bus_that_fails_under_the_pings_is_logged(panel):
    with panel.machine.opened("/dev/watchdog") as fd:
        for fault, said in (("fail 0 -1", "bus error"), ("fail 0 0", "works again")):
            panel.do(fault)
            panel.machine.sleep(200)
            assert [said in line for line in driver_log(panel.machine)] == [True]
        panel.machine.send(fd, b"V")


@pytest.mark.needs("PROVE_LOCKING")
@on(GUARD, ON_SPI)
def test_nothing_waits_for_memory_under_a_lock_that_the_watchdog_needs(panel):
    """lockdep lists fs_reclaim after every lock that was held over an allocation that may wait."""
    with panel.machine.opened("/dev/watchdog") as fd:
        for name, value in (("message", "8" * 2000), ("message", "12".encode("utf-16")),
                            ("glyphs", "a 01"), ("align", "right"), ("blink", "1"),
                            ("segments", "7f"), ("brightness", "3")):
            panel.write(name, value)
            panel.read(name)
        panel.machine.send(fd, b"V")
    locks = panel.machine.sh("sed -n '/: ch45x /,/^$/p' /proc/lockdep")
    ours = [text for text in locks.split("\n\n") if re.match(r".*: ch45x (panel|bus)", text)]
    assert len(ours) == 2 and [text for text in ours if "fs_reclaim" in text] == []


@on(GUARD)
def test_nowayout_outlasts_magic_close_and_unbinding(bare):
    bare.machine.sh("rmmod ch45x; modprobe ch45x nowayout=1")
    bare.connect().machine.sh("echo V > /dev/watchdog")
    bare.machine.sleep(3000)
    assert bare.chip().fired == 1
    bare.unbind()
    assert bare.chip().watchdog
    # The watchdog core keeps the module for good, so this machine is of no more use.
    bare.machine.spent = True


@on(GUARD, Rig("ch451", "spi", EIGHT))
def test_a_chip_left_armed_is_disarmed_at_probe(bare):
    bare.do("period 220; preset 0 0x05")
    bare.connect().machine.sleep(2000)
    assert (bare.chip().watchdog, bare.chip().fired) == (0, 0)


@on(ON_SPI)
def test_a_start_or_stop_that_fails_changes_nothing(panel):
    panel.do("fail 0 -1")
    with fails_with(errno.EIO):
        panel.machine.open("/dev/watchdog")
    panel.do("fail 0 0")
    panel.machine.sleep(1000)
    assert not panel.chip().watchdog
    with panel.machine.opened("/dev/watchdog") as fd:
        panel.machine.send(fd, b"V")
        panel.do("fail 0 -1")
    panel.do("fail 0 0")
    panel.machine.sleep(1000)
    assert panel.chip().watchdog
    panel.machine.sh("echo V > /dev/watchdog")


@on(Rig("ch451", "spi", NODE, beside='adc@1 { compatible = "acme,adc"; reg = <1>; };'), ON_SPI)
def test_a_shared_spi_clock_is_warned_of(panel, rig):
    """Once, and at probe if the other device is there by then"""
    def warnings():
        return sum("shares the SPI clock" in line for line in driver_log(panel.machine))

    panel.machine.sh("echo V > /dev/watchdog; echo V > /dev/watchdog")
    assert warnings() == bool(rig.beside)
    panel.unbind()
    panel.bind()
    assert warnings() == bool(rig.beside)


@on(GUARD)
@pytest.mark.needs("SUSPEND")
def test_it_rests_while_the_system_sleeps(panel):
    panel.do("period 220")
    panel.machine.spawn("watchdog -F -T 10 -t 1 /dev/watchdog")
    suspend(panel.machine)
    panel.machine.sleep(1000)
    state = panel.state()
    assert not state.suspended[0].watchdog and (state.suspended[0].asleep or not quick(panel))
    assert (state.chips[0].watchdog, state.chips[0].fired) == (1, 0)
    panel.machine.sh("killall watchdog; sleep 0.1")


@pytest.mark.parametrize("command", ["reboot", "poweroff"])
def test_going_down_disarms_it_and_leaves_every_display_dark(kernel, command):
    rigs = [rig for rig in (GUARD, Rig("ch451", "spi", NODE, label="spi"),
                            Rig("ch422", "i2c", digits(0), label="i2c")) if kernel.has(rig.needs)]
    with Machine(kernel, rigs) as machine:
        machine.sh("modprobe ch45x nowayout=1")
        panels = [Panel(machine, rig).connect() for rig in rigs]
        machine.sh("for dog in /dev/watchdog?; do echo > $dog; done")
        assert all(panel.chip().on for panel in panels) and panels[0].chip().watchdog
        with pytest.raises(Stopped):
            machine.sh(f"{command} -f")
        assert re.findall("at shutdown: (.*)", machine.console()) == \
            ["displays=0 watchdog=0"] * len(rigs)


@on(Rig("ch451", "gpio", "wch,watchdog; wch,refresh-ms = <0>;", sleeping=True, chips=16))
def test_unbinding_waits_for_an_open_that_is_still_on_the_bus(panel):
    panel.do("zero")
    panel.machine.sh("(echo V >/dev/watchdog0) 2>/dev/null &"
                     f"until ! grep -q '\"clocks\":0,' {panel.debugfs}/state; do :; done")
    panel.unbind()
    panel.machine.sleep(1000)
    assert [event.value for event in panel.log("W") if event.chip == 0] == [0x404, 0x400]
