# SPDX-License-Identifier: GPL-2.0-only
"""No test is left out in silence for what it needs of the kernel."""

import shutil
import subprocess
import sys

from machines.cache import CACHE, TESTING


def test_a_missing_option_is_counted_and_a_misspelt_one_is_an_error(tmp_path):
    shutil.copy(TESTING / "tests/conftest.py", tmp_path)
    (tmp_path / "test_it.py").write_text("import pytest\n" + "".join(
        f"@pytest.mark.needs('{option}')\ndef test_{option}(): pass\n"
        for option in ("I2C", "MAX6959", "SUSPNED")))
    said = subprocess.run(
        [sys.executable, "-B", "-m", "pytest", "-o", "markers=needs", "--kernel=6.12"], text=True,
        cwd=tmp_path, env={"PYTHONPATH": f"{TESTING}:{TESTING}/tests", "CH45X_CACHE": CACHE},
        stdout=subprocess.PIPE).stdout
    assert "1 passed, 1 skipped, 1 error" in said and "kernels.py: SUSPNED" in said
