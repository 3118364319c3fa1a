// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make the text of each page of "ch45xctl clock": the time, the date, the temperature or the IP
 * address. All but the address are shortened to fit the display. These functions run at every tick,
 * for months, so they must not use text_of(), whose memory is never freed.
 */

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <langinfo.h>
#include <locale.h>
#include <net/if.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../base/quote.h"
#include "clock.h"

/* Return how many positions a ":" after @position takes. */
static int colon_width(const struct face *face, int position)
{
	return colon_has_led(face, position) ? 0 : 1;
}

/* Return the strftime() format for as much of the time as fits without scrolling. */
static const char *time_format(const struct face *face)
{
	int first_colon = colon_width(face, 1);
	int second_colon = colon_width(face, 3 + first_colon);

	if (face->room >= 6 + first_colon + second_colon)
		return "%H:%M:%S";
	if (face->room >= 6 && !first_colon)
		return "%H:%M%S";
	if (face->room >= 4 + first_colon)
		return "%H:%M";

	return "%H%M";
}

/* Return whether the user's locale writes the month before the day. The "C" locale is no choice. */
static bool month_comes_first(void)
{
	const char *locale = setlocale(LC_TIME, NULL), *format = nl_langinfo(D_FMT);

	if (!strcmp(locale, "C") || starts_with(locale, "C."))
		return false;

	return strcspn(format, "mbBF") < strcspn(format, "de");
}

/* Return the strftime() format for the day and the month, with a dot between them if possible. */
static const char *date_format(const struct face *face)
{
	bool month_first = month_comes_first();

	if (wiring_has_dot(&face->wiring, 1) || panel_is_matrix(&face->panel))
		return month_first ? "%m.%d" : "%d.%m";
	if (face->room >= 5)
		return month_first ? "%m-%d" : "%d-%m";

	return month_first ? "%m%d" : "%d%m";
}

static void format_time(char *text, const char *format, time_t now)
{
	/* Use localtime(), because localtime_r() need not notice a change of time zone. */
	const struct tm *local = localtime(&now);

	if (!local)
		die(STATUS_FAILED, "the system's time is out of range");
	if (!strftime(text, MAX_TEXT + 1, format, local))
		die(STATUS_USAGE, "--format %s gives no text, or more than %d bytes", quote(format),
		    MAX_TEXT);
}

/*
 * Store in @millidegrees the first value that can be read from a @file of the sensors in the sysfs
 * @folder. Return false if there is none.
 */
static bool read_first_sensor(const char *folder, const char *file, int *millidegrees)
{
	struct listing sensors = { };
	bool found = false;
	char value[16];

	/* Go on to the end of the listing, which frees it. */
	while (next_entry(&sensors, folder, "")) {
		if (!found && read_text(sensors.path, file, value, sizeof(value)) > 0) {
			*millidegrees = atoi(value);
			found = true;
		}
	}

	return found;
}

/* Return @number / @divisor, rounded to the nearest whole number. */
static int divide_rounded(long long number, int divisor)
{
	return (number + (number < 0 ? -divisor : divisor) / 2) / divisor;
}

/* Write the first of "48.4°C", "48°C", "48°" and "48" that fits. Return false with no sensor. */
static bool format_temperature(const struct face *face, char *text)
{
	bool has_dots = wiring_has_dot(&face->wiring, 1);
	int millidegrees, len;

	/* A thermal zone is usually the processor's. A board with none may have another sensor. */
	if (!read_first_sensor(ROOT "/sys/class/thermal", "temp", &millidegrees) &&
	    !read_first_sensor(ROOT "/sys/class/hwmon", "temp1_input", &millidegrees))
		return false;

	/* The dot takes no position if the digits have dots. The unit takes two. */
	len = sprintf(text, "%.1f", divide_rounded(millidegrees, 100) / 10.0);
	if (has_dots)
		len--;
	if (len + 2 > face->room)
		len = sprintf(text, "%d", divide_rounded(millidegrees, 1000));

	if (len + 1 <= face->room)
		strcat(text, "°");
	if (len + 2 <= face->room)
		strcat(text, "C");

	return true;
}

/* Store in @name the network interface that has the default IPv4 route, or "" if none has. */
static void find_default_route(char name[IF_NAMESIZE])
{
	FILE *routes = fopen(ROOT "/proc/net/route", "re");
	unsigned int destination = 1;
	char line[256];

	while (routes && destination && fgets(line, sizeof(line), routes))
		if (sscanf(line, "%15s %8X", name, &destination) != 2 || !strcmp(name, "Iface"))
			destination = 1;

	if (destination)
		*name = '\0';
	if (routes)
		fclose(routes);
}

/*
 * Write the IPv4 address of the interface that has the default route, or else that of the first one
 * that is connected. Return false if there is none.
 */
static bool format_address(char *text)
{
	const struct sockaddr_in *best = NULL;
	char preferred[IF_NAMESIZE];
	struct ifaddrs *all;

	if (getifaddrs(&all))
		return false;

	find_default_route(preferred);
	for (const struct ifaddrs *each = all; each; each = each->ifa_next) {
		bool is_preferred = !strcmp(each->ifa_name, preferred);

		if (!each->ifa_addr || each->ifa_addr->sa_family != AF_INET ||
		    (each->ifa_flags & IFF_LOOPBACK) || !(each->ifa_flags & IFF_RUNNING))
			continue;

		if (!best || is_preferred)
			best = (const struct sockaddr_in *)each->ifa_addr;
		if (is_preferred)
			break;
	}

	*text = '\0';
	if (best)
		inet_ntop(AF_INET, &best->sin_addr, text, INET_ADDRSTRLEN);
	freeifaddrs(all);

	return *text;
}

/*
 * Write what @page shows at the time @now into @text, which holds MAX_TEXT + 1 bytes. @format is
 * the user's own for the time, or NULL. Return false if the page has no data. Exit if @format is
 * bad.
 */
bool page_text(const struct face *face, enum page page, const char *format, time_t now, char *text)
{
	if (page == PAGE_TEMP)
		return format_temperature(face, text);
	if (page == PAGE_IP)
		return format_address(text);

	if (page == PAGE_DATE)
		format_time(text, date_format(face), now);
	else
		format_time(text, format ?: time_format(face), now);

	return true;
}
