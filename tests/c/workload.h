/* Work that reaches every part of the library, reduced to a hash of the bits that it returns.
 * Once the inputs are made it does no arithmetic, so it runs in any floating-point mode. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include "check.h"

enum { CURVES = 60, POLYS = 600, TOP_LEN = AGCD_MAX_CURVE_DEGREE + 1 };

typedef struct {
    double numbers[5 * POLYS], multiple[2][25], tiny[2][3], knots[2 * TOP_LEN];
    agcd_spline *shared;
    agcd_region *region;
    agcd_surface *surface;
    agcd_poly polys[POLYS];
    agcd_curve curves[CURVES];
    agcd_options *options[4];
} Inputs;

static inline void make_inputs(Inputs *in) {
    fill_random(in->numbers, COUNT(in->numbers), 1);
    for (size_t k = 0; k < POLYS; k++) in->polys[k] = (agcd_poly){in->numbers + 5 * k, 3 + k % 3};
    for (size_t k = 0; k < CURVES; k++) in->curves[k] = (agcd_curve){in->numbers + 8 * (k / 2), NULL, 4 + k % 2 * (k % 7), 2};
    in->curves[1] = in->curves[0];
    in->curves[2] = (agcd_curve){in->numbers, in->numbers + 900, TOP_LEN, 2};
    in->curves[4] = (agcd_curve){in->numbers + 200, in->numbers + 800, 33, 2};
    /* The Bernstein coefficients of (x - r)^24 are (-r)^(24 - k) (1 - r)^k. */
    for (int k = 0; k < 25; k++) {
        in->multiple[0][k] = pow(-0.3, 24 - k) * pow(0.7, k);
        in->multiple[1][k] = in->multiple[0][k] * (1 + k / 8.0);
    }
    const double tiny[2][3] = {{-1e-310, -0.5e-310, 2e-310}, {-2e-300, -0.5e-300, 3e-300}};
    memcpy(in->tiny, tiny, sizeof tiny);
    for (size_t k = 0; k < COUNT(in->knots); k++) in->knots[k] = (double)k;
    OK(agcd_spline_new(&(agcd_curve){in->numbers, NULL, 30, 2}, 3, in->knots, 34, &in->shared));
    agcd_spline *loop;
    OK(agcd_spline_join((const agcd_spline *[]){in->shared}, NULL, 1, 2, &loop));
    OK(agcd_region_new_with_axes((const agcd_spline *[]){loop}, 1, AGCD_FILL_EVEN_ODD, (agcd_axis[]){{1, 0.75}, {3, 0}}, &in->region));
    agcd_spline_free(loop);
    OK(agcd_surface_new(&(agcd_net){in->numbers, in->numbers + 900, 5, 4}, 3, 2, in->knots, 9, in->knots, 7, &in->surface));
    for (int k = 0; k < 4; k++) in->options[k] = agcd_options_new();
    OK(agcd_options_set_tolerance(in->options[1], AGCD_TOLERANCE_ROOT, 0.1));
    OK(agcd_options_set_root_finder(in->options[1], AGCD_ROOT_FINDER_PENCIL));
    OK(agcd_options_set_norm(in->options[1], 3));
    OK(agcd_options_set_degree(in->options[2], 1));
    OK(agcd_options_set_norm(in->options[2], INFINITY));
    OK(agcd_options_set_basis(in->options[3], AGCD_BASIS_POWER));
}

static inline void free_inputs(Inputs *in) {
    for (int k = 0; k < 4; k++) agcd_options_free(in->options[k]);
    agcd_spline_free(in->shared);
    agcd_region_free(in->region);
    agcd_surface_free(in->surface);
}

/* FNV-1a. */
static inline void absorb(uint64_t *hash, const void *data, size_t bytes) {
    CHECK(data);
    for (size_t k = 0; k < bytes; k++) *hash = (*hash ^ ((const unsigned char *)data)[k]) * 1099511628211u;
}

