# SPDX-License-Identifier: GPL-2.0-only
"""What ch45xctl setup does to armbianEnv.txt, extlinux.conf and the settings of u-boot-menu."""

import functools
import re
import shutil

import pytest

from cards.other_boards import (ODROID_C4, ORANGE_PC, ROCK64, ROCK_3A, ZERO2, Armbian, Extlinux,
                                Menu)
from loaders import extlinux
from machines import overlays
from machines.cache import run
from common import FOUR_DIGITS, button_on, done, refused

KINDS = {"armbian": Armbian, "extlinux": Extlinux,
         "extlinux-apart": functools.partial(Extlinux, apart=True), "menu": Menu,
         "menu-13-apart": functools.partial(Menu, suite="trixie", apart=True)}
SET_UP = f"{FOUR_DIGITS} {ROCK64.pins}"
SECOND = "ch45xctl setup --yes --chip ch455 --sda GPIO2_C4 --scl GPIO2_C5"
REMOVE = "ch45xctl setup --yes --remove --chip ch451"
BROKEN = "&nowhere { status = \"okay\"; };"


@pytest.fixture(params=KINDS)
def card(request, tmp_path):
    return KINDS[request.param](tmp_path, ROCK64)


def loaded(card, **more):
    """The overlays that the board gets. Its loader must have no complaint."""
    boot = card.start_up(**more)
    assert boot.complaints == []
    return boot.overlays


def without_backups(card):
    return {name: data for name, data in card.files().items() if not name.endswith(".ch45x-old")}


def strip_symbols(tree):
    run("fdtput", "-r", tree, "/__symbols__")


@pytest.mark.parametrize("board", [ZERO2, ORANGE_PC, ROCK_3A, ODROID_C4], ids=lambda it: it.tree)
@pytest.mark.parametrize("kind", [Armbian, Extlinux])
def test_each_processor_gets_its_panel_from_each_loader(tmp_path, kind, board):
    card = kind(tmp_path, board)
    said = done(card, f"{FOUR_DIGITS} {board.pins}")
    assert "Done. Reboot" in said and "Could not check" not in said
    assert loaded(card) == ["ch45x-ch451"] and len(card.start_up().tree.panels()) == 1


def test_two_panels_come_and_go_beside_the_user_s_overlay_and_leave_every_byte(card):
    card.add_overlay("mine", button_on("gpio2 0")).load("mine")
    before, settings = card.files(), card.start_up().settings
    done(card, f"{SET_UP} && {SECOND}")
    assert loaded(card) == ["mine", "ch45x-ch451", "ch45x-ch455"]
    assert card.start_up().settings == settings

    both = card.files()
    assert "nothing was changed" in done(card, SET_UP) and card.files() == both
    done(card, REMOVE)
    assert loaded(card) == ["mine", "ch45x-ch455"]
    done(card, "ch45xctl setup --yes --remove --chip ch455")
    assert without_backups(card) == before


def test_a_first_overlay_gets_its_folder_and_its_line_and_leaves_every_byte(card):
    before = card.files()
    assert not card.folder.exists()
    done(card, SET_UP)
    assert loaded(card) == ["ch45x-ch451"] and (card.folder / "ch45x-ch451.dtbo").exists()
    done(card, REMOVE)
    assert without_backups(card) == before


def test_a_panel_survives_a_kernel_update_and_is_then_changed_and_removed(card):
    done(card, SET_UP)
    card.update_kernel("6.12.9-arm64")
    assert loaded(card) == ["ch45x-ch451"]
    done(card, f"{FOUR_DIGITS} --change --message 42")
    assert card.start_up().tree.panels()[0].text("wch,boot-message") == "42"
    done(card, REMOVE)
    assert loaded(card) == [] and b"ch45x" not in card.boot.read_bytes()
    card.update_kernel("6.12.10-arm64")
    assert loaded(card) == []


