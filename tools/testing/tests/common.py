# SPDX-License-Identifier: GPL-2.0-only
"""What many tests share."""

import contextlib
import errno
import itertools
import re
import struct
import termios

import pytest

from machines.rigs import Rig, cells, digits, keymap

# Seven-segment shapes, segment a in bit 0, as the datasheets' BCD table has them
SHAPES = dict(zip("0123456789-_ HLPE", bytes.fromhex("3f065b4f666d7d077f6f40080076387379")))
DOT = 0x80

OPEN_DRAIN, OPEN_SOURCE = 1 << 6, 1 << 7    # of a request for Lines
KEY_1, KEY_2, KEY_3, KEY_ENTER = 2, 3, 4, 28
KEYS = keymap((0, 2, KEY_1), (1, 3, KEY_2), (7, 7, KEY_3), (4, 3, KEY_ENTER))
QUIET = "wch,refresh-ms = <0>;"
EIGHT = digits(7, 6, 5, 4, 3, 2, 1, 0)
FOUR = digits(0, 1, 2, 3)
CH450_FOUR = digits(2, 3, 4, 5)
ONE_ERROR = "fail 0 1"
# The panel has suspended by the time of these phases, and the system is not yet asleep.
ON_THE_WAY_DOWN = ("suspend", "suspend_late", "suspend_noirq")
# A sweep meets these. It may step over "suspend" and "resume", which race with a panel on I2C.
SURE_PHASES = {"prepare", "suspend_late", "suspend_noirq", "resume_noirq"}
PINS = "gpio-controller; #gpio-cells = <2>;"
BUSES = {"ch451": ("gpio", "spi", "spi-gpio"), "ch452": ("gpio", "spi"),
         **dict.fromkeys(("ch454", "ch450", "ch422", "tm1650"), ("i2c", "i2c-gpio")),
         **dict.fromkeys(("ch423", "ch450-v2", "ch453", "ch455"), ("i2c",))}
# Those of KEYS that a chip with 28 keys has; and the same, as a node for tm16xx lists them
FEW_KEYS = keymap((0, 2, KEY_1), (1, 3, KEY_2), (4, 3, KEY_ENTER))
TM16XX_KEYS = keymap((2, 0, KEY_1), (3, 1, KEY_2), (3, 4, KEY_ENTER))
# The shortest tap that a CH455 sees can fit between two polls.
SLOW_TAPS = "response 36"
TAKES_LINE = "wch,interrupt-takes-line;"
KEYPADS = [
    *(Rig("ch451", bus, FOUR + KEYS, irq=irq) for bus in ("gpio", "spi", "spi-gpio")
      for irq in ("edge", "", "level")),
    Rig("ch450", "i2c-gpio", CH450_FOUR + KEYS, irq="edge", no_ack=True),
    Rig("ch452", "gpio", FOUR + KEYS, irq="edge"), Rig("ch452", "spi", FOUR + KEYS),
    Rig("ch450-v2", "i2c", CH450_FOUR + KEYS, irq="edge"),
    Rig("ch453", "i2c", FOUR + KEYS, irq="level"),
    Rig("ch453", "i2c-gpio", FOUR + KEYS, no_ack=True),
    Rig("ch455", "i2c", FOUR + FEW_KEYS + TAKES_LINE, irq="edge"),
    Rig("ch455", "i2c", FOUR + FEW_KEYS, irq="level"),
    Rig("ch455", "i2c-gpio", FOUR + FEW_KEYS, no_ack=True),
    *(Rig("tm1650", "i2c", FOUR + TM16XX_KEYS, irq=irq) for irq in ("edge", "")),
    *(Rig(chip, "i2c", node + KEYS, irq=irq)
      for chip, node in (("ch450", CH450_FOUR), ("ch454", FOUR)) for irq in ("edge", "level", ""))]


def on(*rigs):
    """Run a test on each of these rigs."""
    return pytest.mark.parametrize("rig", rigs, ids=str)


def every_connection(node="", **more):
    """Each chip on each of its buses, with four digits."""
    return [Rig(chip, bus, (CH450_FOUR if "ch450" in chip else FOUR) + node, **more)
            for chip, buses in BUSES.items() for bus in buses] + [
        Rig(chip, "i2c-gpio", (CH450_FOUR if "ch450" in chip else FOUR) + node, no_ack=True, **more)
        for chip in ("ch423", "ch450-v2", "ch453", "ch455")]


