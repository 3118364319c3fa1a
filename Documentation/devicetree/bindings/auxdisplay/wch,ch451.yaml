# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/wch,ch451.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: WCH CH451 and CH452 LED and keypad controllers

maintainers:
  - The ch45x project <maintainers@ch45x.invalid>

description: |
  These drive 8 by 8 LEDs and scan 64 keys, and the CH451 has a watchdog. Their
  4-wire port is connected either to an SPI controller, with the chip select as
  LOAD, or to GPIOs. Pin H3L2 of a CH452 must be high or open for that port.

  Up to 16 chips make one panel: in series, with each DOUT wired to the next
  DIN, or in parallel, with a LOAD for each. Line d of chip i is then DIG line
  8 * i + d, in the keymap too.

allOf:
  - $ref: wch,ch45x-common.yaml#
  - $ref: wch,ch45x-keypad.yaml#

  - if:
      required:
        - reg
    then:
      $ref: /schemas/spi/spi-peripheral-props.yaml#
      properties:
        din-gpios: false
        dclk-gpios: false
        load-gpios: false
        dout-gpios: false
        wch,clock-delay-ns: false
    else:
      properties:
        spi-max-frequency: false
      required:
        - din-gpios
        - dclk-gpios
        - load-gpios
      dependencies:
        linux,keymap: [ dout-gpios ]

  - if:
      properties:
        compatible:
          const: wch,ch452
    then:
      properties:
        timeout-sec: false
        wch,watchdog: false

  # One chip alone
  - if:
      properties:
        '#daisy-chained-devices':
          const: 1
        load-gpios:
          maxItems: 1
    then:
      properties:
        dout-gpios:
          maxItems: 1
        wch,digits:
          minItems: 1
          maxItems: 8
          items:
            maximum: 7
        wch,matrix:
          items:
            - const: 1
            - const: 1

  # A cascade is in series or in parallel, never both.
  - if:
      properties:
        '#daisy-chained-devices':
          minimum: 2
      required:
        - '#daisy-chained-devices'
    then:
      properties:
        load-gpios:
          maxItems: 1

properties:
  compatible:
    enum:
      - wch,ch451
      - wch,ch452

  reg:
    description: On SPI, the chip select that is wired to LOAD.
    maxItems: 1

  spi-max-frequency:
    description: Whatever this allows, the most is 10 MHz, or 2 MHz on a CH452.

  din-gpios:
    maxItems: 1

  dclk-gpios:
    maxItems: 1

  load-gpios:
    description: One line, or one for each chip of a parallel cascade.
    minItems: 1
    maxItems: 16

  dout-gpios:
    description:
      Needed only for keys, in the order of load-gpios. Where the node has no
      interrupts, these lines serve as them if they can.
    minItems: 1
    maxItems: 16

  interrupts:
    description:
      DOUT of each chip that has keys, on its falling edge or low level. With
      no interrupt, keys are polled.
    minItems: 1
    maxItems: 16

  '#daisy-chained-devices':
    description:
      Chips in series. Chip 0 is nearest the host, and only the last has keys.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 16
    default: 1

  wch,segments:
    description: As on the other chips, but with no XSG lines.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 7
    maxItems: 17
    items:
      enum: [0, 1, 2, 3, 4, 5, 6, 7, 0xff]

  wch,digits-active-high:
    description: The DIG lines are active high, as for inverting drivers (DPLR).
    type: boolean

  wch,current-limit:
    description: The chip limits the current of the segments itself (LMTC).
    type: boolean

  wch,scan-limit:
    description:
      DIG lines to scan, which must cover every line in use. More lines mean
      less current on each. The default is the fewest that will do.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 8

  wch,clock-delay-ns:
    description:
      On GPIOs, the least time that DCLK or LOAD stays at a level. A CH452 gets
      at least 250.
    maximum: 100000
    default: 500

  wch,no-sleep:
    description: The chip has no sleep command, as in revision 3C.
    type: boolean

  wch,watchdog:
    description:
      The reset output of the chip, or of chip 0 in a cascade, is wired as a
      watchdog. It must also cut the power of the chip, which otherwise stays
      armed while the host boots, unless boot firmware clocks DCLK.
    type: boolean

  timeout-sec:
    description: The timeout of the watchdog.
    minimum: 1
    maximum: 4294967

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/input/input.h>
    #include <dt-bindings/leds/common.h>

    panel {
        compatible = "wch,ch451";
        label = "front";
        din-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
        dclk-gpios = <&gpio 27 GPIO_ACTIVE_HIGH>;
        load-gpios = <&gpio 22 GPIO_ACTIVE_HIGH>;
        dout-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
        wch,digits = <3 2 1 0>;
        wch,colons = <1 4 0>;
        linux,keymap = <MATRIX_KEY(0, 0, KEY_UP) MATRIX_KEY(1, 0, KEY_DOWN)>;
        wch,watchdog;

        leds {
            #address-cells = <2>;
            #size-cells = <0>;

            led@4,1 {
                reg = <4 1>;
                color = <LED_COLOR_ID_RED>;
                function = LED_FUNCTION_ALARM;
            };
        };
    };

  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@0 {
            compatible = "wch,ch451";
            reg = <0>;
            spi-max-frequency = <1000000>;
            #daisy-chained-devices = <4>;
            wch,matrix = <4 1>;
            wch,matrix-rotation = <90>;
        };
    };
