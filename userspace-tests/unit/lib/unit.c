// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "unit.h"

void fail_because(const char *file, int line, const char *condition, const char *format, ...)
{
	va_list arguments;

	printf("# %s:%d: expected %s: ", file, line, condition);
	va_start(arguments, format);
	vprintf(format, arguments);
	va_end(arguments);
	printf("\n");
	_fail(file, line);
}

bool is_thorough(void)
{
	return getenv("KCODEC_THOROUGH");
}

static int run_for_codec(const struct kcodec *codec, const struct CMUnitTest *tests, size_t count)
{
	struct CMUnitTest bound[count];
	char names[count][100];

	for (size_t i = 0; i < count; i++) {
		snprintf(names[i], sizeof(names[i]), "%s: %s", codec->name, tests[i].name);
		bound[i] = tests[i];
		bound[i].name = names[i];
		bound[i].initial_state = (void *)codec;
	}
	return _cmocka_run_group_tests(codec->name, bound, count, NULL, NULL);
}

int run_on_all_codecs(const struct CMUnitTest *tests, size_t count)
{
	bool has_failed = false;

	for (size_t i = 0; kcodec_list[i]; i++)
		has_failed |= run_for_codec(kcodec_list[i], tests, count);
	return has_failed;
}
