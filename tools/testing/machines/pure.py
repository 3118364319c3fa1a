# SPDX-License-Identifier: GPL-2.0-only
"""The driver's pure files, unchanged, in programs for the host that run under ASan and UBSan."""

import contextlib
import functools
import json
import re
import struct
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Iterator

from .cache import ROOT, TESTING, WARNINGS, Unmet, built, digest, run

DRIVERS = ROOT / "drivers"
HARNESS = TESTING / "tests/pure"
PURE = ("chips/*.c", "core/plan.c", "core/want.c", "wiring/*.c", "fonts/*.c", "text/*.c",
        "draw/*.c")
# The headers that the host has for user space, and that are good as they are
FROM_HOST = {"errno.h", "limits.h", "map_to_14segment.h", "map_to_7segment.h", "stddef.h",
             "swab.h", "types.h"}
FLAGS = ("-std=gnu11", "-D_GNU_SOURCE", "-funsigned-char", "-O1", "-g", "-Wall", WARNINGS,
         "-Wno-format", "-fsanitize=address,undefined", "-fno-sanitize-recover=all")


@functools.cache
def program(name: str, *flags: str, more: tuple[Path, ...] = ()) -> Path:
    """A build of the pure files with pure/<name>.c."""
    sources = [path for pattern in PURE for path in sorted(DRIVERS.glob(pattern))]
    sources += [HARNESS / f"{part}.c" for part in ("kernel", "harness", name)]
    sources += more
    headers = [*DRIVERS.rglob("*.h"), *HARNESS.glob("*.h")]
    files = [*sources, *headers]

    def fill(into: Path) -> None:
        text = "".join(path.read_text() for path in files if DRIVERS in path.parents)
        for header in set(re.findall(r"#include <linux/(.*)>", text)) - FROM_HOST:
            empty = into / "linux" / header
            empty.parent.mkdir(parents=True, exist_ok=True)
            empty.touch()
        shared = digest(headers)
        objects = {into / f"{digest(shared, source)}.o": source for source in sources}
        for target, source in objects.items():
            if not target.exists():
                run("clang", *FLAGS, *flags, "-I", into, "-I", DRIVERS, "-include",
                    HARNESS / "kernel.h", "-c", "-o", target, source)
        run("clang", *FLAGS, *flags, "-o", into / name, *objects)

    return built(f"pure-{name}", digest(*FLAGS, *flags), digest(files), fill) / name


def fuzzer() -> Path:
    return program("fuzz", "-fsanitize=fuzzer")


class Driver:
    """Makes the requests that pure/serve.c answers."""

    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin and process.stdout
        self._requests, self._answers = process.stdin, process.stdout

    def ask(self, request: str, data: bytes) -> Any:
        self._requests.write(request.encode() + struct.pack("=I", len(data)) + data)
        self._requests.flush()
        line = self._answers.readline()
        if not line.endswith(b"\n"):
            raise Unmet(f"the driver died of request {request!r} with {data!r}")
        return json.loads(line)


@contextlib.contextmanager
def driver() -> Iterator[Driver]:
    """Raises at the end if a sanitizer had anything to say, of leaks too."""
    with tempfile.TemporaryFile() as log:
        with subprocess.Popen(program("serve"), stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=log) as process:
            try:
                yield Driver(process)
            finally:
                process.communicate()
                log.seek(0)
                if process.returncode:
                    raise Unmet(log.read().decode(errors="replace"))
