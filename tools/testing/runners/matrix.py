# SPDX-License-Identifier: GPL-2.0-only
"""make test-all: every group of tests, on every kernel that it is for."""

import subprocess
import sys

from machines import kernels

# Those of "make test" come first, so that it can be left out when it has just run.
RUNS = [(kernels.DEFAULT, "tests/kernel tests/host"),
        (kernels.DEFAULT, "tests/install"),
        (kernels.DEFAULT, "tests/programs"),
        (kernels.DEFAULT, "tests/pi"),
        (kernels.DEFAULT, "tests/power"),
        (kernels.DEFAULT, "tests/u_boot"),
        *((name, "tests/kernel") for name in kernels.NAMES if name != kernels.DEFAULT),
        ("7.x", "tests/peer"),
        ("7.x-debug", "tests/stress"),
        (kernels.DEFAULT, "tests/fresh")]


def main() -> int:
    failed = []
    for kernel, tests in RUNS["--after-test" in sys.argv:]:
        print(f"== {tests} on {kernel}", flush=True)
        kernels.get(kernel)
        if subprocess.call([sys.executable, "-m", "pytest", "--kernel", kernel, *tests.split()]):
            failed.append(f"{tests} on {kernel}")
    print("Failed: " + ", ".join(failed) if failed else "Every group passed.")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
