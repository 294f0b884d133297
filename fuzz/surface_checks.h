/* The part of entry_points.c for surfaces. Points come from agcd_surface_evaluate, which shares no code with the patches
 * that the queries work on. */

enum { MAX_SIDE = 4, SURFACE_SAMPLES = 4 };

typedef struct {
    agcd_surface *surface;
    double range[4];
    /* A bound on its coordinates. Whether its weights and its parameters are so plain that rounding them moves no point far. */
    double magnitude;
    int is_tame;
} Face;

static void make_net(Face *face, unsigned flags) {
    const size_t counts[] = {2 + byte() % (MAX_SIDE - 1), 2 + byte() % (MAX_SIDE - 1)}, degrees[] = {1 + byte() % (counts[0] - 1), 1 + byte() % (counts[1] - 1)};
    double points[3 * MAX_SIDE * MAX_SIDE], weights[MAX_SIDE * MAX_SIDE], knots[2][2 * MAX_SIDE];
    for (size_t k = 0; k < counts[0] * counts[1]; k++) {
        const double grid[] = {(double)(k / counts[1]), (double)(k % counts[1])};
        for (size_t i = 0; i < 3; i++) face->magnitude = fmax(face->magnitude, fabs(points[3 * k + i] = i < 2 && flags & 8 ? grid[i] : number()));
        weights[k] = flags & 16 ? fabs(number()) : 1;
        face->is_tame &= 1e-2 < weights[k] && weights[k] < 1e2;
    }
    for (size_t d = 0; d < 2; d++)
        for (size_t k = 0; k <= counts[d] + degrees[d]; k++) knots[d][k] = (k ? knots[d][k - 1] : 0) + (flags & 32 ? fabs(number()) : k > degrees[d] && k <= counts[d]);
    face->is_tame &= !(flags & 32);
    const agcd_net net = {points, weights, counts[0], counts[1]};
    succeeded(agcd_surface_new(&net, degrees[0], degrees[1], knots[0], counts[0] + degrees[0] + 1, knots[1], counts[1] + degrees[1] + 1, &face->surface));
}

static void make_swept(Face *face, unsigned flags, double *points) {
    const Made profile = make_spline(3, points, 0);
    double numbers[8];
    for (size_t k = 0; k < COUNT(numbers); k++) face->magnitude = fmax(face->magnitude, fabs(numbers[k] = number()));
    face->magnitude = 4 * (face->magnitude * (1 + face->magnitude) + profile.magnitude);
    face->is_tame = 0;
    if (flags & 8) succeeded(agcd_surface_new_revolved(profile.spline, numbers, numbers + 3, numbers[6], numbers[6] + (flags & 16 ? 6.283185307179586 : numbers[7]), &face->surface));
    else succeeded(agcd_surface_new_extruded(profile.spline, numbers, numbers[6], numbers[7], &face->surface));
    agcd_spline_free(profile.spline);
}

static void make_elementary(Face *face, unsigned flags) {
    const agcd_placement placement = {{number(), number(), number()}, {number(), number(), number()}, {0.3, 1, 0}};
    const double sizes[] = {fabs(number()), fabs(number())}, range[] = {0, 6.283185307179586, -1, 1};
    face->magnitude = 64 + 4 * (fabs(placement.origin[0]) + fabs(placement.origin[1]) + fabs(placement.origin[2]) + sizes[0] + sizes[1]);
    switch (flags / 8 % 5) {
    case 0: succeeded(agcd_surface_new_plane(&placement, range, &face->surface)); break;
    case 1: succeeded(agcd_surface_new_cylinder(&placement, sizes[0], range, &face->surface)); break;
    case 2: succeeded(agcd_surface_new_cone(&placement, sizes[0], fmin(sizes[1], 1.5), range, &face->surface)); break;
    case 3: succeeded(agcd_surface_new_sphere(&placement, sizes[0], NULL, &face->surface)); break;
    default: succeeded(agcd_surface_new_torus(&placement, sizes[0], sizes[1], NULL, &face->surface));
    }
}

/* Any kind, perhaps trimmed. Its surface is NULL if refused. */
static Face make_face(double *points) {
    const unsigned flags = byte();
    Face face = {.is_tame = 1};
    if (flags % 4 < 2) make_net(&face, flags);
    else if (flags % 4 == 2) make_swept(&face, flags, points);
    else make_elementary(&face, flags);
    if (face.surface && flags & 4) {
        agcd_surface *whole = face.surface;
        const double u = number(), v = number();
        face.is_tame &= fabs(u) + fabs(v) < 100;
        succeeded(agcd_surface_trim(whole, (double[]){u, u + fabs(number()), v, v + fabs(number())}, &face.surface));
        agcd_surface_free(whole);
    }
    if (face.surface) OK(agcd_surface_domain(face.surface, face.range));
    return face;
}

