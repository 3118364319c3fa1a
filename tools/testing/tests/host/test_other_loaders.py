# SPDX-License-Identifier: GPL-2.0-only
"""The models of Armbian's boot scripts and of extlinux.conf, and the runner of u-boot-update."""

import functools
import subprocess

import pytest

from loaders import NoBoot, armbian, extlinux, u_boot_menu
from machines.cache import BedError


@functools.cache
def dtc(text):
    return subprocess.run(["dtc", "-q", "-@", "-O", "dtb", "-"], input=f"/dts-v1/; {text}".encode(),
                          stdout=subprocess.PIPE, check=True).stdout


def base(model="default"):
    return dtc(f'/ {{ model = "{model}"; bus: bus {{ }}; }};')


def overlay(name, target="bus", size=0):
    return dtc(f"/plugin/; &{target} {{ {name} {{ data = [{'00' * size}]; }}; }};")


def fill(top, files):
    """A file whose content is None is left out."""
    for name, content in files.items():
        if content is not None:
            (top / name).parent.mkdir(parents=True, exist_ok=True)
            (top / name).write_bytes(content.encode() if isinstance(content, str) else content)


def check(boot, applied, *parts):
    """These overlays are in the tree, and there is one complaint for each part, and no other."""
    assert boot.overlays == list(applied)
    assert {node.name for node in boot.tree.walk()} - {"", "bus", "__symbols__"} == set(applied)
    assert len(boot.complaints) == len(parts), boot.complaints
    assert all(part in said for part, said in zip(parts, boot.complaints)), boot.complaints


def overlays(folder):
    return {**{f"{folder}/{name}.dtbo": overlay(name) for name in "abc"},
            f"{folder}/bad.dtbo": overlay("bad", "absent"), f"{folder}/text.dtbo": "text"}


# Armbian

@pytest.fixture
def board(tmp_path):
    def boot(env, files={}, family="rockchip64", fdtfile="rockchip/x.dtb", **how):
        fill(tmp_path / "boot", {"armbianEnv.txt": env, "dtb/rockchip/x.dtb": base(), ".next": "",
                                 **overlays("overlay-user"), **files})
        return armbian.boot(tmp_path, family, fdtfile, **how)
    return boot


@pytest.mark.parametrize("env, applied, complaints", [
    (None, "", []),
    ("user_overlays= b  a \n", "ba", []),
    ("user_overlays=a gone b\n", "ab", ["missing"]),
    ("user_overlays=a.dtbo\n", "", ["missing"]),
    ("user_overlays=a,b\n", "", ["missing"]),
    ("user_overlays=a # b\n", "ab", ["missing"]),
    ("user_overlays=a b\r\n", "a", ["carriage return", "missing"]),
    ("user_overlays=a\tb c\n", "c", ["plain name"]),
    ('user_overlays="a"\n', "a", []),
    ('user_overlays="a b"\n', "", ["plain name", "plain name"]),
    ("user_overlays=a\nuser_overlays=b\n", "b", ["overrides"]),
    ("user_overlays=a bad b\n", "", ["all overlays are dropped"]),
    ("user_overlays=a text\n", "", ["all overlays are dropped"]),
])
def test_user_overlays(board, env, applied, complaints):
    check(board(env), applied, *complaints)


@pytest.mark.parametrize("family, fdtfile, folder", [
    ("sunxi", "x.dtb", "dtb"), ("sunxi", "x.dtb", "dtb/allwinner"),
    ("sun50i", "allwinner/x.dtb", "dtb"), ("sun50i", "allwinner/x.dtb", "dtb/allwinner"),
    ("rockchip64", "rockchip/x.dtb", "dtb/rockchip"), ("rk35xx", "rockchip/x.dtb", "dtb/rockchip"),
    ("meson64", "amlogic/x.dtb", "dtb/amlogic"),
])
def test_the_kernels_overlays_come_first(board, family, fdtfile, folder):
    boot = board("user_overlays=a\noverlays=uart\noverlay_prefix=soc\n", {
        f"{folder}/x.dtb": base(), f"{folder}/overlay/soc-uart.dtbo": overlay("soc-uart")},
        family, fdtfile)
    check(boot, ["soc-uart", "a"])
    assert boot.settings == {"overlay_prefix": "soc"}


