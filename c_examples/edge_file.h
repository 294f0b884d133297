/* Reads edges from text, one to a line; curves.txt shows the format.
 * Numbers have a decimal point in every locale, because the program never calls setlocale. */
#ifndef EDGE_FILE_H
#define EDGE_FILE_H

#include <math.h>
#include <stdlib.h>

#include "edge_text.h"

enum { MAX_EDGES = 100000 };

typedef struct {
    Edge *edges;
    size_t count, capacity;
    size_t line;             /* the last one read */
    size_t bare_weight_line; /* the first that has a weight without "w=", or 0 */
} EdgeList;

/* Each of these functions returns NULL, or what is wrong, and moves `text` past what it has read. */
static const char *parse_number(const char **text, double *number) {
    char *end;
    *number = strtod(*text, &end);
    if (*end == ',') return "found a comma; numbers take a decimal point, and ';' parts the points";
    if ((unsigned char)*end >= 0x80) return "found a character that is not ASCII among the numbers";
    if (end == *text || !strchr(" \t;", *end)) return "expected a number";
    *text = skip_blanks(end);
    return fabs(*number) <= 1e100 ? NULL : "a number is not finite, or is beyond 1e100";
}

/* Reads the numbers up to a ';', a "w=" or the end. There is room for `capacity`, and more are `too_many`. */
static const char *parse_numbers(const char **text, double *numbers, size_t capacity, size_t *count, const char *too_many) {
    const char *fault = NULL;
    for (*count = 0; !fault && **text && **text != ';' && strncmp(*text, "w=", 2); ++*count)
        fault = *count == capacity ? too_many : parse_number(text, &numbers[*count]);
    return fault;
}

static const char *parse_point(const char **text, Shape *shape, int *has_bare_weight) {
    static const char too_many[] = "a point has more than x, y and a weight; is a ';' missing?";
    double numbers[3] = {0, 0, 1};
    size_t count;
    const char *fault = parse_numbers(text, numbers, 3, &count, too_many);
    if (!fault && count == 2 && **text == 'w') {
        *text += 2;
        fault = parse_number(text, &numbers[2]);
    }
    if (fault) return fault;
    if (count < 2) return "a point needs both x and y";
    if (**text && **text != ';') return too_many;
    if (numbers[2] <= 0) return count == 3 ? "a third number is a weight, not z, and must be positive" : "a weight must be positive";
    if (shape->count == MAX_POINTS) return "there are more than 2048 control points";

    *has_bare_weight |= count == 3;
    shape->control[shape->count] = (Vec2){numbers[0], numbers[1]};
    shape->weights[shape->count++] = numbers[2];
    return NULL;
}

static const char *parse_arc(const char *text, Shape *shape) {
    static const char usage[] = "an arc is: arc X Y RADIUS FROM TO";
    const double degree = 3.141592653589793 / 180;
    double numbers[5];
    size_t count;
    const char *fault = parse_numbers(&text, numbers, 5, &count, usage);
    if (fault || count < 5 || *skip_blanks(text + (*text == ';'))) return fault ? fault : usage;
    if (numbers[2] <= 0) return "the radius must be positive";
    if (!(numbers[3] < numbers[4] && numbers[4] - numbers[3] <= 360 + 1e-10)) return "an arc's angles must rise, by 360 degrees at most";

    shape->kind = ARC;
    shape->centre = (Vec2){numbers[0], numbers[1]};
    shape->radius = numbers[2];
    shape->from = numbers[3] * degree;
    shape->to = numbers[4] * degree;
    return NULL;
}

static const char *parse_knots(const char **text, Shape *shape) {
    double degree;
    const char *fault = parse_number(text, &degree);
    if (fault) return fault;
    if (!(degree >= 1 && degree <= AGCD_MAX_CURVE_DEGREE && degree == floor(degree))) return "the degree must be a whole number from 1 to 64";
    shape->kind = NURBS;
    shape->degree = (size_t)degree;
    return parse_numbers(text, shape->knots, MAX_KNOTS, &shape->knot_count, "there are too many knots");
}

static const char *parse_shape(const char *text, Shape *shape, int *has_bare_weight) {
    const char *fault = NULL;
    shape->kind = BEZIER;
    shape->count = 0;
    if (!strncmp(text, "arc", 3)) return parse_arc(skip_blanks(text + 3), shape);
    if (!strncmp(text, "spline", 6)) {
        text = skip_blanks(text + 6);
        fault = parse_knots(&text, shape);
    }
    while (!fault && *(text = skip_blanks(text + (*text == ';')))) fault = parse_point(&text, shape, has_bare_weight);
    return fault || shape->count ? fault : "there are no points after the name";
}

static const char *add_edge(const char *text, EdgeList *list) {
    static Shape shape;
    const char *colon = strchr(text, ':');
    if (!colon) return "expected a name and ':' before the points";
    if (list->count == MAX_EDGES) return "there are more than 100000 curves";
    if (list->count == list->capacity) {
        Edge *grown = realloc(list->edges, (2 * list->capacity + 1) * sizeof *grown);
        if (!grown) return "out of memory";
        list->edges = grown;
        list->capacity = 2 * list->capacity + 1;
    }

    Edge *edge = &list->edges[list->count];
    int has_bare_weight = 0;
    const char *fault = parse_name(text, (size_t)(colon - text), edge->name);
    if (fault || (fault = parse_shape(skip_blanks(colon + 1), &shape, &has_bare_weight))) return fault;
    if (prepare(&shape, &edge->spline) != AGCD_OK) return agcd_last_error();
    if (has_bare_weight && !list->bare_weight_line) list->bare_weight_line = list->line;
    list->count++;
    return NULL;
}

/* The caller frees the list, after a failure too. */
static const char *read_edges(FILE *file, EdgeList *list) {
    static char line[MAX_LINE + 1];
    while (!feof(file)) {
        list->line++;
        const char *fault = read_line(file, line);
        const char *text = fault ? "" : content_of(line);
        if (fault || (*text && (fault = add_edge(text, list)))) return fault;
    }
    return list->count ? NULL : "the file has no curves";
}

static void free_edges(EdgeList *list) {
    for (size_t k = 0; k < list->count; k++) agcd_spline_free(list->edges[k].spline);
    free(list->edges);
}

#endif
