# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl under ASan and UBSan, on a folder laid out as sysfs; and what its Makefile installs."""

import os
import re
import select
import shutil
import struct
import subprocess
from random import Random

import pytest

from machines import ctl, pure, system
from machines.cache import CACHE, ROOT, WARNINGS, Unmet, run
from machines.system import SANITIZERS

FUZZ_SECONDS = max(1, int(os.environ.get("CH45X_FUZZ_SECONDS", 3)))
NASTY = b"a\"b'\n*/ ../\\ $(x) %s \x1b[2J\xc2\x9b\xe2\x80\xae\xff \xc2\xb0"
QUOTED = r'''"a\"b'\n*/ ../\\ $(x) %s \x1b[2J\xc2\x9b\xe2\x80\xae\xff °"'''
ANSWERS = "y\n2\n2\n1\na\nb\nc\nd\ne\nf\ng\ndp\nn\n"


def cells(*values):
    return struct.pack(f">{len(values)}I", *values)


@pytest.fixture(scope="module")
def program():
    return system.program()


class Board:
    """One panel of two digits. The program takes its working folder for the root."""

    def __init__(self, program, root, name="panel"):
        self.program, self.root = program, root
        self.node = root / "sys/firmware/devicetree/base" / name
        device = root / "sys/bus/platform/drivers/ch45x/panel"
        self.display = device / "linedisp.0"
        self.fill(self.node, {"compatible": b"wch,ch451\0", "wch,digits": cells(0, 1)})
        self.fill(self.display, {"message": b"\n", "segments": b"00 00\n", "num_chars": b"2\n",
                                 "brightness": b"5\n", "max_brightness": b"16\n",
                                 "scroll_step_ms": b"500\n", "blink": b"\n", "align": b"left\n",
                                 "scrolling": b"0\n"})
        (device / "of_node").symlink_to(self.node)
        (device / "driver").symlink_to(device.parent)
        (root / "sys/bus/platform/devices").symlink_to(device.parent)

    @staticmethod
    def fill(folder, files):
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in files.items():
            (folder / name).write_bytes(data)

    def run(self, *args, stdin=b""):
        """The status, output and errors, which must be UTF-8 with no control but newlines."""
        done = subprocess.run([self.program, *args], cwd=self.root, input=stdin,
                              capture_output=True, env={"ASAN_OPTIONS": "exitcode=99",
                                                        "UBSAN_OPTIONS": "exitcode=99"})
        out, errors = done.stdout.decode(), done.stderr.decode()
        assert 0 <= done.returncode <= 5, (args, stdin, errors)
        assert not re.search("[\0-\x08\x0b-\x1f\x7f-\x9f\u202e]", out + errors)
        return done.returncode, out, errors

    def shown(self):
        data = (self.display / "message").read_bytes()
        return data.removeprefix(b"\xef\xbb\xbf").removesuffix(b"\n").removesuffix(b"\r")


@pytest.fixture
def board(program, tmp_path):
    return Board(program, tmp_path)


