# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl setup --list and --change, on panels that this release and the last have set up."""

import re

import pytest

from machines import system
from machines.cache import run
from machines.system import BOARDS, System
from common import FOUR_DIGITS, done, panel_options, refused

SETUP = "ch45xctl setup --yes"


@pytest.fixture
def pi(tmp_path):
    return System(tmp_path, "raspberrypi").add_tree()


def overlays_of(card):
    return {name: data for name, data in card.files().items() if name.endswith(".dtbo")}


@pytest.mark.parametrize("kind, options", [(kind, options) for kind in BOARDS
                                           for options in panel_options(kind)])
def test_the_last_release_s_panels_are_listed_changed_and_removed(tmp_path, kind, options):
    card, fresh = (System(tmp_path / name, kind).add_tree() for name in ("old", "new"))
    before = card.files()
    assert card.sh(f"{SETUP} {options}", tool=system.released_program()).status == 0

    comment, command = card.sh("ch45xctl setup --list").out.splitlines()
    assert comment.startswith('# "') and comment.endswith('"')
    done(fresh, f"{command} --yes")
    assert overlays_of(fresh) == overlays_of(card)
    assert bool(fresh.enabled_units()) == ("--clock" in options)

    chip = " ".join(options.split()[:2])
    assert "edited" not in done(card, f"{SETUP} {chip} --change --refresh 77")
    done(fresh, f"{SETUP} {options} --refresh 77")
    assert overlays_of(fresh) == overlays_of(card)

    done(card, f"{SETUP} {chip} --remove")
    assert card.enabled_units() == set()
    assert {name: data for name, data in card.files().items() if "ch45x-old" not in name} == before


@pytest.mark.parametrize("first, change, whole", [line.split(" | ") for line in """
ch451 --digits 4 --din 5 | ch451 --reverse | ch451 --digits 4 --din 5 --reverse
ch451 --digits 2,0,3,1 | ch451 --reverse | ch451 --digits 1,3,0,2
ch451 --digits 4 --reverse | ch451 --digits 6 | ch451 --digits 6 --reverse
ch451 --digits 4 --reverse | ch451 --digits 1,0,2 | ch451 --digits 1,0,2
ch451 --transposed --digits 3 | ch451 --reverse | ch451 --transposed --digits 3 --reverse
ch451 --matrix 3x1 --order 1,0,2 | ch451 --reverse | ch451 --matrix 3x1 --order 2,0,1
ch451 --matrix 2x1 --rotate 90 | ch451 --matrix 4x1 | ch451 --matrix 4x1 --rotate 90
ch451 --digits 4 --led a=DIG4/SEG0 --gap 2 | ch451 --matrix 1x1 | ch451 --matrix 1x1 --gap 2
ch455 --digits 4 | ch455 --colon 1=DIG1/SEG7 | ch455 --digits 4 --colon 1=DIG1/SEG7
ch451 --din 5 --delay-ns 9 --gap 1 | ch451 --bus spi | ch451 --bus spi --gap 1
ch451 --cs 1 --speed 5000 --keys 1 --int 4 | ch451 --bus gpio | ch451 --keys 1
ch454 --keys 1 --int 4 | ch454 --sda 5 | ch454 --keys 1 --int 4 --sda 5
ch451 --keys '1 2' | ch451 --key DIG1/SEG0=A | ch451 --keys '1 A'
ch451 --keys '1 2' --no-typing | ch451 --keys '3 / 4' | ch451 --keys '3 / 4' --no-typing
ch451 --led a=DIG0/SEG0 | ch451 --led b=DIG1/SEG0 | ch451 --led a=DIG0/SEG0 --led b=DIG1/SEG0
ch451 --led a=DIG0/SEG0 | ch451 --led a=DIG1/SEG0 | ch451 --led a=DIG1/SEG0
ch451 --led a=DIG0/SEG0 | ch451 --led b=DIG0/SEG0 | ch451 --led b=DIG0/SEG0
ch451 --keys '1 2 / 3 4' | ch451 --key DIG1/SEG1=A | ch451 --keys '1 2 / 3 A'
ch451 --matrix 3x1 --reverse | ch451 --order 1,0,2 | ch451 --matrix 3x1 --order 1,0,2
ch451 --digits 4 --din 5 --label x | ch455 --label x | ch455 --digits 4 --label x
ch454 --digits 4 --label x | ch455 --label x | ch455 --digits 4 --label x --bus i2c
ch422 --relays 8=a --start-off | ch422 --active-low | ch422 --relays 8=a --start-off --active-low
ch451 --digits 4 | ch451 --rotate 180 | ch451 --digits 4 --rotate 180
ch451 --digits 4 --rotate 180 | ch451 --digits 6 | ch451 --digits 6 --rotate 180
ch451 --digits 1 --rotate 180 | ch451 --rotate 0 | ch451 --digits 1
ch451 --digits 2,0,1 --reverse --rotate 180 | ch451 --rotate 0 | ch451 --digits 1,0,2
ch451 --transposed --digits 3 --rotate 180 | ch451 --rotate 0 | ch451 --transposed --digits 3
ch454 --type 16 --rotate 180 | ch454 --rotate 0 | ch454 --type 16
ch451 --digits 4 --rotate 180 | ch451 --matrix 1x1 | ch451 --matrix 1x1
ch451 --matrix 1x1 --rotate 90 | ch451 --digits 4 | ch451 --digits 4
ch422 --buttons 1 --no-typing --poll 50 | ch422 --buttons 2 | ch422 --buttons NUMERIC_2 --poll 50
ch423 --buttons UP | ch423 --int 4 | ch423 --buttons UP --int 4
ch451 --keep-at-shutdown | ch451 --gap 1 | ch451 --keep-at-shutdown --gap 1
ch422 --label x --relays a | ch422 --active-low | ch422 --label x --relays a --active-low
""".strip().splitlines()])
def test_change_keeps_the_rest_and_can_be_run_again(pi, first, change, whole):
    done(pi, f"{SETUP} --chip {first} && {SETUP} --chip {change} --change")
    changed = overlays_of(pi)
    assert "set up already" in done(pi, f"{SETUP} --chip {change} --change")
    done(pi, f"{SETUP} --chip {whole}")
    assert overlays_of(pi) == changed


