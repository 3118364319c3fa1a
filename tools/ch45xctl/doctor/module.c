// SPDX-License-Identifier: GPL-2.0-only
/*
 * The check of "ch45xctl doctor" that the kernel module is loaded, and that it, the installed
 * module and the Debian packages all have the version of this program.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/program.h"
#include "../panel/access.h"
#include "../system/system.h"
#include "doctor.h"

#define REINSTALL	"install ch45x again, with 'sudo make install' or from its packages"

/* Return whether modules.dep of the kernel @release lists the ch45x module. */
static bool module_is_installed(const char *release)
{
	char dir[PATH_MAX], path[PATH_MAX];
	FILE *list = fopen(join(path, join(dir, ROOT "/lib/modules", release), "modules.dep"), "r");
	bool found = false;
	char *line = NULL;
	size_t size;

	if (!list)
		return false;

	while (!found && getline(&line, &size, list) > 0)
		found = strstr(line, "/ch45x.ko");

	free(line);
	fclose(list);

	return found;
}

/*
 * Return a @field of the module that the next boot will load, such as its "version". The text is
 * empty if the module has no such field. Return NULL if modinfo cannot tell.
 */
static const char *installed_module_field(const char *release, const char *field)
{
	/* Only root has /sbin in its PATH. */
	const char *modinfo = exists("/sbin", "modinfo") ? "/sbin/modinfo" : "modinfo";
	const char * const argv[] = { modinfo, "-F", field, "ch45x", NULL };
	char *value;

	if (!module_is_installed(release))
		return NULL;

	value = run_program(argv, "").data;

	return value ? trim(value) : NULL;
}

/* Return whether the installed module was built from other source than the loaded one. */
static bool another_build_is_installed(const char *release)
{
	const char *installed;
	char loaded[64];

	if (read_text(ROOT "/sys/module/ch45x", "srcversion", loaded, sizeof(loaded)) < 0)
		return false;

	installed = installed_module_field(release, "srcversion");

	return installed && strcmp(installed, loaded);
}

/* Compare the version of the loaded module with that of this program. */
static void check_loaded_version(const char *release)
{
	const char *loaded = loaded_module_version(), *installed;

	if (!loaded) {
		passed("the ch45x module is loaded");
	} else if (!strcmp(loaded, VERSION)) {
		passed("the ch45x module is loaded; it and ch45xctl are version " VERSION);
		if (another_build_is_installed(release))
			remark("another build of the module is installed: a reboot loads it");
	} else if (strverscmp(loaded, VERSION) > 0) {
		fault("the loaded module is version %s, and ch45xctl is older: " VERSION,
		      quote(loaded));
		advise(REINSTALL);
	} else {
		fault("the loaded module is older than ch45xctl, which is version " VERSION);
		installed = installed_module_field(release, "version");
		if (installed && strcmp(installed, VERSION))
			advise(REINSTALL ", and reboot");
		else
			advise("reboot");
	}
}

static void explain_not_loaded(const struct utsname *system)
{
	if (module_is_installed(system->release)) {
		fault("the ch45x module is not loaded");
		advise("sudo modprobe ch45x");
		return;
	}

	fault("the ch45x module is not loaded, nor installed for kernel %s",
	      quote(system->release));
	if (sizeof(long) == 4 && !strcmp(system->machine, "aarch64")) {
		remark("a 32-bit system cannot build modules for this 64-bit kernel");
		advise("%s", system_advice_32_bit(system_open(NULL, NULL)));
	} else if (exists(ROOT "/var/lib/dkms", "ch45x")) {
		advise("install that kernel's headers, then run 'sudo dkms autoinstall'");
	} else {
		advise("in ch45x's folder, run 'sudo make install', or 'make load' to try it");
	}
}

/*
 * Report each of our Debian packages that is installed, and has another version than this program.
 * What follows a "+" in a package's version only tells which commit it was built from. dpkg-query
 * is asked for all packages, as it complains of a name that it does not know.
 */
static void check_packages(void)
{
	static const char * const query[] = {
		"dpkg-query", "-W", "-f", "${Package} ${db:Status-Status} ${Version}\n", NULL
	};
	char *list = run_program(query, "").data, *version;

	while ((version = next_item(&list, "\n"))) {
		const char *name = strsep(&version, " "), *status = strsep(&version, " ");

		if (!version || !matches(name, "ch45x-dkms|ch45x-common|ch45xctl") ||
		    matches(status, "not-installed|config-files") ||
		    matches(version, VERSION "|" VERSION "+*"))
			continue;

		fault("the package %s is version %s, and this ch45xctl is " VERSION, name,
		      quote(version));
		advise("install all three packages from one 'make deb'");
	}
}

void check_module(void)
{
	struct utsname system;

	uname(&system);
	if (driver_is_loaded())
		check_loaded_version(system.release);
	else
		explain_not_loaded(&system);

	check_packages();
}
