# SPDX-License-Identifier: GPL-2.0-only
"""The live demo: the panel at the top of the terminal, and the guest's shell below it."""

import os
import queue
import select
import shutil
import socket
import termios
import threading
import time
import tty

from machines.panel import Panel

from . import film
from .boards import CODES, LEGENDS, Board

TICK_MS = 40
HOLD_TICKS = 4
TOGGLE, QUIT = 0x0b, 0x1d   # Ctrl-K and Ctrl-]
PLAIN, DIM, REVERSE = "\033[0m", "\033[0;38;5;236m", "\033[0;7m"
REDS = (52, 88, 124, 160, 196)


class Session:
    def __init__(self, board: Board, panel: Panel, serial: socket.socket) -> None:
        self.board = board
        self.panel = panel
        self.serial = serial
        self.on_keypad = False
        self.waiting: list[str] = []    # keystrokes not yet pressed
        self.held = ""
        self.held_ticks = 0
        self.drawn = ""
        self.output: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def _top(self) -> list[str]:
        state = self.panel.state()
        chip = state.chips[0]
        view = self.board.view(self.panel)
        if state.now * (4.5 if chip.fast else 2.2) / 1e9 % 1 > 0.5 and chip.flash:
            lines = self.panel.digit_lines()
            view = [0 if chip.flash >> line & 1 else lit for line, lit in zip(lines, view)]

        red = f"\033[0;38;5;{REDS[chip.duty * (len(REDS) - 1) // 16]}m"
        rows = ["".join((red if lit else DIM) + char for char, lit in row) + PLAIN
                for row in self.board.draw(view)]
        for y, legends in enumerate(LEGENDS):
            rows[y] += "  " + "".join(f"{REVERSE * (legend == self.held)} {legend} {PLAIN}"
                                      for legend in legends)

        watchdog = f"watchdog armed, fired {chip.fired} times" if chip.watchdog else ""
        here, there = ("keypad", "shell") if self.on_keypad else ("shell", "keypad")
        return [f"{self.board.title} (simulated)", "", *(f" {row}" for row in rows), watchdog,
                f"{REVERSE} You are typing on the {here}.  Ctrl-K: to the {there}.  Ctrl-]: quit. "]

    def _draw(self, force: bool) -> None:
        rows = self._top()
        # The scrolling region is set every time, as "clear" and a resize both reset it.
        text = f"\033[{len(rows) + 1}r" + "".join(f"\033[{y + 1}H{row}{PLAIN}\033[K"
                                                  for y, row in enumerate(rows))
        if force or text != self.drawn:
            os.write(1, f"\0337\033[?7l{text}\033[?7h\0338".encode())
        self.drawn = text

    def _take(self, typed: bytes) -> None:
        for byte in typed:
            if byte == TOGGLE:
                self.on_keypad = not self.on_keypad
            elif not self.on_keypad or byte == 0x03:
                self.serial.sendall(bytes([byte]))
            elif chr(byte).upper() in CODES:
                self.waiting.append(chr(byte).upper())

    def _move_finger(self) -> None:
        self.held_ticks += 1
        if self.held and self.held_ticks >= HOLD_TICKS:
            self.board.key(self.panel, "release", self.held)
            self.held = ""
        elif not self.held and self.waiting:
            self.held, self.held_ticks = self.waiting.pop(0), 0
            self.board.key(self.panel, "press", self.held)

    def _loop(self) -> None:
        machine = self.panel.machine
        top = len(self._top())
        columns, lines = shutil.get_terminal_size()
        os.write(1, f"\033[2J\033[{top + 1}r\033[{top + 1}H".encode())
        self.panel.write("message", "HELLO")
        hints = [f"echo 12.34 > {self.panel.sysfs}/message", f"evtest {self.panel.evdev()}"]
        if "animation" in self.board.scenes:
            film.install(machine)
            machine.sh(f"{{ {film.COMMAND}; ch45xctl text HELLO; }} &")
            hints.append(film.COMMAND)
        machine.put("/etc/motd", ("Try:  " + "\n      ".join(hints) + "\n").encode())
        machine.put("/bin/session", f"""#!/bin/sh
            echo $$ >/tmp/shell; exec <>/dev/ttyAMA0 >&0 2>&0; cd; cat /etc/motd
            stty rows {max(lines - top, 1)} cols {columns}; PS1='# ' exec sh -i""".encode())
        # The second setsid forks. A shell's "&" would too, but would leave Ctrl-C ignored.
        shell = int(machine.sh("setsid setsid session; sleep 0.1; cat /tmp/shell"))

        while self._running(shell):
            due = time.monotonic() + TICK_MS / 1000
            self._move_finger()
            machine.sleep(TICK_MS)
            output = b"".join(self.output.get() for _ in range(self.output.qsize()))
            os.write(1, output.replace(b"\033[H", f"\033[{top + 1}H".encode()))
            self._draw(force=b"\033[" in output)
            if select.select([0], [], [], max(due - time.monotonic(), 0))[0]:
                typed = os.read(0, 1024)
                if not typed or QUIT in typed:
                    return
                self._take(typed)

    def _drain(self) -> None:
        """QEMU stops the guest when its serial port is full, even in the middle of a call."""
        while data := self.serial.recv(4096):
            self.output.put(data)

    def _running(self, pid: int) -> bool:
        try:
            return bool(self.panel.machine.read(f"/proc/{pid}/stat"))
        except OSError:
            return False

    def run(self) -> None:
        threading.Thread(target=self._drain, daemon=True).start()
        settings = termios.tcgetattr(0)
        tty.setraw(0)
        try:
            self._loop()
        finally:
            os.write(1, f"\0337\033[r\0338{PLAIN}\r\n".encode())
            termios.tcsetattr(0, termios.TCSAFLUSH, settings)