def test_only_rk35xx_tries_a_name_without_the_prefix(board):
    card = "overlays=a\noverlay_prefix=soc\n", overlays("dtb/rockchip/overlay")
    check(board(*card, "rk35xx"), "a")
    check(board(*card, "rockchip64"), "", "missing")


@pytest.mark.parametrize("family, env, tree, complaints", [
    ("sunxi", "", "dtb/x", []),
    ("sun50i", "", "dtb/allwinner/x", []),
    ("sunxi", "fdtfile=allwinner/y.dtb", "dtb/y", []),
    ("sun50i", "fdtdir=/boot/mine", "mine/x", []),
    ("sun50i", "fdtdir=/boot/gone", "dtb/x", ["ignored"]),
    ("sunxi", "fdtfile=gone.dtb", "dtb/allwinner/x", ["stands in"]),
    ("meson64", "fdtdir=/boot/mine\nfdtfile=y.dtb", "dtb/y", []),
])
def test_which_tree(board, family, env, tree, complaints):
    trees = {f"{name}.dtb": base(name)
             for name in ("dtb/x", "dtb/y", "dtb/allwinner/x", "dtb/allwinner/y", "mine/x")}
    boot = board(env, trees, family, "x.dtb")
    check(boot, "", *complaints)
    assert boot.tree.text("model") == tree


@pytest.mark.parametrize("env, files, family, why", [
    ("fdtfile=gone.dtb", {}, "rockchip64", "missing"),
    ("fdtfile=rockchip/x.dtb\r\n", {}, "rockchip64", "missing"),
    ("", {"dtb/rockchip/x.dtb": "text"}, "rockchip64", "not a flattened"),
    ("", {".next": None}, "sunxi", "script.bin"),
])
def test_armbian_does_not_start(board, env, files, family, why):
    with pytest.raises(NoBoot, match=why):
        board(env, files, family)


def test_a_legacy_amlogic_kernel_gets_no_overlays(board):
    check(board("user_overlays=a", {"zImage": ""}, "meson64"), "", "legacy")


def test_fixup_scripts_follow_only_overlays_that_apply(board):
    scripts = {"fixup.scr": "", "dtb/rockchip/overlay/soc-fixup.scr": ""}
    check(board("overlay_prefix=soc", scripts), "", "soc-fixup.scr", "/boot/fixup.scr")
    check(board("overlay_prefix=soc\nuser_overlays=bad", scripts), "", "dropped")


def test_a_link_stays_within_its_partition(board, tmp_path):
    fill(tmp_path, {"trees/x.dtb": base("root"), "boot/trees/x.dtb": base("boot")})
    (tmp_path / "boot/dtb").symlink_to("/trees")
    for apart, model in (False, "root"), (True, "boot"):
        boot = board("fdtfile=x.dtb", {"dtb/rockchip/x.dtb": None}, boot_partition=apart)
        assert boot.tree.text("model") == model


# extlinux.conf

HEAD = "label one\nkernel /Image\nfdt /x.dtb\n"
OTHER = "label two\nkernel /Image\nfdt /x.dtb\nfdtoverlays /c.dtbo\n"
CARD = {"Image": "", "x.dtb": base(), **overlays("."), "extlinux/r.dtbo": overlay("r"),
        "extlinux/more.conf": OTHER, "fits.dtbo": overlay("fits", size=8000),
        "tight.dtbo": overlay("tight", size=9000), "huge.dtbo": overlay("huge", size=13000)}
