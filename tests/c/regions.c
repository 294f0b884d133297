/* Every function on loops and regions, on good input and bad. */
#include "check.h"

#define PI 3.141592653589793

static const double ORIGIN[] = {0, 0}, X[] = {1, 0}, Y[] = {0, 1};

static agcd_spline *segment(double x0, double y0, double x1, double y1) {
    agcd_spline *made;
    OK(agcd_spline_new_chain(&(agcd_curve){(double[]){x0, y0, x1, y1}, NULL, 2, 2}, 1, &made));
    return made;
}

/* The upper half of the unit disc, from an arc that stops short and a line that runs the wrong way. */
static agcd_spline *half_disc(void) {
    agcd_spline *arc, *line = segment(1, 0, -1, 0), *out = line;
    OK(agcd_spline_new_arc(ORIGIN, X, Y, 2, 0, PI - 1e-7, &arc));
    const agcd_spline *const pieces[] = {arc, line, NULL};
    const int32_t reversed[] = {0, -1};
    INVALID(agcd_spline_join(pieces, reversed, 2, 1e-8, &out), "`pieces[1]` starts 1.000e-7");
    CHECK(out == NULL);
    INVALID(agcd_spline_join(pieces, NULL, 3, 1e-6, &out), "`pieces[2]`");
    INVALID(agcd_spline_join(NULL, NULL, 0, 1e-6, &out), "`count`");
    INVALID(agcd_spline_join(pieces, reversed, 2, NAN, &out), "`tolerance`");
    INVALID(agcd_spline_join(pieces, reversed, 2, 1e-6, NULL), "`out`");
    REFUSED(agcd_spline_join(pieces, NULL, SIZE_MAX, 0, &out), AGCD_ERROR_LIMIT, "`count`");
    OK(agcd_spline_join(pieces, reversed, 2, 1e-6, &out));
    agcd_spline_free(arc);
    agcd_spline_free(line);
    return out;
}

static void measures(const agcd_spline *loop, const agcd_spline *line) {
    double area, low[2], high[2];
    agcd_spline *made;
    OK(agcd_spline_bounding_box(loop, low, high));
    CHECK(fabs(low[0] + 1) < 1e-7 && fabs(high[1] - 1) < 1e-7);
    INVALID(agcd_spline_bounding_box(loop, low, NULL), "`high`");
    INVALID(agcd_spline_area(line, &area), "not closed");
    CHECK(isnan(area));

    OK(agcd_spline_reverse(loop, &made));
    OK(agcd_spline_area(made, &area));
    NEAR(area, -PI / 2, 1e-6);
    agcd_spline_free(made);
    INVALID(agcd_spline_reverse(NULL, &made), "`spline`");

    OK(agcd_spline_project(loop, Y, (double[]){0.5, 0}, Y, &made));
    OK(agcd_spline_area(made, &area));
    NEAR(area, PI, 1e-6);
    agcd_spline_free(made);
    INVALID(agcd_spline_project(loop, ORIGIN, X, X, &made), "parallel");
    INVALID(agcd_spline_project(loop, ORIGIN, X, NULL, &made), "`y_axis`");
}

static void splitting(const agcd_spline *loop, const agcd_spline *line, agcd_hits *hits) {
    agcd_spline *parts[9];
    size_t count;
    double from, to;
    INVALID(agcd_spline_split(line, (double[]){0.5, 2}, 2, parts, 3, &count), "`parameters[1]`");
    INVALID(agcd_spline_split(line, (double[]){0.5}, 1, parts, 1, &count), "`capacity`");
    INVALID(agcd_spline_split(line, NULL, 0, NULL, 1, &count), "`parts`");
    OK(agcd_spline_split(line, (double[]){0.5}, 1, parts, 2, &count));
    CHECK(count == 2);
    while (count) agcd_spline_free(parts[--count]);

    OK(agcd_spline_intersect(line, loop, 0, hits));
    INVALID(agcd_spline_split_at_hits(loop, NULL, 1, parts, COUNT(parts), &count), "`hits`");
    OK(agcd_spline_split_at_hits(loop, hits, 1, parts, COUNT(parts), &count));
    OK(agcd_spline_domain(parts[1], &from, &to));
    CHECK(count == 2 && fabs(from - 5.0 / 6) < 1e-6 && fabs(to - 13.0 / 6) < 1e-6);
    while (count) agcd_spline_free(parts[--count]);
}

