// SPDX-License-Identifier: GPL-2.0-only
/* Makes sure that the tests beside this one ran on the portable path. */
#include "arch/cpu.h"
#include "lib/harness.h"

TEST(lacks_bmi2)
{
	EXPECT_EQ(CPU_PORTABLE, best_cpu_path());
}

TEST_HARNESS_MAIN