def test_a_pin_of_one_overlay_in_a_list_is_in_use_and_that_overlay_is_named(card):
    card.add_overlay("a", button_on("gpio2 17")).add_overlay("b", button_on("gpio2 19"))
    card.load("a", "b")
    said = refused(card, SET_UP)
    assert re.search('--din: GPIO2_C1 is in use by .* the overlay "a"\n', said)
    assert re.search('--load: GPIO2_C3 is in use by .* the overlay "b"\n', said)


def test_a_second_panel_on_the_same_wires_does_not_turn_the_list_off(card):
    done(card, SET_UP)
    assert "setup --remove --label ch451" in refused(card, f"{SET_UP} --label front")


def test_done_is_not_said_while_another_overlay_would_take_ours_down(card):
    card.add_overlay("old", BROKEN).load("old")
    assert re.search('"?old"? .*"nowhere"|overlay "old" does not merge', refused(card, SET_UP))


def test_a_missing_overlay_of_the_user_s_stops_nothing(tmp_path):
    for kind in Armbian, Extlinux:
        card = kind(tmp_path / kind.__name__, ROCK64)
        card.load("gone")
        assert re.search('Could not check what the overlay "gone" uses', done(card, SET_UP))
        assert card.start_up().overlays == ["ch45x-ch451"]


def test_a_tree_without_symbols_changes_nothing_even_with_force_or_another_tree(card):
    strip_symbols(card.tree_file())
    for more in ("", "--force", f"--force --tree {overlays.board(ROCK64.tree)}"):
        assert re.search("without symbols.*\n.*--print", refused(card, f"{SET_UP} {more}"))


def test_a_tree_for_another_processor_than_the_card_s_is_refused(tmp_path):
    said = refused(Armbian(tmp_path, ROCK64), f"{SET_UP} --tree {overlays.board(ZERO2.tree)}")
    assert re.search("Rock64.*not a board with an Allwinner", said)


def test_the_running_board_tells_which_of_many_trees_is_its_own(card):
    card.add_tree(ROCK_3A.tree).add_tree("rk3588s-rock-5a")
    card.boot.write_bytes(re.sub(b"fdtfile=.*\n", b"", card.boot.read_bytes()))
    assert "give --tree" in refused(card, SET_UP)

    card.run_on(card.start_up().tree)
    done(card, SET_UP)
    assert loaded(card) == ["ch45x-ch451"]
    strip_symbols(card.tree_file())
    assert "without symbols" in refused(card, SECOND)
    done(card, REMOVE)


def test_list_and_doctor_know_of_the_panel(card):
    card.run_on(card.start_up().tree)
    done(card, SET_UP)
    assert card.sh("ch45xctl setup --list").out.splitlines() == [
        '# "ch451"', f"sudo ch45xctl setup --chip ch451 {ROCK64.pins} --digits 4"]
    assert "this boot did not load it" in card.sh("ch45xctl doctor").out
    assert "only at boot" in done(card, f"{SET_UP} --now")

    card.add_overlay("old", BROKEN).load("old", "ch45x-ch451")
    assert 'one fails, and "old" does' in card.sh("ch45xctl doctor").out


def test_doctor_names_a_u_boot_that_loads_no_overlays(tmp_path):
    card = Extlinux(tmp_path, ROCK64)
    card.run_on(card.start_up().tree)
    assert "load no overlays" in done(card, SET_UP)
    (tmp_path / "proc").mkdir()
    (tmp_path / "proc/stat").write_text("cpu 0\nbtime 99999999999\n")
    assert "CONFIG_OF_LIBFDT_OVERLAY" in card.sh("ch45xctl doctor").out


def test_the_installer_is_told_to_copy_no_ready_made_overlay(card):
    facts = card.sh("ch45xctl board").out.splitlines()
    assert {"board=none", "can-set-up=yes"} <= set(facts)
    assert not [line for line in facts if line.startswith("overlay-folder")]


@pytest.mark.parametrize("kind", [Armbian, functools.partial(Extlinux, apart=True)])
def test_root_can_name_a_boot_partition(tmp_path, kind):
    card = kind(tmp_path, ROCK64)
    done(card, f"{SET_UP} --root boot")
    assert loaded(card) == ["ch45x-ch451"]


