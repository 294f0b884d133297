/* A host with its own use of libm, and perhaps a second Rust library. */
#include <agcd.h>
#include <math.h>

size_t other(void);

int main(int argc, char **argv) {
    const double p[] = {-1, 1}, eight = 8.0 * argc;
    agcd_result *result;
    (void)argv;
#ifdef WITH_OTHER
    if (other() != 2) return 1;
#endif
    if (agcd_compute(p, 2, p, 2, NULL, &result) != AGCD_OK || agcd_result_degree(result) != 1) return 1;
    agcd_result_free(result);
    return fabs(fma(cbrt(eight), fmod(eight, 3), sqrt(2 * eight)) - 8) > 1e-12;
}