@pytest.mark.parametrize("options", [
    "--chip ch451 --digits 6 --colon 1=DIG6/SEG0 --rotate 180 --keep-at-shutdown",
    "--chip ch422 --relays OC0=lock --start-off --buttons UP,IO5=ENTER --poll 50 --autorepeat",
    "--chip ch451 --digits 4 --clock --show ip,time --every 3",
    "--chip ch423 --int GPIO4 --wakeup --buttons BTN_0", "--chip ch454 --digits 4 --buttons UP"])
def test_list_gives_the_options_as_they_were_typed(pi, options):
    done(pi, f"{SETUP} {options}")
    assert sorted(pi.sh("ch45xctl setup --list").out.split()[5:]) == sorted(options.split())
    assert "edited" not in done(pi, f"{SETUP} {options} --refresh 77")


def test_without_change_it_says_what_it_drops(pi):
    done(pi, f"{FOUR_DIGITS} --colon 1=DIG4/SEG0 --din GPIO5 --clock --gap 1")
    said = pi.sh("ch45xctl setup --chip ch451 --reverse --gap 2", "n\n").said
    assert "drops: --din GPIO5 --digits 4 --colon 1=DIG4/SEG0 --clock\n" in said
    assert "add --change" in said
    assert "drops" not in done(pi, f"{SETUP} --chip ch451 --change --reverse --gap 2")


def test_a_bus_that_another_option_implies_is_not_dropped(pi):
    done(pi, f"{FOUR_DIGITS} --bus spi")
    assert "drops" not in done(pi, f"{SETUP} --chip ch451 --change --cs 1")