# Each is a file, the overlays that it gives, and its complaints.
STARTS = [
    (HEAD + "fdtoverlays  /b.dtbo   //a.dtbo \n", "ba", []),
    ("LABEL one\n\tLinux\t/Image\n\n# why\nDeviceTree /x.dtb\nDEVICETREE-OVERLAY /a.dtbo", "a", []),
    ("label one\nkernel /Image\ndevicetreedir /\nfdtoverlays r.dtbo ../a.dtbo\n", "ra", []),
    (HEAD + "fdtdir /gone\nfdtoverlays /a.dtbo\n", "a", []),
    (HEAD + "fdtoverlays /a.dtbo\t/b.dtbo /c.dtbo\n", "c", ["missing"]),
    (HEAD + "fdtoverlays /a.dtbo\t\n", "", ["missing"]),
    (HEAD + "fdtoverlays /a.dtbo # /b.dtbo\n", "ab", ["missing"]),
    (HEAD + "fdtoverlays /a.dtbo /b.dtbo\r\n", "a", ["carriage return", "missing"]),
    (HEAD + "fdtoverlays /gone.dtbo /text.dtbo /a.dtbo\n", "a", ["missing", "skipped"]),
    (HEAD + f"fdtoverlays {'/' * 506}a.dtbo {'/' * 507}b.dtbo\n", "a", ["longer", "missing"]),
    (HEAD + "fdtoverlays /a.dtbo\nfdtoverlays /b.dtbo\nappend quiet\n", "a",
     ["second fdtoverlays", "/b.dtbo", "append quiet"]),
    (HEAD + "append initrd=/x.dtb ro\ninitrd /Image\nfdtoverlays /a.dtbo\n", "",
     ["second initrd", "/Image", "/a.dtbo"]),
    (HEAD + "what\nfdtoverlays /a.dtbo\n", "", ["what", "/a.dtbo"]),
    (HEAD + "timeout 1\nfdtoverlays /a.dtbo\n", "", ["/a.dtbo"]),
    (HEAD + "menu label One\nmenu hide\nfdtoverlays /a.dtbo\n", "a", ["menu hide"]),
    (HEAD + "menu label\nfdtoverlays /a.dtbo\n", "", ["menu label", "/a.dtbo"]),
    (HEAD + "fdtoverlays /fits.dtbo\n", ["fits"], []),
    (HEAD + "fdtoverlays /tight.dtbo\n", ["tight"], ["may have no room"]),
    (HEAD + "fdtoverlays /huge.dtbo\n" + OTHER, "c", ["has no room"]),
    (HEAD + "fdtoverlays /a.dtbo /bad.dtbo /b.dtbo\n" + OTHER, "c", ["fails to apply"]),
    (HEAD + "initrd /gone\n" + OTHER, "c", ["does not boot"]),
    ("label one\nkernel /Image\nfdtoverlays /a.dtbo\n", "", ["own tree", "ignored"]),
    ("label one\nkernel /Image\nfdtdir /gone\nfdtoverlays /a.dtbo\n", "", ["own tree", "ignored"]),
    (HEAD + OTHER, "", []),
    ("default two\n" + HEAD + OTHER, "c", []),
    ("default one\nontimeout two\n" + HEAD + OTHER, "c", []),
    (HEAD + OTHER + "menu default\n", "c", []),
    ("default one\n" + HEAD + OTHER + "menu default\n", "", []),
    ("default two \n" + HEAD + OTHER, "", ["default is ignored"]),
    ("default Two\n" + HEAD + OTHER, "", ["default is ignored"]),
    ("\ufeffdefault two\n" + HEAD + OTHER, "", ["line is ignored"]),
    ("default one\n" + HEAD + OTHER.replace("two", "one"), "c", ["two labels"]),
    ("include more.conf\n", "c", ["may crash"]),
    ("include   more.conf\n", "c", ["read again", "may crash"]),
    ("timeout 1\nmenu title Which\nmenu include /extlinux/more.conf\n", "c", ["may crash"]),
]
STOPS = [
    (HEAD + "fdtoverlays\n" + OTHER, "no value"),
    (HEAD + "fdtoverlays # none\n", "no value"),
    (HEAD + "fdtoverlays /bad.dtbo\n", "fails to apply"),
    (HEAD.replace("\n", "\r\n"), "missing"),
    (HEAD.replace("dtb", "dtb "), "missing"),
    (HEAD.replace("Image", "gone"), "missing"),
    (HEAD.replace("x.dtb", "text.dtbo"), "not a flattened"),
    (HEAD + "initrd /Image\n", "FIT"),
    (HEAD + "append ro initrd=/x.dtb\n", "last word"),
    ("\ufeff" + HEAD, "no label"),
    (HEAD + "include gone\n", "refused"),
    (HEAD + "include extlinux.conf\n", "too deep"),
    ("menu title Which\n" + HEAD, "for ever"),
    (HEAD + "#" * 0x10000, "too large"),
]


@pytest.fixture
def menu(tmp_path):
    def boot(conf, **how):
        fill(tmp_path, {"extlinux/extlinux.conf": conf, **CARD})
        return extlinux.boot(tmp_path, "x.dtb", **how)
    return boot


