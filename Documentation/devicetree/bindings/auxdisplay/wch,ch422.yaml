# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/wch,ch422.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: WCH's 2-wire LED, keypad and GPIO controllers, and the TM1650

maintainers:
  - The ch45x project <maintainers@ch45x.invalid>

description: |
  These chips have a 2-wire port that works on an I2C bus. The first byte of a
  transfer is a command, so each chip takes many addresses, and no two of them
  can share a bus.

          LEDs             Keys  GPIOs                      Addresses
  CH422   4 by 8           none  12, in place of the LEDs   0x20-0x27, 0x30-0x3f
  CH423   16 by 8          none  24, in place of the LEDs   0x22-0x24, 0x26, 0x30-0x3f
  CH450   6 by 8 (DIG2-7)  48    none                       0x24, 0x27, 0x32-0x37
  CH453   16 by 8          64    none                       0x24, 0x26, 0x27, 0x30-0x3f
  CH454   8 by 16          64    8, in place of XSG0-XSG7   0x21-0x37
  CH455   4 by 8           28    none                       0x24, 0x27, 0x34-0x37
  TM1650  4 by 8           28    none                       0x24-0x27, 0x34-0x37

  For sixteen 7-segment digits on a CH454, DIG lines 8 to 15 stand for the XSG
  halves of DIG0 to DIG7.

  The node of a TM1650 is the same as for the tm16xx driver. Its keymap is
  MATRIX_KEY(DIG, SEG, code), and its default label is the name of the node.

properties:
  compatible:
    oneOf:
      - enum:
          - fdhisi,fd650
          - titanmec,tm1650
          - wch,ch422
          - wch,ch423
          - wch,ch450
          - wch,ch453
          - wch,ch454
          - wch,ch455
          - wxicore,aip650
      - description: The later CH450, which can dim and sleep
        items:
          - const: wch,ch450-v2
          - const: wch,ch450
      - items:
          - enum:
              - fdhisi,fd650
              - wxicore,aip650
          - const: titanmec,tm1650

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
      to OC3; a CH423 goes on to OC15. On a CH454, lines 0 to 7 are XSG0 to XSG7,
      and where it has neither lights nor keys, 8 to 15 are the inputs SEG0 to
      SEG7. Lines 0 to 7 share one direction.
    const: 2

  gpio-line-names:
    minItems: 1
    maxItems: 24

  interrupt-controller:
    description: Lines 0 to 7 of a CH423 interrupt on their edges.

  '#interrupt-cells':
    const: 2

  '#address-cells':
    const: 0

  linux,default-trigger:
    description:
      The LED trigger that drives the brightness of a TM1650. As with the
      tm16xx driver; it is read only from a node that has no "wch," property.
    $ref: /schemas/types.yaml#/definitions/string

  wch,interrupt-takes-line:
    description:
      The package has no INT# pin, so the chip signals on SEG7 (CH455) or OC15
      (CH423), which can then do nothing else. An interrupt implies this on a
      CH453, with DIG15, and on a TM1650, with SEG7.
    type: boolean

  wch,no-ack:
    description:
      The chip never acknowledges, and so needs a controller that can ignore
      that, such as i2c-gpio. A CH423, CH450, CH453 or CH455 works either way
      without this property.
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
      cannot be read back, and are written eight at a time. The default is all high.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xffff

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
  interrupt-controller: [ gpio-controller, '#interrupt-cells' ]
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
          contains:
            const: wch,ch454
    then:
      properties:
        gpio-line-names:
          minItems: 1
          maxItems: 16
    else:
      properties:
        wch,current-limit: false
        wch,digits-active-high: false
        wch,scan-limit: false
        wch,segments:
          minItems: 7
          maxItems: 17
          items:
            enum: [0, 1, 2, 3, 4, 5, 6, 7, 0xff]

  - if:
      properties:
        compatible:
          contains:
            enum:
              - wch,ch423
              - wch,ch453
              - wch,ch454
    then:
      properties:
        wch,digits:
          minItems: 1
          maxItems: 16
          items:
            maximum: 15

  - if:
      properties:
        compatible:
          contains:
            enum:
              - fdhisi,fd650
              - titanmec,tm1650
              - wch,ch422
              - wch,ch455
              - wxicore,aip650
    then:
      properties:
        wch,digits:
          minItems: 1
          maxItems: 4
          items:
            maximum: 3

  - if:
      properties:
        compatible:
          contains:
            const: wch,ch450
    then:
      properties:
        wch,digits:
          minItems: 1
          maxItems: 6
          items:
            minimum: 2
            maximum: 7

  - if:
      properties:
        compatible:
          contains:
            const: wch,ch422
    then:
      properties:
        default-brightness:
          maximum: 1
        max-brightness:
          maximum: 1
        gpio-line-names:
          minItems: 1
          maxItems: 12
        interrupts: false
        interrupts-extended: false
        wch,oc-initial:
          maximum: 0xf

  - if:
      properties:
        compatible:
          contains:
            enum:
              - wch,ch423
              - wch,ch450
              - wch,ch453
    then:
      properties:
        default-brightness:
          maximum: 3
        max-brightness:
          maximum: 3

  - if:
      properties:
        compatible:
          contains:
            const: wch,ch455
    then:
      properties:
        default-brightness:
          maximum: 8
        max-brightness:
          maximum: 8

  - if:
      properties:
        compatible:
          const: wch,ch450
    then:
      properties:
        default-brightness:
          maximum: 1
        wch,no-sleep: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - wch,ch422
              - wch,ch423
    then:
      properties:
        linux,keymap: false
    else:
      properties:
        wch,oc-initial: false
        wch,oc-open-drain: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - fdhisi,fd650
              - titanmec,tm1650
              - wch,ch450
              - wch,ch453
              - wch,ch455
              - wxicore,aip650
    then:
      properties:
        gpio-controller: false
        wch,release-on-read: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - wch,ch422
              - wch,ch450
              - wch,ch454
    then:
      properties:
        wch,interrupt-takes-line: false

  - if:
      properties:
        compatible:
          contains:
            const: wch,ch423
    then:
      properties:
        interrupts: true
    else:
      properties:
        interrupt-controller: false

  - if:
      not:
        properties:
          compatible:
            contains:
              enum:
                - fdhisi,fd650
                - titanmec,tm1650
                - wxicore,aip650
    then:
      properties:
        linux,default-trigger: false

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
          enum:
            - wch,ch422
            - wch,ch423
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
