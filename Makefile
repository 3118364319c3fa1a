# SPDX-License-Identifier: GPL-2.0-only

KVER	?= $(shell uname -r)
# KERNEL_SRC is Yocto's name for KDIR.
KDIR	?= $(or $(KERNEL_SRC),/lib/modules/$(KVER)/build)

# The test bed's kernel: 6.12, 6.1, 6.12-armhf, 7.x, 7.x-debug, ...
KERNEL	?= 6.12
# What the demo shows: digits, clock, alphanumeric or matrix
PANEL	?= digits

# Debian's own Python, which has Debian's packages
BED	:= cd tools/testing && PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3

quote = '$(subst ','\'',$(1))'

.PHONY: module modules modules_install load clean demo test test-all bench coverage mutants lint tables fonts
.PHONY: demo-packages test-packages help

module: modules

modules modules_install:
	$(if $(wildcard $(KDIR)/Makefile),,$(error No kernel headers in $(KDIR): install them, or set KDIR))
	$(MAKE) -C $(call quote,$(KDIR)) M=$(call quote,$(CURDIR)) $@

help:
	@printf '  make %-15s %s\n' \
		'' 'Build ch45x.ko for the running kernel, or for KDIR' \
		load 'Build it and load it, without installing' \
		dtbs 'Build the ready-made overlays, in dts/' \
		tool 'Build ch45xctl, in tools/ch45xctl/' \
		modules_install 'Install only ch45x.ko, under INSTALL_MOD_PATH' \
		install 'Install the driver, ch45xctl, the overlays and the manual (with sudo)' \
		uninstall 'Take them away again (with sudo)' \
		deb 'Build Debian packages, in build/' \
		clean 'Remove what was built here' \
		demo 'Show a simulated board; PANEL=digits, clock, alphanumeric or matrix' \
		test 'Run the tests on one kernel; KERNEL=6.12, TESTS=tests/kernel' \
		test-all 'Run every test on every kernel' \
		lint 'Run the linters and type checkers' \
		bench 'Measure bus cost, speed and memory; BEFORE=<commit>' \
		coverage 'Count the lines that the tests run; PART=driver or tool' \
		mutants 'Check that the tests catch seeded bugs; SEED=1 COUNT=30 PART=tool' \
		tables 'Generate the C tables from the font art and fold.txt' \
		fonts 'The same, and draw the pictures of the fonts again'

load: module
	tools/load-module ch45x.ko

clean::
	rm -rf build ch45x.ko ch45x.mod* Module.symvers modules.order
	find . -name .git -prune -o \( -name '*.o' -o -name '.*.cmd' -o -name '*.o.d' \) -exec rm {} +

demo-packages:
	@tools/testing/machines/install-packages tools/testing/machines/packages/demo.list

test-packages:
	@tools/testing/machines/install-packages tools/testing/machines/packages/*.list

demo: demo-packages
	@$(BED) -m demo --kernel $(call quote,$(KERNEL)) --panel $(call quote,$(PANEL))

test: test-packages
	@$(BED) -m pytest --kernel $(call quote,$(KERNEL)) $(or $(TESTS),tests/kernel tests/host)

test-all: test-packages
	@$(BED) -m runners.matrix $(if $(AFTER_TEST),--after-test)

bench: test-packages
	@$(BED) -m runners.bench $(if $(BEFORE),--before $(call quote,$(BEFORE)))

coverage: test-packages
	@$(BED) -m runners.line_coverage $(if $(PART),$(call quote,$(PART)))

mutants: test-packages
	@$(BED) -m runners.mutants --kernel $(call quote,$(KERNEL)) \
		$(if $(SEED),--seed $(call quote,$(SEED))) $(if $(COUNT),--count $(call quote,$(COUNT))) \
		$(if $(PART),--part $(call quote,$(PART))) $(if $(ONLY),--only $(call quote,$(ONLY)))

lint: test-packages
	@$(BED) -m runners.lint

tables:
	@$(BED) -m runners.tables

fonts: tables test-packages
	@$(BED) -m runners.fonts

-include tools/packaging/packaging.mk
