// SPDX-License-Identifier: GPL-2.0-only
/*
 * Error messages for a panel's files in /sys and /dev, with advice on what to do. A panel is one
 * device of the ch45x driver.
 */

#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/quote.h"
#include "../files/files.h"
#include "access.h"

#define MODULE_FOLDER	ROOT "/sys/module/ch45x"

/*
 * Return the version of the loaded module, which is empty for the releases before 0.3.0. Return
 * NULL if the module is not loaded.
 */
const char *loaded_module_version(void)
{
	char version[64];

	if (!exists(MODULE_FOLDER, "."))
		return NULL;
	if (read_text(MODULE_FOLDER, "version", version, sizeof(version)) < 0)
		return "";

	return text_of("%s", version);
}

/* Return whether the loaded module is from before this program, as it is just after an upgrade. */
static bool loaded_module_is_older(void)
{
	const char *version = loaded_module_version();

	return version && strverscmp(version, VERSION) < 0;
}

/*
 * Return advice for a user who is denied access to the file @name in @dir. If a group other than
 * root may write the file, the advice names that group. The group is read from the file, because a
 * board's own udev rules may have chosen another than this project's rules do. The text is valid
 * until the next call.
 */
const char *how_to_gain_access(const char *dir, const char *name)
{
	static char advice[PATH_MAX];
	const struct group *group;
	char path[PATH_MAX];
	struct stat file;

	if (stat(join(path, dir, name), &file) || !file.st_gid || !(file.st_mode & 0020))
		return "use sudo";

	group = getgrgid(file.st_gid);
	if (!group)
		return "use sudo";

	snprintf(advice, sizeof(advice), "use sudo, or join the group %s and log in again",
		 quote(group->gr_name));

	return advice;
}

/*
 * Print "cannot <verb> <path>: <error>" on standard error, with a hint if @error, a positive errno,
 * has a usual cause. Return the exit status for the error: STATUS_DENIED, STATUS_NO_PANEL if the
 * file has gone, or else STATUS_FAILED. The caller decides whether to exit.
 */
enum status complain_of_file(int error, const char *verb, const char *dir, const char *name)
{
	enum status status = STATUS_FAILED;
	const char *meaning = "";
	char path[PATH_MAX];

	switch (error) {
	case EACCES:
	case EPERM:
		status = STATUS_DENIED;
		meaning = how_to_gain_access(dir, name);
		break;
	case ENODEV:
	case ENOENT:
		status = STATUS_NO_PANEL;
		if (error == ENOENT && exists(dir, ".") && loaded_module_is_older())
			meaning = "the loaded module is older: reboot";
		else
			meaning = "the panel has gone";
		break;
	case EIO:
	case ENXIO:
	case EREMOTEIO:
	case ETIMEDOUT:
		meaning = "the chip does not answer, so check its wiring and power";
		break;
	}

	complain("cannot %s %s: %s%s%s", verb, quote(join(path, dir, name)), strerror(error),
		 *meaning ? "; " : "", meaning);

	return status;
}

/*
 * Deal with the result of trying to @verb the file @name in @dir, in a loop that has to survive bus
 * errors. @error is 0 or a positive errno. Return whether it is 0.
 *
 * @last_error holds the error of the previous call, or 0 at first, so that one that repeats is
 * reported only once. Exit if permission is denied or the panel has gone, as a retry cannot help.
 */
bool survive_error(int error, int *last_error, const char *verb, const char *dir, const char *name)
{
	if (error && error != *last_error) {
		enum status status = complain_of_file(error, verb, dir, name);

		if (status != STATUS_FAILED)
			exit(status);
	}
	*last_error = error;

	return !error;
}
