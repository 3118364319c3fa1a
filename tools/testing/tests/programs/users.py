# SPDX-License-Identifier: GPL-2.0-only
"""Running the manual's commands in the Debian guest, as the people who would type them."""

import shlex

from machines.system import recipe

PROGRAMS = "Documentation/programs.md"


def as_user(name, command):
    """A command line that runs this in /tmp, as "member", who is in the group ch45x, or "user"."""
    return (f"setpriv --reuid {name} --regid {name} --init-groups env -C /tmp HOME=/tmp "
            f"bash -o pipefail -ec {shlex.quote(command)}")


def member(machine, command):
    return machine.sh(as_user("member", command))


def root(machine, command):
    return machine.sh(f'sudo() {{ "$@"; }}; set -e; {command}')


def python(machine, title):
    """The command that runs an example of programs.md, with a cache that a user may write"""
    machine.put("/tmp/example.py", recipe(title, "python", PROGRAMS).encode())
    return "PYTHONPYCACHEPREFIX=/var/tmp/python python3 /tmp/example.py"


def wait_until(machine, condition, seconds=30):
    for _ in range(10 * seconds):
        if condition():
            return
        machine.sleep(100)
    assert condition(), machine.sh("journalctl -n 12 --no-pager")
