# SPDX-License-Identifier: GPL-2.0-only
"""Suspend, wake-up, the supply, the reset line and unbinding."""

import re

import pytest

from machines.machine import Machine, Stopped
from machines.panel import Panel
from machines.rigs import POWER, RESET, Rig, digits
from common import (CH450_FOUR, FEW_KEYS, FOUR, KEYS, KEY_1, KEY_3, KEY_ENTER, PINS, QUIET,
                    driver_log, every_connection, on, only, quick, shapes, stroke, suspend)

sleeps = pytest.mark.needs("SUSPEND")
WAKERS = [Rig(chip, bus, node + KEYS + "wakeup-source;", irq=irq) for irq in ("edge", "level")
          for chip, bus, node in (("ch451", "gpio", FOUR), ("ch451", "spi", FOUR),
                                  ("ch454", "i2c", FOUR), ("ch450", "i2c", CH450_FOUR))]


@sleeps
@on(*every_connection(QUIET), Rig("ch451", "gpio", digits(0, 9, 18, 19) + QUIET, chips=3),
    Rig("ch451", "spi", digits(0, 9, 18, 19) + QUIET, chips=3),
    Rig("ch451", "gpio", digits(0, 9, 18, 19) + QUIET, chips=3, parallel=True))
@pytest.mark.parametrize("meanwhile", ["", "unplug; plug"], ids=["kept", "lost"])
def test_suspend_is_dark_and_resume_restores(panel, rig, meanwhile):
    panel.write("message", "1.234")
    panel.do(f"in-suspend {meanwhile}")
    suspend(panel.machine)
    assert panel.lit() == shapes("1.234")
    for index, chip in enumerate(panel.state().suspended):
        assert not any(chip.lit)
        if rig.bus == "spi" and rig.chips > 1 or rig.chip == "ch450":
            assert not chip.asleep, "the command takes over 20 us, or the chip has none"
        elif rig.bus != "spi-gpio" and quick(panel):
            assert chip.asleep or rig.parallel and index, "each further LOAD comes later"
    assert driver_log(panel.machine) == []


@sleeps
@on(Rig("ch451", "gpio", FOUR + QUIET))
def test_a_chip_still_in_reset_at_resume_is_set_up_when_it_comes_out(panel):
    panel.write("message", "1234")
    panel.do("in-suspend unplug")
    suspend(panel.machine)
    panel.do("plug")
    panel.machine.sleep(1000)
    assert panel.lit() == shapes("1234")


@sleeps
@on(Rig("ch451", "gpio", FOUR + KEYS, irq="edge"), Rig("ch451", "spi", FOUR + KEYS, irq="level"),
    Rig("ch454", "i2c", FOUR + KEYS))
def test_suspend_in_the_middle_of_a_scroll_and_a_held_key(panel):
    evtest = panel.evtest()
    panel.write("message", "12345678")
    panel.key("press", 4, 3)
    panel.machine.sleep(600)
    panel.do("in-suspend release 0 4 3; tap 0 0 2")
    assert suspend(panel.machine) > 1, "without wakeup-source a key does not wake it"
    assert evtest.keys() == stroke(KEY_ENTER)
    assert panel.lit() == shapes("2345"), "the text goes on from where it stood"
    panel.key("press", 0, 2)
    assert evtest.keys(500) == [(KEY_1, 1)]
    assert panel.lit() == shapes("3456")


@sleeps
@on(*WAKERS)
@pytest.mark.parametrize("action", ["press", "miss"])
def test_a_key_wakes_the_system_and_is_reported(panel, action):
    evtest = panel.evtest()
    panel.do(f"in-suspend {action} 0 7 7")
    assert 0.2 < suspend(panel.machine, 5) < 2
    assert not panel.state().suspended[0].on
    panel.machine.sleep(50)
    panel.key("release", 7, 7)
    assert evtest.keys() == stroke(KEY_3)
    panel.key("tap", 0, 2)
    assert evtest.keys() == stroke(KEY_1)


