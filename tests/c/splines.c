/* Every spline function, on good input and bad. */
#include "check.h"

#define TURN 6.283185307179586

static const double ORIGIN[] = {0, 0}, X[] = {1, 0}, Y[] = {0, 1};
static const double WALL[] = {1, -1, 1, 0, 1, 2}, KNOTS[] = {0, 0, 1, 2, 2};
static const agcd_curve wall_points = {WALL, NULL, 3, 2};

static void bad_splines(const agcd_spline *circle) {
    const double falling[] = {0, 0, 1, 0.5, 2};
    const agcd_curve apart[] = {{WALL, NULL, 2, 2}, {WALL, NULL, 2, 2}, {NULL, NULL, 2, 2}};
    agcd_spline *out = (agcd_spline *)circle;
    INVALID(agcd_spline_new(NULL, 1, KNOTS, 5, &out), "`control`");
    CHECK(out == NULL);
    INVALID(agcd_spline_new(&wall_points, 1, NULL, 5, &out), "`knots`");
    INVALID(agcd_spline_new(&wall_points, 1, KNOTS, 4, &out), "`knots`");
    INVALID(agcd_spline_new(&wall_points, 1, falling, 5, &out), "index 3");
    INVALID(agcd_spline_new(&wall_points, 0, KNOTS, 4, &out), "`degree`");
    INVALID(agcd_spline_new(&wall_points, 1, KNOTS, 5, NULL), "`out`");
    REFUSED(agcd_spline_new(&(agcd_curve){WALL, NULL, SIZE_MAX, 2}, 1, KNOTS, 1, &out), AGCD_ERROR_LIMIT, "`count`");
    INVALID(agcd_spline_new_arc(ORIGIN, X, NULL, 2, 0, 1, &out), "`v`");
    INVALID(agcd_spline_new_arc(ORIGIN, X, Y, SIZE_MAX, 0, 1, &out), "`dimension`");
    INVALID(agcd_spline_new_arc(ORIGIN, X, Y, 2, 0, NAN, &out), "`to`");
    INVALID(agcd_spline_new_chain(apart, 2, &out), "`pieces[1]`");
    INVALID(agcd_spline_new_chain(apart, 3, &out), "`pieces[2]`");
    REFUSED(agcd_spline_new_chain(apart, SIZE_MAX, &out), AGCD_ERROR_LIMIT, "`count`");
    INVALID(agcd_spline_trim(circle, 0, 7, &out), "period");
    INVALID(agcd_spline_trim(NULL, 0, 1, &out), "`spline`");
}

static void reading(const agcd_spline *circle, const agcd_spline *wall) {
    double from, to, values[4], points[4], weights[2], range[2];
    size_t count;
    OK(agcd_spline_domain(wall, &from, &to));
    CHECK(from == 0 && to == 2 && !agcd_spline_is_closed(wall) && agcd_spline_is_closed(circle));
    CHECK(agcd_spline_dimension(wall) == 2 && agcd_spline_span_count(wall) == 2);
    CHECK(!agcd_spline_dimension(NULL) && !agcd_spline_span_count(NULL) && !agcd_spline_is_closed(NULL));
    INVALID(agcd_spline_domain(NULL, &from, &to), "`spline`");
    CHECK(isnan(from));

    const double at[] = {1, 2.5};
    OK(agcd_spline_evaluate(wall, at, 1, AGCD_KNOT_BEFORE, 1, values));
    CHECK(values[0] == 1 && values[1] == 0 && values[3] == 1);
    OK(agcd_spline_evaluate(wall, at, 1, AGCD_KNOT_AFTER, 1, values));
    CHECK(values[3] == 2);
    INVALID(agcd_spline_evaluate(wall, at, 2, AGCD_KNOT_AFTER, 0, values), "`parameters[1]`");
    INVALID(agcd_spline_evaluate(wall, at, 1, 2, 0, values), "`side`");
    REFUSED(agcd_spline_evaluate(wall, at, 1, AGCD_KNOT_AFTER, SIZE_MAX, values), AGCD_ERROR_LIMIT, "`order`");

    OK(agcd_spline_span(wall, 1, points, weights, 2, &count, range));
    CHECK(count == 2 && points[3] == 2 && weights[1] == 1 && range[0] == 1 && range[1] == 2);
    INVALID(agcd_spline_span(wall, 2, points, weights, 2, &count, range), "`index`");
    INVALID(agcd_spline_span(circle, 0, points, weights, 2, &count, range), "`capacity`");
}

static int32_t cancel(double done, void *user) {
    *(double *)user = done;
    return 1;
}

