# SPDX-License-Identifier: GPL-2.0-only
"""The cache does not grow with each change."""

import os
import time

from machines import cache


def test_old_builds_make_way_for_new_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "CACHE", tmp_path)

    def use(name, hours_ago):
        path = cache.entry(f"built/{name}", lambda into: (into / "file").touch())
        os.utime(f"{path}.lock", (time.time() - 3600 * hours_ago,) * 2)

    use("driver-6.1-000000000000", 99)
    for number in range(10):
        use(f"driver-6.12-{number:012x}", 20 - number)
    use("driver-6.12-000000000008", 0.1)
    use("driver-6.12-aaaaaaaaaaaa", 0)
    use("driver-6.12-bbbbbbbbbbbb", 0)
    kept = ["6.1-000000000000", "6.12-000000000008", "6.12-aaaaaaaaaaaa", "6.12-bbbbbbbbbbbb"]
    assert sorted(os.listdir(tmp_path / "built")) == \
        [f"driver-{name}{ending}" for name in kept for ending in ("", ".lock")]
