// SPDX-License-Identifier: GPL-2.0-only
/* ch45xctl setup */

#include <stdio.h>

#include "../setup/setup.h"
#include "commands.h"

enum status cmd_setup(const struct request *request)
{
	static struct setup setup;

	if (request->panel)
		die(STATUS_USAGE, "setup has no option --panel; its panel is named with --label");

	setup_read_options(&setup, request->words, request->nr_words);
	setup_name_panel(&setup);

	if (option(&setup, "remove")) {
		option_needs(&setup, "print", false, "a panel to make, not --remove");
		setup_remove(&setup);
		return STATUS_OK;
	}

	setup_check_panel(&setup);
	if (option(&setup, "print"))
		fputs(setup_source(&setup), stdout);
	else
		setup_install(&setup, setup_source(&setup));

	return STATUS_OK;
}