def test_extlinux_conf_outranks_armbian_s_file_and_a_stray_uenv_txt(tmp_path):
    Armbian(tmp_path, ROCK64)
    (tmp_path / "boot/uEnv.txt").write_text("ethaddr=02:00:00:00:00:01\n")
    card = Extlinux(tmp_path, ROCK64)
    done(card, SET_UP)
    assert loaded(card) == ["ch45x-ch451"]


def test_an_unknown_loader_changes_nothing_but_print_works(tmp_path):
    card = Armbian(tmp_path, ROCK64)
    card.run_on(card.start_up().tree)
    card.boot.rename(card.boot.with_name("otherEnv.txt"))
    assert re.search("Rock64.*extlinux.conf or armbianEnv.txt", refused(card, SET_UP))
    assert "<&gpio2 17 0>" in card.sh(f"{SET_UP} --print").out

    shutil.rmtree(tmp_path / "sys")
    card.boot.with_name("uEnv.txt").write_text("LINUX=/Image\n")
    assert re.search("Rock64.*does not know how it boots", refused(card, SET_UP))
    assert "<&gpio2 17 0>" in card.sh(f"{SET_UP} --print").out


def test_a_beaglebone_with_only_extlinux_conf_is_left_alone(tmp_path):
    card = Extlinux(tmp_path, ROCK64)
    shutil.copy(overlays.board("am335x-boneblack"), card.tree_file())
    assert "uEnv.txt" in refused(card, FOUR_DIGITS)
    assert "board=none" in card.sh("ch45xctl board").out


@pytest.mark.parametrize("lines", [
    b"", b"a=1", b"user_overlays=\n", b"user_overlays=", b"user_overlays= \n", b"user_overlays\n",
    b"user_overlays=mine", b"user_overlays=mine \n", b'user_overlays="mine"\n',
    b"user_overlays=mine # my button\n", b"#user_overlays=mine\n", b"  user_overlays=mine\n",
    b"user_overlays=old\nuser_overlays=mine\n", b"user_overlays=mine\nuser_overlays=\n",
    b"a=1\r\n", b"user_overlays=\r\n", b"user_overlays=mine other\r\n", b"# caf\xe9\n"])
def test_each_form_of_armbian_s_list(tmp_path, lines):
    card = Armbian(tmp_path, ROCK64).add_overlay("mine", button_on("gpio2 0"))
    card.write_boot(lines)
    before, boot = card.files(), card.start_up()
    done(card, f"{SET_UP} && {SECOND}")
    assert sorted(card.start_up().overlays) == ["ch45x-ch451", "ch45x-ch455", *boot.overlays]
    assert card.start_up().settings == boot.settings
    done(card, f"{REMOVE} && ch45xctl setup --yes --remove --chip ch455")
    assert without_backups(card) == before


def test_a_list_that_a_byte_order_mark_hides_is_not_used(tmp_path):
    card = Armbian(tmp_path, ROCK64)
    card.boot.write_bytes(b"\xef\xbb\xbfuser_overlays=mine\n" + card.start)
    done(card, SET_UP)
    assert card.start_up().overlays == ["ch45x-ch451"]


@pytest.mark.parametrize("lines", [b"extraargs=a \\\n", b"user_overlays=a \\\nb\n"])
def test_a_backslash_that_would_swallow_the_name_is_refused(tmp_path, lines):
    card = Armbian(tmp_path, ROCK64)
    card.write_boot(lines)
    assert "backslash" in refused(card, SET_UP, status=1)


def test_our_name_is_removed_though_it_has_been_put_in_quotes(tmp_path):
    card = Armbian(tmp_path, ROCK64)
    done(card, f"""{SET_UP} && sed -i 's/ch45x-ch451/"&"/' {card.boot} && {REMOVE}""")
    assert card.boot.read_bytes() == card.start


