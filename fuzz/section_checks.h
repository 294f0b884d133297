/* The part of entry_points.c for sections. */

/* The distance from `point` to a face at parameters that may have passed its seams. */
static Wide length_past_seams(const Face *face, const double at[2], const double point[3]) {
    int32_t borders[4];
    double own[2];
    OK(agcd_surface_borders(face->surface, borders));
    for (int k = 0; k < 2; k++) {
        const double from = face->range[2 * k], to = face->range[2 * k + 1];
        const double laps = borders[2 * k] == AGCD_BORDER_SEAM ? floor((at[k] - from) / (to - from)) : 0;
        own[k] = fmin(fmax(at[k] - laps * (to - from), from), to);
    }
    return length_to(face, own[0], own[1], point);
}

static void check_section(const agcd_section *section, const Face faces[2], Wide limit) {
    size_t vertex_count, count;
    const agcd_vertex *vertices = agcd_section_vertices(section, &vertex_count);
    const agcd_branch *branches = agcd_section_branches(section, &count);
    for (size_t k = 0; k < vertex_count; k++) CHECK(length_to(&faces[0], vertices[k].on_a[0], vertices[k].on_a[1], vertices[k].point) <= limit);
    for (size_t k = 0; k < count; k++) {
        double from, to, point[3], at[2];
        CHECK(branches[k].from < vertex_count && branches[k].to < vertex_count);
        OK(agcd_spline_domain(branches[k].space, &from, &to));
        const double t = from + 0.37 * (to - from);
        if (!succeeded(agcd_spline_evaluate(branches[k].space, &t, 1, AGCD_KNOT_AFTER, 0, point))) continue;
        const agcd_spline *const on[] = {branches[k].on_a, branches[k].on_b};
        for (int party = 0; party < 2 && on[party]; party++)
            if (succeeded(agcd_spline_evaluate(on[party], &t, 1, AGCD_KNOT_AFTER, 0, at))) CHECK(length_past_seams(&faces[party], at, point) <= limit);
    }
}

static void fuzz_sections(void) {
    double points[3 * MAX_POINTS] = {0};
    const unsigned flags = byte();
    const double asked = tolerance(), fit = flags & 2 ? tolerance() : 0;
    Face faces[2] = {make_face(points), {.is_tame = 1}};
    agcd_section *section = NULL;
    if (flags & 1) {
        faces[1] = make_face(points);
        succeeded(agcd_surface_intersect_with_fit(faces[0].surface, faces[1].surface, asked, fit, &section));
    } else {
        const double origin[] = {number(), number(), number()}, normal[] = {number(), number(), number()};
        faces[1].magnitude = fabs(origin[0]) + fabs(origin[1]) + fabs(origin[2]);
        succeeded(agcd_surface_intersect_plane_with_fit(faces[0].surface, origin, normal, asked, fit, &section));
    }
    if (section) check_section(section, faces, asked + 4 * (face_rounding(&faces[0]) + face_rounding(&faces[1])));
    agcd_section_free(section);
    agcd_surface_free(faces[0].surface);
    agcd_surface_free(faces[1].surface);
}