@sleeps
@on(WAKERS[0], Rig("ch454", "i2c", KEYS + "wakeup-source;"))
def test_waking_that_is_turned_off_or_has_no_interrupt(panel, rig):
    if rig.irq:
        panel.machine.write(f"{panel.device}/power/wakeup", "disabled")
    panel.do("in-suspend tap 0 4 3")
    assert suspend(panel.machine) > 1
    assert panel.state().suspended[0].asleep or not quick(panel)
    suspend(panel.machine)
    assert ["wakeup-source" in line for line in driver_log(panel.machine)] == [True] * (not rig.irq)


@sleeps
@on(*(rig for rig in WAKERS if rig.chip != "ch451" and rig.irq == "edge"))
def test_a_false_edge_wakes_the_system_but_is_no_key(panel):
    evtest = panel.evtest()
    panel.key("tap", 0, 2)
    assert evtest.keys() == stroke(KEY_1)
    panel.do("in-suspend stuck 1; stuck 0")
    assert suspend(panel.machine, 5) < 2
    assert evtest.keys() == []


@sleeps
@on(*(Rig(chip, "i2c", PINS + more, switched=True)
      for chip, more in (("ch422", ""), ("ch423", ""), ("ch454", FOUR))))
def test_outputs_keep_their_levels_through_suspend(panel):
    panel.machine.sh("gpioset front 1=0 6=0")
    panel.do("zero")
    suspend(panel.machine)
    assert (panel.log("P"), panel.chip().pins & 0xff00ff) == ([], 0xff00bd)
    assert panel.state().suspended[0].asleep


@sleeps
@on(Rig("ch422", "i2c", PINS), Rig("ch423", "i2c", PINS))
def test_an_expander_s_inputs_do_not_keep_it_awake(panel):
    panel.do("outside 0xff 0x3c")
    panel.machine.sh("gpioget front 0")
    panel.do("outside 0xff 0x66; zero")
    suspend(panel.machine)
    assert (panel.state().suspended[0].asleep, panel.chip().asleep, panel.log("P")) == (1, 0, [])


@sleeps
@on(Rig("ch422", "i2c", PINS), Rig("ch423", "i2c", PINS))
def test_an_expander_that_may_hold_outputs_of_the_last_boot_is_left_awake(bare):
    bare.do("preset 0 0x01 0x5a5")
    bare.connect().do("zero")
    suspend(bare.machine)
    assert bare.log("WP") == []


@sleeps
@pytest.mark.parametrize("rig, asleep", [
    (Rig("ch451", "gpio", FOUR + f"wch,clock-delay-ns = <{ns}>;"), ns < 2000)
    for ns in (0, 1500, 3000)], ids=["0", "1500", "3000"])
def test_the_clock_delays_at_which_a_ch451_can_sleep(panel, asleep):
    panel.write("message", "1234")
    suspend(panel.machine)
    assert panel.state().suspended[0].asleep == asleep or not quick(panel)
    assert panel.lit() == shapes("1234")


@on(*every_connection(QUIET + 'wch,boot-message = "42";', switched=True))
def test_the_supply_and_the_time_it_takes(panel, kernel):
    """The model also checks that no line is high, and none is clocked too soon."""
    assert panel.lit() == shapes("42  ")
    if kernel.has("SUSPEND"):
        suspend(panel.machine)
        assert not any(vars(panel.state().suspended[0])[name] for name in ("on", "asleep"))
        assert panel.lit() == shapes("42  ") and not panel.state().powered_in_suspend
    panel.unbind()
    assert not panel.state().powered
    panel.bind()
    assert panel.lit() == shapes("42  ")
    assert driver_log(panel.machine) == []


@on(*(Rig(chip, bus, FOUR + QUIET + f'wch,boot-message = "42"; reset-gpios = <&RIG {RESET} 0>;')
      for chip, bus in (("ch451", "gpio"), ("ch454", "i2c"))))
