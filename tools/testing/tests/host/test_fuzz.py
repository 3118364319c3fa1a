# SPDX-License-Identifier: GPL-2.0-only
"""
Coverage-guided fuzzing of the driver's parsers, for CH45X_FUZZ_SECONDS each.

The sanitizers and the harness watch every input. Those that the fuzzer keeps, for reaching new
code, then go before the oracle. An input that crashes is saved in the cache, under findings/.
"""

import os
import re
from random import Random

import pytest

from machines import pure
from machines.cache import CACHE, Unmet, run
from pure import nodes, oracle, texts
from pure.datasheets import CHIPS

SECONDS = max(1, int(os.environ.get("CH45X_FUZZ_SECONDS", 3)))


def fill(folder, contents):
    folder.mkdir()
    for number, data in enumerate(contents):
        (folder / str(number)).write_bytes(data)
    return folder


@pytest.fixture
def fuzz(tmp_path):
    def fuzz(option, seeds):
        """Return the seeds, and the inputs that the fuzzer adds to them."""
        corpus = fill(tmp_path / "corpus", seeds)
        findings = CACHE / "findings"
        findings.mkdir(parents=True, exist_ok=True)
        log = run(pure.fuzzer(), option, "-seed=1", f"-max_total_time={SECONDS}", "-max_len=4400",
                  "-timeout=60", "-print_final_stats=1", f"-artifact_prefix={findings}/", corpus,
                  error=Unmet)
        executions = int(re.search(r"number_of_executed_units: (\d+)", log)[1])
        inputs = [path.read_bytes() for path in sorted(corpus.iterdir())]
        print(f"{executions} executions, {len(inputs) - len(seeds)} new inputs")
        assert executions >= len(seeds)
        return inputs

    return fuzz


def fuzz_writes(fuzz, tmp_path, target, panels, seeds, check):
    """An input is one byte that picks a panel, and then what is written to it."""
    folder = fill(tmp_path / "panels", [node.pack() for node in panels])
    inputs = fuzz(f"--{target}={folder}",
                  [bytes([index % len(panels)]) + seed for index, seed in enumerate(seeds)])
    with pure.driver() as driver:
        for index, node in enumerate(panels):
            panel = oracle.accepted(driver, node)
            for data in inputs:
                if data and data[0] % len(panels) == index:
                    check(panel, data[1:])


def test_text(fuzz, tmp_path):
    rng = Random("text")
    panels = [nodes.possible(rng, chip, lights) for chip in CHIPS
              for lights in ("digits", "digits", "digits", "matrix")]
    seeds = [kind(rng, 8) for kind in texts.KINDS for _ in panels]
    seeds += [("°" * 1024).encode(encoding) for encoding in ("utf-8", "utf-16")]
    fuzz_writes(fuzz, tmp_path, "text", panels, seeds, oracle.Panel.check_text)


def test_segments(fuzz, tmp_path):
    rng = Random("segments")
    panels = [nodes.possible(rng, chip, "digits") for chip in CHIPS for _ in range(4)]
    seeds = [texts.words(rng, digits, 8) for digits in (1, 4, 16) for _ in panels]
    fuzz_writes(fuzz, tmp_path, "segments", panels, seeds, oracle.Panel.check_segments)


def test_glyphs(fuzz, tmp_path):
    rng = Random("glyphs")
    panels = [nodes.possible(rng, chip, kind) for chip in CHIPS for kind in ("digits", "matrix")]
    seeds = [texts.glyph_lines(rng, 4, columns) for columns in (1, 1, 8) for _ in panels]
    fuzz_writes(fuzz, tmp_path, "glyphs", panels, seeds, oracle.Panel.check_glyphs)


def test_wiring(fuzz):
    rng = Random("wiring")
    inputs = fuzz("--wiring", [nodes.possible(rng).pack() for _ in range(200)])
    with pure.driver() as driver:
        for data in inputs:
            oracle.wire(driver, nodes.Node.unpack(data))
