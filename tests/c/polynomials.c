/* Every polynomial function, on good input and bad. */
#include "check.h"

/* (2x - 1)(x + 1) and (2x - 1)(x + 2) */
static const double P[] = {-1, -0.5, 2}, Q[] = {-2, -0.5, 3};

static void statuses(void) {
    CHECK(!strcmp(agcd_last_error(), "") && agcd_last_status() == AGCD_OK);
    CHECK(strchr(agcd_version(), '.'));
    CHECK(!strcmp(agcd_status_name(AGCD_ERROR_LIMIT), "AGCD_ERROR_LIMIT") && strstr(agcd_status_name(-7), "unknown"));
    agcd_options_free(NULL), agcd_result_free(NULL), agcd_roots_free(NULL), agcd_batch_free(NULL);
}

static void bad_options_change_nothing(void) {
    agcd_options *options = agcd_options_new();
    INVALID(agcd_options_set_tolerance(options, 9, 0.1), "`kind`");
    INVALID(agcd_options_set_tolerance(options, AGCD_TOLERANCE_ROOT, NAN), "`value`");
    INVALID(agcd_options_set_tolerance(options, AGCD_TOLERANCE_RELATIVE, 1), "`value`");
    INVALID(agcd_options_set_basis(options, -1), "`basis`");
    INVALID(agcd_options_set_interval(options, 2, 1), "`a`");
    INVALID(agcd_options_set_norm(options, 0.5), "`r`");
    INVALID(agcd_options_set_norm(NULL, 2), "`options`");
    INVALID(agcd_options_set_weighting(options, 3), "`weighting`");
    INVALID(agcd_options_set_weights(options, 0, P, 3), "`alpha`");
    INVALID(agcd_options_set_weights(options, 0, NULL, 3), "`alpha`");
    INVALID(agcd_options_set_root_finder(options, 2), "`finder`");
    REFUSED(agcd_options_set_weights(options, SIZE_MAX, P + 2, 1), AGCD_ERROR_LIMIT, "`which`");
    REFUSED(agcd_options_set_degree(options, SIZE_MAX), AGCD_ERROR_LIMIT, "`degree`");
    double value;
    OK(agcd_evaluate(P, 3, options, 2, &value));
    CHECK(value == 9);
    OK(agcd_options_set_basis(options, AGCD_BASIS_POWER));
    OK(agcd_evaluate(P, 3, options, 2, &value));
    CHECK(value == 6);
    INVALID(agcd_evaluate(P, 3, options, NAN, &value), "`x`");
    agcd_options_free(options);
}

static void default_gcd(void) {
    agcd_result *result;
    size_t len;
    OK(agcd_compute(P, 3, Q, 3, NULL, &result));
    const double *gcd = agcd_result_gcd(result, &len);
    CHECK(agcd_result_degree(result) == 1 && len == 2 && agcd_result_is_maximal(result) == 1);
    CHECK(agcd_result_is_cut_short(result) == 0 && agcd_result_is_cut_short(NULL) == -1 && agcd_result_input_degree(result, 1) == 2);
    CHECK(agcd_result_input_degree(result, 2) == -1 && strstr(agcd_last_error(), "`which`"));
    NEAR(gcd[0], -1, 1e-15);
    NEAR(agcd_result_roots(result, &len)->re, 0.5, 1e-15);
    NEAR(agcd_result_cofactor(result, 1, &len)[1], 3, 1e-14);
    NEAR(agcd_result_nearby(result, 1, NULL)[2], 3, 1e-14);
    CHECK(agcd_result_distance(result, 0) < 1e-14 && agcd_result_root_distance(result, 0) < 1e-14);
    CHECK(agcd_result_condition(result) > 0.1 && agcd_result_condition(result) < 100);
    CHECK(!agcd_result_nearby(result, 2, &len) && len == 0 && strstr(agcd_last_error(), "`which`"));
    CHECK(!agcd_result_clusters(result, 0, &len) && strstr(agcd_last_error(), "root tolerance"));
    agcd_result_free(result);
    CHECK(isnan(agcd_result_distance(NULL, 0)) && agcd_result_degree(NULL) == 0 && agcd_result_is_maximal(NULL) == -1);
}

static void gcd_with_options(void) {
    agcd_options *options = agcd_options_new();
    agcd_result *result;
    size_t count;
    OK(agcd_options_set_tolerance(options, AGCD_TOLERANCE_ROOT, 1.1));
    OK(agcd_options_set_interval(options, 0, 2));
    OK(agcd_options_set_root_finder(options, AGCD_ROOT_FINDER_PENCIL));
    OK(agcd_options_set_weighting(options, AGCD_WEIGHTS_PROPORTIONAL));
    OK(agcd_options_set_pin_other_roots(options, 1));
    OK(agcd_compute(P, 3, Q, 3, options, &result));
    NEAR(agcd_result_roots(result, &count)[0].re, -3, 1e-14);
    NEAR(agcd_result_matched(result, 1, &count)[0].re, -4, 1e-14);
    NEAR(agcd_result_clusters(result, 0, &count)[1].re, 1, 1e-14);
    NEAR(agcd_result_root_distance(result, 0), 1, 1e-14);
    agcd_result_free(result);

    const double pinned_start[] = {INFINITY, 1, 1}, zero[] = {0};
    const agcd_poly polys[] = {{P, 3}, {zero, 1}, {Q, 3}};
    OK(agcd_options_set_degree(options, 2));
    OK(agcd_options_set_norm(options, INFINITY));
    OK(agcd_options_set_weights(options, 2, pinned_start, 3));
    OK(agcd_compute_many(polys, 3, options, &result));
    CHECK(agcd_result_degree(result) == 2 && agcd_result_nearby(result, 2, NULL)[0] == Q[0]);
    agcd_result_free(result);
    OK(agcd_options_set_weights(options, 0, pinned_start, 2));
    INVALID(agcd_compute_many(polys, 3, options, &result), "`polys[0]`");
    OK(agcd_options_set_weights(options, 0, NULL, 0));
    OK(agcd_compute_many(polys, 3, options, &result));
    agcd_result_free(result);
    agcd_options_free(options);
}

