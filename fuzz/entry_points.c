/* A libFuzzer target for the C entry points. Any status but AGCD_ERROR_INTERNAL is acceptable;
 * a result must keep its own guarantee, checked here in long double. */
#include <float.h>

#include "../tests/c/check.h"

enum { MAX_LEN = 26, MAX_POINTS = 12 };

typedef long double Wide;

static const uint8_t *next, *end;
static double recent;

static unsigned byte(void) { return next < end ? *next++ : 0; }

/* Mostly small fractions and near repeats, which make coincidences; sometimes any bits at all. */
static double number(void) {
    const unsigned kind = byte();
    if (kind < 200) return recent = ((int)(kind % 25) - 12) / (double)(1 + kind / 25);
    if (kind < 225) return recent + ldexp((int)byte() - 128, -2 * (int)(kind - 196));
    if (kind < 240) return recent = ((int)byte() - 128) / 37.0;
    if (kind < 250) return ldexp(recent, ((int)byte() - 128) * (kind < 247 ? 1 : 8) / (kind < 244 ? 4 : 1));
    uint64_t bits = 0;
    for (int k = 0; k < 8; k++) bits = bits << 8 | byte();
    memcpy(&recent, &bits, sizeof recent);
    return recent;
}

static double tolerance(void) {
    const unsigned kind = byte();
    return kind < 40 ? 0 : kind < 250 ? ldexp(1, -(int)(kind % 52) - 1) : number();
}

static int succeeded(agcd_status status) {
    CHECK(status != AGCD_ERROR_INTERNAL && (status == AGCD_OK || strlen(agcd_last_error()) > 10));
    return status == AGCD_OK;
}

#include "curve_checks.h"
#include "polynomial_checks.h"
#include "spline_checks.h"
/* These use the last. */
#include "region_checks.h"
#include "surface_checks.h"

#include "section_checks.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    next = data, end = data + size, recent = 1;
    void (*const parts[])(void) = {fuzz_polynomials, fuzz_curves, fuzz_splines, fuzz_regions, fuzz_surfaces, fuzz_sections};
    parts[byte() % COUNT(parts)]();
    return 0;
}