@pytest.mark.parametrize("args, cause", [
    ((), "a command is needed"),
    (("wink",), 'there is no command "wink"'),
    (("text", "--align", "top", "1"), '--align: "top" is not left, right or center'),
    (("text", "--gap", "2049", "1"), '--gap: "2049" is not a whole number from 0 to 2048'),
    (("text", "--once", "--scroll", "0", "1"), "--once would never end"),
    *((("blink", word), f'"{word}" is not a list of positions from 0 to 1')
      for word in ("2", "1-0", "x", "0,,", "0-")),
    (("text", "--loud"), '"--loud" is not an option'),
    (("text", "-HI-"), "put -- before text"),
    (("text", "--scroll"), "--scroll needs a value"),
    (("text", "-s", "fast", "1"), '--scroll: "fast" is not a whole number'),
    (("text", "-d", "5", "1"), "--delay is for lines"),
    (("text", "1" * 2047, "2"), "2049 bytes, and the limit is 2048"),
    (("keys", "-n", "0"), '--count: "0" is not a whole number from 1'),
    (("keys", "--hold", "0"), '--hold: "0" is not a whole number from 1'),
    *((("keys", "--timeout", word), f'--timeout: "{word}" is not a number from 0.001 to 1000000')
      for word in ("0", "0.0001", "-1", ".", "1.2.3", "2s", "1000000.001", "99999999999")),
    (("pulse", "strike"), "pulse needs a relay and a time"),
    (("pulse", "strike", "0"), '"0" is not a number of seconds'),
    (("identify", "--all-lines", "--keys"), "--all-lines asks nothing"),
    (("list", "--once"), '"--once" is not an option of list'),
    (("text", "--for", "soon", "1"), '--for: "soon" is not a number'),
    (("text", "--for", "1", "--once", "1"), "leave out --once"),
    (("text", "--form", "2"), '"--form" is not an option of text'),
    (("--gra", "clock"), '"--gra" is not an option of clock'),
    (("--once",), '"--once" needs a command'),
    (("-p", "front", "setup"), "named with --label"),
    *((("clock", "--show", word), f'--show: "{word}" is not a list of up to 16 of time, date')
      for word in ("", "time,weather", "ip," * 17)),
    (("clock", "--every", "0"), '--every: "0" is not a whole number from 1 to 3600'),
    (("clock", "--show", "date,time", "-f", ""), '--format "" gives no text'),
    (("clock", "front"), 'clock does not expect "front"'),
    (("clock", "-f", ""), '--format "" gives no text'),
    *((("brightness", word), f'"{word}" is not 0 to 16')
      for word in ("17", "101%", "1.5", "", "+", "4294967297")),
], ids=lambda value: " ".join(value)[:20] if isinstance(value, tuple) else "")
def test_wrong_usage_is_named_and_changes_nothing(board, args, cause):
    before = {path: path.read_bytes() for path in board.display.iterdir()}
    status, out, errors = board.run(*args)
    assert (status, out) == (2, "") and cause in errors
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize("word, level", [
    ("16", 16), ("+2", 7), ("-99", 0), ("0%", 0), ("1%", 1), ("+75%", 16), ("MAX", 16), ("On", 16),
    ("3\r", 3)])
def test_brightness_words(board, word, level):
    assert board.run("brightness", word) == (0, "", "")
    assert (board.display / "brightness").read_text() == f"{level}\n"


@pytest.mark.parametrize("encoding, mark", [
    ("utf-8", ""), ("utf-8", "\ufeff"), ("utf-16-le", "\ufeff"), ("utf-16-be", "\ufeff"),
    ("utf-16-le", ""), ("utf-16-be", ""), ("utf-32-le", "\ufeff"), ("utf-32-be", "\ufeff")])
def test_lines_in_any_encoding(board, encoding, mark):
    """In UTF-16, one byte of each of the first two letters looks like a line ending."""
    line = "2\u010a\u0d0a°😀"
    for text in (f"{line}\r\n", f"first\r{line}", f"first\n\n{mark}{line}\n"):
        board.fill(board.display, {"message": b"old"})
        assert board.run("text", stdin=(mark + text).encode(encoding)) == (0, "", "")
        assert board.shown() == line.encode()


@pytest.mark.parametrize("data, shown, error", [
    (b"1\r\n" + b"2" * 2049 + b"\r\n3\r\n", b"3", "line 2 is longer than 2048 bytes"),
    (b"12\n3\x004\n", b"12", "line 2 holds a NUL byte"), (b"\0", b"", "line 1 holds a NUL byte"),
    ("1\n23".encode("utf-16")[:-1], b"1", "line 2 ends in the middle of a UTF-16"),
    ("1\n😀".encode("utf-16")[:-2], b"1", "line 2 ends in the middle of a UTF-16"),
], ids=["long", "nul", "only a nul", "cut", "half a pair"])
def test_a_bad_line_is_named_and_skipped(board, data, shown, error):
    status, _, errors = board.run("text", stdin=data)
    assert status == 2 and error in errors and board.shown() == shown


@pytest.mark.parametrize("data", ["1\ud8002".encode("utf-16", "surrogatepass"),
                                  "1".encode("utf-32") + b"\0\0\x11\0" + b"2\0\0\0",
                                  "1\udc002".encode("utf-32", "surrogatepass")],
                         ids=["half a pair", "past Unicode", "the other half"])
