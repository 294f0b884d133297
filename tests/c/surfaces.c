/* Every function on surfaces, on good input and bad. */
#include "check.h"

#define PI 3.141592653589793

static const double ORIGIN[] = {0, 0, 0}, X[] = {1, 0, 0}, Z[] = {0, 0, 1}, TUBE[] = {0, 2 * PI, -1, 1};

/* z = xy over the unit square. */
static agcd_surface *saddle(void) {
    double points[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1};
    const double knots[] = {0, 0, 1, 1};
    const agcd_net net = {points, NULL, 2, 2};
    agcd_surface *made, *out;
    OK(agcd_surface_new(&net, 1, 1, knots, 4, knots + 1, 2, &made));
    out = made;
    INVALID(agcd_surface_new(&net, 1, 1, knots, 4, knots, 3, &out), "`knots_v`");
    CHECK(out == NULL);
    INVALID(agcd_surface_new(NULL, 1, 1, knots, 4, knots, 4, &out), "`control`");
    INVALID(agcd_surface_new(&net, 1, 1, NULL, 4, knots, 4, &out), "`knots_u`");
    INVALID(agcd_surface_new(&(agcd_net){NULL, NULL, 2, 2}, 1, 1, knots, 4, knots, 4, &out), "`points`");
    REFUSED(agcd_surface_new(&net, AGCD_MAX_SURFACE_DEGREE + 1, 1, knots, 4, knots, 4, &out), AGCD_ERROR_LIMIT, "`degree_u`");
    REFUSED(agcd_surface_new(&(agcd_net){points, NULL, SIZE_MAX, 2}, 1, 1, knots, 4, knots, 4, &out), AGCD_ERROR_LIMIT, "`control`");
    points[7] = NAN;
    INVALID(agcd_surface_new(&net, 1, 1, knots, 4, knots, 4, &out), "index 7");
    return made;
}

static void reading(const agcd_surface *surface) {
    double values[24];
    int32_t borders[4];
    OK(agcd_surface_domain(surface, values));
    OK(agcd_surface_borders(surface, borders));
    CHECK(values[0] == 0 && values[3] == 1 && borders[2] == AGCD_BORDER_OPEN);
    OK(agcd_surface_bounding_box(surface, values, values + 3));
    CHECK(values[2] == 0 && values[5] == 1);
    OK(agcd_surface_evaluate(surface, (double[]){0, 0, 0.5, 0.25}, 2, AGCD_KNOT_AFTER, AGCD_KNOT_BEFORE, 1, values));
    CHECK(values[14] == 0.125 && values[17] == 0.5 && values[20] == 0.25 && values[23] == 1);
    INVALID(agcd_surface_normal(surface, (double[]){0, 0, 0, 2}, 2, AGCD_KNOT_AFTER, AGCD_KNOT_AFTER, values), "`parameters[3]`");
    CHECK(values[2] == 1 && isnan(values[3]));
    INVALID(agcd_surface_normal(surface, values, 1, 0, 7, values), "`side_v`");
    REFUSED(agcd_surface_evaluate(surface, values, 1, 0, 0, 9, values), AGCD_ERROR_LIMIT, "`order`");
    REFUSED(agcd_surface_evaluate(surface, values, SIZE_MAX, 0, 0, 0, values), AGCD_ERROR_LIMIT, "`count`");
    INVALID(agcd_surface_domain(NULL, values), "`surface`");
    INVALID(agcd_surface_borders(surface, NULL), "`borders`");
    INVALID(agcd_surface_bounding_box(surface, values, NULL), "`high`");

    double u, v, distance;
    OK(agcd_surface_nearest(surface, (double[]){-3, -4, 0}, &u, &v, &distance));
    CHECK(u == 0 && v == 0 && distance == 5);
    INVALID(agcd_surface_nearest(surface, NULL, &u, &v, &distance), "`point`");
    CHECK(isnan(distance));
    OK(agcd_surface_nearest_many(surface, (double[]){-3, -4, 0, 0, 1, 0}, 2, 2, values, values + 4));
    CHECK(values[3] == 1 && values[4] == 5 && values[5] == 0);
    OK(agcd_surface_nearest_many(surface, NULL, 0, 1, NULL, NULL));
    INVALID(agcd_surface_nearest_many(surface, ORIGIN, 1, 1, values, NULL), "`distances`");
}