def test_the_reset_line_is_pulsed_and_waited_for(bare):
    bare.do("preset 0 0x08")
    bare.machine.sh(f"gpioset {bare.rig.name} {RESET}=0")
    started_ns = bare.state().now
    assert bare.connect().lit() == shapes("42  ")
    assert bare.log("WR")[0].at_ns - started_ns > 50e6


@on(Rig("ch451", "gpio", FOUR + f"wch,watchdog; reset-gpios = <&RIG {RESET} 0>;"))
@pytest.mark.parametrize("held", [0, 1])
def test_a_watchdog_is_let_out_of_reset_but_never_put_in(bare, held):
    bare.machine.sh(f"gpioset {bare.rig.name} {RESET}={held}")
    started_ns = bare.state().now
    bare.connect().write("message", "1")
    assert bare.lit() == shapes("1   ")
    assert (bare.log()[0].at_ns - started_ns > 400e6) == held


@on(*every_connection())
def test_unbinding_leaves_the_display_dark(panel):
    panel.write("message", "88888888")
    panel.unbind()
    panel.do("zero")
    panel.machine.sleep(4000)
    assert (panel.lit(range(8)), panel.chip().on, panel.state().clocks) == ([0] * 8, 0, 0)


@sleeps
@on(Rig("ch451", "gpio", FOUR, switched=True, supply="regulator-always-on; regulator-boot-on;"))
def test_a_chip_whose_supply_stays_on_is_left_asleep(bare):
    bare.machine.sh(f"gpioset {bare.rig.name} {POWER}=1; sleep 0.5")
    suspend(bare.connect().machine)
    assert bare.state().suspended[0].asleep or not quick(bare)


GUARDS = [Rig("ch451", bus, FOUR + "wch,watchdog;", switched=True) for bus in ("gpio", "spi")]


@on(*GUARDS, Rig("ch422", "i2c", PINS, switched=True))
def test_the_supply_of_a_watchdog_or_of_gpios_is_never_cut(panel, kernel):
    for _ in range(2):
        if kernel.has("SUSPEND"):
            suspend(panel.machine)
        panel.unbind()
        assert panel.state().powered
        panel.bind()
    assert panel.state().resets == 1


@on(Rig("ch422", "i2c", PINS, switched=True))
def test_reloading_adds_no_user_to_a_supply_that_is_held(panel):
    """The rig's removal afterwards takes the regulator away, and the kernel must not warn."""
    def users():
        return panel.machine.sh(f"cd /sys/devices/platform/{panel.rig.name};"
                                "cat *vcc/regulator/*/num_users")

    advice = only(driver_log(panel.machine))
    assert "regulator-always-on" in advice
    panel.machine.sh("gpioset front 1=0")
    before = users()
    panel.do("zero")
    panel.machine.sh("for i in 1 2 3; do rmmod ch45x; modprobe ch45x; done")
    assert (users(), panel.log("P"), panel.state().resets) == (before, [], 1)


@on(Rig("ch422", "i2c", PINS, switched=True, supply="regulator-always-on; regulator-boot-on;"))
def test_a_supply_that_is_always_on_gets_no_such_advice(bare):
    bare.machine.sh(f"gpioset {bare.rig.name} {POWER}=1; sleep 0.5")
    assert bare.connect().bound() and driver_log(bare.machine) == []


def test_a_held_supply_is_not_cut_when_the_module_goes(kernel):
    with Machine(kernel, GUARDS[:1]) as machine:
        panel = Panel(machine, GUARDS[0]).connect()
        machine.sh("modprobe ch45x; rmmod ch45x; modprobe ch45x; rmmod ch45x; sleep 1")
        assert (panel.state().powered, panel.state().resets) == (1, 1)
        machine.check_health()


@sleeps
@on(*(Rig(chip, "i2c", PINS + more, flags="suspend-gpios = <&PANEL 2 0>;")
      for chip, more in (("ch422", ""), ("ch423", ""), ("ch454", FOUR))))
