# SPDX-License-Identifier: GPL-2.0-only
"""make coverage: which lines of drivers/ the behaviour suite runs, by the debug kernel's gcov."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from machines import build, kernels
from machines.cache import run
from machines.machine import Machine

KERNEL = "7.x-debug"


def save(machine: Machine) -> None:
    """Keep a machine's counts, which would go when it stops."""
    folder = Path(tempfile.mkdtemp(dir=os.environ["CH45X_COVERAGE"]))
    built = build.driver(machine.kernel).parent
    for path in machine.sh("find /sys/kernel/debug/gcov -name '*.gcda'").split():
        name = Path(path[path.rindex("drivers/"):])
        copy = folder / "-".join(name.parts)
        copy.write_bytes(machine.read_bytes(path))
        shutil.copy(built / name.with_suffix(".gcno"), copy.with_suffix(".gcno"))


def report(folder: Path) -> None:
    hits: dict[str, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for counts in folder.glob("*/*.gcda"):
        output = run(f"{kernels.ARM64.triplet}-gcov", "--json-format", "--stdout", counts)
        for file in json.loads(output[output.index("{"):])["files"]:
            name = os.path.normpath(file["file"])
            for line in file["lines"] if name.startswith("drivers/") else []:
                hits[name][line["line_number"]] += line["count"]

    for name, lines in sorted(hits.items()):
        missed = [number for number, count in sorted(lines.items()) if not count]
        print(f"{name:38} {len(lines) - len(missed):4}/{len(lines):<4}", *missed)
    counted = [count for lines in hits.values() for count in lines.values()]
    ran = sum(map(bool, counted))
    print(f"{ran} of {len(counted)} lines ran: {100 * ran / len(counted):.1f}%")


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        status = subprocess.call([sys.executable, "-m", "pytest", "--kernel", KERNEL,
                                  "tests/kernel"], env={**os.environ, "CH45X_COVERAGE": folder})
        report(Path(folder))
    return status


if __name__ == "__main__":
    sys.exit(main())