/* The circle of radius 2 round the z axis lies on each. */
static void kinds(agcd_hits *hits) {
    agcd_surface *all[8], *out;
    agcd_spline *circle, *refused;
    OK(agcd_surface_new_sphere(NULL, 2, NULL, &all[0]));
    OK(agcd_surface_isocurve(all[0], AGCD_PARAMETER_V, 0, &circle));
    OK(agcd_surface_new_plane(NULL, (double[]){-3, 3, -3, 3}, &all[1]));
    OK(agcd_surface_new_cylinder(NULL, 2, TUBE, &all[2]));
    OK(agcd_surface_new_cone(NULL, 2, 0.5, TUBE, &all[3]));
    OK(agcd_surface_new_torus(&(agcd_placement){{0, 0, 1}, {0, 0, 1}, {0, 1, 0}}, 2, 1, NULL, &all[4]));
    OK(agcd_surface_new_revolved(circle, ORIGIN, X, 0, 1, &all[5]));
    OK(agcd_surface_new_extruded(circle, Z, 0, 1, &all[6]));
    OK(agcd_surface_trim(all[0], (double[]){-1, 2 * PI - 1, 0, 1}, &all[7]));

    INVALID(agcd_surface_isocurve(all[0], 2, 0, &refused), "`fixed`");
    INVALID(agcd_surface_isocurve(all[1], AGCD_PARAMETER_U, 4, &refused), "`value`");
    INVALID(agcd_surface_new_plane(&(agcd_placement){{0}, {0}, {1}}, TUBE, &out), "`axis`");
    INVALID(agcd_surface_new_cylinder(NULL, 2, NULL, &out), "`range`");
    INVALID(agcd_surface_new_torus(NULL, 2, NAN, NULL, &out), "`minor_radius`");
    INVALID(agcd_surface_new_revolved(NULL, ORIGIN, X, 0, 1, &out), "`profile`");
    INVALID(agcd_surface_new_extruded(circle, ORIGIN, 0, 1, &out), "`direction`");
    INVALID(agcd_surface_trim(all[1], (double[]){0, 1, 1, 0}, &out), "`range`");

    for (size_t k = 0, count; k < COUNT(all); k++) {
        OK(agcd_spline_intersect_surface(circle, all[k], 1e-9, hits));
        const agcd_hit *hit = agcd_hits_data(hits, &count);
        CHECK(count == 1 && hit->kind == AGCD_HIT_OVERLAP && hit->s_end - hit->s > 6.28);
        INVALID(agcd_spline_intersect_surface(circle, all[k], -1, hits), "`tolerance`");
        CHECK(agcd_hits_on_surface(hits, &count) && count == 0);
        agcd_surface_free(all[k]);
    }
    INVALID(agcd_spline_intersect_surface(circle, NULL, 0, hits), "`b`");
    agcd_spline_free(circle);
}

static int32_t cancel(double done, void *user) {
    *(double *)user = done;
    return 1;
}

static void rays(const agcd_surface *surface, agcd_hits *hits) {
    const agcd_ray all[] = {{{0.5, 0.25, 1}, {0, 0, 1}}, {{0.5, 0.25, 1}, {0, 0, -2}}, {{0}, {0}}};
    size_t count;
    OK(agcd_surface_intersect_ray(surface, all[1].origin, all[1].direction, 0, hits));
    const agcd_surface_hit *place = agcd_hits_on_surface(hits, &count);
    CHECK(count == 1 && agcd_hits_passages(hits, NULL)->before == AGCD_SIDE_LEFT);
    NEAR(place->v, 0.25, 1e-15);
    NEAR(agcd_hits_data(hits, NULL)->s, 0.4375, 1e-15);
    INVALID(agcd_surface_intersect_ray(surface, ORIGIN, NULL, 0, hits), "`direction`");
    CHECK(!agcd_hits_on_surface(NULL, &count) && count == 0);

    const agcd_surface *const scene[] = {surface, surface, NULL};
    OK(agcd_surface_intersect_rays(scene, 2, all, 2, 0, 2, hits));
    const agcd_hit *hit = agcd_hits_data(hits, &count);
    CHECK(count == 2 && hit[0].a == 1 && hit[0].b == 0 && hit[1].b == 1);
    OK(agcd_surface_intersect_rays(NULL, 0, NULL, 0, 0, 1, hits));
    INVALID(agcd_surface_intersect_rays(scene, 3, all, 2, 0, 1, hits), "`surfaces[2]`");
    INVALID(agcd_surface_intersect_rays(scene, 2, all, 3, 0, 1, hits), "`rays[2]`");
    REFUSED(agcd_surface_intersect_rays(scene, 2, all, SIZE_MAX, 0, 1, hits), AGCD_ERROR_LIMIT, "`rays`");
    double done = -1;
    REFUSED(agcd_surface_intersect_rays_with_progress(scene, 2, all, 2, 0, 1, cancel, &done, hits), AGCD_ERROR_CANCELLED, "`progress`");
    CHECK(done == 0);
}

int main(void) {
    agcd_surface *surface = saddle();
    agcd_hits *hits = agcd_hits_new();
    reading(surface);
    kinds(hits);
    rays(surface, hits);
    agcd_hits_free(hits);
    agcd_surface_free(surface);
    agcd_surface_free(NULL);
    return 0;
}
