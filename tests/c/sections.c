/* Every function on sections, on good input and bad. */
#include "check.h"

static const double ORIGIN[] = {0, 0, 0}, Z[] = {0, 0, 1};

static agcd_surface *ball(double height) {
    agcd_surface *made;
    OK(agcd_surface_new_sphere(&(agcd_placement){{0, 0, height}, {1, 0, 0}, {0, 1, 0}}, 5, NULL, &made));
    return made;
}

/* It is one circle round the z axis, of this `radius`. */
static void check_circle(const agcd_section *section, double radius, int has_b) {
    size_t count;
    const agcd_vertex *vertex = agcd_section_vertices(section, &count);
    CHECK(count == 1 && agcd_section_overlap(section) == 0 && agcd_section_gap(section) < 1e-9);
    NEAR(hypot(vertex->point[0], vertex->point[1]), radius, 1e-9);
    const agcd_branch *branch = agcd_section_branches(section, &count);
    CHECK(count == 1 && branch->kind == AGCD_HIT_TRANSVERSAL && branch->from == 0 && branch->to == 0);
    CHECK(agcd_spline_is_closed(branch->space) && agcd_spline_dimension(branch->on_a) == 2 && !branch->on_b == !has_b);
}

static void pairs(const agcd_surface *low, const agcd_surface *high) {
    agcd_section *section;
    OK(agcd_surface_intersect(low, high, 0, &section));
    check_circle(section, 4, 1);
    agcd_section_free(section);
    OK(agcd_surface_intersect_with_fit(low, high, 1e-3, 1e-9, &section));
    check_circle(section, 4, 1);
    agcd_section_free(section);
    INVALID(agcd_surface_intersect(low, NULL, 0, &section), "`b`");
    CHECK(section == NULL);
    INVALID(agcd_surface_intersect(low, high, -1, &section), "`tolerance`");
    INVALID(agcd_surface_intersect_with_fit(low, high, 0, NAN, &section), "`fit`");
    INVALID(agcd_surface_intersect(low, high, 0, NULL), "`out`");
}

static void planes(const agcd_surface *low) {
    agcd_section *section;
    OK(agcd_surface_intersect_plane(low, (double[]){0, 0, 4}, Z, 0, &section));
    check_circle(section, 3, 0);
    agcd_section_free(section);

    size_t count = 1;
    OK(agcd_surface_intersect_plane_with_fit(low, (double[]){0, 0, 9}, Z, 1e-3, 1e-9, &section));
    CHECK(agcd_section_branches(section, &count) && count == 0);
    agcd_section_free(section);
    INVALID(agcd_surface_intersect_plane(low, ORIGIN, ORIGIN, 0, &section), "`normal`");
    INVALID(agcd_surface_intersect_plane(low, NULL, Z, 0, &section), "`origin`");
    CHECK(!agcd_section_vertices(NULL, &count) && !agcd_section_branches(NULL, &count) && count == 0);
    CHECK(agcd_section_overlap(NULL) == 0 && isnan(agcd_section_gap(NULL)));
}

static int32_t cancel(double done, void *user) {
    *(double *)user = done;
    return 1;
}

static void slices(const agcd_surface *low, const agcd_surface *high) {
    const agcd_surface *const all[] = {low, high, NULL};
    agcd_slicing slicing = {{0, 0, 1}, {0, 0, 2}, (double[]){9, 20, 2}, 3, 0, 0};
    agcd_slices *found;
    size_t count;
    OK(agcd_surface_slice(all, 2, &slicing, 2, NULL, NULL, &found));
    const agcd_slice *slice = agcd_slices_data(found, &count);
    CHECK(count == 3 && slice[0].plane == 0 && slice[0].surface == 1 && slice[1].plane == 2 && slice[1].surface == 0);
    check_circle(slice[0].section, 3, 0);
    check_circle(slice[2].section, 4, 0);
    agcd_slices_free(found);

    double done = -1;
    REFUSED(agcd_surface_slice(all, 2, &slicing, 1, cancel, &done, &found), AGCD_ERROR_CANCELLED, "`progress`");
    CHECK(done >= 0 && found == NULL && !agcd_slices_data(NULL, &count) && count == 0);
    INVALID(agcd_surface_slice(all, 3, &slicing, 1, NULL, NULL, &found), "`surfaces[2]`");
    INVALID(agcd_surface_slice(all, 2, NULL, 1, NULL, NULL, &found), "`slicing`");
    slicing.count = SIZE_MAX;
    REFUSED(agcd_surface_slice(all, 2, &slicing, 1, NULL, NULL, &found), AGCD_ERROR_LIMIT, "`heights`");
}

int main(void) {
    agcd_surface *low = ball(0), *high = ball(6);
    pairs(low, high);
    planes(low);
    slices(low, high);
    agcd_surface_free(low);
    agcd_surface_free(high);
    agcd_section_free(NULL);
    agcd_slices_free(NULL);
    return 0;
}
