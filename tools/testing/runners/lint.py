# SPDX-License-Identifier: GPL-2.0-only
"""The linters on all code, and the type checkers on all but the tests."""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Callable

from machines import kernels
from machines.cache import ROOT, TESTING, BedError, run

from . import structure

# Advice to call something that only the kernel has
KERNEL_ONLY = ("PREFER_DEFINED_ATTRIBUTE_MACRO,PREFER_KERNEL_TYPES,PREFER_FALLTHROUGH,"
               "STRCPY,STRNCPY,SSCANF_TO_KSTRTO,CONSIDER_KSTRTO,BIT_MACRO,ARRAY_SIZE,"
               "INIT_ATTRIBUTE")
# What a driver outside the kernel's tree, and its test rig, cannot help
OUT_OF_TREE = "LINUX_VERSION_CODE,CONSTANT_COMPARISON,UNDOCUMENTED_DT_STRING"


def files(*patterns: str) -> list[Path]:
    listed = run("git", "-c", "safe.directory=*", "ls-files", "-co", "--exclude-standard", "--",
                 *patterns, cwd=ROOT)
    return [ROOT / name for name in listed.splitlines() if (ROOT / name).is_file()]


def is_about_a_loop(finding: str) -> bool:
    """A macro such as the kernel's for_each_...() must name its variable bare, and often."""
    found = re.match(r"(\S+):(\d+): CHECK:MACRO_ARG_(REUSE|PRECEDENCE)", finding)
    if not found:
        return False
    line = (ROOT / found[1]).read_text().splitlines()[int(found[2]) - 1]
    return line.startswith("#define for_each_")


def checkpatch() -> None:
    findings: list[str] = []
    in_kernel = files("drivers/*.[ch]", "drivers/Kconfig", "tools/testing/models/*.[ch]")
    programs = [path for path in files("*.[ch]") if path not in in_kernel]
    for paths, ignored in ((in_kernel, OUT_OF_TREE), (programs, KERNEL_ONLY)):
        # Its findings decide, and not its status, as it cannot be told to pass over one line.
        report = run("sh", "-c", '"$@" || [ $? = 1 ]', "sh",
                     kernels.source() / "scripts/checkpatch.pl", "--no-tree", "--strict", "--terse",
                     "--no-summary", "--show-types", "--ignore", ignored, "-f",
                     *(path.relative_to(ROOT) for path in paths), cwd=ROOT)
        findings += [line for line in report.splitlines() if line and not is_about_a_loop(line)]
    for litter in ROOT.glob(".checkpatch-camelcase.*"):
        litter.unlink()
    if findings:
        raise BedError("\n".join(findings))


def shape() -> None:
    found = structure.crowded(files("*.[ch]", "*.py", "*.sh", "*.dts[io]", ":!tools/testing/tests"))
    for top, layers in structure.LAYERS.items():
        found += structure.upward_includes(ROOT / top, layers)
    for top in ("drivers", "tools/testing/models"):
        found += structure.circle(ROOT / top)
    if found:
        raise BedError("\n".join(found))


def sparse() -> None:
    with tempfile.TemporaryDirectory() as copy:
        shutil.copy(ROOT / "Kbuild", copy)
        shutil.copytree(ROOT / "drivers", f"{copy}/drivers",
                        ignore=shutil.ignore_patterns("*.o", "*.cmd"))
        output = kernels.get(kernels.DEFAULT).make(f"M={copy}", "W=1", "C=2", "modules")
        ours = [line for line in output.splitlines() if copy in line and "note:" not in line]
    if ours:
        raise BedError("\n".join(ours))


def kernel_doc() -> None:
    run(sys.executable, kernels.source() / "scripts/kernel-doc", "-none", "-Wall", "-Werror",
        *files("drivers/*.[ch]"))


def shellcheck() -> None:
    def is_script(path: Path) -> bool:
        first = path.read_bytes().split(b"\n")[0]
        return first.startswith(b"#!") and first.endswith(b"sh")

    run("shellcheck", "-x", *filter(is_script, files()), *files("*.sh"), cwd=ROOT)


def flake8() -> None:
    run(sys.executable, "-m", "flake8", *files("*.py"), cwd=TESTING)


def mypy() -> None:
    run(sys.executable, "-m", "mypy", *files("*.py", ":!tools/testing/tests"), cwd=TESTING)
    run("env", "MYPYPATH=.:tests", sys.executable, "-m", "mypy", "-p", "pure", cwd=TESTING)


def main() -> int:
    checks: list[Callable[[], None]] = [checkpatch, shape, sparse, kernel_doc, shellcheck, flake8,
                                        mypy]
    checks = [check for check in checks if check.__name__ in sys.argv[1:]] or checks
    failed = 0
    for check in checks:
        try:
            check()
            print(f"{check.__name__}: clean", flush=True)
        except BedError as error:
            failed += 1
            print(f"{check.__name__}: FAILED\n{str(error).split(' failed:', 1)[-1]}", flush=True)
    if "CH45X_TALLY" in os.environ:
        with open(os.environ["CH45X_TALLY"], "a") as tally:
            print(len(checks) - failed, failed, file=tally)
    return failed


if __name__ == "__main__":
    sys.exit(main())
