# SPDX-License-Identifier: GPL-2.0-only
"""The YAML bindings: well formed, in step with the driver, and strict about wrong nodes."""

import re

from machines import kernels, overlays
from machines.cache import ROOT, run
from machines.rigs import COMPATIBLES, digits, keymap
from common import PINS

FILES = sorted(overlays.BINDINGS.rglob("*.yaml"))

PORT = "din-gpios = <&gpio 1 0>; dclk-gpios = <&gpio 2 0>;"
LOAD = "load-gpios = <&gpio 3 0>;"
LOADS = "load-gpios = <&gpio 3 0>, <&gpio 4 0>;"
DOUT = "dout-gpios = <&gpio 5 0>;"
DOUTS = "dout-gpios = <&gpio 5 0>, <&gpio 6 0>;"
KEY = keymap((0, 2, 2))
CONNECTIONS = {"gpio": PORT + LOAD, "spi": "reg = <0>;", "i2c": "reg = <0x24>;"}


def node(chip, text, bus=None, connection=None):
    bus = bus or ("gpio" if chip in ("ch451", "ch452") else "i2c")
    connection = CONNECTIONS[bus] if connection is None else connection
    compatible = COMPATIBLES.get(chip, f"wch,{chip}")
    return overlays.on_bare_board(bus, f'compatible = "{compatible}";\n{connection}\n{text}')


def led(name, text):
    return f"leds {{ #address-cells = <2>; #size-cells = <0>; {name} {{ {text} }}; }};"


def transposed(count=7, more=""):
    pairs = ", ".join(f"<{dig} 0>" for dig in range(count))
    return more + f"""digits {{ #address-cells = <1>; #size-cells = <0>;
        digit@0 {{ reg = <0>; segments = {pairs}; }}; }};"""


RIGHT = {
    "transposed": node("ch451", transposed(8, """wch,colons = <0 0 4>, <0 0 5>;
        wch,font = "legible"; wch,align = "right"; wch,scroll-gap = <2>;
        wch,scroll-step-ms = <0>;""")),
    "CH423 as an interrupt controller": node("ch423", PINS + """interrupts-extended = <&gpio 4 8>;
        interrupt-controller; #interrupt-cells = <2>; wch,interrupt-takes-line;
        wch,oc-initial = <0xffff>;"""),
    "later CH450": node("ch450-v2", digits(2) + "default-brightness = <3>; wch,no-sleep;"),
    "CH452": node("ch452", digits(7) + "wch,current-limit;"),
    "CH453": node("ch453", digits(*range(16)) + KEY),
    "for tm16xx": node("tm1650", transposed(7, KEY + "max-brightness = <8>;")),
    "trigger for tm16xx": node("tm1650", transposed(7, 'linux,default-trigger = "timer";')),
    "no function": node("ch451", ""),
    "everything on GPIOs": node("ch451", DOUT + KEY + digits(3, 2, 1, 0) + """
        label = "front panel"; vcc-supply = <&vcc>; reset-gpios = <&gpio 9 0>; wakeup-source;
        wch,refresh-ms = <0>; wch,segments = <6 5 4 3 2 1 0 0xff>; wch,colons = <1 4 0 2 4 1>;
        wch,invert-segments; wch,digits-active-high; wch,current-limit; autorepeat;
        default-brightness = <16>; wch,boot-message = "boot"; poll-interval = <50>;
        wch,clock-delay-ns = <0>; wch,scan-limit = <8>; wch,no-sleep;
        wch,watchdog; timeout-sec = <30>;""" + led("led@5,0", """reg = <5 0>;
        default-state = "on"; linux,default-trigger = "heartbeat";""")),
    "parallel": node("ch451", DOUTS + digits(*range(16)), connection=PORT + LOADS),
    "chain": node("ch451", "#daisy-chained-devices = <16>;" + digits(*range(128)) +
                  keymap((7, 127, 0x2ff)), "spi"),
    "chain of matrices": node("ch451", """#daisy-chained-devices = <4>; wch,matrix = <2 2>;
        wch,matrix-rotation = <0 0 180 180>; wch,matrix-mirror; wch,matrix-order = <3 2 1 0>;
        wch,font = "narrow";"""),
    "interrupt on SPI": node("ch451", KEY + "interrupts-extended = <&gpio 4 8>;", "spi"),
    "one digit": node("ch450", digits(7) + "wch,refresh-ms = <10>;"),
    "17 lines": node("ch454", 'wch,digit-type = "16-segment";' + digits(0, 1) +
                     f"wch,segments = <{' '.join(map(str, range(17)))}>;"),
    "digits beside GPIOs": node("ch454", PINS + digits(0, 1) + "wch,no-ack; wch,release-on-read;"),
    "expander": node("ch422", PINS + """wch,oc-open-drain; wch,oc-initial = <5>;
        wch,io-outputs = <0xff>;
        gpio-line-names = "a", "b"; relay-hog { gpio-hog; gpios = <8 0>; output-low; };"""),
}