def shapes(text):
    """What text made of SHAPES looks like, where each dot belongs to the character before."""
    result = []
    for char in text:
        if char == ".":
            result[-1] |= DOT
        else:
            result.append(SHAPES[char])
    return result


def columns(panel):
    return bytes(sum((row >> x & 1) << y for y, row in enumerate(chip.lit))
                 for chip in panel.state().chips for x in range(8))


def digits_node(*digits_):
    """A digits node, of (position, pairs)."""
    return "digits { #address-cells = <1>; #size-cells = <0>;" + "".join(
        f"digit-{index}@{position:x} {{ reg = <{position}>;"
        f"{cells('segments', (cell for pair in pairs for cell in pair))} }};"
        for index, (position, pairs) in enumerate(digits_)) + "};"


def across(seg, digs=range(7)):
    return [(dig, seg) for dig in digs]


@contextlib.contextmanager
def fails_with(*numbers):
    with pytest.raises(OSError) as caught:
        yield
    assert caught.value.errno in numbers


def driver_log(machine):
    return [line for line in machine.new_log() if line.startswith("ch45x ")]


def logged(machine, index=0):
    """One of the driver's new lines in the log"""
    lines = driver_log(machine)
    assert lines, "the driver has logged nothing"
    return lines[index]


def only(items):
    assert len(items) == 1
    return items[0]


def check_for_leaks(machine):
    """kmemleak reports only what is old enough, and only at a second scan."""
    found = machine.sh("cd /sys/kernel/debug; sleep 5; echo scan >kmemleak; echo scan >kmemleak;"
                       "cat kmemleak; echo clear >kmemleak")
    # gpiolib itself drops the name of a line's user, and of its interrupt, if the chip goes while
    # the line is held.
    reports = [text for text in found.split("unreferenced ")[1:]
               if not re.search(r"desc_set_label|kstrdup_and_replace.*\n.*gpio_ioctl", text)]
    assert not reports, "".join(reports[:4])


def stroke(code):
    return [(code, 1), (code, 0)]


def suspend(machine, seconds=1):
    """Suspend to idle, until a key or the alarm wakes the system. Return how long it took."""
    for alarm in ("0", f"+{seconds + 1}"):
        machine.write("/sys/class/rtc/rtc0/wakealarm", alarm)
    machine.write("/sys/power/state", "freeze")
    began_ns = machine.began_ns
    machine.sleep(0)
    return (machine.began_ns - began_ns) / 1e9


def try_to_suspend(machine, seconds):
    """As suspend(), but a wake-up event may abort it, and then it has taken no time."""
    try:
        return suspend(machine, seconds)
    except OSError as error:
        assert error.errno == errno.EBUSY
        return 0


def each_moment(panel, script):
    """Have the script run at the first moment of the loop's body, then at the second, and so on."""
    for moment in itertools.count(1):
        panel.do(f"at {moment} {script}")
        yield moment
        ran = panel.state().moment
        panel.do("at 0 fail 0 0")
        if not ran:
            assert moment > 1
            return


def quick(panel):
    """Whether this kernel can move GPIOs in the time that a sleep command has"""
    return panel.rig.bus != "gpio" or not panel.machine.kernel.has("KASAN")


class Lines:
    """Lines of a gpiochip, held through its character device. With output=None, as they are."""

    def __init__(self, panel, lines, output, drive=0, levels=0, attribute=None):
        self.machine = panel.machine
        self.mask = (1 << len(lines)) - 1
        values = (1, 2, levels, self.mask) if output else (0, 0, 0, 0)
        if attribute:
            values = (1, *attribute, self.mask)
        request = struct.pack("=64I32sQI20xI4xQQ216xI28x", *lines, *[0] * (64 - len(lines)),
                              b"test", drive | {True: 8, False: 4, None: 0}[output], *values,
                              len(lines))
        name = self.machine.sh(f"cd {panel.device}; echo gpiochip*").strip()
        with self.machine.opened(f"/dev/{name}") as chip:
            self.fd = int.from_bytes(self.machine.ioctl(chip, 0xc250b407, request)[-4:], "little")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.close()

    def close(self):
        self.machine.close(self.fd)

    def set(self, bits):
        self.machine.ioctl(self.fd, 0xc010b40f, struct.pack("QQ", bits, self.mask))

    def get(self):
        reply = self.machine.ioctl(self.fd, 0xc010b40e, struct.pack("QQ", 0, self.mask))
        return struct.unpack("QQ", reply)[0]

    def edges(self):
        """The level after each edge that has been queued"""
        self.machine.ioctl(self.fd, termios.FIONBIO, struct.pack("i", 1))
        queued = self.machine.receive_ready(self.fd)
        return [int(kind == 1) for kind, in struct.iter_unpack("8xI36x", queued)]


