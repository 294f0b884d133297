/* Recovers the factor (x - 0.3)^2 from coefficients that were rounded to six places.
 *     cc noisy_factor.c $(pkg-config --cflags --libs agcd) */
#include <agcd.h>
#include <math.h>
#include <stdio.h>

int main(void) {
    /* (x - 0.3)^2 (x - 6/7) and (x - 0.3)^2 (x + 1/3), in the cubic Bernstein basis. */
    const double p[] = {-0.077143, 0.124286, -0.160000, 0.070000};
    const double q[] = {0.030000, -0.006667, -0.132222, 0.653333};
    agcd_options *options = agcd_options_new();
    agcd_result *result = NULL;
    /* Each coefficient is off by at most half a unit in the last place. */
    const int failed = agcd_options_set_tolerance(options, AGCD_TOLERANCE_ABSOLUTE, 0.5e-6) ||
                       agcd_options_set_norm(options, INFINITY) ||
                       agcd_compute(p, 4, q, 4, options, &result);
    agcd_options_free(options);
    if (failed) {
        fprintf(stderr, "%s\n", agcd_last_error());
        return 1;
    }

    size_t count;
    const agcd_root *roots = agcd_result_roots(result, &count);
    printf("common factor of degree %zu, %s\n", agcd_result_degree(result),
           agcd_result_is_maximal(result) == 1 ? "proved the highest" : "the highest found");
    for (size_t k = 0; k < count; k++)
        printf("root %.5f of multiplicity %zu\n", roots[k].re, roots[k].multiplicity);
    printf("P moved by %.1e and Q by %.1e\n", agcd_result_distance(result, 0), agcd_result_distance(result, 1));
    agcd_result_free(result);
    return 0;
}
