/* Intersects the curves in a text file, prints the hits and draws them.
 *     cc bezier_intersect.c $(pkg-config --cflags --libs agcd) -lm -o bezier_intersect
 *     ./bezier_intersect curves.txt curves.svg [tolerance]
 * edge.h shows how a kernel's own curve type is passed without copying. */
#include <agcd.h>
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

static void print_hits(const Edge *edges, const agcd_hit *hits, size_t count) {
    static const char *const kinds[] = {"crossing", "tangency", "overlap"};
    printf("%-10s %-10s %-8s %5s %11s %11s %12s %12s\n", "A", "B", "kind", "order", "s", "t", "x", "y");
    for (const agcd_hit *hit = hits; hit < hits + count; hit++) {
        printf("%-10s %-10s %-8s %5u %11.9f %11.9f %12.8g %12.8g\n", edges[hit->a].name, edges[hit->b].name, kinds[hit->kind],
               (unsigned)hit->multiplicity, hit->s, hit->t, hit->point[0], hit->point[1]);
        if (hit->kind == AGCD_HIT_OVERLAP) printf("%36s %11.9f %11.9f\n", "to", hit->s_end, hit->t_end);
    }
}

static int intersect(const char *path, const EdgeList *list, double tolerance, agcd_hits *hits) {
    agcd_curve *views = malloc(list->count * sizeof *views);
    if (!views) return fail(path, "out of memory");
    for (size_t k = 0; k < list->count; k++) views[k] = view_of(&list->edges[k]);
    const agcd_status status = agcd_intersect_all(views, list->count, tolerance, 0, hits);
    if (status != AGCD_OK) {
        /* If one curve is at fault, it fails alone too, and its line can be named. */
        size_t k = 0;
        while (k < list->count && agcd_intersect_all(&views[k], 1, tolerance, 1, hits) == AGCD_OK) k++;
        if (k < list->count) fprintf(stderr, "%s:%zu: %s\n", path, list->edges[k].line, agcd_last_error());
        else fail(path, agcd_last_error());
    }
    free(views);
    return status != AGCD_OK;
}

static int report(const char *path, const EdgeList *list, const agcd_hits *hits) {
    size_t count;
    const agcd_hit *found = agcd_hits_data(hits, &count);
    print_hits(list->edges, found, count);
    FILE *svg = fopen(path, "wb");
    if (!svg) return fail(path, strerror(errno));
    draw_picture(svg, list->edges, list->count, found, count);
    const int write_failed = ferror(svg);
    return fclose(svg) || write_failed ? fail(path, "the picture could not be written") : 0;
}

int main(int argc, char **argv) {
    if (argc < 3 || argc > 4) return fail("usage", "bezier_intersect CURVES.txt PICTURE.svg [TOLERANCE]");
    if (!strcmp(argv[1], argv[2])) return fail(argv[2], "the picture would overwrite the curves");
    char *end = NULL;
    const double tolerance = argc == 4 ? strtod(argv[3], &end) : 0; /* 0 lets agcd choose */
    if (end && (end == argv[3] || *end || !(tolerance >= 0) || isinf(tolerance)))
        return fail(argv[3], "the tolerance must be a number that is not negative, such as 1e-7");

    FILE *file = fopen(argv[1], "rb");
    if (!file) return fail(argv[1], strerror(errno));
    EdgeList list = {0};
    const char *fault = read_edges(file, &list);
    fclose(file);
    if (fault) fprintf(stderr, "%s:%zu: %s\n", argv[1], list.line, fault);

    agcd_hits *hits = agcd_hits_new();
    const int failed = fault || intersect(argv[1], &list, tolerance, hits) || report(argv[2], &list, hits);
    agcd_hits_free(hits);
    free(list.edges);
    return failed;
}