def test_what_is_no_character_becomes_the_replacement_character(board, data):
    assert board.run("text", stdin=data)[0] == 0 and board.shown() == "1\ufffd2".encode()


@pytest.mark.parametrize("data, error", [(b"1" * 2049, "is longer than 2048 bytes"),
                                         (b"12\0", "holds a NUL byte")], ids=["long", "nul"])
def test_a_bad_line_is_named_before_it_ends(board, data, error):
    with subprocess.Popen([board.program, "text"], cwd=board.root, bufsize=0,
                          stdin=subprocess.PIPE, stderr=subprocess.PIPE) as text:
        text.stdin.write(data)
        assert select.select([text.stderr], [], [], 60)[0]
        assert error in text.stderr.readline().decode()
        assert text.communicate(b"rest\n42\n")[1] == b""
    assert (text.returncode, board.shown()) == (2, b"42")


@pytest.mark.parametrize("source", ["yes 1 | tr -d '\\n'", "cat /dev/zero"])
@pytest.mark.parametrize("command", ["text", "identify"])
def test_a_line_with_no_end_stops_the_command(board, source, command):
    done = subprocess.run(f"{source} | timeout 60 {board.program} {command}", shell=True,
                          cwd=board.root, text=True, capture_output=True)
    assert done.returncode == 2 and "line 1 does not end" in done.stderr


def test_the_longest_and_shortest_lines(board):
    for line in (b"1" * 2048, b"", b"\xb0"):
        assert board.run("text", stdin=b"\xef\xbb\xbf" * (len(line) > 1) + line + b"\n")[0] == 0
        assert board.shown() == line


@pytest.mark.parametrize("args", [("clock", "-o", "--for", "42"), ("--fo", "42", "clock", "--o"),
                                  ("-of42", "--", "clock")], ids=" ".join)
def test_an_option_may_be_shortened_or_come_before_its_command(board, args):
    assert board.run(*args) == (0, "", "") and board.shown() == b"42"


@pytest.mark.parametrize("sensor, milli, room, shown", [
    ("thermal/thermal_zone0/temp", 48370, 5, "48.4°C"),
    ("hwmon/hwmon0/temp1_input", 48500, 4, "49°C"),
    ("thermal/thermal_zone1/temp", -12040, 4, "-12°"),
    ("hwmon/hwmon2/temp1_input", -20, 4, "0.0°C"),
    ("thermal/thermal_zone0/temp", 100000, 3, "100")])
def test_the_temperature_is_shortened_to_fit(board, sensor, milli, room, shown):
    folder, name = sensor.rsplit("/", 1)
    board.fill(board.root / "sys/class/thermal/cooling_device0", {})
    board.fill(board.root / "sys/class" / folder, {name: b"%d\n" % milli})
    board.fill(board.display, {"num_chars": b"%d\n" % room})
    assert board.run("clock", "--once", "--show", "TEMP\r")[0] == 0
    assert board.shown().decode() == shown


def test_showing_a_page_once_fails_if_it_has_no_data(board):
    status, _, errors = board.run("clock", "--once", "--show", "temp")
    assert status == 1 and "no sensor" in errors


def test_the_version_is_that_of_the_packages(board):
    version = re.search('PACKAGE_VERSION="(.*)"', (ROOT / "dkms.conf").read_text())[1]
    assert board.run("--version") == (0, f"ch45xctl {version}\n", "")


@pytest.mark.parametrize("command, cause", [("list >/dev/full", "No space left"),
                                            ("text <.", "Is a directory")])
def test_output_or_input_that_fails_is_an_error(board, command, cause):
    done = subprocess.run(f"{board.program} {command}", shell=True, cwd=board.root, text=True,
                          capture_output=True, timeout=60)
    assert done.returncode == 1 and cause in done.stderr


def test_list_fails_if_it_has_nothing_to_list(board):
    status, out, errors = board.run("list", "--panel", "back")
    assert (status, out) == (3, "") and '"back"' in errors
    (board.display.parent / "driver").unlink()
    shutil.rmtree(board.display.parent)
    status, out, errors = board.run("list")
    assert (status, out) == (3, "") and "ch45xctl doctor" in errors