def test_a_name_that_armbian_s_own_tool_adds_to_our_line_stays(tmp_path):
    card = Armbian(tmp_path, ROCK64).add_overlay("mine", button_on("gpio2 0"))
    done(card, f"{SET_UP} && sed -i '/^user_overlays=/s/$/ mine/' {card.boot} && {REMOVE}")
    assert card.boot.read_bytes() == card.start + b"user_overlays=mine\n"


@pytest.mark.parametrize("board, pin, name", [
    (ROCK64, "gpio2 17", "soc-w1"), (ROCK_3A, "gpio3 20", "w1"), (ORANGE_PC, "pio 0 7", "soc-w1")])
def test_the_overlays_that_come_with_armbian_s_kernel_have_pins_too(tmp_path, board, pin, name):
    card = Armbian(tmp_path, board)
    card.folder = card.tree_file().parent / "overlay"
    card.add_overlay(name, button_on(pin)).write_boot(b"overlays=w1\nparam_w1_pin=PA6\n")
    assert loaded(card) == [name]
    assert re.search('--din: .* the overlay "w1"', refused(card, f"{FOUR_DIGITS} {board.pins}"))
    assert "param_ lines" in done(card, f"{FOUR_DIGITS} {board.pins} --force")


@pytest.mark.parametrize("board, name", [
    (ZERO2, f"{ZERO2.tree}.dtb"), (ORANGE_PC, f"allwinner/{ORANGE_PC.tree}.dtb")])
def test_allwinner_s_trees_are_found_with_or_without_their_folder(tmp_path, board, name):
    card = Armbian(tmp_path, board)
    card.boot.write_text(f"fdtfile={name}\n")
    assert "Could not check" not in done(card, f"{FOUR_DIGITS} {board.pins}")
    assert loaded(card) == ["ch45x-ch451"]


TREE = f"/boot/dtbs/{ROCK64.fdtfile}"
KERNEL = "kernel /boot/Image\n"


@pytest.mark.parametrize("text", [
    f"LABEL a\n\tLINUX /boot/Image\n\tDEVICETREE {TREE}",
    f"label a\n{KERNEL}fdt {TREE}\nDEVICETREE-OVERLAY /boot/dtbo/mine.dtbo",
    f"label a\nfdtoverlays  /boot/dtbo/mine.dtbo \n\n# x\n{KERNEL}fdtdir /boot/dtbs/\n",
    f"label a\nkernel ../Image\nfdt ../dtbs/{ROCK64.fdtfile}\nfdtoverlays ../dtbo/mine.dtbo\n",
    f"label a\n{KERNEL}fdt {TREE}\n#fdtoverlays /boot/dtbo/mine.dtbo\n",
    f"label a\n{KERNEL}fdt {TREE}\ntimeout 5\nfdtoverlays /boot/dtbo/mine.dtbo\n",
    f"default b\nlabel a\n{KERNEL}fdt {TREE}\nlabel b\n{KERNEL}fdt {TREE}\nappend x\n",
    f"\ufeff# mine\nlabel a\n{KERNEL}fdt {TREE}\nfdtoverlays /boot/dtbo/mine.dtbo /x.dtbo\r\n"])
def test_each_form_of_a_label(tmp_path, text):
    card = Extlinux(tmp_path, ROCK64).add_overlay("mine", button_on("gpio2 0"))
    card.write_boot(text.encode())
    before = card.files()
    boots = {label: card.start_up(label=label) for label in extlinux.labels(tmp_path)}
    done(card, SET_UP)
    for label, old in boots.items():
        new = card.start_up(label=label)
        assert sorted(new.overlays) == ["ch45x-ch451", *old.overlays]
        assert (new.settings, new.complaints) == (old.settings, old.complaints)
    done(card, REMOVE)
    assert without_backups(card) == before


