# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/wch,ch45x-keypad.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Keypad of WCH's LED and keypad controllers

maintainers:
  - The ch45x project <maintainers@ch45x.invalid>

description:
  These chips scan keys between the same DIG and SEG lines as their LEDs, and
  report one key at a time. A CH455 or TM1650 has no keys on SEG7, and can also
  report those on SEG0 and SEG1 of one DIG line together.

select: false

properties:
  linux,keymap:
    description: The keys, each as MATRIX_KEY(SEG, DIG, code). A TM1650 has DIG first.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 1024
    items:
      maximum: 0x077f02ff

  autorepeat:
    description: A key that is held down repeats.
    type: boolean

  poll-interval:
    description:
      Milliseconds between reads of the keys, while one is down or where there
      is no interrupt.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 10000
    default: 20

  wakeup-source: true

additionalProperties: true