# Each with what the complaint must name
WRONG = {
    "trigger on a CH455": (node("ch455", 'linux,default-trigger = "timer";'), "False schema"),
    "digit of six segments": (node("ch451", transposed(6)), "segments"),
    "digits twice": (node("ch451", transposed(7, digits(7))), "False schema"),
    "narrow digits": (node("ch451", digits(0) + 'wch,font = "narrow";'), "wch,font"),
    "align": (node("ch451", 'wch,align = "top";'), "wch,align"),
    "order alone": (node("ch451", "wch,matrix-order = <0>;"), "wch,matrix-order"),
    "misspelt": (node("ch451", "wch,digit = <0>;"), "wch,digit'"),
    "misspelt on I2C": (node("ch454", "wch,watch-dog;"), "wch,watch-dog"),
    "no LOAD": (node("ch451", "", connection=PORT), "load-gpios"),
    "GPIOs on SPI": (node("ch451", LOAD, "spi"), "load-gpios|False schema"),
    "speed on GPIOs": (node("ch451", "spi-max-frequency = <1000>;"), "False schema"),
    "keys without DOUT": (node("ch451", KEY), "dout-gpios"),
    "more DOUTs than LOADs": (node("ch451", DOUTS), "dout-gpios"),
    "series and parallel": (node("ch451", "#daisy-chained-devices = <2>;",
                                 connection=PORT + LOADS), "load-gpios"),
    "17 chips": (node("ch451", "#daisy-chained-devices = <17>;"), "#daisy-chained-devices"),
    "DIG8 on one chip": (node("ch451", digits(7, 8)), "wch,digits"),
    "XSG on a CH451": (node("ch451", "wch,segments = <0 1 2 3 4 5 8>;"), "wch,segments"),
    "GPIOs on a CH451": (node("ch451", PINS), "gpio-controller"),
    "two modules on one chip": (node("ch451", "wch,matrix = <2 1>;"), "wch,matrix"),
    "timeout 0": (node("ch451", "wch,watchdog; timeout-sec = <0>;"), "timeout-sec"),
    "key on SEG8": (node("ch451", DOUT + keymap((8, 0, 2))), "linux,keymap"),
    "address": (node("ch454", "", connection="reg = <0x25>;"), "reg"),
    "chain on I2C": (node("ch454", "#daisy-chained-devices = <2>;"), "#daisy-chained-devices"),
    "digit type": (node("ch454", 'wch,digit-type = "9-segment";'), "wch,digit-type"),
    "six segments": (node("ch454", "wch,segments = <0 1 2 3 4 5>;"), "wch,segments"),
    "line 17": (node("ch454", "wch,segments = <0 1 2 3 4 5 17>;"), "wch,segments"),
    "DIG16": (node("ch454", digits(0, 16)), "wch,digits"),
    "XSG twice": (node("ch454", PINS + digits(0, 8)), "wch,digits"),
    "half a colon": (node("ch454", digits(0, 1) + "wch,colons = <0 4>;"), "wch,colons"),
    "colon alone": (node("ch454", "wch,colons = <0 4 0>;"), "wch,colons"),
    "brightness 17": (node("ch454", "default-brightness = <17>;"), "default-brightness"),
    "refresh": (node("ch454", "wch,refresh-ms = <5>;"), "wch,refresh-ms"),
    "poll": (node("ch454", KEY + "poll-interval = <0>;"), "poll-interval"),
    "long label": (node("ch454", f'label = "{"x" * 32}";'), "label"),
    "angle": (node("ch454", "wch,matrix = <1 1>; wch,matrix-rotation = <45>;"), "rotation"),
    "two angles": (node("ch454", "wch,matrix = <1 1>; wch,matrix-rotation = <0 90>;"), "rotation"),
    "mirror alone": (node("ch454", "wch,matrix-mirror;"), "wch,matrix-mirror"),
    "matrix and digits": (node("ch454", "wch,matrix = <1 1>;" + digits(0)), "False schema"),
    "two CH454 modules": (node("ch454", "wch,matrix = <1 2>;"), "wch,matrix"),
    "OC on a CH454": (node("ch454", PINS + "wch,oc-open-drain;"), "False schema"),
    "no GPIO cells": (node("ch454", "gpio-controller;"), "#gpio-cells"),
    "LED with no reg": (node("ch454", led("led@0,0", 'label = "x";')), "reg"),
    "LED on line 17": (node("ch454", led("led@0,11", "reg = <0 17>;")), "reg"),
    "DIG0 on a CH450": (node("ch450", digits(0, 2)), "wch,digits"),
    "dimming a CH450": (node("ch450", "default-brightness = <2>;"), "default-brightness"),
    "GPIOs on a CH450": (node("ch450", PINS), "False schema"),
    "DPLR on a CH450": (node("ch450", "wch,digits-active-high;"), "False schema"),
    "watchdog on a CH450": (node("ch450", "wch,watchdog;"), "wch,watchdog"),
    "DIG4 on a CH422": (node("ch422", digits(3, 4)), "wch,digits"),
    "keys on a CH422": (node("ch422", KEY), "False schema"),
    "CH422 doing both": (node("ch422", PINS + digits(0)), "False schema"),
    "outputs with no GPIOs": (node("ch422", "wch,io-outputs = <1>;"), "gpio-controller"),
    "scan limit on a CH450": (node("ch450", "wch,scan-limit = <4>;"), "False schema"),
    "delay on SPI": (node("ch451", "wch,clock-delay-ns = <1>;", "spi"), "False schema"),
    "long delay": (node("ch451", "wch,clock-delay-ns = <100001>;"), "wch,clock-delay-ns"),
    "DIG4 on a CH455": (node("ch455", digits(3, 4)), "wch,digits"),
    "GPIOs on a TM1650": (node("tm1650", PINS), "False schema"),
    "CH423 doing both": (node("ch423", PINS + digits(0)), "False schema"),
    "no current limit": (node("ch453", "default-brightness = <4>;"), "default-brightness"),
    "watchdog on a CH452": (node("ch452", "wch,watchdog;"), "False schema"),
    "interrupts from a CH422": (node("ch422", PINS + "interrupt-controller;#interrupt-cells=<2>;"),
                                "False schema"),
    "OC4": (node("ch422", PINS + "wch,oc-initial = <16>;"), "wch,oc-initial"),
}


