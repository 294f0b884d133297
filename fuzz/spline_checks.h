/* The spline part of entry_points.c. Points come from agcd_spline_evaluate, which shares no code with the spans
 * that the queries work on. */

enum { MAX_DEGREE = 5, SPLINE_SAMPLES = 16 };

typedef struct {
    agcd_spline *spline;
    double from, to;
    /* Bounds on the coordinates and the parameters that it was made from, and on the least tolerance over a size. */
    double magnitude, furthest, share;
} Made;

static void note_rounding(Made *made, const agcd_curve *curve) {
    Wide magnitude = 0;
    for (size_t k = 0; k < curve->count * curve->dimension; k++) magnitude = fmaxl(magnitude, fabsl(curve->points[k]));
    made->magnitude = fmax(made->magnitude, 3 * (double)magnitude);
    made->share = (double)least_share(curve);
}

/* A NURBS, a chain or an arc, perhaps on the points of the last and perhaps trimmed. Its spline is NULL if refused. */
static Made make_spline(size_t dimension, double *points, int keeps_points) {
    double weights[MAX_POINTS], knots[MAX_POINTS + MAX_DEGREE + 1];
    const unsigned flags = byte();
    const size_t count = 3 + byte() % (MAX_POINTS - 2), degree = 1 + byte() % MAX_DEGREE;
    const agcd_curve control = {points, flags & 4 ? weights : NULL, count, dimension};
    for (size_t k = 0; k < count * dimension && !keeps_points; k++) points[k] = number();
    for (size_t k = 0; k < count; k++) weights[k] = control.weights ? fabs(number()) : 1;
    if (flags & 8) memmove(points + (count - 1) * dimension, points, dimension * sizeof *points);

    Made made = {0};
    note_rounding(&made, &control);
    if (flags % 4 == 0) {
        const double from = number();
        succeeded(agcd_spline_new_arc(points, points + dimension, points + 2 * dimension, dimension, from, from + (flags & 8 ? 6.283185307179586 : fabs(number())), &made.spline));
    } else if (flags % 4 == 1) {
        agcd_curve pieces[MAX_POINTS];
        size_t made_pieces = 0;
        for (size_t first = 0; first + 1 < count; first += degree)
            pieces[made_pieces++] = (agcd_curve){points + first * dimension, weights + first, (count - first > degree ? degree + 1 : count - first), dimension};
        succeeded(agcd_spline_new_chain(pieces, made_pieces, &made.spline));
    } else {
        for (size_t k = 0; k <= count + degree; k++) knots[k] = (k ? knots[k - 1] : 0) + (flags & 16 ? fabs(number()) : k > degree && k <= count);
        succeeded(agcd_spline_new(&control, degree, knots, count + degree + 1, &made.spline));
    }

    if (made.spline) OK(agcd_spline_domain(made.spline, &made.from, &made.to));
    made.furthest = fmax(fabs(made.from), fabs(made.to));
    if (made.spline && flags & 32) {
        agcd_spline *whole = made.spline;
        const double from = number();
        succeeded(agcd_spline_trim(whole, from, from + fabs(number()), &made.spline));
        agcd_spline_free(whole);
    }
    if (made.spline) OK(agcd_spline_domain(made.spline, &made.from, &made.to));
    return made;
}

static double sample_of(const Made *made, int k) { return fmin(made->from + (made->to - made->from) * k / SPLINE_SAMPLES, made->to); }

/* Writes the point at t, and returns how far the curve moves within the rounding of t. */
static Wide point_of(const Made *made, double t, double point[3]) {
    const size_t dimension = agcd_spline_dimension(made->spline);
    const double step = 16 * DBL_EPSILON * (fabs(t) + fabs(made->from) + fabs(made->to) + made->furthest) + DBL_TRUE_MIN;
    memset(point, 0, 3 * sizeof *point);
    OK(agcd_spline_evaluate(made->spline, &t, 1, AGCD_KNOT_AFTER, 0, point));

    /* Between knots that differ by rounding, the curve may go anywhere. */
    Wide moved = 0;
    for (size_t k = 0, count; k < agcd_spline_span_count(made->spline); k++) {
        double points[3 * (MAX_DEGREE + 1)], weights[MAX_DEGREE + 1], range[2], least = INFINITY, most = 0;
        OK(agcd_spline_span(made->spline, k, points, weights, MAX_DEGREE + 1, &count, range));
        const int is_near = (range[0] - step <= t && t <= range[1] + step) || agcd_spline_is_closed(made->spline);
        for (size_t i = 0; i < count; i++) least = fmin(least, weights[i]), most = fmax(most, weights[i]);
        for (size_t i = dimension; i < count * dimension && is_near; i++)
            moved += fabsl((Wide)points[i] - points[i - dimension]) * fminl(1, (Wide)count * most / least * step / (range[1] - range[0]));
    }
    /* Joints that are off by rounding are closed. */
    return moved + 0x1p-39L * made->magnitude + 64 * DBL_TRUE_MIN;
}

static Wide length_between(const double p[3], const double q[3]) { return hypotl(hypotl((Wide)p[0] - q[0], (Wide)p[1] - q[1]), (Wide)p[2] - q[2]); }