static void contacts(const agcd_spline *circle, const agcd_spline *wall, agcd_hits *hits) {
    size_t count;
    OK(agcd_spline_intersect(circle, wall, 1e-9, hits));
    const agcd_hit *hit = agcd_hits_data(hits, &count);
    CHECK(count == 1 && hit->multiplicity == 2 && hit->s == 0 && hit->t == 1);
    const agcd_passage *passage = agcd_hits_passages(hits, &count);
    CHECK(count == 1 && passage->s_from < 0 && passage->t_to > 1);
    CHECK(passage->before == AGCD_SIDE_LEFT && passage->after == AGCD_SIDE_LEFT);
    INVALID(agcd_spline_intersect(circle, NULL, 0, hits), "`b`");
    CHECK(agcd_hits_passages(hits, &count) && count == 0 && !agcd_hits_passages(NULL, &count));

    /* A figure of eight, whose seam is at its crossing. */
    const double loops[] = {0, 0, 1, 1, 1, -1, 0, 0, -1, 1, -1, -1, 0, 0};
    const agcd_curve pieces[] = {{loops, NULL, 4, 2}, {loops + 6, NULL, 4, 2}};
    agcd_spline *eight, *part;
    OK(agcd_spline_new_chain(pieces, 2, &eight));
    OK(agcd_spline_self_intersect(eight, 0, hits));
    hit = agcd_hits_data(hits, &count);
    CHECK(count == 1 && hit->s == 0 && hit->t == 1);
    agcd_spline_free(eight);

    OK(agcd_spline_trim(circle, 6, 7, &part));
    const agcd_spline *const set[] = {circle, wall, part, NULL};
    OK(agcd_spline_intersect_all(set, 3, 1e-9, 2, hits));
    hit = agcd_hits_data(hits, &count);
    CHECK(count == 3 && hit[1].b == 2 && hit[1].kind == AGCD_HIT_OVERLAP && agcd_hits_passages(hits, NULL)[1].t_to == 7);
    NEAR(hit[1].s_end, 7, 1e-14);
    double heard = -1;
    REFUSED(agcd_spline_intersect_all_with_progress(set, 3, 0, 1, cancel, &heard, hits), AGCD_ERROR_CANCELLED, "`progress`");
    CHECK(heard == 0);
    INVALID(agcd_spline_intersect_all(set, 4, 0, 1, hits), "`splines[3]`");
    agcd_spline_free(part);

    OK(agcd_spline_intersect_plane(circle, ORIGIN, Y, 0, hits));
    passage = agcd_hits_passages(hits, &count);
    CHECK(count == 2 && passage->before == AGCD_SIDE_RIGHT && passage->after == AGCD_SIDE_LEFT);
    INVALID(agcd_spline_intersect_plane(circle, ORIGIN, ORIGIN, 0, hits), "`normal`");
    INVALID(agcd_spline_intersect_plane(circle, NULL, Y, 0, hits), "`origin`");
}

static void distances(const agcd_spline *circle, const agcd_spline *wall) {
    const double points[] = {4, 6, 0, 1}, not_finite[] = {0, INFINITY};
    double s, t, distance, parameters[2], lengths[2];
    OK(agcd_spline_nearest(wall, points, &t, &distance));
    CHECK(t == 2 && distance == 5);
    INVALID(agcd_spline_nearest(wall, not_finite, &t, &distance), "`point`");
    CHECK(isnan(t) && isnan(distance));
    INVALID(agcd_spline_nearest(wall, points, NULL, &distance), "`t`");
    OK(agcd_spline_nearest_many(wall, points, 2, 0, parameters, lengths));
    CHECK(parameters[1] == 1.5 && lengths[0] == 5 && lengths[1] == 1);
    OK(agcd_spline_nearest_many(wall, NULL, 0, 1, NULL, NULL));
    REFUSED(agcd_spline_nearest_many(wall, points, SIZE_MAX, 1, parameters, lengths), AGCD_ERROR_LIMIT, "`count`");

    OK(agcd_spline_distance(circle, wall, &s, &t, &distance));
    CHECK(distance < 1e-15 && fabs(t - 1) < 1e-7);
    INVALID(agcd_spline_distance(NULL, wall, &s, &t, &distance), "`a`");

    int64_t winding;
    int32_t is_on_curve;
    OK(agcd_spline_winding(circle, ORIGIN, 0, &winding, &is_on_curve));
    CHECK(winding == 1 && !is_on_curve);
    OK(agcd_spline_winding(circle, Y, 0, &winding, &is_on_curve));
    CHECK(winding == 0 && is_on_curve);
    INVALID(agcd_spline_winding(wall, Y, 0, &winding, &is_on_curve), "not closed");
}

int main(void) {
    agcd_spline *circle, *wall;
    agcd_hits *hits = agcd_hits_new();
    OK(agcd_spline_new_arc(ORIGIN, X, Y, 2, 0, TURN, &circle));
    OK(agcd_spline_new(&wall_points, 1, KNOTS, COUNT(KNOTS), &wall));
    bad_splines(circle);
    reading(circle, wall);
    contacts(circle, wall, hits);
    distances(circle, wall);
    agcd_hits_free(hits);
    agcd_spline_free(circle);
    agcd_spline_free(wall);
    agcd_spline_free(NULL);
    return 0;
}
