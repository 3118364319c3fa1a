# SPDX-License-Identifier: GPL-2.0-only
"""The demo with nobody at the keyboard: text, a scroll and a key, each checked."""

import re

from machines.panel import Panel

from . import film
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


def _temperature(board: Board, panel: Panel) -> bool:
    _type(panel, "ch45xctl text --align right –3.5℃")
    return _verdict(_look(board, panel) == [0, 0, 0, 0x40, 0xcf, 0x6d, 0x63, 0x39],
                    "the display shows -3.5°C, on the right")


def _clock(board: Board, panel: Panel) -> bool:
    _type(panel, "date -s 12:34:00; ch45xctl clock --blink &")
    panel.machine.sleep(1000)
    views = []
    for _ in range(2):
        views.append(_look(board, panel))
        panel.machine.sleep(500)
    panel.machine.sh("killall ch45xctl")
    return _verdict(sorted(views) == [[0x06, 0x5b, 0x4f, 0x66, colon] for colon in (0, 3)],
                    "the clock shows 12:34, and its colon blinks")


def _greeting(board: Board, panel: Panel) -> bool:
    _type(panel, "ch45xctl text --scroll 200 --gap 3 'Grüße, Світ'")
    views: list[list[int]] = []
    while panel.read("scroll_passes") == "0\n" and len(views) < 400:
        if board.view(panel) not in views[-1:]:
            views.append(board.view(panel) if len(views) % 27 else _look(board, panel))
        panel.machine.sleep(100)
    strip = bytes(view[0] for view in views)
    return _verdict(strip.endswith(bytes(16)) and len(re.findall(b"[^\0]+", strip)) == 10 and
                    all(after[:-1] == view[1:] for view, after in zip(views, views[1:])),
                    "Grüße, Світ has scrolled by, with a gap after it")


def _animation(board: Board, panel: Panel) -> bool:
    film.install(panel.machine)
    _type(panel, f"ch45xctl clear; {film.COMMAND} &")
    while not any(board.view(panel)) and not panel.machine.attempt("pidof ch45xctl")[0]:
        panel.machine.sleep(10)
    panel.machine.sleep(500 // film.FPS)
    views = []
    for frame in range(len(film.PATH)):
        views.append(board.view(panel) if frame % 15 else _look(board, panel))
        panel.machine.sleep(1000 // film.FPS)
    return _verdict(views == [film.columns(*place) for place in film.PATH],
                    f"a ball has bounced across, in {len(views)} frames")


SCENES = {"temperature": _temperature, "clock": _clock, "greeting": _greeting,
          "animation": _animation}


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
        moved = len(panel.digit_lines()) or len(view)
        results.append(_verdict(view != before and view[:moved - 1] == before[1:moved],
                                "the text has moved one step to the left"))

    results += [SCENES[scene](board, panel) for scene in board.scenes]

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