def test_a_file_of_the_display_that_has_gone_is_named(board):
    (board.display / "brightness").unlink()
    status, out, errors = board.run("brightness")
    assert (status, out) == (3, "") and "brightness" in errors


def test_blink_with_only_a_speed_keeps_its_positions(board):
    board.fill(board.display, {"blink": b"1\n", "blink_fast": b"0\n"})
    assert board.run("blink", "--fast") == (0, "", "")
    assert [(board.display / name).read_text() for name in ("blink", "blink_fast")] == ["1\n"] * 2


def test_words_get_one_line_ending(board):
    for words in ("1", "1\n"):
        assert board.run("text", words)[0] == 0
        assert (board.display / "message").read_text() == "1\n"


@pytest.mark.parametrize("short, other", [("y", "YES"), ("n", "No"), ("dp", "."), ("dp", "dot")])
def test_an_answer_may_be_spelled_in_other_ways(program, board, short, other):
    usual = Board(program, board.root / "twin").run("identify", stdin=ANSWERS.encode())
    answers = re.sub(f"^{short}$", other, ANSWERS, flags=re.M)
    assert board.run("identify", stdin=answers.encode())[:2] == (0, usual[1])


@pytest.mark.parametrize("data, is_text", [
    (b"\xc2\xa0", True), (b"\xf4\x8f\xbf\xbd", True), (b"\xe2\x81\xb0", True),
    (b"\xee\x80\x80", True), (b"\xc1\x81", False), (b"\xe0\x82\xb0", False),
    (b"\xed\xa0\x80", False), (b"\xf4\x90\x80\x80", False), (b"\xf5\x80\x80\x80", False),
    (b"\xe2\x81\xa6", False), (b"\xe2\x82", False)])
def test_only_whole_harmless_characters_are_printed_as_they_are(board, data, is_text):
    board.fill(board.display, {"message": data + b"\n"})
    shown = data.decode() if is_text else "".join(f"\\x{byte:02x}" for byte in data)
    assert f'"{shown}"' in board.run("list")[1]


@pytest.mark.parametrize("kind, compatible, cause, cure", [
    ("relays", "gpio-leds", "driver leds-gpio, which is not loaded", "CONFIG_LEDS_GPIO"),
    ("buttons", "gpio-keys", "driver gpio-keys, which is not loaded", "CONFIG_KEYBOARD_GPIO"),
    ("buttons", "gpio-keys-polled", "nothing reads", "start 'ch45x-buttons@buttons-ch45x-a'")])
def test_doctor_finds_relays_and_buttons_that_no_driver_runs(board, kind, compatible, cause, cure):
    node = board.node.parent / f"{kind}-ch45x-a"
    device = board.root / "sys/bus/platform/devices" / node.name
    board.fill(board.node, {"gpio-controller": b"", "phandle": cells(7)})
    board.fill(node, {"compatible": compatible.encode() + b"\0"})
    board.fill(node / "first", {"gpios": cells(8, 0, 0)})
    device.mkdir()
    (device / "of_node").symlink_to(node)
    assert board.run("doctor")[0] == 0

    board.fill(node / "first", {"gpios": cells(7, 0, 0)})
    status, out, _ = board.run("doctor")
    assert status == 5 and re.search(f"FAULT .*{cause}.*\n  fix .*{cure}", out)


def test_doctor_names_another_driver_that_has_the_device(board):
    link = board.display.parent / "driver"
    link.unlink()
    (board.root / "sys/bus/platform/drivers/other").mkdir()
    link.symlink_to(board.root / "sys/bus/platform/drivers/other")
    status, out, _ = board.run("doctor")
    assert status == 5 and re.search('FAULT .*"other".*\n  fix ', out)


@pytest.mark.parametrize("deferred, waiting, reason", [
    (b"other\tno clock\npanel\tno supply\n", b"0\n", ': "no supply"'), (b"panel\t\n", b"0\n", ""),
    (b"other\tno clock\n", b"1\n", "")])
def test_doctor_quotes_the_kernel_s_reason_for_waiting(board, deferred, waiting, reason):
    (board.display.parent / "driver").unlink()
    board.fill(board.display.parent, {"waiting_for_supplier": waiting})
    board.fill(board.root / "sys/kernel/debug", {"devices_deferred": deferred})
    assert f"interrupt or supply{reason}\n  fix " in board.run("doctor")[1]


