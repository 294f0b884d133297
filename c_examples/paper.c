/* The example of Corless and Rafiee Sevyeri: an approximate GCD by matching roots.
 *     cc paper.c $(pkg-config --cflags --libs agcd) */
#include <agcd.h>
#include <stdio.h>

static void print(const char *name, const double *values, size_t len) {
    printf("%s =", name);
    for (size_t k = 0; k < len; k++) printf(" %.6f", values[k]);
    printf("\n");
}

int main(void) {
    const double p[] = {5.887134, 1.341879, 0.080590, 0.000769, -0.000086};
    const double q[] = {-17.88416, -9.503893, -4.226960, -1.05336};
    agcd_options *options = agcd_options_new();
    agcd_result *result = NULL;
    const int failed = agcd_options_set_tolerance(options, AGCD_TOLERANCE_ROOT, 0.7) ||
                       agcd_options_set_weighting(options, AGCD_WEIGHTS_PROPORTIONAL) ||
                       agcd_compute(p, 5, q, 4, options, &result);
    agcd_options_free(options);
    if (failed) {
        fprintf(stderr, "%s\n", agcd_last_error());
        return 1;
    }

    size_t count;
    const agcd_root *roots = agcd_result_roots(result, &count);
    printf("GCD of degree %zu: ", agcd_result_degree(result));
    for (size_t k = 0; k < count; k++) printf("(x - %.3f)", roots[k].re);
    printf("\n");
    for (size_t which = 0; which < 2; which++) {
        const double *nearby = agcd_result_nearby(result, which, &count);
        print(which ? "Q~" : "P~", nearby, count);
    }
    agcd_result_free(result);
    return 0;
}
