# SPDX-License-Identifier: GPL-2.0-only
"""One Debian guest for each worker. It has the rig of every test here that names one."""

import pytest

from machines import distro
from machines.panel import Panel


@pytest.fixture(scope="session")
def debian(request, kernel):
    items = [item for item in request.session.items if "debian" in item.fixturenames]
    rigs = {rig for item in items for mark in item.iter_markers("also") for rig in mark.args}
    rigs |= {item.callspec.params["rig"] for item in items if "rig" in item.fixturenames}
    with distro.boot(kernel, rigs) as machine:
        yield machine


@pytest.fixture
def plug(debian):
    """Connects a rig, and waits for udev. That loads the driver too."""
    panels = []

    def connect(rig, script=""):
        panels.append(Panel(debian, rig))
        panels[-1].do(script)
        panels[-1].connect()
        debian.sh("udevadm settle")
        return panels[-1]

    yield connect
    debian.sh("pkill -KILL -U member; sleep 0.1; rm -rf /tmp/*")
    for panel in panels:
        assert panel.state().violation == ""
        panel.remove()
    debian.sh("udevadm settle")
    debian.check_health()


@pytest.fixture
def panel(plug, rig):
    return plug(rig)