@pytest.mark.parametrize("conf, applied, complaints", STARTS, ids=range(len(STARTS)))
def test_extlinux_starts(menu, conf, applied, complaints):
    check(menu(conf), applied, *complaints)


@pytest.mark.parametrize("conf, why", STOPS, ids=range(len(STOPS)))
def test_extlinux_does_not_start(menu, conf, why):
    with pytest.raises(NoBoot, match=why):
        menu(conf)


def test_a_label_is_chosen(menu, tmp_path):
    boot = menu(HEAD + OTHER.replace("two", "microSD (debug)"), label="microSD (debug)")
    check(boot, "c")
    assert boot.settings == {"label": "microSD (debug)", "kernel": "/Image", "fdt": "/x.dtb"}
    assert extlinux.labels(tmp_path) == ["one", "microSD (debug)"]


def test_paths_start_at_the_partition(tmp_path):
    fill(tmp_path, {"boot/extlinux/extlinux.conf": HEAD, "x.dtb": base("root"),
                    "boot/x.dtb": base("boot")})
    for apart, model in (False, "root"), (True, "boot"):
        assert extlinux.boot(tmp_path, "", boot_partition=apart).tree.text("model") == model


# u-boot-update

@pytest.fixture(params=u_boot_menu.SUITES)
def suite(request):
    return request.param


@pytest.fixture
def debian(tmp_path, suite):
    def boot(files, apart=False):
        fill(tmp_path, {"boot/vmlinuz-6.1": "", "usr/lib/linux-image-6.1/x.dtb": base(), **files})
        u_boot_menu.update(tmp_path, suite, apart)
        return extlinux.boot(tmp_path, "x.dtb", boot_partition=apart)
    return boot


def test_update_lists_every_overlay_but_not_for_rescue(debian, tmp_path):
    boot = debian({"boot/dtbo/b.dtbo": overlay("b"), "boot/dtbo/a.dtbo": overlay("a"),
                   "boot/dtbo/c.dtbo.disabled": overlay("c"), "boot/vmlinuz-5.10": "",
                   "etc/fstab": "LABEL=card / ext4 defaults 0 1\n", "lib/firmware/other": ""})
    check(boot, "ab")
    assert boot.settings["append"] == "root=LABEL=card ro quiet"
    assert extlinux.labels(tmp_path) == ["l0", "l0r", "l1", "l1r"]
    check(extlinux.boot(tmp_path, "x.dtb", "l0r"), "")


def test_update_reads_its_settings_in_order(debian):
    more = 'U_BOOT_FDT_OVERLAYS="$U_BOOT_FDT_OVERLAYS {}.dtbo"\n'.format
    check(debian({"etc/default/u-boot": more("c"), "usr/share/u-boot-menu/conf.d/z.conf": more("a"),
                  "etc/u-boot-menu/conf.d/a.conf": more("b"), **overlays("boot/dtbo")}), "cab")


def test_update_looks_within_a_boot_partition(debian):
    check(debian({"etc/default/u-boot": "U_BOOT_FDT_DIR=/dtbs/\n", "boot/dtbs/6.1/x.dtb": base(),
                  "boot/dtbo/a.dtbo": overlay("a"), "boot/boot/dtbo/b.dtbo": overlay("b")},
                 apart=True), "b")


def test_only_trixie_has_overlays_for_one_kernel(debian, suite):
    check(debian({"boot/dtbo/a.dtbo": overlay("a"), "boot/dtbo6.1/b.dtbo": overlay("b")}),
          "b" if suite == "trixie" else "a")


def test_update_changes_one_file(tmp_path, suite):
    fill(tmp_path, {"boot/vmlinuz-6.1": "", "etc/default/u-boot": "touch /boot/stray /etc/stray\n"})
    before = set(tmp_path.rglob("*"))
    u_boot_menu.update(tmp_path, suite)
    assert {path.name for path in set(tmp_path.rglob("*")) - before} == \
        {"extlinux", "extlinux.conf"}


def test_an_update_that_fails_says_why(debian):
    with pytest.raises(BedError, match="Unterminated"):
        debian({"etc/default/u-boot": 'U_BOOT_FDT="\n'})
