/* Assertions that say where they failed. */
#ifndef CHECK_H
#define CHECK_H

#include <agcd.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void check(int holds, const char *text, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s (last error: %s)\n", file, line, text, agcd_last_error());
    exit(1);
}

#define CHECK(condition) check(!!(condition), #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == AGCD_OK)
#define NEAR(found, expected, within) CHECK(fabs((found) - (expected)) <= (within))
/* The call fails with this status, and its message names this argument. */
#define REFUSED(call, status, name) CHECK((call) == (status) && agcd_last_status() == (status) && strstr(agcd_last_error(), name))
#define INVALID(call, name) REFUSED(call, AGCD_ERROR_INVALID_ARGUMENT, name)
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Seeded numbers in [0, 1), the same in every floating-point mode. */
static inline void fill_random(double *values, size_t len, uint64_t seed) {
    for (size_t k = 0; k < len; k++) {
        seed = seed * 6364136223846793005u + 1442695040888963407u;
        values[k] = (double)(int32_t)(seed >> 34) / 1073741824.0;
    }
}

#endif
