// SPDX-License-Identifier: GPL-2.0-only
/*
 * The step of "ch45xctl identify" for a dot matrix. A matrix is a grid of modules of 8 by 8 LEDs,
 * with one chip for each. The step asks where each chip's module is, how it is turned, and whether
 * the modules are mirrored, and puts the answers in survey->found.matrix.
 */

#include "survey.h"

/* The corners of a module, clockwise. The user sees them numbered from 1. */
enum corner { TOP_LEFT, TOP_RIGHT, BOTTOM_RIGHT, BOTTOM_LEFT, NR_CORNERS };

/* Light the LEDs of one chip that are on its first @rows DIG lines and first @columns SEG lines. */
static void light_part(const struct survey *survey, int chip, int rows, int columns)
{
	struct point points[2 * CHIP_DIGS * 2 * CHIP_SEGS];
	int count = 0;

	for (int row = 0; row < rows; row++)
		for (int seg = 0; seg < columns; seg++)
			points[count++] = (struct point){
				chip * CHIP_DIGS + survey->panel.chip->first_dig + row, seg
			};

	light_leds(survey, points, count);
}

/* Ask for the size of the grid, then light each chip's module and ask where in the grid it is. */
static void ask_places(struct survey *survey)
{
	struct matrix *matrix = &survey->found.matrix;
	int count = survey->found.nr_chips;
	bool taken[MAX_CHIPS] = { };

	for (;;) {
		matrix->across = dialogue_number("How many modules are in a row?", count, count);
		if (count % matrix->across == 0)
			break;

		dialogue_refuse("%d modules do not make full rows of that length.\n", count);
	}

	matrix->down = count / matrix->across;
	dialogue_say("The module at the top left is 1. Count along each row, then down.\n");

	for (int chip = 0; chip < count;) {
		int place;

		light_part(survey, chip, CHIP_DIGS, CHIP_SEGS);
		place = dialogue_number("Which module is lit?", count, 0) - 1;
		if (taken[place]) {
			dialogue_refuse("You gave that answer before. To change it, type back.\n");
			continue;
		}

		taken[place] = true;
		matrix->order[place] = chip++;
	}
}

/* Light the LED on the first DIG and SEG lines of @chip, and return the corner that it is in. */
static enum corner ask_corner(const struct survey *survey, int chip)
{
	light_part(survey, chip, 1, 1);

	return dialogue_number("In which corner of its module is the dot?", NR_CORNERS, 0) - 1;
}

/*
 * Return whether a module is mirrored, given the @corner of its first LED and whether the LEDs of
 * its first DIG line form a @horizontal line. In a module that is neither turned nor mirrored,
 * that LED is at the top left and the line is horizontal. Mirroring moves the LED to the top
 * right. Each quarter turn moves it on by one corner, and swaps horizontal with vertical.
 */
static bool is_mirrored(enum corner corner, bool horizontal)
{
	if (horizontal)
		return corner == TOP_RIGHT || corner == BOTTOM_LEFT;

	return corner == TOP_LEFT || corner == BOTTOM_RIGHT;
}

/* Return the degrees by which a module is turned clockwise, if its first LED is in @corner. */
static int angle_of(enum corner corner, bool mirror)
{
	enum corner unturned = mirror ? TOP_RIGHT : TOP_LEFT;

	return (corner + NR_CORNERS - unturned) % NR_CORNERS * 90;
}

/* Fill in the matrix. The node has one mirror setting for all modules, so chip 0 decides it. */
static void find_modules(struct survey *survey)
{
	struct matrix *matrix = &survey->found.matrix;
	bool horizontal;

	*matrix = (struct matrix){ .across = 1, .down = 1 };
	survey_polarity(survey);
	if (survey->found.nr_chips > 1)
		ask_places(survey);

	light_part(survey, 0, 1, CHIP_SEGS);
	horizontal = dialogue_yes("Does the lit line run from left to right?");
	dialogue_say("\n     1  2\n     4  3\n\n");

	for (int chip = 0; chip < survey->found.nr_chips; chip++) {
		enum corner corner = ask_corner(survey, chip);

		if (!chip)
			matrix->mirror = is_mirrored(corner, horizontal);
		matrix->angles[chip] = angle_of(corner, matrix->mirror);
	}
}

void survey_matrix(struct survey *survey)
{
	dialogue_run(survey, find_modules);
}
