# SPDX-License-Identifier: GPL-2.0-only
"""Fuzzing of ch45xctl's readers of trees, overlays and boot files, for CH45X_FUZZ_SECONDS each.

An input that fails is saved in the cache, under findings/.
"""

import os
import re
import shutil

import pytest

from cards.other_boards import ODROID_C4, ROCK64, ZERO2
from machines import ctl, overlays
from machines.cache import CACHE, WARNINGS, Unmet, run
from machines.system import BOARDS, SANITIZERS, System
from common import ONE_WIRE, done

SECONDS = max(1, int(os.environ.get("CH45X_FUZZ_SECONDS", 3)))
BOOT_FILES = [
    b"\xef\xbb\xbfdtparam=spi=on\r\n[pi4]\r\ndtoverlay=w1,gpiopin=17\r\ndtparam=gpiopin\r\n[all]",
    b"os_prefix=a/\noverlay_prefix=/b\ndevice_tree=c\n[tryboot]\ninclude\tuEnv.txt\n[gpio4=1]\n",
    b"uname_r=1\ndtb=a.dtb\nenable_uboot_overlays=1\nuboot_overlay_addr4=\"x.dtbo\" # y\na=\\\n",
    b"fdtfile=../base.dtb\noverlays=w1\nuser_overlays='a' b # c\r\nparam_a=1",
    b"default b\nLABEL a\n fdt /base.dtb\nlabel b\n\tfdtdir ..\n\tfdtoverlays /a.dtbo b \nmenu x",
    b"export U_BOOT_FDT_OVERLAYS='a.dtbo' # b\nU_BOOT_FDT_OVERLAYS_DIR=\"/c/\"\n",
    b"U_BOOT_FDT_OVERLAYS=a.dtbo;\nU_BOOT_UPDATE=\n"]


@pytest.fixture(scope="module")
def fuzzer(tmp_path_factory):
    """The tool's objects, less its main(), with the fuzzer's"""
    flags = ["-O1", "-g", WARNINGS, *SANITIZERS]
    objects = ctl.build("fuzzed", "CC=clang",
                        f"CFLAGS={' '.join(flags)} -fsanitize=fuzzer-no-link").parent
    program = tmp_path_factory.mktemp("fuzzer") / "fuzz"
    # By their sources, as the build folder may also hold the objects of files that have moved.
    parts = [objects / source.relative_to(ctl.SOURCE).with_suffix(".o")
             for source in ctl.SOURCE.glob("*/*.c") if source.parent.name != "fuzz"]
    run("clang", *flags, "-Wall", "-Wextra", "-D_GNU_SOURCE", "-fsanitize=fuzzer", "-Wl,--wrap=die",
        "-o", program, ctl.SOURCE / "fuzz/boot.c", *parts, "-lfdt", "-levdev")
    return program


def trees(folder):
    for kind in BOARDS:
        card = System(folder / kind, kind)
        done(card, "ch45xctl setup -y --chip ch451 --bus spi --digits 2 --led a=DIG4/SEG0 --keys 1;"
             "ch45xctl setup -y --chip ch423 --relays a --label b --force")
        yield from (path.read_bytes() for path in card.folder.glob("*.dtbo"))
    for board in ZERO2, ROCK64, ODROID_C4:
        yield overlays.board(board.tree).read_bytes()
    for path in (overlays.board("bare"), *map(overlays.overlay, ("ch451-spi", "ch455-i2c-gpio"))):
        yield path.read_bytes()


@pytest.mark.parametrize("what", ["trees", "boot files"])
def test_fuzz(fuzzer, tmp_path, what):
    seeds = list(trees(tmp_path)) if what == "trees" else BOOT_FILES
    for folder in (tmp_path / "corpus", tmp_path / "boot/overlays", tmp_path / "boot/extlinux",
                   tmp_path / "etc/default", CACHE / "findings"):
        folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (tmp_path / f"corpus/{number}").write_bytes(seed)
    shutil.copy(overlays.board("bare"), tmp_path / "base.dtb")
    overlays.compile_tree(f"/dts-v1/; /plugin/; {ONE_WIRE}", tmp_path / "overlay.dtbo")
    shutil.copy(tmp_path / "overlay.dtbo", tmp_path / "boot/overlays/w1.dtbo")

    # The tool frees little, as it is short-lived. So a long run is made of several short ones.
    for round in range(-(-SECONDS // 5)):
        log = run(fuzzer, f"-seed={round + 1}", f"-max_total_time={min(SECONDS, 5)}",
                  "-detect_leaks=0", "-rss_limit_mb=8000", "-timeout=20",
                  f"-artifact_prefix={CACHE}/findings/ch45xctl-boot-", "corpus", cwd=tmp_path,
                  error=Unmet)
        print(log.splitlines()[-1])
        assert int(re.search(r"Done (\d+) runs", log)[1]) >= len(seeds)