def test_a_gpio_user_that_suspends_after_the_panel_is_served(panel, rig):
    panel.machine.sh("gpioset front 0=0")
    panel.do("zero")
    suspend(panel.machine)
    assert [event.value & 0xff for event in panel.log("P")] == [0xfa, 0xfe]
    asleep = panel.state().suspended[0]
    assert (asleep.on, asleep.asleep) == (0, 1)


@pytest.mark.needs("POWER_RESET_GPIO", "I2C")
@pytest.mark.parametrize("chip, bus", [("ch422", "i2c"), ("ch454", "i2c-gpio")])
def test_gpio_poweroff_moves_its_pin_after_shutdown_and_no_other(kernel, chip, bus):
    rig = Rig(chip, bus, PINS, consumers="""off { compatible = "gpio-poweroff";
        gpios = <&PANEL 3 0>; priority = <250>; active-delay-ms = <1>; inactive-delay-ms = <1>;
        timeout-ms = <1>; };""")
    with Machine(kernel, [rig]) as machine:
        machine.sh("modprobe ch45x")
        Panel(machine, rig).connect()
        machine.sh("sleep 0.1; gpioset front 0=0")
        with pytest.raises(Stopped):
            machine.sh("poweroff -f")
        levels = re.findall(r"after shutdown: pins=(\w+)", machine.console())
        assert [int(pins, 16) & 0xff00ff for pins in levels] == [0xff00f6, 0xff00fe] * 2


@pytest.mark.needs("I2C")
@pytest.mark.parametrize("command, wait_ms", [("reboot", 100), ("poweroff", 320)])
def test_the_text_can_stay_lit_through_a_shutdown(kernel, command, wait_ms):
    """The two waits end in either half of a blink, which lasts 440 ms."""
    keep = "retain-state-shutdown;"
    rigs = [Rig("ch451", "gpio", digits(0, 7) + keep + KEYS + "wch,watchdog;", label="a"),
            Rig("ch423", "i2c", digits(0, 15) + keep, label="b"),
            Rig("ch455", "i2c", digits(0, 3) + keep + FEW_KEYS, label="c")]
    with Machine(kernel, rigs) as machine:
        machine.sh("modprobe ch45x nowayout=1")
        panels = [Panel(machine, rig).connect() for rig in rigs]
        machine.sh("echo >/dev/watchdog")
        for panel in panels:
            panel.write("message", "42")
            panel.write("blink", "0-1")
        machine.sleep(wait_ms)
        with pytest.raises(Stopped):
            machine.sh(f"{command} -f")
        assert re.findall("at shutdown: (.*)", machine.console()) == ["displays=1 watchdog=0"] * 3
        assert re.findall("still lit: (.*)", machine.console()) == ["66", "5b"] * 3


@on(Rig("ch422", "i2c", PINS, switched=True))
def test_a_supply_is_let_go_when_its_panel_s_device_goes(bare):
    def holds():
        return bare.machine.sh("ls /sys/bus/platform/devices").count("ch45x-supply")

    bare.connect().machine.sh("rmmod ch45x; modprobe ch45x")
    assert holds() == 1
    bare.remove()
    assert Panel(bare.machine, bare.rig).connect().bound() and holds() == 1
    bare.remove()
    bare.machine.sh("rmmod ch45x")
    assert holds() == 0
    Panel(bare.machine, bare.rig)       # the fixture reads the model's state as the test ends


@sleeps
@on(WAKERS[0])
def test_nothing_is_left_set_to_wake_the_system(panel):
    irqs = "cat /sys/kernel/irq/*/wakeup"
    before = panel.machine.sh(irqs)
    suspend(panel.machine)
    assert panel.machine.sh(irqs) == before
    panel.unbind()
    assert "wakeup" not in panel.machine.sh(f"ls {panel.device}/power").split()