static void regions(const agcd_spline *loop, const agcd_spline *line, agcd_hits *hits) {
    const agcd_spline *const loops[] = {loop, line, NULL};
    agcd_region *region, *row;
    INVALID(agcd_region_new(loops, 2, AGCD_FILL_NONZERO, &region), "`loops[1]` is not closed");
    INVALID(agcd_region_new(loops, 3, AGCD_FILL_NONZERO, &region), "`loops[2]`");
    INVALID(agcd_region_new(loops, 1, 2, &region), "`fill`");
    REFUSED(agcd_region_new(loops, SIZE_MAX, 0, &region), AGCD_ERROR_LIMIT, "`count`");
    INVALID(agcd_region_new_with_axes(loops, 1, 0, NULL, &row), "`axes`");
    INVALID(agcd_region_new_with_axes(loops, 1, 0, (agcd_axis[]){{1, 0}, {0, 0}}, &row), "`axes[1]`");
    OK(agcd_region_new(loops, 1, AGCD_FILL_EVEN_ODD, &region));
    OK(agcd_region_new_with_axes(loops, 1, AGCD_FILL_NONZERO, (agcd_axis[]){{1, 3}, {100, 0}}, &row));

    const double points[] = {3, 0.5, 0, 5e-5, 0, 1};
    int32_t locations[3];
    OK(agcd_region_classify_many(region, points, 3, 1e-6, 0, locations));
    CHECK(locations[0] == AGCD_LOCATION_OUTSIDE && locations[1] == AGCD_LOCATION_INSIDE && locations[2] == AGCD_LOCATION_ON_EDGE);
    OK(agcd_region_classify_many(row, points, 2, 1e-6, 1, locations));
    CHECK(locations[0] == AGCD_LOCATION_INSIDE && locations[1] == AGCD_LOCATION_ON_EDGE);
    OK(agcd_region_classify_many(region, NULL, 0, 0, 1, NULL));
    REFUSED(agcd_region_classify_many(region, points, SIZE_MAX, 0, 1, locations), AGCD_ERROR_LIMIT, "`count`");
    OK(agcd_region_classify(region, Y, 1e-6, locations));
    CHECK(locations[0] == AGCD_LOCATION_ON_EDGE);
    INVALID(agcd_region_classify(region, NULL, 0, locations), "`point`");
    INVALID(agcd_region_classify(NULL, X, 0, locations), "`region`");

    size_t count;
    OK(agcd_region_clip(region, line, 1e-6, hits));
    const agcd_stretch *stretch = agcd_hits_stretches(hits, &count);
    CHECK(count == 3 && stretch[0].from == 0 && !stretch[0].left && stretch[1].left == 1 && stretch[1].right == 1 && stretch[2].to == 1);
    CHECK(agcd_hits_data(hits, &count)->s == stretch[1].from && count == 2);
    OK(agcd_region_clip(region, loop, 0, hits));
    stretch = agcd_hits_stretches(hits, &count);
    CHECK(count == 1 && stretch->left && !stretch->right);
    INVALID(agcd_region_clip(region, NULL, 0, hits), "`curve`");
    CHECK(agcd_hits_stretches(hits, &count) && count == 0 && !agcd_hits_stretches(NULL, &count));
    agcd_region_free(region);
    agcd_region_free(row);
    agcd_region_free(NULL);
}

int main(void) {
    agcd_spline *loop = half_disc(), *line = segment(-2, 0.5, 2, 0.5);
    agcd_hits *hits = agcd_hits_new();
    measures(loop, line);
    splitting(loop, line, hits);
    regions(loop, line, hits);
    agcd_hits_free(hits);
    agcd_spline_free(loop);
    agcd_spline_free(line);
    return 0;
}