#define ABSORB(hash, call) do { size_t len; const void *data = call; absorb(hash, data, len * sizeof *(call)); } while (0)

static inline uint64_t hash_result(const agcd_result *result) {
    uint64_t hash = 1;
    const double numbers[] = {agcd_result_distance(result, 1), agcd_result_root_distance(result, 0), agcd_result_condition(result)};
    absorb(&hash, numbers, sizeof numbers);
    ABSORB(&hash, agcd_result_gcd(result, &len));
    ABSORB(&hash, agcd_result_roots(result, &len));
    ABSORB(&hash, agcd_result_nearby(result, 0, &len));
    return hash + (uint64_t)agcd_result_is_maximal(result);
}

static inline void absorb_hits(uint64_t *hash, const agcd_hits *hits) {
    ABSORB(hash, agcd_hits_data(hits, &len));
    ABSORB(hash, agcd_hits_passages(hits, &len));
}

static inline uint64_t hash_splines(const Inputs *in, agcd_progress progress) {
    static const double centre[] = {0.5, 0.5}, u[] = {0.25, 0}, v[] = {0, 0.25};
    uint64_t hash = 1;
    agcd_spline *own[4];
    OK(agcd_spline_new(&in->curves[2], AGCD_MAX_CURVE_DEGREE, in->knots, COUNT(in->knots), &own[0]));
    OK(agcd_spline_new_chain(&in->curves[2], 1, &own[1]));
    OK(agcd_spline_new_arc(centre, u, v, 2, 0, 6.283185307179586, &own[2]));
    OK(agcd_spline_trim(in->shared, 4.5, 9.5, &own[3]));
    const agcd_spline *const all[] = {in->shared, own[0], own[1], own[2], own[3]};

    agcd_hits *hits = agcd_hits_new();
    OK(agcd_spline_intersect_all_with_progress(all, COUNT(all), 0, 3, progress, NULL, hits));
    absorb_hits(&hash, hits);
    for (size_t k = 0; k < COUNT(all); k++) {
        double numbers[6];
        OK(agcd_spline_self_intersect(all[k], 0, hits));
        absorb_hits(&hash, hits);
        OK(agcd_spline_intersect_plane(all[k], centre, u, 0, hits));
        absorb_hits(&hash, hits);
        OK(agcd_spline_nearest(all[k], centre, &numbers[0], &numbers[1]));
        OK(agcd_spline_distance(all[k], own[2], &numbers[2], &numbers[3], &numbers[4]));
        absorb(&hash, numbers, 5 * sizeof *numbers);
        OK(agcd_spline_evaluate(all[k], (double[]){numbers[0]}, 1, AGCD_KNOT_AFTER, 2, numbers));
        absorb(&hash, numbers, sizeof numbers);
    }
    agcd_hits_free(hits);

    double parameters[POLYS], distances[POLYS];
    int64_t winding;
    int32_t is_on_curve;
    OK(agcd_spline_nearest_many(in->shared, in->numbers, POLYS, 3, parameters, distances));
    absorb(&hash, distances, sizeof distances);
    OK(agcd_spline_winding(own[2], centre, 0, &winding, &is_on_curve));
    for (size_t k = 0; k < COUNT(own); k++) agcd_spline_free(own[k]);
    return hash + (uint64_t)winding;
}

