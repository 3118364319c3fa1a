# SPDX-License-Identifier: GPL-2.0-only
"""What ch45xctl draw makes of its input, under ASan and UBSan. The framebuffer is a plain file."""

import re
import select
import subprocess
from random import Random

import pytest

from machines import system
from host.test_ctl import Board, cells, fuzz

WIDTH, HEIGHT = 16, 8
# Its white pixels are the first of the top row, and the last two of the next.
PLAIN = "P1\n# A comment\n3 2\n0 1 1\n1 0 0\n"
RAW = b"P4\n3 2\n\x60\x80"
LIT = {(0, 0), (1, 1), (2, 1)}


class Matrix(Board):
    def __init__(self, root):
        super().__init__(system.program(), root)
        (self.node / "wch,digits").unlink()
        self.fill(self.node, {"wch,matrix": cells(2, 1)})
        self.fill(self.display.parent / "graphics/fb1", {"virtual_size": b"16,8\n"})
        self.fill(root / "dev", {"fb1": b"\xff" * 16})

    def lit(self):
        bits = int.from_bytes((self.root / "dev/fb1").read_bytes(), "little")
        return {(x, y) for x in range(WIDTH) for y in range(HEIGHT) if bits >> y * WIDTH + x & 1}


@pytest.fixture
def matrix(tmp_path):
    return Matrix(tmp_path)


def raw(rows):
    return b"P4 %d %d\n" % (len(rows[0]), len(rows)) + b"".join(
        int(row + "1" * (-len(row) % 8), 2).to_bytes((len(row) + 7) // 8, "big") for row in rows)


def plain(rows):
    return "\n".join([f"P1 {len(rows[0])} {len(rows)}", *rows, ""]).encode()


@pytest.mark.parametrize("encode", [raw, plain])
@pytest.mark.parametrize("width, height", [(1, 1), (9, 3), (16, 8), (17, 9), (4096, 2), (2, 4096)])
def test_a_picture_is_drawn_from_the_top_left_and_cut(matrix, encode, width, height):
    chance = Random(width)
    rows = ["".join(chance.choices("01", k=width)) for _ in range(height)]
    for options, colour in (((), "0"), (("--invert",), "1")):
        assert matrix.run("draw", *options, stdin=encode(rows)) == (0, "", "")
        assert matrix.lit() == {(x, y) for y, row in enumerate(rows[:HEIGHT])
                                for x, pixel in enumerate(row[:WIDTH]) if pixel == colour}


@pytest.mark.parametrize("data", [
    RAW, RAW + b"\n", RAW.replace(b"\n", b"\r\n"), b"P4#a\n3#b\n2#c\n\x60\x80", b"p4 3 2 \x60\x80",
    b"P1 3 2 011100", b"P1 3 2\t011 # mid\r100", PLAIN.encode() + b"\x1a",
    b"P1 1 1 0\n\x1a" + RAW,
    PLAIN.replace("\n", "\r\n").encode(), PLAIN.encode("utf-8-sig") * 2, PLAIN.encode("utf-16") * 2,
    ("\ufeff" + PLAIN).encode("utf-16-be"), PLAIN.encode("utf-32")], ids=repr)
def test_ordinary_variants(matrix, data):
    (matrix.root / "a b.pbm").write_bytes(data)
    assert matrix.run("draw", "a b.pbm") == (0, "", "") and matrix.lit() == LIT


@pytest.mark.parametrize("header", [b"P4\n8 1\n", b"P4 8 1\r", b"P4\r\n8 1\r\n"], ids=repr)
@pytest.mark.parametrize("byte", b"\n #\0")
def test_raw_pixels_may_look_like_white_space(matrix, header, byte):
    assert matrix.run("draw", "--invert", "-", stdin=header + bytes([byte]))[0] == 0
    assert matrix.lit() == {(x, 0) for x in range(8) if byte << x & 0x80}


BAD = [(b"\x89PNG\r\n", "is PNG, not PBM"), (b"\xff\xd8\xff", "is JPEG, not PBM"),
       (b"GIF89a", "is GIF, not PBM"), (b"P6 1", "is PPM, not PBM"), (b"hello", "is not PBM"),
       (b"P4 4097", "is past the limit of 4096 by 4096"), (b"P1 1 9999999999", "past the limit"),
       (b"P1 0 1 ", "does not give its width"), (b"P1 -1 ", "does not give its width"),
       (b"P1 3x2 ", "does not give its width"), (b"P1 1 2 1 2", "not 0 or 1"),
       (b"P1 #" + b"x" * 66000, "65536 characters of blanks")]


@pytest.mark.parametrize("data, cause", BAD, ids=[cause for _, cause in BAD])
def test_a_bad_picture_is_refused_at_once_and_the_last_good_one_stays(matrix, data, cause):
    with subprocess.Popen([matrix.program, "draw"], cwd=matrix.root, bufsize=0,
                          stdin=subprocess.PIPE, stderr=subprocess.PIPE) as draw:
        draw.stdin.write(RAW + data)
        assert select.select([draw.stderr], [], [], 60)[0]
        said = draw.stderr.read().decode()
    assert draw.returncode == 2 and matrix.lit() == LIT
    assert re.match(f"ch45xctl: picture 2 of standard input .*{cause}", said)
    assert "convert - -resize 16x8 pbm:- | ch45xctl draw" in said


@pytest.mark.parametrize("data", [RAW, PLAIN.strip().encode()], ids=["raw", "plain"])
def test_a_picture_that_is_cut_anywhere_changes_nothing(matrix, data):
    for length in range(len(data)):
        status, _, said = matrix.run("draw", stdin=data[:length])
        assert status == 2 and len(matrix.lit()) == WIDTH * HEIGHT
        assert ("is missing", "is not PBM", "is cut short")[min(length, 2)] in said


def test_a_file_s_name_stays_text_in_the_advice(matrix):
    (matrix.root / "-a $(b).png").write_bytes(b"\x89PNG")
    assert "convert './-a $(b).png' -resize" in matrix.run("draw", "--", "-a $(b).png")[2]


@pytest.mark.parametrize("args, status, cause", [
    (["nothing.pbm"], 2, "No such file"), (["dev"], 1, "Is a directory"),
    (["--fps", "0"], 2, "from 0.001 to 1000"), (["a", "b"], 2, 'does not expect "b"')])
def test_wrong_arguments_are_named(matrix, args, status, cause):
    result = matrix.run("draw", *args)
    assert result[0] == status and cause in result[2]


def test_digits_are_no_matrix(tmp_path):
    status, _, said = Board(system.program(), tmp_path).run("draw", stdin=RAW)
    assert status == 3 and "no panel has a dot matrix" in said


def test_fuzz_the_reader(tmp_path):
    seeds = [RAW * 2, PLAIN.encode() * 2, PLAIN.encode("utf-16"), raw(["10" * 9] * 7),
             plain(["01" * 9] * 7), *(data for data, _ in BAD[:-1])]
    fuzz(tmp_path, ("fuzz/pbm", "show/pbm"), seeds, "-timeout=60")