static double face_sample(const Face *face, int along, unsigned k) {
    const double *range = face->range + 2 * along;
    return fmin(range[0] + (range[1] - range[0]) * (k % (SURFACE_SAMPLES + 1)) / SURFACE_SAMPLES, range[1]);
}

static Wide face_rounding(const Face *face) { return face->is_tame ? 0x1p-32L * face->magnitude + 1e-300L : INFINITY; }

/* The distance from `point` to the surface at (u, v), which must be in its domain. */
static Wide length_to(const Face *face, double u, double v, const double point[3]) {
    double own[3];
    CHECK(face->range[0] <= u && u <= face->range[1] && face->range[2] <= v && v <= face->range[3]);
    return succeeded(agcd_surface_evaluate(face->surface, (double[]){u, v}, 1, AGCD_KNOT_AFTER, AGCD_KNOT_AFTER, 0, own)) ? length_between(own, point) : 0;
}

static void check_nearest(const Face *face) {
    const double point[] = {number(), number(), number()};
    double u, v, distance, corners[6];
    const agcd_status status = agcd_surface_nearest(face->surface, point, &u, &v, &distance);
    CHECK(status != AGCD_ERROR_NO_CONVERGENCE || !face->is_tame);
    if (!succeeded(status)) return;
    const Wide rounding = face_rounding(face) + 1e-12L * distance;
    CHECK(fabsl(length_to(face, u, v, point) - distance) <= rounding);
    for (unsigned k = 0; k < 25; k++) CHECK(distance <= length_to(face, face_sample(face, 0, k), face_sample(face, 1, k / 5), point) + rounding);
    succeeded(agcd_surface_normal(face->surface, (double[]){u, v}, 1, AGCD_KNOT_AFTER, AGCD_KNOT_BEFORE, corners));
    if (succeeded(agcd_surface_bounding_box(face->surface, corners, corners + 3)))
        for (int k = 0; k < 3; k++) CHECK(distance + rounding >= fmaxl((Wide)corners[k] - point[k], (Wide)point[k] - corners[3 + k]));
}

/* Returns the number of hits, or 1 if the call fails. */
static size_t check_places(const Face *face, agcd_status status, Wide limit, const agcd_hits *hits) {
    if (!succeeded(status)) return 1;
    size_t count, place_count;
    const agcd_hit *hit = agcd_hits_data(hits, &count);
    const agcd_surface_hit *place = agcd_hits_on_surface(hits, &place_count);
    CHECK(count == place_count);
    for (size_t k = 0; k < count; k++) {
        CHECK((k == 0 || hit[k - 1].s <= hit[k].s) && (hit[k].kind == AGCD_HIT_OVERLAP) == (hit[k].s < hit[k].s_end));
        CHECK(length_to(face, place[k].u, place[k].v, hit[k].point) <= limit + face_rounding(face));
    }
    return count;
}

static void fuzz_surfaces(void) {
    double points[3 * MAX_POINTS] = {0};
    const unsigned flags = byte();
    const double asked = tolerance();
    const Face face = make_face(points);
    agcd_hits *hits = agcd_hits_new();
    if (face.surface && flags % 4 == 0) {
        check_nearest(&face);
    } else if (face.surface && flags % 4 == 1) {
        /* An isocurve is in contact, and so is a ray from one of its points. */
        const double at[] = {face_sample(&face, 0, byte()), face_sample(&face, 1, byte())}, direction[] = {number(), number(), number()};
        const Wide limit = fmax(asked, 0x1p-30 * face.magnitude);
        agcd_spline *curve;
        if (succeeded(agcd_surface_isocurve(face.surface, flags >> 7, at[flags >> 7], &curve)))
            CHECK(check_places(&face, agcd_spline_intersect_surface(curve, face.surface, asked, hits), limit, hits) > 0);
        agcd_spline_free(curve);
        if (succeeded(agcd_surface_evaluate(face.surface, at, 1, AGCD_KNOT_AFTER, AGCD_KNOT_AFTER, 0, points)))
            CHECK(check_places(&face, agcd_surface_intersect_ray(face.surface, points, direction, (double)limit, hits), limit, hits) > 0 || !face.is_tame);
    } else if (face.surface) {
        const Made curve = make_spline(3, points, flags & 4);
        const Wide limit = fmaxl(asked, (0x1p-30L + 4 * curve.share) * fmax(face.magnitude, curve.magnitude));
        const agcd_status status = agcd_spline_intersect_surface(curve.spline, face.surface, asked, hits);
        if (check_places(&face, status, limit, hits) && status == AGCD_OK && face.is_tame) check_passages(&curve, NULL, limit + face_rounding(&face), hits);
        agcd_spline_free(curve.spline);
    }
    agcd_hits_free(hits);
    agcd_surface_free(face.surface);
}
