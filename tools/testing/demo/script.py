# SPDX-License-Identifier: GPL-2.0-only
"""The demo with nobody at the keyboard: a number, a scroll and a key, each checked."""

from machines.panel import Panel

from .boards import CODES, Board


def _look(board: Board, panel: Panel) -> list[int]:
    view = board.view(panel)
    for row in board.draw(view):
        print("    " + "".join(char if lit else " " for char, lit in row).rstrip())
    return view


def _type(panel: Panel, command: str) -> None:
    print(f"\n# {command}")
    panel.machine.sh(command)


def _verdict(right: bool, what: str) -> bool:
    print(f"{'right' if right else 'WRONG'}: {what}")
    return right


def play(board: Board, panel: Panel) -> bool:
    _type(panel, f"echo 12.34 > {panel.sysfs}/message")
    view = _look(board, panel)
    results = [_verdict(view == board.number + [0] * (len(view) - len(board.number)),
                        "the display shows 12.34")]

    _type(panel, f"echo 'HELLO 1234567890 ' > {panel.sysfs}/message")
    panel.machine.sleep(250)
    for _ in range(2):
        before = board.view(panel)
        panel.machine.sleep(500)
        view = _look(board, panel)
        results.append(_verdict(view != before and view[:-1] == before[1:],
                                "the text has moved one step to the left"))

    print(f"\n# evtest {panel.evdev()}    (and key 5 is pressed)")
    evtest = panel.evtest()
    for action in ("press", "release"):
        board.key(panel, action, "5")
        panel.machine.sleep(100)
    print(*(f"    {line}" for line in evtest.text().splitlines() if line.startswith("Event: ")),
          sep="\n")
    results.append(_verdict(evtest.keys() == [(CODES["5"], 1), (CODES["5"], 0)],
                            "evdev reported one press and one release of KEY_5"))
    return all(results)
