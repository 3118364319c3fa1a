# SPDX-License-Identifier: GPL-2.0-only

PREFIX		?= /usr/local
BINDIR		?= $(PREFIX)/bin
MANDIR		?= $(PREFIX)/share/man
BASHDIR		?= $(PREFIX)/share/bash-completion/completions
UNITDIR		?= $(PREFIX)/lib/systemd/system
# Where the objects and the program go
O		?= .

CFLAGS		?= -O2 -g
PKG_CONFIG	?= pkg-config
EVDEV_CFLAGS	?= $(shell $(PKG_CONFIG) --silence-errors --cflags libevdev)
EVDEV_LIBS	?= $(shell $(PKG_CONFIG) --silence-errors --libs libevdev)

# Debian 12's libfdt has no file for pkg-config.
FDT_CFLAGS	?=
FDT_LIBS	?= -lfdt

VERSION		:= $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"$$/\1/p' ../../dkms.conf)

# Large offsets and times, for 32-bit boards
REQUIRED	:= -std=gnu11 -Wall -Wextra -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64
SOURCES		:= $(filter-out fuzz/%,$(sort $(wildcard *.c */*.c)))
OBJECTS		:= $(SOURCES:%.c=$(O)/%.o)
UNITS		:= ch45x-clock.service ch45x-clock@.service ch45x-buttons@.service

.PHONY: all install uninstall clean

all: $(O)/ch45xctl

$(O)/ch45xctl: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(EVDEV_LIBS) $(FDT_LIBS)

$(O)/%.o: %.c $(wildcard *.h */*.h) Makefile ../../dkms.conf
	$(if $(EVDEV_LIBS),,$(error ch45xctl needs libevdev: install libevdev-dev and pkg-config))
	@mkdir -p $(@D)
	$(CC) $(REQUIRED) -DVERSION='"$(VERSION)"' $(EVDEV_CFLAGS) $(FDT_CFLAGS) \
		$(CPPFLAGS) $(CFLAGS) -c -o $@ $<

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
	rm -f $(O)/ch45xctl $(OBJECTS)
