/* The part of entry_points.c for joins and regions. It makes its splines as spline_checks.h does. */

/* Two pieces, joined within a tolerance that is often wide enough to close them. Its spline is NULL if refused. */
static Made make_loop(double *points, int keeps_points) {
    const Made pieces[] = {make_spline(2, points, keeps_points), make_spline(2, points, byte() & 1)};
    const agcd_spline *const handles[] = {pieces[0].spline, pieces[1].spline};
    const int32_t reversed[] = {byte() & 1, byte() & 1};
    const size_t count = 1 + (byte() & 1);
    const double within = byte() < 200 ? 64 : tolerance();

    Made loop = {NULL, 0, (double)count, fmax(pieces[0].magnitude, pieces[1].magnitude), (double)count, fmax(pieces[0].share, pieces[1].share)};
    if (succeeded(agcd_spline_join(handles, reversed, count, within, &loop.spline))) {
        const Made *first = &pieces[0];
        const double s = reversed[0] ? sample_of(first, SPLINE_SAMPLES - 5) : sample_of(first, 5);
        CHECK(are_within(first, s, &loop, 5.0 / SPLINE_SAMPLES, 0.51L * within + 0x1p-38L * loop.magnitude));
    }
    for (int k = 0; k < 2; k++) agcd_spline_free(pieces[k].spline);
    return loop;
}

/* Its box holds its points, its reverse has the opposite area, and its parts cover it. */
static void check_measures(const Made *made) {
    double low[2], high[2], point[3], areas[2];
    OK(agcd_spline_bounding_box(made->spline, low, high));
    const Wide rounding = point_of(made, sample_of(made, byte() % SPLINE_SAMPLES), point);
    for (int k = 0; k < 2; k++) CHECK(low[k] - rounding <= point[k] && point[k] <= high[k] + rounding);

    agcd_spline *other, *parts[3];
    OK(agcd_spline_reverse(made->spline, &other));
    const agcd_status status = agcd_spline_area(made->spline, &areas[0]);
    CHECK(status != AGCD_ERROR_NO_CONVERGENCE);
    if (succeeded(status) && succeeded(agcd_spline_area(other, &areas[1])))
        CHECK(fabsl((Wide)areas[0] + areas[1]) <= 1e-12L * made->magnitude * made->magnitude + 64 * DBL_TRUE_MIN);
    agcd_spline_free(other);

    const double numbers[] = {number(), number(), number(), number(), number(), number()};
    size_t count = 0;
    succeeded(agcd_spline_project(made->spline, numbers, numbers + 2, numbers + 4, &other));
    agcd_spline_free(other);
    if (succeeded(agcd_spline_split(made->spline, numbers, 2, parts, COUNT(parts), &count))) CHECK(count > 0);
    while (count) agcd_spline_free(parts[--count]);
}

static void check_clip(const agcd_region *region, const Made *curve, double asked, agcd_hits *hits) {
    const agcd_status status = agcd_region_clip(region, curve->spline, asked, hits);
    CHECK(status != AGCD_ERROR_NO_CONVERGENCE);
    if (!succeeded(status)) return;
    size_t count;
    const agcd_stretch *stretch = agcd_hits_stretches(hits, &count);
    CHECK(count > 0 && stretch[0].from == curve->from && stretch[count - 1].to == curve->to);
    for (size_t k = 0; k < count; k++, stretch++) {
        CHECK(stretch->from < stretch->to);
        CHECK(k == 0 || (stretch[-1].to == stretch->from && (stretch[-1].left != stretch->left || stretch[-1].right != stretch->right)));
    }

    double point[3];
    int32_t location;
    point_of(curve, sample_of(curve, byte() % SPLINE_SAMPLES), point);
    const agcd_status classified = agcd_region_classify(region, point, asked, &location);
    CHECK(classified != AGCD_ERROR_NO_CONVERGENCE);
    succeeded(classified);
}

static void fuzz_regions(void) {
    double points[3 * MAX_POINTS] = {0};
    const unsigned flags = byte();
    const double asked = tolerance();
    const Made loops[] = {make_loop(points, 0), make_loop(points, flags & 1)};
    const agcd_spline *const handles[] = {loops[0].spline, loops[1].spline};
    if (loops[0].spline) check_measures(&loops[0]);

    /* A short period would make each call as slow as thousands. */
    const double period = fmax(loops[0].magnitude, loops[1].magnitude) * (1 + byte() % 4) / 4 + fabs(asked);
    const agcd_axis axes[] = {{flags & 2 ? 1 + byte() : 1, flags & 4 ? period : 0}, {flags & 8 ? 1 + fabs(number()) : 1, flags & 16 ? period : 0}};
    agcd_region *region;
    agcd_hits *hits = agcd_hits_new();
    const int is_modest = !(flags & 20) || axes[0].tolerance_factor * axes[1].tolerance_factor * fabs(asked) < period;
    if (succeeded(agcd_region_new_with_axes(handles, flags & 32 ? 2 : 1, flags >> 7, axes, &region)) && loops[1].spline && is_modest)
        check_clip(region, &loops[1], asked, hits);
    agcd_hits_free(hits);
    agcd_region_free(region);
    for (int k = 0; k < 2; k++) agcd_spline_free(loops[k].spline);
}