static inline uint64_t hash_regions(const Inputs *in) {
    static const double origin[] = {0.25, 0}, x_axis[] = {1, 0.5}, y_axis[] = {0, 2};
    uint64_t hash = 1;
    agcd_spline *made[3];
    double numbers[5];
    OK(agcd_spline_project(in->shared, origin, x_axis, y_axis, &made[0]));
    OK(agcd_spline_reverse(made[0], &made[1]));
    OK(agcd_spline_join((const agcd_spline *[]){made[1]}, NULL, 1, 9, &made[2]));
    OK(agcd_spline_bounding_box(made[2], numbers, numbers + 2));
    OK(agcd_spline_area(made[2], numbers + 4));
    absorb(&hash, numbers, sizeof numbers);

    agcd_hits *hits = agcd_hits_new();
    int32_t locations[POLYS];
    OK(agcd_region_clip(in->region, made[2], 1e-9, hits));
    ABSORB(&hash, agcd_hits_stretches(hits, &len));
    OK(agcd_region_classify_many(in->region, in->numbers, POLYS, 1e-3, 3, locations));
    absorb(&hash, locations, sizeof locations);
    agcd_hits_free(hits);
    for (size_t k = 0; k < COUNT(made); k++) agcd_spline_free(made[k]);
    return hash;
}

static inline uint64_t hash_surfaces(const Inputs *in, agcd_progress progress) {
    enum { TOP = AGCD_MAX_SURFACE_DEGREE, FEW = 130 };
    static const double up[] = {0, 0, 1}, over_pole[] = {-1, 0, 0.75}, along[] = {1, 0, 0};
    uint64_t hash = 1;
    agcd_surface *own[3];
    agcd_spline *lying;
    OK(agcd_surface_isocurve(in->surface, AGCD_PARAMETER_V, 2.25, &lying));
    OK(agcd_surface_new(&(agcd_net){in->numbers, NULL, TOP + 1, 9}, TOP, 8, in->knots, 2 * TOP, in->knots, 16, &own[0]));
    OK(agcd_surface_new_sphere(NULL, 0.75, NULL, &own[1]));
    OK(agcd_surface_new_revolved(lying, in->numbers, up, 0, 2, &own[2]));
    const agcd_surface *const all[] = {in->surface, own[0], own[1], own[2]};

    agcd_hits *hits = agcd_hits_new();
    double numbers[3 * FEW];
    for (size_t k = 0; k < COUNT(all); k++) {
        OK(agcd_spline_intersect_surface(lying, all[k], 0, hits));
        absorb_hits(&hash, hits);
        OK(agcd_surface_intersect_ray(all[k], over_pole, along, 1e-9, hits));
        ABSORB(&hash, agcd_hits_on_surface(hits, &len));
        OK(agcd_surface_bounding_box(all[k], numbers, numbers + 3));
        OK(agcd_surface_nearest(all[k], up, &numbers[6], &numbers[7], &numbers[8]));
        OK(agcd_surface_normal(all[k], numbers + 6, 1, AGCD_KNOT_AFTER, AGCD_KNOT_AFTER, numbers + 9));
        absorb(&hash, numbers, 12 * sizeof *numbers);
    }
    OK(agcd_surface_nearest_many(in->surface, in->numbers, FEW, 3, numbers, numbers + 2 * FEW));
    absorb(&hash, numbers, sizeof numbers);
    OK(agcd_surface_intersect_rays_with_progress(all, COUNT(all), (const agcd_ray *)in->numbers, 20, 0, 3, progress, NULL, hits));
    absorb_hits(&hash, hits);
    agcd_hits_free(hits);
    agcd_spline_free(lying);
    for (size_t k = 0; k < COUNT(own); k++) agcd_surface_free(own[k]);
    return hash;
}

static inline void absorb_section(uint64_t *hash, const agcd_section *section) {
    const double gap = agcd_section_gap(section);
    ABSORB(hash, agcd_section_vertices(section, &len));
    absorb(hash, &gap, sizeof gap);
}

