/* Intersects the Bezier curves, splines and arcs in a text file, prints the hits and draws them.
 *     cc bezier_intersect.c $(pkg-config --cflags --libs agcd) -lm -o bezier_intersect
 *     ./bezier_intersect curves.txt curves.svg [tolerance]
 * edge.h shows how a kernel's own curve type is passed. */
#include <agcd.h>
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "edge.h"
#include "edge_file.h"
#include "edge_picture.h"

static int fail(const char *subject, const char *cause) {
    fprintf(stderr, "%s: %s\n", subject, cause);
    return 1;
}

static const char *side_name(int32_t side) { return side == AGCD_SIDE_LEFT ? "left" : side == AGCD_SIDE_RIGHT ? "right" : "end"; }

static int print_hits(const EdgeList *list, const agcd_hits *hits) {
    static const char *const kinds[] = {"crossing", "tangency", "overlap"};
    int width = 10;
    for (size_t k = 0; k < list->count; k++) width = (int)fmax(width, (double)strlen(list->edges[k].name));

    size_t count;
    const agcd_hit *hit = agcd_hits_data(hits, &count);
    const agcd_passage *passage = agcd_hits_passages(hits, NULL);
    printf("%-*s %-*s %-8s %5s %12s %12s %12s %12s  %s\n", width, "A", width, "B", "kind", "order", "s", "t", "x", "y", "A's side of B");
    for (size_t k = 0; k < count; k++, hit++, passage++) {
        printf("%-*s %-*s %-8s %5u %12.9f %12.9f %12.8g %12.8g  %s to %s\n", width, list->edges[hit->a].name, width, list->edges[hit->b].name,
               kinds[hit->kind], (unsigned)hit->multiplicity, hit->s, hit->t, hit->point[0], hit->point[1], side_name(passage->before),
               side_name(passage->after));
        if (hit->kind == AGCD_HIT_OVERLAP) printf("%*s %12.9f %12.9f\n", 2 * width + 16, "to", hit->s_end, hit->t_end);
    }
    return fflush(stdout) || ferror(stdout) ? fail("standard output", "the table could not be written") : 0;
}

static int intersect(const char *path, const EdgeList *list, double tolerance, agcd_hits *hits) {
    const agcd_spline **splines = malloc(list->count * sizeof *splines);
    if (!splines) return fail(path, "out of memory");
    for (size_t k = 0; k < list->count; k++) splines[k] = list->edges[k].spline;
    const agcd_status status = agcd_spline_intersect_all(splines, list->count, tolerance, 0, hits);
    free(splines);
    return status == AGCD_OK ? 0 : fail(path, agcd_last_error());
}

static int write_picture(const char *path, const EdgeList *list, const agcd_hits *hits) {
    size_t count;
    const agcd_hit *found = agcd_hits_data(hits, &count);
    FILE *svg = fopen(path, "wb");
    if (!svg) return fail(path, strerror(errno));
    draw_picture(svg, list->edges, list->count, found, count);
    const int write_failed = ferror(svg);
    return fclose(svg) || write_failed ? fail(path, "the picture could not be written") : 0;
}

/* Only a picture is ever overwritten. */
static int is_picture_name(const char *path) {
    const char *dot = strrchr(path, '.');
    char ending[5] = {0};
    for (size_t k = 0; dot && dot[k] && k < 4; k++) ending[k] = (char)tolower((unsigned char)dot[k]);
    return !strcmp(ending, ".svg") && !dot[4];
}

static int read_file(const char *path, EdgeList *list) {
    FILE *file = fopen(path, "rb");
    if (!file) return fail(path, strerror(errno));
    const char *fault = read_edges(file, list);
    fclose(file);
    if (fault) fprintf(stderr, "%s:%zu: %s\n", path, list->line, fault);
    else if (list->bare_weight_line)
        fprintf(stderr, "%s:%zu: warning: a third number is read as a weight, not as z; write it as w=NUMBER\n", path, list->bare_weight_line);
    return fault != NULL;
}

int main(int argc, char **argv) {
    if (argc < 3 || argc > 4) return fail("usage", "bezier_intersect CURVES.txt PICTURE.svg [TOLERANCE]");
    if (!is_picture_name(argv[2])) return fail(argv[2], "the picture's name must end in .svg; all the curves go in the first file");
    if (is_picture_name(argv[1])) return fail(argv[1], "the curves come first, in a file whose name does not end in .svg");
    char *end = NULL;
    const double tolerance = argc == 4 ? strtod(argv[3], &end) : 0; /* 0 lets agcd choose */
    if (end && (end == argv[3] || *end || !(tolerance >= 0) || isinf(tolerance)))
        return fail(argv[3], "the tolerance must be a number that is not negative, such as 1e-7");

    EdgeList list = {0};
    agcd_hits *hits = agcd_hits_new();
    const int failed = read_file(argv[1], &list) || intersect(argv[1], &list, tolerance, hits) || print_hits(&list, hits) ||
                       write_picture(argv[2], &list, hits);
    agcd_hits_free(hits);
    free_edges(&list);
    return failed;
}