# Options of setup for every kind of panel. @ stands for a free pin.
PANEL_KINDS = [
    "--chip ch451 --digits 4 --colon 1=DIG4/SEG0",
    "--chip ch451 --matrix 4x1 --rotate 90 --reverse",
    '--chip ch450 --keys "1 2 3 UP / 4 5 6 DOWN"',
    "--chip ch422 --lines pump,fan,heater --label relays",
    "--chip CH451 --bus spi --speed 500000 --chain 2 --digits 12 --keys 1 --int @ --wakeup"
    " --watchdog --timeout 9 --led alarm=dig12/seg1 --align Centre --font legible --scroll 0",
    "--chip ch452 --transposed --digits 6 --delay-ns 0 --scan-limit 8 --active-high --invert",
    "--chip ch423 --lines a,23=b --int @", "--chip ch423 --gpio --int @ --int-takes-line",
    "--chip ch423 --digits 16 --bus i2c --brightness 3", "--chip ch453 --keys '1 2' --int @",
    "--chip ch454 --type 16 --message hello --current-limit --no-sleep --refresh 0",
    "--chip ch454 --lines SEG7=door --release-on-read --io-outputs 0x0f --no-ack",
    "--chip ch455 --colon 1=DIG1/SEG7 --max-brightness 4", "--chip ch450-v2 --matrix 1x1 --mirror",
    "--chip ch423 --relays pump,OC3=fan --lines OC0=lamp --active-low --open-drain --oc-initial 9",
    "--chip ch451 --digits 2 --type 7 --segments 6,5,4,3,2,1,0 --keys '1 _ 2 / / 3' --no-typing",
    "--chip ch451 --matrix 2x2 --rotate 0,0,180,180 --order 0,1,3,2 --label 'a sign' --gap 3",
    "--chip ch451 --digit " + ",".join(f"DIG{dig}/SEG{7 - dig}" for dig in range(7)) + " --clock",
    "--chip ch455 --sda @ --speed 20000 --digits 2,0,1 --key DIG1/SEG1=A --key DIG0/SEG0=B",
    *(f"--chip {chip} --digits 4 --key DIG3/SEG6=ok --poll 50 --autorepeat"
      for chip in ("tm1650", "fd650", "aip650"))]


def panel_options(board):
    return [each.replace("@", "pin7" if board == "raspberrypi" else "p8.7") for each in PANEL_KINDS]


FOUR_DIGITS = "ch45xctl setup --yes --chip ch451 --digits 4"
# A user's own overlays. The first is like the Pi's w1-gpio.
ONE_WIRE = """
&{/} { wire: onewire@0 { compatible = "w1-gpio"; reg = <0>; gpios = <&gpio 4 0>; }; };
/ { __overrides__ { gpiopin = <&wire>, "gpios:4", <&wire>, "reg:0"; }; };"""


def button_on(pin):
    """An overlay whose one node uses a pin, given as "gpio1 28" """
    return f"&{{/}} {{ button-{pin.replace(' ', '-')} {{ gpios = <&{pin} 0>; }}; }};"


def device_on(bus, address, more=""):
    return f"""&{bus} {{ status = "okay"; #address-cells = <1>; #size-cells = <0>; {more}
        device@{address:x} {{ compatible = "x,device"; reg = <{address}>; }}; }};"""


def refused(card, command, status=2):
    """What a command says as it fails and changes nothing"""
    before = card.files(), card.enabled_units()
    result = card.sh(command)
    assert (result.status, (card.files(), card.enabled_units())) == (status, before), result.said
    return result.said


def done(card, command):
    """What a command says as it succeeds"""
    result = card.sh(command)
    assert result.status == 0, result.said
    return result.said