@pytest.mark.parametrize("choice", ["default b\n", "timeout 1\n"])
def test_only_the_labels_that_can_take_the_overlay_get_it(tmp_path, choice):
    card = Extlinux(tmp_path, ROCK64).add_tree(ROCK_3A.tree)
    strip_symbols(shutil.copy(card.tree_file(), tmp_path / "boot/old.dtb"))
    card.write_boot(f"{choice}label old\n{KERNEL}fdt /boot/old.dtb\n"
                    f"label b\nmenu default\n{KERNEL}fdt {TREE}\n"
                    f"label other\n{KERNEL}fdt /boot/dtbs/{ROCK_3A.fdtfile}\n"
                    f"label plain\n{KERNEL}label c\n{KERNEL}fdt {TREE}\n".encode())
    said = done(card, SET_UP)
    assert re.findall(r'label "(\w+)" does not get', said) == ["old", "other", "plain"]
    assert {label: (boot.settings["label"], boot.overlays) for label in extlinux.labels(tmp_path)
            for boot in [card.start_up(label=label)]} == {
        "old": ("old", []), "b": ("b", ["ch45x-ch451"]), "other": ("other", []),
        "plain": ("plain", []), "c": ("c", ["ch45x-ch451"])}


def test_a_label_that_has_the_panel_from_another_folder_gets_it_only_once(tmp_path):
    card = Extlinux(tmp_path, ROCK64)
    done(card, SET_UP)
    shutil.copytree(card.folder, tmp_path / "boot/old")
    with open(card.boot, "a") as conf:
        conf.write(f"label b\n{KERNEL}fdt {TREE}\nfdtoverlays /boot/old/ch45x-ch451.dtbo\n")
    done(card, f"{SET_UP} --message 42")
    boot = card.start_up(label="b")
    assert boot.overlays == ["ch45x-ch451"] and boot.tree.panels()[0].text("wch,boot-message")


@pytest.mark.parametrize("text, cause", [
    (f"label a\n{KERNEL}", "no line fdt or fdtdir"), ("timeout 5\n", "no label"),
    (f"label a\n{KERNEL}fdtdir /boot/none\n", "no tree for this board"),
    (f"label a\n{KERNEL}fdt {TREE}\ninclude more.conf\n", "includes another file")])
def test_a_file_from_which_u_boot_would_not_load_the_overlay_is_refused(tmp_path, text, cause):
    card = Extlinux(tmp_path, ROCK64)
    card.run_on(card.start_up().tree)
    card.write_boot(text.encode())
    assert cause in refused(card, SET_UP)


@pytest.mark.parametrize("data, cause", [
    (b"", "no label"), (f"label a\n{KERNEL}".encode(), "no line fdt or fdtdir"),
    ("label a\n".encode("utf-16"), "UTF-16")])
def test_a_card_that_leads_to_no_tree_says_why(tmp_path, data, cause):
    card = Extlinux(tmp_path, ROCK64)
    card.write_boot(data)
    assert cause in refused(card, SET_UP)


def test_u_boot_s_limits_on_sizes_are_kept(tmp_path):
    card = Extlinux(tmp_path, ROCK64)
    digits = " ".join("--digit " + ",".join(f"DIG{dig}/SEG{(seg + dig) % 8}" for seg in range(8))
                      for dig in range(128))
    huge = f"ch45xctl setup -y --force --chip ch451 --chain 16 {ROCK64.pins} {digits}"
    assert "8 KiB" in refused(card, f"{huge} --message {'x' * 2000}")
    card.write_boot(card.boot.read_bytes().ljust(0x10000 - 10, b"\n"))
    assert "64 KiB" in refused(card, SET_UP, status=1)


def test_an_overlay_that_needs_the_panel_keeps_it_from_being_removed(tmp_path):
    card = Extlinux(tmp_path, ROCK64)
    done(card, SET_UP)
    card.add_overlay("more", '&ch45x_panel { wch,align = "right"; };').load("ch45x-ch451", "more")
    assert "would not boot" in refused(card, f"{REMOVE} --force")


@pytest.mark.parametrize("suite", ["bookworm", "trixie"])
@pytest.mark.parametrize("line", [
    'U_BOOT_FDT_OVERLAYS="mine.dtbo"', "export U_BOOT_FDT_OVERLAYS='mine.dtbo' # only this",
    "U_BOOT_FDT_OVERLAYS=mine.dtbo",
    'U_BOOT_FDT_OVERLAYS="mine.dtbo ch45x-ch451.dtbo.off" # ch45x-ch451.dtbo'])