/* A ring against a ball that crosses it, a pipe that is tangent all round it, a part of itself, and planes. */
static inline uint64_t hash_sections(agcd_progress progress) {
    uint64_t hash = 1;
    agcd_surface *all[4];
    OK(agcd_surface_new_torus(NULL, 2, 1, NULL, &all[0]));
    OK(agcd_surface_new_sphere(&(agcd_placement){{3, 0, 1}, {0, 1, 0}, {1, 0, 0}}, 1, NULL, &all[1]));
    OK(agcd_surface_new_cylinder(NULL, 3, (double[]){0, 1, -1, 2}, &all[2]));
    OK(agcd_surface_trim(all[0], (double[]){0.2, 0.4, 0.2, 0.4}, &all[3]));
    for (size_t k = 1; k < COUNT(all); k++) {
        agcd_section *section;
        OK(agcd_surface_intersect(all[k], all[0], 1e-6, &section));
        absorb_section(&hash, section);
        agcd_section_free(section);
    }
    agcd_slices *slices;
    size_t count;
    OK(agcd_surface_slice((const agcd_surface *const *)all, 2, &(agcd_slicing){{0, 0, 0}, {0, 0, 1}, (double[]){0.5, 1}, 2, 1e-6, 0}, 3, progress, NULL, &slices));
    const agcd_slice *slice = agcd_slices_data(slices, &count);
    for (size_t k = 0; k < count; k++) absorb_section(&hash, slice[k].section);
    agcd_slices_free(slices);
    for (size_t k = 0; k < COUNT(all); k++) agcd_surface_free(all[k]);
    return hash;
}

static inline uint64_t hash_everything(const Inputs *in, agcd_progress progress) {
    uint64_t hash = hash_splines(in, progress) + hash_regions(in) + hash_surfaces(in, progress) + hash_sections(progress);
    const agcd_poly pairs[][2] = {{{in->multiple[0], 25}, {in->multiple[1], 25}}, {{in->tiny[0], 3}, {in->tiny[1], 3}}, {in->polys[1], in->polys[2]}};
    for (int setting = 0; setting < 4; setting++)
        for (size_t k = 0; k < COUNT(pairs); k++) {
            agcd_result *result;
            agcd_roots *roots;
            agcd_root real[24];
            size_t count;
            OK(agcd_compute_many(pairs[k], 2, in->options[setting], &result));
            hash = hash * 31 + hash_result(result);
            agcd_result_free(result);
            OK(agcd_find_roots(pairs[k][0].coefficients, pairs[k][0].len, in->options[setting], &roots));
            ABSORB(&hash, agcd_roots_data(roots, &len));
            agcd_roots_free(roots);
            OK(agcd_real_roots(pairs[k][0].coefficients, pairs[k][0].len, in->options[setting], real, COUNT(real), &count));
            absorb(&hash, real, count * sizeof *real);
        }

    agcd_batch *batches[2];
    OK(agcd_find_roots_batch(in->polys, POLYS, NULL, 3, &batches[0]));
    OK(agcd_compute_batch(in->polys, in->polys, POLYS, NULL, 3, &batches[1]));
    for (size_t k = 0; k < POLYS; k++) {
        ABSORB(&hash, agcd_batch_roots(batches[0], k, &len));
        ABSORB(&hash, agcd_batch_gcd(batches[1], k, &len));
    }
    agcd_batch_free(batches[0]), agcd_batch_free(batches[1]);

    agcd_hits *hits = agcd_hits_new();
    double points[2 * TOP_LEN], weights[TOP_LEN];
    size_t count;
    OK(agcd_intersect_all_with_progress(in->curves, CURVES, 0, 3, progress, NULL, hits));
    ABSORB(&hash, agcd_hits_data(hits, &len));
    OK(agcd_intersect(&in->curves[2], &in->curves[2], 0, hits));
    ABSORB(&hash, agcd_hits_data(hits, &len));
    OK(agcd_self_intersect(&in->curves[2], 0, hits));
    ABSORB(&hash, agcd_hits_data(hits, &len));
    agcd_hits_free(hits);
    OK(agcd_cusps(&in->curves[2], 1e-4, points, COUNT(points), &count));
    absorb(&hash, points, count * sizeof *points);
    OK(agcd_simplify(&in->curves[4], 1e-9, points, weights, &count));
    absorb(&hash, points, 2 * count * sizeof *points);
    return hash;
}

#endif