/* A bound on the tolerance that rounding forces on a pair. */
static Wide floor_of(const Made *a, const Made *b) { return 2 * (Wide)fmax(a->share, b->share) * fmax(a->magnitude, b->magnitude); }

/* Whether the points at s and t are within `limit`, as far as rounding shows. */
static int are_within(const Made *a, double s, const Made *b, double t, Wide limit) {
    double p[3], q[3];
    const Wide rounding = point_of(a, s, p) + point_of(b, t, q);
    return length_between(p, q) <= limit + rounding;
}

static size_t check_passages(const Made *a, const Made *b, Wide limit, const agcd_hits *hits) {
    size_t count, passage_count;
    const agcd_hit *hit = agcd_hits_data(hits, &count);
    const agcd_passage *passage = agcd_hits_passages(hits, &passage_count);
    CHECK(count == passage_count);
    for (size_t k = 0; k < count; k++, hit++, passage++) {
        CHECK(a->from <= hit->s && hit->s <= a->to && (k == 0 || hit[-1].s <= hit->s) && hit->gap <= limit);
        CHECK(passage->s_from <= hit->s && hit->s <= hit->s_end && hit->s_end <= passage->s_to);
        CHECK(passage->t_from <= fmin(hit->t, hit->t_end) && fmax(hit->t, hit->t_end) <= passage->t_to);
        CHECK((hit->kind == AGCD_HIT_OVERLAP) == (hit->s < hit->s_end) && (hit->kind == AGCD_HIT_TANGENT) == (hit->multiplicity > 1));
        CHECK(!b || (b->from <= hit->t && hit->t <= b->to && are_within(a, hit->s, b, hit->t, limit) && are_within(a, hit->s_end, b, hit->t_end, limit)));
    }
    return count;
}

/* No sample of A is nearer to B than their distance, and the first has its nearest point. */
static double check_distance(const Made *a, const Made *b) {
    double s, t, least, distance, point[3], foot[3];
    OK(agcd_spline_distance(a->spline, b->spline, &s, &t, &least));
    CHECK(are_within(a, s, b, t, least * (1 + 1e-12L) + floor_of(a, b)));
    for (int k = 0; k <= SPLINE_SAMPLES; k++) {
        Wide rounding = point_of(a, sample_of(a, k), point) + floor_of(a, b);
        if (!succeeded(agcd_spline_nearest(b->spline, point, &t, &distance))) continue;
        rounding += point_of(b, t, foot);
        CHECK(least <= distance + rounding && fabsl(length_between(point, foot) - distance) <= rounding);
    }
    return least;
}

static void query_splines(const Made *a, const Made *b, double asked, agcd_hits *hits) {
    const size_t dimension = agcd_spline_dimension(a->spline);
    const Wide limit = 1.02L * fmaxl(asked > 0 ? asked : 0x1p-40L * fmax(a->magnitude, b->magnitude), floor_of(a, b)) + 0x1p-1070L;
    const double least = check_distance(a, b);

    /* A plane through a point of the curve meets it. */
    double origin[3];
    const double normal[] = {number(), number(), number()};
    const Wide rounding = point_of(a, sample_of(a, byte() % SPLINE_SAMPLES), origin);
    const agcd_status status = agcd_spline_intersect_plane(a->spline, origin, normal, asked, hits);
    CHECK(status != AGCD_ERROR_NO_CONVERGENCE);
    if (succeeded(status)) CHECK(check_passages(a, NULL, limit, hits) > 0 || asked < 2 * rounding);
    if (dimension == 1 || !(asked >= 0 && asked <= DBL_MAX)) return;

    /* The curves meet if they are well within the tolerance. No curves this small may be left unsettled. */
    OK(agcd_spline_intersect(a->spline, b->spline, asked, hits));
    CHECK(check_passages(a, b, limit, hits) > 0 || least + 0x1p-44 * (a->magnitude + b->magnitude) >= 0.9 * asked);
    OK(agcd_spline_self_intersect(a->spline, asked, hits));
    check_passages(a, a, limit, hits);

    int64_t winding;
    int32_t is_on_curve;
    const agcd_status wound = agcd_spline_winding(b->spline, origin, asked, &winding, &is_on_curve);
    CHECK(wound != AGCD_ERROR_NO_CONVERGENCE);
    if (succeeded(wound)) CHECK(llabs(winding) <= MAX_POINTS / 2 && !(is_on_curve && winding));
}

static void fuzz_splines(void) {
    double points[3 * MAX_POINTS] = {0};
    const unsigned flags = byte();
    const size_t dimension = flags % 8 == 0 ? 1 : flags % 8 < 6 ? 2 : 3;
    const double asked = tolerance();
    const Made a = make_spline(dimension, points, 0), b = make_spline(dimension, points, flags & 8);
    agcd_hits *hits = agcd_hits_new();
    if (a.spline && b.spline) query_splines(&a, &b, asked, hits);
    agcd_hits_free(hits);
    agcd_spline_free(a.spline);
    agcd_spline_free(b.spline);
}
