// SPDX-License-Identifier: GPL-2.0-only
/* What it means when one of a panel's files cannot be used. */

#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/quote.h"
#include "../files/files.h"
#include "access.h"

/* A board's own udev rules may have given the file to another group than ours. */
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

/* Say what an errno from one of a panel's files means, and return the status for it. */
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
