// SPDX-License-Identifier: GPL-2.0-only
/*
 * A libFuzzer target for the code of ch45xctl that reads device trees, overlays and boot files.
 * An input that is a valid device tree is used both as a board's tree and as an overlay. Any
 * other input is used as each boot loader's main file, and as the settings of u-boot-menu.
 *
 * tools/testing/tests/host/test_setup_fuzz.py builds the target, and runs it in a folder that has
 * base.dtb, overlay.dtbo, boot/extlinux/ and etc/default/. It links with --wrap=die, because ending
 * with an error message is a correct response to a bad boot file, and must not end the fuzzer.
 */

#include <assert.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "../board/uses.h"
#include "../files/root.h"
#include "../options/describe.h"
#include "../system/system.h"
#include "../tree/overlay.h"

#define NAME	"ch45x-fuzz"	/* of the overlay that is merged, or added to a boot file */

static jmp_buf after_die;

/* The linker sends calls of die() to wrapped_die(), which jumps back into check_input(). */
noreturn void wrapped_die(enum status status, const char *format, ...) __asm__("__wrap_die");

void wrapped_die(enum status status, const char *format, ...)
{
	assert(status != STATUS_OK && *format);
	longjmp(after_die, 1);
}

/*
 * Read @tree as the tree of each family of boards: find which pins are in use, and turn each
 * panel (a node of a chip that the driver supports) back into options of "ch45xctl setup". Those
 * options must fit on one line.
 */
static void read_as_board(const struct tree *tree)
{
	const struct model * const models[] = {
		model_by_name("raspberrypi"), model_by_name("beaglebone"), other_model_of(tree),
	};
	static struct description panel;

	for (int i = 0; i < COUNT(models); i++) {
		const struct board board = { .model = models[i], .tree = tree };
		struct connection connection = { .bus = BUS_SPI, .controller = "spi0" };

		find_uses(&board);
		find_controllers_pins(&connection, &board);
		board_pin(&board, "P2.02");

		for_each_node(node, tree) {
			struct options options = { };

			if (!panel_chip_of(node))
				continue;

			description_read(&panel, node, board.model->family->labels);
			options_for(&options, &panel, &board);
			assert(!strchr(options_as_text(&options), '\n'));
		}
	}

	board_to_print_for(tree);
	tree_free(without_our_panels(tree));
}

/*
 * Merge @overlay into @base as each of the two boot loaders does, with every parameter of the
 * overlay set to 1. Read each merged tree as a board's.
 */
static void merge_both_ways(const struct tree *base, const struct tree *overlay)
{
	const struct loader * const loaders[] = { &config_txt_loader, &uenv_txt_loader };
	struct step step = { .overlay = NAME };
	struct property parameter = { };

	while (next_property(&parameter, tree_at(overlay, "/__overrides__")))
		texts_add(&step.parameters, text_of("%s=1", parameter.name));

	for (int i = 0; i < COUNT(loaders); i++) {
		struct tree *result = tree_copy(base), *copy = tree_copy(overlay);

		if (!loaders[i]->merge(result, copy, &step, 0) && tree_is_within_limits(result))
			read_as_board(result);
		tree_free(result);
		tree_free(copy);
	}
}

/* Use @tree as a board's tree, as an overlay for base.dtb, and as the base for overlay.dtbo. */
static void check_tree(const struct tree *tree)
{
	static const struct tree *base, *overlay;
	const char *why_not;

	if (!base) {
		base = tree_from_file("base.dtb", &why_not);
		overlay = tree_from_file("overlay.dtbo", &why_not);
		assert(base && overlay);
	}

	read_as_board(tree);
	merge_both_ways(base, tree);
	merge_both_ways(tree, overlay);
}

/* Return how many times the boot loader is sure to load the overlay NAME. */
static int count_loaded(struct boot *boot)
{
	struct reading reading = boot_read(boot, NULL);
	int count = 0;

	for_each_item(step, &reading)
		if (!strcmp(step->overlay ?: "", NAME) && !step->skipped && !step->doubt)
			count++;

	return count;
}

static void write_input(const char *path, struct contents input)
{
	FILE *out = fopen(path, "w");

	assert(out && fwrite(input.data, 1, input.size, out) == input.size && !fclose(out));
}

/*
 * Write @input to @path as the boot file of a @family of boards, and check three things. Without
 * edits, the file is reproduced byte for byte. After a line for the overlay NAME is added, the
 * boot loader loads that overlay once. Removing the line gives back the original bytes.
 */
static void check_boot_file(const char *family, const char *path, struct contents input)
{
	struct reading reading;
	struct text_file *file;
	struct boot *boot;

	write_input(path, input);
	boot = boot_open(family);
	remove(path);
	if (!boot || boot->files.items[0]->problem)
		return;

	file = boot->files.items[0];
	assert(same_contents(text_file_contents(file), input));
	reading = boot_read(boot, NULL);
	if (strstr(file->before.data, "ch45x") || reading.home != file)
		return;

	boot->loader->add(boot, &reading, NAME);
	assert(count_loaded(boot) == 1);

	boot_drop(boot, NAME, false);
	boot_tidy(boot);

	/*
	 * In uEnv.txt, the added line that enables overlays stays if the user's own lines name any.
	 * There is no copy of the earlier file here to show that they were off before.
	 */
	assert(same_contents(text_file_contents(file), input) ||
	       (boot->loader == &uenv_txt_loader &&
		(strstr(input.data, "overlay") || strstr(input.data, "universal"))));
}

/* Write @input as the settings of u-boot-menu. Adding and removing NAME must keep its bytes. */
static void check_menu_settings(struct contents input)
{
	struct reading reading;
	struct boot *boot;

	write_input("etc/default/u-boot", input);
	write_input("boot/extlinux/extlinux.conf", contents_of("label a\nfdt /base.dtb\n"));
	boot = boot_open(ANY_U_BOOT);
	reading = boot_read(boot, NULL);
	if (!boot->files.items[1]->problem && !strstr(input.data, "ch45x")) {
		boot->loader->add(boot, &reading, NAME);
		boot_drop(boot, NAME, false);
		assert(same_contents(text_file_contents(boot->files.items[1]), input));
	}

	remove("etc/default/u-boot");
	remove("boot/extlinux/extlinux.conf");
}

/* libFuzzer calls check_input() for each input, under the name that __asm__ gives it. */
int check_input(const uint8_t *data, size_t size) __asm__("LLVMFuzzerTestOneInput");

int check_input(const uint8_t *data, size_t size)
{
	struct contents input = { memcpy(keep(calloc(size + 1, 1)), data, size), size };
	const char *why_not;
	struct tree *tree = tree_from_blob(data, size, &why_not);

	root_set(".");
	if (tree) {
		check_tree(tree);
		tree_free(tree);
		return 0;
	}

	assert(*why_not);
	if (!setjmp(after_die))
		check_boot_file("raspberrypi", "boot/config.txt", input);
	if (!setjmp(after_die))
		check_boot_file("beaglebone", "boot/uEnv.txt", input);
	if (!setjmp(after_die))
		check_boot_file(ANY_U_BOOT, "boot/armbianEnv.txt", input);
	if (!setjmp(after_die))
		check_boot_file(ANY_U_BOOT, "boot/extlinux/extlinux.conf", input);
	check_menu_settings(input);

	return 0;
}
