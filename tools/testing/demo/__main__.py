# SPDX-License-Identifier: GPL-2.0-only
"""Boot the board, then hand it to the user, or to the script if there is no terminal."""

import argparse
import contextlib
import os
import signal
import socket
import sys

from machines import ctl, kernels
from machines.cache import BedError
from machines.machine import Machine, Stopped
from machines.panel import Panel

from .boards import BOARDS
from .script import play
from .terminal import Session


def main() -> int:
    parser = argparse.ArgumentParser(prog="make demo")
    parser.add_argument("--kernel", default=kernels.DEFAULT, choices=kernels.NAMES)
    parser.add_argument("--panel", default="digits", choices=BOARDS)
    options = parser.parse_args()
    board = BOARDS[options.panel]
    live = os.isatty(0) and os.isatty(1)

    # Take QEMU along when the terminal is closed.
    for number in (signal.SIGHUP, signal.SIGTERM):
        signal.signal(number, lambda *_: sys.exit(1))

    kernel = kernels.get(options.kernel)
    print(f"Building the driver and booting Linux {kernel.release}", flush=True)
    ours, theirs = socket.socketpair()
    with Machine(kernel, [board.rig], terminal=theirs.fileno() if live else None) as machine:
        panel = Panel(machine, board.rig).connect()
        machine.sh(f'modprobe "$(cat {panel.device}/modalias)"')
        ctl.install(machine)
        if not live:
            print(f"{board.title} (simulated)")
            return not play(board, panel)

        # "reboot" and "poweroff" end the demo too.
        with contextlib.suppress(Stopped):
            Session(board, panel, ours).run()
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except BedError as error:
        sys.exit(f"demo: {error}")