static void bad_polynomials(void) {
    const double zero[] = {0, 0}, not_finite[] = {1, INFINITY};
    agcd_result *result = (agcd_result *)&result;
    INVALID(agcd_compute(NULL, 3, Q, 3, NULL, &result), "`p`");
    CHECK(result == NULL);
    INVALID(agcd_compute(P, 3, Q, 0, NULL, &result), "`q`");
    INVALID(agcd_compute(P, 3, not_finite, 2, NULL, &result), "`q`");
    INVALID(agcd_compute(zero, 2, zero, 1, NULL, &result), "zero");
    INVALID(agcd_compute(P, 3, Q, 3, NULL, NULL), "`out`");
    INVALID(agcd_compute_many(NULL, 2, NULL, &result), "`polys`");
    REFUSED(agcd_compute(P, SIZE_MAX, Q, 3, NULL, &result), AGCD_ERROR_LIMIT, "`p`");
    REFUSED(agcd_compute_many(NULL, 1025, NULL, &result), AGCD_ERROR_LIMIT, "`count`");
}

static void roots(void) {
    const double square[] = {1, -1, 1}, zero[] = {0, 0};
    agcd_roots *all;
    agcd_root real[2];
    size_t count;
    OK(agcd_find_roots(square, 3, NULL, &all));
    const agcd_root *found = agcd_roots_data(all, &count);
    CHECK(count == 1 && found->multiplicity == 2 && found->im == 0);
    agcd_roots_free(all);
    INVALID(agcd_find_roots(zero, 2, NULL, &all), "`p`");
    CHECK(!agcd_roots_data(all, &count) && count == 0);
    OK(agcd_real_roots(P, 3, NULL, real, 2, &count));
    CHECK(count == 1 && real[0].re == 0.5);
    INVALID(agcd_real_roots(P, 3, NULL, real, 1, &count), "`capacity`");
    CHECK(count == 0);
}

static void batches(void) {
    const agcd_poly p[] = {{P, 3}, {NULL, 3}, {Q, 3}}, q[] = {{Q, 3}, {Q, 3}, {Q, 3}};
    agcd_batch *batch;
    size_t len;
    OK(agcd_find_roots_batch(p, 3, NULL, 0, &batch));
    OK(agcd_batch_status(batch, 0));
    INVALID(agcd_batch_status(batch, 1), "`polys[1]`");
    INVALID(agcd_batch_status(batch, 3), "`index`");
    NEAR(agcd_batch_roots(batch, 2, &len)[0].re, -2, 1e-14);
    CHECK(!agcd_batch_gcd(batch, 0, &len));
    agcd_batch_free(batch);
    OK(agcd_compute_batch(p, q, 3, NULL, 1, &batch));
    CHECK(agcd_batch_gcd(batch, 0, &len) && len == 2 && agcd_batch_gcd(batch, 2, &len) && len == 3);
    agcd_batch_free(batch);
    REFUSED(agcd_compute_batch(p, q, SIZE_MAX, NULL, 1, &batch), AGCD_ERROR_LIMIT, "`count`");
}

static void copied_options(void) {
    const double line[] = {1, 3};
    double value;
    agcd_options *original = agcd_options_copy(NULL);
    OK(agcd_options_set_basis(original, AGCD_BASIS_POWER));
    agcd_options *copy = agcd_options_copy(original);
    agcd_options_free(original);
    OK(agcd_evaluate(line, 2, copy, 2, &value));
    CHECK(value == 7);
    agcd_options_free(copy);
}

static void tables(void) {
    const double square[] = {1, -1, 1}, line[] = {-1, 3}, zero[] = {0}, x[] = {0, 1, NAN};
    const agcd_poly polys[] = {{square, 3}, {line, 2}, {zero, 1}};
    double table[12];
    agcd_batch *roots, *failing, *divisors;
    OK(agcd_find_roots_batch(polys, 2, NULL, 1, &roots));
    OK(agcd_batch_roots_table(roots, table, 2));
    CHECK(table[0] == 0.5 && table[2] == 0.5 && table[3] == 0 && table[4] == 0.25 && isnan(table[6]));
    INVALID(agcd_batch_roots_table(roots, table, 1), "`width`");
    REFUSED(agcd_batch_roots_table(roots, table, SIZE_MAX), AGCD_ERROR_LIMIT, "`width`");
    INVALID(agcd_batch_gcd_table(roots, table, 2), "`batch`");
    OK(agcd_find_roots_batch(polys, 3, NULL, 1, &failing));
    INVALID(agcd_batch_roots_table(failing, table, 2), "problem 2");
    OK(agcd_compute_batch(polys, polys, 2, NULL, 1, &divisors));
    OK(agcd_batch_gcd_table(divisors, table, 3));
    CHECK(table[4] == 1 && isnan(table[5]));
    agcd_batch_free(roots), agcd_batch_free(failing), agcd_batch_free(divisors);

    OK(agcd_evaluate_batch(polys, 2, NULL, x, table));
    CHECK(table[0] == 1 && table[1] == 3);
    INVALID(agcd_evaluate_batch(polys, 3, NULL, x, table), "`x[2]`");
}

int main(void) {
    statuses();
    tables();
    copied_options();
    bad_options_change_nothing();
    default_gcd();
    gcd_with_options();
    bad_polynomials();
    roots();
    batches();
    return 0;
}
