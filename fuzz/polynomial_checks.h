/* The polynomial part of entry_points.c. */

typedef struct {
    agcd_options *options;
    int32_t kind, is_power, is_proportional, has_degree;
    double value, norm, weights[MAX_LEN]; /* the weights are those of input 0, if the first is not 0 */
} Settings;

static Wide scale_of(const Settings *settings, size_t len, size_t k) {
    Wide binomial = 1;
    for (size_t i = 0; i < k && !settings->is_power; i++) binomial = binomial * (Wide)(len - 1 - i) / (Wide)(i + 1);
    return binomial;
}

/* Coefficient k of a times b, and the sum of its terms' magnitudes. */
static Wide product_term(const Settings *settings, agcd_poly a, agcd_poly b, size_t k, Wide *bulk) {
    Wide sum = *bulk = 0;
    for (size_t i = k < b.len ? 0 : k + 1 - b.len; i < a.len && i <= k; i++) {
        const Wide term = a.coefficients[i] * scale_of(settings, a.len, i) * b.coefficients[k - i] * scale_of(settings, b.len, k - i) /
                          scale_of(settings, a.len + b.len - 1, k);
        sum += term, *bulk += fabsl(term);
    }
    return sum;
}

static Settings read_settings(size_t first_len) {
    static const double norms[] = {2, 2, 2, INFINITY, INFINITY, 1, 1.5, 7};
    const unsigned flags = byte(), more = byte();
    Settings s = {agcd_options_new(), (int32_t)(more % 3), flags & 1, (flags & 6) == 6, (flags & 24) == 24, tolerance(), norms[flags >> 5], {0}};
    if (!succeeded(agcd_options_set_tolerance(s.options, s.kind, s.value))) s.kind = AGCD_TOLERANCE_RELATIVE, s.value = 1e-10;
    OK(agcd_options_set_basis(s.options, s.is_power));
    OK(agcd_options_set_weighting(s.options, s.is_proportional));
    OK(agcd_options_set_norm(s.options, s.norm));
    OK(agcd_options_set_root_finder(s.options, (more & 12) == 12));
    OK(agcd_options_set_pin_other_roots(s.options, more & 16));
    if (s.has_degree) OK(agcd_options_set_degree(s.options, byte() % 8));
    if ((more & 96) == 96) {
        const double start = number();
        succeeded(agcd_options_set_interval(s.options, start, number()));
    }
    for (size_t k = 0; more > 220 && k < first_len; k++) s.weights[k] = byte() % 4 ? fabs(number()) : INFINITY;
    if (more > 220 && !succeeded(agcd_options_set_weights(s.options, 0, s.weights, first_len))) s.weights[0] = 0;
    return s;
}

static void check_roots(const agcd_root *roots, size_t count, size_t degree) {
    size_t total = 0;
    for (size_t k = 0; k < count; k++) {
        size_t conjugates = 0;
        for (size_t j = 0; j < count; j++) conjugates += roots[j].re == roots[k].re && roots[j].im == -roots[k].im;
        CHECK(isfinite(roots[k].re) && isfinite(roots[k].im) && roots[k].multiplicity && conjugates == 1);
        CHECK(!k || roots[k - 1].re < roots[k].re || (roots[k - 1].re == roots[k].re && roots[k - 1].im < roots[k].im));
        total += roots[k].multiplicity;
    }
    CHECK(total <= degree);
}

