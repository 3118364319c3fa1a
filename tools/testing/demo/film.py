# SPDX-License-Identifier: GPL-2.0-only
"""The demo's animation for ch45xctl draw: a ball that bounces across the matrix."""

from machines.machine import Machine

WIDTH, HEIGHT = 32, 8
FPS = 10
COMMAND = f"ch45xctl draw --fps {FPS} /root/ball.pbm"
# The top left of the ball, which is two pixels wide and high, in each frame
PATH = [(x, abs(x % 12 - 6)) for x in range(WIDTH - 1)]


def columns(left: int, top: int) -> list[int]:
    """A frame as the matrix should show it, with the top row in bit 0"""
    return [3 << top if left <= x <= left + 1 else 0 for x in range(WIDTH)]


def _picture(left: int, top: int) -> str:
    """In PBM, 0 is white, and draw lights that."""
    rows = ("".join(str(~column >> y & 1) for column in columns(left, top)) for y in range(HEIGHT))
    return "\n".join([f"P1 {WIDTH} {HEIGHT}", *rows, ""])


def install(machine: Machine) -> None:
    machine.put(COMMAND.split()[-1], "".join(_picture(*place) for place in PATH).encode())
