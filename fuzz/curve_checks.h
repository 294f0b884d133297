/* The Bezier curve part of entry_points.c. */

static void position(const agcd_curve *curve, double t, Wide point[3]) {
    Wide work[MAX_POINTS][4] = {{0}};
    for (size_t k = 0; k < curve->count; k++) {
        work[k][3] = curve->weights ? curve->weights[k] : 1;
        for (size_t i = 0; i < curve->dimension; i++) work[k][i] = work[k][3] * curve->points[k * curve->dimension + i];
    }
    for (size_t len = curve->count - 1; len > 0; len--)
        for (size_t k = 0; k < len; k++)
            for (int i = 0; i < 4; i++) work[k][i] = (1 - (Wide)t) * work[k][i] + t * work[k + 1][i];
    for (int i = 0; i < 3; i++) point[i] = work[0][i] / work[0][3];
}

static Wide gap_at(const agcd_curve *a, double s, const agcd_curve *b, double t) {
    Wide p[3], q[3];
    position(a, s, p), position(b, t, q);
    return hypotl(hypotl(p[0] - q[0], p[1] - q[1]), p[2] - q[2]);
}

static Wide least_share(const agcd_curve *curve) {
    Wide least = INFINITY, most = 0;
    for (size_t k = 0; curve->weights && k < curve->count; k++) least = fminl(least, curve->weights[k]), most = fmaxl(most, curve->weights[k]);
    return fmaxl(4, curve->count) * fmaxl(0x1p-45L, 0x1p-48L * most / least);
}

/* An upper bound on the tolerance in force, as docs/curves.md gives it. */
static Wide effective(const agcd_curve *const pair[2], double asked) {
    Wide magnitude = 0, share = 0;
    for (int which = 0; which < 2; which++) {
        const agcd_curve *curve = pair[which];
        for (size_t k = 0; k < curve->count * curve->dimension; k++) magnitude = fmaxl(magnitude, fabsl(curve->points[k]));
        share = fmaxl(share, least_share(curve));
    }
    return fmaxl(fmaxl(asked > 0 ? asked : 0x1p-40L * magnitude, 2 * magnitude * share), 4 * DBL_TRUE_MIN);
}

static size_t check_hits(const agcd_curve *a, const agcd_curve *b, double asked, const agcd_hits *hits) {
    const Wide limit = 1.02L * effective((const agcd_curve *[]){a, b}, asked);
    size_t count;
    const agcd_hit *all = agcd_hits_data(hits, &count);
    for (const agcd_hit *hit = all; hit < all + count; hit++) {
        CHECK(0 <= hit->s && hit->s <= hit->s_end && hit->s_end <= 1 && fmin(hit->t, hit->t_end) >= 0 && fmax(hit->t, hit->t_end) <= 1);
        CHECK((hit == all || hit[-1].s <= hit->s) && hit->gap <= limit && (a != b || hit->s < hit->t));
        CHECK(gap_at(a, hit->s, b, hit->t) <= limit && gap_at(a, hit->s_end, b, hit->t_end) <= limit);
        CHECK((hit->kind == AGCD_HIT_OVERLAP) == (hit->s < hit->s_end) && (hit->kind == AGCD_HIT_TANGENT) == (hit->multiplicity > 1));
    }
    return count;
}

static void fuzz_curves(void) {
    double points[3][3 * MAX_POINTS], weights[3][MAX_POINTS], parameters[2 * MAX_POINTS];
    const unsigned flags = byte();
    const double asked = tolerance();
    agcd_curve curves[2];
    for (int which = 0; which < 2; which++) {
        curves[which] = (agcd_curve){points[which], flags >> which & 1 ? weights[which] : NULL, 1 + byte() % MAX_POINTS, flags & 4 ? 3 : 2};
        const agcd_curve *own = &curves[which];
        /* The second curve may start as a copy of the first, so that they nearly overlap. */
        const size_t copied = which && flags & 8 ? curves[0].count : 0;
        for (size_t k = 0; k < own->count * own->dimension; k++)
            points[which][k] = k < copied * own->dimension ? points[0][k] + (flags & 16 ? tolerance() : 0) : number();
        for (size_t k = 0; k < own->count; k++) weights[which][k] = k < copied ? weights[0][k] : own->weights ? fabs(number()) : 1;
    }
    const agcd_curve *a = &curves[0], *b = &curves[1];
    agcd_hits *hits = agcd_hits_new();
    size_t count;
    const agcd_status status = agcd_intersect_all(curves, 2, asked, 1, hits);
    /* No curves this small may be left unsettled. */
    CHECK(status != AGCD_ERROR_NO_CONVERGENCE);
    if (succeeded(status)) {
        const size_t found = check_hits(a, b, asked, hits);
        for (int k = 0; k < 81 && !found; k++) CHECK(gap_at(a, k / 9 / 8.0, b, k % 9 / 8.0) >= 0.9L * asked);
        OK(agcd_intersect(a, b, asked, hits));
        CHECK(check_hits(a, b, asked, hits) == found);
        OK(agcd_self_intersect(a, asked, hits));
        check_hits(a, a, asked, hits);
        OK(agcd_invert_point(a, points[0], asked, parameters, 2 * a->count, &count));
        CHECK(count > 0);
        succeeded(agcd_cusps(a, asked, parameters, 2 * a->count, &count));
        agcd_curve lower = {points[2], weights[2], 0, a->dimension};
        OK(agcd_simplify(a, asked, points[2], weights[2], &lower.count));
        for (int k = 0; k <= 8; k++) CHECK(gap_at(a, k / 8.0, &lower, k / 8.0) <= 1.02L * effective((const agcd_curve *[]){a, a}, asked));
    }
    agcd_hits_free(hits);
}
