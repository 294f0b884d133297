/* Under each of a range of caps on memory, large work succeeds or says that memory ran out. */
#define _POSIX_C_SOURCE 200809L
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { MANY = 60000, JOBS = 8 };

static double numbers[8 * MANY], zigzag[2 * MANY], knots[MANY];
static agcd_curve curves[MANY];
static agcd_poly polys[MANY];

/* A long spline is made and trimmed, and then overlaps its part. */
static agcd_status overlap_long_splines(agcd_hits *hits) {
    agcd_spline *whole, *part;
    agcd_status status = agcd_spline_new(&(agcd_curve){zigzag, NULL, MANY / 4, 2}, 1, knots, MANY / 4, &whole);
    if (status == AGCD_OK) status = agcd_spline_trim(whole, 0.5, MANY / 5, &part);
    if (status == AGCD_OK) status = agcd_spline_intersect(whole, part, 0, hits);
    return status == AGCD_OK ? agcd_spline_nearest_many(part, zigzag, MANY, 2, numbers, numbers + MANY) : status;
}

/* A long spline is split into many parts. Those are joined into a loop, whose region then clips it. */
static agcd_status clip_long_loop(agcd_hits *hits) {
    static agcd_spline *parts[MANY / 20 + 1];
    agcd_spline *whole, *loop;
    agcd_region *region;
    size_t count;
    agcd_status status = agcd_spline_new(&(agcd_curve){zigzag, NULL, MANY / 10, 2}, 1, knots, MANY / 10, &whole);
    if (status == AGCD_OK) status = agcd_spline_split(whole, knots, MANY / 20, parts, COUNT(parts), &count);
    if (status == AGCD_OK) status = agcd_spline_join((const agcd_spline *const *)parts, NULL, count, MANY, &loop);
    if (status == AGCD_OK) status = agcd_region_new((const agcd_spline *[]){loop}, 1, AGCD_FILL_NONZERO, &region);
    return status == AGCD_OK ? agcd_region_clip(region, whole, 0, hits) : status;
}

/* A large net is made and trimmed. One of its curves lies on it, and many rays meet it. */
static agcd_status query_large_net(agcd_hits *hits) {
    enum { SIDE = 100, RAYS = 4000 };
    static double points[SIDE][SIDE][3];
    static agcd_ray rays[RAYS];
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++) memcpy(points[i][j], (double[]){i, j, numbers[i + j]}, sizeof **points);
    for (int k = 0; k < RAYS; k++) rays[k] = (agcd_ray){{k / 50 + 5.3, k % 50 + 5.3, 2}, {0, 0, -1}};

    agcd_surface *whole, *part;
    agcd_section *section;
    agcd_spline *curve;
    agcd_status status = agcd_surface_new(&(agcd_net){**points, NULL, SIDE, SIDE}, 2, 2, knots, SIDE + 1, knots, SIDE + 1, &whole);
    if (status == AGCD_OK) status = agcd_surface_trim(whole, (double[]){1.5, 90, 1.5, 90}, &part);
    if (status == AGCD_OK) status = agcd_surface_isocurve(whole, AGCD_PARAMETER_U, 7.5, &curve);
    if (status == AGCD_OK) status = agcd_spline_intersect_surface(curve, part, 0, hits);
    if (status == AGCD_OK) status = agcd_surface_intersect_plane(part, (double[]){40.3, 0, 0}, (double[]){1, 0.1, 9}, 1e-6, &section);
    return status == AGCD_OK ? agcd_surface_intersect_rays((const agcd_surface *[]){whole, part}, 2, rays, RAYS, 0, 2, hits) : status;
}

static agcd_status run(int job, agcd_options *options, agcd_hits *hits) {
    agcd_result *result;
    agcd_roots *roots;
    agcd_batch *batch;
    switch (job) {
    case 0: return agcd_intersect_all(curves, MANY, 0, 1, hits);
    case 1: return agcd_intersect_all(curves, MANY, 0, 4, hits);
    case 2: return agcd_find_roots_batch(polys, MANY, NULL, 2, &batch);
    case 3: return agcd_options_set_degree(options, 200), agcd_compute(numbers, 401, numbers + 1, 401, options, &result) || !agcd_result_roots(result, NULL) ? agcd_last_status() : AGCD_OK;
    case 4: return overlap_long_splines(hits);
    case 5: return clip_long_loop(hits);
    case 6: return query_large_net(hits);
    default: return agcd_options_set_root_finder(options, AGCD_ROOT_FINDER_PENCIL), agcd_find_roots(numbers, 300, options, &roots);
    }
}

/* Runs a job in a child that may map `spare` more bytes. */
static int status_under_cap(int job, size_t spare) {
    const pid_t child = fork();
    if (child == 0) {
        agcd_options *options = agcd_options_new();
        agcd_hits *hits = agcd_hits_new();
        size_t pages;
        FILE *usage = fopen("/proc/self/statm", "r");
        CHECK(usage && fscanf(usage, "%zu", &pages) == 1);
        const rlim_t cap = pages * (size_t)sysconf(_SC_PAGESIZE) + spare;
        CHECK(!setrlimit(RLIMIT_AS, &(struct rlimit){cap, cap}));
        _exit(10 + run(job, options, hits));
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status));
    return WEXITSTATUS(status) - 10;
}

int main(void) {
    fill_random(numbers, COUNT(numbers), 2);
    for (size_t k = 0; k < MANY; k++) {
        for (size_t i = 0; k > 200 && i < 8; i += 2) numbers[8 * k + i] += 0.4 * (double)k;
        curves[k] = (agcd_curve){numbers + 8 * k, NULL, 4, 2};
        zigzag[2 * k] = knots[k] = (double)k;
        zigzag[2 * k + 1] = (double)(k % 2);
        polys[k] = (agcd_poly){numbers + 8 * (k % 200), 8};
    }
    for (int job = 0; job < JOBS; job++) {
        size_t spare = 0;
        int status;
        while ((status = status_under_cap(job, spare)) == AGCD_ERROR_OUT_OF_MEMORY && spare < 1000000000) spare += 150000 + spare / 8;
        CHECK(status == AGCD_OK && spare > 0);
    }
    return 0;
}
