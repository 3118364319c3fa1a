# SPDX-License-Identifier: GPL-2.0-only
"""make coverage: which lines of the driver and of ch45xctl the tests run, by gcov.

The driver is counted by the debug kernel. The tool is counted on the host, and in the machine that
the tests share on the usual kernel.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from machines import build, ctl, kernels
from machines.cache import BedError, run
from machines.machine import Machine

TOOL_TESTS = ("tests/kernel", "tests/host", "-k", "ctl or setup or doctor or recipes")
# For each part: the variable that turns its counting on, and the arguments for pytest
PARTS = {"driver": ("CH45X_COVERAGE", ("--kernel", "7.x-debug", "tests/kernel")),
         "tool": ("CH45X_TOOL_COVERAGE", TOOL_TESTS)}


def save(machine: Machine) -> None:
    """Keep a machine's counts, which would go when it stops. Each goes beside gcc's notes."""
    if "CH45X_COVERAGE" in os.environ:
        folder = Path(tempfile.mkdtemp(dir=os.environ["CH45X_COVERAGE"]))
        built = build.driver(machine.kernel).parent
        for path in machine.sh("find /sys/kernel/debug/gcov -name '*.gcda'").split():
            name = Path(path[path.rindex("drivers/"):])
            copy = folder / "-".join(name.parts)
            copy.write_bytes(machine.read_bytes(path))
            shutil.copy(built / name.with_suffix(".gcno"), copy.with_suffix(".gcno"))

    if ctl.COUNTS:
        folder = Path(tempfile.mkdtemp(dir=ctl.COUNTS))
        for path in machine.sh(f"find {ctl.GUEST_COUNTS} -name '*.gcda' 2>/dev/null; :").split():
            name = Path(path.removeprefix(ctl.GUEST_COUNTS))
            copy = folder / "-".join(name.parts[-2:])
            copy.write_bytes(machine.read_bytes(path))
            shutil.copy(name.with_suffix(".gcno"), copy.with_suffix(".gcno"))


def report(part: str, folder: Path) -> None:
    hits: dict[str, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for counts in folder.rglob("*.gcda"):
        # On the host, a count's path below the folder is that of its object file.
        notes = counts.with_suffix(".gcno")
        if not notes.exists():
            shutil.copy("/" / notes.relative_to(folder), notes)

        output = run(f"{kernels.ARM64.triplet}-gcov", "--json-format", "--stdout", counts)
        for file in json.loads(output[output.index("{"):])["files"]:
            name = os.path.normpath(file["file"])
            is_ours = name.startswith("drivers/") if part == "driver" else name[0] != "/"
            for line in file["lines"] if is_ours else []:
                hits[name][line["line_number"]] += line["count"]

    for name, lines in sorted(hits.items()):
        missed = [number for number, count in sorted(lines.items()) if not count]
        print(f"{name:38} {len(lines) - len(missed):4}/{len(lines):<4}", *missed)
    counted = [count for lines in hits.values() for count in lines.values()]
    ran = sum(map(bool, counted))
    print(f"{ran} of the {part}'s {len(counted)} lines ran: {100 * ran / len(counted):.1f}%",
          flush=True)


def main() -> int:
    failed = False
    for part in sys.argv[1:] or PARTS:
        if part not in PARTS:
            raise BedError(f"PART is {' or '.join(PARTS)}, not {part!r}")
        variable, arguments = PARTS[part]
        with tempfile.TemporaryDirectory() as folder:
            failed |= bool(subprocess.call([sys.executable, "-m", "pytest", *arguments],
                                           env={**os.environ, variable: folder}))
            report(part, Path(folder))
    return failed


if __name__ == "__main__":
    sys.exit(main())
