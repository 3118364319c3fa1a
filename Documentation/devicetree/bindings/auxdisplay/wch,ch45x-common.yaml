# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/wch,ch45x-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of WCH's LED and keypad controllers

maintainers:
  - The ch45x project <maintainers@ch45x.invalid>

description: |
  These chips scan a grid of LEDs with DIG lines on one side and SEG lines on
  the other. One node is one panel, and a function exists only where its
  property is present.

  DIG lines are numbered as on the chip. Segment lines 0 to 7 are SEG0 to SEG7.
  On a CH454, 8 to 15 are XSG0 to XSG7, and 16 is the 17th segment, on DIG7.

  No LED may belong to two functions.

select: false

properties:
  label:
    description:
      Name of the panel, at most 31 bytes. The default is the name of the chip.
    pattern: '^(?!\.*$).{1,31}$'

  vcc-supply: true

  reset-gpios:
    description: The RSTI pin, which is active high, or a circuit that resets the chip.
    maxItems: 1

  default-brightness:
    description: Brightness at start-up. 0 is dark, and the default is the highest.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 16

  max-brightness:
    description: The highest brightness that is allowed. The default is that of the chip.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 16

  wch,boot-message:
    description: Text shown at start-up, at most 2048 bytes. The default is none.
    $ref: /schemas/types.yaml#/definitions/string

  wch,scroll-step-ms:
    description: Time between steps of a scrolling text, at start-up. 0 is never.
    default: 500

  wch,scroll-gap:
    description: Blank positions between the end of a scrolling text and its start.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 2048
    default: 0

  wch,align:
    description: Where a text that fits stands, at start-up.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [left, right, center]
    default: left

  wch,font:
    description:
      The font at start-up. Digits have kernel, the default, and legible. A
      matrix has normal, the default, and narrow.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [kernel, legible, normal, narrow]

  retain-state-shutdown:
    description:
      What is lit stays lit when the system reboots or halts. A watchdog is
      disarmed all the same.
    type: boolean

  wch,refresh-ms:
    description:
      How often the whole state is sent again, to heal a chip upset by noise or
      a brown-out. 0 is never.
    default: 3000
    oneOf:
      - const: 0
      - minimum: 10
        maximum: 0x7fffffff

  wch,digits:
    description: The DIG line of each character position, from left to right.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 128
    items:
      maximum: 127

  wch,digit-type:
    description:
      The kind of digit. One with eleven segments is a 14-segment digit with
      three of them not wired.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [7-segment, 14-segment, 16-segment]
    default: 7-segment

  wch,segments:
    description:
      The line of each segment in the order of the font, then that of the dot,
      which may be left out. 0xff is not wired. The default is 0, 1, 2 and so
      on, with no dot on 16-segment digits.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 7
    maxItems: 17
    items:
      enum: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 0xff]

  digits:
    description:
      Digits whose segments may each be on any two lines, as in a transposed
      module. This is in place of wch,digits and wch,segments. Without
      wch,digit-type, the number of segments tells the kind of digit.
    type: object
    additionalProperties: false

    properties:
      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

    patternProperties:
      '^digit@[0-9a-f]+$':
        type: object
        additionalProperties: false

        properties:
          reg:
            description: The position. They run from 0, the leftmost, with none left out.
            items:
              - maximum: 127

          segments:
            description:
              The LED of each segment in the order of the font, then that of the
              dot, which may be left out.
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            minItems: 7
            maxItems: 17
            items:
              items:
                - description: DIG line
                  maximum: 127
                - description: Segment line, or 0xff if it is not wired
                  enum: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 0xff]

        required:
          - reg
          - segments

    required:
      - '#address-cells'
      - '#size-cells'

  wch,colons:
    description: The LEDs of colons. A position is listed once for each LED of its colon.
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 128
    items:
      items:
        - description: The position that the colon stands after; 0 is leftmost
          maximum: 127
        - description: DIG line
          maximum: 127
        - description: Segment line
          maximum: 16

  wch,invert-segments:
    description: The LEDs have a common anode, so every data bit is sent inverted.
    type: boolean

  wch,matrix:
    description:
      A dot matrix with one module on each chip, filled from left to right and
      then downwards. DIG lines are its rows, and segment lines its columns.
      The product of the two numbers is the number of chips.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    items:
      - description: Modules across
        minimum: 1
        maximum: 16
      - description: Modules down
        minimum: 1
        maximum: 16

  wch,matrix-rotation:
    description:
      Degrees clockwise by which the modules are turned, as one angle for all or
      one for each chip.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16
    items:
      enum: [0, 90, 180, 270]

  wch,matrix-order:
    description:
      The chip of each module, from left to right and then downwards. The
      default is 0, 1, 2 and so on.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16
    items:
      maximum: 15

  wch,matrix-mirror:
    description: The columns of each module run from the right.
    type: boolean

  leds:
    description: Single LEDs.
    type: object
    additionalProperties: false

    properties:
      '#address-cells':
        const: 2

      '#size-cells':
        const: 0

    patternProperties:
      '^led@[0-9a-f]+,[0-9a-f]+$':
        type: object
        $ref: /schemas/leds/common.yaml#
        unevaluatedProperties: false

        properties:
          reg:
            items:
              - items:
                  - description: DIG line
                    maximum: 127
                  - description: Segment line
                    maximum: 16

        required:
          - reg

    required:
      - '#address-cells'
      - '#size-cells'

dependencies:
  wch,matrix-order:
    - wch,matrix
  wch,matrix-mirror:
    - wch,matrix
  wch,matrix-rotation:
    - wch,matrix

allOf:
  # A matrix takes every LED.
  - if:
      required:
        - wch,matrix
    then:
      properties:
        digits: false
        leds: false
        wch,digits: false
        wch,font:
          enum: [normal, narrow]
    else:
      properties:
        wch,font:
          enum: [kernel, legible]

  - if:
      required:
        - digits
    then:
      properties:
        wch,digits: false
        wch,segments: false
    else:
      dependencies:
        wch,colons:
          - wch,digits

additionalProperties: true
