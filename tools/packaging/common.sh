#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Sourced by install, uninstall and build-debs, from the top of the checkout.
#
# All is built in $work and gathered in a tree there, so a failure changes nothing and a run
# under sudo leaves none of root's files in the checkout.

umask 022
PATH=$PATH:/usr/sbin:/sbin
# The outer make's variables are in the environment; its flags are not for the builds here.
unset MAKEFLAGS MFLAGS MAKELEVEL

here=tools/packaging
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"$/\1/p' dkms.conf)
root=${DESTDIR:-}
# shellcheck disable=SC2034 # for the scripts that source this
record=/var/lib/ch45x/installed

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM

say() {
	printf '%s\n' "$@"
}

die() {
	printf 'ch45x: %s\n' "$*" >&2
	exit 1
}

have() {
	command -v "$1" >/dev/null
}

# Run a command, and show what it printed only if it fails.
quietly() {
	"$@" >"$work/log" 2>&1 && return
	cat "$work/log" >&2
	return 1
}

# need <program> <its package>, for report_missing to name all at once
missing=
need() {
	have "$1" || missing="$missing $2"
}

# Add what ch45xctl is built with to the missing packages.
find_tools() {
	for package in $(make -s -C tools/ch45xctl O="$work" missing); do
		missing="$missing $package"
	done
}

report_missing() {
	[ -n "$missing" ] || return 0
	[ -z "${CROSS_COMPILE:-}" ] ||
		die "build tools are missing, for CROSS_COMPILE=$CROSS_COMPILE:$missing." \
			"The compiler and the libraries must be those for the board's processor."
	die "build tools are missing. On Debian: sudo apt install$missing"
}

# One install or uninstall at a time. The lock is on the root folder, so that it leaves no file.
# The script "place" and the packages take the same one.
lock() {
	[ -z "${CH45X_LOCKED:-}" ] || return 0
	exec 9<"$root/"
	flock -n 9 || { say "Waiting for another install or uninstall to end" && flock 9; }
	export CH45X_LOCKED=1
}

# Unless DESTDIR is set, we change the running system, and must be the only ones to.
require_own_system() {
	[ -z "$root" ] || return 0
	[ "$(id -u)" = 0 ] || die "this needs root: run it with sudo, or set DESTDIR"
	lock
	for package in ch45x-common ch45x-dkms; do
		case $(dpkg-query -W -f '${db:Status-Status}' $package 2>/dev/null) in
		'' | not-installed | config-files) ;;
		*) die "the Debian packages are installed. Remove them with: sudo apt remove $package" ;;
		esac
	done
}

# stage_source <tree>
stage_source() {
	mkdir -p "$1/usr/src/ch45x-$version"
	find dkms.conf Kbuild drivers -type f ! -name '*.mod.c' \
		\( -name '*.[ch]' -o -name Kbuild -o -name dkms.conf \) |
		while IFS= read -r file; do
			install -D -m 644 "$file" "$1/usr/src/ch45x-$version/$file"
		done
}

# stage_tool <tree> <prefix>
stage_tool() {
	mkdir -p "$work/tool"
	quietly make -j"$(nproc)" -C tools/ch45xctl O="$work/tool" DESTDIR="$1" PREFIX="$2" install ||
		die "ch45xctl does not build"
}

# stage_manual <folder>, in which the pages' links work
stage_manual() {
	find README.md Documentation -type f | while IFS= read -r file; do
		install -D -m 644 "$file" "$1/$file"
	done
}

# stage_rules <tree>
stage_rules() {
	install -D -m 644 -t "$1/usr/lib/udev/rules.d" $here/udev/70-ch45x.rules
	install -D -m 755 -t "$1/usr/lib/udev" $here/udev/ch45x-udev
}

# stage_overlays <folder>, which gains a folder for each board
stage_overlays() {
	mkdir "$work/dts"
	quietly make -j"$(nproc)" -C dts O="$work/dts" all || die "the overlays do not build"
	for kind in raspberrypi beaglebone; do
		install -D -m 644 -t "$1/$kind" "$work/dts/$kind"/*.dtbo
	done
}