def test_labels_and_messages_stay_text(board):
    board.fill(board.node, {"label": NASTY + b"\0"})
    board.fill(board.display, {"message": NASTY + b"\n"})
    assert board.run("list")[1].count(QUOTED) == 2
    assert board.run("doctor", "-p", NASTY)[1].count(QUOTED) == 2
    for args in ((NASTY,), ("keys", "-p", NASTY), ("list", NASTY), ("brightness", NASTY)):
        [line] = board.run(*args)[2].splitlines()
        assert QUOTED in line


def test_doctor_calls_a_chip_by_its_own_name(board):
    board.fill(board.node, {"compatible": b"wch,ch452\0"})
    said = board.run("doctor")[1]
    assert "a ch452 never answers" in said and "ch451" not in said


def test_no_name_can_break_out_of_the_overlay(program, tmp_path):
    name = NASTY.replace(b"/", b"")
    board = Board(program, tmp_path, os.fsdecode(name))
    board.fill(board.node, {"label": NASTY + b"\0"})
    status, overlay, errors = board.run("identify", stdin=ANSWERS.encode("utf-16"))
    assert status == 0 and QUOTED in errors

    assert run("dtc", "-o", "out.dtbo", "-", cwd=tmp_path, stdin=overlay, error=Unmet) == ""
    path = run("fdtget", "-t", "bx", "out.dtbo", "/fragment@0", "target-path", cwd=tmp_path)
    assert bytes(int(byte, 16) for byte in path.split()) == b"/" + name + b"\0"
    assert run("fdtget", "out.dtbo", "/fragment@0/__overlay__", "wch,digits",
               cwd=tmp_path) == "1 0\n"


def test_random_nodes_answers_and_arguments(board):
    """Board.run() checks each run. An overlay must also compile."""
    random, overlays = Random(1), set()
    words = [b"", b"y", b"n", b"back", b"1", b"2", b"16", b"128", b"a1", b"dp", b"\0", NASTY]
    arguments = [*words[:-2], NASTY, "-p", "--", "-s", "-d", "--format", "%c", "-", "--all-lines"]
    lists = ("wch,digits", "wch,segments", "wch,colons", "load-gpios", "dout-gpios", "linux,keymap",
             "#daisy-chained-devices")

    for _ in range(12):
        def some(limit):
            count = random.choice((0, 1, 3, 8, 17, 400, 1100))
            return cells(*(random.randrange(random.choice((limit, 2 ** 32))) for _ in range(count)))

        board.fill(board.display, {"message": b"\n"})
        board.fill(board.node, {
            "compatible": b"wch,ch%d\0" % random.choice((422, 423, 450, 451, 453, 454, 455)),
            "wch,digit-type": b"%d-segment\0" % random.choice((7, 14, 16)),
            **{name: some(17) for name in lists}})
        status, overlay, _ = board.run("identify", "--all-lines")
        assert status == 0
        overlays.add(overlay)
        board.run("identify", stdin=b"\n".join(random.choices(words, k=150)))
        board.run(*random.choice((["list"], ["doctor"], ["text"], ["brightness"], ["clock", "-o"])),
                  *random.choices(arguments, k=random.randrange(3)))

    for overlay in overlays:
        assert run("dtc", "-o", os.devnull, "-", stdin=overlay, error=Unmet) == ""


def fuzz(folder, parts, seeds, *options):
    """For CH45X_FUZZ_SECONDS. An input that fails is saved in the cache, under findings/."""
    run("clang", "-g", "-O1", "-Wall", "-Wextra", WARNINGS, "-D_GNU_SOURCE", "-fsanitize=fuzzer",
        *SANITIZERS, "-o", folder / "fuzz", *(ctl.SOURCE / f"{part}.c" for part in parts),
        *run("pkg-config", "--cflags", "--libs", "libevdev").split())
    Board.fill(folder / "corpus", {str(number): seed for number, seed in enumerate(seeds)})
    (CACHE / "findings").mkdir(parents=True, exist_ok=True)

    log = run(folder / "fuzz", "-seed=1", f"-max_total_time={FUZZ_SECONDS}", *options,
              f"-artifact_prefix={CACHE}/findings/ch45xctl-", folder / "corpus", error=Unmet)
    print(log.splitlines()[-1])
    assert int(re.search(r"Done (\d+) runs", log)[1]) >= len(seeds)


