# SPDX-License-Identifier: GPL-2.0-only
# Builds <board>/*.dtbo beside their sources, or under O=<dir>. Needs cpp, dtc and libc's headers.

O	:= .
DTC	?= dtc
DTS_CPP	?= cpp
HEADERS	?= /usr/include

SOURCES		:= $(wildcard */*.dtso)
INCLUDES	:= $(wildcard include/*.dtsi */chips/*.dtsi */common/*.dtsi)

# On a Pi, each of these files of raspberrypi/chips makes an overlay for each kind of I2C.
DISPLAYS	:= ch422 ch423 ch450 ch454 ch455
EXPANDERS	:= ch422-expander ch423-expander
TWO_WIRE	:= $(DISPLAYS:%=%-i2c) $(EXPANDERS) $(DISPLAYS:%=%-i2c-gpio) $(EXPANDERS:%=%-i2c-gpio)
TWO_WIRE	:= $(TWO_WIRE:%=$(O)/raspberrypi/%.dtbo)
OVERLAYS	:= $(SOURCES:%.dtso=$(O)/%.dtbo) $(TWO_WIRE)

.PHONY: all list clean
.DELETE_ON_ERROR:

all: $(OVERLAYS)

list:
	@echo $(OVERLAYS)

# dtc takes __dormant__ fragments for devices, and the parameters label and gpio for properties.
$(O)/raspberrypi/%.dtbo: DTC_WARNINGS := -Wno-unit_address_vs_reg -Wno-label_is_string -Wno-gpios_property

# Not a pipe, which would hide a failure of cpp
define build
	@echo '  DTC     $@'
	@mkdir -p '$(@D)'
	@text=$$($(DTS_CPP) -nostdinc -undef -x assembler-with-cpp -I include -idirafter $(HEADERS) \
		$(1) '$<') && \
		printf '%s\n' "$$text" | $(DTC) $(DTC_WARNINGS) -@ -I dts -O dtb -o '$@' -
endef

$(TWO_WIRE): $(O)/raspberrypi/%.dtbo: raspberrypi/common/two-wire.dtsi $(INCLUDES) Makefile
	$(call build,-DCONNECTION='"on-i2c$(findstring -gpio,$*).dtsi"' \
		-DCHIP='"../chips/$(subst -i2c,,$(subst -gpio,,$*)).dtsi"')

$(O)/%.dtbo: %.dtso $(INCLUDES) Makefile
	$(call build)

clean:
	rm -f $(OVERLAYS)