def test_right_nodes_are_accepted():
    assert overlays.validate(RIGHT) == dict.fromkeys(RIGHT, "")


def test_wrong_nodes_are_rejected_for_their_fault():
    said = overlays.validate({name: tree for name, (tree, _) in WRONG.items()})
    assert {name: said[name] for name, (_, fault) in WRONG.items()
            if not re.search(rf"({fault}).*\n(\t.*\n)*\tFrom schema: .*/wch,", said[name])} == {}


def test_bindings_pass_the_meta_schema():
    folder = overlays.schemas() / "bindings"
    assert overlays.dt_schema("dt-doc-validate", "-u", folder,
                              *folder.glob("auxdisplay/wch,*")) == ""


def test_bindings_pass_yamllint_with_the_kernels_rules():
    rules = kernels.source() / "Documentation/devicetree/bindings/.yamllint"
    assert run("yamllint", "--strict", "-c", rules, *FILES) == ""


def test_examples_are_valid():
    trees = {path.name: run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-P",
                            "-I", kernels.source() / "scripts/dtc/include-prefixes", "-",
                            stdin=overlays.dt_schema("dt-extract-example", path))
             for path in FILES if "\nexamples:" in path.read_text()}
    assert len(trees) == 2
    assert overlays.validate(trees) == dict.fromkeys(trees, "")


def test_bindings_have_the_drivers_properties_and_no_others():
    driver = "".join(path.read_text() for path in (ROOT / "drivers").rglob("*.c"))
    bindings = "".join(path.read_text() for path in FILES)
    documented = re.findall(r"^(?:  (wch,[\w-]+):|.*[-:] (wch,ch[\w-]+))$", bindings, re.M)
    assert {prop or chip for prop, chip in documented} == set(re.findall(r'"(wch,[\w-]+)"', driver))