def test_fuzz_the_parsers(tmp_path):
    parts = ("fuzz/parsers", "files/files", "doctor/kmsg", "base/lines", "base/parse",
             "base/quote", "base/report")
    seeds = [NASTY, b"+50%\r\nKEY_F1\rg1\n2147483647", b"1" * 2049,
             rb"3,1,5,-;ch45x 1-0024: error -EINVAL: \x5c", b"3,1,5,-;ch45x: probe of 1-0024 x",
             *("1°😀\r\n2".encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32"))]
    fuzz(tmp_path, parts, seeds, "-max_len=4400")


def test_the_man_page_has_all_that_help_has(board):
    status, usage, _ = board.run("--help")
    usage += board.run("setup", "--help")[1]
    names = re.findall(r"^[a-z]+(?= )|--[a-z0-9-]+", usage, re.M)
    assert status == 0 and {"identify", "--all-lines", "--relays"} <= set(names)
    page = ctl.SOURCE / "ch45xctl.1"
    assert run("groff", "-man", "-ww", "-z", page) == ""
    text = re.sub(r"\\f.", " ", page.read_text().replace(r"\-", "-"))
    headings = " ".join(re.findall(r"^\.SS .*|^\.TP\n.*", text, re.M))
    assert set(names) - set(re.findall(r"[\w-]+", headings)) == set()

    one = board.run("clock", "--help")[1]
    assert "--format" in one and "--grab" not in one


def test_install_and_uninstall(program, tmp_path):
    make = ("make", "-C", ctl.SOURCE, f"O={program.parent}", "-o", program, "PREFIX=/opt/x",
            f"DESTDIR={tmp_path}/with space")
    prefix = tmp_path / "with space/opt/x"
    run(*make, "install")
    assert {str(path.relative_to(prefix)): path.stat().st_mode & 0o777
            for path in prefix.rglob("*") if path.is_file()} == {
        "bin/ch45xctl": 0o755, "share/man/man1/ch45xctl.1": 0o644,
        "share/bash-completion/completions/ch45xctl": 0o644,
        "lib/systemd/system/ch45x-buttons@.service": 0o644,
        "lib/systemd/system/ch45x-clock.service": 0o644,
        "lib/systemd/system/ch45x-clock@.service": 0o644}

    for name, instance in (("clock", ""), ("clock@", "front")):
        unit = (prefix / f"lib/systemd/system/ch45x-{name}.service").read_text()
        assert "\nExecStart=/opt/x/bin/ch45xctl clock" in unit
        (tmp_path / f"{name}.service").write_text(unit.replace("/opt/x/bin/ch45xctl", str(program)))
        assert name not in run("systemd-analyze", "--man=no", "verify",
                               tmp_path / f"{name}{instance}.service")

    run(*make, "uninstall")
    assert not any(path.is_file() for path in prefix.rglob("*"))


def test_its_table_of_chips_is_the_driver_s():
    said = run(pure.program("chips", "-I", str(ctl.SOURCE), more=(ctl.SOURCE / "panel/chips.c",)))
    assert said.split() == ("ch422 ch450 ch451 ch454 ch423 ch450-v2 ch452 ch453 ch455 "
                            "tm1650 fd650 aip650").split()


@pytest.mark.parametrize("typed, offered", [
    ("s", "setup selftest"),
    ("clock --", "--blink --format --show --every --once --panel --help --version"),
    ("-p front setup --rel", "--relays --release-on-read"), ("text --align c", "center"),
    ("setup --chip ch450", "ch450 ch450-v2"), ("-p c", "ch451"), ("text a", "")])
def test_bash_completion(board, typed, offered):
    said = run("bash", "-c", '. "$1"; COMP_WORDS=(ch45xctl $3); COMP_CWORD=$(wc -w <<<"$3");'
               '_ch45xctl "$2"; echo "${COMPREPLY[@]}"', "-", ctl.SOURCE / "ch45xctl.bash",
               board.program, typed, cwd=board.root)
    assert said.split() == offered.split()