def test_u_boot_menu_s_own_list_gets_the_overlay_too(tmp_path, suite, line):
    card = Menu(tmp_path, ROCK64, suite, f"{line}\n")
    card.add_overlay("mine", button_on("gpio2 0")).add_overlay("unwanted", BROKEN).load()
    before = card.settings.read_bytes()
    done(card, f"{SET_UP} && {SECOND} && {SET_UP}")
    card.update_kernel("6.12.9-arm64")
    assert loaded(card) == ["mine", "ch45x-ch451", "ch45x-ch455"]
    done(card, f"{REMOVE} && ch45xctl setup --yes --remove --chip ch455")
    assert card.settings.read_bytes() == before and loaded(card) == ["mine"]


def test_u_boot_menu_s_list_is_never_left_empty_as_that_loads_every_file(tmp_path):
    card = Menu(tmp_path, ROCK64, settings='U_BOOT_FDT_OVERLAYS="mine.dtbo"\n')
    card.add_overlay("unwanted", BROKEN)
    done(card, f"{SET_UP} && sed -i s/mine.dtbo// {card.settings} && {REMOVE}")
    card.update_kernel("6.12.9-arm64")
    assert loaded(card) == []


def test_u_boot_menu_s_folder_is_the_one_that_its_last_setting_names(tmp_path):
    card = Menu(tmp_path, ROCK64, settings='U_BOOT_FDT_OVERLAYS_DIR="/boot/first"\n')
    (tmp_path / "etc/u-boot-menu/conf.d").mkdir(parents=True)
    (tmp_path / "etc/u-boot-menu/conf.d/a.conf").write_text("U_BOOT_FDT_OVERLAYS_DIR=/boot/x/y/\n")
    done(card, SET_UP)
    card.update_kernel("6.12.9-arm64")
    assert loaded(card) == ["ch45x-ch451"] and "  remove " not in done(card, SET_UP)


@pytest.mark.parametrize("name, text", [
    ("usr/share/u-boot-menu/conf.d/board.conf", 'U_BOOT_FDT_OVERLAYS="a.dtbo"\n'),
    ("etc/default/u-boot", 'U_BOOT_FDT_OVERLAYS="\n  a.dtbo"\n'),
    ("etc/default/u-boot", "U_BOOT_FDT_OVERLAYS=$(cat /etc/list)\n"),
    ("etc/default/u-boot", 'A=1; U_BOOT_FDT_OVERLAYS="a.dtbo"\n'),
    ("etc/default/u-boot", 'U_BOOT_FDT_OVERLAYS_DIR="/boot/$(uname -r)"\n'),
    ("etc/default/u-boot", "U_BOOT_FDT_OVERLAYS_DIR=/usr/lib/linux-image-\n")])
def test_settings_that_would_lose_the_overlay_at_an_update_are_named(tmp_path, name, text):
    card = Menu(tmp_path, ROCK64, "trixie")
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / name).write_text(text)
    assert "the next kernel update would drop the overlay" in refused(card, SET_UP)
    with open(card.settings, "a") as settings:
        settings.write("U_BOOT_UPDATE=false\n")
    done(card, SET_UP)
    assert loaded(card) == ["ch45x-ch451"]


def test_an_older_kernel_that_u_boot_menu_would_break_is_named(tmp_path):
    card = Menu(tmp_path, ROCK64)
    strip_symbols(card.tree_file())
    card.update_kernel("6.12.9-arm64")
    card.run_on(card.start_up().tree)
    assert re.search('label "l1" too, which then would not boot', refused(card, SET_UP))


def test_the_boot_partition_alone_does_not_tell_u_boot_menu_s_settings(tmp_path):
    card = Menu(tmp_path, ROCK64, apart=True)
    assert "root partition" in refused(card, f"{SET_UP} --root boot")
