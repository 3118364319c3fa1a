# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/wch,ch422.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: WCH CH422, CH450 and CH454 LED, keypad and GPIO controllers

maintainers:
  - The ch45x project <maintainers@ch45x.invalid>

description: |
  These chips have a 2-wire port that works on an I2C bus. The first byte of a
  transfer is a command, so each chip takes many addresses, and no two of them
  can share a bus.

         LEDs             Keys  GPIOs                       Addresses
  CH422  4 by 8           none  12, in place of the LEDs    0x20-0x27, 0x30-0x3f
  CH450  6 by 8 (DIG2-7)  48    none                        0x24, 0x27, 0x32-0x37
  CH454  8 by 16          64    8, in place of XSG0-XSG7    0x21-0x37

  For sixteen 7-segment digits on a CH454, DIG lines 8 to 15 stand for the XSG
  halves of DIG0 to DIG7.

properties:
  compatible:
    enum:
      - wch,ch422
      - wch,ch450
      - wch,ch454

  reg:
    const: 0x24

  interrupts:
    description:
      INT#, on its falling edge or low level. With no interrupt, keys are polled.
    maxItems: 1

  gpio-controller: true

  '#gpio-cells':
    description:
      On a CH422, lines 0 to 7 are IO0 to IO7, and 8 to 11 are the outputs OC0
      to OC3. On a CH454, lines 0 to 7 are XSG0 to XSG7. Lines 0 to 7 share one
      direction.
    const: 2

  gpio-line-names:
    minItems: 1
    maxItems: 12

  wch,no-ack:
    description:
      The chip never acknowledges, and so needs a controller that can ignore
      that, such as i2c-gpio. A CH450 works either way without this property.
    type: boolean

  wch,release-on-read:
    description:
      Inputs may stand beside outputs, as the board can bear all eight two-way
      pins floating for the length of each read.
    type: boolean

  wch,io-outputs:
    description:
      A mask of the two-way pins that the board uses as outputs. All eight are
      then driven from start-up, at the levels that they have.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xff

  wch,oc-open-drain:
    description: The OC pins are open drain.
    type: boolean

  wch,oc-initial:
    description:
      The levels that the OC pins have at start-up, with OC0 in bit 0. They
      cannot be read back, and are all written when one of them is.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xf
    default: 0xf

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

  wch,no-sleep:
    description: The chip is only blanked, and not put to sleep, when the system suspends.
    type: boolean

patternProperties:
  '-hog(-[0-9]+)?$':
    type: object
    required:
      - gpio-hog

required:
  - compatible
  - reg

dependencies:
  gpio-controller: [ '#gpio-cells' ]
  '#gpio-cells': [ gpio-controller ]
  wch,io-outputs: [ gpio-controller ]

allOf:
  - $ref: wch,ch45x-common.yaml#
  - $ref: wch,ch45x-keypad.yaml#

  # These chips do not cascade.
  - if:
      required:
        - wch,matrix
    then:
      properties:
        wch,matrix:
          items:
            - const: 1
            - const: 1
        wch,matrix-rotation:
          minItems: 1
          maxItems: 1
          items:
            enum: [0, 90, 180, 270]

  - if:
      properties:
        compatible:
          const: wch,ch454
    then:
      properties:
        gpio-line-names:
          maxItems: 8
        wch,digits:
          minItems: 1
          maxItems: 16
          items:
            maximum: 15
    else:
      properties:
        default-brightness:
          maximum: 1
        wch,current-limit: false
        wch,digits-active-high: false
        wch,no-sleep: false
        wch,scan-limit: false
        wch,segments:
          minItems: 7
          maxItems: 17
          items:
            enum: [0, 1, 2, 3, 4, 5, 6, 7, 0xff]

  - if:
      properties:
        compatible:
          const: wch,ch422
    then:
      properties:
        interrupts: false
        interrupts-extended: false
        linux,keymap: false
        wch,digits:
          minItems: 1
          maxItems: 4
          items:
            maximum: 3
    else:
      properties:
        wch,oc-initial: false
        wch,oc-open-drain: false

  - if:
      properties:
        compatible:
          const: wch,ch450
    then:
      properties:
        gpio-controller: false
        wch,release-on-read: false
        wch,digits:
          minItems: 1
          maxItems: 6
          items:
            minimum: 2
            maximum: 7

  # The GPIOs are pins of the display.
  - if:
      required:
        - gpio-controller
    then:
      properties:
        wch,matrix: false
        wch,digits:
          minItems: 1
          maxItems: 8
          items:
            maximum: 7

  - if:
      properties:
        compatible:
          const: wch,ch422
      required:
        - gpio-controller
    then:
      properties:
        digits: false
        leds: false
        wch,digits: false

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        expander@24 {
            compatible = "wch,ch422";
            reg = <0x24>;
            gpio-controller;
            #gpio-cells = <2>;
            wch,oc-open-drain;
        };
    };

  - |
    #include <dt-bindings/input/input.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@24 {
            compatible = "wch,ch454";
            reg = <0x24>;
            interrupt-parent = <&gpio>;
            interrupts = <4 IRQ_TYPE_EDGE_FALLING>;
            wch,digit-type = "14-segment";
            wch,digits = <0 1 2 3 4 5 6 7>;
            linux,keymap = <MATRIX_KEY(0, 0, KEY_OK) MATRIX_KEY(0, 1, KEY_BACK)>;
        };
    };
