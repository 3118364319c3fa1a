// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl draw" shows PBM pictures on a dot matrix, from a file or from standard input. Several
 * pictures in a row are the frames of a film.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/input.h"
#include "../base/quote.h"
#include "../panel/display.h"
#include "../show/framebuffer.h"
#include "../show/lock.h"
#include "../show/pbm.h"
#include "commands.h"

/* Frames that are later than this, as after a pause in the input, do not hurry to catch up. */
#define MAX_LATE_NS	(100 * NS_PER_MS)

static void open_matrix(struct framebuffer *fb, const struct panel *panel)
{
	int ret = framebuffer_open(fb, panel);

	if (!*fb->path)
		die(STATUS_NO_PANEL, "the matrix has no framebuffer, as the kernel lacks %s",
		    "CONFIG_FB_DEFERRED_IO");
	if (ret)
		exit(complain_of_file(-ret, "open", ROOT "/dev", base_name(fb->path)));
}

/*
 * Say why picture @number of the file @path, or of standard input if that is NULL, was refused.
 * Give the commands that convert a picture and a film for this matrix, and exit.
 */
static noreturn void die_of_bad_picture(const struct pbm_reader *reader, const char *path,
					unsigned long number)
{
	const char *name = path ? quote(path) : "standard input", *input = "-";
	const char *fault = *reader->fault ? reader->fault : "is missing";

	/* With "./" before it, a name such as "-a" or "b:c" is not taken for an option or a URL. */
	if (path)
		input = quote_for_shell(*path == '/' ? path : text_of("./%s", path));

	if (ferror(reader->file))
		die(STATUS_FAILED, "%s %s", name, reader->fault);

	complain("picture %lu of %s %s", number, name, fault);
	complain("to convert a picture: convert %s -resize %dx%d pbm:- | ch45xctl draw", input,
		 reader->width, reader->height);
	die(STATUS_USAGE, "to convert a film: ffmpeg -re -i %s -s %dx%d %s | ch45xctl draw", input,
	    reader->width, reader->height, "-f image2pipe -c:v pbm -");
}

/*
 * Sleep until the next frame is due, and return that time. It is counted from @due, when the last
 * frame was due, and not from now, so that small delays do not add up.
 */
static int64_t wait_for_next_frame(int64_t due, int frames_per_1000_s)
{
	due += 1000 * NS_PER_S / frames_per_1000_s;
	pause_until(due);

	return due;
}

/*
 * Show each picture of @reader, at @rate frames in 1000 seconds, or as they come if @rate is 0.
 * Return STATUS_FAILED if any of them could not be sent to the chips.
 */
static enum status show_pictures(struct pbm_reader *reader, const char *path,
				 const struct panel *panel, const struct framebuffer *fb, int rate)
{
	enum status status = STATUS_OK;
	unsigned char pixels[MAX_PICTURE];
	int lock = lock_open(panel), last_error = 0;
	unsigned long count = 0;
	int64_t due = 0;

	while (pbm_read(reader, pixels)) {
		int error;

		/*
		 * During a film, hold the lock that keeps "ch45xctl clock" from writing. Without a
		 * rate, only a second picture shows that this is a film. A single picture takes no
		 * lock, because the clock would replace it as soon as we exit and the lock is gone.
		 */
		count++;
		if (count == (rate ? 1 : 2))
			lock_against_clock(lock);
		if (rate && (count == 1 || time_now() - due > MAX_LATE_NS))
			due = time_now();

		error = -framebuffer_write(fb, pixels);
		if (!survive_error(error, &last_error, "write", ROOT "/dev", base_name(fb->path)))
			status = STATUS_FAILED;

		if (rate)
			due = wait_for_next_frame(due, rate);
	}

	if (*reader->fault || !count)
		die_of_bad_picture(reader, path, count + 1);

	return status;
}

enum status cmd_draw(const struct request *request)
{
	const char *path = request->nr_words ? request->words[0] : NULL;
	struct pbm_reader reader = { .file = stdin, .invert = request->invert };
	struct framebuffer fb;
	struct panel panel;

	if (path && !strcmp(path, "-"))
		path = NULL;
	if (path && !freopen(path, "re", stdin))
		die(errno == EACCES ? STATUS_DENIED : STATUS_USAGE, "cannot open %s: %s",
		    quote(path), strerror(errno));

	choose_panel(&panel, request->panel, NEED_MATRIX);
	open_matrix(&fb, &panel);
	reader.width = fb.width;
	reader.height = fb.height;

	return show_pictures(&reader, path, &panel, &fb, request->frames_per_1000_s);
}
