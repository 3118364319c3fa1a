# SPDX-License-Identifier: GPL-2.0-only

PREFIX		?= /usr/local
BINDIR		?= $(PREFIX)/bin
MANDIR		?= $(PREFIX)/share/man
BASHDIR		?= $(PREFIX)/share/bash-completion/completions
UNITDIR		?= $(PREFIX)/lib/systemd/system
# Where the objects and the program go
O		?= .

quote = '$(subst ','\'',$(1))'

CFLAGS		?= -O2 -g

ifneq ($(CROSS_COMPILE),)
ifeq ($(origin CC),default)
CC		:= $(CROSS_COMPILE)gcc
endif
ifneq ($(shell command -v $(lastword $(CROSS_COMPILE))pkg-config),)
PKG_CONFIG	?= $(lastword $(CROSS_COMPILE))pkg-config
endif
endif
PKG_CONFIG	?= pkg-config

# Before make 4.4, $(shell) does not see the variables of the command line, so they are passed on.
PKG_ENV		= $(foreach name,$(filter PKG_CONFIG_%,$(.VARIABLES)),$(name)=$(call quote,$($(name))))
EVDEV_CFLAGS	?= $(shell $(PKG_ENV) $(PKG_CONFIG) --silence-errors --cflags libevdev)
EVDEV_LIBS	?= $(shell $(PKG_ENV) $(PKG_CONFIG) --silence-errors --libs libevdev)

# Debian 12's libfdt has no file for pkg-config.
FDT_CFLAGS	?=
FDT_LIBS	?= -lfdt

VERSION		:= $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"$$/\1/p' ../../dkms.conf)

# Large offsets and times, for 32-bit boards
REQUIRED	:= -std=gnu11 -Wall -Wextra -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64
SOURCES		:= $(filter-out fuzz/%,$(sort $(wildcard *.c */*.c)))
OBJECTS		:= $(SOURCES:%.c=$(O)/%.o)
UNITS		:= ch45x-clock.service ch45x-clock@.service ch45x-buttons@.service

.PHONY: all install uninstall clean missing FORCE

all: $(O)/ch45xctl

$(O)/ch45xctl: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(EVDEV_LIBS) $(FDT_LIBS) $(LDLIBS)

# This file names the compiler of the objects, so that another compiler builds them all again.
# A "make install" that names no compiler installs what has been built.
$(O)/.compiler: $(if $(and $(filter install,$(MAKECMDGOALS)),$(filter default,$(origin CC))),,FORCE)
	@mkdir -p $(@D)
	@echo $(call quote,$(CC)) | cmp -s - $@ || echo $(call quote,$(CC)) >$@

$(O)/%.o: %.c $(wildcard *.h */*.h) Makefile ../../dkms.conf $(O)/.compiler
	$(if $(EVDEV_LIBS),,$(error ch45xctl needs libevdev: install libevdev-dev and pkg-config))
	@mkdir -p $(@D)
	$(CC) $(REQUIRED) -DVERSION='"$(VERSION)"' $(EVDEV_CFLAGS) $(FDT_CFLAGS) \
		$(CPPFLAGS) $(CFLAGS) -c -o $@ $<

# $(call check_library,<header>,<flags>,<libraries>,<package>): print the package, unless a program
# compiles and links with the library.
check_library = echo 'int main(void) { return 0; }' | \
	$(CC) $(REQUIRED) -include $(1) $(2) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $(O)/.check \
	-x c - -x none $(3) >/dev/null 2>&1 || echo $(4)

# For the installer: print the Debian packages that the build still needs.
missing:
	@command -v $(firstword $(PKG_CONFIG)) >/dev/null || echo pkg-config
	@command -v $(firstword $(CC)) >/dev/null || echo gcc
	@$(call check_library,stdio.h,,,libc6-dev)
	@$(call check_library,libevdev/libevdev.h,$(EVDEV_CFLAGS),$(EVDEV_LIBS),libevdev-dev)
	@$(call check_library,libfdt.h,$(FDT_CFLAGS),$(FDT_LIBS),libfdt-dev)

install: all
	install -D -m 755 $(O)/ch45xctl '$(DESTDIR)$(BINDIR)/ch45xctl'
	install -D -m 644 ch45xctl.1 '$(DESTDIR)$(MANDIR)/man1/ch45xctl.1'
	install -D -m 644 ch45xctl.bash '$(DESTDIR)$(BASHDIR)/ch45xctl'
	install -d '$(DESTDIR)$(UNITDIR)'
	for unit in $(UNITS); do \
		sed 's|@BINDIR@|$(BINDIR)|' $$unit.in >'$(DESTDIR)$(UNITDIR)'/$$unit && \
		chmod 644 '$(DESTDIR)$(UNITDIR)'/$$unit || exit; \
	done

uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/ch45xctl' '$(DESTDIR)$(MANDIR)/man1/ch45xctl.1' \
		'$(DESTDIR)$(BASHDIR)/ch45xctl' $(UNITS:%='$(DESTDIR)$(UNITDIR)/%')

clean:
	rm -f $(O)/ch45xctl $(O)/.compiler $(O)/.check $(OBJECTS)