static void check_input(const Settings *s, const agcd_result *result, size_t which, agcd_poly input) {
    agcd_poly gcd, cofactor, nearby;
    gcd.coefficients = agcd_result_gcd(result, &gcd.len);
    cofactor.coefficients = agcd_result_cofactor(result, which, &cofactor.len);
    nearby.coefficients = agcd_result_nearby(result, which, &nearby.len);
    CHECK(gcd.coefficients && gcd.len == agcd_result_degree(result) + 1 && nearby.len == input.len);
    CHECK(cofactor.len == (input.len < gcd.len ? 1 : input.len + 1 - gcd.len));
    const Wide r = isinf(s->norm) ? 1 : s->norm;
    Wide moved = 0, size = 0, slack = 0, bulk;
    for (size_t k = 0; k < input.len; k++) {
        const double own = input.coefficients[k];
        const Wide weight = which == 0 && s->weights[0] ? s->weights[k] : s->is_proportional ? 1 / fabsl(own) : 1;
        const Wide exact = product_term(s, gcd, cofactor, k, &bulk);
        CHECK(isfinite(nearby.coefficients[k]));
        if (isinf(weight)) {
            CHECK(nearby.coefficients[k] == own);
            continue;
        }
        const Wide change = powl(weight * fabsl(exact - own), r), part = powl(weight * fabsl(own), r);
        moved = isinf(s->norm) ? fmaxl(moved, change) : moved + change;
        size = isinf(s->norm) ? fmaxl(size, part) : size + part;
        slack += 64 * LDBL_EPSILON * weight * bulk;
    }
    moved = powl(moved, 1 / r), size = powl(size, 1 / r);
    const Wide allowed = fmaxl(s->kind == AGCD_TOLERANCE_RELATIVE ? s->value * size : s->value, 4 * DBL_EPSILON * size);
    CHECK(s->has_degree || s->kind == AGCD_TOLERANCE_ROOT || moved <= allowed * (1 + 1e-9L) + slack);
    CHECK(agcd_result_distance(result, which) >= 0);
    CHECK(agcd_result_root_distance(result, which) >= 0 || !succeeded(agcd_last_status()));
}

static void fuzz_polynomials(void) {
    double coefficients[3][MAX_LEN], factor[MAX_LEN / 2], own[MAX_LEN / 2];
    const size_t count = 1 + byte() % 3, factor_len = 1 + byte() % COUNT(factor), lens[] = {byte(), byte(), byte()};
    const Settings s = read_settings(factor_len + lens[0] % COUNT(own));
    agcd_poly polys[3];
    for (size_t k = 0; k < factor_len; k++) factor[k] = number();
    for (size_t which = 0; which < count; which++) {
        const size_t len = 1 + lens[which] % COUNT(own);
        Wide bulk;
        for (size_t k = 0; k < len; k++) own[k] = number();
        polys[which] = (agcd_poly){coefficients[which], factor_len + len - 1};
        for (size_t k = 0; k < polys[which].len; k++)
            coefficients[which][k] = (double)product_term(&s, (agcd_poly){factor, factor_len}, (agcd_poly){own, len}, k, &bulk);
        coefficients[which][byte() % polys[which].len] += tolerance();
    }

    agcd_result *result;
    agcd_roots *roots;
    agcd_batch *batch;
    agcd_root real[MAX_LEN];
    size_t found;
    if (succeeded(agcd_compute_many(polys, count, s.options, &result))) {
        for (size_t which = 0; which < count; which++) check_input(&s, result, which, polys[which]);
        const agcd_root *common = agcd_result_roots(result, &found);
        CHECK(common || !succeeded(agcd_last_status()));
        check_roots(common, found, agcd_result_degree(result));
        CHECK(agcd_result_condition(result) >= 0 && agcd_result_is_maximal(result) >= 0);
        CHECK(agcd_result_is_cut_short(result) >= 0 && (size_t)agcd_result_input_degree(result, 0) < polys[0].len);
        agcd_result_free(result);
    }
    if (succeeded(agcd_find_roots(coefficients[0], polys[0].len, s.options, &roots))) {
        const agcd_root *all = agcd_roots_data(roots, &found);
        check_roots(all, found, polys[0].len - 1);
        agcd_roots_free(roots);
    }
    if (succeeded(agcd_real_roots(coefficients[0], polys[0].len, s.options, real, MAX_LEN, &found))) check_roots(real, found, polys[0].len - 1);
    OK(agcd_find_roots_batch(polys, count, s.options, 1, &batch));
    if (succeeded(agcd_batch_status(batch, 0))) {
        const agcd_root *all = agcd_batch_roots(batch, 0, &found);
        check_roots(all, found, polys[0].len - 1);
    }
    agcd_batch_free(batch);
    OK(agcd_compute_batch(polys, polys + count - 1, 1, s.options, 1, &batch));
    if (succeeded(agcd_batch_status(batch, 0))) CHECK(isfinite(*agcd_batch_gcd(batch, 0, &found)));
    agcd_batch_free(batch);
    agcd_options_free(s.options);
}