def test_a_chip_names_its_panel_only_if_it_has_one(pi):
    assert "no panel" in refused(pi, f"{SETUP} --chip ch451 --change")
    done(pi, f"{FOUR_DIGITS} --label a && {FOUR_DIGITS} --label 'b c' --bus spi")
    for what in ("--remove", "--change"):
        assert "say which: a 'b c'" in refused(pi, f"{SETUP} --chip ch451 {what}")
    done(pi, f"{SETUP} --label a --change --reverse && {SETUP} --label a --remove")
    done(pi, f"{SETUP} --chip ch455 --label c && {SETUP} --chip ch451 --remove")
    assert pi.start_up().overlays == ["ch45x-c"]


def test_what_the_user_has_added_to_an_overlay_is_not_dropped_in_silence(pi):
    done(pi, FOUR_DIGITS)
    run("fdtput", pi.folder / "ch45x-ch451.dtbo", "/fragment@0/__overlay__/panel-ch45x-ch451",
        "vcc-supply", "1")
    assert '"vcc-supply"' in refused(pi, f"{SETUP} --chip ch451 --change --reverse")
    assert '"vcc-supply"' in pi.sh("ch45xctl setup --list").out
    done(pi, f"{SETUP} --chip ch451 --change --reverse --force")
    assert pi.sh("ch45xctl setup --list").out.endswith("--digits 4 --reverse\n")


def test_nor_what_they_have_added_to_its_source(pi):
    done(pi, f"{FOUR_DIGITS}; echo '&{{/}} {{ mine {{ }}; }};' >>{pi.folder}/ch45x-ch451.dts")
    assert "If you have edited" in done(pi, f"{SETUP} --chip ch451 --change --reverse")
    assert "mine" in (pi.folder / "ch45x-ch451.dts.ch45x-old").read_text()


def test_list_says_which_panels_are_off(pi):
    assert pi.sh("ch45xctl setup --list") == (0, "", "No panel is set up.\n")
    done(pi, f"{FOUR_DIGITS} --label a && {FOUR_DIGITS} --label b --reverse")
    assert pi.sh("ch45xctl setup --list").out.splitlines() == [
        '# "a" is not loaded at boot: its line was turned off by the overlay "ch45x-b"',
        "sudo ch45xctl setup --chip ch451 --label a --digits 4", '# "b"',
        "sudo ch45xctl setup --chip ch451 --label b --digits 4 --reverse"]


def test_a_card_that_the_last_release_took_for_a_beaglebone_s_can_be_cleaned(tmp_path):
    card = System(tmp_path, "beaglebone").add_tree("am5729-beagleboneai")
    assert card.sh(FOUR_DIGITS, tool=system.released_program()).status == 0
    assert re.search(r"--digits 4\s", card.sh("ch45xctl setup --list").out)
    done(card, f"{SETUP} --remove --chip ch451")
    assert card.boot.read_bytes() == card.start and not list(card.folder.iterdir())


def test_an_overlay_that_the_last_release_put_in_the_wrong_folder_moves(pi):
    (pi.boot.parent / "mine").mkdir()
    pi.write_boot(b"overlay_prefix=mine/\n")
    assert pi.sh(FOUR_DIGITS, tool=system.released_program()).status == 0
    assert "mine/ch45x-ch451.dtbo" in pi.sh("ch45xctl setup --list").out
    done(pi, f"{SETUP} --chip ch451 --change")
    assert pi.start_up().overlays == ["ch45x-ch451"] and not list(pi.folder.iterdir())


def test_list_tells_of_a_line_whose_overlay_has_gone(pi):
    done(pi, f"{FOUR_DIGITS}; rm {pi.folder}/*")
    assert '# "ch451" is not loaded at boot: the boot loader looks for' in \
        pi.sh("ch45xctl setup --list").out


@pytest.mark.parametrize("first, second, replaces", [
    ("ch451 --cs 0", "ch451 --cs 0", True), ("ch451 --cs 0", "ch451 --cs 1", False),
    ("ch454 --i2c 1", "ch454 --i2c 1", True), ("ch451 --keys 1", "ch451 --keys 1 --dout 5", True)])
def test_a_new_label_replaces_only_the_same_chip_on_the_same_wires(pi, first, second, replaces):
    done(pi, f"{SETUP} --label a --chip {first} && {SETUP} --label b --chip {second}")
    assert pi.start_up().overlays == ["ch45x-a", "ch45x-b"][replaces:]
