/* Every curve function, on good input and bad. */
#include "check.h"

static const double PARABOLA[] = {-1, 1, 0, -1, 1, 1}, AXIS[] = {-1, 0, 3, 0}, LOOP[] = {0, 0, 3, 2, -1, 2, 2, 0};
static const agcd_curve parabola = {PARABOLA, NULL, 3, 2}, axis = {AXIS, NULL, 2, 2}, loop = {LOOP, NULL, 4, 2};

static void pairs(agcd_hits *hits) {
    size_t count;
    OK(agcd_intersect(&parabola, &axis, 0, hits));
    const agcd_hit *hit = agcd_hits_data(hits, &count);
    CHECK(count == 1 && hit->kind == AGCD_HIT_TANGENT && hit->multiplicity == 2 && hit->a == 0 && hit->b == 1);
    CHECK(hit->s == 0.5 && hit->t == 0.25 && hit->s_end == 0.5 && hit->t_end == 0.25 && hit->point[0] == 0 && hit->gap == 0);
    OK(agcd_intersect(&parabola, &parabola, 1e-9, hits));
    hit = agcd_hits_data(hits, &count);
    CHECK(count == 1 && hit->kind == AGCD_HIT_OVERLAP && hit->s == 0 && hit->s_end == 1 && hit->point[1] == 1);
    OK(agcd_self_intersect(&loop, 1e-9, hits));
    hit = agcd_hits_data(hits, &count);
    CHECK(count == 1 && hit->kind == AGCD_HIT_TRANSVERSAL && hit->s < hit->t && hit->b == 0);
    NEAR(hit->point[0], 1, 1e-14);
}

static void bad_curves(agcd_hits *hits) {
    const double pole[] = {1, -1}, uneven[] = {1, 1e9}, not_finite[] = {0, NAN, 1, 1};
    size_t count;
    INVALID(agcd_intersect(&axis, NULL, 0, hits), "`b`");
    CHECK(agcd_hits_data(hits, &count) && count == 0);
    INVALID(agcd_intersect(&axis, &axis, 0, NULL), "`hits`");
    INVALID(agcd_intersect(&axis, &axis, -1, hits), "`tolerance`");
    INVALID(agcd_intersect(&axis, &(agcd_curve){PARABOLA, NULL, 2, 3}, 0, hits), "dimension");
    INVALID(agcd_self_intersect(&(agcd_curve){AXIS, NULL, 1, 4}, 0, hits), "`dimension`");
    INVALID(agcd_self_intersect(&(agcd_curve){NULL, NULL, 2, 2}, 0, hits), "`points`");
    INVALID(agcd_self_intersect(&(agcd_curve){not_finite, NULL, 2, 2}, 0, hits), "`points`");
    INVALID(agcd_self_intersect(&(agcd_curve){AXIS, pole, 2, 2}, 0, hits), "`weights`");
    REFUSED(agcd_self_intersect(&(agcd_curve){AXIS, uneven, 2, 2}, 0, hits), AGCD_ERROR_LIMIT, "`weights`");
    REFUSED(agcd_self_intersect(&(agcd_curve){AXIS, NULL, SIZE_MAX, 2}, 0, hits), AGCD_ERROR_LIMIT, "`count`");
    CHECK(!agcd_hits_data(NULL, &count) && count == 0);
}

typedef struct {
    double last, stop_at;
} Watch;

static int32_t watch(double done, void *user) {
    Watch *state = user;
    CHECK(state->last <= done && done <= 1);
    state->last = done;
    return done >= state->stop_at;
}

static void sets(agcd_hits *hits) {
    const agcd_curve curves[] = {parabola, axis, parabola, {NULL, NULL, 0, 2}};
    size_t count;
    OK(agcd_intersect_all(curves, 3, 1e-9, 2, hits));
    const agcd_hit *hit = agcd_hits_data(hits, &count);
    CHECK(count == 3 && hit[1].a == 0 && hit[1].b == 2 && hit[1].kind == AGCD_HIT_OVERLAP && hit[2].a == 1);
    Watch patient = {0, 2}, hasty = {0, 0.3};
    OK(agcd_intersect_all_with_progress(curves, 3, 1e-9, 0, watch, &patient, hits));
    CHECK(patient.last == 1);
    REFUSED(agcd_intersect_all_with_progress(curves, 3, 1e-9, 1, watch, &hasty, hits), AGCD_ERROR_CANCELLED, "`progress`");
    CHECK(hasty.last < 1 && agcd_hits_data(hits, &count) && count == 0);
    OK(agcd_intersect_all(NULL, 0, 0, 1, hits));
    INVALID(agcd_intersect_all(curves, 4, 0, 1, hits), "`curves[3]`");
    REFUSED(agcd_intersect_all(curves, SIZE_MAX, 0, 1, hits), AGCD_ERROR_LIMIT, "`count`");
}

static void one_curve(void) {
    const double origin[] = {0, 0}, cusp[] = {0, 0, 1, 1, 0, 1, 1, 0};
    double found[8];
    size_t count;
    OK(agcd_invert_point(&parabola, origin, 1e-9, found, 8, &count));
    CHECK(count == 1 && found[0] == 0.5);
    INVALID(agcd_invert_point(&parabola, origin, 1e-9, found, 0, &count), "`capacity`");
    INVALID(agcd_invert_point(&parabola, NULL, 1e-9, found, 8, &count), "`point`");
    OK(agcd_cusps(&(agcd_curve){cusp, NULL, 4, 2}, 1e-9, found, 8, &count));
    CHECK(count == 1 && found[0] == 0.5);

    /* The segment from (0, 0) to (2, 4), times the factor 1 + t; simplified in place. */
    double points[] = {0, 0, 2.0 / 3, 4.0 / 3, 2, 4}, weights[] = {1, 1.5, 2};
    agcd_curve padded = {points, weights, 3, 2};
    INVALID(agcd_simplify(&padded, 1e-9, points, NULL, &count), "`weights`");
    INVALID(agcd_simplify(&padded, -1, points, weights, &padded.count), "`tolerance`");
    CHECK(padded.count == 3 && points[2] == 2.0 / 3);
    OK(agcd_simplify(&padded, 1e-9, points, weights, &padded.count));
    CHECK(padded.count == 2 && points[2] == 2 && points[3] == 4);
    NEAR(weights[1], 1, 1e-12);
}

int main(void) {
    agcd_hits *hits = agcd_hits_new();
    pairs(hits);
    bad_curves(hits);
    sets(hits);
    one_curve();
    agcd_hits_free(hits);
    agcd_hits_free(NULL);
    return 0;
}
